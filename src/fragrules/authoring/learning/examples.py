"""Turns the user's own spectra into examples that the learned class passes."""

from collections.abc import Mapping, Sequence

import numpy as np

from fragrules.authoring.learning.contest import CHAINS, SPECIES, Calls, best_calls, outcome
from fragrules.authoring.learning.draft import Example
from fragrules.authoring.learning.specimens import Specimen
from fragrules.engine.compile import Program
from fragrules.engine.examples import EXAMPLE_TOLERANCE
from fragrules.io.spectra import Header, SpectrumList, spectra_evidence
from fragrules.model.evidence import POLARITIES, Evidence
from fragrules.model.settings import make_settings, preset_names

PER_ADDUCT, TRIED, PEAKS = 2, 10, 12


def evidence_of(spectra: Sequence[tuple[float, str, Mapping[float, float]]]) -> Evidence:
    """Of spectra as examples hold them: precursor, polarity and peaks."""
    headers = [
        Header(str(row), precursor, polarity=1 if polarity == "positive" else -1)
        for row, (precursor, polarity, _) in enumerate(spectra)
    ]
    owners = np.repeat(np.arange(len(spectra)), [len(peaks) for *_, peaks in spectra])
    pairs = np.array([pair for *_, peaks in spectra for pair in peaks.items()]).reshape(-1, 2)
    listed = SpectrumList(headers, owners, pairs[:, 0].copy(), pairs[:, 1].copy())
    return spectra_evidence(listed, "examples")


def _tallest(spectrum: Specimen, evidence: Evidence) -> dict[float, float]:
    own = evidence.fragments.filter(feature=spectrum.row)
    mz, height = own["mz"].to_numpy(), own["intensity"].to_numpy().astype(np.float64)
    is_listed = np.isin(mz, spectrum.mz) | (height == height.max())
    kept = np.sort(np.argsort(-height * is_listed, kind="stable")[: min(PEAKS, is_listed.sum())])
    percent = 100 * height[kept] / height.max()
    return {round(float(m), 4): float(f"{p:.3g}") for m, p in zip(mz[kept], percent, strict=True)}


def own_examples(
    program: Program, spectra: Sequence[Specimen], calls: Calls, evidence: Evidence
) -> list[Example]:
    """The best-named spectra of one adduct, under the strictest preset that they pass."""
    named = [s for s in spectra if outcome(s.label, calls.get(s.row)) >= SPECIES]
    named.sort(key=lambda s: (outcome(s.label, calls[s.row]) != CHAINS, -calls[s.row].score))
    tried = list({s.sum: s for s in reversed(named)}.values())
    tried = sorted(tried, key=named.index)[:TRIED]
    cut = [(round(s.precursor, 4), POLARITIES[s.polarity], _tallest(s, evidence)) for s in tried]
    exact = make_settings(
        precursor_tolerance=EXAMPLE_TOLERANCE, fragment_tolerance=EXAMPLE_TOLERANCE
    )
    presets = (make_settings(preset=name) for name in preset_names())
    found: list[Example] = []
    for settings in [exact, *sorted(presets, key=lambda s: s.fragment_tolerance.daltons)]:
        again = best_calls(program, evidence_of(cut), settings) if cut else {}
        found = [
            Example(f"{s.feature_id}, {s.adduct}", *cut[row], again[row].name, settings.preset)
            for row, s in enumerate(tried)
            if row in again and again[row].name == calls[s.row].name and "|" not in again[row].name
        ]
        if found:
            break
    return found[:PER_ADDUCT]
