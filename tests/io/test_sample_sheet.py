import contextlib
import random

import pytest

from fragrules import FragrulesError
from fragrules.batch.assembly import check_names
from fragrules.io.sample_sheet import kind_of, read_design, read_samples
from fragrules.model.notes import Notes
from tests.builders import slipped, write


@pytest.fixture
def read(tmp_path):
    for name in (
        "a.mzML",
        "s10.mzXML",
        "s2.v1.mzML.gz",
        "neg/a.mzML",
        "neg/rt.mzML",
        ".hidden.mzML",
    ):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()

    def run(text):
        (tmp_path / "sheet.csv").write_text(text)
        samples = read_samples([tmp_path / "sheet.csv"])
        check_names(samples)
        return samples

    return run


def test_a_sheet_of_lipidms(read, tmp_path):
    samples = read("sample;acquisitionmode;sampletype\ns10;DIA;QC\nneg\\a.mzML;MS;Blank\n")
    assert [sample[:5] for sample in samples] == [
        ("s10", tmp_path / "s10.mzXML", "dia", "QC", "qc"),
        ("a", tmp_path / "neg" / "a.mzML", "ms1", "Blank", "blank"),
    ]


def test_one_column_is_enough_and_equal_names_get_their_folder(read, tmp_path):
    names = [sample.name for sample in read("sample\na.mzML\nneg/a.mzML\n")]
    assert names == [f"{tmp_path.name}/a", "neg/a"]


def test_a_folder_is_read_in_natural_order(read, tmp_path):
    assert [sample.name for sample in read_samples([tmp_path])] == ["a", "s2.v1", "s10"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sample\na.mzML\ns1.mzXML\n", r"sheet\.csv:3: there is no file .* did you mean s10"),
        ("sample\na.mzML\n./a.mzML\n", r"sheet\.csv:3: .* listed twice"),
        ("sample,mode\na.mzML,SRM\n", r"sheet\.csv:2: .* no acquisition mode"),
        ("sample,group\n,x\n", r"sheet\.csv:2: this row names no file"),
        ('sample,group,note\na,wt,"cloudy\ns10,wt,\n', r"sheet\.csv:2: a quote .* never closed"),
        ("sample,amount (mg)\na,5 uL\n", r"sheet\.csv:2: the amount has two units"),
        ("run,group\na.mzML,x\n", 'no column is named "sample"'),
        ("sample\nneg/rt.mzML\n", "is a column of the results"),
    ],
)
def test_mistakes_are_placed(read, text, message):
    with pytest.raises(FragrulesError, match=message):
        read(text)


def test_kinds():
    labels = ("Solvent blank", "QC_2", "pool", "Blankenship", "gene pool A", None)
    assert [*map(kind_of, labels)] == ["blank", "qc", "qc", "sample", "sample", "sample"]


def test_sample_gives_the_name_beside_a_file_column(read):
    samples = read("sample,file,group\nKO 1,a,pooled\n,s2.v1.mzML,ko\n")
    assert [(s.name, s.path.name, s.kind) for s in samples] == [
        ("KO 1", "a.mzML", "qc"),
        ("s2.v1", "s2.v1.mzML.gz", "sample"),
    ]


@pytest.mark.parametrize(
    ("kind", "labels"),
    [
        ("blank", ["PBLK-1", "ExtractionBlank2", "Blk Seb_rep1", "solvent_03", "0913_Blank_Pos"]),
        ("qc", ["Quality Control", "BQC12", "PooledQC", "QCpool_004", "20240101_pool_neg"]),
        ("standard", ["RQC-1-40", "QC dilution 2"]),
        ("sample", ["solvent control", "Standard", "blanket", "acqc", "whirlpool"]),
    ],
)
def test_the_usual_words(kind, labels):
    assert {label: kind_of(label) for label in labels} == dict.fromkeys(labels, kind)


def test_an_instruments_sequence_is_a_sheet(read, tmp_path):
    read(
        "File Name,Sample Name,Sample Group,Sample Type,Vial,Comment\n"
        "a.raw,liver,wt,Unknown,1,x\ns10,mix,wt,Quality Control,2,\ns2.v1,MeOH,wt,Solvent,3,\n"
    )
    notes = Notes()
    samples = read_samples([tmp_path / "sheet.csv"], notes)
    assert [(s.name, s.group, s.kind) for s in samples] == [
        ("liver", "wt", "sample"), ("mix", "qc", "qc"), ("MeOH", "blank", "blank"),
    ]  # fmt: skip
    assert notes.info == [
        "sheet.csv: these columns are not used: Vial",
        "1 study sample, 1 blank (MeOH), 1 QC (mix)",
    ]


def test_without_a_sheet_the_names_tell_the_kinds(tmp_path):
    for name in ("Blank_1", "QC02", "liver"):
        (tmp_path / f"{name}.mzML").touch()
    assert [sample.kind for sample in read_samples([tmp_path])] == ["blank", "sample", "qc"]


@pytest.mark.parametrize(
    ("header", "cell"),
    [("amount (mg)", "2.5"), ("Weight_mg", "2.5"), ("amount", "2.5 mg"), ("amount,unit", "2.5,mg")],
)
def test_batch_order_and_amount(read, header, cell):
    (sample,) = read(f"sample,Batch ID,Injection order,{header}\na,B1,7,{cell}\n")
    assert (sample.batch, sample.order, sample.amount, sample.unit) == ("B1", 7, 2.5, "mg")


def test_two_runs_of_one_specimen_are_named_by_their_files(read):
    samples = read("file,sample\na,liver\ns10,liver\n")
    assert [(s.name, s.specimen) for s in samples] == [("a", "liver"), ("s10", "liver")]


def test_a_sheet_describes_the_columns_of_a_table(tmp_path):
    (tmp_path / "sheet.csv").write_text("file,group\nruns/b.mzML,ko\na.raw,wt\nc,wt\n")
    notes = Notes()
    samples = read_design(tmp_path / "sheet.csv", ["a", "b", "QC1"], notes)
    assert [(s.name, s.group, s.kind) for s in samples] == [
        ("a", "wt", "sample"), ("b", "ko", "sample"), ("QC1", None, "qc"),
    ]  # fmt: skip
    assert notes.warnings == [
        "sheet.csv: no row is of the samples QC1", "sheet.csv: the data have no samples c",
    ]  # fmt: skip


def test_groups_that_differ_only_in_spelling_draw_a_warning(tmp_path):
    text = "sample,group\na,wt\nb,WT\nc,\u00e9\nd,e\u0301\n"
    (tmp_path / "sheet.csv").write_text(text, encoding="utf-8")
    notes = Notes()
    samples = read_design(tmp_path / "sheet.csv", [*"abcd"], notes)
    assert samples[2].group == samples[3].group
    assert notes.warnings == ["sheet.csv: these are different groups: WT, wt"]


@pytest.mark.parametrize(("header", "warnings"), [("weight (g)", 1), ("sample weight (g)", 0)])
def test_a_bare_weight_may_be_the_animals(tmp_path, header, warnings):
    (tmp_path / "sheet.csv").write_text(f"sample,{header}\na,25\n")
    notes = Notes()
    assert read_design(tmp_path / "sheet.csv", ["a"], notes)[0].amount == 25
    assert len(notes.warnings) == warnings


def test_the_file_list_of_msdial_finds_its_runs_in_a_folder_given_beside_it(read, tmp_path):
    text = (
        "file_path,file_name,file_type,class_id,acquisition_type,batch_order,analytical_order\n"
        "D:\\raw\\a.abf,first,Blank,1,SWATH,2,7\n"
    )
    notes = Notes()
    (sample,) = read_samples([tmp_path / "neg", write(tmp_path / "list.csv", text)], notes)
    assert sample[:8] == (
        "first",
        tmp_path / "neg/a.mzML",
        "dia",
        "blank",
        "blank",
        "Blank",
        "2",
        7,
    )
    assert notes.warnings == ["list.csv: runs without a row are left out: rt.mzML"]


def test_a_name_that_fits_two_runs_is_refused(read, tmp_path):
    (tmp_path / "sheets").mkdir()
    sheet = write(tmp_path / "sheets" / "sheet.csv", "sample\na\n")
    with pytest.raises(FragrulesError, match="another folder, give it beside the sheet"):
        read_samples([sheet])
    with pytest.raises(FragrulesError, match=r'sheet\.csv:2: "a" fits several runs'):
        read_samples([sheet, tmp_path, tmp_path / "neg"])


def test_a_pasted_space_is_a_space(tmp_path):
    sheet = write(tmp_path / "sheet.csv", "sample,group\nwt\u00a01,x\n")
    assert read_design(sheet, ["wt 1"], Notes())[0].group == "x"
    (tmp_path / "wt 1.mzML").touch()
    assert read_samples([sheet])[0].name == "wt 1"


@pytest.mark.parametrize("seed", range(4))
def test_no_sheet_loses_a_sample_without_a_message(tmp_path, seed):
    rng, accepted = random.Random(seed), 0
    pool = ["a", "b 2", "Sample", "group", "+ctrl", "1", "é", "QC", "Total", "name", "NA", "#3"]
    for name in pool:
        (tmp_path / f"{name}.mzML").touch()
    for _ in range(60):
        names = rng.sample(pool, rng.randint(2, 6))
        rows = [[name, "wt", "A", str(order), "2.5", "fine"] for order, name in enumerate(names)]
        text = slipped(rng, [["sample", "group", "batch", "order", "amount (mg)", "note"], *rows])
        with contextlib.suppress(FragrulesError):
            samples = read_samples([write(tmp_path / "sheet.csv", text)])
            accepted += 1
            assert {sample.name for sample in samples} >= set(names), text
    assert accepted > 20
