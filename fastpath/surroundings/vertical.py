"""The waves that the ground returns to a vertical dipole, which is exact for a tube or a rod of any radius.

Below the dipole, its field is an integral of waves that run down, over a ray in lam from 1 into the upper half-plane.
The ground reflects each by Fresnel's coefficient, and it comes back as a wave that runs up.
"""

import math

import numpy as np

from ..numerics.arrays import Array
from ..numerics.linear import solve
from ..numerics.polyline import polyline, ray
from ..solver.incident import IncidentWaves
from ..solver.tip import STEEP, Tip
from ..solver.wire import wave
from .ground import HalfSpace


class GroundBelow:
    """The `ground` below the vertical dipole of `tip`, under that tip's rule."""

    def __init__(self, tip: Tip, ground: HalfSpace) -> None:
        clearance = ground.height - tip.length
        a = tip.wire.a
        # The shortest and the longest way from the wire to the ground and back, in radians.
        near, far = 2 * math.tau * float(clearance), 2 * math.tau * float(ground.height + tip.length)

        def growth(lam: Array, kappa: Array) -> Array:
            return np.maximum(-near * lam.imag, -far * lam.imag) + 2 * a * np.abs(kappa.real)

        corners = ray(0, STEEP, min(1, 10 / far), 4 * (tip.E + 10) / near, tip.E)
        offset, weight = polyline(corners, ground.singularities() - 1, growth, tip.E)
        self.waves = waves = IncidentWaves(tip, offset)
        reflection, _ = ground.reflection(1 + offset)
        #: The amplitude that returns, for each unit of the lower hemisphere's `from_tip`.
        self._returning = (-1j * weight * waves.directions.kappa**2 * reflection * wave(offset, 2 * clearance))[:, None]
        # The amplitudes are scaled in the system, since alpha grows as I0a does.
        self._scale = np.abs(waves.alpha)[:, None]
        self._system = (-self._scale * self._returning) * waves.backscattering() * (1 / self._scale.T)
        self._system.flat[:: len(offset) + 1] += 1

    def returned(self, upward: Array, downward: Array) -> list[tuple[Array, Array]]:
        """The amplitudes of the waves that run up and down, once every reflection is counted, as a list of one pair.

        `upward` and `downward` hold `Hemisphere.from_tip` of the two hemispheres, with a column for each source.
        """
        up = solve(self._system.copy(), self._scale * self._returning * downward) / self._scale
        return [(up, np.zeros_like(up))]
