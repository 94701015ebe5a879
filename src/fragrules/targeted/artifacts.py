"""Algorithm 1 of the thesis: peaks that are isotopes or in-source products of another peak."""

import itertools
import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import polars as pl
from scipy import special

from fragrules.base.arrays import Floats, Ints, pairs_within
from fragrules.base.binding import load_model
from fragrules.base.errors import FragrulesError, InputError
from fragrules.base.resources import RULES
from fragrules.chem.formula import CARBON_13_SHIFT, ELECTRON, MASSES
from fragrules.chem.isotopes import MASS_PER_CARBON, expected_ratio
from fragrules.io.srm_table import SrmTable
from fragrules.language.srm_artifacts import ProductArtifacts, SrmArtifactFile
from fragrules.targeted.identities import ROUNDING
from fragrules.targeted.peaks import Peaks

SHIPPED_RULES = RULES / "artifacts" / "srm.yaml"
PROTON = MASSES["H"] - ELECTRON
MOST_CARBONS = MASS_PER_CARBON / (MASSES["C"] + 2 * MASSES["H"])
"""The method allows for an ion that is all CH2: this many times the usual carbons."""
ISOTOPE_SLACK = 2.0
"""How many times its expected share an isotope peak may reach."""
_MULTIMERS = {2: "dimer", 3: "trimer", 4: "tetramer"}


@dataclass(frozen=True)
class ArtifactSearch:
    artifact_rules: str | Path | None = None
    mz_tolerance: float = 0.5
    rt_tolerance_min: float = 0.01
    check_intensity: bool = False

    def __post_init__(self) -> None:
        for name in ("mz_tolerance", "rt_tolerance_min"):
            if not 0 < getattr(self, name) <= 2:
                raise FragrulesError(f"{name} must be above 0 and at most 2")


@dataclass(frozen=True)
class Kind:
    name: str
    steps: int
    copies: int
    isotope: int
    loss: float
    max_ratio: float

    def mz(self, parent: Floats) -> Floats:
        """A multimer is the parent's ion with further neutral molecules."""
        joined = parent + (self.copies - 1) * (parent - PROTON)
        return joined - self.loss + self.isotope * CARBON_13_SHIFT

    def greatest_ratio(self, parent: Floats, error: Floats) -> Floats:
        """A peak that lies nearer to the next isotope is held to that one's smaller share."""
        isotope = self.isotope + np.maximum(np.round(error), 0)
        heavy = MOST_CARBONS * expected_ratio(self.copies * parent)
        share = heavy**isotope / special.factorial(isotope)
        return np.asarray(self.max_ratio * share * np.where(isotope, ISOTOPE_SLACK, 1))

    def chance_of(self, moved: Floats, kept: Floats) -> Floats:
        """At most, that `moved` heavy atoms lie in a product that keeps this share of the mass."""
        return np.asarray(np.minimum(special.comb(self.isotope, moved) * kept**moved, 1))


def kinds_of(entry: ProductArtifacts) -> list[Kind]:
    kinds = []
    counts = [range(loss.up_to + 1) for loss in entry.losses]
    for copies, isotope, *times in itertools.product(
        sorted({1, *entry.multimers}), range(entry.isotopes + 1), *counts
    ):
        lost = [(loss, n) for loss, n in zip(entry.losses, times, strict=True) if n]
        parts = [_MULTIMERS[copies]] if copies > 1 else []
        parts += [loss.name if n == 1 else f"{loss.name} x{n}" for loss, n in lost]
        parts += [f"isotope +{isotope}"] if isotope else []
        if len(parts) == 1 or (parts and entry.combine):
            mass = sum(loss.formula.mass * n for loss, n in lost)
            ratio = math.prod(loss.max_ratio for loss, _ in lost)
            ratio *= entry.multimer_max_ratio if copies > 1 else 1
            kinds.append(Kind(", ".join(parts), len(parts), copies, isotope, mass, ratio))
    return kinds


def _entry_of(q3: Floats, entries: tuple[ProductArtifacts, ...], tolerance: float) -> Ints:
    """The entry with the nearest product ion, else the one without any, else -1."""
    other = next((n for n, entry in enumerate(entries) if not entry.product_ions), -1)
    chosen, nearest = np.full(len(q3), other), np.full(len(q3), tolerance + ROUNDING)
    for number, entry in enumerate(entries):
        for ion in entry.product_ions:
            closer = np.abs(q3 - ion) < nearest
            chosen[closer], nearest[closer] = number, np.abs(q3 - ion)[closer]
    return chosen


def _coeluting(peaks: Peaks, search: ArtifactSearch, heaviest: int) -> tuple[Ints, Ints]:
    """Ordered pairs of one sample with different precursors, and one product ion or its isotope."""
    q1, q3, rt = peaks["q1"], peaks["q3"], peaks["rt_min"]
    ions, ion_of = np.unique(q3, return_inverse=True)
    family = np.cumsum(np.diff(ions, prepend=0) > heaviest + search.mz_tolerance + ROUNDING)[ion_of]
    _, group = np.unique(peaks.sample * (len(ions) + 1) + family, return_inverse=True)
    line = group * (rt.max() + 2 * search.rt_tolerance_min) + rt
    order = np.argsort(line, kind="stable")
    parent, found = pairs_within(line[order], line, 1.01 * search.rt_tolerance_min)
    child = order[found]
    kept = np.abs(rt[parent] - rt[child]) < search.rt_tolerance_min - ROUNDING
    shift = q3[child] - q3[parent]
    kept &= np.abs(shift - np.clip(np.round(shift), 0, heaviest)) <= search.mz_tolerance + ROUNDING
    kept &= np.abs(q1[parent] - q1[child]) > search.mz_tolerance
    return parent[kept], child[kept]


def find_links(table: SrmTable, peaks: Peaks, search: ArtifactSearch) -> pl.DataFrame:
    """Every reading of a peak as another's artifact. A peak's likeliest reading comes first."""
    entries = load_model(
        SrmArtifactFile, Path(search.artifact_rules or SHIPPED_RULES)
    ).srm_artifacts
    if search.check_intensity and np.isnan(peaks.intensity).all():
        raise InputError(table.name, 'checking intensities needs an "area" or "height" column')
    q1, size = peaks["q1"], np.where(peaks.intensity > 0, peaks.intensity, np.nan)
    parents, children = _coeluting(peaks, search, max(entry.isotopes for entry in entries))
    shifts = peaks["q3"][children] - peaks["q3"][parents]
    # How many of an isotope's heavy atoms the product ion keeps.
    moves = np.where(np.abs(shifts) <= search.mz_tolerance + ROUNDING, 0, np.round(shifts))
    entry_of = _entry_of(peaks["q3"][parents], entries, search.mz_tolerance)
    found = []
    for number, entry in enumerate(entries):
        parent, child = parents[entry_of == number], children[entry_of == number]
        parent_mz, child_mz, ratio = q1[parent], q1[child], size[child] / size[parent]
        moved = moves[entry_of == number]
        for kind in kinds_of(entry):
            error = child_mz - kind.mz(parent_mz)
            fits = np.flatnonzero(
                (np.abs(error) < 2 * search.mz_tolerance) & (moved <= kind.isotope)
            )
            if search.check_intensity:
                limit = kind.greatest_ratio(parent_mz[fits], error[fits])
                kept = peaks["q3"][parent[fits]] / parent_mz[fits]
                fits = fits[~(ratio[fits] > limit * kind.chance_of(moved[fits], kept))]
            columns = {"peak": child, "parent": parent, "mz_error": error, "ratio": ratio}
            columns["moved"] = moved
            own = pl.DataFrame({name: values[fits] for name, values in columns.items()})
            found.append(own.with_columns(artifact=pl.lit(kind.name), steps=kind.steps))
    miss = pl.col("mz_error").abs()
    return pl.concat(found).sort(
        "peak", miss > search.mz_tolerance, "steps", "moved", "ratio", miss, "parent", "artifact"
    )


def _parent_columns(peaks: Peaks, parents: pl.Series) -> dict[str, pl.Series]:
    return {f"parent_{name}": peaks.frame[name].gather(parents) for name in ("q1", "rt_min")}


def artifact_columns(peaks: Peaks, links: pl.DataFrame) -> pl.DataFrame:
    """For each peak, its likeliest reading and that reading's parent."""
    best = links.unique("peak", keep="first", maintain_order=True)
    every = pl.DataFrame({"peak": np.arange(len(peaks))})
    best = every.join(best, "peak", "left", maintain_order="left")
    return best.select("artifact", **_parent_columns(peaks, best["parent"]))


def link_table(peaks: Peaks, links: pl.DataFrame) -> pl.DataFrame:
    own = peaks.frame.select("sample", "q1", "q3", "rt_min")[links["peak"]]
    return own.with_columns(
        links["artifact"],
        **_parent_columns(peaks, links["parent"]),
        mz_error=links["mz_error"].round(3),
        intensity_ratio=links["ratio"].fill_nan(None).round_sig_figs(4),
    )
