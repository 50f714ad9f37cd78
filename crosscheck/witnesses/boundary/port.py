"""The port that ends the meshed length of cable, feeds it, and reflects nothing.

The field across the port is expanded in the cable's modes. Each leaves down the cable with its own decay, which gives
the flux in terms of the field. `models` adds that border to the cable's region, and reads the admittance from the
reflected TEM wave.
"""

import math
from fractions import Fraction

from flint import acb, acb_mat, arb, ctx

from ..balls import ball, precision
from .arrays import Array, array, matrix
from .layers import radius, stretch
from .panels import Panel
from .regions import Border, Unknown
from .rules import gauss

#: Newton's method starts within a few per cent, and doubles its digits each time.
_NEWTON_STEPS = 9


def _mode(order: int, xi: arb, a: arb, r: arb) -> arb:
    """For order 0, a mode's E_z, which vanishes at a. For order 1, its H_phi."""
    here, wall = (xi * r).mid(), (xi * a).mid()
    with precision(2 * ctx.prec):  # Arb's power series cancel.
        return (here.bessel_j(order) * wall.bessel_y(0) - here.bessel_y(order) * wall.bessel_j(0)).mid()


def cutoff(n: int, a: arb, b: arb) -> arb:
    """The cut-off wavenumber of the mode TM0n, per unit of the radii `a` and `b`: the n-th with E_z = 0 at both."""
    xi = n * arb.pi() / (b - a)
    for _ in range(_NEWTON_STEPS):
        slope = a * _mode(1, xi, b, a) - b * _mode(1, xi, a, b)
        xi = (xi - _mode(0, xi, a, b) / slope).mid()
    return xi


class Port:
    """The end of the cable, where the TEM wave H = exp(ikz) / r comes in. Its `border` closes the cable's region.

    Args:
        panel: A plain panel across the cable, below the ground, from the inner conductor outwards.
        permittivity: Relative, of the cable's filling.
        digits: Decides how many modes are kept.
    """

    def __init__(self, panel: Panel, permittivity: Fraction, digits: int) -> None:
        t, weights = gauss(panel.size, ctx.prec)
        a, b = ball(panel.start.r), ball(panel.end.r)
        eps = ball(permittivity)
        r = radius(panel, t)
        ds = stretch(panel, t)
        k = 2 * arb.pi() * eps.sqrt()
        self._ds = weights * ds
        self._logarithm = (b / a).log()
        self._index = eps.sqrt()
        self._delay = acb(0, k * ball(panel.start.z)).exp()
        # A mode that is left out is reflected, and dies away both going and coming back.
        modes = math.ceil(digits * math.log(10) * float(panel.span / -panel.start.z) / math.tau)
        shapes, decays = [1 / r], [acb(0, -k)]  # The TEM mode comes first.
        for xi in (cutoff(n, a, b) for n in range(1, modes + 1)):
            shapes.append(array(_mode(1, xi, a, x) for x in r))
            decays.append(acb(xi * xi - k * k).sqrt())
        amplitudes = matrix(shape * r * self._ds / sum(shape * shape * r * self._ds) for shape in shapes)
        fluxes = acb_mat([list(shape * ds * (decay / eps)) for shape, decay in zip(shapes, decays, strict=True)])
        incoming = acb_mat([[x] for x in ds / r * (acb(0, 2 * k) * self._delay / eps)])
        field = Unknown(panel)
        response = fluxes.transpose() * acb_mat(amplitudes)
        self.border = Border(outward=-1, field=field, flux=((field, response),), impressed=incoming)

    def current_and_voltage(self, solution: dict[Unknown, Array]) -> tuple[acb, acb]:
        """The TEM mode's current and voltage at z = 0, from the `solution`. Their ratio is in units of 1/zeta."""
        total = sum(solution[self.border.field] * self._ds) / self._logarithm
        echo = (total - self._delay) * self._delay
        return 2 * arb.pi() * (1 + echo), self._logarithm / self._index * (1 - echo)
