"""The waves that the ground returns to a vertical dipole, which is exact for a tube or a rod of any radius.

Below the dipole, its field is an integral of waves that run down, over a ray in lam from 1 into the upper half-plane.
The ground reflects each by Fresnel's coefficient, and it comes back as a wave that runs up.
"""

import math

import numpy as np
from numpy.typing import NDArray

from ..numerics.linear import Doubles, times
from ..numerics.polyline import polyline, ray
from ..solver.incident import Coupling, IncidentWaves, LitWire
from ..solver.pattern import Pattern
from ..solver.tip import STEEP, Tip
from ..solver.wire import wave
from .ground import HalfSpace

#: A wave that only runs up is half even and half odd. What runs down is the even part less the odd.
_COUPLINGS = Coupling(1, 0.5, 1), Coupling(-1, 0.5, -1)


class GroundBelow:
    """The `ground` below the vertical dipole of `tip`, under that tip's rule."""

    def __init__(self, tip: Tip, ground: HalfSpace) -> None:
        clearance = ground.height - tip.length
        a = float(tip.wire.a)
        # The shortest and the longest way from the wire to the ground and back, in radians.
        near, far = 2 * math.tau * float(clearance), 2 * math.tau * float(ground.height + tip.length)

        def growth(lam: Doubles, kappa: Doubles) -> NDArray[np.float64]:
            return np.maximum(-near * lam.imag, -far * lam.imag) + 2 * a * np.abs(kappa.real)

        corners = ray(0, STEEP, min(1, 20 / far), 4 * (tip.E + 10) / near, tip.E)
        offsets, weights = polyline(corners, [c - 1 for c in ground.singularities()], growth, tip.E)
        self._waves = IncidentWaves(tip, offsets)
        lam, kappa = self._waves.directions.lam, self._waves.directions.kappa
        reflected = [-1j * k * k * ground.reflection(c)[0] for c, k in zip(lam, kappa, strict=True)]
        #: The amplitude that returns, for each unit of the lower hemisphere's `from_tip`.
        self._returning = times(times(weights, reflected), wave(lam, 2 * clearance))

    def returned(self, pattern: Pattern) -> list[LitWire]:
        """The wire under all that returns of a source's far field, with every reflection, as a list of one."""
        downward = pattern.lower.from_tip(self._waves.directions)
        return [self._waves.looped(self._returning, downward, _COUPLINGS, ())]
