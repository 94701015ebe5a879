"""Chooses the sets of chains that a class's library lists, out of the millions that it allows."""

from functools import lru_cache

import numpy as np

from fragrules.base.arrays import Floats, Ints
from fragrules.language.lipid_class import LipidClass, Pool, code_field

MOST_RARE_CHAINS = 1
_RARE = 1000.0
"""The cost of a rare chain, which exceeds all other costs together."""
_SPARE = 2
"""Partial sets are kept this many times over, since some go later as repeats or by their sums."""


def _costs(pool: Pool) -> Floats:
    """Common chains come first, then rare ones that resemble them; middling lengths break ties."""
    counts = np.column_stack([code_field(pool.codes, place) for place in range(3)])
    common = counts[pool.rare == 0] if not pool.rare.all() else counts
    unlike = np.abs(counts[:, None] - common).sum(axis=2).min(axis=1)
    off_centre = np.abs(counts[:, 0] - np.median(np.unique(common[:, 0]))) + counts[:, 1:].sum(
        axis=1
    )
    return np.asarray(_RARE * (pool.rare - pool.rare.min()) + 5.0 * unlike + off_centre)


def interchangeable(first: Pool, second: Pool) -> bool:
    return (first.kind, first.fixed) == (second.kind, second.fixed) and np.array_equal(
        first.codes, second.codes
    )


@lru_cache(maxsize=256)
def _likeliest(pools: tuple[Pool, ...], count: int) -> Ints:
    """The cheapest set of each sum composition, then their isomers by rising cost.

    Of sets that differ only in the order of like chains, one is kept.
    """
    sets, costs = np.zeros((1, 0), np.int64), np.zeros(1)
    for position, pool in enumerate(pools):
        sums = costs[:, None] + _costs(pool)
        allowed = sums < _RARE * (MOST_RARE_CHAINS + 1)
        for earlier in range(position):
            if interchangeable(pools[earlier], pool):
                allowed &= sets[:, earlier, None] <= pool.codes
        rows, chains = np.nonzero(allowed)
        best = np.argsort(sums[rows, chains], kind="stable")
        totals = (sets.sum(axis=1)[rows] + pool.codes[chains])[best]
        is_isomer = np.ones(len(best), bool)
        is_isomer[np.unique(totals, return_index=True)[1]] = False
        best = best[np.argsort(is_isomer, kind="stable")][:count]
        sets = np.column_stack([sets[rows[best]], pool.codes[chains[best]]])
        costs = sums[rows[best], chains[best]]
    return sets


def _uniform(pools: tuple[Pool, ...]) -> Ints:
    """One rare chain at every position, as in many synthetic standards."""
    alike = len(pools) > 1 and all(interchangeable(pools[0], pool) for pool in pools)
    codes = pools[0].codes[(pools[0].rare > pools[0].rare.min()) & alike]
    return np.repeat(codes[:, None], len(pools), axis=1)


def chain_sets(lipid: LipidClass, limit: int) -> Ints:
    """One row of chain codes a lipid: the `limit` likeliest, the uniform, and the standards."""
    likely, uniform = (
        sets[np.isin(sets.sum(axis=1), lipid.species.codes)]
        for sets in (_likeliest(lipid.pools, _SPARE * limit), _uniform(lipid.pools))
    )
    standards = [[chain.code for chain in chains] for chains in lipid.spec.standards]
    return np.vstack([likely[:limit], uniform, *standards])


def sum_compositions(lipid: LipidClass, limit: int) -> Ints:
    """For rules that show no chain: the sums of the chain sets, each once."""
    return np.unique(chain_sets(lipid, limit).sum(axis=1))
