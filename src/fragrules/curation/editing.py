"""Changes the readings of the features that decisions are about."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import count
from typing import Any

import polars as pl

from fragrules.chem.names import spellings
from fragrules.curation.matching import agree
from fragrules.curation.naming import Namer
from fragrules.io.decisions import ACCEPT, REJECT, RENAME
from fragrules.model.tables import ARTIFACT, CONFIDENT, NAMED, REJECTED, RIVAL, USER_FLAGS

Row = dict[str, Any]
EARLIER_ROW = "earlier_row"
MASS_MISMATCH = "mass_mismatch"
_FLAGS = dict(zip((ACCEPT, REJECT, RENAME), USER_FLAGS, strict=True))
_OF_THE_PEAK = ("source", "feature_id", "mz", "rt", "intensity", "scan_id", "isotope")
_OF_THE_AREA = ("isotope_overlap", "saturated", "mixed")


def _flags(row: Row) -> list[str]:
    return [flag for flag in (row.get("flags") or "").split(",") if flag]


def _mark(row: Row, status: str, verdict: str | None, origin: str | None = None) -> None:
    flags = [flag for flag in _flags(row) if flag not in USER_FLAGS]
    flags = [_FLAGS[verdict], *flags] if verdict else flags
    row.update(status=status, flags=",".join(flags) or None, origin=origin, adduct_group=None)


class Readings:
    """The annotations of some features, and of their lipids' other ions, as rows to edit."""

    def __init__(self, annotations: pl.DataFrame, ids: Collection[str], namer: Namer) -> None:
        self._all, self._namer = annotations.with_row_index(EARLIER_ROW), namer
        is_chosen = pl.col("feature_id").is_in(list(ids))
        groups = self._all.filter(is_chosen)["adduct_group"].drop_nulls()
        is_kin = pl.col("adduct_group").is_in(groups.implode()).fill_null(False)
        self._is_held = is_chosen | is_kin.any().over("feature_id")
        self._rows: dict[str, list[Row]] = defaultdict(list)
        self._lipids: dict[int, list[Row]] = defaultdict(list)
        for row in self._all.filter(self._is_held).to_dicts():
            self._rows[row["feature_id"]].append(row)
            self._lipids[row["adduct_group"]].append(row)
        highest: Any = annotations["adduct_group"].max()
        self._numbers: Iterator[int] = count((highest or 0) + 1)

    def standing(self, feature: str) -> list[Row]:
        """The feature's lipids or, without any, what it is an artifact of."""
        rows = self._rows[feature]
        named = [row for row in rows if row["status"] in NAMED]
        return named or [row for row in rows if row["status"] == ARTIFACT]

    def rejected(self, feature: str) -> Row | None:
        return next((row for row in self._rows[feature] if row["status"] == REJECTED), None)

    def find(self, feature: str, name: str, among_all: bool = False) -> Row | None:
        """The reading of this name, or else one that agrees with it."""
        rows = [*self.standing(feature), *(self._rows[feature] if among_all else ())]
        exact = (row for row in rows if row["name"] in spellings(name))
        return next(exact, None) or next((r for r in rows if agree(name, r["name"])), None)

    def _lipid_of(self, row: Row | None) -> list[Row]:
        if row is None or row["adduct_group"] is None:
            return [row] if row else []
        group = row["adduct_group"]
        return [own for own in self._lipids[group] if own["adduct_group"] == group]

    def reject(self, row: Row, note: str | None) -> None:
        """A lipid goes with all its ions. A further name of it goes alone."""
        lipid = self._lipid_of(row)
        first = next(own for own in lipid if own["feature_id"] == row["feature_id"])
        for own in lipid:
            if first["name"] == row["name"] or own["name"] == row["name"]:
                _mark(own, REJECTED, REJECT, note)

    def _reading(self, peak: Row, name: str, old: Row | None, ion: Row) -> Row:
        """The feature's own reading of this name, with its evidence, or else a new one."""
        rows = self._rows[peak["feature_id"]]
        for row in [*([old] if old else []), *rows]:
            if row["name"] in spellings(name):
                return row
        shown = old or next(iter(rows), peak)
        new = {key: shown.get(key) for key in _OF_THE_PEAK} | {"n_fragments": 0, "rank": None}
        new["flags"] = ",".join(flag for flag in _flags(shown) if flag in _OF_THE_AREA)
        rows.append(new | self._namer.described(name) | ion)
        return rows[-1]

    def _promote(self, row: Row, rank: int) -> None:
        rows, before = self._rows[row["feature_id"]], row["rank"]
        for other in rows:
            if other is not row and before != rank and rank <= other["rank"] <= (before or 1e9):
                other["rank"] += 1
        row["rank"] = rank
        rows.sort(key=lambda own: (own["rank"], own is not row))

    def give(self, peak: Row, name: str, old: Row | None, verdict: str) -> bool:
        """Names a peak, and those other ions of the `old` lipid that the name explains.

        Returns False if the rules know the name, and no ion of it has the peak's m/z.
        """
        lipid, feature, polarity = self._lipid_of(old), peak["feature_id"], peak.get("polarity")
        group = old["adduct_group"] if old else None
        group = next(self._numbers) if group is None else group
        olds: dict[str, Row | None] = {row["feature_id"]: row for row in reversed(lipid)}
        olds.setdefault(feature, None)
        is_kept = old is not None and old["name"] in spellings(name)
        is_read = any(row["name"] in spellings(name) for row in self._rows[feature])
        is_known = not is_kept and self._namer.knows(name)
        fits = not is_known or is_read or bool(self._namer.ion(name, peak["mz"], polarity))
        for row in lipid:
            _mark(row, RIVAL, None)
        for own, before in olds.items():
            place = before or peak
            ion: Row | None = {"adduct": before and before["adduct"]}
            if is_known and fits:
                ion = self._namer.ion(name, place["mz"], polarity)
            if ion is None and own != feature:
                continue
            row = self._reading(
                place, name, old if is_kept and own == feature else before, ion or {}
            )
            self._promote(row, before["rank"] if before else 1)
            if not fits and MASS_MISMATCH not in _flags(row):
                row["flags"] = ",".join([MASS_MISMATCH, *_flags(row)])
            _mark(row, CONFIDENT, verdict)
            row["adduct_group"] = group
            self._lipids[group].append(row)
        return fits

    def table(self) -> pl.DataFrame:
        """All annotations, each with its `EARLIER_ROW`, which a new one lacks."""
        rows = [row for own in self._rows.values() for row in own]
        cells = {name: [row.get(name) for row in rows] for name in self._all.columns}
        table = pl.concat([self._all.filter(~self._is_held), pl.DataFrame(cells, self._all.schema)])
        place = pl.col(EARLIER_ROW).min().over("feature_id")
        return table.sort(place, nulls_last=True, maintain_order=True)
