"""Sorts a wire code's loads, given segment by segment, into one impedance of the whole wire and a few lumped loads.

The NEC and MININEC readers list the `Element`s on each band of the wire in a `Loading`. The true values allow for only
a few lumped loads, so `Loading.at` takes what the bands have in common to be the wire's own impedance. `model` puts the
result on the antenna. Impedances are R + jX, with X > 0 inductive.
"""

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
#: Two loads are alike if they differ by less than this share, plus `_ALIKE_OHMS`.
_ALIKE = 1e-4
#: MININEC cuts its ohms at six decimals.
_ALIKE_OHMS = 4e-6
#: Beyond this many skin depths in radius, I0/I1 is 1 to seven digits.
_THICK = 1e7


class Stretch(NamedTuple):
    """A piece of the wire at one frequency. Sizes are in metres."""

    hertz: Fraction
    length: float
    radius: float


@dataclass(frozen=True)
class Fixed:
    """A load of so many ohms, whatever the frequency and the segment's length."""

    impedance: complex

    def ohms(self, stretch: Stretch) -> complex:
        """R + jX, which is the same on any stretch."""
        return self.impedance


@dataclass(frozen=True)
class Rlc:
    """A resistor, a coil and a capacitor, in series or in parallel.

    They are in ohms, henries and farads. A part that is 0 is not there.
    """

    resistance: Fraction
    inductance: Fraction
    capacitance: Fraction
    parallel: bool
    #: Whether the values are per metre. NEC then multiplies all three by the segment's length.
    per_metre: bool

    def circuit(self, stretch: Stretch) -> Circuit:
        """The circuit that this puts on a stretch of the wire, at that stretch's frequency."""
        factor = short(stretch.length) if self.per_metre else 1
        return Circuit(
            stretch.hertz,
            resistance=self.resistance * factor or None,
            inductance=self.inductance * factor or None,
            capacitance=self.capacitance * factor or None,
            parallel=self.parallel,
        )

    def ohms(self, stretch: Stretch) -> complex:
        """R + jX of its `circuit`."""
        return complex(*self.circuit(stretch).ohms)


@dataclass(frozen=True)
class Conductivity:
    """The loss in a wire of a metal that is not magnetic."""

    siemens_per_metre: Fraction

    def ohms(self, stretch: Stretch) -> complex:
        """R + jX of this stretch of a solid round wire, with the skin effect.

        Per metre it is q I0(qa) / (2 pi a sigma I1(qa)), where a is the radius and q**2 = j w mu0 sigma.
        """
        sigma, a = float(self.siemens_per_metre), stretch.radius
        q = cmath.sqrt(1j * math.tau * float(stretch.hertz) * _MU_0 * sigma)
        ratio = complex(ive(0, q * a)) / complex(ive(1, q * a)) if abs(q * a) < _THICK else 1
        return stretch.length * q * ratio / (math.tau * a * sigma)


@dataclass(frozen=True)
class Polynomials:
    """MININEC's load as a ratio of polynomials in s = 2 pi j f, with f in MHz, from the constant term up."""

    numerator: tuple[float, ...]
    denominator: tuple[float, ...]

    def ohms(self, stretch: Stretch) -> complex:
        """R + jX at the stretch's frequency; infinite at a pole."""
        s = 1j * math.tau * float(stretch.hertz) / 1e6
        above, below = (sum(c * s**n for n, c in enumerate(terms)) for terms in (self.numerator, self.denominator))
        return above / below if below else math.inf


#: Anything that a wire code can put in series with a segment.
Element: TypeAlias = Fixed | Rlc | Conductivity | Polynomials


class Loads(NamedTuple):
    """A wire's loads at one frequency, in the two kinds that an antenna can have."""

    #: Of the whole wire: its metal, or R + jX in ohms per metre.
    wire: Conductivity | complex
    #: A circuit, or R + jX in ohms, on each loaded band. Bands are in shares of the conductor's length.
    lumped: Mapping[Band, Circuit | complex]


@dataclass(frozen=True)
class Loading:
    """All the loads of a wire code's model, for any frequency."""

    #: Every band that the code could load, from the foot up, with what is in series on it.
    elements: Mapping[Band, Sequence[Element]]
    #: The relative rounding of the printed values.
    rounding: float

    def at(self, hertz: Fraction, conductor: Conductor) -> Loads:
        """The loads at this frequency: what every band has in common is the wire's own, and the rest is lumped.

        Raises `InputError` if a load is an open circuit.
        """
        stretches = {
            band: Stretch(hertz, float(band.width) * conductor.length, conductor.radius.value) for band in self.elements
        }
        elements = self.elements
        metal = self._metal()
        if metal:
            elements = {band: [e for e in listed if e != metal] for band, listed in elements.items()}

        @cache  # Most segments are alike.
        def in_series(stretch: Stretch, *listed: Element) -> complex:
            return sum(element.ohms(stretch) for element in listed)

        ohms = {band: in_series(stretches[band], *listed) for band, listed in elements.items() if listed}
        if not all(map(cmath.isfinite, ohms.values())):
            raise InputError("a load is an open circuit")
        spread = _spread(ohms, stretches, conductor) if len(ohms) == len(elements) else None
        if spread:
            per_metre = spread.wire + (metal.ohms(Stretch(hertz, 1, conductor.radius.value)) if metal else 0)
            return Loads(per_metre, spread.rest)
        lumped: dict[Band, Circuit | complex] = {band: z for band, z in ohms.items() if z}
        for band in lumped:
            first, *others = elements[band]
            if not others and isinstance(first, Rlc):
                lumped[band] = first.circuit(stretches[band])
        return Loads(metal or 0, lumped)

    def _metal(self) -> Conductivity | None:
        """The conductivity that every band has, if it is the only one."""
        metals = {tuple(e for e in listed if isinstance(e, Conductivity)) for listed in self.elements.values()}
        if len(metals) != 1:
            return None
        on_each_band = metals.pop()
        return on_each_band[0] if len(on_each_band) == 1 else None


class _Spread(NamedTuple):
    """A load that is spread along the whole wire, in ohms per metre, and the ohms that some bands have besides."""

    wire: complex
    rest: Mapping[Band, complex]


def _spread(ohms: Mapping[Band, complex], stretches: Mapping[Band, Stretch], conductor: Conductor) -> _Spread | None:
    """The ohms per metre that most of the bands have, and what the others have besides.

    None if most are not alike, or if a band would be left with a negative resistance. A capacitive load is not spread
    either, unless the bands are too many to be lumped loads.
    """
    each = [z / stretches[band].length for band, z in ohms.items()]
    wire = complex(median_low(z.real for z in each), median_low(z.imag for z in each))
    rest = {}
    for band, z in ohms.items():
        length = stretches[band].length
        doubt = abs(wire) * (_ALIKE * length + (0 if conductor.even else conductor.near)) + _ALIKE_OHMS
        difference = z - wire * length
        excess = complex(*(part if abs(part) > doubt else 0 for part in (difference.real, difference.imag)))
        if excess:
            rest[band] = excess
    if 2 * len(rest) >= len(ohms) or any(z.real < 0 for z in rest.values()):
        return None
    return _Spread(wire, rest) if wire.imag >= 0 or len(ohms) >= MOST_BANDS else None
