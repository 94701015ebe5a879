import polars as pl
import pytest

from fragrules import batch
from tests.batch.studies import OPTIONS, draw, drifted, write_run

# name, mode, type, drift in seconds, amount
DESIGN = (
    ("low", "DDA", "control", -8, 1.0),
    ("high", "DIA", "treated", 9, 3.0),
    ("survey", "MS", "treated", 4, 3.0),
    ("pool1", "DDA", "QC", 0, 1.8),
    ("pool2", "DDA", "QC", -3, 2.2),
    ("solvent", "MS", "blank", 0, 0.1),
)


@pytest.fixture(scope="session")
def planted():
    return draw()


@pytest.fixture(scope="session")
def sheet(tmp_path_factory, planted):
    """In `low`, the first lipid is absent."""
    folder = tmp_path_factory.mktemp("study")
    lines = ["sample,acquisitionmode,sampletype"]
    for seed, (name, mode, kind, drift, amount) in enumerate(DESIGN):
        sample = drifted(planted, drift).with_columns(pl.col("height") * amount)
        if name == "low":
            sample = sample.filter(pl.col("species") != planted["species"][0])
        acquired = {"MS": "ms1"}.get(mode, mode.lower())
        write_run(folder / "runs" / f"{name}.mzML", sample, seed, mode=acquired)
        lines.append(f"runs/{name}.mzML,{mode},{kind}")
    (folder / "samples.csv").write_text("\n".join(lines))
    return folder / "samples.csv"


@pytest.fixture(scope="session")
def store(tmp_path_factory):
    return tmp_path_factory.mktemp("store")


@pytest.fixture(scope="session")
def study(sheet, store):
    return batch.process(sheet, store=store, **OPTIONS)


@pytest.fixture(scope="session")
def written(study, tmp_path_factory):
    folder = tmp_path_factory.mktemp("results")
    study.write(folder, report=False)
    return folder
