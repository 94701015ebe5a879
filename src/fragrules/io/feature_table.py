"""Tables of features by samples, as the programs that pick and align peaks export them."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints
from fragrules.base.errors import InputError, TextError
from fragrules.chem.adduct import Adduct, parse_adduct
from fragrules.io import feature_layouts as layouts
from fragrules.io.feature_layouts import LAST_OWN_COLUMN as LAST_OWN_COLUMN
from fragrules.io.feature_layouts import Layout, Samples, layout_of
from fragrules.io.formats import sample_name
from fragrules.io.headers import listed, written
from fragrules.io.ion_statements import ion_of_adduct, ion_of_charge, sign_of_mode
from fragrules.io.long_table import SAME_ION_PPM, join_runs
from fragrules.io.peak_table import (
    ID_NAMES,
    INTENSITY_NAMES,
    MZ_NAMES,
    RT_NAMES,
    account_for_columns,
    refuse_several_runs,
)
from fragrules.io.profile_peaks import as_centroids
from fragrules.io.sample_kinds import count_kinds, group_of, kind_of, kind_of_type
from fragrules.io.sample_sheet import Sample
from fragrules.io.spectra import parse_peaks, unique_names
from fragrules.io.table import MISSING, Table, read_table
from fragrules.model.notes import Notes

LONGEST_MINUTES = 300.0
# XCMS's `rtmin` is a lower bound and no time in minutes, so `rtmed` must be found before it.
_RT = ("rt", "rtmed", *RT_NAMES, "row retention time", "average rt(min)", "average rt")
_IDS = (*ID_NAMES, "row id", "alignment id", "compound", "name", "bucket label", "column 1")
_BOUNDS = (("rt_range:min", "RT left(min)"), ("rt_range:max", "RT right (min)"))
_USUAL_WIDTH = 6.0
"""Seconds."""


class OwnSpectra(NamedTuple):
    owner: Ints
    """Each peak's feature, ascending."""
    mz: Floats
    intensity: Floats


@dataclass(frozen=True)
class FeatureTable:
    path: Path
    layout: Layout
    ids: list[str]
    mz: Floats
    rt: Floats
    """In seconds."""
    areas: pl.DataFrame
    """One column a sample; null where the table has no value."""
    stated: pl.DataFrame
    """What else the table says of each feature, under the names of the features' columns.

    `polarity`, `charge` and `isotope` are 0 where it says nothing, and `mobility`, `ccs`,
    `rt_start`, `rt_end` and `stated_adduct` are null.
    """
    samples: list[Sample] = field(default_factory=list)
    spectra: OwnSpectra | None = None

    @property
    def intensity(self) -> Floats:
        """Each feature's largest value."""
        return self.areas.select(pl.max_horizontal(pl.all()).fill_null(0).alias("x"))[
            "x"
        ].to_numpy()

    @property
    def groups(self) -> dict[str, str]:
        return {sample.name: sample.group for sample in self.samples if sample.group}


def open_table(path: Path) -> Table:
    return read_table(path, (*MZ_NAMES, *_RT, *_IDS, *INTENSITY_NAMES, "pepmass"))


def is_feature_table(path: Path) -> bool:
    """As against a sample sheet."""
    return open_table(path).has(*MZ_NAMES, "pepmass")


def exporting_tool(table: Table) -> str | None:
    """None for a table of bare peaks, which is no table of samples."""
    return layout.tool if (layout := layout_of(table)) else None


def _not_negative(table: Table, column: str, values: Floats) -> Floats:
    if np.any(values < 0):
        row = int(np.argmax(values < 0))
        raise table.error(row, f'"{written(column)}" cannot be {table.text(column)[row]}')
    return values


def _adducts(table: Table, layout: Layout) -> list[str | None]:
    """CAMERA's adducts in an XCMS table are guesses, and ours in our own are no statements."""
    names = () if layout in (layouts.XCMS, layouts.OWN) else layouts.ADDUCT_NAMES
    return [
        None if not text or text.lower() in MISSING else text.removeprefix("ION=")
        for text in table.texts(*names)
    ]


def _parsed(text: str | None) -> Adduct | None:
    try:
        adduct = parse_adduct(text or "")
    except TextError:
        return None
    return adduct if adduct.charge else None


def _mz(table: Table, layout: Layout, notes: Notes) -> Floats:
    if layout is not layouts.METABOSCAPE or table.has(*MZ_NAMES):
        column = table.require(*MZ_NAMES)
        return _not_negative(table, column, table.numbers(column))
    # MetaboScape's table for GNPS has the neutral mass as PEPMASS.
    column = table.require("pepmass")
    masses = _not_negative(table, column, table.numbers(column))
    adducts = [*map(_parsed, _adducts(table, layout))]
    signs = {adduct.polarity for adduct in adducts if adduct}
    if None in adducts and len(signs) != 1:
        cause = "MetaboScape gives the neutral mass, but this row has no ADDUCT to get its m/z from"
        raise table.error(adducts.index(None), cause)
    usual = parse_adduct("M+H" if 1 in signs else "M-H")
    if lacking := adducts.count(None):
        notes.warnings.append(
            f"{lacking} features have no usable adduct, and are taken for {usual}"
        )
    return np.array([(own or usual).mz(m) for own, m in zip(adducts, masses, strict=True)]).round(5)


def _isotope_marks(table: Table, layout: Layout) -> pl.Series:
    """MS-DIAL writes `2` or `M + 2`."""
    names = () if layout.has_isotope_peaks else ("isotope", "isotope tracking weight number")
    marks = pl.Series(table.texts(*names), dtype=pl.String).str.extract(
        r"^(?:M ?\+ ?)?(\d\d?)(?:\.0)?$"
    )
    return marks.cast(pl.Int8).fill_null(0)


def _stated(table: Table, layout: Layout, rt_unit: str | None, notes: Notes) -> pl.DataFrame:
    def measured(*names: str) -> Floats:
        """Exporters write 0 or -1 for what was not measured."""
        values = table.numbers(c, True) if (c := table.find(*names)) else np.zeros(len(adducts))
        return np.where(values > 0, values, np.nan)

    adducts = _adducts(table, layout)
    signs, charges, conflicts = [], [], []
    charge_texts = table.texts(*(() if layout is layouts.OWN else layouts.CHARGE_NAMES))
    for texts in zip(adducts, charge_texts, table.texts(*layouts.POLARITY_NAMES), strict=True):
        adduct, charge = ion_of_adduct(texts[0] or ""), ion_of_charge(texts[1] or "")
        own = {adduct.polarity, min(charge.polarity, 0), sign_of_mode(texts[2] or "")} - {0}
        conflicts.append(len(own) > 1)
        signs.append(sum(own))
        charges.append(charge.charge or adduct.charge)
    if any(conflicts):
        line = table.lines[conflicts.index(True)]
        notes.warnings.append(
            f"{sum(conflicts)} rows state both polarities, the first in line {line}"
        )
    start, end = (
        table.seconds(column, rt_unit, notes, True).round(3)
        if (column := table.find(*names))
        else np.full(len(adducts), np.nan)
        for names in _BOUNDS
    )
    return pl.DataFrame(
        {
            "polarity": pl.Series(signs, dtype=pl.Int8),
            "charge": pl.Series(charges, dtype=pl.Int8),
            "isotope": _isotope_marks(table, layout),
            "rt_start": start,
            "rt_end": end,
            "mobility": measured(*layouts.MOBILITY_NAMES),
            "ccs": measured(*layouts.CCS_NAMES),
            "stated_adduct": pl.Series(adducts, dtype=pl.String),
        },
        nan_to_null=True,
    )


def _own_spectra(table: Table, notes: Notes) -> OwnSpectra | None:
    """A cell holds `mz:height mz:height`, or `mz height;mz height`."""
    if (column := table.find(*layouts.SPECTRUM_NAMES)) is None:
        return None
    text = pl.col("text")
    spaced = pl.when(text.str.contains("[;:]") & ~text.str.contains(":", literal=True))
    pairs = spaced.then(text.str.extract_all(r"[^;\s][^;]*")).otherwise(
        text.str.extract_all(r"[^;\s]+")
    )
    peaks = (
        pl.DataFrame({"line": table.lines, "text": table.text(column)})
        .with_row_index("owner")
        .filter(~text.str.to_lowercase().is_in(MISSING))
        .with_columns(pairs)
        .explode("text")
        .with_columns(text.str.replace(":", " "))
    )
    if not peaks.height:
        return None
    owner = peaks["owner"].to_numpy().astype(np.int64)
    return OwnSpectra(*as_centroids(owner, *parse_peaks(peaks, table.path), notes))


def _described(path: Path, found: Samples, notes: Notes) -> list[Sample]:
    """Names tell blanks and QCs only in a table that marks none."""
    samples: dict[str, Sample] = {}
    for column, text in found.names.items():
        is_file = re.search(r"\.mzX?ML(\.gz)?$", text, re.IGNORECASE)
        name = sample_name(Path(text)) if is_file else text or sample_name(path)
        if name in samples:
            raise InputError(path, f'two samples are named "{name}"; rename one')
        group, order = found.groups.get(column), found.orders.get(column, "")
        kind = kind_of_type(found.types.get(column))
        samples[name] = Sample(
            name, Path(), None, group, kind_of(group) if kind == "sample" else kind,
            found.types.get(column), found.batches.get(column),
            float(order) if order.isdecimal() else None,
        )  # fmt: skip
    alike = [name for name, own in samples.items() if own.kind == "sample" != kind_of(name)]
    if all(sample.kind == "sample" for sample in samples.values()):
        samples |= {name: samples[name]._replace(kind=kind_of(name), type=None) for name in alike}
    elif alike:
        notes.warnings.append(f"named like blanks or QCs, but marked as samples: {listed(alike)}")
    return [own._replace(group=group_of(own.group, own.kind)) for own in samples.values()]


def _by_run(features: FeatureTable, table: Table, notes: Notes) -> FeatureTable:
    """For a table that has a row for each peak in each run."""
    runs = table.text(table.require("Study File ID"))
    if runs.null_count():
        raise table.error(runs.is_null().arg_true()[0], "this peak has no Study File ID")
    column = table.find("FWHM")
    widths = table.seconds(column, "minutes", notes, True) if column else np.empty(0)
    width = float(np.median(widths[widths > 0])) if np.any(widths > 0) else _USUAL_WIDTH
    if np.any(features.mz == 0):
        raise table.error(int(np.argmin(features.mz)), "an m/z cannot be 0")
    peaks = features.stated.with_row_index("row").select(
        "row", ion=pl.format("{} {}", "polarity", "charge"), run=runs, mz=features.mz,
        rt=features.rt, area=features.areas.to_series().alias("area"),
    )  # fmt: skip
    peaks = join_runs(peaks, width)
    leaders, places = np.unique(peaks["leader"].to_numpy(), return_inverse=True)
    names = sorted(runs.unique(), key=lambda name: (len(name), name))
    areas = np.full((len(names), len(leaders)), np.nan)
    areas[runs.cast(pl.Enum(names)).to_physical().to_numpy(), places] = peaks["area"].to_numpy()
    notes.info.append(
        f"joined {peaks.height} peaks of {len(names)} runs into features, within "
        f"{SAME_ION_PPM:g} ppm and {width:.1f} s; a run without a peak has no value"
    )
    return replace(
        features,
        ids=[features.ids[row] for row in leaders],
        mz=features.mz[leaders],
        rt=features.rt[leaders],
        areas=pl.DataFrame(dict(zip(names, areas, strict=True)), nan_to_null=True),
        stated=features.stated[leaders],
        samples=_described(table.path, Samples({name: name for name in names}), notes),
        spectra=None,
    )


def _times(table: Table, layout: Layout, rt_unit: str | None, notes: Notes) -> Floats:
    column = table.require(*_RT)
    rt = _not_negative(table, column, table.seconds(column, rt_unit or layout.rt_unit, notes))
    if layout is layouts.MZMINE and not rt_unit and rt.max() > 60 * LONGEST_MINUTES:
        cause = f'mzmine writes minutes, but "{column}" ends at {rt.max() / 60:g}'
        raise InputError(table.path, f"{cause}; give --rt-unit", code="ambiguous-unit")
    return rt


def as_feature_table(table: Table, rt_unit: str | None, notes: Notes) -> FeatureTable:
    layout = layout_of(table) or layouts.ONE_SAMPLE
    if layout is layouts.ONE_SAMPLE:
        refuse_several_runs(table)
    first = table.cells.to_series().alias("first").str.to_lowercase()
    for row in first.is_in(["total", "sum"]).arg_true().head(1):
        raise table.error(row, "this row of totals is no feature; remove it")
    mz, rt = _mz(table, layout, notes), _times(table, layout, rt_unit, notes)
    given = table.texts(*(() if layout.tool == layouts.DISCOVERER.tool else _IDS))
    ids = unique_names([text or str(row) for row, text in enumerate(given, 1)])
    stated = _stated(table, layout, rt_unit or layout.rt_unit, notes)
    spectra = _own_spectra(table, notes)
    details = table.used - {table.find(*MZ_NAMES), table.find(*_RT)}
    if details and layout in (layouts.PLAIN, layouts.XCMS, layouts.ONE_SAMPLE):
        # A sample may have such a name.
        told = listed([column for column in table.cells.columns if column in details])
        notes.info.append(f"these columns are read as details of the features: {told}")
    found = layout.samples(table, notes)
    if not found.names:
        raise InputError(table.path, 'no column is named "intensity", and none holds a sample')
    samples = _described(table.path, found, notes)
    areas = [
        pl.Series(sample.name, _not_negative(table, c, table.numbers(c, True)), nan_to_null=True)
        for c, sample in zip(found.names, samples, strict=True)
    ]
    features = FeatureTable(
        table.path, layout, ids, mz, rt, pl.DataFrame(areas), stated, samples, spectra
    )
    if layout is layouts.DISCOVERER_PEAKS:
        features = _by_run(features, table, notes)
    kinds = {sample.name: sample.kind for sample in features.samples}
    notes.info.append(f"the samples are {listed([*kinds])}: {count_kinds(kinds)}")
    table.used.update(c for c in table.cells.columns if re.fullmatch(layout.irrelevant, written(c)))
    has_titles = layout in (layouts.MSDIAL, layouts.PROGENESIS)
    account_for_columns(replace(table, preamble=[]) if has_titles else table, notes)
    return features


def read_feature_table(path: Path, rt_unit: str | None, notes: Notes) -> FeatureTable:
    """A plain peak table is read as a table of one sample."""
    return as_feature_table(open_table(path), rt_unit, notes)
