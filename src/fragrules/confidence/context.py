"""What the whole run adds to the score of each reading. Decoys are treated alike."""

from dataclasses import dataclass, replace

import polars as pl

from fragrules.confidence import by_mass, ownership
from fragrules.confidence.coelution import Coelution
from fragrules.confidence.habits import Habits
from fragrules.confidence.retention import FEWEST_SPECIES, Fit, fit_retention, with_retention
from fragrules.engine.rank import clear_winners
from fragrules.engine.search import Search

# Set by judgement, on the scale of the engine's points.
BORROWED_POINTS, UNEXPLAINED_POINTS, LONE_ADDUCT_POINTS = 3.0, 3.0, 3.0
FREE_SPREADS, OUTLIER_SPREADS, MOST_TIME_POINTS = 2.5, 4.0, 4.0
BORROWED_SCORE = 5.0
"""The most that is left to a reading without a peak of its own."""
ANCHOR_SCORE = 6.0


@dataclass(frozen=True)
class Context:
    habits: Habits
    claimed: pl.DataFrame
    """The peaks of each feature's best reading."""
    telling: pl.DataFrame
    fit: Fit | None = None

    def weighed(self, found: Search, table: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
        """The readings with all points but those for retention, and their matched peaks."""
        peaks = ownership.matched_peaks(found, table)
        peaks = ownership.with_borrowed(peaks, self.claimed, found.evidence)
        table = self.habits.apply(ownership.with_ownership(table, peaks, self.telling))
        # The isomers of a candidate keep their order.
        lent, best = (pl.col(name).first().over(ownership.CANDIDATE) for name in ("lent", "score"))
        at_stake = (best + pl.col("prior") - BORROWED_SCORE).clip(BORROWED_POINTS)
        points = (
            pl.col("prior")
            - at_stake * lent
            - UNEXPLAINED_POINTS * pl.col("left")
            - LONE_ADDUCT_POINTS * pl.col("companion_missing")
        )
        return table.with_columns(pl.col("score") + points, lent=lent), peaks

    def timed(self, table: pl.DataFrame) -> pl.DataFrame:
        """A reading that fits gains nothing, so a class without a fit is at no disadvantage."""
        distance = pl.col("rt_distance")
        return with_retention(table, self.fit).with_columns(
            pl.col("score") - (distance - FREE_SPREADS).clip(0, MOST_TIME_POINTS),
            rt_outlier=distance > OUTLIER_SPREADS,
        )


def _anchors(table: pl.DataFrame) -> pl.DataFrame:
    return clear_winners(table.filter(~pl.col("unshown")), 0).filter(
        pl.col("score") >= ANCHOR_SCORE
    )


def _fit(table: pl.DataFrame, found: Search) -> Fit | None:
    """From names on fragments, and then also from names by mass that do not contradict them."""
    evidence = found.evidence
    if evidence.mode == "infusion" or table.height < FEWEST_SPECIES:
        return None
    run = found.program, evidence.features["rt"], evidence.rt_window or 2.0
    anchors = _anchors(table).filter(pl.col("lent") < 1)
    fit = fit_retention(anchors, *run)
    if evidence.rt_window is None:
        return fit
    seeds = by_mass.mass_seeds(table, bool(evidence.fragments.height))
    if evidence.fragments.height:  # salt clusters make homologous series too
        seeds = seeds.filter(pl.col("lipid").is_in(anchors["lipid"].implode()) | pl.col("mute"))
    known = seeds.join(anchors, ["lipid", "code"], "semi").filter(~pl.col("mute"))
    seeds = seeds.join(known, "reading", "anti").join(anchors, "feature", "anti").sort("reading")
    first = with_retention(seeds, fit)
    seeds = seeds.filter(~first["rt_checked"] | (first["rt_distance"] <= FREE_SPREADS))
    if not seeds.height:
        return fit
    return fit_retention(pl.concat([anchors, seeds]), *run) or fit


def in_context(
    found: Search, coelution: Coelution | None
) -> tuple[Context, pl.DataFrame, pl.DataFrame]:
    """What the run teaches, its readings with their new scores, and their matched peaks."""
    anchors = (
        _anchors(found.table) if found.evidence.fragments.height else by_mass.sole_fits(found.table)
    )
    context = Context(
        Habits.learn(anchors, found.program, coelution),
        ownership.matched_peaks(found, anchors.clear() if coelution is None else anchors),
        ownership.telling_peaks(found),
    )
    table, peaks = context.weighed(found, found.table)
    table = by_mass.with_mass_checks(table, found, coelution)
    context = replace(context, fit=_fit(table, found))
    return context, context.timed(table), peaks
