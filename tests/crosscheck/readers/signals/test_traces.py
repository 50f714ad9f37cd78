"""A table's signals, put on equal steps of time with the noise of their rounding."""

import math

import numpy as np
import pytest

from crosscheck.readers.signals.traces import SIGNALS, Trace, is_record, non_finite_fault, record_of, trace_of
from crosscheck.readers.tables.tabular import read_grid
from crosscheck.readers.text import Text
from reference.problem import InputError

TIMES = [f"{3 + row / 4:.2f}" for row in range(16)]
RAMP = [f"{row - 9.25:.2f}" for row in range(16)]


def grid(header, *columns):
    return read_grid(Text("run", "\n".join([header, *map(",".join, zip(*columns, strict=True)), ""])), (SIGNALS,))


def sheet(times=TIMES, values=RAMP, header="t (s),voltage"):
    return record_of(grid(header, times, values)).sheets[0]


def record(*signals):
    return record_of(grid(",".join(["t (s)", *signals]), TIMES, *[RAMP] * len(signals)))


@pytest.mark.parametrize(
    ("name", "factors"),
    [
        ("voltage", {"V": 1, "volt": 1, "volts": 1, "kV": 1e3, "mV": 1e-3, "uV": 1e-6}),
        ("current", {"A": 1, "amp": 1, "amps": 1, "mA": 1e-3, "uA": 1e-6}),
    ],
)
def test_values_and_their_noise_are_in_volts_or_amperes(name, factors):
    for unit, factor in factors.items():
        found = trace_of(sheet(header=f"t (seconds),{name} ({unit})"), name)
        assert (found.start, found.step) == pytest.approx((3, 0.25))
        assert found.values / factor == pytest.approx(np.arange(16) - 9.25)
        assert found.noise / factor == pytest.approx(0.01 / math.sqrt(12))


@pytest.mark.parametrize(
    ("values", "slack"),
    [
        ([f"-{row + 11}.5" for row in range(15)] + [f"0.{row + 101}" for row in range(45)], 0.05),
        (["9.5"] * 3 + ["7.25"] * 10 + ["3.125"] * 2 + ["-1.125"], 0.005),
        (["-900"] * 10 + ["3"] * 3 + ["0"] * 3, 900e-16),  # An ideal step is as exact as a double.
    ],
)
def test_the_rounding_is_that_of_most_of_the_largest_values(values, slack):
    noise = trace_of(sheet(list(map(str, range(len(values)))), values), "voltage").noise
    assert noise * math.sqrt(3) / slack == pytest.approx(1)


@pytest.mark.parametrize(
    ("step", "form", "off", "even"),
    [
        (1 / 3, ".2f", 0, True),
        (1, ".2f", 0.01, True),
        (1, ".3f", -0.002, False),
        (1, ".15f", 1e-11, True),  # Times that were summed in doubles.
        (1.1, ".0f", 0, False),  # Rounding would explain these, but it is over a two-hundredth of the record.
    ],
)
def test_times_that_are_even_but_for_rounding_leave_the_values_alone(step, form, off, even):
    times = [format(30 + step * row + off * (row == 7), form) for row in range(16)]
    found = trace_of(sheet(times), "voltage")
    assert (found.values.tolist() == list(map(float, RAMP))) == even
    if even:
        assert (found.start, found.step) == pytest.approx((30, step), abs=2e-3)


def test_times_may_be_rounded_so_far_that_they_repeat():
    found = trace_of(sheet([f"{0.3 * row:.0f}" for row in range(400)], RAMP * 25), "voltage")
    assert (found.step, len(found.values)) == pytest.approx((0.3, 400), rel=1e-3)


def test_uneven_times_are_interpolated_at_their_short_step_and_the_error_counts_as_noise():
    from scipy.interpolate import CubicSpline

    def quintic(t):
        return ((t - 50) / 8) ** 5

    times = np.r_[30:34, 34:63:2]
    found = trace_of(sheet([f"{t:.3f}" for t in times], [f"{x:.15f}" for x in quintic(times)]), "voltage")
    assert found.times == pytest.approx(np.arange(30, 63))
    assert found.values == pytest.approx(quintic(found.times), abs=1e-10)
    errors = abs(CubicSpline(times, quintic(times))(found.times) - quintic(found.times))
    assert found.noise * math.sqrt(33) == pytest.approx(errors.sum())  # As if the errors all had one sign.


@pytest.mark.parametrize(
    "times", [np.arange(12) + 3.5, np.arange(12) + 2.5, np.r_[3:14, 13.5], [-9, 3.25, 13.75, 99]], ids=str
)
def test_a_trace_is_interpolated_between_its_times_and_keeps_its_ends_beyond(times):
    found = Trace(3e-12, 1e-12, (np.arange(3, 15) - 7.0) ** 5, 0).at(np.array(times) * 1e-12)
    assert found == pytest.approx((np.clip(times, 3, 14) - 7) ** 5, abs=1e-8)


@pytest.mark.parametrize(
    ("times", "header", "message"),
    [
        (TIMES, "t,voltage", "line 1: the column 't' needs its unit, as in 'time (ns)'"),
        (TIMES[:15], "t (s),voltage", "line 1: a record needs 16 times or more, and this has 15"),
        ([*TIMES[:5], "nan", "inf", *TIMES[7:]], "t (s),voltage", "line 7: t (s) is 'nan'"),
        (TIMES[:6] + TIMES[5:15], "t (s),voltage", "line 8: the time does not rise here"),
        (TIMES[::-1], "t (s),voltage", "line 3: the time does not rise here"),
    ],
)
def test_unusable_times_are_refused_at_their_line(times, header, message):
    with pytest.raises(InputError) as refusal:
        trace_of(sheet(times, RAMP[: len(times)], header), "voltage")
    assert str(refusal.value).startswith(f"run, {message}")


def test_exponents_of_three_digits_are_zero_or_infinite():
    found = sheet(values=["3.5e-120", "-2.5-912", "0.0e+300", "1.5e+300", "nan", *RAMP[5:]])
    assert found.floats("voltage")[:3] == [0, 0, 0]
    assert non_finite_fault(found, "voltage") == "voltage is 'inf' on line 5"


def test_an_empty_cell_is_refused_and_is_no_fault_of_the_solver():
    with pytest.raises(InputError, match=r"^run, line 5: voltage is empty$"):
        non_finite_fault(sheet(values=[*RAMP[:3], "", "nan", *RAMP[5:]]), "voltage")


@pytest.mark.parametrize(
    ("header", "in_time"), [("t (s),voltage,x", True), ("t (s),R,X", False), ("t (s),voltage,f (GHz)", False)]
)
def test_a_record_has_times_and_a_signal_but_no_frequency(header, in_time):
    assert is_record(grid(header, TIMES, RAMP, RAMP)) == in_time


@pytest.mark.parametrize(
    ("first", "second", "pair"),
    [
        (["current"], ["voltage"], ("voltage", "current")),
        (["incident", "voltage"], ["I_inc", "current"], ("incident", "voltage")),
        (["current"], ["reflected"], None),
        (["current"], ["incident", "reflected"], None),
        (["incident", "reflected"], ["current"], None),
        (["incident", "voltage"], ["voltage"], None),
    ],
)
def test_a_record_takes_in_only_the_signals_that_it_lacks(first, second, pair):
    found = record(*first)
    assert (found.pair if found.take_in(record(*second)) else None) == pair
    assert len(found.sheets) == (2 if pair else 1)
