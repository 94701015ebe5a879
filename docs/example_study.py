"""Writes the simulated study of the walk-through: `python -m docs.example_study FOLDER`."""

import sys
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.engine.checked import checked_rules
from fragrules.io.mzml_writer import write_mzml
from fragrules.model.settings import make_settings
from fragrules.simulation.instrument import Instrument, acquire
from fragrules.simulation.sample import draw_sample

CLASSES = ["PC", "PE", "LPC", "SM"]
RUNS = ["blank", "qc1", "wt1", "ko1", "wt2", "qc2", "ko2", "wt3", "ko3", "qc3"]
GROUPS = {"blank": "blank", "qc": "QC", "wt": "wild type", "ko": "knock-out"}
# From the formulas: m/z, carbons, time, and the fragments with their shares.
STANDARDS = {
    "PC 15:0/18:1(d7)": (797.6043, 42, 50.5, {
        168.0431: 0.03, 241.2173: 0.08, 288.2925: 0.25, 466.2939: 0.05, 737.5832: 0.2,
    }),
    "PE 15:0/18:1(d7)": (709.5519, 38, 43.5, {
        140.0118: 0.03, 196.0380: 0.04, 241.2173: 0.12, 288.2925: 0.35, 438.2626: 0.05,
    }),
}  # fmt: skip


def _standards() -> pl.DataFrame:
    return pl.DataFrame(
        {
            "name": name, "mz": mz, "rt": rt, "height": 1e6, "charge": 1, "carbons": carbons,
            "fragments": [*peaks], "shares": [*peaks.values()],
        }
        for name, (mz, carbons, rt, peaks) in STANDARDS.items()
    )  # fmt: skip


def write_study(folder: Path) -> None:
    """The knock-outs have twice the PE, and the first lipid is also in the blank."""
    instrument = Instrument(polarity=-1, seconds=120, noise_points=20, background_ions=5)
    rules = checked_rules(make_settings(classes=CLASSES, mobile_phase=["ammonium", "formate"]))
    drawn = draw_sample(rules, instrument.polarity, 80, instrument.seconds, seed=1)
    # The simulation has no 37Cl, which the correction for isotopes would expect.
    drawn = drawn.filter(pl.col("class").is_in(CLASSES), pl.col("adduct") != "[M+Cl]-")
    lipid = drawn["name"].rank("dense").to_numpy() - 1
    (folder / "runs").mkdir(parents=True)
    sheet = ["sample,group,order"]
    for order, run in enumerate(RUNS, 1):
        kind, rng = run.rstrip("123"), np.random.default_rng(order)
        factor = rng.lognormal(0, 0.05 if kind == "qc" else 0.15, lipid.max() + 1)[lipid]
        factor *= np.where(drawn["class"] == "PE", {"ko": 2, "qc": 1.5}.get(kind, 1), 1)
        if kind == "blank":
            factor *= np.where(lipid == 0, 1, 0.01)
        extract = drawn.with_columns(pl.col("height") * factor)
        sample = pl.concat([extract, _standards()], how="diagonal_relaxed")
        sample = sample.with_columns(pl.col("rt") + rng.normal(0, 1))
        write_mzml(acquire(sample, instrument, order), folder / "runs" / f"{run}.mzML")
        sheet.append(f"runs/{run}.mzML,{GROUPS[kind]},{order}")
    (folder / "samples.csv").write_text("\n".join(sheet) + "\n")


if __name__ == "__main__":
    write_study(Path(sys.argv[1]))
