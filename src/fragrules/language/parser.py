"""Parses rule strings with grammar/rules.lark."""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any, cast

from lark import Lark, Token, Transformer, UnexpectedInput, v_args

from fragrules.base.errors import TextError
from fragrules.base.resources import GRAMMAR
from fragrules.chem.adduct import parse_adduct
from fragrules.chem.formula import parse_formula
from fragrules.language import terms as t

MAX_RULE_LENGTH = 1000

_HINTS = {
    "fragment": "write it like 184.0733, C5H15NO4P+, NL-C2H8NO4P, fa_M-H or cbdiff-dg_M+H-H2O",
    "comparison": "write it like lysopc_sn1/lysopc_sn2 >= 3 or fa_sn2 >= 2 * fa_sn1",
    "quotient": "write it like lysopc_sn1/lysopc_sn2",
}


def _checked(parse: Callable[[str], object], text: str, start: int | None) -> str:
    try:
        parse(text)
    except TextError as error:
        raise error.shifted(start or 0) from None
    return str(text)


def _adduct_spelling(text: str) -> None:
    # The charge is judged later, because a rule set may pin it.
    if text.startswith("["):
        parse_adduct(text)
        return
    try:
        parse_adduct(f"[{text}]+")
    except TextError as error:
        error.message = error.message.replace(f"[{text}]+", text)
        raise error.shifted(-1) from None


@v_args(inline=True)
class _ToTerms(Transformer[Token, Any]):
    def mass_ion(self, mz: Token) -> t.MassIon:
        return t.MassIon(t.Number(str(mz)))

    def formula_ion(self, ion: Token) -> t.FormulaIon:
        body, count = ion[:-1], ""
        bracketed = body.startswith("[") and not body[1].isdigit()
        if bracketed:
            body, _, count = body[1:].rpartition("]")
        if count in ("0", "1"):
            raise TextError(f'"{ion}" has an odd charge', "syntax", "write +, -, 2+ or 2-")
        formula = _checked(parse_formula, body, (ion.start_pos or 0) + bracketed)
        return t.FormulaIon(formula, int(ion[-1] + (count or "1")), bracketed)

    def mass_loss(self, _: Token, mass: Token) -> t.MassLoss:
        return t.MassLoss(t.Number(str(mass)))

    def formula_loss(self, _: Token, formula: Token) -> t.FormulaLoss:
        return t.FormulaLoss(_checked(parse_formula, formula, formula.start_pos))

    def family(self, prefix: Token | None, block: Token) -> t.Family:
        return t.Family(cast(Any, str(prefix or "")), str(block))

    def block_ion(self, family: t.Family, adduct: Token) -> t.BlockIon:
        return t.BlockIon(family, _checked(_adduct_spelling, adduct, adduct.start_pos))

    def block_offset(self, family: t.Family, neutral: Token) -> t.BlockIon:
        return t.BlockIon(family, offset=t.Number(neutral.removeprefix("Mn")))

    def block_loss(self, family: t.Family) -> t.BlockIon:
        if family.prefix != "NL-":
            hint = f"add an adduct, as in {family}_M-H"
            raise TextError(f'"{family}" is a block, not an ion', "syntax", hint)
        return t.BlockIon(family)

    def precursor(self) -> t.Precursor:
        return t.Precursor()

    def remainder(self) -> t.Remainder:
        return t.Remainder()

    def family_at(self, ions: t.Family | t.Fragment, position: Token) -> t.AtPosition:
        return t.AtPosition(ions, int(position[2]))

    fragment_at = family_at

    def percent(self, amount: Token) -> t.Term:
        return t.Term(t.Percent(t.Number(str(amount))))

    def term(self, factor: Token | None, operand: t.Operand) -> t.Term:
        return t.Term(operand, None if factor is None else t.Number(str(factor)))

    def sum(self, *terms: t.Term) -> t.Sum:
        return t.Sum(terms)

    def lone_side(self, operand: t.Operand) -> t.Sum:
        return t.Sum((t.Term(operand),))

    def bracketed_side(self, inner: t.Sum) -> t.Sum:
        return t.Sum(inner.terms, bracketed=True)

    def quotient(self, numerator: t.Sum, denominator: t.Sum) -> t.Quotient:
        return t.Quotient(numerator, denominator)

    def comparison(self, left: t.Sum, relation: Token, right: t.Sum) -> t.Comparison:
        return t.Comparison(left, str(relation), right)

    def ratio(self, quotient: t.Quotient, relation: Token, bound: Token) -> t.Comparison:
        limit = t.Number(str(bound))
        return t.Comparison(quotient.numerator, str(relation), quotient.denominator, limit)


@cache
def _parser() -> Lark:
    grammar = (GRAMMAR / "rules.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", start=list(_HINTS), transformer=_ToTerms())


@lru_cache(maxsize=8192)
def _parse(text: str, start: str) -> Any:
    if len(text) > MAX_RULE_LENGTH:
        message = f"a rule of {len(text)} characters is too long"
        raise TextError(message, "limit", f"the limit is {MAX_RULE_LENGTH}")
    try:
        return _parser().parse(text, start=start)
    except UnexpectedInput as error:
        hint = _HINTS[start]
        if text[:1].isupper() and text.isalnum():
            hint = f"give the ion its charge ({text}+ or {text}-), or write a loss as NL-{text}"
        position = min(max(error.pos_in_stream or 0, 0), max(len(text) - 1, 0))
        message = f'cannot read "{text}" as a {start}'
        raise TextError(message, "syntax", hint, position, len(text) - position) from None


def parse_fragment(text: str) -> t.Fragment:
    return cast(t.Fragment, _parse(text, "fragment")) if text else t.Remainder("")


def parse_comparison(text: str) -> t.Comparison:
    return cast(t.Comparison, _parse(text, "comparison"))


def parse_quotient(text: str) -> t.Quotient:
    return cast(t.Quotient, _parse(text, "quotient"))


def is_comparison(text: str) -> bool:
    return "<" in text or ">" in text
