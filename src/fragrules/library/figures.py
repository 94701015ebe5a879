"""A candidate's matched ions and their chromatograms."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl
from matplotlib.figure import Figure

from fragrules.annotation.result import Result
from fragrules.base.progress import Progress
from fragrules.io.file_names import FileNames
from fragrules.library.chain_ions import CHAIN_NOTE
from fragrules.model.annotated import Annotated
from fragrules.report.drawing import plain, save
from fragrules.report.figures import Chosen, evidence_figure
from fragrules.report.spectra import readings_of

LABELLED_PEAKS = 12
"""More labels than this do not fit. The peaks of most weight get them."""
DPI = 150
_CANDIDATE = ["feature_id", "name", "adduct", "rank"]


def candidate_figure(result: Result, run: Annotated, row: int) -> Figure:
    annotation = run.annotations[row]
    ions = run.matched.join(annotation.select(_CANDIDATE), _CANDIDATE, "semi")
    peaks = ions["mz"].n_unique()
    weight = pl.struct(pl.col("weight").sum().over("mz"), "intensity")
    doubt = pl.when(pl.col("found_in") == "coeluting").then(pl.lit(", coelutes only"))
    ions = ions.filter(weight.rank("dense", descending=True) <= LABELLED_PEAKS).with_columns(
        rule=pl.concat_str(pl.col("rule").str.replace(CHAIN_NOTE, ""), doubt, ignore_nulls=True)
    )
    facts = annotation.row(0, named=True)
    alone = Annotated(run.evidence, annotation, ions)
    figure = evidence_figure(Chosen(alone, readings_of(alone)), result.record)
    kind = f"M+{facts['isotope']} of {facts['ion']}"
    caption = (
        f"{facts['feature_id']} as {kind}, {facts['ppm']:.1f} ppm. Rank {facts['rank']}, score "
        f"{facts['score']:.3f}, {facts['matched_ions']} of {facts['library_ions']} ions of "
        f"{facts['library_entry']}."
    )
    if peaks > LABELLED_PEAKS:
        caption += f" The {LABELLED_PEAKS} peaks of most weight are marked."
    figure.supxlabel(plain(caption), fontsize=8, wrap=True)
    return figure


def _rows(result: Result, max_rank: int) -> Iterator[tuple[Annotated, int]]:
    for run in result.runs:
        for row in (run.annotations["rank"] <= max_rank).arg_true():
            yield run, row


def save_figures(
    result: Result, folder: Path, kind: str, max_rank: int, progress: Progress
) -> None:
    rows, names = list(_rows(result, max_rank)), FileNames()
    several = result.annotations["source"].n_unique() > 1
    folder.mkdir()
    for done, (run, row) in enumerate(rows):
        progress(f"Drawing {len(rows)} candidates", done / len(rows))
        feature, name, adduct, rank = run.annotations.select(_CANDIDATE).row(row)
        stem = f"{run.evidence.source[:30] * several} {feature[:40]} rank{rank} {name} {adduct}"
        save(candidate_figure(result, run, row), folder / names.take(stem, f".{kind}"), dpi=DPI)
