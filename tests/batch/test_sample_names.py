from fragrules import batch
from fragrules.export.formats import export
from tests.batch.studies import OPTIONS


def test_any_text_is_a_name_and_the_sheet_is_accounted_for(sheet, store, tmp_path):
    runs, names = sheet.parent / "runs", ["^s.*$", "*", "Sample"]
    rows = [
        f"{runs / run},{name},7" for run, name in zip(("low", "pool1", "pool2"), names, strict=True)
    ]
    (tmp_path / "sheet.csv").write_text("\n".join(["file,sample,vial", *rows]), encoding="utf-8")
    result = batch.process(tmp_path / "sheet.csv", store=store, **OPTIONS)
    assert result.lipids.columns[-3:] == names
    assert result.notes[0] == "sheet.csv: these columns are not used: vial"
    assert result.notes[1].startswith("1 study sample, 0 blanks, 2 QCs")
    (path,) = export(result, tmp_path, formats="metaboanalyst")
    assert path.read_text().startswith("Sample,^s.*$,*,Sample\n")
