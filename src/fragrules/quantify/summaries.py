"""Sums and shares by class, and differences between groups, of the lipids that passed."""

import numpy as np
import polars as pl
from scipy import special

from fragrules.base.arrays import Floats, Ints
from fragrules.base.errors import FragrulesError, suggest
from fragrules.io.headers import column_key
from fragrules.quantify.amounts import molar_masses
from fragrules.quantify.measured import Log, with_values
from fragrules.quantify.statistics import counts, divided, logarithms, means, variances
from fragrules.quantify.units import AREA, GRAMS, MOLES, parse_unit

COMPARISON_SCHEMA: dict[str, type[pl.DataType]] = {
    "name": pl.String, "class": pl.String, "group": pl.String, "reference": pl.String,
    "n": pl.Int64, "n_reference": pl.Int64, "fold_change": pl.Float64,
    "log2_fold_change": pl.Float64, "p_value": pl.Float64, "adjusted_p": pl.Float64,
}  # fmt: skip
_CONTROLS = {
    "control",
    "controls",
    "ctrl",
    "ctl",
    "wt",
    "wildtype",
    "vehicle",
    "untreated",
    "healthy",
}


def _numbered(keys: pl.DataFrame) -> tuple[pl.DataFrame, Ints]:
    """The distinct rows in order, and each row's place among them."""
    distinct = keys.unique().sort(keys.columns).with_row_index()
    places = keys.join(distinct, keys.columns, nulls_equal=True, maintain_order="left")["index"]
    return distinct.drop("index"), places.to_numpy()


def _sums(values: Floats, places: Ints, count: int) -> Floats:
    """Empty where no member has a value."""
    sums = np.full((count, values.shape[1]), np.nan)
    for place in range(count):
        own = values[places == place]
        sums[place] = np.where(np.isnan(own).all(axis=0), np.nan, np.nansum(own, axis=0))
    return sums


def _countable(lipids: pl.DataFrame, values: Floats) -> tuple[pl.Series, Floats]:
    """What a percentage of each lipid is called, and its values in moles where they can be."""
    bases = np.array([parse_unit(unit).above.base for unit in lipids["unit"]], str)
    by_weight = bases == GRAMS
    masses = molar_masses(lipids["formula"].set(pl.Series(~by_weight), None))
    if np.isfinite(masses[by_weight]).all():
        values, bases = (
            values / np.nan_to_num(masses, nan=1)[:, None],
            np.where(by_weight, MOLES, bases),
        )
    words = {MOLES: "mol%", GRAMS: "% of weight", str(AREA): "% of area"}
    return pl.Series("unit", [words.get(base, "%") for base in bases], pl.String), values


def class_tables(
    lipids: pl.DataFrame, values: Floats, names: list[str]
) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    """The sums of the classes, their shares of the total, and each lipid's share of its class."""
    classes, place = _numbered(lipids.select("class", "unit"))
    classes = classes.with_columns(n_lipids=pl.Series(np.bincount(place, minlength=classes.height)))
    words, moles = _countable(lipids, values)
    by_class = _sums(moles, place, classes.height)
    units, unit = _numbered(classes.select("unit"))
    totals = _sums(by_class, unit, units.height)
    for number in range(units.height):
        # Where a whole class is empty, as after a failed standard, the others' shares are unknown.
        totals[number, np.isnan(by_class[unit == number]).any(axis=0)] = np.nan
    labels = classes.with_columns(words.gather(np.unique(place, return_index=True)[1]))
    return (
        with_values(classes, names, _sums(values, place, classes.height)),
        with_values(labels, names, 100 * divided(by_class, totals[unit])),
        with_values(
            lipids.select("name", "class", words), names, 100 * divided(moles, by_class[place])
        ),
    )


def adjusted(p_values: Floats) -> Floats:
    """By Benjamini and Hochberg."""
    order = np.argsort(p_values)[: int(np.isfinite(p_values).sum())]
    scaled = p_values[order] * len(order) / np.arange(1, len(order) + 1)
    result = np.full(len(p_values), np.nan)
    result[order] = np.minimum.accumulate(scaled[::-1])[::-1]
    return result


def _welch(one: Floats, other: Floats) -> Floats:
    first, second = (divided(variances(own), counts(own)) for own in (one, other))
    parts = divided(first**2, counts(one) - 1) + divided(second**2, counts(other) - 1)
    t = divided(means(one) - means(other), np.sqrt(first + second))
    return np.asarray(2 * special.stdtr(divided((first + second) ** 2, parts), -np.abs(t)))


def reference_group(samples: pl.DataFrame, stated: str | None) -> str | None:
    groups: list[str] = study_groups(samples).drop_nulls().unique(maintain_order=True).to_list()
    if stated and stated not in groups:
        cause = f'reference: no group of study samples is named "{stated}"'
        raise FragrulesError(f"{cause}; {suggest(stated, groups)}", "bad-setting")
    controls = [group for group in groups if column_key(group) in _CONTROLS]
    return stated or next(iter(controls or groups), None)


def study_groups(samples: pl.DataFrame) -> pl.Series:
    """Empty for what is no study sample."""
    return samples.select(pl.when(kind="sample").then("group")).to_series()


def compare_groups(
    lipids: pl.DataFrame, values: Floats, samples: pl.DataFrame, stated: str | None, log: Log
) -> pl.DataFrame:
    """Each group of two or more samples against the reference."""
    group, parts = study_groups(samples), [pl.DataFrame(schema=COMPARISON_SCHEMA)]
    names = group.drop_nulls()
    reference = reference_group(samples, stated)
    others = names.filter(names.is_duplicated() & (names != (reference or "")))
    if reference is None or not len(others) or not lipids.height:
        return parts[0]
    # A lipid that is absent from a sample is low there, not unknown.
    studied = values[:, group.is_not_null().to_numpy()]
    least = np.where(studied > 0, studied, np.inf).min(axis=1, keepdims=True)
    logs = logarithms(np.where(values <= 0, np.where(np.isinf(least), np.nan, least / 2), values))
    theirs = group.eq_missing(reference).to_numpy()
    for name in others.unique(maintain_order=True):
        own = group.eq_missing(name).to_numpy()
        change = divided(means(values[:, own]), means(values[:, theirs]))
        p_values = _welch(logs[:, own], logs[:, theirs])
        figures = (
            counts(values[:, own]), counts(values[:, theirs]), change,
            logarithms(change) / np.log(2), p_values, adjusted(p_values),
        )  # fmt: skip
        table = lipids.select("name", "class", group=pl.lit(name), reference=pl.lit(reference))
        table = with_values(table, [*COMPARISON_SCHEMA][4:], np.column_stack(figures))
        parts.append(table.cast(pl.Schema(COMPARISON_SCHEMA)))
    comparisons = pl.concat(parts)
    if comparisons["p_value"].count():
        zeros = (
            ", with half of a lipid's least value in place of zero" if np.any(studied <= 0) else ""
        )
        log.methods.append(
            f"Each group was compared with {reference} by the ratio of means and by Welch's t-test "
            f"on logarithms{zeros}; p-values were adjusted within each comparison by the method "
            "of Benjamini and Hochberg."
        )
    return comparisons
