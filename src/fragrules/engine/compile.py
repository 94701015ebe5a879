"""Compiles a rule set to flat arrays."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import wraps
from typing import Any, NamedTuple, TypeVar

import numpy as np

from fragrules.base.arrays import Floats, Ints, Records
from fragrules.chem.chain import Kind
from fragrules.engine import layout as lay
from fragrules.language import terms as t
from fragrules.language.conditions import Condition, When
from fragrules.language.expected import forms
from fragrules.language.ions import LinearIon, applies, ions_at, is_remainder, resolve
from fragrules.language.lipid_class import LipidClass, core_masses
from fragrules.language.ruleset import Entry


class NodeSource(NamedTuple):
    """The rule that a node came from."""

    text: str
    ion: LinearIon | None = None


@dataclass(frozen=True, eq=False)
class Program:
    entries: Sequence[Entry]
    plans: Records
    """One `layout.PLAN` for each entry."""
    nodes: Records
    sources: Sequence[NodeSource]
    chains: Records
    precursors: Records
    """Every sum composition of every entry, as `layout.CANDIDATE`, sorted by m/z."""
    precursor_mz: Floats
    code_shift: int = 0
    """For decoys: added to the sum that a candidate's chains must make."""
    mz_shift: float = 0.0
    """For decoys: added to every precursor."""
    derived: dict[object, Any] = field(default_factory=dict)
    """What `once_a_program` has worked out. Decoys share it."""


_Derived = TypeVar("_Derived")


def once_a_program(derive: Callable[[Program], _Derived]) -> Callable[[Program], _Derived]:
    """For what follows from the entries alone: a loop over them outlasts a small search."""

    @wraps(derive)
    def kept(program: Program) -> _Derived:
        if kept not in program.derived:
            program.derived[kept] = derive(program)
        found: _Derived = program.derived[kept]
        return found

    return kept


def _precursors(entries: Sequence[Entry]) -> Records:
    columns: dict[str, list[Any]] = {n: [] for n in ("mz", "entry", "code", "total", "rare")}
    for index, entry in enumerate(entries):
        lipid, _, adduct = entry
        rows = forms(entry, lipid.species.codes)
        codes, masses, rare = (column[rows] for column in lipid.species)
        mz = adduct.mz(masses + lipid.backbone.mass)
        values = (mz, np.full(len(codes), index), codes, masses, rare)
        for column, value in zip(columns.values(), values, strict=True):
            column.append(value)
    order = np.argsort(np.concatenate(columns["mz"] or [[]]), kind="stable")
    table = np.zeros(len(order), lay.CANDIDATE)
    for name, parts in columns.items():
        table[name] = np.concatenate(parts or [[]])[order]
    return table


class _Context(NamedTuple):
    """What a condition hands down to its members."""

    entry: Entry
    on_chain: bool
    role: int = lay.ORDINARY
    penalty: float = 0.0
    occasional: bool = False
    min_share: float = 0.0
    min_fragment_share: float = 0.0
    weight: float = 1.0
    low: tuple[int, ...] = (0, 0, 0)
    high: tuple[int, ...] = (1023, 1023, 1023)

    def within(self, condition: Condition) -> "_Context":
        inner = self._replace(
            min_share=max(self.min_share, condition.min_percent / 100),
            min_fragment_share=max(self.min_fragment_share, condition.min_fragment_percent / 100),
            weight=self.weight * condition.weight,
        )
        return inner.limited(condition.when) if condition.when else inner

    def limited(self, when: When) -> "_Context":
        spans = (when.carbons, when.double_bonds, when.oxygens)
        return self._replace(
            low=tuple(max(old, span[0]) for old, span in zip(self.low, spans, strict=True)),
            high=tuple(min(old, span[-1]) for old, span in zip(self.high, spans, strict=True)),
        )


def _role(condition: Condition) -> int:
    if condition.excluding:
        return lay.AGAINST if condition.penalty else lay.EXCLUDING
    if condition.required:
        return lay.REQUIRED
    return lay.SUPPORTING if condition.supporting else lay.ORDINARY


@dataclass
class _Compiler:
    nodes: list[tuple[Any, ...]] = field(default_factory=list)
    sources: list[NodeSource] = field(default_factory=list)
    chain_tables: list[Records] = field(default_factory=list)
    pools: dict[object, tuple[int, int]] = field(default_factory=dict)
    identities: dict[tuple[Kind, int, int], int] = field(default_factory=dict)

    def add(
        self,
        context: _Context,
        kind: int,
        parent: int,
        source: NodeSource,
        need: int = 0,
        factor: float = 1.0,
        slot: int = -1,
        scored: bool = False,
    ) -> int:
        ion = source.ion or LinearIon(0, 0, 0, 1, None)
        line = [value / abs(ion.charge) for value in ion[:3]]
        scored &= context.role not in (lay.EXCLUDING, lay.AGAINST)
        penalty = context.penalty if parent < 0 else 0.0
        self.nodes.append((
            *line, context.min_share, context.weight, factor, penalty, context.low, context.high,
            parent, need, slot, kind, context.role, context.min_fragment_share, scored,
            context.occasional,
        ))  # fmt: skip
        self.sources.append(source)
        return len(self.nodes) - 1

    def fragment(self, context: _Context, fragment: t.Fragment, parent: int, **more: Any) -> None:
        on_chain = context.on_chain or more.get("slot", -1) >= 0
        ion = resolve(fragment, context.entry.lipid, context.entry.adduct, on_chain)
        self.add(context, lay.FRAGMENT, parent, NodeSource(str(fragment), ion), **more)

    def comparison(self, context: _Context, comparison: t.Comparison, parent: int) -> None:
        lipid, ion, adduct = context.entry
        source = NodeSource(str(comparison))
        node = self.add(context, lay.COMPARISON, parent, source, need=comparison.strict)
        context = context._replace(min_share=0.0, min_fragment_share=0.0)
        for factor, operand in comparison.weighted():
            if isinstance(operand, t.Percent):
                share = factor * operand.amount / 100
                self.add(context, lay.BASE_PEAK, node, NodeSource(str(operand)), factor=share)
            elif isinstance(operand, t.AtPosition):
                for fragment in ions_at(operand, ion, lipid, adduct):
                    self.fragment(context, fragment, node, factor=factor, slot=operand.position - 1)
            else:
                self.fragment(context, operand, node, factor=factor)

    def condition(self, context: _Context, condition: Condition, parent: int) -> None:
        if is_remainder(condition) or not applies(condition, *context.entry[::2]):
            return
        context = context.within(condition)
        if condition.fragment:
            self.fragment(context, condition.fragment, parent, scored=True)
        elif condition.compare:
            self.comparison(context, condition.compare, parent)
        else:
            need = condition.at_least or (1 if condition.any_of else lay.ALL)
            node = self.add(context, lay.GROUP, parent, NodeSource(str(condition)), need=need)
            for member in condition.members:
                self.condition(context, member, node)

    def conditions(self, context: _Context, conditions: Sequence[Condition]) -> tuple[int, int]:
        start = len(self.nodes)
        for condition in conditions:
            own = context._replace(
                role=_role(condition), penalty=condition.penalty, occasional=condition.occasional
            )
            self.condition(own, condition, -1)
        return start, len(self.nodes)

    def pool(self, lipid: LipidClass, position: int) -> tuple[int, int]:
        pool = lipid.pools[position]
        # A standard's chain may turn up at any position that shares its list.
        listed = {
            chain.code
            for chains in lipid.spec.standards
            for chain, own in zip(chains, lipid.pools, strict=True)
            if own is pool
        }
        key = (pool, frozenset(listed))
        if key not in self.pools:
            rarity = dict(zip(pool.codes.tolist(), pool.rare.tolist(), strict=True))
            rarity = dict(sorted((dict.fromkeys(listed, 0) | rarity).items()))
            table = np.zeros(len(rarity), lay.CHAIN)
            table["code"], table["rare"] = list(rarity), list(rarity.values())
            table["mass"] = core_masses(table["code"])
            known = self.identities
            table["identity"] = [
                known.setdefault((pool.kind, pool.fixed, c), len(known)) for c in rarity
            ]
            start = sum(map(len, self.chain_tables))
            self.chain_tables.append(table)
            self.pools[key] = (start, start + len(table))
        return self.pools[key]

    def plan(self, entry: Entry, plan: Any) -> None:
        lipid, ion, adduct = entry
        plan["parts"][lay.CLASS_PART] = self.conditions(_Context(entry, False), ion.class_fragments)
        plan["slots"] = len(lipid.pools) if ion.chain_fragments else 0
        previous = None
        for slot in range(plan["slots"]):
            conditions = ion.chain_conditions(slot + 1)
            if conditions != previous:
                nodes = self.conditions(_Context(entry, True), conditions)
            previous = conditions
            plan["parts"][slot] = nodes
            plan["pool"][slot] = self.pool(lipid, slot)
            plan["remainder"][slot] = any(map(is_remainder, conditions))
        start = len(self.nodes)
        for rule in ion.position_rules:
            role = lay.REQUIRED if rule.required else lay.ORDINARY
            if comparison := rule.comparison:
                self.comparison(_Context(entry, False, role), comparison, -1)
            else:
                plan["positions_open"] = True
        plan["parts"][lay.POSITION_PART] = (start, len(self.nodes))
        plan["needs"] = lay.NEEDS[ion.needs]
        plan["mass_alone"] = ion.mass_alone is not None or not (
            ion.class_fragments or ion.chain_fragments
        )
        plan["all_isomers"] = lipid.all_isomers
        plan["charge"] = adduct.charge


def compile_rules(entries: Sequence[Entry]) -> Program:
    compiler = _Compiler()
    plans = np.zeros(len(entries), lay.PLAN)
    for entry, plan in zip(entries, plans, strict=True):
        compiler.plan(entry, plan)
    chains = np.zeros(sum(map(len, compiler.chain_tables)), lay.CHAIN)
    if compiler.chain_tables:
        np.concatenate(compiler.chain_tables, out=chains)
    nodes, precursors = np.array(compiler.nodes, lay.NODE), _precursors(entries)
    return Program(
        entries, plans, nodes, compiler.sources, chains, precursors, precursors["mz"].copy()
    )


def chain_rows(program: Program, entry: int, codes: Sequence[int]) -> Ints:
    """The rows of `program.chains` for one chain code a position; -1 where there is none."""
    rows = np.full(lay.MAX_SLOTS, -1, np.int32)
    plan = program.plans[entry]
    for slot, code in enumerate(codes[: plan["slots"]]):
        start, stop = plan["pool"][slot]
        found = np.flatnonzero(program.chains["code"][start:stop] == code)
        rows[slot] = start + found[0] if len(found) else -1
    return rows
