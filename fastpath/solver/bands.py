"""The currents that uniform fields over bands of the wall drive, and what those bands radiate.

A band is a gap or a load. `Bands` puts one volt across each band in turn, and finds the current as the infinite
cylinder's wave plus the tips' echo. From that `gap` builds the admittance matrix and finds the true voltages, and
`DrivenBands` gives the fields at those voltages.

Heights are in wavelengths. Admittances and currents are in units of 1/zeta, in the convention exp(-i w t).
"""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from reference.problem import Band

from ..numerics.arrays import Array
from ..numerics.contour import endless_vee
from .counterweight import Counterweight
from .means import mean, mean_between
from .pattern import Directions, Hemisphere, Pattern, Term
from .tip import Echo, Tip
from .wire import Wall

#: Beyond this many reciprocal widths, the integral over a band falls as 1/mu.
_FADE = 8.0


def _on_infinite_wall(wall: Wall, probes: Sequence[Band], source: Band, counterweight: Counterweight | None) -> Array:
    """For each probe, the integral on V of w times the mean of exp(i mu abs(z - z')), z' being in `source`."""
    if counterweight and counterweight.sign < 0:  # It is written for the upper tip, so turn everything over.
        probes, source = [probe.image for probe in probes], counterweight.band
    lam = wall.lam
    values = np.empty(len(probes), complex)
    # Probes that are clear of the source share a spectrum if they share a width: {width: {row: distance}}.
    distant: dict[Fraction, dict[int, Fraction]] = {}
    for row, probe in enumerate(probes):
        if probe.high <= source.low:
            distant.setdefault(probe.width, {})[row] = source.low - probe.high
        elif counterweight:
            values[row] = wall.weight @ counterweight.between(lam, probe)
        elif probe.low >= source.high:
            distant.setdefault(probe.width, {})[row] = probe.low - source.high
        else:
            values[row] = wall.weight @ mean_between(lam, probe, source)
    if distant:
        density = wall.weight * (counterweight.inwards(lam) if counterweight else mean(lam, source.width))
        for width, rows in distant.items():
            values[list(rows)] = wall.wave_sums(density * mean(lam, width), list(rows.values()))
    return values


class Bands:
    """The response of a finite cylinder to one volt across each of some bands in turn.

    Args:
        tip: The cylinder's tips, under one rule.
        sources: The bands that are driven.
        grounded: Whether the cylinder is a monopole, so that each band has an image below the ground.
        counterweights: The `Counterweight` of each band that has one.
    """

    def __init__(
        self, tip: Tip, sources: Sequence[Band], grounded: bool, counterweights: Mapping[Band, Counterweight]
    ) -> None:
        self.tip, self.sources, self.grounded, self.counterweights = tip, sources, grounded, counterweights
        #: Sources that are symmetric about z = 0 drive only an even current, 1; others drive an odd one, -1, too.
        self._parities = (1,) if grounded or all(band == band.image for band in sources) else (1, -1)
        #: For each parity, the waves that reach a tip, with a column for each source. Their moments and the
        #: coefficients of X are laid out in the same way.
        self._arriving = self._at_tips(sources, counterweights)
        self._moments = {parity: tip.moments(waves) for parity, waves in self._arriving.items()}
        #: A volt's drive is w/2. On a dipole, each parity takes half of that.
        self._share = 0.5 if grounded else 0.25
        self._coefficients = {p: tip.respond(self._share * moments, p) for p, moments in self._moments.items()}

    def _at_tips(self, bands: Sequence[Band], counterweights: Mapping[Band, Counterweight]) -> dict[int, Array]:
        """For each parity, w dmu times the wave from each band to the top, plus or minus that to the bottom."""
        wall, h = self.tip.wall, self.tip.length
        top, bottom = np.empty((2, len(wall.lam), len(bands)), complex)
        for column, band in enumerate(bands):
            counterweight = counterweights.get(band)
            if counterweight:
                far = wall.weight * counterweight.inwards(wall.lam) * wall.wave(h + counterweight.band.low)
                near = counterweight.arriving(wall)
                if counterweight.sign > 0:
                    top[:, column], bottom[:, column] = near, far
                else:
                    top[:, column], bottom[:, column] = far, near
            else:
                density = wall.weight * mean(wall.lam, band.width, wall.offset)
                top[:, column] = density * wall.wave(h - band.high)
                bottom[:, column] = density * wall.wave(h + band.low)
        return {parity: top + parity * bottom for parity in self._parities}

    def incident(self, probes: Sequence[Band]) -> Array:
        """The mean currents on the infinite cylinder: a row for each probe, and a column for each source."""
        # Between two points the wave has no mean to make it fall, and must be followed until it has died.
        points = [band.low for band in self.sources if not band.width]
        sizes = [band.width for band in self.sources if band.width]
        sizes += [probe.width or abs(probe.low - z) / 8 for z in points for probe in probes]
        path = endless_vee(self.tip.E, _FADE / (math.tau * float(min(sizes))), math.tau * float(self.tip.length))
        wall = Wall(self.tip.wire, path)
        seen = list(probes)
        if self.grounded:  # A source's image acts on a probe as the source acts on the probe's image.
            seen += [probe.image for probe in probes]
        columns = [_on_infinite_wall(wall, seen, band, self.counterweights.get(band)) for band in self.sources]
        return -1j * np.array(columns).T.reshape(-1, len(probes), len(columns)).sum(axis=0)

    def reflected(self, probes: Sequence[Band]) -> Array:
        """What the tips add to the currents of `incident`, in the same layout."""
        moments = self._moments
        if probes != self.sources or self.counterweights:
            moments = {parity: self.tip.moments(waves) for parity, waves in self._at_tips(probes, {}).items()}
        return 2j * np.add.reduce([moments[parity].T @ X for parity, X in self._coefficients.items()])

    def strengths(self, volts: Array) -> list[Array]:
        """`Tip.strengths` for each parity, even first, when each source has its voltage in `volts`."""
        return [
            self.tip.strengths(self._share * self._arriving[parity] @ volts, X @ volts, parity)
            for parity, X in self._coefficients.items()
        ]


class DrivenBands:
    """The fields of `bands` when each source has its voltage in `volts`. It follows the protocol `Fields`."""

    def __init__(self, bands: Bands, volts: Array) -> None:
        self.bands, self.volts = bands, volts
        #: Each source and its image, if it has one: the band, the sign of its heights, and its voltage.
        self.driven = [
            (band, sign, v)
            for band, v in zip(bands.sources, volts.tolist(), strict=True)
            for sign in ((1, -1) if bands.grounded else (1,))
        ]

    @cached_property
    def echo(self) -> Echo:
        """What the tips send back. The top has the sum of the even and odd parts, and the bottom their difference."""
        even, *odd = self.bands.strengths(self.volts)
        return Echo(self.bands.tip, even + odd[0], even - odd[0]) if odd else Echo(self.bands.tip, even, even)

    def incident(self, heights: Sequence[Fraction]) -> Array:
        """The current that the sources would drive at each height on the infinite cylinder."""
        return self.bands.incident([Band(z, z) for z in heights]) @ self.volts

    def on_rim(self, z: Fraction) -> complex:
        """The current on a rod's rim: the upper one if z > 0, and otherwise the lower."""
        known = []  # The currents of the counterweights beyond this tip.
        for band, sign, v in self.driven:
            counterweight = self.bands.counterweights.get(band)
            if counterweight and counterweight.sign * sign * z > 0:
                known.append(v * counterweight.on_rim(self.bands.tip.wall))
        return self.echo.on_rim(z) + sum(known)

    def _radiated(self, side: int, directions: Directions) -> list[Term]:
        """The term of Phi that each band radiates directly: upwards for `side` 1, and downwards for -1."""
        wire = self.bands.tip.wire
        terms = []
        for band, sign, v in self.driven:
            counterweight = self.bands.counterweights.get(band)
            if counterweight:
                rod_radius = wire.a if wire.end == "rod" else 0.0
                height, amplitude = counterweight.radiated(directions, side * sign * counterweight.sign, rod_radius)
            elif directions.lam.imag.max() * band.width > 1:  # Seen from its middle, the band's wave could overflow.
                height = band.high if side * sign > 0 else -band.low
                amplitude = -directions.wall / 2 * mean(directions.lam, band.width, directions.offset)
            else:
                height = side * sign * band.middle
                amplitude = -directions.wall / 2
                amplitude *= np.sinc(directions.lam * float(band.width))
            terms.append(Term(height, v * amplitude))
        return terms

    def pattern(self) -> Pattern:
        """The far field. The lower hemisphere is the upper one of the antenna turned upside down."""
        echo, grounded = self.echo, self.bands.grounded
        source_size = echo.tip.wire.a + math.pi * max(band.width for band in self.bands.sources)
        upper = Hemisphere(echo, partial(self._radiated, 1), source_size)
        if echo.top is echo.bottom:
            return Pattern(upper, upper, grounded)
        lower = Hemisphere(echo.upside_down(), partial(self._radiated, -1), source_size)
        return Pattern(upper, lower, grounded)
