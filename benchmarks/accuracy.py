"""Accuracy of both shipped rule sets on the labelled spectra, with no other option."""

from benchmarks import labelled
from benchmarks.common import print_table

COLUMNS = [
    "spectra", "species", "by_mass", "wrong", "chains", "chains_wrong",
    "confident", "confident_wrong",
]  # fmt: skip


def main():
    for rules in ("standard", "lipidms"):
        rows = [
            [name, *map(labelled.figures(name, rules=rules).get, COLUMNS)]
            for name in labelled.LIPIDS
        ]
        print_table(f"Accuracy of rules/{rules}", ["set", *COLUMNS], rows)
        rows = [
            [name, *labelled.misnamed(name, rules=rules).values()] for name in labelled.NO_LIPIDS
        ]
        print_table("Other compounds", ["set", "spectra", "misnamed", "confident"], rows)
