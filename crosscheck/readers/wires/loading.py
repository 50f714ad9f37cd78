"""A wire code's loads, segment by segment, as one impedance of the whole wire and a few lumped loads."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from statistics import median_low
from typing import NamedTuple, TypeAlias

from scipy.special import ive

from reference.problem import FREE_SPACE_IMPEDANCE, Band, Circuit, InputError
from reference.problem.antennas import MOST_BANDS
from reference.problem.units import SPEED_OF_LIGHT

from .conductor import Conductor
from .printout import short

_MU_0 = float(FREE_SPACE_IMPEDANCE) / SPEED_OF_LIGHT
#: Two loads are alike if they differ by less than this share, plus these ohms: MININEC cuts at six decimals.
_ALIKE, _ALIKE_OHMS = 1e-4, 4e-6
#: Beyond this many skin depths in radius, I0/I1 is 1 to seven digits.
_THICK = 1e7


class Stretch(NamedTuple):
    """A piece of the wire at one frequency. Sizes are in metres."""

    hertz: Fraction
    length: float
    radius: float


@dataclass(frozen=True)
class Fixed:
    impedance: complex

    def ohms(self, stretch: Stretch) -> complex:
        """R + jX."""
        return self.impedance


@dataclass(frozen=True)
class Rlc:
    """In ohms, henries and farads. A part that is 0 is not there."""

    resistance: Fraction
    inductance: Fraction
    capacitance: Fraction
    parallel: bool
    #: NEC then multiplies all three by the segment's length.
    per_metre: bool

    def circuit(self, stretch: Stretch) -> Circuit:
        k = short(stretch.length) if self.per_metre else 1
        return Circuit(
            stretch.hertz,
            resistance=self.resistance * k or None,
            inductance=self.inductance * k or None,
            capacitance=self.capacitance * k or None,
            parallel=self.parallel,
        )

    def ohms(self, stretch: Stretch) -> complex:
        return complex(*self.circuit(stretch).ohms)


@dataclass(frozen=True)
class Conductivity:
    siemens_per_metre: Fraction

    def ohms(self, stretch: Stretch) -> complex:
        """Of a solid round wire."""
        sigma, a = float(self.siemens_per_metre), stretch.radius
        q = cmath.sqrt(1j * math.tau * float(stretch.hertz) * _MU_0 * sigma)
        ratio = complex(ive(0, q * a)) / complex(ive(1, q * a)) if abs(q * a) < _THICK else 1
        return stretch.length * q * ratio / (math.tau * a * sigma)


@dataclass(frozen=True)
class Polynomials:
    """A ratio of polynomials in s = 2 pi j f, with f in MHz, from the constant term up."""

    numerator: tuple[float, ...]
    denominator: tuple[float, ...]

    def ohms(self, stretch: Stretch) -> complex:
        s = 1j * math.tau * float(stretch.hertz) / 1e6
        above, below = (sum(c * s**n for n, c in enumerate(terms)) for terms in (self.numerator, self.denominator))
        return above / below if below else math.inf


Element: TypeAlias = Fixed | Rlc | Conductivity | Polynomials


class Loads(NamedTuple):
    """At one frequency."""

    #: Of the whole wire: its metal, or R + jX in ohms per metre.
    wire: Conductivity | complex
    #: On bands that are measured in shares of the conductor's length.
    lumped: Mapping[Band, Circuit | complex]


@dataclass(frozen=True)
class Loading:
    #: Every band that the code could load, from the foot up, with what is in series on it.
    elements: Mapping[Band, Sequence[Element]]
    #: The relative rounding of the printed values.
    rounding: float

    def at(self, hertz: Fraction, conductor: Conductor) -> Loads:
        """What every segment has in common is the wire's own impedance, and the rest is lumped."""
        stretches = {
            band: Stretch(hertz, float(band.width) * conductor.length, conductor.radius.value) for band in self.elements
        }
        elements, wire = self.elements, self._metal()
        if wire:
            elements = {band: [e for e in listed if e != wire] for band, listed in elements.items()}

        @cache  # Most segments are alike.
        def in_series(stretch: Stretch, *listed: Element) -> complex:
            return sum(element.ohms(stretch) for element in listed)

        ohms = {band: in_series(stretches[band], *listed) for band, listed in elements.items() if listed}
        if not all(map(cmath.isfinite, ohms.values())):
            raise InputError("a load is an open circuit")
        if len(ohms) == len(elements) and (spread := _spread(ohms, stretches, conductor)):
            per_metre = spread.wire + (wire.ohms(Stretch(hertz, 1, conductor.radius.value)) if wire else 0)
            return Loads(per_metre, spread.rest)
        lumped: dict[Band, Circuit | complex] = {band: z for band, z in ohms.items() if z}
        for band in lumped:
            if len(elements[band]) == 1 and isinstance(only := elements[band][0], Rlc):
                lumped[band] = only.circuit(stretches[band])
        return Loads(wire or 0, lumped)

    def _metal(self) -> Conductivity | None:
        """The conductivity that every band has, if it is the only one."""
        metals = {tuple(e for e in listed if isinstance(e, Conductivity)) for listed in self.elements.values()}
        return only[0] if len(metals) == 1 and len(only := metals.pop()) == 1 else None


class _Spread(NamedTuple):
    wire: complex
    rest: Mapping[Band, complex]


def _spread(ohms: Mapping[Band, complex], stretches: Mapping[Band, Stretch], conductor: Conductor) -> _Spread | None:
    """The ohms per metre that most of the bands have, and what the others have besides; None if there are none."""
    each = [z / stretches[band].length for band, z in ohms.items()]
    wire, rest = complex(median_low(z.real for z in each), median_low(z.imag for z in each)), {}
    for band, z in ohms.items():
        length = stretches[band].length
        doubt = abs(wire) * (_ALIKE * length + (0 if conductor.even else conductor.near)) + _ALIKE_OHMS
        more = z - wire * length
        if more := complex(*(part if abs(part) > doubt else 0 for part in (more.real, more.imag))):
            rest[band] = more
    if 2 * len(rest) >= len(ohms) or any(z.real < 0 for z in rest.values()):
        return None
    return _Spread(wire, rest) if wire.imag >= 0 or len(ohms) >= MOST_BANDS else None
