"""The two causes that have a free parameter: a capacitance at the feed, and a shifted reference plane."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from fastpath.numerics.arrays import Array
from reference.problem.loads import SPEED_OF_LIGHT

from ...engineering.cable import cable_impedance
from .evidence import Evidence

#: The reference plane is looked for within this many half wavelengths of the ground plane.
_TURNS = 40


class Fit(NamedTuple):
    name: str
    message: str
    predicted: Array
    #: How many separate values of the parameter were tried before this one.
    tries: int = 1


def _scales(evidence: Evidence) -> Iterator[tuple[str, Array]]:
    """What the frequency of each row may be proportional to. A table in wavelengths does not say."""
    hertz = [case.sample.hertz for case in evidence.cases]
    if all(hertz):
        yield "hertz", np.array(hertz, dtype=float)
        return
    yield "fixed", np.ones(len(hertz))
    radii = np.array([float(case.sample.model.radius) for case in evidence.cases])
    if np.ptp(radii):
        yield "radius", radii


def _fitted(evidence: Evidence, model: Callable[[float], Array], start: float, step: float) -> float:
    """The parameter of `model` by least squares (Gauss and Newton), over the rows that it fits best."""
    value = start
    for _ in range(4):
        predicted = model(value)
        rows = evidence.best_rows(predicted)
        slope = ((model(value + step) - model(value - step)) / (2 * step * abs(predicted)))[rows]
        value += np.vdot(slope, ((evidence.seen - predicted) / abs(predicted))[rows]).real / np.vdot(slope, slope).real
    return float(value)


def shunts(evidence: Evidence) -> Iterator[Fit]:
    for kind, scale in _scales(evidence):

        def model(size: float, scale: Array = scale) -> Array:
            return evidence.true + 1j * size * scale

        start = np.median((evidence.seen - evidence.true).imag / scale)
        size = _fitted(evidence, model, start, 1e-3 / scale.max())
        amount = {
            "hertz": f"{size / math.tau * 1e12:.3g} pF",
            "fixed": f"{size * 1e3:.3g} mS of susceptance, if all rows are at one frequency",
            "radius": f"{size / math.tau / SPEED_OF_LIGHT * 1e12:.3g} pF for each metre of radius",
        }[kind]
        message = f"A constant shunt capacitance at the feed: {amount}. Look at how the port or the gap is modelled."
        yield Fit("shunt_capacitance", message, model(size))


def shifts(evidence: Evidence, zeta: Fraction) -> Iterator[Fit]:
    geometries = [case.sample.model.geometry for case in evidence.cases]
    z0 = np.array([float(cable_impedance(g.ratio, g.permittivity, zeta)) for g in geometries])
    index = np.sqrt([float(g.permittivity) for g in geometries])
    true, seen = ((1 - y * z0) / (1 + y * z0) for y in (evidence.true, evidence.seen))
    for kind, scale in _scales(evidence):
        phase = math.tau * index * scale / (SPEED_OF_LIGHT if kind == "hertz" else 1)

        def model(distance: float, phase: Array = phase) -> Array:
            tangent = 1j * np.tan(distance * phase)
            return (evidence.true + tangent / z0) / (1 + evidence.true * z0 * tangent)

        # Each row gives the distance but for a number of half wavelengths: take the nearest that fits about best.
        nearest = np.angle(true / seen) / (2 * phase)
        row = int(np.argsort(phase)[len(phase) // 2])
        starts = [np.median(nearest)]
        starts += sorted((nearest[row] + n * math.pi / phase[row] for n in range(-_TURNS, _TURNS + 1)), key=abs)
        misfits = np.nan_to_num([np.median(evidence.misfit(model(start))) for start in starts], nan=np.inf)
        fitting = np.flatnonzero(misfits <= 2 * misfits.min() + 1e-12)
        tries, aliased = int(fitting[0]), (fitting > 0).sum() > 1
        distance = _fitted(evidence, model, starts[tries], 1e-6 / phase.max())
        unit, factor = {"hertz": ("mm", 1e3), "fixed": ("wavelengths", 1), "radius": ("radii", 1)}[kind]
        where = "down the cable" if distance > 0 else "beyond the end of the cable"
        where += ", or at planes further off that these rows cannot tell from it" if aliased else ""
        message = (
            f"A shifted reference plane: the values are those {abs(distance) * factor:.3g} {unit} {where}. "
            "De-embed the port to the ground plane."
        )
        yield Fit("reference_plane", message, model(distance), max(tries, 1))


def rivals(evidence: Evidence, rows: Array, offsets: bool) -> Iterator[Array]:
    """Free fits that mean nothing. A fitted cause counts only where the rows can tell it from all of these."""
    seen, true = evidence.seen[rows], evidence.true[rows]
    weight = abs(true) ** -2.0

    def slope(x: Array, y: Array) -> complex:
        return complex(np.vdot(weight * x, y) / np.vdot(weight * x, x))

    yield evidence.true * slope(true, seen)
    yield evidence.true.real * slope(true.real, seen.real) + 1j * evidence.true.imag * slope(true.imag, seen.imag)
    if offsets:
        yield evidence.true + slope(np.ones(len(rows)), seen - true)
