"""The field that comes from E_z along the cylinder r = a: from the tips, and from the bands of a gap and its loads.

Each source is integrated by itself, at the points above it, and then again for the antenna turned upside down. A
band is cut in two at the level of a point beside it. Where the sum would cancel, a point takes another route:

- Inside a tube, away from a source, the field is exponentially small. It is summed over the tube's modes.
- Near the axis beyond a tip, every source gives an E_r in 1/r. The point takes the whole Phi, along a ray.
- Far from a small antenna, the tips' waves nearly cancel. The point takes the series that `Pattern` has for Phi.

A field is an array with the rows E_r, E_z and zeta H_phi, per radian, for one volt and in the convention exp(-i w t).
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from reference.problem import Band

from ..numerics.arrays import Array
from ..numerics.bessel import scaled_k
from ..solver.means import mean
from ..solver.pattern import SMALL, Directions, Pattern
from ..solver.tip import Echo, Tip
from .nodes import Nodes, Region, along_ray, bessel_kernels, in_trough, of_modes
from .points import Points
from .troughs import neighbours, summed

#: On a band, the integral ends only if the point is off the wall. It is moved by this share of the nearest feature.
_OFF_THE_WALL = 1e-17
#: From this many radii above a source, the field inside a tube is summed over the modes.
_MODES_FROM = 0.5
#: From this many times its size, a small antenna is a single source.
_FAR_FROM_SMALL = 50.0


@dataclass(frozen=True)
class Side:
    """The sources on a finite antenna, either as it stands or upside down."""

    echo: Echo
    #: Each band, in wavelengths, with its voltage. A monopole's images are among them.
    bands: Sequence[tuple[Band, complex]]
    #: On a cable or a frill, gives the sum of c_n T_n at some `Nodes`.
    drive: Callable[[Nodes], Array] | None = None

    def upside_down(self) -> "Side":
        """The same antenna, reflected in the plane z = 0."""
        return Side(self.echo.upside_down(), [(band.image, v) for band, v in self.bands], self.drive)

    def from_bottom(self, nodes: Nodes) -> Array:
        """The spectrum of E_z beyond the bottom tip, seen from that tip."""
        return 2 * nodes.plus * self.echo.tip.spectrum(self.echo.bottom, nodes.lam)

    def from_top(self, nodes: Nodes) -> Array:
        """The spectrum of E_z beyond the top tip, seen from above it.

        The tip's sum holds for lam below V. Above V it lacks the residue at lam, which cancels the other waves.
        """
        tip = self.echo.tip
        h, a, kappa = tip.length, tip.wire.a, nodes.kappa
        path = slice(nodes.count)
        lam, offset = nodes.lam[path], nodes.offset[path]
        above_v = 1 - tip.path.share_below(offset)
        # Well below V the waves are not wanted, and on a long wire they would overflow.
        to_top = partial(nodes.waves, wanted=above_v != 0)
        others = self.from_bottom(nodes) * to_top([2 * h])[0]
        for band, volts in self.bands:
            others += _from_band(band, volts, nodes) * to_top([h - band.high])[0]
        if tip.wire.end == "rod":
            others *= kappa * a * scaled_k(1, kappa * a) * nodes.bessel[0]  # w P
        if self.drive:
            others -= 2 * nodes.product * self.drive(nodes) * to_top([h])[0]
        spectrum = -others  # At a surface wave, which follows the contour's own nodes, that is all.
        spectrum[path] *= above_v
        spectrum[path] += 2 * nodes.product[path] / nodes.plus[path] * tip.mirrored(self.echo.top, lam, offset)
        return spectrum


def _from_band(band: Band, volts: complex, nodes: Nodes) -> Array:
    """The spectrum of a band's field, seen from its upper edge."""
    return -volts * mean(nodes.lam, band.width, nodes.offset)


def _uniform(field: complex, nodes: Nodes) -> Array:
    """A `field` that is uniform along the wall, in volts per wavelength, at every node."""
    return np.full(len(nodes.lam), field)


class Source(NamedTuple):
    """One term of the spectrum of E_z, and the points that it reaches."""

    #: In wavelengths, on the antenna as it stands if `sign` is 1, and on the upturned one if it is -1.
    height: Fraction
    sign: int
    spectrum: Callable[[Nodes], Array]
    #: The numbers of the points.
    rows: Array
    #: Whether the tube's modes can sum it: the spectrum must be regular in the upper half-plane, and its wave must die.
    modal: bool = True
    #: Whether it is the part of a band from `height` up to the point's level, with `spectrum` for each unit of that.
    level: bool = False

    def at(self, mask: Array) -> "Source":
        """The same source, for those of its points where `mask` is true."""
        return self._replace(rows=self.rows[mask])


class WallField:
    """The field of `side`, an antenna of this `radius` in wavelengths, at some `points` in the air."""

    def __init__(self, side: Side, radius: Fraction, points: Points) -> None:
        self._side, self._radius = side, radius
        self._tip: Tip = side.echo.tip
        self._points = {1: points, -1: points.upside_down()}
        self._r, self._away = points.outside(Fraction(0)), np.abs(points.outside(radius))
        self._inside = points.inside(radius)
        self._field = np.zeros((3, len(points)), complex)

    def of_sources(self, wanted: Array) -> Array:
        """The field where `wanted` is true, as the sum of every source's, and 0 at the other points."""
        wire = self._tip.wire
        outer, near, deep = [], [], []
        for source in self._sources(self._side, 1, wanted) + self._sources(self._side.upside_down(), -1, wanted):
            inside = self._inside[source.rows]
            by_modes = inside & (self._rise(source) >= _MODES_FROM * wire.a) & (source.modal and wire.end == "tube")
            outer.append(source.at(~inside))
            near.append(source.at(inside & ~by_modes))
            deep.append(source.at(by_modes))
        self._integrate(outer, "outside")
        self._integrate(near, "inside")
        if any(len(source.rows) for source in deep):
            self._add(of_modes(self._tip, _MODES_FROM), deep)
            if wire.shift:
                self._integrate(deep, "loss")
        return self._field

    def _rise(self, source: Source) -> Array:
        """How far above a source each of its points is, in radians."""
        return self._points[source.sign].above(source.height)[source.rows]

    def _sources(self, side: Side, sign: int, wanted: Array) -> list[Source]:
        """The sources of the waves that run up on `side`, which is the antenna itself if `sign` is 1."""
        points, h = self._points[sign], self._tip.length
        beyond = points.above(h)
        # Above a rod's end face, the metal hides all but that tip and its image in the face.
        open_to_all = wanted & ~(self._inside & (self._tip.wire.end == "rod"))
        over_face = wanted & ~open_to_all & (beyond >= 0)
        sources = [
            Source(-h, sign, side.from_bottom, np.flatnonzero(open_to_all & (points.above(-h) >= 0))),
            Source(h, sign, side.from_top, np.flatnonzero(open_to_all & (beyond > 0) | over_face), modal=False),
            Source(h, sign, side.upside_down().from_bottom, np.flatnonzero(over_face)),
        ]
        for band, volts in side.bands:
            over = open_to_all & (points.above(band.high) >= 0)
            level = open_to_all & ~over & (points.above(band.low) > 0)
            field = partial(_uniform, -volts / float(band.width))
            sources.append(Source(band.high, sign, partial(_from_band, band, volts), np.flatnonzero(over)))
            sources.append(Source(band.low, sign, field, np.flatnonzero(level), modal=False, level=True))
        return sources

    def _integrate(self, sources: Sequence[Source], region: Region) -> None:
        """Add the field of `sources` in `region`, along troughs."""
        rows = np.concatenate([source.rows for source in sources])
        rise = np.concatenate([self._rise(source) for source in sources])
        owner = np.repeat(np.arange(len(sources)), [len(source.rows) for source in sources])
        for group in neighbours(self._r[rows], rise):
            shared = rows[group]
            r, away, rises, least = self._r[shared], self._away[shared], rise[group], 0.0
            level = np.array([source.level for source in sources])[owner[group]]
            if level.any():  # Such a source also has a wave from the point's own level, which only `away` can end.
                least = _OFF_THE_WALL * min(self._tip.wire.a, float(np.hypot(away, rises).min()))
                r, rises = np.append(r, r[level]), np.append(rises, np.zeros(level.sum()))
                away = np.maximum(np.append(away, away[level]), least)
            nodes = in_trough(self._tip, r, away, rises, region)
            self._add(nodes, [s._replace(rows=shared[owner[group] == n]) for n, s in enumerate(sources)], least)

    def _add(self, nodes: Nodes, sources: Sequence[Source], least: float = 0.0) -> None:
        """Add the sum over `nodes` of each source's waves to the field at its points.

        A point on the wall is moved `least` radians off it.
        """
        sources = [source for source in sources if len(source.rows)]
        points = self._points[1]
        used = np.unique(np.concatenate([points.i[source.rows] for source in sources]))
        outside = points.radii_from(self._radius)[used]
        away = -outside if nodes.regular else outside
        r = points.radii_from(Fraction(0))[used]
        kernels = bessel_kernels(nodes.lam, nodes.kappa, r, np.where(np.abs(away) < least, least, away), nodes.regular)
        for source in sources:
            heights = self._points[source.sign].heights
            levels, j = np.unique(points.j[source.rows], return_inverse=True)
            rises = [heights[n] - source.height for n in levels.tolist()]
            waves = np.array([float(z) * mean(nodes.lam, z) for z in rises]) if source.level else nodes.waves(rises)
            waves *= nodes.weight * source.spectrum(nodes)
            field = summed(kernels, waves, np.searchsorted(used, points.i[source.rows]), j)
            field[0] *= source.sign
            self._field[:, source.rows] += field / math.tau

    def of_pattern(self, pattern: Pattern) -> Array:
        """Add the whole field at the points where the sources' would cancel. Returns which points those are."""
        a, r, done = self._tip.wire.a, self._r, np.zeros(len(self._r), bool)
        small = pattern.size < SMALL
        for sign in (1, -1):
            z = self._points[sign].above(Fraction(0))
            if small:
                far = ~done & (z >= 0) & (np.hypot(r, z) > _FAR_FROM_SMALL * pattern.size)
                on_ray = far & (z > r) & (r * r < 4 * z)
                self._along_rays(Source(Fraction(0), sign, partial(_series, pattern, sign), np.flatnonzero(on_ray)))
                rest = Source(Fraction(0), sign, partial(_of_series, pattern, sign), np.flatnonzero(far & ~on_ray))
                self._integrate([rest], "outside")
                done |= far
            rise = self._points[sign].above(self._tip.length)
            on_ray = ~done & (rise > r + a) & (r * r < 4 * rise)
            if self._side.drive:
                on_ray &= z > r + 3 * pattern.upper.source_size
            whole = partial(_from_tip, pattern, sign)
            self._along_rays(Source(self._tip.length, sign, whole, np.flatnonzero(on_ray)))
            done |= on_ray
        return done

    def _along_rays(self, source: Source) -> None:
        """Add the field of a `source` whose spectrum is Phi itself."""
        rise = self._rise(source)
        # A kernel grows as fast as its own point's wave falls, and would overflow on the ray of a much nearer point.
        for group in neighbours(self._r[source.rows], rise, np.ceil(np.log2(rise) / 2)):
            rows = source.rows[group]
            self._add(along_ray(self._tip, self._r[rows], rise[group]), [source._replace(rows=rows)])


def _from_tip(pattern: Pattern, sign: int, nodes: Nodes) -> Array:
    """Phi of one hemisphere, seen from its tip."""
    side = pattern.side(sign)
    return side.from_tip(Directions.of(side.echo.tip, nodes.offset))


def _series(pattern: Pattern, sign: int, nodes: Nodes) -> Array:
    """Phi of a small antenna, seen from its middle."""
    return pattern(-nodes.offset, sign)


def _of_series(pattern: Pattern, sign: int, nodes: Nodes) -> Array:
    """The whole spectrum of E_z on a small antenna, seen from its middle."""
    growth = np.exp(nodes.kappa * nodes.tip.wire.a)
    return 2 * _series(pattern, sign, nodes) * nodes.product / (nodes.bessel[0] * growth)
