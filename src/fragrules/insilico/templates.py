"""Candidates from the SMILES templates of class files."""

from collections.abc import Iterator, Sequence
from itertools import permutations

import numpy as np

from fragrules.base.errors import FragrulesError, TextError
from fragrules.chem.chain import Composition, total
from fragrules.chem.smiles import write_smiles
from fragrules.insilico.candidates import (
    Drawn,
    Family,
    Isomers,
    Precursors,
    name_keys,
    plain_class,
)
from fragrules.insilico.chain_sets import chain_sets
from fragrules.insilico.fragments import Fragments, fragment
from fragrules.insilico.molecule import Molecule, count_atoms, parse_smiles
from fragrules.language.fragmentation import Parameters
from fragrules.language.lipid_class import LipidClass, code_field, core_masses
from fragrules.language.ruleset import RuleSet
from fragrules.model.notes import Notes

DRAWN_CARBONS = 30
"""Long enough for any number of hydroxyls."""


def draw(lipid: LipidClass, chains: Sequence[Composition]) -> tuple[Molecule, list[int]]:
    """A class's structure with these chains, and the first atom of each chain."""
    template, pairs = lipid.spec.smiles or "", list(zip(lipid.kinds, chains, strict=True))
    anchors = [
        count_atoms(write_smiles(template.partition(f"{{sn{position}}}")[0], pairs))
        for position in range(1, len(pairs) + 1)
    ]
    return parse_smiles(write_smiles(template, pairs)), anchors


def plain_chains_of(lipid: LipidClass) -> tuple[Composition, ...]:
    """Saturated chains with the oxygens of each position's first chain."""
    return tuple(Composition(DRAWN_CARBONS, 0, p.chains()[0].oxygens) for p in lipid.pools)


def _fault(lipid: LipidClass) -> str | None:
    chains = plain_chains_of(lipid)
    try:
        drawn = draw(lipid, chains)[0].formula
    except TextError as error:
        return str(error)
    stated = lipid.formula(total(chains).code)
    return None if drawn == stated else f"it draws {drawn} where the class has {stated}"


def drawable(classes: Sequence[LipidClass], notes: Notes) -> list[LipidClass]:
    """The classes whose template gives their formula."""
    faults = {lipid: _fault(lipid) for lipid in classes if lipid.spec.smiles and lipid.pools}
    notes.warnings += [
        f"the template of {lipid.name} is not used: {fault}"
        for lipid, fault in faults.items()
        if fault
    ]
    return [lipid for lipid, fault in faults.items() if not fault]


class _Template:
    def __init__(self, lipid: LipidClass, class_name: str, parameters: Parameters) -> None:
        self.lipid, self.class_name, self.parameters = lipid, class_name, parameters
        self._fragments: dict[tuple[Composition, ...], Fragments] = {}
        self._swaps: list[tuple[int, ...]] | None = None

    def fragments(self, chains: tuple[Composition, ...]) -> Fragments:
        if chains not in self._fragments:
            self._fragments[chains] = fragment(*draw(self.lipid, chains), self.parameters)
        return self._fragments[chains]

    def swaps(self) -> list[tuple[int, ...]]:
        """The other orders of the positions that give the same fragments from the same chains."""
        if self._swaps is None:
            pools, plain = self.lipid.pools, plain_chains_of(self.lipid)
            allowed = [(p.kind, p.codes.tobytes(), p.rare.tobytes()) for p in pools]
            found = self.fragments(plain)
            blocks = np.split(np.column_stack((found.mass, found.energy)), found.starts[1:-1])

            def changes_nothing(order: tuple[int, ...]) -> bool:
                moved = (
                    sum((held >> old & 1) << new for new, old in enumerate(order))
                    for held in range(len(blocks))
                )
                return [allowed[i] for i in order] == allowed and all(
                    np.array_equal(block, blocks[to])
                    for block, to in zip(blocks, moved, strict=True)
                )

            self._swaps = list(filter(changes_nothing, permutations(range(len(pools)))))[1:]
        return self._swaps

    def isomers(self, code: int) -> Isomers:
        lipid = self.lipid
        codes, rare = chain_sets(lipid.pools, code, self.swaps())
        for chains in lipid.spec.standards:
            if total(chains).code == code:
                codes, rare = np.vstack((codes, [c.code for c in chains])), np.append(rare, 1)
        # Hydroxyls can break off, so each way to spread them is drawn by itself.
        oxygens, masses = code_field(codes, 2), core_masses(codes)
        pattern = oxygens @ (64 ** np.arange(len(lipid.pools)))
        drawn = []
        for own in np.unique(pattern):
            rows = np.flatnonzero(pattern == own)
            chains = tuple(Composition(DRAWN_CARBONS, 0, n) for n in oxygens[rows[0]].tolist())
            more = masses[rows] - core_masses(np.array([chain.code for chain in chains]))
            drawn.append(Drawn(rows, self.fragments(chains), chains, more))
        species, keys = lipid.species_name(code), name_keys(lipid, codes)
        return Isomers(
            lipid, self.class_name, species, lipid.formula(code), codes, keys, rare, drawn
        )


class Templates:
    """Every lipid that the classes with a template allow."""

    def __init__(self, rules: RuleSet, parameters: Parameters) -> None:
        self.rules, self.notes = rules, Notes()
        self._templates = [
            _Template(lipid, plain_class(lipid, rules.classes), parameters)
            for lipid in drawable(rules.classes, self.notes)
        ]
        if not self._templates:
            raise FragrulesError(
                "no class of these rules has a usable smiles template; "
                "give --rules standard, or your own structures with --structures"
            )
        if bare := [
            lipid.name for lipid in rules.classes if not (lipid.spec.smiles and lipid.pools)
        ]:
            self.notes.info.append(f"not searched, for lack of a template: {', '.join(bare)}")

    def families(self, precursors: Precursors) -> Iterator[Family]:
        for template in self._templates:
            lipid, known = template.lipid, dict[int, Isomers]()
            masses = lipid.species.core_masses + lipid.backbone.mass
            rarities = {
                adduct: ion.rarity
                for owner, ion, adduct in sorted(self.rules.entries, key=lambda e: -e.ion.rarity)
                if owner is lipid
            }
            for adduct, rarity in rarities.items():
                for row, features in precursors.fitting(masses, adduct):
                    if row not in known:
                        known[row] = template.isomers(int(lipid.species.codes[row]))
                    yield Family(known[row], adduct, lipid.spec.rarity + rarity, features)
