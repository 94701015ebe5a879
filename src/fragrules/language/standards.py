"""Internal standards: any class's rules, applied to named lipids that its chain lists lack."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Annotated, NamedTuple

import numpy as np

from fragrules.base.binding import FormatVersion, Model, Name, Names, Parsed, load_model
from fragrules.base.errors import TextError
from fragrules.base.located import is_yaml
from fragrules.base.resources import RULES
from fragrules.chem.chain import NO_LABEL, Composition, total
from fragrules.chem.names import ParsedName, parse_name
from fragrules.language.label_sites import Site, SiteLabel, contains
from fragrules.language.lipid_class import LipidClass, Pool, Species, code_field, core_masses
from fragrules.language.model import ClassFile

SHIPPED_FILE = RULES / "internal_standards.yaml"


def _member(text: str) -> ParsedName:
    if not (name := parse_name(text)).body:
        hint = "write it like PC 15:0/18:1(d7) or PC 17:0/14:1 (d5)"
        raise TextError(f'"{text}" is not the name of a lipid', "bad-value", hint)
    return name


class Mix(Model):
    also: Names = ()
    """Other names of the mix."""
    members: tuple[Annotated[ParsedName, Parsed(_member)], ...]


class StandardsFile(Model):
    format: FormatVersion
    sites: dict[Name, Site] = {}
    mixes: dict[Name, Mix] = {}


@cache
def shipped_standards() -> StandardsFile:
    return load_model(StandardsFile, SHIPPED_FILE)


def shipped_members() -> list[ParsedName]:
    return [name for mix in shipped_standards().mixes.values() for name in mix.members]


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))


def mix_members(text: str) -> tuple[ParsedName, ...]:
    """The members of a shipped mix; empty if no mix has this name."""
    for name, mix in shipped_standards().mixes.items():
        if _letters(text) in map(_letters, (name, *mix.also)):
            return mix.members
    return ()


class Standard(NamedTuple):
    """One way to read a standard's name."""

    lipid: LipidClass
    label: SiteLabel | None
    code: int
    chains: tuple[Composition, ...]
    """In the order of the class's positions; empty for a compound or a sum composition."""


def _without_outer_label(lipid: LipidClass, name: ParsedName) -> Standard | None:
    if name.head != lipid.head or lipid.spec.label:
        return None
    if not lipid.pools:
        compounds = list(lipid.spec.compounds)
        known = name.bare_body in compounds and not any(chain.label.code for chain in name.chains)
        return Standard(lipid, None, compounds.index(name.bare_body), ()) if known else None
    for chains in lipid.chains_in(name):
        if all(c.oxygens in pool.oxygens for c, pool in zip(chains, lipid.pools, strict=True)):
            return Standard(lipid, None, total(chains).code, chains)
    if (code := lipid.sum_in(name)) is None:
        return None
    fits = Composition.from_code(code).oxygens in code_field(lipid.species.codes, 2)
    return Standard(lipid, None, code, ()) if fits else None


class Reader:
    """Reads the names of standards against some classes and the known label sites."""

    def __init__(self, classes: Sequence[LipidClass], sites: Mapping[str, Site]) -> None:
        self._sites = list(sites.values())
        self._classes: dict[str, list[LipidClass]] = defaultdict(list)
        for lipid in classes:
            self._classes[lipid.head].append(lipid)

    def _sites_for(self, lipid: LipidClass, code: int, label: Composition) -> list[Site]:
        outside = lipid.spec.formula - lipid.spec.minus if lipid.pools else lipid.formula(code)
        return [s for s in self._sites if label in s.labels and contains(outside, s.formula)]

    def exactly(self, name: ParsedName) -> Iterator[Standard]:
        """Each label is where the name puts it."""
        classes = self._classes[name.head]
        if any(
            name.body == c + lipid.spec.label
            for lipid in classes
            if lipid.spec.label
            for c in lipid.spec.compounds
        ):
            return  # it has a class of its own
        for lipid in classes:
            if (found := _without_outer_label(lipid, name)) is None:
                continue
            if name.label == NO_LABEL:
                readings = [found]
            else:
                sites = self._sites_for(lipid, found.code, name.label)
                labels = [SiteLabel(name.label, site) for site in sites] or [SiteLabel(name.label)]
                readings = [found._replace(label=label) for label in labels]
            yield from filter(_has_the_atoms, readings)

    def loosely(self, name: ParsedName) -> list[Standard]:
        """A label at the end of a name may be anywhere, unless a shipped standard says where."""
        moved = name.with_last_label_outside()
        if moved.label == NO_LABEL:
            return list(self.exactly(name))
        meant = [member for member in shipped_members() if name.may_mean(member)]
        if known := [standard for member in meant for standard in self.exactly(member)]:
            as_written = len(name.chains) > 1 and name.label == NO_LABEL
            return known + list(self.exactly(name) if as_written else ())
        on_chains = [
            standard
            for place in range(len(moved.chains))
            if name.label != NO_LABEL or place == len(moved.chains) - 1
            for standard in self.exactly(moved.with_label_on(place))
        ]
        outside = list(self.exactly(moved))
        if on_chains and name.label == NO_LABEL:
            outside = [standard for standard in outside if standard.label and standard.label.site]
        return on_chains + outside


def _has_the_atoms(standard: Standard) -> bool:
    lipid, label, code, chains = standard
    if not all(chain.formula.is_physical for chain in chains):
        return False
    if label is None:
        return lipid.formula(code).is_physical
    outside = lipid.spec.formula - lipid.spec.minus if lipid.pools else lipid.formula(code)
    return all(count >= 0 for _, count in (outside + label.atoms()).atoms)


def _pool_of(pool: Pool, rare_of: Mapping[int, int]) -> Pool:
    codes = sorted(rare_of)
    rare = np.array([rare_of[code] for code in codes], np.int64)
    return replace(pool, codes=np.array(codes, np.int64), rare=rare)


def _pools(lipid: LipidClass, standards: Sequence[Standard]) -> tuple[Pool, ...]:
    """The standards' own chains. A sum composition may have any of the class's, labelled or not."""
    open_labels = {Composition.from_code(s.code).label.code for s in standards if not s.chains}
    own: dict[Pool, dict[int, int]] = {pool: {} for pool in lipid.pools}
    for pool, rare_of in own.items():
        for label in open_labels and {0, *open_labels}:
            rare_of.update(zip((pool.codes + label).tolist(), pool.rare.tolist(), strict=True))
    for standard in standards:
        for pool, chain in zip(lipid.pools, standard.chains, strict=False):
            own[pool][chain.code] = 0
    made = {pool: _pool_of(pool, rare_of) for pool, rare_of in own.items()}
    return tuple(made[pool] for pool in lipid.pools)


def _is_searched(standard: Standard) -> bool:
    """Whether the class gives this name by itself."""
    lipid, label, code, chains = standard
    return not label and (lipid.allows(chains) if chains else code in lipid.species.codes)


def _with_compounds(spec: ClassFile, codes: Sequence[int]) -> ClassFile:
    names = list(spec.compounds)
    kept = {names[code]: spec.compounds[names[code]] for code in codes}
    ions = tuple(
        ion.model_copy(update={"compounds": tuple(name for name in ion.compounds if name in kept)})
        for ion in spec.ions
        if not ion.compounds or kept.keys() & ion.compounds
    )
    return spec.model_copy(update={"compounds": kept, "ions": ions})


def _copy_for(members: Sequence[tuple[Standard, int]]) -> LipidClass:
    """`members` share a class and a label; the number is 1 for one that counts as rare."""
    standards = [standard for standard, _ in members]
    lipid, label = standards[0].lipid, standards[0].label
    rare_of = dict(sorted({standard.code: rare for standard, rare in reversed(members)}.items()))
    codes, rare = np.array(list(rare_of), np.int64), np.array(list(rare_of.values()), np.int64)
    if lipid.pools:
        spec = lipid.spec.model_copy(update={"standards": ()})
        species = Species(codes, core_masses(codes), rare)
    else:
        spec = _with_compounds(lipid.spec, list(rare_of))
        species = Species(np.arange(len(codes)), lipid.species.core_masses[codes], rare)
    return replace(lipid, spec=spec, pools=_pools(lipid, standards), site_label=label, only=species)


def standard_classes(
    expected: Iterable[Standard], possible: Iterable[Standard]
) -> list[LipidClass]:
    """For each class and label, a copy of the class that holds the standards alone.

    One that is only `possible` counts as rare.
    """
    groups: dict[tuple[LipidClass, Composition | None, int], list[tuple[Standard, int]]] = {}
    for rare, standards in enumerate((expected, possible)):
        for standard in standards:
            if not _is_searched(standard):
                label = standard.label
                key = (standard.lipid, label.label if label else None, id(label and label.site))
                groups.setdefault(key, []).append((standard, rare))
    return [_copy_for(members) for members in groups.values()]


def read_standards(
    classes: Sequence[LipidClass], given: Sequence[str]
) -> tuple[list[Standard], list[str]]:
    """The standards that names, mixes and files stand for, and the names that no class can give."""
    files = [load_model(StandardsFile, Path(text)) for text in given if is_yaml(text)]
    sites = dict(shipped_standards().sites)
    for file in files:
        sites |= file.sites
    reader = Reader(classes, sites)
    readings = {
        str(name): list(reader.exactly(name))
        for file in files
        for mix in file.mixes.values()
        for name in mix.members
    }
    found = []
    for text in given:
        if members := mix_members(text):
            found += [standard for name in members for standard in reader.exactly(name)]
        elif not is_yaml(text):
            spelled = (parse_name(text, synonyms) for synonyms in (False, True))
            readings[text] = next(filter(None, map(reader.loosely, spelled)), [])
    found += [standard for own in readings.values() for standard in own]
    return found, [text for text, own in readings.items() if not own]
