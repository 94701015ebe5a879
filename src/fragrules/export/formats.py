"""Writes a result in the formats of other programs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

import polars as pl

from fragrules.base.errors import FragrulesError, suggest
from fragrules.export.folders import read_folder
from fragrules.export.ions import with_exact_masses
from fragrules.export.mztab import export_mztab
from fragrules.export.quantified import Quantified
from fragrules.export.results import Results
from fragrules.io.output import as_text_cells, check_folder, results_folder, whole_file
from fragrules.io.ownership import NOBODY
from fragrules.io.spectrum_writer import Spectrum, write_mgf, write_msp
from fragrules.io.workbook import write_workbook

INCLUSION_MARGIN = 15.0
"""Seconds on each side of a peak, for the drift until the next run."""
_LIPIDR_SAMPLES = "lipidr_samples.csv"
_SIGNS = {"positive": 1, "negative": -1}


def _write_csv(table: pl.DataFrame, path: Path) -> None:
    with whole_file(path) as draft, draft.open("wb") as file:
        as_text_cells(table).write_csv(file)


def _inclusion_list(result: Quantified, path: Path) -> None:
    named = with_exact_masses(result.features.drop_nulls("name")).drop_nulls("exact_mz")
    start, end = (pl.coalesce(bound, "rt") for bound in ("rt_start", "rt_end"))
    table = named.select(
        "name", "formula", "adduct", "neutral_mass",
        mz="exact_mz", charge="z", polarity="polarity", rt_s="rt",
        start_min=((start - INCLUSION_MARGIN).clip(0) / 60).round(3),
        end_min=((end + INCLUSION_MARGIN) / 60).round(3),
        level="level", feature_id="feature_id",
    )  # fmt: skip
    _write_csv(table, path)


def _spectra(result: Quantified) -> Iterator[Spectrum]:
    peaks = result.spectra().group_by("feature_id").agg(peak_mz="mz", peak_height="intensity")
    matched = result.evidence.group_by("feature_id", "name", "adduct").agg(
        matched=pl.format("{} {}", "mz", "rule").unique(maintain_order=True).str.join("; ")
    )
    named = (
        with_exact_masses(result.features.drop(result.names).drop_nulls(["name", "mz"]))
        .filter(pl.col("level") != "precursor")
        .join(peaks, "feature_id", maintain_order="left")
        .join(matched, ["feature_id", "name", "adduct"], "left", maintain_order="left")
    )
    keys = ("feature_id", "formula", "class", "level", "score", "q_value", "flags", "matched")
    for index, row in enumerate(named.drop("peak_mz", "peak_height").iter_rows(named=True)):
        yield Spectrum(
            row["name"], row["mz"],
            named["peak_mz"][index].to_numpy(), named["peak_height"][index].to_numpy(),
            _SIGNS.get(row["polarity"], 0), row["rt"], row["z"] or 1, row["adduct"],
            {key.upper(): row[key] for key in keys},
        )  # fmt: skip


def _amounts(result: Quantified) -> pl.DataFrame:
    """Normalised where standards were given: ratios and raw areas must not share a sheet."""
    if "normalised" not in result.further:
        return result.lipids
    amounts = result.further["normalised"].drop_nulls("standard")
    if not amounts.height:
        raise FragrulesError("no internal standard was found, so there are no amounts to export")
    return amounts


def _labels(result: Quantified) -> pl.Series:
    return result.samples.select(pl.coalesce("group", "kind")).to_series()


def _metaboanalyst(result: Quantified, path: Path) -> None:
    """Samples in columns, their groups in the second row, and a unique name for each lipid."""
    name = pl.col("name")
    numbered = pl.format("{} #{}", name, "lipid_id")
    values = _amounts(result).select(
        pl.when(name.is_duplicated()).then(numbered).otherwise(name).alias("Sample"),
        pl.selectors.by_name(result.names).cast(pl.String),
    )
    labels = pl.DataFrame([["Label", *_labels(result)]], values.schema, orient="row")
    _write_csv(pl.concat([labels, values]), path)


def _lipidr(result: Quantified, path: Path) -> None:
    _write_csv(_amounts(result).select(pl.col("name").alias("lipids"), *result.names), path)
    design = result.samples.select(Sample="sample", Group=_labels(result), SampleType="kind")
    _write_csv(design, path.with_name(_LIPIDR_SAMPLES))


def _workbook(result: Quantified, path: Path) -> None:
    sheets = {"lipids": result.lipids, "features": result.features, **result.further}
    write_workbook(
        sheets
        | {"annotations": result.annotations, "evidence": result.evidence}
        | {"samples": result.samples},
        path,
    )


FORMATS: dict[str, tuple[str, Callable[[Quantified, Path], None]]] = {
    "mztab": ("results.mztab", export_mztab),
    "inclusion": ("inclusion_list.csv", _inclusion_list),
    "mgf": ("spectra.mgf", lambda result, path: write_mgf(_spectra(result), path)),
    "msp": ("spectra.msp", lambda result, path: write_msp(_spectra(result), path)),
    "metaboanalyst": ("metaboanalyst.csv", _metaboanalyst),
    "lipidr": ("lipidr.csv", _lipidr),
    "xlsx": ("results.xlsx", _workbook),
}


def chosen_formats(formats: str | Sequence[str]) -> list[str]:
    texts = [formats] if isinstance(formats, str) else formats
    names = [name.strip().lower() for text in texts for name in text.split(",") if name.strip()]
    for unknown in sorted(set(names) - {*FORMATS, "all"}):
        raise FragrulesError(f'no format is named "{unknown}"; {suggest(unknown, FORMATS)}')
    return [name for name in FORMATS if name in names or "all" in names]


def file_names(formats: str | Sequence[str]) -> list[str]:
    chosen = chosen_formats(formats)
    return [FORMATS[name][0] for name in chosen] + [_LIPIDR_SAMPLES] * ("lipidr" in chosen)


def export(
    result: Results | str | Path,
    folder: str | Path,
    *,
    formats: str | Sequence[str] = "all",
) -> list[Path]:
    """Write a result, or a folder of results, in the formats of docs/export.md.

    Returns each format's main file. All files appear, or none.
    """
    chosen = [FORMATS[name] for name in chosen_formats(formats)]
    # An export leaves when the results beside it are replaced.
    folder = Path(folder)
    owner = Results.RECORD_FILE if (folder / Results.RECORD_FILE).is_file() else NOBODY
    check_folder(folder, file_names(formats), owner, adds=True)
    tables = result.quantified() if isinstance(result, Results) else read_folder(Path(result))
    if not tables.features.height:
        raise FragrulesError("the result has no features, so there is nothing to export")
    tables = replace(tables, spectra=cache(tables.spectra))
    with results_folder(folder, "", owner, tables.record.inputs(), adds=True) as draft:
        for name, write in chosen:
            write(tables, draft / name)
    return [folder / name for name, _ in chosen]
