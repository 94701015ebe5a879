"""Lists the sets of chains that make a sum composition."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Bools, Ints, expand_ranges
from fragrules.language.lipid_class import Pool

MAX_ISOMERS = 1000
"""Sets with one more rare chain are listed only if the list stays within this."""


class _Part(NamedTuple):
    """All sets for some of the positions, by their sums."""

    sums: Ints
    codes: Ints


@lru_cache(maxsize=256)
def _parts(pools: tuple[Pool, ...], rare: int) -> _Part:
    """The sets that have exactly `rare` rare chains."""
    if not pools:
        count = int(rare == 0)
        return _Part(np.zeros(count, np.int64), np.zeros((count, 0), np.int64))
    blocks = []
    for own in range(min(rare, 1) + 1):
        before, chains = _parts(pools[:-1], rare - own).codes, pools[-1].codes
        chains = chains[pools[-1].rare == own]
        left, right = np.indices((len(before), len(chains))).reshape(2, -1)
        blocks.append(np.column_stack((before[left], chains[right])))
    codes = np.concatenate(blocks)
    sums = codes.sum(axis=1)
    order = np.argsort(sums, kind="stable")
    return _Part(sums[order], codes[order])


def _ranges(left: _Part, right: _Part, code: int) -> tuple[Ints, Ints]:
    wanted = code - left.sums
    return np.searchsorted(right.sums, wanted, "left"), np.searchsorted(right.sums, wanted, "right")


def _is_first(codes: Ints, swapped: Ints) -> Bools:
    """Whether each row comes no later than its swapped form, in dictionary order."""
    difference = swapped - codes
    return difference[np.arange(len(codes)), np.argmax(difference != 0, axis=1)] >= 0  # type: ignore[no-any-return]


def chain_sets(
    pools: tuple[Pool, ...], code: int, swaps: Sequence[Sequence[int]]
) -> tuple[Ints, Ints]:
    """The sets, one to a row, and how many rare chains each has.

    `swaps` are the orders of positions that change nothing; one of such twins is listed.
    """
    half = len(pools) // 2
    found: list[Ints] = [np.zeros((0, len(pools)), np.int64)]
    counts, listed = [0], 0
    for rare in range(len(pools) + 1):
        halves = [
            (_parts(pools[:half], n), _parts(pools[half:], rare - n)) for n in range(rare + 1)
        ]
        ranges = [_ranges(left, right, code) for left, right in halves]
        size = sum(int((stop - start).sum()) for start, stop in ranges)
        if listed and listed + size / (len(swaps) + 1) > MAX_ISOMERS:
            break
        for (left, right), (start, stop) in zip(halves, ranges, strict=True):
            first, second = expand_ranges(start, stop)
            if not len(first):
                continue
            codes = np.column_stack((left.codes[first], right.codes[second]))
            for swap in swaps:
                codes = codes[_is_first(codes, codes[:, swap])]
            found.append(codes)
            counts.append(rare)
            listed += len(codes)
    return np.concatenate(found), np.repeat(counts, [len(codes) for codes in found])
