"""The search for resonances, with a circuit in place of the antenna, so that every digit is known."""

import math
from dataclasses import dataclass, field
from fractions import Fraction as F

import pytest

from crosscheck.analysis.reactance_zeros import reactance_zeros
from crosscheck.analysis.sign_changes import ProbedValue, crossings
from crosscheck.analysis.sweeps import span_of
from crosscheck.analysis.values import Solver
from reference import AccuracyError, Admittance, Circuit, Coax, Dipole, Gap, Ground, InputError, Load, Monopole


def inverse(real, imag):
    return real / (real**2 + imag**2), -imag / (real**2 + imag**2)


def tuned(slope=1000, ohms=300, shunt=False):
    """(G, B) of the length t, with X = 0 at t^2 = 1/5, where R is `ohms` times t."""
    if shunt:
        return lambda t: (5 * t / ohms, slope * (t - 1 / (5 * t)))
    return lambda t: inverse(ohms * t, slope * (t - 1 / (5 * t)))


@dataclass(frozen=True)
class Lumped(Solver):
    """It admits to an error of `share` of abs(Y) in doubles, and its B is off by nearly all that it admits to."""

    circuit: object = field(default_factory=tuned)
    share: float = 1e-12
    asked: list = field(default_factory=list)
    #: What doubles see, if that is not the circuit.
    rough: object = None

    def admittances(self, antennas):
        assert self.by_modulus
        circuit = self.circuit if self.digits else self.rough or self.circuit
        self.asked.extend([self.digits] * len(antennas))
        values = [[F(round(x * 2**300), 2**300) for x in circuit(antenna.length)] for antenna in antennas]
        errors = [F(math.hypot(*y) * (10.0**-self.digits if self.digits else self.share)) for y in values]
        return [Admittance(g, b + e * F("0.9"), e, e) for (g, b), e in zip(values, errors, strict=True)]


def search(solver, start="0.4", stop="0.5"):
    return reactance_zeros(lambda t: Dipole("0.001", t, Gap("0.01")), F(start), F(stop), solver, 1)


def right_digits_of(number, square):
    """How many digits a number has. It must be within one unit of the last of them from the root of `square`."""
    _, digits, exponent = number.as_tuple()
    assert (F(number) - F(10) ** exponent) ** 2 <= square <= (F(number) + F(10) ** exponent) ** 2
    return len(digits)


@pytest.mark.parametrize(
    ("slope", "ohms", "shunt", "kind", "most_solves"),
    [
        (1000, 300, False, "series", 7),
        (-1000, 300, False, "parallel", 7),
        (F("0.03"), 7000, True, "parallel", 7),
        (F("-0.03"), 7000, True, "series", 7),
        (1000, F("3e-9"), False, "series", 8),  # Very sharp.
        (F("1e-4"), 300, False, "series", 12),  # So flat that the place needs more working digits.
    ],
)
def test_thirty_digits_take_few_of_the_slow_solves(slope, ohms, shunt, kind, most_solves):
    solver = Lumped(digits=30, circuit=tuned(slope, ohms, shunt))
    (found,) = search(solver)
    assert right_digits_of(found.place, F(1, 5)) == right_digits_of(found.resistance, F(ohms) ** 2 / 5) == 30
    slow = list(filter(None, solver.asked))
    assert found.kind == kind and len(slow) <= most_solves and max(slow) <= 45


@pytest.mark.parametrize(("sign", "slope", "guess"), [(1, 10, "0.41"), (-1, 1e9, "0.49"), (1, 1e5, "0.45")])
def test_a_poor_first_guess_and_slope_cost_solves_but_no_digits(sign, slope, guess):
    def steep(t):  # X levels off on both sides, so that a secant leaves the bracket.
        return inverse(300 * t, sign * 90 * (5 * t * t - 1) / (abs(5 * t * t - 1) + F("0.01")))

    solver = Lumped(digits=20, circuit=steep, rough=lambda t: inverse(F(slope) / 100, sign * F(slope) * (t - F(guess))))
    (found,) = search(solver)
    assert right_digits_of(found.place, F(1, 5)) == right_digits_of(found.resistance, 18000) == 20
    assert len(list(filter(None, solver.asked))) <= 25


def test_a_wide_range_gives_every_resonance_in_order():
    found = search(Lumped(circuit=lambda t: inverse(70, 20 * math.sin(math.tau * t))), "0.31", "1.2")
    assert [(round(x.place, 9), round(x.resistance, 7)) for x in found] == [(0.5, 70), (1, 70)]


@pytest.mark.parametrize(("share", "digits"), [(1e-18, 15), (1e-10, 10), (1e-6, 6), (1.2e-6, 12)])
def test_the_error_of_doubles_decides_the_digits_and_below_six_the_reference_gives_twelve(share, digits):
    """R is 134 ohms, and is uncertain by 3.3 times the error of Z. Six digits allow 0.0005 ohm."""
    (found,) = search(Lumped(share=share))
    assert right_digits_of(found.place, F(1, 5)) == right_digits_of(found.resistance, 18000) == digits


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.parametrize("half", [F("0.01"), F("1e-9")])
def test_both_of_a_close_pair_are_refined(half, digits):
    middle = F(3, 7)
    found = search(Lumped(digits=digits, circuit=lambda t: (t / 30, (t - middle) ** 2 - half**2)))
    assert [zero.kind for zero in found] == ["series", "parallel"]
    for zero, place in zip(found, (middle - half, middle + half), strict=True):
        counts = right_digits_of(zero.place, place**2), right_digits_of(zero.resistance, (30 / place) ** 2)
        assert min(counts) >= (digits or 6)


def test_digits_that_more_precision_does_not_bring_are_refused():
    class Stuck(Solver):
        admittances = Lumped(by_modulus=True).admittances

    with pytest.raises(AccuracyError, match=r"the one near 0\.4472135955 could not be confirmed"):
        search(Stuck(digits=20))


def test_a_zero_that_doubles_saw_but_where_the_reference_has_no_change_of_sign_is_refused():
    touching = Lumped(digits=5, circuit=lambda t: inverse(F(70), (5 * t * t - 1) ** 2), rough=tuned())
    with pytest.raises(AccuracyError, match="could not be confirmed"):
        search(touching)


@pytest.mark.parametrize(
    ("impedance", "position", "count"),
    [
        (Circuit(inductance="28uH", capacitance="10pF", parallel=True), 0, 0),
        (Circuit(inductance="28uH", capacitance="10pF", parallel=True), "1m", 1),
        (Circuit(inductance="28uH", capacitance="10pF", parallel=True, resistance=1e6), 0, 1),
        (Circuit(inductance="28uH", capacitance="1pF", parallel=True), 0, 1),
        (Circuit(inductance="28uH", capacitance="10pF"), 0, 1),
    ],
)
def test_only_a_lossless_trap_on_the_feed_is_an_open_circuit(impedance, position, count):
    """28 uH and 10 pF resonate at 9.51 MHz, and so does the circuit."""
    span = span_of(Dipole("2mm", "14.1m", Gap("5cm"), loads=[Load(impedance, "5cm", position)]), "9:10MHz", None)
    assert len(reactance_zeros(span.at, span.range.start, span.range.stop, Lumped())) == count


def test_the_growth_of_the_radius_and_of_the_surroundings_counts_towards_the_limit():
    with pytest.raises(InputError, match=r"^an arm grows by 100\.5 wavelengths over the range, above the limit of 100"):
        search(Lumped(), "1", "202")
    pair = Dipole("0.001", 1, Gap("0.01"), surroundings=Ground(20))
    with pytest.raises(InputError, match=r"^an arm, with the distance to its surroundings, grows by 102\.505 "):
        reactance_zeros(pair.scaled, F(1), F(6), Lumped())


@pytest.mark.parametrize(("start", "stop", "factor"), [(-0.1, -5e-7, "1.01844"), (5e-7, 0.1, "0.9999999")])
def test_a_range_must_end_a_millionth_short_of_a_zero_of_j0(start, stop, factor):
    def between(start, stop, end="tube"):
        ends = (F((5.5200781103 + x) / math.tau) for x in (start, stop))
        return reactance_zeros(Monopole(1, "0.1", Coax("1.01"), end=end).scaled, *ends, Lumped())

    with pytest.raises(InputError, match=f"tube resonates within the range, at {factor}"):
        between(start, stop)
    assert between(3 * start, 3 * stop) == between(start, stop, "rod") == []


def test_a_probed_value_has_a_sign_only_beyond_its_error_and_inverts_with_it():
    assert [ProbedValue(F(9), F(imag), F(3)).sign for imag in (-4, -3, 0, 3, 4)] == [-1, 0, 0, 0, 1]
    y = ProbedValue(F(3), F(-4), F(1, 2))
    assert (y.size, y.inverted_if(False), y.inverted_if(True)) == (5, y, (F(3, 25), F(4, 25), F(1, 50)))


def crossings_of(circuit, low=3, high=7):
    """The crossings, and for each sample its place if it was asked of the reference, or else None."""
    asked = []

    def probe(points, digits):
        asked.extend(digits and point for point in points)
        return [ProbedValue(F(g), F(b), F(math.hypot(g, b)) / 10 ** (digits or 13)) for g, b in map(circuit, points)]

    return list(crossings(probe, F(low), F(high))), asked


@pytest.mark.parametrize("inverted", [False, True])
def test_nine_samples_give_each_zero_of_a_cubic_with_its_slope_between_its_turning_points(inverted):
    def cubic(t):
        return 5 * t, (t - 5) ** 3 - 3 * (t - 5)

    found, asked = crossings_of((lambda t: inverse(*cubic(t))) if inverted else cubic)
    expected = [(3, 4, 5 - 3**0.5, 5 + 6j), (4, 6, 5, 5 - 3j), (6, 7, 5 + 3**0.5, 5 + 6j)]
    assert [(x.low, x.high, x.guess, x.slope) for x in found] == [pytest.approx(row, abs=1e-11) for row in expected]
    assert [(x.rising, x.inverted) for x in found] == [(True, inverted), (False, inverted), (True, inverted)]
    assert asked == [None] * 9


@pytest.mark.parametrize(("rate", "samples", "count"), [(0.5, 17, 0), (1.5, 33, 2), (4, 9 + 2 * 33, 6)])
def test_a_ripple_takes_a_higher_degree_and_then_shorter_stretches(rate, samples, count):
    found, asked = crossings_of(lambda t: (3, math.cos(rate * (t - 5))))
    assert len(found) == count and len(asked) <= samples and not any(asked)
    assert [math.cos(rate * (x.guess - 5)) for x in found] == pytest.approx([0] * count, abs=1e-9)


def test_a_ripple_in_the_conductance_alone_is_followed():
    (found,), asked = crossings_of(lambda t: (3 - math.cos(t - 5), 4 - t))
    assert found.slope == pytest.approx(complex(-math.sin(1), -1), rel=1e-9) and not any(asked)


@pytest.mark.parametrize("inverted", [False, True])
@pytest.mark.parametrize(("zero", "count"), [(3 - F("1e-15"), 0), (3 + F("1e-15"), 1), (7 - F("1e-15"), 1)])
def test_a_zero_beside_an_end_is_placed_by_one_close_look(zero, count, inverted):
    found, asked = crossings_of(lambda t: inverse(F(5), t - zero) if inverted else (5, t - zero))
    assert [x.rising for x in found] == [True] * count and len(list(filter(None, asked))) == 1


@pytest.mark.parametrize(("middle", "count"), [("3.0001", 2), ("3", 1), ("6.9999", 2), ("7.0001", 0)])
def test_of_a_close_pair_at_an_end_only_those_inside_are_found(middle, count):
    found, asked = crossings_of(lambda t: (t, (t - F(middle)) ** 2 - F("1e-16")))
    assert len(found) == count and all(abs(t - F(middle)) < 0.01 for t in filter(None, asked))


@pytest.mark.parametrize(
    ("circuit", "high", "near"),
    [(lambda t: (5, t - 7), 7, 7), (lambda t: (t, 0), 7, 3), (lambda t: (5, 1), 3 + F("2e-18"), 3)],
)
def test_a_sign_that_cannot_be_decided_is_refused_with_its_place(circuit, high, near):
    with pytest.raises(AccuracyError, match=f"^resonances: near {near}, X is too close to zero to tell whether it"):
        crossings_of(circuit, high=high)
