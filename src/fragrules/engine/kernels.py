"""The kernels that turn candidates into readings, and retrace them."""

from typing import Any

import numpy as np

from fragrules.base.arrays import Floats, Ints, Records, kernel
from fragrules.engine import layout as lay
from fragrules.engine.chain_kernels import BINS, arrange, chain_sets, mark_bins, shown_chains
from fragrules.engine.condition_kernels import evaluate, list_signal, tallest_near


@kernel
def _measure(
    reading: Any,
    plan: Any,
    nodes: Records,
    candidate: Any,
    chains: Records,
    spectrum: Any,
    mz: Floats,
    intensity: Floats,
    worth: Floats,
    states: Records,
    used: Ints,
) -> None:
    """Sum up a reading's matches, each peak once. `used` is left holding those peaks."""
    reading.evidence = reading.explained = reading.matched = reading.expected = reading.error = 0.0
    reading.peaks = 0
    for slot in range(-1, plan.slots):
        row = np.int64(-1 if slot < 0 else reading.chains[slot])
        if slot >= 0 and row < 0:
            break
        span = plan.parts[slot]
        evaluate(
            nodes, span, candidate, row, reading.chains, chains, spectrum, mz, intensity, states
        )
        for index in range(span[0], span[1]):
            node, state = nodes[index], states[index]
            if not node.scored or state.state == lay.SKIPPED:
                continue
            reading.expected += node.weight
            if state.state != lay.HELD:
                continue
            reading.matched += node.weight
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
def _has_own_evidence(
    entry: Any,
    plan: Any,
    nodes: Records,
    candidate: Any,
    chains: Records,
    spectrum: Any,
    mz: Floats,
    intensity: Floats,
    states: Records,
    claimed: Ints,
    floor: float,
) -> bool:
    """Whether a chain of the set rests on a peak that no better set has claimed."""
    for slot in range(plan.slots):
        span, row = plan.parts[slot], np.int64(entry.chains[slot])
        verdict = evaluate(
            nodes, span, candidate, row, entry.chains, chains, spectrum, mz, intensity, states
        )
        signal, peak = list_signal(nodes, span, states, intensity)
        is_own = verdict == lay.PASSED and signal >= floor
        for taken in claimed:
            is_own = is_own and taken != peak
        if is_own:
            return True
    return False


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
    states = np.empty(len(nodes), lay.STATE)
    bins = np.zeros(BINS, np.bool_)
    nowhere = np.full(lay.MAX_SLOTS, -1, np.int32)
    shown = np.empty((lay.MAX_SLOTS, policy.max_chains), np.int32)
    signals = np.empty((lay.MAX_SLOTS, policy.max_chains))
    counts = np.zeros(lay.MAX_SLOTS, np.int64)
    arrangements = np.empty((lay.MAX_SLOTS * policy.max_chains**3 + 1, lay.MAX_SLOTS), np.int32)
    keys = np.empty(policy.max_isomers, np.int64)
    sets = np.empty(policy.max_isomers, lay.READING)
    used = np.empty(256, np.int64)
    claimed = np.empty(len(used) * policy.max_isomers, np.int64)
    written, binned = 0, -1
    for index in range(first, len(candidates)):
        if written + policy.max_isomers > len(readings):
            return index, written
        candidate = candidates[index]
        plan, spectrum = plans[candidate.entry], spectra[candidate.feature]
        verdict = evaluate(
            nodes,
            plan.parts[lay.CLASS_PART],
            candidate,
            np.int64(-1),
            nowhere,
            chains,
            spectrum,
            mz,
            intensity,
            states,
        )
        if verdict == lay.VETOED:
            outcomes[index] = lay.CLASS_VETOED
            continue
        chains_suffice = plan.needs == lay.NEEDS_EITHER or plan.needs == lay.NEEDS_CHAINS
        admitted = verdict >= lay.OPEN or (verdict == lay.FAILED and chains_suffice)
        count = 0
        if admitted and plan.slots:
            if binned != candidate.feature:
                if binned >= 0:
                    mark_bins(spectra[binned], mz, bins, np.bool_(False))
                mark_bins(spectrum, mz, bins, np.bool_(True))
                binned = candidate.feature
            for slot in range(plan.slots):
                span, pool = plan.parts[slot], plan.pool[slot]
                if (
                    slot
                    and span[0] == plan.parts[slot - 1, 0]
                    and span[1] == plan.parts[slot - 1, 1]
                    and pool[0] == plan.pool[slot - 1, 0]
                ):
                    counts[slot] = counts[slot - 1]
                    for place in range(counts[slot]):
                        shown[slot, place] = shown[slot - 1, place]
                else:
                    counts[slot] = shown_chains(
                        nodes, span, pool, candidate, nowhere, chains, spectrum, mz, intensity,
                        bins, states, shown[slot], signals[slot],
                    )  # fmt: skip
            ways = arrange(plan, candidate.code, chains, shown, counts, arrangements)
            count = chain_sets(
                plan, nodes, candidate, chains, arrangements[:ways], spectrum, mz, intensity,
                states, policy, keys, sets,
            )  # fmt: skip

        top, taken = written, 0
        for _ in range(count):
            best = 0
            for other in range(count):
                best = other if sets[other].support > sets[best].support else best
            readings[written] = sets[best]
            sets[best].support = -1.0
            reading = readings[written]
            if written > top and not plan.all_isomers:
                floor = policy.min_isomer_share * (readings[top].support / plan.slots) ** 2
                if not _has_own_evidence(
                    reading, plan, nodes, candidate, chains, spectrum, mz, intensity, states,
                    claimed[:taken], floor,
                ):  # fmt: skip
                    if reading.support >= readings[top].support * (1 - 1e-9):
                        # The same peaks fit other chains as well, so only the sum is known.
                        readings[top].level = lay.SPECIES
                    continue
            _measure(
                reading,
                plan,
                nodes,
                candidate,
                chains,
                spectrum,
                mz,
                intensity,
                worth,
                states,
                used,
            )
            for place in range(reading.peaks):
                claimed[taken + place] = used[place]
            taken += reading.peaks
            reading.candidate, reading.isomer = index, written - top
            written += 1
        if count:
            outcomes[index] = readings[top].level
            continue

        class_suffices = plan.needs == lay.NEEDS_EITHER or plan.needs == lay.NEEDS_CLASS
        if verdict == lay.PASSED and class_suffices:
            outcomes[index] = lay.SPECIES
        elif plan.mass_alone:
            outcomes[index] = lay.PRECURSOR
        else:
            outcomes[index] = lay.NO_CHAINS if admitted and plan.slots else lay.NO_CLASS_FRAGMENT
            continue
        reading = readings[written]
        for slot in range(lay.MAX_SLOTS):
            reading.chains[slot] = -1
        reading.candidate, reading.isomer, reading.level = index, 0, outcomes[index]
        reading.support, reading.rare = 0.0, candidate.rare
        _measure(
            reading, plan, nodes, candidate, chains, spectrum, mz, intensity, worth, states, used
        )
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
    """
    octaves = 24
    taller = np.empty(octaves)
    for feature in range(len(spectra)):
        spectrum = spectra[feature]
        taller[:] = 0.0
        total = 0.0
        for peak in range(spectrum.start, spectrum.stop):
            share = min(intensity[peak] / spectrum.base_peak, 1.0)
            if abs(mz[peak] - precursors[feature]) <= precursor_width:
                share = 0.0
            worth[peak, 0] = min(int(-np.log2(max(share, 1e-30))), octaves - 1)
            worth[peak, 1] = share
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
