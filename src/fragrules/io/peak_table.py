"""Tables of picked peaks: m/z, retention time and intensity."""

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.base.errors import InputError
from fragrules.io.headers import heading, listed, written
from fragrules.io.spectra import unique_names
from fragrules.io.table import Table, column_key, read_table
from fragrules.model.notes import Notes

MZ_NAMES = ("mz", "mzmed", "row m/z", "average mz", "precursor m/z", "m/z meas.", "mass to charge")
RT_NAMES = (
    "rt", "rtmed", "rt_s", "rt_sec", "rt_seconds", "rt_min", "rt_minutes", "retention time",
    "retention time (s)", "retention time (sec)", "retention time (min)", "rtime",
)  # fmt: skip
INTENSITY_NAMES = ("intensity", "int", "area", "into", "height", "maxo", "abundance")
ID_NAMES = ("feature_id", "peak_id", "id")

_RUN_NAMES = ("sample", "sample name", "file", "file name", "data file", "run", "source")
# What programs say of a feature, as `column_key` writes it. None of these columns is a sample.
_DESCRIPTIONS = re.compile(
    r"x|name|(shared|compound|metabolite)name|namemetaboscape|(row)?names|compound|rowid|idnumber|"
    r"featureidx|peakid|peakidx|peakgroup|pcgroup|isogroup|npeaks|mslevel|scans?|index|"
    r"(mz|rt)(min|max|med|start|end|width)|(min|max)(mz|rt)|rtime(left|right)base|intb|sn|snr|fwhm|"
    r"(log2)?fold(change)?|tstat|[pq]value|anovap?|fdr|updown|(mean|sd)\d+|maxint(ensity)?|metlin|"
    r".*(mean|median)intensity|isotopes?|isotopedistribution|adducts?|charge|ppm|score|rank|"
    r"(molecular)?formula|kegg|cas|hmdb|sigmascore|msigma|mmeas|δ.*|.*rsd|msms|ms2|msmsscore|"
    r"flags|include|aq|annotations?(source)?|neutralmass|exactmass|mass|calcmw|molecularweight|"
    r"chromatographicpeakwidth|identifications|maximumabundance|minimumcv|maxfoldchange|"
    r"(highest|lowest)mean|accepted.*|fragmentationscore|masserror.*|isotopesimilarity|"
    r"(average)?(ccs|mobility|drifttime)|reference(rt|mz|ccs)|fill|totalscore|.*dotproduct|"
    r".*similarity|fragmentpresence|snaverage|isotopetracking.*|annotationtag.*|matchedpeaks.*"
)
_KEYS = frozenset(map(column_key, (*MZ_NAMES, *RT_NAMES, *ID_NAMES, *INTENSITY_NAMES)))


def describes_features(column: str) -> bool:
    key = heading(column).key
    return key in _KEYS or bool(_DESCRIPTIONS.fullmatch(key))


def account_for_columns(table: Table, notes: Notes) -> None:
    """An unused column with numbers and an unknown name may be a sample, so it draws a warning."""
    doubtful = [
        column
        for column in table.unused()
        if not describes_features(column)
        and table.cells[column].cast(pl.Float64, strict=False).count()
    ]
    if doubtful:
        notes.warnings.append(
            f"{table.path.name}: these columns hold numbers, but are not read as samples: "
            f"{listed(doubtful, 30)}"
        )
    table.used.update(doubtful)
    table.account(notes, warn=False)


def refuse_several_runs(table: Table) -> None:
    """Such as XCMS's chromPeaks, whose peaks would pass for one run's."""
    if (column := table.find(*_RUN_NAMES)) and (count := table.text(column).n_unique()) > 1:
        cause = (
            f'column "{written(column)}" names {count} samples, whose peaks are not aligned; '
            "export a column for each sample (in XCMS, featureValues), or one sample's peaks"
        )
        raise InputError(table.path, cause, code="wrong-format")


class PeakTable(NamedTuple):
    ids: list[str]
    mz: Floats
    rt: Floats
    intensity: Floats


def read_peak_table(path: Path, rt_unit: str | None, notes: Notes) -> PeakTable:
    """Without an id column, peaks are numbered from 1."""
    table = read_table(path, MZ_NAMES + RT_NAMES + INTENSITY_NAMES)
    refuse_several_runs(table)
    columns = [table.require(*names) for names in (MZ_NAMES, RT_NAMES, INTENSITY_NAMES)]
    if column_key(columns[1]) == "rtmin" and table.find("rtmax"):
        raise InputError(path, 'rtmin and rtmax are the ends of a peak; add its top as "rt"')
    mz, intensity = table.numbers(columns[0]), table.numbers(columns[2])
    rt = table.seconds(columns[1], rt_unit, notes)
    for column, bad in zip(columns, (mz <= 0, rt < 0, intensity < 0), strict=True):
        if bad.any():
            row = int(np.argmax(bad))
            raise table.error(row, f'"{column}" cannot be {table.cells[column][row]}')
    if column_key(table.cells[-1, 0] or "") in ("total", "sum"):
        raise table.error(-1, "this row is a total, not a peak; remove it")
    ids = table.texts(*ID_NAMES)
    account_for_columns(table, notes)
    return PeakTable(
        unique_names([i or str(row) for row, i in enumerate(ids, 1)]), mz, rt, intensity
    )
