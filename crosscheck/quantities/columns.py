"""The inputs of the report's quantities. Each is a column of a table, and an option of `monopole table`."""

from dataclasses import dataclass
from fractions import Fraction

from reference.problem import InputError, choice, exact, shown
from reference.problem.exact import is_infinite
from reference.problem.radii import REGIONS, TAIL_FORMS

from ..runtime.digits import decimal_text
from .stages import INTEGRALS, TAILS


@dataclass(frozen=True)
class Input:
    """What one column may hold."""

    #: For the help. An input that has none is an option of every antenna already.
    meaning: str = ""
    #: The words that it may be. Without any, it is a number.
    words: tuple[str, ...] = ()
    whole: bool = False
    #: Whether it may be "inf".
    endless: bool = False
    #: Other names that a file may give it, in lower-case letters and digits.
    headings: tuple[str, ...] = ()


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
    """The input `name` as a table writes it: a word in lower case, "inf", or a decimal with no exponent.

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
