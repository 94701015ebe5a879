"""Evidence from a file of any format."""

from collections.abc import Sequence
from pathlib import Path

from fragrules.base.errors import InputError
from fragrules.base.progress import Progress, silent
from fragrules.io.feature_table import as_feature_table, exporting_tool, open_table
from fragrules.io.formats import detect_format
from fragrules.io.peak_table import PeakTable, read_peak_table
from fragrules.io.spectra import spectra_evidence
from fragrules.io.spectrum_files import read_spectra
from fragrules.model.evidence import Evidence
from fragrules.model.notes import Notes
from fragrules.model.settings import Settings
from fragrules.signal.feature_tables import TableEvidence, feature_table_evidence, with_statements
from fragrules.signal.isotope_spectra import without_isotope_spectra
from fragrules.signal.runs import read_linking, run_evidence, table_evidence


def _table_evidence(
    path: Path, files: Sequence[Path], source: str, settings: Settings, try_both: bool
) -> Evidence:
    """The `files` are all spectra, or all tables of fragment peaks."""
    notes, table = Notes(), open_table(path)
    peak_files = [file for file in files if detect_format(file) == "table"]
    if peak_files and len(peak_files) < len(files):
        raise InputError(peak_files[0], "give either spectra or tables of fragment peaks")
    if not peak_files and (files or exporting_tool(table)):
        features = as_feature_table(table, settings.rt_unit, notes)
        found = feature_table_evidence(features, files, source, settings, notes, try_both)
        return without_isotope_spectra(found)
    wide = as_feature_table(table, settings.rt_unit, notes) if exporting_tool(table) else None
    ms1 = (
        PeakTable(wide.ids, wide.mz, wide.rt, wide.intensity)
        if wide
        else read_peak_table(path, settings.rt_unit, notes)
    )
    peaks = [read_peak_table(file, settings.rt_unit, notes) for file in files]
    if not settings.polarity:
        cause = "a peak table does not state its polarity; give --polarity positive or negative"
        raise InputError(path, cause, code="no-polarity")
    evidence = table_evidence(ms1, peaks, source, settings, notes)
    if wide is None:
        return evidence
    evidence.features = with_statements(evidence.features, wide)
    return TableEvidence(**vars(evidence), table=wide)


def load_evidence(
    path: Path,
    settings: Settings,
    fragment_tables: Sequence[Path] = (),
    source: str | None = None,
    progress: Progress = silent,
    try_both: bool = False,
) -> list[Evidence]:
    """One item, or two for a run that switches polarity. `source` defaults to the file's name.

    With `try_both`, spectra of unknown polarity are left open for the caller, and not refused.
    """
    source = source or path.name
    kind = detect_format(path)
    progress(f"Reading {source}", None)
    if kind == "table":
        evidence = _table_evidence(path, fragment_tables, source, settings, try_both)
        for told in (evidence.notes.info, evidence.notes.warnings):  # each gets the source in front
            told[:] = [text.removeprefix(f"{path.name}: ") for text in told]
        return [evidence]
    if fragment_tables:
        raise InputError(path, "--fragments and --spectra go with a table, and this is none")
    if kind not in ("mzml", "mzxml"):
        spectra = read_spectra(path, settings.rt_unit)
        return [without_isotope_spectra(spectra_evidence(spectra, source, settings.sign, try_both))]
    runs, early = read_linking(path, settings)
    progress(f"Finding peaks in {source}", None)
    return [run_evidence(run, source, settings, early) for run in runs]
