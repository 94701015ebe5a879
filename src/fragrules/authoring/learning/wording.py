"""Writes an ion as the simplest rule string that means it."""

from collections.abc import Iterator
from functools import cache, cached_property
from typing import Literal, NamedTuple

from fragrules.authoring.learning.specimens import Outline
from fragrules.authoring.learning.vocabulary import Vocabulary
from fragrules.chem.adduct import Adduct, parse_adduct
from fragrules.chem.chain import LINKAGE, Kind
from fragrules.chem.formula import Formula
from fragrules.language.terms import FormulaIon, FormulaLoss

Family = Literal["constant", "whole", "chain", "other chains"]
"""Which chains an ion holds: none, all, one, or all but one."""

ODD = 4.0
"""The cost of an ion that no block gives by the usual small losses."""
_SMALL_LOSSES = {
    "": 0, "-H2O": 0.8, "-2H2O": 1.3, "-CO2": 1.2, "-NH3": 1.5, "-3H2O": 2, "-H2O-NH3": 2,
    "-CH2O": 1.7, "-H2O-CH2O": 2, "-CH4O": 2, "-H2O-CO2": 2, "-H2O-CO": 2.2, "-CO": 2.2, "-H2": 2.4,
    "-H3PO4": 2,
}  # fmt: skip
_COMMON_LOSSES = ("", "-H2O", "-2H2O", "-NH3", "-CO2", "-H2O-NH3")
"""So many molecules lose these that they tell no class."""
_VOLATILE = {"C", "H", "N", "O", "Cl"}


class Spelling(NamedTuple):
    cost: float
    text: str


class _Stem(NamedTuple):
    name: str
    formula: Formula
    cost: float


def own_block(kind: Kind, kinds: tuple[Kind, ...]) -> str:
    """What a file calls its class with only one chain, of this kind."""
    return "lyso" if len(set(kinds)) == 1 else f"lyso{kinds.index(kind) + 1}"


@cache
def _change(steps: str) -> Formula:
    return parse_adduct(f"[M{steps}]+").change


def _steps(change: Formula) -> str:
    lost = Formula.of({element: -n for element, n in change.atoms if n < 0})
    return "".join(
        f"{sign}{part}" for sign, part in (("-", lost), ("+", change + lost)) if part.atoms
    )


class Wording:
    """For one adduct of one class. `atoms` are always an ion's without its chains' CnH(2n-2d)Ox."""

    def __init__(self, outline: Outline, adduct: Adduct, words: Vocabulary) -> None:
        self.outline, self.adduct, self._words = outline, adduct, words
        self.parent = outline.backbone * adduct.molecules + adduct.change
        self._proton = "+H" if adduct.polarity > 0 else "-H"
        self._tables: dict[tuple[Family, Kind | None], dict[Formula, Spelling]] = {}

    def _stems(self, family: Family, kind: Kind | None) -> list[_Stem]:
        kinds = list(self.outline.kinds)
        if family == "chain" and kind:
            kinds = [kind]
        elif family == "other chains" and kind:
            kinds.remove(kind)
        prefix = "cbdiff-" * (family == "other chains")
        stems = [
            _Stem(prefix + name, block.formula, uses**-0.5)
            for name, uses in self._words.block_uses.items()
            if sorted((block := self._words.blocks[name]).kinds) == sorted(kinds)
            and all(
                n <= self.parent[e] + 2 * (e in "CO") for e, n in block.formula.atoms if e != "H"
            )
        ]
        if family == "whole":
            return [_Stem("self", self.outline.backbone, 0), *stems]
        if family == "chain" and kind and (kind == "base" or "base" not in self.outline.kinds):
            own = self.outline.formula + LINKAGE[kind]
            known = [stem.name for stem in stems if stem.formula == own]
            stems.append(
                _Stem(known[0] if known else own_block(kind, self.outline.kinds), own, 0.4)
            )
        return stems

    def _carriers(self, stem: _Stem) -> Iterator[tuple[str, float]]:
        yield self._proton, 0
        # A quaternary amine has no proton to lose, and gives up a methyl group to its anion.
        is_deprotonated = self.adduct.change == _change("-H") * -self.adduct.charge
        if (
            self.adduct.polarity < 0
            and not is_deprotonated
            and stem.formula["N"]
            and stem.formula["C"] > 4
        ):
            yield "-CH3", 0.5
        for element, _ in self.adduct.change.atoms:
            if (
                element not in _VOLATILE
                and parse_adduct(f"M+{element}").charge == self.adduct.charge
            ):
                yield f"+{element}", 0.1

    def usual(self, family: Family, kind: Kind | None) -> dict[Formula, Spelling]:
        """The ions that a block gives by small losses."""
        if (family, kind) not in self._tables:
            table = self._tables[family, kind] = {}
            for stem in self._stems(family, kind):
                for carrier, price in self._carriers(stem):
                    for loss, cost in _SMALL_LOSSES.items():
                        atoms = stem.formula + _change(carrier + loss)
                        found = Spelling(stem.cost + price + cost, f"{stem.name}_M{carrier}{loss}")
                        table[atoms] = min(table.get(atoms, found), found)
        return self._tables[family, kind]

    def oddness(self, family: Family, kind: Kind | None, atoms: Formula) -> float:
        """0 for the plainest reading of a peak, up to `ODD`."""
        if family == "constant":
            return 0.5 if FormulaIon(str(atoms), self.adduct.polarity) in self._words.ions else 2.0
        most = ODD
        if family == "whole":
            most = 1.0 if FormulaLoss(str(self.parent - atoms)) in self._words.ions else 2.0
        usual = self.usual(family, kind).get(atoms)
        return min(usual.cost, most) if usual else most

    @cached_property
    def commonplace(self) -> set[Formula]:
        """Ions of the whole molecule that any class may give."""
        starts = (self.parent, self.outline.backbone + _change(self._proton))
        return {start + _change(loss) for start in starts for loss in _COMMON_LOSSES}

    def _from_nearest(self, atoms: Formula, stems: list[_Stem]) -> str:
        def distance(stem: _Stem) -> float:
            change = atoms - stem.formula - _change(self._proton)
            sizes = (abs(n) * (3 if n > 0 else 1) / (4 if e == "H" else 1) for e, n in change.atoms)
            return sum(sizes) + 3 * stem.cost

        stem = min(stems, key=distance)
        text = f"M{self._proton}{_steps(atoms - stem.formula - _change(self._proton))}"
        if not self._has_charge(text):
            text = f"[{text}]{self._proton[0]}"
        return f"{stem.name}_{text}"

    def _has_charge(self, text: str) -> bool:
        try:
            return parse_adduct(text).charge == self.adduct.polarity
        except ValueError:
            return False

    def _of_whole(self, atoms: Formula) -> str:
        lost, usual = self.parent - atoms, self.usual("whole", None).get(atoms)
        is_plain = self.adduct.molecules == abs(self.adduct.charge) == 1 and lost.is_physical
        elements = {element for element, _ in self.adduct.change.atoms}
        falls_off = elements <= _VOLATILE and self.adduct.change.mass > 2
        has_base, is_single = "base" in self.outline.kinds, len(self.outline.kinds) == 1
        limit = 2.0 if has_base else 1.2 * is_single
        is_piece = usual and usual.cost < limit and not usual.text.startswith("self")
        if usual and (falls_off or not is_plain or is_piece):
            return usual.text
        if is_plain and not (
            falls_off and (lost - self.adduct.change + _change(self._proton)).is_physical
        ):
            return f"NL-{lost}"
        return self._from_nearest(atoms, self._stems("whole", None)[:1])

    def text(self, family: Family, kind: Kind | None, atoms: Formula) -> str:
        if family == "constant":
            return f"{atoms}{self._proton[0]}"
        if family == "whole":
            return self._of_whole(atoms)
        if usual := self.usual(family, kind).get(atoms):
            return usual.text
        if family == "other chains" and abs(self.adduct.charge) == self.adduct.molecules == 1:
            free = min(self._stems("chain", kind), key=lambda stem: (stem.formula["C"], stem.cost))
            steps = _steps(atoms - self.parent + free.formula)
            return f"NL-{free.name}{'_M' * bool(steps)}{steps}"
        return self._from_nearest(atoms, self._stems(family, kind))

    def can_write(self, family: Family, kind: Kind | None) -> bool:
        is_plain = abs(self.adduct.charge) == self.adduct.molecules == 1
        return family != "other chains" or is_plain or bool(self._stems(family, kind))
