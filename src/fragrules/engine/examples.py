"""Runs the examples of class files."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from fragrules.base.diagnostics import Diagnostic, problem
from fragrules.base.errors import FragrulesError
from fragrules.base.located import place_of
from fragrules.chem.differences import simplest_difference
from fragrules.chem.names import parse_name
from fragrules.chem.tolerance import Tolerance
from fragrules.engine.compile import compile_rules
from fragrules.engine.rank import with_ranks
from fragrules.engine.search import search, why_nothing
from fragrules.engine.tables import with_names
from fragrules.io.spectra import Header, SpectrumList, spectra_evidence
from fragrules.language.expected import entries_of
from fragrules.language.lipid_class import LipidClass
from fragrules.language.model import Example
from fragrules.language.ruleset import RuleSet
from fragrules.model.evidence import Evidence
from fragrules.model.settings import make_settings

NOTHING = "nothing"
EXAMPLE_TOLERANCE = "10ppm or 0.005Da"
FORMULA_WITHIN = 0.003
"""In Da. How well a formula must fit the error of a precursor."""


def spectrum_evidence(precursor: float, polarity: str, peaks: Mapping[float, float]) -> Evidence:
    """Evidence of one bare spectrum."""
    header = Header("spectrum", precursor, polarity=1 if polarity == "positive" else -1)
    mz, intensity = np.array(list(peaks), np.float64), np.array(list(peaks.values()), np.float64)
    return spectra_evidence(
        SpectrumList([header], np.zeros(len(mz), np.int64), mz, intensity), "spectrum"
    )


def _is_expected(names: Sequence[str], expected: str) -> bool:
    """A sum composition may be expected in another spelling, such as P-36:4 for O-36:5,
    and chains without positions in any order.
    """
    given, wanted = parse_name(names[0]), parse_name(expected)
    are_sums = len(given.chains) == len(wanted.chains) == 1
    are_reordered = "_" in expected and _unordered(names[0]) == _unordered(expected)
    return len(names) == 1 and (
        names[0] == expected
        or are_reordered
        or (are_sums and given.species_key == wanted.species_key)
    )


def _unordered(name: str) -> list[list[str]]:
    return [sorted(group.split("_")) for group in re.split("[ /]", name)]


def _precursor_hint(lipid: LipidClass, example: Example, tolerance: Tolerance) -> str | None:
    """None if the precursor fits the expected lipid."""
    rules = RuleSet.of([lipid])
    try:
        ions = [
            (entry.adduct, entry.adduct.mz(lipid.formula(named.code).mass))
            for named in rules.find(example.expect)
            for entry in entries_of(named, rules)
            if (entry.adduct.polarity > 0) == (example.polarity == "positive")
        ]
    except FragrulesError:
        return f"the class cannot give {example.expect}; check its chains and the name's spelling"
    if not ions:
        return f"the class has no {example.polarity} adduct for {example.expect}"
    if any(abs(mz - example.precursor) <= tolerance.at(np.array([mz]))[0] for _, mz in ions):
        return None
    hints = []
    for adduct, mz in ions:
        excess = (example.precursor - mz) * abs(adduct.charge)
        formula = simplest_difference(abs(excess), FORMULA_WITHIN)
        off = f"{abs(excess):.4f} Da too {'high' if excess > 0 else 'low'}"
        off += f", off by {formula}" if formula else f" ({excess / mz * 1e6:+.0f} ppm)"
        text = f"the class's formula puts {example.expect} {adduct} at {mz:.4f}"
        hints.append((not formula, abs(excess), f"{text}; the example's precursor is {off}"))
    return min(hints)[-1]


def check_examples(classes: Sequence[LipidClass]) -> list[Diagnostic]:
    """Each example is annotated with its own class alone."""
    problems = []
    for lipid in classes:
        program = compile_rules(RuleSet.of([lipid]).entries)
        for index, example in enumerate(lipid.spec.examples):
            tolerance = None if example.preset else EXAMPLE_TOLERANCE
            try:
                settings = make_settings(
                    preset=example.preset,
                    precursor_tolerance=tolerance,
                    fragment_tolerance=tolerance,
                )
            except FragrulesError as error:
                place = place_of(lipid.source, ("examples", index, "preset"))
                message, _, hint = str(error).partition("; ")
                problems.append(problem(place, "bad-value", message, hint))
                continue
            evidence = spectrum_evidence(example.precursor, example.polarity, example.peaks)
            found = search(program, evidence, settings)
            ranked = with_ranks(with_names(found.table, program, found.matches))
            names = ranked.filter(rank=1)["name"].unique(maintain_order=True).to_list()
            if not _is_expected(names or [NOTHING], example.expect):
                given = " and ".join(names) or NOTHING
                message = f"expected {example.expect}, but the rules give {given}"
                hint = "check the peaks and the rules" if names else why_nothing(found, settings)
                if example.expect != NOTHING:
                    hint = _precursor_hint(lipid, example, settings.precursor_tolerance) or hint
                place = place_of(lipid.source, ("examples", index, "expect"))
                problems.append(problem(place, "example-failed", message, hint))
    return problems
