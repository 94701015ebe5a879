"""Which ions of a run rise and fall together."""

import numpy as np

from fragrules.base.arrays import Floats, Ints, pairs_near, pairs_within
from fragrules.chem.tolerance import Tolerance
from fragrules.model.evidence import Evidence

TOP_OF_PEAK = 0.1
"""A tall, broad peak has a flat top: this share of its length, if that is more than the window."""
WIDEST = 3.0
"""In half windows."""


class Coelution:
    """Finds a run's features by m/z near the top of other features."""

    def __init__(self, evidence: Evidence, tolerance: Tolerance) -> None:
        features, half = evidence.features, (evidence.rt_window or 0) / 2
        self.tolerance = tolerance
        self.mz, self.intensity, self.polarity = (
            features[name].to_numpy() for name in ("mz", "intensity", "polarity")
        )
        self.rt = np.nan_to_num(features["rt"].to_numpy())
        length = np.nan_to_num((features["rt_end"] - features["rt_start"]).to_numpy())
        self.reach = np.clip(TOP_OF_PEAK * length, half, WIDEST * half)
        self.widest = float(self.reach.max(initial=0))
        self.by_mz = np.argsort(self.mz, kind="stable")
        self.sorted_mz = self.mz[self.by_mz]

    def together(self, one: Ints, other: Ints) -> np.ndarray:
        reach = np.maximum(self.reach[one], self.reach[other])
        near = np.abs(self.rt[one] - self.rt[other]) <= reach
        return np.asarray(near & (one != other) & (self.polarity[one] == self.polarity[other]))

    def find(self, features: Ints, mz: Floats) -> tuple[Ints, Ints]:
        """Every (i, j) such that feature j lies at `mz[i]` and coelutes with `features[i]`."""
        order = np.argsort(mz)  # looking up in order is several times faster
        rows, found = pairs_near(
            self.sorted_mz, self.rt[self.by_mz], mz[order], self.rt[features[order]],
            self.tolerance.at(mz[order]), self.widest,
        )  # fmt: skip
        rows, found = order[rows], self.by_mz[found]
        kept = np.flatnonzero(self.together(features[rows], found))
        kept = kept[np.argsort(rows[kept], kind="stable")]
        return rows[kept], found[kept]

    def pairs(self, first: Ints, second: Ints) -> tuple[Ints, Ints]:
        """Every (i, j) such that the features `first[i]` and `second[j]` coelute."""
        order = np.argsort(self.rt[second], kind="stable")
        rows, found = pairs_within(self.rt[second][order], self.rt[first], self.widest)
        kept = self.together(first[rows], second[order[found]])
        return rows[kept], order[found[kept]]
