"""Every wrong form of a number, and every wrong unit of frequency, is made in a file and then named."""

import math
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from solver_files import solved, write_sweep

from crosscheck import validate_file
from crosscheck.readers.signals.growth import GROWS
from crosscheck.validation.diagnosis.symptoms import unstable
from reference import Coax, InputError, Monopole

pytestmark = pytest.mark.slow
HERTZ = np.linspace(1.8e9, 3.2e9, 8)
WHIP = {"radius": "1mm", "ratio": 2, "length": "30mm"}
PARTS, POLAR, DECIBELS = "real and imaginary parts", "a magnitude and an angle", "decibels and an angle"
#: The two numbers of each form, and its name in Touchstone.
FORMS = {
    PARTS: (lambda x: (x.real, x.imag), "RI"),
    POLAR: (lambda x: (abs(x), np.angle(x, deg=True)), "MA"),
    DECIBELS: (lambda x: (20 * np.log10(abs(x)), np.angle(x, deg=True)), "DB"),
}


@cache
def true():
    return solved(Monopole("0.001", "0.03", Coax(2)), HERTZ)


def s11():
    return (1 - 50 * true()) / (1 + 50 * true())


def only_cause(path):
    (cause,) = validate_file(path, **WHIP, tolerance=0.01).to_dict()["causes"]
    return cause


@pytest.fixture
def cause_of(tmp_path):
    def cause_of(heading, first, second):
        touchstone = heading.startswith("#")
        rows = ((" " if touchstone else ",").join(f"{x:.10e}" for x in row) for row in np.c_[HERTZ, first, second])
        (path := tmp_path / ("run.s1p" if touchstone else "run.csv")).write_text("\n".join([heading, *rows]))
        return only_cause(path)

    return cause_of


@pytest.mark.parametrize("written", [PARTS, DECIBELS])
def test_a_negative_magnitude_is_refused_with_a_hint(cause_of, written):
    with pytest.raises(InputError, match="it may be in dB, or a real part"):
        cause_of("# Hz S MA R 50", *FORMS[written][0](s11()))


@pytest.mark.parametrize(
    ("written", "labelled"), [(PARTS, DECIBELS), (POLAR, PARTS), (POLAR, DECIBELS), (DECIBELS, PARTS)]
)
def test_s11_in_one_form_under_the_name_of_another(cause_of, written, labelled):
    cause = cause_of(f"# Hz S {FORMS[labelled][1]} R 50", *FORMS[written][0](s11()))
    assert f"S11 is written as {written}, but labelled as {labelled}." in cause["message"]
    assert cause["remainder"] < 1e-6


@pytest.mark.parametrize(
    ("heading", "numbers", "words"),
    [
        ("# Hz S DB R 50", lambda s, _: (10 * np.log10(abs(s)), np.angle(s, deg=True)), "10 log of its magnitude"),
        ("# Hz S MA R 50", lambda s, _: (abs(s), np.angle(s)), "the angle of S11 is in radians"),
        ("# Hz S RI R 50", lambda s, _: (s.imag, s.real), "parts of S11 have changed places"),
        ("# Hz S RI R 50", lambda s, _: (-s.real, -s.imag), "A negated S11, on 50 ohms"),
        ("f (Hz),R,X", lambda _, y: FORMS[POLAR][0](1 / y), f"Z is written as {POLAR}"),
        ("f (Hz),mag Z,phase Z (deg)", lambda _, y: (abs(1 / y), np.angle(1 / y)), "of Z or Y is in radians"),
        ("f (Hz),R,X", lambda _, y: ((1 / y).imag, (1 / y).real), "have changed places"),
        ("f (Hz),G,B", lambda _, y: (y.imag, y.real), "have changed places"),
        ("f (Hz),G,B", lambda _, y: (y.real, abs(y.imag)), "has lost its sign"),
        ("f (Hz),G,B", lambda _, y: (-y.real, y.imag), "Two time conventions mixed"),
    ],
)
def test_other_slips(cause_of, heading, numbers, words):
    cause = cause_of(heading, *numbers(s11(), true()))
    assert words in cause["message"] and cause["remainder"] < 1e-6


@pytest.mark.parametrize(
    ("factor", "words"),
    [(1000, "1000 times higher"), (math.tau, "2 pi times higher"), (1 / math.tau, "2 pi times lower")],
)
def test_frequencies_that_are_off_by_a_factor(tmp_path, factor, words):
    cause = only_cause(write_sweep(tmp_path / "run.csv", HERTZ / factor, true()))
    assert words in cause["message"] and cause["figures"]["factor"] == pytest.approx(factor)


def test_one_record_that_grows_makes_the_run_unstable():
    growing, sound = (SimpleNamespace(sample=SimpleNamespace(fault=fault)) for fault in (GROWS, ""))
    assert unstable([sound, growing]).name == "unstable" and unstable([sound, sound]) is None
