"""Draws the lipids of a simulated sample, and their ions, from a rule set.

Fragments come from the rules themselves, so a simulation tests the signal processing and the
engine, never the chemistry.
"""

from collections import defaultdict
from typing import Any

import numpy as np
import polars as pl

from fragrules.chem.chain import Composition, total
from fragrules.language import terms as t
from fragrules.language.expected import expected_ions
from fragrules.language.ions import ions_at
from fragrules.language.lipid_class import LipidClass, code_field
from fragrules.language.ruleset import Entry, RuleSet

ISOMER_SHARE = 0.25
_ATTEMPTS = 40


def _draw_chains(lipid: LipidClass, rng: np.random.Generator) -> tuple[Composition, ...]:
    chains = []
    for pool in lipid.pools:
        weights = np.exp(-np.abs(code_field(pool.codes, 0) - 18) / 3 - 3 * pool.rare)
        chains.append(Composition.from_code(int(rng.choice(pool.codes, p=weights / weights.sum()))))
    return tuple(chains)


def _isomer(lipid: LipidClass, chains: tuple[Composition, ...]) -> tuple[Composition, ...] | None:
    """The same sum, with two carbons moved from the first chain to the last."""
    first, last = chains[0], chains[-1]
    moved = (
        first._replace(carbons=first.carbons - 2),
        *chains[1:-1],
        last._replace(carbons=last.carbons + 2),
    )
    fits = len(chains) > 1 and all(
        c.code in p.codes for c, p in zip(moved, lipid.pools, strict=True)
    )
    return moved if fits and sorted(moved) != sorted(chains) else None


def fragment_pattern(
    entry: Entry, chains: tuple[Composition, ...], rng: np.random.Generator
) -> tuple[list[float], list[float]]:
    """Fragments' m/z and shares of the precursor's signal. Position rules are made to hold."""
    favoured = {
        (fragment, operand.position)
        for rule in entry.ion.position_rules
        if rule.comparison
        for factor, operand in rule.comparison.weighted()
        if factor > 0 and isinstance(operand, t.AtPosition)
        for fragment in ions_at(operand, entry.ion, entry.lipid, entry.adduct)
    }
    heights: dict[float, float] = defaultdict(float)
    for ion in expected_ions(entry, total(chains).code, chains):
        if ion.role not in ("excluding", "occasional") and ion.mz > 40:
            height = (
                max(ion.weight, 0.1) ** 2
                * rng.uniform(0.6, 1)
                * (0.3 if ion.role == "supporting" else 1)
            )
            heights[round(ion.mz, 5)] += height * (
                6 if (ion.fragment, ion.position) in favoured else 1
            )
    scale = 0.6 / max(sum(heights.values()), 1e-9)
    return list(heights), [height * scale for height in heights.values()]


def draw_sample(
    rules: RuleSet, polarity: int, count: int, seconds: float, seed: int
) -> pl.DataFrame:
    """One row an ion of up to `count` lipids, eluting as on a reversed-phase column."""
    rng = np.random.default_rng(seed)
    by_class: dict[LipidClass, list[Entry]] = defaultdict(list)
    for entry in rules.entries:
        if entry.adduct.polarity == polarity and entry.lipid.pools and not entry.lipid.spec.label:
            by_class[entry.lipid].append(entry)
    classes = list(by_class)
    weights = np.array([len(c.pools) ** 2 * np.exp(-c.spec.rarity) for c in classes])
    delays = rng.uniform(-3, 3, len(classes))
    rows: list[dict[str, Any]] = []
    drawn: set[tuple[int, int]] = set()
    lipids = 0
    for _ in range(_ATTEMPTS * count):
        if lipids >= count:
            break
        index = int(rng.choice(len(classes), p=weights / weights.sum()))
        lipid = classes[index]
        chains = _draw_chains(lipid, rng)
        whole = total(chains)
        if (index, whole.code) in drawn or whole.code not in lipid.species.codes:
            continue
        drawn.add((index, whole.code))
        retained = whole.carbons - 1.6 * whole.double_bonds - 1.5 * whole.oxygens + delays[index]
        rt = seconds * (0.06 + 0.88 * float(np.clip(retained + rng.normal(0, 0.1), 0, 85)) / 85)
        height = 10 ** rng.uniform(4.6, 6.8)
        isomer = _isomer(lipid, chains) if rng.random() < ISOMER_SHARE else None
        for members, share in ((chains, 1.0), (isomer, 0.35)):
            if members is None:
                continue
            lipids += 1
            name = lipid.chain_name(members, placed=False)
            if lipid.spec.esters and lipid.spec.max_level == "species":
                name = lipid.species_name(whole.code)  # a plain list of chains hides the ester
            for order, entry in enumerate(sorted(by_class[lipid], key=lambda e: e.ion.rarity)[:2]):
                formula = lipid.formula(whole.code)
                fragments, shares = fragment_pattern(entry, members, rng)
                rows.append(
                    {
                        "name": name,
                        "class": lipid.name,
                        "species": lipid.species_name(whole.code),
                        "adduct": str(entry.adduct),
                        "mz": entry.adduct.mz(formula.mass),
                        "rt": rt,
                        "height": height * share * 0.2**order,
                        "charge": abs(entry.adduct.charge),
                        "carbons": formula["C"] * entry.adduct.molecules,
                        "fragments": fragments,
                        "shares": shares,
                    }
                )
    lists = dict.fromkeys(("fragments", "shares"), pl.List(pl.Float64))
    return pl.DataFrame(rows, schema_overrides=lists)
