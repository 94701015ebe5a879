"""What a new author meets: reading shipped classes, mistakes in a first file, unnamed features."""

import pytest
from matplotlib.figure import Figure
from typer.testing import CliRunner

import fragrules
from fragrules import FragrulesError, plots
from fragrules.authoring import written_out
from fragrules.base.located import parse_yaml
from fragrules.chem.differences import simplest_difference
from fragrules.cli.main import app
from fragrules.language.ruleset import load_rules
from tests.builders import PG_FILE, PG_PEAKS, PG_PRECURSOR, mgf_text, write


def command(*words):
    return CliRunner().invoke(app, [*map(str, words)], catch_exceptions=False).output


def problems(tmp_path, old, new):
    assert old in PG_FILE
    return fragrules.validate(write(tmp_path / "own.yaml", PG_FILE.replace(old, new)))


@pytest.mark.parametrize("rules", ["standard", "lipidms"])
def test_every_shipped_class_is_written_out_whole(rules):
    for lipid in load_rules([rules]).classes:
        text = written_out._class_text(lipid)
        assert parse_yaml(text, "copy", []) == lipid.source, lipid.name
        assert "use:" not in text


def test_a_copy_is_valid_and_an_edited_one_is_kept(tmp_path):
    copy = tmp_path / "PE.yaml"
    command("show", "PE", "-o", copy)
    assert fragrules.validate(copy) == []
    write(copy, copy.read_text("utf-8") + "# mine\n")
    with pytest.raises(FragrulesError):
        command("show", "PE", "-o", copy)


def test_parts_and_blocks_are_listed():
    assert "percent" in command("show", "head_loss_cation")
    assert "head_loss_cation ions" in " ".join(command("parts").split())
    assert " fa H2O acyl " in " ".join(command("blocks").split())
    with pytest.raises(FragrulesError, match="did you mean carboxylate"):
        command("show", "carboxilate")


@pytest.mark.parametrize(
    ("mass", "formula"),
    [(18.0106, "H2O"), (2.0157, "H2"), (17.0265, "NH3"), (21.9819, "Na in place of H"),
     (79.9663, "HO3P"), (162.0528, "C6H10O5"), (0.9840, "O in place of HN"), (0.5, None)],
)  # fmt: skip
def test_a_difference_is_told_as_a_formula(mass, formula):
    assert simplest_difference(mass, 0.003) == formula


def test_a_failed_example_gives_the_precursor_and_the_difference(tmp_path):
    (found,) = problems(tmp_path, "formula: C6H15O8P", "formula: C6H17O9P")
    assert "[M-H]- at 765.5287" in found.hint
    assert "too low, off by H2O" in found.hint


def test_chains_without_positions_may_be_expected_in_any_order(tmp_path):
    text = PG_FILE.replace("483.2728: 6", "483.2728: 1").replace("16:0/18:1", "18:1_16:0")
    assert fragrules.validate(write(tmp_path / "own.yaml", text)) == []
    assert problems(tmp_path, "16:0/18:1", "18:1/16:0")[0].code == "example-failed"


@pytest.mark.parametrize(
    ("typed", "hint"), [("227.0236", "227.0326, C6H12O7P-"), ("125.9958", "mean 152.9958")]
)
def test_a_slip_in_a_typed_mass_draws_a_warning(tmp_path, typed, hint):
    (found,) = problems(tmp_path, "227.0326", typed)
    assert (found.code, found.severity, found.line) == ("unlikely-mass", "warning", 11)
    assert hint in found.hint


@pytest.fixture
def spectra(tmp_path):
    headless = {mz: height for mz, height in PG_PEAKS.items() if mz > 200}
    text = mgf_text(PG_PRECURSOR, PG_PEAKS, title="named")
    text += mgf_text(PG_PRECURSOR, headless, title="headless")
    text += mgf_text(747.55, PG_PEAKS, title="off")
    return write(tmp_path / "a.mgf", text), write(tmp_path / "own.yaml", PG_FILE)


def test_a_feature_alone_is_explained_by_what_came_nearest(spectra):
    path, rules = spectra
    said = {
        name: command("explain", path, "--feature", name, "--rules", rules)
        for name in ("named", "headless", "off")
    }
    assert "called as PG 16:0/18:1" in said["named"]
    assert "replaces the standard set" in said["named"]
    assert (
        "PG 34:1 [M-H]- at headless, m/z 747.5182: not called: the class frag" in said["headless"]
    )
    assert "needs m/z 747.5182" in said["off"]


def test_no_other_feature_is_reported_than_the_one_asked_for(spectra):
    found = fragrules.explain(spectra[0], "PG 34:1", feature="off", rules=spectra[1])
    assert found.verdicts["feature_id"].to_list() == ["off"]
    assert "named" not in str(found)


def test_plots_take_axes_and_draw_unnamed_features(spectra):
    result = fragrules.annotate(spectra[0], rules=spectra[1])
    figure = Figure()
    axes = figure.subplots(7)
    assert plots.spectrum(result, feature="off", ax=axes[0]) is figure
    assert axes[0].get_title("left") == "off, m/z 747.5500"
    assert len(axes[0].collections[0].get_segments()) == len(PG_PEAKS)
    plots.evidence(result, "PG 18:1_16:0", ax=axes[1:3])
    assert axes[1].get_title("left").startswith("PG 16:0/18:1")
    for plot, own in zip(
        (plots.lipid_map, plots.mass_error, plots.class_counts), axes[3:], strict=False
    ):
        assert plot(result, ax=own) is figure
        assert own.get_title("left")
    with pytest.raises(FragrulesError, match="result must be"):
        plots.spectrum(result.annotations, "PG 34:1")
