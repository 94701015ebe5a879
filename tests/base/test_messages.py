import gzip
import tracemalloc

import pytest

from fragrules import FragrulesError, validate
from fragrules.base import textfile
from fragrules.model.settings import make_settings


def test_a_gzipped_file_past_its_limit_is_not_held(tmp_path, monkeypatch):
    monkeypatch.setattr(textfile, "_HELD_UNMEASURED", 1 << 20)
    path = tmp_path / "a.csv.gz"
    path.write_bytes(gzip.compress(b"a" * (10 << 20), 1) * 15)
    tracemalloc.start()
    with pytest.raises(FragrulesError, match="larger than the limit of 140 MB"):
        textfile.read_bytes(path, 140 << 20)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 70 << 20
    path.write_bytes(gzip.compress(b"a" * (2 << 20)))
    assert len(textfile.read_bytes(path)) == 2 << 20


@pytest.mark.parametrize(
    ("setting", "hint"),
    [
        ({"coelution": 2}, "it must be 1 or less"),
        ({"coelution": "x"}, "write a number"),
        ({"calibrate": "perhaps"}, "write true or false"),
        ({"polarity": "up"}, "choose from positive, negative"),
        ({"rt_range": "5"}, "the list needs more items"),
        ({"ms1": 3}, "write keys and values"),
    ],
)
def test_a_bad_value_is_told_in_our_words(setting, hint):
    with pytest.raises(FragrulesError, match=f"; {hint}$"):
        make_settings(**setting)


def test_too_many_chains(tmp_path):
    (tmp_path / "X.yaml").write_text(f"format: 1\nclass: X\nchains: [{'acyl,' * 5}]\n")
    assert any("at most 4 chains" in str(problem) for problem in validate(tmp_path / "X.yaml"))


@pytest.mark.parametrize("text", ["format:\u00a01\npreset: qtof\n", "ms1:\n\u00a0 min_height: 5\n"])
def test_a_no_break_space_is_named(tmp_path, text):
    (tmp_path / "a.yaml").write_text(text, encoding="utf-8")
    with pytest.raises(FragrulesError, match="no-break space"):
        make_settings(tmp_path / "a.yaml")
