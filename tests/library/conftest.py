"""A simulated run of made-up compounds, whose right answers follow from its construction."""

import numpy as np
import pytest

from fragrules.io.mzml_writer import write_mzml
from fragrules.model.scans import Scan

LIBRARIES = {
    "alpha": "amines,[M+H]+,a,b,c\nAlpha,300.2,250.1,180.1,120.05\nscores,0.1,0.4,0.3,0.2\n",
    "beta": ",[M+H]+,a,b\nBeta,410.3,333.2,95.05\nscores,0.2,0.5,0.3\n",
}
# m/z, top in seconds, width in seconds, height
SURVEY = [
    (300.2, 100, 2, 1e6), (301.2034, 100, 2, 2e5), (250.1, 100, 2, 1e5),
    (410.3, 140, 2, 5e5), (333.2, 180, 2, 5e5),
]  # fmt: skip
FRAGMENTS = {
    20: [(300.2, 100, 2, 3e5), (250.1, 100, 2, 4e5), (333.2, 140, 2, 2e5)],
    # 120.05 tops near Alpha, but is late and narrow.
    40: [
        (250.1, 100, 2, 1e5),
        (180.1, 100, 2, 4e5),
        (120.05, 101.8, 0.9, 2e5),
        (95.05, 140, 2, 1e5),
    ],
}


def _scan(time, ions, level=1, **more):
    mz, top, width, height = np.array(sorted(ions)).T
    intensity = height * np.exp(-0.5 * ((time - top) / width) ** 2)
    seen = intensity > 50
    return Scan(time, level, 1, mz[seen], intensity[seen].astype(np.float32), **more)


def _scans(energies):
    for time in np.arange(80, 200, 0.5):
        yield _scan(time, [*SURVEY, (900, 100, 1e6, 100)])
        for turn, energy in enumerate(energies, 1):
            ions = [*FRAGMENTS[energy], (900, 100, 1e6, 100)]
            yield _scan(time + 0.1 * turn, ions, 2, precursor=550, low=50, high=1050, energy=energy)


@pytest.fixture(scope="session")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs")
    write_mzml(_scans([20, 40]), folder / "aif.mzML")
    write_mzml(_scans([]), folder / "ms1.mzML")
    both = [s._replace(polarity=sign, rt=s.rt - sign / 10) for s in _scans([]) for sign in (1, -1)]
    write_mzml(both, folder / "switching.mzML")
    return folder


@pytest.fixture(scope="session")
def shelf(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shelf")
    for name, text in LIBRARIES.items():
        (folder / f"{name}.csv").write_text(text)
    return folder


@pytest.fixture
def write(tmp_path):
    def write_file(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write_file
