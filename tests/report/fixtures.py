import pytest

import fragrules
from fragrules.batch import process
from tests.report import samples


@pytest.fixture(scope="session")
def pg_rules(tmp_path_factory):
    return samples.write_rules(tmp_path_factory.mktemp("rules"))


@pytest.fixture(scope="session")
def spectra_result(tmp_path_factory, pg_rules):
    spectra = samples.write_mgf(tmp_path_factory.mktemp("spectra") / "two.mgf")
    return fragrules.annotate(spectra, rules=pg_rules)


@pytest.fixture(scope="session")
def dia_result(tmp_path_factory, pg_rules):
    run = samples.write_run(tmp_path_factory.mktemp("run") / "dia.mzML")
    return fragrules.annotate(run, rules=pg_rules)


@pytest.fixture(scope="session")
def study_result(tmp_path_factory, pg_rules):
    sheet = samples.write_study(tmp_path_factory.mktemp("study"), ("control", samples.MARKUP))
    return process(sheet, rules=pg_rules)
