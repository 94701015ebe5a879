"""Rule outcomes for a study, which keeps only the fragments that matched."""

from collections.abc import Mapping
from functools import reduce
from typing import Any

import polars as pl

from fragrules.annotation.annotator import Annotator, RuleAnnotated
from fragrules.base.errors import FragrulesError
from fragrules.chem.tolerance import Tolerance, parse_tolerance
from fragrules.engine.search import search
from fragrules.engine.tables import with_names
from fragrules.model.annotated import Annotated
from fragrules.model.settings import Settings, make_settings
from fragrules.report.spectra import matched_ions, outcomes_by_row

_NAME = ("feature", "name", "class", "adduct")


def _widest(record: Mapping[str, Any]) -> Settings:
    """The kept spectra come from all runs, so the tolerances must hold those of each."""
    settings = make_settings(**{**record["settings"], "rt_range": None})
    widest = {}
    for key in ("precursor_tolerance", "fragment_tolerance"):
        used = [parse_tolerance(run[key]) for run in record.get("tolerances", []) if key in run]
        widest[key] = reduce(Tolerance.covering, used) if used else getattr(settings, key)
    return settings.with_tolerances(widest)


def rechecked_outcomes(
    run: Annotated, readings: pl.DataFrame, record: Mapping[str, Any]
) -> pl.DataFrame:
    """Applies the rules to the kept spectra again.

    A reading gets these outcomes only if they give its name, with every ion that the study
    recorded. Any other reading keeps the list of its matched ions.
    """
    ions = matched_ions(run, readings)
    recorded = outcomes_by_row(run, readings, ions)
    if not run.evidence.fragments.height:
        return recorded
    try:
        annotator = Annotator(_widest(record))
    except FragrulesError:  # a rule file has been moved or broken since
        return recorded
    program = annotator.program(run.evidence)
    found = search(program, run.evidence, annotator.settings)
    again = with_names(found.table, program, found.matches).select(_NAME).with_row_index("row")
    pairs = again.join(readings.select(*_NAME, first_row="row"), _NAME, maintain_order="left")
    pairs = pairs.unique("first_row", keep="first").unique("row", keep="first").sort("row")
    outcomes = outcomes_by_row(RuleAnnotated(run.evidence, again, ions, found), pairs, ions.clear())
    outcomes = outcomes.with_columns(
        pl.col("row").replace_strict(pairs["row"], pairs["first_row"], return_dtype=pl.UInt32)
    )
    held = outcomes.filter("holds")
    lost = ions.join(held, ["row", "rule", "chain"], "anti", nulls_equal=True)
    agreed = outcomes.join(lost, "row", "anti", maintain_order="left")
    rest = recorded.join(agreed, "row", "anti", maintain_order="left")
    return pl.concat([agreed, rest], how="vertical_relaxed")
