"""A range in place of the value of --frequency or of --length, for `sweep`, `resonances` and `plot`.

This module finds which of the two varies, and builds one antenna from the options. `analysis.sweeps.span_of` then reads
the range itself.
"""

import argparse

from reference.problem import Antenna, InputError

from ..description.properties import option
from ..description.ranges import SYNTAX, is_range, range_parts
from .antenna_options import antenna_of, frequency_of

#: For the help, and for the message when a range is missing.
RANGE_HELP = f"Give --frequency or --length as a range. {SYNTAX}"


def ranged_variables(args: argparse.Namespace) -> list[str]:
    """Which of "frequency" and "length" were given as ranges."""
    return [variable for variable in ("frequency", "length") if is_range(vars(args)[variable])]


def antenna_over_range(args: argparse.Namespace, missing: str) -> Antenna:
    """The antenna at the STOP of its range, in its own unit.

    Raises:
        InputError: The options give no antenna, or two ranges, or none; `missing` is the message for none.
    """
    variables = ranged_variables(args)
    if not variables:
        raise InputError(missing)
    if len(variables) > 1:
        raise InputError(f"{' and '.join(map(option, variables))} are both ranges: vary one of them, and fix the other")
    (variable,) = variables
    stop = range_parts(vars(args)[variable])[1]
    antenna = antenna_of(args, **{variable: stop})
    if variable == "length":
        frequency_of(args, antenna)  # Refuses an antenna in metres that has no frequency.
    return antenna
