"""Fits a model on labelled spectra or on tables of scores."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import polars as pl

from fragrules.annotation.records import recorded, run_record
from fragrules.base.errors import FragrulesError, InputError
from fragrules.base.paths import Paths, as_paths, source_names
from fragrules.base.progress import Progress, silent
from fragrules.export.results import Results
from fragrules.insilico import charts, fitting
from fragrules.insilico.labelled import DECOY_PPM, labels_beside, read_labels, training_scores
from fragrules.insilico.model import ScoreModel
from fragrules.insilico.options import recalled
from fragrules.insilico.search import each_run, insilico_settings, open_source, prepare
from fragrules.insilico.selection import check_min_fcp, file_records
from fragrules.io.formats import detect_format
from fragrules.io.metfrag import read_score_table
from fragrules.language.fragmentation import Parameters, load_parameters
from fragrules.model.notes import Notes
from fragrules.model.record import read_record
from fragrules.model.settings import Settings
from fragrules.report.chart import Chart
from fragrules.report.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from fragrules.report.page import Page


@dataclass
class Training(Results):
    """A fitted model, with its cross-validated `metrics` and the `scores` that it rests on."""

    MAIN_FILE = KIND_FILE = "model.json"

    model: ScoreModel
    metrics: pl.DataFrame
    scores: pl.DataFrame
    _fitted: charts.Fitted = field(repr=False)

    def _score_charts(self) -> list[Chart]:
        min_fcp = self.record["insilico"]["min_fcp"]
        return [charts.score_chart(*one, min_fcp) for one in self._fitted]

    def plot_roc(self) -> "Figure":
        """The cross-validated ROC curve of each classifier."""
        return charts.figure_of(charts.roc_charts(self._fitted))

    def plot_scores(self) -> "Figure":
        """Each classifier's foreground and background scores, with the fitted distributions."""
        return charts.figure_of(self._score_charts())

    def write_into(self, draft: Path, report: bool) -> None:
        super().write_into(draft, report)
        self.model.save(draft / "model.json")
        if report:
            from fragrules.report.drawing import save  # loads matplotlib

            save(self.plot_roc(), draft / "roc.png", dpi=150)
            save(self.plot_scores(), draft / "scores.png", dpi=120)

    def page(self) -> "Page":
        from fragrules.report.page import Page  # loads jinja2

        facts = [(self.metrics.height, "classifiers"), (self.scores.height, "scores")]
        return Page(
            f"Model from {', '.join(self.model.trained_on)}",
            [(f"{count:,}", text) for count, text in facts],
            self.notes,
            self.warnings,
            Table(self.metrics, charts.METRIC_COLUMNS),
            charts=[*charts.roc_charts(self._fitted), *self._score_charts()],
            settings=self.record["settings"] if self.model.fragmentation else {},
        )


def _spectrum_scores(
    label_files: dict[Path, Path],
    structures: str | Path | None,
    settings: Settings,
    parameters: Parameters,
    notes: Notes,
    progress: Progress,
) -> pl.DataFrame:
    labels = {path: read_labels(own) for path, own in label_files.items()}
    unseen = {path: dict(own) for path, own in labels.items()}
    progress("Loading candidates", None)
    source, parts = open_source(structures, settings, parameters), []
    for path, evidence in each_run([*labels], settings, progress):
        progress(f"Scoring structures and decoys in {evidence.source}", None)
        scorer, families = prepare(evidence, source, settings, parameters, DECOY_PPM)
        parts.append(training_scores(evidence, labels[path], scorer, families))
        for name in evidence.features["feature_id"]:
            unseen[path].pop(name, None)
        notes.info += [f"{evidence.source}: {text}" for text in evidence.notes.info]
        notes.warnings += [f"{evidence.source}: {text}" for text in evidence.notes.warnings]
    for path, left in unseen.items():
        if left:
            cause = f'{len(left)} labels name no spectrum read from {path}, such as "{min(left)}"'
            if len(left) == len(labels[path]):
                raise InputError(label_files[path], cause)
            notes.warnings.append(f"{label_files[path]}: {cause}")
    notes.info += source.notes.info
    notes.warnings += source.notes.warnings
    return pl.concat(parts)


def _label_files(paths: Sequence[Path], labels: Paths) -> dict[Path, Path]:
    given = [*map(Path, as_paths(labels))] or [*map(labels_beside, paths)]
    if len(given) != len(paths):
        raise FragrulesError(
            f"{len(given)} label tables are given for {len(paths)} files of spectra; "
            "give one for each, in the same order"
        )
    return dict(zip(paths, given, strict=True))


@recorded
def train(
    inputs: Paths = (),
    *,
    labels: Paths = (),
    structures: str | Path | None = None,
    min_fcp: float | None = None,
    credit: str | None = None,
    fragmentation: str | Path | None = None,
    rules: Paths | None = None,
    preset: str | None = None,
    config: str | Path | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> Training:
    """Fit and cross-validate a classifier for each class and polarity.

    `inputs` are files of spectra, each with a table in `labels` or a NAME.labels.tsv beside it;
    or they are tables of scores. `min_fcp` is the threshold that the metrics and plots show, and
    `credit` is stored in the model. The other arguments are those of `rank`.
    """
    chosen = insilico_settings(config, rules=rules, preset=preset, **settings)
    then, notes, progress = read_record(config), Notes(), progress or silent
    paths, own = recalled(
        then, inputs, structures=structures, min_fcp=min_fcp, credit=credit,
        fragmentation=fragmentation,
    )  # fmt: skip
    structures, fragmentation, min_fcp = own.structures, own.fragmentation, own.min_fcp
    if not as_paths(inputs) and not labels:
        keys = [key for key in then.section("insilico") if key.startswith("labels ")]
        labels = [then.section("insilico", keys)[key] for key in keys]
    check_min_fcp(min_fcp)
    are_tables = {detect_format(path) == "table" for path in paths}
    if len(are_tables) != 1:
        raise FragrulesError("give either files of labelled spectra or tables of scores")
    origin: dict[str, Any] = {"credit": own.credit, "trained_on": source_names(paths)}
    files: dict[str, object] = {"structures": structures, "fragmentation": fragmentation}
    if are_tables == {True}:
        if labels or structures or fragmentation:
            raise FragrulesError("labels, structures and fragmentation go with spectra, not scores")
        scores = pl.concat(read_score_table(path, chosen.polarity) for path in paths)
    else:
        parameters, label_files = load_parameters(fragmentation), _label_files(paths, labels)
        scores = _spectrum_scores(label_files, structures, chosen, parameters, notes, progress)
        origin["fragment_tolerance"] = str(chosen.fragment_tolerance)
        origin["fragmentation"] = parameters.fingerprint
        files |= {f"labels {place}": path for place, path in enumerate(label_files.values(), 1)}
    progress("Fitting and cross-validating", None)
    scores = fitting.with_folds(scores)
    if not (fitted := fitting.cross_validate(scores, notes)):
        true = scores["foreground"].sum()
        raise FragrulesError(
            f"{true} foreground and {scores.height - true} background scores are too few: each "
            f"side needs {fitting.MIN_SCORES} above zero, from {fitting.MIN_GROUPS} species",
            "too-few",
        )
    kind = pl.when("foreground").then(pl.lit("fg")).otherwise(pl.lit("bg"))
    return Training(
        ScoreModel(classifiers=tuple(classifier for classifier, _ in fitted), **origin),
        fitting.metrics_table(fitted, min_fcp),
        scores.with_columns(foreground=kind).rename({"foreground": "type"}),
        fitted,
        notes=notes.info,
        warnings=notes.warnings,
        record=run_record(
            chosen, paths, insilico={"min_fcp": min_fcp, "credit": own.credit} | file_records(files)
        ),
    )
