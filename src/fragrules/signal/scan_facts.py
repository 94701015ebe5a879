"""Carries what scans state over to their features: id, activation, charge and mobility."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints
from fragrules.chem.tolerance import Tolerance
from fragrules.model.evidence import make_fragments
from fragrules.model.notes import Notes
from fragrules.model.scans import INVERSE_K0, ION_TRAP, Scan, Scans
from fragrules.signal.dda import window_signal

NITROGEN = 28.0134
MASON_SCHAMP = 1059.62
"""3e / (16 N) · sqrt(2π / kT) at 305 K, for a CCS in Å², 1/K0 in Vs/cm² and masses in Da."""
TRAP_ERROR = 0.1
"""In m/z. A narrower tolerance matches the peaks of an ion trap by chance alone."""


def allows_ion_trap(tolerance: Tolerance) -> bool:
    return bool(tolerance.at(500.0) >= TRAP_ERROR)


def usable_scans(scans: list[Scan], tolerance: Tolerance, notes: Notes) -> list[Scan]:
    """Without the empty scans, and those of an ion trap that stand beside accurate ones."""
    filled = [scan for scan in scans if len(scan.mz)]
    if empty := len(scans) - len(filled):
        # The scans of a target are empty while it does not elute.
        most = 2 * len({s.precursor for s in filled}) < len({s.precursor for s in scans})
        text = f"skipped {empty} of {len(scans)} MS2 scans, which are empty"
        cause = "; a threshold or filter in the conversion may have removed their peaks"
        (notes.warnings if most else notes.info).append(text + cause * most)
    accurate = [scan for scan in filled if scan.analyser != ION_TRAP]
    if not 0 < len(accurate) < len(filled) or allows_ion_trap(tolerance):
        return filled
    (notes.warnings if 3 * len(accurate) < len(filled) else notes.info).append(
        f"skipped {len(filled) - len(accurate)} ion-trap MS2 scans beside {len(accurate)} accurate "
        "ones; to use both, give a fragment tolerance such as 0.5Da"
    )
    return accurate


def fragments_of(owners: Ints, scans: Sequence[Scan]) -> pl.DataFrame:
    """Each row in `owners` gets all the points of the scan beside it."""
    joined = Scans.of(scans)
    return make_fragments(np.repeat(owners, np.diff(joined.offsets)), joined.mz, joined.intensity)


def cross_section(inverse_k0: pl.Expr, mz: pl.Expr, charge: pl.Expr) -> pl.Expr:
    """The CCS in nitrogen, by the Mason-Schamp equation."""
    mass = mz * charge
    return MASON_SCHAMP * charge * inverse_k0 / (mass * NITROGEN / (mass + NITROGEN)).sqrt()


def _with_cross_sections(features: pl.DataFrame, unit: str | None) -> pl.DataFrame:
    """A drift time gives no CCS without the instrument's calibration."""
    if unit != INVERSE_K0:
        return features
    derived = cross_section(pl.col("mobility"), pl.col("mz"), pl.col("charge").clip(1))
    return features.with_columns(pl.col("ccs").fill_null(derived.round(1)))


def with_survey_facts(
    features: pl.DataFrame, survey: Scans, rt: Floats, tolerance: Tolerance
) -> pl.DataFrame:
    """From the survey scan at each feature's top, `rt`."""
    mz = features["mz"].to_numpy()
    features = features.with_columns(scan_id=pl.Series(survey.names_at(rt, mz), dtype=pl.String))
    if survey.mobility is None or not len(mz):
        return features
    rows, points = window_signal(survey, rt, mz - tolerance.at(mz), mz + tolerance.at(mz))
    order = np.argsort(survey.intensity[points], kind="stable")
    mobility = np.full(len(mz), np.nan)
    mobility[rows[order]] = survey.mobility[points[order]]  # the tallest point is written last
    features = features.with_columns(mobility=pl.Series(mobility.round(4), nan_to_null=True))
    return _with_cross_sections(features, survey.mobility_unit)


def _believed_charges(features: pl.DataFrame, stated: pl.Series, notes: Notes) -> pl.Series:
    """Methods write a default for an unknown charge: isotopes come first, and 1 says nothing."""
    known, multiple = features["charge"], stated.fill_null(0) > 1
    checked = multiple & (known > 0)
    if 2 * (checked & (known != stated)).sum() > checked.sum():
        notes.info.append(
            "the charges that MS2 scans state contradict the isotopes, and are not used"
        )
        return known
    if count := (multiple & (known == 0)).sum():
        is_all = count == stated.count()
        hint = "; if that is only the method's default, their lipids are missed"
        (notes.warnings if is_all else notes.info).append(
            f"{count} precursors are multiply charged, as their MS2 scans state{hint * is_all}"
        )
    return stated.zip_with(multiple & (known == 0), known)


def with_scan_facts(
    features: pl.DataFrame, owners: Ints, scans: Sequence[Scan], notes: Notes
) -> pl.DataFrame:
    """`scans` gave their fragments to the rows `owners`; a feature's first scan speaks for it."""
    stated = pl.DataFrame(
        {
            "row": owners,
            "scan_id": [scan.name or None for scan in scans],
            "activation": [scan.method or None for scan in scans],
            "charge": [min(scan.charge, 127) for scan in scans],
            "mobility": [scan.mobility and round(scan.mobility.value, 4) for scan in scans],
            "ccs": [(scan.mobility and scan.mobility.ccs) or None for scan in scans],
        },
        {"row": pl.UInt32}
        | {n: features.schema[n] for n in ("scan_id", "activation", "charge", "mobility", "ccs")},
    )
    methods = pl.col("activation").list.unique().list.sort().list.join("+").replace("", None)
    stated = stated.group_by("row").agg(pl.exclude("activation").first(), "activation")
    stated = stated.with_columns(methods).fill_nan(None)
    own = (
        features.with_row_index("row")
        .select("row")
        .join(stated, "row", "left", maintain_order="left")
    )
    if other := {
        row for row, scan in zip(owners.tolist(), scans, strict=True) if not scan.is_collisional
    }:
        which = ", ".join(sorted({scan.method for scan in scans if not scan.is_collisional}))
        notes.info.append(
            f"{len(other)} features have only {which} scans; the rules describe collisions, so "
            "intensity ratios give them no sn positions"
        )
    features = features.with_columns(
        own["scan_id"].fill_null(features["scan_id"]),
        own["activation"],
        _believed_charges(features, own["charge"], notes),
        features["mobility"].fill_null(own["mobility"]),
        own["ccs"].fill_null(features["ccs"]),
    )
    return _with_cross_sections(
        features, next((s.mobility.unit for s in scans if s.mobility), None)
    )
