"""Applies a table of decisions to annotations, and keeps account of what became of each."""

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Self

import polars as pl

from fragrules.chem.tolerance import Tolerance, parse_measurable
from fragrules.curation.editing import EARLIER_ROW, Readings, Row
from fragrules.curation.matching import LEAST_TOLERANCE, NO_PEAK, Match, Peaks, agree
from fragrules.curation.naming import Namer, usual_error
from fragrules.io.decisions import ACCEPT, REJECT, RENAME, Decision, read_decisions
from fragrules.model.notes import Notes
from fragrules.model.record import Record, hashed
from fragrules.model.tables import CONFIDENT, REJECTED

MOST_WARNINGS = 10
_READING = ("feature_id", "name", "class", "adduct", "rank")


class Outcome(NamedTuple):
    applied: bool = False
    remark: str | None = NO_PEAK
    """Why it was not applied, or what is doubtful though it was."""
    feature_id: str | None = None
    found: str | None = None
    """The name that the peak had."""
    found_class: str | None = None


class Curated(NamedTuple):
    annotations: pl.DataFrame
    evidence: pl.DataFrame
    earlier_rows: pl.Series
    """Each annotation's row before the decisions; null for a new name."""


def searched_within(record: Mapping[str, Any]) -> Tolerance:
    """The widest tolerance of precursors that an analysis used."""
    texts = [run.get("precursor_tolerance") for run in record.get("tolerances", ())]
    texts = texts or [record.get("settings", {}).get("precursor_tolerance")]
    widest = LEAST_TOLERANCE
    for text in filter(None, [*texts, record.get("grouped_within")]):
        widest = widest.covering(parse_measurable(text))
    return widest


def _subject(decision: Decision, readings: Readings, feature: str) -> tuple[Row | None, str | None]:
    """The reading that a decision is about, or why it no longer fits the feature."""
    first = next(iter(readings.standing(feature)), None)
    now = f"the peak is now named {first['name']}" if first else "the peak has no name now"
    if decision.decision == RENAME:
        names = filter(None, (decision.was, decision.name))
        return next(filter(None, (readings.find(feature, n) for n in names)), first), None
    if decision.name is None:
        first = first or readings.rejected(feature)
        return first, None if first else now
    if own := readings.find(feature, decision.name):
        return own, None
    other = readings.find(feature, decision.name, among_all=True)
    if decision.decision == REJECT:
        return (other, None) if other and other["status"] == REJECTED else (first, now)
    return first, now if first and not other else None


def _carry_out(decision: Decision, readings: Readings, peak: Row, old: Row | None) -> str | None:
    """Returns what is doubtful."""
    name = decision.name or (old["name"] if old else "")
    if decision.decision == REJECT and old:
        for row in [old] if decision.name else readings.standing(peak["feature_id"]):
            readings.reject(row, decision.note)
        return None
    # Chains that the rules have since become sure of do not contradict an accepted sum.
    is_sure = old is not None and old["status"] == CONFIDENT and agree(name, old["name"])
    if old and is_sure and decision.decision == ACCEPT and name == old["species"]:
        name = old["name"]
    if not readings.give(peak, name, old, decision.decision):
        return f"no ion of {name} has this m/z"
    return None


def _described(decision: Decision) -> str:
    place = [f"m/z {decision.mz:.4f}"] if decision.mz else []
    place += [f"{decision.rt_s:g} s"] if decision.rt_s is not None else []
    where = ", ".join([*place, *filter(None, [decision.polarity])])
    verb = "rename to" if decision.decision == RENAME else decision.decision
    return " ".join(filter(None, [verb, decision.name, where and f"at {where}"]))


class Curator:
    """One table of decisions, for any number of runs. A decision counts if it fits one of them."""

    def __init__(self, decisions: Sequence[Decision], path: Path | None = None) -> None:
        self.decisions, self._path, self.notes = decisions, path, Notes()
        self._files = hashed([path] if path else [])
        self._outcomes = [Outcome()] * len(decisions)

    @classmethod
    def read(
        cls, given: str | Path | None, earlier: Record, rt_unit: str | None = None
    ) -> Self | None:
        """Of the given file, or else of the one that a repeated record names."""
        if not (path := given or next(iter(earlier.paths("decisions")), None)):
            return None
        notes = Notes()
        curator = cls(read_decisions(Path(path), notes, rt_unit), Path(path))
        curator.notes = notes
        return curator

    @classmethod
    def recalled(cls, record: Record) -> Self:
        """Of the decisions that a record holds, whatever became of their file."""
        rows = record.get("decided", ())
        return cls([Decision(**{key: row[key] for key in Decision._fields}) for row in rows])

    def _decide(
        self, decision: Decision, readings: Readings, peak: Row, taken: dict[object, Decision]
    ) -> Outcome:
        feature = peak["feature_id"]
        old, why_not = _subject(decision, readings, feature)
        met = Outcome(False, why_not, feature, *((old["name"], old["class"]) if old else ()))
        # A peak from which a name was taken may get another.
        lipid = old["adduct_group"] if old else None
        claim = feature if lipid is None else lipid
        names = [decision.judged] if decision.judged else []
        earlier = taken.get(claim) or next((taken.get((feature, n)) for n in names), None)
        if earlier and (earlier.decision, earlier.name) != (decision.decision, decision.name):
            return met._replace(remark=f"line {earlier.line} decides on the same lipid")
        if why_not:
            return met
        if decision.decision == REJECT and old:
            taken[(feature, old["name"]) if decision.name else feature] = decision
        remark = _carry_out(decision, readings, peak, old)
        if decision.decision != REJECT:
            given = readings.find(feature, decision.name or met.found or "")
            taken[given["adduct_group"] if given else feature] = decision
        return met._replace(applied=True, remark=remark)

    def apply(
        self,
        features: pl.DataFrame,
        annotations: pl.DataFrame,
        evidence: pl.DataFrame,
        record: Mapping[str, Any],
    ) -> Curated:
        """Each `feature_id` must stand for one feature. `record` is that of their analysis."""
        searched = searched_within(record)
        tolerance = Tolerance(searched.ppm + usual_error(annotations), searched.daltons)
        peaks = Peaks(features, annotations, tolerance)
        matches: list[Match] = [peaks.match(decision) for decision in self.decisions]
        rows = sorted({row for match in matches for row in match.rows})
        kept = [key for key in ("source", "intensity", "scan_id") if key in features.columns]
        held = dict(
            zip(
                rows,
                peaks.table.with_columns(*(features[key] for key in kept))[rows].to_dicts(),
                strict=True,
            )
        )
        namer = Namer(record.get("settings", {}).get("rules") or (), tolerance)
        readings = Readings(annotations, [peak["feature_id"] for peak in held.values()], namer)
        taken: dict[object, Decision] = {}
        # Of two decisions on one lipid the nearer holds, and of two as near the later.
        for index in sorted(range(len(matches)), key=lambda i: (round(matches[i].distance, 1), -i)):
            decision, match = self.decisions[index], matches[index]
            found = [self._decide(decision, readings, held[row], taken) for row in match.rows]
            self._outcomes[index] = max(
                [self._outcomes[index], *(found or [Outcome(remark=match.why_not)])],
                key=lambda own: (own.applied, own.remark != NO_PEAK),
            )
        table = readings.table()
        earlier = table[EARLIER_ROW]
        return Curated(table.drop(EARLIER_ROW), _reranked(evidence, annotations, table), earlier)

    def account(self, record: Record, notes: list[str], warnings: list[str]) -> None:
        """Adds what became of the decisions to a result, and starts anew."""
        pairs = list(zip(self.decisions, self._outcomes, strict=True))
        self._outcomes = [Outcome()] * len(pairs)
        record["decisions"] = self._files
        record["decided"] = [own._asdict() | outcome._asdict() for own, outcome in pairs]
        file = self._path.name if self._path else "decisions"
        counts = Counter(own.decision for own, outcome in pairs if outcome.applied)
        doubts = [
            f"{file}:{own.line}: "
            + ("applied, but check it" if outcome.applied else "no match, so it is not applied")
            + f": {_described(own)}: {outcome.remark}"
            for own, outcome in pairs
            if outcome.remark
        ]
        if more := len(doubts[MOST_WARNINGS:]):
            doubts[MOST_WARNINGS:] = [
                f'{file}: {more} more like these; the record\'s "decided" has all'
            ]
        summary = (
            f"{file}: {counts.total()} of {len(pairs)} decisions applied: {counts[ACCEPT]} "
            f"accepted, {counts[REJECT]} rejected, {counts[RENAME]} renamed"
        )
        notes += [*self.notes.info, summary]
        warnings += [*self.notes.warnings, *doubts]


def _reranked(evidence: pl.DataFrame, before: pl.DataFrame, after: pl.DataFrame) -> pl.DataFrame:
    """Fragments are tied to their reading by its rank, among other things."""
    if not evidence.height:
        return evidence
    kept = after.drop_nulls(EARLIER_ROW)
    ranks = before[kept[EARLIER_ROW]].select(_READING).with_columns(new_rank=kept["rank"])
    moved = ranks.filter(pl.col("rank") != pl.col("new_rank")).unique(_READING, keep="first")
    joined = evidence.join(moved, _READING, "left", nulls_equal=True, maintain_order="left")
    return joined.with_columns(rank=pl.coalesce("new_rank", "rank")).drop("new_rank")
