"""The potential across the aperture of the infinite monopole: f(r) of the 1968 report's eq. [5].

`Aperture` solves for the amplitudes of the cable's modes, and f(r) is a sum over those modes. The sum converges slowly,
so it is taken as a contour integral around their roots. The public function is `gap_potential`.
"""

import math
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from reference.problem import Geometry
from reference.problem.arguments import gap_position

from .numerics.accuracy import confirmed, tolerance_for
from .numerics.arrays import Array, Broadcast, Numbers, grouped
from .numerics.cauchy import cauchy
from .numerics.contour import VEE
from .numerics.settings import own_settings
from .solver.annulus import Annulus, Waves
from .solver.aperture import Aperture

#: Within this fraction of b - a from r = b, f(b) - f(r) is below the rounding of f(b).
_ON_EDGE = 1e-26


def _potentials(geometry: Geometry, positions: list[Fraction], E: float) -> Array:
    """f(r)/f(b) under one rule, at `positions` (r - a)/(b - a) that lie strictly between 0 and 1.

    The sum over the modes is an integral around the positive xi axis, whose integrand falls as exp(-Im xi (b - r)).
    """
    gap = Annulus.of(geometry.radius, geometry.ratio)
    permittivity = float(geometry.permittivity)
    nearest = float(1 - max(positions))
    aperture = Aperture(gap, permittivity, E, depth=math.ceil(-math.log(nearest) / 2), fine=True)
    path = aperture.path
    # The spectrum of the aperture's field on G: the higher modes, and then the TEM mode.
    field = aperture.solve()[1] @ aperture.spectra + 1 / (math.sqrt(gap.b * gap.L) * path.kappa**2)

    # A hyperbola whose vertex lies between the cable's branch point and the first root.
    centre = math.sqrt(permittivity)
    span = aperture.modes.xi[0] - centre
    step = math.tau * VEE / E
    s = np.arange(step / 2, math.acosh(2 + 2 * E / (nearest * gap.w * span)), step) + 0.25j * math.pi
    xi = centre + span * np.cosh(s)
    weight = span * step * np.sinh(s) / xi

    def amplitude(xi: Array) -> Array:
        """S(xi), with c_n = eta_n S(xi_n)."""
        return cauchy((xi - 1) * (xi + 1), path.lam**2) @ (aperture.density * field) / aperture.impedance(xi)

    upper, lower = amplitude(xi), amplitude(xi.conj())
    kappa = -1j * xi
    weight /= Waves(gap, kappa).cross * math.pi * math.sqrt(gap.b * gap.L)
    values = []
    for position in positions:
        part = Annulus(gap.a, gap.w * float(position))
        shape = weight * Waves(part, kappa).cross * np.exp(-kappa * (gap.w * float(1 - position)))
        values.append(part.L / gap.L + 1j * (shape @ upper - shape.conj() @ lower))
    return np.array(values)


@own_settings
def gap_potential(radius: Numbers, ratio: Numbers, position: Numbers, *, permittivity: Numbers = 1) -> Any:
    """The potential across the aperture of the infinite monopole, as a fraction of the whole voltage.

    This is f(r)/f(b) of the 1968 report's eq. [5]. It is 0 on the inner conductor, and 1 on the outer one.

    Args:
        radius: The monopole's radius a, in wavelengths.
        ratio: b/a, where b is the inside radius of the cable's outer conductor.
        position: The place in the aperture, (r - a)/(b - a), from 0 to 1.
        permittivity: The relative permittivity of the cable's filling.

    Returns:
        A complex number without a unit, in the convention exp(-i w t), or an array of them.

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    Examples:
        >>> round(gap_potential(0.0159, 2, 0.5).real, 10)
        0.5180456334
    """
    call = Broadcast(radius=radius, ratio=ratio, position=position, permittivity=permittivity)
    rows = call.checked(lambda a, ratio, x, eps: (Geometry.of(a, ratio, permittivity=eps), gap_position(x)))
    geometries = [geometry for geometry, _ in rows]
    positions = [x for _, x in rows]
    values = np.array([complex(round(x)) for x in positions])  # Right on the two conductors; the rest are replaced.
    for group in grouped(geometries):
        geometry = geometries[group[0]]
        inside = [i for i in group if positions[i] > 0 and 1 - positions[i] > _ON_EDGE]
        if inside:
            compute = partial(_potentials, geometry, [positions[i] for i in inside])
            values[inside] = confirmed(compute, tolerance_for(geometry), "gap_potential", scale=1)[0]
    return call.pack(values)
