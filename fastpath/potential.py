"""f(r) of eq. [5], the potential across the gap of the infinite monopole."""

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

#: Nearer than this to r = b, f(b) - f(r) is below the rounding of f(b).
_ON_EDGE = 1e-26


def _potentials(geometry: Geometry, positions: list[Fraction], E: float) -> Array:
    """The sum over the modes, as an integral around the positive xi axis. It falls as exp(-Im xi (b - r))."""
    gap, permittivity = Annulus.of(geometry.radius, geometry.ratio), float(geometry.permittivity)
    nearest = float(1 - max(positions))
    aperture = Aperture(gap, permittivity, E, depth=math.ceil(-math.log(nearest) / 2), fine=True)
    path = aperture.path
    field = aperture.solve()[1] @ aperture.spectra + 1 / (math.sqrt(gap.b * gap.L) * path.kappa**2)

    # A hyperbola whose vertex lies between the cable's branch point and the first root.
    centre = math.sqrt(permittivity)
    span, step = aperture.modes.xi[0] - centre, math.tau * VEE / E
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
    """f(r)/f(b) of eq. [5] for the infinite monopole, at `position` = (r - a)/(b - a).

    Args:
        radius: a, in wavelengths.
        ratio: b/a.
        position: (r - a)/(b - a), from 0 to 1.
        permittivity: Relative, of the cable's filling.

    Returns:
        A pure number, in the convention exp(-i w t).

    Raises:
        InputError: An argument is unusable or out of range.
        AccuracyError: A value could not be confirmed.

    >>> round(gap_potential(0.0159, 2, 0.5).real, 10)
    0.5180456334
    """
    call = Broadcast(radius=radius, ratio=ratio, position=position, permittivity=permittivity)
    rows = call.checked(lambda a, ratio, x, eps: (Geometry.of(a, ratio, permittivity=eps), gap_position(x)))
    values = np.array([complex(round(x)) for _, x in rows])
    for group in grouped([geometry for geometry, _ in rows]):
        geometry = rows[group[0]][0]
        if inside := [i for i in group if rows[i][1] > 0 and 1 - rows[i][1] > _ON_EDGE]:
            compute = partial(_potentials, geometry, [rows[i][1] for i in inside])
            values[inside] = confirmed(compute, tolerance_for(geometry), "gap_potential", scale=1)[0]
    return call.pack(values)
