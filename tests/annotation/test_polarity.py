import pytest

import fragrules
from tests.builders import mgf_text, write

PE = (716.5236, {140.0118: 6, 196.0380: 8, 255.2330: 50, 281.2486: 100, 452.2783: 12})
PC = (760.5851, {86.0964: 6, 124.9998: 5, 184.0733: 100})
NOTHING = (500.1234, {111.11: 1})


def annotated(tmp_path, *spectra):
    text = "".join(mgf_text(*spectrum) for spectrum in spectra)
    return fragrules.annotate(write(tmp_path / "a.mgf", text), classes=["PC", "PE"])


def test_fragments_tell_the_polarity_of_a_whole_file(tmp_path):
    result = annotated(tmp_path, (*PE, ""), (*NOTHING, ""))
    assert result.features["polarity"].to_list() == ["negative", "negative"]
    assert result.annotations["species"][0] == "PE 34:1"
    assert any("both were tried: 2 are read as negative" in text for text in result.warnings)


def test_in_a_file_of_both_each_spectrum_decides(tmp_path):
    result = annotated(tmp_path, (*PE, ""), (*PC, "1-\nIONMODE=positive"), (*NOTHING, ""))
    assert result.features["polarity"].to_list() == ["negative", "positive", None]
    assert any("1 spectra state both polarities" in text for text in result.warnings)


def test_a_mass_alone_decides_nothing(tmp_path):
    with pytest.raises(fragrules.FragrulesError, match="give --polarity"):
        annotated(tmp_path, (PC[0], NOTHING[1], ""))


@pytest.mark.parametrize(("spectrum", "is_doubted"), [(PE, True), (PC, False), (NOTHING, False)])
def test_a_positive_charge_on_negative_spectra_is_doubted(tmp_path, spectrum, is_doubted):
    warnings = annotated(tmp_path, (*spectrum, "1+")).warnings
    assert any("fit negative ions far better" in text for text in warnings) == is_doubted
