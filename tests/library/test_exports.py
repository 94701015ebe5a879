import polars as pl

from fragrules import batch, library
from fragrules.io.spectrum_files import read_spectra


def test_entries_without_a_formula_are_exported_and_isotopes_are_not(runs, shelf, tmp_path):
    result = library.annotate(runs / "aif.mzML", libraries=shelf)
    result.write(tmp_path / "results", report=False)
    for path in batch.export(result, tmp_path / "object"):
        assert path.stat().st_size
    for path in batch.export(tmp_path / "results", tmp_path / "folder"):
        assert path.read_bytes() == (tmp_path / "object" / path.name).read_bytes(), path.name

    assert result.annotations.filter(isotope=1).height
    listed = pl.read_csv(tmp_path / "folder" / "inclusion_list.csv")
    assert listed.height == result.rank1.filter(isotope=0)["name"].count()
    assert set(listed.select("name", "mz", "charge", "formula").rows()) == {
        ("Alpha", 300.2, 1, None),
        ("Beta", 410.3, 1, None),
    }
    spectra = read_spectra(tmp_path / "folder" / "spectra.mgf")
    assert {180.1, 95.05} <= set(spectra.mz.round(2))
