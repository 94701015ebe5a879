"""Steps of the decision on tables that are small enough to work out on paper."""

import threading
from concurrent.futures import CancelledError

import polars as pl
import pytest

from fragrules.confidence.companions import lipid_numbers
from fragrules.confidence.decoys import decoy_searches
from fragrules.engine import layout as lay
from fragrules.engine.compile import compile_rules
from fragrules.engine.rank import with_ranks


def test_the_tallest_ion_takes_the_nearest_of_each_other_adduct():
    ions = pl.DataFrame(
        [
            ("a", "H", 12.0, 5.0),  # near the tallest, but of its adduct
            ("a", "H", 10.0, 9.0),
            ("a", "Na", 11.5, 2.0),  # the further of two, so left to the first row
            ("a", "Na", 9.0, 1.0),
            ("a", "K", 20.0, 1.0),
            ("b", "K", 10.0, 1.0),
            ("a", "K", None, 1.0),
        ],
        ["lipid_key", "adduct", "rt", "intensity"],
        orient="row",
    )
    assert lipid_numbers(ions, 2.0).to_list() == [1, 2, 1, 2, 3, 4, 5]


def test_ranks_leave_out_repeated_names_and_sums_below_their_chains():
    readings = pl.DataFrame(
        [
            (1, "sum above", 7, lay.SPECIES, 4.0),
            (1, "its chains", 7, lay.MOLECULAR, 3.0),
            (0, "chains", 7, lay.MOLECULAR, 5.0),
            (0, "chains", 7, lay.MOLECULAR, 4.5),
            (0, "sum below", 7, lay.SPECIES, 4.8),
            (0, "last", 9, lay.SPECIES, 4.0),
            (0, "equal", 8, lay.SPECIES, 5.0001),
        ],
        ["feature", "name", "species_id", "level", "score"],
        orient="row",
    ).with_columns(adduct=pl.lit("H"), reading=pl.int_range(7))
    assert with_ranks(readings).select("name", "rank", "tied").rows() == [
        ("chains", 1, True),
        ("equal", 1, True),
        ("last", 3, False),
        ("sum above", 1, False),
        ("its chains", 2, False),
    ]


@pytest.mark.parametrize(("threads", "is_beside"), [("1", False), ("2", True)])
def test_decoys_get_a_thread_only_if_the_limit_allows(monkeypatch, threads, is_beside):
    monkeypatch.setenv("FRAGRULES_THREADS", threads)
    with decoy_searches(compile_rules([]), lambda *_, advance: threading.get_ident()) as decoys:
        assert [own != threading.get_ident() for own in decoys()] == [is_beside] * 2


def test_an_interrupted_decision_stops_the_search_for_its_decoys(monkeypatch):
    monkeypatch.setenv("FRAGRULES_THREADS", "2")
    is_interrupted = threading.Event()

    def search(program, advance):
        is_interrupted.wait(10)
        advance(0.5)

    with pytest.raises(KeyboardInterrupt), decoy_searches(compile_rules([]), search) as decoys:
        raise KeyboardInterrupt
    is_interrupted.set()
    with pytest.raises(CancelledError):
        decoys()
