"""What the field in the mouth of the cable radiates by itself."""

from fractions import Fraction

from ..numerics.arithmetic import mp
from ..numerics.cauchy import Cauchy
from ..numerics.linear import Vector, times
from .annulus import Annulus, Waves
from .aperture import Aperture
from .pattern import Directions, Term


def radiated(annulus: Annulus, aperture: Aperture | None, volts: Vector, directions: Directions) -> list[Term]:
    """The aperture's term of Phi. `volts` are the modes' scaled amplitudes over sqrt(L), TEM first."""
    outers: Vector = [mp.zero] * len(directions.lam)
    inners = outers
    if aperture:
        weights = [mp.sqrt(annulus.b) * v for v in times(volts[1:], aperture.eta)]
        modal = Cauchy([z**2 for z in directions.lam], [mode.gamma2 for mode in aperture.modes])
        outers, inners = modal(weights), modal(times(weights, [mode.inverse_theta for mode in aperture.modes]))
    amplitude = []
    for k, share, outer, inner in zip(directions.kappa, directions.share, outers, inners, strict=True):
        waves, tem = Waves(annulus, k), volts[0] / (mp.sqrt(annulus.L) * k**2)
        grow_a, grow_b = mp.exp(k * annulus.a), mp.exp(k * annulus.b)
        below = -(outer + tem) * waves.cross * grow_b / waves.k0a
        above = waves.i0a * grow_a * (inner + tem) - waves.i0b * grow_b * (outer + tem)
        amplitude.append(share * below + (1 - share) * above)
    return [Term(Fraction(0), amplitude)]
