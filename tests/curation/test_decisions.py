"""Decisions on simulated runs, from their table to the results and exports."""

import polars as pl
import pytest

import fragrules
from fragrules import FragrulesError, batch, quantify
from fragrules.cli.destination import check_output
from fragrules.io.decisions import read_decisions
from fragrules.model.notes import Notes
from tests.builders import write
from tests.quantify.inputs import of_table
from tests.report import samples

HEADER = "mz,rt_s,polarity,decision,name,note\n"
# The rules name 747.5182 at 100 s PG 16:0/18:1, and 773.5338 at 130 s PG 18:0_18:2.
REVIEW = HEADER + (
    "747.5190,103,negative,rename,BMP 16:0_18:1,by its time\n"
    "773.5338,128,negative,reject,PG 36:2,\n"
    "773.5338,170,negative,accept,PG 18:0_18:2,\n"
)


@pytest.fixture
def annotate(tmp_path):
    def run(text, spectra=samples.SPECTRA):
        return fragrules.annotate(
            samples.write_mgf(tmp_path / "a.mgf", spectra),
            rules=samples.write_rules(tmp_path),
            decisions=write(tmp_path / "decisions.csv", text),
        )

    return run


@pytest.fixture(scope="module")
def sheet(tmp_path_factory):
    return samples.write_study(tmp_path_factory.mktemp("study"))


def process(sheet, **options):
    rules = samples.write_rules(sheet.parent)
    return batch.process(sheet, rules=rules, store=sheet.parent / "store", **options)


def doubts(result):
    return [text for text in result.warnings if text.startswith("decisions.csv")]


def test_decisions_reach_a_run_and_its_repeat(annotate, tmp_path):
    result = annotate(REVIEW)
    assert result.lipids["name", "class", "species", "formula", "adducts", "status"].rows() == [
        ("BMP 16:0_18:1", "BMP", "BMP 34:1", "C40H77O10P", "[M-H]-", "confident")
    ]
    assert result.lipids["flags"][0] == "user_renamed"
    first = result.annotations.filter(rank=1)
    assert first["status"].to_list() == ["confident", "rejected"]
    assert set(result.evidence.filter(name="PG 16:0/18:1")["rank"]) == {2}
    assert doubts(result) == [
        "decisions.csv:4: no match, so it is not applied: accept PG 18:0_18:2 at m/z 773.5338, "
        "170 s, negative: no peak is there"
    ]
    result.write(tmp_path / "out")
    assert fragrules.annotate(config=tmp_path / "out" / "run.json").lipids.equals(result.lipids)


@pytest.mark.parametrize(
    ("rows", "name", "doubt"),
    [
        ("773.5338,130,,accept,PG 16:0_20:2,", "PG 16:0_20:2", None),
        ("773.53,130,neg,Reject,,", None, None),
        ("773.5338,130,,reject,PI 30:0,", "PG 18:0_18:2", "now named PG 18:0_18:2"),
        ("773.5338,130,,accept,PI 30:0,", "PG 18:0_18:2", "now named PG 18:0_18:2"),
        ("773.5338,130,positive,reject,,", "PG 18:0_18:2", "no peak is there"),
        ("773.5538,130,,reject,,", "PG 18:0_18:2", "no peak is there"),
        ("773.5338,130,,rename,PG 36:1,", "PG 36:1", "no ion of PG 36:1 has this m/z"),
        ("773.5338,130,,rename,my lipid,", "my lipid", None),
        ("773.5338,130,,reject,,\n773.5338,130,,accept,,", "PG 18:0_18:2", "line 3 decides"),
        ("773.5338,130,,accept,,\n773.5338,130,,reject,,", None, "line 3 decides"),
    ],
)
def test_one_decision(annotate, rows, name, doubt):
    result = annotate(f"{HEADER}{rows}\n")
    assert result.lipids.filter(pl.col("mz") > 770)["name"].to_list() == ([name] if name else [])
    assert [doubt in text for text in doubts(result)] == ([True] if doubt else [])


def test_close_isomers_are_told_apart_or_left_alone(annotate):
    first = samples.SPECTRA[0]
    spectra = [first, ("later", first[1], 108, first[3])]
    assert annotate(f"{HEADER}747.5182,107,,reject,,\n", spectra).lipids["rt"].to_list() == [100]
    between = annotate(f"{HEADER}747.5182,104.5,,reject,,\n", spectra)
    assert between.lipids.height == 2
    assert "2 peaks fit about as well" in doubts(between)[0]


def test_a_laboratorys_list_names_what_has_no_name(annotate):
    spectra = [*samples.SPECTRA, ("bare", 804.5760, 300, {100.0: 5})]
    result = annotate("Name;m/z;RT (min)\nPC 34:1;804,5760;5,05\n", spectra)
    assert result.lipids.filter(rt=300)["name", "adducts", "formula"].rows() == [
        ("PC 34:1", "[M+HCOO]-", "C42H82NO8P")
    ]


def test_a_list_allows_for_the_runs_mass_error(annotate):
    spectra = [(t, mz * (1 + 8e-6), rt, peaks) for t, mz, rt, peaks in samples.SPECTRA]
    bare = ("bare", 804.5760 * (1 + 13e-6), 300, {100.0: 5})
    result = annotate("name,mz,rt_s\nPC 34:1,804.5760,300\n", [*spectra, bare])
    assert result.lipids.filter(rt=300)["adducts", "flags"].rows() == [
        ("[M+HCOO]-", "user_renamed")
    ]


def test_a_study_exports_a_name_that_no_rule_knows(sheet, tmp_path):
    listed = write(tmp_path / "list.csv", "name,mz,rt_s\nmy lipid,747.5182,100\n")
    result = process(sheet, decisions=listed, rt_range="120-140")
    assert result.lipids.filter(name="my lipid")["adducts", "formula"].rows() == [("", None)]
    result.write(tmp_path / "out")
    batch.export(tmp_path / "out", tmp_path / "out", formats="all")
    assert "my lipid" in (tmp_path / "out" / "results.mztab").read_text("utf-8")


def test_a_study_carries_decisions_into_every_table_and_export(sheet, tmp_path):
    result = process(sheet, decisions=write(tmp_path / "decisions.csv", REVIEW))
    assert result.amounts["name", "passed", "why_not", "flags"].rows() == [
        ("BMP 16:0_18:1", True, None, "user_renamed"),
        ("PG 18:0_18:2", False, "rejected", "user_rejected"),
    ]
    assert result.features["name"].drop_nulls().to_list() == ["BMP 16:0_18:1"]
    assert len(doubts(result)) == 1
    result.write(tmp_path / "out")
    assert_exported(tmp_path / "out")
    assert (
        quantify.process(tmp_path / "out")
        .amounts["name", "why_not"]
        .equals(result.amounts["name", "why_not"])
    )
    undone = write(tmp_path / "undo.csv", f"{HEADER}773.5338,130,,accept,PG 18:0_18:2,\n")
    again = quantify.process(tmp_path / "out", decisions=undone).amounts
    assert again["name", "passed"].rows() == [("BMP 16:0_18:1", True), ("PG 18:0_18:2", True)]


def assert_exported(folder):
    batch.export(folder, folder / "exports", formats="all")
    texts = {
        path.name: path.read_text("utf-8")
        for path in (folder / "exports").glob("*.*")
        if path.is_file() and path.suffix != ".xlsx" and "samples" not in path.name
    }
    assert len(texts) > 5
    assert "747.5" in (masses := texts.pop("inclusion_agilent_negative.csv"))
    assert "773.5" not in masses
    assert [name for name, text in texts.items() if "BMP 16:0_18:1" not in text] == []
    assert [name for name, text in texts.items() if "PG 18:0_18:2" in text] == []
    assert "user_renamed" in texts["results.mztab"]


def test_quantify_applies_decisions_to_a_folder_and_its_exports(sheet, tmp_path):
    run, rules = sheet.with_name("run0.mzML"), samples.write_rules(sheet.parent)
    fragrules.annotate(run, rules=rules).write(tmp_path, report=False)
    plain = quantify.process(tmp_path)
    result = quantify.process(tmp_path, decisions=write(tmp_path / "decisions.csv", REVIEW))
    before = plain.amounts.filter(species="PG 34:1")[plain.sample_names]
    assert result.amounts.filter(name="BMP 16:0_18:1")[plain.sample_names].equals(before)
    assert result.amounts["why_not"].to_list() == [None, "rejected"]
    result.write(tmp_path, report=False)
    assert_exported(tmp_path)


def test_a_table_without_masses_is_matched_by_name(tmp_path):
    result = of_table(
        tmp_path,
        "name,a,b\nPC 34:1,1,2\nPC 34:2,3,4\nPE 34:1,5,6\n",
        decisions="decision,name,was\nreject,PC 34:1,\nrename,PE 16:0_18:1,PE 34:1\n"
        "reject,PS 34:1,\n",
    )
    assert result.amounts["name", "passed", "a"].rows() == [
        ("PC 34:2", True, 3), ("PE 16:0_18:1", True, 5), ("PC 34:1", False, None),
    ]  # fmt: skip
    assert len(doubts(result)) == 1


def test_a_rejection_in_one_polarity_warns_of_the_other(tmp_path):
    result = of_table(
        tmp_path,
        "name,polarity,a,b\nPC 34:1,positive,1,2\nPC 16:0_18:1,negative,3,4\n",
        decisions="decision,name,polarity\nreject,PC 16:0_18:1,negative\n",
    )
    assert any(text.startswith("PC 34:1 still passes in positive") for text in result.warnings)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{HEADER}700.5,100,negative,rejetc,,\n", ':2: "rejetc" is no decision'),
        (f"{HEADER}700.5,100,both,reject,,\n", ':2: "both" is no polarity'),
        (f"{HEADER}700.5,100,,rename,,\n", ":2: a new name is needed"),
        (f"{HEADER},100,,reject,,\n", ":2: give the peak's"),
        ("mz,rt_s,decison,name\n700.5,100,reject,PC 34:1\n", 'name it "decision"'),
        ("mz,rt,name\n700.5,5.2,PC 34:1\n", "may be minutes"),
    ],
)
def test_a_bad_table_is_refused(tmp_path, text, cause):
    with pytest.raises(FragrulesError, match=cause):
        read_decisions(write(tmp_path / "decisions.csv", text), Notes())


@pytest.mark.parametrize("rt_unit", [None, "minutes"])
def test_a_tolerance_in_seconds_is_read_as_seconds(tmp_path, rt_unit):
    path = write(tmp_path / "d.csv", "mz,rt_s,decision,rt_tolerance_s\n760.585,400,accept,5\n")
    assert read_decisions(path, Notes(), rt_unit)[0].rt_tolerance_s == 5


def test_replacing_curated_results_without_the_decisions_draws_a_warning(
    annotate, tmp_path, capsys
):
    annotate(REVIEW).write(tmp_path / "out", report=False)
    for options, warned in (({}, True), ({"decisions": tmp_path / "d.csv"}, False)):
        check_output(fragrules.Result, tmp_path / "out", True, options)
        assert ("give --decisions to keep them" in capsys.readouterr().err) == warned


def test_a_table_may_hold_no_decision_yet(tmp_path):
    assert read_decisions(write(tmp_path / "decisions.csv", HEADER), Notes()) == []


@pytest.mark.parametrize(
    "text",
    [
        "mz,rt_s,name,rt_tolerance_s\n747.5,90,PG 34:1,12\n",
        "mz,rt_min,name,rt_tolerance_min\n747.5,1.5,PG 34:1,0.2\n",
        "mz,rt,name,rt_tolerance\n747.5,1.5 min,PG 34:1,12s\n",
        "Metabolite name\tm/z\tRT [min]\tRT tolerance [min]\nPG 34:1\t747.5\t1.5\t0.2\n",
    ],
)
def test_times_and_their_tolerances_take_a_unit(tmp_path, text):
    (own,) = read_decisions(write(tmp_path / "list.txt", text), Notes())
    assert (own.rt_s, own.rt_tolerance_s) == (90, 12)


@pytest.mark.parametrize(
    ("header", "cells", "message"),
    [
        ("rt_s", ("90", "1.5 min"), 'txt:3: "1.5 min" .* another unit than its header'),
        ("rt", ("90", "1.5 min"), 'txt:2: "90" .* needs the unit'),
        ("rt", ("90 s", "2 mg"), 'txt:3: "2 mg" .* needs the unit'),
    ],
)
def test_units_of_time_are_never_guessed(tmp_path, header, cells, message):
    text = f"mz,{header},name\n" + "".join(f"747.5,{cell},PG 34:1\n" for cell in cells)
    with pytest.raises(FragrulesError, match=message):
        read_decisions(write(tmp_path / "list.txt", text), Notes())
