"""What a library search returns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import polars as pl

from fragrules.annotation.result import Result, collect
from fragrules.base.errors import FragrulesError
from fragrules.base.progress import Progress, silent
from fragrules.io.output import write_tsv
from fragrules.io.spectrum_writer import Spectrum, write_mgf
from fragrules.model.annotated import Annotated
from fragrules.model.record import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

PLOT_FORMATS = ("pdf", "png")
PLOTS_FOLDER = "candidate_plots"
FURTHER_FILES = ("rank1.tsv", "options.tsv", "pseudo_spectra.mgf")
_FEATURE = ("source", "feature_id")


def check_plots(plots: str | None, plot_rank: int) -> None:
    if plots not in (None, *PLOT_FORMATS):
        raise FragrulesError(f'plots must be pdf or png, not "{plots}"')
    if plot_rank < 1:
        raise FragrulesError("the rank down to which candidates are drawn must be 1 or more")


def _flattened(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str | None]]:
    for key, value in values.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{key}.")
        elif key != "format":
            text = ",".join(map(str, value)) if isinstance(value, list) else value
            yield prefix + key, None if text in (None, "") else str(text)


def _pseudo_spectra(run: Annotated) -> Iterator[Spectrum]:
    evidence = run.evidence
    offsets = evidence.fragment_offsets()
    mz, intensity = (evidence.fragments[column].to_numpy() for column in ("mz", "intensity"))
    features = evidence.features.select("feature_id", "mz", "polarity", "rt", "charge", "isotope")
    for row, (name, own_mz, sign, rt, charge, isotope) in enumerate(features.iter_rows()):
        if offsets[row + 1] > offsets[row]:
            own = slice(offsets[row], offsets[row + 1])
            fields = {"FILENAME": evidence.source, "ISOTOPOLOGUE": f"M+{isotope}"}
            yield Spectrum(name, own_mz, mz[own], intensity[own], sign, rt, charge, fields=fields)


@dataclass
class LibraryResult(Result):
    """A `Result` whose `annotations` are the ranked candidates of each feature."""

    @property
    def rank1(self) -> pl.DataFrame:
        """One row for every feature, named or not. `tied_with` lists other names of rank 1."""
        first = self.annotations.filter(rank=1).with_columns(
            tied_with=pl.col("name")
            .unique(maintain_order=True)
            .slice(1)
            .str.join(" | ")
            .over(_FEATURE)
        )
        features = self.features.select(*_FEATURE, "mz", "rt", "intensity", "isotope")
        named = first.unique(_FEATURE, keep="first").drop(features.columns[len(_FEATURE) :])
        joined = features.join(named, _FEATURE, "left", maintain_order="left")
        return joined.select(first.columns).with_columns(pl.col("tied_with").replace("", None))

    def plot(self, feature: str, candidate: int = 1, *, source: str | None = None) -> "Figure":
        """The matched ions and chromatograms of a feature's first, second, ... candidate."""
        from fragrules.library.figures import candidate_figure

        found = [
            (run, row)
            for run in self.runs
            if source in (None, run.evidence.source)
            for row in (run.annotations["feature_id"] == feature).arg_true()
        ]
        if len({run.evidence.source for run, _ in found}) > 1:
            raise FragrulesError(f'several inputs have a feature "{feature}"; give the source')
        if not 1 <= candidate <= len(found):
            raise FragrulesError(f'the feature "{feature}" has {len(found)} candidates')
        return candidate_figure(self, *found[candidate - 1])

    def write(
        self,
        folder: str | Path,
        report: bool = True,
        *,
        plots: str | None = None,
        plot_rank: int = 1,
        progress: Progress | None = None,
    ) -> None:
        """Write all results into a folder, whole or not at all.

        With `plots` as "pdf" or "png", each candidate down to `plot_rank` is drawn.
        """
        check_plots(plots, plot_rank)
        with self.drafting(Path(folder)) as draft:
            self.write_into(draft, report)
            if plots:
                from fragrules.library.figures import save_figures

                save_figures(self, draft / PLOTS_FOLDER, plots, plot_rank, progress or silent)

    def write_into(self, draft: Path, report: bool) -> None:
        super().write_into(draft, report)
        write_tsv(self.rank1, draft / "rank1.tsv")
        options = [*_flattened(self.record["library"]), *_flattened(self.record["settings"])]
        options += [("library", listed["path"]) for listed in self.record["libraries"]]
        schema = {"option": pl.String, "value": pl.String}
        write_tsv(pl.DataFrame(options, schema, orient="row"), draft / "options.tsv")
        spectra = (spectrum for run in self.runs for spectrum in _pseudo_spectra(run))
        write_mgf(spectra, draft / "pseudo_spectra.mgf")


def gather(runs: list[Annotated], record: Record, warnings: Sequence[str]) -> LibraryResult:
    result = LibraryResult(**vars(collect(runs, record)))
    result.warnings[:0] = warnings
    return result
