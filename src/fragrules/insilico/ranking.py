"""Ranks candidate structures for spectra."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import polars as pl

from fragrules.annotation.annotator import Annotator
from fragrules.annotation.polarity import with_polarity
from fragrules.annotation.records import recorded, run_record
from fragrules.base.paths import Paths
from fragrules.base.progress import Progress, silent
from fragrules.chem.levels import cut_to_shown
from fragrules.insilico import readings as steps
from fragrules.insilico.candidates import Family, Source
from fragrules.insilico.explained import explained_peaks
from fragrules.insilico.model import SHIPPED_MODEL, ScoreModel
from fragrules.insilico.options import recalled
from fragrules.insilico.search import (
    check_spectrum_files,
    each_run,
    insilico_settings,
    open_source,
    prepare,
)
from fragrules.insilico.selection import Selection, as_model
from fragrules.insilico.tables import Ranking, annotated, candidate_table, make_ranking
from fragrules.language.fragmentation import Parameters, load_parameters
from fragrules.model.annotated import Annotated
from fragrules.model.evidence import Evidence
from fragrules.model.record import read_record
from fragrules.model.settings import Settings


def _isomer_names(families: Sequence[Family], table: pl.DataFrame) -> pl.Series:
    pairs = table.select("family", "isomer").rows()
    names = {(index, row): families[index].isomers.name(row) for index, row in set(pairs)}
    return pl.Series([names[pair] for pair in pairs], dtype=pl.String)


def rank_evidence(
    evidence: Evidence,
    source: Source,
    settings: Settings,
    parameters: Parameters,
    selection: Selection,
) -> tuple[Annotated, pl.DataFrame]:
    """The annotations of one run, and its candidates."""
    scorer, found = prepare(evidence, source, settings, parameters)
    families, scores = steps.score_families(scorer, found, selection.top)
    if not scores.height:
        cause = f"no candidate explains a peak within {settings.fragment_tolerance}"
        if not families:
            cause = f"no candidate is within {settings.precursor_tolerance} of a scored precursor"
        evidence.notes.warnings.append(f"no lipids: {cause}; check the preset and the polarity")
    candidates, readings = selection.apply(scores, parameters.alike_within, evidence.notes)
    peaks, shows_chains = explained_peaks(scorer, families, readings)
    signal = scorer.peaks.table.group_by("feature").agg(
        all_signal=pl.col("intensity").cast(pl.Float64).sum()
    )
    is_clear = pl.Series(shows_chains, dtype=pl.Boolean) & (readings["isomers"] == 1)
    has_chains = (pl.col("name") != pl.col("species")) & pl.col("class").is_not_null()
    readings = readings.with_columns(name=_isomer_names(families, readings))
    # A structure of no class keeps its own name, which claims no chains.
    own_name = pl.when(is_clear & readings["class"].is_null()).then(readings["name"])
    readings = cut_to_shown(readings, pl.lit(True), pl.lit(is_clear) & has_chains)
    readings = readings.with_columns(name=own_name.otherwise("name"))
    readings = readings.join(
        signal.cast({"feature": pl.Int64}), on="feature", how="left", maintain_order="left"
    )
    signs = readings["adduct"].str.tail(1).gather(peaks["reading"])
    peaks = peaks.with_columns(rule=pl.col("formula") + signs)
    candidates = candidates.with_columns(name=_isomer_names(families, candidates))
    return annotated(readings, peaks, evidence), candidate_table(candidates, evidence)


def _misfits(model: ScoreModel, settings: Settings, parameters: Parameters) -> list[str]:
    """How the model's training differed from this run in ways that move the scores."""
    causes = []
    if model.fragmentation is None:
        causes.append("a table of scores, which may come from another fragmenter")
    elif model.fragmentation != parameters.fingerprint:
        causes.append("scores from other fragmentation parameters")
    if model.fragment_tolerance not in (None, str(settings.fragment_tolerance)):
        causes.append(
            f"a fragment tolerance of {model.fragment_tolerance}, not {settings.fragment_tolerance}"
        )
    return [
        f"fcp is only a rough guide here: the model was fitted with {cause}" for cause in causes
    ]


def _not_repeated(config: str | Path | None, now: dict[str, Any]) -> list[str]:
    """A run.json cannot bring back a model that was never a file, and options outrank it."""
    if not (then := read_record(config).section("insilico")):
        return []

    def content(value: Any) -> str:
        return str(value.get("sha256") if isinstance(value, dict) else value)

    keys = [key for key in then | now if content(then.get(key)) != content(now.get(key))]
    text = f"{config} was made with another {', '.join(keys)}; give the same to repeat that run"
    return [text] if keys else []


@recorded
def rank(
    inputs: Paths = (),
    *,
    structures: str | Path | None = None,
    model: ScoreModel | str | Path | None = None,
    min_fcp: float | None = None,
    top: int | None = None,
    fragmentation: str | Path | None = None,
    rules: Paths | None = None,
    preset: str | None = None,
    config: str | Path | None = None,
    progress: Progress | None = None,
    **settings: Any,
) -> Ranking:
    """Name spectra by breaking the bonds of candidate structures.

    Candidates come from the rules' templates, or from a `structures` file. Readings whose
    foreground class probability under `model` is below `min_fcp` are left out, and at most `top`
    are listed for a spectrum. The other arguments are those of `fragrules.annotate`.
    """
    chosen = insilico_settings(config, rules=rules, preset=preset, **settings)
    paths, own = recalled(
        read_record(config), inputs, structures=structures, model=model, min_fcp=min_fcp, top=top,
        fragmentation=fragmentation,
    )  # fmt: skip
    structures, fragmentation, model = own.structures, own.fragmentation, model or own.model
    progress = progress or silent
    check_spectrum_files(paths)
    loaded, parameters = as_model(model), load_parameters(fragmentation)
    selection = Selection(loaded.classifiers, own.min_fcp, own.top)
    progress("Loading candidates", None)
    source = open_source(structures, chosen, parameters)
    runs = []
    for _, evidence in each_run(paths, chosen, progress, try_both=True):
        progress(f"Scoring structures in {evidence.source}", None)
        if (evidence.features["polarity"] == 0).any():
            # Broken bonds explain too much by chance to tell the polarity, so the rules do.
            evidence = with_polarity(evidence, Annotator(chosen))
        runs.append(rank_evidence(evidence, source, chosen, parameters, selection))
    source.notes.warnings += _misfits(loaded, chosen, parameters)
    files = {
        "structures": structures,
        "model": model or SHIPPED_MODEL,
        "fragmentation": fragmentation,
    }
    record = selection.record(files)
    source.notes.warnings += _not_repeated(config, record["insilico"])
    return make_ranking(runs, run_record(chosen, paths, **record), source.notes)
