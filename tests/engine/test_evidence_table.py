import fragrules
from fragrules.chem.adduct import parse_adduct
from fragrules.chem.formula import parse_formula
from tests.builders import mgf_text, write


def test_an_ion_that_two_conditions_list_has_one_row(tmp_path):
    rules = write(
        tmp_path / "PX.yaml",
        "format: 1\nclass: PX\nformula: C8H20NO6P\nchains: [acyl, acyl]\nions:\n- adducts: [M+H]\n"
        "  class_fragments: [any_of: [C5H15NO4P+, C5H12N+], any_of: [C5H15NO4P+, C2H6O4P+]]\n",
    )
    precursor = parse_adduct("M+H").mz(parse_formula("C42H82NO8P").mass)
    spectrum = write(tmp_path / "a.mgf", mgf_text(precursor, {184.0733: 100}, "1+"))
    result = fragrules.annotate(spectrum, rules=[rules])
    assert result.evidence["rule"].to_list() == ["C5H15NO4P+"]
