"""Traces targets in a feature table."""

from collections.abc import Sequence
from pathlib import Path

from fragrules.annotation.annotator import Annotator
from fragrules.confidence.lipids import with_best_names
from fragrules.io.feature_table import open_table, read_feature_table
from fragrules.io.formats import detect_format, ending
from fragrules.io.peak_table import MZ_NAMES
from fragrules.model.notes import Notes
from fragrules.model.settings import Settings
from fragrules.signal.inputs import load_evidence
from fragrules.tracing.enrichment import Measurements
from fragrules.tracing.isotopologues import TABLE_WIDTH, Method, measure_in_table
from fragrules.tracing.targets import Target, named_targets


def is_feature_table(paths: Sequence[Path]) -> bool:
    if len(paths) != 1 or paths[0].is_dir() or ending(paths[0]) in (".mzml", ".mzxml"):
        return False
    return detect_format(paths[0]) == "table" and bool(open_table(paths[0]).find(*MZ_NAMES))


def trace_table(
    path: Path, spectra: list[Path], targets: list[Target], settings: Settings, method: Method,
    notes: Notes,
) -> tuple[list[Target], Measurements]:  # fmt: skip
    table = read_feature_table(path, settings.rt_unit, notes)
    window = settings.isotope_rt_tolerance or settings.rt_tolerance or TABLE_WIDTH
    if not targets:
        named = Annotator(settings).annotate(load_evidence(path, settings, spectra)[0])
        features = with_best_names(named.evidence.features, named.annotations)
        targets = named_targets(features, method.tracer.label, window / 2)
    notes.info.append("a table has no traces, so isotopologues are matched by m/z and time alone")
    areas = table.areas.fill_null(0).to_numpy()
    return targets, [
        (index, name, table.groups.get(name), measured)
        for index, target in enumerate(targets)
        for name, measured in zip(
            table.areas.columns, measure_in_table(target, table, areas, window, method), strict=True
        )
    ]
