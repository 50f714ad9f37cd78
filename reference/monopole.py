"""The admittances, each confirmed by a second rule."""

import math
from fractions import Fraction

from .antenna import Feed
from .precision import Complex, Real, confirmed, digits_asked, export, mp, real, working
from .problem import FREE_SPACE_IMPEDANCE, Admittance, Geometry, Number, choice, wave_impedance
from .problem.geometry import METHODS


def _smaller_part(y: Complex) -> Real:
    return min(abs(y.real), abs(y.imag))


def solve(feed: Feed, length: Fraction | None, method: str, zeta: Fraction, digits: int) -> Admittance:
    """The admittance to `digits` in both G and B. `method` names a method of `Feed`."""
    (y,), change = confirmed(
        lambda E: [getattr(feed, method)(length, E) / real(zeta)],
        digits,
        "admittance",
        guard=feed.guard(length),
        loss=4 * feed.smallness(length),
        scale=_smaller_part,
    )
    with working(16 * digits + 1000):  # Enough to change no bit.
        y = mp.mpc(y)
        # Two rules can agree by chance; the error never claims to be below a hundredth of what was asked.
        error = export(mp.mpf(float(max(mp.mpf(change), _smaller_part(y) / 10 ** (digits + 2)))))
        return Admittance(export(y.real), export(-y.imag), error, error, digits)


def admittance(
    radius: Number,
    ratio: Number,
    length: Number = math.inf,
    *,
    permittivity: Number = 1,
    end: str = "tube",
    method: str = "exact",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> Admittance:
    """The apparent admittance at the plane of the ground; Y_a_inf of eq. [4] when `length` is infinite.

    `radius` and `length` are in wavelengths, and `ratio` is b/a. `end` is "tube" or "rod". `method` is "exact"
    or "report", the approximation [35].

    >>> import mpmath
    >>> mpmath.nstr(admittance(0.0159, 2, digits=20).conductance, 20)
    '0.0073529827117612626795'
    """
    geometry = Geometry.of(radius, ratio, length, permittivity, end)
    method, zeta = choice("method", method, METHODS), wave_impedance(free_space_impedance)
    return solve(Feed(geometry), geometry.length, method, zeta, digits_asked(digits))


def tem_admittance(
    radius: Number,
    ratio: Number,
    length: Number = math.inf,
    *,
    end: str = "tube",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> Admittance:
    """Y_TEM of eq. [32], or Y_TEM_inf of eq. [33]: I(0)/V when the aperture holds the TEM field alone.

    >>> import mpmath
    >>> mpmath.nstr(tem_admittance(0.0159, 2).susceptance, 30)
    '0.00507004401267540830820663478967'
    """
    geometry = Geometry.of(radius, ratio, length, end=end)
    return solve(Feed(geometry), geometry.length, "tem", wave_impedance(free_space_impedance), digits_asked(digits))
