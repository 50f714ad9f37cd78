"""The potential across the aperture of the infinite monopole: f(r) of the 1968 report's eq. [5].

`Aperture` solves for the amplitudes of the cable's modes, and f(r) is a sum over those modes. The sum converges slowly,
so it is taken as a contour integral around their roots. The public function is `gap_potential`.
"""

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
    """f(r)/f(b) under the rule E, at `positions` (r - a)/(b - a) that lie strictly between 0 and 1.

    The sum over the modes is an integral around the positive xi axis, whose integrand falls as exp(-Im xi (b - r)).
    """
    annulus = Annulus.of(geometry.radius, geometry.ratio)
    permittivity = real(geometry.permittivity)
    nearest = 1 - max(positions)
    aperture = Aperture(annulus, permittivity, E, depth=math.ceil(log_inverse(nearest) / 2), fine=True)
    field = aperture.field(aperture.amplitudes())

    # A hyperbola whose vertex lies between the cable's branch point and the first root.
    centre = mp.sqrt(permittivity)
    span = aperture.modes[0].xi - centre
    step = mp.mpf(math.tau * VEE / E)
    count = int(mp.acosh(2 + 2 * E / (real(nearest) * annulus.w * span)) / step) + 1
    s = [mp.mpc((k + 0.5) * step, mp.pi / 4) for k in range(count)]
    xi = [centre + span * mp.cosh(z) for z in s]

    def amplitude(xi: list[Complex]) -> list[Complex]:
        """S(xi), with c_n = eta_n S(xi_n)."""
        sums = cauchy_sum([z**2 - 1 for z in xi], aperture.squares, field)
        return times(sums, [1 / aperture.impedance(z) for z in xi])

    upper, lower = amplitude(xi), amplitude([z.conjugate() for z in xi])
    norm = span * step / (mp.pi * mp.sqrt(annulus.b * annulus.L))
    weights = [norm * mp.sinh(t) / (z * Waves(annulus, -1j * z).cross) for t, z in zip(s, xi, strict=True)]
    values = []
    for position in positions:
        part = Annulus(annulus.a, annulus.w * real(position))  # From a to r.
        distance = annulus.w * real(1 - position)  # From r to b.
        total = mp.mpc(0)
        for z, weight, up, down in zip(xi, weights, upper, lower, strict=True):
            if z.imag * distance < E + 5:
                shape = weight * Waves(part, -1j * z).cross * mp.exp(1j * z * distance)
                total += shape * up - shape.conjugate() * down
        values.append(part.L / annulus.L + 1j * total)  # The TEM mode, and then the higher ones.
    return values


def gap_potentials(geometry: Geometry, positions: list[Fraction], digits: int) -> list[Complex]:
    """`gap_potential` at many `positions` (r - a)/(b - a), from one solution. They must be strictly between 0 and 1."""
    guard = thin_guard(geometry.ratio) + log_inverse(min(positions))
    values, _ = confirmed(partial(_potentials, geometry, positions), digits, "gap_potential", guard=guard)
    return values


def gap_potential(
    radius: Number, ratio: Number, position: Number, *, permittivity: Number = 1, digits: int = 30
) -> Complex:
    """The potential across the aperture of the infinite monopole, as a fraction of the whole voltage.

    This is f(r)/f(b) of the 1968 report's eq. [5]. It is 0 on the inner conductor, and 1 on the outer one.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        position: The place in the aperture, (r - a)/(b - a), from 0 to 1.
        permittivity: The relative permittivity of the cable's filling.
        digits: How many significant digits to confirm, from 5 to 60.

    Returns:
        A complex number without a unit, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> import mpmath
        >>> mpmath.nstr(gap_potential(0.0159, 2, 0.5, digits=15).real, 15)
        '0.518045633354581'
    """
    geometry = Geometry.of(radius, ratio, permittivity=permittivity)
    x = gap_position(position)
    digits = digits_asked(digits)
    if x in (0, 1):
        return export(mp.mpc(int(x)))
    return gap_potentials(geometry, [x], digits)[0]
