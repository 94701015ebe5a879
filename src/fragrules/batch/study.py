"""A study's steps, from runs to one table of lipids by samples."""

import os
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Self

import polars as pl

from fragrules.annotation.records import run_record
from fragrules.base.arguments import public
from fragrules.base.errors import FragrulesError
from fragrules.base.paths import Paths, as_paths
from fragrules.base.progress import Progress, silent
from fragrules.base.textfile import noting_reads
from fragrules.batch.alignment import align, landmark_candidates
from fragrules.batch.amounts import prepare, quantify_study, with_design
from fragrules.batch.assembly import check_names, sample_table, study_tables
from fragrules.batch.cohort import Cohort
from fragrules.batch.features import group_runs
from fragrules.batch.filling import read_signal, save_windows
from fragrules.batch.kinds import of_one_kind
from fragrules.batch.options import BatchOptions
from fragrules.batch.result import BatchResult
from fragrules.batch.runs import Run, name_peaks, pick_peaks, rule_digests
from fragrules.batch.store import Store
from fragrules.batch.tolerances import between_runs, filling_settings, within_runs
from fragrules.batch.workers import Failure, Task, fitting_jobs, start_workers
from fragrules.chem.tolerance import Tolerance
from fragrules.confidence.lipids import lipid_table
from fragrules.curation.curator import Curator
from fragrules.export.decided import decided
from fragrules.export.quantified import Quantified
from fragrules.io.acquisition import CHROMATOGRAPHIC
from fragrules.io.sample_sheet import Sample, read_samples
from fragrules.language.loader import replacement_notes
from fragrules.model.evidence import POLARITIES
from fragrules.model.notes import Notes
from fragrules.model.record import Record, read_record
from fragrules.model.settings import make_settings
from fragrules.model.warp import Warp
from fragrules.quantify.options import QuantifyOptions

LEAST_MAX_SHIFT = 60.0
WIDTHS_PER_MAX_SHIFT = 4


class Study:
    """The steps of `process`, to be called one by one within a `with` block.

    A step first takes the earlier steps that it needs; aligning and filling are never needed.
    Repeating a step undoes the steps that rest on it. The arguments are those of `process`.
    """

    @public
    def __init__(
        self,
        samples: Paths = (),
        *,
        store: str | Path | None = None,
        jobs: int | None = 1,
        scheduler: str | None = None,
        decisions: str | Path | None = None,
        config: str | Path | None = None,
        progress: Progress | None = None,
        **settings: Any,
    ) -> None:
        if scheduler and store is None:
            raise FragrulesError("a cluster needs a store in a folder that all workers share")
        self._progress, self._notes = progress or silent, Notes()
        with noting_reads() as self._opened:
            self._load(samples, config, settings)
            self._curator = Curator.read(decisions, self._earlier, self.settings.rt_unit)
        self._scratch = None if store else tempfile.TemporaryDirectory(prefix="fragrules-")
        self._store = Store.open(Path(self._scratch.name if self._scratch else store or ""))
        self.cohorts: list[Cohort] = []
        self._failed: dict[str, str] = {}
        self._reused: dict[str, tuple[int, int]] = {}
        self._is_aligned = False
        self._within, self._between = self.settings.precursor_tolerance, Tolerance()
        if jobs is None:
            jobs = 1 if scheduler else fitting_jobs([sample.path for sample in self._samples])
        self._workers = start_workers(jobs, scheduler)
        self._held = tempfile.TemporaryDirectory(prefix="fragrules-", ignore_cleanup_errors=True)
        self._holds_scans = self.options.fill and not scheduler

    def _load(self, samples: Paths, config: str | Path | None, settings: dict[str, Any]) -> None:
        own = {name: settings.pop(name, None) for name in BatchOptions.model_fields}
        self._earlier = read_record(config)
        stored = self._earlier.section("batch", paths=["standards"])
        self.options = BatchOptions().changed(**stored).changed(**own)
        of_amounts = {name: settings.pop(name, None) for name in QuantifyOptions.model_fields}
        stored = self._earlier.section("quantify", paths=["pairs"])
        self._amounts = (
            QuantifyOptions()
            .changed(**stored | {"standards": self.options.standards})
            .changed(**of_amounts)
        )
        self._given = [*map(Path, as_paths(samples) or self._earlier.paths("study"))]
        if not self._given:
            raise FragrulesError("give a sample sheet, a folder of runs, or a run.json to repeat")
        self._samples = read_samples(self._given, self._notes)
        check_names(self._samples)
        chosen = make_settings(config, **settings)
        self._notes.info += replacement_notes(chosen.rules)
        # Workers may start in any folder.
        whole_paths = tuple(run_record(chosen, ())["settings"]["rules"])
        chosen = chosen.model_copy(update={"rules": whole_paths})
        self._spikes, self.settings = prepare(self._samples, self._amounts, chosen, self._notes)
        rule_digests(self.settings)  # bad rules must not fail after an hour's work

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._workers.close()
        self._held.cleanup()

    @property
    def reused(self) -> dict[str, tuple[int, int]]:
        """For each step so far, how many runs came from the store, and of how many."""
        return dict(self._reused)

    @property
    def _tolerance(self) -> Tolerance:
        return self.options.group_mz or self._within.covering(self._between)

    def _each(self, step: str, names: Sequence[str], tasks: Sequence[Task]) -> dict[int, Any]:
        """The results of the tasks that succeed, by index. The others' samples are noted."""
        results, reused = {}, 0
        self._progress(step, 0)
        for done, (index, outcome) in enumerate(self._workers.run(tasks), 1):
            if isinstance(outcome, Failure):
                self._failed.setdefault(names[index], outcome.cause)
            else:
                results[index], was_stored = outcome
                reused += was_stored
            self._progress(step, done / len(tasks))
        self._reused[step] = reused, len(tasks)
        if not results:
            cause = self._failed[names[0]]
            raise FragrulesError(f"no run could be processed; {names[0]}: {cause}", "bad-input")
        return dict(sorted(results.items()))

    def for_each_run(
        self, step: str, task: Callable[[int, Run, Warp], Task]
    ) -> list[dict[int, Any]]:
        """`task` gets a cohort's index, a run and its warp. Results are by cohort and run."""
        places = [(c, r) for c, own in enumerate(self._picked()) for r in range(len(own.runs))]
        runs = [(c, self.cohorts[c].runs[r], self.cohorts[c].warps[r]) for c, r in places]
        names, tasks = [run.sample.name for _, run, _ in runs], [task(*own) for own in runs]
        results: list[dict[int, Any]] = [{} for _ in self.cohorts]
        for index, result in self._each(step, names, tasks).items():
            results[places[index][0]][places[index][1]] = result
        return results

    def _picked(self) -> list[Cohort]:
        if not self.cohorts:
            self.pick_peaks()
        return self.cohorts

    def _grouped(self) -> list[Cohort]:
        if self._picked()[0].grouped is None:
            self.group()
        return self.cohorts

    def _pick(self, step: str, samples: Sequence[Sample], mode: str | None = None) -> list[Run]:
        held = Path(self._held.name) if self._holds_scans else None
        tasks = [partial(pick_peaks, s, self.settings, self._store, mode, held) for s in samples]
        found = self._each(step, [sample.name for sample in samples], tasks)
        return [run for halves in found.values() for run in halves]

    def pick_peaks(self) -> None:
        """Find each run's peaks and their fragments."""
        self._failed, self._is_aligned = {}, False
        again = partial(self._pick, "Reading again", mode=CHROMATOGRAPHIC)
        runs = of_one_kind(self._pick("Finding peaks", self._samples), again, self._failed)
        by_polarity = ([run for run in runs if run.polarity == sign] for sign in POLARITIES)
        self.cohorts = [Cohort(own, [Warp()] * len(own)) for own in by_polarity if own]
        by_cohort = [cohort.runs for cohort in self.cohorts]
        self._within = within_runs(by_cohort, self.settings)
        self._between = between_runs(by_cohort, self.settings)

    def align(self, *, max_shift: float | None = None, span: float | None = None) -> pl.DataFrame:
        """Correct retention times. Returns each sample's deviation, as `BatchResult.retention`."""
        self.options = options = self.options.changed(max_shift=max_shift, span=span)
        for cohort in self._picked():
            if cohort.runs[0].is_infusion:
                continue
            self._progress("Aligning", None)
            reach = options.max_shift or max(LEAST_MAX_SHIFT, WIDTHS_PER_MAX_SHIFT * cohort.width)
            columns = ["mz", "rt", "height", "isotope"]
            peaks = [landmark_candidates(run.read("features", columns)) for run in cohort.runs]
            cohort.warps = align(peaks, self._tolerance, cohort.width, reach, options.span)
            cohort.grouped, cohort.signals = None, {}
        self._is_aligned = True
        return pl.concat(part for cohort in self.cohorts for part in cohort.retention())

    def group(
        self,
        *,
        group_mz: str | None = None,
        group_rt: float | None = None,
        min_share: float | None = None,
        min_group_share: float | None = None,
    ) -> pl.DataFrame:
        """Gather the runs' peaks into features. Returns the features, without names or areas."""
        self.options = self.options.changed(
            group_mz=group_mz, group_rt=group_rt, min_share=min_share,
            min_group_share=min_group_share,
        )  # fmt: skip
        tables = []
        for cohort in self._picked():
            self._progress("Grouping", None)
            cohort.grouped = group_runs(cohort.runs, cohort.warps, self._tolerance, self.options)
            cohort.signals = {}
            tables.append(cohort.grouped.features)
        return pl.concat(tables).select("feature_id", pl.exclude("feature_id"))

    def fill(self) -> None:
        """Integrate the raw signal where a run has no peak of a feature."""
        store = self._store
        windows = [save_windows(c.grouped.features, store) for c in self._grouped() if c.grouped]
        found = self.for_each_run(
            "Filling gaps",
            lambda c, run, warp: partial(
                read_signal,
                run,
                warp,
                windows[c],
                filling_settings(run, self.settings, self._between),
                store,
            ),
        )
        for cohort, signals in zip(self.cohorts, found, strict=True):
            cohort.signals = signals

    def annotate(self, *, keep: str | None = None) -> None:
        """Name the peaks of every run."""
        self.options = self.options.changed(keep=keep)
        rules = rule_digests(self.settings)
        found = self.for_each_run(
            "Naming",
            lambda _, run, __: partial(name_peaks, run, self.settings, rules, self._store),
        )
        for cohort, names in zip(self.cohorts, found, strict=True):
            cohort.names = names

    def record(self) -> Record:
        """The options tell the steps that were taken, so that the record repeats them."""
        hashes = {run.sample: run.sha256 for cohort in self.cohorts for run in cohort.runs}
        options = self.options.changed(
            align=self._is_aligned,
            fill=any(cohort.signals for cohort in self.cohorts),
            standards=self.options.standards and os.path.abspath(self.options.standards),
        )
        record = run_record(
            self.settings, (), study=[*map(os.path.abspath, self._given)],
            batch=options.model_dump(mode="json"), grouped_within=str(self._tolerance),
            quantify=self._amounts.stated(),
            tolerances=[own for cohort in self.cohorts for own in cohort.tolerances()],
        )  # fmt: skip
        record["inputs"] = [
            {"path": str(s.path), "sha256": hashes.get(s)} | ({"mode": s.mode} if s.mode else {})
            for s in self._samples
        ]
        record.add_loaded(self._opened, self._earlier)
        return record

    def failures(self) -> dict[str, str]:
        return {s.name: self._failed[s.name] for s in self._samples if s.name in self._failed}

    def gather_notes(self) -> Notes:
        notes = Notes([*self._notes.info], [*self._notes.warnings])
        for cohort in self.cohorts:
            cohort.describe(notes, self._is_aligned, self._tolerance)
        return notes

    def result(self) -> BatchResult:
        """The tables, as far as the steps have been taken."""
        cohorts = [replace(cohort) for cohort in self._grouped()]
        self._progress("Merging", None)
        samples, notes = sample_table(self._samples, cohorts, self._failed), self.gather_notes()
        tables = study_tables(cohorts, samples, self.options.keep == "frequent")
        samples, record = with_design(samples, self._samples), self.record()
        measured = Quantified(
            tables.features, lipid_table(tables.features, tables.annotations, samples),
            tables.annotations, tables.evidence, samples.drop_nulls("mode"), lambda: tables.spectra,
            record, {"filled": tables.filled},
        )  # fmt: skip
        if self._curator:
            measured = decided(measured, self._curator)
            tables = tables._replace(
                features=measured.features,
                annotations=measured.annotations,
                evidence=measured.evidence,
            )
            self._curator.account(record, notes.info, notes.warnings)
        amounts = quantify_study(measured, self._spikes, self._amounts)
        notes.warnings += amounts.quantities.warnings
        return BatchResult(
            **tables._asdict(),
            **amounts._asdict(),
            samples=samples,
            retention=pl.concat(part for cohort in cohorts for part in cohort.retention()),
            tics=pl.concat(part for cohort in cohorts for part in cohort.tics()),
            failed=self.failures(),
            notes=notes.info,
            warnings=notes.warnings + record.changes_since(self._earlier),
            record=record,
            _cohorts=cohorts,
            _scratch=self._scratch,
        )

    def run(self) -> BatchResult:
        """Take every step that the options ask for."""
        self.annotate()
        if self.options.align:
            self.align()
        if self.options.fill:
            self.fill()
        return self.result()


@public
def process(
    samples: Paths = (),
    *,
    store: str | Path | None = None,
    jobs: int | None = 1,
    scheduler: str | None = None,
    decisions: str | Path | None = None,
    config: str | Path | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> BatchResult:
    """Pick, name, align, group and fill the runs of a sample sheet, a folder or a list.

    `store` is a folder for each run's results, from which a later call resumes. `jobs=None`
    chooses a number as the command does. `scheduler` is the address of a dask scheduler.
    Any option of docs/batch.md or docs/settings.md may be a keyword.
    A run that cannot be read is left out and listed in the result's `failed`.
    """
    with Study(
        samples, store=store, jobs=jobs, scheduler=scheduler, decisions=decisions, config=config,
        progress=progress, **settings,
    ) as study:  # fmt: skip
        return study.run()
