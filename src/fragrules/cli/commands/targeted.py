"""`targeted pick`, `artifacts`, `train`, `classify`, `evaluate` and `discover`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fragrules.cli.destination import check_output, paths_in
from fragrules.cli.options import NoReport, Option, Output, with_options
from fragrules.cli.terminal import show_notes, show_table, showing_progress

if TYPE_CHECKING:
    from fragrules.targeted import PeakResult

app = typer.Typer()
group = typer.Typer(no_args_is_help=True, help="Pick, check and name the peaks of SRM runs.")
app.add_typer(group, name="targeted")

Tables = Annotated[
    list[Path],
    typer.Argument(
        metavar="TABLE...", help="SCIEX, MassHunter, MRMkit or Skyline exports, or plain tables."
    ),
]
Runs = Annotated[
    list[Path], typer.Argument(metavar="RUN...", help="mzML files with SRM chromatograms.")
]
Model = Annotated[Path, typer.Option(metavar="FILE", help="A model from `targeted train`.")]

_OPTIONS: dict[str, Option] = {
    "signal_to_noise": (float, "RATIO", "The least signal-to-noise ratio of a peak. Default: 10."),
    "min_height": (float, "COUNTS", "The least height above the baseline. Default: 0."),
    "peak_width": (str, "TIME", "The typical FWHM, such as 6s or 0.1min. Default: from the run."),
    "artifact_rules": (Path, "FILE", "Your own copy of rules/artifacts/srm.yaml."),
    "mz_tolerance": (float, "MZ", "How far Q1 and Q3 may be off. Default: 0.5."),
    "artifact_rt": (str, "TIME", "From a parent to its artifact, to each side. Default: 0.6s."),
    "check_intensity": (bool, "", "Whether an artifact must be plausibly small."),
    "exclude_artifacts": (bool, "", "Whether artifacts stay unassigned."),
    "method": (str, "NAME", "robust (default), or batl as published."),
    "peak_features": (str, "A,B", "What tells peaks apart: rt, relative_rt, subtracted_rt, "
                      "relative_area, relative_height, fwhm, asymmetry, tailing, or numeric "
                      "columns. Default: those eight, if present."),
    "standard": (str, "LABEL", "The internal standard. Default: chosen automatically."),
    "label_column": (str, "COLUMN", "The column with the labels."),
    "matrix_column": (str, "COLUMN", "Learn priors for each value of this column."),
    "folds": (str, "K", "Folds of the validation, or loo for leave-one-out. Default: 10."),
    "likelihood": (str, "NAME", "student or normal. Default: by method."),
    "rt_drift": (bool, "", "Take out each sample's drift in time. Default: by method."),
    "cutoff": (str, "RULE", "pooled, minimum or none. Default: by method."),
    "pseudocount": (float, "N", "Added to the counts of the priors. Default: by method."),
    "min_posterior": (float, "P", "The least posterior of an identity. Default: by method."),
    "rule": (str, "RULE", "mwbm (default), map or constrained-map."),
}  # fmt: skip
_PICKING = ("signal_to_noise", "min_height", "peak_width")
_ARTIFACTS = ("artifact_rules", "artifact_rt", "check_intensity")
_DECIDING = ("rule", "min_posterior", *_ARTIFACTS, "exclude_artifacts")
_TRAINING = (
    "method", "peak_features", "standard", "label_column", "matrix_column", "folds", "likelihood",
    "rt_drift", "cutoff", "pseudocount", "min_posterior", "mz_tolerance",
)  # fmt: skip


def _command(*names: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    given = with_options(**{name: _OPTIONS[name] for name in names})
    return lambda command: group.command()(given(command))


def _finish(result: "PeakResult", output: Path, no_report: bool) -> None:
    result.write(output, report=not no_report)
    show_notes(result.notes, result.warnings)
    peaks = result.peaks
    for column, verb in (("identity", "Assigned"), ("artifact", "Possible artifacts:")):
        if column in peaks.columns:
            print(f"{verb} {peaks[column].count()} of {peaks.height} peaks.")
    print(f"Results are in {output}")


@_command(*_PICKING)
def pick(runs: Runs, output: Output, options: dict[str, Any], no_report: NoReport = False) -> None:
    """Find and measure every peak in SRM chromatograms."""
    from fragrules import targeted

    check_output(targeted.PeakResult, output, no_report, runs, options)
    with showing_progress() as progress:
        result = targeted.pick(runs, progress=progress, **options)
    _finish(result, output, no_report)


@_command(*_ARTIFACTS, "mz_tolerance")
def artifacts(
    tables: Tables, output: Output, options: dict[str, Any], no_report: NoReport = False
) -> None:
    """Mark isotopes, in-source losses and multimers of coeluting peaks."""
    from fragrules import targeted

    check_output(targeted.ArtifactResult, output, no_report, tables, options)
    _finish(targeted.find_artifacts(tables, **options), output, no_report)


@_command(*_TRAINING)
def train(
    tables: Tables,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The model, a JSON file.")
    ],
    options: dict[str, Any],
    no_report: Annotated[bool, typer.Option("--no-report", help="A model has no report.")] = False,
) -> None:
    """Learn a classifier from labelled peaks."""
    from fragrules import targeted
    from fragrules.io.output import result_file

    given = paths_in([tables, options])
    with result_file(output, "targeted-train", given) as draft, showing_progress() as progress:
        model = targeted.train(tables, progress=progress, **options)
        model.save(draft)
    show_notes(model.notes, model.warnings)
    print(f"Learned {len(model.identities)} identities from {model.samples} sample(s).")
    print(f"  features: {', '.join(f'{f.name} ({f.distribution})' for f in model.features)}")
    print(f"The model is in {output}")


@_command(*_DECIDING, "label_column")
def classify(
    tables: Tables,
    model: Model,
    output: Output,
    options: dict[str, Any],
    no_report: NoReport = False,
) -> None:
    """Give each peak one of a model's labels, or none."""
    from fragrules import targeted

    check_output(targeted.Classification, output, no_report, tables, model, options)
    with showing_progress() as progress:
        result = targeted.classify(tables, model=model, progress=progress, **options)
    _finish(result, output, no_report)


@_command(*_TRAINING)
def evaluate(
    tables: Tables,
    output: Output,
    options: dict[str, Any],
    test: Annotated[
        list[Path] | None,
        typer.Option(metavar="TABLE", help="Test on these peaks, not on the folds. Repeats."),
    ] = None,
    search: Annotated[
        bool, typer.Option("--search", help="Cross-validate every subset of the features.")
    ] = False,
    no_report: Annotated[
        bool, typer.Option("--no-report", help="Write neither report.html nor likelihoods.pdf.")
    ] = False,
) -> None:
    """Measure a classifier by cross-validation, and plot its likelihoods."""
    from fragrules import targeted

    also = ["feature_sets.tsv"] * search + ["likelihoods.pdf"] * (not no_report)
    check_output(targeted.Evaluation, output, no_report, tables, test, options, also=also)
    with showing_progress() as progress:
        result = targeted.evaluate(tables, test=test, search=search, progress=progress, **options)
        progress("Writing results", None)
        result.write(output, report=not no_report)
    show_notes(result.notes, result.warnings)
    show_table(result.metrics.select(result.metrics.columns[:5]))
    if result.feature_sets is not None:
        print(f"The best of {result.feature_sets.height} feature sets:")
        show_table(result.feature_sets.select(result.feature_sets.columns[:4]).head(5))
    print(f"Results are in {output}")


@_command(*_PICKING, *_DECIDING)
def discover(
    runs: Runs, model: Model, output: Output, options: dict[str, Any], no_report: NoReport = False
) -> None:
    """Pick, mark artifacts and classify, and list the unassigned peaks as leads."""
    from fragrules import targeted

    check_output(targeted.Discovery, output, no_report, runs, model, options)
    with showing_progress() as progress:
        result = targeted.discover(runs, model=model, progress=progress, **options)
    _finish(result, output, no_report)
