"""Slips in the sign or the form of a number undo themselves, and are tried only where they could have been made."""

import numpy as np
import pytest

from crosscheck.readers.samples import Segments
from crosscheck.validation.diagnosis.mistakes import COMMON, NO_FIGURES, ODDS
from crosscheck.validation.diagnosis.slips import slips

Y = np.array([0.004 + 0.003j, 0.032 - 0.005j, 0.003 - 0.014j])
Z, S11 = 1 / Y, (1 - 75 * Y) / (1 + 75 * Y)


def undoing(evidence):
    """The name, the words and the odds of the one slip that gives the true values back."""
    (slip,) = (slip for slip in slips(evidence) if np.allclose(slip.undo(evidence.given, NO_FIGURES), Y, 1e-5, 0))
    return *slip.describe(NO_FIGURES, 3)[:2], slip.odds(NO_FIGURES)


@pytest.mark.parametrize(
    ("first", "second", "words"),
    [
        (S11.real, S11.imag, "real and imaginary parts"),
        (20 * np.log10(abs(S11)), np.angle(S11, deg=True), "decibels and an angle"),
    ],
)
def test_a_negative_number_that_was_taken_for_the_magnitude_of_s11(evidence, first, second, words):
    read = first * 1j ** (second / 90)
    with np.errstate(all="ignore"):
        found = undoing(evidence((1 - read) / (1 + read) / 75, Y, reference=75))
    words = f"A wrong form of number: S11 is written as {words}, but labelled as a magnitude and an angle."
    assert found == ("number_form", words, ODDS)


@pytest.mark.parametrize(
    ("values", "reference", "name", "words", "odds"),
    [
        (Y.conj(), None, "time_convention", "The opposite time convention: B has the wrong sign.", COMMON),
        (-Y.conj(), None, "time_convention", "Two time conventions mixed: B is right and G is negated", ODDS),
        (Z / 50**2, None, "reflection_sign", "A negated S11, on 50 ohms: Z and Y have changed places.", COMMON),
        (Z / 75**2, 75, "reflection_sign", "A negated S11, on 75 ohms:", COMMON),
        (Z / 41.56006**2, 75, "reflection_sign", "A negated S11, on 41.56 ohms:", COMMON),
    ],
)
def test_a_wrong_sign(evidence, values, reference, name, words, odds):
    found = undoing(evidence(values, Y, reference=reference))
    assert (found[0], found[1][: len(words)], found[2]) == (name, words, odds)


@pytest.mark.parametrize(
    ("values", "fields", "counts"),
    [
        (Y, {}, [4, 2, 2]),
        (Y[1:], {}, [4, 2, 2]),
        (Y, {"widthless": True}, [4, 0, 1]),
        (Y, {"segments": Segments(5, 5, 5, True)}, [0, 2, 0]),
        (Y.real, {}, [0, 0, 0]),
    ],
)
def test_which_slips_are_tried(evidence, values, fields, counts):
    kinds = np.repeat(["number_form", "time_convention", "reflection_sign"], counts).tolist()
    assert [slip.kind for slip in slips(evidence(values, **fields))] == kinds
