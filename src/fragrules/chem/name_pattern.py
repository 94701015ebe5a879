"""How a class writes its chains where some positions are fixed, as in `{sn1}_{sn2}/N-{sn3}`."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations

from fragrules.base.errors import TextError
from fragrules.chem.chain import PREFIX, Composition, Kind
from fragrules.chem.names import Chain, in_unplaced_order, read_chain

_POSITION = re.compile(r"\{sn([1-4])\}")
_OPEN_RUN = re.compile(r"\{sn[1-4]\}(?:_\{sn[1-4]\})+")
_ANY_CHAIN = r"((?:[OP]-)?\d+:\d+(?:;O\d*)?(?:\([d\d][\w,]*\))?)"


@dataclass(frozen=True)
class NamePattern:
    """Positions that `_` joins are open among themselves. Each other one is fixed."""

    text: str

    @cached_property
    def positions(self) -> list[int]:
        """In the order written, counted from 0."""
        return [int(number) - 1 for number in _POSITION.findall(self.text)]

    @cached_property
    def open(self) -> list[int]:
        run = _OPEN_RUN.search(self.text)
        return [int(number) - 1 for number in _POSITION.findall(run[0])] if run else []

    def write(self, chains: Sequence[Chain], placed: bool) -> str:
        """`chains` are in the order of the class's positions."""
        at = dict(enumerate(chains))
        if not placed:
            at.update(zip(self.open, in_unplaced_order([at[p] for p in self.open]), strict=True))
        text = self.text.replace("}_{", "}/{") if placed else self.text
        return text.format(**{f"sn{p + 1}": f"{PREFIX[kind]}{c}" for p, (kind, c) in at.items()})

    def read(self, body: str, kinds: Sequence[Kind]) -> Iterator[tuple[Composition, ...]]:
        """Each way to put the chains of a name at the positions of their kinds."""
        between = _POSITION.split(self.text)[::2]
        literals = ("[_/]" if text == "_" else re.escape(text) for text in between)
        try:
            found = re.fullmatch(_ANY_CHAIN.join(literals), body)
            written = [read_chain(text) for text in found.groups()] if found else []
        except TextError:
            return
        if not written:
            return
        at = dict(zip(self.positions, written, strict=True))
        for order in permutations(self.open) if "_" in body else [tuple(self.open)]:
            moved = at | {old: at[new] for old, new in zip(self.open, order, strict=True)}
            if all(moved[p][0] == PREFIX[kind] for p, kind in enumerate(kinds)):
                yield tuple(moved[p][1] for p in range(len(kinds)))

    def __str__(self) -> str:
        return self.text


def parse_name_pattern(text: str) -> NamePattern:
    if re.search("[{}]", _POSITION.sub("", text)) or len(_OPEN_RUN.findall(text)) > 1:
        hint = "write it like {sn1}_{sn2}/N-{sn3}, with at most one run of positions joined by _"
        raise TextError(f'"{text}" is not a pattern of names', "bad-value", hint)
    return NamePattern(text)
