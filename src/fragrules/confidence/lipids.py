"""From features to lipids: best names, merged adducts, and the figures of blanks and QCs."""

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.chem.levels import DEPTH

_OF_THE_FEATURE = ("source", "mz", "rt", "intensity")


def with_best_names(features: pl.DataFrame, annotations: pl.DataFrame) -> pl.DataFrame:
    """`feature_id`, `mz`, `rt`, the first annotation, the other names, and the rest."""
    others = pl.col("name").unique(maintain_order=True).slice(1).str.join(" | ")
    best = (
        annotations.drop(_OF_THE_FEATURE, strict=False)
        .group_by("feature_id", maintain_order=True)
        .agg(pl.all().first(), other_names=others)
        .with_columns(pl.col("other_names").replace("", None))
    )
    rest = features.drop(best.columns[1:], strict=False)
    named = rest.join(best, "feature_id", "left", maintain_order="left")
    return named.select(*dict.fromkeys(["feature_id", "mz", "rt", *best.columns, *rest.columns]))


def as_matrix(table: pl.DataFrame, names: list[str]) -> Floats:
    """Rows by the named columns, with NaN for what is missing."""
    values = table[names].cast(pl.Float64).to_numpy() if names else np.empty(0)
    return values.reshape(table.height, len(names))


def _mean(areas: Floats) -> Floats:
    with np.errstate(invalid="ignore"):
        return np.asarray(np.nansum(areas, axis=1) / np.sum(~np.isnan(areas), axis=1))


def mean_and_variation(areas: Floats) -> tuple[Floats, Floats]:
    """Each row's mean and its coefficient of variation in percent, without missing values."""
    count, mean = np.sum(~np.isnan(areas), axis=1), _mean(areas)
    with np.errstate(divide="ignore", invalid="ignore"):
        deviation = np.sqrt(np.nansum((areas - mean[:, None]) ** 2, axis=1) / (count - 1))
        return mean, np.where(count > 1, 100 * deviation / mean, np.nan)


def quality(areas: pl.DataFrame, samples: pl.DataFrame) -> pl.DataFrame:
    """`blank_ratio` and `qc_cv` of each row; empty without such samples."""

    def of_kind(kind: str) -> Floats:
        names = [name for name in samples.filter(kind=kind)["sample"] if name in areas.columns]
        return as_matrix(areas, names)

    blanks, pools, study = of_kind("blank"), of_kind("qc"), of_kind("sample")
    with np.errstate(divide="ignore", invalid="ignore"):
        # A blank in which no peak was found holds none of the lipid.
        ratio = _mean(study if study.shape[1] else pools) / _mean(np.nan_to_num(blanks))
    variation = mean_and_variation(pools)[1]
    table = pl.DataFrame({"blank_ratio": ratio, "qc_cv": variation}, nan_to_null=True)
    return table.select(pl.all().round_sig_figs(4))


def adduct_groups(features: pl.DataFrame, seconds: float) -> pl.Series:
    """Numbers the named features: coeluting different adducts of one species share a number.

    The tallest feature of a species takes the nearest of each other adduct; then the next.
    """
    species = ("polarity", "class", "species")
    left = (
        features.select(*species, "adduct", "rt", "intensity", "name")
        .with_row_index("row")
        .drop_nulls("name")
        .sort("intensity", descending=True, nulls_last=True, maintain_order=True)
    )
    leaders = np.full(features.height, np.nan)
    leaders[left["row"].to_numpy()] = left["row"].to_numpy()
    left = left.drop_nulls("rt")
    while left.height:
        apart = (pl.col("rt") - pl.col("rt").first().over(species)).abs()
        near = (
            left.with_columns(leader=pl.col("row").first().over(species), apart=apart)
            .filter((pl.col("apart") <= seconds) | (pl.col("row") == pl.col("leader")))
            .sort("apart", maintain_order=True)
            .unique(["leader", "adduct"], keep="first")
        )
        leaders[near["row"].to_numpy()] = near["leader"].to_numpy()
        left = left.join(near, "row", "anti", maintain_order="left")
    return pl.Series("adduct_group", leaders, nan_to_null=True).rank("dense").cast(pl.Int32)


def lipid_table(features: pl.DataFrame, samples: pl.DataFrame) -> pl.DataFrame:
    """One row an adduct group, named by its best-supported feature, with its areas summed."""
    names = [name for name in samples["sample"] if name in features.columns]
    named = features.drop_nulls("name").sort(
        "adduct_group", DEPTH, "score",
        descending=[False, True, True], maintain_order=True,
    )  # fmt: skip
    described = ("name", "class", "species", "formula", "level", "score", "q_value", "flags")
    lipids = named.group_by(lipid_id="adduct_group", maintain_order=True).agg(
        pl.col(*described, "polarity", "rt").first(),
        adducts=pl.col("adduct").str.join(" "),
        feature_ids=pl.col("feature_id").str.join(" | "),
    )
    values = as_matrix(named, names)
    firsts = np.flatnonzero(named["adduct_group"].is_first_distinct().to_numpy())
    sums = np.add.reduceat(np.nan_to_num(values), firsts)
    sums[np.logical_and.reduceat(np.isnan(values), firsts)] = np.nan
    areas = pl.DataFrame(dict(zip(names, sums.T, strict=True)), nan_to_null=True)
    areas = areas.select(pl.all().round_sig_figs(12))
    return lipids.hstack(quality(areas, samples)).hstack(areas)
