"""Candidates from a user's file of structures."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fragrules.base.errors import FragrulesError, TextError
from fragrules.chem.adduct import Adduct, parse_adduct
from fragrules.chem.chain import total
from fragrules.chem.formula import Formula
from fragrules.chem.names import parse_name
from fragrules.insilico.candidates import (
    Drawn,
    Family,
    Isomers,
    Precursors,
    name_keys,
    plain_class,
)
from fragrules.insilico.fragments import Fragments, fragment
from fragrules.insilico.molecule import parse_smiles
from fragrules.insilico.recognise import Recognised, Recogniser
from fragrules.insilico.templates import drawable
from fragrules.io.structures import Structure, read_structures, skipped_warnings
from fragrules.language.fragmentation import Parameters
from fragrules.language.lipid_class import LipidClass
from fragrules.language.ruleset import RuleSet
from fragrules.model.notes import Notes
from fragrules.model.settings import Settings


class _Species(NamedTuple):
    lipid: LipidClass | None
    class_name: str | None
    name: str
    formula: Formula
    has_chains: bool


class _Member(NamedTuple):
    """One structure, with its stereoisomers."""

    records: list[Structure]
    fragments: Fragments
    found: Recognised | None


class Structures:
    """A structure is broken only once a precursor fits its mass. `rules` are not narrowed."""

    def __init__(
        self, path: Path, rules: RuleSet, settings: Settings, parameters: Parameters
    ) -> None:
        self.path, self.rules, self.parameters, self.notes = path, rules, parameters, Notes()
        rules.narrowed(settings.classes)  # refuses an unknown class
        self._classes = settings.classes
        self._adducts = self._searched_adducts(settings)
        self._asked = {*parameters.adducts, *map(parse_adduct, settings.adducts)}
        self._recognise = Recogniser(drawable(rules.classes, self.notes))

        by_smiles = defaultdict(list)
        for structure in read_structures(path, self.notes):
            by_smiles[structure.smiles].append(structure)
        if merged := sum(map(len, by_smiles.values())) - len(by_smiles):
            self.notes.info.append(f"{merged} stereoisomers and repeats are merged")
        by_mass = defaultdict(list)
        for records in by_smiles.values():
            by_mass[round(records[0].mass, 6)].append(records)
        self._masses, self._waiting = np.array(list(by_mass)), list(by_mass.values())
        self._isomers: dict[int, list[Isomers]] = {}

    def _searched_adducts(self, settings: Settings) -> list[Adduct]:
        if settings.adducts:
            return list(dict.fromkeys(map(parse_adduct, settings.adducts)))
        formed = [entry.adduct for entry in self.rules.entries]
        possible = self.rules.narrowed(mobile_phase=settings.mobile_phase).entries
        absent = set(formed) - {entry.adduct for entry in possible}
        return [a for a in dict.fromkeys([*self.parameters.adducts, *formed]) if a not in absent]

    def _species(self, record: Structure, formula: Formula, found: Recognised | None) -> _Species:
        if found:
            lipid, code = found.lipid, total(found.chains).code
            class_name = plain_class(lipid, self.rules.classes)
            return _Species(lipid, class_name, lipid.species_name(code), formula, True)
        short = parse_name(record.abbreviation)
        if len(short.chains) != 1:
            return _Species(None, None, str(formula), formula, False)
        try:
            lipid, code, _ = self.rules.find(record.abbreviation)[0]
        except FragrulesError:
            return _Species(None, short.head, record.abbreviation, formula, False)
        class_name = plain_class(lipid, self.rules.classes)
        return _Species(lipid, class_name, lipid.species_name(code), formula, False)

    def _break(self, row: int) -> list[Isomers]:
        members: dict[_Species, list[_Member]] = defaultdict(list)
        for records in self._waiting[row]:
            try:
                molecule = parse_smiles(records[0].smiles)
                found = self._recognise(molecule, records[0].smiles)
                fragments = fragment(molecule, found.anchors if found else (), self.parameters)
            except TextError as error:
                skipped = [(record.line, str(error)) for record in records]
                self.notes.warnings += skipped_warnings(self.path, skipped)
                continue
            species = self._species(records[0], molecule.formula, found)
            if not self._classes or species.class_name in self._classes:
                members[species].append(_Member(records, fragments, found))
        return [_isomers(species, own) for species, own in members.items()]

    def _rarity(self, lipid: LipidClass | None, adduct: Adduct) -> float | None:
        """None where the adduct is not searched for this class."""
        unlisted = self.parameters.unlisted_adduct_rarity
        if lipid is None:
            return 0.0 if adduct in self._asked else None
        own = [e.ion.rarity for e in self.rules.entries if e.lipid is lipid and e.adduct == adduct]
        return (
            min(own, default=unlisted) + lipid.spec.rarity if own or adduct in self._asked else None
        )

    def families(self, precursors: Precursors) -> Iterator[Family]:
        for adduct in self._adducts:
            for row, features in precursors.fitting(self._masses, adduct):
                if row not in self._isomers:
                    self._isomers[row] = self._break(row)
                for isomers in self._isomers[row]:
                    if (rarity := self._rarity(isomers.lipid, adduct)) is not None:
                        yield Family(isomers, adduct, rarity, features)


def _isomers(species: _Species, members: list[_Member]) -> Isomers:
    chains = [member.found.chains if member.found else () for member in members]
    codes = np.array([[chain.code for chain in own] for own in chains], np.int64)
    keys = np.array([member.records[0].line for member in members])
    if species.lipid and species.has_chains:
        keys = name_keys(species.lipid, codes)
    elif species.class_name:
        keys = np.zeros_like(keys)
    drawn = [
        Drawn(np.array([row]), member.fragments, chains[row], np.zeros((1, codes.shape[1])))
        for row, member in enumerate(members)
    ]
    return Isomers(
        *species[:4], codes, keys, np.zeros_like(keys), drawn,
        ["|".join(record.identifier for record in member.records) for member in members],
        () if species.class_name else [member.records[0].name for member in members],
    )  # fmt: skip
