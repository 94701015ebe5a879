"""A learned class before it is text, and its text."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from fragrules.authoring.learning.specimens import Outline
from fragrules.authoring.learning.wording import own_block
from fragrules.chem.adduct import Adduct, parse_adduct
from fragrules.chem.formula import Formula

WIDTH = 100


class Rule(NamedTuple):
    """One condition: a fragment, a comparison, or any of several fragments."""

    texts: tuple[str, ...]
    keys: tuple[str, ...] = ()
    """As they are written, such as `supporting: true`."""
    comment: str = ""

    def __str__(self) -> str:
        texts = [f'"{text}"' if "[" in text else text for text in self.texts]
        if len(texts) > 1:
            first = f"any_of: [{', '.join(texts)}]"
        elif self.keys:
            first = f"{'compare' if ' ' in texts[0] else 'fragment'}: {texts[0]}"
        else:
            return texts[0]
        return f"{{{', '.join([first, *self.keys])}}}"


@dataclass(frozen=True)
class IonDraft:
    adduct: Adduct
    comment: str
    needs: str
    class_rules: tuple[Rule, ...]
    chain_rules: dict[str, tuple[Rule, ...]]
    position_rules: tuple[Rule, ...]
    rarity: float = 0
    totals: tuple[str, ...] = ()

    def lines(self) -> Iterator[str]:
        """The entry, as an item of `ions`."""
        yield f"  - adducts: [{adduct_text(self.adduct)}]  # {self.comment}"
        if self.needs != "class":
            yield f"    needs: {self.needs}"
        if self.totals:
            yield f"    totals: [{', '.join(self.totals)}]  # or it takes spectra of other classes"
        if self.rarity:
            yield f"    rarity: {self.rarity:g}  # or it takes spectra of other classes"
        yield from _listed("class_fragments", self.class_rules, 4)
        if self.chain_rules:
            yield "    chain_fragments:"
        for position, rules in self.chain_rules.items():
            yield from _listed(position, rules, 6)
        yield from _listed("position_rules", self.position_rules, 4)


class Example(NamedTuple):
    comment: str
    precursor: float
    polarity: str
    peaks: dict[float, float]
    expect: str
    preset: str | None

    def lines(self) -> Iterator[str]:
        yield f"  - precursor: {self.precursor:.4f}  # {self.comment}"
        yield f"    polarity: {self.polarity}"
        if self.preset:
            yield f"    preset: {self.preset}"
        peaks = ", ".join(f"{mz:.4f}:~{height:g}" for mz, height in self.peaks.items())
        wrapped = textwrap.wrap(
            f"peaks:~{{{peaks}}}", WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 12
        )
        yield from (line.replace("~", " ") for line in wrapped)
        yield f"    expect: {self.expect}"


@dataclass(frozen=True)
class Draft:
    outline: Outline
    chains: tuple[list[str], ...]
    """For each position, the name of a list or the lines of its own."""
    ions: tuple[IonDraft, ...]
    heading: str = ""
    formula_comment: str = ""
    examples: tuple[Example, ...] = ()

    def with_ion(self, index: int, ion: IonDraft) -> "Draft":
        return replace(self, ions=(*self.ions[:index], ion, *self.ions[index + 1 :]))

    def _lines(self) -> Iterator[str]:
        name, head, _, formula = self.outline
        yield from textwrap.wrap(self.heading, WIDTH, initial_indent="# ", subsequent_indent="# ")
        yield from ("format: 1", f"class: {name}")
        if head != name:
            yield f"shorthand: {head}"
        yield from _formula_lines(formula, self.formula_comment)
        if all(len(lines) == 1 for lines in self.chains):
            yield f"chains: [{', '.join(lines[0] for lines in self.chains)}]"
        else:
            yield "chains:"
            for first, *others in self.chains:
                yield from (f"  - {first}", *(f"    {line}" for line in others))
        if blocks := own_blocks(self.outline, self.ions):
            yield from ("blocks:", *blocks)
        yield "ions:"
        for ion in self.ions:
            yield from ion.lines()
        if self.examples:
            yield "examples:"
        for example in self.examples:
            yield from example.lines()

    @property
    def text(self) -> str:
        return "\n".join(self._lines()) + "\n"


def own_blocks(outline: Outline, ions: Sequence[IonDraft]) -> list[str]:
    """The lines that declare the class with one chain, where a rule uses it."""
    rules = (rule for ion in ions for rules in ion.chain_rules.values() for rule in rules)
    used = {text.partition("_")[0] for rule in rules for text in rule.texts}
    formula = "".join(f"{line}, " for line in _formula_lines(outline.formula, ""))
    return [
        f"  {name}: {{{formula}chains: [{kind}]}}  # the lipid with this chain alone"
        for kind in dict.fromkeys(outline.kinds)
        if (name := own_block(kind, outline.kinds)) in used
    ]


def adduct_text(adduct: Adduct) -> str:
    try:
        is_clear = parse_adduct(adduct.name).charge == adduct.charge
    except ValueError:
        is_clear = False
    return adduct.name if is_clear else f'"{adduct}"'


def _formula_lines(formula: Formula, comment: str) -> Iterator[str]:
    minus = Formula.of({element: -n for element, n in formula.atoms if n < 0})
    if (formula + minus).atoms:
        yield f"formula: {formula + minus}" + f"  # {comment}" * bool(comment)
    if minus.atoms:
        yield f"minus: {minus}"


def rule_lines(rules: Sequence[Rule], indent: int) -> Iterator[str]:
    """Comments stand in one column, or above a rule that leaves them no room."""
    items = [(f"{' ' * indent}- {rule}", rule.comment) for rule in rules]
    room = WIDTH - 4 - max((len(comment) for _, comment in items if len(comment) < 36), default=0)
    column = max((len(item) for item, comment in items if comment and len(item) <= room), default=0)
    for item, comment in items:
        line = f"{item:<{column}}  # {comment}" if comment else item
        yield from (
            [line]
            if len(line) <= WIDTH + 8 or not comment
            else [f"{' ' * indent}# {comment}", item]
        )


def _listed(key: str, rules: Sequence[Rule], indent: int) -> Iterator[str]:
    if len(rules) == 1 and not rules[0].keys and not rules[0].comment:
        yield f"{' ' * indent}{key}: [{rules[0]}]"
    elif rules:
        yield f"{' ' * indent}{key}:"
        yield from rule_lines(rules, indent + 2)
