"""The subject of a picture: a user's own antenna, with its frequency or its range, checked and ready to draw.

`crosscheck.plot` and `monopole plot` both start with `subject_of`. This module loads no matplotlib, so bad input is
refused quickly.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from reference.problem import Antenna, InputError
from reference.problem.arguments import require_alone
from reference.problem.lines import line_impedance
from reference.problem.wavelengths import frequency_for, in_wavelengths

from ..analysis.sweeps import Span, span_of
from ..analysis.values import Solver
from ..description.ranges import is_range

#: The pictures of what the feed sees, which may be over a range.
PORT_PICTURES = ("admittance", "impedance", "s11", "vswr", "smith")
#: The pictures of one antenna at one frequency.
FIELD_PICTURES = ("current", "pattern", "field")


class PlottedAntenna(NamedTuple):
    """An antenna, in metres or in wavelengths, at one frequency or over a span."""

    antenna: Antenna
    #: None for an antenna in wavelengths, and over a span of frequency.
    hertz: Fraction | None
    #: None unless a range was given.
    span: Span | None
    solver: Solver
    #: The reference impedance of S11, in ohms.
    line: Fraction

    @property
    def in_wavelengths(self) -> Antenna:
        """The antenna at its one frequency, or at the end of its span."""
        return self.span.at(self.span.range.stop) if self.span else in_wavelengths(self.antenna, self.hertz)


def subject_of(
    picture: str,
    antenna: Antenna,
    frequency: Any,
    length: Any,
    line: Any,
    solver: Solver,
    name: Callable[[str], str] = str,
) -> PlottedAntenna:
    """Check the arguments of `plot` for this picture. One that is unusable, or does not apply, raises InputError.

    Args:
        picture: One of `PORT_PICTURES` or `FIELD_PICTURES`, or "antenna".
        antenna: In metres or in wavelengths.
        frequency: One frequency, a range, or None.
        length: One length that replaces the antenna's, a range, or None.
        line: The reference impedance in ohms; None for the cable's, or else 50.
        solver: What is to compute the values.
        name: Gives what a message calls an argument.
    """
    if picture in FIELD_PICTURES and solver.method != "exact":
        raise InputError(f"{name('method')} does not apply to the picture {picture}: eq. [35] gives only an admittance")
    if picture == "field":
        require_alone(antenna, "the picture field")
    ohms = line_impedance(antenna, solver.zeta, line, name("reference_impedance"))
    for variable, value in (("frequency", frequency), ("length", length)):
        if is_range(value) and picture not in PORT_PICTURES:
            raise InputError(
                f"a range of {name(variable)} does not apply to the picture {picture}, which shows one antenna"
            )
    if is_range(frequency) or is_range(length):
        span = span_of(antenna, frequency, length, name)
        return PlottedAntenna(span.antenna, span.sweep.frequency, span, solver, ohms)
    antenna = antenna if length is None else antenna.with_length(length)
    subject = PlottedAntenna(antenna, frequency_for(antenna, frequency, name("frequency")), None, solver, ohms)
    if subject.in_wavelengths.arm is None and picture == "pattern":
        raise InputError(f"the picture pattern needs a finite {name('length')}")
    return subject
