"""Kernels that test one list of conditions on one spectrum."""

from typing import Any

from fragrules.base.arrays import Floats, Ints, Records, kernel
from fragrules.chem.chain import FIELD_BITS, FIELD_MASK
from fragrules.engine import layout as lay


@kernel
def tallest_near(target: float, spectrum: Any, mz: Floats, intensity: Floats) -> int:
    width = max(target * spectrum.relative, spectrum.absolute)
    low, high = spectrum.start, spectrum.stop
    while low < high:
        middle = (low + high) >> 1
        if mz[middle] < target - width:
            low = middle + 1
        else:
            high = middle
    best = -1
    while low < spectrum.stop and mz[low] <= target + width:
        if best < 0 or intensity[low] > intensity[best]:
            best = low
        low += 1
    return best


@kernel
def evaluate(
    nodes: Records,
    span: Ints,
    candidate: Any,
    chain: Any,
    placed: Ints,
    chains: Records,
    spectrum: Any,
    mz: Floats,
    intensity: Floats,
    states: Records,
) -> int:
    """The verdict on one list of conditions. Each node's outcome is left in `states`.

    `chain` is the row that a chain's conditions are about, or -1. Position rules read `placed`.
    """
    code = candidate.code if chain < 0 else chains[chain].code
    for index in range(span[0], span[1]):
        state = states[index]
        state.amount, state.members, state.present, state.peak = 0.0, 0, False, -1
    required = missing = optional = found = vetoes = 0
    for index in range(span[1] - 1, span[0] - 1, -1):
        node, state = nodes[index], states[index]
        applies = node.kind != lay.GROUP or state.members > 0
        for field in range(3):
            count = (code >> (FIELD_BITS * field)) & FIELD_MASK
            applies = applies and node.low[field] <= count <= node.high[field]
        if not applies:
            state.state = lay.SKIPPED
            continue
        amount = 0.0
        if node.kind == lay.FRAGMENT:
            row = chain if node.slot < 0 else placed[node.slot]
            state.mz = node.constant + node.per_total * candidate.total
            if row >= 0:
                state.mz += node.per_chain * chains[row].mass
            peak = tallest_near(state.mz, spectrum, mz, intensity)
            holds = (
                peak >= 0
                and intensity[peak] >= node.min_share * spectrum.base_peak
                and intensity[peak] >= node.min_fragment_share * spectrum.top_fragment
            )
            state.peak = peak
            if holds:
                copies = 0
                for other in placed:
                    if node.slot >= 0 and other >= 0:
                        copies += chains[other].identity == chains[row].identity
                amount = float(intensity[peak]) / max(copies, 1)
        elif node.kind == lay.BASE_PEAK:
            holds, amount = spectrum.base_peak > 0, spectrum.base_peak
        elif node.kind == lay.GROUP:
            holds = state.amount >= (state.members if node.need == lay.ALL else node.need)
        else:
            holds = state.present and (state.amount > 0 if node.need else state.amount >= 0)
        state.state = lay.HELD if holds else lay.MISSED
        if node.parent >= 0:
            parent = states[node.parent]
            parent.members += 1
            parent.present = parent.present or holds
            in_group = nodes[node.parent].kind == lay.GROUP
            parent.amount += 1.0 * holds if in_group else node.factor * amount
        elif node.role == lay.REQUIRED:
            required += 1
            missing += not holds
        elif node.role == lay.ORDINARY:
            optional += 1
            found += holds
        elif node.role == lay.EXCLUDING:
            vetoes += holds
    if vetoes:
        return lay.VETOED
    if required:
        return lay.LACKING if missing else lay.PASSED
    if optional:
        return lay.PASSED if found else lay.FAILED
    return lay.OPEN


@kernel
def list_signal(
    nodes: Records, span: Ints, states: Records, intensity: Floats
) -> tuple[float, int]:
    """The weighted intensity of the list just evaluated, and its strongest peak."""
    total, best, strongest = 0.0, 0.0, -1
    for index in range(span[0], span[1]):
        if nodes[index].scored and states[index].state == lay.HELD:
            amount = nodes[index].weight * intensity[states[index].peak]
            total += amount
            if amount > best or strongest < 0:
                best, strongest = amount, states[index].peak
    return total, strongest
