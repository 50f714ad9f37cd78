"""The Fourier integral of a spectrum, by Filon's method on Legendre panels.

`spectrum` cuts the reflected pulse's spectrum into `Panels`, and `reflection` transforms them to time. Each panel's
polynomial is transformed exactly. So the error is the same at every time, and nothing repeats: however slowly an
antenna rings, its tail cannot wrap round as it does in an FFT.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy.special import spherical_jn

from reference.problem import AccuracyError

from .rational import Complexes, Reals

#: The error that the integral may have, for each unit of its length.
_ERROR_PER_LENGTH = 2e-11
#: However narrow a panel is, its integral is not held to a smaller error than this.
_LEAST_PANEL_ERROR = 1e-14
_MOST_PANELS = 200_000
#: The most entries of one matrix of times by panels, which bounds the memory.
_BLOCK = 1_000_000


class Panels(NamedTuple):
    """A function as a Legendre series on each of many intervals."""

    #: The middle of each panel, and half its width.
    middles: Reals
    halves: Reals
    #: A row for each panel, and a column for each Legendre polynomial.
    coefficients: Complexes

    def rule(self) -> tuple[Reals, Reals]:
        """The nodes and weights of Gauss's rule on all panels."""
        nodes, weights = legendre.leggauss(self.coefficients.shape[1])
        return (self.middles[:, None] + np.outer(self.halves, nodes)).ravel(), np.outer(self.halves, weights).ravel()

    def transform(self, times: Reals) -> Complexes:
        """The integral of the function times exp(j x t), for each t."""
        # The integral of P_n(u) exp(j z u) over u from -1 to 1 is 2 j^n j_n(z). Panels of one width share their z.
        orders = np.arange(self.coefficients.shape[1])
        total = np.zeros(len(times), complex)
        for half in np.unique(self.halves):
            alike = self.halves == half
            moments = (2 * half * 1j**orders * self.coefficients[alike]).T
            step = max(1, _BLOCK // max(moments.shape))
            for start in range(0, len(times), step):
                t = times[start : start + step, None]
                # Some releases of SciPy give NaN for a negative argument.
                bessel = spherical_jn(orders, half * abs(t)) * np.where(t < 0, -1, 1) ** orders
                total[start : start + step] += (bessel @ moments * np.exp(1j * t * self.middles[alike])).sum(axis=1)
        return total


def panels_of(function: Callable[[Reals], Complexes], low: float, high: float, order: int, count: int) -> Panels:
    """`function` from `low` to `high`, as Legendre series of `order` terms.

    It starts from `count` equal panels, and halves each until its last terms are negligible. A sharp resonance cannot
    hide between the nodes: its skirts show wherever its area would.

    Raises:
        AccuracyError: That takes too many panels.
    """
    nodes, weights = legendre.leggauss(order)
    to_coefficients = legendre.legvander(nodes, order - 1) * weights[:, None] * (np.arange(order) + 0.5)
    half = (high - low) / count / 2
    middles = low + half * np.arange(1, 2 * count, 2)
    done = []
    while len(middles):
        if len(middles) > _MOST_PANELS:
            raise AccuracyError("the spectrum of the reflected pulse swings too fast to be integrated")
        coefficients = function(middles[:, None] + half * nodes) @ to_coefficients
        good = abs(coefficients[:, -3:]).max(axis=1) <= max(_ERROR_PER_LENGTH, _LEAST_PANEL_ERROR / half)
        done.append(Panels(middles[good], np.full(good.sum(), half), coefficients[good]))
        half /= 2
        middles = np.concatenate([middles[~good] - half, middles[~good] + half])
    return Panels(*map(np.concatenate, zip(*done, strict=True)))
