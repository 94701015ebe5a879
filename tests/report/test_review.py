"""Deciding on names in the report, in Chromium."""

import polars as pl

import fragrules
from tests.report import samples
from tests.report.reading import click_row


def saved(page, button, path):
    with page.expect_download() as started:
        page.click(button)
    started.value.save_as(path)
    return path


def test_keys_make_decisions_that_the_next_report_starts_from(show, pg_rules, tmp_path):
    spectra, file = samples.write_mgf(tmp_path / "two.mgf"), tmp_path / "decisions.tsv"
    page = show(fragrules.annotate(spectra, rules=pg_rules))
    click_row(page, "PG 16:0/18:1")
    page.keyboard.type('nBMP 34:1\nc=a "sure" one\n')
    page.keyboard.press("ArrowDown")
    page.keyboard.press("a")
    saved(page, "#save-decisions", file)
    with file.open("a") as table:
        table.write("600.5\t50\tnegative\treject\t\t\t\n")
    result = fragrules.annotate(spectra, rules=pg_rules, decisions=file)
    assert result.lipids["name"].to_list() == ["BMP 34:1", "PG 18:0_18:2"]
    assert result.record["decided"][0]["note"] == '=a "sure" one'

    page = show(result)
    assert page.text_content("#review-state") == "3 decision(s), 1 without a match"
    click_row(page, "BMP 34:1")
    page.keyboard.press("r")
    again = pl.read_csv(saved(page, "#save-decisions", file), separator="\t")
    assert again["decision", "name"].rows() == [
        ("accept", "PG 18:0_18:2"), ("reject", None), ("reject", "PG 16:0/18:1"),
    ]  # fmt: skip


def test_the_rows_that_pass_the_filters_are_downloaded(show, spectra_result, tmp_path):
    page = show(spectra_result)
    page.fill("#search", "PG 36:2")
    table = pl.read_csv(saved(page, "#save-table", tmp_path / "rows.tsv"), separator="\t")
    assert table["Name", "m/z"].rows() == [("PG 18:0_18:2", 773.5338)]
