"""Fits each class's retention to its carbons and double bonds, and marks readings that stray."""

from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints
from fragrules.confidence.calibration import robust_spread
from fragrules.engine.compile import Program
from fragrules.engine.rank import clear_winners
from fragrules.language.lipid_class import code_field

FEWEST_SPECIES = 8
CURVED_FROM = 15
"""With this many species, retention may bend with the number of carbons."""
LEAST_SPREAD = 0.01
"""Of the run's length: isomers of one species elute about this far apart."""
FREE_SPREADS, OUTLIER_SPREADS, MOST_POINTS = 2.5, 4.0, 3.0
_TUKEY, _ROUNDS = 4.685, 12


class Fit(NamedTuple):
    centre: float
    coefficients: Floats
    covariance: Floats
    """Of the coefficients, in units of the squared spread."""
    spread: float

    def deviations(self, codes: Ints, rt: Floats) -> Floats:
        """In spreads, which widen where the fit has to extrapolate."""
        terms = _terms(codes, self.centre)[:, : len(self.coefficients)]
        leverage = np.einsum("ij,jk,ik->i", terms, self.covariance, terms)
        return np.asarray((rt - terms @ self.coefficients) / (self.spread * np.sqrt(1 + leverage)))


def _terms(codes: Ints, centre: float) -> Floats:
    carbons = code_field(codes, 0) - centre
    columns = (
        np.ones(len(codes)),
        carbons,
        code_field(codes, 1),
        code_field(codes, 2),
        carbons**2 / 10,
    )
    return np.column_stack(columns)


def fit_class(codes: Ints, rt: Floats, least_spread: float) -> Fit:
    """Least absolute deviations first, then Tukey's weights. On HILIC the slopes come out flat."""
    centre = float(np.median(code_field(codes, 0)))
    terms = _terms(codes, centre)[:, : 5 if len(codes) >= CURVED_FROM else 4]
    ridge = 1e-4 * np.eye(terms.shape[1])
    residuals = rt - np.median(rt)
    for turn in range(2 * _ROUNDS):
        spread = max(robust_spread(residuals), least_spread)
        if turn < _ROUNDS:
            weights = least_spread / np.maximum(np.abs(residuals), least_spread)
        else:
            weights = np.maximum(1 - (residuals / (_TUKEY * spread)) ** 2, 0) ** 2
        covariance = np.linalg.inv(terms.T @ (terms * weights[:, None]) + ridge)
        coefficients = covariance @ (terms.T @ (weights * rt))
        residuals = rt - terms @ coefficients
    # Residuals understate the error by the share of freedom that the fit has used.
    spread = robust_spread(residuals) * np.sqrt(len(rt) / (len(rt) - terms.shape[1]))
    return Fit(centre, coefficients, covariance, max(spread, least_spread))


def fit_retention(table: pl.DataFrame, program: Program, rt_window: float | None) -> dict[int, Fit]:
    """A fit for each class with enough confident species, from each one's largest peak."""
    confident = clear_winners(table).drop_nulls("rt")
    if not confident.height:
        return {}
    least_spread = max(
        LEAST_SPREAD * float(np.ptp(confident["rt"].to_numpy())), (rt_window or 2) / 2
    )
    species = confident.sort(
        "intensity", "score", descending=True, nulls_last=True, maintain_order=True
    )
    species = species.unique(["lipid", "code"], keep="first", maintain_order=True)
    return {
        rows["lipid"][0]: fit_class(rows["code"].to_numpy(), rows["rt"].to_numpy(), least_spread)
        for rows in species.partition_by("lipid")
        if rows.height >= FEWEST_SPECIES and program.entries[rows["entry"][0]].lipid.pools
    }


def with_retention(table: pl.DataFrame, fits: dict[int, Fit]) -> pl.DataFrame:
    """Add `rt_outlier`, and take points from readings far off their class's fit.

    A reading that fits gains nothing, so a class without a fit is at no disadvantage.
    """
    lipids, codes, rt = (table[name].to_numpy() for name in ("lipid", "code", "rt"))
    distance = np.zeros(table.height)
    for lipid, fit in fits.items():
        rows = np.flatnonzero(lipids == lipid)
        distance[rows] = np.nan_to_num(np.abs(fit.deviations(codes[rows], rt[rows])))
    return table.with_columns(
        score=pl.col("score") - np.clip(distance - FREE_SPREADS, 0, MOST_POINTS),
        rt_outlier=distance > OUTLIER_SPREADS,
    )
