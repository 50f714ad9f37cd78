"""The surface waves that a wire's impedance binds to it.

The impedance adds a constant, `shift`, to P = kappa^2 I0(kappa a) K0(kappa a), and the waves are the zeros of the sum.
With z = kappa a they solve z^2 I0(z) K0(z) = -shift a^2. One zero is the surface wave proper. On a thick, resistive
wire the lowest modes of the inside leave the imaginary axis and join it. `Wall` takes the zeros as poles of its
integrand, and `Factor` divides them out of P.
"""

import cmath
import math
from fractions import Fraction

import numpy as np

from reference.problem import PI, AccuracyError, Impedance, Metal

from ..numerics.arrays import Array
from ..numerics.bessel import scaled, scaled_i
from .undamped import remainder

#: Below this abs(shift) a^2 the surface wave is the only zero that affects any rule.
_ALONE = 0.1
#: Above it, Newton's method also starts from each of these z. A test counts the zeros by their winding number.
_STARTS = 0.4 + 1j * np.arange(1.0, 11.5, 0.7)
#: A wave whose z has a smaller angle than this can cross a long wire, so its phase needs more than a double.
_UNDAMPED = 0.1


def shift_of(impedance: Impedance | Metal, radius: Fraction, zeta: Fraction) -> complex:
    """-2 pi i Z'/zeta, which the wire's impedance Z' per radian adds to P, in the convention exp(-i w t).

    Args:
        impedance: R and X in ohms per wavelength, with X > 0 inductive; or a `Metal` that has its frequency.
        radius: The wire's radius, in wavelengths.
        zeta: The impedance of free space, in ohms.
    """
    if isinstance(impedance, Impedance):
        return -complex(impedance.reactance / zeta, impedance.resistance / zeta)
    a = math.tau * float(radius)
    sigma = float(impedance.siemens * zeta) / math.tau
    z = np.array([a * cmath.sqrt(-1j * sigma)])
    return complex((-1j * z * scaled_i(0, z) / scaled_i(1, z))[0] / (a * a * sigma))


def _product(z: Array) -> tuple[Array, Array]:
    """I0 K0, and the derivative of z^2 I0 K0 with respect to z^2."""
    (i0, k0), (i1, k1) = scaled(0, z), scaled(1, z)
    return i0 * k0, i0 * k0 + z / 2 * (i1 * k0 - i0 * k1)


def _zeros(target: complex) -> Array:
    """Every z with z^2 I0 K0 = `target` and Re z > 0 that is not within a few degrees of the imaginary axis.

    Newton's method runs in ln z from every start at once, and a start that strays too far is dropped.
    """
    size = abs(target)
    z = np.array([cmath.sqrt(target / (0.5 * math.log1p(1 / size) + 0.2))])
    if size > _ALONE:
        z = np.concatenate((z, [2 * target + 0.1], _STARTS))
    for _ in range(40):
        value, slope = _product(z)
        step = np.log(z * z * value / target) * value / (2 * slope)
        z = z * np.exp(-step / np.maximum(1, 3 * np.abs(step)))
        inside = (np.abs(np.angle(z) - 0.7) < 1.3) & (np.abs(z) < 30)
        z, settled = z[inside], np.abs(step[inside]) < 1e-9
        if settled.all():
            break
    z = z[settled]
    if size <= _ALONE and not len(z):
        raise AccuracyError("the wire's surface wave was not found")
    repeated = np.triu(np.abs(z[:, None] / z - 1) < 1e-6, 1).any(axis=0)
    return z[~repeated & (z.real > 0)]


class SurfaceWaves:
    """The zeros of P + shift that lie to the right of the cut. The arguments are those of `shift_of`.

    It raises an AccuracyError if the surface wave is not found.
    """

    def __init__(self, impedance: Impedance | Metal, radius: Fraction, zeta: Fraction) -> None:
        a = float(2 * PI * radius)
        z = _zeros(-shift_of(impedance, radius, zeta) * a * a)
        square = (z / a) ** 2
        offset = square / (1 + np.sqrt(1 + square))
        seen = offset.real > 0
        z = z[seen]
        #: mu - 1 for each wave, where mu is its wavenumber in units of k.
        self.offset: Array = offset[seen]
        #: The residue of 1/(P + shift) at each.
        self.residue: Array = 1 / (2 * (1 + self.offset) * _product(z)[1])
        #: What `offset` lacks of the true value. It matters only to an undamped wave, and a metal has none.
        self._correction = np.zeros_like(self.offset)
        if isinstance(impedance, Impedance):
            for i in np.flatnonzero(np.angle(z) < _UNDAMPED):
                self._correction[i] = -self.residue[i] * remainder(self.offset[i], radius, impedance, zeta)

    def phase(self, z: Fraction) -> Array:
        """exp(i mu z) for each wave, with z in wavelengths. Whole turns are dropped exactly."""
        turns = np.array([float((1 + Fraction(offset)) * z % 1) for offset in self.offset.real])
        return np.exp(1j * math.tau * (turns + (1j * self.offset.imag + self._correction) * float(z)))
