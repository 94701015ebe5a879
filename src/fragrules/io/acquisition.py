"""Works out how a run was acquired, from what its scans state, and else from their pattern."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from fragrules.base.errors import InputError
from fragrules.chem.formula import parse_formula
from fragrules.io.survey import FEWEST_CYCLES, by_range, one_survey, without_dropouts
from fragrules.model.evidence import POLARITIES
from fragrules.model.notes import Notes
from fragrules.model.scans import (
    FAIMS,
    NO_TIME,
    RAMP_STEP,
    SIM,
    WIDEST_ISOLATION,
    Acquisition,
    Channel,
    Mode,
    Range,
    Scan,
    Scans,
)

CHROMATOGRAPHIC = "chromatographic"
"""As a mode: detect any acquisition but an infusion."""
HOMOLOGUE_STEPS = parse_formula("CH2").mass, parse_formula("H2").mass
ALL_IONS = (0.0, float("inf"))

Window = tuple[float, float]


def split_polarities(
    path: Path, scans: list[Scan], wanted: int, notes: Notes
) -> dict[int, list[Scan]]:
    """A given polarity picks one half of a switching run, and overrides any other file."""
    stated = {scan.polarity for scan in scans} - {0}
    if len(stated) < 2:
        if not (wanted or stated):
            cause = "the file does not state its polarity; give --polarity positive or negative"
            raise InputError(path, cause, code="no-polarity")
        if wanted and stated - {wanted}:
            said, used = POLARITIES[-wanted], POLARITIES[wanted]
            notes.warnings.append(f"the file says {said}, but is read as {used}, as asked")
        return {wanted or stated.pop(): scans}
    halves = {sign: [s for s in scans if s.polarity == sign] for sign in (1, -1) if sign != -wanted}
    notes.info.append("polarity switching: each polarity is a run of its own")
    if left := len(scans) - sum(map(len, halves.values())):
        notes.info.append(f"skipped {left} scans of another or no polarity")
    return halves


def _mean_mz(scan: Scan) -> float:
    total = scan.intensity.sum()
    return float(scan.mz @ scan.intensity / total) if total > 0 else np.nan


def _alternating(survey: list[Scan]) -> int | None:
    """Which of the even (0) or odd (1) scans are high-energy scans that nothing labels."""
    pairs = len(survey) // 2
    if pairs < 5 * FEWEST_CYCLES:
        return None
    sample = [survey[2 * pair : 2 * pair + 2] for pair in range(0, pairs, max(pairs // 100, 1))]
    sample = [pair for pair in sample if len(pair[0].mz) and len(pair[1].mz)]
    ratios = np.array([_mean_mz(odd) / _mean_mz(even) for even, odd in sample])
    # Two scan ranges also alternate in mean m/z, but do not share their heaviest ions.
    tops = np.array([odd.mz[-1] / even.mz[-1] for even, odd in sample])
    if len(sample) < FEWEST_CYCLES or not 0.8 < np.median(tops) < 1.25:
        return None
    for parity, lighter in ((1, ratios), (0, 1 / ratios)):
        if np.mean(lighter < 1) > 0.8 and np.nanmedian(lighter) < 0.9:
            return parity
    return None


def _sort_ms1(
    ms1: list[Scan], has_ms2: bool, notes: Notes
) -> tuple[dict[Range, list[Scan]], list[Scan]]:
    """Scans labelled MS1 as survey scans by range, and high-energy scans; without lock mass."""
    windows = [scan for scan in ms1 if scan.kind == SIM]
    full = [scan for scan in ms1 if scan.kind != SIM]
    series: dict[tuple[int, float], list[Scan]] = defaultdict(list)
    for scan in full:
        series[scan.function, 0.0 if scan.function else scan.energy].append(scan)
    if len(series) > 2 * FEWEST_CYCLES:  # an energy that drifts from scan to scan labels nothing
        series = {(0, 0.0): full}
    survey, *others = [series[key] for key in sorted(series)] or [[]]
    high: list[Scan] = []
    for scans in others:
        if scans[0].energy == survey[0].energy and _lie_apart(scans, survey):
            windows += scans
        elif scans[0].function and (has_ms2 or 2 * len(scans) < len(survey)):
            notes.info.append(f"skipped {len(scans)} lock-mass scans")
        else:
            high += scans
    ranges = by_range(sorted(survey + windows, key=lambda scan: scan.rt))
    is_silent = len(ranges) == 1 and not (others or has_ms2 or windows)
    if is_silent and (parity := _alternating(survey)) is not None:
        ranges, high = dict.fromkeys(ranges, survey[1 - parity :: 2]), survey[parity::2]
    if high:
        notes.info.append(f"took {len(high)} scans labelled MS1 as high-energy scans")
    return ranges, [s._replace(level=2, precursor=0.0, low=0.0, high=0.0) for s in high]


def _lie_apart(scans: list[Scan], others: list[Scan]) -> bool:
    """Whether two series of like length state ranges that hardly overlap."""
    if not (scans[0].covers and others[0].covers and 2 * len(scans) > len(others)):
        return False
    (low, high), (start, end) = sorted((scans[0].covers, others[0].covers))
    return high - start < 0.5 * min(high - low, end - start)


def _is_placeholder(scans: Sequence[Scan]) -> bool:
    """A precursor that nothing was isolated at: a bare round number, or one below the fragments."""
    first, sample = scans[0], scans[:: max(len(scans) // 50, 1)]
    above = sum(float(s.intensity[s.mz > first.precursor + WIDEST_ISOLATION].sum()) for s in sample)
    is_round = first.precursor % 0.5 == 0 and first.high <= first.low
    return is_round or above > 0.05 * sum(float(s.intensity.sum()) for s in sample)


def _meet(windows: Sequence[Window]) -> bool:
    """Whether most of the windows begin where another ends."""
    low, high = np.array(sorted(set(windows) - {ALL_IONS})).reshape(-1, 2).T
    overlap = (high[:-1] - low[1:]) / (high - low)[1:]
    return len(low) > 2 and bool(np.mean((overlap > -0.1) & (overlap < 0.55)) > 0.7)


def _guessed_tiles(precursors: Sequence[float]) -> dict[float, Window] | None:
    """Evenly spaced precursors of no stated width tile a range, unless they are homologues."""
    steps = np.diff(precursors)
    if len(steps) < 2 or np.ptp(steps) >= 0.1 * steps.mean():
        return None
    step = float(steps.mean())
    if any(abs(step - max(round(step / unit), 1) * unit) < 0.006 for unit in HOMOLOGUE_STEPS):
        return None
    return {p: (p - step / 2, p + step / 2) for p in precursors}


def _windows(ms2: list[Scan], cycles: int, forced: bool) -> dict[float, Window] | None:
    """Each precursor's window if the scans are data-independent, else None."""
    by_precursor: dict[float, list[Scan]] = defaultdict(list)
    for scan in ms2:
        by_precursor[round(scan.precursor, 2)].append(scan)
    stated = {p: (scans[0].low, scans[0].high) for p, scans in sorted(by_precursor.items())}
    wide = {
        p: w if p > 0 else ALL_IONS
        for p, w in stated.items()
        if p <= 0 or w[1] - w[0] > WIDEST_ISOLATION
    }
    regular = [p for p in stated if len(by_precursor[p]) >= max(0.4 * cycles, FEWEST_CYCLES)]

    def most_scans(precursors: Sequence[float], share: float) -> bool:
        return sum(len(by_precursor[p]) for p in precursors) >= share * len(ms2)

    if most_scans(list(wide), 0.5):
        repeats = len(ms2) >= 2 * len(wide) or len(wide) == 1
        return wide if repeats or forced or _meet(list(wide.values())) else None
    if not (forced or (cycles >= FEWEST_CYCLES and most_scans(regular, 0.9))):
        return None
    if len(stated) == 1:
        return dict.fromkeys(stated, ALL_IONS) if forced or _is_placeholder(ms2) else None
    if all(high > low for low, high in stated.values()):
        own = {p: stated[p] for p in regular}
        return stated if forced else own if _meet(list(own.values())) else None
    return _guessed_tiles(regular) or (dict.fromkeys(stated, ALL_IONS) if forced else None)


def _channels(
    ms2: list[Scan], windows: dict[float, Window], survey: Scans, notes: Notes
) -> list[Channel]:
    series: dict[tuple[Window, int, float, str, str], list[Scan]] = defaultdict(list)
    for scan in ms2:
        if window := windows.get(round(scan.precursor, 2)):
            energy = 0.0 if scan.function else scan.energy
            if scan.mobility and scan.mobility.unit != FAIMS:  # a mean over a ramp varies a little
                energy = round(energy / RAMP_STEP)
            series[window, scan.function, energy, scan.method, scan.analyser].append(scan)
    if left := len(ms2) - sum(map(len, series.values())):
        notes.info.append(f"skipped {left} MS2 scans outside the repeating windows")
    channels, empty = [], 0
    for (window, function, *_), scans in sorted(series.items()):
        if function and len(series) > 1 and 4 * len(scans) < len(survey):
            notes.info.append(f"skipped {len(scans)} lock-mass scans")
            continue
        # Several scans a cycle with nothing to tell them apart are unlabelled energies.
        cycle = np.searchsorted(survey.rt, [scan.rt for scan in scans], "right")
        per_cycle = Counter(np.bincount(cycle)[cycle].tolist()).most_common(1)[0][0]
        per_cycle = per_cycle if window == ALL_IONS and per_cycle <= FEWEST_CYCLES else 1
        turn = (np.arange(len(scans)) - np.searchsorted(cycle, cycle)) % per_cycle
        for index in range(per_cycle):
            own = [scan for scan, mine in zip(scans, turn == index, strict=True) if mine]
            bridged = without_dropouts(own)
            empty += len(own) - len(bridged)
            channels.append(Channel(Scans.of(bridged), *window, own[0].energy))
    if empty:
        notes.info.append(f"bridged {empty} empty fragment scans")
    return channels


def _timed(path: Path, scans: list[Scan], notes: Notes) -> list[Scan]:
    """Bare spectra need no times, but chromatograms do."""
    times = [scan.rt for scan in scans if scan.level == 1]
    if len(times) < FEWEST_CYCLES:
        return scans
    if len(set(times) - {NO_TIME}) < 2:
        cause = (
            "the scans have no times; convert the run again, or give --mode infusion if it is one"
        )
        raise InputError(path, cause)
    timed = [scan for scan in scans if scan.rt != NO_TIME]
    if left := len(scans) - len(timed):
        notes.warnings.append(f"skipped {left} scans that have no time")
    return timed


def _collisional(ms2: list[Scan], notes: Notes) -> list[Scan]:
    """DIA pools the fragments of all scans, so other methods would spoil the rules' ratios."""
    if others := [scan.method for scan in ms2 if not scan.is_collisional]:
        (notes.warnings if len(others) == len(ms2) else notes.info).append(
            f"skipped {len(others)} {others[0]} scans: the rules describe collisions"
        )
    return [scan for scan in ms2 if scan.is_collisional] if others else ms2


def classify(path: Path, scans: list[Scan], polarity: int, mode: str = "auto") -> Acquisition:
    """`mode` is auto, dda, dia, ms1, infusion or `CHROMATOGRAPHIC`."""
    from fragrules.io.infusion import infusion, is_infusion
    from fragrules.io.mobility import sum_over_mobility

    notes = Notes()
    scans = sum_over_mobility(scans if mode == "infusion" else _timed(path, scans, notes), notes)
    ms2 = [scan for scan in scans if scan.level == 2]
    ranges, high = _sort_ms1([scan for scan in scans if scan.level == 1], bool(ms2), notes)
    ms2 = sorted(ms2 + high, key=lambda scan: scan.rt)
    if mode == "infusion" or (mode == "auto" and is_infusion(ranges, ms2)):
        return infusion(ranges, ms2, polarity, notes)
    ms1 = one_survey(ranges, notes)
    survey = Scans.of(ms1)
    if mode in ("dda", "dia") and not ms2:
        raise InputError(path, f"--mode {mode} was given, but the file has no fragment scans")
    if mode == "ms1" or not ms2:
        if not ms1:
            raise InputError(path, "--mode ms1 was given, but the file has no MS1 scans")
        notes.info += [f"skipped {len(ms2)} MS2 scans, as asked"] if ms2 else []
        return Acquisition(polarity, "ms1", survey, notes=notes)
    windows = None if mode == "dda" else _windows(ms2, len(ms1), forced=mode == "dia")
    if windows is None:
        dependent = [scan for scan in ms2 if scan.precursor > 0]
        if not dependent:
            raise InputError(path, "--mode dda was given, but no fragment scan names a precursor")
        if len(dependent) < len(ms2):
            notes.info.append(f"skipped {len(ms2) - len(dependent)} MS2 scans without a precursor")
        return Acquisition(polarity, "dda", survey, dependent=dependent, notes=notes)
    if not ms1:
        cause = "DIA without MS1 scans is not supported: no precursor masses were measured"
        raise InputError(path, cause, code="unsupported")
    if not (channels := _channels(_collisional(ms2, notes), windows, survey, notes)):
        return Acquisition(polarity, "ms1", survey, notes=notes)
    if not any(len(channel.scans.mz) for channel in channels):
        notes.warnings.append("all fragment scans are empty, so names rest on mass alone")
    kind: Mode = "all-ion" if len({channel[1:3] for channel in channels}) == 1 else "windowed-dia"
    return Acquisition(polarity, kind, survey, channels, notes=notes)


def describe(run: Acquisition) -> str:
    if run.mode == "infusion":
        counts = f"{len(run.survey.mz)} survey peaks, {len(run.dependent)} fragment spectra"
        return f"{POLARITIES[run.polarity]}, infusion: {counts}"
    counts = f"{len(run.survey)} MS1 scans"
    if fragment_scans := len(run.dependent) + sum(len(channel.scans) for channel in run.channels):
        counts += f", {fragment_scans} fragment scans"
    kind = {"dda": "DDA", "ms1": "MS1 only", "all-ion": "all-ion fragmentation"}.get(run.mode)
    targets = {scan.precursor for scan in run.dependent}
    if targets and len(run.dependent) >= 0.8 * max(len(run.survey), FEWEST_CYCLES) * len(targets):
        kind = f"targeted MS2 of {len(targets)} precursors"
    kind = kind or f"DIA in {len({channel[1:3] for channel in run.channels})} windows"
    if run.mode == "all-ion" and all(channel.energy for channel in run.channels):
        kind += f" at {' and '.join(f'{channel.energy:g}' for channel in run.channels)} eV"
    return f"{POLARITIES[run.polarity]}, {kind}: {counts}"


def read_run(
    path: Path, polarity: int = 0, mode: str = "auto", see: Callable[[Scan], None] | None = None
) -> list[Acquisition]:
    """One acquisition for each polarity of an mzML or mzXML file. `see` is shown each scan."""
    from fragrules.io.scan_stream import read_scans

    shared = Notes()
    halves = split_polarities(path, read_scans(path, shared, see), polarity, shared)
    runs = [classify(path, scans, sign, mode) for sign, scans in halves.items()]
    for run in runs:
        run.notes.info.insert(0, describe(run))
    runs[0].notes.info += shared.info
    runs[0].notes.warnings += shared.warnings
    return runs
