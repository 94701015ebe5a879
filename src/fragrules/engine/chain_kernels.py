"""Kernels that find the chains that a spectrum shows, and combine them into sets."""

from typing import Any

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints, Records, kernel
from fragrules.chem.chain import FIELD_MASK
from fragrules.engine import layout as lay
from fragrules.engine.condition_kernels import evaluate, list_signal

BINS_PER_DALTON = 32
BINS = 1 << 17


@kernel
def mark_bins(spectrum: Any, mz: Floats, bins: Bools, value: Any) -> None:
    for peak in range(spectrum.start, spectrum.stop):
        width = max(mz[peak] * spectrum.relative, spectrum.absolute) * 1.02
        first = int((mz[peak] - width) * BINS_PER_DALTON)
        for index in range(first, int((mz[peak] + width) * BINS_PER_DALTON) + 1):
            bins[index & (BINS - 1)] = value


@kernel
def _mark_likely(
    nodes: Records, span: Ints, pool: Ints, candidate: Any, chains: Records, bins: Bools,
    likely: Bools,
) -> int:  # fmt: skip
    """Mark the chains that have an ion in a marked bin. Returns the first that is too large."""
    stop = pool[0]
    while stop < pool[1] and chains[stop].code <= candidate.code:
        likely[stop], stop = False, stop + 1
    for index in range(span[0], span[1]):
        node = nodes[index]
        # A fixed ion that is only compared says nothing of which chain it is.
        is_telling = node.scored or node.per_chain != 0
        if node.kind == lay.FRAGMENT and node.role <= lay.REQUIRED and is_telling:
            start, per_chain = node.constant + node.per_total * candidate.total, node.per_chain
            for row in range(pool[0], stop):
                at = start + per_chain * chains[row].mass
                likely[row] |= bins[int(at * BINS_PER_DALTON) & (BINS - 1)]
    return int(stop)


@kernel
def shown_chains(
    nodes: Records,
    span: Ints,
    pool: Ints,
    candidate: Any,
    nowhere: Ints,
    chains: Records,
    spectrum: Any,
    mz: Floats,
    intensity: Floats,
    bins: Bools,
    likely: Bools,
    states: Records,
    rows: Ints,
    signals: Floats,
) -> int:
    """Fill `rows` and `signals` with the chains whose conditions pass, strongest first."""
    count = 0
    for row in range(pool[0], _mark_likely(nodes, span, pool, candidate, chains, bins, likely)):
        if not likely[row] or (chains[row].code & FIELD_MASK) > (candidate.code & FIELD_MASK):
            continue
        verdict = evaluate(
            nodes, span, candidate, row, nowhere, chains, spectrum, mz, intensity, states
        )
        if verdict != lay.PASSED:
            continue
        signal = list_signal(nodes, span, states, intensity)[0]
        place = count
        count = min(count + 1, len(rows))
        while place > 0 and signals[place - 1] < signal:
            if place < count:
                rows[place], signals[place] = rows[place - 1], signals[place - 1]
            place -= 1
        if place < count:
            rows[place], signals[place] = row, signal
    return count


@kernel
def _find_chain(chains: Records, pool: Ints, code: int) -> int:
    low, high = pool[0], pool[1]
    while low < high:
        middle = (low + high) >> 1
        if chains[middle].code < code:
            low = middle + 1
        else:
            high = middle
    return int(low) if low < pool[1] and chains[low].code == code else -1


@kernel
def arrange(
    plan: Any, code: int, chains: Records, shown: Ints, counts: Ints, arrangements: Ints
) -> int:
    """Every way to fill the positions with shown chains, and at most one remainder."""
    found = 0
    for last in range(plan.slots - 1, -1, -1):
        ways = 1 if last == plan.slots - 1 or plan.remainder[last] else 0
        for slot in range(plan.slots):
            ways *= 1 if slot == last else counts[slot]
        for way in range(ways):
            rest, digits = code, way
            for slot in range(plan.slots):
                if slot != last:
                    arrangements[found, slot] = shown[slot, digits % counts[slot]]
                    digits //= counts[slot]
                    rest -= chains[arrangements[found, slot]].code
            row = _find_chain(chains, plan.pool[last], rest)
            if row < 0:
                continue
            is_shown = False
            for index in range(counts[last]):
                is_shown = is_shown or shown[last, index] == row
            if (last == plan.slots - 1) if is_shown else plan.remainder[last] > 0:
                arrangements[found, last] = row
                for slot in range(plan.slots, lay.MAX_SLOTS):
                    arrangements[found, slot] = -1
                found += 1
    return found


@kernel
def _set_key(placed: Ints, chains: Records) -> int:
    """One number for all arrangements of the same chains."""
    key = 0
    for slot in range(lay.MAX_SLOTS):
        if placed[slot] >= 0:
            identity, before = chains[placed[slot]].identity, 0
            for other in range(lay.MAX_SLOTS):
                if placed[other] >= 0:
                    rival = chains[placed[other]].identity
                    before += rival < identity or (rival == identity and other < slot)
            key += (identity + 1) << (15 * before)
    return key


@kernel
def chain_sets(
    plan: Any,
    nodes: Records,
    candidate: Any,
    chains: Records,
    arrangements: Ints,
    spectrum: Any,
    mz: Floats,
    intensity: Floats,
    states: Records,
    policy: Any,
    keys: Ints,
    sets: Records,
) -> int:
    """Merge arrangements of the same chains into `sets`, and decide their positions.

    While a set is built, `isomer` counts its arrangements that pass the position rules.
    """
    count = 0
    for placed in arrangements:
        support, rare, vetoed = 0.0, 0, False
        for slot in range(plan.slots):
            span, row = plan.parts[slot], np.int64(placed[slot])
            verdict = evaluate(
                nodes, span, candidate, row, placed, chains, spectrum, mz, intensity, states
            )
            vetoed = vetoed or verdict == lay.VETOED
            copies = 0
            for other in range(plan.slots):
                copies += chains[placed[other]].identity == chains[row].identity
            support += np.sqrt(list_signal(nodes, span, states, intensity)[0] / copies)
            rare += chains[row].rare
        if vetoed:
            continue
        support *= policy.rare_factor**rare
        key, index = _set_key(placed, chains), 0
        while index < count and keys[index] != key:
            index += 1
        if index == count:
            if count < len(sets):
                count += 1
            else:
                index = 0
                for other in range(count):
                    index = other if sets[other].support < sets[index].support else index
                if sets[index].support >= support:
                    continue
            keys[index], sets[index].support, sets[index].isomer = key, -1.0, 0
        entry = sets[index]
        verdict = evaluate(
            nodes,
            plan.parts[lay.POSITION_PART],
            candidate,
            np.int64(-1),
            placed,
            chains,
            spectrum,
            mz,
            intensity,
            states,
        )
        in_place = verdict >= lay.OPEN and not plan.positions_open and plan.slots > 1
        entry.isomer += in_place
        if in_place or (entry.isomer == 0 and support > entry.support):
            for slot in range(lay.MAX_SLOTS):
                entry.chains[slot] = placed[slot]
        entry.support, entry.rare = max(entry.support, support), rare
        entry.level = lay.POSITIONS if entry.isomer == 1 else lay.MOLECULAR
    return count
