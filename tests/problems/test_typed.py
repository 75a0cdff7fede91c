"""The reader takes numbers as people write them, and never misreads one in silence."""

import math
from fractions import Fraction

import pytest
from babel.numbers import format_currency, format_decimal, format_percent
from hypothesis import given, settings
from hypothesis import strategies as st

from inventory_course.checker import DECIMAL, PROBABILITY, FormError, Number, Numbers
from inventory_course.checker.typed import Wanted, read_answer, read_typed

LOCALES = ["en_US", "en_IN", "de_DE", "de_CH", "fr_FR", "tr_TR", "sv_SE", "pt_BR", "ko_KR", "ru_RU"]
SPELLINGS = {
    221.5: ["221,5", " 221.5 ", "221.5.", "２２１．５", "٢٢١٫٥", "221½", "Q = 221,5", "≈221.5"],
    1234.5: ["1,234.5", "1.234,5", "1 234,5", "1'234.5", "1’234,5", "1\u202f234.5", "1,2345e3"],
    0.67: ["67%", "%67", "67 %", "67 per cent", "67％", ".67", ",67", "0,670", "\u200e0.67"],
    47: ["€47", "47 €", "47TL", "TL 47", "R$ 47", "₺47", "47 dollars a year", "47 €/kg", "047"],
    96: ["96 loaves", "96 (loaves)", "96個", "about 96", "96 kg.", "8 * 12 = 96", "=8x12"],
    -0.4: ["−0.4", "–0,4", "-.4", "-$0.40", "2 * -0.2"],
    30000: ["30,000", "30k", "30 thousand dollars", "3e4", "3×10⁴", "0.03 million"],
    2 / 3: ["2/3", "2 ÷ 3", "⅔", "2·3⁻¹"],
    34.8: ["10+24.8", "10 + 24,8", "2(5 + 12.4)", "20% * 174"],
    math.sqrt(6): ["6^0.5", "6**0,5", "sqrt(6)", "√6", "SQRT(6)", "np.sqrt(2*3)", "√2√3"],
    -4: ["-2^2", "-2²", "2 - 3 * 2"],
    512: ["2^3^2", "exp(9 * ln(2))"],
}


@pytest.mark.parametrize(
    ("text", "meant"), [(text, meant) for meant, texts in SPELLINGS.items() for text in texts]
)
def test_spellings(text, meant):
    assert read_typed(text).value == pytest.approx(meant, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "printed"),
    [("norm.ppf(0.95)", 1.6449), ("norm.cdf(1)", 0.8413), ("inv.normal_loss(1.5)", 0.0293)],
)
def test_it_agrees_with_printed_tables(text, printed):
    assert read_typed(text).value == pytest.approx(printed, abs=5e-5)


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("95,4", "95.4"),
        ("11.5%", "0.115 (11.5%)"),
        ("12√4", "12 × sqrt(4) = 24"),
        ("47 TL", "47, without the unit “TL”"),
        ("1,234", "1234 (if you meant 1.234, type that)"),
    ],
)
def test_it_shows_how_it_read_the_text(text, shown):
    assert read_typed(text).shown == shown


@pytest.mark.parametrize(
    ("text", "mend"),
    [
        ("B", "“B” is not a number"),
        ("B2", "not a number"),
        ("nan", "not a number"),
        ("__import__('os')", "not a number"),
        ("<5", "not a number"),
        ("95, 4", "more than one number"),
        ("1 1/2", "more than one number"),
        ("R=220, Q=100", "more than one number"),
        ("1.2.3", "one decimal point"),
        ("80 + 1.28σ", "use digits"),
        ("3 dozen", "use digits"),
        ("3万", "use digits"),
        ("6 squared", "use digits"),
        ("log(4)", "Type ln"),
        ("(1 + 2", "brackets"),
        ("2 +", "missing"),
        ("1/0", "divides by 0"),
        ("(-8)^0.5", "no value"),
        ("norm.ppf(95)", "between 0 and 1"),
        ("9^9^9", "too large"),
        ("1e999", "too large"),
        ("(" * 140 + "1" + ")" * 140, "too long"),
        ("-" * 250 + "1", "too long"),
        ("9" * 100_000, "too long"),
    ],
    ids=lambda value: value[:20],
)
def test_what_cannot_be_read_gets_its_mend(text, mend):
    with pytest.raises(FormError) as refusal:
        read_typed(text)
    assert mend in str(refusal.value)


@pytest.mark.parametrize(
    ("text", "size", "meant"),
    [
        ("1,620", 1600, 1620),
        ("1,620", 1.6, 1.62),
        ("30.000", 30000, 30000),
        ("1.645", 200, 1.645),
        ("1,645 * 50", 82, 82.25),
        ("0,750", 800, 0.75),
    ],
)
def test_the_size_of_the_answer_settles_only_what_is_open(text, size, meant):
    assert read_typed(text, Wanted(size=size)).value == meant


@pytest.mark.parametrize(
    "text",
    ["545; 710", "545, 710", "545,710", "545 710", "(545, 710)", "Q=545 R=710", "545,0 and 710,0"],
)
def test_two_numbers(text):
    assert read_typed(text, Wanted(size=500), Wanted(size=700)).value == (545, 710)


@pytest.mark.parametrize("text", ["545", "545,5", "1; 2; 3", "545 + 710", "545; many"])
def test_what_is_not_two_numbers(text):
    with pytest.raises(FormError, match="2 numbers are needed"):
        read_typed(text, Wanted(size=500), Wanted(size=700))


def part(ask="How much?", **details):
    return Number("x", ask=ask, section="eoq", **details)


def test_a_percentage_means_what_the_question_asks_for():
    def read(text, asked):
        return read_answer(text, asked, Numbers()).value

    share = part(form=PROBABILITY, answer=0.75, mistakes={"ratio-upside-down": 3})
    assert [read(text, share) for text in ("0.67", "67%", "67", "1", "1%")] == [0.67] * 3 + [
        1,
        0.01,
    ]
    assert (read("3", share), read("40/32", share)) == (3, 1.25)
    points = part("What is the margin, in percentage points?", form=DECIMAL, answer=2.5)
    assert read("11.5%", points) == read("11.5", points) == 11.5
    assert read("11.5%", part(form=DECIMAL, answer=0.17)) == 0.115
    with pytest.raises(FormError, match="Leave out the % sign"):
        read("11.5%", part(answer=200))


@settings(max_examples=300)
@given(st.decimals("-9999999", "9999999", places=3), st.sampled_from(LOCALES))
def test_a_number_is_read_as_any_country_prints_it(number, locale):
    wanted = Wanted(size=1.2 * float(number))
    assert read_typed(format_decimal(number, locale=locale), wanted).value == float(number)
    money = round(abs(number), 2)
    for currency in ("EUR", "USD", "TRY"):
        text = format_currency(money, currency, locale=locale)
        assert read_typed(text, wanted).value == float(money), text


@given(st.decimals("0", "1", places=4), st.sampled_from(LOCALES))
def test_a_share_is_read_as_any_country_prints_it(share, locale):
    text = format_percent(share, locale=locale, decimal_quantization=False)
    assert read_typed(text, Wanted("share", 0.5)).value == float(share)


def combined(pair):
    (left, x), sign, (right, y) = pair
    if sign in "/÷" and y == 0:
        return left, x
    value = x + y if sign == "+" else x - y if sign in "-−" else x * y if sign in "*×" else x / y
    return f"({left} {sign} {right})", value


SUMS = st.recursive(
    st.integers(0, 99).map(lambda n: (f"{n // 10},{n % 10}", Fraction(n, 10))),
    lambda sums: st.tuples(sums, st.sampled_from("+-−*×/÷"), sums).map(combined),
    max_leaves=8,
)


@given(SUMS)
def test_sums_agree_with_exact_fractions(case):
    text, exact = case
    assert read_typed(text).value == pytest.approx(float(exact), abs=1e-6)


PIECES = [*"0129.,' +-*/^()%e=;€²½√k\n", "sqrt", "ln", "ppf", "normal_loss_inverse", "000", " and "]


@settings(max_examples=600)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=12).map("".join), st.integers(1, 2))
def test_any_text_gives_finite_numbers_or_a_sentence(text, count):
    try:
        value = read_typed(text, *[Wanted(size=5)] * count).value
    except FormError as refusal:
        assert str(refusal).endswith(".")
    else:
        assert all(map(math.isfinite, value if count > 1 else [value]))
