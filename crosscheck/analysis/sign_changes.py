"""Every place in a range where the phase of an admittance passes through zero.

Y is meromorphic in the frequency and in the length, so on a short enough stretch either Y or Z = 1/Y is a polynomial
to ten digits. A resonance that is too sharp for the samples to land on still spoils that fit from afar, with its
pole, and the stretch is halved. Between the turning points of the fit's imaginary part there is one crossing or none,
however close two crossings are. A turning point that doubles cannot tell from zero is looked at again, more closely,
by the reference.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial import Chebyshev

from reference.problem import AccuracyError

#: Each fit reuses the samples of the one before.
_DEGREES = 8, 16, 32
#: The last terms of a fit are below this share of its size. A resonance that leaves less of a trace is not seen.
_FIT = 1e-10
#: A fit has its sign where it is this many times its tolerance, and shows its shape if it ever is the square of that.
_CLEAR = 100
#: The share of a stretch that is looked at again, to each side of a doubtful turning point.
_CLOSER = 1e-3
#: What the reference confirms of abs(Y), where doubles cannot decide.
_CLOSE_DIGITS = 30
#: The narrowest stretch, relative to its place.
_NARROWEST = Fraction("1e-18")


class ProbedValue(NamedTuple):
    """A complex number, exactly as it was computed, and the error of its modulus."""

    real: Fraction
    imag: Fraction
    error: Fraction

    @property
    def size(self) -> Fraction:
        return Fraction(abs(complex(self.real, self.imag)))

    @property
    def sign(self) -> int:
        """Of the imaginary part; 0 if that is within the error."""
        return (self.imag > self.error) - (self.imag < -self.error)

    def inverted(self, really: bool = True) -> "ProbedValue":
        if not really:
            return self
        square = self.real**2 + self.imag**2
        return ProbedValue(self.real / square, -self.imag / square, self.error / square)


#: G + jB at each of some points: from the reference to so many digits, or for None from the fast path.
Probe: TypeAlias = Callable[[Sequence[Fraction], int | None], list[ProbedValue]]


@dataclass(frozen=True)
class Crossing:
    """The imaginary part of Y, or of Z if it is `inverted`, has one zero between `low` and `high`, and no pole."""

    low: Fraction
    high: Fraction
    inverted: bool
    rising: bool
    #: The fit's zero, and its derivative there.
    guess: Fraction
    slope: complex


@dataclass(frozen=True)
class _Fit:
    """Y or Z, less a real constant, over x from -1 to 1."""

    low: Fraction
    high: Fraction
    inverted: bool
    real: Chebyshev
    imag: Chebyshev
    #: Of the imaginary part.
    tolerance: float
    #: The last terms over their tolerance: below 1 if the fit holds.
    excess: float

    @classmethod
    def of(
        cls, low: Fraction, high: Fraction, nodes: np.ndarray, admittances: list[ProbedValue], inverted: bool
    ) -> "_Fit":
        values = [y.inverted(inverted) for y in admittances]
        samples = np.array([complex(value.real - values[0].real, value.imag) for value in values])
        noise = 2 * max(float(value.error) for value in values)
        real, imag = (Chebyshev.fit(nodes, part, len(nodes) - 1, (-1, 1)) for part in (samples.real, samples.imag))
        # The imaginary part has a tolerance of its own: near a double zero it is far below the real part.
        coarse, fine = (max(_FIT * float(np.abs(part).max()), noise) for part in (samples, samples.imag))
        excess = max(np.abs(real.coef[-3:]).max() / coarse, np.abs(imag.coef[-3:]).max() / fine)
        return cls(low, high, inverted, real, imag.trim(fine / _CLEAR), fine, excess)

    def place(self, x: float) -> Fraction:
        return _place(self.low, self.high, x)

    def crossing(self, left: float, right: float, rising: bool) -> Crossing:
        imag, below, above = self.imag, left, right
        for _ in range(53):
            x = (below + above) / 2
            below, above = (below, x) if (imag(x) > 0) == rising else (x, above)
        slope = complex(self.real.deriv()(x), imag.deriv()(x)) * 2 / float(self.high - self.low)
        return Crossing(self.place(left), self.place(right), self.inverted, rising, self.place(x), slope)


def _place(low: Fraction, high: Fraction, x: float) -> Fraction:
    return low + (high - low) * (1 + Fraction(x)) / 2


def _fit(probe: Probe, low: Fraction, high: Fraction, digits: int | None) -> _Fit | None:
    nodes = np.cos(np.linspace(np.pi, 0, _DEGREES[-1] + 1))
    known: dict[int, ProbedValue] = {}
    for degree in _DEGREES:
        rows = range(0, len(nodes), _DEGREES[-1] // degree)
        fresh = [row for row in rows if row not in known]
        known.update(zip(fresh, probe([_place(low, high, nodes[row]) for row in fresh], digits), strict=True))
        fits = [_Fit.of(low, high, nodes[rows], [known[row] for row in rows], inverted) for inverted in (False, True)]
        best = min(fits, key=lambda fit: fit.excess)
        if best.excess < 1:
            return best
        # Doubling the degree doubles the digits. The margin is for a series that is slow to start.
        if best.excess * _FIT > 30 * _FIT ** (degree / _DEGREES[-1]):
            break
    return None


def _undecided(place: Fraction) -> AccuracyError:
    return AccuracyError(
        f"resonances: near {float(place):.12g}, X is too close to zero to tell whether it changes sign"
    )


def crossings(probe: Probe, low: Fraction, high: Fraction, digits: int | None = None) -> Iterator[Crossing]:
    """Each change of the sign of B between `low` and `high`, in rising order.

    Raises:
        AccuracyError: B touches zero, or an end is at a zero, to more digits than were tried.
    """
    if high - low < _NARROWEST * high:
        raise _undecided(low)
    if (fit := _fit(probe, low, high, digits)) is None:
        yield from crossings(probe, low, (low + high) / 2, digits)
        yield from crossings(probe, (low + high) / 2, high, digits)
    elif float(np.abs(fit.imag.coef).max()) > _CLEAR**2 * fit.tolerance:
        yield from _within(probe, fit)
    elif digits is None:
        yield from crossings(probe, low, high, _CLOSE_DIGITS)
    else:
        raise _undecided(low)


def _within(probe: Probe, fit: _Fit) -> Iterator[Crossing]:
    imag, doubt = fit.imag, _CLEAR * fit.tolerance

    def positive(x: float) -> bool:
        if abs(imag(x)) > doubt:
            return bool(imag(x) > 0)
        if sign := probe([fit.place(x)], _CLOSE_DIGITS)[0].inverted(fit.inverted).sign:
            return sign > 0
        raise _undecided(fit.place(x))

    turns = [x.real for x in map(complex, imag.deriv().roots()) if abs(x.imag) < _CLOSER and abs(x.real) < 1 + _CLOSER]
    doubtful = [x for x in turns if abs(imag(x)) <= doubt]
    marks = [*(x for x in turns if x not in doubtful), *(x + side for x in doubtful for side in (-_CLOSER, _CLOSER))]
    for left, right in pairwise(sorted({-1.0, 1.0, *(x for x in marks if abs(x) < 1)})):
        if any(abs((left + right) / 2 - x) < _CLOSER for x in doubtful):
            yield from crossings(probe, fit.place(left), fit.place(right), _CLOSE_DIGITS)
        elif (rising := positive(right)) != positive(left):
            yield fit.crossing(left, right, rising)
