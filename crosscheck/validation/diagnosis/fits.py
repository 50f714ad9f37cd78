"""The mistakes that have a free parameter: a shifted reference plane, a capacitance, and a reference impedance."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem.units import SPEED_OF_LIGHT

from .evidence import Evidence
from .mistakes import FITTED, Mistake, digits_between, wrong_reference

#: The reference plane is looked for within this many half wavelengths of the ground plane.
_TURNS = 40
#: Another plane that fits as well is worth a word if it is within this many.
_NEAR_TURNS = 15
#: A fit needs this many different antennas.
_FEWEST = 3


class Guess(NamedTuple):
    value: float
    #: How many separate values of the parameter were tried before this one, and whether others do as well.
    tries: int = 1
    aliased: bool = False


@dataclass(frozen=True, eq=False)
class Fit(Mistake):
    """Its `message` is empty: the words depend on the value."""

    #: From the parameter and the solver's values, to what they would have been without the mistake.
    undo: Callable[[float, Array], Array]
    #: From the solver's values and the true ones.
    guess: Callable[[Array, Array], Guess]
    #: A change of the parameter that is small.
    step: float
    #: The message, and the figures for the JSON.
    described: Callable[[Guess], tuple[str, dict[str, float]]]


def along(admittances: Array, ohms: Array, phase: Array) -> Array:
    """The admittances at `phase` radians further down a line of `ohms`."""
    tangent = 1j * np.tan(phase)
    return (admittances + tangent / ohms) / (1 + admittances * ohms * tangent)


def _median(values: Array) -> float:
    return float(np.median(finite)) if len(finite := values[np.isfinite(values)]) else 0.0


def _scales(evidence: Evidence) -> Iterator[tuple[str, Array]]:
    """What the frequency of each row may be proportional to. A table in wavelengths does not say."""
    if evidence.hertz is not None:
        yield "hertz", evidence.hertz / SPEED_OF_LIGHT
        return
    yield "fixed", np.ones(len(evidence.radii))
    if np.ptp(evidence.radii):
        yield "radius", evidence.radii


def _shunt(kind: str, scale: Array) -> Fit:
    def described(guess: Guess) -> tuple[str, dict[str, float]]:
        farads = guess.value / math.tau / SPEED_OF_LIGHT
        amount, figures = {
            "hertz": (f"{farads * 1e12:.3g} pF", {"capacitance_f": farads}),
            "fixed": (f"{guess.value * 1e3:.3g} mS of susceptance, if all rows are at one frequency", {}),
            "radius": (f"{farads * 1e12:.3g} pF for each metre of radius", {}),
        }[kind]
        words = f"A constant shunt capacitance at the feed: {amount}. Look at how the port or the gap is modelled."
        return words, figures

    return Fit(
        "shunt_capacitance",
        "",
        FITTED._replace(many=1.7),
        undo=lambda size, seen: seen - 1j * size * scale,
        guess=lambda seen, true: Guess(_median((seen - true).imag / scale)),
        step=1e-9 / scale.max(),
        described=described,
    )


def _shift(kind: str, phase: Array, ohms: Array, line: str) -> Fit:
    def guess(seen: Array, true: Array) -> Guess:
        """Each row gives the distance but for a number of half wavelengths: take the nearest that fits about best."""
        turn = (1 - true * ohms) / (1 + true * ohms) * (1 + seen * ohms) / (1 - seen * ohms)
        nearest = np.angle(turn) / (2 * phase)
        rows = np.argsort(phase)[len(phase) * np.array([1, 2, 3]) // 4]
        turns = np.arange(-_TURNS, _TURNS + 1)
        starts = (nearest[rows, None] + math.pi * turns / phase[rows, None]).ravel()
        starts = np.r_[_median(nearest), starts[np.argsort(abs(starts))]]
        misses = np.nan_to_num(abs(np.log(along(seen, ohms, -starts[:, None] * phase) / true)), nan=9, posinf=9)
        misfits = np.sort(misses)[:, : len(phase) - len(phase) // 5].mean(axis=1)
        fitting = np.flatnonzero(misfits <= 1.5 * misfits.min() + 1e-12)
        near = abs(starts[fitting] - starts[fitting[0]]) * phase.max() < 1
        best = fitting[near][misfits[fitting[near]].argmin()]
        aliased = (abs(starts[fitting[~near]] - starts[best]) * phase[rows[1]] < _NEAR_TURNS * math.pi).any()
        return Guess(float(starts[best]), max(1, int(fitting[0]) // len(rows)), bool(aliased))

    def described(guess: Guess) -> tuple[str, dict[str, float]]:
        unit, factor = {"hertz": ("mm", 1e3), "fixed": ("wavelengths", 1), "radius": ("radii", 1)}[kind]
        size = f"{abs(guess.value) * factor:.3g}"
        where = f"down {line}" if guess.value > 0 else f"beyond the end of {line}"
        where += ", or at planes further off that these rows cannot tell from it" if guess.aliased else ""
        option = kind == "hertz" and guess.value > 0 and line == "the cable"
        words = f"A shifted reference plane: the values are those {size} {unit} {where}. De-embed the port to the "
        words += f"ground plane, or give --reference-plane {size}mm." if option else "feed."
        return words, {"distance_m": guess.value} if kind == "hertz" else {}

    return Fit(
        "reference_plane",
        "",
        FITTED,
        undo=lambda distance, seen: along(seen, ohms, -distance * phase),
        guess=guess,
        step=1e-7 / phase.max(),
        described=described,
    )


def _reference(stated: Array, cable: Array | None) -> Fit:
    def described(guess: Guess) -> tuple[str, dict[str, float]]:
        ohms = float(stated.mean() * math.exp(guess.value))
        words = wrong_reference(stated, ohms, "about ", f"{ohms:.{digits_between(stated, ohms)}g}")
        if cable is not None and abs(cable / ohms - 1).max() < min(1e-3, abs(guess.value) / 10):
            words = wrong_reference(stated, cable, "the cable's ", "cable")
        return words, {"reference_ohms": ohms}

    return Fit(
        "reference_impedance",
        "",
        FITTED._replace(many=2.5),
        undo=lambda logarithm, seen: seen * np.exp(-logarithm),
        guess=lambda seen, true: Guess(_median(np.log(abs(seen / true)))),
        step=1e-7,
        described=described,
    )


def fits(evidence: Evidence) -> Iterator[Fit]:
    """Each mistake with a free parameter, in the order in which they are undone."""
    if not evidence.whole or len(set(evidence.antennas)) < _FEWEST:
        return
    if evidence.reference is not None and not np.ptp(evidence.reference):
        yield _reference(evidence.reference, evidence.cable)
    line = evidence.reference if evidence.cable is None else evidence.cable
    for kind, scale in _scales(evidence):
        if line is not None:
            words = "an air line of the reference impedance" if evidence.cable is None else "the cable"
            yield _shift(kind, math.tau * evidence.index * scale, line, words)
    for kind, scale in _scales(evidence):
        yield _shunt(kind, scale)
