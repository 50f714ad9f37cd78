"""The part of the far field that comes directly from the field in the aperture, and not from the tips.

`cable` hands `radiated` to a `pattern.Hemisphere`, which adds the waves from the tips. It serves a cable and a frill.
"""

from fractions import Fraction

from ..numerics.arithmetic import mp
from ..numerics.cauchy import Cauchy
from ..numerics.linear import Vector, times
from .annulus import Annulus, Waves
from .aperture import Aperture
from .pattern import Directions, Term


def radiated(annulus: Annulus, aperture: Aperture | None, volts: Vector, directions: Directions) -> list[Term]:
    """The aperture's term of Phi, which leaves the antenna at height 0.

    Args:
        annulus: The aperture's radii.
        aperture: The cable's higher modes, or None for a frill.
        volts: The modes' scaled amplitudes over sqrt(L), TEM first.
        directions: Where Phi is wanted.
    """
    # The higher modes' spectra, from their fields at r = b and at r = a.
    outers: Vector = [mp.zero] * len(directions.lam)
    inners = outers
    if aperture:
        weights = [mp.sqrt(annulus.b) * v for v in times(volts[1:], aperture.eta)]
        modal = Cauchy([z**2 for z in directions.lam], [mode.gamma2 for mode in aperture.modes])
        outers = modal(weights)
        inners = modal(times(weights, [mode.inverse_theta for mode in aperture.modes]))
    amplitude = []
    for k, share, outer, inner in zip(directions.kappa, directions.share, outers, inners, strict=True):
        waves = Waves(annulus, k)
        tem = volts[0] / (mp.sqrt(annulus.L) * k**2)
        grow_a, grow_b = mp.exp(k * annulus.a), mp.exp(k * annulus.b)
        # The term has one form for a direction below V, and another for one above it.
        below = -(outer + tem) * waves.cross * grow_b / waves.k0a
        above = waves.i0a * grow_a * (inner + tem) - waves.i0b * grow_b * (outer + tem)
        amplitude.append(share * below + (1 - share) * above)
    return [Term(Fraction(0), amplitude)]
