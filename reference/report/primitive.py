"""Phi, the even function with Phi'' = K_a and Phi(0) = 0, at a great many distances.

On each octave of distance the kernel is replaced by a polynomial, which is integrated exactly. Far out it is the
kernel's envelope exp(-ix) K_a that is replaced, so the cost does not grow with the number of wavelengths.
"""

import math
from typing import Any

import numpy as np

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.endpoints import graded
from ..numerics.linear import Vector, from_integers, to_integers
from .ring import kernel_at

#: Chebyshev coefficients on an octave fall by ln(3 + sqrt(8)) = 1.76 each, less what the phase takes.
_DECAY = 1.65
#: An octave that starts beyond this kx takes the envelope.
_FAR = 8


class _Interpolation:
    """From values at Chebyshev points to the coefficients of the powers of t, on -1 < t < 1."""

    def __init__(self, count: int) -> None:
        self.bits = bits = mp.prec + 16
        cosines = [mp.cospi(mp.mpf(j) / (2 * count)) for j in range(4 * count)]
        self.nodes = cosines[1 : 2 * count : 2]
        table = np.array([to_integers(2 * c / count, bits)[0] for c in cosines], object)
        self._transform = table[np.outer(np.arange(count), np.arange(1, 2 * count, 2)) % (4 * count)]
        self._transform[0] //= 2
        self._powers = np.eye(count, dtype=object)
        for n in range(2, count):
            self._powers[:, n] = 2 * np.roll(self._powers[:, n - 1], 1) - self._powers[:, n - 2]

    def __call__(self, values: Vector) -> list[Complex]:
        point = self.bits - max(mp.mag(value) for value in values)
        series = self._transform @ np.array([to_integers(value, point) for value in values], object)
        with mp.workprec(self.bits + 2 * len(values)):
            return [from_integers(re, im, point + self.bits) for re, im in self._powers @ series]


def _integral(powers: Vector, rate: Real) -> list[Complex]:
    """The polynomial q with (exp(i rate t) q)' = exp(i rate t) p."""
    if not rate:
        return [mp.zero] + [c / (n + 1) for n, c in enumerate(powers)]
    q: list[Complex] = [mp.zero]
    for n in reversed(range(len(powers))):
        q.append((powers[n] - (n + 1) * q[-1]) / (1j * rate))
    return q[:0:-1]


def _horner(powers: Vector, t: Any, bits: int) -> Any:
    """A polynomial at the points t, as (real, imaginary) rows. All are integers scaled by 2^bits."""
    total = np.zeros((len(t), 2), object)
    for c in reversed(powers):
        total = (total * t[:, None] >> bits) + np.array(to_integers(c, bits), object)
    return total


def _start(a: Real, x: Real, E: float) -> tuple[Complex, Complex]:
    """Phi and its slope at x <= 1, by quadrature across the kernel's logarithm."""
    rule = graded(E, a / x, mp.one, x)
    terms = [x * weight * kernel_at(a, x * node, E) for node, _, weight in rule]
    return mp.fdot(terms, [x * rest for _, rest, _ in rule]), mp.fsum(terms)


def primitive(a: Real, unit: Real, counts: Any, E: float, bits: int) -> Any:
    """Phi(unit counts) 2^bits, as (real, imaginary) rows of integers. `counts` are whole, and rise from 0."""
    first = min(int(counts[1]).bit_length() - 1, -mp.mag(unit))
    value, slope = _start(a, mp.ldexp(unit, first), E)
    fit = _Interpolation(int(E / _DECAY + 0.6 * a) + 6)
    table = np.zeros((len(counts), 2), object)
    for octave in range(first, int(counts[-1]).bit_length()):
        half = mp.ldexp(unit, octave - 1)
        rate = half if 2 * half > _FAR else mp.zero
        powers = fit([kernel_at(a, half * (3 + t), E) * mp.expj(-rate * (3 + t)) for t in fit.nodes])
        # Under the envelope the integrals of the high powers are large, and cancel.
        extra = int(len(powers) * math.log2(1 + len(powers) / rate)) if rate else 0
        with mp.workprec(mp.prec + extra):
            once = _integral([c * half**2 for c in powers], rate)
            twice = _integral(once, rate)
            (low_slope, high_slope), (low, high) = (
                [mp.fdot(q, [t**n for n in range(len(q))]) * mp.expj(rate * (3 + t)) for t in (-1, 1)]
                for q in (once, twice)
            )
            tilt = slope * half - low_slope
            line = [value - low + tilt, tilt]
            value, slope = high + line[0] + tilt, (high_slope + tilt) / half
            inside = slice(*np.searchsorted(counts, [2.0**octave, 2.0 ** (octave + 1)]))
            point, wanted = bits + extra, counts[inside].astype(object)
            t = (wanted << point + 1 - octave) - (3 << point)
            curve = _horner(twice, t, point)
            if rate:
                for row, n in zip(curve, wanted, strict=True):
                    row[:] = to_integers(from_integers(row[0], row[1], point) * mp.expj(unit * n), point)
            table[inside] = curve + _horner(line, t, point) >> extra
    return table
