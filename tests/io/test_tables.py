import gzip

import polars as pl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from fragrules.base.errors import InputError
from fragrules.io.output import write_tsv
from fragrules.io.peak_table import read_peak_table
from fragrules.io.table import read_table
from fragrules.model.notes import Notes

CLEAN = "m.z,RT,int\n747.5182,300.5,12000\n255.233,612.25,1500000.5\n"
VALUES = [[747.5182, 255.233], [300.5, 612.25], [12000, 1500000.5]]


def read(path, content=None, unit=None):
    if content is not None:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return [column.tolist() for column in read_peak_table(path, unit, Notes())[1:]]


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.encode("utf-16-le"),
        ("Größe der Peaks\n\n" + CLEAN).encode("cp1252"),
        CLEAN.replace("\n", "\r\n") + ",,\r\n\r\n",
        CLEAN.replace("\n", "\r"),
        "m/z;rt;Intensity\n747,5182;300,5;12000\n255,233;612,25;1.500.000,5\n",
        'sep=,\nMZ,"RT",INT\n747.5182, 300.5 ,"12,000"\n255.233,612.25,"1,500,000.5"\n',
        '"m.z","RT","int"\n"1",747.5182,300.5,12000\n"2",255.233,612.25,1500000.5\n',
        "Intensity\tnote\tm/z\tRT [s]\n1.2E4\t\t747.5182\t300.5\n1500000.5\tx\t255.233\t612.25\n",
        gzip.compress(CLEAN.encode(), mtime=0),
        CLEAN.replace("m.z,RT,int", "m/z (Da),Retention time [sec],Intensity (cps)"),
        'mz,rt,int,note\n747.5182,300.5,12000,"two\nlines"\n255.233,612.25,1500000.5,5" tall\n',
        "mz;rt;int\n747,5182;300,5;12\u00a0000\n255,233;612,25;1\u00a0500\u00a0000,5\n",
        "mzmed,rtmin,rtmed,into\n747.5182,290,300.5,12000\n255.233,600,612.25,1500000.5\n",
    ],
)
def test_tables_as_people_save_them(tmp_path, content):
    assert read(tmp_path / "peaks é.csv", content) == VALUES


def test_workbook_and_parquet(tmp_path):
    frame = pl.DataFrame(dict(zip(("mz", "rt", "int"), VALUES, strict=True)), strict=False)
    frame.write_excel(tmp_path / "a.xlsx", position="B3")
    frame.write_parquet(tmp_path / "a.parquet")
    assert read(tmp_path / "a.xlsx") == read(tmp_path / "a.parquet") == VALUES


def test_minutes_are_never_taken_for_seconds(tmp_path):
    path, rows = tmp_path / "a.csv", "747.5,5.5,10\n"
    with pytest.raises(InputError, match="may be minutes"):
        read(path, "mz,rt,int\n" + rows)
    assert read(path, unit="minutes")[1] == [330]
    assert read(path, unit="seconds")[1] == [5.5]
    assert read(path, "mz,RT (min),int\n" + rows)[1] == [330]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("mz,rt\n1,200\n", 'no column is named "intensity"'),
        (CLEAN + "700,x,1\n", r'a.csv:4: column "RT" needs a number'),
        (CLEAN + "700,,1\n", "a.csv:4: .* an empty cell"),
        (CLEAN + "700,5,100,2\n", "a.csv:4: 4 cells"),
        (CLEAN + "-700,100,2\n", "a.csv:4"),
        ("mz,rt,int,MZ\n1,200,3,4\n", "2 columns are named"),
        ("mz;rt;int\n747,518;300;12\n", "decimal or a thousands comma"),
        ('mz,rt,int,note\n700,300,1,"5 inch\n701,300,1,x\n', "a.csv:2: a quote .* never closed"),
        ('mz,rt,int,note\n700,300,1,x\n701,300,1,"y', "a.csv:3: a quote .* never closed"),
        ('mz,rt,int,note\n700,300,1,"a\n701,300,1,5"\n', "a.csv:2: .* not closed until line 3"),
        ("mz,rt (mg),int\n700,300,1\n", "no unit of time"),
        ("mz,rt,int\n", "no rows"),
        ("", "empty"),
        ("mz,rtmin,rtmax,into\n700,300,310,1\n", "ends of a peak"),
        (("Пики липидов\n" + CLEAN).encode("cp1251"), "a.csv:1: .* save the file as UTF-8"),
        *(
            (("β-sitosterol\n" + CLEAN).encode(page), "a.csv:1: .* save the file as UTF-8")
            for page in ("gbk", "cp932", "cp949")
        ),
        (("é\n" + CLEAN).encode() + b"\xe9", "save the file as UTF-8"),
        ("id,mz,rt,int\na,700,300,1\nTotal,700,300,1\n", "a.csv:3: this row is a total"),
        (b"PK\x03\x04broken", "workbook"),
        (b"PAR1broken", "Parquet"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-12], "truncated"),
    ],
)
def test_refusals_name_the_place(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path / "a.csv", content)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=200)
@given(st.integers(0, len(CLEAN)), st.integers(0, 9), st.text(',;\t"\n.-e1 \0é', max_size=5))
def test_a_damaged_table_is_read_or_refused(tmp_path, start, cut, inserted):
    try:
        mz, rt, intensity = read(
            tmp_path / "a.csv", CLEAN[:start] + inserted + CLEAN[start + cut :]
        )
    except InputError as error:
        assert "a.csv" in str(error)
    else:
        assert len(mz) == len(rt) == len(intensity) and min(mz) > 0


def test_what_was_not_used_is_named(tmp_path):
    import xlsxwriter

    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as book:
        frame = pl.DataFrame({"amount (pmol)": [50], "lot": [7], "Note": ["x"], "none": [None]})
        frame.write_excel(book, "first")
        pl.DataFrame({"x": [1]}).write_excel(book, "second")
    table, notes = read_table(tmp_path / "a.xlsx", ["amount"]), Notes()
    assert table.unit(table.require("amount")) == "pmol"
    table.account(notes)
    assert notes.warnings == [
        "a.xlsx: these columns are not used: lot",
        "a.xlsx: only one sheet is read, and not second",
    ]


def test_names_come_back_as_they_were_written(tmp_path):
    frame = pl.DataFrame({"+ctrl": ["-80C", "=1"], "^s.*$": ["1", "2"], "*": ["3", "x" * 200_000]})
    write_tsv(frame, tmp_path / "a.tsv")
    table = read_table(tmp_path / "a.tsv")
    assert table.cells.equals(frame)
    assert table.numbers("^s.*$").tolist() == [1, 2]
