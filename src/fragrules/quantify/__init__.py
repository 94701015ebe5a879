"""From areas to a table of amounts that can be published."""

from fragrules.quantify.pipeline import process
from fragrules.quantify.result import QuantifyResult

__all__ = ["QuantifyResult", "process"]
