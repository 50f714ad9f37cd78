"""Currents along the antenna: that of eq. [32], and the modal currents of eq. [A-7]."""

from fractions import Fraction

from .antenna import Feed
from .aperture import infinite_tem
from .contour import Vee, even_path
from .gap import Gap, Waves, thin_guard
from .linear import times
from .modes import Mode
from .precision import Complex, confirmed, digits_asked, export, log_inverse, mp, radians, real
from .problem import FREE_SPACE_IMPEDANCE, Geometry, Number, wave_impedance
from .problem.arguments import height_on, mode_number
from .tip import Wall, wave, wave_sums

#: From this gamma_n on, the pole at i gamma_n is clear of the strip around V.
_CLEAR_POLE = 12.0


def _incident(feed: Feed, heights: list[Fraction], E: float) -> list[Complex]:
    """I_inf(z), the current on the infinite monopole."""
    gap, values = feed.gap, {}
    if above := [z for z in heights if z]:
        path = Vee(E, radians(min(above)), radians(max(above)))
        density = times(path.weight, feed.tem_spectrum([Waves(gap, kappa) for kappa in path.kappa]))
        values = dict(zip(above, wave_sums(path.lam, density, above, E), strict=True))
    return [values[z] if z else infinite_tem(gap, E) for z in heights]


def _currents(feed: Feed, length: Fraction | None, heights: list[Fraction], E: float) -> list[Complex]:
    values = _incident(feed, heights, E)
    if length is None:
        return values
    gap, h = feed.gap, radians(length)
    # On the rim of a rod the integral converges only as fast as the current settles: as the power 2/3.
    path = Vee(E, radians(length - max(heights)) or min(gap.a, h) * E * mp.exp(-1.5 * E), 2 * h)
    wall = Wall(gap, feed.interior, feed.end, path)
    reflected = feed.reflected_current(feed.tip(length, E, path.reach / 2), wall, heights)
    return [x + y for x, y in zip(values, reflected, strict=True)]


def currents(
    geometry: Geometry, heights: list[Fraction], zeta: Fraction, digits: int, floor: float = 0.0
) -> list[Complex]:
    """`current` at many heights from one solution. None may be the rim of a tube.

    The digits of a current below `floor` count from `floor`, which saves much work near the rim.
    """
    feed, length = Feed(geometry), geometry.length
    loss = feed.smallness(length)
    if length is not None and length > max(heights) and not floor:
        loss += log_inverse(1 - max(heights) / length) / 2
    return confirmed(
        lambda E: [value / real(zeta) for value in _currents(feed, length, heights, E)],
        digits,
        "current",
        guard=feed.guard(length),
        loss=loss,
        scale=lambda value: max(abs(value), floor),
    )[0]


def current(
    radius: Number,
    ratio: Number,
    length: Number,
    height: Number,
    *,
    end: str = "tube",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> Complex:
    """I_t(z)/V of eq. [32] in siemens, at z = `height` wavelengths. On a tube it counts both faces.

    >>> import mpmath
    >>> mpmath.nstr(current(0.0159, 2, 0.25, 0, digits=12).real, 12)
    '0.0168611031578'
    """
    geometry = Geometry.of(radius, ratio, length, end=end)
    z, zeta, digits = height_on(geometry, height), wave_impedance(free_space_impedance), digits_asked(digits)
    if z == geometry.length and end == "tube":
        return export(mp.mpc(0))
    return currents(geometry, [z], zeta, digits)[0]


def _modal_current(gap: Gap, n: int, height: Fraction, E: float) -> Complex:
    """-(i/2) times the integral on C of (1/theta - tau) exp(i lam z) / (gamma^2 + lam^2)."""
    mode, z = Mode(gap, n), radians(height)
    gamma = mp.sqrt(mode.gamma2)

    def spectrum(constant: Complex, kappa: Complex) -> Complex:
        return (constant - Waves(gap, kappa).tau) / (mode.xi**2 + kappa**2)

    if not z:
        half = even_path(E, E / gap.w, 3.0)
        integral = mp.fdot(half.weight, [spectrum(0, kappa) for kappa in half.kappa])
        return -1j * (mode.inverse_theta * mp.pi / (2 * gamma) + integral)
    path = Vee(E, z, z)
    # Where it can be, the constant is integrated exactly, so that it does not cancel.
    constant = 1 if gamma > _CLEAR_POLE or gamma * z > E else mode.inverse_theta
    pole = (mode.inverse_theta - constant) * mp.pi * mp.exp(-gamma * z) / gamma
    density = times(path.weight, [spectrum(constant, kappa) for kappa in path.kappa])
    return -0.5j * (pole + mp.fdot(density, wave(path.lam, height)))


def modal_current(radius: Number, ratio: Number, mode: Number, height: Number, *, digits: int = 30) -> Complex:
    """k I_tn(z)/I_on of eq. [A-7], for TM0n with n = `mode`, at z = `height` wavelengths.

    The printed equation has the wrong sign before its second integral; see docs/errata.md.
    """
    geometry = Geometry.of(radius, ratio)
    n, z = mode_number("mode", mode), height_on(geometry, height)
    return confirmed(
        lambda E: [_modal_current(Gap.of(geometry.radius, geometry.ratio), n, z, E)],
        digits_asked(digits),
        "modal_current",
        guard=thin_guard(geometry.ratio),
        loss=3,
    )[0][0]
