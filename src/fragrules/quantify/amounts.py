"""From areas to amounts in their units, corrected for isotopes and drift."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.base.errors import FragrulesError
from fragrules.chem.formula import parse_formula
from fragrules.io.headers import listed
from fragrules.quantify import design
from fragrules.quantify.drift import FEWEST_QCS, estimate_drift
from fragrules.quantify.formulas import Formulas, is_labelled
from fragrules.quantify.hidden import with_hidden_lipids
from fragrules.quantify.measured import Log, Measured, flagged
from fragrules.quantify.options import QuantifyOptions
from fragrules.quantify.overlap import without_overlap
from fragrules.quantify.ratios import NONE, Ratios, divide, isotope_factors
from fragrules.quantify.references import Reference, find_references
from fragrules.quantify.standards import Spikes
from fragrules.quantify.units import AREA, GRAMS, MICROMOLAR, RATIO, Unit

SATURATED, UNLIKE_ADDUCTS = "saturated", "unlike_adducts"


class Amounts(NamedTuple):
    """Each matrix is lipids by injections."""

    measured: Measured
    """Less the overlaps. Its lipids also have `standard`, `unit` and `drift_corrected`."""
    references: list[Reference]
    areas: Floats
    ratios: Floats
    uncorrected: Floats
    """Before the correction of drift and batches."""
    values: Floats


def molar_masses(formulas: pl.Series) -> Floats:
    return np.array([parse_formula(text).mass if text else np.nan for text in formulas], float)


def _with_formulas(measured: Measured, formulas: Formulas) -> Measured:
    def completed(table: pl.DataFrame) -> pl.DataFrame:
        rows = table.select("name", "formula").rows()
        found = [formula or (name and formulas.of(name)) for name, formula in rows]
        return table.with_columns(formula=pl.Series(found, dtype=pl.String))

    return replace(measured, lipids=completed(measured.lipids), ions=completed(measured.ions))


def _flag_saturation(measured: Measured, log: Log) -> Measured:
    rows = measured.having(measured.ions["saturated"].to_numpy())
    if rows.any():
        names = listed(measured.lipids["name"].filter(rows).to_list())
        log.warnings.append(f"the detector is saturated in some runs, which read too low: {names}")
    return replace(measured, lipids=flagged(measured.lipids, SATURATED, rows))


def _describe_ratios(
    ratios: Ratios, references: list[Reference], is_paired: bool, log: Log
) -> None:
    used = [references[number] for number in np.unique(ratios.reference) if number != NONE]
    if not used:
        return
    names = ", ".join(dict.fromkeys(own.standard.name for own in used))
    choice = (
        "its assigned internal standard" if is_paired else "the internal standard for its class"
    )
    text = f"Each lipid's area was divided by that of {choice} ({names})"
    if ratios.used["adduct"].count():
        text += ", on the adducts that both formed" + (
            " or else on their most intense" if ratios.other_adduct.any() else ""
        )
    terms = ["the standard's amount"] * any(own.standard.amount.unit != RATIO for own in used)
    terms += ["a response factor"] * bool(np.any(np.nan_to_num(ratios.factor, nan=1) != 1))
    log.methods.append(text + (f", and multiplied by {' and '.join(terms)}." if terms else "."))


def _whole_molecules(
    measured: Measured, references: list[Reference], ratios: Ratios, log: Log
) -> Floats:
    factors = isotope_factors(measured, references, ratios)
    unknown = np.isnan(factors) & (ratios.reference != NONE)
    if unknown.any():
        names = listed(measured.lipids["name"].filter(unknown).to_list())
        log.warnings.append(f"without a formula, there is no isotope correction for {names}")
    if np.any(np.nan_to_num(factors, nan=1) != 1):
        known = ", where their formulas were known" if unknown.any() else ""
        log.methods.append(
            "Ratios were corrected for the share of lipid and standard that lies in the "
            f"monoisotopic peak{known}."
        )
    return np.nan_to_num(factors, nan=1)


def _by_weight(measured: Measured, references: list[Reference], ratios: Ratios, log: Log) -> Floats:
    """Signal counts molecules, so a standard's weight is scaled to the lipid's molar mass."""
    is_weight = np.array([*(r.standard.amount.unit.above.base == GRAMS for r in references), False])
    rows = is_weight[ratios.reference]
    if not rows.any():
        return np.ones(len(rows))
    theirs = molar_masses(pl.Series([*(own.formula for own in references), None], dtype=pl.String))
    factors = molar_masses(measured.lipids["formula"]) / theirs[ratios.reference]
    if names := measured.lipids["name"].filter(rows & np.isnan(factors)).to_list():
        log.warnings.append(
            f"without a formula, the standard's molar mass is used for {listed(names)}"
        )
    if np.isfinite(factors[rows]).any():
        log.methods.append("Weights were scaled by the molar masses of lipid and standard.")
    return np.where(rows, np.nan_to_num(factors, nan=1), 1)


def _in_units(
    values: Floats, units: list[Unit], measured: Measured, options: QuantifyOptions, log: Log
) -> list[Unit]:
    """Divides `values` in place by each sample's amount, and converts them."""
    changed = {unit: unit for unit in units}
    if found := design.sample_amounts(measured.injections, options.sample_amount, log):
        values /= found[0]
        changed = {unit: unit.per(found[1]) for unit in changed}
        log.methods.append(f"Values were divided by the amount of each sample ({found[1]}).")
        for unit in (unit for unit in changed if unit.is_concentration):
            log.warnings.append(
                f"the standards are in {unit} and the samples have amounts, which gives "
                f"{changed[unit]}; give the volume of standards that was added (--standard-volume)"
            )
    wanted = options.unit or (MICROMOLAR if found and found[1].is_volume else None)
    factors = {unit: wanted and own.factor_to(wanted) for unit, own in changed.items()}
    if options.unit and not any(factors.values()):
        have = ", ".join(sorted(map(str, changed.values()))) or "no unit"
        raise FragrulesError(f"unit: amounts in {have} cannot be given in {wanted}", "bad-setting")
    values *= np.array([factors[unit] or 1 for unit in units], float)[:, None]
    return [wanted if wanted and factors[unit] else changed[unit] for unit in units]


def _drift_factors(values: Floats, measured: Measured, log: Log) -> Floats:
    """Each polarity has its own injections, and so its own QCs and order."""
    factors, kinds = np.ones(values.shape), set()
    for polarity, covered in measured.coverage().items():
        injections = measured.injections.filter(covered)
        is_qc, batch = design.pooled_qcs(injections), design.batch_numbers(injections)
        if is_qc.sum() < FEWEST_QCS:
            told = log.warnings if batch.any() else log.info
            told.append(f"drift and batches are not corrected: that takes {FEWEST_QCS} pooled QCs")
            continue
        if lacking := injections.filter(~np.isin(batch, batch[is_qc]))["batch"].to_list():
            names = listed([name or "(none)" for name in dict.fromkeys(lacking)])
            log.warnings.append(f"these batches have no pooled QC, and are not corrected: {names}")
        order = design.run_order(injections, is_qc, log)
        cells = np.ix_(measured.lipids["polarity"].eq_missing(polarity).to_numpy(), covered)
        factors[cells], corrected = estimate_drift(values[cells], is_qc, batch, order)
        if corrected.any():
            kinds |= {"drift along the run order"} if order is not None else set()
            kinds |= {"differences between batches"} if len(set(batch[is_qc])) > 1 else set()
    if count := int(np.any(factors != 1, axis=1).sum()):
        what = " and ".join(sorted(kinds, reverse=True))
        log.info.append(f"{count} lipids are corrected for {what}; the others would not gain by it")
        log.methods.append(
            f"Values were corrected for {what} with shrunken means of the pooled QCs' logarithms, "
            f"weighted by leave-one-out cross-validation, for the {count} of {len(values)} lipids "
            "in which this predicted held-out QCs better than no correction. Each QC was corrected "
            "from the other QCs."
        )
    return factors


def compute_amounts(
    measured: Measured, spikes: Spikes, options: QuantifyOptions, formulas: Formulas, log: Log
) -> Amounts:
    isotopes = measured.is_raw if options.isotopes is None else options.isotopes
    if isotopes or any(own.amount.unit.above.base == GRAMS for own in spikes.standards):
        measured = _with_formulas(measured, formulas)
    if isotopes:
        if measured.ions["isotope"].max():
            corrected = without_overlap(measured, options.resolution, formulas, Log())
            measured = with_hidden_lipids(measured, corrected.areas, options.resolution)
        measured = without_overlap(measured, options.resolution, formulas, log)
    elif options.isotopes is None:
        log.info.append("isotopes are not corrected, since a table may have been; see --isotopes")
    measured = _flag_saturation(measured, log)
    areas = measured.summed()
    references = find_references(spikes.standards, measured, formulas, log)
    ratios = divide(measured, references, spikes.pairs, log)
    _describe_ratios(ratios, references, bool(spikes.pairs), log)
    scale = _by_weight(measured, references, ratios, log)
    if isotopes:
        scale *= _whole_molecules(measured, references, ratios, log)
    values = np.where(ratios.reference[:, None] == NONE, areas, ratios.values * scale[:, None])
    standards = [
        references[number].standard if number != NONE else None for number in ratios.reference
    ]
    units = [standard.amount.unit if standard else AREA for standard in standards]
    units = _in_units(values, units, measured, options, log)
    factors = _drift_factors(values, measured, log) if options.drift else np.ones((len(values), 1))
    labelled = pl.Series([*map(is_labelled, measured.lipids["name"])], dtype=pl.Boolean)
    own_rows = [reference.lipid for reference in references if reference.lipid is not None]
    lipids = flagged(measured.lipids, UNLIKE_ADDUCTS, ratios.other_adduct).with_columns(
        is_standard=pl.col("is_standard") | labelled | pl.int_range(pl.len()).is_in(own_rows),
        standard=pl.Series([own and own.name for own in standards], dtype=pl.String),
        unit=pl.Series([*map(str, units)], dtype=pl.String),
        drift_corrected=pl.Series(np.any(factors != 1, axis=1)),
    )
    corrected = replace(measured, lipids=lipids)
    return Amounts(corrected, references, areas, ratios.values, values, values / factors)
