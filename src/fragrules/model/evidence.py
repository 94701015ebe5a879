"""The one shape that every kind of input takes: features, and their fragments."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats, Ints, expand_ranges
from fragrules.chem.tolerance import Tolerance
from fragrules.model.notes import Notes

if TYPE_CHECKING:
    from fragrules.model.scans import Acquisition

POLARITIES = {1: "positive", -1: "negative"}

# Name: type and default. A feature that is a bare spectrum has no `height`.
FEATURE_COLUMNS: dict[str, tuple[type[pl.DataType], Any]] = {
    "feature_id": (pl.String, None),
    "mz": (pl.Float64, None),
    "rt": (pl.Float64, None),
    "intensity": (pl.Float64, None),
    "polarity": (pl.Int8, None),  # 1 or -1; 0 if unknown, and then nothing is searched
    "charge": (pl.Int8, 0),  # 0 where unknown
    "height": (pl.Float64, None),
    "rt_start": (pl.Float64, None),
    "rt_end": (pl.Float64, None),
    "isotope": (pl.Int8, 0),  # 0 for a monoisotopic peak, 1 for M+1, ...
    "isotope_of": (pl.String, None),
    "saturated": (pl.Boolean, False),  # the detector clipped the peak, so its area is too small
    "overlap": (pl.Float64, 0.0),  # the share of the signal that is a coeluting neighbour's isotope
    "scan_id": (pl.String, None),  # of the fragments' scan, else of the survey scan at the top
    "activation": (pl.String, None),  # how its fragments were made, such as HCD or CID+HCD
    "mobility": (pl.Float64, None),  # 1/K0 in Vs/cm², a drift time in ms, or a FAIMS voltage
    "ccs": (pl.Float64, None),  # in Å²
    "base_peak": (pl.Float64, 0.0),  # the tallest fragment that the feature can have given
}


@dataclass
class Evidence:
    source: str
    mode: str
    """dda, all-ion, windowed-dia, ms1, infusion, spectra or peak-tables."""
    features: pl.DataFrame
    fragments: pl.DataFrame
    """`feature` (a row of `features`), `mz`, `intensity`, `coelution`; by feature and m/z."""
    rt_window: float | None = None
    """The whole window, in seconds, within which peaks coelute; None for bare spectra."""
    notes: Notes = field(default_factory=Notes)
    acquisition: "Acquisition | None" = None
    """The scans, for drawing chromatograms."""
    tolerances: dict[str, Tolerance] = field(default_factory=dict)
    """What was used for this run so far, by the name of its setting."""
    isolation: float | None = field(default=None, kw_only=True)
    """Half the usual width of the isolation window, in m/z; None if it is not known."""

    def of_features(self, rows: Ints) -> "Evidence":
        """Only the given rows, ascending, keep their fragments; the others are not searched."""
        if len(rows) == self.features.height:
            return self
        offsets = self.fragment_offsets()
        chosen = np.zeros(self.features.height, bool)
        chosen[rows] = True
        return replace(
            self,
            features=self.features.with_columns(
                pl.col("polarity") * pl.Series(chosen).cast(pl.Int8)
            ),
            fragments=self.fragments[expand_ranges(offsets[rows], offsets[rows + 1])[1]],
        )

    def fragment_offsets(self) -> Ints:
        owners = self.fragments["feature"].to_numpy()
        return np.searchsorted(owners, np.arange(self.features.height + 1, dtype=owners.dtype))


def make_features(**columns: Any) -> pl.DataFrame:
    """A feature table from some of its columns. NaN stands for a missing number."""
    given = pl.DataFrame(
        [
            pl.Series(name, values, nan_to_null=True).cast(FEATURE_COLUMNS[name][0])
            for name, values in columns.items()
        ]
    )
    defaults = {n: pl.lit(d, t) for n, (t, d) in FEATURE_COLUMNS.items() if n not in columns}
    return given.with_columns(**defaults).select(*FEATURE_COLUMNS)


def make_fragments(
    feature: Ints, mz: Floats, intensity: Floats, coelution: Floats | None = None
) -> pl.DataFrame:
    fragments = pl.DataFrame(
        {
            "feature": np.asarray(feature, np.uint32),
            "mz": np.asarray(mz, np.float64),
            "intensity": np.asarray(intensity, np.float32),
        }
    ).with_columns(
        coelution=pl.lit(None, pl.Float32)
        if coelution is None
        else pl.Series(np.asarray(coelution, np.float32))
    )
    same, later = feature[1:] == feature[:-1], feature[1:] > feature[:-1]
    if not np.all(later | (same & (mz[1:] >= mz[:-1]))):
        fragments = fragments.sort("feature", "mz", maintain_order=True)
    return fragments if np.all(intensity > 0) else fragments.filter(pl.col("intensity") > 0)


def with_base_peaks(
    features: pl.DataFrame, fragments: pl.DataFrame, ceiling: Floats | None = None
) -> pl.DataFrame:
    """Fill `base_peak`.

    Without precursor isolation the tallest fragment may be a neighbour's, so a `ceiling`
    (the feature's own signal) bounds it.
    """
    tallest = fragments.group_by("feature").agg(pl.col("intensity").max())
    base = np.zeros(features.height)
    base[tallest["feature"].to_numpy()] = tallest["intensity"].to_numpy()
    if ceiling is not None:
        base = np.where(ceiling > 0, np.minimum(base, ceiling), base)
    return features.with_columns(base_peak=pl.Series(base))
