"""Writes a result in the formats of other programs."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import polars as pl

from fragrules.base.arguments import public
from fragrules.base.errors import FragrulesError, suggest
from fragrules.export.folders import read_folder
from fragrules.export.inclusion import (
    export_agilent,
    export_inclusion,
    export_q_exactive,
    export_thermo,
    of_each_polarity,
)
from fragrules.export.ions import with_exact_masses
from fragrules.export.mztab import export_mztab
from fragrules.export.quantified import Quantified
from fragrules.export.results import Results
from fragrules.export.selection import named_features
from fragrules.export.sheets import LIPIDR_SAMPLES, export_lipidr, export_metaboanalyst
from fragrules.io.output import check_folder, results_folder
from fragrules.io.ownership import NOBODY
from fragrules.io.spectrum_writer import Spectrum, write_mgf, write_msp
from fragrules.io.workbook import write_workbook

_SIGNS = {"positive": 1, "negative": -1}


def _spectra(result: Quantified) -> Iterator[Spectrum]:
    peaks = result.spectra().group_by("feature_id").agg(peak_mz="mz", peak_height="intensity")
    matched = result.evidence.group_by("feature_id", "name", "adduct").agg(
        matched=pl.format("{} {}", "mz", "rule").unique(maintain_order=True).str.join("; ")
    )
    named = (
        with_exact_masses(named_features(result).drop_nulls("mz"))
        .filter(pl.col("level") != "precursor")
        .join(peaks, "feature_id", maintain_order="left")
        .join(matched, ["feature_id", "name", "adduct"], "left", maintain_order="left")
    )
    keys: tuple[str, ...] = (
        "feature_id",
        "formula",
        "class",
        "level",
        "score",
        "q_value",
        "flags",
        "matched",
    )
    keys += tuple(key for key in ("status", "scan_id") if key in named.columns)
    for index, row in enumerate(named.drop("peak_mz", "peak_height").iter_rows(named=True)):
        yield Spectrum(
            row["name"], row["mz"],
            named["peak_mz"][index].to_numpy(), named["peak_height"][index].to_numpy(),
            _SIGNS.get(row["polarity"], 0), row["rt"], row["z"] or 1, row["adduct"],
            {key.upper(): row[key] for key in keys},
        )  # fmt: skip


def _mztab(result: Quantified, path: Path, unnamed: bool = False) -> None:
    """Its molecules are the lipids that passed. Features and evidence stay whole."""
    if (amounts := result.further.get("amounts")) is not None:
        passed = amounts.filter("passed")["lipid_id"].to_list()
        result = replace(result, lipids=result.lipids.filter(pl.col("lipid_id").is_in(passed)))
    export_mztab(result, path, unnamed)


def _workbook(result: Quantified, path: Path) -> None:
    sheets = {"lipids": result.lipids, "features": result.features, **result.further}
    write_workbook(
        sheets
        | {"annotations": result.annotations, "evidence": result.evidence}
        | {"samples": result.samples},
        path,
    )


class Format(NamedTuple):
    name: str
    write: Callable[[Quantified, Path], None]
    """Gets the path of `name`, and may write others beside it, or in its place."""
    others: tuple[str, ...] = ()
    is_by_polarity: bool = False

    @property
    def main_files(self) -> list[str]:
        return [*of_each_polarity(self.name).values()] if self.is_by_polarity else [self.name]


FORMATS = {
    "mztab": Format("results.mztab", _mztab),
    "inclusion": Format("inclusion_list.csv", export_inclusion),
    "mgf": Format("spectra.mgf", lambda result, path: write_mgf(_spectra(result), path)),
    "msp": Format("spectra.msp", lambda result, path: write_msp(_spectra(result), path)),
    "metaboanalyst": Format("metaboanalyst.csv", export_metaboanalyst),
    "lipidr": Format("lipidr.csv", export_lipidr, (LIPIDR_SAMPLES,)),
    "xlsx": Format("results.xlsx", _workbook),
    "thermo": Format("inclusion_thermo.csv", export_thermo, is_by_polarity=True),
    "qexactive": Format("inclusion_qexactive.csv", export_q_exactive),
    "agilent": Format("inclusion_agilent.csv", export_agilent, is_by_polarity=True),
}
_SHEETS = ("metaboanalyst", "lipidr")


def chosen_formats(formats: str | Sequence[str]) -> list[str]:
    texts = [formats] if isinstance(formats, str) else formats
    names = [name.strip().lower() for text in texts for name in text.split(",") if name.strip()]
    for unknown in sorted(set(names) - {*FORMATS, "all"}):
        raise FragrulesError(f'no format is named "{unknown}"; {suggest(unknown, FORMATS)}')
    return [name for name in FORMATS if name in names or "all" in names]


def _for_amounts(formats: str | Sequence[str]) -> list[Format]:
    """Amounts alone make only the sheets, which is then what `all` means."""
    names = chosen_formats(formats)
    if names != [*FORMATS] and (others := [name for name in names if name not in _SHEETS]):
        cause = f"{others[0]} needs features; amounts are exported as {' or '.join(_SHEETS)}"
        raise FragrulesError(cause)
    return [FORMATS[name] for name in names if name in _SHEETS]


def file_names(formats: str | Sequence[str]) -> list[str]:
    chosen = [FORMATS[name] for name in chosen_formats(formats)]
    return [name for own in chosen for name in (*own.main_files, *own.others)]


@public
def export(
    result: Results | str | Path,
    folder: str | Path,
    *,
    formats: str | Sequence[str] = "all",
    unnamed: bool = False,
) -> list[Path]:
    """Write a result, or a folder of results, in the formats of docs/export.md.

    `unnamed` adds the features without a name to mzTab-M. Returns each format's main files. All
    files appear, or none.
    """
    known = FORMATS | {"mztab": FORMATS["mztab"]._replace(write=partial(_mztab, unnamed=unnamed))}
    chosen = [known[name] for name in chosen_formats(formats)]
    # An export leaves when the results beside it are replaced.
    folder = Path(folder)
    owner = Results.RECORD_FILE if (folder / Results.RECORD_FILE).is_file() else NOBODY
    check_folder(folder, file_names(formats), owner, adds=True)
    tables = result.quantified() if isinstance(result, Results) else read_folder(Path(result))
    if "amounts" in tables.further and not tables.features.width:
        chosen = _for_amounts(formats)
    elif not tables.features.height:
        raise FragrulesError("the result has no features, so there is nothing to export")
    tables = replace(tables, spectra=cache(tables.spectra))
    with results_folder(folder, "", owner, tables.record.inputs(), adds=True) as draft:
        for own in chosen:
            own.write(tables, draft / own.name)
        names = [name for own in chosen for name in own.main_files if (draft / name).exists()]
    return [folder / name for name in names]
