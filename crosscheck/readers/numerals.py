"""Reads numbers as programs and spreadsheets print them, and keeps both the exact value and the last digit's place.

"1.250" is exactly 5/4, but the solver's own value may be 0.0005 away, and the verdict allows for that slack. Decimal
commas, grouped thousands, Fortran's exponents and complex numbers are all understood. The readers of all the formats
share this module.
"""

import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from statistics import median_low
from typing import NamedTuple

from reference.problem import InputError, exact, shown
from reference.problem.exact import MOST_DIGITS

#: A number with no decimal comma, no grouping, and an E for any exponent.
_PLAIN = re.compile(r"[+-]?(?=\.?[0-9])[0-9]*+\.?[0-9]*+(?:[eE][+-]?[0-9]{1,3})?")
#: The commonest plain numbers: the sign, the digits before the point and after it, and the exponent.
_USUAL = re.compile(r"([+-]?)([0-9]{1,90})(?:\.([0-9]{0,90}))?(?:[eE]([+-]?[0-9]{1,2}))?")
#: Fortran writes 1.0D-03 and 1.0Q-03, and drops the letter from an exponent of three digits.
_FORTRAN = re.compile(r"(?<=[0-9.,])[dDqQ](?=[+-]?[0-9]+$)|(?<=[0-9])(?=[+-][0-9]{3}$)")
#: A number with its thousands grouped, as in 1,234,567.8: the whole part, its separator, and the decimals.
_GROUPED = re.compile(r"([+-]?[1-9][0-9]{0,2}([,.' \u2019])[0-9]{3}(?:\2[0-9]{3})*+)(?:(?!\2)[.,]([0-9]*))?")
#: 1,234 and 1.234 are either a little over one or a little over a thousand.
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
#: A number with one mark in it, which is captured.
_MARKED = re.compile(r"[+-]?[0-9]*+([.,])[0-9]++(?:[eEdDqQ][+-]?[0-9]+)?")
#: Takes Unicode's minus signs and special spaces to those of ASCII.
_LOOKALIKES = str.maketrans("\u2212\u2013\u00a0\u202f\u2009", "--   ") | {
    full: full - 0xFEE0
    for full in range(0xFF01, 0xFF5F)  # The full-width forms of ASCII.
}
#: What solvers and spreadsheets print in place of a result.
NOT_FINITE = re.compile(
    r"[+-]?(?:[qs]?nan(?:\(\w*\))?|inf(?:inity)?|\u221e|1\.#(?:inf|ind|qnan)0*)|\*+|#(?:n/a|num!|div/0!|value!)|null",
    re.IGNORECASE,
)
_UNSIGNED = r"[0-9.,]++(?:[eEdD][+-]?[0-9]++)?"
#: A space that is not between two digits, or that groups thousands. Any other parts two numbers.
_SPARE_SPACE = re.compile(r"(?<![0-9]) | (?![0-9])| (?=[0-9]{3}(?![0-9]))")
_IMAGINARY = re.compile(r"[ijIJ]")
#: The real part, the sign of the imaginary part, and its size before the j or after it.
_COMPLEX = re.compile(rf"(?:([+-]?{_UNSIGNED})(?=[+-]))?([+-])?(?:({_UNSIGNED})?(?:im|[ijIJ])|[ijIJ]({_UNSIGNED}))")
_COMPLEX_NAN = re.compile(r"[-+0-9.e]*(?:nan|inf)(?:[-+0-9.eijm]|nan|inf)*", re.IGNORECASE)


class Printed(NamedTuple):
    """A number as it was printed: "1.250" has the value 5/4, the place -3 and 4 digits."""

    value: Fraction
    #: Its last printed digit stands for 10**place.
    place: int
    #: How many significant digits were printed.
    digits: int
    #: Whether it ends in a zero after the point, which shows that its writer keeps such zeros.
    padded: bool = False

    @property
    def slack(self) -> float:
        """Half a unit of the last digit."""
        return 0.5 * 10.0**self.place


def is_missing(cell: str) -> bool:
    """Whether a cell holds no result: NaN, infinity or the like. pandas and R write NaN as an empty cell, or NA."""
    return not cell or cell in ("NA", "N/A", "n/a", "None") or bool(NOT_FINITE.fullmatch(cell))


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks, "." or ",", that some cell uses beyond doubt. A cell such as 1,234 settles nothing."""
    return {match[1] for match in map(_MARKED.fullmatch, cells) if match and not _EITHER.fullmatch(match[0])}


def printed(name: str, cell: str, marks: str = ".") -> Printed:
    """The number in `cell`, which messages call `name`.

    `marks` holds the decimal marks that the rest of the file is known to use. Raises `InputError` if the cell holds no
    finite number, is ambiguous as 1,234 may be, or is neither 0 nor between about 1e-100 and 1e100 in size.
    """
    usual = _USUAL.fullmatch(cell) if marks == "." else None
    if usual:  # The same result as below, in a third of the time.
        sign, whole, decimals, exponent = usual.groups("")
        figures = (whole + decimals).lstrip("0") or "0"
        last_place = int(exponent or 0) - len(decimals)
        count = int(sign + figures)
        value = Fraction(count, 10**-last_place) if last_place < 0 else Fraction(count * 10**last_place)
        padded = figures[-1] == "0" and len(figures) > 1 and "." in cell and not cell.endswith((".", ".0"))
        if -100 <= last_place + len(figures) - 1 <= 100:
            return Printed(value, last_place, len(figures), padded)
    text = cell
    if len(cell) > MOST_DIGITS:
        exact(name, cell)  # Says that it is too long.
    if marks != "." or not _PLAIN.fullmatch(cell):
        text = _plain(name, cell, marks)
    if not _PLAIN.fullmatch(text):
        exact(name, text if _PLAIN.match(text) and "," not in cell else cell)  # Says what is wrong with it.
    number = Decimal(text)
    _, digits, place = number.as_tuple()
    assert isinstance(place, int)
    if abs(number.adjusted()) > 100:
        if number:
            raise InputError(f"{name} = {shown(cell)} is outside the limits of 1e-100 and 1e100")
        number, place = Decimal(0), max(-100, min(place, 100))
    padded = digits[-1] == 0 and len(digits) > 1 and "." in text and not text.endswith((".", ".0"))
    return Printed(Fraction(*number.as_integer_ratio()), place, len(digits), padded)


def _plain(name: str, cell: str, marks: str) -> str:
    """The same number with a decimal point, an E for its exponent and no grouping."""
    text = cell.translate(_LOOKALIKES).strip().removeprefix("'")
    if _EITHER.fullmatch(text) and text[-4] != marks:
        raise InputError(
            f"{name} = {shown(cell)} is ambiguous: {text[-4]!r} may be the decimal mark or may group thousands, "
            f"and its column does not settle it; write {text.replace(',', '.')}0 or {text[:-4]}{text[-3:]}"
        )
    grouped = None if _EITHER.fullmatch(text) else _GROUPED.fullmatch(text)
    if grouped:
        whole, separator, decimals = grouped.groups("")
        return whole.replace(separator, "") + "." + decimals
    return _FORTRAN.sub("e", text).replace(",", ".")


def complex_parts(name: str, cell: str, marks: str = ".") -> tuple[Printed, Printed] | None:
    """The real and imaginary parts in a cell such as 31-12j, 31 - j12 or (31,-12); None if either is NaN.

    The arguments are those of `printed`. Raises `InputError` if the cell holds no complex number.
    """
    text = cell.translate(_LOOKALIKES)
    if " " in text:
        text = _SPARE_SPACE.sub("", " ".join(text.split()))
    text = text.replace("+-", "-").replace("*", "").removeprefix("'")
    bracketed = text.startswith("(") and text.endswith(")")
    if bracketed:
        text = text[1:-1]
    if is_missing(text) or _COMPLEX_NAN.fullmatch(text[:100]):
        return None
    if bracketed and text.count(",") == 1 and not _IMAGINARY.search(text):
        real, imaginary = text.split(",")
        return None if is_missing(real) or is_missing(imaginary) else (printed(name, real), printed(name, imaginary))
    if not _IMAGINARY.search(text):  # A spreadsheet leaves out a part that is 0.
        whole = printed(name, text, marks)
        return whole, Printed(Fraction(0), whole.place, 1)
    match = _COMPLEX.fullmatch(text) if len(text) <= MOST_DIGITS else None
    if not match:
        raise InputError(f"{name} = {shown(cell)} is not a complex number, such as 31.2-12.7j")
    marks = marks or ("," if "," in text else ".")
    real_text, sign, before_j, after_j = match.groups("")
    second = printed(name, sign + (before_j or after_j or "1"), marks)
    first = printed(name, real_text, marks) if real_text else Printed(Fraction(0), second.place, 1)
    return first, second


def restore_zeros(column: Sequence[Printed]) -> list[Printed]:
    """The column with the trailing zeros that a spreadsheet or a %g format dropped.

    Among 1.237 and 1.261, 1.25 is taken for 1.250. One number in 10**k loses k zeros by chance. A number that is
    shorter than chance explains, or that stands in a column which keeps its zeros, is as coarse as it looks.
    """
    if not column or any(number.padded for number in column):
        return list(column)
    digits = median_low(x.digits for x in column)
    place = -median_low(-x.place for x in column)
    most_lost = math.log10(30 * len(column))

    def restored(x: Printed) -> Printed:
        # The column has either a fixed number of decimals or of digits: assume the coarser.
        lost = x.place - max(place, x.place + x.digits - digits)
        return Printed(x.value, x.place - lost, x.digits + lost) if 0 < lost <= most_lost and x.value else x

    return [x if x.digits >= digits else restored(x) for x in column]
