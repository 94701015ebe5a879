"""From files to named lipids."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from fragrules.annotation.annotator import Annotator
from fragrules.annotation.decided import decided
from fragrules.annotation.polarity import check_polarity, with_polarity
from fragrules.annotation.records import recorded, run_record, used_tolerances
from fragrules.annotation.result import Result, collect
from fragrules.annotation.table_result import with_samples
from fragrules.base.errors import FragrulesError
from fragrules.base.paths import Paths, as_paths, source_names
from fragrules.base.progress import Progress, silent
from fragrules.base.threads import meanwhile
from fragrules.curation.curator import Curator
from fragrules.io.formats import detect_format
from fragrules.language.loader import replacement_notes
from fragrules.model.record import hashed, read_record
from fragrules.model.settings import Settings, make_settings
from fragrules.signal.feature_tables import TableEvidence
from fragrules.signal.inputs import load_evidence


def annotate_files(
    paths: Sequence[Path],
    tables: Sequence[Path],
    settings: Settings,
    progress: Progress = silent,
    curator: Curator | None = None,
) -> Result:
    if not paths:
        raise FragrulesError("give at least one input file, or a run.json to repeat")
    if tables and len(paths) > 1:
        raise FragrulesError("--fragments and --spectra belong to one table; give one input")
    for path in (*paths, *tables):
        detect_format(path)  # a bad last file should not fail after an hour's work
    progress("Loading rules", None)
    annotator = Annotator(settings)
    runs, hashing = [], []
    for path, source in zip(paths, source_names(paths), strict=True):
        found = load_evidence(path, settings, tables, source, progress, try_both=True)
        hashing.append(meanwhile(partial(hashed, [path])))  # naming leaves a core half idle
        runs += [annotator.annotate(with_polarity(own, annotator), progress) for own in found]
    for run in runs:
        check_polarity(run, annotator)
    used = used_tolerances(run.search.evidence for run in runs)
    record = run_record(settings, (), tables, tolerances=used)
    record["inputs"] = [entry for wait in hashing for entry in wait()]
    result = collect([decided(run, curator, record) for run in runs] if curator else runs, record)
    if curator:
        curator.account(record, result.notes, result.warnings)
    result.notes[:0] = replacement_notes(settings.rules)
    if any(isinstance(run.evidence, TableEvidence) for run in runs):
        return with_samples(result)
    return result


@recorded
def annotate(
    inputs: Paths = (),
    *,
    rules: Paths | None = None,
    preset: str | None = None,
    fragments: Paths = (),
    spectra: Paths = (),
    decisions: str | Path | None = None,
    config: str | Path | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> Result:
    """Name the lipids in runs, spectrum files, peak tables or feature tables.

    `fragments` are tables of fragment peaks for one table of MS1 peaks, and `spectra` are files
    of MS2 spectra for one feature table. `decisions` is a table of docs/curation.md.
    `config` is a settings file or a run.json, whose inputs
    are used if none are given. `progress` is called with a step's name and its share done. Any
    setting of docs/settings.md may be a keyword.
    """
    chosen = make_settings(config, rules=rules, preset=preset, **settings)
    paths, tables = as_paths(inputs), as_paths(fragments) + as_paths(spectra)
    if not paths:
        earlier = read_record(config)
        paths, tables = [*earlier.paths("inputs")], tables or [*earlier.paths("fragments")]
    curator = Curator.read(decisions, read_record(config), chosen.rt_unit)
    return annotate_files(
        [*map(Path, paths)], [*map(Path, tables)], chosen, progress or silent, curator
    )
