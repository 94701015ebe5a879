import polars as pl
import pytest

import fragrules
from fragrules import FragrulesError
from fragrules.io.feature_table import read_feature_table
from fragrules.model.notes import Notes
from tests.batch.studies import OPTIONS

PG = {152.9958: 8, 255.2330: 40, 281.2486: 100, 483.2728: 6, 509.2885: 1}
PEAKS = " ".join(f"{mz}:{height}" for mz, height in PG.items())
XCMS = (
    '"","mzmed","mzmin","mzmax","rtmed","rtmin","rtmax","npeaks","ko","wt","k1","w1"\n'
    '"FT1",747.5182,747.51,747.52,600,598,603,2,1,1,1000,2000\n'
    '"FT2",747.5182,747.51,747.52,608,606,610,1,1,0,500,NA\n'
    '"FT3",748.5216,748.51,748.53,600,598,603,2,1,1,440,900\n'
)
MZMINE_2 = (
    "row ID,row m/z,row retention time,k1.mzML Peak height,k1.mzML Peak area,w1.mzML Peak area,\n"
    "FT1,747.5182,10,1,1000,2000,\n"
)
MZMINE = (
    "id,mz,rt,rt_range:min,rt_range:max,area,datafile:k1.mzML:mz,datafile:k1.mzML:area,"
    "datafile:w1.mzML:area\nFT1,747.5182,10,9.9,10.1,2000,747.5,1000,2000\n"
)
MSDIAL = (
    "\t\t\t\tClass\tsolvent\twt\tNA\n\t\t\t\tFile type\tBlank\tSample\tNA\n"
    "\t\t\t\tBatch ID\t1\t1\tAverage\n"
    "Alignment ID\tAverage Rt(min)\tAverage Mz\tAdduct type\tMS/MS spectrum\tk1\tw1\twt\n"
    f"FT1\t10\t747.5182\t[M-H]-\t{PEAKS}\t1000\t2000\t2000\n"
)


def saved(folder, text, name="table.csv"):
    (folder / name).write_text(text)
    return folder / name


def mgf(folder, header="RTINSECONDS=601"):
    peaks = "\n".join(f"{mz} {height}" for mz, height in PG.items())
    text = f"BEGIN IONS\nPEPMASS=747.5185\nCHARGE=1-\n{header}\n{peaks}\nEND IONS\n"
    return saved(folder, text, "spectra.mgf")


@pytest.mark.parametrize("text", [XCMS, MZMINE_2, MZMINE, MSDIAL])
def test_each_layout_gives_the_same_feature(tmp_path, text):
    table = read_feature_table(saved(tmp_path, text), None, Notes())
    assert (table.ids[0], table.mz[0], table.rt[0]) == ("FT1", 747.5182, 600)
    assert table.areas.row(0, named=True) == {"k1": 1000, "w1": 2000}


def test_own_spectra_and_sample_types_are_used(tmp_path):
    result = fragrules.annotate(saved(tmp_path, MSDIAL, "table.txt"), **OPTIONS)
    assert result.features.select("feature_id", "name", "blank_ratio", "k1", "w1").rows() == [
        ("FT1", "PG 16:0/18:1", 2, 1000, 2000)
    ]
    assert result.features["stated_adduct"].to_list() == ["[M-H]-"]
    assert result.samples["kind", "batch"].rows() == [("blank", "1"), ("sample", "1")]


def test_a_spectrum_goes_to_the_nearest_isomer_only(cli, tmp_path):
    table = saved(tmp_path, XCMS)
    done = cli("annotate", table, "--spectra", mgf(tmp_path), "-o", tmp_path, "--rules", "lipidms")
    assert done.returncode == 0
    features = pl.read_csv(tmp_path / "features.tsv", separator="\t")
    assert features.select("feature_id", "name", "isotope", "w1").rows() == [
        ("FT1", "PG 16:0/18:1", 0, 2000), ("FT2", None, 0, None), ("FT3", None, 1, 900),
    ]  # fmt: skip
    again = read_feature_table(tmp_path / "features.tsv", None, Notes())
    assert again.areas.columns == ["k1", "w1"]


def test_a_spectrum_that_names_its_feature_needs_no_time(tmp_path):
    spectra = mgf(tmp_path, "FEATURE_ID=FT2")
    result = fragrules.annotate(saved(tmp_path, XCMS), fragments=spectra, **OPTIONS)
    assert result.annotations["feature_id"].unique().to_list() == ["FT2"]


def test_a_dda_run_serves_as_the_spectra(tmp_path, sheet, planted):
    path = tmp_path / "table.csv"
    planted.select("mz", rt_s="rt", a="height", b="height").write_csv(path)
    result = fragrules.annotate(path, spectra=sheet.parent / "runs" / "pool1.mzML", **OPTIONS)
    assert (result.features["species"] == planted["species"]).sum() >= 0.8 * planted.height


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (XCMS, "give --polarity"),
        (XCMS.replace("440", "44O"), r'table\.csv:4: column "k1" needs a number'),
        (MZMINE.replace(",10,", ",600,"), "mzmine writes minutes"),
        ("id,mzmed,rtmed,a\n1,747.5,600,5\nTotal,747.5,600,5\n", "row of totals"),
        ("mzmed,rtmed,a\n747.5,10,5\n", "may be minutes"),
        ("mzmed,rtmed,a,a\n747.5,600,5,6\n", 'two samples are named "a"'),
        (MSDIAL.replace("255.233:40", "255.233:x"), r"table\.csv:5: expected an m/z"),
    ],
)
def test_mistakes_are_refused(tmp_path, text, message):
    with pytest.raises(FragrulesError, match=message):
        fragrules.annotate(saved(tmp_path, text), **OPTIONS)


def test_batch_names_and_quantifies_a_feature_table(cli, tmp_path):
    sheet = saved(tmp_path, "sample,group\nk1,ko\nw1,wt\n", "sheet.csv")
    given = (saved(tmp_path, XCMS), sheet, "--spectra", mgf(tmp_path), "--rules", "lipidms")
    done = cli("batch", *given, "-o", tmp_path / "out", "--no-fill", "--no-report")
    assert done.returncode == 0, done.stderr
    assert "--fill had no effect" in done.stdout + done.stderr
    lipids, amounts, samples = (
        pl.read_csv(tmp_path / "out" / f"{name}.tsv", separator="\t")
        for name in ("lipids", "amounts", "samples")
    )
    assert lipids.select("name", "k1", "w1").row(0) == ("PG 16:0/18:1", 1000, 2000)
    assert amounts["w1"][0] == pytest.approx(2 * amounts["k1"][0], rel=1e-3)
    assert samples["group"].to_list() == ["ko", "wt"]
    with pytest.raises(FragrulesError, match="this is a feature table"):
        fragrules.batch.process(given[0])


def test_any_text_is_a_name(tmp_path):
    from fragrules.export.formats import export

    names = ["*", "^s.*$", "Sample", "s2", "+ctrl"]
    text = f"mz,rt_s,MS/MS spectrum,{','.join(names)}\n747.5182,600,{PEAKS},1,2,3,4,5\n"
    fragrules.annotate(saved(tmp_path, text), **OPTIONS).write(tmp_path / "out", report=False)
    export(tmp_path / "out", tmp_path / "out", formats="metaboanalyst,mgf")
    again = read_feature_table(tmp_path / "out" / "features.tsv", None, Notes())
    assert again.areas.row(0, named=True) == dict(zip(names, range(1, 6), strict=True))
    assert (tmp_path / "out" / "metaboanalyst.csv").read_text().endswith("1.0,2.0,3.0,4.0,5.0\n")
