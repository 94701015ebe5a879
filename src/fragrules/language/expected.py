"""The ions that the rules expect of one lipid."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Bools, Ints
from fragrules.chem.chain import PREFIX, Composition
from fragrules.chem.formula import Formula
from fragrules.language.conditions import Condition
from fragrules.language.ions import applies, is_remainder, resolve
from fragrules.language.lipid_class import within
from fragrules.language.ruleset import Entry, NamedLipid, RuleSet
from fragrules.language.terms import Fragment


class ExpectedIon(NamedTuple):
    mz: float
    formula: Formula | None
    charge: int
    fragment: Fragment
    position: int
    """Counted from 1; 0 for a class fragment."""
    chain: str | None
    role: str
    """required, sufficient, supporting, occasional or excluding."""
    weight: float
    min_percent: float


def forms(entry: Entry, codes: Ints) -> Bools:
    """Which of its class's sum compositions, or named compounds, an entry's rules are for."""
    lipid, ion, _ = entry
    if ion.compounds:
        return np.isin(list(lipid.spec.compounds), ion.compounds)[codes]
    return within(ion.totals, codes) if ion.totals else np.ones(len(codes), bool)


def entries_of(named: NamedLipid, rules: RuleSet) -> list[Entry]:
    """The adducts, with their rules, that a lipid can form."""
    code = np.array([named.code])
    return [e for e in rules.entries if e.lipid is named.lipid and forms(e, code)[0]]


def _leaves(
    condition: Condition, entry: Entry, subject: Composition, weight: float = 1, floor: float = 0
) -> Iterator[tuple[Fragment, float, float]]:
    when = condition.when
    if is_remainder(condition) or not applies(condition, entry.lipid, entry.adduct):
        return
    spans = (when.carbons, when.double_bonds, when.oxygens) if when else ()
    if not all(count in span for count, span in zip(subject, spans, strict=False)):
        return
    weight *= condition.weight
    floor = max(floor, condition.min_percent, condition.min_fragment_percent)
    if condition.fragment:
        yield condition.fragment, weight, floor
    for member in condition.members:
        yield from _leaves(member, entry, subject, weight, floor)


def _role(condition: Condition, among: Sequence[Condition]) -> str:
    if condition.excluding:
        return "excluding"
    if condition.required:
        return "required"
    if condition.occasional:
        return "occasional"
    idle = condition.supporting or any(other.required for other in among)
    return "supporting" if idle else "sufficient"


def expected_ions(entry: Entry, code: int, chains: Sequence[Composition] = ()) -> list[ExpectedIon]:
    """The class fragments of a sum composition and, if `chains` are given, their fragments."""
    lipid, ion, adduct = entry
    core = lipid.core_formula(code)
    lists = [(0, Composition.from_code(code), ion.class_fragments)]
    lists += [(p, chain, ion.chain_conditions(p)) for p, chain in enumerate(chains, 1)]
    expected = []
    for position, subject, conditions in lists:
        own = subject.formula if position else Formula()
        label = f"{PREFIX[lipid.kinds[position - 1]]}{subject}" if position else None
        for condition in conditions:
            for fragment, weight, floor in _leaves(condition, entry, subject):
                found = resolve(fragment, lipid, adduct, bool(position))
                expected.append(
                    ExpectedIon(
                        found.mz(core.mass, own.mass), found.formula(core, own), found.charge,
                        fragment, position, label, _role(condition, conditions), weight, floor,
                    )
                )  # fmt: skip
    return expected
