"""The known mistakes: another problem solved than the one that is stated, or a slip on the way from the port."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem import FREE_SPACE_IMPEDANCE, PI, Antenna, Dipole, Gap, InputError, Monopole
from reference.problem.lines import USUAL_LINE

from ..truth import Question, other_end, resized
from .evidence import Evidence


class Burden(NamedTuple):
    """What a mistake must achieve before it is named."""

    #: It makes the error this many times smaller: on one row, and on many.
    alone: float
    many: float
    #: The least `Evidence.weight`.
    weight: float
    #: It has the size of its effect right to this share, or else to the scatter of the rows.
    leeway: float


#: For a slip that changes everything; for a small change of the antenna; for one that a mesh error can imitate
#: closely; and for one with a free parameter.
GROSS, SUBTLE = Burden(5, 2, 1.5, 0.05), Burden(10, 1.5, 2, 0.03)
FINE, FITTED = Burden(10, 5, 2, 0.03), Burden(10, 2, 3, math.inf)


@dataclass(frozen=True, eq=False)
class Mistake:
    name: str
    message: str
    burden: Burden


@dataclass(frozen=True, eq=False)
class Problem(Mistake):
    """The solver's values are `factor` times those of another problem."""

    change: Callable[[Question], Question | None]
    factor: float = 1


@dataclass(frozen=True, eq=False)
class Slip(Mistake):
    """`undo` takes the solver's values back to what they would have been without it."""

    undo: Callable[[Array], Array]


_HALF = Fraction(1, 2)
#: The factors on a and on b/a that a mix-up of radius and diameter gives.
_DIAMETERS: dict[tuple[Fraction | int, Fraction | int], str] = {
    (2, 1): "both radii twice as large",
    (_HALF, 1): "both radii half as large",
    (2, _HALF): "twice the inner radius",
    (_HALF, 2): "half the inner radius",
    (1, 2): "twice the outer radius",
    (1, _HALF): "half the outer radius",
}


def _changed(change: Callable[[Antenna], Antenna | None]) -> Callable[[Question], Question | None]:
    return lambda question: question._replace(antenna=other) if (other := change(question.antenna)) else None


def _other_kind(antenna: Antenna) -> Antenna | None:
    """A dipole for a monopole, or the reverse, with the same numbers."""
    kind = Dipole if antenna.grounded else Monopole
    try:
        a = antenna
        return kind(a.radius, a.length, a.feed, end=a.end, loads=a.loads, wire_impedance=a.wire_impedance)
    except InputError:
        return None


def _lengths(evidence: Evidence) -> Iterator[Problem]:
    """A dipole's length is twice that of its arm."""
    halved, doubled = (_changed(partial(resized, length=factor)) for factor in (_HALF, 2))
    if all(antenna.grounded for antenna in evidence.antennas):
        gaps = all(isinstance(antenna.feed, Gap) for antenna in evidence.antennas)
        message = (
            "A dipole's full length: these are the values of a dipole whose length from tip to tip is the one given. "
            + ("Give --dipole." if gaps else "It has twice the impedance of a monopole of half that length.")
        )
        yield Problem("dipole", message, GROSS, _changed(_other_kind) if gaps else halved, 1 if gaps else 0.5)
        message = "A dipole's full length: the values are those of a monopole half as long. Give its height."
        yield Problem("dipole", message, GROSS, halved)
    else:
        message = "A dipole's full length: the values are those of one twice as long. Give the length from tip to tip."
        yield Problem("dipole", message, GROSS, doubled)
        message = "A dipole's full length: the values are those of one half as long. The length is from tip to tip."
        yield Problem("dipole", message, GROSS, halved)
        message = "A monopole for a dipole: the values are those of a monopole of this height. Leave out --dipole."
        yield Problem("dipole", message, GROSS, _changed(_other_kind))


def problems(evidence: Evidence) -> Iterator[Problem]:
    """Each problem that the solver may have solved instead."""
    if ends := {antenna.end for antenna in evidence.antennas if antenna.arm is not None}:
        words = {"tube": "A rod for a tube", "rod": "A tube for a rod"}[min(ends)] if len(ends) == 1 else "Ends swapped"
        message = f"{words}: the values are those of the other end. Give the right one, by --end or a column end."
        yield Problem("other_end", message, SUBTLE, _changed(other_end))
        yield from _lengths(evidence)
    if evidence.cable is not None and any(sample.method == "exact" for sample in evidence.samples):
        message = (
            "TEM-only excitation: the aperture holds the TEM field alone (a magnetic frill), with no higher modes."
        )
        yield Problem("tem_excitation", message, FINE, Question.on_frill)
        if ends:
            message = "The report's approximation [35]: Y_TEM with the infinite monopole's correction added."
            yield Problem("equation_35", message, FINE, lambda question: question._replace(method="report"))
    annulus = evidence.whole and not any(isinstance(antenna.feed, Gap) for antenna in evidence.antennas)
    for (radius, ratio), words in _DIAMETERS.items():
        if not evidence.samples[0].blur and (annulus or ratio == 1):  # A wire code states its own radius.
            words = words if annulus else words.replace("both radii", "a wire")
            message = f"A diameter for a radius: the values are those of {words}."
            yield Problem("diameter", message, GROSS, _changed(partial(resized, radius=radius, ratio=ratio)))


def _scaling(name: str, message: str, burden: Burden, factor: Array | float) -> Slip:
    return Slip(name, message, burden, lambda seen: seen / factor)


def _ohms(values: Array | float, digits: int = 4) -> str:
    return f"{np.max(values):.{digits}g} ohms" if np.ptp(values) < 1e-6 else "their own impedances"


def digits_between(stated: Array | float, true: Array | float) -> int:
    """Enough to tell two impedances apart."""
    return max(3, 2 - math.floor(math.log10(np.abs(np.divide(true, stated) - 1).max() + 1e-14)))


def wrong_reference(stated: Array | float, true: Array | float, whose: str = "", option: str = "") -> str:
    """The words for an S11 that refers to `true` ohms, and was converted with `stated`."""
    right, wrong = (_ohms(ohms, digits_between(stated, true)) for ohms in (true, stated))
    remedy = f"Give --reference-impedance {option}." if option else "Convert it to an admittance with the right one."
    return f"A wrong reference impedance: S11 refers to {whose}{right}, but was read against {wrong}. {remedy}"


def _references(evidence: Evidence) -> Iterator[Slip]:
    """An S11 on R ohms that is read against R0 makes Y too large by R / R0."""
    stated, cable = evidence.reference, evidence.cable
    found: list[tuple[str, Array | float, Burden]] = []
    if stated is not None:
        if cable is not None:
            found.append((wrong_reference(stated, cable, "the cable's ", "cable"), cable / stated, SUBTLE))
        found += [(wrong_reference(stated, ohms, "", f"{ohms:g}"), ohms / stated, SUBTLE) for ohms in (50, 75)]
        message = (
            f"A wrong reference impedance: Z or Y is in ohms or siemens, but the file says that it is normalised to "
            f"{_ohms(stated)}. Write R 1 in its option line."
        )
        found.append((message, 1 / stated, GROSS))
    elif cable is not None:
        found.append((wrong_reference(float(USUAL_LINE), cable, "the cable's "), cable / float(USUAL_LINE), SUBTLE))
        found.append((wrong_reference(cable, float(USUAL_LINE)), float(USUAL_LINE) / cable, SUBTLE))
    for message, factor, burden in found:
        if (size := np.abs(np.log(factor)).max()) > 1e-9:
            # A factor near 1 is also what a mesh does to the impedance of a cable.
            yield _scaling("reference_impedance", message, FINE if size < 0.05 else burden, factor)


def _images(evidence: Evidence) -> tuple[str, str]:
    """The words for admittances that are half the true ones, and for those that are twice them."""
    if all(antenna.grounded for antenna in evidence.antennas):
        return (
            "A dipole's factor of 2: these are the dipole's admittances, and the monopole's are twice them.",
            "A dipole's factor of 2, applied once too often: the admittances are twice the true ones.",
        )
    return (
        "A dipole's factor of 2, applied once too often: the admittances are half the true ones.",
        "A dipole's factor of 2: these are the admittances of one arm on a ground plane, and the dipole's are half.",
    )


def slips(evidence: Evidence) -> Iterator[Slip]:
    """Each slip that has no free parameter, in the order in which they are undone."""
    # No mesh imitates these, so on many rows they need to do little better than it.
    gross = GROSS._replace(many=1.3, weight=GROSS.weight if evidence.whole else SUBTLE.weight)
    if evidence.whole:
        message = "The opposite time convention: B has the wrong sign. Here B > 0 is capacitive."
        yield Slip("time_convention", message, gross, np.conj)
        lines = (
            [evidence.reference] if evidence.reference is not None else [evidence.cable, np.array(float(USUAL_LINE))]
        )
        for ohms in (line for line in lines if line is not None):
            message = (
                f"A negated S11, on {_ohms(ohms)}: Z and Y have changed places. The waves may be those of the current "
                "or of the magnetic field, or the two may have been subtracted the wrong way round."
            )
            yield Slip("reflection_sign", message, gross, partial(lambda r, seen: 1 / (r * r * seen), ohms))
    for message, factor in zip(_images(evidence), (0.5, 2), strict=True):
        yield _scaling("dipole", message, gross, factor)
    message = "mS for S: the values are 1000 times too large. Say which unit they are in: 'G (mS)'."
    yield _scaling("millisiemens", message, gross, 1000)
    message = "S for mS: the values are 1000 times too small. Check the unit in the header."
    yield _scaling("millisiemens", message, gross, 0.001)
    yield from _references(evidence)
    zeta = evidence.zeta
    other, words = (FREE_SPACE_IMPEDANCE, "376.730313412") if zeta == 120 * PI else (120 * PI, "120pi")
    message = f"A free-space impedance of {words} ohms. If that is meant, give --free-space-impedance {words}."
    yield _scaling("free_space_impedance", message, FINE, float(zeta / other))
