"""Uniform fields over bands of the wall: the currents that they drive, and what they radiate.

Admittances and currents here are in units of 1/zeta, in the convention exp(-i w t).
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


def _on_infinite_wall(wall: Wall, probes: Sequence[Band], source: Band, weight: Counterweight | None) -> Array:
    """The integral of w times the mean of exp(i mu abs(z - z')), for each probe."""
    if weight and weight.sign < 0:
        probes, source = [probe.image for probe in probes], weight.band
    lam, values = wall.lam, np.empty(len(probes), complex)
    distant: dict[Fraction, dict[int, Fraction]] = {}
    for row, probe in enumerate(probes):
        if probe.high <= source.low:
            distant.setdefault(probe.width, {})[row] = source.low - probe.high
        elif probe.low >= source.high and not weight:
            distant.setdefault(probe.width, {})[row] = probe.low - source.high
        else:
            values[row] = wall.weight @ (weight.between(lam, probe) if weight else mean_between(lam, probe, source))
    if distant:
        density = wall.weight * (weight.inwards(lam) if weight else mean(lam, source.width))
        for width, rows in distant.items():
            values[list(rows)] = wall.wave_sums(density * mean(lam, width), list(rows.values()))
    return values


class Bands:
    """One volt across each of `sources` in turn, on the finite cylinder of `tip`. A `grounded` one has images."""

    def __init__(
        self, tip: Tip, sources: Sequence[Band], grounded: bool, counterweights: Mapping[Band, Counterweight]
    ) -> None:
        self.tip, self.sources, self.grounded, self.counterweights = tip, sources, grounded, counterweights
        self._parities = (1,) if grounded or all(band == band.image for band in sources) else (1, -1)
        #: For each parity, the waves that reach a tip, their moments and the coefficients of X: a column a source.
        self._arriving = self._at_tips(sources, counterweights)
        self._moments = {parity: tip.moments(waves) for parity, waves in self._arriving.items()}
        self._share = 0.5 if grounded else 0.25
        self._coefficients = {p: tip.respond(self._share * moments, p) for p, moments in self._moments.items()}

    def _at_tips(self, bands: Sequence[Band], counterweights: Mapping[Band, Counterweight]) -> dict[int, Array]:
        """w dmu times the wave from each band to the top, plus or minus that to the bottom."""
        wall, h = self.tip.wall, self.tip.length
        top, bottom = np.empty((2, len(wall.lam), len(bands)), complex)
        for column, band in enumerate(bands):
            if weight := counterweights.get(band):
                far = wall.weight * weight.inwards(wall.lam) * wall.wave(h + weight.band.low)
                top[:, column], bottom[:, column] = (weight.arriving(wall), far)[:: weight.sign]
            else:
                density = wall.weight * mean(wall.lam, band.width)
                top[:, column], bottom[:, column] = (
                    density * wall.wave(h - band.high),
                    density * wall.wave(h + band.low),
                )
        return {parity: top + parity * bottom for parity in self._parities}

    def incident(self, probes: Sequence[Band]) -> Array:
        """The mean currents on the infinite cylinder: a row for each probe, and a column for each source."""
        # Between two points the wave has no mean to make it fall, and must be followed until it has died.
        points = [band.low for band in self.sources if not band.width]
        sizes = [band.width for band in self.sources if band.width]
        sizes += [probe.width or abs(probe.low - z) / 8 for z in points for probe in probes]
        path = endless_vee(self.tip.E, _FADE / (math.tau * float(min(sizes))), math.tau * float(self.tip.length))
        wall, seen = Wall(self.tip.wire, path), [*probes, *(probe.image for probe in probes if self.grounded)]
        columns = [_on_infinite_wall(wall, seen, band, self.counterweights.get(band)) for band in self.sources]
        return -1j * np.array(columns).T.reshape(-1, len(probes), len(columns)).sum(axis=0)

    def reflected(self, probes: Sequence[Band]) -> Array:
        """What the tips add to those currents."""
        moments = self._moments
        if probes != self.sources or self.counterweights:
            moments = {parity: self.tip.moments(waves) for parity, waves in self._at_tips(probes, {}).items()}
        return 2j * np.add.reduce([moments[parity].T @ X for parity, X in self._coefficients.items()])

    def strengths(self, volts: Array) -> list[Array]:
        """Those of X for each parity, when each source has its voltage in `volts`."""
        return [
            self.tip.strengths(self._share * self._arriving[parity] @ volts, X @ volts, parity)
            for parity, X in self._coefficients.items()
        ]


class DrivenBands:
    """The fields of `bands` when each source has its voltage in `volts`."""

    def __init__(self, bands: Bands, volts: Array) -> None:
        self.bands, self.volts = bands, volts
        #: Each source and its image, if it has one: the band, the sign of its heights, and its voltage.
        self._driven = [
            (band, sign, v)
            for band, v in zip(bands.sources, volts.tolist(), strict=True)
            for sign in ((1, -1) if bands.grounded else (1,))
        ]

    @cached_property
    def echo(self) -> Echo:
        even, *odd = self.bands.strengths(self.volts)
        return Echo(self.bands.tip, even + odd[0], even - odd[0]) if odd else Echo(self.bands.tip, even, even)

    def incident(self, heights: Sequence[Fraction]) -> Array:
        return self.bands.incident([Band(z, z) for z in heights]) @ self.volts

    def on_rim(self, z: Fraction) -> complex:
        weights = ((self.bands.counterweights.get(band), sign, v) for band, sign, v in self._driven)
        known = sum(v * w.on_rim(self.bands.tip.wall) for w, sign, v in weights if w and w.sign * sign * z > 0)
        return self.echo.on_rim(z) + known

    def _radiated(self, side: int, directions: Directions) -> list[Term]:
        wire, terms = self.bands.tip.wire, []
        for band, sign, v in self._driven:
            if weight := self.bands.counterweights.get(band):
                height, amplitude = weight.radiated(directions, side * sign * weight.sign, wire.a * (wire.end == "rod"))
            else:
                height, amplitude = side * sign * band.middle, -directions.wall / 2
                amplitude *= np.sinc(directions.lam * float(band.width))
            terms.append(Term(height, v * amplitude))
        return terms

    def pattern(self) -> Pattern:
        echo, grounded = self.echo, self.bands.grounded
        girth = echo.tip.wire.a + math.pi * max(band.width for band in self.bands.sources)
        upper = Hemisphere(echo, partial(self._radiated, 1), girth)
        if echo.top is echo.bottom:
            return Pattern(upper, upper, grounded)
        lower = Hemisphere(Echo(echo.tip, echo.bottom, echo.top), partial(self._radiated, -1), girth)
        return Pattern(upper, lower, grounded)
