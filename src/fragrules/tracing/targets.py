"""The ions whose isotopologues are traced."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.base.errors import FragrulesError
from fragrules.chem.adduct import parse_adduct
from fragrules.chem.formula import ELECTRON, Formula, parse_formula
from fragrules.io.peak_table import RT_NAMES
from fragrules.io.table import Table, read_table
from fragrules.language.ruleset import RuleSet
from fragrules.model.notes import Notes
from fragrules.tracing.abundance import LABELS

_NAMES = ("name", "name_compound", "lipid")
_LABELLING = {"C": "13C", "H": "D", "13C": "13C", "D": "D"}


class Target(NamedTuple):
    name: str
    adduct: str | None
    ion: Formula
    charge: int
    sites: int
    """How many atoms can carry the label; those of an adduct cannot."""
    rt: float
    """NaN if unknown, as may be the next three."""
    rt_shift: float = np.nan
    """How far from `rt` the peak may lie."""
    width: float = np.nan
    daltons: float = np.nan
    feature_id: str | None = None
    observed: float = np.nan
    """The m/z at which M+0 was measured, if it was."""

    @property
    def mz(self) -> float:
        return (self.ion.mass - self.charge * ELECTRON) / abs(self.charge)


def _target(name: str, molecule: Formula, adduct_text: str, label: str, rt: float) -> Target:
    adduct, element = parse_adduct(adduct_text), LABELS[label]
    if not adduct.charge:
        raise FragrulesError(f'the adduct "{adduct_text}" has no charge')
    ion = molecule * adduct.molecules + adduct.change
    sites = min(molecule[element] * adduct.molecules, ion[element])
    return Target(name, str(adduct), ion, adduct.charge, sites, rt)


def named_targets(features: pl.DataFrame, label: str, rt_shift: float) -> list[Target]:
    """The features whose names rest on more than a mass."""
    named = features.filter(pl.col("level") != "precursor")
    if not named.height:
        raise FragrulesError("no lipid is named beyond its mass; list the lipids with --targets")
    rows = named.select("name", "formula", "adduct", "rt", "feature_id", "mz").rows()
    return [
        _target(name, parse_formula(formula), adduct, label, rt)._replace(
            rt_shift=rt_shift, feature_id=feature_id, observed=mz
        )
        for name, formula, adduct, rt, feature_id, mz in rows
    ]


def _ion_target(name: str, compound: str, charge: float, label: str, rt: float) -> Target:
    """IsotopicLabelling's form: the whole ion, with X for the atoms that can carry the label."""
    marked = re.search(r"X(\d*)", compound)
    if marked is None or np.isnan(charge) or not charge:
        raise FragrulesError(
            "an ion needs X for its labelled element, and a charge such as 1 or -1"
        )
    ion = parse_formula(compound.replace("X", LABELS[label]))
    return Target(name, None, ion, int(charge), int(marked[1] or 1), rt)


def _texts(table: Table, *names: str) -> list[str | None]:
    column = table.find(*names)
    return table.cells[column].to_list() if column else [None] * len(table.lines)


def _numbers(table: Table, *names: str) -> Floats:
    column = table.find(*names)
    return table.numbers(column, True) if column else np.full(len(table.lines), np.nan)


def read_targets(
    path: Path, label: str, rules: RuleSet, rt_unit: str | None, notes: Notes
) -> list[Target]:
    table = read_table(path, (*_NAMES, "formula", "adduct", "compound", *RT_NAMES))
    table.require(*_NAMES)
    names, formulas, adducts = (
        _texts(table, *_NAMES),
        _texts(table, "formula"),
        _texts(table, "adduct"),
    )
    compounds, labellings = _texts(table, "compound"), _texts(table, "labelling")
    ids, charges = _texts(table, "feature_id"), _numbers(table, "charge")
    timed = table.find(*RT_NAMES)
    # IsotopicLabelling and our own tables are known to be in seconds.
    unit = "seconds" if table.find("compound", "feature_id") else rt_unit
    times = table.seconds(timed, unit, notes, True) if timed else _numbers(table)
    limits = np.stack([_numbers(table, n) for n in ("rt_shift", "chrom_width", "mass_shift")], 1)
    if not any(ids):  # our own features.tsv has many columns that say nothing of a target
        table.account(notes, warn=False)
    targets = []
    for row, name in enumerate(names):
        if not name and ids[row]:
            continue  # an unnamed row of features.tsv
        try:
            if not name or np.any(limits[row] <= 0) or times[row] < 0:
                raise FragrulesError("a target needs a name; times and tolerances are positive")
            if _LABELLING.get(labellings[row] or label) != label:
                raise FragrulesError(
                    f"it is labelled with {labellings[row]}, and --label is {label}"
                )
            if compound := compounds[row]:
                target = _ion_target(name, compound, charges[row], label, times[row])
            elif not (adduct := adducts[row]):
                raise FragrulesError(f"{name} needs an adduct, such as [M+H]+")
            elif formula := formulas[row]:
                target = _target(name, parse_formula(formula), adduct, label, times[row])
            else:
                lipid, code, _ = rules.find(name)[0]
                target = _target(name, lipid.formula(code), adduct, label, times[row])
            if not target.sites or not target.ion.is_physical:
                raise FragrulesError(
                    f"{name} has no atom that could be {label}, or too few for its adduct"
                )
        except FragrulesError as error:
            raise table.error(row, str(error)) from None
        rt_shift, width, daltons = limits[row].tolist()
        targets.append(
            target._replace(rt_shift=rt_shift, width=width, daltons=daltons, feature_id=ids[row])
        )
    if not targets:
        raise table.error(0, "no row has a name")
    return targets
