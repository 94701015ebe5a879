"""What isotope tracing returns."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import polars as pl

from fragrules.export.results import Results

if TYPE_CHECKING:
    from fragrules.report.page import Page


@dataclass
class TraceResult(Results):
    """docs/tracing.md describes the columns."""

    MAIN_FILE, RECORD_FILE, REPORT_FILE = "isotopologues.tsv", "trace.json", "trace.html"

    enrichment: pl.DataFrame
    """One row a target and sample."""
    isotopologues: pl.DataFrame
    """One row a target, sample and number of labels."""
    failed: dict[str, str]

    def outcome(self) -> dict[str, Any]:
        return {"failed": self.failed} | super().outcome()

    def page(self) -> "Page":
        from fragrules.tracing.page import trace_page

        return trace_page(self)
