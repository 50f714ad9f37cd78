"""The second integral of the kernel K_a of the 1968 report's eq. [32], at a great many distances.

`piecewise_linear` builds its matrix from it. It is called Phi here: the even function with Phi'' = K_a and Phi(0) = 0,
which is not the far field of `solver`. Lengths are multiplied by k.

On each octave of distance the kernel is replaced by a polynomial, which is integrated exactly. Far out it is the
kernel's envelope exp(-ix) K_a that is replaced, so the cost does not grow with the number of wavelengths.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.endpoints import graded
from ..numerics.linear import LongIntegers, Vector, from_integers, to_integers
from .ring import kernel_at

#: Chebyshev coefficients on an octave fall by ln(3 + sqrt(8)) = 1.76 each, less what the phase takes.
_DECAY = 1.65
#: An octave that starts beyond this kx takes the envelope.
_FAR = 8


class _Interpolation:
    """Interpolation by a polynomial at `count` Chebyshev points, the `nodes`, on -1 < t < 1.

    Call it with the values at the nodes. It gives the coefficients of 1, t, t^2 and so on.
    """

    def __init__(self, count: int) -> None:
        self.bits = bits = mp.prec + 16
        cosines = [mp.cospi(mp.mpf(j) / (2 * count)) for j in range(4 * count)]
        self.nodes = cosines[1 : 2 * count : 2]
        table = np.array([to_integers(2 * c / count, bits)[0] for c in cosines], object)
        #: From values to Chebyshev coefficients, in fixed point.
        self._transform = table[np.outer(np.arange(count), np.arange(1, 2 * count, 2)) % (4 * count)]
        self._transform[0] //= 2
        #: From Chebyshev coefficients to those of the powers of t.
        self._powers = np.eye(count, dtype=object)
        for n in range(2, count):
            self._powers[:, n] = 2 * np.roll(self._powers[:, n - 1], 1) - self._powers[:, n - 2]

    def __call__(self, values: Vector) -> list[Complex]:
        point = self.bits - max(mp.mag(value) for value in values)
        series = self._transform @ np.array([to_integers(value, point) for value in values], object)
        with mp.workprec(self.bits + 2 * len(values)):
            return [from_integers(re, im, point + self.bits) for re, im in self._powers @ series]


def _integral(powers: Vector, rate: Real) -> list[Complex]:
    """The coefficients of a polynomial q with (exp(i rate t) q)' = exp(i rate t) p, where p has those in `powers`."""
    if not rate:
        return [mp.zero] + [c / (n + 1) for n, c in enumerate(powers)]
    q: list[Complex] = [mp.zero]
    for n in reversed(range(len(powers))):
        q.append((powers[n] - (n + 1) * q[-1]) / (1j * rate))
    return q[:0:-1]


def _at_ends(powers: Vector, rate: Real) -> list[Complex]:
    """A polynomial in t times exp(i rate (3 + t)), at t = -1 and at t = 1."""
    return [mp.fdot(powers, [t**n for n in range(len(powers))]) * mp.expj(rate * (3 + t)) for t in (-1, 1)]


def _horner(powers: Vector, t: LongIntegers, bits: int) -> LongIntegers:
    """A polynomial at the points t, as rows of (real, imaginary). Both t and the rows are integers scaled by 2^bits."""
    total = np.zeros((len(t), 2), object)
    for c in reversed(powers):
        total = (total * t[:, None] >> bits) + np.array(to_integers(c, bits), object)
    return total


def _start(a: Real, x: Real, E: float) -> tuple[Complex, Complex]:
    """Phi and its slope at x <= 1, by quadrature across the kernel's logarithm."""
    rule = graded(E, a / x, mp.one, x)
    terms = [x * weight * kernel_at(a, x * node, E) for node, _, weight in rule]
    return mp.fdot(terms, [x * rest for _, rest, _ in rule]), mp.fsum(terms)


def primitive(a: Real, unit: Real, counts: NDArray[np.int64], E: float, bits: int) -> LongIntegers:
    """Phi at many distances, in fixed point.

    Args:
        a: The tube's radius, times k.
        unit: The length of which every distance is a whole multiple, times k.
        counts: Those multiples. They rise, and the first is 0.
        E: The rules aim at an error of exp(-E).
        bits: The result is scaled by 2^bits.

    Returns:
        A row of two integers for each distance: the real and imaginary parts of Phi(unit counts) 2^bits.
    """
    first = min(int(counts[1]).bit_length() - 1, -mp.mag(unit))
    # Phi and its slope at the start of the octave in hand.
    value, slope = _start(a, mp.ldexp(unit, first), E)
    fit = _Interpolation(int(E / _DECAY + 0.6 * a) + 6)
    table = np.zeros((len(counts), 2), object)
    for octave in range(first, int(counts[-1]).bit_length()):
        half = mp.ldexp(unit, octave - 1)  # The octave is x = half (3 + t), for -1 < t < 1.
        rate = half if 2 * half > _FAR else mp.zero
        powers = fit([kernel_at(a, half * (3 + t), E) * mp.expj(-rate * (3 + t)) for t in fit.nodes])
        # Under the envelope the integrals of the high powers are large, and cancel.
        extra = int(len(powers) * math.log2(1 + len(powers) / rate)) if rate else 0
        with mp.workprec(mp.prec + extra):
            once = _integral([c * half**2 for c in powers], rate)
            twice = _integral(once, rate)
            low_slope, high_slope = _at_ends(once, rate)
            low, high = _at_ends(twice, rate)
            # The constants of integration: a straight line in t that joins this octave smoothly to the last.
            tilt = slope * half - low_slope
            line = [value - low + tilt, tilt]
            value = high + line[0] + tilt
            slope = (high_slope + tilt) / half
            inside = slice(*np.searchsorted(counts, [2.0**octave, 2.0 ** (octave + 1)]))
            point = bits + extra
            wanted = counts[inside].astype(object)
            t = (wanted << point + 1 - octave) - (3 << point)
            curve = _horner(twice, t, point)
            if rate:
                for row, n in zip(curve, wanted, strict=True):
                    row[:] = to_integers(from_integers(row[0], row[1], point) * mp.expj(unit * n), point)
            table[inside] = (curve + _horner(line, t, point)) >> extra
    return table
