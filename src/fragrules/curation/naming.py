"""What follows from a name that a user typed: its class, formula and adduct."""

import os
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from statistics import median
from typing import Any

import polars as pl

from fragrules.base.errors import FragrulesError
from fragrules.chem.adduct import parse_adduct
from fragrules.chem.chain import NO_LABEL
from fragrules.chem.formula import parse_formula
from fragrules.chem.levels import MOLECULAR_SPECIES, SN_POSITION, SPECIES
from fragrules.chem.names import parse_name
from fragrules.chem.tolerance import Tolerance
from fragrules.language.expected import entries_of
from fragrules.language.ruleset import Entry, NamedLipid, RuleSet, load_rules
from fragrules.model.evidence import POLARITIES
from fragrules.model.tables import CONFIDENT

_SAMPLED = 100


def usual_error(annotations: pl.DataFrame) -> float:
    """In ppm: how far off the m/z of confident ions lie, since features keep theirs as measured."""
    sure = annotations.filter(status=CONFIDENT).select("mz", "formula", "adduct").drop_nulls()
    errors = []
    for mz, formula, adduct in sure.gather_every(sure.height // _SAMPLED + 1).rows():
        with suppress(FragrulesError):
            errors.append(1e6 * (mz / parse_adduct(adduct).mz(parse_formula(formula).mass) - 1))
    return abs(median(errors)) if errors else 0.0


class Namer:
    """The rules are loaded only if a name has to be looked up."""

    def __init__(self, sources: Sequence[str], tolerance: Tolerance) -> None:
        self._sources = ["standard", *filter(os.path.exists, sources)]
        self._tolerance = tolerance
        self._found: dict[str, list[tuple[NamedLipid, list[Entry]]]] = {}

    @cached_property
    def _rules(self) -> RuleSet:
        return load_rules(self._sources)

    def _lipids(self, name: str) -> list[tuple[NamedLipid, list[Entry]]]:
        if name not in self._found:
            rules, self._found[name] = self._rules, []
            try:
                if parse_name(name).total.label != NO_LABEL:
                    rules = rules.with_standards([name])
                self._found[name] = [(own, entries_of(own, rules)) for own in rules.find(name)]
            except FragrulesError:
                return []
        return self._found[name]

    def knows(self, name: str) -> bool:
        return bool(self._lipids(name))

    def described(self, name: str) -> dict[str, Any]:
        """The columns of an annotation that need no peak."""
        parsed = parse_name(name)
        level = SN_POSITION if parsed.placed else MOLECULAR_SPECIES
        columns = {"name": name, "level": level if len(parsed.chains) > 1 else SPECIES}
        for (lipid, code, _), _ in self._lipids(name)[:1]:
            return columns | {"class": lipid.name, "species": lipid.species_name(code)}
        return columns | {"class": parsed.head, "species": name}

    def ion(self, name: str, mz: float | None, polarity: str | None) -> dict[str, Any] | None:
        """The columns of the ion of this name that has this m/z. Its class's adducts go first."""
        lipids = self._lipids(name)
        if not lipids or mz is None:
            return (
                {"formula": str(lipids[0][0].lipid.formula(lipids[0][0].code))} if lipids else None
            )
        usual = [(named, entry.adduct) for named, entries in lipids for entry in entries]
        others = dict.fromkeys(entry.adduct for entry in self._rules.entries)
        for ions in (usual, [(lipids[0][0], adduct) for adduct in others]):
            errors = [
                (mz - adduct.mz(named.lipid.formula(named.code).mass), named, adduct)
                for named, adduct in ions
                if polarity in (None, POLARITIES[adduct.polarity])
            ]
            for error, (lipid, code, _), adduct in sorted(errors, key=lambda own: abs(own[0]))[:1]:
                if abs(error) <= self._tolerance.at(mz):
                    return {
                        "class": lipid.name, "formula": str(lipid.formula(code)),
                        "adduct": str(adduct), "ppm": round(1e6 * error / (mz - error), 2),
                    }  # fmt: skip
        return None
