"""The report of a study."""

from dataclasses import replace

import polars as pl

from fragrules.batch import page as batch
from fragrules.batch.charts import spread_samples
from fragrules.report.overview import best_names
from tests.report import samples
from tests.report.reading import click_row, legend, peak_labels, rule_lines


def test_a_feature_is_drawn_in_every_sample_by_group(show, study_result):
    page = show(study_result)
    titles = page.locator("#overview h3").all_text_contents()
    assert titles[-2:] == ["Total ion current", "Retention deviation"]
    click_row(page, "PG 16:0/18:1")
    for figure in ("#chart-2", "#chart-3", "#across", "#areas"):
        assert legend(page, figure) == ["control", samples.MARKUP]
    lines = page.eval_on_selector_all(
        "#across > svg .line", "all => all.map(l => [l.getAttribute('stroke'), l.getBBox().height])"
    )
    colours, heights = zip(*lines, strict=True)
    assert colours[0] == colours[1] != colours[2] == colours[3]
    assert 3 < heights[2] / heights[0] < 5
    assert sorted(peak_labels(page).values()) == sorted(samples.PG_34_1_LABELS.values())
    assert page.locator("img").count() == 0


def test_a_study_shows_failed_rules_too(show, study_result):
    page = show(study_result)
    click_row(page, "PG 18:0_18:2")
    outcomes = {line[2]: line[0] for line in rule_lines(page)}
    assert outcomes["lysopg_sn1/lysopg_sn2 >= 2"] == "✗ failed"
    assert outcomes["C3H8O6P-"] == "not found"


def test_outcomes_that_contradict_the_record_are_not_shown(show, study_result):
    thinned = study_result.spectra.filter((pl.col("mz") - 255.233).abs() > 0.1)
    page = show(replace(study_result, spectra=thinned))
    click_row(page, "PG 16:0/18:1")
    assert page.text_content("#rules h3") == "Matched ions"
    assert {line[4] for line in rule_lines(page)} == set(samples.PG_34_1_LABELS)


def test_a_study_without_names_lists_its_features_and_failures(show, study_result):
    nameless = replace(
        study_result,
        features=study_result.features.with_columns(name=pl.lit(None, pl.String)),
        annotations=study_result.annotations.clear(),
        evidence=study_result.evidence.clear(),
        spectra=study_result.spectra.clear(),
        failed={"run9": "the file is truncated"},
    )
    page = show(nameless)
    click_row(page, "747.5")
    assert page.locator("#across > svg .line").count() == 4
    assert "run9 failed: the file is truncated" in page.text_content("#warnings")


def test_a_subset_of_samples_has_every_group_and_says_so(show, study_result, monkeypatch):
    assert spread_samples(study_result, 2) == ["run0", "run2"]
    monkeypatch.setattr(batch, "MAX_TRACED_SAMPLES", 2)
    page = show(study_result)
    click_row(page, "PG 16:0/18:1")
    assert page.text_content("#across figcaption") == "2 of 4 samples are drawn."


def test_a_feature_counts_once_wherever_its_names_scored_best(study_result):
    first = study_result.annotations.head(1)
    names = pl.concat([first, first.with_columns(source=pl.lit("another run"))])
    assert best_names(names).height == 1
