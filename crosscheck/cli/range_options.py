"""A range, START:STOP:COUNT, in place of the value of --frequency or of --length."""

import argparse
from fractions import Fraction

from reference.problem import InputError, shown, whole

from ..engineering.sweep import Sweep
from ..runtime.spacing import POINT_DIGITS
from .geometry_options import antenna_from

_USUAL_COUNT = 201
#: As many rows as `monopole validate` reads. The reference takes seconds for each.
_MOST_POINTS, _MOST_REFERENCE_POINTS = 100_000, 10_000
#: The smallest step, relative to the value, that rounding the points leaves even to a hundredth.
_FINEST_STEP = Fraction(1, 10 ** (POINT_DIGITS - 3))
HOW = (
    "Give --frequency or --length as START:STOP:COUNT, such as 1GHz:3GHz:401. "
    f"COUNT is {_USUAL_COUNT} if left out; :log after it spaces the points by equal factors."
)


def ranged(args: argparse.Namespace) -> list[str]:
    """Which of "frequency" and "length" were given as ranges."""
    return [variable for variable in ("frequency", "length") if ":" in (getattr(args, variable) or "")]


def sweep_from(args: argparse.Namespace, digits: int | None = None) -> Sweep:
    """The sweep that the options describe. Both of its ends, and so all its points, are in the supported range."""
    variables = ranged(args)
    if not variables:
        raise InputError(f"there is nothing to sweep. {HOW}")
    if len(variables) > 1:
        raise InputError("--frequency and --length are both ranges: sweep one of them, and fix the other")
    (variable,) = variables
    text = getattr(args, variable)
    name, parts = f"--{variable} = {shown(text)}", text.split(":", 3)
    if parts[3:] not in ([], ["log"]):
        raise InputError(f"{name} is not START:STOP, START:STOP:COUNT or START:STOP:COUNT:log")
    first, last = (antenna_from(args, **{variable: part}) for part in parts[:2])
    start, stop = getattr(first, variable), getattr(last, variable)
    most = _MOST_POINTS if digits is None else _MOST_REFERENCE_POINTS
    count = whole(f"in {name}, COUNT", parts[2], 2, most) if parts[2:] else _USUAL_COUNT
    if start is None or stop is None:
        raise InputError(f"{name} has an end that is not finite")
    if stop <= start:
        raise InputError(f"{name} does not rise: STOP must be above START")
    if stop - start < _FINEST_STEP * stop * (count - 1):
        raise InputError(f"{name} has steps below the limit, {shown(_FINEST_STEP)} of the value")
    sweep = Sweep(first, variable, start, stop, count, logarithmic=len(parts) == 4)
    for end in (start, stop):
        sweep.geometry(end)
    return sweep
