"""Changes that might make an existing class fit its labelled spectra better."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from fragrules.authoring.learning.chain_lists import chains_at, own_list, range_text, ranges_around
from fragrules.authoring.learning.contest import Calls
from fragrules.authoring.learning.draft import IonDraft, Rule, adduct_text, own_blocks
from fragrules.authoring.learning.editing import Source
from fragrules.authoring.learning.learner import Learner
from fragrules.authoring.learning.neighbours import veto
from fragrules.authoring.learning.roles import WEAK, deciding_rule, draft_ion, supporting_rule
from fragrules.authoring.learning.specimens import count_species
from fragrules.authoring.learning.survey import Recurring, Survey
from fragrules.base.errors import TextError
from fragrules.chem.chain import Composition
from fragrules.language.ions import resolve
from fragrules.language.lipid_class import LipidClass
from fragrules.language.model import ChainList
from fragrules.language.ruleset import Entry, RuleSet

_DEMANDS = ("required", "min_percent", "min_fragment_percent")


class Proposal(NamedTuple):
    text: str
    edit: Callable[[Source], Source]
    least_gain: int = 2
    """In species. 0 for an ion so steady and tall that the rules should know it."""


def _with_blocks(source: Source, learner: Learner, ion: IonDraft) -> Source:
    lines = own_blocks(learner.outline, [ion])
    lines = [
        line for line in lines if line.split(":")[0].strip() not in source.data.get("blocks", {})
    ]
    return source.with_items("blocks", lines) if lines else source


def more_chains(
    lipid: LipidClass, learner: Learner, lists: Mapping[str, ChainList]
) -> Iterator[Proposal]:
    """Allows the chains and sums of the labels."""
    refused = [s for s in learner.members if s.chains and s.sum.code not in lipid.species.codes]
    lines, added = ["chains:"], set[Composition]()
    for position, (pool, written) in enumerate(zip(lipid.pools, lipid.spec.chains, strict=True)):
        seen = chains_at(position, lipid.kinds, learner.members)
        new = {chain for chain in seen if chain.code not in pool.codes}
        name, added = written.list_name or pool.kind, added | new
        own = written if written.allow or written.rare else lists[name]
        if new or own is written:
            rare = [*own.rare, *(r for chain in sorted(new) for r in ranges_around([chain], 0))]
            first, *others = own_list(pool.kind, own.allow, rare)
            lines += [f"  - {first}", *(f"    {line}" for line in others)]
        else:
            lines.append(f"  - {name}")
    if added:
        text = f"allow the chains {', '.join(map(str, sorted(added)))}"
        yield Proposal(text, lambda source: source.with_top("chains", lines), 1)
    refused += [s for s in learner.members if not s.chains]
    sums = {s.sum for s in refused if not any(s.sum in limit for limit in lipid.spec.totals)}
    if sums and lipid.spec.totals:
        ranges = [*map(range_text, lipid.spec.totals), *map(str, sorted(sums))]
        line = f"totals: [{', '.join(ranges)}]"
        text = f"allow the sums {', '.join(map(str, sorted(sums)))}"
        yield Proposal(text, lambda source: source.with_top("totals", [line]), 1)


def _is_known(ion: Recurring, entry: Entry) -> bool:
    lipid, rules, adduct = entry
    lists = [
        (False, rules.class_fragments),
        *((True, own) for own in rules.chain_fragments.values()),
    ]
    for on_chain, conditions in lists:
        for leaf in (leaf for condition in conditions for _, leaf in condition.walk(())):
            try:
                found = leaf.fragment and resolve(leaf.fragment, lipid, adduct, on_chain)
            except TextError:
                continue  # a remainder
            if found and abs(found.constant - ion.atoms.mass) < 0.003:
                is_constant = not (found.per_total or found.per_chain)
                if is_constant == (ion.family == "constant"):
                    return True
    return False


def _new_ions(survey: Survey, entry: Entry, index: int, learner: Learner) -> Iterator[Proposal]:
    kinds, adduct = entry.lipid.kinds, entry.adduct
    for ion in survey.recurring(np.ones(len(survey.spectra), bool)):
        supporting = supporting_rule(ion)
        if not supporting or ion.is_debris or _is_known(ion, entry):
            continue
        places: list[str | None] = [f"sn{p}" for p, kind in enumerate(kinds, 1) if kind == ion.kind]
        if len(places) == len(kinds):
            places = ["each"]
        if ion.kind and not entry.ion.chain_fragments:
            continue

        def edit(source: Source, rule: Rule, places: list[str | None] = places) -> Source:
            if len(entry.ion.adducts) > 1 and rule.texts[0].startswith("NL-"):
                keys = [key for key in rule.keys if not key.startswith("when")]
                rule = rule._replace(keys=(*keys, f"when: {{adducts: [{adduct_text(adduct)}]}}"))
            for place in places or [None]:
                source = source.with_rule(index, place, rule)
            return _with_blocks(
                source, learner, IonDraft(adduct, "", "", (), {"each": (rule,)}, ())
            )

        if not ion.is_commonplace:
            text = f"{adduct}: {ion.text} is enough"
            yield Proposal(text, partial(edit, rule=deciding_rule(ion)))
        is_sure = ion.is_plain or ion.family == "constant"
        is_steady = is_sure and ion.share >= 0.8 and ion.height >= WEAK
        text = f"{adduct}: {ion.text} supports"
        yield Proposal(text, partial(edit, rule=supporting), 0 if is_steady else 2)


def _loosened(conditions: Any) -> Iterator[tuple[str, list[Any]]]:
    """The list with one demand of one condition taken away."""
    listed = conditions if isinstance(conditions, list) else [conditions]
    for place, condition in enumerate(listed):
        for demand in _DEMANDS if isinstance(condition, Mapping) else ():
            if demand in condition and "excluding" not in condition:
                rest = {key: value for key, value in condition.items() if key != demand}
                text = f"{condition.get('fragment', f'condition {place + 1}')} loses {demand}"
                yield text, [*listed[:place], rest, *listed[place + 1 :]]


def _set(index: int, key: str, value: Any) -> Callable[[Source], Source]:
    return lambda source: source.with_value(index, key, value)


def _looser(entry: Entry, index: int) -> Iterator[Proposal]:
    written, adduct = entry.lipid.source["ions"][index], entry.adduct
    for text, listed in _loosened(written.get("class_fragments", [])):
        yield Proposal(f"{adduct}: {text}", _set(index, "class_fragments", listed))
    for position, conditions in written.get("chain_fragments", {}).items():
        for text, listed in _loosened(conditions):
            changed = {**written["chain_fragments"], position: listed}
            yield Proposal(f"{adduct}: {text}", _set(index, "chain_fragments", changed))
    if entry.ion.chain_fragments and entry.ion.needs != "either":
        yield Proposal(f"{adduct}: needs either", _set(index, "needs", "either"))


def for_adduct(
    survey: Survey, lipid: LipidClass, learner: Learner, calls: Calls
) -> Iterator[Proposal]:
    """Looser rules come first, as they rewrite lists that the others add to."""
    adduct, spectra = survey.wording.adduct, survey.spectra
    entry = next((e for e in RuleSet.of([lipid]).entries if e.adduct == adduct), None)
    if count_species(spectra) < 2:
        return
    learned = draft_ion(survey, np.ones(len(spectra), bool), learner.neighbours)
    if entry is None:
        if learned:
            lines = list(learned.lines())
            yield Proposal(
                f"{adduct}: new rules",
                lambda source: _with_blocks(source, learner, learned).with_items("ions", lines),
            )
        return
    index = next(i for i, ion in enumerate(lipid.spec.ions) if ion is entry.ion)
    yield from _looser(entry, index)
    if learned and learned.chain_rules and not entry.ion.chain_fragments:

        def with_chains(source: Source) -> Source:
            rules = {position: list(own) for position, own in learned.chain_rules.items()}
            source = source.with_value(index, "chain_fragments", rules)
            if learned.position_rules:
                source = source.with_value(index, "position_rules", list(learned.position_rules))
            return _with_blocks(source, learner, learned)

        yield Proposal(f"{adduct}: ions of the chains", with_chains)
    yield from _new_ions(survey, entry, index, learner)
    intruders = learner.intruders(calls, adduct.polarity)
    if rule := veto(intruders, spectra, learner.words, learner.tolerance):
        text = f"{adduct}: {rule.texts[0]} excludes"
        yield Proposal(text, lambda source: source.with_rule(index, None, rule))
