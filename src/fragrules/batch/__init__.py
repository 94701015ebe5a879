"""Whole studies: align, group, fill and annotate."""

from fragrules.batch.result import BatchResult
from fragrules.batch.study import Study, process
from fragrules.batch.tracing import trace
from fragrules.export.formats import export
from fragrules.tracing.result import TraceResult

__all__ = ["BatchResult", "Study", "TraceResult", "export", "process", "trace"]
