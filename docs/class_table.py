"""Writes docs/classes.md from the standard rule set: python -m docs.class_table"""

import random
from functools import cache
from itertools import islice
from pathlib import Path

from pygoslin.domain.LipidExceptions import LipidException
from pygoslin.parser.Parser import LipidParser

from fragrules.chem.chain import total
from fragrules.language.ruleset import load_rules

PAGE = Path(__file__).with_name("classes.md")
INTRODUCTION = """\
# Classes

Generated from `rules/standard` by `python -m docs.class_table`. The set has {count} classes.

**Measured** names the sets of [measured spectra](accuracy.md) that hold the class, though not
always in every adduct; `msdial-export` is the MS/MS of a public MS-DIAL export
(ricoderks/lipidomics). **Sources** are other projects' descriptions of the fragmentation. A class
with sources alone has not been checked against a measured spectrum. "By analogy" means that the
source describes a related class, and that this one's own ions were derived from its structure.
Formate, acetate and chloride
adducts of one class are given the same rules.

`rules/lipidms` has the 29 classes of LipidMS 3.0.5; list them with
`fragrules classes --rules lipidms`.

**Goslin cannot read** says which of a class's names pygoslin refuses: `all`, or those with
`chains`. On each name that it reads, it agrees on the formula. Of the names of
[labelled standards](standards.md) it reads only those that end with a deuterium label.

| Class | Title | Example | Adducts | Goslin cannot read | Measured | Sources |
|---|---|---|---|---|---|---|
"""


def sample_names(lipid, count):
    """Some sum compositions of a class, and some names with chains; each with its code."""
    codes = lipid.species.codes.tolist()
    sums = {lipid.species_name(code): code for code in codes[:: len(codes) // count + 1]}
    if len(lipid.pools) < 2 or lipid.spec.max_level == "species":
        return sums, {}
    rng = random.Random(0)
    pools = [pool.chains() for pool in lipid.pools]
    drawn = ([rng.choice(pool) for pool in pools] for _ in range(200))
    allowed = islice(filter(lipid.allows, drawn), count)
    placed = lipid.kinds[0] in ("base", "alkenyl") or lipid.spec.esters > 0
    return sums, {lipid.chain_name(chains, placed): total(chains).code for chains in allowed}


@cache
def _goslin():
    return LipidParser()


def goslin_formula(name):
    """None if Goslin cannot read the name."""
    try:
        return _goslin().parse(name).get_sum_formula().replace("H'", "D")
    except LipidException:
        return None


def _unread(lipid):
    sums, with_chains = sample_names(lipid, 1)
    if not all(map(goslin_formula, sums)):
        return "all"
    return "" if all(map(goslin_formula, with_chains)) else "chains"


def class_page():
    rules = load_rules(["standard"])
    rows = []
    for lipid in sorted(
        rules.classes, key=lambda lipid: (lipid.head.lower(), lipid.name != lipid.head, lipid.name)
    ):
        adducts = dict.fromkeys(
            entry.adduct.name for entry in rules.entries if entry.lipid is lipid
        )
        lists = (adducts, [_unread(lipid)], lipid.spec.basis.spectra, lipid.spec.basis.sources)
        cells = (
            lipid.name,
            lipid.spec.title,
            f"`{lipid.spec.examples[0].expect}`",
            *map(", ".join, lists),
        )
        rows.append(f"| {' | '.join(cells)} |\n")
    return INTRODUCTION.format(count=len(rows)) + "".join(rows)


if __name__ == "__main__":
    PAGE.write_text(class_page(), "utf-8", newline="\n")
