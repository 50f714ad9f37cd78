"""What the field in the mouth of the cable radiates by itself."""

import math
from fractions import Fraction

import numpy as np
from scipy import special

from ..numerics.arrays import Array
from ..numerics.cauchy import cauchy
from .annulus import Annulus, Waves
from .aperture import Aperture
from .pattern import Directions, Term


def _frill(annulus: Annulus, kappa: Array) -> Array:
    """(I0b - I0a) / kappa^2, from its power series."""
    k = np.arange(1, 40)
    terms = np.cumprod((annulus.b / (2 * k)) ** 2) * -np.expm1(-2 * k * annulus.L)
    return np.polynomial.polynomial.polyval(kappa**2, terms)


def radiated(annulus: Annulus, aperture: Aperture | None, volts: Array, directions: Directions) -> list[Term]:
    """The aperture's term of Phi. `volts` are the modes' scaled amplitudes over sqrt(L), TEM first."""
    lam, kappa, share, _ = directions
    tem, outer, inner = volts[0] / math.sqrt(annulus.L), np.zeros_like(kappa), np.zeros_like(kappa)
    if aperture:
        weights = volts[1:] * aperture.eta * math.sqrt(annulus.b)
        kernel = cauchy((lam * lam).real, aperture.modes.gamma2)
        outer, inner = kernel @ weights, kernel @ (weights * aperture.modes.inverse_theta)
    amplitude = np.zeros_like(kappa)
    if (low := share != 0).any():
        waves = Waves(annulus, kappa[low])
        field = outer[low] + tem / waves.kappa**2
        amplitude[low] = -share[low] * field * waves.cross * np.exp(waves.kappa * annulus.b) / waves.k0a
    if (high := share != 1).any():
        i0a, i0b = (special.iv(0, kappa[high] * r) for r in (annulus.a, annulus.b))
        above = i0a * inner[high] - i0b * outer[high] - tem * _frill(annulus, kappa[high])
        amplitude[high] += (1 - share[high]) * above
    return [Term(Fraction(0), amplitude)]
