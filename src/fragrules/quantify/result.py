"""What quantification returns."""

from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import polars as pl

from fragrules.base.arrays import Floats
from fragrules.export.quantified import Quantified, only_amounts
from fragrules.export.results import Results
from fragrules.io.output import write_tsv
from fragrules.io.workbook import write_workbook
from fragrules.quantify.quality import AMOUNT_COLUMNS

if TYPE_CHECKING:
    from fragrules.report.page import Page

WORKBOOK = "amounts.xlsx"


@dataclass
class QuantifyResult(Results):
    """The tables are polars DataFrames. docs/quantify.md describes the columns."""

    MAIN_FILE, RECORD_FILE = "amounts.tsv", "quantify.json"

    amounts: pl.DataFrame
    """One row a lipid, whether it `passed` or not; its figures, then one column a sample."""
    class_sums: pl.DataFrame
    class_percent: pl.DataFrame
    """Each class in percent of all."""
    lipid_percent: pl.DataFrame
    """Each lipid in percent of its class."""
    comparisons: pl.DataFrame
    injections: pl.DataFrame
    standards_found: pl.DataFrame
    methods: str
    """A paragraph on what was done."""
    uncorrected: Floats = field(repr=False)
    """The values of `amounts` before the correction of drift and batches."""
    recoveries: dict[str, Floats] = field(repr=False)
    """Each standard's area in each injection, over its usual one."""
    explained: Floats = field(repr=False)
    """Percent of the variance in each of the two principal components."""

    @property
    def sample_names(self) -> list[str]:
        """The columns of values, in order."""
        return self.amounts.columns[len(AMOUNT_COLUMNS) :]

    def settings(self) -> dict[str, Any]:
        """Those of quantification, then those of the analysis that it started from."""
        source = self.record.get("source", self.record)
        stated = source.get("settings", {}) | source.get("batch", {})
        return dict(self.record["quantify"]) | {k: v for k, v in stated.items() if k != "standards"}

    @classmethod
    def file_names(cls) -> list[str]:
        """Those that `write_amounts` writes."""
        return [*(f"{own.name}.tsv" for own in fields(cls) if own.type is pl.DataFrame), WORKBOOK]

    def quantified(self) -> Quantified:
        return only_amounts(self.tables(), self.record)

    def write_amounts(self, draft: Path) -> None:
        """The tables and the workbook, which a study writes among its own files."""
        for name, table in self.tables().items():
            write_tsv(table, draft / f"{name}.tsv")
        self.write_workbook(draft / WORKBOOK)

    def write_workbook(self, path: str | Path) -> None:
        settings = [("version", self.record["version"])]
        settings += [
            (key, str(own)) for key, own in self.settings().items() if own not in (None, [])
        ]
        settings += [
            ("file", f"{name} (SHA-256 {own})") for name, own in self.record.hashes().items()
        ]
        remarks = [("methods", self.methods), *(("warning", text) for text in self.warnings)]
        remarks += [("note", text) for text in self.notes]
        sheets = {n: table for n, table in self.tables().items() if table.height or n == "amounts"}
        if decided := self.record.get("decided"):
            sheets["decisions"] = pl.DataFrame(decided, infer_schema_length=None)
        sheets["settings"] = pl.DataFrame(settings, ["setting", "value"], orient="row")
        sheets["methods"] = pl.DataFrame(remarks, ["kind", "text"], orient="row")
        write_workbook(sheets, Path(path))

    def write_into(self, draft: Path, report: bool) -> None:
        super().write_into(draft, report)
        self.write_workbook(draft / WORKBOOK)

    def outcome(self) -> dict[str, Any]:
        return {"methods": self.methods} | super().outcome()

    def page(self) -> "Page":
        from fragrules.quantify.page import amounts_page

        return amounts_page(self)

    def _repr_html_(self) -> str:
        from fragrules.quantify.page import amounts_html

        return amounts_html(self)
