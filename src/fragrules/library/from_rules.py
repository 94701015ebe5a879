"""Turns rules into libraries: one for each class and adduct."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.chem.chain import PREFIX, Composition
from fragrules.io.library_csv import Library
from fragrules.language.conditions import Condition
from fragrules.language.expected import forms
from fragrules.language.ions import LinearIon, applies, is_remainder, precursor_ion, resolve
from fragrules.language.lipid_class import LipidClass, code_field, core_masses
from fragrules.language.ruleset import Entry, RuleSet
from fragrules.library.building import share_weights
from fragrules.library.chain_ions import chain_label
from fragrules.library.chain_sets import chain_sets, interchangeable, sum_compositions
from fragrules.library.lipid_names import compositions, unplaced_order
from fragrules.library.options import ExportOptions


@dataclass
class _Members:
    """The lipids of a library. `chains` has no columns where rules show no chain."""

    lipid: LipidClass
    totals: Ints
    chains: Ints

    @cached_property
    def total_masses(self) -> Floats:
        by_chains = bool(self.lipid.pools)
        return (
            core_masses(self.totals) if by_chains else self.lipid.species.core_masses[self.totals]
        )

    @cached_property
    def chain_masses(self) -> Floats:
        return core_masses(self.chains)

    def formula(self, row: int) -> str:
        return self.lipid.formula_text(int(self.totals[row]))

    @cached_property
    def names(self) -> pl.Series:
        lipid = self.lipid
        # A library search cannot check where on another chain a chain sits.
        is_nested = lipid.spec.esters and lipid.spec.name_pattern
        if not self.chains.shape[1] or lipid.spec.max_level == "species" or is_nested:
            sums, rows = np.unique(self.totals, return_inverse=True)
            return pl.Series([lipid.species_name(code) for code in sums.tolist()]).gather(rows)
        if lipid.spec.name_pattern:
            sets = ([*map(Composition.from_code, row)] for row in self.chains.tolist())
            return pl.Series([lipid.chain_name(chains, placed=False) for chains in sets])
        return f"{lipid.head} " + self._chain_names() + lipid.spec.label

    def _chain_names(self) -> pl.Series:
        kinds = np.array(self.lipid.kinds)
        order = unplaced_order(self.chains, np.broadcast_to(kinds != "acyl", self.chains.shape))
        prefixes = pl.Series([PREFIX[kind] for kind in self.lipid.kinds])
        codes = np.take_along_axis(self.chains, order, 1)
        chains = [
            prefixes.gather(o) + compositions(c) for o, c in zip(order.T, codes.T, strict=True)
        ]
        # A base and its one N-acyl chain can stand in one order only.
        separator = "/" if len(kinds) == 2 and "base" in self.lipid.kinds else "_"
        return pl.select(pl.concat_str(chains, separator=separator)).to_series()


@dataclass
class _Column:
    label: str
    present: Bools
    weight: float
    is_marker: bool


def _leaves(
    condition: Condition, entry: Entry, subjects: Ints, present: Bools, weight: float
) -> Iterator[tuple[Condition, Bools, float]]:
    """Each fragment, the subjects that have it, and its weight, which alternatives share."""
    if is_remainder(condition) or not applies(condition, entry.lipid, entry.adduct):
        return
    if when := condition.when:
        for place, span in enumerate((when.carbons, when.double_bonds, when.oxygens)):
            counts = code_field(subjects, place)
            present = present & (counts >= span.start) & (counts < span.stop)
    weight *= condition.weight
    if condition.fragment and present.any():
        yield condition, present, weight
    needed = len(condition.all_of) or condition.at_least or 1
    for member in condition.members:
        yield from _leaves(
            member, entry, subjects, present, weight * needed / len(condition.members)
        )


def _lists(entry: Entry, members: _Members) -> Iterator[tuple[int, Sequence[Condition]]]:
    """A library does not place chains, so like positions get each other's fragments."""
    yield 0, entry.ion.class_fragments
    pools = entry.lipid.pools[: members.chains.shape[1]]
    for position, pool in enumerate(pools, 1):
        for other, like in enumerate(pools, 1):
            if interchangeable(pool, like):
                yield position, entry.ion.chain_conditions(other)


def _columns(entry: Entry, members: _Members) -> dict[tuple[LinearIon, int], _Column]:
    lipid, _, adduct = entry
    everyone = np.ones(len(members.totals), bool)
    parent = precursor_ion(lipid, adduct)
    columns = {(parent, 0): _Column(str(adduct), everyone, 1.0, False)}
    for position, conditions in _lists(entry, members):
        subjects = members.chains[:, position - 1] if position else members.totals
        any_required = any(condition.required for condition in conditions)
        for condition in (own for own in conditions if not (own.excluding or own.occasional)):
            is_marker = condition.required or not (any_required or condition.supporting)
            for leaf, present, weight in _leaves(condition, entry, subjects, everyone, 1.0):
                assert leaf.fragment is not None
                ion = resolve(leaf.fragment, lipid, adduct, bool(position))
                own = position if ion.per_chain else 0
                label = chain_label(str(leaf.fragment), own, ion.per_chain < 0)
                column = columns.setdefault((ion, own), _Column(label, present, weight, False))
                column.present, column.weight = column.present | present, max(column.weight, weight)
                column.is_marker |= is_marker
    return columns


def _library(entry: Entry, members: _Members, options: ExportOptions) -> Library:
    lipid, columns = entry.lipid, _columns(entry, members)
    mz = np.empty((len(members.totals), len(columns)))
    for place, ((ion, position), column) in enumerate(columns.items()):
        mass = ion.constant + ion.per_total * members.total_masses
        if position:
            mass += ion.per_chain * members.chain_masses[:, position - 1]
        mz[:, place] = np.maximum(mass / abs(ion.charge), 0) * column.present
    weights = share_weights(
        np.array([column.is_marker for column in columns.values()]),
        np.array([column.weight for column in columns.values()]),
        options.marker_weight,
    )
    return Library(
        f"{lipid.name} {entry.adduct}",
        lipid.name,
        [column.label for column in columns.values()],
        weights,
        members.names,
        mz.round(6),
        members.formula,
    )


def _members(entry: Entry, with_chains: bool, limit: int) -> _Members:
    lipid = entry.lipid
    if with_chains:
        chains = chain_sets(lipid, limit)
        chains = chains[forms(entry, chains.sum(axis=1))]
        return _Members(lipid, chains.sum(axis=1), chains)
    totals = sum_compositions(lipid, limit) if lipid.pools else lipid.species.codes
    totals = totals[forms(entry, totals)]
    return _Members(lipid, totals, np.empty((len(totals), 0), np.int64))


def rule_libraries(rules: RuleSet, polarity: int, options: ExportOptions) -> list[Library]:
    """A library cannot demand a companion adduct, so one that rests on nothing else is left out."""
    libraries = []
    known: dict[tuple[object, ...], _Members] = {}
    for entry in rules.entries:
        has_fragments = entry.ion.class_fragments or entry.ion.chain_fragments
        if entry.adduct.polarity == polarity and (has_fragments or not entry.ion.requires_adduct):
            with_chains = bool(entry.lipid.pools and entry.ion.chain_fragments)
            key = (entry.lipid, with_chains, entry.ion.compounds, entry.ion.totals)
            if key not in known:
                known[key] = _members(entry, with_chains, options.max_entries)
            if len(known[key].totals):
                libraries.append(_library(entry, known[key], options))
    return libraries
