"""Building libraries from spectra, and exporting them from rules."""

import numpy as np
import pytest

from fragrules import FragrulesError, library
from fragrules.engine.checked import checked_rules
from fragrules.io.library_csv import read_library
from fragrules.io.spectrum_files import read_spectra
from fragrules.language.expected import expected_ions
from fragrules.library.from_rules import rule_libraries
from fragrules.library.options import ExportOptions
from fragrules.model.settings import make_settings

PEAKS = {300.205: 50, 250.1: 1000, 180.1: 101, 120.05: 100, 90.0: 6, 80.0: 5, 320.0: 900}


def record(name="A", adduct="[M+H]+", peaks=PEAKS, precursor=300.2):
    lines = "".join(f"{mz} {height}\n" for mz, height in peaks.items())
    head = f"Name: {name}\nPrecursor_type: {adduct}\nPrecursorMZ: {precursor}\n"
    return f"{head}Num Peaks: {len(peaks)}\n{lines}\n"


def test_markers_share_nine_tenths(write, tmp_path):
    entry = read_library(*library.build(write("a.msp", record()), tmp_path / "out").files)
    assert entry.mz.tolist() == [[300.2, 250.1, 180.1, 120.05, 90.0]]
    assert entry.weights.tolist() == pytest.approx([0.1 / 3, 0.45, 0.45, 0.1 / 3, 0.1 / 3])


def test_every_constant_is_an_option(write, tmp_path):
    options = {"noise": 0.05, "marker_threshold": 0.5, "marker_weight": 0.7, "tolerance": "1mDa"}
    entry = read_library(*library.build(write("a.msp", record()), tmp_path / "o", **options).files)
    assert entry.weights.tolist() == pytest.approx([0.1, 0.7, 0.1, 0.1])


def test_names_stay_in_the_folder_and_come_back_unchanged(write, tmp_path):
    names = ["../../up", "/etc/x", "=1+1", 'a,"b"', "A", "a", "A"]
    written = library.build(write("a.msp", "".join(map(record, names))), tmp_path / "a" / "out")
    assert set(tmp_path.rglob("*.csv")) == set(written.files)
    assert {path.parent for path in written.files} == {tmp_path / "a" / "out"}
    assert [read_library(path).names[0] for path in written.files] == names
    assert "\n'=1+1," in written.files[2].read_text()


def test_merging_polarity_and_unusable_records(write, tmp_path):
    text = record(peaks={250.1: 5, 99.0: 1}) + record(peaks={250.103: 80, 77.0: 100})
    path = write("a.msp", text + record("B", "[M-H]-") + record("C", precursor="818.59/744"))
    written = library.build(path, tmp_path / "out", merge=True, polarity="positive")
    assert read_library(*written.files).mz.tolist() == [[300.2, 250.1, 99.0, 77.0]]
    assert "1 without a single precursor" in written.warnings[0]


def test_an_mgf_without_adducts(write, tmp_path):
    path = write("a.mgf", "BEGIN IONS\nTITLE=A\nPEPMASS=300.2\nCHARGE=1-\n99 1\nEND IONS\n")
    assert read_library(*library.build(path, tmp_path / "x").files).ions[0] == "[M+?]-"
    assert read_library(*library.build(path, tmp_path, adduct="[M-H]-").files).ions[0] == "[M-H]-"


def test_a_two_column_spectrum_needs_its_details(write, tmp_path):
    with pytest.raises(FragrulesError, match="needs --name"):
        library.build(write("s.txt", "99 1\n"), tmp_path / "out", name="A")
    assert not (tmp_path / "out").exists()


def test_massbank_spectra_find_their_own_entries(data, tmp_path):
    path = data / "libraries/MassBank_example.msp"
    written = library.build(path, tmp_path)
    assert (written.positive, written.negative) == (20, 3)
    assert all(read_library(file).weights.sum() == pytest.approx(1) for file in written.files)
    built, direct = (library.annotate(path, libraries=own).rank1 for own in (tmp_path, path))
    assert built["name"].to_list() == built["feature_id"].to_list()
    assert built["score"].to_list() == direct["score"].to_list()


@pytest.fixture(scope="module")
def standard():
    rules = checked_rules(make_settings())
    return rules, {sign: rule_libraries(rules, sign, ExportOptions()) for sign in (1, -1)}


def test_the_built_in_libraries_are_at_least_as_large_as_metaboannotators(standard):
    distinct = {
        sign: sum(own.names.n_unique() for own in made) for sign, made in standard[1].items()
    }
    assert distinct[1] >= 74786
    assert distinct[-1] >= 15729


def test_entries_hold_the_ions_that_the_rules_expect(standard):
    rules, made = standard
    checked = 0
    for own in (*made[1], *made[-1]):
        assert own.weights.sum() == pytest.approx(1)
        row = len(own.names) // 2
        named = next(n for n in rules.find(own.names[row]) if n.lipid.name == own.group)
        entries = [
            e for e in rules.entries if e.lipid is named.lipid and str(e.adduct) == own.ions[0]
        ]
        if len(entries) == 1:
            mass = named.lipid.formula(named.code).mass
            assert own.mz[row, 0] == pytest.approx(entries[0].adduct.mz(mass), abs=1e-5)
            for ion in expected_ions(entries[0], named.code, named.chains):
                if ion.role not in ("excluding", "occasional") and ion.mz > 0:
                    assert np.abs(own.mz[row] - ion.mz).min() < 1e-5, (own.names[row], ion)
                    checked += 1
    assert checked > 500


PG = """format: 1
class: PG
formula: C6H15O8P
chains: [&own {kind: acyl, allow: ["16:0", "18:1", "20:4"], rare: ["17:0", "19:0"]}, *own]
ions:
  - adducts: [M-H]
    class_fragments: [C3H6O5P-, {fragment: C4H11NO4P-, excluding: true}]
    chain_fragments:
      each: [fa_M-H, {fragment: fa_M-H-CO2, supporting: true, when: {double_bonds: 4+}}]
"""


def test_export_of_a_users_class(write, tmp_path):
    rules = write("PG.yaml", PG)
    table, msp = library.export(tmp_path / "out", rules=rules).files
    read = read_library(table)
    rows = dict(zip(read.names, read.mz.round(4).tolist(), strict=True))
    assert rows["PG 16:0_20:4"] == [769.5025, 152.9958, 255.233, 0, 303.233, 259.2431]
    assert read.weights.tolist() == pytest.approx([0.1 / 3, 0.3, 0.3, 0.1 / 3, 0.3, 0.1 / 3])
    assert len(rows) == len(read.names) == 6 + 3 * 2 + 2
    assert "PG 17:0_17:0" in rows
    assert "PG 17:0_19:0" not in rows

    spectra = read_spectra(msp)
    row = [header.name for header in spectra.headers].index("PG 16:0_16:0")
    assert spectra.headers[row].fields["formula"] == "C38H75O10P"
    assert spectra.intensity[spectra.owner == row].tolist() == [500, 999, 56]

    from_files = library.annotate(msp, libraries=table).annotations
    built_in = library.annotate(msp, rules=rules).annotations
    assert from_files.drop("formula", "library").equals(built_in.drop("formula", "library"))
    assert built_in.filter(rank=1)["name"].to_list() == read.names.to_list()

    few = library.export(tmp_path / "few", rules=rules, formats=["csv"], max_entries=6)
    common = {name for name in rows if "17:0" not in name and "19:0" not in name}
    assert set(read_library(*few.files).names) == common | {"PG 17:0_17:0", "PG 19:0_19:0"}
