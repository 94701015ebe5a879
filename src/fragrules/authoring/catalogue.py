"""What a rule set holds: its classes, their masses, and the ions of one lipid."""

from collections.abc import Sequence

import polars as pl

from fragrules.base.arguments import public
from fragrules.base.errors import FragrulesError
from fragrules.base.paths import Paths
from fragrules.chem.chain import NO_LABEL
from fragrules.chem.formula import Formula
from fragrules.chem.names import parse_name
from fragrules.language.expected import entries_of, expected_ions, forms
from fragrules.language.model import Basis
from fragrules.language.ruleset import load_rules
from fragrules.language.terms import FormulaIon
from fragrules.model.settings import make_settings

_COLUMNS = {
    "class": pl.String, "species": pl.String, "formula": pl.String, "mass": pl.Float64,
    "adduct": pl.String, "mz": pl.Float64,
}  # fmt: skip


@public
def mass_table(classes: str | Sequence[str] = (), *, rules: Paths | None = None) -> pl.DataFrame:
    """Every sum composition and adduct of the given classes, or of all of them."""
    settings = make_settings(rules=rules, classes=classes)
    rows = []
    for entry in load_rules(settings.rules).narrowed(settings.classes).entries:
        lipid, adduct, codes = entry.lipid, entry.adduct, entry.lipid.species.codes
        for code in codes[forms(entry, codes)].tolist():
            formula = lipid.formula(code)
            described = (lipid.name, lipid.species_name(code), str(formula))
            rows.append((*described, formula.mass, str(adduct), adduct.mz(formula.mass)))
    table = pl.DataFrame(rows, _COLUMNS, orient="row").with_columns(pl.col(pl.Float64).round(6))
    return table.sort("class", "mass", "species", maintain_order=True)


@public
def classes(*, rules: Paths | None = None) -> pl.DataFrame:
    """The classes of a rule set, with their adducts and what their rules rest on."""
    loaded = load_rules(make_settings(rules=rules).rules)
    rows = []
    for lipid in loaded.classes:
        basis = lipid.spec.basis or Basis()
        adducts = dict.fromkeys(str(e.adduct) for e in loaded.entries if e.lipid is lipid)
        rows.append({
            "class": lipid.name, "title": lipid.spec.title, "adducts": " ".join(adducts),
            "species": len(lipid.species.codes), "spectra": ", ".join(basis.spectra),
            "sources": ", ".join(basis.sources), "file": lipid.source.place.file,
        })  # fmt: skip
    return pl.DataFrame(rows)


_ION_COLUMNS = {
    "class": pl.String, "adduct": pl.String, "mz": pl.Float64, "formula": pl.String,
    "rule": pl.String, "chain": pl.String, "role": pl.String,
}  # fmt: skip


@public
def fragments(name: str, adduct: str | None = None, *, rules: Paths | None = None) -> pl.DataFrame:
    """The precursor and each ion that the rules expect of a lipid, for one adduct or all."""
    loaded = load_rules(make_settings(rules=rules).rules)
    if parse_name(name).total.label != NO_LABEL:
        loaded = loaded.with_standards([name])
    found = [(named, entry) for named in loaded.find(name) for entry in entries_of(named, loaded)]
    rows: list[tuple[object, ...]] = []
    for named, entry in found:
        if adduct is not None and entry.lipid.adduct(adduct).name != entry.adduct.name:
            continue
        whole = entry.lipid.formula(named.code)
        atoms = whole * entry.adduct.molecules + entry.adduct.change
        start = (entry.lipid.name, str(entry.adduct))
        rows.append(
            (
                *start,
                entry.adduct.mz(whole.mass),
                _ion(atoms, entry.adduct.charge),
                None,
                None,
                "precursor",
            )
        )
        rows += [
            (*start, ion.mz, _ion(ion.formula, ion.charge), str(ion.fragment), ion.chain, ion.role)
            for ion in expected_ions(entry, named.code, named.chains)
            if ion.mz > 0 and (ion.formula is None or ion.formula.is_physical)
        ]
    if not rows:
        known = ", ".join(dict.fromkeys(str(entry.adduct) for _, entry in found))
        raise FragrulesError(f"{name} has no rules for {adduct}; choose from {known}")
    table = pl.DataFrame(rows, _ION_COLUMNS, orient="row").unique(maintain_order=True)
    return table.with_columns(pl.col("mz").round(4))


def _ion(atoms: Formula | None, charge: int) -> str | None:
    return None if atoms is None else str(FormulaIon(str(atoms), charge, abs(charge) > 1))
