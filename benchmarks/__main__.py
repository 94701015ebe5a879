"""`python -m benchmarks [--data DIR] [NAME...]` runs the named benchmarks, or all of them."""

import argparse
import os
import pkgutil
import sys
from importlib import import_module

import benchmarks


def run(names):
    """The exit status. A benchmark that lacks its data does not stop the others."""
    from benchmarks.common import MissingInputError

    status = 0
    for name in names:
        try:
            import_module(f"benchmarks.{name}").main()
        except MissingInputError as error:
            print(f"error: {name}: {error}", file=sys.stderr)
            status = 1
    return status


def all_names():
    modules = (m.name for m in pkgutil.iter_modules(benchmarks.__path__) if m.name[0] != "_")
    return [name for name in modules if hasattr(import_module(f"benchmarks.{name}"), "main")]


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks")
    parser.add_argument("names", nargs="*", metavar="NAME", help="Default: all.")
    parser.add_argument("--data", metavar="DIR", help="Default: FRAGRULES_DATA, or ../shared/data.")
    given = parser.parse_args()
    if given.data:
        os.environ["FRAGRULES_DATA"] = given.data  # before any benchmark is imported
    known = all_names()
    for name in set(given.names) - set(known):
        parser.error(f"there is no benchmark {name}; choose from {', '.join(known)}")
    sys.exit(run(given.names or known))
