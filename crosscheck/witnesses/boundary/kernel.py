"""The field of a ring of magnetic current, which is the kernel that `layers` integrates along each panel.

It is exp(ikR) / (4 pi R), weighted by cos(phi) and integrated around the ring.

With R^2 = A - B cos(phi), write C(n) for the mean of R^n cos(phi). The power series of the exponential makes the
kernel a sum of C(n). C(-1) comes from the arithmetic-geometric mean, and the rest from Legendre's recurrence

    n (n + 4) C(n + 2) = 2 (n + 1)(n + 2) A C(n) - n (n + 2)(A^2 - B^2) C(n - 2).
"""

import math
from itertools import count

import numpy as np
from flint import acb, arb

from .arrays import Array, entries, matrix


class Ring:
    """The kernel for the wavenumber `k`, in radians per wavelength, good to `digits` out to `reach` wavelengths."""

    def __init__(self, k: arb, reach: float, digits: int) -> None:
        self.wavenumber = float(k)
        self._tolerance = 10.0**-digits
        terms = next(n for n in count(5) if (self.wavenumber * reach) ** n / math.factorial(n) < self._tolerance)
        series = [acb(0, k) ** n / (2 * math.factorial(n)) for n in range(terms)]
        derived = [(n - 1) * term for n, term in enumerate(series)]
        none = [acb(0)] * 2
        # Each row weights C(-3), C(-2), ...; C(-2) is never used, since `derived[1]` is 0.
        sums = (none + series, none + derived, derived + none)
        self._sums = matrix(part for row in sums for part in ([c.real for c in row], [c.imag for c in row]))
        # The two factors of each step of the recurrence.
        self._steps = [(arb(2 * (n + 1) * (n + 2)) / (n * (n + 4)), arb(n + 2) / (n + 4)) for n in range(1, terms - 3)]

    def _static(self, near: Array, far: Array) -> tuple[Array, Array]:
        """The mean of 1/R, and B C(-1), from the least and the greatest R."""
        slowest = np.argmin((near / far).astype(float))
        x, y = far, near
        total = 0 * near
        for step in count():
            half = (x - y) / 2
            total = total + half * half * 2**step
            x, y = x - half, np.sqrt(x * y)
            if float(half[slowest] / x[slowest]) ** 2 < self._tolerance:
                break
        return 1 / x, total / x

    def _means(self, squared: Array, B: Array) -> list[Array]:
        """C(-3), C(-2), ..., with 0 for C(-2). `squared` is the least R^2."""
        A = squared + B
        product = squared * (A + B)
        mean, weighted = self._static(np.sqrt(squared), np.sqrt(A + B))
        first = weighted / B  # C(-1).
        zero = 0 * B
        third = (B * mean - A * first) / product  # C(-3).
        C = [third, zero, first, zero, product * third / -3, B / -2]
        for up, down in self._steps:
            C.append(A * C[-2] * up - product * C[-4] * down)
        return C[: self._sums.ncols()]

    def layers(self, r: arb, rings: Array, squared: Array, across: arb, radial: bool) -> tuple[Array, Array]:
        """The kernel G at radius `r`, and d(r' G)/dn' / r', for rings of the radii r' on one straight line.

        `squared` is their squared distance in the (r, z) plane. The line's normal n' points along r if `radial`,
        and else along z; the line lies `across` from the point in that direction. Each result has two rows: the
        real parts and the imaginary parts.
        """
        sums = entries(self._sums * matrix(self._means(squared, rings * (2 * r))))
        G, same, lower = sums[0:2], sums[2:4], sums[4:6]
        if not radial:
            return G, lower * across
        return G, lower * (-squared / (2 * rings) + across) + (same / 2 + G) / rings
