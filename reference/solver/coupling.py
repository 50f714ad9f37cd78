"""The coupling between two bands on the infinite cylinder, which `bands` then corrects for the tips.

It is the mean of the integral on V of w exp(i mu abs(z - z')), with z on one band and z' on the other. Integrating over
z and z' leaves two functions of the distance d between the bands' edges, which all pairs of bands share:

    Psi(d) = Int_V w exp(i mu d) / (i mu) dmu          Phi(d) = Int_V w exp(i mu d) / (i mu)^2 dmu

Their differences cancel on a narrow band. `gap` allows for that in the working precision. Lengths are in wavelengths.
"""

import math
from bisect import bisect
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from ..numerics.arithmetic import Complex, mp
from ..numerics.fixed import Fixed
from ..numerics.linear import Vector, times
from ..numerics.precision import radians
from ..problem import Band
from .wire import Wall, wave_sums

#: Bits beyond the working precision, for the rounding in a long chain of products.
_SPARE_BITS = 24


def _sign(x: Fraction) -> int:
    return (x > 0) - (x < 0)


class BandCoupling:
    """The coupling between any of `bands` and a probe, which is one of them or a point. `wall` must be endless."""

    def __init__(self, wall: Wall, bands: Sequence[Band]) -> None:
        self._edges = {edge for band in bands for edge in (band.low, band.high)}
        self._centres = {band.centre.low for band in bands}
        # The waves that die first come last. All are kept to the working precision, since their sums will cancel.
        self._wall = wall
        self._order = sorted(range(len(wall.lam)), key=lambda j: wall.lam[j].imag)
        self._lam = [wall.lam[j] for j in self._order]
        self._dead = mp.prec * math.log(2)
        inverses = [-1j / mu for mu in self._lam]
        self._psi_density = times([wall.weight[j] for j in self._order], inverses)
        self._phi_density = times(self._psi_density, inverses)
        self._psi_at_zero = mp.fsum(self._psi_density)

    def _between(self, density: Vector, places: Iterable[Fraction]) -> dict[Fraction, Complex]:
        """The sum of density exp(i mu d), by the distance d between any two of the `places`.

        Exponentials are taken only between neighbours. A wave is carried further by multiplying them.
        """
        bits = mp.prec + _SPARE_BITS
        decay = [float(mu.imag) for mu in self._lam]

        def alive(distance: Fraction) -> int:
            return bisect(decay, self._dead / (math.tau * distance))

        def living_waves(distance: Fraction) -> Fixed:
            waves = self._wall.wave(distance)
            return Fixed.of([waves[j] for j in self._order[: alive(distance)]], bits)

        gaps = [high - low for low, high in pairwise(sorted(places))]
        across = {gap: living_waves(gap) for gap in set(gaps)}
        start = Fixed.keeping(density[: alive(min(gaps))], bits)
        sums = {Fraction(0): mp.fsum(density)}
        for first in range(len(gaps)):
            waves, distance = start, Fraction(0)
            for gap in gaps[first:]:
                distance += gap
                count = alive(distance)
                waves = waves[:count] * across[gap][:count]
                sums[distance] = waves.sum()
        return sums

    @cached_property
    def _phi(self) -> dict[Fraction, Complex]:
        return self._between(self._phi_density, self._edges)

    @cached_property
    def _psi_from_centres(self) -> dict[Fraction, Complex]:
        return self._between(self._psi_density, self._edges | self._centres)

    def _at_point(self, z: Fraction, source: Band) -> Complex:
        low, high = z - source.low, z - source.high
        if z in self._centres:
            psi = [self._psi_from_centres[abs(low)], self._psi_from_centres[abs(high)]]
        else:
            psi = wave_sums(self._lam, self._psi_density, [abs(low), abs(high)], self._dead)
        inside = _sign(low) - _sign(high)
        return (_sign(low) * psi[0] - _sign(high) * psi[1] - inside * self._psi_at_zero) / radians(source.width)

    def __call__(self, probe: Band, source: Band) -> Complex:
        """The mean of the integral on V, with z on the `probe` and z' on the `source`."""
        if not probe.width:
            return self._at_point(probe.low, source)
        outer = abs(probe.high - source.low), abs(probe.low - source.high)
        inner = abs(probe.high - source.high), abs(probe.low - source.low)
        difference = sum(self._phi[d] for d in outer) - sum(self._phi[d] for d in inner)
        twice_shared = sum(outer, Fraction(0)) - sum(inner)
        return (difference - radians(twice_shared) * self._psi_at_zero) / (radians(probe.width) * radians(source.width))
