import re
from fractions import Fraction
from functools import partial

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from reference import InputError, metres
from reference.problem import units
from reference.problem.lines import parse_ohms as parse_impedance

parse_size = partial(units.parse_size, sign="positive")
parse_frequency = partial(units.parse_frequency, needs_unit=True)
PARSERS = parse_size, parse_frequency, parse_impedance
#: Pieces of quantities, and characters that Python takes for digits, letters or their case variants.
PIECES = st.sampled_from(
    [
        *("0", "1", "25", "9" * 400, ".", ",", "e", "E-", "999", "999999999", "+", "-", "_", " ", "\n", "\0", ":"),
        *("inf", "nan", "m", "mm", "in", "mil", "Hz", "GHz", "ohm", "\u0131nf", "\u0661", "\u00b2", "\u212a", "\udcff"),
    ]
)


@pytest.mark.parametrize(
    "text",
    [
        "25.4mm",
        "2.54 cm",
        "0.0254m",
        "1in",
        "1000mil",
        "25400um",
        "25400\u00b5m",
        " +2.54E1MM\n",
        "1\u00a0inch",
        "1.in",
        "25400000nm",
        "0.0000254km",
        "25.4 millimetres",
    ],
)
def test_an_inch_is_exact_in_every_unit(text):
    assert parse_size("x", text) == metres(Fraction(127, 5000))


SI = {"f": -15, "p": -12, "n": -9, "u": -6, "\u00b5": -6, "m": -3, "": 0, "k": 3, "M": 6, "G": 9, "T": 12}
OHM = ("ohm", "Ohm", "ohms", "Ohms", "\N{GREEK CAPITAL LETTER OMEGA}", "\N{OHM SIGN}")


@pytest.mark.parametrize(
    ("table", "symbols", "taken"),
    [
        (units.OHMS, OHM, "kM"),
        (units.OHMS_PER_METRE, [f"{ohm}/m" for ohm in OHM], "k"),
        (units.HERTZ, ["Hz"], "kMGT"),
        (units.SECONDS, ["s"], "fpnu\u00b5m"),
        (units.HENRIES, ["H"], "pnu\u00b5m"),
        (units.FARADS, ["F"], "fpnu\u00b5m"),
        (units.SIEMENS_PER_METRE, ["S/m"], "kM"),
        (units.METRES, ["m"], "nu\u00b5mk"),
    ],
)
def test_a_prefix_means_what_it_does_in_si_or_is_refused(table, symbols, taken):
    for symbol in symbols:
        for prefix, power in SI.items():
            if prefix in taken:
                assert units.parse_value("x", f"5{prefix}{symbol}", table) == 5 * Fraction(10) ** power
            else:
                with pytest.raises(InputError, match="has the unit"):
                    units.parse_value("x", f"5{prefix}{symbol}", table)


def test_other_quantities():
    assert parse_size("x", "1ft") == metres("0.3048")
    assert parse_size("x", "0.1") == Fraction(1, 10) != metres(0.1)
    assert {parse_frequency("x", f) for f in ("2.4GHz", "2400 mhz", "2.4e6kHz", "24e8HZ")} == {2_400_000_000}
    assert {parse_impedance("x", z) for z in ("50", "50ohm", "50 Ohms", "50\u03a9", "50\u2126")} == {50}


@pytest.mark.parametrize(
    ("parse", "text", "cause"),
    [
        (parse_size, "0,64mm", "decimal mark"),
        (parse_size, "1Mm", "unit 'Mm'"),
        (parse_size, "1GHz", "unit 'GHz'"),
        (parse_size, "1.2.3mm", "not a decimal number"),
        (parse_size, "1_000mm", "not a decimal number"),
        (parse_size, "\u0661mm", "not a decimal number"),
        (parse_size, "", "not a decimal number"),
        (parse_size, "nanmm", "not finite"),
        (parse_size, "infin", "not finite"),
        (parse_size, "-0mm", "not above 0"),
        (parse_size, "1e999999999mm", "exponent"),
        (parse_size, "1e-999999999mm", "exponent"),
        pytest.param(parse_size, "1" * 10**6, "limit of 1000", id="a million digits"),
        (parse_size, b"1mm", "not a real number"),
        (parse_frequency, "100mHz", "unit 'mHz'"),
        (parse_frequency, "2.4", "needs a unit"),
        # With a size of 1e400 m this gave a supported antenna, whose axis then overflowed a double.
        (parse_frequency, "1e-394Hz", "0.001 to"),
        (parse_impedance, "50+1j", "not a decimal number"),
    ],
)
def test_refusals_name_the_option_and_the_cause(parse, text, cause):
    with pytest.raises(InputError, match=f"^--x = .*{re.escape(cause)}"):
        parse("--x", text)


@given(st.integers(1, 10**70), st.integers(0, 70), st.sampled_from([("mm", 1000), ("cm", 100), ("m", 1)]))
def test_no_digit_is_lost(integer, places, unit):
    assert parse_size("x", f"{integer}e-{places}{unit[0]}") * unit[1] * 10**places == integer


@settings(max_examples=300)
@given(st.lists(PIECES, max_size=7).map("".join) | st.text(max_size=20))
@example("\u0131nf")
def test_any_text_is_read_as_python_would_or_refused_briefly(text):
    for parse in PARSERS:
        try:
            value = parse("--x", text)
        except InputError as error:
            assert str(error).startswith("--x = ") and len(str(error)) < 200
        else:
            number = Fraction(re.match(r"\s*([-+0-9.eE]+)", text)[1])
            factor = value / number
            assert number > 0 and re.fullmatch("1|254|3048", str(int(factor * 10**9)).rstrip("0"))
