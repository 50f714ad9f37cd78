"""A solver's value and the true one as text, each with enough digits to show the error between them.

`marked_and_true` serves the tables of G and B, and `impedance` and `millisiemens` serve the tables of whole
admittances. The terminal and the page both use them, so they show the same digits.
"""

import math
from fractions import Fraction

from ...runtime.digits import DOUBLE_DIGITS, digits_to_show, rounded
from ..comparisons import Comparison

#: Digits that are shown after the first wrong one.
_AFTER = 2
#: The fewest digits that are shown of R and of X.
_FEWEST_OF_OHMS = 4
#: The fewest digits that are shown of any other value.
FEWEST = 5
#: A number with more digits than a double keeps so many characters of its start and of its end, so as to fit a line.
_START, _END = 7, 10


def _figure(value: Fraction, digits: int) -> str:
    """A number to so many significant digits, with no exponent if it is of an everyday size."""
    if digits <= DOUBLE_DIGITS:
        return f"{float(value):.{digits}g}"
    text = rounded(value, digits)
    return text if len(text) <= _START + _END + 3 else f"{text[:_START]}...{text[-_END:]}"


def impedance(conductance: Fraction, susceptance: Fraction, error: float) -> str:
    """The impedance in ohms of G + jB in siemens, as text such as "36.54+j21.25"; or "open" if the admittance is 0.

    R and X have enough digits to show a relative `error` of the whole.
    """
    square = conductance**2 + susceptance**2
    if not square:
        return "open"
    miss = error / math.hypot(conductance, susceptance)
    resistance, reactance = (
        _figure(ohms, digits_to_show(ohms, miss, _FEWEST_OF_OHMS))
        for ohms in (conductance / square, abs(susceptance) / square)
    )
    return f"{resistance}{'-' if susceptance > 0 else '+'}j{reactance}"


def millisiemens(conductance: Fraction, error: float) -> str:
    """A G in siemens as text such as "G 12.345 mS", with enough digits to show a relative `error`."""
    value = 1000 * conductance
    return f"G {_figure(value, digits_to_show(value, error * abs(value), FEWEST))} mS"


def is_bounded(part: Comparison) -> bool:
    """Whether an error lies beyond the digits that the true value has, so that only a bound on it can be given."""
    if not part.truth:
        return False
    last_digit = 10.0 ** (math.floor(math.log10(abs(part.truth))) + 1 - part.known_digits)
    return part.miss < 2 * last_digit and part.known_digits > 1


def marked_and_true(part: Comparison) -> tuple[str, str, str, str]:
    """The solver's G or B in three pieces, and then the true value, all as text in siemens.

    The pieces are those of `Comparison.marked`: what stands before the first wrong digit, that digit, and the rest. The
    last two are empty if no digit is wrong. Both numbers end a few digits after the wrong one, since more say nothing.
    """
    if is_bounded(part) or not part.truth:
        most = max(part.digits + 1 + _AFTER, FEWEST) if part.digits < part.known_digits else part.digits
        return *part.marked(most), rounded(part.truth, min(most, max(part.reading.digits, FEWEST), part.known_digits))
    most = max(digits_to_show(part.truth, part.miss, FEWEST), min(part.digits + 1 + _AFTER, part.reading.digits))
    truth = rounded(part.truth, min(most, part.known_digits))
    printed = part.reading
    if printed.digits >= most or Fraction(rounded(printed.value, printed.digits)) == printed.value:
        return *part.marked(most), truth
    # The value was worked out from printed ones, and its error rests on more digits than those vouch for.
    if part.digits == printed.digits:
        return rounded(printed.value, most), "", "", truth
    return *part._replace(reading=printed._replace(digits=most)).marked(most), truth
