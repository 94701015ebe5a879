import importlib
import sys

import pytest

HEAD = "from fragrules.base.arrays import kernel\n"
FILES = {
    "__init__.py": "",
    "sizes.py": "FACTOR = 2\n",
    "codes.py": "SHIFT = 100\n",
    "unrelated.py": "OTHER = 1\n",
    "inner.py": HEAD + "from tiny.sizes import FACTOR\n@kernel\ndef scale(x): return x * FACTOR\n",
    "outer.py": HEAD + "from tiny import codes, unrelated\ndel unrelated\n"
    "from tiny.inner import scale\n@kernel\ndef run(x): return scale(x) + codes.SHIFT\n",
}


@pytest.fixture
def run_after(tmp_path, monkeypatch):
    """Edits a file and imports afresh. Gives the kernel's answer, and whether it was cached."""
    (tmp_path / "tiny").mkdir()
    for name, text in FILES.items():
        (tmp_path / "tiny" / name).write_text(text)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def run(name, old, new):
        path = tmp_path / "tiny" / name
        path.write_text(path.read_text().replace(old, new))
        try:
            kernel = importlib.import_module("tiny.outer").run
            return kernel(5), bool(kernel.stats.cache_hits)
        finally:
            for module in [it for it in sys.modules if it.partition(".")[0] == "tiny"]:
                del sys.modules[module]

    return run


def test_the_cache_follows_what_a_kernel_takes_and_nothing_else(run_after):
    assert run_after("outer.py", "", "") == (110, False)
    assert run_after("unrelated.py", "1", "2") == (110, True)
    assert run_after("sizes.py", "\n", "\ndef helper(): pass\n") == (110, True)
    assert run_after("sizes.py", "2", "3") == (115, False)
    assert run_after("codes.py", "100", "200") == (215, False)
    assert run_after("inner.py", "x * FACTOR", "x - FACTOR") == (202, False)
