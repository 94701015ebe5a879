"""Reduces a table of features by samples, and the spectra that go with it, to evidence."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import compress
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints, expand_ranges, pairs_near, pairs_within
from fragrules.base.errors import InputError
from fragrules.chem.formula import CARBON_13_SHIFT
from fragrules.io.acquisition import read_run
from fragrules.io.feature_table import FeatureTable
from fragrules.io.formats import detect_format
from fragrules.io.spectra import Header, SpectrumList
from fragrules.io.spectrum_files import read_spectra
from fragrules.model.evidence import Evidence, make_features, make_fragments, with_base_peaks
from fragrules.model.notes import Notes
from fragrules.model.scans import Scans
from fragrules.model.settings import Settings
from fragrules.signal.dda import SCAN_TOLERANCE
from fragrules.signal.isotopes import group_isotopes, with_clusters
from fragrules.signal.runs import TABLE_RT_WINDOW

SCAN_RT_WINDOW = 20.0
"""Seconds. A table's time is a mean over samples, and a scan may lie on a peak's flank."""


@dataclass
class TableEvidence(Evidence):
    table: FeatureTable = field(kw_only=True)


def _dependent_scans(path: Path, settings: Settings) -> SpectrumList:
    runs = read_run(path, settings.sign, settings.mode)
    taken = [(run.polarity, scan) for run in runs for scan in run.dependent]
    if not taken:
        raise InputError(path, "it has no DDA scans; for a DIA run, annotate the run itself")
    headers = [Header(s.name, s.precursor, s.rt, polarity=sign) for sign, s in taken]
    scans = Scans.of([scan for _, scan in taken])
    owner = np.repeat(np.arange(len(scans)), np.diff(scans.offsets))
    return SpectrumList(headers, owner, scans.mz, scans.intensity)


def _read_all(
    paths: Sequence[Path], settings: Settings, notes: Notes
) -> tuple[SpectrumList, pl.Series]:
    """The spectra and their native ids, which among several files start with the file's number."""
    headers: list[Header] = []
    ids: list[str] = []
    parts: list[tuple[Ints, Floats, Floats]] = [(np.empty(0, np.int64), np.empty(0), np.empty(0))]
    for number, path in enumerate(paths, 1):
        is_run = detect_format(path) in ("mzml", "mzxml")
        own = _dependent_scans(path, settings) if is_run else read_spectra(path, settings.rt_unit)
        if not any(header.precursor for header in own.headers):
            raise InputError(path, "no spectrum has a precursor m/z")
        notes.warnings += [f"{path.name}: {warning}" for warning in own.notes.warnings]
        notes.info += [f"{path.name}: {text}" for text in own.notes.info]
        parts.append((own.owner + len(headers), own.mz, own.intensity))
        headers += own.headers
        file = f"file={number} " if len(paths) > 1 else ""
        ids += [file + (header.scan_id or header.name) for header in own.headers]
    owner, mz, intensity = map(np.concatenate, zip(*parts, strict=True))
    return SpectrumList(headers, owner, mz, intensity), pl.Series(ids, dtype=pl.String)


def _polarities(table: FeatureTable, headers: list[Header], wanted: int, notes: Notes) -> Ints:
    """Each feature's polarity; 0 where it is left open, or is not the wanted one."""
    signs = table.stated["polarity"].to_numpy()
    stated = set(signs.tolist()) - {0}
    if len(stated) == 2:
        if wanted:
            others = np.sum(signs == -wanted)
            notes.info.append(f"{others} features of the other polarity are not searched")
            return np.where(signs == -wanted, 0, wanted).astype(np.int8)
        return signs
    stated = stated or {header.polarity for header in headers} - {0}
    if stated == {-wanted}:
        notes.warnings.append("the files state the other polarity, but are read as asked")
    return np.full(len(signs), wanted or (stated.pop() if len(stated) == 1 else 0), np.int8)


def _named_feature(header: Header) -> str | None:
    """Progenesis names it in the comment. Exports for GNPS without times do so in SCANS."""
    fields = header.fields
    untimed = fields.get("scans") if header.rt is None else None
    return fields.get("featureid") or untimed or fields.get("comment")


def _rounding(precursors: Floats) -> float:
    """Some converters cut every precursor to two decimals."""
    hundredths = precursors[precursors > 0] * 100
    return 0.01 if np.allclose(hundredths, hundredths.round(), rtol=0, atol=1e-6) else 0.0


def assign_spectra(
    features: pl.DataFrame, headers: list[Header], settings: Settings
) -> tuple[Ints, Ints]:
    """Pairs of feature and spectrum, one for each feature at most.

    A spectrum belongs to the feature of its m/z that it names, or else that elutes nearest.
    Isomers are thus never given each other's fragments.
    """
    spectra = pl.DataFrame(
        [(h.precursor or 0.0, h.rt, h.polarity, _named_feature(h)) for h in headers],
        {"precursor": pl.Float64, "taken": pl.Float64, "sign": pl.Int8, "named": pl.String},
        orient="row",
    ).with_row_index("spectrum")
    spectra = spectra.sort("precursor", "spectrum")
    mz, precursors = features["mz"].to_numpy(), spectra["precursor"].to_numpy()
    width = np.maximum(settings.precursor_tolerance.at(mz), SCAN_TOLERANCE.at(mz))
    rows, found = pairs_within(precursors, mz, np.maximum(width, _rounding(precursors)))
    pairs = features.with_row_index("feature")[rows].hstack(spectra[found])
    is_named = (pl.col("named") == pl.col("feature_id")).fill_null(False)
    apart = (pl.col("taken") - pl.col("rt")).abs()
    near = apart <= (settings.rt_tolerance or SCAN_RT_WINDOW) / 2
    within = pl.col("taken").is_between("rt_start", "rt_end")
    chosen = (
        pairs.filter(is_named | ((near | within) & (pl.col("sign") * pl.col("polarity") >= 0)))
        .sort(~is_named, pl.col("isotope") > 0, apart, "feature", "spectrum")
        .unique("spectrum", keep="first", maintain_order=True)
        .unique("feature", keep="first")
        .sort("feature")
    )
    return chosen["feature"].to_numpy(), chosen["spectrum"].to_numpy()


def with_statements(features: pl.DataFrame, table: FeatureTable) -> pl.DataFrame:
    """What the table says of its features counts more than what was found here."""
    stated = table.stated
    marks, parents = stated["isotope"].to_numpy(), np.full(features.height, -1)
    heavy = np.flatnonzero(marks)
    lighter = (
        table.mz[heavy]
        - CARBON_13_SHIFT * marks[heavy] / stated["charge"].clip(1).to_numpy()[heavy]
    )
    rows, found = pairs_near(
        table.mz, table.rt, lighter, table.rt[heavy], SCAN_TOLERANCE.at(lighter), TABLE_RT_WINDOW
    )
    parents[heavy[rows[marks[found] == 0]]] = found[marks[found] == 0]
    return features.with_columns(
        *stated["rt_start", "rt_end", "mobility", "ccs"],
        charge=pl.when(stated["charge"] > 0).then(stated["charge"]).otherwise("charge"),
        isotope=pl.max_horizontal("isotope", pl.lit(stated["isotope"])),
        isotope_of=pl.when(pl.Series(parents >= 0))
        .then(features["feature_id"].gather(parents))
        .otherwise("isotope_of"),
    )


def _features(table: FeatureTable, signs: Ints, settings: Settings, window: float) -> pl.DataFrame:
    features = make_features(
        feature_id=table.ids, mz=table.mz, rt=table.rt.round(3), intensity=table.intensity,
        polarity=signs,
    )  # fmt: skip
    if table.layout.has_isotope_peaks and len(set(signs.tolist())) == 1:
        rt_width = (settings.isotope_rt_tolerance or window) / 2
        height = np.maximum(table.intensity, 1e-9)
        found = group_isotopes(table.mz, table.rt, height, settings.isotope_tolerance, rt_width)
        features = with_clusters(features, found)
    return with_statements(features, table)


def _with_spectrum_details(
    features: pl.DataFrame, owners: Ints, headers: list[Header]
) -> pl.DataFrame:
    """A feature's spectrum may state the polarity, charge or mobility that its table lacks."""
    columns = []
    for name, unknown in (("polarity", 0), ("charge", 0), ("mobility", None), ("ccs", None)):
        own = features[name]
        lacks = (own.is_null() if unknown is None else own == 0).to_numpy()[owners]
        values = [getattr(header, name) for header in compress(headers, lacks)]
        columns.append(own.clone().scatter(owners[lacks], pl.Series(values, dtype=own.dtype)))
    return features.with_columns(columns)


def feature_table_evidence(
    table: FeatureTable, files: Sequence[Path], source: str, settings: Settings, notes: Notes,
    try_both: bool = False,
) -> TableEvidence:  # fmt: skip
    """A spectrum from the `files` replaces a feature's own. For `try_both`, see `load_evidence`."""
    spectra, scan_ids = _read_all(files, settings, notes)
    window = settings.rt_tolerance or TABLE_RT_WINDOW
    signs = _polarities(table, spectra.headers, settings.sign, notes)
    features = _features(table, signs, settings, window)
    if {header.polarity for header in spectra.headers} - {0} == {-settings.sign}:
        spectra.headers = [replace(header, polarity=settings.sign) for header in spectra.headers]
    searched = np.flatnonzero((signs != 0) | (not settings.sign))
    places, chosen = assign_spectra(features[searched], spectra.headers, settings)
    owners: Ints = searched[places]
    features = _with_spectrum_details(features, owners, [spectra.headers[row] for row in chosen])
    features = features.with_columns(features["scan_id"].clone().scatter(owners, scan_ids[chosen]))
    pairs, points = expand_ranges(*(np.searchsorted(spectra.owner, chosen + end) for end in (0, 1)))
    parts = [(owners[pairs], spectra.mz[points], spectra.intensity[points])]
    if own := table.spectra:
        kept = ~np.isin(own.owner, owners)
        parts.append((own.owner[kept], own.mz[kept], own.intensity[kept]))
    fragments = make_fragments(*map(np.concatenate, zip(*parts, strict=True)))
    unknown = 0 if settings.sign else (features["polarity"] == 0).sum()
    if unknown == features.height and not (try_both and fragments.height):
        cause = "the table does not state its polarity; give --polarity positive or negative"
        raise InputError(table.path, cause, code="no-polarity")
    if unknown and not try_both:
        notes.warnings.append(f"{unknown} features state no polarity, and are not searched")
    notes.info.insert(
        0,
        f"{table.layout.tool} feature table: {features.height} features in "
        f"{table.areas.width} samples; {fragments['feature'].n_unique()} have a spectrum, "
        f"{(features['isotope'] > 0).sum()} are isotope peaks",
    )
    if files and not len(owners):
        notes.warnings.append("no spectrum has a feature's m/z and time; are the units the same?")
    elif spare := len(spectra.headers) - len(chosen):
        notes.info.append(
            f"{spare} of {len(spectra.headers)} spectra are not used: they fit no feature, or "
            "another lies nearer to its top"
        )
    elif not fragments.height:
        notes.warnings.append("names rest on mass alone; give the MS2 spectra with --spectra")
    features = with_base_peaks(features, fragments)
    return TableEvidence(source, "feature-table", features, fragments, window, notes, table=table)
