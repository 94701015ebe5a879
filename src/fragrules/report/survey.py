"""The survey spectrum of an infusion, which stands in for the map."""

import numpy as np
import polars as pl

from fragrules.report.chart import NEUTRAL, Chart, Series
from fragrules.report.overview import class_points

PEAKS_DRAWN = 5000


def survey_charts(best: pl.DataFrame, features: pl.DataFrame) -> list[Chart]:
    """None without features. `best` are their names, as from `best_names`."""
    if not features.height:
        return []
    keys = [key for key in ("source", "feature_id") if key in features.columns]
    polarities = features["polarity"].unique().to_list()
    has_both = len(polarities) > 1
    side = pl.when((pl.col("polarity") == "negative") & has_both).then(-100).otherwise(100)
    share = side * pl.col("intensity") / pl.col("intensity").max().over("polarity")
    peaks = features.select(*keys, "mz", share=share.round(3))
    drawn = peaks.sort(-pl.col("share").abs(), "mz").head(PEAKS_DRAWN).sort("mz", "share")
    mz, height = (drawn[name].to_numpy() for name in ("mz", "share"))
    sticks = Series("", "line", np.repeat(mz, 3), np.outer(height, (0, 1, 0)).ravel(), NEUTRAL)
    named = best.join(peaks.drop("mz"), keys, maintain_order="left")
    notes = ["Positive ions point up, negative ions down."] * has_both
    if drawn.height < peaks.height:
        notes.append(f"The {drawn.height:,} tallest of {peaks.height:,} peaks are drawn.")
    title = "Survey spectrum" if has_both else f"Survey spectrum, {polarities[0]}"
    series = [sticks, *class_points(named, "mz", "share")]
    return [Chart(title, "m/z", "Relative intensity (%)", series, " ".join(notes), not has_both)]
