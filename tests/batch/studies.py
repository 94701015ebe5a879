"""Simulated studies with known drifts and amounts."""

from dataclasses import replace

import numpy as np
import polars as pl

from fragrules.engine.checked import checked_rules
from fragrules.io.mzml_writer import write_mzml
from fragrules.model.settings import make_settings
from fragrules.simulation.instrument import Instrument, acquire
from fragrules.simulation.sample import draw_sample

OPTIONS = {"rules": "lipidms", "preset": "orbitrap", "classes": ["PE", "PG", "PI", "PC"]}
FLAGS = ("--rules", "lipidms", "--preset", "orbitrap", "--classes", "PE,PG,PI,PC")
INSTRUMENT = Instrument(polarity=-1, seconds=260, noise_points=15, background_ions=3)


def draw(polarity=-1, count=40):
    """Lipids without isomers, spread evenly over the run."""
    sample = draw_sample(checked_rules(make_settings(**OPTIONS)), polarity, count, 200, seed=3)
    sample = sample.unique(["species", "adduct"], keep="first", maintain_order=True)
    place = pl.col("rt").rank("dense")
    return sample.with_columns(
        rt=30 + 190 * place / place.max(), height=pl.col("height").clip(2e5, 5e6)
    )


def drifted(sample, seconds):
    return sample.with_columns(rt=pl.col("rt") + seconds * np.sin(sample["rt"].to_numpy() / 70))


def write_run(path, sample, seed, **instrument):
    path.parent.mkdir(parents=True, exist_ok=True)
    write_mzml(acquire(sample, replace(INSTRUMENT, **instrument), seed), path)
    return path


def row_of(features, ion):
    (row,) = features.filter(
        (pl.col("mz") - ion["mz"]).abs() < 0.004, (pl.col("rt") - ion["rt"]).abs() < 3
    ).to_dicts()
    return row
