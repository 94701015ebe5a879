"""What decoys and rivals do to error probabilities, on a constructed series of PCs."""

import polars as pl
import pytest

from fragrules.confidence.fdr import UNFORESEEN
from tests.builders import annotate_tables, write

CH2, H2, C3H8, CHOLINE = 14.01565, 2.01565, 44.0626, 184.0733
NO_LIPID_STEP = 11.047
RULES = """\
format: 1
class: PC
formula: C8H20NO6P
chains: [acyl, acyl]
ions: [{adducts: [M+H], class_fragments: [C5H15NO4P+]}]
"""
# m/z and seconds; no two coelute.
SERIES = [
    (760.5851 + (carbons - 34) * CH2 - (bonds - 1) * H2, 800 + 120 * (carbons - 34) - 35 * bonds)
    for carbons in range(30, 42, 2)
    for bonds in range(6)
]


def annotate(folder, features=(), fragments=(), rules=(), **settings):
    """The series, each with its head-group ion, and further rows of m/z, seconds and intensity."""
    return annotate_tables(
        folder,
        [*((mz, rt, 1e5) for mz, rt in SERIES), *features],
        [*((CHOLINE, rt, 1e4) for _, rt in SERIES), *fragments],
        "positive",
        rules=[write(folder / "PC.yaml", RULES), *rules],
        rt_tolerance=2,
        **settings,
    ).annotations


def test_a_clean_series_is_trusted(tmp_path):
    found = annotate(tmp_path)
    assert found.height == len(SERIES)
    assert found["error_probability"].max() < 0.05


def test_a_name_is_void_where_another_head_group_fits_better(tmp_path):
    rt = SERIES[10][1]
    found = annotate(tmp_path, fragments=[(CHOLINE, rt, 1), (CHOLINE + C3H8, rt, 1e5)])
    assert found.filter(rt=rt)["error_probability"].to_list() == [1]
    assert found.filter(pl.col("rt") != rt)["error_probability"].median() < 0.1


def test_masses_that_fit_by_chance_cast_doubt_on_all_names_of_their_score(tmp_path):
    """One impossible mass with the head-group ion for two names: half the names may be chance."""
    found = annotate(tmp_path, [(mz + NO_LIPID_STEP, rt, 1e5) for mz, rt in SERIES[::2]])
    assert found.height == len(SERIES)
    assert found["error_probability"].mean() == pytest.approx(0.5, abs=0.1)


def isomeric_class(folder, rarity):
    text = RULES.replace("class: PC", f"class: PX\nrarity: {rarity}")
    return [write(folder / "PX.yaml", text)]


def test_rivals_of_the_best_species_never_pass(tmp_path):
    rules = isomeric_class(tmp_path, 3)
    rivals = annotate(tmp_path, rules=rules).filter(rank=2)
    assert rivals.select("class", "error_probability", "q_value").rows() == [("PX", 1, 1)] * 36
    assert annotate(tmp_path, rules=rules, max_q=0.2)["class"].to_list() == ["PC"] * 36


def test_one_of_two_equal_species_is_wrong_half_the_time(tmp_path):
    found = annotate(tmp_path, rules=isomeric_class(tmp_path, 0))
    assert found["error_probability"].min() == pytest.approx(0.5, abs=0.02)


def test_a_weak_name_is_doubted_even_without_a_rival(tmp_path):
    rt = SERIES[10][1]
    found = annotate(tmp_path, fragments=[(mz + 0.3, rt, 1e5) for mz in range(200, 700, 10)])
    doubt = found.filter(rt=rt)["error_probability"].item()
    assert doubt - UNFORESEEN > 3 * (found["error_probability"].median() - UNFORESEEN)


def test_a_name_far_from_its_class_retention_loses_points(tmp_path):
    mz, rt = SERIES[10]
    late = max(time for _, time in SERIES) - 17
    found = annotate(tmp_path, [(mz, late, 1e4)], [(CHOLINE, late, 1e4)])
    assert found.filter(rt=late)["score"].item() < found.filter(rt=rt)["score"].item() - 2
