"""The peaks that each reading explains, with their ions' formulas."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import polars as pl

from fragrules.base.arrays import Ints, Records
from fragrules.chem.chain import PREFIX, Composition
from fragrules.chem.formula import MASSES, Formula
from fragrules.insilico.candidates import Family
from fragrules.insilico.scoring import Explanation, Scorer

_ELEMENTS = [element for element, _ in Formula.of(dict.fromkeys(MASSES, 1)).atoms]
_SCHEMA = {
    "reading": pl.Int64, "peak": pl.Int64, "expected_mz": pl.Float64, "broken_bonds": pl.Int8,
    "hydrogen_shift": pl.Int8, "energy": pl.Float64, "chain": pl.Int64,
}  # fmt: skip


@lru_cache(maxsize=4096)
def _counts(formula: Formula) -> Ints:
    return np.array([formula[element] for element in _ELEMENTS], np.int16)


@lru_cache(maxsize=4096)
def _chain_counts(code: int) -> Ints:
    return _counts(Composition.from_code(code).formula)


def _atoms(scorer: Scorer, family: Family, isomer: int, found: Explanation) -> Ints:
    fragments, carriers = found.drawn.fragments, scorer.carriers(family.adduct)[0]
    atoms = np.array([_counts(carrier) for carrier in carriers])[found.carrier]
    atoms[:, [_ELEMENTS.index(e) for e in fragments.elements]] += fragments.atoms[found.fragment]
    for slot, code in enumerate(family.isomers.codes[isomer].tolist()):
        more = _chain_counts(code) - _chain_counts(found.drawn.chains[slot].code)
        atoms[found.held >> slot & 1 == 1] += more
    return atoms


def _formulas(atoms: Ints) -> pl.Series:
    counts = pl.DataFrame(atoms, _ELEMENTS, orient="row")
    parts = [
        pl.when(pl.nth(i) == 1)
        .then(pl.lit(element))
        .when(pl.nth(i) > 1)
        .then(pl.lit(element) + pl.nth(i).cast(pl.String))
        for i, element in enumerate(_ELEMENTS)
    ]
    return counts.select(pl.concat_str(parts, ignore_nulls=True)).to_series()


@lru_cache(maxsize=8)
def _chain_shown(count: int) -> Ints:
    """For each set of chains, the one that it holds alone or alone lacks; -1 if there is none."""
    shown = np.full(2**count, -1)
    for slot in range(count) if count > 1 else ():
        shown[2**count - 1 - 2**slot] = slot
    for slot in range(count) if count > 1 else ():
        shown[2**slot] = slot
    return shown


def explained_peaks(
    scorer: Scorer, families: Sequence[Family], readings: pl.DataFrame
) -> tuple[pl.DataFrame, list[bool]]:
    """One row a reading and peak; and whether each reading's peaks show its chains.

    Of three or more chains, the last follows from the sum. Two must both be seen: what passes
    for one of them is too often the product of a broken C-C bond.
    """
    blocks: list[tuple[Records, ...]] = [(np.zeros(0, np.int64),) * len(_SCHEMA)]
    atoms: list[Ints] = [np.zeros((0, len(_ELEMENTS)), np.int16)]
    chain_names: list[str | None] = [None]
    shows_chains = []
    rows = readings.select("family", "isomer", "feature").iter_rows()
    for reading, (index, isomer, feature) in enumerate(rows):
        family = families[index]
        found = scorer.explain(family, isomer, feature)
        chains, fragments = family.isomers.chains(isomer), found.drawn.fragments
        # With other hydrogen shifts, a chain can pass for one with a double bond more or less.
        slots = np.where(
            fragments.is_usual[found.fragment], _chain_shown(len(chains))[found.held], -1
        )
        seen = {chains[slot] for slot in set(slots.tolist()) - {-1}}
        unseen = sum(chain not in seen for chain in chains)
        shows_chains.append(unseen <= (0 if len(chains) == 2 else 1))
        blocks.append((
            np.full(len(slots), reading), found.peak, found.mz, fragments.broken[found.fragment],
            fragments.shift[found.fragment], fragments.energy[found.fragment],
            np.where(slots < 0, 0, slots + len(chain_names)),
        ))  # fmt: skip
        atoms.append(_atoms(scorer, family, isomer, found))
        chain_names += [f"{PREFIX[kind]}{chain}" for kind, chain in chains]
    table = pl.DataFrame([np.concatenate(parts) for parts in zip(*blocks, strict=True)], _SCHEMA)
    table = table.with_columns(
        chain=pl.Series(chain_names, dtype=pl.String).gather(table["chain"]),
        formula=_formulas(np.concatenate(atoms)),
    )
    return table.hstack(scorer.peaks.table.drop("feature")[table["peak"]]), shows_chains
