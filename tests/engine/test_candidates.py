"""Which features are searched, as which ions, and what their scores answer to."""

import numpy as np
import pytest

from fragrules.annotation.annotator import Annotator
from fragrules.model.evidence import Evidence, make_features, make_fragments, with_base_peaks
from fragrules.model.settings import make_settings
from tests.builders import PG_FILE, PG_PEAKS, PG_PRECURSOR, annotate_spectrum, write

GP, DOUBLY, CHLORIDE = 152.9958, (PG_PRECURSOR - 1.007276) / 2, 783.4948
RULES = """\
format: 1
class: PG
formula: C6H15O8P
chains: [acyl, acyl]
ions: [{adducts: [M-H, M-2H, M+Cl], class_fragments: [C3H6O5P-]}]
"""


@pytest.fixture
def annotate(tmp_path):
    """Takes columns of features. Each feature gets one fragment, the head-group ion."""

    def run(mz, fragment=GP, rules=RULES, rt_range=None, tolerance=None, **columns):
        count = len(mz)
        usual = {"rt": [300.0] * count, "intensity": [1e5] * count, "polarity": [-1] * count}
        features = make_features(feature_id=list("abcd")[:count], mz=mz, **usual | columns)
        fragments = make_fragments(np.arange(count), np.full(count, fragment), np.full(count, 1e4))
        evidence = Evidence("run", "dda", with_base_peaks(features, fragments), fragments, 6.0)
        settings = make_settings(
            rules=[str(write(tmp_path / "PG.yaml", rules))],
            rt_range=rt_range,
            precursor_tolerance=tolerance,
        )
        return Annotator(settings).annotate(evidence).annotations

    return run


@pytest.mark.parametrize(
    ("charge", "adducts"), [(0, ["[M-H]-", "[M-2H]2-"]), (1, ["[M-H]-"]), (2, ["[M-2H]2-"])]
)
def test_a_known_charge_rules_out_other_ions(annotate, charge, adducts):
    assert annotate([PG_PRECURSOR, DOUBLY], charge=[charge] * 2)["adduct"].to_list() == adducts


def test_isotope_peaks_are_not_named(annotate):
    found = annotate([PG_PRECURSOR] * 3, isotope=[1, 0, 2], rt=[100.0, 200, 300])
    assert found["feature_id"].to_list() == ["b"]


def test_a_feature_of_the_other_polarity_is_not_named(annotate):
    assert annotate([PG_PRECURSOR] * 2, polarity=[1, -1])["feature_id"].to_list() == ["b"]


def test_only_the_chosen_time_range_is_named(annotate):
    found = annotate([PG_PRECURSOR] * 3, rt=[100.0, 200, 300], rt_range=(150, 250))
    assert found["feature_id"].to_list() == ["b"]


def test_precursor_errors_cost_points_up_to_the_tolerance(annotate):
    mz = [PG_PRECURSOR * (1 + ppm * 1e-6) for ppm in (0, 4, -8, 12)]
    exact, near, far = annotate(mz, tolerance="10ppm", rt=[100.0, 200, 300, 400])["score"]
    assert exact > near > far


def test_a_fragment_error_costs_points(annotate):
    exact, off = (annotate([PG_PRECURSOR], GP + error)["score"].item() for error in (0, 0.004))
    assert exact > off + 0.1


def test_a_rare_class_scores_less(annotate):
    common, rare = (
        annotate([PG_PRECURSOR], rules=f"{RULES}rarity: {rarity}\n")["score"].item()
        for rarity in (0, 2)
    )
    assert common > rare


def test_a_second_adduct_adds_points_only_if_it_coelutes(annotate):
    alone = annotate([PG_PRECURSOR])["score"].item()
    together, apart = (
        annotate([PG_PRECURSOR, CHLORIDE], rt=[300.0, rt])["score"][0] for rt in (301, 310)
    )
    assert (together, apart) == pytest.approx((alone + 3, alone), abs=0.002)


@pytest.mark.parametrize(
    ("level", "name"), [("species", "PG 34:1"), ("molecular_species", "PG 16:0_18:1")]
)
def test_a_class_claims_no_more_than_its_highest_level(tmp_path, level, name):
    rules = write(tmp_path / "PG.yaml", f"{PG_FILE.split('examples:')[0]}max_level: {level}\n")
    assert annotate_spectrum(tmp_path, PG_PRECURSOR, PG_PEAKS, rules=rules)["name"].item() == name
