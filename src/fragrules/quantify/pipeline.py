"""The steps of quantification, from any input to one result."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from fragrules.annotation.records import recorded
from fragrules.base.errors import FragrulesError, InputError
from fragrules.curation.curator import Curator
from fragrules.export.decided import decided
from fragrules.export.folders import read_folder
from fragrules.export.quantified import Quantified
from fragrules.export.results import Results
from fragrules.io.formats import detect_format
from fragrules.io.headers import listed
from fragrules.io.srm_table import read_srm
from fragrules.model.record import Record, read_record
from fragrules.quantify import design, polarities, quality
from fragrules.quantify.amounts import Amounts, compute_amounts
from fragrules.quantify.decided import decided_rows, inherit, with_decisions
from fragrules.quantify.formulas import Formulas
from fragrules.quantify.injections import injection_figures, standard_table, with_components
from fragrules.quantify.lipid_tables import read_lipid_table
from fragrules.quantify.measured import Log, Measured, with_values
from fragrules.quantify.options import QuantifyOptions
from fragrules.quantify.result import QuantifyResult
from fragrules.quantify.sources import from_features, from_srm
from fragrules.quantify.standards import Spikes, read_spikes
from fragrules.quantify.summaries import class_tables, compare_groups

FILE_OPTIONS = ("standards", "pairs")
_OF_THE_SOURCE = ("version", "settings", "batch", "command")


def _warn_of_repeats(lipids: pl.DataFrame, log: Log) -> None:
    """Such as `TG 48:1 [-18:1]` and `TG 48:1 [SIM]`."""
    bare = pl.col("name").str.replace(r" \[.*\]", "")
    repeated = lipids.filter(pl.col("name").n_unique().over(bare, "polarity") > 1)
    if classes := repeated["class"].drop_nulls().unique(maintain_order=True).to_list():
        log.warnings.append(
            f"some lipids of {listed(classes)} have a row for each of several ions, and the sums "
            "and percentages count each row; keep one row a lipid for those"
        )


def _judged(
    amounts: Amounts, columns: polarities.Columns, options: QuantifyOptions, log: Log
) -> pl.DataFrame:
    """The rows of amounts.tsv, each with its `row` in the matrices."""
    lipids = quality.with_figures(amounts).with_row_index("row")
    options = options.changed(status=options.status or quality.least_status(lipids, log))
    _warn_of_repeats(lipids, log)
    lipids = quality.with_verdicts(lipids, options, bool(options.standards or options.pairs))
    signs = [np.unique(columns.place[own]) for own in amounts.measured.coverage().values()]
    if len(signs) > 1 and len(np.intersect1d(signs[0], signs[1])):
        lipids = polarities.one_polarity_a_class(lipids, log)
    sizes = np.nansum(amounts.areas, axis=1)[lipids["row"].to_numpy()]
    lipids = polarities.with_unique_names(lipids, sizes)
    quality.describe_filters(lipids, amounts.measured.injections, options, log)
    return lipids


def summarise(
    amounts: Amounts, options: QuantifyOptions, record: Record, log: Log
) -> QuantifyResult:
    injections = amounts.measured.injections
    columns = polarities.sample_columns(injections, amounts.measured.coverage(), log)
    lipids = _judged(amounts, columns, options, log)
    rows, passed = lipids["row"].to_numpy(), lipids["passed"].to_numpy()
    values = polarities.merge_values(amounts.values[rows], columns)
    samples = injections[np.unique(columns.place, return_index=True)[1]]
    kept = lipids.filter("passed"), values[passed]
    is_kept = np.isin(np.arange(len(amounts.values)), rows[passed])
    figures = injection_figures(amounts, is_kept, columns, log)
    figures, explained = with_components(figures, kept[1], columns)
    comparisons = compare_groups(*kept, samples, options.reference, log)
    signs = len({own.polarity for own in amounts.references})
    result = QuantifyResult(
        with_values(lipids.select(quality.AMOUNT_COLUMNS), columns.names, values),
        *class_tables(*kept, columns.names),
        comparisons=comparisons,
        injections=figures,
        standards_found=standard_table(amounts),
        methods=" ".join(
            [f"Lipids were quantified with fragrules {record['version']}.", *log.methods]
        ),
        uncorrected=polarities.merge_values(amounts.uncorrected[rows], columns),
        recoveries={
            own.standard.name + (f", {own.polarity}" if signs > 1 else ""): own.recovery
            for own in amounts.references
        },
        explained=explained,
        notes=[*dict.fromkeys(log.info)],
        warnings=[*dict.fromkeys(log.warnings)],
        record=record,
    )
    return with_decisions(result)


def _rules_of(record: Record) -> Formulas:
    """Rule files that have moved since must not stop the work: features bring their formulas."""
    own = [name for name in record.get("settings", {}).get("rules") or () if os.path.exists(name)]
    return Formulas(["standard", *own])


def study_amounts(
    tables: Quantified, spikes: Spikes, options: QuantifyOptions, log: Log
) -> Amounts:
    measured = from_features(tables, [standard.mz for standard in spikes.standards], log)
    return compute_amounts(measured, spikes, options, _rules_of(tables.record), log)


def _read(source: Results | Path, log: Log) -> tuple[Measured | Quantified, Record]:
    """What was measured, and the record of the analysis that did so."""
    if isinstance(source, QuantifyResult):
        raise FragrulesError("these are amounts already; give what they were made from")
    if isinstance(source, Results):
        if (peaks := source.tables().get("peaks")) is not None:
            return from_srm(peaks, "peaks", log), source.record
        return source.quantified(), source.record
    if (source / "targeted.json").is_file() and not (source / "run.json").is_file():
        record, path = read_record(source / "targeted.json"), source / "peaks.tsv"
        return from_srm(read_srm(path).peaks, path, log), record
    if source.is_dir():
        tables = read_folder(source, with_amounts=False)
        return tables, tables.record
    if detect_format(source) != "table":
        raise InputError(source, "give a folder of results or a table; runs go to batch first")
    return read_lipid_table(source, log), Record()


def _load(
    source: Results | Path, spikes: Spikes, curator: Curator | None, log: Log
) -> tuple[Measured, Record]:
    found, record = _read(source, log)
    if isinstance(found, Measured):
        return decided_rows(found, curator) if curator else found, record
    tables = decided(found, curator) if curator else found
    return from_features(tables, [standard.mz for standard in spikes.standards], log), record


def _recalled(source: Results | Path, earlier: Record) -> dict[str, Any]:
    """A study's own options hold unless others are given."""
    if isinstance(source, Results):
        own = source.record
    else:
        own = read_record(source / "run.json" if (source / "run.json").is_file() else None)
    record = earlier if "quantify" in earlier else own
    stored = {"standards": record.section("batch", ["standards"]).get("standards")}
    return stored | record.section("quantify", FILE_OPTIONS)


@recorded
def process(
    source: Results | str | Path | None = None,
    *,
    samples: str | Path | None = None,
    decisions: str | Path | None = None,
    config: str | Path | None = None,
    **options: Any,
) -> QuantifyResult:
    """Turn areas into amounts, judge them, and sum them by class.

    `source` is a result of `batch`, `annotate` or `targeted`, its folder, or a table of lipids by
    samples. `samples` is a sample sheet, and `decisions` a table of docs/curation.md. Any option
    of docs/quantify.md may be a keyword, and `config` is a quantify.json to repeat.
    """
    earlier, log = read_record(config), Log()
    given = source or next(iter(earlier.paths("input")), None)
    if given is None:
        raise FragrulesError("give a folder of results, a table, or a quantify.json to repeat")
    own = given if isinstance(given, Results) else Path(given)
    sheet = samples or next(iter(earlier.paths("samples")), None)
    chosen = QuantifyOptions().changed(**_recalled(own, earlier)).changed(**options)
    spikes = read_spikes(chosen, log)
    curator = Curator.read(decisions, earlier)
    measured, origin = _load(own, spikes, curator, log)
    if sheet:
        log.info = [note for note in log.info if "study sample" not in note]
        measured = replace(
            measured, injections=design.with_sheet(measured.injections, Path(sheet), log)
        )
    record = Record.of(
        input=[] if isinstance(own, Results) else [os.path.abspath(own)],
        samples=[os.path.abspath(sheet)] if sheet else [],
        quantify=chosen.stated(),
        source={key: origin[key] for key in _OF_THE_SOURCE if key in origin},
    )
    if curator:
        curator.account(record, log.info, log.warnings)
    inherit(record, origin)
    amounts = compute_amounts(measured, spikes, chosen, _rules_of(origin), log)
    return summarise(amounts, chosen, record, log)
