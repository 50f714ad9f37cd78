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


def plain_quad():
    """The integral of eq. [33] by one `mp.quad` at 32 digits."""
    with mpmath.workdps(32):
        a = 2 * mpmath.pi * mpmath.mpf(str(RADIUS))

        def integrand(lam):
            kappa = mpmath.sqrt(-1j * (lam + 1)) * mpmath.sqrt(1j * (lam - 1))
            return (1 - mpmath.besselk(0, kappa * a * RATIO) / mpmath.besselk(0, kappa * a)) / kappa**2

        return mpmath.quad(integrand, [0, 1 - 1j, 2, 10, 100, 1000, mpmath.inf])
