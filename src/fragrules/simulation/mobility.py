"""Spreads simulated scans over ion mobility, as converters write such runs."""

from collections.abc import Iterable, Iterator

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.model.scans import INVERSE_K0, WIDEST_ISOLATION, Mobility, Scan

STEPS = np.linspace(1.9, 0.55, 28)
"""The mobility scans of a frame. TIMS lets the least mobile ions out first."""
PEAK_WIDTH = 0.04


def planted_mobility(mz: Floats | float) -> Floats:
    """1/K0, rising with m/z about as that of lipids does."""
    return np.asarray(0.05 * np.sqrt(np.clip(mz, 200, 1250)))


def _frame(scan: Scan, ppm_error: float, rng: np.random.Generator) -> list[Scan]:
    is_isolated = scan.level > 1 and scan.high - scan.low <= WIDEST_ISOLATION
    top = planted_mobility(np.full(len(scan.mz), scan.precursor) if is_isolated else scan.mz)
    shares = np.exp(-0.5 * ((STEPS[:, None] - top) / PEAK_WIDTH) ** 2)
    shares[shares < 0.05] = 0
    frame = []
    for value, share in zip(STEPS.tolist(), shares / shares.sum(axis=0), strict=True):
        if (seen := share > 0).any():
            mz = scan.mz[seen] * (1 + rng.normal(0, ppm_error * 1e-6, seen.sum()))
            order = np.argsort(mz)
            intensity = (scan.intensity * share)[seen][order].astype(np.float32)
            mobility = Mobility(INVERSE_K0, value)
            frame.append(scan._replace(mz=mz[order], intensity=intensity, mobility=mobility))
    return frame


def spread_over_mobility(
    scans: Iterable[Scan], merged: bool, seed: int, ppm_error: float = 1.0
) -> Iterator[Scan]:
    """One scan for each mobility, or if `merged`, one a frame with the mobility of each point."""
    rng = np.random.default_rng(seed)
    for scan in scans:
        frame = _frame(scan, ppm_error, rng)
        if not (merged and frame):
            yield from frame
            continue
        mz = np.concatenate([own.mz for own in frame])
        order = np.argsort(mz)
        points = np.concatenate([own.point_mobilities() for own in frame])[order]
        yield scan._replace(
            mz=mz[order],
            intensity=np.concatenate([own.intensity for own in frame])[order],
            mobility=Mobility(INVERSE_K0, float(points.mean()), points=points),
        )
