"""Quantifies a study, and derives the tables that keep the rows of lipids.tsv."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.confidence.lipids import as_matrix, quality
from fragrules.engine.checked import checked_rules
from fragrules.export.quantified import Quantified
from fragrules.io.sample_sheet import Sample
from fragrules.model.notes import Notes
from fragrules.model.settings import Settings
from fragrules.model.tables import DESIGN_SCHEMA
from fragrules.quantify.amounts import Amounts
from fragrules.quantify.design import injection_table, sample_amounts
from fragrules.quantify.measured import Log, flagged, with_values
from fragrules.quantify.options import QuantifyOptions
from fragrules.quantify.overlap import OVERLAP
from fragrules.quantify.pipeline import study_amounts, summarise
from fragrules.quantify.result import QuantifyResult
from fragrules.quantify.standards import Spikes, read_spikes
from fragrules.quantify.summaries import reference_group


class StudyAmounts(NamedTuple):
    lipids: pl.DataFrame
    """Less the overlap of isotopes."""
    normalised: pl.DataFrame | None
    quantities: QuantifyResult


def prepare(
    samples: Sequence[Sample], options: QuantifyOptions, settings: Settings, notes: Notes
) -> tuple[Spikes, Settings]:
    """Refuses now what would fail after the work, and has the standards searched for."""
    injections = injection_table(samples)
    sample_amounts(injections, options.sample_amount, Log())
    reference_group(injections, options.reference)
    if not (options.standards or options.pairs):
        return read_spikes(options, notes), settings
    rules = checked_rules(settings)
    spikes = read_spikes(options, notes, {own.name for own in rules.classes}, settings.rt_unit)
    names = [own.name for own in spikes.standards if rules.can_search(own.name)]
    searched = tuple(dict.fromkeys([*settings.internal_standards, *names]))
    return spikes, settings.model_copy(update={"internal_standards": searched})


def with_design(table: pl.DataFrame, samples: Sequence[Sample]) -> pl.DataFrame:
    """The study's table of samples, with what else the sheet says of them."""
    return table.hstack(injection_table(samples).select(*DESIGN_SCHEMA))


def _with_figures(
    described: pl.DataFrame, values: pl.DataFrame, samples: pl.DataFrame
) -> pl.DataFrame:
    return described.hstack(quality(values, samples)).hstack(values)


def _tables(
    tables: Quantified, amounts: Amounts, has_standards: bool
) -> tuple[pl.DataFrame, pl.DataFrame | None]:
    measured, names, rows = amounts.measured, tables.names, tables.lipids.height
    lipids = measured.lipids.head(rows)  # any others lie under an isotope, and have no row here
    described = tables.lipids.drop(pl.selectors.by_name(*names, "blank_ratio", "qc_cv"))
    is_marked = lipids["flags"].str.split(",").list.contains(OVERLAP).fill_null(False)
    described = flagged(described, OVERLAP, is_marked.to_numpy())
    before, after = (
        as_matrix(tables.lipids, names),
        measured.summed(measured.members.with_columns(share=1.0))[:rows],
    )
    areas = np.where(after < before * (1 - 1e-9), after.round(1), before)
    columns = [
        pl.Series(name, own, nan_to_null=True) for name, own in zip(names, areas.T, strict=True)
    ]
    corrected = _with_figures(described, pl.DataFrame(columns), tables.samples)
    if not has_standards:
        return corrected, None
    ratios = with_values(described.select("lipid_id"), names, amounts.ratios[:rows])[names]
    return corrected, _with_figures(
        described.with_columns(lipids["standard"]), ratios, tables.samples
    )


def quantify_study(tables: Quantified, spikes: Spikes, options: QuantifyOptions) -> StudyAmounts:
    log = Log()
    amounts = study_amounts(tables, spikes, options, log)
    return StudyAmounts(
        *_tables(tables, amounts, bool(spikes.standards)),
        summarise(amounts, options, tables.record, log),
    )
