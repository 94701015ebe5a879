"""The survey spectrum of an infusion, which stands in for the map."""

import numpy as np
import polars as pl

from fragrules.report.chart import NEUTRAL, Chart, Series
from fragrules.report.overview import class_points

PEAKS_DRAWN = 3000


def survey_charts(best: pl.DataFrame, features: pl.DataFrame) -> list[Chart]:
    """One for each polarity. `best` are the names, as from `best_names`, of `features`."""
    keys = [key for key in ("source", "feature_id") if key in features.columns]
    charts = []
    for (polarity,), own in features.partition_by("polarity", as_dict=True).items():
        drawn = own.top_k(PEAKS_DRAWN, by="intensity").sort("mz")
        mz, height = (drawn[name].to_numpy() for name in ("mz", "intensity"))
        sticks = Series("", "line", np.repeat(mz, 3), np.outer(height, (0, 1, 0)).ravel(), NEUTRAL)
        chart = Chart(f"Survey spectrum, {polarity}", "m/z", "Intensity", [sticks], from_zero=True)
        named = best.join(own.select(keys), keys, "semi", maintain_order="left")
        chart.series += class_points(named, "mz", "intensity")
        if drawn.height < own.height:
            chart.note = f"The {drawn.height:,} tallest of {own.height:,} peaks are drawn."
        charts.append(chart)
    return charts
