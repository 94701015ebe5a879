"""What a study returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import polars as pl

from fragrules.base.errors import FragrulesError, suggest
from fragrules.batch.cohort import Cohort
from fragrules.batch.filling import stored_traces
from fragrules.export.quantified import FURTHER_TABLES, Quantified
from fragrules.export.results import Results
from fragrules.quantify.result import QuantifyResult

_TRACE_SCHEMA = {
    "feature_id": pl.String, "sample": pl.String, "rt": pl.Float64, "intensity": pl.Float32,
}  # fmt: skip


if TYPE_CHECKING:
    from fragrules.report.page import Page


@dataclass
class BatchResult(Results):
    """The tables of a study, as polars DataFrames. docs/batch.md describes the columns."""

    MAIN_FILE = "features.tsv"
    AMOUNTS_REPORT = "amounts.html"

    features: pl.DataFrame
    """One row a feature: its best name, its figures, then one area column a sample."""
    lipids: pl.DataFrame
    """One row a lipid, with the areas of its adducts summed, less any overlap of isotopes."""
    normalised: pl.DataFrame | None
    """`lipids` relative to the internal standards, if any were given."""
    filled: pl.DataFrame
    """`feature_id`, then for each sample 1 if the area was filled in and 0 if it was detected."""
    annotations: pl.DataFrame
    """Every name of every feature; `source` is the sample in which it scored best."""
    evidence: pl.DataFrame
    """The matched fragments of each name, in that sample."""
    spectra: pl.DataFrame
    """`source`, `feature_id`, `mz`, `intensity`: the spectrum behind each feature's first name."""
    samples: pl.DataFrame
    """`sample`, `path`, `group`, `kind`, `mode`, `polarity`, counts, `max_deviation`, `error`."""
    retention: pl.DataFrame
    """`sample`, `polarity`, `rt`, `deviation`: the sample's own time less the aligned time."""
    tics: pl.DataFrame = field(repr=False)
    """`sample`, `polarity`, `rt`, `intensity`, `aligned_rt`: at most 500 points a run."""
    failed: dict[str, str]
    """The cause for each sample that could not be processed."""
    quantities: QuantifyResult = field(repr=False)
    """The amounts, their quality figures, and what is derived from them."""
    _cohorts: list[Cohort] = field(repr=False)
    _scratch: object = field(repr=False)
    """Keeps a temporary store alive."""

    @property
    def sample_names(self) -> list[str]:
        """The area columns, in order."""
        return self.filled.columns[1:]

    @property
    def amounts(self) -> pl.DataFrame:
        return self.quantities.amounts

    def chromatograms(
        self, features: str | Sequence[str], *, samples: Sequence[str] | None = None
    ) -> pl.DataFrame:
        """`feature_id`, `sample`, aligned `rt` and `intensity` around the given features.

        They are read from the store, one sample at a time, so ask for many features in one call.
        The table is empty if gaps were not filled.
        """
        ids = [features] if isinstance(features, str) else list(features)
        for unknown in sorted(set(ids) - set(self.features["feature_id"])):
            raise FragrulesError(f'no feature is named "{unknown}"')
        for unknown in sorted(set(samples or ()) - set(self.sample_names)):
            hint = suggest(unknown, self.sample_names)
            raise FragrulesError(f'no sample is named "{unknown}"; {hint}')
        parts = [pl.DataFrame(schema=_TRACE_SCHEMA)]
        for cohort in self._cohorts:
            assert cohort.grouped is not None
            rows = cohort.grouped.features.select("feature_id").with_row_index("row")
            wanted = rows.filter(pl.col("feature_id").is_in(ids))
            parts += [
                stored_traces(cohort.runs[index], cohort.warps[index], entry, wanted)
                for index, entry in sorted(cohort.signals.items())
                if wanted.height and (samples is None or cohort.runs[index].sample.name in samples)
            ]
        return pl.concat(parts)

    def outcome(self) -> dict[str, Any]:
        return {"failed": self.failed, "methods": self.quantities.methods} | super().outcome()

    def write_into(self, draft: Path, report: bool) -> None:
        super().write_into(draft, report)
        self.quantities.write_amounts(draft)
        if report:
            from fragrules.report.page import write_page

            write_page(self.quantities.page(), draft / self.AMOUNTS_REPORT)

    def quantified(self) -> Quantified:
        tables = self.tables() | self.quantities.tables()
        return Quantified(
            self.features,
            self.lipids,
            self.annotations,
            self.evidence,
            self.samples.filter(pl.col("sample").is_in(self.sample_names)),
            lambda: self.spectra,
            self.record,
            {name: tables[name] for name in FURTHER_TABLES if name in tables},
        )

    def page(self) -> "Page":
        from fragrules.batch.page import batch_page

        return batch_page(self)

    def _repr_html_(self) -> str:
        from fragrules.batch.page import batch_html

        return batch_html(self)
