"""Every place in a range where the susceptance B changes sign. `reactance_zeros` refines each to a resonance.

Y is meromorphic in the frequency and in the length, so on a short enough stretch either Y or Z = 1/Y is a polynomial
to ten digits. A resonance that is too sharp for the samples to land on still spoils that fit from afar, with its
pole, and the stretch is halved. Between the turning points of the fit's imaginary part there is one crossing or none,
however close two crossings are. A turning point that doubles cannot tell from zero is looked at again, more closely,
by `reference`.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.polynomial import Chebyshev

from reference.problem import AccuracyError

#: The degrees of the Chebyshev fits that are tried in turn. Each reuses the samples of the one before.
_DEGREES = 8, 16, 32
#: The last terms of a fit are below this share of its size. A resonance that leaves less of a trace is not seen.
_FIT_TOLERANCE = 1e-10
#: The sign of a fit is trusted where it exceeds its tolerance by this factor. Its shape, and so its turning points, are
#: trusted if a coefficient exceeds the tolerance by the square of this.
_MARGIN = 100
#: How far to each side of a doubtful turning point is looked at again, in the x of a fit, which runs from -1 to 1.
_DOUBTFUL_WIDTH = 1e-3
#: The digits of abs(Y) that `reference` confirms, where doubles cannot decide.
_CLOSE_DIGITS = 30
#: The narrowest stretch, relative to its place.
_NARROWEST = Fraction("1e-18")


class ProbedValue(NamedTuple):
    """Y in siemens or Z in ohms, exactly as it was computed, and the absolute error of its modulus."""

    real: Fraction
    imag: Fraction
    error: Fraction

    @property
    def size(self) -> Fraction:
        """The modulus, to double precision."""
        return Fraction(abs(complex(self.real, self.imag)))

    @property
    def sign(self) -> int:
        """The sign of the imaginary part, 1 or -1; 0 if that part is within the error."""
        if self.imag > self.error:
            return 1
        return -1 if self.imag < -self.error else 0

    def inverted_if(self, invert: bool) -> "ProbedValue":
        """The reciprocal with its error, which is Z for a Y, if `invert` is true; otherwise the value itself."""
        if not invert:
            return self
        square = self.real**2 + self.imag**2
        return ProbedValue(self.real / square, -self.imag / square, self.error / square)


#: probe(points, digits) gives G + jB in siemens at each point: from `reference` to so many digits of abs(Y), or for
#: None from the fast path.
Probe: TypeAlias = Callable[[Sequence[Fraction], int | None], list[ProbedValue]]


@dataclass(frozen=True)
class Crossing:
    """The imaginary part of Y, or of Z if it is `inverted`, has one zero between `low` and `high`, and no pole."""

    low: Fraction
    high: Fraction
    inverted: bool
    #: Whether that imaginary part goes from negative to positive.
    rising: bool
    #: The fit's zero, and the derivative of Y or Z there with respect to the swept variable.
    guess: Fraction
    slope: complex


@dataclass(frozen=True)
class _Fit:
    """A Chebyshev fit of Y, or of Z if it is `inverted`, less a real constant.

    Its variable x runs from -1 to 1 as the swept variable runs from `low` to `high`.
    """

    low: Fraction
    high: Fraction
    inverted: bool
    real: Chebyshev
    imag: Chebyshev
    #: The absolute error that the imaginary part may have.
    tolerance: float
    #: The last terms over their tolerance: below 1 if the fit holds.
    excess: float

    @classmethod
    def of(
        cls, low: Fraction, high: Fraction, nodes: np.ndarray, admittances: list[ProbedValue], inverted: bool
    ) -> "_Fit":
        """The polynomial through the admittances at `nodes`, which are values of x, or through their reciprocals."""
        values = [y.inverted_if(inverted) for y in admittances]
        samples = np.array([complex(value.real - values[0].real, value.imag) for value in values])
        noise = 2 * max(float(value.error) for value in values)
        real, imag = (Chebyshev.fit(nodes, part, len(nodes) - 1, (-1, 1)) for part in (samples.real, samples.imag))
        # The imaginary part has a tolerance of its own: near a double zero it is far below the real part.
        coarse, fine = (max(_FIT_TOLERANCE * float(np.abs(part).max()), noise) for part in (samples, samples.imag))
        excess = max(np.abs(real.coef[-3:]).max() / coarse, np.abs(imag.coef[-3:]).max() / fine)
        return cls(low, high, inverted, real, imag.trim(fine / _MARGIN), fine, excess)

    def place(self, x: float) -> Fraction:
        """The value of the swept variable at x."""
        return _place(self.low, self.high, x)

    def crossing(self, left: float, right: float, rising: bool) -> Crossing:
        """The crossing between x = `left` and x = `right`, where the fit has opposite signs, found by bisection."""
        imag = self.imag
        below, above = left, right
        for _ in range(53):  # The bits of a double.
            x = (below + above) / 2
            if (imag(x) > 0) == rising:
                above = x
            else:
                below = x
        slope = complex(self.real.deriv()(x), imag.deriv()(x)) * 2 / float(self.high - self.low)
        return Crossing(self.place(left), self.place(right), self.inverted, rising, self.place(x), slope)


def _place(low: Fraction, high: Fraction, x: float) -> Fraction:
    """The point from `low` to `high` that x from -1 to 1 stands for."""
    return low + (high - low) * (1 + Fraction(x)) / 2


def _converged_fit(probe: Probe, low: Fraction, high: Fraction, digits: int | None) -> _Fit | None:
    """The better of the fits of Y and of Z, at the first degree where it holds; None if the stretch is too long."""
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
        if best.excess * _FIT_TOLERANCE > 30 * _FIT_TOLERANCE ** (degree / _DEGREES[-1]):
            break
    return None


def _undecided(place: Fraction) -> AccuracyError:
    return AccuracyError(
        f"resonances: near {float(place):.12g}, X is too close to zero to tell whether it changes sign"
    )


def crossings(probe: Probe, low: Fraction, high: Fraction, digits: int | None = None) -> Iterator[Crossing]:
    """Each change of the sign of B between `low` and `high`, in rising order.

    Args:
        probe: Gives the admittance at values of the swept variable, which is a frequency or a length in any unit.
        low: The start of the range, above 0.
        high: Its end.
        digits: Those to ask `probe` for; None to start with the fast path.

    Raises:
        AccuracyError: B touches zero, or an end is at a zero, to more digits than were tried.
    """
    if high - low < _NARROWEST * high:
        raise _undecided(low)
    fit = _converged_fit(probe, low, high, digits)
    if fit is None:
        yield from crossings(probe, low, (low + high) / 2, digits)
        yield from crossings(probe, (low + high) / 2, high, digits)
    elif float(np.abs(fit.imag.coef).max()) > _MARGIN**2 * fit.tolerance:
        yield from _crossings_of_fit(probe, fit)
    elif digits is None:  # The imaginary part is lost in the noise of doubles over the whole stretch.
        yield from crossings(probe, low, high, _CLOSE_DIGITS)
    else:
        raise _undecided(low)


def _crossings_of_fit(probe: Probe, fit: _Fit) -> Iterator[Crossing]:
    """The crossings on the stretch of one fit. Between two neighbouring turning points there is at most one.

    A turning point where the fit is too near zero for its sign to be trusted may hide a pair of crossings. The
    neighbourhood of such a point is searched again with `reference`.
    """
    imag = fit.imag
    doubt = _MARGIN * fit.tolerance

    def positive(x: float) -> bool:
        if abs(imag(x)) > doubt:
            return bool(imag(x) > 0)
        sign = probe([fit.place(x)], _CLOSE_DIGITS)[0].inverted_if(fit.inverted).sign
        if sign:
            return sign > 0
        raise _undecided(fit.place(x))

    roots = map(complex, imag.deriv().roots())
    turns = [x.real for x in roots if abs(x.imag) < _DOUBTFUL_WIDTH and abs(x.real) < 1 + _DOUBTFUL_WIDTH]
    doubtful = [x for x in turns if abs(imag(x)) <= doubt]
    cuts = [x for x in turns if x not in doubtful]
    for x in doubtful:
        cuts += [x - _DOUBTFUL_WIDTH, x + _DOUBTFUL_WIDTH]
    for left, right in pairwise(sorted({-1.0, 1.0, *(x for x in cuts if abs(x) < 1)})):
        if any(abs((left + right) / 2 - x) < _DOUBTFUL_WIDTH for x in doubtful):
            yield from crossings(probe, fit.place(left), fit.place(right), _CLOSE_DIGITS)
        else:
            rising = positive(right)
            if rising != positive(left):
                yield fit.crossing(left, right, rising)
