import numpy as np
import pytest

from fragrules.base.errors import InputError
from fragrules.batch.workers import attempt
from fragrules.cli import main


def too_large():
    return np.empty(1 << 60, np.uint8)


def taken_for_damage():
    try:
        raise RuntimeError("While loading 'a.mzML': std::bad_alloc")
    except RuntimeError:
        raise InputError("a.mzML", "the file is truncated or damaged") from None


@pytest.mark.parametrize("work", [too_large, taken_for_damage])
def test_running_out_of_memory_is_one_message(work, monkeypatch, capsys):
    monkeypatch.setattr(main, "app", work)
    for module, name in (
        (main.atexit, "register"),
        (main.gc, "set_threshold"),
        (main, "_set_up_streams"),
    ):
        monkeypatch.setattr(module, name, lambda *_: None)
    with pytest.raises(SystemExit, match="1"):
        main.main()
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("error: the computer ran out of memory")
    assert attempt(work).cause in line
