"""Agreement of rules/lipidms with LipidMS's own results."""

import fragrules
from benchmarks.common import data, print_table, read_rows
from benchmarks.other_scripts import as_rows, script

TABLES = {"serum_pos": "positive", "mix_neg": "negative"}
RUNS = ("serum_dda_pos", "dia_neg")
SETTINGS = {"rules": "lipidms", "fragment_tolerance": "10ppm", "rt_tolerance": 5, "coelution": 0.8}


def annotate_tables(name):
    ms1, *fragments = (
        data(f"peak_tables/{name}_{part}.csv") for part in ("fullMS", "Ce20", "Ce40")
    )
    return fragrules.annotate(
        ms1, fragments=fragments, polarity=TABLES[name], precursor_tolerance="10ppm", **SETTINGS
    ).annotations


def annotate_run(file):
    return fragrules.annotate(
        data(f"runs/{file}"), precursor_tolerance="5ppm", **SETTINGS
    ).annotations


def agreement(annotations, name):
    reference = read_rows(data(f"lipidms/{name}.results.tsv"))
    return script("compare_lipidms").compare(as_rows(annotations), reference)[0]


def main():
    found = {f"{name}_tables": annotate_tables(name) for name in TABLES}
    found |= {name: annotate_run(f"{name}.mzML.gz") for name in RUNS}
    columns = ["lipidms_species", "species", "chains", "extra"]
    rows = [[name, *map(agreement(table, name).get, columns)] for name, table in found.items()]
    print_table("Agreement with LipidMS", ["data", *columns], rows)
