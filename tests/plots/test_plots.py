"""The figures for a paper."""

from itertools import combinations

import numpy as np
import pytest
from matplotlib.text import Text

import fragrules
from fragrules import FragrulesError, plots
from fragrules.report.drawing import PeakLabel, draw_spectrum, new_figure
from tests.report import samples


def lines_by_name(figure):
    axes = figure.axes[-1]
    names = [text.get_text() for text in axes.get_legend().get_texts()]
    return dict(zip(names, axes.lines, strict=True))


def test_the_spectrum_labels_each_matched_peak(spectra_result):
    axes = plots.spectrum(spectra_result, "PG 34:1").axes[0]
    assert dict(text.get_text().split("\n") for text in axes.texts) == samples.PG_34_1_LABELS
    assert dict(text.xy for text in axes.texts)[255.2330] == pytest.approx(40)
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("m/z", "Relative intensity (%)")


def test_a_feature_stands_for_its_best_name(spectra_result):
    def title(*name):
        return plots.spectrum(spectra_result, *name, feature="second").axes[0].get_title("left")

    assert title().startswith("PG 18:0_18:2 [M-H]-")
    assert title("PG 16:0_20:2").startswith("PG 16:0_20:2")


@pytest.mark.parametrize("count", [9, 20])
def test_crowded_labels_do_not_collide(count):
    rng = np.random.default_rng(1)
    mz, heights = 500 + rng.uniform(0, 30, count), rng.uniform(1, 100, count)
    labels = [PeakLabel(*peak, "lysopc_M+H-H2O (18:1)") for peak in zip(mz, heights, strict=True)]
    figure = new_figure()
    axes = figure.add_subplot()
    draw_spectrum(axes, np.array([100.0, 900.0]), np.array([5.0, 5.0]), labels)
    figure.canvas.draw()
    boxes = [Text.get_window_extent(text) for text in axes.texts]
    assert len(boxes) == count
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(axes.bbox.padded(1).contains(*corner) for box in boxes for corner in box.corners())


def test_chromatograms_peak_where_the_lipid_was_planted(dia_result):
    lines = lines_by_name(plots.chromatograms(dia_result, "PG 16:0/18:1"))
    assert len(lines) == 6
    for line in lines.values():
        rt, intensity = line.get_data()
        assert np.average(rt, weights=intensity) == pytest.approx(100.5, abs=1)


def test_dda_fragments_are_points_at_their_scans(tmp_path, pg_rules):
    result = fragrules.annotate(samples.write_run(tmp_path / "dda.mzML", "dda"), rules=pg_rules)
    axes = plots.evidence(result, "PG 16:0/18:1").axes[1]
    scans = [segment[0, 0] for segment in axes.collections[0].get_segments()]
    precursor, *fragments = axes.lines
    assert len(precursor.get_xdata()) > len(scans) >= 3
    assert len(fragments) == 5
    for line in fragments:
        assert list(line.get_xdata()) == scans
        assert line.get_linestyle() == "None"
        assert scans[np.argmax(line.get_ydata())] == pytest.approx(100, abs=3)


def test_overviews(spectra_result):
    points = lines_by_name(plots.lipid_map(spectra_result))["PG"].get_xydata()
    assert points.tolist() == [[100, 747.5182], [130, 773.5338]]
    assert sum(bar.get_height() for bar in plots.mass_error(spectra_result).axes[0].patches) == 2
    assert [bar.get_width() for bar in plots.class_counts(spectra_result).axes[0].patches] == [1, 1]


def test_a_study_is_coloured_by_group(study_result):
    across = plots.across_samples(study_result, "PG 34:1")
    for figure in (plots.tics(study_result), plots.retention_deviation(study_result), across):
        colours = [line.get_color() for line in figure.axes[0].lines]
        assert colours[0] == colours[1] != colours[2] == colours[3]
    tops = [line.get_ydata().max() for line in across.axes[0].lines]
    assert tops[2] / tops[0] == pytest.approx(4, rel=0.25)
    assert len(plots.spectrum(study_result, "PG 34:1").axes[0].texts) == 5


@pytest.mark.parametrize(
    ("ending", "start"), [("pdf", b"%PDF"), ("svg", b"<?xml"), ("png", b"\x89PNG")]
)
def test_saving_gives_the_same_bytes(spectra_result, tmp_path, ending, start):
    paths = [tmp_path / f"{name}.{ending}" for name in "ab"]
    for path in paths:
        plots.save(plots.spectrum(spectra_result, "PG 34:1"), path, dpi=50)
    assert paths[0].read_bytes().startswith(start)
    assert paths[0].read_bytes() == paths[1].read_bytes()


def test_dollars_in_a_name_are_not_mathematics(tmp_path):
    figure = new_figure()
    draw_spectrum(figure.add_subplot(), np.ones(1), np.ones(1), title=r"$\nonsense$")
    plots.save(figure, tmp_path / "a.svg")
    assert r">$\nonsense$<" in (tmp_path / "a.svg").read_text()
    assert figure._repr_png_().startswith(b"\x89PNG")


def test_mistakes_are_explained(spectra_result, tmp_path):
    with pytest.raises(FragrulesError, match="did you mean PG 16:0/18:1"):
        plots.spectrum(spectra_result, "PG 16:0/18:2")
    with pytest.raises(FragrulesError, match="has no scans"):
        plots.chromatograms(spectra_result, "PG 34:1")
    with pytest.raises(FragrulesError, match="must end in"):
        plots.save(new_figure(), tmp_path / "figure.docx")
