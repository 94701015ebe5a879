import pytest

from fragrules.annotation.annotator import Annotator
from fragrules.base import kept as keeping
from fragrules.base.kept import kept
from fragrules.engine.compile import compile_rules
from fragrules.model.settings import make_settings


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("FRAGRULES_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def test_a_value_is_kept_until_the_code_or_the_rules_change(folder, monkeypatch):
    assert [kept("a", lambda: 1), kept("a", lambda: 2), kept("b", lambda: 3)] == [1, 1, 3]
    monkeypatch.setattr(keeping, "_stamp", keeping._stamp.__wrapped__)
    for value, digest in enumerate(("code_digest", "shipped_digest"), 4):
        monkeypatch.setattr(keeping, digest, lambda: "edited")
        assert kept("a", lambda value=value: value) == value
    assert len(list(folder.glob("*/*"))) == 2


def test_a_cache_that_is_damaged_or_cannot_be_written_does_no_harm(folder, monkeypatch):
    kept("a", lambda: list(range(99)))
    (file,) = folder.glob("*/*")
    file.write_bytes(file.read_bytes()[:-9])
    assert kept("a", lambda: 2) == 2
    monkeypatch.setenv("FRAGRULES_CACHE", str(file))
    assert [kept("a", lambda: 3), kept("a", lambda: 4)] == [3, 4]


@pytest.mark.parametrize(
    "other",
    [
        {},
        {"shipped_standards": False},
        {"adducts": ["M-H"]},
        {"internal_standards": ["PG 31:1(d3)"]},
    ],
)
def test_other_settings_never_get_the_kept_program(other):
    for settings in ({}, other):
        annotator = Annotator(make_settings(**settings))
        entries = [own for own in annotator._competing if own.adduct.polarity == -1]
        program = annotator._compiled(entries, frozenset({-1}))
    fresh = compile_rules(entries)
    assert program.entries is entries
    assert (program.precursors == fresh.precursors).all()
    assert (program.nodes == fresh.nodes).all()
