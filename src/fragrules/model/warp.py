"""The correction of one run's retention times."""

from dataclasses import dataclass, field

import numpy as np

from fragrules.base.arrays import Floats


@dataclass(frozen=True)
class Warp:
    """One run's deviation from the common scale; constant beyond the outer knots."""

    knots: Floats = field(default_factory=lambda: np.zeros(1))
    deviation: Floats = field(default_factory=lambda: np.zeros(1))
    landmarks: int = 0
    scatter: float = 0.0
    """The landmarks' median distance from the curve, in seconds."""

    def aligned(self, rt: Floats) -> Floats:
        return np.asarray(rt - np.interp(rt, self.knots, self.deviation))

    def original(self, rt: Floats) -> Floats:
        return np.asarray(rt + np.interp(rt, self.knots - self.deviation, self.deviation))
