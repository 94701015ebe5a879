import polars as pl
import pytest

from fragrules.batch.consensus import merge_annotations
from fragrules.chem.names import parse_name
from fragrules.confidence.lipids import with_lipid_ids


def run(index, *names, level=None, score=5.0, error=0.02):
    """The names tie for the first rank."""
    rows = []
    for name in names:
        parsed = parse_name(name)
        own = "sn_position" if "/" in name else "molecular_species" if "_" in name else "species"
        rows.append({
            "run": index, "feature": 0, "name": name, "class": parsed.head, "adduct": "[M+H]+",
            "species": f"{parsed.head} {parsed.total}", "level": level or own, "rank": 1,
            "score": score, "intensity": 1.0, "status": "tentative", "origin": None,
            "error_probability": None if level == "precursor" else error,
            "flags": "tied" if len(names) > 1 else None,
        })  # fmt: skip
    return pl.DataFrame(
        rows,
        schema_overrides={"flags": pl.String, "origin": pl.String, "error_probability": pl.Float64},
    )


def merged(*names):
    return merge_annotations(run(index, name) for index, name in enumerate(names))


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["PC 34:1", "PE 37:1", "PE 37:1"], "PE 37:1"),
        (["PC 34:1", "PC 16:0_18:1", "PC 16:0/18:1", "PE 37:1", "PE 37:1"], "PC 16:0_18:1"),
        (["PC 34:1"] * 9 + ["PC 16:0_18:1"], "PC 34:1"),
        (["PC 16:0/18:1"] * 2 + ["PC 16:0_18:1"], "PC 16:0/18:1"),
        (["PC 16:0/18:1", "PC 18:1/16:0", "PC 16:0_18:1"], "PC 16:0_18:1"),
        (["PC 16:1/18:0"] * 2 + ["PC 16:0_18:1"] * 3, "PC 16:0_18:1"),
    ],
)
def test_the_first_name_claims_what_enough_runs_saw(names, expected):
    assert merged(*names).filter(rank=1)["name"].to_list() == [expected]


def test_runs_that_contradict_each_other_are_flagged():
    assert merged("PC 34:1", "PE 37:1")["flags"][0] == "runs_disagree"
    assert merged("PC 16:0/18:1", "PC 18:1/16:0")["flags"][0] == "runs_disagree"
    assert merged("PC 16:0_18:1", "PC 16:1_18:0")["flags"][0] == "runs_disagree"
    assert merged("PC 16:0_18:1", "PC 34:1", "PC 16:0_18:1")["flags"][0] is None


def test_many_runs_without_fragments_do_not_outvote_one_with_them():
    by_mass = [run(index, "PE 37:1", level="precursor", score=9.0) for index in range(1, 40)]
    table = merge_annotations([run(0, "PC 34:1"), *by_mass])
    assert table.select("name", "n_runs", "agreement").rows() == [
        ("PC 34:1", 1, 1.0),
        ("PE 37:1", 39, 0.0),
    ]
    assert table["status"].to_list() == ["tentative", "rival"]


def test_runs_that_agree_lower_the_error_and_runs_that_differ_raise_it():
    def error(*runs):
        tables = (run(index, name, error=own) for index, (name, own) in enumerate(runs))
        return merge_annotations(tables)["error_probability"][0]

    good, poor, other = ("PC 34:1", 0.1), ("PC 34:1", 0.6), ("PE 37:1", 0.1)
    assert error(good) == error(good, poor) == pytest.approx(0.1, abs=2e-4)
    # Odds of 9 to 1, raised by at most half as much again on the log scale.
    assert 1 / (1 + 9**1.5) < error(*[good] * 40) < error(good, good) < 0.07
    assert error(good, other) == pytest.approx(1 - 9 / 19, abs=2e-4)


def test_a_tie_stays_a_tie():
    table = merge_annotations(run(index, "PC 34:1", "PE 37:1") for index in range(3))
    assert table.select("rank", "flags").rows() == [(1, "tied")] * 2


def test_isomers_keep_their_own_adducts():
    features = pl.DataFrame(
        {
            "adduct": ["[M+H]+", "[M+H]+", "[M+Na]+", "[M+Na]+", "[M+K]+"],
            "rt": [100.0, 102, 100.2, 102.1, 130],
            "intensity": [9.0, 8, 1, 2, 1],
        }
    ).with_row_index("feature_id")
    named = features.with_columns(
        species=pl.lit("x"), status=pl.lit("tentative"), rank=1, adduct_group=0
    )
    assert with_lipid_ids(named, 2.5)["adduct_group"].to_list() == [1, 2, 1, 2, 3]
