"""The far field that the aperture radiates directly, without the waves from the tip.

`ApertureFields` hands `radiated` to a `Hemisphere`, which adds the tip's terms to make the whole pattern Phi.
"""

import math
from fractions import Fraction

import numpy as np
from scipy import special

from ..numerics.arrays import Array
from ..numerics.cauchy import cauchy
from .annulus import Annulus, Waves
from .aperture import Aperture
from .pattern import Directions, Term


def _frill_spectrum(annulus: Annulus, kappa: Array) -> Array:
    """(I0b - I0a) / kappa^2, from its power series, in which nothing cancels."""
    k = np.arange(1, 40)
    terms = np.cumprod((annulus.b / (2 * k)) ** 2) * -np.expm1(-2 * k * annulus.L)
    return np.polynomial.polynomial.polyval(kappa**2, terms)


def radiated(annulus: Annulus, aperture: Aperture | None, volts: Array, directions: Directions) -> list[Term]:
    """The aperture's own term of Phi, which leaves from the height 0.

    Args:
        annulus: The aperture's radii.
        aperture: The higher modes, or None for a frill.
        volts: The modes' scaled amplitudes over sqrt(L), TEM first.
        directions: Where Phi is wanted. The term has one form below V and another above it, and the two are mixed by
            each direction's `share`.
    """
    lam, kappa, share = directions.lam, directions.kappa, directions.share
    tem = volts[0] / math.sqrt(annulus.L)
    # The sums over the higher modes, at the outer and the inner conductor.
    outer, inner = np.zeros_like(kappa), np.zeros_like(kappa)
    if aperture:
        weights = volts[1:] * aperture.eta * math.sqrt(annulus.b)
        kernel = cauchy(lam * lam, aperture.modes.gamma2)
        outer, inner = kernel @ weights, kernel @ (weights * aperture.modes.inverse_theta)
    amplitude = np.zeros_like(kappa)
    low = share != 0
    if low.any():
        waves = Waves(annulus, kappa[low])
        field = outer[low] + tem / waves.kappa**2
        amplitude[low] = -share[low] * field * waves.cross * np.exp(waves.kappa * annulus.b) / waves.k0a
    high = share != 1
    if high.any():
        i0a, i0b = (special.iv(0, kappa[high] * r) for r in (annulus.a, annulus.b))
        above = i0a * inner[high] - i0b * outer[high] - tem * _frill_spectrum(annulus, kappa[high])
        amplitude[high] += (1 - share[high]) * above
    return [Term(Fraction(0), amplitude)]
