"""A checked set of classes, ready to compile."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from fragrules.base.binding import FormatVersion, Model, Names, load_model
from fragrules.base.diagnostics import Diagnostic, RuleError
from fragrules.base.errors import FragrulesError, suggest
from fragrules.base.resources import RULES
from fragrules.chem.adduct import Adduct, parse_adduct
from fragrules.chem.chain import NO_LABEL, Composition, total
from fragrules.chem.names import parse_name, spellings
from fragrules.language.lint import lint
from fragrules.language.lipid_class import LipidClass
from fragrules.language.loader import Loaded, read_sources
from fragrules.language.model import Ion
from fragrules.language.standards import (
    Reader,
    read_standards,
    shipped_members,
    shipped_standards,
    standard_classes,
)


class MobilePhases(Model):
    format: FormatVersion
    additives: dict[str, Names]
    """The adducts that form only with each additive."""


class ClassSynonyms(Model):
    format: FormatVersion
    synonyms: dict[str, Names]
    labelled: dict[str, str] = {}
    estolides: Names = ()
    cores: Names = ()


class Entry(NamedTuple):
    """One adduct of one class, with its rules."""

    lipid: LipidClass
    ion: Ion
    adduct: Adduct


class NamedLipid(NamedTuple):
    lipid: LipidClass
    code: int
    chains: tuple[Composition, ...]
    """In the order of the class's positions; empty for a sum composition."""


@dataclass(frozen=True, eq=False)
class RuleSet:
    classes: tuple[LipidClass, ...]
    entries: tuple[Entry, ...]
    """Those of internal standards belong to copies of the classes, under the same names."""

    @staticmethod
    def of(classes: Sequence[LipidClass]) -> "RuleSet":
        entries = (
            Entry(lipid, ion, lipid.precursor_adduct(text))
            for lipid in classes
            for ion in lipid.spec.ions
            for text in ion.adducts
        )
        return RuleSet(tuple(classes), tuple(entries))

    def with_standards(self, given: Sequence[str], shipped: bool = False) -> "RuleSet":
        """Also search these names, mixes and files, and perhaps every shipped mix."""
        expected, unread = read_standards(self.classes, given)
        for name in unread:
            self.find(name)  # raises, unless a class has the label in its own formula
        reader = Reader(self.classes, shipped_standards().sites)
        names = shipped_members() if shipped else []
        possible = [standard for name in names for standard in reader.exactly(name)]
        copies = RuleSet.of(standard_classes(expected, possible))
        return RuleSet(self.classes, self.entries + copies.entries)

    def can_search(self, standard: str) -> bool:
        """Whether `with_standards` accepts this name or mix."""
        return not read_standards(self.classes, [standard])[1] or bool(self._giving(standard))

    def narrowed(
        self,
        classes: Sequence[str] = (),
        adducts: Sequence[str] = (),
        mobile_phase: Sequence[str] = (),
    ) -> "RuleSet":
        known = {lipid.name for lipid in self.classes}
        for name in classes:
            if name not in known:
                raise FragrulesError(f'no class is named "{name}"; {suggest(name, known)}')
        formed = {entry.adduct.name for entry in self.entries}
        wanted = {parse_adduct(text).name for text in adducts}
        for name in sorted(wanted - formed):
            raise FragrulesError(f'no class has the adduct "{name}"; {suggest(name, formed)}')
        allowed = (wanted or formed) - _absent_adducts(mobile_phase)
        kept = tuple(lipid for lipid in self.classes if not classes or lipid.name in classes)
        names = {lipid.name for lipid in kept}
        entries = (e for e in self.entries if e.lipid.name in names and e.adduct.name in allowed)
        return RuleSet(kept, tuple(entries))

    def _giving(self, name: str) -> list[NamedLipid]:
        copies = dict.fromkeys(e.lipid for e in self.entries if e.lipid.only is not None)
        for spelling in spellings(name.strip()):
            if found := [
                match for lipid in (*self.classes, *copies) for match in _matches(lipid, spelling)
            ]:
                return found
        return []

    def find(self, name: str) -> list[NamedLipid]:
        """The classes that can give a name. Raises if there is none."""
        if found := self._giving(name):
            return found
        head, heads = parse_name(name).head, {lipid.head for lipid in self.classes}
        cause = f"no class starts its names with {head}; {suggest(head, heads)}"
        if head in heads and self.can_search(name) and parse_name(name).total.label != NO_LABEL:
            cause = "it is no shipped standard; name it with --internal-standards"
        elif head in heads:
            examples = (e.expect for c in self.classes if c.head == head for e in c.spec.examples)
            cause = (
                f"its chains are not among those of {head}, or it is not written in the 2020 "
                f"shorthand, like {next(examples, 'Cer 18:1;O2/16:0')}"
            )
        raise FragrulesError(f'the rules cannot give "{name}": {cause}', "unknown-lipid")


def _absent_adducts(mobile_phase: Sequence[str]) -> set[str]:
    if not mobile_phase:
        return set()
    additives = load_model(MobilePhases, RULES / "mobile_phases.yaml").additives
    present = {word for text in mobile_phase for word in text.lower().replace("-", " ").split()}
    for word in sorted(present - set(additives)):
        raise FragrulesError(f'no additive is named "{word}"; {suggest(word, additives)}')
    formed = {parse_adduct(a).name for name in present for a in additives[name]}
    return {parse_adduct(a).name for adducts in additives.values() for a in adducts} - formed


def _matches(lipid: LipidClass, name: str) -> Iterator[NamedLipid]:
    if not name.endswith(lipid.spec.label):
        return
    parsed = parse_name(name.removesuffix(lipid.spec.label), synonyms=False)
    if parsed.head != lipid.head:
        return
    if lipid.site_label:
        parsed = parsed.with_last_label_outside()
    elif len(parsed.chains) == 1:
        parsed = parsed.with_label_on(0) if parsed.label != NO_LABEL else parsed
    if parsed.label != lipid.label:
        return
    if parsed.bare_body in lipid.spec.compounds:
        yield NamedLipid(lipid, list(lipid.spec.compounds).index(parsed.bare_body), ())
    if not lipid.pools:
        return
    for chains in lipid.chains_in(parsed):
        if lipid.allows(chains):
            yield NamedLipid(lipid, total(chains).code, chains)
            return
    if (code := lipid.sum_in(parsed)) is not None and code in lipid.species.codes:
        yield NamedLipid(lipid, code, ())


def is_shipped(lipid: LipidClass) -> bool:
    file = lipid.source.place.file
    return file.startswith(f"{RULES}{os.sep}") or Path(file).resolve().is_relative_to(
        RULES.resolve()
    )


def check_classes(
    loaded: Loaded, classes: Sequence[LipidClass]
) -> tuple[list[Diagnostic], list[LipidClass]]:
    """What reading and linting found, in file order, and the given classes that have no error."""
    found, sound = set(loaded.problems), []
    broken = {problem.file for problem in found}
    for lipid in classes:
        intact = lipid.source.place.file not in broken
        own = lint(lipid, intact)
        found.update(own)
        if intact and all(problem.severity != "error" for problem in own):
            sound.append(lipid)
    return sorted(found), sound


def load_rules(sources: Sequence[str | Path]) -> RuleSet:
    """Read and check rules. A later class replaces an earlier one of its name."""
    loaded = read_sources(sources)
    # The shipped classes are linted by the tests, not at every start.
    found, _ = check_classes(loaded, [lipid for lipid in loaded.classes if not is_shipped(lipid)])
    if errors := [problem for problem in found if problem.severity == "error"]:
        raise RuleError(errors)
    if not loaded.classes:
        names = ", ".join(map(str, sources))
        raise FragrulesError(f"{names}: no class is defined; also give a set, such as standard")
    return RuleSet.of(list({lipid.name: lipid for lipid in loaded.classes}.values()))
