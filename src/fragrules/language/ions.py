"""What a rule string looks for: an m/z that is linear in the lipid's and one chain's mass."""

from typing import NamedTuple

from fragrules.base.errors import TextError, suggest
from fragrules.chem.adduct import Adduct
from fragrules.chem.chain import linkage
from fragrules.chem.formula import ELECTRON, Formula, parse_formula
from fragrules.language import terms as t
from fragrules.language.conditions import Condition
from fragrules.language.label_sites import SiteLabel
from fragrules.language.lipid_class import LipidClass
from fragrules.language.model import Ion


class LinearIon(NamedTuple):
    """An ion of mass `constant + per_total * core(all chains) + per_chain * core(one chain)`."""

    constant: float
    per_total: int
    per_chain: int
    charge: int
    atoms: Formula | None
    """The atoms of `constant`, where the rule gives them."""

    def mz(self, total: float, chain: float = 0.0) -> float:
        return (self.constant + self.per_total * total + self.per_chain * chain) / abs(self.charge)

    def formula(self, total: Formula, chain: Formula) -> Formula | None:
        if self.atoms is None:
            return None
        return self.atoms + total * self.per_total + chain * self.per_chain


def precursor_ion(lipid: LipidClass, adduct: Adduct) -> LinearIon:
    constant = lipid.backbone.mass * adduct.molecules + adduct.shift
    atoms = lipid.backbone * adduct.molecules + adduct.change
    return LinearIon(constant, adduct.molecules, 0, adduct.charge, atoms)


def _less(ion: LinearIon, mass: float, atoms: Formula | None) -> LinearIon:
    left = None if atoms is None or ion.atoms is None else ion.atoms - atoms
    return ion._replace(constant=ion.constant - mass, atoms=left)


def resolve(fragment: t.Fragment, lipid: LipidClass, adduct: Adduct, on_chain: bool) -> LinearIon:
    """`on_chain` says whether the rule stands under chain_fragments."""
    ion = _resolve(fragment, lipid, adduct, on_chain)
    if lipid.site_label is None:
        return ion
    heavy = _label_in(fragment, lipid, lipid.site_label)
    return _less(ion, -heavy.mass, heavy * -1)


def _label_in(fragment: t.Fragment, lipid: LipidClass, label: SiteLabel) -> Formula:
    """What a label outside the chains adds to an ion. A loss starts from the labelled precursor."""
    match fragment:
        case t.MassIon(mz):
            return label.in_ion(float(mz))
        case t.FormulaIon(text):
            return label.in_ion(parse_formula(text).mass)
        case t.MassLoss(mass):
            return label.in_loss(float(mass)) * -1
        case t.FormulaLoss(text):
            return label.in_loss(parse_formula(text)) * -1
        case t.BlockIon(family, text):
            block = lipid.blocks[family.block]
            is_whole = family.block in ("self", lipid.spec.block_name)
            held = (
                label.atoms() if is_whole else label.in_block(block.formula - linkage(block.kinds))
            )
            own = lipid.adduct(text or "M")
            gone = label.leaving_with(own.change)
            if family.prefix == "NL-":
                return held * -own.molecules if held.atoms else gone * -1
            return held * own.molecules - gone if held.atoms else held
    return Formula()


def _resolve(fragment: t.Fragment, lipid: LipidClass, adduct: Adduct, on_chain: bool) -> LinearIon:
    match fragment:
        case t.MassIon(mz):
            return LinearIon(float(mz), 0, 0, adduct.polarity, None)
        case t.FormulaIon(text, charge):
            atoms = parse_formula(text)
            return LinearIon(atoms.mass - charge * ELECTRON, 0, 0, charge, atoms)
        case t.MassLoss(mass):
            return _less(precursor_ion(lipid, adduct), mass, None)
        case t.FormulaLoss(text):
            atoms = parse_formula(text)
            return _less(precursor_ion(lipid, adduct), atoms.mass, atoms)
        case t.Precursor():
            return precursor_ion(lipid, adduct)
        case t.BlockIon():
            return _block_ion(fragment, lipid, adduct, on_chain)
    hint = "list it directly under a position of chain_fragments, with no other keys"
    raise TextError("remainder has no meaning here", "misplaced-rule", hint)


def _block_ion(ion: t.BlockIon, lipid: LipidClass, adduct: Adduct, on_chain: bool) -> LinearIon:
    prefix, name = ion.family.prefix, ion.family.block
    if (block := lipid.blocks.get(name)) is None:
        hint = suggest(name, lipid.blocks)
        raise TextError(
            f'no block is named "{name}"', "unknown-block", hint, len(prefix), len(name)
        )
    if prefix == "cbdiff-":
        if not on_chain or len(block.kinds) != len(lipid.pools) - 1:
            hint = "cbdiff- belongs under chain_fragments, on a block with one chain fewer"
            raise TextError(f'"{ion}" cannot show a chain', "misplaced-rule", hint)
        per_total, per_chain = 1, -1
    elif not block.kinds and name not in ("self", lipid.spec.block_name):
        per_total, per_chain = 0, 0
    elif not on_chain:
        per_total, per_chain = 1, 0
    elif len(block.kinds) == 1:
        per_total, per_chain = 0, 1
    else:
        hint = f"use a block with one chain, or cbdiff-{name} for the ion that lacks one"
        raise TextError(f'"{name}" has {len(block.kinds)} chains', "misplaced-rule", hint)

    times, charge = 1, 0
    change: Formula | None = None if ion.offset is not None else Formula()
    shift = float(ion.offset or 0)
    if ion.adduct:
        own = lipid.adduct(ion.adduct)
        times, change, charge, shift = own.molecules, own.change, own.charge, own.shift
    if prefix == "NL-":
        lost = None if change is None else block.formula * times - change
        left = _less(precursor_ion(lipid, adduct), block.formula.mass * times - shift, lost)
        return left._replace(
            per_total=left.per_total - per_total * times, per_chain=-per_chain * times
        )
    if ion.adduct and not charge:
        shift -= adduct.polarity * ELECTRON
    return LinearIon(
        block.formula.mass * times + shift,
        per_total * times,
        per_chain * times,
        charge or adduct.polarity,
        None if change is None else block.formula * times + change,
    )


def applies(condition: Condition, lipid: LipidClass, adduct: Adduct) -> bool:
    listed = condition.when.adducts if condition.when else ()
    return not listed or any(lipid.adduct(text).name == adduct.name for text in listed)


def is_remainder(condition: Condition) -> bool:
    return isinstance(condition.fragment, t.Remainder)


def ions_at(operand: t.AtPosition, ion: Ion, lipid: LipidClass, adduct: Adduct) -> list[t.Fragment]:
    """The fragments that an operand of a position rule sums.

    A family means its ions as listed at that position or, if there are none, at any position.
    """
    if not isinstance(operand.ions, t.Family):
        return [operand.ions]
    for positions in ([operand.position], range(1, len(lipid.pools) + 1)):
        found: dict[t.Fragment, None] = {
            leaf.fragment: None
            for position in positions
            for condition in ion.chain_conditions(position)
            if not condition.excluding and applies(condition, lipid, adduct)
            for _, leaf in condition.walk(())
            if isinstance(leaf.fragment, t.BlockIon)
            and leaf.fragment.family == operand.ions
            and applies(leaf, lipid, adduct)
        }
        if found:
            return list(found)
    return []
