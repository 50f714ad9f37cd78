"""A range, START:STOP:COUNT, in place of the value of --frequency or of --length."""

import argparse
from fractions import Fraction

from reference.problem import InputError, shown, whole

from ..sweep import POINT_DIGITS, Sweep
from .geometry_options import antenna_from

_USUAL_COUNT = 201
#: A network analyser's longest sweep. The reference takes seconds for each point.
_MOST_POINTS, _MOST_REFERENCE_POINTS = 100_001, 10_001
#: The smallest step, relative to the value, that rounding the points leaves even to a hundredth.
_FINEST_STEP = Fraction(1, 10 ** (POINT_DIGITS - 3))
HOW = f"Give --frequency or --length as START:STOP:COUNT, such as 1GHz:3GHz:401; COUNT is {_USUAL_COUNT} if left out."


def add_spacing_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--log", action="store_true", help="space the points of the range by equal factors")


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
    if len(parts) > 3:
        raise InputError(f"{name} is not START:STOP:COUNT")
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
    sweep = Sweep(first, variable, start, stop, count, args.log)
    for end in (start, stop):
        sweep.geometry(end)
    return sweep
