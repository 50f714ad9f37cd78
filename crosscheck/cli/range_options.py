"""A range in place of the value of --frequency or of --length."""

import argparse

from reference.problem import Antenna, InputError

from ..description.properties import option
from ..description.ranges import SYNTAX, is_range, parts_of
from .antenna_options import antenna_of, frequency_of

HOW = f"Give --frequency or --length as a range. {SYNTAX}"


def ranged(args: argparse.Namespace) -> list[str]:
    """Which of "frequency" and "length" were given as ranges."""
    return [variable for variable in ("frequency", "length") if is_range(vars(args)[variable])]


def antenna_over_range(args: argparse.Namespace, missing: str) -> Antenna:
    """The antenna at the STOP of its range. `missing` is the message if there is no range."""
    variables = ranged(args)
    if not variables:
        raise InputError(missing)
    if len(variables) > 1:
        raise InputError(f"{' and '.join(map(option, variables))} are both ranges: vary one of them, and fix the other")
    (variable,) = variables
    antenna = antenna_of(args, **{variable: parts_of(vars(args)[variable])[1]})
    if variable == "length":
        frequency_of(args, antenna)
    return antenna
