"""What a rule set already has words for. Learning knows no chemistry beyond this."""

from collections import Counter
from dataclasses import dataclass, field

from fragrules.chem.adduct import Adduct, parse_adduct
from fragrules.chem.chain import Kind
from fragrules.chem.formula import Formula
from fragrules.language import terms as t
from fragrules.language.lipid_class import Block
from fragrules.language.loader import shipped_folder
from fragrules.language.model import ChainList, ClassFile


@dataclass
class Vocabulary:
    """Counts say in how many classes of the standard set a word is used."""

    blocks: dict[str, Block]
    lists: dict[str, ChainList]
    block_uses: Counter[str] = field(default_factory=Counter)
    adduct_uses: Counter[Adduct] = field(default_factory=Counter)
    list_uses: Counter[tuple[tuple[Kind, ...], int, str]] = field(default_factory=Counter)
    """By a class's kinds of chain, the position, and the list's name."""
    backbones: set[Formula] = field(default_factory=set)
    ions: set[t.FormulaIon | t.FormulaLoss] = field(default_factory=set)

    def kind_of(self, name: str) -> Kind:
        return self.lists[name].kind or name  # type: ignore[return-value]

    def add(self, spec: ClassFile, adducts: set[Adduct]) -> None:
        fragments = {
            leaf.fragment
            for ion in spec.ions
            for conditions in (ion.class_fragments, *ion.chain_fragments.values())
            for condition in conditions
            for _, leaf in condition.walk(())
        }
        named = {f.family.block for f in fragments if isinstance(f, t.BlockIon)}
        self.block_uses.update(sorted(named & set(self.blocks)))
        self.ions |= {f for f in fragments if isinstance(f, t.FormulaIon | t.FormulaLoss)}
        self.adduct_uses.update(sorted(adducts, key=str))
        if spec.chains:
            self.backbones.add(spec.formula - spec.minus)
            kinds = self.blocks[spec.block_name].kinds
            self.list_uses.update(
                (kinds, position, chains.list_name)
                for position, chains in enumerate(spec.chains)
                if chains.list_name
            )


def standard_vocabulary(without: set[str]) -> Vocabulary:
    """A learned file stands alone, so it can only use the words of the standard set."""
    folder = shipped_folder("standard")
    words = Vocabulary(folder.blocks, folder.inherited("chains"))
    for spec, _ in folder.files:
        if spec.name not in without:
            words.add(spec, {parse_adduct(text) for ion in spec.ions for text in ion.adducts})
    return words
