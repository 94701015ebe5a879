"""Gives a row to a small lipid that lies under the M+2 of the species with one more double bond.

Peak picking takes such a peak for an isotope, since it knows no formulas. With them, a surplus of
a tenth shows, and the next isotope confirms it. The row is tentative, as it has no fragments.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.chem.formula import Formula, parse_formula
from fragrules.chem.levels import PRECURSOR
from fragrules.chem.names import parse_name
from fragrules.model.tables import CONFIDENT, TENTATIVE, conform
from fragrules.quantify.measured import LIPID_SCHEMA, MEMBER_SCHEMA, Measured
from fragrules.quantify.overlap import HEAVIEST, Ions, isotope_shares

UNDER_ISOTOPE = "under_isotope"
FIRST_WITHIN = 0.05
"""How well M+1 must fit, for the pattern to be trusted."""
LEAST_SURPLUS = 0.1
_DOUBLE_BOND = Formula.of({"H": 2})


def _clusters(ions: Ions, totals: Floats) -> tuple[dict[int, dict[int, int]], Floats]:
    """Each known ion's unnamed isotope peaks by step, and how much of each peak they explain."""
    clusters: dict[int, dict[int, int]] = defaultdict(dict)
    explained = np.zeros(len(totals))
    for step in range(1, HEAVIEST + 1):
        donors, others, _ = ions.at_isotope(step)
        is_alone = np.bincount(donors, minlength=len(totals))[donors] == 1
        kept = is_alone & ~ions.is_known[others] & (ions.inside(donors, others) > 0.9)
        for donor, other in zip(donors[kept].tolist(), others[kept].tolist(), strict=True):
            if own := ions.atoms[donor]:
                clusters[donor][step] = other
                explained[other] += totals[donor] * isotope_shares(own.atoms)[step]
    return clusters, explained


def _hides_a_lipid(seen: Floats, explained: Floats, first_ratio: float) -> bool:
    """Both are of M+1, M+2 and M+3. The last holds the hidden lipid's own M+1."""
    first, second, third = seen / explained - 1
    _, hidden, its_isotope = seen - explained
    is_confirmed = third > second and 0.5 < its_isotope / (first_ratio * hidden) < 2
    return bool(abs(first) <= FIRST_WITHIN and second >= LEAST_SURPLUS and is_confirmed)


def _more_saturated(species: str | None) -> str | None:
    parsed = parse_name(species or "")
    if len(parsed.chains) != 1 or not parsed.total.double_bonds or parsed.total.label.code:
        return None
    chain = parsed.total._replace(double_bonds=parsed.total.double_bonds - 1)
    return f"{parsed.head} {parsed.prefixes[0]}{chain}"


def with_hidden_lipids(measured: Measured, corrected: Floats, resolution: float | None) -> Measured:
    """`corrected` are the areas less the overlaps. New lipids come last, without an id."""
    ions, totals = Ions(measured, resolution), np.nansum(measured.areas, axis=1)
    clusters, explained = _clusters(ions, np.nansum(corrected, axis=1))
    sound = measured.lipids.with_row_index("lipid").filter(status=CONFIDENT).drop_nulls("formula")
    tallest = measured.members.sort(pl.Series(totals).gather(measured.members["ion"]), "ion")
    tallest = tallest.unique("lipid", keep="last").join(sound, "lipid").sort("lipid")
    found = {}
    for row in tallest.iter_rows(named=True):
        peaks, own = (
            [clusters[row["ion"]].get(step, -1) for step in (1, 2, 3)],
            ions.atoms[row["ion"]],
        )
        name = _more_saturated(row["species"])
        if min(peaks) < 0 or not (own and name) or measured.ions["saturated"][row["ion"]]:
            continue
        if np.all(explained[peaks] > 0) and _hides_a_lipid(
            totals[peaks], explained[peaks], isotope_shares(own.atoms)[1]
        ):
            found[peaks[1]] = row | {
                "lipid_id": None, "name": name, "species": name, "ion": peaks[1], "share": 1.0,
                "formula": str(parse_formula(row["formula"]) + _DOUBLE_BOND), "level": PRECURSOR,
                "mz": float(ions.mz[peaks[1]]), "status": TENTATIVE, "flags": UNDER_ISOTOPE,
            }  # fmt: skip
    if not found:
        return measured
    new = (
        pl.DataFrame([*found.values()])
        .drop("lipid")
        .with_row_index("lipid", measured.lipids.height)
    )
    named = (
        measured.ions[key].clone().scatter([*found], new[key])
        for key in ("name", "formula", "adduct")
    )
    return replace(
        measured,
        lipids=pl.concat([measured.lipids, conform(new, LIPID_SCHEMA)], how="diagonal"),
        ions=measured.ions.with_columns(named),
        members=pl.concat([measured.members, conform(new, MEMBER_SCHEMA)]),
    )
