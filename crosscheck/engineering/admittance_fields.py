"""One antenna's admittance as named decimal strings: a JSON document, or a row of CSV."""

from fractions import Fraction

from reference.problem import PI, Admittance, Geometry

from ..runtime.digits import rounded
from .design import Antenna
from .port_figures import DOUBLE_DIGITS, plain, readings, scientific

#: An input that has no finite decimal is written with this many digits more than the result. Rounding it then
#: moves no digit of the result, even on the longest monopole.
_SPARE_DIGITS = 10
#: Leading digits of b/a that the thinnest gap spends on 1.000000000.
_THIN_GAP_DIGITS = 9


def free_space_text(zeta: Fraction) -> str:
    """The free-space impedance as its option would give it."""
    return "120pi" if zeta == 120 * PI else plain(zeta, 80)


def record(antenna: Antenna, geometry: Geometry, method: str, y: Admittance) -> dict[str, str | None]:
    """The inputs in wavelengths, and the readings on the antenna's own cable in siemens, ohms and decibels."""
    shown = y.digits or DOUBLE_DIGITS
    digits, line = shown + _SPARE_DIGITS, antenna.cable_impedance
    return {
        "radius": plain(geometry.radius, digits),
        "ratio": plain(geometry.ratio, digits + _THIN_GAP_DIGITS * (geometry.ratio < 1.1)),
        "length": "inf" if geometry.length is None else plain(geometry.length, digits),
        "permittivity": plain(geometry.permittivity, digits),
        "end": geometry.end,
        "method": method,
        "cable_impedance": plain(line, shown),
        **{name: None if x is None else scientific(x) for name, x in vars(readings(y, line)).items()},
        "error": rounded(y.error * 1.05, 2),  # The factor keeps rounding from lowering it.
    }
