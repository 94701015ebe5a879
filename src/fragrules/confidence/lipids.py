"""From features to lipids: best names, merged adducts, and the figures of blanks and QCs."""

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.chem.levels import DEPTH
from fragrules.confidence.companions import lipid_numbers
from fragrules.model.tables import (
    ANNOTATION_SCHEMA,
    ARTIFACT,
    CONFIDENT,
    NAMED,
    REJECTED,
    RIVAL,
    TENTATIVE,
)

AREA_FLAGS = ("isotope_overlap", "saturated", "mixed")
_OTHER_NAMES = (
    pl.col("name").implode().list.unique(maintain_order=True).list.slice(1).list.join(" | ")
)
_OF_THE_FEATURE = ("source", "mz", "rt", "intensity")


def with_best_names(features: pl.DataFrame, annotations: pl.DataFrame) -> pl.DataFrame:
    """`feature_id`, `mz`, `rt`, the first name that stands, the other names, and the rest."""
    stands = ~pl.col("status").is_in([RIVAL, REJECTED])
    best = (
        annotations.drop(_OF_THE_FEATURE, strict=False)
        .filter(stands.any().over("feature_id"))
        .sort(~stands, maintain_order=True)
        .group_by("feature_id", maintain_order=True)
        .agg(pl.all().first(), other_names=_OTHER_NAMES)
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


def _ions(annotations: pl.DataFrame) -> pl.DataFrame:
    """Each feature's name, and under a mixed precursor also that of the second lipid."""
    named = annotations.filter(pl.col("status").is_in(NAMED))
    species = named.unique(["feature_id", "species"], keep="first", maintain_order=True)
    return species.unique(["feature_id", "rank"], keep="first", maintain_order=True)


def with_lipid_ids(
    annotations: pl.DataFrame, seconds: float, at_once: bool = False
) -> pl.DataFrame:
    """Sets `adduct_group`, shared by different adducts of one species within `seconds`.

    Here and below, each `feature_id` must stand for one feature. The ions of an infusion have no
    times, and arrive `at_once`.
    """
    keys = ["feature_id", "species"]
    sign = pl.col("adduct").str.tail(1)
    ions = _ions(annotations).with_columns(
        lipid_key=pl.concat_str("species", sign, ignore_nulls=True),
        rt=pl.lit(0.0) if at_once else pl.col("rt"),
    )
    numbers = ions.select(keys).with_columns(lipid_numbers(ions, seconds))
    numbered = annotations.drop("adduct_group").join(
        numbers, keys, "left", nulls_equal=True, maintain_order="left"
    )
    group = pl.when(pl.col("status").is_in(NAMED)).then("adduct_group")
    return numbered.with_columns(group).select(annotations.columns)


def with_plain_status(annotations: pl.DataFrame) -> pl.DataFrame:
    """For methods without error rates, and results of 0.1.0: a best name is tentative."""
    absent = {n: pl.lit(None, t) for n, t in ANNOTATION_SCHEMA.items() if n not in annotations}
    is_isotope = pl.col("isotope") > 0 if "isotope" in annotations else pl.lit(False)
    is_best = pl.col("rank") == 1
    return annotations.with_columns(**absent).with_columns(
        status=pl.when(~is_best)
        .then(pl.lit(RIVAL))
        .when(is_isotope)
        .then(pl.lit(ARTIFACT))
        .otherwise(pl.lit(TENTATIVE)),
        origin=pl.when(is_best & is_isotope).then(pl.lit("isotope peak")),
    )


def lipid_table(
    features: pl.DataFrame, annotations: pl.DataFrame, samples: pl.DataFrame
) -> pl.DataFrame:
    """One row a lipid, named by its best-supported ion, with the areas of its ions summed."""
    names = [name for name in samples["sample"] if name in features.columns]
    others = (
        annotations.filter(pl.col("status").is_in(NAMED))
        .filter(
            (pl.col("rank") == 1)
            | (pl.col("species") == pl.col("species").first()).over("feature_id")
        )
        .group_by("feature_id")
        .agg(pl.col("adduct_group").first(), other_names=_OTHER_NAMES)
    )
    rows = features.select("feature_id", "polarity").with_row_index("row")
    named = (
        _ions(annotations)
        .join(rows, "feature_id", maintain_order="left")
        .join(others, ["feature_id", "adduct_group"], "left", maintain_order="left")
        .sort(
            "adduct_group", pl.col("status") == CONFIDENT, DEPTH, "score",
            descending=[False, True, True, True], maintain_order=True,
        )
    )  # fmt: skip
    described = ("name", "class", "species", "formula", "level", "score", "q_value")
    # These say that the lipid's area is off, whichever of its ions has them.
    of_area = pl.col("flags").str.extract_all("|".join(AREA_FLAGS)).explode()
    flags = pl.col("flags").str.split(",").head(1).explode().append(of_area).drop_nulls()
    lipids = named.group_by(lipid_id="adduct_group", maintain_order=True).agg(
        pl.col(*described).first(),
        flags.unique(maintain_order=True).str.join(","),
        pl.col("status", "error_probability", "chain_error_probability", "other_names").first(),
        pl.col("polarity", "mz", "rt").first(),
        adducts=pl.col("adduct").str.join(" "),
        feature_ids=pl.col("feature_id").str.join(" | "),
    )
    lipids = lipids.with_columns(pl.col("flags", "other_names").replace("", None))
    values = as_matrix(features, names)[named["row"].to_numpy()]
    firsts = np.flatnonzero(named["adduct_group"].is_first_distinct().to_numpy())
    sums = np.add.reduceat(np.nan_to_num(values), firsts)
    sums[np.logical_and.reduceat(np.isnan(values), firsts)] = np.nan
    areas = pl.DataFrame(dict(zip(names, sums.T, strict=True)), nan_to_null=True)
    areas = areas.select(pl.all().round_sig_figs(12))
    return lipids.hstack(quality(areas, samples)).hstack(areas)
