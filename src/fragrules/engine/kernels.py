"""The kernels that turn candidates into readings, and retrace them."""

from typing import Any, NamedTuple

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints, Records, kernel
from fragrules.engine import layout as lay
from fragrules.engine.chain_kernels import BINS, arrange, chain_sets, mark_bins, shown_chains
from fragrules.engine.condition_kernels import evaluate, list_signal, tallest_near
from fragrules.engine.isomer_kernels import MOST_SETS, Mixture, fewest_sets

MAX_PEAKS = 256
"""The most peaks that count towards one reading."""


class Trial(NamedTuple):
    """One candidate with its rules, against its feature's spectrum."""

    candidate: Any
    plan: Any
    nodes: Records
    chains: Records
    spectrum: Any
    mz: Floats
    intensity: Floats
    worth: Floats
    states: Records
    """Each node's outcome in the part that was last evaluated."""


class ChainSearch(NamedTuple):
    """Working memory for finding chain sets."""

    bins: Bools
    likely: Bools
    unplaced: Ints
    shown: Ints
    signals: Floats
    counts: Ints
    arrangements: Ints
    keys: Ints
    sets: Records


@kernel
def _evaluate_part(trial: Trial, part: Any, placed: Ints) -> int:
    """The verdict on the class's rules, or on those of one slot with its chain from `placed`."""
    candidate, plan, nodes, chains, spectrum, mz, intensity, _, states = trial
    span, row = plan.parts[part], np.int64(-1 if part == lay.CLASS_PART else placed[part])
    return evaluate(nodes, span, candidate, row, placed, chains, spectrum, mz, intensity, states)


@kernel
def _measure(trial: Trial, reading: Any, used: Ints) -> None:
    """Sum up a reading's matches, each peak once. `used` is left holding those peaks."""
    _, plan, nodes, _, spectrum, mz, _, worth, states = trial
    reading.evidence = reading.explained = reading.matched = reading.expected = reading.error = 0.0
    reading.peaks, reading.penalty = 0, 0.0
    for slot in range(-1, plan.slots):
        if slot >= 0 and reading.chains[slot] < 0:
            break
        _evaluate_part(trial, slot, reading.chains)
        for index in range(plan.parts[slot, 0], plan.parts[slot, 1]):
            node, state = nodes[index], states[index]
            if state.state == (lay.HELD if node.role == lay.AGAINST else lay.MISSED):
                reading.penalty += node.penalty
            if not node.scored or state.state == lay.SKIPPED:
                continue
            usual = 0.0 if node.occasional else node.weight
            reading.expected += usual
            if state.state != lay.HELD:
                continue
            reading.matched += usual
            is_new = reading.peaks < len(used)
            for earlier in range(reading.peaks):
                is_new = is_new and used[earlier] != state.peak
            if is_new:
                used[reading.peaks] = state.peak
                reading.peaks += 1
                reading.evidence += node.weight * worth[state.peak, 0]
                reading.explained += min(node.weight, 1.0) * worth[state.peak, 1]
                reading.error += abs(mz[state.peak] - state.mz * spectrum.scale) / max(
                    state.mz * spectrum.relative, spectrum.absolute
                )
        if slot < 0:
            reading.class_peaks = reading.peaks


@kernel
def _has_own_evidence(trial: Trial, reading: Any, claimed: Ints, floor: float) -> bool:
    """Whether a chain of the set rests on a peak that no better set has claimed."""
    for slot in range(trial.plan.slots):
        verdict = _evaluate_part(trial, slot, reading.chains)
        span = trial.plan.parts[slot]
        signal, peak = list_signal(trial.nodes, span, trial.states, trial.intensity)
        is_own = verdict == lay.PASSED and signal >= floor
        for taken in claimed:
            is_own = is_own and taken != peak
        if is_own:
            return True
    return False


@kernel
def _find_chain_sets(trial: Trial, policy: Any, search: ChainSearch) -> int:
    """Fill `search.sets` with the sets of shown chains that add up to the candidate."""
    candidate, plan, nodes, chains, spectrum, mz, intensity, _, states = trial
    bins, likely, unplaced, shown, signals, counts, arrangements, keys, sets = search
    for slot in range(plan.slots):
        span, pool, before = plan.parts[slot], plan.pool[slot], plan.parts[slot - 1]
        has_same_rules = slot > 0 and span[0] == before[0] and span[1] == before[1]
        if has_same_rules and pool[0] == plan.pool[slot - 1, 0]:
            counts[slot] = counts[slot - 1]
            for place in range(counts[slot]):
                shown[slot, place] = shown[slot - 1, place]
        else:
            counts[slot] = shown_chains(
                nodes, span, pool, candidate, unplaced, chains, spectrum, mz, intensity,
                bins, likely, states, shown[slot], signals[slot],
            )  # fmt: skip
    ways = arrange(plan, candidate.code, chains, shown, counts, arrangements)
    return chain_sets(
        plan, nodes, candidate, chains, arrangements[:ways], spectrum, mz, intensity,
        states, policy, keys, sets,
    )  # fmt: skip


@kernel
def _order_by_support(sets: Records, spare: Records) -> None:
    for index in range(1, len(sets)):
        spare[0], place = sets[index], index
        while place > 0 and sets[place - 1].support < spare[0].support:
            sets[place], place = sets[place - 1], place - 1
        sets[place] = spare[0]


@kernel
def _can_be_remixed(plan: Any) -> bool:
    """Whether several mixtures can hold the same chains, and the chains' signals be compared."""
    are_alike = plan.slots > 2
    for slot in range(1, plan.slots):
        are_alike = are_alike and plan.parts[slot, 0] == plan.parts[0, 0]
    return bool(are_alike)


@kernel
def _mixture(trial: Trial, sets: Records, floor: float) -> Mixture:
    slots = trial.plan.slots
    chains, rare = np.empty((len(sets), slots), np.int64), np.empty(len(sets), np.int64)
    rows, signals, count = np.empty(chains.size, np.int64), np.empty(chains.size), 0
    for index in range(len(sets)):
        placed, rare[index] = sets[index].chains, sets[index].rare
        for slot in range(slots):
            known = 0
            while known < count and rows[known] != placed[slot]:
                known += 1
            if known == count:
                _evaluate_part(trial, slot, placed)
                span = trial.plan.parts[slot]
                signals[count] = list_signal(trial.nodes, span, trial.states, trial.intensity)[0]
                rows[count], count = placed[slot], count + 1
            chains[index, slot] = known
    return Mixture(chains, rare, signals[:count], floor)


@kernel
def _read_isomers(
    trial: Trial, policy: Any, sets: Records, claimed: Ints, readings: Records
) -> int:
    """Write the fewest chain sets that explain the chains' ions, best first. Returns how many."""
    _order_by_support(sets, readings)
    top, members, kept, taken = sets[0], np.empty(len(sets), np.int64), 0, 0
    floor = policy.min_isomer_share * (top.support / trial.plan.slots) ** 2
    for index in range(len(sets)):
        reading = sets[index]
        is_optional = kept > 0 and not trial.plan.all_isomers
        if is_optional and not _has_own_evidence(trial, reading, claimed[:taken], floor):
            if reading.support >= top.support * (1 - 1e-9):
                top.level = lay.SPECIES  # the same peaks fit other chains, so only the sum is known
            continue
        _measure(trial, reading, claimed[taken : taken + MAX_PEAKS])
        members[kept], kept, taken = index, kept + 1, taken + reading.peaks
    is_ambiguous = np.zeros(len(sets), np.bool_)
    is_mixture = kept > 1 and not trial.plan.all_isomers and _can_be_remixed(trial.plan)
    if is_mixture and kept <= MOST_SETS:
        fewest_sets(_mixture(trial, sets, floor), members[:kept], is_ambiguous)
    written = 0
    for index in range(len(sets)):
        for place in range(kept):
            if members[place] == index:
                if is_mixture:  # it may be a new member
                    _measure(trial, sets[index], claimed[:MAX_PEAKS])
                sets[index].ambiguous_chains = is_ambiguous[index] or (
                    is_mixture and kept > MOST_SETS
                )
                readings[written], written = sets[index], written + 1
    return written


@kernel
def _outcome_without_chains(plan: Any, verdict: int, sought_chains: bool) -> int:
    class_suffices = plan.needs == lay.NEEDS_EITHER or plan.needs == lay.NEEDS_CLASS
    if verdict == lay.PASSED and class_suffices:
        return lay.SPECIES
    if plan.mass_alone:
        return lay.PRECURSOR
    return lay.NO_CHAINS if sought_chains else lay.NO_CLASS_FRAGMENT


@kernel
def _read_sum(trial: Trial, level: int, used: Ints, reading: Any) -> None:
    """Write a reading that names no chains."""
    for slot in range(lay.MAX_SLOTS):
        reading.chains[slot] = -1
    reading.level, reading.support, reading.rare = level, 0.0, trial.candidate.rare
    reading.ambiguous_chains = False
    _measure(trial, reading, used)


@kernel
def _new_chain_search(policy: Any, every_chain: int) -> ChainSearch:
    slots, chains = lay.MAX_SLOTS, policy.max_chains
    return ChainSearch(
        bins=np.zeros(BINS, np.bool_),
        likely=np.empty(every_chain, np.bool_),
        unplaced=np.full(slots, -1, np.int32),
        shown=np.empty((slots, chains), np.int32),
        signals=np.empty((slots, chains)),
        counts=np.zeros(slots, np.int64),
        arrangements=np.empty((slots * chains**3 + 1, slots), np.int32),
        keys=np.empty(policy.max_isomers, np.int64),
        sets=np.empty(policy.max_isomers, lay.READING),
    )


@kernel
def match(
    candidates: Records,
    first: int,
    plans: Records,
    nodes: Records,
    chains: Records,
    spectra: Records,
    mz: Floats,
    intensity: Floats,
    worth: Floats,
    policy: Any,
    outcomes: Ints,
    readings: Records,
) -> tuple[int, int]:
    """Judge candidates from `first` on, until they end or `readings` is nearly full.

    Returns the next candidate and the number of readings.
    """
    states, search = np.empty(len(nodes), lay.STATE), _new_chain_search(policy, len(chains))
    claimed = np.empty(MAX_PEAKS * policy.max_isomers, np.int64)
    written, binned = 0, -1
    for index in range(first, len(candidates)):
        if written + policy.max_isomers > len(readings):
            return index, written
        candidate = candidates[index]
        plan, spectrum = plans[candidate.entry], spectra[candidate.feature]
        trial = Trial(candidate, plan, nodes, chains, spectrum, mz, intensity, worth, states)
        # Not a literal, for which numba would compile the kernel once more.
        verdict = _evaluate_part(trial, np.int64(lay.CLASS_PART), search.unplaced)
        if verdict == lay.VETOED:
            outcomes[index] = lay.CLASS_VETOED
            continue
        chains_suffice = plan.needs == lay.NEEDS_EITHER or plan.needs == lay.NEEDS_CHAINS
        admitted = verdict >= lay.OPEN or (verdict == lay.FAILED and chains_suffice)
        seeks_chains, sets = admitted and plan.slots > 0, 0
        if seeks_chains and spectrum.stop > spectrum.start:
            if binned != candidate.feature:
                if binned >= 0:
                    mark_bins(spectra[binned], mz, search.bins, np.bool_(False))
                mark_bins(spectrum, mz, search.bins, np.bool_(True))
                binned = candidate.feature
            sets = _find_chain_sets(trial, policy, search)
        if sets:
            kept = _read_isomers(trial, policy, search.sets[:sets], claimed, readings[written:])
            outcomes[index] = readings[written].level
        else:
            outcomes[index] = _outcome_without_chains(plan, verdict, seeks_chains)
            if outcomes[index] < lay.PRECURSOR:
                continue
            _read_sum(trial, outcomes[index], claimed[:MAX_PEAKS], readings[written])
            kept = 1
        for isomer in range(kept):
            readings[written].candidate, readings[written].isomer = index, isomer
            written += 1
    return len(candidates), written


@kernel
def retrace(
    candidates: Records,
    placements: Ints,
    plans: Records,
    nodes: Records,
    chains: Records,
    spectra: Records,
    mz: Floats,
    intensity: Floats,
    matches_only: bool,
    steps: Records,
) -> int:
    """Record each node's outcome for given candidates and chains, as `match` saw it."""
    states = np.empty(len(nodes), lay.STATE)
    written = 0
    for index in range(len(candidates)):
        candidate, placed = candidates[index], placements[index]
        plan, spectrum = plans[candidate.entry], spectra[candidate.feature]
        for part in range(lay.CLASS_PART, lay.POSITION_PART + 1):
            span = plan.parts[part]
            row = np.int64(placed[part] if 0 <= part < lay.MAX_SLOTS else -1)
            if part != lay.CLASS_PART and placed[part % lay.MAX_SLOTS] < 0:
                continue
            evaluate(nodes, span, candidate, row, placed, chains, spectrum, mz, intensity, states)
            for node in range(span[0], span[1]):
                state = states[node]
                is_match = nodes[node].scored and state.state == lay.HELD
                if is_match or (not matches_only and state.state != lay.SKIPPED):
                    step = steps[written]
                    step.reading, step.node, step.part = index, node, part
                    step.state, step.peak = state.state, state.peak
                    step.mz = state.mz if nodes[node].kind == lay.FRAGMENT else np.nan
                    written += 1
    return written


@kernel
def weigh_peaks(
    spectra: Records,
    precursors: Floats,
    mz: Floats,
    intensity: Floats,
    precursor_width: float,
    worth: Floats,
) -> None:
    """Fill `worth` with each peak's surprise, and its share of its spectrum's fragment signal.

    Surprise is minus the log of the chance that a random m/z finds a peak about as tall or taller.
    A peak with a taller one within tolerance, and what is left of the precursor, hold no share.
    Each spectrum gets its `top_fragment`.
    """
    octaves = 24
    taller = np.empty(octaves)
    for feature in range(len(spectra)):
        spectrum = spectra[feature]
        if spectrum.stop == spectrum.start:
            continue
        taller[:] = 0.0
        total = 0.0
        for peak in range(spectrum.start, spectrum.stop):
            share = min(intensity[peak] / spectrum.base_peak, 1.0)
            if abs(mz[peak] - precursors[feature]) <= precursor_width:
                share = 0.0
            worth[peak, 0] = min(int(-np.log2(max(share, 1e-30))), octaves - 1)
            worth[peak, 1] = share
            if share > 0:
                height = min(intensity[peak], spectrum.base_peak)
                spectrum.top_fragment = max(spectrum.top_fragment, height)
            if share > 0 and tallest_near(mz[peak], spectrum, mz, intensity) == peak:
                taller[int(worth[peak, 0])] += 1.0
                total += share
        for octave in range(1, octaves):
            taller[octave] += taller[octave - 1]
        for peak in range(spectrum.start, spectrum.stop):
            share = worth[peak, 1]
            width = 2 * max(mz[peak] * spectrum.relative, spectrum.absolute)
            chance = max(taller[int(worth[peak, 0])], 1.0) * width / precursors[feature]
            worth[peak, 0] = max(-np.log(chance), 0.0) if share > 0 else 0.0
            worth[peak, 1] = share / total if share > 0 and total > 0 else 0.0
