"""The wire's response to a wave that arrives from outside: a plane wave, or what its surroundings send back.

Only the part of a wave that is the same all round the axis drives a net current. That part is a sum of the waves
E_z = I0(kappa r) exp(i lam z). `IncidentWaves` solves the wire for a set of them, and `LitWire` holds the fields.

A wave runs "up", as exp(i lam (h + z)), or "down", as exp(i lam (h - z)). With lam in the upper half-plane, neither
grows along the wire. On the infinite cylinder it drives the current -2 pi i I0a / P, and each tip then gives X one more
pole. With alpha = I0a / P+ and beta = exp(2 i lam h) P+ I0a / P, a wave that runs up adds

    (i/2) beta / (mu + lam) to X(mu) at the top, where it leaves, and (i/2) alpha / (mu - lam) at the bottom.

Where lam lies above V, the bottom's echo already holds most of that current. So I0a / P stands here for the `wall` of
`Directions`, which allows for that. Heights are in wavelengths, and currents in units of 1/zeta, for exp(-i w t).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ..numerics.arithmetic import Complex, mp
from ..numerics.cauchy import Cauchy, cauchy_sum
from ..numerics.linear import Doubles, Vector, combined, doubles, refine, resolvent, times
from ..problem import Band
from .bands import mean_over
from .model import Fields
from .pattern import Directions, Hemisphere, Pattern, Term
from .tip import Echo, Tip
from .wire import wave, wave_sums


def tip_strengths(directions: Directions, length: Fraction) -> tuple[list[Complex], list[Complex]]:
    """alpha and beta of each wave: what it gives X at the tip where it enters, and at the one where it leaves."""
    alpha = [i0a / plus for i0a, plus in zip(directions.i0a, directions.plus, strict=True)]
    return alpha, times(times(directions.wall, directions.plus), wave(directions.lam, 2 * length))


class Coupling(NamedTuple):
    """The part that the current of one parity takes in a loop of waves that leave the wire and return to it."""

    parity: int
    #: The waves of this parity have this share of the returning amplitudes.
    share: float
    #: The factor by which their `Hemisphere.from_tip` counts in what leaves.
    sign: int


class IncidentWaves:
    """The cylinder of `tip` under waves with lam = 1 + offset, from 0 to 1 or in the upper half-plane."""

    def __init__(self, tip: Tip, offsets: Vector) -> None:
        self.tip = tip
        self.directions = Directions.of(tip, offsets)
        self.alpha, self.beta = tip_strengths(self.directions, tip.length)
        #: The waves' own part of X is a sum over these nodes, as the rest is over the tip's.
        self.nodes = [*self.directions.lam, *(-lam for lam in self.directions.lam)]
        self._at_tip = Cauchy(tip.mu, self.nodes)

    def strengths(self, leaving: Vector, entering: Vector) -> list[Complex]:
        """The strengths at `nodes` for one tip, from the amplitudes of the waves that leave there and that enter."""
        return [0.5j * value for value in (*times(self.beta, leaving), *times(self.alpha, entering))]

    def lit(self, up: Vector, down: Vector) -> "LitWire":
        """The wire under waves of these amplitudes, with nothing else near it."""
        parts = []
        for parity in (1, -1):
            half = combined([up, down], [0.5, parity / 2])
            known = self._at_tip(self.strengths(half, [parity * x for x in half]))
            parts.append(self._of_parity(half, self.tip.completed(known, parity), parity))
        return LitWire.total(parts, [mp.one, mp.one])

    def _of_parity(self, up: Vector, X: Vector, parity: int) -> "LitWire":
        """The wire under waves that run `up`, and down times `parity`, given X at the top tip's nodes."""
        top = self.tip.strengths(X, (), parity)
        if parity > 0:
            return LitWire(self, up, up, Echo(self.tip, top, top))
        return LitWire(self, up, [-x for x in up], Echo(self.tip, top, [-s for s in top]))

    @cached_property
    def _among_waves(self) -> Cauchy:
        """1 / (lam + node). The entries that are 1/0 are left out."""
        return Cauchy(self.directions.lam, self.nodes)

    def _scattered(self, own: Vector, X: Vector, parity: int) -> list[Complex]:
        """`Hemisphere.from_tip` at each lam, from the top's strengths `own` at `nodes` and its X at the tip's nodes.

        It lacks the term of each wave in its own direction, which is 0/0.
        """
        count = len(self.alpha)
        of_echo = self._at_tip.transposed(self.tip.strengths(X, (), parity))
        forward = combined([of_echo[count:], self._among_waves([*own[count:], *own[:count]])], [1, -1])  # X(-lam)
        backward = combined([of_echo[:count], self._among_waves(own)], [1, 1])  # X(lam)
        return combined([times(self.alpha, forward), times(self.beta, backward)], [1, parity])

    def _rough(self, parity: int) -> tuple[Doubles, Doubles, Doubles]:
        """In doubles, what gives X from the amplitudes, and `_scattered` from X and from the amplitudes."""
        alpha, beta = doubles(self.alpha), doubles(self.beta)
        together, apart = np.hsplit(self._at_tip.rough(), 2)
        known = together * beta + parity * apart * alpha
        together, apart = np.hsplit(self._among_waves.rough(), 2)
        onward = np.outer(beta, alpha)
        own = (onward - onward.T) * apart + parity * (np.outer(beta, beta) - np.outer(alpha, alpha)) * together
        return 0.5j * known, parity * known.T * self.tip.rough_echo(parity), 0.5j * own

    def looped(self, returning: Vector, sent: Vector, couplings: Sequence[Coupling], diagonal: Vector) -> "LitWire":
        """The wire under the waves that its surroundings return, once every reflection is counted.

        Args:
            returning: For each lam, the amplitude that returns for a unit of what leaves.
            sent: What leaves from the sources alone.
            couplings: How the amplitudes drive each parity, and how that counts in what leaves.
            diagonal: alpha beta' - alpha' beta, the limit of the term that `_scattered` lacks. It is the same for both
                parities, so it may be empty where they are subtracted.
        """
        tip, size, count = self.tip, len(self.tip.mu), len(returning)
        own_share = 0.5j * sum(coupling.share * coupling.sign for coupling in couplings)
        diagonal = [own_share * value for value in diagonal] or [mp.zero] * count

        # The unknowns are X at the top tip's nodes, for each parity, and then the amplitudes. These are scaled to the
        # size of the X that they make, since alpha grows as I0a does.
        scales = [abs(alpha) / (1 + abs(lam)) for alpha, lam in zip(self.alpha, self.directions.lam, strict=True)]
        unscaled, returning = [1 / scale for scale in scales], times(scales, returning)

        def apply(x: Vector) -> list[Complex]:
            amplitudes = times(unscaled, x[-count:])
            at_tip: list[Complex] = []
            leaving = [times(diagonal, amplitudes)]
            for n, (parity, share, _) in enumerate(couplings):
                X = x[n * size : (n + 1) * size]
                own = self.strengths([share * a for a in amplitudes], [share * parity * a for a in amplitudes])
                at_tip += combined([tip.apply(X, (), parity), self._at_tip(own)], [1, 1])
                leaving.append(self._scattered(own, X, parity))
            return at_tip + times(returning, combined(leaving, [1, *(coupling.sign for coupling in couplings)]))

        rough = np.zeros((len(couplings) * size + count,) * 2, complex)
        rough[-count:, -count:] = np.diag(doubles(diagonal))
        for n, (parity, share, sign) in enumerate(couplings):
            part = slice(n * size, (n + 1) * size)
            known, from_echo, from_own = self._rough(parity)
            rough[part, part], rough[part, -count:] = tip.rough(parity)[0], share * known
            rough[-count:, part] = sign * from_echo
            rough[-count:, -count:] += sign * share * from_own
        rough[:, -count:] *= doubles(unscaled)
        rough[-count:] *= doubles(returning)[:, None]

        x = refine(apply, resolvent(rough), [mp.zero] * (len(rough) - count) + times(returning, sent), tip.E)
        parts = [
            self._of_parity([share * a for a in times(unscaled, x[-count:])], x[n * size : (n + 1) * size], parity)
            for n, (parity, share, _) in enumerate(couplings)
        ]
        return LitWire.total(parts, [mp.one] * len(parts))


@dataclass(frozen=True)
class LitWire:
    """The fields of the wire under some waves, with every band shorted. It follows the protocol `Fields`."""

    waves: IncidentWaves
    #: The amplitudes of the waves that run up, and down. They are the same object if the current is even in z.
    up: Vector
    down: Vector
    #: What the tips send back, apart from the waves' own part of X.
    echo: Echo

    @classmethod
    def total(cls, parts: Sequence["LitWire"], weights: Vector) -> "LitWire":
        """The sum of some fields under the same `waves`, each times its weight."""
        up = down = combined([part.up for part in parts], weights)
        if any(part.down is not part.up for part in parts):
            down = combined([part.down for part in parts], weights)
        return cls(parts[0].waves, up, down, Echo.total([part.echo for part in parts], weights))

    def _currents(self, probes: Sequence[Band], with_echo: bool = False, slope: bool = False) -> list[Complex]:
        """The mean on each probe of `incident`; `with_echo`, of the whole current; with `slope`, of its derivative."""
        waves, tip = self.waves, self.waves.tip
        h = tip.length
        wall, plus = tip.reaching(h - max(max(probe.high, -probe.low) for probe in probes))
        own = Cauchy(wall.lam, waves.nodes)
        top, bottom = own(waves.strengths(self.up, self.down)), own(waves.strengths(self.down, self.up))
        if with_echo:
            top = combined([top, tip.spectrum(self.echo.top, wall.lam)], [1, 1])
            bottom = combined([bottom, tip.spectrum(self.echo.bottom, wall.lam)], [1, 1])
        lam = [*waves.directions.lam, *wall.lam]
        weight = [-2j * mp.pi * x for x in waves.directions.wall] + [2j * x for x in times(wall.weight, plus)]
        if slope:
            weight = [1j * x for x in times(weight, lam)]
        rising, falling = times(weight, [*self.up, *bottom]), times(weight, [*self.down, *top])
        currents = []
        for probe in probes:
            means = mean_over(lam, probe.width)
            (upward,) = wave_sums(lam, times(rising, means), [h + probe.low], tip.E)
            (downward,) = wave_sums(lam, times(falling, means), [h - probe.high], tip.E)
            currents.append(upward - downward if slope else upward + downward)
        return currents

    def incident(self, heights: Sequence[Fraction]) -> list[Complex]:
        """The current on the infinite cylinder, and that of the waves' own part of X, at heights short of the rims."""
        return self._currents([Band(z, z) for z in heights])

    def slope(self, height: Fraction) -> Complex:
        """The derivative of `incident` along the wire, per radian."""
        return self._currents([Band(height, height)], slope=True)[0]

    def read_by(self, probes: Sequence[Band]) -> list[Complex]:
        """The mean of the whole current on each probe."""
        return self._currents(probes, with_echo=True)

    def _radiated(self, up: Vector, down: Vector, directions: Directions) -> list[Term]:
        """The terms of Phi from the waves' own part of X, in the hemisphere towards which the waves `up` run."""
        waves, h = self.waves, self.waves.tip.length
        alpha = [i0a / plus for i0a, plus in zip(directions.i0a, directions.plus, strict=True)]
        top = cauchy_sum([-lam for lam in directions.lam], waves.nodes, waves.strengths(up, down))
        bottom = cauchy_sum(directions.lam, waves.nodes, waves.strengths(down, up))
        return [Term(h, times(alpha, top)), Term(-h, times(times(directions.wall, directions.plus), bottom))]

    def pattern(self) -> Pattern:
        """The far field that the wire scatters."""
        a = self.waves.tip.wire.a
        upper = Hemisphere(self.echo, partial(self._radiated, self.up, self.down), a)
        if self.down is self.up:
            return Pattern(upper, upper, False)
        return Pattern(
            upper, Hemisphere(self.echo.upside_down(), partial(self._radiated, self.down, self.up), a), False
        )


def _joined(sides: Sequence[Hemisphere]) -> Hemisphere:
    """The sum of some far fields of one wire, on the same side."""
    echo = Echo.total([side.echo for side in sides], [mp.one] * len(sides))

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
        return Echo.total([part.echo for part in self._parts], [mp.one] * len(self._parts))

    def incident(self, heights: Sequence[Fraction]) -> list[Complex]:
        """The current at each height, but for that of `echo`."""
        return combined([part.incident(heights) for part in self._parts], [1] * len(self._parts))

    def pattern(self) -> Pattern:
        """The far field of the wire alone, without that of its surroundings."""
        patterns = [part.pattern() for part in self._parts]
        upper = _joined([pattern.upper for pattern in patterns])
        if all(pattern.lower is pattern.upper for pattern in patterns):
            return Pattern(upper, upper, False)
        return Pattern(upper, _joined([pattern.lower for pattern in patterns]), False)
