"""The search is held to circuits whose zeros are known in closed form, and on antennas to plain sweeps and solves."""

import math
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import fastpath
import reference
from crosscheck.analysis.reactance_zeros import reactance_zeros
from crosscheck.analysis.sign_changes import ProbedValue, crossings
from crosscheck.analysis.sweeps import span_of
from crosscheck.analysis.values import Solver
from crosscheck.description.building import antenna_from
from reference import AccuracyError, Coax, Dipole, Gap, InputError, Load, Monopole

F = Fraction


def probe_of(admittance):
    """A probe of an exact (G, B), with the errors that the two packages would have."""
    noise = np.random.default_rng(1)

    def probe(points, digits):
        values = [admittance(t) for t in points]
        if digits is None:
            return [
                ProbedValue(g, b + F(noise.uniform(-5e-13, 5e-13)) * g, F(1e-12 * math.hypot(g, b))) for g, b in values
            ]
        return [ProbedValue(g, b, F(math.hypot(g, b)) / 10**digits) for g, b in values]

    return probe


def brackets(admittance):
    return [(x.low, x.high) for x in crossings(probe_of(admittance), F(1), F(2))]


@pytest.mark.parametrize("apart", ["0.1", "1e-4", "1e-7", "1e-11"])
def test_a_close_pair_is_told_apart_and_a_near_miss_is_no_pair(apart):
    middle, half = F("1.37"), F(apart) / 2
    found = brackets(lambda t: (1 + t, ((t - middle) ** 2 - half**2) / (3 + t)))
    assert [low < zero < high for (low, high), zero in zip(found, (middle - half, middle + half), strict=True)] == [
        True
    ] * 2
    assert brackets(lambda t: (1 + t, ((t - middle) ** 2 + half**2) / (3 + t))) == []


def test_a_zero_that_only_touches_is_not_guessed_at():
    with pytest.raises(AccuracyError, match=r"near 1\.3.*too close to zero"):
        brackets(lambda t: (1 + t, (t - F("1.37")) ** 2))


@pytest.mark.parametrize("width", ["1e-2", "1e-5", "1e-8"])
def test_a_sharp_weak_resonance_between_the_samples_is_found(width):
    """B = 1 - 4x/(1 + x^2) is zero at x = 2 -+ sqrt(3)."""
    middle, width = F("1.37"), F(width)

    def admittance(t):
        x = (t - middle) / width
        return 1 + 4 / (1 + x * x), 1 - 4 * x / (1 + x * x)

    zeros = [middle + width * F(2 + sign * math.sqrt(3)) for sign in (-1, 1)]
    assert [low < zero < high for (low, high), zero in zip(brackets(admittance), zeros, strict=True)] == [True] * 2


def test_a_reactance_far_below_the_resistance_is_followed():
    ((low, high),) = brackets(lambda t: (F(10**13), t - F("1.37")))
    assert low < 1.37 < high


def span(variable, start, stop, **quantities):
    return span_of(antenna_from(quantities), **{"frequency": None, "length": None, variable: (start, stop)})


def unit(number):
    return F(10) ** number.as_tuple().exponent


WHIP = {"radius": "2mm", "length": "2.5m", "gap": "5cm"}
RANGES = [
    pytest.param(span("length", "0.1", "1.1", radius="0.001", length="1", gap="0.01", dipole=True), id="dipole"),
    pytest.param(span("frequency", 10**9, 9 * 10**9, radius="0.64mm", length="30mm", ratio="2.3"), id="cable"),
    *(
        pytest.param(span("frequency", 2 * 10**6, 9 * 10**7, **WHIP, loads=loads), id=name, marks=pytest.mark.slow)
        for name, loads in {
            "trap on the feed": "L=28uH,C=10pF,parallel",
            "lossy trap on the feed": "R=1Mohm,L=28uH,C=10pF,parallel",
            "trap on the wire": "L=2uH,C=20pF,parallel,at=1.5m",
        }.items()
    ),
]


@pytest.mark.parametrize("span", RANGES)
def test_the_resonances_are_those_of_a_dense_sweep(span):
    found = reactance_zeros(span.at, span.range.start, span.range.stop, Solver())
    first, factors = span.at(span.range.start), np.geomspace(1, float(span.range.stop / span.range.start), 2000)
    variable = {"factors": factors} if span.variable == "frequency" else {"lengths": float(first.length) * factors}
    z = fastpath.sweep(first, **variable).impedance("engineering")
    # Through a pole X changes sign too, but the phase jumps by half a turn.
    steps = np.flatnonzero((z.imag[:-1] * z.imag[1:] < 0) & (np.minimum(abs(z[:-1]), abs(z[1:])) < 1e4 * z.real[1:]))
    assert len(found) == len(steps) >= 2
    for resonance, i in zip(found, steps, strict=True):
        assert factors[i] < F(resonance.place) / span.range.start < factors[i + 1]
        assert resonance.kind == ("series" if z.imag[i] < 0 else "parallel")
        there = fastpath.solve(span.at(F(resonance.place))).admittance.impedance("engineering")
        assert there == pytest.approx(float(resonance.resistance), rel=1e-6)


def dipole(length):
    return Dipole("0.001", length, Gap("0.01"))


def assert_every_digit(resonance, antenna_at, digits):
    """By the public reference, one unit to each side: X changes sign, and R at the zero of a line through both."""
    ends = [F(resonance.place) + side * unit(resonance.place) for side in (-1, 1)]
    ys = [reference.solve(antenna_at(end), digits=digits).admittance for end in ends]
    (g0, b0), (g1, b1) = ([reference.problem.exact("y", x) for x in (y.conductance, y.susceptance)] for y in ys)
    assert b0 * b1 < 0
    assert abs(1 / (g0 + (g1 - g0) * b0 / (b0 - b1)) - F(resonance.resistance)) <= unit(resonance.resistance)


@pytest.mark.slow
@pytest.mark.parametrize("digits", [None, 17])
def test_every_digit_of_a_parallel_resonance(digits):
    (found,) = reactance_zeros(dipole, F("0.8"), F("0.95"), Solver(digits=digits))
    assert {len(x.as_tuple().digits) for x in (found.place, found.resistance)} <= (
        {digits} if digits else {11, 12, 13, 14}
    )
    assert_every_digit(found, dipole, 19)


@pytest.mark.slow
def test_a_true_antenna_whose_pair_has_all_but_merged():
    """A series reactance lifts the peak of X to a billionth of an ohm above zero, and then leaves it as far below."""
    from scipy.optimize import minimize_scalar

    def loaded(x, length):
        return replace(Dipole("0.01", length, Gap("0.02")), loads=[Load((0, x), "0.02", 0)])

    def lowered(length):
        return -fastpath.solve(loaded(0, length)).admittance.impedance("engineering").imag

    peak = minimize_scalar(lowered, (0.5, 0.58, 0.7), tol=1e-9)
    series, parallel = reactance_zeros(lambda t: loaded(peak.fun + 1e-8, t), F("0.5"), F("0.7"), Solver())
    assert (series.kind, parallel.kind) == ("series", "parallel")
    assert Decimal(peak.x - 1e-5) < series.place < Decimal(peak.x) < parallel.place < Decimal(peak.x + 1e-5)


@pytest.mark.parametrize(
    ("antenna_at", "stop", "cause"),
    [
        (dipole, 300, "limit of 100"),
        (Monopole("0.3", "0.25", Coax("1.1")).scaled, 2, r"tube resonates within the range, at 1\.2757"),
    ],
)
def test_refusals(antenna_at, stop, cause):
    with pytest.raises(InputError, match=cause):
        reactance_zeros(antenna_at, F(1), F(stop), Solver())
