"""A neighbour that cannot have made a feature does not get it flagged."""

import pytest

from tests.builders import annotate_tables

CHOLINE, PC_34_1, PC_34_2, LPC_16_0 = 184.0733, 760.5851, 758.5694, 496.3398


def flags_of_last(folder, features):
    fragments = [(CHOLINE, rt, 1e4) for rt in {rt for _, rt, _ in features}]
    result = annotate_tables(folder, features, fragments, "positive", classes=["PC", "LPC"])
    flags = result.annotations.filter(rank=1, mz=features[-1][0])["flags"].item() or ""
    return ",".join(flag for flag in flags.split(",") if flag != "borrowed") or None


@pytest.mark.parametrize(("height", "flag"), [(1e4, "in_source"), (3e5, "in_source"), (5e6, None)])
def test_an_in_source_fragment_may_be_somewhat_taller_than_its_parent(tmp_path, height, flag):
    assert flags_of_last(tmp_path, [(PC_34_1, 600, 1e5), (LPC_16_0, 600, height)]) == flag


def test_an_in_source_fragment_has_a_chain_that_its_parent_can_hold(tmp_path):
    lpc_22_6 = 568.3398
    assert flags_of_last(tmp_path, [(PC_34_1, 600, 1e5), (lpc_22_6, 600, 1e4)]) is None


@pytest.mark.parametrize(("rt", "flag"), [(600, "isotope_overlap"), (660, None)])
def test_an_overlapping_isotope_coelutes(tmp_path, rt, flag):
    assert flags_of_last(tmp_path, [(PC_34_2, rt, 1e6), (PC_34_1, 600, 1e5)]) == flag
