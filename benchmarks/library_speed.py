"""The time of a library search of every feature, against that of the rules."""

import tempfile

from benchmarks.common import data, fragrules, print_table, side_by_side

RUN = "dia_neg.mzML.gz"
LIMIT = 2


def main():
    peer = [f"--library={data('libraries/' + name)}" for name in ("Lipids", "Metabolites")]
    searches = {
        "built-in": [],
        "MetaboAnnotatoR's": peer,
        "all": ["--library=builtin", *peer],
    }
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for report in ([], ["--no-report"]):
            common = [data(f"runs/{RUN}"), "-o", folder, *report]
            rules, *others = side_by_side(
                fragrules("annotate", *common),
                *(fragrules("library", "annotate", *common, *own) for own in searches.values()),
                repeats=5,
            )
            rows += [
                [
                    name,
                    "no" if report else "yes",
                    *cost,
                    rules.seconds,
                    cost.seconds / rules.seconds,
                ]
                for name, cost in zip(searches, others, strict=True)
            ]
    print_table(
        f"Every feature of {RUN}; the ratio should be at most {LIMIT}",
        ["libraries", "report", "seconds", "MB", "seconds of annotate", "ratio"],
        rows,
    )
