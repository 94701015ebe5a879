"""Reading tables of lipids, the filters, polarities, sums and comparisons."""

import json

import fastexcel
import numpy as np
import pytest
from scipy import stats

from fragrules import quantify
from fragrules.base.errors import FragrulesError
from tests.quantify.inputs import cell, ion, of_study, of_table, values


@pytest.mark.parametrize(
    "text",
    [
        "name,a,^b.*$\nPC 34:1,1.5,NA\nPE 34:1,2,3\n",
        "name,a,^b.*$\nPC 34:1,1.5,<LOD\nPE 34:1,2,3\n",
        "name;a;^b.*$\nPC 34:1;1,5;n.d.\nPE 34:1;2;3\n",
        "name,PC 34:1,PE 34:1\na,1.5,2\n^b.*$,,3\n",
        ",PC 34:1,PE 34:1\na,1.5,2\n^b.*$,,3\n",
        "Lipid;Class;m/z;rt_s;a;^b.*$\nPC 34:1;PC;760,58;300;1,5;\nPE 34:1;PE;718,54;310;2;3\n",
        "Sample,a,^b.*$\nLabel,x,y\nPC 34:1,1.5,\nPE 34:1,2,3\nTotal,3.5,3\n",
        "name,who,a,^b.*$,mean\nPC 34:1,me,1.5,,1.5\nPE 34:1,me,2,3,2.5\n",
    ],
)
def test_layouts(tmp_path, text):
    result = of_table(tmp_path, text)
    assert result.sample_names == ["a", "^b.*$"]
    assert (values(result, "PC 34:1"), values(result, "PE 34:1")) == ([1.5, None], [2, 3])
    assert bool(result.warnings) == ("Total" in text or "mean" in text)
    result.write(tmp_path / "out")
    again = quantify.process(tmp_path / "out" / "amounts.tsv")
    assert again.amounts[result.sample_names].equals(result.amounts[result.sample_names])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,a\nPC 34:1,1\nPC 34:2,2\nPE 34:1,1x\n", 'areas.csv:4: column "a" needs a number'),
        ("name,a,a\nPC 34:1,1,2\n", 'two columns are named "a"'),
        ("name,a\nPC 34:1,1\n,2\n", "areas.csv:3: this row has no name"),
        ("name,class\nPC 34:1,PC\n", "no column holds numbers"),
        ("group,PC 34:1,PE 34:1\nwt,1,2\n", 'no column is named "sample"'),
        ("x,y\n1,2\n", 'no column is named "name"'),
    ],
)
def test_bad_tables_are_refused(tmp_path, text, message):
    with pytest.raises(FragrulesError, match=message):
        of_table(tmp_path, text)


def test_a_row_without_any_value_is_warned_of(tmp_path):
    (warning,) = of_table(tmp_path, "name,a\nPC 34:1,1\nend of table,\n").warnings
    assert "no value at all for end of table" in warning


STUDY = """\
name,status,a1,a2,a3,b1,b2,q1,q2,q3,t1,pb1,pb2,sb
type,,,,,,,BQC,BQC,BQC,TQC,PBLK,PBLK,SBLK
group,,wt,wt,wt,ko,ko,,,,,,,
PC 32:0,confident,90,100,110,180,220,100,110,90,900,4,6,500
PC 32:1,confident,10,10,10,10,10,10,10,10,10,5,5,0
PC 32:2,confident,10,10,10,10,10,5,10,15,10,,,
PC 34:1,confident,10,,,0,,10,10,10,10,,,
PC 34:2,tentative,10,10,10,10,10,10,10,10,10,,,
PC 34:3,confident,0,0,0,50,70,20,20,20,20,1,1,1
PE 34:1,confident,10,20,30,20,30,20,20,20,20,,,
"""


def test_each_filter_says_why_and_deletes_nothing(tmp_path):
    result = of_table(tmp_path, STUDY)
    assert result.amounts["why_not"].to_list() == [
        None, "blank_ratio", "qc_cv", "missing", "status", None, None,
    ]  # fmt: skip
    assert result.amounts["blank_ratio", "qc_cv", "missing"].row(0) == (22, 10, 0)
    lax = {"min_blank_ratio": 2, "max_qc_cv": 50, "max_missing": 80, "status": "tentative"}
    assert of_table(tmp_path, STUDY, **lax).amounts["passed"].all()


def test_sums_and_percentages_are_of_what_passed(tmp_path):
    result = of_table(tmp_path, STUDY)
    assert result.class_sums["class", "n_lipids", "b1"].rows() == [("PC", 2, 230), ("PE", 1, 20)]
    assert result.class_percent["unit", "b1"].rows() == [("% of area", 92), ("% of area", 8)]
    assert result.lipid_percent["b1"].to_list() == pytest.approx([1800 / 23, 500 / 23, 100])


def test_mol_percent_of_weights_counts_molecules(tmp_path):
    table = "name,a\nPC 28:0,100\nPC 44:0,100\nPC 33:1(d7),100\n"
    result = of_table(tmp_path, table, standards="name,amount (ng)\nPC 33:1(d7),10\n")
    assert result.lipid_percent["unit", "a"].rows() == [("mol%", pytest.approx(50))] * 2


def test_comparisons_are_welchs_with_benjamini_and_hochberg(tmp_path):
    found = of_table(tmp_path, STUDY).comparisons
    groups = [([180, 220], [90, 100, 110]), ([50, 70], [25] * 3), ([20, 30], [10, 20, 30])]
    with pytest.warns(RuntimeWarning):  # of the group without variance
        expected = [stats.ttest_ind(*map(np.log, own), equal_var=False).pvalue for own in groups]
    assert found["group", "reference"].row(0) == ("ko", "wt")
    assert found["fold_change"].to_list() == [2, np.inf, 1.25]
    assert found["p_value"].to_list() == pytest.approx(expected)
    assert found["adjusted_p"].to_list() == pytest.approx(stats.false_discovery_control(expected))
    assert of_table(tmp_path, STUDY, reference="ko").comparisons["fold_change"][0] == 0.5
    with pytest.raises(FragrulesError, match="no group of study samples is named"):
        of_table(tmp_path, STUDY, reference="other")


def test_the_workbook_has_the_tables_and_claims_only_what_was_done(tmp_path):
    result = of_table(tmp_path, "name,a,b\nPC 34:1,1,2\n", max_missing=100)
    assert result.methods == f"Lipids were quantified with fragrules {result.record['version']}."
    result = of_table(tmp_path, STUDY, max_qc_cv=25)
    result.write(tmp_path / "out", report=False)
    book = fastexcel.read_excel(tmp_path / "out" / "amounts.xlsx")
    amounts, settings, methods = (
        book.load_sheet(name).to_polars() for name in ("amounts", "settings", "methods")
    )
    assert amounts["name", "passed", "b1"].equals(result.amounts["name", "passed", "b1"])
    assert ("max_qc_cv", "25.0") in settings.rows()
    assert "at most 25%" in methods["text"][0] and "3 of 7" in methods["text"][0]
    assert "standard" not in methods["text"][0] and "drift" not in methods["text"][0]


def test_a_record_repeats_the_work_and_notices_a_changed_input(tmp_path):
    sheet, standards = "sample,amount (mg)\na1,2\n", "name,amount (pmol)\nPC 32:0,5\n"
    result = of_table(tmp_path, STUDY, samples=sheet, standards=standards, sample_amount="4mg")
    assert cell(result, "PC 32:0", "qc_cv") == 0  # the sheet has left the kinds as they were
    result.write(tmp_path / "out", report=False)
    record = tmp_path / "out" / "quantify.json"
    assert json.loads(record.read_text("utf-8"))["format"] == 1
    assert quantify.process(config=record).amounts.equals(result.amounts)
    (tmp_path / "standards.csv").write_text(standards.replace("5", "6"))
    assert "standards.csv: changed since" in quantify.process(config=record).warnings[-1]


def test_an_injection_that_stands_out_is_named_and_left_out_of_the_components(tmp_path):
    areas = np.exp(np.random.default_rng(1).normal(8, 0.1, (20, 12)))
    areas[:10, :6] *= 1.4
    areas[:, 3] /= 10
    areas[:, 8] *= np.exp(np.linspace(-2, 2, 20))
    rows = [f"PC {20 + n}:0," + ",".join(map(str, own)) for n, own in enumerate(areas)]
    result = of_table(tmp_path, "\n".join(["name," + ",".join("abcdefghijkl"), *rows]))
    odd = result.injections.drop_nulls("outlier")
    assert odd["sample", "outlier", "pc1"].rows() == [("d", "level", None), ("i", "pattern", None)]
    sides = np.sign(result.injections["pc1"].drop_nulls().to_numpy())
    assert abs(sides[:5].sum() - sides[5:].sum()) == 10


NEGATIVE = {"adduct": "[M-H]-"}
BOTH = [
    ion("PC 34:1", 10, 20, None, None),
    ion("PC 36:4", 30, 40, None, None, rt=250.0),
    ion("PC 34:1", None, None, 1, 2, name="PC 16:0_18:1", adduct="[M+HCOO]-", rt=304.0),
    ion("PE 34:1", None, None, 5, 6, **NEGATIVE),
]


@pytest.mark.parametrize(
    ("names", "samples"),
    [
        (["a_pos", "b_pos", "a_neg", "b_neg"], None),
        (["pos/a", "pos/b", "neg/a", "neg/b"], None),
        (["r1", "r2", "r3", "r4"], {"specimen": [*"abab"]}),
    ],
)
def test_a_samples_two_runs_become_one_column_and_a_lipid_one_row(tmp_path, names, samples):
    result = of_study(tmp_path, BOTH, names, samples=samples)
    assert result.amounts["name", "polarity", "a", "b", "passed"].rows() == [
        ("PC 16:0_18:1", "positive", 10, 20, True),
        ("PC 36:4", "positive", 30, 40, True),
        ("PE 34:1", "negative", 5, 6, True),
    ]
    assert "positive for PC" in result.methods
    assert not result.warnings


def test_the_polarity_with_a_standard_is_chosen(tmp_path):
    standard = ion("PC 33:1(d7)", None, None, 1, 1, adduct="[M+HCOO]-")
    names = ["a_pos", "b_pos", "a_neg", "b_neg"]
    result = of_study(
        tmp_path, [*BOTH, standard], names, standards="name\nPC 33:1(d7)\n", isotopes=False
    )
    assert values(result, "PC 16:0_18:1") == [1, 2]
    assert cell(result, "PC 36:4", "why_not") == "no_standard,polarity"


def test_runs_that_cannot_be_paired_stay_apart_with_a_warning(tmp_path):
    result = of_study(tmp_path, BOTH, ["r1", "r2", "r3", "r4"])
    assert (result.amounts.height, result.amounts["passed"].all()) == (4, True)
    assert "no partner of the other polarity: r1, r2, r3, r4" in result.warnings[0]


def test_names_are_unique(tmp_path):
    result = of_study(
        tmp_path, [ion("LPC 16:0", 3, rt=70.0), ion("LPC 16:0", 21, rt=80.0)], ["unit"]
    )
    assert result.amounts["name", "unit (sample)"].rows() == [
        ("LPC 16:0 @70s", 3),
        ("LPC 16:0", 21),
    ]
    twice = of_table(tmp_path, "name,a\nPC 34:1,2\nPC 34:1,1\n")
    assert twice.amounts["name"].to_list() == ["PC 34:1", "PC 34:1 #2"]


def test_what_describes_the_samples_is_not_taken_for_a_lipid_in_silence(tmp_path):
    result = of_table(tmp_path, "name,a,b\nsex,m,f\nage,31,45\nPC 34:1,1,2\nPE 34:1,3,4\n")
    assert set(result.amounts["name"]) == {"age", "PC 34:1", "PE 34:1"}
    assert [warning.rpartition(": ")[2] for warning in result.warnings] == ["sex", "age"]
    result = of_table(tmp_path, "sample,BMI,PC 34:1,PE 34:1\na,21,1,2\nb,25,3,4\n")
    assert [warning.rpartition(": ")[2] for warning in result.warnings] == ["BMI"]


def test_a_polarity_has_the_same_words_in_every_table(tmp_path):
    text = "name,ion mode,a\nPC 34:1,ESI+,1\nPE 34:1,N,2\nSM 34:1;O2,NA,3\n"
    result = of_table(tmp_path, text)
    found = [cell(result, name, "polarity") for name in ("PC 34:1", "PE 34:1", "SM 34:1;O2")]
    assert found == ["positive", "negative", None]


def test_a_standard_whose_name_cannot_be_read_gets_advice(tmp_path):
    standards = "name,class\nC15 Ceramide-d7,Cer\n"
    result = of_table(tmp_path, "name,a\nCer 34:1;O2,1\n", standards=standards)
    assert "was not found; write its name in shorthand" in result.warnings[0]


def test_a_group_that_differs_as_a_whole_is_no_outlier_and_three_qcs_have_levels(tmp_path):
    areas = np.exp(np.random.default_rng(1).normal(8, 0.08, (200, 13)))
    areas[:, 7:10] *= 2.5 * np.exp(np.linspace(-1, 1, 200))[:, None]
    areas[:, 9] *= 10
    areas[:, 10] *= 1.04
    groups = ["wt"] * 7 + ["ko"] * 3 + ["QC"] * 3
    rows = [f"PC {20 + n // 5}:{n % 5}," + ",".join(map(str, own)) for n, own in enumerate(areas)]
    head = ["name," + ",".join("abcdefghijklm"), "group," + ",".join(groups)]
    injections = of_table(tmp_path, "\n".join([*head, *rows])).injections
    assert injections.drop_nulls("outlier")["sample", "outlier"].rows() == [("j", "level")]
    assert injections["level"][10] / injections["level"][11] == pytest.approx(1.04, abs=0.015)
