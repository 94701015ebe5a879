"""Finds each internal standard among what was measured."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats
from fragrules.base.errors import FragrulesError
from fragrules.chem.adduct import parse_adduct
from fragrules.chem.formula import parse_formula
from fragrules.io.headers import listed
from fragrules.quantify.formulas import Formulas, class_of, is_labelled, plain_name
from fragrules.quantify.measured import Log, Measured
from fragrules.quantify.standards import Standard
from fragrules.quantify.statistics import divided, median

RT_TOLERANCE = 15.0
COELUTION = 3.0
LEAST_SHARE, LEAST_FILLED_SHARE = 0.05, 0.3
"""Of its usual area, for a standard to be detected. A blank or a filled gap must show more."""


class Reference(NamedTuple):
    """A standard in one polarity."""

    standard: Standard
    polarity: str | None
    rt: float
    lipid: int | None
    """Its row among the lipids, if it has one."""
    lipid_class: str
    formula: str | None
    ions: dict[str | None, int]
    """By adduct, the tallest first."""
    recovery: Floats
    """For each injection, the area of that first ion over its usual one."""
    detected: Bools


def chains_of(name: str) -> tuple[object, ...]:
    parsed = plain_name(name)
    return (*parsed.isomer_key, *sorted(parsed.prefixes))


def _by_name(standard: Standard, lipids: pl.DataFrame, log: Log) -> pl.DataFrame:
    """By the very name, else by the chains in any order, else by the species."""
    wanted = plain_name(standard.name)
    names = [plain_name(name) for name in lipids["name"]]
    near = lipids[
        [n for n, own in enumerate(names) if own.head == wanted.head and wanted.may_mean(own)]
    ]
    found = []
    for own in near.partition_by("polarity"):
        is_summed = pl.Series([len(plain_name(name).chains) == 1 for name in own["name"]])
        exact = own.filter(pl.col("name") == standard.name)
        alike = own.filter(
            pl.Series([chains_of(n) == chains_of(standard.name) for n in own["name"]])
        )
        if exact.height or alike.height:
            found.append(exact if exact.height else alike)
        elif len(wanted.chains) == 1 or is_labelled(standard.name):
            found.append(own)
        elif is_summed.sum() == 1:
            found.append(own.filter(is_summed))
            log.warnings.append(
                f'the internal standard "{standard.name}" is taken to be {found[-1]["name"][0]}, '
                "whose chains are not shown; a natural isomer in its peak would lower the amounts"
            )
    return pl.concat([lipids.clear(), *found])


def _candidates(standard: Standard, measured: Measured, sizes: Floats, log: Log) -> pl.DataFrame:
    """`lipid` or `ion`, with `polarity`, `rt` and `size`."""
    ions = measured.ions.with_row_index("ion").with_columns(size=pl.Series(sizes))
    if standard.mz > 0 and ions["mz"].count():
        table = ions.filter(
            (pl.col("mz") - standard.mz).abs() <= measured.tolerance.at(standard.mz)
        )
    else:
        own = measured.members.join(ions, "ion").group_by("lipid").agg(pl.col("size").sum())
        table = measured.lipids.with_row_index("lipid").join(own, "lipid", maintain_order="left")
    if standard.polarity:
        table = table.filter(pl.col("polarity").fill_null(standard.polarity) == standard.polarity)
    if standard.rt > 0:
        table = table.filter(((pl.col("rt") - standard.rt).abs() <= RT_TOLERANCE).fill_null(True))
    return table if "ion" in table.columns else _by_name(standard, table, log)


def _further_adducts(
    measured: Measured, formula: str | None, polarity: str | None, rt: float
) -> Iterator[tuple[str, int]]:
    """A standard's weak adduct often has no spectrum and so no name, but it has its mass."""
    near = measured.ions.with_row_index("ion").filter(
        pl.col("polarity").eq_missing(polarity), (pl.col("rt") - rt).abs() <= COELUTION, isotope=0
    )
    for text in measured.members["adduct"].drop_nulls().unique().sort() if formula else ():
        with suppress(FragrulesError):
            adduct = parse_adduct(text)
            mz = adduct.mz(parse_formula(formula or "").mass)
            found = near.filter((pl.col("mz") - mz).abs() <= measured.tolerance.at(mz))
            found = found.filter(pl.col("formula").fill_null(formula) == formula)
            if found.height and (adduct.polarity > 0) == (polarity == "positive"):
                yield text, found.sort((pl.col("rt") - rt).abs())["ion"][0]


def _recovery(measured: Measured, ion: int) -> tuple[Floats, Bools]:
    area, filled = measured.areas[ion], measured.filled[ion]
    peaks = (area > 0) & ~filled
    spiked = peaks & measured.of_kind("sample", "qc")
    known = area[spiked if spiked.any() else peaks]
    # The upper half is what spiked injections give, even if many others hold only background.
    usual = median(known[known >= LEAST_SHARE * np.quantile(known, 0.9)]) if len(known) else np.nan
    recovery = divided(area, np.asarray(usual))
    return recovery, recovery >= np.where(
        filled | measured.of_kind("blank"), LEAST_FILLED_SHARE, LEAST_SHARE
    )


def _reference(
    standard: Standard,
    row: dict[str, object],
    measured: Measured,
    sizes: Floats,
    formulas: Formulas,
) -> Reference:
    place = "ion" if "ion" in row else "lipid"
    members = measured.members.filter(pl.col(place) == row[place])
    polarity, rt = _text(row["polarity"]), row["rt"] if isinstance(row["rt"], float) else np.nan
    lipid = members["lipid"][0] if members.height else None
    own_class = class_of(standard.name) if lipid is None else measured.lipids["class"][lipid]
    formula = _text(row["formula"])
    ions: dict[str | None, int] = dict(members.select("adduct", "ion").rows())
    if place == "ion":
        ion = int(str(row["ion"]))
        formula = formulas.of(standard.name) or formula
        adducts = {own: text for text, own in _further_adducts(measured, formula, polarity, rt)}
        ions = {adducts.get(ion, _text(row["adduct"])): ion}
    else:
        for text, ion in _further_adducts(measured, formula, polarity, rt):
            ions.setdefault(text, ion)
    ions = dict(sorted(ions.items(), key=lambda item: -sizes[item[1]]))
    recovery = _recovery(measured, next(iter(ions.values())))
    return Reference(standard, polarity, rt, lipid, own_class, formula, ions, *recovery)


def _text(cell: object) -> str | None:
    return cell if isinstance(cell, str) else None


def _not_found(standard: Standard, lipids: pl.DataFrame) -> str:
    wanted = plain_name(standard.name).species_key
    near = [
        name if rt is None else f"{name} at {rt:.0f} s"
        for name, rt in lipids.select("name", "rt").rows()
        if plain_name(name).species_key == wanted
    ]
    hint = f"; of its species, the study has {', '.join(near[:3])}" if near else ""
    if not (plain_name(standard.name).chains or standard.mz > 0):
        hint += '; write its name in shorthand, like "PC 15:0/18:1(d7)", or give its mz'
    return f'the internal standard "{standard.name}" was not found{hint}'


def _warn_of_absence(reference: Reference, measured: Measured, covered: Bools, log: Log) -> None:
    """Blanks and dilutions may well lack it."""
    lacking = covered & ~reference.detected & measured.of_kind("sample", "qc")
    if lacking.any():
        names = listed(measured.injections["sample"].filter(lacking).to_list())
        log.warnings.append(
            f'the internal standard "{reference.standard.name}" was not detected in {names}, '
            "so its lipids have no amounts there"
        )
    if measured.ions["saturated"].gather([*reference.ions.values()]).any():
        log.warnings.append(
            f'the internal standard "{reference.standard.name}" saturates the detector, so the '
            "amounts that rest on it read too high"
        )


def find_references(
    standards: list[Standard], measured: Measured, formulas: Formulas, log: Log
) -> list[Reference]:
    """Of several peaks that fit, such as a lysolipid's two isomers, the largest is the standard."""
    sizes, coverage = np.nansum(measured.areas, axis=1), measured.coverage()
    references = []
    for standard in standards:
        found = _candidates(standard, measured, sizes, log)
        if not found.height:
            log.warnings.append(_not_found(standard, measured.lipids))
        tallest = found.sort("size", descending=True, maintain_order=True)
        for row in tallest.unique("polarity", keep="first", maintain_order=True).to_dicts():
            reference = _reference(standard, row, measured, sizes, formulas)
            _warn_of_absence(reference, measured, coverage[reference.polarity], log)
            references.append(reference)
    return references
