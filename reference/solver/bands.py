"""Uniform fields over bands of the wall: the currents that they drive, and what they radiate.

A gap and its loads are such bands. `Bands` solves the cylinder for one volt across each in turn, which gives `gap` the
admittances between them. Once that has found their voltages, `DrivenBands` gives the current and the far field. A probe
is a band, or a point, over which a current is averaged.

Where two bands touch, the integrand falls only as a power, so the direct wave has a long, graded V of its own. A `Band`
is in wavelengths. Admittances and currents are in units of 1/zeta, in the convention exp(-i w t).
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache, cached_property, partial

from ..numerics.arithmetic import Complex, mp
from ..numerics.contour import endless_vee
from ..numerics.fixed import Fixed
from ..numerics.linear import Vector, combined, times
from ..numerics.precision import radians
from ..problem import Band
from .coupling import BandCoupling
from .pattern import Directions, Hemisphere, Pattern, Term
from .tip import Echo, Tip
from .wire import Wall, wave

#: Beyond this many reciprocal widths, the integral over a band falls as 1/mu.
_FADE = 10


def _exprel(x: Complex, phase: Complex) -> Complex:
    """(exp(x) - 1) / x, where `phase` is exp(x). Where the difference would cancel too far, it is taken afresh."""
    if mp.mag(x) > -24:
        return (phase - 1) / x
    return mp.expm1(x) / x if x else phase


def mean_over(lam: Vector, width: Fraction) -> list[Complex]:
    """The mean of exp(i lam z) over 0 < z < `width`, in wavelengths, at each lam."""
    return _mean_of(wave(lam, width), lam, width) if width else [mp.one] * len(lam)


def _mean_of(phases: Vector, lam: Vector, width: Fraction) -> list[Complex]:
    """`mean_over`, from the `phases` that the waves have after the `width`."""
    rate = 1j * radians(width)
    return [_exprel(rate * mu, phase) for mu, phase in zip(lam, phases, strict=True)]


def _radiated(bands: Sequence[Band], volts: Vector, directions: Directions) -> list[Term]:
    """The term of Phi that each band radiates by itself, at its voltage in `volts`.

    It is seen from the band's upper edge, so that it does not grow as lam turns complex.
    """
    terms = []
    for band, v in zip(bands, volts, strict=True):
        spectrum = [-v / 2 * mean for mean in mean_over(directions.lam, band.width)]
        terms.append(Term(band.high, times(directions.wall, spectrum)))
    return terms


class Bands:
    """The finite cylinder of `tip`, solved for one volt across each of `sources` in turn.

    On a `grounded` antenna each source has an image, so the current is even in z. On a dipole, a source off the middle
    is split into an even part and an odd one, with the parities 1 and -1, and each is solved by itself.
    """

    def __init__(self, tip: Tip, sources: Sequence[Band], grounded: bool) -> None:
        self.tip, self.sources, self.grounded = tip, sources, grounded
        self._parities = (1,) if grounded or all(band == band.image for band in sources) else (1, -1)
        self._over_width = cache(self._weighted_means)
        self._at_tip = cache(self._waves)
        self._share = 0.5 if grounded else 0.25
        # For each parity and each source: the wave at the tip, of which that share arrives, and the X that it makes.
        self._arriving = {p: [self._at_tip(band)[p] for band in sources] for p in self._parities}
        self._X = {p: [tip.respond(column, p) for column in columns] for p, columns in self._arriving.items()}
        # P+ X on the wall's nodes. A band far from a tip has a far smaller wave at some, so the bits are doubled.
        count = len(tip.wall.lam)
        plus = Fixed.of([self._share * x for x in tip.plus[:count]], 2 * mp.prec)
        self._returning = {p: [Fixed.keeping(X[:count], 2 * mp.prec) * plus for X in self._X[p]] for p in self._X}
        fade = _FADE / radians(min(band.width for band in sources))
        images = [band.image for band in sources if grounded]
        self._infinite = BandCoupling(
            Wall(tip.wire, endless_vee(tip.E, fade, radians(tip.length))), [*sources, *images]
        )

    def _weighted_means(self, width: Fraction) -> list[Complex]:
        """At the wall's nodes, w dmu times the mean of the wave over a width."""
        wall = self.tip.wall
        return times(wall.weight, _mean_of(wall.wave(width), wall.lam, width)) if width else wall.weight

    def _waves(self, band: Band) -> dict[int, list[Complex]]:
        """For each parity: w dmu times the wave from a band to the top, plus or minus that to the bottom."""
        wall, h = self.tip.wall, self.tip.length
        means = self._over_width(band.width)
        both = list(zip(wall.wave(h - band.high), wall.wave(h + band.low), strict=True))
        waves = {1: times(means, [top + bottom for top, bottom in both])}
        if -1 in self._parities:
            waves[-1] = times(means, [top - bottom for top, bottom in both])
        return waves

    def incident(self, probe: Band) -> list[Complex]:
        """The mean current on `probe` for a volt across each source and its image, were the cylinder infinite."""
        return [
            -1j * (self._infinite(probe, band) + (self._infinite(probe, band.image) if self.grounded else 0))
            for band in self.sources
        ]

    def admittances(self, probe: Band) -> list[Complex]:
        """A row of mutual admittances: the mean current on `probe` for a volt across each source, echo included."""
        row = self.incident(probe)
        for parity, waves in self._at_tip(probe).items():
            back = Fixed.keeping(waves, 2 * mp.prec)
            row = [y + 2j * back.dot(echo) for y, echo in zip(row, self._returning[parity], strict=True)]
        return row

    def driven(self, volts: Vector) -> "DrivenBands":
        """The fields when each source has the voltage in `volts`."""
        return DrivenBands(self, volts)

    def strengths(self, volts: Vector) -> list[list[Complex]]:
        """`Tip.strengths` for each parity, even first, when each source has its voltage in `volts`."""
        shares = [self._share * v for v in volts]
        return [
            self.tip.strengths(combined(X, shares), combined(self._arriving[p], shares), p) for p, X in self._X.items()
        ]


class DrivenBands:
    """The fields of `bands` when its sources have the voltages `volts`. It is the `model.Fields` of a gap."""

    def __init__(self, bands: Bands, volts: Vector) -> None:
        self.bands, self.volts = bands, volts

    @cached_property
    def echo(self) -> Echo:
        """What the tips send back: the even part plus the odd at the top, and minus it at the bottom."""
        parts = self.bands.strengths(self.volts)
        if len(parts) == 1:
            (even,) = parts
            return Echo(self.bands.tip, even, even)
        even, odd = parts
        top, bottom = ([x + sign * y for x, y in zip(even, odd, strict=True)] for sign in (1, -1))
        return Echo(self.bands.tip, top, bottom)

    def incident(self, heights: Sequence[Fraction]) -> list[Complex]:
        """The current at each height, in wavelengths, were the cylinder infinite."""
        return [mp.fdot(self.bands.incident(Band(z, z)), self.volts) for z in heights]

    def pattern(self) -> Pattern:
        """The far field. The lower hemisphere is computed as the upper one of the antenna turned upside down."""
        echo, grounded = self.echo, self.bands.grounded
        sources, volts = list(self.bands.sources), list(self.volts)
        images = [band.image for band in sources]
        source_size = echo.tip.wire.a + radians(max(b.width for b in sources))
        if grounded:
            sources = sources + images
            volts = volts + volts  # Each image has the voltage of its source.
        upper = Hemisphere(echo, partial(_radiated, sources, volts), source_size)
        if echo.top is echo.bottom:
            return Pattern(upper, upper, grounded)
        lower = Hemisphere(echo.upside_down(), partial(_radiated, images, volts), source_size)
        return Pattern(upper, lower, grounded)
