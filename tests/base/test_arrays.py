import numpy as np
import pytest

from fragrules.base import arrays


@pytest.mark.parametrize("most", [1 << 20, 100, 1])
def test_pairs_near_are_those_of_comparing_all_in_any_number_of_stretches(monkeypatch, most):
    monkeypatch.setattr(arrays, "MOST_PAIRS", most)
    rng = np.random.default_rng(1)
    (mz, rt), (wanted_mz, wanted_rt) = rng.integers(0, 30, (2, 2, 200)).astype(float)
    rt[3] = wanted_rt[5] = np.nan
    expected = [
        (wanted, found)
        for wanted in range(200)
        for found in np.argsort(mz, kind="stable")
        if abs(mz[found] - wanted_mz[wanted]) <= 1 and abs(rt[found] - wanted_rt[wanted]) <= 2
    ]
    pairs = arrays.pairs_near(mz, rt, wanted_mz, wanted_rt, np.ones(200), 2)
    assert list(zip(*pairs, strict=True)) == expected
