"""What a typed name says: its class and species and, by the rules, its formula and fragments."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, lru_cache
from typing import NamedTuple

from fragrules.base.errors import FragrulesError
from fragrules.chem.adduct import parse_adduct
from fragrules.chem.chain import NO_LABEL
from fragrules.chem.formula import Formula, parse_formula
from fragrules.chem.isotopes import monoisotopic_share
from fragrules.chem.names import ParsedName, parse_name
from fragrules.language.expected import entries_of, expected_ions
from fragrules.language.ions import precursor_ion
from fragrules.language.ruleset import NamedLipid, RuleSet, load_rules

UNIT_RESOLUTION = 0.5
_MASS_PER_ATOM = {"C": 15.5, "H": 8.5, "O": 130}
STANDARD_MARK = r"(?i)\bISTD\b|\(IS\)|[ _]IS$"
_REMARKS = re.compile(r" \[[^\]]*\][+-]?| @.*| #\d+$")


class Ion(NamedTuple):
    atoms: Formula
    charge: int


@lru_cache(maxsize=1 << 14)
def plain_name(name: str) -> ParsedName:
    """`TG 48:1 d7 [-15:0] (ISTD)` is read as `TG 48:1(d7)`."""
    bare = _REMARKS.sub("", name.rpartition("|")[2]).strip()
    parsed = parse_name(bare or name)
    return parsed if parsed.chains else _before_remark(bare) or parsed


def _before_remark(name: str) -> ParsedName | None:
    parsed = parse_name(" ".join(name.split()[:2]))
    return parsed if parsed.chains else None


def class_of(name: str) -> str:
    parsed = plain_name(name)
    return f"{parsed.head} {max(parsed.prefixes, default='')}".strip()


def is_labelled(name: str) -> bool:
    return plain_name(name).total.label != NO_LABEL


def ion_of(formula: str | None, adduct: str | None) -> Ion | None:
    """Without an adduct that can be read, the molecule stands for its ion."""
    with suppress(FragrulesError):
        if atoms := formula and parse_formula(formula):
            with suppress(FragrulesError):
                if adduct and (own := parse_adduct(adduct)).charge:
                    whole = atoms * own.molecules + own.change
                    return Ion(whole if whole.is_physical else atoms, abs(own.charge))
            return Ion(atoms, 1)
    return None


def typical_atoms(mass: float) -> Formula:
    """Of something made mostly of fatty chains."""
    return Formula.of({element: round(mass / each) for element, each in _MASS_PER_ATOM.items()})


def share_of(ion: Ion | None) -> float:
    """The share of the molecules in the monoisotopic peak; NaN if it is not known."""
    with suppress(FragrulesError):
        if ion:
            return monoisotopic_share(ion.atoms)
    return float("nan")


class Formulas:
    """The rules are loaded only if a name has to be looked up."""

    def __init__(self, sources: Sequence[str] = ("standard",)) -> None:
        self._sources = sources
        self._found: dict[str, list[NamedLipid]] = {}

    @cached_property
    def _rules(self) -> RuleSet:
        return load_rules(self._sources)

    def _lipids(self, name: str) -> list[NamedLipid]:
        if name not in self._found:
            self._found[name] = self._look_up(plain_name(name))
        return self._found[name]

    def _look_up(self, parsed: ParsedName) -> list[NamedLipid]:
        spellings = [str(parsed)]
        if parsed.chains:
            # A label may be unknown to the rules, and older names leave out a base's oxygens.
            whole = parsed.total.unlabelled
            sums = (whole, whole._replace(oxygens=whole.oxygens or 2))
            prefix = max(parsed.prefixes)
            spellings += [f"{parsed.head} {prefix}{own}" for own in sums]
        for spelling in spellings:
            with suppress(FragrulesError):
                return self._rules.find(spelling)
        return []

    def of(self, name: str) -> str | None:
        found = self._lipids(name)
        if not found:
            return None
        lipid, code, _ = found[0]
        atoms, label = lipid.formula(code), plain_name(name).total.label
        for heavy, light, count in (("D", "H", label.deuterium), ("[13C]", "C", label.carbon_13)):
            atoms += Formula.of({heavy: 1, light: -1}) * max(count - atoms[heavy], 0)
        return str(atoms)

    def transition(self, name: str | None, q1: float, q3: float) -> tuple[Formula, Formula]:
        """The atoms that the product ion keeps, and those that it loses."""
        for named in self._lipids(name) if name else ():
            core = named.lipid.core_formula(named.code)
            for entry in entries_of(named, self._rules):
                precursor = precursor_ion(entry.lipid, entry.adduct)
                whole = precursor.formula(core, Formula())
                if not whole or abs(precursor.mz(core.mass) - q1) > UNIT_RESOLUTION:
                    continue
                for ion in expected_ions(entry, named.code, named.chains):
                    kept = ion.formula if abs(ion.mz - q3) <= UNIT_RESOLUTION else None
                    if kept and kept.is_physical and (whole - kept).is_physical:
                        return kept, whole - kept
        return typical_atoms(q3), typical_atoms(max(q1 - q3, 0))
