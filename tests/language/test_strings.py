from hypothesis import given
from hypothesis import strategies as st

from fragrules.base.errors import TextError
from fragrules.language import terms as t
from fragrules.language.parser import parse_comparison, parse_fragment

numbers = st.from_regex(r"[1-9][0-9]{0,3}(\.[0-9]{1,5})?", fullmatch=True)
formulas = st.sampled_from(["C5H15NO4P", "H2O", "NH3", "C3D9N", "[13C]2H4", "NaCl", "O3P"])
blocks = st.sampled_from(["fa", "lysopc", "sphP", "hex2cer", "self", "sn"])
adducts = st.sampled_from(["M+H", "M-H-CO2", "M+H-2H2O", "2M+Na", "[M-2H]2-", "M-H+[13C]", "M"])
families = st.builds(str.__add__, st.sampled_from(["", "NL-", "cbdiff-"]), blocks)
fragments = st.one_of(
    numbers,
    st.builds("{}{}".format, formulas, st.sampled_from("+-")),
    st.builds("[{}]2-".format, formulas),
    st.builds("NL-{}".format, numbers | formulas | blocks),
    st.builds("{}_{}".format, families, adducts),
    st.builds("{}_Mn{}{}".format, families, st.sampled_from("+-"), numbers),
    st.just("precursor"),
)
positions = st.integers(1, 4)
operands = st.one_of(
    fragments,
    st.builds("{}_sn{}".format, families, positions),
    st.builds("{}@sn{}".format, fragments, positions),
)
terms = operands | st.builds("{} * {}".format, numbers, operands) | st.builds("{}%".format, numbers)
sums = st.lists(terms, min_size=1, max_size=3).map(" + ".join)
sides = operands | sums.map("({})".format)
relations = st.sampled_from([">=", "<=", ">", "<"])
comparisons = st.builds("{} {} {}".format, sums, relations, sums) | st.builds(
    "{}/{} {} {}".format, sides, sides, relations, numbers
)


@given(fragments | st.sampled_from(["remainder", ""]))
def test_fragments_round_trip(text):
    assert str(parse_fragment(text)) == text


@given(comparisons)
def test_comparisons_round_trip(text):
    assert str(parse_comparison(text)) == text


@given(st.text("NLMCHOfa_-+[]0123.@sn/>=%*() ", max_size=20))
def test_any_text_parses_or_is_refused(text):
    for parse in (parse_fragment, parse_comparison):
        try:
            parsed = parse(text)
        except TextError as error:
            assert error.hint
        else:
            assert parse(str(parsed)) == parsed


def test_strings_become_typed_objects():
    assert parse_fragment("184.0733") == t.MassIon(184.0733)
    assert parse_fragment("C5H15NO4P+") == t.FormulaIon("C5H15NO4P", 1)
    assert parse_fragment("NL-C2H8NO4P") == t.FormulaLoss("C2H8NO4P")
    assert parse_fragment("cbdiff-dg_M+H-H2O") == t.BlockIon(t.Family("cbdiff-", "dg"), "M+H-H2O")
    assert parse_fragment("fa_Mn-1.9918").offset == -1.9918


def test_a_ratio_becomes_a_signed_sum():
    factors = [
        factor for factor, _ in parse_comparison("(fa_sn1 + 2 * fa_sn2)/fa_sn3 <= 4").weighted()
    ]
    assert factors == [-1, -2, 4]
