"""The true admittance of each antenna: from the fast path, or from the reference where that is too coarse."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import fastpath
import reference
from reference.problem import AccuracyError, Geometry, InputError, exact

from ..runtime.progress import Progress
from ..runtime.workers import run_jobs

#: Rows in one call of the fast path: enough to share work, and few enough to show progress.
_BATCH = 250
#: A change in G is linear in a small change of size, to within this much.
_CURVATURE = 1.05


class Question(NamedTuple):
    geometry: Geometry
    #: "exact", "report" or "tem".
    method: str = "exact"


class Truth(NamedTuple):
    """G and B in siemens, and the most that each can be wrong by."""

    values: tuple[Fraction, Fraction]
    errors: tuple[float, float]
    source: str

    @classmethod
    def to_digits(cls, conductance: Any, susceptance: Any, digits: int) -> "Truth":
        g, b = exact("conductance", conductance), exact("susceptance", susceptance)
        return cls((g, b), (abs(g) * 10.0 ** (1 - digits), abs(b) * 10.0 ** (1 - digits)), "reference")

    def __complex__(self) -> complex:
        return complex(*self.values)


def _call(package: Any, method: str, sizes: Sequence[Any], zeta: Fraction, **more: int) -> Any:
    radius, ratio, length, permittivity, end = sizes
    if method == "tem":
        return package.tem_admittance(radius, ratio, length, end=end, free_space_impedance=zeta, **more)
    return package.admittance(
        radius, ratio, length, permittivity=permittivity, end=end, method=method, free_space_impedance=zeta, **more
    )


def _sizes(g: Geometry) -> tuple[Any, ...]:
    return g.radius, g.ratio, math.inf if g.length is None else g.length, g.permittivity, g.end


def _batch(questions: Sequence[Question], zeta: Fraction) -> list[Truth | InputError | AccuracyError]:
    """Questions of one method. One that the fast path refuses does not take the others with it."""
    columns = [np.array(column, dtype=object) for column in zip(*(_sizes(q.geometry) for q in questions), strict=True)]
    try:
        y = _call(fastpath, questions[0].method, columns, zeta)
    except (InputError, AccuracyError) as error:
        return [error] if len(questions) == 1 else [_batch([question], zeta)[0] for question in questions]
    rows = zip(*(x.tolist() for x in (y.conductance, y.susceptance, y.conductance_error, y.error)), strict=True)
    return [Truth((Fraction(g), Fraction(b)), (g_error, error), "fastpath") for g, b, g_error, error in rows]


def quick(questions: Sequence[Question], zeta: Fraction) -> list[Truth | InputError | AccuracyError]:
    """The fast path's answer to each question, or its refusal."""
    index: dict[Question, int] = {}
    places = [index.setdefault(question, len(index)) for question in questions]
    distinct = list(index)
    answers: dict[int, Truth | InputError | AccuracyError] = {}
    order = sorted(range(len(distinct)), key=lambda i: (float((g := distinct[i].geometry).radius), float(g.ratio)))
    with Progress("true values", len(distinct)) as progress:
        for method in {question.method for question in distinct}:
            rows = [i for i in order if distinct[i].method == method]
            for start in range(0, len(rows), _BATCH):
                batch = rows[start : start + _BATCH]
                answers.update(zip(batch, _batch([distinct[i] for i in batch], zeta), strict=True))
                progress.advance(len(batch))
    return [answers[place] for place in places]


def _careful(question: Question, zeta: Fraction, digits: int) -> Truth:
    y = _call(reference, question.method, _sizes(question.geometry), zeta, digits=digits)
    return Truth.to_digits(y.conductance, y.susceptance, digits)


def careful(questions: Sequence[Question], zeta: Fraction, digits: int, workers: int | None) -> list[Truth]:
    """The reference's answer to each question."""
    distinct, answers = list(dict.fromkeys(questions)), {}
    with Progress(f"reference, {digits} digits", len(distinct)) as progress:
        for index, truth in run_jobs([partial(_careful, question, zeta, digits) for question in distinct], workers):
            answers[distinct[index]] = truth
            progress.advance()
    return [answers[question] for question in questions]


def resized(geometry: Geometry, radius: Any = 1, ratio: Any = 1, length: Any = 1) -> Geometry | None:
    """The antenna with each of these multiplied by a factor; None if that takes it out of range."""
    a, b_over_a, h, permittivity, end = _sizes(geometry)
    try:
        return Geometry.of(a * radius, b_over_a * ratio, h * length, permittivity, end)
    except InputError:
        return None


def other_end(geometry: Geometry) -> Geometry:
    return replace(geometry, end="rod" if geometry.end == "tube" else "tube")


def blurred(
    questions: Sequence[Question], blurs: Sequence[tuple[float, float]], truths: Sequence[Truth], zeta: Fraction
) -> list[float]:
    """How far G moves when the radius and the length move by the shares in `blurs`, which rounding has hidden."""
    moved = []
    for (geometry, method), blur in zip(questions, blurs, strict=True):
        for name, share in zip(("radius", "length"), blur, strict=True):
            down, up = (resized(geometry, **{name: Fraction(1 + sign * share)}) for sign in (-1, 1))
            moved.append(Question(down or up or geometry, method))
    shifts = [
        float(abs(answer.values[0] - truths[row // 2].values[0])) if isinstance(answer, Truth) else math.inf
        for row, answer in enumerate(quick(moved, zeta))
    ]
    return [_CURVATURE * (one + other) for one, other in zip(shifts[::2], shifts[1::2], strict=True)]
