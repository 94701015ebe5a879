"""Checks of a class that the models cannot make alone. Each check is one small function."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from fragrules.base.diagnostics import Diagnostic, problem
from fragrules.base.errors import TextError, suggest
from fragrules.base.located import KeyPath, place_of
from fragrules.chem.adduct import Adduct
from fragrules.chem.chain import Composition, total
from fragrules.chem.formula import Formula
from fragrules.chem.smiles import heavy_atoms, write_smiles
from fragrules.language import terms as t
from fragrules.language.conditions import Condition
from fragrules.language.ions import applies, ions_at, is_remainder, precursor_ion, resolve
from fragrules.language.lipid_class import LipidClass, within
from fragrules.language.model import Ion
from fragrules.language.typed_masses import Typed, likely_slip

LIGHTEST_ION = 10.0


class Finding(NamedTuple):
    path: KeyPath
    fault: TextError
    severity: Literal["error", "warning"] = "error"
    on_key: bool = False


def _ions(lipid: LipidClass) -> Iterator[tuple[KeyPath, Ion, list[Adduct]]]:
    for index, ion in enumerate(lipid.spec.ions):
        adducts = []
        for text in ion.adducts:
            try:
                adducts.append(lipid.precursor_adduct(text))
            except TextError:
                continue  # `_adducts` reports it
        yield ("ions", index), ion, adducts


def _lists(path: KeyPath, ion: Ion) -> Iterator[tuple[KeyPath, str, Sequence[Condition]]]:
    yield (*path, "class_fragments"), "", ion.class_fragments
    for position, conditions in ion.chain_fragments.items():
        yield (*path, "chain_fragments", position), position, conditions


def _largest_chains(lipid: LipidClass) -> list[Composition]:
    """Chains that hold whatever a sound rule can ask of this class."""
    return [
        max(p.chains(), key=lambda c: (c.oxygens, c.carbons, -c.double_bonds)) for p in lipid.pools
    ]


def _adducts(lipid: LipidClass) -> Iterator[Finding]:
    seen: set[tuple[str, str]] = set()
    for path, ion, adducts in _ions(lipid):
        named = [((*path, "adducts", i), text) for i, text in enumerate(ion.adducts)]
        others = [((*path, "requires_adduct", i), a) for i, a in enumerate(ion.requires_adduct)]
        for where, _, conditions in _lists(path, ion):
            for index, condition in enumerate(conditions):
                for at, leaf in condition.walk((*where, index)):
                    listed = enumerate(leaf.when.adducts if leaf.when else ())
                    others += [((*at, "when", "adducts", i), text) for i, text in listed]
        for at, text in named + others:
            try:
                adduct = lipid.precursor_adduct(text)
            except TextError as error:
                yield Finding(at, error)
                continue
            if adducts and adduct.polarity != adducts[0].polarity:
                message = f"{adduct} and {adducts[0]} differ in polarity"
                yield Finding(at, TextError(message, "wrong-polarity", "give each its own entry"))
            if (at, text) in named:
                keys = {
                    (str(adduct), name) for name in ion.compounds or lipid.spec.compounds or [""]
                }
                if keys & seen:
                    fault = TextError(f"{adduct} already has rules", "duplicate", "keep one entry")
                    yield Finding(at, fault)
                seen |= keys


def _judge(fragment: t.Fragment, lipid: LipidClass, adduct: Adduct, position: str) -> None:
    ion = resolve(fragment, lipid, adduct, bool(position))
    if (ion.charge > 0) != (adduct.charge > 0):
        message = f'"{fragment}" has the opposite charge to {adduct}'
        raise TextError(message, "wrong-polarity", "move it to an entry of its own polarity")
    chains = _largest_chains(lipid)
    codes = [total(chains).code] if chains else lipid.species.codes.tolist()
    core = max(map(lipid.core_formula, codes), key=lambda formula: formula.mass)
    slot = int(position[2]) - 1 if position.startswith("sn") else len(chains) - 1
    chain = chains[slot].formula if position and 0 <= slot < len(chains) else Formula()
    parent = precursor_ion(lipid, adduct)
    mass = ion.mz(core.mass, chain.mass) * abs(ion.charge)
    if mass > parent.mz(core.mass) * abs(parent.charge) + 0.01:
        message = f'"{fragment}" is heavier than its precursor, {adduct}'
        raise TextError(message, "heavier-than-precursor", "check the block and the adduct")
    atoms, whole = ion.formula(core, chain), parent.formula(core, Formula())
    if mass < LIGHTEST_ION:
        raise TextError(f'"{fragment}" leaves no ion', "impossible-fragment", "check its mass")
    if atoms is None or whole is None:
        return
    if lacking := [e for e, n in atoms.atoms + (whole - atoms).atoms if n < 0]:
        message = f'"{fragment}" needs more {lacking[0]} than {lipid.name} {adduct} has'
        raise TextError(message, "impossible-fragment", "check the formula")
    if atoms["H"] > 2 * (atoms["C"] + atoms["[13C]"]) + atoms["N"] + 3 * atoms["P"] + 4:
        message = f'"{fragment}" has more hydrogens than its atoms can bind'
        raise TextError(message, "impossible-fragment", "is a zero written for the letter O?")


def _fragments(lipid: LipidClass) -> Iterator[Finding]:
    for path, ion, adducts in _ions(lipid):
        for where, position, conditions in _lists(path, ion):
            for index, top in enumerate(conditions):
                if position and is_remainder(top) and top.model_fields_set == {"fragment"}:
                    continue
                for at, leaf in top.walk((*where, index)):
                    operands = [o for _, o in leaf.compare.weighted()] if leaf.compare else []
                    at = (*at, "compare" if leaf.compare else "fragment")
                    for operand in filter(None, [leaf.fragment, *operands]):
                        fault = _fault_of(operand, lipid, adducts, position, (top, leaf))
                        if fault:
                            yield Finding(at, fault.shifted(str(leaf).find(str(operand))))


def _can_apply(nested: tuple[Condition, ...], lipid: LipidClass, position: str) -> bool:
    """A shared part may hold rules for more oxygens than this class's chains have."""
    most = [chain.oxygens for chain in _largest_chains(lipid)]
    if position.startswith("sn"):
        most = most[int(position[2]) - 1 :][:1]
    oxygens = max(most, default=0) if position else sum(most)
    return all(c.when is None or c.when.oxygens[0] <= oxygens for c in nested)


def _fault_of(
    operand: t.Operand,
    lipid: LipidClass,
    adducts: list[Adduct],
    position: str,
    nested: tuple[Condition, ...] = (),
) -> TextError | None:
    """A rule shared by several adducts is impossible only if it is so for all of them."""
    if isinstance(operand, t.Percent):
        return None
    if isinstance(operand, t.AtPosition):
        return TextError(f'"{operand}" names a position', "misplaced-rule", "use position_rules")
    fault = None
    for adduct in adducts if _can_apply(nested, lipid, position) else ():
        try:
            if all(applies(condition, lipid, adduct) for condition in nested):
                _judge(operand, lipid, adduct, position)
                return None
        except TextError as error:
            fault = fault or error
    # A veto is about another molecule's ion, and a pinned table may mean other than it says.
    lenient = any(condition.excluding for condition in nested) or bool(lipid.pinned)
    if fault and lenient and fault.code in ("impossible-fragment", "heavier-than-precursor"):
        return None
    return fault


def _duplicates(lipid: LipidClass) -> Iterator[Finding]:
    for path, ion, _ in _ions(lipid):
        for where, position, conditions in _lists(path, ion):
            shared = ion.chain_fragments.get("each", ()) if position.startswith("sn") else ()
            for index, condition in enumerate(conditions):
                if condition in (*shared, *conditions[:index]):
                    fault = TextError(f'"{condition}" is listed twice', "duplicate", "remove one")
                    yield Finding((*where, index), fault, "warning")


def _nominal_masses(lipid: LipidClass) -> Iterator[Finding]:
    for path, ion, _ in _ions(lipid):
        for where, _, conditions in _lists(path, ion):
            for index, top in enumerate(conditions):
                for at, leaf in top.walk((*where, index)):
                    if re.fullmatch(r"(NL-)?\d+(\.\d?)?", str(leaf.fragment)):
                        hint = "write the formula, or four decimals"
                        fault = TextError(f'"{leaf}" is not an exact mass', "nominal-mass", hint)
                        yield Finding((*at, "fragment"), fault, "warning")


def _typed_masses(lipid: LipidClass) -> Iterator[Finding]:
    """A veto is about another molecule's ion, and a pinned table may mean other than it says."""
    for path, ion, adducts in () if lipid.pinned else _ions(lipid):
        for where, _, conditions in _lists(path, ion) if adducts else ():
            for index, top in enumerate(conditions):
                for at, leaf in () if top.excluding else top.walk((*where, index)):
                    if fault := _slip_in(leaf.fragment, lipid, adducts):
                        yield Finding((*at, "fragment"), fault, "warning")


def _slip_in(fragment: object, lipid: LipidClass, adducts: list[Adduct]) -> TextError | None:
    found = re.fullmatch(r"(NL-)?(\d+\.\d{2,})", str(fragment))
    if not found or any(abs(adduct.charge) > 1 for adduct in adducts):
        return None
    chains, sign = _largest_chains(lipid), adducts[0].polarity
    codes = [total(chains).code] if chains else lipid.species.codes.tolist()
    ions = [lipid.formula(code) + adduct.change for code in codes for adduct in adducts]
    whole = Formula.of({e: max(own[e] for own in ions) for one in ions for e, _ in one.atoms})
    seen = [
        example.precursor - mz if found[1] else mz
        for example in lipid.spec.examples
        if (example.polarity == "positive") == (sign > 0)
        for mz in example.peaks
    ]
    return likely_slip(Typed(found[2], 0 if found[1] else sign), whole, seen)


def _positions(lipid: LipidClass) -> Iterator[Finding]:
    count = len(lipid.pools)
    for path, ion, _ in _ions(lipid):
        for position in ion.chain_fragments:
            if not count or (position != "each" and int(position[2]) > count):
                message = f"{lipid.name} has {count} chains, so there is no {position}"
                fault = TextError(message, "unknown-position", "check chains")
                yield Finding((*path, "chain_fragments", position), fault, on_key=True)
        empty = [f"sn{p}" for p in range(1, count + 1) if not ion.chain_conditions(p)]
        if empty and (ion.chain_fragments or ion.needs != "class"):
            hint = "give it fragments, or remainder"
            fault = TextError(f"no rule shows the chain at {empty[0]}", "missing-position", hint)
            yield Finding((*path, "chain_fragments"), fault, on_key=True)
        lists = [ion.chain_conditions(position) for position in range(1, count + 1)]
        if sum(bool(own) and all(map(is_remainder, own)) for own in lists) > 1:
            hint = "only one chain can be the remainder; give the others fragments"
            fault = TextError("no set of chains can be shown", "missing-position", hint)
            yield Finding((*path, "chain_fragments"), fault, on_key=True)


def _position_rules(lipid: LipidClass) -> Iterator[Finding]:
    for path, ion, adducts in _ions(lipid):
        for index, rule in enumerate(ion.position_rules):
            at = (*path, "position_rules", index, "compare")
            fault: TextError | None
            if rule.comparison and rule.comparison.left == rule.comparison.right:
                fault = TextError("both sides are the same", "duplicate", "compare two positions")
                yield Finding(at, fault)
            for _, operand in rule.comparison.weighted() if rule.comparison else ():
                fault = None
                if not isinstance(operand, t.AtPosition):
                    fault = _fault_of(operand, lipid, adducts, "")
                elif operand.position > len(lipid.pools):
                    message = f"{lipid.name} has no sn{operand.position}"
                    fault = TextError(message, "unknown-position", "check chains")
                elif not isinstance(operand.ions, t.Family):
                    fault = _fault_of(operand.ions, lipid, adducts, f"sn{operand.position}")
                elif adducts and not any(ions_at(operand, ion, lipid, a) for a in adducts):
                    hint = "list one of its ions under chain_fragments"
                    fault = TextError(
                        f'no chain rule finds "{operand.ions}"', "unfound-block", hint
                    )
                if fault:
                    start = max(str(rule.compare).find(str(operand)), 0)
                    span = (start, len(str(operand)))
                    yield Finding(at, TextError(fault.message, fault.code, fault.hint, *span))


def _members(lipid: LipidClass) -> Iterator[Finding]:
    spec, count = lipid.spec, len(lipid.pools)
    for path, ion, _ in _ions(lipid):
        for index, name in enumerate(ion.compounds):
            if name not in spec.compounds:
                hint = suggest(name, spec.compounds)
                fault = TextError(f'no compound is named "{name}"', "unknown-compound", hint)
                yield Finding((*path, "compounds", index), fault)
        if ion.totals and not count:
            fault = TextError("named compounds have no totals", "misplaced-rule", "use compounds")
            yield Finding((*path, "totals"), fault)
        elif ion.totals and not within(ion.totals, lipid.species.codes).any():
            fault = TextError("no sum of chains is left", "bad-chain", "widen totals")
            yield Finding((*path, "totals"), fault)
    for index, chains in enumerate(spec.standards):
        if len(chains) != count:
            fault = TextError(f"{spec.name} has {count} chains", "bad-chain", "give one for each")
            yield Finding(("standards", index), fault)
    if sorted(lipid.name_order) != list(range(count)):
        fault = TextError("name_order is incomplete", "unknown-position", "list each position once")
        yield Finding(("name_order",), fault)
    if spec.name_pattern and sorted(spec.name_pattern.positions) != list(range(count)):
        fault = TextError(
            "name_pattern does not fit the chains", "unknown-position", "write each position once"
        )
        yield Finding(("name_pattern",), fault)
    if not len(lipid.species.codes):
        yield Finding(
            ("totals",), TextError("no sum of chains is left", "bad-chain", "widen totals")
        )
    elif not lipid.formula(int(lipid.species.codes[-1])).is_physical:
        yield Finding(
            ("minus",), TextError("too many atoms are taken", "bad-formula", "check minus")
        )


def _smiles(lipid: LipidClass) -> Iterator[Finding]:
    template = lipid.spec.smiles
    if template is None:
        return
    wanted = [f"{{sn{p + 1}}}" for p in range(len(lipid.pools))]
    if not wanted or sorted(re.findall(r"\{[^}]*\}", template)) != wanted:
        hint = f"it needs each of {', '.join(wanted)} once" if wanted else "it needs chains"
        yield Finding(
            ("smiles",), TextError("the template does not fit the chains", "bad-smiles", hint)
        )
        return
    chains = _largest_chains(lipid)
    drawn = heavy_atoms(write_smiles(template, list(zip(lipid.kinds, chains, strict=True))))
    stated: Counter[str] = Counter()
    for element, atoms in lipid.formula(total(chains).code).atoms:
        stated[element.strip("[]0123456789")] += 0 if element in "HD" else atoms
    if (difference := Formula.of(drawn) - Formula.of(stated)).atoms:
        message = f"the template differs from the formula by {difference}"
        yield Finding(("smiles",), TextError(message, "bad-smiles", "check both"))


_CHECKS: list[Callable[[LipidClass], Iterator[Finding]]] = [
    _adducts,
    _fragments,
    _duplicates,
    _nominal_masses,
    _typed_masses,
    _positions,
    _position_rules,
    _members,
    _smiles,
]


def _diagnostic(lipid: LipidClass, finding: Finding) -> Diagnostic:
    place, fault = place_of(lipid.source, finding.path, finding.on_key), finding.fault
    if fault.length:
        place = place._replace(column=place.column + fault.start, length=fault.length)
    return problem(place, fault.code, fault.message, fault.hint, finding.severity)


def lint(lipid: LipidClass, intact: bool = True) -> list[Diagnostic]:
    """`intact` is false once faulty parts were cut out: what is then missing is no news."""
    found = []
    for check in _CHECKS:
        try:
            found += [_diagnostic(lipid, finding) for finding in check(lipid)]
        except TextError:
            continue  # a bad adduct, which `_adducts` has reported
    if intact:
        return found
    return [p for p in found if p.code not in ("missing-position", "unfound-block", "bad-smiles")]


def _signature(lipid: LipidClass, ion: Ion, adduct: Adduct) -> tuple[object, ...] | None:
    """The masses that an entry looks for; None if it looks for none."""

    def masses(conditions: Sequence[Condition], on_chain: bool) -> frozenset[object]:
        return frozenset(
            (round(found.constant, 3), found.per_total, found.per_chain, top.excluding)
            for top in conditions
            for _, leaf in top.walk(())
            if leaf.fragment and not is_remainder(leaf)
            for found in [resolve(leaf.fragment, lipid, adduct, on_chain)]
        )

    lists = [masses(ion.chain_conditions(p + 1), True) for p in range(len(lipid.pools))]
    own = masses(ion.class_fragments, False)
    if not lipid.pools or not (own or any(lists)):
        return None
    parent = round(precursor_ion(lipid, adduct).constant, 3)
    return (parent, adduct.charge, own, frozenset(lists), bool(ion.requires_adduct))


def lint_together(classes: Sequence[LipidClass]) -> list[Diagnostic]:
    """Finds classes that look for the same ions at the same precursors."""
    found = []
    seen: dict[object, list[LipidClass]] = {}
    for lipid in classes:
        for path, ion, adducts in _ions(lipid):
            for adduct in adducts:
                twins = seen.setdefault(_signature(lipid, ion, adduct) or object(), [])
                codes = set(lipid.species.codes.tolist()) if twins else set()
                for twin in twins:
                    if twin.name != lipid.name and codes & set(twin.species.codes.tolist()):
                        message = f"no rule tells {lipid.name} {adduct} from {twin.name}"
                        fault = TextError(message, "indistinguishable", "add a fragment or a veto")
                        found.append(_diagnostic(lipid, Finding(path, fault, "warning")))
                twins.append(lipid)
    return found
