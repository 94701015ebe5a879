"""Decides which ions belong to which lipid, with the whole run in view. See docs/method.md."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools
from fragrules.chem.tolerance import Tolerance
from fragrules.confidence import by_mass, fdr
from fragrules.confidence.artifacts import Explainer
from fragrules.confidence.chains import UNCERTAIN, with_chain_errors
from fragrules.confidence.coelution import Coelution
from fragrules.confidence.companions import (
    MASS_OUTLIER_SPREADS,
    lipid_numbers,
    with_one_name,
    with_support,
)
from fragrules.confidence.context import UNEXPLAINED_POINTS, Context, in_context
from fragrules.confidence.habits import MOST_CLASS_POINTS
from fragrules.confidence.isotope_flags import with_isotope_flags
from fragrules.confidence.origins import with_origins
from fragrules.confidence.ownership import ION, is_isolated
from fragrules.engine import layout as lay
from fragrules.engine.rank import with_ranks
from fragrules.engine.search import Search
from fragrules.engine.tables import with_names
from fragrules.language.in_source import InSourceFile
from fragrules.model.tables import ARTIFACT, CONFIDENT, RIVAL, TENTATIVE

HOPELESS_ERROR, HOPELESS_IF_DOUBTED = 0.9, 2 / 3
SECOND_SHARE, SECOND_SCORE = 0.15, 6.0
"""What a further lipid under one precursor needs: signal that is its alone, and a score."""
PARENT_SCORE = 5.0
_SHOWN = pl.col("level") > lay.PRECURSOR


def _leaders(table: pl.DataFrame) -> pl.DataFrame:
    best = pl.col("score").max().over(ION).round(3)
    return table.filter(best == best.max().over("feature"))


def _with_second_lipids(table: pl.DataFrame, peaks: pl.DataFrame, isolated: bool) -> pl.DataFrame:
    """`second` marks species that rest on peaks which the feature's best leaves unexplained."""
    first = _leaders(table).select(ION).unique()
    taken = peaks.join(first, ION, "semi").select("feature", "peak")
    own = peaks.filter(~pl.col("borrowed")).join(taken, ["feature", "peak"], "anti")
    # What the first lipid explains does not count against the second.
    refunded = pl.col("score") + UNEXPLAINED_POINTS * pl.col("left")
    strong = table.filter(refunded >= SECOND_SCORE, isomer=0)
    if not isolated:  # here any unnamed neighbour leaves peaks lying about
        strong = strong.filter(~pl.col("rt_outlier"), pl.col("peaks") > 1, lent=0)
    seconds = (
        own.join(strong, "reading", "semi")
        .group_by("reading", *ION)
        .agg(pl.col("share").sum())
        .filter(pl.col("share") >= SECOND_SHARE)
        .select(*ION, second=True)
        .unique()
    )
    table = table.join(seconds, ION, "left", maintain_order="left")
    table = table.with_columns(pl.col("second").fill_null(False))
    behind = pl.min_horizontal(refunded, pl.col("score").max().over("feature") - 0.01)
    return table.with_columns(score=pl.when("second").then(behind).otherwise("score"))


def _with_groups(table: pl.DataFrame, coelution: Coelution | None) -> pl.DataFrame:
    """`group` numbers the lipids, on the rows of called species. Bare spectra stand alone."""
    ions = table.filter("called").unique(ION, keep="first", maintain_order=True)
    group = pl.int_range(1, ions.height + 1, dtype=pl.Int32, eager=True)
    if coelution is not None:
        rows = ions["feature"].to_numpy()
        own = ions.with_columns(lipid_key="species_id", rt=coelution.rt[rows])
        group = lipid_numbers(own, pl.lit(pl.Series(coelution.reach[rows])))
    numbers = ions.select(*ION, group=group)
    return table.drop("group").join(numbers, ION, "left", maintain_order="left")


def _parents(table: pl.DataFrame, found: Search) -> pl.DataFrame:
    """The readings that are likely enough to explain other ions."""
    on_fragments = (pl.col("score") >= PARENT_SCORE) & ~pl.col("rt_outlier")
    on_mass = pl.col("supported") if found.evidence.fragments.height else pl.col("plausible")
    return table.filter("called", pl.when(_SHOWN).then(on_fragments).otherwise(on_mass))


def _winning_decoys(
    decoys: Iterable[Search], table: pl.DataFrame, context: Context
) -> pl.DataFrame:
    """The `feature` and `score` of each decoy that leads all real readings."""
    targets = table.group_by("feature").agg(
        target=pl.col("score").filter(_SHOWN | pl.col("supported")).max()
    )
    bar = (pl.col("target") + fdr.DECOY_LEAD).fill_null(-np.inf)
    wins = []
    for found in decoys:
        own = found.table.filter(_SHOWN, isomer=0).join(
            targets, "feature", "left", maintain_order="left"
        )
        own = own.filter(pl.col("score") + MOST_CLASS_POINTS > bar).with_columns(
            species_id=pl.lit(-1, pl.Int64)
        )
        if own.height:
            own = context.timed(context.weighed(found, own)[0]).filter(pl.col("score") > bar)
        wins.append(own.group_by("feature").agg(pl.col("score").max().round(3)))
    return pl.concat(wins)


def _with_status(table: pl.DataFrame) -> pl.DataFrame:
    error = pl.col("error_probability")
    limit = (
        pl.when(pl.any_horizontal(fdr.DOUBTS)).then(HOPELESS_IF_DOUBTED).otherwise(HOPELESS_ERROR)
    )
    hopeless = (error > limit).fill_null(True) & ~pl.col("worth_naming")
    hopeless |= pl.col("second") & (error > 0.5)
    uncertain = (pl.col("chain_error_probability") > UNCERTAIN).fill_null(False)
    is_lesser_isomer = pl.col("score") < pl.col("score").max().over(ION)
    is_sure = pl.col("is_sound") & (error <= fdr.CONFIDENT_ERROR) & _SHOWN
    status = (
        pl.when(~pl.col("called"))
        .then(pl.lit(RIVAL))
        .when(pl.col("origin").is_not_null())
        .then(pl.lit(ARTIFACT))
        .when(hopeless)
        .then(pl.lit(RIVAL))
        .when(is_sure & ~(is_lesser_isomer & uncertain))
        .then(pl.lit(CONFIDENT))
        .otherwise(pl.lit(TENTATIVE))
    )
    named = pl.col("status").is_in([CONFIDENT, TENTATIVE])
    return table.with_columns(status=status).with_columns(
        pl.when(named).then("group"),
        fdr.rounded_up(pl.col("error_probability", "chain_error_probability")),
        uncertain_chains=named & uncertain,
        mixed=named & (named & pl.col("second")).any().over("feature"),
    )


def decide(
    found: Search,
    decoys: Iterable[Search],
    relations: InSourceFile,
    closeness: Tolerance,
    searched: Bools,
) -> Search:
    """Named and ranked readings with their status, from those of `with_mass_readings`.

    Two ions of one lipid agree within `closeness`. `searched` marks the entries that may name.
    """
    evidence, program = found.evidence, found.program
    coelution = None if evidence.rt_window is None else Coelution(evidence, closeness)
    context, every, peaks = in_context(found, coelution)
    # An m/z that was freed of an isotope's pull is the less exact, the more of it is isotope.
    own_share = 1 - evidence.features["overlap"].gather(every["feature"]).clip(0, 0.8)
    every = every.with_columns(pl.col("deviation") * own_share)
    every = with_support(every, coelution)
    fits = ~_SHOWN if coelution is None else by_mass.fits_by_mass(found)
    every = every.with_columns(worth_naming=fits | pl.col("supported"))
    # A mass that the run bears out is as likely right as not, where no other lipid fits.
    lifted = fits & ~_SHOWN & ~pl.col("supported") & (coelution is not None)
    table = every.filter(~pl.col("unshown") | pl.col("worth_naming")).with_columns(
        pl.col("score") + lifted * (fdr.NONE_OF_THESE - MOST_CLASS_POINTS + pl.col("paired"))
    )
    table = with_chain_errors(with_ranks(with_names(table, program, found.matches)), peaks)
    table = fdr.with_beliefs(_with_second_lipids(table, peaks, is_isolated(evidence)))
    table = with_isotope_flags(_with_groups(table, coelution), found).with_columns(
        borrowed=(pl.col("lent") == 1),
        mass_outlier=pl.col("deviation").abs() > MASS_OUTLIER_SPREADS,
    )
    if coelution is None or not table.height:
        table = table.with_columns(origin=pl.lit(None, pl.String), suspect=pl.lit(False))
    else:
        links = Explainer(_parents(table, found), every, found, coelution).links(
            relations, searched
        )
        table = with_origins(table, links, peaks, found)
    table = fdr.with_errors(table, _winning_decoys(decoys, table, context))
    is_doubted = pl.any_horizontal(*fdr.DOUBTS, "companion_unchecked")
    table = table.with_columns(is_sound=(pl.col("peaks") > 0) & ~is_doubted)
    table = with_ranks(_with_status(with_one_name(table)))
    return replace(found, table=fdr.with_q_values(table, ION))
