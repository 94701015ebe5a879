"""The report and the figure of SRM peaks."""

import numpy as np
import pytest

from fragrules import FragrulesError, plots, targeted
from fragrules.targeted import page as page_module
from tests.report import samples
from tests.report.reading import click_row, column, legend


@pytest.fixture(scope="module")
def tables(tmp_path_factory):
    folder = tmp_path_factory.mktemp("srm")
    known = samples.write_srm(folder / "known.tsv", True, ("early", samples.MARKUP))
    return known, samples.write_srm(folder / "new.tsv", False)


@pytest.fixture(scope="module")
def classified(tables):
    return targeted.classify(tables[1], model=targeted.train(tables[0]))


def test_a_click_shows_the_transition_against_the_model(show, classified):
    page = show(classified)
    click_row(page, "early")
    assert page.text_content("#transition-0 h3") == "Transition 700.5 > 184.1"
    for figure in ("#transition-0", "#transition-1"):
        assert sorted(legend(page, figure)) == [samples.MARKUP, "early", "unassigned"]
        assert page.locator(f"{figure} > svg .line").count() == 2
    page.select_option("#filter-status", label="unassigned")
    assert [float(rt) for rt in column(page, "RT (min)")] == pytest.approx([7.5] * 8, abs=0.05)
    assert page.locator("img").count() == 0


def test_curves_and_peaks_lie_where_they_were_planted(classified):
    upper, lower = plots.transition(classified, "early").axes
    curves = [line.get_xydata() for line in upper.lines if line.get_linestyle() != "None"]
    assert sorted(c[np.argmax(c[:, 1]), 0] for c in curves) == pytest.approx([5, 6], abs=0.02)
    points = [line.get_xydata() for line in lower.lines if line.get_linestyle() == "None"]
    # Minutes, and the logarithm of the area over the standard's.
    centres = np.array(sorted(own.mean(axis=0).tolist() for own in points))
    assert centres == pytest.approx(np.array([[5, -1], [6, 1], [7.5, -1.52]]), abs=0.06)
    assert lower.get_xlabel().endswith("(min)")
    by_ions = plots.transition(classified, (700.4, 184))
    assert by_ions.axes[0].get_title("left") == upper.get_title("left")
    with pytest.raises(FragrulesError, match="did you mean early"):
        plots.transition(classified, "erly")


@pytest.mark.parametrize("features", [["relative_area"], ["subtracted_rt"]])
def test_a_model_of_one_feature_has_one_chart(tables, features):
    result = targeted.classify(tables[1], model=targeted.train(tables[0], features=features))
    (axes,) = plots.transition(result, "early").axes
    assert sum(line.get_linestyle() != "None" for line in axes.lines) == 2


def test_peaks_without_a_model_and_beyond_the_limit(show, tables, monkeypatch):
    monkeypatch.setattr(page_module, "MAX_ROWS", 10)
    page = show(targeted.find_artifacts(tables[1]))
    assert set(column(page, "Sample")) == {"s0", "s1"}
    assert "first 2 samples" in page.text_content("#notes")
    click_row(page, "700.5 > 184.1")
    assert page.get_attribute("#transition-0 > svg .points", "d").count("M") == 6
