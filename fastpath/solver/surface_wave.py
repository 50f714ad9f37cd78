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

#: Below this abs(shift) a^2 the surface wave is the only zero that affects any rule.
_ALONE = 0.1
#: Above it, Newton's method also starts from each of these z. A test counts the zeros by their winding number.
_STARTS = 0.4 + 1j * np.arange(1.0, 11.5, 0.7)
#: A wave whose z has a smaller angle than this can cross a long wire, so its phase needs more than a double.
_UNDAMPED = 0.1


def _long_double(x: Fraction) -> np.longdouble:
    """A fraction in extended precision, as the sum of two doubles."""
    rounded = float(x)
    return np.longdouble(rounded) + float(x - Fraction(rounded))


def shift_of(impedance: Impedance | Metal, radius: Fraction, zeta: Fraction) -> np.clongdouble:
    """-2 pi i Z'/zeta, which the wire's impedance Z' per radian adds to P, in the convention exp(-i w t).

    Args:
        impedance: R and X in ohms per wavelength, with X > 0 inductive; or a `Metal` that has its frequency.
        radius: The wire's radius, in wavelengths.
        zeta: The impedance of free space, in ohms.
    """
    if isinstance(impedance, Impedance):
        return np.clongdouble(
            -_long_double(impedance.reactance / zeta) - 1j * _long_double(impedance.resistance / zeta)
        )
    a = math.tau * float(radius)
    sigma = float(impedance.siemens * zeta) / math.tau
    z = np.array([a * cmath.sqrt(-1j * sigma)])
    return np.clongdouble((-1j * z * scaled_i(0, z) / scaled_i(1, z))[0] / (a * a * sigma))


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


def _polished(z: complex, slope: complex, target: np.clongdouble) -> np.clongdouble:
    """One more Newton step in extended precision, with I0 and K0 from the trapezoid rule on their integrals."""
    long = np.clongdouble(z)
    t = np.arange(0.5, 8 * math.log(200 / min(1, abs(z))), dtype=np.longdouble) / 8
    k0 = np.exp(-2 * long * np.sinh(t / 2) ** 2).sum() / 8
    i0 = np.exp(-2 * long * np.sin(_long_double(PI) / 64 * np.arange(0.5, 32, dtype=np.longdouble)) ** 2).mean()
    return np.clongdouble(long - (long * long * i0 * k0 - target) / (2 * long * slope))


class SurfaceWaves:
    """The zeros of P + shift that lie to the right of the cut, on a wire of `radius` wavelengths.

    It raises an AccuracyError if the surface wave is not found.
    """

    def __init__(self, radius: Fraction, shift: np.clongdouble) -> None:
        a = _long_double(2 * PI * radius)
        target = -shift * a * a
        z = _zeros(complex(target))
        slope = _product(z)[1]
        roots = [
            _polished(root, s, target) if cmath.phase(root) < _UNDAMPED else root
            for root, s in zip(z.tolist(), slope.tolist(), strict=True)
        ]
        square = (np.array(roots, np.clongdouble) / a) ** 2
        offset = square / (1 + np.sqrt(1 + square))
        seen = offset.real > 0
        self._offset = offset[seen]
        #: mu - 1 for each wave, where mu is its wavenumber in units of k.
        self.offset: Array = self._offset.astype(complex)
        #: The residue of 1/(P + shift) at each.
        self.residue: Array = 1 / (2 * (1 + self.offset) * slope[seen])

    def phase(self, z: Fraction) -> Array:
        """exp(i mu z) for each wave, with z in wavelengths. Whole turns are dropped in extended precision."""
        turns = _long_double(z % 1) + self._offset * _long_double(z)
        return np.exp(1j * math.tau * (turns - np.round(turns.real)).astype(complex))
