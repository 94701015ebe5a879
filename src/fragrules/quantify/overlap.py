"""Takes a coeluting lipid's natural isotopes out of the areas that they fall into."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from fragrules.base.arrays import Bools, Floats, Ints, pairs_within
from fragrules.base.errors import FragrulesError
from fragrules.chem.formula import CARBON_13_SHIFT, Formula
from fragrules.chem.isotopes import envelope
from fragrules.quantify.formulas import UNIT_RESOLUTION, Formulas, ion_of
from fragrules.quantify.measured import Log, Measured, flagged
from fragrules.quantify.statistics import divided

HEAVIEST = 4
LEAST_RESOLUTION = 20_000
"""Assumed unless one is given. A higher one shows in isotope peaks that stand on their own."""
DEVIATIONS_PER_PEAK = 6.0
"""A peak's bounds lie at about 1% of its height."""
USUAL_PEAK_SECONDS = 12.0
LEAST_INSIDE = 0.05
FLAGGED_SHARE, DOMINANT_SHARE = 0.05, 0.8
OVERLAP, MOSTLY_ISOTOPE = "overlap_removed", "mostly_isotope"


class Link(NamedTuple):
    donor: int
    receiver: int
    ratio: float
    """What the receiver's area gains for each unit of the donor's."""
    apart: Bools | None
    """The injections in which the isotope has a peak of its own."""


class Ions:
    """As arrays. An ion is known if it is named, or a transition."""

    def __init__(self, measured: Measured, resolution: float | None) -> None:
        ions, self.is_raw = measured.ions, float(measured.is_raw)
        self.mz, self.product, self.rt, start, end = (
            ions[name].to_numpy() for name in ("mz", "product_mz", "rt", "rt_start", "rt_end")
        )
        has_bounds = end > start
        self.start = np.where(has_bounds, start, self.rt - USUAL_PEAK_SECONDS / 2)
        self.end = np.where(has_bounds, end, self.rt + USUAL_PEAK_SECONDS / 2)
        self.sign = ions["polarity"].fill_null("").to_numpy()
        self.names: list[str | None] = ions["name"].to_list()
        self.atoms = [ion_of(*row) for row in ions.select("formula", "adduct").rows()]
        self.charge = np.array([own.charge if own else 1 for own in self.atoms])
        self.is_srm = np.isfinite(self.product)
        self.is_known = self.is_srm | np.array([own is not None for own in self.atoms], bool)
        self.is_known[measured.members["ion"].to_numpy()] = True
        width = self.mz / (resolution or LEAST_RESOLUTION)
        if resolution is None:
            width = np.maximum(width, measured.tolerance.at(self.mz))
        self.width = np.where(self.is_srm, UNIT_RESOLUTION, np.minimum(width, UNIT_RESOLUTION))

    def inside(self, donor: Ints, other: Ints) -> Floats:
        """The share of the donor's peak, taken as Gaussian, between the other's bounds."""
        deviation = (self.end[donor] - self.start[donor]) / DEVIATIONS_PER_PEAK
        early, late = ((own[other] - self.rt[donor]) / deviation for own in (self.start, self.end))
        share = (special.ndtr(late) - special.ndtr(early)) / special.erf(3 / np.sqrt(2))
        # Our own results lack times only for an infusion, in which everything arrives together.
        return np.asarray(np.minimum(np.nan_to_num(share, nan=self.is_raw), 1))

    def at_isotope(self, step: int) -> tuple[Ints, Ints, Floats]:
        """Known ions, what coelutes near their M+`step`, and its distance from there."""
        order, expected = np.argsort(self.mz), self.mz + step * CARBON_13_SHIFT / self.charge
        donors = np.flatnonzero(self.is_known & np.isfinite(self.mz))
        found, other = pairs_within(self.mz[order], expected[donors], self.width[donors])
        donor, other = donors[found], order[other]
        kept = (self.sign[donor] == self.sign[other]) & (self.mz[other] > self.mz[donor])
        kept &= self.inside(donor, other) >= LEAST_INSIDE
        return donor[kept], other[kept], np.abs(self.mz[other] - expected[donor])[kept]


@lru_cache(maxsize=1 << 14)
def isotope_shares(atoms: Formula) -> Floats:
    """M+0 to M+4, over M+0; zeros if an element's isotopes are not known."""
    with suppress(FragrulesError):
        shares = envelope(atoms, HEAVIEST + 1)
        return np.asarray(shares / shares[0])
    return np.zeros(HEAVIEST + 1)


def _ratio(ions: Ions, donor: int, receiver: int, step: int, formulas: Formulas) -> float:
    """In SRM, the product ions tell how many of the heavy atoms stay in the fragment."""
    with suppress(FragrulesError):
        if ions.is_srm[donor]:
            shift = ions.product[receiver] - ions.product[donor]
            moved = round(shift) if np.isfinite(shift) else -1
            if not 0 <= moved <= step or abs(shift - moved) > UNIT_RESOLUTION:
                return 0
            parts = formulas.transition(ions.names[donor], ions.mz[donor], ions.product[donor])
            kept, lost = (envelope(part, step + 1) for part in parts)
            return float(kept[moved] * lost[step - moved] / (kept[0] * lost[0]))
        if own := ions.atoms[donor]:
            return float(isotope_shares(own.atoms)[step])
    return 0


def _links(measured: Measured, resolution: float | None, formulas: Formulas) -> Iterator[Link]:
    ions, detected = Ions(measured, resolution), (measured.areas > 0) & ~measured.filled
    for step in range(1, HEAVIEST + 1):
        donors, others, distances = ions.at_isotope(step)
        inside, is_known = ions.inside(donors, others), ions.is_known[others]
        for pair in np.flatnonzero(is_known):
            donor, receiver = int(donors[pair]), int(others[pair])
            nearer = (distances < distances[pair]) | (inside > inside[pair])
            twins = others[(donors == donor) & ~is_known & nearer & (inside > 0.5)]
            apart = detected[twins].any(axis=0) if len(twins) and resolution is None else None
            # An isotope peak falls into one of several lipids near it: the best placed.
            rivals = (donors == donor) & is_known & ~ions.is_srm[others] & (inside > 0.5)
            if np.any(rivals & (distances < distances[pair]) & (inside[pair] > 0.5)):
                continue
            if ratio := _ratio(ions, donor, receiver, step, formulas) * inside[pair]:
                yield Link(donor, receiver, ratio, apart)


def without_overlap(
    measured: Measured, resolution: float | None, formulas: Formulas, log: Log
) -> Measured:
    """Lighter ions come first, so that a donor has been corrected before it is used."""
    mz, areas = measured.ions["mz"].to_numpy(), measured.areas.copy()
    for link in sorted(_links(measured, resolution, formulas), key=lambda link: mz[link.donor]):
        spill = np.nan_to_num(areas[link.donor]) * link.ratio
        spill = spill if link.apart is None else np.where(link.apart, 0, spill)
        areas[link.receiver] = np.maximum(areas[link.receiver] - spill, 0)
    corrected = replace(measured, areas=areas)
    before, after = measured.summed(), corrected.summed()
    taken = 1 - divided(np.nansum(after, axis=1), np.nansum(before, axis=1))
    if count := int(np.sum(taken > 0)):
        log.info.append(f"a coeluting lipid's isotopes were taken out of {count} lipid(s)")
        log.methods.append(
            "Where a natural isotopologue of one lipid coeluted with another and was not resolved "
            "from it, its calculated area was subtracted."
        )
        is_deisotoped = not (measured.ions["isotope"].max() or measured.ions["product_mz"].count())
        if resolution is None and is_deisotoped and not measured.ions["rt_start"].count():
            log.warnings.append(
                f"the input does not show its resolution, so {LEAST_RESOLUTION:,} is assumed for "
                "isotope overlap; give --resolution if it was over 100,000"
            )
    lipids = flagged(measured.lipids, OVERLAP, taken >= FLAGGED_SHARE)
    return replace(corrected, lipids=flagged(lipids, MOSTLY_ISOTOPE, taken >= DOMINANT_SHARE))
