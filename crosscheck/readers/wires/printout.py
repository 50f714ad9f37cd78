"""Reads numbers as Fortran and BASIC print them, in columns that may touch or overflow.

The NEC and MININEC readers `tidy` each line, split it with `cells` or `only_numbers`, and read each word as a
`Rounded`. The patterns here expect a tidied line, which is in capitals.
"""

import cmath
import math
import re
from fractions import Fraction
from typing import NamedTuple

from ..numerals import printed

#: 9.45359E-03-2.45171E-05 is two numbers. Fortran drops the E from an exponent of three digits.
NUMBER = re.compile(
    r"[+-]?(?:[0-9]?\.[0-9]++[+-][0-9]{3}(?![.0-9])"
    r"|(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[ED][+-]?(?:[0-9]{3}(?![.0-9])|[0-9]{1,2}))?)"
)
#: What stands in place of a result: the words of C and Fortran, those of Microsoft's C, and an overflowed column.
NO_NUMBER = re.compile(r"[+-]?(?:NAN(?:\(\w*\))?|INF(?:INITY)?|1\.#\w+(?:[+-][0-9]+)?)|\*{3,}")
_CELL = re.compile(f"{NO_NUMBER.pattern}|{NUMBER.pattern}")
_SCIENTIFIC = re.compile(r"[+-]?[0-9]?\.[0-9]+(?:[ED][+-][0-9]+|[+-][0-9]{3})")
#: Numbers with no space between them, from the first one's point on.
_TOUCHING = re.compile(r"\.[0-9]++(?:\.[0-9]++)++")
#: No line that matters in these files is longer.
_WIDEST = 250
#: Some of these programs compute in single precision.
_SINGLE = 1e-6


class Rounded(NamedTuple):
    """A number, with the most that printing may have moved it."""

    value: float
    slack: float

    @classmethod
    def of(cls, word: str) -> "Rounded":
        """The number in a word that must be one, such as a size. Raises `InputError` otherwise; compare `result`."""
        number = printed("a size", word)
        return cls(float(number.value), number.slack)

    def agrees_with(self, other: "Rounded") -> bool:
        """Whether both could be one number, rounded in two ways."""
        return abs(self.value - other.value) <= 1.001 * (self.slack + other.slack)


class PrintedPhasor(NamedTuple):
    """A complex number, with the most that printing may have moved it."""

    value: complex
    slack: float

    @classmethod
    def of(cls, real: Rounded, imaginary: Rounded) -> "PrintedPhasor":
        """The number that has these two parts. Its slack is a distance in the complex plane."""
        return cls(complex(real.value, imaginary.value), math.hypot(real.slack, imaginary.slack))

    @classmethod
    def polar(cls, size: Rounded, degrees: Rounded) -> "PrintedPhasor":
        """The number that has this size and this phase; NaN if either is no number."""
        if not math.isfinite(size.value + degrees.value):
            return cls(math.nan, 0)
        slack = size.slack + abs(size.value) * math.radians(degrees.slack)
        return cls(cmath.rect(size.value, math.radians(degrees.value)), slack)

    def over(self, divisor: "PrintedPhasor") -> "PrintedPhasor":
        """This number divided by another, with the rounding of both; NaN if that is 0 or no number."""
        by = divisor.value if divisor.value and cmath.isfinite(divisor.value) else math.nan
        value = self.value / by
        return PrintedPhasor(value, (self.slack + abs(value) * divisor.slack) / abs(by))

    def is_product(self, one: "PrintedPhasor", other: "PrintedPhasor") -> bool:
        """Whether it is the product of these, as a voltage is of a current and an impedance."""
        slack = self.slack + one.slack * abs(other.value) + other.slack * abs(one.value)
        return abs(self.value - one.value * other.value) <= 2 * slack + _SINGLE * abs(self.value)


def starts_with_number(line: str) -> bool:
    """Whether a line starts as a row of a table does."""
    return line.lstrip("-.")[:1].isdigit()


def is_scientific(word: str) -> bool:
    """Whether a word is a number in E format with nothing cut off, or stands in place of one."""
    return bool(_SCIENTIFIC.fullmatch(word) or NO_NUMBER.fullmatch(word))


def tidy(line: str) -> str:
    """The start of a line, in capitals and with single spaces: the form in which the readers match it."""
    return " ".join(line[:_WIDEST].upper().split())


def _parted(match: re.Match[str]) -> str:
    """Put spaces between numbers that touch, by the rule that a table's columns have the same number of decimals.

    So 0.000001125.00000 is 0.00000 and 1125.00000.
    """
    *inner, last = match[0][1:].split(".")
    return "." + "".join(f"{digits[: len(last)]} {digits[len(last) :]}." for digits in inner) + last


def only_numbers(line: str) -> list[str]:
    """The numbers of a line that holds nothing else; empty for any other line."""
    line = _TOUCHING.sub(_parted, line)
    return [] if NUMBER.sub("", line).strip() else NUMBER.findall(line)


def cells(line: str) -> list[str]:
    """The numbers of a row of results, and whatever stands in place of one."""
    return _CELL.findall(line)


def result(word: str) -> Rounded:
    """The number in one of `cells`, read in a quick way that suits long tables. Its value is NaN if it is no number."""
    if NO_NUMBER.fullmatch(word):
        return Rounded(math.nan, 0)
    mantissa, _, exponent = word.replace("D", "E").partition("E")
    if word[-4:-3] in ("+", "-") and not exponent and "." in word[:-4]:
        mantissa, exponent = word[:-4], word[-4:]
    value = float(f"{mantissa}E{exponent or 0}")
    if not value and exponent:  # A zero in E format is exact.
        return Rounded(0, 0)
    return Rounded(value, float(f"0.5E{int(exponent or 0) - len(mantissa.partition('.')[2])}"))


def short(x: float) -> Fraction:
    """`x` to twelve digits, as an exact fraction.

    That is more than any of these files prints, and drops the noise of a float's arithmetic.
    """
    return Fraction(f"{x:.12g}")
