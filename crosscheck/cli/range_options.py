"""A range, START:STOP:COUNT, in place of the value of --frequency or of --length."""

import argparse
from fractions import Fraction

from reference.problem import InputError, shown, whole

from ..engineering.sweep import VARIABLES, Span, Sweep, Variable
from ..runtime.spacing import POINT_DIGITS
from .geometry_options import design_of

_USUAL_COUNT = 201
#: As many rows as `monopole validate` reads. The reference takes seconds for each.
_MOST_POINTS, _MOST_REFERENCE_POINTS = 100_000, 10_000
#: The smallest step, relative to the value, that rounding the points leaves even to a hundredth.
_FINEST_STEP = Fraction(1, 10 ** (POINT_DIGITS - 3))
HOW = (
    "Give --frequency or --length as START:STOP:COUNT, such as 1GHz:3GHz:401. "
    f"COUNT is {_USUAL_COUNT} if left out; :log after it spaces the points by equal factors."
)


def ranged(args: argparse.Namespace) -> list[Variable]:
    """Which of "frequency" and "length" were given as ranges."""
    return [variable for variable in VARIABLES if ":" in (vars(args)[variable] or "")]


def span_from(args: argparse.Namespace, missing: str) -> tuple[Span, list[str]]:
    """The range that the options describe, and what follows its STOP. Both of its ends are supported.

    `missing` is the message if there is no range.
    """
    variables = ranged(args)
    if not variables:
        raise InputError(missing)
    if len(variables) > 1:
        raise InputError("--frequency and --length are both ranges: vary one of them, and fix the other")
    (variable,) = variables
    text = vars(args)[variable]
    name, parts = f"--{variable} = {shown(text)}", text.split(":", 3)
    if parts[3:] not in ([], ["log"]):
        raise InputError(f"{name} is not START:STOP, START:STOP:COUNT or START:STOP:COUNT:log")
    first, last = (design_of(args, **{variable: part}) for part in parts[:2])
    start, stop = (x.frequency if variable == "frequency" else x.length and x.length.value for x in (first, last))
    if start is None or stop is None:
        raise InputError(f"{name} has an end that is not finite")
    if stop <= start:
        raise InputError(f"{name} does not rise: STOP must be above START")
    span = Span(first, variable, start, stop)
    for end in (start, stop):
        span.antenna(end)
    return span, parts[2:]


def sweep_from(args: argparse.Namespace, digits: int | None = None) -> Sweep:
    """The sweep that the options describe."""
    span, rest = span_from(args, f"there is nothing to sweep. {HOW}")
    name = f"--{span.variable} = {shown(vars(args)[span.variable])}"
    most = _MOST_POINTS if digits is None else _MOST_REFERENCE_POINTS
    count = whole(f"in {name}, COUNT", rest[0], 2, most) if rest else _USUAL_COUNT
    if span.stop - span.start < _FINEST_STEP * span.stop * (count - 1):
        raise InputError(f"{name} has steps below the limit, {shown(_FINEST_STEP)} of the value")
    return Sweep(span.design, span.variable, span.start, span.stop, count, logarithmic=len(rest) == 2)
