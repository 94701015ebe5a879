"""Turns a table with a row for each peak in each run into one with a row a feature."""

import polars as pl

SAME_ION_PPM = 5.0


def join_runs(peaks: pl.DataFrame, seconds: float) -> pl.DataFrame:
    """Gives each peak (`row`, `run`, `ion`, `mz`, `rt`, `area`) the row of its feature's `leader`.

    The largest peak of an m/z takes the nearest peak of each other run; then the largest of the
    rest. The runs' times must already be aligned.
    """
    mz, rt = pl.col("mz"), pl.col("rt")
    is_new = (mz.diff() > mz * SAME_ION_PPM / 1e6) | (pl.col("ion") != pl.col("ion").shift())
    left = (
        peaks.sort("ion", "mz")
        .with_columns(lane=is_new.fill_null(True).cum_sum())
        .sort("area", "row", descending=[True, False], nulls_last=True)
    )
    joined = []
    while left.height:
        near = (
            left.with_columns(
                leader=pl.col("row").first().over("lane"),
                apart=(rt - rt.first().over("lane")).abs(),
                ppm=(mz / mz.first().over("lane") - 1).abs() * 1e6,
            )
            .filter(pl.col("apart") <= seconds, pl.col("ppm") <= SAME_ION_PPM)
            .sort("apart", maintain_order=True)
            .unique(["leader", "run"], keep="first")
        )
        joined.append(near.select(*peaks.columns, "leader"))
        left = left.join(near, "row", "anti", maintain_order="left")
    return pl.concat(joined).sort("row")
