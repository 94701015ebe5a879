"""Normalises lipids to internal standards."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.errors import suggest
from fragrules.chem.names import parse_name, spellings
from fragrules.chem.tolerance import Tolerance
from fragrules.confidence.lipids import as_matrix, quality
from fragrules.io.peak_table import MZ_NAMES, RT_NAMES
from fragrules.io.table import read_table
from fragrules.model.evidence import Notes

RT_TOLERANCE = 15.0
EVERY_CLASS = "*"
_NAMES = ("name", "standard", "lipid")
_CLASSES = ("class", "classes")
_AMOUNTS = ("amount", "concentration")


class Standard(NamedTuple):
    name: str
    classes: list[str]
    """Empty for the class of its own annotation."""
    amount: float
    mz: float
    """NaN if the standard is to be found by its name."""
    rt: float


def read_standards(
    path: Path, classes: set[str], rt_unit: str | None, notes: Notes
) -> list[Standard]:
    """`classes` are those of the rules."""
    table = read_table(path, _NAMES + _CLASSES + _AMOUNTS + MZ_NAMES + RT_NAMES)
    names, absent = table.cells[table.require(*_NAMES)], np.full(len(table.lines), np.nan)
    amounts = table.numbers(c) if (c := table.find(*_AMOUNTS)) else np.ones(len(names))
    mz = table.numbers(c, True) if (c := table.find(*MZ_NAMES)) else absent
    rt = table.seconds(c, rt_unit, notes, True) if (c := table.find(*RT_NAMES)) else absent
    listed = table.find(*_CLASSES)
    standards = []
    for row, name in enumerate(names):
        served = re.findall(r"[^\s,;|]+", (listed and table.cells[listed][row]) or "")
        if not name or amounts[row] <= 0:
            raise table.error(row, "a standard needs a name, and an amount above zero")
        if mz[row] > 0 and not served:
            raise table.error(row, "a standard that is given by its m/z needs a class")
        for unknown in sorted(set(served) - classes - {EVERY_CLASS}):
            raise table.error(row, f'no class is named "{unknown}"; {suggest(unknown, classes)}')
        standards.append(Standard(" ".join(name.split()), served, amounts[row], mz[row], rt[row]))
    return standards


def _chains(name: str) -> tuple[object, ...]:
    parsed = parse_name(name)
    return (*parsed.isomer_key, *sorted(parsed.prefixes))


def _candidates(
    standard: Standard, lipids: pl.DataFrame, features: pl.DataFrame, tolerance: Tolerance
) -> pl.DataFrame:
    if standard.mz > 0:
        found = features.filter((pl.col("mz") - standard.mz).abs() <= tolerance.at(standard.mz))
    else:
        same = [name for name in lipids["name"] if _chains(name) == _chains(standard.name)]
        is_species = pl.col("species").is_in(spellings(standard.name))
        found = lipids.filter(pl.col("name").is_in(same) | is_species)
    if np.isnan(standard.rt):
        return found
    return found.filter((pl.col("rt") - standard.rt).abs() <= RT_TOLERANCE)


def _not_found(standard: Standard, lipids: pl.DataFrame) -> str:
    wanted = parse_name(standard.name).species_key
    near = [
        f"{name} at {rt:.0f} s"
        for name, rt in lipids.select("name", "rt").rows()
        if parse_name(name).species_key == wanted
    ]
    hint = f"; of its species, the study has {', '.join(near[:3])}" if near else ""
    return f'the internal standard "{standard.name}" was not found{hint}'


def normalise(
    lipids: pl.DataFrame,
    features: pl.DataFrame,
    samples: pl.DataFrame,
    standards: list[Standard],
    tolerance: Tolerance,
    notes: Notes,
) -> pl.DataFrame:
    """Each area over its standard's, times the standard's amount; empty without a standard.

    A lipid takes the standard of its class and polarity that elutes nearest to it.
    """
    names = [name for name in samples["sample"] if name in lipids.columns]
    areas = as_matrix(lipids, names)
    values, nearest = np.full(areas.shape, np.nan), np.full(lipids.height, np.inf)
    used = np.full(lipids.height, None, object)
    for standard in standards:
        found = _candidates(standard, lipids, features, tolerance)
        if not found.height:
            notes.warnings.append(_not_found(standard, lipids))
        tallest = found.sort(pl.sum_horizontal(names), descending=True, maintain_order=True)
        for row in tallest.unique("polarity", keep="first", maintain_order=True).to_dicts():
            own = np.array([row[name] or np.nan for name in names])
            if lacking := [name for name in names if row[name] == 0]:
                notes.warnings.append(f'"{standard.name}" has no signal in {", ".join(lacking)}')
            served = standard.classes or [row["class"]]
            of_class = lipids["class"].is_in(served).to_numpy()
            # A standard for every class yields to any that is for the lipid's own.
            distance = np.abs(lipids["rt"].to_numpy() - row["rt"]) + np.where(of_class, 0, 1e9)
            fits = (lipids["polarity"] == row["polarity"]).to_numpy() & (distance < nearest)
            fits &= of_class | (EVERY_CLASS in served)
            values[fits] = areas[fits] / own * standard.amount
            nearest[fits], used[fits] = distance[fits], standard.name
    if lacking := sorted(set(lipids["class"].filter(np.isinf(nearest)))):
        notes.info.append(f"no internal standard for {', '.join(lacking)}")
    amounts = pl.DataFrame(dict(zip(names, values.T, strict=True)), nan_to_null=True)
    return (
        lipids.drop("blank_ratio", "qc_cv", *names)
        .with_columns(standard=pl.Series(used.tolist(), dtype=pl.String))
        .hstack(quality(amounts, samples))
        .hstack(amounts.select(pl.all().round_sig_figs(6)))
    )
