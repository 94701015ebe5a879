"""Judges the injections: principal components, and those that stand out. None is removed."""

from typing import NamedTuple

import numpy as np
import polars as pl
from scipy.sparse.linalg import svds

from fragrules.base.arrays import Bools, Floats
from fragrules.base.spread import MAD_TO_SD
from fragrules.io.headers import listed
from fragrules.quantify import design
from fragrules.quantify.amounts import Amounts
from fragrules.quantify.measured import Log
from fragrules.quantify.polarities import Columns
from fragrules.quantify.statistics import (
    departures,
    divided,
    logarithms,
    means,
    median,
    medians,
    variances,
)

FOLD = 2.0
"""An injection stands out only if it is this far from the usual, however alike the others are."""
DEVIATIONS = 5.0
FEWEST_PEERS = 5
FEWEST_IN_GROUP = 3
MOST_FOR_FULL_SVD = 30


class Components(NamedTuple):
    scores: Floats
    """Columns by two; NaN for those that took no part."""
    explained: Floats
    """In percent."""


def principal_components(values: Floats, used: Bools) -> Components:
    """Of the logarithms, with each lipid scaled to unit variance and its mean in any gap."""
    scores, logs = np.full((len(used), 2), np.nan), logarithms(values[:, used])
    deviation = np.sqrt(variances(logs))
    rows = deviation > 1e-9
    if rows.sum() < 2 or used.sum() < 3:
        return Components(scores, np.zeros(2))
    scaled = np.nan_to_num((logs - means(logs)[:, None])[rows] / deviation[rows, None])
    if min(scaled.shape) > MOST_FOR_FULL_SVD:
        _, sizes, axes = svds(scaled, 2, v0=np.cos(np.arange(min(scaled.shape))))
    else:
        _, sizes, axes = np.linalg.svd(scaled, full_matrices=False)
    largest = np.argsort(-sizes)[:2]
    found = axes[largest].T * sizes[largest]
    scores[used] = found * np.where(found[np.abs(found).argmax(axis=0), [0, 1]] < 0, -1, 1)
    return Components(scores, 100 * sizes[largest] ** 2 / np.sum(scaled**2))


def _unusual(values: Floats, peers: Bools, least: float) -> Floats:
    """The distance from the peers' median, where it is above `least` and unusual for them."""
    if peers.sum() < FEWEST_PEERS:
        return np.zeros(len(values))
    apart = values - median(values[peers])
    limit = max(DEVIATIONS * MAD_TO_SD * median(np.abs(apart[peers])), least)
    return np.where(peers & (np.abs(apart) > limit), apart, 0)


def _spread(logs: Floats) -> tuple[Floats, Floats]:
    """Each injection's median log ratio, and the scatter of lipids around that."""
    level = medians(logs.T)
    return level, MAD_TO_SD * medians(np.abs(logs - level).T)


def _like_its_group(amounts: Amounts, passed: Bools, usual_scatter: float) -> tuple[Bools, Bools]:
    """In level and in pattern. What the samples of a group share is a finding, and no fault."""
    groups, studied = amounts.measured.injections["group"], amounts.measured.of_kind("sample")
    in_level, in_pattern = np.zeros((2, len(groups)), bool)
    for group in groups.drop_nulls().unique():
        members = groups.eq_missing(group).to_numpy() & studied
        if FEWEST_IN_GROUP <= members.sum() < studied.sum():
            logs = logarithms(amounts.values[np.ix_(passed, members)])
            level, scatter = _spread(logs - medians(logs)[:, None])
            in_level[members] = np.abs(level) <= np.log(FOLD)
            in_pattern[members] = scatter <= FOLD * usual_scatter
    return in_level, in_pattern


def injection_figures(amounts: Amounts, passed: Bools, columns: Columns, log: Log) -> pl.DataFrame:
    injections, references = amounts.measured.injections, amounts.references
    coverage, count = amounts.measured.coverage(), injections.height
    recoveries = [
        np.where(coverage[r.polarity], np.nan_to_num(r.recovery), np.nan) for r in references
    ]
    recovery = medians(np.array(recoveries).reshape(len(references), count).T)
    lacks = np.array([coverage[own.polarity] & ~own.detected for own in references], bool)
    is_off = (recovery < 1 / FOLD) | (recovery > FOLD) | lacks.reshape(-1, count).any(axis=0)
    judged = amounts.measured.of_kind("sample", "qc")
    level, scatter = np.full((2, count), np.nan)
    marks = {
        "standards": is_off & judged,
        "level": np.zeros(count, bool),
        "pattern": np.zeros(count, bool),
    }
    for peers in (amounts.measured.of_kind("sample"), design.pooled_qcs(injections)):
        logs = logarithms(amounts.values[np.ix_(passed, peers)])
        level[peers], scatter[peers] = _spread(departures(logs))
        marks["level"] |= _unusual(level, peers, np.log(FOLD)) != 0
        marks["pattern"] |= _unusual(scatter, peers, median(scatter[peers]) * (FOLD - 1)) > 0
    usual = median(scatter[amounts.measured.of_kind("sample")])
    in_level, in_pattern = _like_its_group(amounts, passed, usual)
    marks["level"] &= ~in_level
    marks["pattern"] &= ~in_pattern
    reasons = [
        ",".join(name for name, own in marks.items() if own[row]) or None for row in range(count)
    ]
    figures = {
        "recovery": recovery, "level": np.exp(level), "scatter": 100 * scatter,
    }  # fmt: skip
    table = injections.drop("specimen", "path").with_columns(
        column=pl.Series(columns.names, dtype=pl.String).gather(columns.place),
        place=pl.Series(design.places(injections), dtype=pl.Int64),
        outlier=pl.Series(reasons, dtype=pl.String),
        **{n: pl.Series(own, nan_to_null=True).round_sig_figs(4) for n, own in figures.items()},
    )
    if odd := [
        f"{n} ({why})" for n, why in table.drop_nulls("outlier")["sample", "outlier"].rows()
    ]:
        log.warnings.append(f"these injections stand out, and are kept: {listed(odd)}")
    return table


def with_components(
    injections: pl.DataFrame, values: Floats, columns: Columns
) -> tuple[pl.DataFrame, Floats]:
    """Of the samples and pools. One failed injection would take up a whole component."""
    is_used = (injections["kind"] == "sample").to_numpy() | design.pooled_qcs(injections)
    is_odd = injections["outlier"].str.contains("level|pattern").fill_null(False).to_numpy()
    numbers = np.arange(len(columns.names))
    used = np.isin(numbers, columns.place[is_used]) & ~np.isin(numbers, columns.place[is_odd])
    scores, explained = principal_components(values, used)
    return injections.with_columns(
        pl.Series(name, own[columns.place], nan_to_null=True).round_sig_figs(4)
        for name, own in zip(("pc1", "pc2"), scores.T, strict=True)
    ), explained


def standard_table(amounts: Amounts) -> pl.DataFrame:
    """One row a standard and polarity."""
    measured, rows = amounts.measured, []
    judged, coverage = measured.of_kind("sample", "qc"), measured.coverage()
    for own in amounts.references:
        recovery = own.recovery[None, judged & own.detected]
        serves = measured.lipids.filter(
            pl.col("polarity").eq_missing(own.polarity),
            standard=own.standard.name,
            is_standard=False,
        )
        rows.append(
            (
                own.standard.name, own.polarity, own.standard.amount.value,
                str(own.standard.amount.unit),
                None if own.lipid is None else measured.lipids["name"][own.lipid],
                " ".join(filter(None, own.ions)) or None, serves.height,
                int(np.sum(judged & coverage[own.polarity] & ~own.detected)),
                100 * float(divided(np.sqrt(variances(recovery)), means(recovery))[0]),
            )
        )  # fmt: skip
    schema = {
        "name": pl.String, "polarity": pl.String, "amount": pl.Float64, "unit": pl.String,
        "found_as": pl.String, "adducts": pl.String, "lipids": pl.Int64, "absent_in": pl.Int64,
        "area_cv": pl.Float64,
    }  # fmt: skip
    return pl.DataFrame(rows, schema, orient="row").with_columns(
        pl.col("area_cv").fill_nan(None).round_sig_figs(4), pl.col("amount").round_sig_figs(10)
    )
