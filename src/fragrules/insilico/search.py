"""What ranking and training share: spectra from files, and their candidates' scores."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from fragrules.base.errors import FragrulesError, InputError
from fragrules.base.paths import source_names
from fragrules.base.progress import Progress
from fragrules.engine.checked import checked_rules
from fragrules.engine.search import searchable
from fragrules.insilico.candidates import Family, Precursors, Source
from fragrules.insilico.peaks import informative_peaks
from fragrules.insilico.scoring import Scorer
from fragrules.insilico.structures import Structures
from fragrules.insilico.templates import Templates
from fragrules.io.formats import detect_format
from fragrules.language.fragmentation import Parameters
from fragrules.model.evidence import Evidence
from fragrules.model.settings import Settings, make_settings
from fragrules.signal.inputs import load_evidence

MIN_PEAKS = 2
"""As in LipidFrag: a spectrum with fewer informative peaks is not scored."""


def insilico_settings(config: str | Path | None, **options: Any) -> Settings:
    settings = make_settings(config, **options)
    if settings.max_q is not None:
        raise FragrulesError("max_q does not apply to insilico, which has no q-values; use min_fcp")
    return settings


def open_source(
    structures: str | Path | None, settings: Settings, parameters: Parameters
) -> Source:
    if structures is None:
        return Templates(checked_rules(settings), parameters)
    everything = settings.model_copy(update={"classes": (), "adducts": (), "mobile_phase": ()})
    return Structures(Path(structures), checked_rules(everything), settings, parameters)


def check_spectrum_files(paths: Sequence[Path]) -> None:
    if not paths:
        raise FragrulesError("give at least one file of spectra")
    for path in paths:
        if detect_format(path) == "table":
            cause = (
                "this is a table, not spectra; `fragrules insilico metfrag` reads MetFrag's tables"
            )
            raise InputError(path, cause, code="wrong-format")


def each_run(
    paths: Sequence[Path], settings: Settings, progress: Progress, try_both: bool = False
) -> Iterator[tuple[Path, Evidence]]:
    for path, name in zip(paths, source_names(paths), strict=True):
        for evidence in load_evidence(path, settings, (), name, progress, try_both):
            yield path, evidence


def prepare(
    evidence: Evidence, source: Source, settings: Settings, parameters: Parameters, ppm: float = 0
) -> tuple[Scorer, Iterator[Family]]:
    """The candidates within the precursor tolerance, or within `ppm` where that is wider."""
    peaks = informative_peaks(evidence, settings, parameters.exponents)
    features = searchable(evidence, settings)
    enough = peaks.counts[features] >= MIN_PEAKS
    if sparse := int(np.sum(~enough)):
        evidence.notes.info.append(
            f"{sparse} features have fewer than {MIN_PEAKS} fragment peaks and are not scored"
        )
    mz = evidence.features["mz"].to_numpy()[features[enough]]
    width = np.maximum(settings.precursor_tolerance.at(mz), mz * ppm * 1e-6)
    families = source.families(Precursors.of(evidence, features[enough], width))
    return Scorer(peaks, parameters), (family for family in families if len(family.isomers.codes))
