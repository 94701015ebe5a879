"""The named ions as inclusion lists: our own, and in the layouts of instruments' software."""

from collections.abc import Callable
from pathlib import Path

import polars as pl

from fragrules.export.ions import with_exact_masses
from fragrules.export.quantified import Quantified
from fragrules.export.selection import named_features
from fragrules.io.output import as_text_cells, whole_file, write_csv
from fragrules.model.evidence import POLARITIES

MARGIN = 15.0
"""Seconds on each side of a peak, for the drift until the next run."""
AGILENT_PPM = 20
_EMPTY = pl.lit(None, pl.String)
_TITLE = pl.concat_str("name", "adduct", separator=" ", ignore_nulls=True)


def _ions(result: Quantified) -> pl.DataFrame:
    # A name that the user gave may have no formula, and its peak is still wanted.
    named = with_exact_masses(named_features(result))
    named = named.with_columns(pl.coalesce("exact_mz", "mz"), pl.col("z").fill_null(1))
    named = named.drop_nulls("exact_mz")
    start, end = (pl.coalesce(bound, "rt") for bound in ("rt_start", "rt_end"))
    return named.select(
        "name", "formula", "adduct", "neutral_mass",
        mz="exact_mz", charge="z", polarity="polarity", rt_s="rt",
        start_min=((start - MARGIN).clip(0) / 60).round(3),
        end_min=((end + MARGIN) / 60).round(3),
        level="level", feature_id="feature_id",
    )  # fmt: skip


def export_inclusion(result: Quantified, path: Path) -> None:
    write_csv(_ions(result), path)


def _write(table: pl.DataFrame, path: Path, title: str = "") -> None:
    with whole_file(path) as draft, draft.open("wb") as file:
        file.write(f"{title}{',' * (table.width - 1)}\r\n".encode() if title else b"")
        as_text_cells(table.unique(maintain_order=True)).write_csv(file, line_terminator="\r\n")


def of_each_polarity(name: str) -> dict[str, str]:
    return {sign: f"{Path(name).stem}_{sign}.csv" for sign in POLARITIES.values()}


def _write_by_polarity(
    result: Quantified, path: Path, layout: Callable[[pl.DataFrame], pl.DataFrame], title: str = ""
) -> None:
    """For layouts that cannot state a polarity: a method of the other must not get the ions."""
    ions, measured = _ions(result), set(result.features["polarity"])
    for polarity, name in of_each_polarity(path.name).items():
        if polarity in measured:
            _write(layout(ions.filter(polarity=polarity)), path.with_name(name), title)


def export_q_exactive(result: Quantified, path: Path) -> None:
    # With a formula, the software would compute the m/z anew from an ion of its own choice.
    columns = {
        "Mass [m/z]": pl.col("mz"), "Formula [M]": _EMPTY, "Formula type": _EMPTY,
        "Species": _EMPTY, "CS [z]": pl.col("charge"),
        "Polarity": pl.col("polarity").str.to_titlecase(),
        "Start [min]": pl.col("start_min"), "End [min]": pl.col("end_min"), "(N)CE": _EMPTY,
        "(N)CE type": _EMPTY, "MSX ID": _EMPTY, "Comment": _TITLE,
    }  # fmt: skip
    _write(_ions(result).select(**columns), path)


def _thermo(ions: pl.DataFrame) -> pl.DataFrame:
    columns = {
        "Compound": _TITLE, "Formula": _EMPTY, "Adduct": pl.lit("(no adduct)"),
        "m/z": pl.col("mz"), "z": pl.col("charge"),
    }  # fmt: skip
    if ions["end_min"].count():  # a scheduled list needs times in every row
        columns["t start (min)"] = pl.col("start_min").fill_null(0)
        columns["t stop (min)"] = pl.col("end_min").fill_null(strategy="max")
    return ions.select(**columns)


def export_thermo(result: Quantified, path: Path) -> None:
    _write_by_polarity(result, path, _thermo)


def _agilent(ions: pl.DataFrame) -> pl.DataFrame:
    start, end = pl.col("start_min"), pl.col("end_min")
    columns = {
        "On": pl.lit("True"), "Prec. m/z": pl.col("mz"), "Delta m/z (ppm)": pl.lit(AGILENT_PPM),
        "Z": pl.col("charge"), "Prec. Type": pl.lit("Preferred"),
        "Ret. Time (min)": ((start + end) / 2).round(3).fill_null(0),
        "Delta Ret. Time (min)": (end - start).round(3),
        "Iso. Width": pl.lit("Narrow (~1.3 m/z)"), "Collision Energy": _EMPTY,
    }  # fmt: skip
    return ions.select(**columns)


def export_agilent(result: Quantified, path: Path) -> None:
    _write_by_polarity(result, path, _agilent, "AutoPreferredExcludeMSMSTable")
