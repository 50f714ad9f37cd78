"""f(r) of eq. [5], the potential across the gap of the infinite monopole."""

import math
from fractions import Fraction
from functools import partial

from .numerics.arithmetic import Complex, mp
from .numerics.cauchy import cauchy_sum
from .numerics.contour import VEE
from .numerics.linear import times
from .numerics.precision import confirmed, digits_asked, export, log_inverse, real
from .problem import Geometry, Number
from .problem.arguments import gap_position
from .solver.annulus import Annulus, Waves, thin_guard
from .solver.aperture import Aperture


def _potentials(geometry: Geometry, positions: list[Fraction], E: float) -> list[Complex]:
    """The sum over the modes, as an integral around the positive xi axis. It falls as exp(-Im xi (b - r))."""
    gap, permittivity = Annulus.of(geometry.radius, geometry.ratio), real(geometry.permittivity)
    nearest = 1 - max(positions)
    aperture = Aperture(gap, permittivity, E, depth=math.ceil(log_inverse(nearest) / 2), fine=True)
    field = aperture.field(aperture.amplitudes())

    # A hyperbola whose vertex lies between the cable's branch point and the first root.
    centre = mp.sqrt(permittivity)
    span, step = aperture.modes[0].xi - centre, mp.mpf(math.tau * VEE / E)
    count = int(mp.acosh(2 + 2 * E / (real(nearest) * gap.w * span)) / step) + 1
    s = [mp.mpc((k + 0.5) * step, mp.pi / 4) for k in range(count)]
    xi = [centre + span * mp.cosh(z) for z in s]

    def amplitude(xi: list[Complex]) -> list[Complex]:
        """S(xi), with c_n = eta_n S(xi_n)."""
        sums = cauchy_sum([z**2 - 1 for z in xi], aperture.squares, field)
        return times(sums, [1 / aperture.impedance(z) for z in xi])

    upper, lower = amplitude(xi), amplitude([z.conjugate() for z in xi])
    norm = span * step / (mp.pi * mp.sqrt(gap.b * gap.L))
    weights = [norm * mp.sinh(t) / (z * Waves(gap, -1j * z).cross) for t, z in zip(s, xi, strict=True)]
    values = []
    for position in positions:
        part, distance = Annulus(gap.a, gap.w * real(position)), gap.w * real(1 - position)
        total = mp.mpc(0)
        for z, weight, up, down in zip(xi, weights, upper, lower, strict=True):
            if z.imag * distance < E + 5:
                shape = weight * Waves(part, -1j * z).cross * mp.exp(1j * z * distance)
                total += shape * up - shape.conjugate() * down
        values.append(part.L / gap.L + 1j * total)
    return values


def gap_potentials(geometry: Geometry, positions: list[Fraction], digits: int) -> list[Complex]:
    """`gap_potential` at many positions strictly inside the gap, from one solution."""
    guard = thin_guard(geometry.ratio) + log_inverse(min(positions))
    return confirmed(partial(_potentials, geometry, positions), digits, "gap_potential", guard=guard)[0]


def gap_potential(
    radius: Number, ratio: Number, position: Number, *, permittivity: Number = 1, digits: int = 30
) -> Complex:
    """f(r)/f(b) of eq. [5] for the infinite monopole, at `position` = (r - a)/(b - a).

    Args:
        radius: a, in wavelengths.
        ratio: b/a.
        position: (r - a)/(b - a), from 0 to 1.
        permittivity: Relative, of the cable's filling.
        digits: The significant digits to confirm; 5 to 60.

    Returns:
        A pure number, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    >>> import mpmath
    >>> mpmath.nstr(gap_potential(0.0159, 2, 0.5, digits=15).real, 15)
    '0.518045633354581'
    """
    geometry = Geometry.of(radius, ratio, permittivity=permittivity)
    x, digits = gap_position(position), digits_asked(digits)
    return export(mp.mpc(int(x))) if x in (0, 1) else gap_potentials(geometry, [x], digits)[0]
