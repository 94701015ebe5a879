"""The report of single runs, in Chromium."""

from dataclasses import replace

import polars as pl
import pytest

import fragrules
from benchmarks.report import write_large_run
from fragrules.annotation.result import collect
from fragrules.model.annotated import Annotated
from fragrules.report import run
from tests.report import samples
from tests.report.reading import (
    click_row,
    colliding_labels,
    column,
    legend,
    peak_labels,
    rule_lines,
)


def test_a_click_labels_each_matched_peak_and_no_other(show, spectra_result):
    page = show(spectra_result)
    click_row(page, "PG 16:0/18:1")
    assert peak_labels(page) == samples.PG_34_1_LABELS
    assert colliding_labels(page) == []
    assert {"m/z", "Relative intensity (%)"} <= {
        *page.locator("#spectrum text").all_text_contents()
    }


def test_rules_pass_fail_or_are_not_found(show, spectra_result):
    page = show(spectra_result)
    outcomes = {}
    for name in ("PG 16:0/18:1", "PG 18:0_18:2"):
        click_row(page, name)
        outcomes[name] = {line[2]: line[0] for line in rule_lines(page)}
    position = "lysopg_sn1/lysopg_sn2 >= 2"
    assert outcomes["PG 16:0/18:1"][position] == "✓ passed"
    assert outcomes["PG 18:0_18:2"][position] == "✗ failed"
    assert outcomes["PG 18:0_18:2"]["C3H6O5P-"] == "✓ passed"
    assert outcomes["PG 18:0_18:2"]["C3H8O6P-"] == "not found"


def test_an_optional_condition_fails_nothing(show, tmp_path):
    rules = samples.write_rules(tmp_path)
    rules.write_text(samples.RULES.replace("- C3H8O6P-", "- {compare: C3H6O5P- >= 50%}"))
    page = show(fragrules.annotate(samples.write_mgf(tmp_path / "a.mgf"), rules=rules))
    click_row(page, "PG 16:0/18:1")
    assert {line[2]: line[0] for line in rule_lines(page)}["C3H6O5P- >= 50%"] == "does not hold"


def test_a_runner_up_shows_its_own_peaks(show, spectra_result):
    page = show(spectra_result)
    click_row(page, "PG 18:0_18:2")
    click_row(page, "PG 16:0_20:2", "#rivals")
    assert peak_labels(page) == {
        "152.9958": "C3H6O5P-", "255.2330": "fa_M-H (16:0)", "307.2643": "fa_M-H (20:2)",
    }  # fmt: skip


def test_search_sort_and_filters(show, spectra_result):
    marked = spectra_result.annotations.with_columns(
        q_value=pl.Series([0.01, 0.2, None]), flags=pl.Series([None, "tied,rt_outlier", "tied"])
    )
    page = show(replace(spectra_result, annotations=marked))
    first, second, runner_up = "PG 16:0/18:1", "PG 18:0_18:2", "PG 16:0_20:2"
    assert column(page, "Name") == [first, second]
    page.uncheck("#filter-rank")
    assert column(page, "Name") == [first, second]
    page.select_option("#filter-status", label="all")
    assert column(page, "Name") == [first, second, runner_up]
    for text, found in (("pg 16:0", [first, runner_up]), ("34:1", [first]), ("6:0", [])):
        page.fill("#search", text)
        assert column(page, "Name") == found
    page.fill("#search", "")
    for key, choice, found in (
        ("flags", "rt_outlier", [second]),
        ("level", "sn_position", [first]),
    ):
        page.select_option(f"#filter-{key}", label=choice)
        assert column(page, "Name") == found
        page.select_option(f"#filter-{key}", label="all")
    page.click("#table th button:text-is('q-value')")
    page.click("#table th button:text-is('q-value')")
    assert column(page, "q-value") == ["0.2", "0.01", ""]
    page.fill("#filter-q_value", "0.05")
    assert column(page, "Name") == [first]
    assert page.text_content("#shown") == "1 of 3 rows"
    assert page.get_attribute("#chart-0 > svg .points", "d").count("M") == 1


def test_the_map_and_the_keys_choose_rows(show, spectra_result):
    page = show(spectra_result)
    points = page.locator("#chart-0 > svg .points").bounding_box()
    page.mouse.click(points["x"] + points["width"] - 3, points["y"] + 3)
    page.wait_for_selector("#details h2:text-is('PG 18:0_18:2')")
    page.press("#table", "ArrowUp")
    page.wait_for_selector("#details h2:text-is('PG 16:0/18:1')")
    assert peak_labels(page) == samples.PG_34_1_LABELS


def test_dragging_zooms_the_spectrum(show, spectra_result):
    page = show(spectra_result)
    click_row(page, "PG 16:0/18:1")
    page.locator("#spectrum").scroll_into_view_if_needed()
    chains = page.locator("#spectrum > svg .sticks").last.bounding_box()
    page.mouse.move(chains["x"] - 10, chains["y"] + 50)
    page.mouse.down()
    page.mouse.move(chains["x"] + chains["width"] / 2, chains["y"] + 50)
    page.mouse.up()
    assert set(peak_labels(page)) == {"255.2330", "281.2486"}
    page.dblclick("#spectrum > svg")
    assert peak_labels(page) == samples.PG_34_1_LABELS


def test_a_narrow_axis_still_shows_its_scale(show, spectra_result):
    page = show(spectra_result)
    fewest = """Math.min(...Array.from({length: 999}, (_, i) => (i + 1) / 10)
                  .map(half => ticks([-half, half], 1).length))"""
    assert page.evaluate(fewest) >= 3


def test_many_labels_stand_in_the_order_of_their_peaks(show, spectra_result):
    own = spectra_result.runs[0]
    masses = pl.Series([250.0 + number for number in range(18)])
    ions = own.matched[[0] * 18].with_columns(mz=masses, intensity=300 - masses)
    page = show(replace(spectra_result, runs=[Annotated(own.evidence, own.annotations, ions)]))
    click_row(page, "PG 16:0/18:1")
    assert [float(mz) for mz in peak_labels(page)] == masses.to_list()
    lefts = [label.bounding_box()["x"] for label in page.locator(".peak-label").all()]
    assert lefts == sorted(lefts)
    assert colliding_labels(page) == []


def test_fragment_chromatograms_lie_on_the_precursors(show, dia_result):
    page = show(dia_result)
    click_row(page, "PG 16:0/18:1")
    names = legend(page, "#chromatograms")
    assert names[0].endswith("precursor")
    assert sum("fa_M-H" in name for name in names) == 2
    assert page.locator("#chromatograms > svg .line").count() == len(names) == 6
    assert "Retention time (s)" in page.locator("#chromatograms text").all_text_contents()


def test_names_stay_text(show, tmp_path, pg_rules):
    title = f"</script>{samples.MARKUP}"
    spectra = samples.write_mgf(tmp_path / "a&amp;b.mgf", [(title, 747.5182, 9, samples.PG_34_1)])
    result = fragrules.annotate(spectra, rules=pg_rules)
    result.warnings.append(samples.MARKUP)
    renamed = {key: pl.lit(samples.MARKUP) for key in ("name", "class")}
    own = result.runs[0]
    result.annotations = own.annotations = own.annotations.with_columns(**renamed)
    own.matched = own.matched.with_columns(**renamed, rule=pl.lit(samples.MARKUP))
    page = show(result)
    click_row(page, "onerror")
    assert page.text_content("h1") == "a&amp;b.mgf"
    assert column(page, "Feature") == [title]
    assert page.text_content("#details h2") == samples.MARKUP
    assert peak_labels(page)["152.9958"] == samples.MARKUP
    for part in ("#warnings", "#counts", "#chart-0 .legend", "#filter-class"):
        assert samples.MARKUP in page.text_content(part)
    assert page.locator("img").count() == 0
    assert "<img" not in result._repr_html_()


def test_without_the_rule_engine_the_matched_ions_are_listed(show, spectra_result):
    own = spectra_result.runs[0]
    page = show(
        replace(spectra_result, runs=[Annotated(own.evidence, own.annotations, own.matched)])
    )
    click_row(page, "PG 16:0/18:1")
    assert peak_labels(page) == samples.PG_34_1_LABELS
    assert page.text_content("#rules h3") == "Matched ions"
    assert {line[4] for line in rule_lines(page)} == set(samples.PG_34_1_LABELS)


def test_an_empty_result_says_why(show, tmp_path, pg_rules):
    spectra = samples.write_mgf(tmp_path / "none.mgf", [("drug", 151.06, None, {108.0: 5})])
    page = show(fragrules.annotate(spectra, rules=pg_rules))
    assert "Nothing was named" in page.text_content("#table")
    assert "no lipids" in page.text_content("#warnings")


def test_what_is_left_out_for_size_is_said(show, spectra_result, monkeypatch):
    monkeypatch.setattr(run, "MAX_DETAILED_FEATURES", 1)
    monkeypatch.setattr(run, "MAX_ROWS", 2)
    page = show(spectra_result)
    assert page.text_content("#shown") == "2 of 2 rows"
    assert "best 2 rows" in page.text_content("#notes")
    click_row(page, spectra_result.annotations.filter(rank=1).sort("score")["name"][0])
    assert "To keep this file small" in page.text_content("#details")


def test_five_thousand_lipids_stay_small_and_few_rows_are_drawn(show, tmp_path):
    # Copies of one run: each hundred features are packed alone, so repeating them saves nothing.
    write_large_run(tmp_path / "run.mzML", 500, seconds=240)
    one = fragrules.annotate(tmp_path / "run.mzML", preset="orbitrap")
    own, count = one.runs[0], 5000 // one.annotations["feature_id"].n_unique() + 1
    copies = [
        replace(own, annotations=own.annotations.with_columns(source=pl.lit(f"copy {number}")))
        for number in range(count)
    ]
    result = collect(copies, one.record)
    page = show(result)
    assert (tmp_path / "out" / "report.html").stat().st_size < 15e6
    assert "To keep this file small" not in page.text_content("#notes")
    page.eval_on_selector("#table", "table => table.scrollTop = table.scrollHeight")
    last = result.annotations.with_row_index().filter(rank=1, status="confident")["index"][-1]
    page.click(f"#table tr[data-row='{last}']")
    page.wait_for_selector(f"#details[data-row='{last}']")
    assert page.text_content("#details h2") == result.annotations["name"][last]
    assert page.locator("#table tr[data-row]").count() < 50


def test_the_serum_run(show, data):
    result = fragrules.annotate(data / "runs" / "serum_dda_pos.mzML.gz", preset="orbitrap")
    page = show(result)
    assert "positive, DDA" in page.text_content("#notes")
    assert page.locator("#unnamed tbody tr").count() == 10
    page.select_option("#filter-class", label="LPC")
    assert set(column(page, "Class")) == {"LPC"}
    count = result.annotations.filter(pl.col("class") == "LPC", rank=1, status="confident").height
    assert page.text_content("#shown").startswith(f"{count} of ")
    page.fill("#search", "18:0 M+H")
    click_row(page, "LPC 18:0")
    labelled = {text: float(mz) for mz, text in peak_labels(page).items()}
    # Phosphocholine and choline, from their formulas.
    assert labelled["C5H15NO4P+"] == pytest.approx(184.0733, abs=0.002)
    assert labelled["C5H14NO+"] == pytest.approx(104.1070, abs=0.002)
    assert legend(page, "#chromatograms")[1] == "MS2 scans"

    page.fill("#search", "")
    page.select_option("#filter-class", label="all")
    busiest = result.annotations.filter(rank=1).sort("n_fragments", "mz").tail(8)
    for name, feature in busiest.select("name", "feature_id").rows():
        page.fill("#search", f"{feature} {name}")
        click_row(page, name)
        matched = result.evidence.filter(feature_id=feature, name=name)["mz"].unique().sort()
        assert sorted(map(float, peak_labels(page))) == pytest.approx(list(matched), abs=1e-4)
        assert colliding_labels(page) == []
