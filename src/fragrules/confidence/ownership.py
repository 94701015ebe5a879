"""Fragments belong to someone: which of a reading's peaks are its own, and which it leaves."""

from functools import lru_cache

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints, pairs_within
from fragrules.chem.formula import CARBON_13_SHIFT
from fragrules.chem.isotopes import expected_ratio
from fragrules.engine import layout as lay
from fragrules.engine.compile import Program
from fragrules.engine.match import retrace
from fragrules.engine.search import Search
from fragrules.model.evidence import Evidence

OWN_SHARE = 0.2
"""A peak is borrowed if the precursor is less than this share of all that can have given it."""
USUAL_ISOLATION = 0.7
TALL_SHARE = 0.1
LIGHTEST_TELLING = 100.0
"""Below this m/z, too many compounds give the same ions."""
ION = ("feature", "species_id")
CANDIDATE = ("feature", "entry", "code")


def is_isolated(evidence: Evidence) -> bool:
    """Whether each feature has a spectrum of its own, and not all that elutes with it."""
    return evidence.mode not in ("all-ion", "windowed-dia", "peak-tables")


def matched_peaks(found: Search, table: pl.DataFrame) -> pl.DataFrame:
    """One row a reading and peak. `ion` is equal for what two precursors would both give."""
    readings = table.filter(pl.col("peaks") > 0).select("reading", *CANDIDATE, "species_id")
    placed, spectra = found.matches.placed(readings["reading"].to_numpy()), found.spectra
    steps = retrace(found.program, spectra, *placed, matches_only=True)
    pairs = pl.Series(steps["peak"] * readings.height + steps["reading"])
    steps = steps.compress(pairs.is_first_distinct().to_numpy())
    peak = steps["peak"].copy()
    # Without isolation, precursors share the very same peak.
    ion = steps["mz"] * 1e3 if is_isolated(found.evidence) else spectra.mz[peak] * 1e6
    return readings[steps["reading"].copy()].with_columns(
        peak=peak,
        ion=np.rint(ion).astype(np.int64),
        of_chain=steps["part"] >= 0,
        surprise=spectra.worth[peak, 0],
        share=spectra.worth[peak, 1],
    )


def _weight_in_window(evidence: Evidence, features: Ints, claimants: Ints) -> Floats:
    """How much of each claimant, or of its isotopes, is isolated together with a feature."""
    if not is_isolated(evidence):
        return np.ones(len(features))
    mz, reach = evidence.features["mz"].to_numpy(), evidence.isolation or USUAL_ISOLATION
    apart, weight = mz[features] - mz[claimants], np.zeros(len(features))
    for n in range(3):
        inside = np.flatnonzero(np.abs(apart - n * CARBON_13_SHIFT) <= reach)
        weight[inside] += expected_ratio(mz[claimants[inside]]) ** n / max(n, 1)
    return weight


def with_borrowed(peaks: pl.DataFrame, claimed: pl.DataFrame, evidence: Evidence) -> pl.DataFrame:
    """Marks the peaks that taller precursors of other species account for, as `claimed` lists."""
    if evidence.rt_window is None or not peaks.height:
        return peaks.with_columns(borrowed=pl.lit(False))
    rt, intensity = evidence.features["rt"].fill_null(0), evidence.features["intensity"]
    keys, ions = ["feature", "species_id", "ion"], claimed["ion"].unique().sort()
    # One axis of ion and time, on which different ions lie far apart.
    stride = float(np.ptp(rt.to_numpy())) + 10 * evidence.rt_window
    place = pl.lit(ions).search_sorted(pl.col("ion")) * stride + pl.lit(rt).gather("feature")
    asked, claimed = (
        table.select(keys).unique().with_columns(place=place).sort("place", *keys)
        for table in (peaks.filter(pl.col("ion").is_in(ions.implode())), claimed)
    )
    rows, others = pairs_within(
        claimed["place"].to_numpy(), asked["place"].to_numpy(), 1.5 * evidence.rt_window
    )

    def paired(name: str) -> tuple[Ints, Ints]:
        return asked[name].to_numpy()[rows], claimed[name].to_numpy()[others]

    features, claimants = paired("feature")
    weight = _weight_in_window(evidence, features, claimants)
    weight *= (features != claimants) & np.not_equal(*paired("species_id"))
    apart = (rt.to_numpy()[features] - rt.to_numpy()[claimants]) / evidence.rt_window
    weight *= np.exp(-2 * apart**2) * intensity.fill_null(0).to_numpy()[claimants]
    own = intensity.to_numpy()[asked["feature"].to_numpy()]
    borrowed = asked.filter(own * (1 / OWN_SHARE - 1) < np.bincount(rows, weight, asked.height))
    marked = peaks.join(borrowed.select(*keys, borrowed=True), keys, "left", maintain_order="left")
    return marked.with_columns(pl.col("borrowed").fill_null(False))


@lru_cache(maxsize=4)
def _telling_ions(program: Program, sign: int) -> np.ndarray:
    """The m/z of each head-group ion, and each ion of a common chain, that a name can rest on."""
    nodes, chains = program.nodes, program.chains
    telling = (nodes["kind"] == lay.FRAGMENT) & (nodes["role"] <= lay.REQUIRED) & nodes["scored"]
    telling &= nodes["per_total"] == 0
    lines = set()
    for plan in program.plans[np.sign(program.plans["charge"]) == sign]:
        for part in range(lay.CLASS_PART, plan["slots"]):
            own = slice(*plan["parts"][part])
            pool = tuple(plan["pool"][part].tolist()) if part >= 0 else None
            lines |= {
                (*line, pool)
                for line in nodes[["constant", "per_chain"]][own][telling[own]].tolist()
            }
    ions = [np.empty(0)]
    for constant, per_chain, pool in lines:
        allowed = chains[slice(*pool)] if pool else np.zeros(1, lay.CHAIN)
        ions.append(constant + per_chain * allowed["mass"][allowed["rare"] == 0])
    every = np.unique(np.concatenate(ions))
    return every[every >= LIGHTEST_TELLING]


def telling_peaks(found: Search) -> pl.DataFrame:
    """`feature`, `peak` and `share` of the tall chain and head-group ions of isolated spectra."""
    spectra, evidence = found.spectra, found.evidence
    tall = np.flatnonzero((spectra.worth[:, 1] >= TALL_SHARE) & is_isolated(evidence))
    owners = evidence.fragments["feature"].to_numpy()[tall]
    signs, records = evidence.features["polarity"].to_numpy()[owners], spectra.records.take(owners)
    width = np.maximum(spectra.mz[tall] * records["relative"], records["absolute"])
    tells = np.zeros(len(tall), bool)
    for sign in np.unique(signs):
        rows, _ = pairs_within(_telling_ions(found.program, int(sign)), spectra.mz[tall], width)
        tells[rows[signs[rows] == sign]] = True
    columns = {"feature": owners, "peak": tall, "share": spectra.worth[tall, 1]}
    return pl.DataFrame(columns).filter(tells)


def with_ownership(table: pl.DataFrame, peaks: pl.DataFrame, telling: pl.DataFrame) -> pl.DataFrame:
    """Adds the share of each reading's evidence that is `lent`, and of the signal it `left`."""
    lent = peaks.group_by("reading").agg(
        lent=((pl.col("surprise") * pl.col("borrowed")).sum() / pl.col("surprise").sum()).fill_nan(
            0
        )
    )
    left = (
        table.select(CANDIDATE)
        .unique()
        .join(telling, "feature")
        .join(peaks, [*CANDIDATE, "peak"], "anti")
        .group_by(CANDIDATE)
        .agg(left=pl.col("share").cast(pl.Float64).sum().round(6))
    )
    return (
        table.join(lent, "reading", "left", maintain_order="left")
        .join(left, CANDIDATE, "left", maintain_order="left")
        .with_columns(pl.col("lent", "left").cast(pl.Float64).fill_null(0))
    )
