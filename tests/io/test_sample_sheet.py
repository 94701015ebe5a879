import pytest

from fragrules import FragrulesError
from fragrules.batch.assembly import check_names
from fragrules.io.sample_sheet import kind_of, read_samples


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
    assert samples == [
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
