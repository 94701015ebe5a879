"""Chooses each lipid's standard, and divides by it on the adducts that both have."""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.io.headers import listed
from fragrules.quantify.formulas import Ion, ion_of, plain_name, share_of, typical_atoms
from fragrules.quantify.measured import Log, Measured
from fragrules.quantify.references import Reference, chains_of
from fragrules.quantify.standards import EVERY_CLASS, Pair

NONE = -1
_TIER = 1e9
"""Further than any two times lie apart."""


class Ratios(NamedTuple):
    values: Floats
    """Area over the standard's, times its amount and the factor; NaN without a standard."""
    reference: Ints
    """Each lipid's, or `NONE`."""
    factor: Floats
    other_adduct: Bools
    """Where lipid and standard have no adduct in common, so that their tallest are compared."""
    used: pl.DataFrame
    """The `members` that were compared, each with the standard's `partner` ion."""


def _by_class(lipids: pl.DataFrame, references: list[Reference]) -> Ints:
    """A standard of the lipid's class; else of its head group; else one for every class."""
    heads = pl.Series([plain_name(name).head for name in lipids["name"]], dtype=pl.String)
    chosen, least = np.full(lipids.height, NONE), np.full(lipids.height, np.inf)
    for number, reference in enumerate(references):
        served = reference.standard.classes or (reference.lipid_class,)
        tiers = (
            lipids["class"].is_in(served).fill_null(False).to_numpy(),
            heads.is_in(served if reference.standard.classes else [_head(reference)]).to_numpy(),
            np.full(lipids.height, EVERY_CLASS in served),
        )
        apart = np.nan_to_num(np.abs(lipids["rt"].to_numpy() - reference.rt))
        distance = np.select(tiers, [0, _TIER, 2 * _TIER], np.inf) + apart
        nearer = lipids["polarity"].eq_missing(reference.polarity).to_numpy() & (distance < least)
        chosen[nearer], least[nearer] = number, distance[nearer]
    for number, reference in enumerate(references):
        if reference.lipid is not None:
            chosen[reference.lipid] = number
    return chosen


def _head(reference: Reference) -> str:
    return plain_name(reference.standard.name).head


def _species_of(name: str) -> object:
    return plain_name(name).species_key


def _paired_rows(pairs: list[Pair], lipids: pl.DataFrame, log: Log) -> dict[int, Pair]:
    """A pair names a lipid exactly, or by its chains, or by its species; the closest wins."""
    spellings: list[Callable[[str], object]] = [str, chains_of, _species_of]
    places: list[dict[object, list[int]]] = [defaultdict(list) for _ in spellings]
    for row, name in enumerate(lipids["name"]):
        for spell, own in zip(spellings, places, strict=True):
            own[spell(name)].append(row)
    matches, unused = [], []
    for pair in pairs:
        tried = spellings if len(plain_name(pair.lipid).chains) == 1 else spellings[:2]
        found = [own.get(spell(pair.lipid)) for spell, own in zip(tried, places, strict=False)]
        matches += [(depth, rows, pair) for depth, rows in enumerate(found) if rows]
        unused += [] if any(found) else [pair.lipid]
    if unused:
        log.warnings.append(f"the pairs name lipids that were not measured: {listed(unused)}")
    matches.sort(key=lambda match: -match[0])
    return {row: pair for _, rows, pair in matches for row in rows}


def _choose(
    lipids: pl.DataFrame, references: list[Reference], pairs: list[Pair], log: Log
) -> tuple[Ints, Floats]:
    chosen = _by_class(lipids, references)
    numbers = {(own.standard.name, own.polarity): n for n, own in enumerate(references)}
    paired, signs = _paired_rows(pairs, lipids, log), lipids["polarity"].to_list()
    for row, pair in paired.items():
        chosen[row] = numbers.get((pair.standard, signs[row]), NONE)
    factor = np.array([*(own.standard.factor for own in references), np.nan])[chosen]
    for row, pair in paired.items():
        factor[row] = pair.factor or factor[row]
    return chosen, factor


def _compared(measured: Measured, references: list[Reference], chosen: Ints) -> pl.DataFrame:
    schema = {"reference": pl.Int64, "adduct": pl.String, "partner": pl.Int64}
    rows = [(n, *ion) for n, own in enumerate(references) for ion in own.ions.items()]
    partners = pl.DataFrame(rows, schema, orient="row")
    ions, lipids = (measured.members[key].to_numpy() for key in ("ion", "lipid"))
    members = measured.members.with_columns(
        reference=pl.Series(chosen[lipids], dtype=pl.Int64),
        size=pl.Series(np.nansum(measured.areas, axis=1)[ions]),
    )
    common = members.join(partners, ["reference", "adduct"], nulls_equal=True)
    rest = (
        members.join(common, "lipid", "anti")
        .sort("size", "ion", descending=True)
        .unique("lipid", keep="first")
        .join(partners.unique("reference", keep="first"), "reference")
    )
    is_other = pl.col("adduct_right").is_not_null()
    parts = [common.with_columns(is_other=False), rest.with_columns(is_other=is_other)]
    return pl.concat(parts, how="diagonal").sort("lipid", "ion")


def divide(measured: Measured, references: list[Reference], pairs: list[Pair], log: Log) -> Ratios:
    chosen, factor = _choose(measured.lipids, references, pairs, log)
    used = _compared(measured, references, chosen)
    theirs = measured.summed(used.with_columns(ion="partner", share=1.0))
    values = measured.summed(used)
    for number, reference in enumerate(references):
        rows = chosen == number
        usable = reference.detected & (theirs[rows] > 0)
        scale = reference.standard.amount.value * factor[rows, None]
        values[rows] *= scale / np.where(usable, theirs[rows], np.nan)
    other = np.zeros(len(chosen), bool)
    other[used.filter("is_other")["lipid"].to_numpy()] = True
    lacking = sorted(set(measured.lipids["class"].filter(chosen == NONE).drop_nulls()))
    if lacking and references:
        log.info.append(f"no internal standard for {', '.join(lacking)}")
    return Ratios(values, chosen, factor, other, used)


def _share(formula: str | None, adduct: str | None, mz: float | None) -> float:
    estimate = Ion(typical_atoms(mz), 1) if mz else None
    return share_of(ion_of(formula, adduct) or estimate)


def isotope_factors(measured: Measured, references: list[Reference], ratios: Ratios) -> Floats:
    """The standard's monoisotopic share over the lipid's; NaN where one of them is not known."""
    factors, mz = np.full(measured.lipids.height, np.nan), measured.ions["mz"].to_list()
    formulas = measured.lipids["formula"].to_list()
    tallest = ratios.used.sort("size", "ion", descending=True).unique("lipid", keep="first")
    for row in tallest.iter_rows(named=True):
        own, theirs = formulas[row["lipid"]], references[row["reference"]].formula
        if not (own and theirs):
            own = theirs = None  # two estimates from the mass err alike
        factors[row["lipid"]] = _share(theirs, row["adduct"], mz[row["partner"]]) / _share(
            own, row["adduct"], mz[row["ion"]]
        )
    return factors
