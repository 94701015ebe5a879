"""Reads the spectra and labels, and settles what class they are of."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from fragrules.authoring.learning.backbone import Fit, settle_backbone
from fragrules.authoring.learning.chain_guess import with_chains
from fragrules.authoring.learning.contest import Contest
from fragrules.authoring.learning.learner import Learner
from fragrules.authoring.learning.specimens import (
    Outline,
    Specimen,
    counted,
    head_of,
    kinds_of,
    members_of,
    need_species,
    some_of,
    specimens_of,
)
from fragrules.authoring.learning.vocabulary import Vocabulary, standard_vocabulary
from fragrules.authoring.learning.wording import Wording
from fragrules.base.errors import FragrulesError, InputError, suggest
from fragrules.chem.chain import NO_LABEL
from fragrules.chem.formula import Formula
from fragrules.chem.tolerance import Tolerance
from fragrules.engine.checked import checked_rules
from fragrules.engine.compile import Program, compile_rules
from fragrules.io.formats import detect_format
from fragrules.io.labels import read_label_table
from fragrules.language.lipid_class import LipidClass
from fragrules.language.model import MAX_CHAINS
from fragrules.language.ruleset import RuleSet
from fragrules.model.evidence import Evidence
from fragrules.model.notes import Notes
from fragrules.model.settings import Settings
from fragrules.signal.inputs import load_evidence

WIDE = {"precursor_tolerance": Tolerance(15, 0.01), "fragment_tolerance": Tolerance(30, 0.015)}
"""Without a preset. Other classes' rules cannot measure the errors of a class that they lack."""


@dataclass(frozen=True)
class Request:
    name: str
    shorthand: str | None
    formula: Formula | None
    chains: Sequence[str]
    without: Sequence[str]
    improve: bool


@dataclass
class Lesson:
    evidence: Evidence
    settings: Settings
    notes: Notes
    learner: Learner
    fits: list[Fit]
    existing: LipidClass | None
    rivals: RuleSet
    rival_program: Program | None


def _read(spectra: Path, labels: Path, settings: Settings) -> tuple[Evidence, list[Specimen]]:
    if detect_format(spectra) in ("mzml", "mzxml"):
        cause = "labels name single spectra; annotate the run with --export mgf, and label those"
        raise InputError(spectra, cause)
    known = read_label_table(labels)
    (evidence,) = load_evidence(spectra, settings)
    if absent := sorted(set(known) - set(evidence.features["feature_id"])):
        cause = f'{len(absent)} labels name no spectrum of {spectra}, such as "{absent[0]}"'
        raise InputError(labels, cause)
    if unlabelled := evidence.features.height - len(known):
        evidence.notes.info.append(f"{unlabelled} spectra have no label and are not used")
    return evidence, specimens_of(evidence, known, settings.fragment_tolerance)


def _usable(named: Sequence[Specimen], head: str, notes: Notes) -> list[Specimen]:
    plain = [
        s for s in named if s.label.is_plain and not s.label.esters and "N-" not in s.label.body
    ]
    if named and not plain:
        raise FragrulesError(
            f"{some_of(named)}: only classes whose names list plain chains can be learned, such "
            f"as {head} 16:0_18:1; write this one by hand"
        )
    usable = [s for s in plain if s.label.total.label == NO_LABEL and (len(s.mz) or s.survival)]
    if left := [s for s in named if s not in usable]:
        notes.warnings.append(
            "left out, for having no peaks, no plain chains or an isotope label: "
            f"{counted(left)}, {some_of(left)}"
        )
    return usable


def _outline(
    request: Request, head: str, named: Sequence[Specimen], words: Vocabulary, notes: Notes
) -> Outline:
    for name in request.chains:
        if name not in words.lists:
            raise FragrulesError(
                f'no list of chains is named "{name}"; {suggest(name, words.lists)}'
            )
    if len(request.chains) > MAX_CHAINS:
        raise FragrulesError(f"a class has at most {MAX_CHAINS} chains")
    kinds = tuple(map(words.kind_of, request.chains))
    labels = [spectrum.label for spectrum in named]
    return Outline(request.name, head, kinds or kinds_of(request.name, labels, notes))


def _has_oxygens_of(lipid: LipidClass, spectrum: Specimen) -> bool:
    """Classes of one shorthand differ in their oxygens, and sometimes in which chain has them."""
    if not spectrum.chains or len(set(lipid.kinds)) == 1:
        sums = {0}
        for pool in lipid.pools:
            sums = {a + b for a in sums for b in pool.oxygens}
        return spectrum.sum.oxygens in sums
    return all(c.oxygens in p.oxygens for c, p in zip(spectrum.chains, lipid.pools, strict=True))


def _with_read_chains(
    members: Sequence[Specimen],
    outline: Outline,
    words: Vocabulary,
    within: Tolerance,
    notes: Notes,
) -> list[Specimen]:
    """Only for an adduct none of whose labels lists chains."""
    found = []
    for adduct in dict.fromkeys(spectrum.adduct for spectrum in members if spectrum.adduct):
        own, ion = [spectrum for spectrum in members if spectrum.adduct == adduct], None
        if not any(spectrum.chains for spectrum in own):
            own, ion = with_chains(own, Wording(outline, adduct, words), words, within)
        if ion:
            notes.info.append(f"the labels of {adduct} are sums, so chains were read from {ion}")
        found += own
    return sorted(found, key=lambda spectrum: spectrum.row)


def prepare(spectra: Path, labels: Path, request: Request, settings: Settings) -> Lesson:
    if settings.preset is None:
        open_ones = {k: t for k, t in WIDE.items() if getattr(settings, k).provisional}
        settings = settings.with_tolerances(open_ones)
    evidence, specimens = _read(spectra, labels, settings)
    notes = evidence.notes
    rules = checked_rules(settings.model_copy(update={"adducts": ()}))
    known = [lipid.name for lipid in rules.classes]
    for name in (*request.without, *[request.name] * request.improve):
        if name not in known:
            hint = f"{suggest(name, known)} (--rules adds your own)"
            raise FragrulesError(f'no class is named "{name}"; {hint}')
    rules = RuleSet.of([lipid for lipid in rules.classes if lipid.name not in request.without])
    rules = rules.narrowed(mobile_phase=settings.mobile_phase)
    existing = next((lipid for lipid in rules.classes if lipid.name == request.name), None)
    words = standard_vocabulary(set(request.without))

    head = request.shorthand or (
        existing.head if existing else head_of(request.name, specimens, notes)
    )
    all_named = [spectrum for spectrum in specimens if spectrum.label.head == head]
    named = _usable(all_named, head, notes)
    if not named:
        raise FragrulesError(f"{labels}: no usable label starts with {head}", "too-few-spectra")
    formula, inherits = request.formula, existing and existing.pools and not request.chains
    if existing and inherits:
        outline = Outline(request.name, head, existing.kinds)
        members = [s for s in members_of(outline, named, notes) if _has_oxygens_of(existing, s)]
        formula = formula or existing.spec.formula - existing.spec.minus
    else:
        outline = _outline(request, head, named, words, notes)
        members = members_of(outline, named, notes)
    need_species(members, request.name)
    fits = settle_backbone(members, outline, formula, words, settings, notes)
    need_species(fits[0].spectra, request.name)

    # A spectrum with the class's name that was left out is no evidence against it either.
    set_aside = {s.row for s in (*all_named, *members)} - {s.row for s in named}
    set_aside |= {spectrum.row for spectrum in members}
    others = [spectrum for spectrum in specimens if spectrum.row not in set_aside]
    signs = {spectrum.polarity for spectrum in fits[0].spectra}
    entries = [e for e in rules.entries if e.lipid is not existing and e.adduct.polarity in signs]
    program = compile_rules(entries) if entries else None
    labelled = evidence.of_features(np.array([spectrum.row for spectrum in specimens]))
    outline = outline._replace(formula=fits[0].formula)
    members = _with_read_chains(fits[0].spectra, outline, words, settings.fragment_tolerance, notes)
    learner = Learner(
        outline, members, others,
        Contest(labelled, program, settings), words, settings.fragment_tolerance,
        [None if name == words.kind_of(name) else name for name in request.chains],
    )  # fmt: skip
    rivals = replace(rules, classes=tuple(c for c in rules.classes if c is not existing))
    return Lesson(evidence, settings, notes, learner, fits, existing, rivals, program)
