"""What is known of the injections: their kinds, batches, order and amounts."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.base.errors import FragrulesError
from fragrules.io.headers import listed
from fragrules.io.sample_kinds import is_pool, is_process_blank
from fragrules.io.sample_sheet import Sample, read_design
from fragrules.quantify.measured import INJECTION_SCHEMA, Log
from fragrules.quantify.units import Quantity, Unit, parse_unit

FEWEST_QC_PLACES = 3
_UNSTATED = "unit of sample"


def injection_table(samples: Sequence[Sample]) -> pl.DataFrame:
    rows = [s._asdict() | {"sample": s.name, "path": str(s.path)} for s in samples]
    return pl.DataFrame(rows, INJECTION_SCHEMA)


def with_sheet(injections: pl.DataFrame, path: Path, log: Log) -> pl.DataFrame:
    """What the sheet states replaces what was known, and the rest stays."""
    stated = injection_table(read_design(path, injections["sample"].to_list(), log))
    says_kind = stated["type"].is_not_null() | stated["group"].is_not_null()
    # A group alone does not turn a known blank or QC into a study sample.
    says_kind &= stated["type"].is_not_null() | (stated["kind"] != "sample")
    kept = [
        key for key in INJECTION_SCHEMA if key not in ("sample", "path", "kind", "type", "unit")
    ]
    return injections.with_columns(
        *(stated[key].fill_null(injections[key]) for key in kept),
        *(stated[key].zip_with(says_kind, injections[key]) for key in ("kind", "type")),
        stated["unit"].zip_with(stated["amount"].is_not_null(), injections["unit"]),
    )


def _labels(injections: pl.DataFrame) -> list[str]:
    return injections.select(pl.coalesce("type", "group", "sample")).to_series().to_list()


def pooled_qcs(injections: pl.DataFrame) -> Bools:
    """Instrument QCs and reference materials serve only where there is no pool."""
    qcs = (injections["kind"] == "qc").to_numpy()
    pools = qcs & np.array([*map(is_pool, _labels(injections))], bool)
    return pools if pools.any() else qcs


def process_blanks(injections: pl.DataFrame) -> Bools:
    """Solvent blanks serve only where no blank went through the extraction."""
    blanks = (injections["kind"] == "blank").to_numpy()
    processed = blanks & np.array([*map(is_process_blank, _labels(injections))], bool)
    return processed if processed.any() else blanks


def batch_numbers(injections: pl.DataFrame) -> Ints:
    names = injections["batch"].fill_null("").to_list()
    numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
    return np.array([numbers[name] for name in names], np.int64)


def places(injections: pl.DataFrame) -> Floats:
    """From 1 on, by `order` where that is complete. It may start anew in each batch."""
    rows, order = np.arange(injections.height), injections["order"].to_numpy()
    if np.isnan(order).any():
        return rows + 1.0
    restarts = len(np.unique(order)) < len(order)
    ranks = np.empty(len(rows))
    ranks[np.lexsort((rows, order, batch_numbers(injections) * restarts))] = rows + 1
    return ranks


def run_order(injections: pl.DataFrame, is_qc: Bools, log: Log) -> Floats | None:
    """The listed order is taken for that of injection only if QCs stand between the samples."""
    lacking = injections.filter(pl.col("order").is_null())["sample"].to_list()
    if 0 < len(lacking) < injections.height:
        log.warnings.append(
            f"drift is not corrected, since no order is given for {listed(lacking)}"
        )
        return None
    if lacking:
        turns = is_qc[is_qc | (injections["kind"] == "sample").to_numpy()]
        stretches = int(np.sum(np.diff(turns.astype(int), prepend=0) == 1))
        if stretches < max(FEWEST_QC_PLACES, len(np.unique(batch_numbers(injections))) + 1):
            log.warnings.append('drift is not corrected: the sheet needs a column "order"')
            return None
        log.info.append("no order is given, so the injections are taken to be listed in theirs")
    return places(injections)


def sample_amounts(
    injections: pl.DataFrame, default: Quantity | None, log: Log
) -> tuple[Floats, Unit] | None:
    """In one unit. Blanks and QCs without an amount take the median of the study samples."""
    stated = [
        Quantity(amount, parse_unit(unit or _UNSTATED)) if amount else default
        for amount, unit in injections.select("amount", "unit").rows()
    ]
    unit = next((own.unit for own in stated if own), None)
    if unit is None:
        return None
    amounts = np.full(len(stated), np.nan)
    for row, own in enumerate(stated):
        if own and (factor := own.unit.factor_to(unit)):
            amounts[row] = own.value * factor
        elif own:
            cause = f'the amount of "{injections["sample"][row]}" is in {own.unit}, and others in'
            raise FragrulesError(f"{cause} {unit}; quantify such samples apart", "bad-input")
    is_sample, lacks = (injections["kind"] == "sample").to_numpy(), np.isnan(amounts)
    if (lacks & ~is_sample).any():
        usual = np.nanmedian(amounts[is_sample] if (is_sample & ~lacks).any() else amounts)
        amounts[lacks & ~is_sample] = usual
        log.info.append(f"blanks and QCs without an amount are given the median, {usual:g} {unit}")
    if names := injections["sample"].filter(lacks & is_sample).to_list():
        log.warnings.append(f"no amount of sample is given for {listed(names)}; they stay empty")
    return amounts, unit
