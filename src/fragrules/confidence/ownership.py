"""Fragments belong to someone: which of a reading's peaks are its own, and which it leaves."""

from functools import lru_cache

import numpy as np
import polars as pl

from fragrules.base.arrays import pairs_within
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
    rows, matches, spectra = readings["reading"].to_numpy(), found.matches, found.spectra
    placements = matches.readings["chains"][rows]
    steps = retrace(found.program, spectra, matches.candidates[rows], placements, True)
    peak = steps["peak"].copy()
    # Without isolation, precursors share the very same peak.
    ion = steps["mz"] * 1e3 if is_isolated(found.evidence) else spectra.mz[peak] * 1e6
    peaks = readings[steps["reading"].copy()].with_columns(
        peak=peak,
        ion=np.rint(ion).astype(np.int64),
        of_chain=steps["part"] >= 0,
        surprise=spectra.worth[peak, 0],
        share=spectra.worth[peak, 1],
    )
    return peaks.unique(["reading", "peak"], keep="first", maintain_order=True)


def _weight_in_window(evidence: Evidence, claims: pl.DataFrame) -> pl.Expr:
    """How much of a claimant, or of its isotopes, is isolated together with a feature."""
    if not is_isolated(evidence):
        return pl.lit(1.0)
    apart = pl.col("mz") - pl.col("mz_right")
    ratio = pl.lit(pl.Series(expected_ratio(claims["mz_right"].to_numpy())))
    reach = evidence.isolation or USUAL_ISOLATION
    return pl.sum_horizontal(
        ((apart - n * CARBON_13_SHIFT).abs() <= reach) * ratio**n / max(n, 1) for n in range(3)
    )


def with_borrowed(peaks: pl.DataFrame, claimed: pl.DataFrame, evidence: Evidence) -> pl.DataFrame:
    """Marks the peaks that taller precursors of other species account for, as `claimed` lists."""
    if evidence.rt_window is None or not peaks.height:
        return peaks.with_columns(borrowed=pl.lit(False))
    features = evidence.features.select("mz", pl.col("rt").fill_null(0), "intensity")
    asked, claimed = (
        own.hstack(features[own["feature"]])
        for table in (peaks, claimed)
        for own in [table.select("feature", "species_id", "ion").unique(maintain_order=True)]
    )
    # One axis of ion and time, on which different ions lie far apart.
    stride = float(np.ptp(features["rt"].to_numpy())) + 10 * evidence.rt_window
    ions = claimed["ion"].unique().sort()
    asked = asked.filter(pl.col("ion").is_in(ions.implode()))
    place = pl.lit(ions).search_sorted(pl.col("ion")) * stride + pl.col("rt")
    claimed = claimed.sort(place)
    axis, wanted = (table.select(place).to_series().to_numpy() for table in (claimed, asked))
    rows, others = pairs_within(axis, wanted, 1.5 * evidence.rt_window)
    claims = asked[rows].hstack(claimed[others].select(pl.all().name.suffix("_right")))
    overlap = (-2 * ((pl.col("rt") - pl.col("rt_right")) / evidence.rt_window) ** 2).exp()
    foreign = (pl.col("feature") != pl.col("feature_right")) & (
        pl.col("species_id") != pl.col("species_id_right")
    )
    weight = foreign * overlap * _weight_in_window(evidence, claims) * pl.col("intensity_right")
    borrowed = (
        claims.with_columns(weight=weight)
        .group_by("feature", "species_id", "ion")
        .agg(borrowed=pl.col("intensity").first() * (1 / OWN_SHARE - 1) < pl.col("weight").sum())
    )
    marked = peaks.join(borrowed, ["feature", "species_id", "ion"], "left", maintain_order="left")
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
    signs, records = evidence.features["polarity"].to_numpy()[owners], spectra.records[owners]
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
