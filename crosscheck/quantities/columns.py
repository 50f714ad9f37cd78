"""The inputs of the 1968 report's quantities: what each may hold, and how a table writes it.

Each input is a column of a table, and an option of `monopole table`. The command builds its help from `INPUTS`, and the
readers use it to recognise the columns of a user's file.
"""

from dataclasses import dataclass
from fractions import Fraction

from reference.problem import InputError, choice, exact, shown
from reference.problem.exact import is_infinite
from reference.problem.radii import REGIONS, TAIL_FORMS

from ..runtime.digits import decimal_text
from .stages import INTEGRALS, TAILS


@dataclass(frozen=True)
class Input:
    """What one column of inputs may hold."""

    #: The help of its option. It is empty for an input such as the radius, which every antenna has as an option
    #: already.
    meaning: str = ""
    #: The words that it may be. Without any, it is a number.
    words: tuple[str, ...] = ()
    #: Whether it must be a whole number.
    whole: bool = False
    #: Whether it may be "inf".
    endless: bool = False
    #: Other names that a file may give it, in lower-case letters and digits.
    headings: tuple[str, ...] = ()


#: Every input, by the name of its column.
INPUTS = {
    "function": Input(
        f"of integral: {', '.join(INTEGRALS)}; of tail: {', '.join(TAILS)}", (*INTEGRALS, *TAILS), headings=("stage",)
    ),
    "region": Input("exterior or coax (default: both)", REGIONS),
    "radius": Input(),
    "ratio": Input(),
    "length": Input(),
    "height": Input(),
    "ka": Input("A = k a, in radians"),
    "kb": Input("B = k b", headings=("k0b",)),
    "kr1": Input("R of K and of M; X_L of a moment or its tail", headings=("xl", "r1")),
    "kr2": Input("R' of K; X_K of a moment or its tail", headings=("xk", "r2")),
    "cut": Input("lambda_3, where a tail starts", headings=("lambda3",)),
    "form": Input("of a tail: exact, or Appendix B's two terms, asymptotic (default: exact)", TAIL_FORMS),
    "mode": Input("n of the mode TM0n", whole=True),
    "kz": Input("k z, in radians", headings=("k0z",)),
    "steps": Input("N of eq. [16]; for gap_voltage, inf is the converged value", whole=True, endless=True),
    "row": Input("m of eq. [17], from 1 to N + 1 (default: all)", whole=True),
    "column": Input("n of eq. [17] (default: all)", whole=True),
    "twelfths": Input("12 (r - a)/(b - a) (default: the middles of the steps, and 12)"),
    "position": Input("(r - a)/(b - a)"),
    "distance": Input("between two rings, in wavelengths"),
    "pieces": Input("of the piecewise-linear current", whole=True),
    "node": Input("of those pieces, from 0 at the base (default: all below the rim)", whole=True),
}


def cell_of(name: str, value: str | Fraction) -> str:
    """A `value` of the input `name` as a table writes it: a lower-case word, "inf", or a decimal with no exponent.

    Raises `InputError` if the column cannot hold that kind of value. Its range is not checked here.

    >>> cell_of("ka", "1.50e-3"), cell_of("region", " Coax")
    ('0.0015', 'coax')
    """
    column = INPUTS[name]
    if column.words:
        return choice(name, str(value).strip().lower(), column.words)
    if column.endless and is_infinite(value):
        return "inf"
    number = exact(name, value)
    if column.whole and number.denominator != 1:
        raise InputError(f"{name} = {shown(value)} is not a whole number")
    return decimal_text(number)
