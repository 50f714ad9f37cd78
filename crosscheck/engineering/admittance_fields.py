"""One antenna's admittance as named decimal strings: a JSON document, or a row of CSV."""

from fractions import Fraction

from reference.problem import PI, Antenna, Coax

from ..runtime.digits import rounded
from .cable import cable_impedance
from .description import ALL_DIGITS, fields
from .port_figures import DOUBLE_DIGITS, plain, readings, scientific
from .solver import Solved, Solver

#: An input that has no finite decimal is written with this many digits more than the result. Rounding it then
#: moves no digit of the result, even on the longest monopole.
_SPARE_DIGITS = 10


def free_space_text(zeta: Fraction) -> str:
    """The free-space impedance as its option would give it."""
    return "120pi" if zeta == 120 * PI else plain(zeta, ALL_DIGITS)


def line_fields(antenna: Antenna, zeta: Fraction, line: Fraction, digits: int) -> dict[str, str]:
    """The cable's impedance if there is one, and that of the `line` if it is another."""
    feed = antenna.feed
    cable = cable_impedance(feed.ratio, feed.permittivity, zeta) if isinstance(feed, Coax) else None
    ohms = {"cable_impedance": cable, "reference_impedance": None if line == cable else line}
    return {name: plain(value, digits) for name, value in ohms.items() if value is not None}


def record(antenna: Antenna, solver: Solver, solved: Solved, line: Fraction) -> dict[str, str | None]:
    """The antenna in wavelengths, and its readings on a line of `line` ohms, in siemens, ohms and decibels."""
    y, efficiency = solved
    shown = solver.digits or DOUBLE_DIGITS
    return {
        **fields(antenna, shown + _SPARE_DIGITS),
        "method": solver.method,
        **line_fields(antenna, solver.zeta, line, shown),
        **{name: None if x is None else scientific(x) for name, x in vars(readings(y, line)).items()},
        **({} if efficiency is None else {"efficiency": scientific(efficiency)}),
        "error": rounded(y.error * 1.05, 2),  # The factor keeps rounding from lowering it.
    }
