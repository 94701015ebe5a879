import csv
import re
import shutil

import fastexcel
import polars as pl
import pyteomics.mass
import pytest
from pyteomics import mgf, mztab

import fragrules
from fragrules import FragrulesError, batch, insilico, library
from fragrules.export.selection import reported
from fragrules.io.spectrum_files import read_spectra
from fragrules.io.workbook import write_workbook
from tests.annotation.test_feature_tables import MSDIAL
from tests.batch.studies import OPTIONS
from tests.export import jmztab
from tests.report import samples

# From the mzTab-M 2.0 specification. A star marks a column that may not be null.
METADATA = """mzTab-version mzTab-ID software[1] quantification_method ms_run[1]-location
    ms_run[1]-scan_polarity[1] assay[1] assay[1]-ms_run_ref study_variable[1]
    study_variable[1]-assay_refs study_variable[1]-description cv[1]-label cv[1]-full_name
    cv[1]-version cv[1]-uri database[1] database[1]-prefix database[1]-version database[1]-uri
    small_molecule-quantification_unit small_molecule_feature-quantification_unit
    id_confidence_measure[1]"""
COLUMNS = {
    "SML": """SML_ID* SMF_ID_REFS database_identifier chemical_formula smiles inchi chemical_name
        uri theoretical_neutral_mass adduct_ions reliability best_id_confidence_measure
        best_id_confidence_value abundance_assay[1]""",
    "SMF": """SMF_ID* SME_ID_REFS SME_ID_REF_ambiguity_code adduct_ion isotopomer
        exp_mass_to_charge* charge* retention_time_in_seconds retention_time_in_seconds_start
        retention_time_in_seconds_end abundance_assay[1]""",
    "SME": """SME_ID* evidence_input_id* database_identifier chemical_formula smiles inchi
        chemical_name uri derivatized_form adduct_ion exp_mass_to_charge* charge*
        theoretical_mass_to_charge* spectra_ref* identification_method* ms_level*
        id_confidence_measure[1] id_confidence_measure[2] rank*""",
}


@pytest.fixture(scope="module", params=["study", "runs", "table", "spectra", "library", "insilico"])
def exported(request, tmp_path_factory, sheet, study):
    """A result of each kind, exported from the object and from its folder."""
    folder, runs = tmp_path_factory.mktemp("export"), sheet.parent / "runs"
    if request.param == "study":
        result = study
    elif request.param == "runs":
        result = fragrules.annotate([runs / "low.mzML", runs / "high.mzML"], **OPTIONS)
    elif request.param == "table":
        (folder / "table.txt").write_text(MSDIAL.replace("\tw1", "\t=w1"))
        result = fragrules.annotate(folder / "table.txt", **OPTIONS)
    elif request.param == "library":
        result = library.annotate(batch.export(study, folder, formats="mgf"), **OPTIONS)
    elif request.param == "insilico":
        spectra = batch.export(study, folder, formats="mgf")
        result = insilico.rank(spectra, min_fcp=0, classes=["PG"])
    else:
        result = fragrules.annotate(batch.export(study, folder, formats="mgf"), **OPTIONS)
    result.write(folder / "results", report=False)
    batch.export(result, folder / "object")
    batch.export(folder / "results", folder / "folder")
    return result, folder / "object"


def test_object_and_folder_give_the_same_bytes(exported):
    files = list(exported[1].glob("[!.]*"))
    assert len(files) == 11
    for path in files:
        assert path.read_bytes() == (path.parents[1] / "folder" / path.name).read_bytes(), path.name


def test_mztab_meets_the_specification(exported):
    result, folder = exported
    lines = [line.split("\t") for line in (folder / "results.mztab").read_text().splitlines()]
    metadata = {line[1]: line[2] for line in lines if line[0] == "MTD"}
    assert [key for key in metadata if key in METADATA.split()] == METADATA.split()
    tables = {}
    for prefix, title in (("SML", "SMH"), ("SMF", "SFH"), ("SME", "SEH")):
        (header,) = (line for line in lines if line[0] == title)
        rows = [dict(zip(header, line, strict=True)) for line in lines if line[0] == prefix]
        wanted = COLUMNS[prefix].split()
        assert header[1 : len(wanted) + 1] == [name.strip("*") for name in wanted]
        assert rows and all(all(row.values()) for row in rows)
        assert all(row[name[:-1]] != "null" for row in rows for name in wanted if "*" in name)
        tables[prefix] = {row[f"{prefix}_ID"]: row for row in rows}

    assert jmztab.faults((folder / "results.mztab").read_text()) == []
    assert all(row["chemical_name"] != "null" for row in tables["SML"].values())
    members = [ref for row in tables["SML"].values() for ref in row["SMF_ID_REFS"].split("|")]
    assert set(members) == set(tables["SMF"])
    for row in tables["SMF"].values():
        refs = [] if row["SME_ID_REFS"] == "null" else row["SME_ID_REFS"].split("|")
        assert tables["SME"][refs[0]]["chemical_name"] in result.annotations["name"]
        assert (len(refs) > 1) == (row["SME_ID_REF_ambiguity_code"] == "1")
    for row in tables["SME"].values():
        assert re.fullmatch(r"\[\d*M([+-]\w+)*\]\d*[+-]", row["adduct_ion"])
        exact = float(row["theoretical_mass_to_charge"])
        assert float(row["exp_mass_to_charge"]) == pytest.approx(exact, rel=1e-5)

    with (folder / "results.mztab").open() as file:
        read = mztab.MzTab(file, table_format="dict")
    assert (read.variant, read.version) == ("M", "2.0.0-M")
    names = [row["chemical_name"] for row in read.small_molecule_evidence_table["rows"]]
    assert names == reported(result.annotations)["name"].to_list()


def test_tied_names_give_every_list_of_mztab_the_same_length(tmp_path):
    twins = [tmp_path / f"{name}.yaml" for name in ("PG", "BMP")]
    for path in twins:
        path.write_text(samples.RULES.replace("class: PG", f"class: {path.stem}"))
    spectra = samples.write_mgf(tmp_path / "a.mgf", samples.SPECTRA[:1])
    (path,) = batch.export(fragrules.annotate(spectra, rules=twins), tmp_path, formats="mztab")
    header, row = (s.split("\t") for s in path.read_text().splitlines() if s[:3] in ("SMH", "SML"))
    lists = row[header.index("database_identifier") : header.index("adduct_ions")]
    assert [cell.count("|") for cell in lists] == [1] * 7


def test_mztab_has_the_areas_and_the_design(study, tmp_path):
    with batch.export(study, tmp_path, formats="mztab")[0].open() as file:
        read = mztab.MzTab(file, table_format="dict")
    first, lipid = read.small_molecule_table["rows"][0], study.lipids.row(0, named=True)
    assert read.metadata["study_variable[2]-assay_refs"] == "assay[2]|assay[3]"
    assert first["abundance_assay[2]"] == lipid["high"]
    mean = (lipid["high"] + lipid["survey"]) / 2
    assert first["abundance_study_variable[2]"] == pytest.approx(mean)


def test_spectra_are_read_back(exported):
    result, folder = exported
    with mgf.MGF(str(folder / "spectra.mgf")) as reader:
        spectra = list(reader)
    best = (
        reported(result.annotations)
        .filter(rank=1)
        .unique(["source", "feature_id"], keep="first", maintain_order=True)
    )
    titles = [spectrum["params"]["title"] for spectrum in spectra]
    assert titles == best.filter(pl.col("level") != "precursor")["name"].to_list()
    assert [header.name for header in read_spectra(folder / "spectra.msp").headers] == titles
    for spectrum in spectra:
        matched = float(spectrum["params"]["matched"].split()[0])
        assert abs(spectrum["m/z array"] - matched).min() < 2e-5


def test_the_inclusion_list_has_exact_masses(study, planted, tmp_path):
    listed = pl.read_csv(batch.export(study, tmp_path, formats="inclusion")[0])
    assert listed.height >= 0.8 * planted.height
    for ion in listed.to_dicts():
        mass = pyteomics.mass.calculate_mass(formula=ion["formula"])
        shift = {
            "[M-H]-": -1.007276,
            "[M+HCOO]-": 44.998203,
            "[M+CH3COO]-": 59.013853,
            "[M-CH3]-": -15.022927,
        }
        assert ion["mz"] == pytest.approx(mass + shift[ion["adduct"]], abs=2e-5)
    assert listed.select((pl.col("rt_s") / 60).is_between("start_min", "end_min").all()).item()


def test_sheets_for_statistics(study, tmp_path):
    batch.export(study, tmp_path, formats="metaboanalyst,lipidr")
    header, labels, *rows = csv.reader((tmp_path / "metaboanalyst.csv").read_text().splitlines())
    assert header[1:] == study.sample_names
    assert labels == ["Label", "control", "treated", "treated", "QC", "QC", "blank"]
    assert len({row[0] for row in rows}) == len(rows)
    assert [float(row[2]) for row in rows] == study.lipids["high"].to_list()
    matrix = pl.read_csv(tmp_path / "lipidr.csv")
    assert matrix[:, 1:].equals(study.lipids[study.sample_names])
    assert matrix["lipids"].is_unique().all()
    assert all(
        own in name for own, name in zip(study.lipids["name"], matrix["lipids"], strict=True)
    )
    assert pl.read_csv(tmp_path / "lipidr_samples.csv")["Sample"].to_list() == matrix.columns[1:]


def test_a_workbook_keeps_text_as_text(tmp_path):
    table = pl.DataFrame({"name": ["=1+1", "16:0"], "area": [1.5, None]})
    write_workbook({"lipids": table}, tmp_path / "a.xlsx")
    assert fastexcel.read_excel(tmp_path / "a.xlsx").load_sheet("lipids").to_polars().equals(table)


def test_the_command_and_its_refusals(cli, written, tmp_path, sheet):
    assert not cli("export", written, "-f", "xlsx", "-o", tmp_path).returncode
    assert "lipids" in fastexcel.read_excel(tmp_path / "results.xlsx").sheet_names
    with pytest.raises(FragrulesError, match="did you mean mztab"):
        batch.export(written, tmp_path, formats="mztb")
    with pytest.raises(FragrulesError, match="no folder of results"):
        batch.export(tmp_path, tmp_path)
    run = shutil.copy(sheet.parent / "runs" / "low.mzML", tmp_path / "run.mzML")
    fragrules.annotate(run, **OPTIONS).write(tmp_path / "single", report=False)
    run.unlink()
    with pytest.raises(FragrulesError, match="moved or changed"):
        batch.export(tmp_path / "single", tmp_path, formats="mgf")


def test_names_without_a_precursor_are_exported(data, tmp_path):
    insilico.rank_metfrag(data / "lipidfrag" / "metfrag_result_neg.csv").write(tmp_path, False)
    batch.export(tmp_path, tmp_path)
    assert jmztab.faults((tmp_path / "results.mztab").read_text()) == []
    assert "\tPC 34:2\t" in (tmp_path / "results.mztab").read_text()
    assert not (tmp_path / "spectra.mgf").read_text()
