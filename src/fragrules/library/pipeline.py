"""From files, or one spectrum, to features named by libraries."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from fragrules.annotation.records import recorded, run_record
from fragrules.base.errors import FragrulesError
from fragrules.base.paths import Paths, as_paths, source_names
from fragrules.base.progress import Progress, silent
from fragrules.io.formats import detect_format
from fragrules.io.retention_windows import read_windows
from fragrules.io.targets import read_targets
from fragrules.library.inputs import load_samples
from fragrules.library.options import Options, choose
from fragrules.library.result import LibraryResult, gather
from fragrules.library.searcher import search_sample, with_polarity
from fragrules.library.shelf import Shelf
from fragrules.library.spectra import PeakList, Sample
from fragrules.library.targets import at_targets, named_inputs, share_out
from fragrules.library.windows import check_windows
from fragrules.model.evidence import Evidence, make_features, make_fragments, with_base_peaks
from fragrules.model.notes import Notes
from fragrules.model.record import BUILT_IN, Record, hashed, read_record

Peaks = Mapping[float, float]


def _record(
    shelf: Shelf,
    options: Options,
    paths: Sequence[Path] = (),
    fragments: Sequence[Path] = (),
    **tables: Path | None,
) -> Record:
    record = run_record(shelf.settings, paths, fragments)
    record |= {"library": options.model_dump(mode="json"), "libraries": shelf.record()}
    for key, path in tables.items():
        record[key] = hashed([path] if path else [])
    if not shelf.has_rules:
        record["rules"] = []
    return record


@recorded
def annotate(
    inputs: Paths = (),
    *,
    libraries: Paths = (),
    targets: str | Path | None = None,
    features: str | Path | None = None,
    fragments: Paths = (),
    rt_windows: str | Path | None = None,
    xcms_options: str | Path | None = None,
    config: str | Path | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> LibraryResult:
    """Name the features of runs, spectrum files or RAMClustR's clusters by fragment libraries.

    `libraries` are files, folders or "builtin", which is the default. `targets` lists the
    features to annotate. `features` is the XCMS table that goes with clusters. `config` is a
    settings file or a run.json. Any option of docs/library.md may be a keyword.
    """
    progress, notes, then = progress or silent, Notes(), read_record(config)
    settings, chosen = choose(config, xcms_options, options)

    def table(given: str | Path | None, key: str, recall: bool = True) -> Path | None:
        given = given or (next(iter(then.paths(key)), None) if recall else None)
        return Path(given) if given else None

    paths = [Path(path) for path in as_paths(inputs) or then.paths("inputs")]
    repeats = not as_paths(inputs)
    tables = [
        Path(path) for path in as_paths(fragments) or (then.paths("fragments") if repeats else ())
    ]
    targets, features = table(targets, "targets", repeats), table(features, "features", repeats)
    rt_windows = table(rt_windows, "rt_windows")

    shares: Sequence[pl.DataFrame | None] = [None] * len(paths)
    if targets:
        listed = read_targets(targets, settings.rt_unit, notes)
        paths = paths or named_inputs(listed, targets)
        # Clusters describe a whole study, whichever run a target was seen in.
        shares = [listed] if features else share_out(listed, paths, targets, notes)
    if not paths:
        raise FragrulesError("give an input file, targets that name their runs, or a run.json")
    if (tables or features) and len(paths) > 1:
        raise FragrulesError("a feature table or fragment tables belong to one input; give one")
    for path in (*paths, *tables):
        detect_format(path)

    progress("Loading libraries", None)
    shelf = Shelf(as_paths(libraries) or then.paths("libraries") or [BUILT_IN], settings)
    windows = read_windows(rt_windows, settings.rt_unit, notes) if rt_windows else []
    if rt_windows:
        check_windows(windows, shelf.known, rt_windows)
    runs = []
    for path, source, own in zip(paths, source_names(paths), shares, strict=True):
        samples = load_samples(path, source, features, tables, settings, chosen, progress)
        samples = [with_polarity(sample, shelf, windows, chosen) for sample in samples]
        if own is not None:
            reach = (settings.precursor_tolerance, chosen.target_rt_tolerance)
            samples = at_targets(samples, own, *reach)
        runs += [search_sample(sample, shelf, windows, chosen, progress) for sample in samples]

    record = _record(
        shelf, chosen, paths, tables, targets=targets, features=features, rt_windows=rt_windows
    )
    return gather(runs, record, [*notes.warnings, *shelf.notes.warnings])


def _fragments(peaks: Peaks) -> pl.DataFrame:
    mz, intensity = np.array(list(peaks.items()), np.float64).reshape(-1, 2).T
    if not np.all(np.isfinite(mz + intensity) & (mz > 0) & (intensity >= 0)):
        raise FragrulesError("a peak needs an m/z above zero and an intensity of zero or more")
    return make_fragments(np.zeros(len(mz), np.int64), mz, intensity)


@recorded
def annotate_spectrum(
    mz: float,
    peaks: Peaks,
    *,
    polarity: str,
    libraries: Paths = BUILT_IN,
    coeluting: Peaks | None = None,
    in_source: Peaks | None = None,
    **options: Any,
) -> LibraryResult:
    """Name one feature from its pseudo-spectrum, given as m/z values and their intensities.

    `coeluting` holds all high-energy peaks at its time, and `in_source` the MS1 peaks that
    belong with it, itself among them.
    """
    settings, chosen = choose(None, None, options | {"polarity": polarity})
    if not 0 < mz < np.inf:
        raise FragrulesError("the feature needs an m/z above zero")
    fragments, others = _fragments(peaks), _fragments(coeluting or {})
    feature = make_features(feature_id=["spectrum"], mz=[float(mz)], polarity=[settings.sign])
    evidence = Evidence("spectrum", "spectra", with_base_peaks(feature, fragments), fragments)
    timeless = np.full(others.height, np.nan)
    nearby = PeakList(others["mz"].to_numpy(), timeless, others["intensity"].to_numpy())
    shelf = Shelf(as_paths(libraries), settings)
    run = search_sample(Sample(evidence, _fragments(in_source or {}), [nearby]), shelf, [], chosen)
    return gather([run], _record(shelf, chosen), shelf.notes.warnings)
