"""Merges a sample's positive and negative runs, and leaves each lipid one row and name."""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.io.headers import listed
from fragrules.model.tables import USER_FLAGS
from fragrules.quantify.formulas import plain_name
from fragrules.quantify.measured import Log
from fragrules.quantify.quality import AMOUNT_COLUMNS, failing

SAME_PEAK = 30.0
"""Seconds. The polarities are aligned apart, and may come from different days."""
_SIGN = r"(?:pos|neg)(?:itive|ative)?"
_POLARITY_WORD = re.compile(
    rf"^(?i:{_SIGN})[\W_]+|[\W_]+(?i:{_SIGN})(?![A-Za-z])|(?<=\d)(?i:{_SIGN})$|(?<=[a-z])(?:Pos|Neg|POS|NEG)$"
)


class Columns(NamedTuple):
    names: list[str]
    place: Ints
    """Each injection's column."""


def _free(name: str) -> str:
    return f"{name} (sample)" if name in (*AMOUNT_COLUMNS, "n_lipids") else name


def sample_columns(
    injections: pl.DataFrame, coverage: dict[str | None, Bools], log: Log
) -> Columns:
    """Two runs are one sample if the sheet names them alike, or only `pos` and `neg` differ."""
    names, merged = injections["sample"].to_list(), dict[int, str]()
    if {"positive", "negative"} <= set(coverage):
        sign = coverage["positive"].astype(int) - coverage["negative"]
        stated = injections["specimen"].to_list()
        for keys in (stated, [_POLARITY_WORD.sub("", name) for name in names]):
            runs: dict[str, list[int]] = defaultdict(list)
            for row, key in enumerate(keys):
                runs[key] += [row] if key and sign[row] and row not in merged else []
            for key, rows in runs.items():
                if sorted(sign[rows]) == [-1, 1]:
                    is_taken = key in {*names, *merged.values()} - {names[row] for row in rows}
                    merged |= dict.fromkeys(rows, f"{key} (merged)" if is_taken else key)
        if single := [name for row, name in enumerate(names) if sign[row] and row not in merged]:
            log.warnings.append(
                f"these runs have no partner of the other polarity: {listed(single)}; a sheet with "
                'the columns "file" and "sample" pairs runs by their sample'
            )
    labels = [_free(merged.get(row, name)) for row, name in enumerate(names)]
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    columns = Columns([*numbers], np.array([numbers[label] for label in labels], np.int64))
    placed = injections.with_columns(column=pl.Series(labels, dtype=pl.String))
    differs = pl.any_horizontal(pl.col("group", "kind").drop_nulls().n_unique().over("column") > 1)
    if odd := placed.filter(differs)["column"].unique(maintain_order=True).to_list():
        log.warnings.append(
            f"the two runs of {listed(odd)} differ in group; the first one's is used"
        )
    if merged:
        log.info.append(f"the positive and negative runs of {len(merged) // 2} samples are merged")
    return columns


def merge_values(values: Floats, columns: Columns) -> Floats:
    """A lipid has values in only one of a sample's runs."""
    _, firsts = np.unique(columns.place, return_index=True)
    merged = values[:, firsts]
    seconds = np.setdiff1d(np.arange(len(columns.place)), firsts)
    places = columns.place[seconds]
    merged[:, places] = np.fmax(merged[:, places], values[:, seconds])
    return merged


def _chosen_polarities(lipids: pl.DataFrame) -> dict[str, str]:
    merits = (
        lipids.filter(~pl.col("is_standard"))
        .drop_nulls(["class", "polarity"])
        .group_by("class", "polarity")
        .agg(
            has_standard=pl.col("standard").is_not_null().any(),
            passed=pl.col("passed").sum(),
            steadiness=-pl.col("qc_cv").filter("passed").median(),
            found=pl.len(),
        )
        .filter(pl.len().over("class") > 1)
    )
    order = ["has_standard", "passed", "steadiness", "found", "polarity"]
    best = merits.sort(order, descending=True, nulls_last=True).unique("class", keep="first")
    return dict(best.sort("class").select("class", "polarity").rows())


def _twins(lipids: pl.DataFrame, loses: Bools) -> dict[int, int]:
    """For rows of a polarity that was not chosen, the chosen row of the same lipid."""
    names, times = lipids["name"].to_list(), lipids["rt"].to_numpy()
    by_species = defaultdict(list)
    for row, (name, own_class) in enumerate(zip(names, lipids["class"], strict=True)):
        by_species[own_class, plain_name(name).species_key].append(row)
    twins = {}
    for rows in by_species.values():
        kept = [row for row in rows if not loses[row]]
        for row in (row for row in rows if loses[row]):
            apart = {other: np.nan_to_num(abs(times[row] - times[other])) for other in kept}
            fits = [
                other
                for other in kept
                if _agree(names[row], names[other])
                and (apart[other] <= SAME_PEAK or len(rows) == 2)
            ]
            if fits:
                twins[row] = min(fits, key=apart.__getitem__)
    return twins


def _agree(one: str, other: str) -> bool:
    """Of one species: unless both name chains, and different ones."""
    first, second = plain_name(one), plain_name(other)
    return first.isomer_key == second.isomer_key or 1 in (len(first.chains), len(second.chains))


def one_polarity_a_class(lipids: pl.DataFrame, log: Log) -> pl.DataFrame:
    """A lipid that both polarities show keeps the chosen one's row, with the fuller name."""
    chosen = _chosen_polarities(lipids)
    if not chosen:
        return lipids
    wanted = lipids["class"].replace_strict(chosen, default=None, return_dtype=pl.String)
    loses = (lipids["polarity"] != wanted).fill_null(False)
    twins = _twins(lipids, loses.to_numpy())
    names, levels, times = (
        lipids["name"].to_list(),
        lipids["level"].to_list(),
        lipids["rt"].to_numpy(),
    )
    claims = Counter(twins.values())
    for row, twin in twins.items():
        is_fuller = len(plain_name(names[row]).chains) > len(plain_name(names[twin]).chains)
        is_sure = claims[twin] == 1 and lipids["status"][row] == "confident"
        is_sure &= set(USER_FLAGS).isdisjoint((lipids["flags"][twin] or "").split(","))
        if is_fuller and is_sure and abs(times[row] - times[twin]) <= SAME_PEAK:
            names[twin], levels[twin] = names[row], levels[row]
    choices = "; ".join(
        f"{sign} for {', '.join(own)}"
        for sign in ("positive", "negative")
        if (own := [name for name, polarity in chosen.items() if polarity == sign])
    )
    log.info.append(f"classes seen in both polarities are taken from one: {choices}")
    log.methods.append(
        "A class that was seen in both polarities was quantified in one: that with an internal "
        f"standard, then with more lipids passing, then with the lower CV in the QCs ({choices})."
    )
    lipids = lipids.with_columns(name=pl.Series(names), level=pl.Series(levels, dtype=pl.String))
    return failing(lipids, "polarity", loses).filter(~pl.int_range(pl.len()).is_in([*twins]))


def with_unique_names(lipids: pl.DataFrame, sizes: Floats) -> pl.DataFrame:
    """Of rows with one name, the largest that passed keeps it. The others add their time."""
    name = pl.col("name")
    lipids = lipids.with_columns(size=pl.Series(sizes))
    merit = pl.struct("passed", "size")
    is_first = merit.rank("ordinal", descending=True).over("name") == 1
    timed = pl.format("{} @{}s", name, pl.col("rt").round().cast(pl.Int64)).fill_null(name)
    names = lipids.select(pl.when(is_first).then(name).otherwise(timed), is_first=is_first)
    unique, taken = [], set(names.filter("is_first")["name"])
    for own, keeps in names.rows():
        text, number = own, 1
        while not keeps and text in taken:
            number += 1
            text = f"{own} #{number}"
        taken.add(text)
        unique.append(text)
    return lipids.with_columns(name=pl.Series(unique, dtype=pl.String))
