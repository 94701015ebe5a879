"""A whole study in the app, in Chromium."""

import polars as pl
from playwright.sync_api import expect

from tests.app.using import download, open_panel, run


def sheet(book, name, key):
    return {row[key]: row for row in pl.read_excel(book, sheet_name=name).to_dicts()}


def test_from_runs_through_a_rejection_and_a_new_name_to_the_workbook(page, tmp_path):
    page.check("input[value='batch']")
    page.select_option("#on_disk", ["study/run0.mzML", "study/run2.mzML"])
    report = run(page)
    report.locator("#table tr", has_text="PG 16:0").first.click()
    page.keyboard.press("n")
    page.keyboard.type("BMP 16:0_18:1\n")
    report.locator("#table tr", has_text="773.53").first.click()
    page.keyboard.press("r")
    expect(report.locator("#review-state")).to_have_text("2 decision(s)")

    open_panel(page, "Samples")
    for row, group in enumerate(("=low", "high")):
        page.locator("[data-field='group']").nth(row).fill(group)
    open_panel(page, "Standards")
    page.reload()  # nothing is lost with the page
    expect(report.locator("#table")).to_contain_text("✗ rejected")
    open_panel(page, "Standards")
    for field, text in {"name": "BMP 16:0_18:1", "amount": "50 pmol"}.items():
        page.locator(f"[data-edits='standards'] [data-field='{field}']").first.fill(text)
    run(page, "#apply")

    book = download(page, "Download the workbook", tmp_path)
    amounts = sheet(book, "amounts", "name")
    renamed, rejected = amounts["BMP 16:0_18:1"], amounts["PG 18:0_18:2"]
    assert (renamed["class"], renamed["unit"], renamed["run2"]) == ("BMP", "pmol", 50)
    assert "user_renamed" in renamed["flags"]
    assert (rejected["passed"], rejected["why_not"]) == (False, "rejected")
    assert not any(name.startswith("PG 16:0") for name in amounts)
    assert [own["applied"] for own in sheet(book, "decisions", "decision").values()] == [True] * 2
    assert [*sheet(book, "injections", "group")] == ["=low", "high"]
    expect(report.locator("#review-state")).to_have_text("2 decision(s)")
