"""Each export against the rules of the program that reads it."""

import csv
import re
from dataclasses import replace
from urllib.request import url2pathname
from xml.etree import ElementTree

import polars as pl
import pytest

import fragrules
from fragrules import batch, quantify
from fragrules.export.sheets import lipidr_name
from tests.batch.studies import OPTIONS
from tests.builders import write
from tests.export import jmztab, lipidr
from tests.released.test_released import FIRST, stored  # noqa: F401
from tests.report import samples


def mztab(result, folder, **options):
    text = batch.export(result, folder, formats="mztab", **options)[0].read_text()
    assert jmztab.faults(text) == []
    return jmztab.read(text)


def rows_of(path):
    return list(csv.reader(path.read_text("utf-8").splitlines()))


@pytest.fixture
def table(tmp_path):
    """The first feature is the PG of the spectra, and the second is nothing."""
    text = "mz,rt_s,s1,s2\n747.5182,60,900,800\n123.4567,70,10,20\n"
    return write(tmp_path / "my table.csv", text)


@pytest.mark.parametrize(
    ("right", "wrong", "fault"),
    [
        (r"(ms_run\[\d\]):[^\t]*", r"\1", "spectra_ref names no scan"),
        (r"null:[^\t]*", "null", "not as many items as database_identifier"),
        (r"file:[^\n]*", "null", "no location"),
        (r"PRIDE, PRIDE:0000330", "MS, MS:1001844", "unit may not be MS:1001844"),
    ],
)
def test_the_restated_rules_refuse_what_jmztab_refused(study, tmp_path, right, wrong, fault):
    text = batch.export(study, tmp_path, formats="mztab")[0].read_text()
    assert any(fault in found for found in jmztab.faults(re.sub(right, wrong, text)))


@pytest.mark.parametrize("folder", ["annotated", "study"])
def test_results_of_the_first_release_give_valid_mztab(stored, folder):  # noqa: F811
    assert "null:PI 18:0/18:4" in [
        r["database_identifier"] for r in mztab(stored / folder, stored / "x")[1]["SML"]
    ]


def test_unnamed_features_are_listed_only_on_request(table, tmp_path):
    result = fragrules.annotate(table, spectra=FIRST / "spectra.mgf", rules=FIRST / "PG.yaml")
    for unnamed, count in ((False, 1), (True, 2)):
        metadata, rows = mztab(result, tmp_path, unnamed=unnamed)
        assert len(rows["SML"]) == len(rows["SMF"]) == count
    assert metadata["ms_run[2]-location"] == table.as_uri()


def test_artifacts_and_rivals_are_left_out(study, tmp_path):
    ion = study.features.drop_nulls("name").filter(pl.col("level") != "precursor")["feature_id"][0]
    status = pl.when(feature_id=ion).then(pl.lit("artifact")).otherwise(pl.lit("confident"))
    annotations = study.annotations.with_columns(status=status)
    rival = annotations[-1].with_columns(name=pl.lit("XX 1:0"), status=pl.lit("rival"))
    marked = replace(
        study,
        features=study.features.with_columns(status=status),
        annotations=pl.concat([annotations, rival]),
        lipids=study.lipids.filter(~pl.col("feature_ids").str.contains(rf"\b{ion}\b")),
    )
    for result, is_listed in ((study, True), (marked, False)):
        for path in batch.export(result, tmp_path, formats="mztab,inclusion,mgf,msp"):
            assert bool(re.search(rf"\b{ion}\b", path.read_text())) == is_listed, path.name
            assert "XX 1:0" not in path.read_text()


def test_blanks_and_qcs_enter_no_groups_mean(study, tmp_path):
    mixed = replace(study, samples=study.samples.with_columns(group=pl.lit("1")))
    mixed.quantities = quantify.process(mixed)
    _, rows = mztab(mixed, tmp_path)
    mean = study.lipids[study.sample_names[:3]].mean_horizontal()[0]
    assert float(rows["SML"][0]["abundance_study_variable[1]"]) == pytest.approx(mean)
    labels = rows_of(batch.export(mixed, tmp_path, formats="metaboanalyst")[0])[1]
    assert labels == ["Label", "1", "1", "1", "qc", "qc", "blank"]


def test_a_sample_may_have_any_name(study, tmp_path):
    names = dict(
        zip(study.sample_names, ["Sample", "lipids", "*", "^s.*$", "refs", "0"], strict=True)
    )

    def renamed(table):
        return pl.DataFrame([column.alias(names.get(column.name, column.name)) for column in table])

    odd = replace(
        study,
        **{name: renamed(getattr(study, name)) for name in ("features", "lipids", "filled")},
        samples=study.samples.with_columns(pl.col("sample").replace(names)),
        annotations=study.annotations.with_columns(pl.col("source").replace(names)),
    )
    odd.quantities = quantify.process(odd)
    odd.write(tmp_path / "results", report=False)
    batch.export(tmp_path / "results", tmp_path)
    for name in ("metaboanalyst.csv", "lipidr.csv"):
        header, *rows = rows_of(tmp_path / name)
        assert header[1:] == [*names.values()]
        assert [*map(float, rows[-1][1:4])] == [*study.lipids[study.sample_names[:3]].row(-1)]


@pytest.mark.parametrize(
    ("name", "written", "read"),
    [
        ("PC 16:0_18:1", "PC 16:0_18:1", ("PC", 34, 1)),
        ("PC O-16:0/20:4", "PCO 16:0/20:4 (PC O-16:0/20:4)", ("PCO", 36, 4)),
        ("PE P-18:0/22:6", "PEP 18:0/22:6 (PE P-18:0/22:6)", ("PEP", 40, 6)),
        ("Cer 18:1;O2/24:0;O", "Cer 18:1/24:0 (Cer 18:1;O2/24:0;O)", ("Cer", 42, 1)),
        ("CL 18:2_18:2_18:3_18:3", "CL 72:10 (CL 18:2_18:2_18:3_18:3)", ("CL", 72, 10)),
        ("PE-Cer 34:1;O2", "PECer 34:1 (PE-Cer 34:1;O2)", ("PECer", 34, 1)),
        ("BA DCA", "BA 0:0 (BA DCA)", ("BA", 0, 0)),
    ],
)
def test_lipidr_reads_class_and_chains(name, written, read):
    assert lipidr_name(name) == written
    assert lipidr.parse(written) == lipidr.parse(f"{written} ID7") == (*read, False)
    assert (lipidr.parse(name) == (*read, False)) == (name == written)


def test_lipidr_knows_a_labelled_standard():
    assert lipidr.parse(lipidr_name("SM 18:1;O2/18:1(d9)")) == ("SM", 36, 2, True)


def test_lipidr_reads_every_species_of_the_standard_rules():
    species = fragrules.mass_table().unique("species").group_by("class").tail(20)["species"]
    for name in species:
        stated = re.findall(r"(?<!;FA)[ /-](\d+):(\d+)", name)  # a sterol ester has two parts
        total = tuple(sum(int(part[i]) for part in stated) for i in (0, 1))
        assert lipidr.parse(lipidr_name(name))[1:3] == total, name


def test_inclusion_lists_have_the_vendors_layouts(study, tmp_path):
    own, thermo, exactive, agilent = batch.export(
        study, tmp_path, formats="inclusion,thermo,qexactive,agilent"
    )
    ion = pl.read_csv(own).row(0, named=True)
    mz, start, end = (str(ion[key]) for key in ("mz", "start_min", "end_min"))
    title = f"{ion['name']} {ion['adduct']}"
    assert thermo.name == "inclusion_thermo_negative.csv"
    assert thermo.read_bytes().split(b"\r\n")[:2] == [
        b"Compound,Formula,Adduct,m/z,z,t start (min),t stop (min)",
        f"{title},,(no adduct),{mz},1,{start},{end}".encode(),
    ]
    assert exactive.read_text().splitlines()[:2] == [
        "Mass [m/z],Formula [M],Formula type,Species,CS [z],Polarity,Start [min],End [min],"
        "(N)CE,(N)CE type,MSX ID,Comment",
        f"{mz},,,,1,Negative,{start},{end},,,,{title}",
    ]
    assert agilent.read_text().splitlines()[:2] == [
        "AutoPreferredExcludeMSMSTable,,,,,,,,",
        "On,Prec. m/z,Delta m/z (ppm),Z,Prec. Type,Ret. Time (min),Delta Ret. Time (min),"
        "Iso. Width,Collision Energy",
    ]
    row = rows_of(agilent)[2]
    middle, window = float(row[5]), float(row[6])
    assert row[:5] == ["True", mz, "20", "1", "Preferred"]
    assert [middle - window / 2, middle + window / 2] == pytest.approx(
        [float(start), float(end)], abs=2e-3
    )


def test_a_list_that_cannot_state_a_polarity_holds_only_one(study, tmp_path):
    ion = study.features.drop_nulls("name")["feature_id"][0]
    polarity = pl.when(feature_id=ion).then(pl.lit("positive")).otherwise("polarity")
    both = replace(study, features=study.features.with_columns(polarity=polarity))
    positive, negative = map(pl.read_csv, batch.export(both, tmp_path, formats="thermo"))
    assert positive.height == 1 < negative.height
    assert positive["Compound"][0] not in negative["Compound"]


def scans_in(path):
    """Each scan's MS level and precursor, by its native id."""
    found = {}
    for scan in ElementTree.parse(path).iterfind(".//{*}spectrum"):
        stated = {own.get("name"): own.get("value") for own in scan.iterfind(".//{*}cvParam")}
        found[scan.get("id")] = int(stated["ms level"]), float(stated.get("selected ion m/z", 0))
    return found


@pytest.mark.parametrize("is_study", [False, True])
def test_each_name_refers_to_a_scan_of_its_precursor(study, sheet, tmp_path, is_study):
    result = (
        study if is_study else fragrules.annotate(sheet.parent / "runs" / "low.mzML", **OPTIONS)
    )
    result.write(tmp_path, report=False)
    metadata, rows = mztab(tmp_path, tmp_path)
    runs, precursors = {}, 0
    for row in rows["SME"]:
        run, _, native = row["spectra_ref"].partition(":")
        path = url2pathname(metadata[f"{run}-location"].removeprefix("file://"))
        runs[run] = runs.get(run) or scans_in(path)
        level, precursor = runs[run][native]
        if level == 2 and precursor:
            assert precursor == pytest.approx(float(row["exp_mass_to_charge"]), abs=1)
            precursors += 1
    assert precursors > 5


@pytest.mark.parametrize("others", [0, 1])
def test_a_tables_name_refers_to_its_record_in_its_file_of_spectra(table, tmp_path, others):
    pg, pe = (FIRST / "spectra.mgf").read_text().split("END IONS\n")[:2]
    pg = pg.replace("CHARGE", "RTINSECONDS=60\nCHARGE")
    files = [write(tmp_path / "other.mgf", f"{pe}END IONS\n")] * others
    files.append(write(tmp_path / "own.mgf", f"{pe}END IONS\n{pg}END IONS\n"))
    result = fragrules.annotate(table, spectra=files, rules=FIRST / "PG.yaml")
    metadata, rows = mztab(result, tmp_path)
    run, scan = rows["SME"][0]["spectra_ref"].split(":")
    assert (metadata[f"{run}-location"], scan) == (files[-1].as_uri(), "index=1")


def test_a_run_is_not_taken_for_one_whose_name_ends_alike(tmp_path):
    files = [
        write(tmp_path / n, (FIRST / "spectra.mgf").read_text()) for n in ("data.mgf", "a.mgf")
    ]
    metadata, _ = mztab(fragrules.annotate(files, rules=FIRST / "PG.yaml"), tmp_path)
    assert [metadata[f"ms_run[{n}]-location"] for n in (1, 2)] == [path.as_uri() for path in files]


def test_names_without_a_formula_are_exported(table, tmp_path):
    """One replaces a name of the rules, and one is given to a peak that had none."""
    decisions = "mz,rt_s,name\n747.5182,60,Mystery 1\n123.4567,70,Mystery | 2\n"
    spectra = samples.write_mgf(tmp_path / "a.mgf", [("a", 747.5182, 60, samples.PG_34_1)])
    result = fragrules.annotate(
        table, fragments=spectra, rules=samples.write_rules(tmp_path),
        decisions=write(tmp_path / "ours.csv", decisions),
    )  # fmt: skip
    molecules = mztab(result, tmp_path / "out")[1]["SML"]
    assert [(row["chemical_name"], row["chemical_formula"]) for row in molecules] == [
        ("Mystery 1", "null"), ("Mystery ; 2", "null"),
    ]  # fmt: skip
    header, *rows = rows_of(batch.export(result, tmp_path / "lists", formats="inclusion")[0])
    assert [row[header.index("mz")] for row in rows] == ["747.5182", "123.4567"]
