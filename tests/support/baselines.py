"""What speed is measured against."""

import mpmath
import numpy as np
from PyNEC import nec_context

RADIUS, RATIO, LENGTH = 0.0159, 2, 0.25
#: PyNEC refuses segments much shorter than the radius. Its time does not depend on the radius.
WIRE = 0.001
#: In MHz; the wavelength is then one metre.
FREQUENCY = 299.792458


def pynec(segments=81, length=LENGTH, start=FREQUENCY, step=0.0, count=1):
    """Build and solve a base-fed monopole on perfect ground, at `count` frequencies."""
    context = nec_context()
    context.get_geometry().wire(1, segments, 0, 0, 0, 0, 0, length, WIRE, 1.0, 1.0)
    context.geometry_complete(1)
    context.gn_card(1, 0, 0, 0, 0, 0, 0, 0)
    context.ex_card(0, 1, 1, 0, 1.0, 0, 0, 0, 0, 0)
    context.fr_card(0, count, start, step)
    context.xq_card(0)
    return np.array([context.get_input_parameters(i).get_impedance()[0] for i in range(count)])


def _dipole(first, last):
    context = nec_context()
    context.get_geometry().wire(1, 81, *first, *last, WIRE, 1.0, 1.0)
    return context


def _solved(context):
    context.ex_card(0, 1, 41, 0, 1.0, 0, 0, 0, 0, 0)
    context.fr_card(0, 1, FREQUENCY, 0)
    return context


def pynec_over_ground(first, last, permittivity, conductivity):
    """Build and solve a dipole of 81 segments between two points, over ground by Sommerfeld's integrals."""
    context = _dipole(first, last)
    context.geometry_complete(1)
    context.gn_card(2, 0, permittivity, conductivity, 0, 0, 0, 0)
    _solved(context).xq_card(0)
    return context.get_input_parameters(0).get_impedance()[0]


def pynec_near_fields(r, z):
    """Build and solve a half-wave dipole of 81 segments, with its E and H on the even grid of these r and z."""
    context = _dipole((0, 0, -LENGTH), (0, 0, LENGTH))
    context.geometry_complete(0)
    grid = 0, len(r), 1, len(z), r[0], 0, z[0], r[1] - r[0], 0, z[1] - z[0]
    _solved(context).ne_card(*grid)
    context.nh_card(*grid)
    return context.get_near_field_pattern(0).get_field_z()


def plain_quad():
    """The integral of eq. [33] by one `mp.quad` at 32 digits."""
    with mpmath.workdps(32):
        a = 2 * mpmath.pi * mpmath.mpf(str(RADIUS))

        def integrand(lam):
            kappa = mpmath.sqrt(-1j * (lam + 1)) * mpmath.sqrt(1j * (lam - 1))
            return (1 - mpmath.besselk(0, kappa * a * RATIO) / mpmath.besselk(0, kappa * a)) / kappa**2

        return mpmath.quad(integrand, [0, 1 - 1j, 2, 10, 100, 1000, mpmath.inf])
