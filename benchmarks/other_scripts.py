"""Scripts that are not part of the project, in a folder `tools` beside the data folder."""

import sys
from importlib import import_module

from benchmarks.common import DATA, MissingInputError

FOLDER = DATA.parent / "tools"


def script(name):
    if not (FOLDER / f"{name}.py").is_file():
        raise MissingInputError(f"this figure needs {FOLDER / name}.py, which is not published")
    if str(FOLDER) not in sys.path:
        sys.path.append(str(FOLDER))
    return import_module(name)


def as_rows(annotations):
    """As the scripts read them from annotations.tsv."""
    return annotations.cast(str).fill_null("").to_dicts()
