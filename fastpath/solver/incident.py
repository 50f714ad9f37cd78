"""The wire's response to a wave that arrives from outside: a plane wave, or what its surroundings send back.

Only the part of a wave that is the same all round the axis drives a net current. That part is a sum of the waves
E_z = I0(kappa r) exp(i lam z). `IncidentWaves` solves the wire for a set of them, and `LitWire` holds the fields once
their amplitudes are known. reference/solver/incident.py gives the equations.

A wave runs "up", as exp(i lam (h + z)), or "down", as exp(i lam (h - z)). With lam in the upper half-plane, neither
grows along the wire. Heights are in wavelengths, and currents in units of 1/zeta, in the convention exp(-i w t).
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, cached_property, partial

import numpy as np

from reference.problem import Band

from ..numerics.arrays import Array
from ..numerics.cauchy import cauchy
from .means import mean
from .model import Fields
from .pattern import Directions, Hemisphere, Pattern, Term
from .tip import Echo, Tip
from .wire import wave, wave_sums


def tip_strengths(directions: Directions, length: Fraction) -> tuple[Array, Array]:
    """alpha and beta of each wave: what it gives X at the tip where it enters, and at the one where it leaves."""
    return directions.i0a / directions.plus, directions.wall * directions.plus * wave(directions.offset, 2 * length)


class IncidentWaves:
    """The cylinder of `tip` under waves with lam = 1 + offset, from 0 to 1 or in the upper half-plane."""

    def __init__(self, tip: Tip, offset: Array) -> None:
        self.tip = tip
        self.directions = Directions.of(tip, offset)
        self.alpha, self.beta = tip_strengths(self.directions, tip.length)
        #: `_solve`, which keeps what it has found.
        self.solved = cache(self._solve)

    def kernels(self, mu: Array, offset: Array) -> tuple[Array, Array]:
        """The waves' own part of X at a tip, with a row for each mu: from those that leave there, and those that enter.

        `offset` holds mu - 1 for the first of `mu`, which keeps the digits of their distance from a lam near 1.
        """
        lam, count = self.directions.lam, len(offset)
        apart = np.concatenate((cauchy(offset, -self.directions.offset), cauchy(mu[count:], -lam)))
        return cauchy(mu, lam) * (0.5j * self.beta), apart * (0.5j * self.alpha)

    @cached_property
    def _at_nodes(self) -> tuple[Array, Array]:
        return self.kernels(self.tip.mu, self.tip.wall.offset)

    def _solve(self, parity: int) -> tuple[Array, Array]:
        """The waves' own part of X at the top tip's nodes, and the strengths of the rest.

        Each has a column for each wave, which runs up with the amplitude 1, and down with the amplitude `parity`.
        """
        leaving, entering = self._at_nodes
        known = leaving + parity * entering
        return known, self.tip.completed(known, parity)

    def scattering(self, parity: int, diagonal: Array) -> Array:
        """`Hemisphere.from_tip` of the wire, with a row for each lam, and a column for each wave of this `parity`.

        One term is 0/0 where the two are the same. `diagonal` is its limit, alpha beta' - alpha' beta.
        """
        lam, offset, alpha, beta = self.directions.lam, self.directions.offset, self.alpha, self.beta
        onward = np.outer(beta, alpha)
        onward = (onward - onward.T) / (offset[:, None] - offset + np.eye(len(lam)))
        np.fill_diagonal(onward, diagonal)
        return 0.5j * (onward + parity * self._reflected) - 2j * parity * self._echoed(parity)

    def backscattering(self) -> Array:
        """The part of `scattering` that runs down, for waves that run up: half the difference of the two parities."""
        return 0.5j * self._reflected - 1j * (self._echoed(1) + self._echoed(-1))

    @cached_property
    def _reflected(self) -> Array:
        """The waves' own part of X, as seen in the direction that they came from."""
        lam, alpha, beta = self.directions.lam, self.alpha, self.beta
        return (np.outer(beta, beta) - np.outer(alpha, alpha)) * cauchy(lam, lam)

    def _echoed(self, parity: int) -> Array:
        """What the tips' echoes add to `scattering`, but for a factor."""
        known, strengths = self.solved(parity)
        return known.T @ strengths


class LitWire:
    """The fields of the wire under `waves` that run `up` and `down` with these amplitudes, with every band shorted.

    It follows the protocol `Fields`. If `down` is the same array as `up`, the current is even in z.
    """

    def __init__(self, waves: IncidentWaves, up: Array, down: Array) -> None:
        self.waves, self.up, self.down = waves, up, down

    @cached_property
    def echo(self) -> Echo:
        """What the tips send back, apart from the waves' own part of X."""
        even = self.waves.solved(1)[1] @ (self.up + self.down) / 2
        if self.down is self.up:
            return Echo(self.waves.tip, even, even)
        odd = self.waves.solved(-1)[1] @ (self.up - self.down) / 2
        return Echo(self.waves.tip, even + odd, even - odd)

    def _currents(self, probes: Sequence[Band], with_echo: bool = False, slope: bool = False) -> Array:
        """The mean on each probe of `incident`; `with_echo`, of the whole current; with `slope`, of its derivative."""
        tip, directions = self.waves.tip, self.waves.directions
        h = tip.length
        wall, plus = tip.reaching(h - max(max(probe.high, -probe.low) for probe in probes))
        leaving, entering = self.waves.kernels(wall.lam, wall.offset)
        top, bottom = leaving @ self.up + entering @ self.down, leaving @ self.down + entering @ self.up
        if with_echo:
            top, bottom = top + tip.spectrum(self.echo.top, wall.lam), bottom + tip.spectrum(self.echo.bottom, wall.lam)
        direct, launch = -1j * math.tau * directions.wall, 2j * wall.weight * plus
        currents = np.zeros(len(probes), complex)
        for width in {probe.width for probe in probes}:
            rows = [row for row, probe in enumerate(probes) if probe.width == width]
            from_bottom, from_top = [h + probes[row].low for row in rows], [h - probes[row].high for row in rows]
            for lam, sums, weight, rising, falling in (
                (directions.lam, partial(wave_sums, directions.offset), direct, self.up, self.down),
                (wall.lam, wall.wave_sums, launch, bottom, top),
            ):
                density = weight * mean(lam + 0j, width) * (1j * lam if slope else 1)
                upward, downward = sums(density * rising, from_bottom), sums(density * falling, from_top)
                currents[rows] += upward - downward if slope else upward + downward
        return currents

    def incident(self, heights: Sequence[Fraction]) -> Array:
        """The current on the infinite cylinder, and that of the waves' own part of X, at heights short of the rims."""
        return self._currents([Band(z, z) for z in heights])

    def slope(self, heights: Sequence[Fraction]) -> Array:
        """The derivative of `incident` along the wire, per radian."""
        return self._currents([Band(z, z) for z in heights], slope=True)

    def read_by(self, probes: Sequence[Band]) -> Array:
        """The mean of the whole current on each probe."""
        return self._currents(probes, with_echo=True)

    def on_rim(self, z: Fraction) -> complex:
        """The current on a rod's rim, all of which is in the echo."""
        return self.echo.on_rim(z)

    def _radiated(self, up: Array, down: Array, directions: Directions) -> list[Term]:
        """The terms of Phi from the waves' own part of X, in the hemisphere towards which the waves `up` run."""
        waves, h = self.waves, self.waves.tip.length
        together = cauchy(directions.lam, waves.directions.lam)
        apart = cauchy(directions.offset, -waves.directions.offset)
        top = -apart @ (waves.beta * up) - together @ (waves.alpha * down)
        bottom = together @ (waves.beta * down) + apart @ (waves.alpha * up)
        return [
            Term(h, 0.5j * directions.i0a / directions.plus * top),
            Term(-h, 0.5j * directions.wall * directions.plus * bottom),
        ]

    def pattern(self) -> Pattern:
        """The far field that the wire scatters."""
        echo, a = self.echo, self.waves.tip.wire.a
        upper = Hemisphere(echo, partial(self._radiated, self.up, self.down), a)
        if self.down is self.up:
            return Pattern(upper, upper, False)
        lower = Hemisphere(echo.upside_down(), partial(self._radiated, self.down, self.up), a)
        return Pattern(upper, lower, False)


def _joined(sides: Sequence[Hemisphere]) -> Hemisphere:
    """The sum of some far fields of one wire, on the same side."""
    echo = Echo.total([side.echo for side in sides])

    def direct(directions: Directions) -> list[Term]:
        return [term for side in sides for term in side.direct(directions)]

    return Hemisphere(echo, direct, max(side.source_size for side in sides))


class Superposed:
    """The fields of one wire under its bands' voltages and some waves together. It follows the protocol `Fields`."""

    def __init__(self, driven: Fields, lit: Sequence[LitWire]) -> None:
        self.driven, self.lit = driven, lit
        self._parts = [driven, *lit]

    @cached_property
    def echo(self) -> Echo:
        """What the tips send back."""
        return Echo.total([part.echo for part in self._parts])

    def incident(self, heights: Sequence[Fraction]) -> Array:
        """The current at each height, but for that of `echo`."""
        return np.sum([part.incident(heights) for part in self._parts], axis=0)

    def on_rim(self, z: Fraction) -> complex:
        """The current on a rod's rim: the upper one if z > 0, and otherwise the lower."""
        return sum(part.on_rim(z) for part in self._parts)

    def pattern(self) -> Pattern:
        """The far field of the wire alone, without that of its surroundings."""
        patterns = [part.pattern() for part in self._parts]
        upper = _joined([pattern.upper for pattern in patterns])
        if all(pattern.lower is pattern.upper for pattern in patterns):
            return Pattern(upper, upper, False)
        return Pattern(upper, _joined([pattern.lower for pattern in patterns]), False)
