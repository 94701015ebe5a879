import re

import numpy as np

from fragrules import targeted
from tests.targeted.simulated import gaussian, write_run

SECONDS = np.arange(0, 120, 0.5)


def test_traces_of_one_transition_keep_their_polarity_and_energy(tmp_path):
    trace = (716.5, 281.2, SECONDS, gaussian(SECONDS, 60, 1e5) + 100)
    path = write_run(tmp_path / "run.mzML", [trace] * 3)
    term = '<cvParam cvRef="MS" accession="MS:{}" name="{}" value="{}"/>'.format
    signs = iter([term(1000129, "negative scan", "")] * 2 + [term(1000130, "positive scan", "")])
    energies = (term(1000045, "collision energy", value) for value in (15, 30, 30))
    text = re.sub("<precursor>", lambda tag: next(signs) + tag[0], path.read_text("latin-1"))
    path.write_text(re.sub("<activation>", lambda tag: tag[0] + next(energies), text), "latin-1")
    result = targeted.pick(path)
    found = result.peaks.select("polarity", "energy").rows()
    assert found == [("negative", 15), ("negative", 30), ("positive", 30)]
    assert "several energies or in both polarities" in result.warnings[0]
