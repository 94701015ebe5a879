"""Readings for features without a telling spectrum, and what must fit for one to be named."""

from dataclasses import replace

import numpy as np
import polars as pl

from fragrules.chem.isotopes import carbon_step
from fragrules.chem.tolerance import Tolerance
from fragrules.confidence.coelution import Coelution
from fragrules.confidence.ownership import CANDIDATE
from fragrules.engine import layout as lay
from fragrules.engine.match import Matches, by_mass, find_candidates
from fragrules.engine.score import readings_table, with_scores
from fragrules.engine.search import Search, searchable
from fragrules.language.lipid_class import code_field
from fragrules.model.settings import Settings

MASS_SPREADS, TIME_SPREADS = 3.0, 2.5
ISOTOPE_RATIOS = (0.6, 1.5)
"""M+1 as measured, over what the formula gives."""
CLEAR_OF_NOISE = 5.0
CONTRADICTED = 0.3
"""The share of its spectrum in chain and head-group ions that rules out a name by mass."""
SOLE_LEAD = 0.6
FEWEST_STANDARDS, SHOWN_SCORE = 4, 10.0
"""So many standards with this score show that a mix was added to an infusion."""
SEED_HEIGHT = 0.75
"""The quantile of intensity from which a name by mass may steer the retention fit."""


def with_mass_readings(
    found: Search, settings: Settings, spread: Tolerance, offset: float
) -> Search:
    """Adds, as `unshown`, each candidate of a run that its fragments did not make a reading."""
    program, evidence, matches = found.program, found.evidence, found.matches
    table = found.table.with_columns(unshown=pl.lit(False))
    if evidence.rt_window is None or not evidence.fragments.height:
        return replace(found, table=table)
    features = searchable(evidence, settings)
    candidates = find_candidates(program, evidence, features, settings.precursor_tolerance)
    extra = readings_table(
        program, evidence, Matches(candidates, by_mass(candidates)[0], matches.outcomes)
    )
    extra = extra.join(table, CANDIDATE, "anti", maintain_order="left")
    candidates = candidates.take(extra["reading"].to_numpy())
    extra = extra.with_columns(
        reading=pl.int_range(pl.len()) + len(matches.readings),
        level=pl.lit(lay.PRECURSOR),
        companions=0,
        companion_unchecked=False,
        unshown=True,
    )
    matches = replace(
        matches,
        candidates=np.concatenate([matches.candidates, candidates], dtype=lay.CANDIDATE),
        readings=np.concatenate([matches.readings, by_mass(candidates)[0]], dtype=lay.READING),
    )
    table = pl.concat([table, with_scores(extra, spread, offset)], how="diagonal_relaxed")
    return replace(found, matches=matches, table=table.rechunk())


def _isotopes_fit(table: pl.DataFrame, found: Search) -> np.ndarray:
    """An M+1 must be as the formula says, and may be absent only if it would be near the noise."""
    features, entries = found.evidence.features, found.program.entries
    first = (
        features.filter(isotope=1)
        .group_by(feature_id="isotope_of")
        .agg(m1=pl.col("intensity").max())
    )
    heavier = features.join(first, "feature_id", "left", maintain_order="left")["m1"].to_numpy()
    intensity = features["intensity"].to_numpy()
    noise = CLEAR_OF_NOISE * np.nanquantile(intensity, 0.2)
    tall = (intensity > 5 * noise) & (features["isotope"].to_numpy() == 0)
    has_isotopes = np.sum(np.isfinite(heavier) & tall) > 0.3 * np.sum(tall)
    own, molecules, has_chains = np.array(
        [(e.lipid.backbone["C"], e.adduct.molecules, bool(e.lipid.pools)) for e in entries]
    )[table["entry"].to_numpy()].T
    rows = table["feature"].to_numpy()
    carbons = (own + code_field(table["code"].to_numpy(), 0)) * molecules
    expected = intensity[rows] * carbon_step(carbons, 1)
    ratio = heavier[rows] / np.maximum(expected, 1e-9)
    fits = (ratio >= ISOTOPE_RATIOS[0]) & (ratio <= ISOTOPE_RATIOS[1])
    if found.evidence.mode == "infusion":  # here the isotope must do what retention does elsewhere
        return np.asarray(fits | (not has_isotopes))
    return np.asarray(fits | (expected < noise) | (has_chains == 0) | (not has_isotopes))


def with_mass_checks(
    table: pl.DataFrame, found: Search, coelution: Coelution | None
) -> pl.DataFrame:
    """`plausible`: mass, isotopes and spectrum agree. `paired`: another adduct coelutes."""
    table = table.with_columns(mute=found.program.plans["mass_alone"][table["entry"].to_numpy()])
    if coelution is None or not table.height:
        return table.with_columns(plausible=pl.lit(True), paired=pl.lit(False))
    needy = [i for i, entry in enumerate(found.program.entries) if entry.ion.requires_adduct]
    table = table.with_columns(
        plausible=pl.Series(_isotopes_fit(table, found))
        & (pl.col("deviation").abs() <= MASS_SPREADS)
        & (pl.col("left") < CONTRADICTED)
        & ~pl.col("companion_missing")
    )
    ions = table.filter("plausible").select("reading", "feature", "entry", "lipid", "code")
    ions = ions.with_columns(rt=coelution.rt[ions["feature"].to_numpy()]).sort(
        "lipid", "code", "rt"
    )
    paired = []
    for step in (-2, -1, 1, 2):
        same = (pl.col(name) == pl.col(name).shift(step) for name in ("lipid", "code"))
        pairs = ions.with_columns(other=pl.col("feature").shift(step)).filter(
            *same, pl.col("entry") != pl.col("entry").shift(step)
        )
        near = coelution.together(pairs["feature"].to_numpy(), pairs["other"].to_numpy())
        paired.append(pairs["reading"].filter(near))
    return table.with_columns(
        pl.col("plausible") & ~pl.col("entry").is_in(needy),
        paired=pl.col("reading").is_in(pl.concat(paired).implode()),
    )


def sole_fits(table: pl.DataFrame, merit: pl.Expr | None = None) -> pl.DataFrame:
    """The readings with common chains that fit their feature clearly better than any other."""
    merit = pl.col("score") if merit is None else merit
    best = table.filter((merit > merit.max() - SOLE_LEAD).over("feature"))
    return best.filter(pl.col("species_id").n_unique().over("feature") == 1, rare=0)


def mass_seeds(table: pl.DataFrame, has_fragments: bool) -> pl.DataFrame:
    """The tall features among those. One that could have shown fragments needs a second adduct."""
    rivals = table.filter(pl.col("plausible") | (pl.col("peaks") > 0))
    best = sole_fits(rivals, pl.col("score") + pl.col("paired")).filter("plausible")
    if not has_fragments:
        return best.filter(pl.col("intensity") >= pl.col("intensity").quantile(1 - SEED_HEIGHT))
    return best.filter(
        pl.col("paired") | pl.col("mute"),
        pl.col("intensity") >= pl.col("intensity").quantile(SEED_HEIGHT),
    )


def _fits_when_infused(found: Search, is_common: pl.Expr) -> pl.Expr:
    """A standard needs others of its kind on fragments; a lipid must not fail its own spectrum."""
    evidence, entries = found.evidence, enumerate(found.program.entries)
    untried = ~pl.lit(evidence.features["base_peak"] > 0).gather(pl.col("feature"))
    ordinary = is_common & (untried | ~pl.col("unshown"))
    if not evidence.fragments.height:
        return ordinary
    is_standard = pl.col("entry").is_in([i for i, own in entries if own.lipid.only is not None])
    shown = pl.col("species_id").filter(is_standard & (pl.col("score") >= SHOWN_SCORE)).n_unique()
    return pl.when(is_standard).then(shown >= FEWEST_STANDARDS).otherwise(ordinary)


def fits_by_mass(found: Search) -> pl.Expr:
    """Whether a reading without fragments is worth a name. Rare chains need a second adduct."""
    in_time = pl.col("rt_checked") & (pl.col("rt_distance") <= TIME_SPREADS)
    usual = (pl.col("rare") == 0) | pl.col("paired")
    # Where no fragment can be had, a class too rare for a fit of its own is not shut out.
    unchecked = ~pl.col("rt_checked") & (pl.col("rt_distance") <= TIME_SPREADS) & ~pl.col("unshown")
    alone = pl.col("mute") | pl.col("paired") | (pl.col("rarity") == 0)
    if found.evidence.mode == "infusion":
        return pl.col("plausible") & _fits_when_infused(found, usual & alone)
    return pl.col("plausible") & usual & (in_time | unchecked & alone)
