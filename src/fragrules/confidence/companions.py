"""The adducts of one lipid share their evidence and one name."""

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints, pairs_near, pairs_within
from fragrules.confidence.coelution import Coelution
from fragrules.confidence.fdr import NONE_OF_THESE
from fragrules.confidence.ownership import ION
from fragrules.engine import layout as lay
from fragrules.engine.rank import clear_winners

SURE_SCORE = 7.0
SUPPORT_POINTS, SUPPORTED_SCORE = 2.0, 7.0
"""An ion of a sure lipid gains the first, and has at least the second if its mass fits."""
MASS_OUTLIER_SPREADS = 4.0
ABOVE_USUAL, FEWEST_PAIRS = 4.0, 3
"""An adduct this many times taller than is usual for its class is more than that adduct."""


def _coeluting_ions(ions: pl.DataFrame, sure: pl.DataFrame, coelution: Coelution) -> pl.DataFrame:
    """Each of `ions` beside each sure ion of the same species that is another adduct."""
    species = pl.concat([ions, sure]).select(pl.struct("lipid", "code").rank("dense"))
    own, other = np.split(species.to_series().to_numpy().astype(float), [ions.height])
    one, another = ions["feature"].to_numpy(), sure["feature"].to_numpy()
    rows, found = pairs_near(
        other, coelution.rt[another], own, coelution.rt[one], np.zeros(len(own)), coelution.widest
    )
    pairs = ions[rows].hstack(sure[found].select(pl.all().name.suffix("_right")))
    return pairs.filter(
        coelution.together(one[rows], another[found]), pl.col("entry") != pl.col("entry_right")
    )


def with_support(table: pl.DataFrame, coelution: Coelution | None) -> pl.DataFrame:
    """Marks as `supported`, and lifts, the readings that are further ions of a sure lipid."""
    if coelution is None:
        return table.with_columns(supported=pl.lit(False))
    sure = clear_winners(table, 0).filter(
        pl.col("score") >= SURE_SCORE, pl.col("lent") < 1, ~pl.col("rt_outlier")
    )
    columns = ("feature", "entry", "lipid", "code", "intensity")
    ions = table.filter(pl.col("deviation").abs() <= MASS_OUTLIER_SPREADS, isomer=0).select(columns)
    pairs = _coeluting_ions(ions, sure.select(columns), coelution)
    ratio, adducts = pl.col("intensity") / pl.col("intensity_right"), ("entry", "entry_right")
    usual = pl.when(pl.len().over(adducts) >= FEWEST_PAIRS).then(ratio.median().over(adducts))
    fitting = pairs.filter(ratio <= ABOVE_USUAL * usual.fill_null(1))
    keys = ["feature", "entry", "code"]
    marks = fitting.select(*keys, supported=True).unique()
    best = pl.col("score").max().over(keys)
    lift = pl.max_horizontal(
        SUPPORT_POINTS * (pl.col("peaks") > 0),
        SUPPORTED_SCORE - best - pl.col("deviation") ** 2 / 4,
        0,
    )
    return (
        table.join(marks, keys, "left", maintain_order="left")
        .with_columns(pl.col("supported").fill_null(False))
        .with_columns(pl.col("score") + pl.col("supported") * lift)
    )


def _near_pairs(keys: Ints, rt: Floats, reach: Floats) -> tuple[Ints, Ints]:
    """Every i < j of one key within the reach of either, ordered by i and then by nearness."""
    widest = reach.max(initial=0) + 1
    # One axis of key and time, on which different keys lie far apart.
    axis = 2.0 * (np.abs(rt).max(initial=0) + widest) * keys + rt
    order = np.argsort(axis)
    one, other = (order[own] for own in pairs_within(axis[order], axis[order], widest))
    apart = np.abs(rt[one] - rt[other])
    kept = np.flatnonzero((one < other) & (apart <= np.maximum(reach[one], reach[other])))
    kept = kept[np.lexsort((other[kept], apart[kept], one[kept]))]
    return one[kept], other[kept]


def lipid_numbers(ions: pl.DataFrame, reach: pl.Expr | float) -> pl.Series:
    """Coeluting different adducts of one `lipid_key` share a number.

    The tallest ion of a species takes the nearest of each other `adduct`; then the next.
    """
    timed = (
        ions.select(pl.col("lipid_key", "adduct").rank("dense"), "rt", "intensity", reach=reach)
        .with_row_index("row")
        .drop_nulls("rt")
        .sort("intensity", descending=True, nulls_last=True, maintain_order=True)
    )
    rows, adducts = timed["row"].to_numpy(), timed["adduct"].fill_null(0).to_numpy()
    taller, other = _near_pairs(*(timed[name].to_numpy() for name in ("lipid_key", "rt", "reach")))
    pairs = np.column_stack([rows[taller], rows[other], adducts[other]])
    leaders, filled = list(range(ions.height)), set()
    for top, row, adduct in pairs[adducts[taller] != adducts[other]].tolist():
        if leaders[top] == top and leaders[row] == row and (top, adduct) not in filled:
            leaders[row] = top
            filled.add((top, adduct))
    return pl.Series("adduct_group", leaders, pl.Int64).rank("dense").cast(pl.Int32)


def with_one_name(table: pl.DataFrame) -> pl.DataFrame:
    """Each lipid's best-shown ion gives its name and error to the others. `group` is the lipid.

    An ion that takes a name which its own fragments do not show is marked `by_companion`.
    An artifact gives no name.
    """
    is_first = pl.col("group").is_not_null() & pl.struct(ION).is_first_distinct()
    table = table.with_columns(is_first=is_first)
    error = pl.col("error_probability")
    shared = ("name", "class", "species", "level", "chain_error_probability")
    leaders = (
        table.filter("is_first", pl.col("level") > lay.PRECURSOR, pl.col("origin").is_null())
        .sort("is_sound", "level", "score", descending=True, maintain_order=True)
        .group_by("group")
        .agg(pl.col(*shared).first().name.prefix("lipid_"), lipid_error=error.min(),
             lipid_is_sound=pl.col("is_sound").any())
    )  # fmt: skip
    table = table.join(leaders, "group", "left", maintain_order="left")
    # The lipid's presence is settled; that this ion is of it still needs its lead over rivals.
    among_rivals = pl.col("belief") / (
        1 - pl.col("belief") * (NONE_OF_THESE - pl.col("best")).exp()
    )
    borrowed_error = 1 - (1 - pl.col("lipid_error")) * among_rivals.clip(0, 1)
    takes = pl.col("is_first") & (pl.col("name") != pl.col("lipid_name")).fill_null(False)
    takes |= pl.col("is_first") & (pl.col("level") < pl.col("lipid_level")).fill_null(False)
    table = table.with_columns(
        error_probability=pl.min_horizontal(error, borrowed_error),
        is_sound=pl.col("is_sound")
        | (pl.col("lipid_is_sound") & pl.col("supported")).fill_null(False),
        by_companion=takes,
    )
    # An ion's own chains stay on the list, behind the lipid's.
    own = table.filter("by_companion", pl.col("level") > lay.SPECIES).with_columns(
        pl.col("score") - 0.01, by_companion=False
    )
    renamed = table.with_columns(
        pl.when("by_companion").then(f"lipid_{name}").otherwise(name).alias(name) for name in shared
    )
    return pl.concat([renamed, own]).drop("is_first", pl.selectors.starts_with("lipid_"))
