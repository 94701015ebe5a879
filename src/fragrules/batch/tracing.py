"""Takes a study, or a feature table, through isotope tracing."""

import os
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from fragrules.annotation.records import run_record
from fragrules.base.arguments import public
from fragrules.base.binding import Model
from fragrules.base.errors import FragrulesError, InputError
from fragrules.base.paths import Paths, as_paths
from fragrules.base.progress import Progress
from fragrules.base.textfile import noting_reads
from fragrules.batch.runs import Run
from fragrules.batch.study import Study
from fragrules.engine.checked import checked_rules
from fragrules.model.notes import Notes
from fragrules.model.record import folder_record, read_record
from fragrules.model.settings import Settings, make_settings
from fragrules.model.warp import Warp
from fragrules.tracing.abundance import make_tracer
from fragrules.tracing.enrichment import Measurements, tracing_tables
from fragrules.tracing.isotopologues import (
    Measured,
    Method,
    measure_in_scans,
)
from fragrules.tracing.result import TraceResult
from fragrules.tracing.tables import is_feature_table, trace_table
from fragrules.tracing.targets import Target, named_targets, read_targets


class _Options(Model):
    label: str = "13C"
    purity: float = 1.0
    resolution: float | None = None
    min_coelution: float = 0.7
    targets: Path | None = None


def measure_run(
    run: Run, warp: Warp, targets: list[Target], settings: Settings, method: Method
) -> tuple[dict[int, Measured], bool]:
    """By index, for the targets of the run's polarity. Nothing is stored."""
    if run.is_infusion:
        cause = "this is an infusion, and tracing needs chromatographic peaks or a feature table"
        raise InputError(run.sample.path, cause, code="unsupported")
    scans = run.survey(settings)
    method = replace(method, tolerance=run.used().get("precursor_tolerance", method.tolerance))
    return {
        index: measure_in_scans(target, scans, warp, run.width, method)
        for index, target in enumerate(targets)
        if target.charge * run.polarity > 0
    }, False


def _in_runs(
    study: Study, targets: list[Target], method: Method, notes: Notes
) -> tuple[list[Target], Measurements]:
    if study.options.align:
        study.align()
    if not targets:
        study.annotate()
        result = study.result()
        width = max(cohort.width for cohort in study.cohorts)
        targets = named_targets(result.features, method.tracer.label, width)
    own = study.gather_notes()
    notes.info += own.info
    notes.warnings += own.warnings
    found = study.for_each_run(
        "Tracing",
        lambda _, run, warp: partial(measure_run, run, warp, targets, study.settings, method),
    )
    measurements = [
        (index, cohort.runs[number].sample.name, cohort.runs[number].sample.group, measured)
        for cohort, runs in zip(study.cohorts, found, strict=True)
        for number, by_target in runs.items()
        for index, measured in by_target.items()
    ]
    return targets, sorted(measurements, key=lambda item: item[0])


@public
def trace(
    inputs: Paths = (),
    *,
    label: str | None = None,
    targets: str | Path | None = None,
    spectra: Paths = (),
    purity: float | None = None,
    resolution: float | None = None,
    min_coelution: float | None = None,
    store: str | Path | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
    config: str | Path | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> TraceResult:
    """Measure and correct the 13C or D isotopologues of the named lipids, or of the `targets`.

    `inputs` are runs, a sample sheet, a folder of runs, the folder that a batch was written to,
    or a feature table. The arguments from `store` on are those of `process`. What is not given
    comes from `config`, if that is a trace.json; docs/tracing.md has the defaults.
    """
    then = read_record(config)
    given: dict[str, object] = {"label": label, "purity": purity, "resolution": resolution}
    given |= {"min_coelution": min_coelution, "targets": targets}
    own = then.recalled("trace", _Options, given, paths=["targets"])
    targets, min_coelution = own.targets, own.min_coelution
    tracer, notes = make_tracer(own.label, own.purity, own.resolution), Notes()
    if not -1 <= min_coelution <= 1:
        raise FragrulesError("min_coelution is a correlation, from -1 to 1", "bad-setting")
    paths, files = [*map(Path, as_paths(inputs))], [*map(Path, as_paths(spectra))]
    if not paths and "study" not in then:
        paths, files = (
            [*map(Path, then.paths("inputs"))],
            files or [*map(Path, then.paths("fragments"))],
        )
    if (
        len(paths) == 1
        and (paths[0] / "features.tsv").is_file()
        and (paths[0] / "run.json").is_file()
    ):
        if "batch" not in folder_record(paths[0]):
            raise InputError(paths[0], "these are not the results of a batch; give the run itself")
        config, paths = config or paths[0] / "run.json", []
    failed: dict[str, str] = {}
    with ExitStack() as stack, noting_reads() as opened:
        study = None
        if not is_feature_table(paths):
            if files:
                raise FragrulesError("--spectra goes with a feature table")
            study = stack.enter_context(
                Study(
                    paths,
                    store=store,
                    jobs=jobs,
                    scheduler=scheduler,
                    config=config,
                    progress=progress,
                    **settings,
                )
            )
        chosen = study.settings if study else make_settings(config, **settings)
        method = Method(tracer, chosen.precursor_tolerance, min_coelution)
        listed = []
        if targets is not None:
            rules = checked_rules(chosen)
            listed = read_targets(Path(targets), tracer.label, rules, chosen.rt_unit, notes)
        if study:
            listed, measurements = _in_runs(study, listed, method, notes)
            record, failed = study.record(), study.failures()
        else:
            listed, measurements = trace_table(paths[0], files, listed, chosen, method, notes)
            record = run_record(chosen, paths, files)
    if untimed := sum(np.isnan(target.rt) for target in listed):
        notes.warnings.append(f"{untimed} targets have no time, so their tallest peak is taken")
    record["trace"] = {
        **vars(tracer),
        "min_coelution": min_coelution,
        "targets": targets and os.path.abspath(targets),
    }
    earlier = read_record(config)
    record.add_loaded(opened, earlier)
    notes.warnings += record.changes_since(earlier)
    tables = tracing_tables(listed, measurements, method, notes)
    return TraceResult(*tables, failed, notes=notes.info, warnings=notes.warnings, record=record)
