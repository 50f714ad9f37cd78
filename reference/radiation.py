"""The far field of the finite monopole: its pattern, directivity and power."""

from collections.abc import Callable
from fractions import Fraction

from .antenna import Feed, Solution
from .pattern import Pattern
from .power import conductance
from .precision import Complex, Real, confirmed, digits_asked, export, log_inverse, mp, real
from .problem import FREE_SPACE_IMPEDANCE, Geometry, Number, wave_impedance
from .problem.arguments import polar_angle


def _field(pattern: Pattern, angle: Fraction) -> Complex:
    return mp.sinpi(real(angle / 180)) * pattern([min(mp.one, 2 * mp.sinpi(real(angle / 360)) ** 2)])[0]


def _radiate(
    geometry: Geometry, angle: Fraction, digits: int, what: str, measure: Callable[[Pattern, float], Complex]
) -> Complex:
    feed, length, digits = Feed(geometry), geometry.finite_length(), digits_asked(digits)
    if not angle:  # Nothing is radiated along the axis.
        return export(mp.mpc(0))
    return confirmed(
        lambda E: [measure(Pattern(Solution(feed, length, E)), E)],
        digits,
        what,
        guard=feed.guard(length) + 2 * log_inverse(angle / 90),
        loss=2 * feed.smallness(length) + 2,
    )[0][0]


def far_field(
    radius: Number,
    ratio: Number,
    length: Number,
    angle: Number,
    *,
    permittivity: Number = 1,
    end: str = "tube",
    digits: int = 30,
) -> Complex:
    """r E_theta exp(-ikr) / V, a pure number, at `angle` degrees from the axis."""
    geometry, theta = Geometry.of(radius, ratio, length, permittivity, end), polar_angle(angle)
    return _radiate(geometry, theta, digits, "far_field", lambda pattern, _: _field(pattern, theta))


def directivity(
    radius: Number,
    ratio: Number,
    length: Number,
    angle: Number,
    *,
    permittivity: Number = 1,
    end: str = "tube",
    digits: int = 30,
) -> Real:
    """The directivity, as a ratio and not in dB, at `angle` degrees from the axis."""
    geometry, theta = Geometry.of(radius, ratio, length, permittivity, end), polar_angle(angle)

    def measure(pattern: Pattern, E: float) -> Real:
        return 4 * mp.pi * abs(_field(pattern, theta)) ** 2 / conductance(pattern, E)

    return _radiate(geometry, theta, digits, "directivity", measure).real


def radiated_power(
    radius: Number,
    ratio: Number,
    length: Number,
    *,
    permittivity: Number = 1,
    end: str = "tube",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> Real:
    """The power in the far field, in watts, for a peak of one volt across the gap. It equals G/2."""
    geometry, zeta = (
        Geometry.of(radius, ratio, length, permittivity, end),
        wave_impedance(free_space_impedance),
    )
    return _radiate(
        geometry,
        Fraction(90),
        digits,
        "radiated_power",
        lambda pattern, E: conductance(pattern, E) / real(2 * zeta),
    )
