"""A user's decisions in a table of lipids, and in the amounts."""

from collections import Counter, defaultdict
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from fragrules.curation.curator import Curator
from fragrules.io.decisions import ACCEPT, REJECT, RENAME
from fragrules.model.record import Record
from fragrules.model.tables import ANNOTATION_SCHEMA, NAMED, REJECTED, USER_FLAGS, conform
from fragrules.quantify.formulas import class_of, plain_name
from fragrules.quantify.measured import Measured
from fragrules.quantify.polarities import SAME_PEAK
from fragrules.quantify.result import QuantifyResult

SAME_LIPID = 3.0
"""Seconds."""
_DECIDED = ("name", "class", "species", "formula", "level", "status", "flags")


def decided_rows(measured: Measured, curator: Curator) -> Measured:
    """For lipids that have one ion each: those of a plain table, and of SRM."""
    lipids, ions = measured.lipids, measured.members["ion"]
    rows = lipids.with_columns(
        measured.ions["adduct"].gather(ions), feature_id=pl.col("lipid_id").cast(pl.String),
        adduct_group="lipid_id", status=pl.lit(NAMED[-1]), rank=1,
    )  # fmt: skip
    record = {"grouped_within": str(measured.tolerance)}
    found = curator.apply(rows, conform(rows, ANNOTATION_SCHEMA), pl.DataFrame(), record)
    standing = found.annotations.filter(pl.col("status").is_in(NAMED))
    new = rows.select("feature_id").join(standing, "feature_id", "left", maintain_order="left")
    is_kept, is_own = new["name"].is_not_null(), new["status"].eq_missing(NAMED[0])
    # Classes are those of typed names here, whatever the rules call them.
    new = new.with_columns(pl.Series("class", [n and class_of(n) for n in new["name"]], pl.String))
    is_renamed = is_own & new["name"].ne_missing(lipids["name"])
    lipids = lipids.with_columns(
        new[key].zip_with(is_renamed if key == "class" else is_own, lipids[key]) for key in _DECIDED
    )
    members = measured.members.filter(is_kept).with_columns(
        lipid=pl.int_range(pl.len(), dtype=pl.UInt32)
    )
    return replace(measured, lipids=lipids.filter(is_kept), members=members)


def _subjects(decided: dict[str, Any]) -> set[tuple[str, str]]:
    return {(decided["feature_id"], decided[key]) for key in ("found", "name") if decided[key]}


def inherit(record: Record, origin: Record) -> None:
    """The decisions of the analysis stay in force, but where later ones are on the same name."""
    later = record.get("decided", [])
    again = {subject for own in later if own["applied"] for subject in _subjects(own)}
    kept = [
        own
        for own in origin.get("decided", ())
        if again.isdisjoint(_subjects(own)) and own not in later
    ]
    if kept:
        record["decided"] = [*kept, *later]


def _rejected_rows(applied: list[dict[str, Any]], amounts: pl.DataFrame) -> pl.DataFrame:
    rows, taken, times = [], set(amounts["name"]), defaultdict[object, list[float]](list)
    for own in (own for own in applied if own["decision"] == REJECT):
        # Each ion of one lipid may have a row.
        seen, rt = times[own["found"], own["polarity"]], own["rt_s"] or 0
        if any(abs(rt - other) <= SAME_LIPID for other in seen):
            continue
        seen.append(rt)
        name = own["found"]
        while name in taken:
            name += " (rejected)"
        taken.add(name)
        rows.append({
            "name": name, "class": own["found_class"], "passed": False, "why_not": REJECTED,
            "drift_corrected": False, "status": REJECTED, "flags": USER_FLAGS[1],
            "polarity": own["polarity"], "mz": own["mz"], "rt": own["rt_s"],
        })  # fmt: skip
    return pl.DataFrame(rows, amounts.schema)


def _overruled_in_one_polarity(applied: list[dict[str, Any]], amounts: pl.DataFrame) -> list[str]:
    """A name that was taken away in one polarity may still pass in the other."""
    passed = amounts.filter("passed").drop_nulls("polarity")
    by_species = defaultdict(list)
    for name, polarity, rt in passed.select("name", "polarity", "rt").rows():
        by_species[plain_name(name).species_key].append((name, polarity, rt))
    return [
        f"{name} still passes in {polarity} mode, though line {own['line']} of the decisions takes "
        "that name away in the other; decide on both"
        for own in applied
        if own["decision"] != ACCEPT and own["found"] and own["polarity"]
        for name, polarity, rt in by_species[plain_name(own["found"]).species_key]
        if polarity != own["polarity"]
        and plain_name(name).may_mean(plain_name(own["found"]))
        and not (own["decision"] == RENAME and plain_name(name).may_mean(plain_name(own["name"])))
        and (None in (rt, own["rt_s"]) or abs(rt - own["rt_s"]) <= SAME_PEAK)
    ]


def with_decisions(result: QuantifyResult) -> QuantifyResult:
    """A rejected name keeps a row that says so. It has no amounts, and takes none from others."""
    applied = [own for own in result.record.get("decided", ()) if own["applied"]]
    if not applied:
        return result
    rows = _rejected_rows(applied, result.amounts)
    counts = Counter(own["decision"] for own in applied)
    return replace(
        result,
        amounts=pl.concat([result.amounts, rows]),
        warnings=[*result.warnings, *_overruled_in_one_polarity(applied, result.amounts)],
        uncorrected=np.pad(result.uncorrected, ((0, rows.height), (0, 0)), constant_values=np.nan),
        methods=f"{result.methods} From a table of the user's decisions, {counts[ACCEPT]} "
        f"annotation(s) were accepted, {counts[REJECT]} rejected and {counts[RENAME]} renamed.",
    )
