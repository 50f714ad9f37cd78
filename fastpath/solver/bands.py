"""Uniform fields over bands of the wall: the currents that they drive, and what they radiate.

Admittances and currents here are in units of 1/zeta, in the convention exp(-i w t).
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, partial

import numpy as np

from reference.problem import Band

from ..numerics.arrays import Array
from ..numerics.contour import endless_vee
from .pattern import Directions, Hemisphere, Pattern, Term
from .tip import Echo, Tip
from .wire import Wall

#: Beyond this many reciprocal widths, the integral over a band falls as 1/mu.
_FADE = 8.0
_SERIES = [2 / math.factorial(n + 2) for n in reversed(range(14))]


def _mean(lam: Array, width: Fraction) -> Array:
    """The mean of exp(i lam z) over 0 < z < width."""
    if not width:
        return np.ones_like(lam)
    x = 1j * math.tau * float(width) * lam
    return np.expm1(x) / x


def _mean_within(lam: Array, width: Fraction) -> Array:
    """The mean of exp(i lam abs(z - z')), with both in one band."""
    x = 1j * math.tau * float(width) * lam
    mean, small = 2 * (np.expm1(x) - x) / (x * x), np.abs(x) < 0.5
    mean[small] = np.polyval(_SERIES, x[small])
    return mean


def _on_infinite_wall(wall: Wall, probes: Sequence[Band], source: Band) -> Array:
    """The integral of w times the mean of exp(i mu abs(z - z')), for each probe."""
    lam, values = wall.lam, np.empty(len(probes), complex)
    outside: dict[Fraction, dict[int, Fraction]] = {}
    for row, probe in enumerate(probes):
        if probe.low >= source.high:
            outside.setdefault(probe.width, {})[row] = probe.low - source.high
        elif probe.high <= source.low:
            outside.setdefault(probe.width, {})[row] = source.low - probe.high
        elif probe == source:
            values[row] = wall.weight @ _mean_within(lam, source.width)
        else:  # One is a point inside the other.
            band, point = (source, probe.low) if source.width else (probe, source.low)
            parts = point - band.low, band.high - point
            values[row] = sum(float(part / band.width) * (wall.weight @ _mean(lam, part)) for part in parts)
    if outside:
        density = wall.weight * _mean(lam, source.width)
        for width, rows in outside.items():
            values[list(rows)] = wall.wave_sums(density * _mean(lam, width), list(rows.values()))
    return values


def _radiated(bands: Sequence[Band], volts: Sequence[complex], directions: Directions) -> list[Term]:
    return [
        Term(band.middle, -v / 2 * directions.wall * np.sinc(directions.lam * float(band.width)))
        for band, v in zip(bands, volts, strict=True)
    ]


class Bands:
    """One volt across each of `sources` in turn, on the finite cylinder of `tip`. A `grounded` one has images."""

    def __init__(self, tip: Tip, sources: Sequence[Band], grounded: bool) -> None:
        self.tip, self.sources, self.grounded = tip, sources, grounded
        self._parities = (1,) if grounded or all(band == band.image for band in sources) else (1, -1)
        share = 0.5 if grounded else 0.25
        self._arriving = {parity: share * waves for parity, waves in self._at_tip(sources).items()}
        self._coefficients = {p: tip.respond(tip.moments(waves), p) for p, waves in self._arriving.items()}

    def _at_tip(self, bands: Sequence[Band]) -> dict[int, Array]:
        """w dmu times the waves from each band to the top, plus or minus those to the bottom: a column a band."""
        wall, h = self.tip.wall, self.tip.length
        means = np.array([wall.weight * _mean(wall.lam, band.width) for band in bands])
        top, bottom = (means * [wall.wave(c) for c in clear] for clear in zip(*_clearances(bands, h), strict=True))
        return {parity: (top + parity * bottom).T for parity in self._parities}

    def _with_images(self, column: int) -> list[Band]:
        return [self.sources[column], *[self.sources[column].image] * self.grounded]

    def _incident(self, probes: Sequence[Band]) -> Array:
        """The currents on the infinite cylinder: a row for each probe, and a column for each source."""
        # Between two points the wave has no mean to make it fall, and must be followed until it has died.
        points = [band.low for band in self.sources if not band.width]
        sizes = [band.width for band in self.sources if band.width]
        sizes += [abs(probe.low - z) / 8 if not probe.width else probe.width for z in points for probe in probes]
        span = max(max(band.high, -band.low) for band in (*probes, *self.sources))
        path = endless_vee(self.tip.E, _FADE / (math.tau * float(min(sizes))), math.tau * float(span))
        wall, columns = Wall(self.tip.wire, path), range(len(self.sources))
        return (
            -1j * np.array([sum(_on_infinite_wall(wall, probes, b) for b in self._with_images(n)) for n in columns]).T
        )

    def admittances(self, probes: Sequence[Band]) -> tuple[Array, Array]:
        """The mean current on each probe, a row for each, in two parts: the infinite cylinder's, and the tips'."""
        waves = self._at_tip(probes)
        reflected = sum(self.tip.moments(waves[p]).T @ X for p, X in self._coefficients.items())
        return self._incident(probes), 2j * np.asarray(reflected)

    def driven(self, volts: Array) -> "DrivenBands":
        """The fields when each source has the voltage in `volts`."""
        return DrivenBands(self, volts)

    def strengths(self, volts: Array) -> list[Array]:
        """Those of X, for each parity."""
        return [self.tip.strengths(self._arriving[p] @ volts, X @ volts, p) for p, X in self._coefficients.items()]

    def incident(self, heights: Sequence[Fraction]) -> Array:
        return self._incident([Band(z, z) for z in heights])


def _clearances(bands: Sequence[Band], h: Fraction) -> list[tuple[Fraction, Fraction]]:
    return [(h - band.high, h + band.low) for band in bands]


class DrivenBands:
    """The fields of `bands` at these voltages."""

    def __init__(self, bands: Bands, volts: Array) -> None:
        self.bands, self.volts = bands, volts

    @cached_property
    def echo(self) -> Echo:
        even, *odd = self.bands.strengths(self.volts)
        return Echo(self.bands.tip, even + odd[0], even - odd[0]) if odd else Echo(self.bands.tip, even, even)

    def incident(self, heights: Sequence[Fraction]) -> Array:
        return self.bands.incident(heights) @ self.volts

    def pattern(self) -> Pattern:
        echo, grounded = self.echo, self.bands.grounded
        sources, volts = list(self.bands.sources), self.volts.tolist()
        images, girth = [band.image for band in sources], echo.tip.wire.a + math.pi * max(b.width for b in sources)
        if grounded:
            sources, volts = sources + images, volts * 2
        upper = Hemisphere(echo, partial(_radiated, sources, volts), girth)
        if echo.top is echo.bottom:
            return Pattern(upper, upper, grounded)
        lower = Hemisphere(Echo(echo.tip, echo.bottom, echo.top), partial(_radiated, images, volts), girth)
        return Pattern(upper, lower, grounded)
