"""Finds each feature's candidates and runs the kernels on them."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fragrules.base.arrays import Bools, Floats, Ints, Records, pairs_within
from fragrules.base.threads import in_threads
from fragrules.chem.tolerance import Tolerance
from fragrules.engine import kernels
from fragrules.engine import layout as lay
from fragrules.engine.compile import Program
from fragrules.model.evidence import Evidence
from fragrules.model.scans import NOT_COLLISIONS

TASKS, FEATURES_PER_TASK = 12, (100, 2500)
"""So many tasks keep the threads evenly busy, if that leaves each a size within the limits."""
PRECURSOR_WIDTH = 2.5
"""Peaks this close to the precursor are the precursor, its isotopes or its isolated neighbours."""

POLICY = np.zeros(1, lay.POLICY)[0]
POLICY.rare_factor = 0.8
POLICY.min_isomer_share = 0.05
POLICY.max_chains = 32
POLICY.max_isomers = 256


def _tasks(features: int) -> list[slice]:
    """At least one, so that an empty search gives empty arrays."""
    size = int(np.clip(features // TASKS, *FEATURES_PER_TASK))
    return [slice(start, start + size) for start in range(0, max(features, 1), size)]


@dataclass(frozen=True)
class Spectra:
    """Evidence as the kernels take it."""

    precursors: Floats
    records: Records
    mz: Floats
    intensity: Floats
    worth: Floats

    @staticmethod
    def of(evidence: Evidence, tolerance: Tolerance, offset: float = 0.0) -> "Spectra":
        """`offset` is the fragments' usual error in ppm."""
        offsets = evidence.fragment_offsets()
        records = np.zeros(evidence.features.height, lay.SPECTRUM)
        records["start"], records["stop"] = offsets[:-1], offsets[1:]
        records["base_peak"] = evidence.features["base_peak"].to_numpy()
        records["relative"], records["absolute"] = tolerance.ppm * 1e-6, tolerance.daltons
        records["scale"] = 1 + offset * 1e-6
        precursors = evidence.features["mz"].to_numpy(writable=True)
        mz = evidence.fragments["mz"].to_numpy(writable=True)
        intensity = evidence.fragments["intensity"].to_numpy(writable=True)
        worth = np.empty((len(mz), 2), np.float32)

        def weigh(rows: slice) -> None:
            own = records[rows], precursors[rows]
            kernels.weigh_peaks(*own, mz, intensity, PRECURSOR_WIDTH, worth)

        in_threads(weigh, _tasks(len(records)))
        # A tall peak says more than a small one that is as unlikely to match by chance.
        base = np.repeat(records["base_peak"].astype(np.float32), np.diff(offsets))
        worth[:, 0] *= np.sqrt(np.sqrt(np.minimum(intensity / base, 1)))
        return Spectra(precursors, records, mz, intensity, worth)


@dataclass(frozen=True)
class Matches:
    candidates: Records
    """The candidate of each reading."""
    readings: Records
    outcomes: Counter[int]
    """How many candidates ended at each step."""

    def placed(self, readings: Ints) -> tuple[Records, Ints]:
        """The candidates of some readings and their chains, as `retrace` takes them."""
        return self.candidates.take(readings), self.readings["chains"][readings]


def find_candidates(
    program: Program, evidence: Evidence, features: Ints, tolerance: Tolerance
) -> Records:
    """The sum compositions and adducts that fit the given features' m/z, polarity and charge."""
    mz = evidence.features["mz"].to_numpy()[features]
    owners, rows = pairs_within(program.precursor_mz, mz - program.mz_shift, tolerance.at(mz))
    candidates = program.precursors.take(rows)  # for records, far faster than indexing
    candidates["feature"] = features[owners]
    candidates["mz"] += program.mz_shift
    candidates["code"] += program.code_shift
    charge = program.plans["charge"][candidates["entry"]]
    polarity = evidence.features["polarity"].to_numpy()[candidates["feature"]]
    known = evidence.features["charge"].to_numpy()[candidates["feature"]]
    fits: Bools = (np.sign(charge) == polarity) & ((known == 0) | (known == np.abs(charge)))
    return candidates.compress(fits)


def judge(program: Program, spectra: Spectra, candidates: Records) -> tuple[Records, Ints]:
    """The readings of some candidates, and how far each candidate came."""
    outcomes = np.zeros(len(candidates), np.int8)
    buffer = np.empty(1 << 14, lay.READING)
    found, first = [buffer[:0]], 0
    while first < len(candidates):
        first, count = kernels.match(
            candidates, first, program.plans, program.nodes, program.chains, spectra.records,
            spectra.mz, spectra.intensity, spectra.worth, POLICY, outcomes, buffer,
        )  # fmt: skip
        found.append(buffer[:count].copy())
    return np.concatenate(found, dtype=lay.READING), outcomes


def by_mass(candidates: Records) -> tuple[Records, Ints]:
    """Readings for a run that has no fragments at all."""
    readings = np.zeros(len(candidates), lay.READING)
    readings["candidate"], readings["chains"] = np.arange(len(candidates)), -1
    readings["level"], readings["rare"] = lay.PRECURSOR, candidates["rare"]
    return readings, readings["level"]


def match(
    program: Program,
    evidence: Evidence,
    spectra: Spectra,
    features: Ints,
    tolerance: Tolerance,
    advance: Callable[[float], None] | None = None,
) -> Matches:
    # Position rules compare the intensities that collisions give.
    methods = evidence.features["activation"]
    ratios_fail = methods.str.contains(NOT_COLLISIONS).fill_null(False).to_numpy()

    def task(chunk: Ints) -> tuple[Records, Records, Ints]:
        candidates = find_candidates(program, evidence, chunk, tolerance)
        readings, outcomes = (
            judge(program, spectra, candidates) if len(spectra.mz) else by_mass(candidates)
        )
        candidates = candidates.take(readings["candidate"])
        first, stop = program.plans["parts"][candidates["entry"], lay.POSITION_PART].T
        by_ratio = (readings["level"] == lay.POSITIONS) & (stop > first)
        readings["level"][by_ratio & ratios_fail[candidates["feature"]]] = lay.MOLECULAR
        return candidates, readings, np.bincount(outcomes)

    chunks = [features[rows] for rows in _tasks(len(features))]
    candidates, readings, tallies = zip(*in_threads(task, chunks, advance), strict=True)
    outcomes = sum((Counter(dict(enumerate(tally.tolist()))) for tally in tallies), Counter[int]())
    return Matches(
        np.concatenate(candidates, dtype=lay.CANDIDATE),
        np.concatenate(readings, dtype=lay.READING),
        outcomes,
    )


def retrace(
    program: Program, spectra: Spectra, candidates: Records, placements: Ints, matches_only: bool
) -> Records:
    """The outcome of each rule for candidates with the given rows of `program.chains`."""
    plans = program.plans
    sizes = np.diff(plans["parts"]).sum(axis=(1, 2))
    steps = np.empty(sizes[candidates["entry"]].sum(), lay.STEP)
    count = kernels.retrace(
        candidates, np.ascontiguousarray(placements, np.int32), plans, program.nodes,
        program.chains, spectra.records, spectra.mz, spectra.intensity, matches_only, steps,
    )  # fmt: skip
    return steps[:count]
