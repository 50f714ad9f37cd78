"""The field that comes from E_z along the cylinder r = a: from the tips, and from the bands of a gap and its loads.

Each source below the point sends it waves that run up, and so does each above it once the antenna is turned upside
down. Inside a tube, away from a source, the field is exponentially small, and is summed over the tube's modes.

A field is the list of E_r, E_z and zeta H_phi, per radian, for one volt and in the convention exp(-i w t).
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from ..numerics.arithmetic import Complex, mp
from ..numerics.bessel import scaled
from ..numerics.linear import Vector, combined, times
from ..numerics.precision import radians
from ..problem import Band
from ..solver.bands import mean_over
from ..solver.tip import Echo
from ..solver.wire import wave
from .nodes import Nodes, Region, at_origin, carried, in_trough, of_modes
from .troughs import octave

#: A point that is level with a band takes its two edges as sources if it is within this many widths of the wall.
_BESIDE_BAND = 4
#: From this many radii above a source, the field inside a tube is summed over the modes.
_MODES_FROM = Fraction(1, 2)


@dataclass(frozen=True)
class Side:
    """The sources on a finite antenna, either as it stands or upside down."""

    echo: Echo
    #: Each band, in wavelengths, with its voltage. A monopole's images are among them.
    bands: Sequence[tuple[Band, Complex]]
    #: On a cable or a frill, gives the sum of c_n T_n at some `Nodes`.
    drive: Callable[[Nodes], Vector] | None = None

    def upside_down(self) -> "Side":
        """The same antenna, reflected in the plane z = 0."""
        return Side(self.echo.upside_down(), [(band.image, v) for band, v in self.bands], self.drive)

    def from_bottom(self, nodes: Nodes) -> list[Complex]:
        """The spectrum of E_z beyond the bottom tip, seen from that tip."""
        return [2 * x for x in times(nodes.plus, self.echo.tip.spectrum(self.echo.bottom, nodes.lam))]

    def from_top(self, nodes: Nodes) -> list[Complex]:
        """The spectrum of E_z beyond the top tip, seen from above it.

        The tip's sum holds for lam below V. Above V it lacks the residue at lam, which cancels the other waves.
        """
        tip = self.echo.tip
        h, a, shift, lam = tip.length, tip.wire.a, tip.wire.shift, nodes.lam
        products = [k * k * i0 * k0 + shift for k, (i0, k0) in zip(nodes.kappa, nodes.bessel, strict=True)]
        parts = [times(self.from_bottom(nodes), wave(lam, 2 * h))]
        parts += [times(_from_band(band, volts, nodes), wave(lam, h - band.high)) for band, volts in self.bands]
        others = combined(parts, [1] * len(parts))
        if tip.wire.end == "rod":  # The factor is w P.
            outer = [k * a * scaled(1, k * a)[1] * i0 for k, (i0, _) in zip(nodes.kappa, nodes.bessel, strict=True)]
            others = times(others, outer)
        if self.drive:
            others = combined([others, times(times(products, self.drive(nodes)), wave(lam, h))], [1, -2])
        spectrum = [-x for x in others]  # At a surface wave, which follows the contour's own nodes, that is all.
        for n, X in enumerate(tip.spectrum(self.echo.top, [-z for z in lam[: nodes.count]])):
            spectrum[n] = spectrum[n] * (1 - tip.path.share_below(lam[n] - 1)) + 2 * products[n] / nodes.plus[n] * X
        return spectrum


def _from_band(band: Band, volts: Complex, nodes: Nodes) -> list[Complex]:
    """The spectrum of a band's field, seen from its upper edge."""
    return [-volts * mean for mean in mean_over(nodes.lam, band.width)]


def _from_edge(field: Complex, nodes: Nodes) -> list[Complex]:
    """The spectrum of a uniform `field` along the wall from some height up, with lam passing above 0."""
    return [field / (1j * lam) for lam in nodes.lam]


class Source(NamedTuple):
    """One term of the spectrum of E_z."""

    #: The point's height above it, in wavelengths, on the antenna as it stands if `sign` is 1, and else upside down.
    rise: Fraction
    sign: int
    spectrum: Callable[[Nodes], Vector]
    #: Whether the spectrum has no singularity in the upper half-plane, so that the tube's modes can sum it.
    regular: bool = True


class WallField:
    """The field of `side`, an antenna of this `radius`, at the point r, z. All three are in wavelengths.

    `inside` says whether the point is inside the cylinder, or on a tube's inner face.
    """

    def __init__(self, side: Side, radius: Fraction, r: Fraction, z: Fraction, inside: bool) -> None:
        self._side, self._tip = side, side.echo.tip
        self._radius, self._r, self._z, self._inside = radius, r, z, inside
        self._away = abs(r - radius)
        self._region: Region = "inside" if inside else "outside"

    def __call__(self) -> list[Complex]:
        """The sum of every source's field."""
        sources = self._sources(self._side, 1) + self._sources(self._side.upside_down(), -1)
        in_tube = self._inside and self._tip.wire.end == "tube"
        deep = [s for s in sources if in_tube and s.regular and s.rise >= _MODES_FROM * self._radius]
        parts = self._integrated([source for source in sources if source not in deep], self._region)
        if deep:
            parts.append(self._summed(of_modes(self._tip, float(radians(min(s.rise for s in deep)))), deep))
            if self._tip.wire.shift:
                parts += self._integrated(deep, "loss")
        for band, volts in self._side.bands:
            if self._is_beside(band, self._z):  # The two edges' contours pass on either side of the pole at 0.
                uniform = Source(Fraction(0), 1, partial(_uniform, -volts / radians(band.width)))
                parts.append(self._summed(at_origin(self._tip, self._region), [uniform]))
        return combined(parts, [1] * len(parts))

    def _is_beside(self, band: Band, z: Fraction) -> bool:
        """Whether the point, at the height z, is level with a band and near it."""
        return band.low < z < band.high and self._away < _BESIDE_BAND * band.width

    def _sources(self, side: Side, sign: int) -> list[Source]:
        """The sources of the waves that run up to the point on `side`, which is the antenna itself if `sign` is 1."""
        z, h = sign * self._z, self._tip.length
        top = Source(z - h, sign, side.from_top, regular=False)
        if self._inside and self._tip.wire.end == "rod":
            # Above a rod's end face, the metal hides all but that tip and its image in the face.
            return [top, Source(z - h, sign, side.upside_down().from_bottom)] if z >= h else []
        sources = [top] if z > h else []
        if z >= -h:
            sources.append(Source(z + h, sign, side.from_bottom))
        for band, volts in side.bands:
            if self._is_beside(band, z):
                sources.append(Source(z - band.low, sign, partial(_from_edge, -volts / radians(band.width))))
            elif z >= band.high or (z > band.low and sign > 0):
                sources.append(Source(z - band.high, sign, partial(_from_band, band, volts)))
        return sources

    def _integrated(self, sources: Sequence[Source], region: Region) -> list[list[Complex]]:
        """The field of `sources` in `region`, as one part for each trough."""
        groups = defaultdict(list)
        for source in sources:
            groups[octave(float(radians(source.rise)))].append(source)
        r, away = float(radians(self._r)), float(radians(self._away))
        return [
            self._summed(in_trough(self._tip, r, away, [float(radians(s.rise)) for s in group], region), group)
            for group in groups.values()
        ]

    def _summed(self, nodes: Nodes, sources: Sequence[Source]) -> list[Complex]:
        """The sum over `nodes` of the sources' waves."""
        waves = [times(source.spectrum(nodes), wave(nodes.lam, source.rise)) for source in sources]
        density = times(nodes.weight, combined(waves, [1] * len(waves)))
        # E_r changes sign with the direction of a wave, and E_z and H_phi do not.
        signed = times(times(nodes.weight, nodes.lam), combined(waves, [source.sign for source in sources]))
        field = carried(nodes.kappa, density, signed, radians(self._r), radians(self._away), self._inside)
        return [part / (2 * mp.pi) for part in field]


def _uniform(field: Complex, nodes: Nodes) -> list[Complex]:
    """The strength of a uniform `field` along the wall, at the one node lam = 0."""
    return [field]
