"""The names that lipidr's `annotate_lipids` reads, restated from its source.

Later versions also take a fourth chain; what this reads, they read alike.
"""

import re

CLASS, CHAIN = r"[A-Za-z\d]{2,15}", r"\d{1,2}:\d{1,2}"
# What it tidies away first, in order, and how often (0 for everywhere).
TIDYING = [
    (rf"({CLASS})[ -]*\(([OP]-{CHAIN}[^)]*)\)", r"\1\2", 0),
    (rf"({CLASS})[ -]*\(([A-Za-z]?{CHAIN}[^)]*)\)", r"\1 \2", 0),
    (rf"[A-Za-z]?({CHAIN})", r"\1", 0),
    *[(rf"({CHAIN})[-_ ]({CHAIN})", r"\1/\2", 1)] * 2,
    (rf"({CLASS})[ -]({CHAIN})", r"\1 \2", 0),
    (r"Lyso\s?P", "LP", 1),
    (r"^([\d+]\S*)[ ?](.*)", r"\2 \1", 1),
    (r"[^(](d\d)(\D|$)", r"(\1)\2", 1),
    (r"( ID\d+)?( NEG)?$", "", 1),
]
MOLECULE = rf"{CLASS}[ -]{CHAIN}(?:[/-_]{CHAIN}\s*){{0,2}}\s*(?:\(.+\))?"


def parse(name):
    """The class, the carbons and double bonds in all, and whether it is an internal standard."""
    for pattern, replacement, count in TIDYING:
        name = re.sub(pattern, replacement, name.strip(), count=count)
    is_standard = bool(re.match(rf"{MOLECULE}.*(\(d\d|IS\))", name))
    if not is_standard and not re.fullmatch(rf"{MOLECULE}(\s*/\s*{MOLECULE})?", name):
        return None
    head, chains = re.match(rf"({CLASS})[ -]({CHAIN}(?:[/-]{CHAIN}){{0,2}})", name).groups()
    numbers = [*map(int, re.findall(r"\d+", chains))]
    return head, sum(numbers[::2]), sum(numbers[1::2]), is_standard
