import fragrules
from fragrules.io.mzml_writer import write_mzml
from tests.builders import eluting, scan


def test_a_feature_names_its_fragment_scan_or_else_the_survey_scan_at_its_top(tmp_path):
    scans = eluting([(700.5, 20, 1e5), (800.5, 40, 1e5)], seconds=60, cycle=1)
    scans.append(scan(20.5, {184.07: 9}, level=2, precursor=700.5, low=700, high=701))
    write_mzml(scans, tmp_path / "a.mzML")
    result = fragrules.annotate(tmp_path / "a.mzML", classes=["PC"])
    assert result.features["scan_id"].to_list() == ["scan=61", "scan=41"]
    assert result.runs[0].evidence.isolation == 0.5
