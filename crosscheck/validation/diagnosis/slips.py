"""Slips in the signs and the forms of numbers, none of which has a figure to fit.

They are a complex number written in one form and labelled as another, the opposite time convention, and a negated S11.
Each is undone by working back from the admittance to the number that was in the file, and reading that as it was meant.
`choice` tries what `slips` yields.
"""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem.lines import USUAL_LINE

from .evidence import Evidence
from .mistakes import FoundMistake, Slip, ohms_text

_PARTS = "real and imaginary parts"
_POLAR = "a magnitude and an angle"
_DECIBELS = "decibels and an angle"


def _polar(magnitude: Array, degrees: Array) -> Array:
    return magnitude * np.exp(1j * np.radians(degrees))


def _degrees(values: Array) -> Array:
    return np.angle(values, deg=True)


def _parts_under_polar(read: Array) -> Array:
    """The number that was meant, if its real and imaginary parts were read as a magnitude and degrees.

    An imaginary part makes a small angle. So a value that was read on the left of the plane had a negative real part.
    """
    sign = np.sign(read.real)
    return sign * abs(read) + 1j * _degrees(sign * read)


def _polar_under_parts(read: Array) -> Array:
    """The number that was meant, if its magnitude and degrees were read as real and imaginary parts."""
    return _polar(read.real, read.imag)


def _radians_under_degrees(read: Array) -> Array:
    """The number that was meant, if its angle in radians was read as degrees."""
    return abs(read) * np.exp(1j * _degrees(read))


def _swapped(read: Array) -> Array:
    return read.imag + 1j * read.real


#: For each wrong form of an S11: what was done, and the S11 that was meant, from the one that was read.
_FORMS_OF_S11: dict[str, Callable[[Array], Array]] = {
    f"S11 is written as {_PARTS}, but labelled as {_POLAR}": _parts_under_polar,
    f"S11 is written as {_PARTS}, but labelled as {_DECIBELS}": lambda s: 20 * np.log10(abs(s)) + 1j * _degrees(s),
    f"S11 is written as {_POLAR}, but labelled as {_PARTS}": _polar_under_parts,
    f"S11 is written as {_POLAR}, but labelled as {_DECIBELS}": lambda s: _polar(20 * np.log10(abs(s)), _degrees(s)),
    f"S11 is written as {_DECIBELS}, but labelled as {_PARTS}": lambda s: _polar(10 ** (s.real / 20), s.imag),
    f"S11 is written as {_DECIBELS}, but labelled as {_POLAR}": lambda s: _polar(10 ** (-abs(s) / 20), _degrees(-s)),
    "the decibels of S11 are 10 log of its magnitude, where 20 log is meant": lambda s: s * abs(s),
    "the angle of S11 is in radians, but labelled as degrees": _radians_under_degrees,
    "the real and imaginary parts of S11 have changed places": _swapped,
}
#: The same for an impedance.
_FORMS_OF_Z: dict[str, Callable[[Array], Array]] = {
    f"Z is written as {_POLAR}, but labelled as R and X": _polar_under_parts,
    "the angle of Z or Y is in radians, but labelled as degrees": _radians_under_degrees,
    "R and X have changed places": _swapped,
    "G and B have changed places": lambda z: 1 / _swapped(1 / z),
}


def _through_s11(meant: Callable[[Array], Array], ohms: Array, values: Array) -> Array:
    """Correct admittances by applying `meant` to their S11 on a line of `ohms`."""
    s11 = meant((1 - ohms * values) / (1 + ohms * values))
    return (1 - s11) / (1 + s11) / ohms


def _through_z(meant: Callable[[Array], Array], values: Array) -> Array:
    """Correct admittances by applying `meant` to their impedances."""
    return 1 / meant(1 / values)


def _number_form(words: str, undo: Callable[[Array], Array]) -> Slip:
    return Slip(FoundMistake("number_form", f"A wrong form of number: {words}."), undo)


def _number_forms(evidence: Evidence) -> Iterator[Slip]:
    """The wrong forms of S11 if the rows have a reference impedance, or else those of Z; and a B that lost its sign."""
    if evidence.reference is not None:
        for words, meant in _FORMS_OF_S11.items():
            yield _number_form(words, partial(_through_s11, meant, evidence.reference))
    else:
        for words, meant in _FORMS_OF_Z.items():
            yield _number_form(words, partial(_through_z, meant))
    signs = np.sign(evidence.true.imag)
    if np.ptp(signs) and not np.ptp(np.sign(evidence.seen.imag)):
        words = "X or B has lost its sign, as it does when it is worked out from abs(Z) and R"
        yield _number_form(words, lambda values: values.real + 1j * signs * abs(values.imag))


def _time_conventions() -> Iterator[Slip]:
    """The opposite time convention, which negates B; and a mixture of the two, which negates G."""
    words = "The opposite time convention: B has the wrong sign. Here B > 0 is capacitive."
    yield Slip(FoundMistake("time_convention", words), np.conj, common=True)
    words = (
        "Two time conventions mixed: B is right and G is negated, so the waves travel inwards. Look at the sign of "
        "the exponent in the kernel, or at the sign of the absorber."
    )
    yield Slip(FoundMistake("time_convention", words), lambda values: -np.conj(values))


def _negated_reflections(evidence: Evidence) -> Iterator[Slip]:
    """A negated S11, on the reference impedance (or else the usual 50 ohms) and on the cable's impedance.

    The solver may have formed its S11 on the cable, whatever it has converted it to since.
    """
    usual = np.array(float(USUAL_LINE))
    for ohms in (usual if evidence.reference is None else evidence.reference, evidence.cable):
        if ohms is not None:
            words = (
                f"A negated S11, on {ohms_text(ohms)}: Z and Y have changed places. The waves may be those of the "
                "current or of the magnetic field, or the two may have been subtracted the wrong way round."
            )
            yield Slip(FoundMistake("reflection_sign", words), partial(_through_s11, np.negative, ohms), common=True)


def slips(evidence: Evidence) -> Iterator[Slip]:
    """The slips to try on these rows, in the order in which they are undone.

    A wire code's own output states the form of its numbers, so it is tried only for the time conventions.
    """
    converted = evidence.given.imag.any() and not evidence.of_wire_code
    if converted:
        yield from _number_forms(evidence)
    if evidence.with_susceptance:
        yield from _time_conventions()
    if converted:
        yield from _negated_reflections(evidence)
