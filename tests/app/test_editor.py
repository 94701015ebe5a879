"""The rule editor."""

import pytest
from playwright.sync_api import expect

from fragrules.app.editor import Draft, examine
from tests import lessons
from tests.app.using import download, open_panel, run, upload
from tests.builders import PG_FILE
from tests.report import samples

PEAKS = "\n".join(f"{mz} {height}" for mz, height in samples.PG_34_1.items())
DRAFT = Draft(samples.RULES, "PG 16:0/18:1", "747.5182", "negative", PEAKS)


@pytest.fixture
def editor(page):
    page.click("a[data-value='editor']")
    expect(page.locator("#problems")).to_have_text("Valid: no errors and no warnings.")
    return page


def test_a_broken_rule_shows_its_line_until_it_is_mended(editor, tmp_path):
    editor.fill("#yaml", samples.RULES.replace("sn2: [lysopg_M-H,", "sn2: [lysopg_M-H-H20,"))
    expect(editor.locator("#problems")).to_contain_text("rule.yaml:12:")
    expect(editor.locator("#problems")).to_contain_text("H2O")
    expect(editor.locator("#gutter .error")).to_have_text("12")
    expect(editor.locator("#verdict")).to_have_text("Mend the errors first.")
    editor.click(".problem.error")
    selected = "text => text.value.slice(text.selectionStart, text.selectionEnd)"
    assert editor.eval_on_selector("#yaml", selected) == "      sn2: [lysopg_M-H-H20, fa_M-H]"

    editor.fill("#yaml", samples.RULES)
    expect(editor.locator("#gutter .error")).to_have_count(0)
    for field in ("lipid", "precursor", "peaks"):
        editor.fill(f"#{field}", getattr(DRAFT, field))
    expect(editor.locator("#expected")).to_contain_text("483.2728")
    expect(editor.locator("#verdict")).to_contain_text("called as PG 16:0/18:1")
    editor.fill("#peaks", PEAKS.replace("152.9958", "150"))
    expect(editor.locator("#verdict .alert")).to_contain_text("not called")
    expect(editor.locator("#verdict tr", has_text="C3H6O5P-")).to_contain_text("failed")
    assert download(editor, "Download the class file", tmp_path).read_text() == samples.RULES


def test_a_standard_class_opens_with_its_example(editor):
    editor.select_option("#template", "PE")
    expect(editor.locator("#verdict")).to_contain_text("called as PE ")
    assert "class: PE\n" in editor.input_value("#yaml")


def test_a_class_is_learned_and_then_improved(editor, tmp_path):
    before = editor.input_value("#yaml")
    open_panel(editor, "Learn from spectra")
    editor.click("#learn")
    expect(editor.locator("#learned")).to_contain_text("Choose a file of spectra")
    spectra, labels = lessons.files(tmp_path, map(lessons.anion, lessons.CHAINS))
    upload(editor, "learn_spectra", spectra)
    upload(editor, "learn_labels", labels)
    editor.fill("#learn_class", "PBut")
    editor.click("#learn")
    expect(editor.locator("#learned pre")).to_contain_text("formula: C7H17O6P")
    assert editor.input_value("#yaml") == before
    editor.click("#take_learned")
    expect(editor.locator("#verdict")).to_contain_text("called as PBut ")

    lines = editor.input_value("#yaml").splitlines()
    editor.fill("#yaml", "\n".join(line for line in lines if "lyso_M" not in line))
    editor.click("#improve")
    expect(editor.locator("#learned pre")).to_contain_text("+        - {fragment: lyso_M-H-H2O")


def test_the_edited_class_joins_an_analysis(editor, tmp_path):
    peaks = {153.0322: 10, 209.0584: 15, 255.2330: 45, 281.2486: 100}
    editor.click("a[data-value='analyse']")
    upload(editor, "files", samples.write_mgf(tmp_path / "new.mgf", [("a", 729.5440, 9, peaks)]))
    open_panel(editor, "Rules")
    editor.check("#use_editor")
    expect(run(editor).locator("#details h2")).to_have_text("PBut 16:0_18:1")


@pytest.mark.parametrize(
    "peaks",
    [
        PEAKS.replace(" ", "\t").replace("\n", "\r\n"),
        f"BEGIN IONS\nPEPMASS=747.5182\nCHARGE=1-\n{PEAKS}\nEND IONS",
        f"Name: x\nPrecursorMZ: 747.5182\nIon_mode: N\nNum Peaks: 6\n{PEAKS}",
    ],
)
def test_a_spectrum_may_be_pasted_in_several_forms(peaks):
    assert examine(DRAFT._replace(peaks=peaks)).verdict.verdicts["called"].to_list() == [True]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"peaks": "152.9958 8\nrubbish"}, "Line 2 of the spectrum: "),
        ({"precursor": "about 700"}, "Give the precursor's m/z"),
        ({"lipid": "PQ 34:1"}, "PQ"),
        ({"rules": ""}, "Mend the errors first."),
    ],
)
def test_mistakes_are_explained(change, message):
    assert message in examine(DRAFT._replace(**change)).verdict


def test_edits_are_discarded_only_after_asking(editor):
    answers = ["dismiss", "accept"]
    editor.on("dialog", lambda dialog: getattr(dialog, answers.pop(0))())
    editor.fill("#yaml", PG_FILE.replace("747.5182", "765.5287"))
    hint = editor.locator(".problem", has_text="off by H2O")
    assert hint.evaluate("box => box.scrollWidth <= box.clientWidth")
    editor.select_option("#template", "PE")
    expect(editor.locator("#template")).to_have_value("")
    assert "765.5287" in editor.input_value("#yaml")
    for name in ("PE", "PS"):  # the second replaces no edits
        editor.select_option("#template", name)
        expect(editor.locator("#verdict")).to_contain_text(f"called as {name} ")
    assert answers == []
    assert [fault[:15] for fault in editor.faults] == ["dialog: Discard"] * 2
    editor.faults.clear()
