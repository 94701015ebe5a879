"""Reads the internal standards, and the table that pairs lipids with them."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

import numpy as np

from fragrules.base.errors import FragrulesError, TextError, suggest
from fragrules.io.ion_statements import polarities_in
from fragrules.io.peak_table import MZ_NAMES, RT_NAMES
from fragrules.io.table import Table, read_table
from fragrules.model.notes import Notes
from fragrules.quantify.options import QuantifyOptions
from fragrules.quantify.units import RATIO, UNSTATED, Quantity, Unit, dispensed, parse_unit

EVERY_CLASS = "*"
_STANDARDS = ("standard", "internal standard", "istd", "is", "standard name", "istd name")
_LIPIDS = ("lipid", "name", "lipid name", "analyte", "compound")
_CLASSES = ("class", "classes", "lipid class")
_AMOUNTS = (
    "amount", "concentration", "conc", "istd conc", "istd concentration", "istd amount",
    "standard amount", "standard concentration", "quantity", "spiked amount", "amount added",
)  # fmt: skip
_VOLUMES = ("volume", "istd volume", "spiked volume", "volume added")
_UNITS = ("unit", "units", "amount unit")
_FACTORS = ("factor", "response factor", "rf")


class Standard(NamedTuple):
    name: str
    classes: tuple[str, ...] = ()
    """Empty for its own class."""
    amount: Quantity = Quantity(1, RATIO)
    """In each sample."""
    mz: float = np.nan
    """NaN if the standard is to be found by its name."""
    rt: float = np.nan
    polarity: str | None = None
    factor: float = 1


class Pair(NamedTuple):
    lipid: str
    standard: str
    factor: float | None


class Spikes(NamedTuple):
    standards: list[Standard]
    pairs: list[Pair]


def _quantities(table: Table, column: str, units: list[str | None]) -> list[Quantity | None]:
    """The unit stands in the header, in `units`, or after each number."""
    values, after = table.with_units(column)
    found: list[Quantity | None] = []
    for row, stated in enumerate(zip(after, units, strict=True)):
        try:
            own = {parse_unit(text) for text in (*stated, table.unit(column)) if text}
        except TextError as error:
            raise table.error(row, str(error)) from None
        if len(own) > 1:
            raise table.error(row, f"this has two units: {' and '.join(sorted(map(str, own)))}")
        if values[row] <= 0:
            raise table.error(row, f'"{column}" must be above zero')
        found.append(
            Quantity(values[row], own.pop() if own else UNSTATED) if values[row] > 0 else None
        )
    return found


def _amounts(table: Table, volume: Quantity | None) -> list[Quantity]:
    rows, column = len(table.lines), table.find(*_AMOUNTS)
    if column is None:
        # A column of numbers that we cannot place must not turn every amount into 1.
        for other in table.unused():
            if table.unit(other) and not table.has(*_VOLUMES):
                raise table.error(0, f'if "{other}" holds the amounts, name it "amount (UNIT)"')
        return [Quantity(1, RATIO)] * rows
    volumes: list[Quantity | None] = [None] * rows
    if listed := table.find(*_VOLUMES):
        volumes = _quantities(table, listed, [None] * rows)
    amounts = []
    for row, amount in enumerate(_quantities(table, column, table.texts(*_UNITS))):
        if amount is None:
            raise table.error(row, "a standard needs an amount above zero")
        if (own := volumes[row] or volume) and amount.unit.is_concentration:
            if not own.unit.is_volume:
                raise table.error(row, f'"{own}" is no volume; write it like 4.5 µL')
            amount = dispensed(amount, own)
        elif volumes[row] or (volume and amount.unit == UNSTATED):
            raise table.error(row, "with a volume, the amount must be a concentration, as in µM")
        amounts.append(amount)
    return amounts


def _factors(table: Table) -> list[float | None]:
    if (column := table.find(*_FACTORS)) is None:
        return [None] * len(table.lines)
    values = table.numbers(column, missing_ok=True)
    for row in np.flatnonzero(values <= 0).tolist():
        raise table.error(row, "a response factor must be above zero")
    return [float(value) if value > 0 else None for value in values]


def _classes(text: str | None) -> tuple[str, ...]:
    """`PC O-` is one class, and `PC LPC` are two."""
    return tuple(re.findall(r"[^\s,;|]+(?: [OP]-(?![^\s,;|]))?", text or ""))


def read_standards(
    path: Path,
    notes: Notes,
    volume: Quantity | None = None,
    classes: Collection[str] | None = None,
    rt_unit: str | None = None,
) -> list[Standard]:
    """`classes` are all that there can be, where that is known."""
    table = read_table(path, (*_STANDARDS, *_LIPIDS, *_CLASSES, *_AMOUNTS, *MZ_NAMES, *RT_NAMES))
    names = table.text(table.require("name", *_STANDARDS, *_LIPIDS))
    absent = np.full(len(names), np.nan)
    mz = table.numbers(column, True) if (column := table.find(*MZ_NAMES)) else absent
    rt = (
        table.seconds(column, rt_unit, notes, True) if (column := table.find(*RT_NAMES)) else absent
    )
    listed, signs, factors = table.texts(*_CLASSES), polarities_in(table), _factors(table)
    standards: list[Standard] = []
    for row, (name, amount) in enumerate(zip(names, _amounts(table, volume), strict=True)):
        served = _classes(listed[row])
        if not name:
            raise table.error(row, "a standard needs a name")
        if mz[row] > 0 and not served:
            raise table.error(row, "a standard that is given by its m/z needs a class")
        for unknown in sorted(set(served) - {*classes, EVERY_CLASS}) if classes else ():
            raise table.error(
                row, f'no class is named "{unknown}"; {suggest(unknown, classes or ())}'
            )
        own = Standard(
            " ".join(name.split()), served, amount, mz[row], rt[row],
            signs[row], factors[row] or 1,
        )  # fmt: skip
        if any(other.name == own.name and other.amount != amount for other in standards):
            raise table.error(row, f'"{name}" is listed twice, with different amounts')
        standards.append(own)
    table.account(notes)
    return _in_common_units(standards)


def _in_common_units(standards: list[Standard]) -> list[Standard]:
    """Amounts in pmol and in nmol must add up."""
    units: list[Unit] = []
    converted = []
    for standard in standards:
        value, own = standard.amount.value, standard.amount.unit
        units.append(own)
        unit, factor = next((u, factor) for u in units if (factor := own.factor_to(u)))
        converted.append(standard._replace(amount=Quantity(value * factor, unit)))
    return converted


def read_pairs(path: Path, standards: list[Standard], notes: Notes) -> list[Pair]:
    """With `standards`, a pair may name only those."""
    table = read_table(path, (*_LIPIDS, *_STANDARDS, *_FACTORS))
    lipids, used = (table.text(table.require(*names)) for names in (_LIPIDS, _STANDARDS))
    known = {standard.name for standard in standards}
    pairs: dict[str, Pair] = {}
    for row, (lipid, standard, factor) in enumerate(
        zip(lipids, used, _factors(table), strict=True)
    ):
        if not lipid or not standard:
            raise table.error(row, "a pair needs a lipid and a standard")
        pair = Pair(" ".join(lipid.split()), " ".join(standard.split()), factor)
        if known and pair.standard not in known:
            hint = suggest(pair.standard, known)
            raise table.error(row, f'"{standard}" is not among the standards; {hint}')
        if pairs.setdefault(pair.lipid, pair) != pair:
            raise table.error(row, f'"{lipid}" is listed twice')
    table.account(notes)
    return list(pairs.values())


def read_spikes(
    options: QuantifyOptions,
    notes: Notes,
    classes: Collection[str] | None = None,
    rt_unit: str | None = None,
) -> Spikes:
    """Pairs without a table of standards give plain ratios."""
    standards: list[Standard] = []
    if options.standards:
        volume = options.standard_volume
        standards = read_standards(options.standards, notes, volume, classes, rt_unit)
    elif options.standard_volume:
        raise FragrulesError("standard_volume needs a table of standards", "bad-setting")
    pairs = read_pairs(options.pairs, standards, notes) if options.pairs else []
    if not standards:
        standards = [Standard(name) for name in dict.fromkeys(pair.standard for pair in pairs)]
    return Spikes(standards, pairs)
