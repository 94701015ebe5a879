"""Runs the examples of class files."""

from collections.abc import Mapping, Sequence

import numpy as np

from fragrules.base.diagnostics import Diagnostic, problem
from fragrules.base.errors import FragrulesError
from fragrules.base.located import place_of
from fragrules.chem.names import parse_name
from fragrules.engine.compile import compile_rules
from fragrules.engine.rank import with_ranks
from fragrules.engine.search import search, why_nothing
from fragrules.engine.tables import with_names
from fragrules.io.spectra import Header, SpectrumList, spectra_evidence
from fragrules.language.lipid_class import LipidClass
from fragrules.language.ruleset import RuleSet
from fragrules.model.evidence import Evidence
from fragrules.model.settings import make_settings

NOTHING = "nothing"
EXAMPLE_TOLERANCE = "10ppm or 0.005Da"


def spectrum_evidence(precursor: float, polarity: str, peaks: Mapping[float, float]) -> Evidence:
    """Evidence of one bare spectrum."""
    header = Header("spectrum", precursor, polarity=1 if polarity == "positive" else -1)
    mz, intensity = np.array(list(peaks), np.float64), np.array(list(peaks.values()), np.float64)
    return spectra_evidence(
        SpectrumList([header], np.zeros(len(mz), np.int64), mz, intensity), "spectrum"
    )


def _is_expected(names: Sequence[str], expected: str) -> bool:
    """A sum composition may be expected in another spelling, such as P-36:4 for O-36:5."""
    given, wanted = parse_name(names[0]), parse_name(expected)
    are_sums = len(given.chains) == len(wanted.chains) == 1
    return len(names) == 1 and (
        names[0] == expected or (are_sums and given.species_key == wanted.species_key)
    )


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
                place = place_of(lipid.source, ("examples", index, "expect"))
                problems.append(problem(place, "example-failed", message, hint))
    return problems
