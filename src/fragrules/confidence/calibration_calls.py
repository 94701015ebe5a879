"""A first search with wide windows, for the mass errors of the lipids that it finds."""

from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.base.spread import robust_spread
from fragrules.chem.tolerance import Tolerance
from fragrules.confidence.calibration_fit import Errors
from fragrules.engine.compile import Program
from fragrules.engine.match import retrace
from fragrules.engine.search import search, searchable
from fragrules.model.evidence import Evidence
from fragrules.model.settings import Settings

LEAST_EXPLAINED = 0.2
STRONG_EXPLAINED = 0.3
FAIR_SHARE = 0.25
BLIND = Tolerance(0, 100.0)
"""As a spread, it keeps the precursor's error out of the score."""
MODES_PER_WINDOW = 16
FRAGMENTS_PER_CALL = 6
NOT_ISOLATED = ("all-ion", "windowed-dia", "peak-tables")


class Calls(NamedTuple):
    """The best reading of each searched feature that its fragments support."""

    searched: int
    table: pl.DataFrame
    fragments: pl.DataFrame
    """The tallest matched peaks: `feature`, `expected_mz`, `ppm`, `rt`."""

    @property
    def species(self) -> int:
        return self.table["species_id"].n_unique()

    @property
    def is_fair_share(self) -> bool:
        """Fewer calls may be the chance matches of a file without lipids."""
        return self.table.height >= max(FAIR_SHARE * self.searched, 1)

    def errors(self) -> tuple[Errors, Errors]:
        """Of the precursors and of the fragments."""
        precursors, fragments = (
            Errors(*(table[name].to_numpy() for name in ("expected_mz", "ppm", "rt")))
            for table in (self.table, self.fragments)
        )
        return precursors, fragments

    def strong(self, peaks: int) -> "Calls":
        """Those that rest on so many peaks, and on much of their spectrum."""
        table = self.table.filter(pl.col("peaks") >= peaks, pl.col("explained") >= STRONG_EXPLAINED)
        fragments = self.fragments.join(table, "feature", "semi", maintain_order="left")
        return Calls(self.searched, table, fragments)


def sampled(evidence: Evidence, settings: Settings, count: int) -> Evidence:
    """Only so many features with fragments are left to be searched.

    They are spread evenly over the heights, since a file may mix instruments. Where precursors are
    not isolated they are the tallest, since a weak feature matches its neighbours' fragments.
    """
    rows = searchable(evidence, settings)
    if evidence.mode == "infusion":  # a window's fragments are mostly those of its tallest ion
        leads = evidence.features.select(pl.col("height") == pl.col("height").max().over("scan_id"))
        rows = rows[leads.to_series().to_numpy()[rows]]
    base_peak = evidence.features["base_peak"].to_numpy()[rows]
    order = np.argsort(-base_peak, kind="stable")[: np.count_nonzero(base_peak)]
    if len(order) > count and evidence.mode not in NOT_ISOLATED:
        order = order[np.linspace(0, len(order) - 1, count).astype(int)]
    return evidence.of_features(np.sort(rows[order[:count]]))


def _commonest(ppm: Floats, weights: Floats, width: float) -> float:
    grid = np.arange(ppm.min(), ppm.max() + width, width / 2)
    density = np.exp(-0.5 * ((grid[:, None] - ppm) / width) ** 2) @ weights
    return float(grid[np.argmax(density)])


def _agreeing(readings: pl.DataFrame, window: Tolerance) -> pl.DataFrame:
    """One reading a feature. A wide window holds isobars; the error that most share decides."""
    odds = (pl.col("score") - pl.col("score").max().over("feature")).exp()
    readings = readings.with_columns(share=odds / odds.sum().over("feature"))
    feature, score, ppm, share, mz = (
        readings[name].to_numpy() for name in ("feature", "score", "ppm", "share", "mz")
    )
    width = float(np.median(window.at(mz) / mz)) * 1e6 / MODES_PER_WINDOW
    centre, spread = _commonest(ppm, share, width), 2 * width
    for _ in range(4):
        order = np.lexsort((2 * np.log1p(((ppm - centre) / spread) ** 2 / 3) - score, feature))
        best = order[np.unique(feature[order], return_index=True)[1]]
        centre = float(np.median(ppm[best]))
        spread = max(robust_spread(ppm[best] - centre), 3.0)
    return readings[best]


def find_calls(
    program: Program, sample: Evidence, settings: Settings, windows: tuple[Tolerance, Tolerance]
) -> Calls:
    """`windows` are the tolerances for precursors and for fragments."""
    wide = dict(zip(("precursor_tolerance", "fragment_tolerance"), windows, strict=True))
    found = search(program, sample, settings.with_tolerances(wide), spread=BLIND)
    table = found.table.filter(
        pl.col("isomer") == 0, pl.col("peaks") > 0, pl.col("explained") >= LEAST_EXPLAINED
    ).with_columns(ppm=(pl.col("mz") / pl.col("expected_mz") - 1) * 1e6)
    if table.height:
        table = _agreeing(table, windows[0])
    spectra = found.spectra
    steps = retrace(program, spectra, *found.matches.placed(table["reading"].to_numpy()), True)
    peak, expected = steps["peak"].copy(), steps["mz"].copy()
    fragments = (
        table.select("feature", "rt")[steps["reading"].copy()]
        .with_columns(
            peak=peak,
            expected_mz=expected,
            ppm=(spectra.mz[peak] / expected - 1) * 1e6,
            height=spectra.intensity[peak],
        )
        .unique("peak", keep="first", maintain_order=True)
        .filter(
            pl.col("height").rank("ordinal", descending=True).over("feature") <= FRAGMENTS_PER_CALL
        )
    )
    return Calls(len(searchable(sample, settings)), table, fragments)
