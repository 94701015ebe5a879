"""Names on real runs: what the run itself contradicts, and entrapment.

The traps are classes of plants, fungi and bacteria, and odd chains with four or more double bonds,
none of which a serum lipid extract holds in measurable amounts.
"""

import tempfile
from pathlib import Path

import polars as pl

import fragrules
from benchmarks.common import data, print_table
from benchmarks.other_scripts import as_rows, script
from fragrules.chem.names import parse_name

RUNS = ("serum_dda_pos", "dia_neg")
FOREIGN = (
    "MGDG", "MGMG", "DGDG", "DGMG", "SQDG", "SQMG", "DGTS", "LDGTS", "DGCC", "LDGCC", "DGGA",
    "PI-Cer", "MIPC", "MIP2C", "SL", "NAOrn-EST", "NAGlySer-EST", "LysPG", "AHL", "SE-28.3",
)  # fmt: skip
ODD_CHAINS = """\
format: 1
chains:
  acyl:
    allow: [12-24:0 even, 14-24:1 even, 18-22:2-4 even, 20-22:5 even, 22:6, 17-23:4-6 odd]
    rare: [6-34:0, 10-34:1, 14-28:2, 30-34:2 even, 16-22:3-4 even, 18:5, 24-38:3-6 even]
"""


def annotate(name, **settings):
    return fragrules.annotate(data(f"runs/{name}.mzML.gz"), **settings)


def _has_odd_trap(name):
    chains = parse_name(name).chains
    return len(chains) > 1 and any(c.carbons % 2 and c.double_bonds >= 4 for c in chains)


def entrapment(name, folder):
    """For each status: its lipids, those of foreign classes, and the same for trap chains."""
    (folder / "odd.yaml").write_text(ODD_CHAINS)
    lipids = annotate(name, rules=["standard", folder / "odd.yaml"]).lipids
    for status in ("confident", "tentative"):
        own = lipids.filter(status=status)
        chained = own.filter(
            pl.col("chain_error_probability").is_not_null(), pl.col("name").str.contains("[_/]")
        )
        yield (
            name, status, own.height, own["error_probability"].sum(),
            own.filter(pl.col("class").is_in(FOREIGN)).height, chained.height,
            chained["chain_error_probability"].sum(), sum(map(_has_odd_trap, chained["name"])),
        )  # fmt: skip


def main():
    with tempfile.TemporaryDirectory() as folder:
        rows = [row for name in RUNS for row in entrapment(name, Path(folder))]
    header = ["run", "status", "lipids", "errors claimed", "foreign classes"]
    print_table("Entrapment", [*header, "with chains", "errors claimed", "trap chains"], rows)
    audit = script("audit_run").audit
    found = {name: audit(as_rows(annotate(name).annotations)) for name in RUNS}
    columns = ["lipids", "doubtful", "share"]
    rows = [(name, *map(own.get, columns)) for name, own in found.items()]
    print_table("Confident lipids that the run contradicts", ["run", *columns], rows)
