import polars as pl
import pytest

from fragrules import targeted
from fragrules.authoring.validation import validate
from fragrules.base.errors import FragrulesError
from fragrules.targeted.artifacts import SHIPPED_RULES


def beside_a_ceramide(q1, *, rt=27.17, area=1e3, q3=264.3, own_q3=None, sample="s", **options):
    rows = [("s", 650.6, q3, 27.17, 1e5), (sample, q1, own_q3 or q3, rt, area)]
    table = pl.DataFrame(rows, ["sample", "q1", "q3", "rt_min", "area"], orient="row")
    return targeted.find_artifacts(table, **options)


def test_figure_2_2():
    result = beside_a_ceramide(652.9)
    assert result.peaks["artifact", "parent_q1", "parent_rt_min"].rows() == [
        (None, None, None),
        ("isotope +2", 650.6, 27.17),
    ]
    assert result.artifacts["artifact"].to_list() == ["isotope +2", "isotope +3"]


@pytest.mark.parametrize(
    ("q1", "name"),
    [
        (651.6, "isotope +1"),
        (654.6, "isotope +4"),
        (632.6, "dehydration"),
        (614.6, "dehydration x2"),
        (488.5, "deglycosylation"),
        (164.4, "deglycosylation x3"),
        (1300.2, "dimer"),
        (1949.8, "trimer"),
        (471.5, "dehydration, deglycosylation, isotope +1"),  # the thesis's loss of 179
        (656.0, None),
        (650.7, None),
    ],
)
def test_each_kind(q1, name):
    assert beside_a_ceramide(q1).peaks["artifact"][1] == name


@pytest.mark.parametrize("change", [{"rt": 27.18}, {"own_q3": 184.1}, {"sample": "other"}])
def test_an_artifact_shares_time_product_and_sample(change):
    assert beside_a_ceramide(652.6, **change).artifacts.is_empty()


def test_phosphocholine_has_only_isotopes():
    assert beside_a_ceramide(632.6, q3=184.1).artifacts.is_empty()
    assert beside_a_ceramide(652.6, q3=184.1).peaks["artifact"][1] == "isotope +2"


def test_the_intensity_check_keeps_a_natural_isotope_share_only():
    """M+2 of C42H84NO3+ is about 11% of M."""
    assert beside_a_ceramide(652.6, area=11e3, check_intensity=True).peaks["artifact"][1]
    assert not beside_a_ceramide(652.6, area=80e3, check_intensity=True).peaks["artifact"][1]
    assert beside_a_ceramide(652.6, area=80e3).peaks["artifact"][1]


OWN = """format: 1
srm_artifacts:
  - {name: sterols, product_ions: [369.35], losses: [{name: deamination, formula: NH3}]}
"""


def test_own_rules_replace_the_shipped_ones(tmp_path):
    (path := tmp_path / "own.yaml").write_text(OWN)
    assert beside_a_ceramide(633.6, q3=369.3, artifact_rules=path).artifacts.height == 1
    assert beside_a_ceramide(652.6, artifact_rules=path).artifacts.is_empty()


@pytest.mark.parametrize(
    ("old", "new"), [("NH3", "H20"), ("losses", "loses"), ("369.35", "1, 1"), (": 1", ": 2")]
)
def test_validate_checks_the_rules(tmp_path, old, new):
    (path := tmp_path / "own.yaml").write_text(OWN.replace(old, new))
    assert validate(path)
    assert not validate(SHIPPED_RULES)
    with pytest.raises(FragrulesError, match=r"own\.yaml:\d"):
        beside_a_ceramide(652.6, artifact_rules=path)


@pytest.mark.parametrize(
    ("q1", "q3", "name"),
    [
        (652.6, 266.3, "isotope +2"),
        (652.6, 265.3, "isotope +2"),
        (651.6, 266.3, None),
        (652.6, 262.3, None),
        (632.6, 266.3, None),
    ],
)
def test_the_product_ion_of_an_isotope_may_move_by_its_heavy_atoms(q1, q3, name):
    assert beside_a_ceramide(q1, own_q3=q3).peaks["artifact"][1] == name


def test_an_isotope_whose_product_moves_is_the_smaller_part():
    """M+2 is about 12% of this ion, and the base holds both heavy atoms in a fifth of it."""
    marks = [
        beside_a_ceramide(652.6, own_q3=266.3, area=area, check_intensity=True).peaks["artifact"][1]
        for area in (2e3, 1.2e4)
    ]
    assert marks == ["isotope +2", None]
