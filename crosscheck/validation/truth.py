"""The true admittance of each antenna: from the fast path, or from the reference where that is too coarse."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, Literal, NamedTuple, TypeAlias

from reference.problem import AccuracyError, Admittance, Antenna, Coax, Frill, Gap, InputError, Method, exact

from ..analysis.values import Solver
from ..readers.samples import Sample
from ..runtime.progress import Progress
from ..runtime.workers import run_jobs

#: Rows in one call of the fast path: enough to share work, and few enough to show progress.
_BATCH = 250
#: A change in Y is linear in a small change of size, to within this much.
_CURVATURE = 1.05


class Question(NamedTuple):
    antenna: Antenna
    method: Method = "exact"

    @classmethod
    def of(cls, sample: Sample) -> "Question":
        """What a row claims to have solved."""
        question = cls(sample.model, "report" if sample.method == "report" else "exact")
        return question.on_frill() if sample.method == "tem" else question

    def on_frill(self) -> "Question":
        """The same, with the TEM field alone in the cable's aperture."""
        feed = self.antenna.feed
        return Question(replace(self.antenna, feed=Frill(feed.ratio))) if isinstance(feed, Coax) else self


class Truth(NamedTuple):
    """G and B in siemens, and the most that each can be wrong by."""

    values: tuple[Fraction, Fraction]
    errors: tuple[float, float]
    source: Literal["fastpath", "reference"]
    interpolated: bool = False

    @classmethod
    def to_digits(cls, conductance: Any, susceptance: Any, digits: int) -> "Truth":
        g, b = exact("conductance", conductance), exact("susceptance", susceptance)
        return cls((g, b), (abs(g) * 10.0 ** (1 - digits), abs(b) * 10.0 ** (1 - digits)), "reference")

    @classmethod
    def of(cls, y: Admittance, interpolated: bool = False) -> "Truth":
        if y.digits is not None:
            return cls.to_digits(y.conductance, y.susceptance, y.digits)
        values = Fraction(y.conductance), Fraction(y.susceptance)
        return cls(values, (y.conductance_error, y.error), "fastpath", interpolated)

    def __complex__(self) -> complex:
        return complex(float(self.values[0]), float(self.values[1]))

    def agrees_with(self, other: "Truth") -> bool:
        return all(abs(self.values[n] - other.values[n]) <= self.errors[n] + other.errors[n] for n in (0, 1))


#: A true value, or the packages' refusal to give one.
Answer: TypeAlias = Truth | InputError | AccuracyError


def _answers(antennas: Sequence[Antenna], solver: Solver) -> list[Answer]:
    return [Truth.of(y) if isinstance(y, Admittance) else y for y in solver.answers(antennas)]


def fastpath_answers(questions: Sequence[Question], zeta: Fraction, stand_in: int | None = None) -> list[Answer]:
    """The fast path's answer to each question, or its refusal. The reference may `stand_in`, to so many digits."""
    if not questions:
        return []
    index: dict[Question, int] = {}
    places = [index.setdefault(question, len(index)) for question in questions]
    distinct = list(index)
    answers: dict[int, Answer] = {}
    order = sorted(range(len(distinct)), key=lambda i: float(distinct[i].antenna.radius))
    with Progress("true values", len(distinct)) as progress:
        for method in {question.method for question in distinct}:
            rows = [i for i in order if distinct[i].method == method]
            for start in range(0, len(rows), _BATCH):
                batch = rows[start : start + _BATCH]
                found = _answers([distinct[i].antenna for i in batch], Solver(zeta, method, stand_in=stand_in))
                answers.update(zip(batch, found, strict=True))
                progress.advance(len(batch))
    return [answers[place] for place in places]


def reference_answers(questions: Sequence[Question], zeta: Fraction, digits: int, workers: int | None) -> list[Answer]:
    """The reference's answer to each question."""
    distinct, answers = list(dict.fromkeys(questions)), {}
    with Progress(f"reference, {digits} digits", len(distinct)) as progress:
        jobs = [partial(_answers, [antenna], Solver(zeta, method, digits)) for antenna, method in distinct]
        for index, (truth,) in run_jobs(jobs, workers):
            answers[distinct[index]] = truth
            progress.advance()
    return [answers[question] for question in questions]


def resized(
    antenna: Antenna, radius: Fraction | int = 1, ratio: Fraction | int = 1, length: Fraction | int = 1
) -> Antenna | None:
    """The antenna with each of these multiplied by a factor; None if that takes it out of range."""
    try:
        feed = (
            antenna.feed if isinstance(antenna.feed, Gap) else replace(antenna.feed, ratio=antenna.feed.ratio * ratio)
        )
        return replace(antenna, radius=antenna.radius * radius, length=antenna.length * length, feed=feed)
    except InputError:
        return None


def other_end(antenna: Antenna) -> Antenna | None:
    """A rod for a tube, or a tube for a rod; None if the feed or the wire allows only the one."""
    try:
        return replace(antenna, end="rod" if antenna.end == "tube" else "tube")
    except InputError:
        return None


def input_rounding_errors(
    samples: Sequence[Sample], truths: Sequence[Truth], zeta: Fraction
) -> list[tuple[float, float]]:
    """How far the rounding of each sample's inputs may have moved its true G and B."""
    answers = iter(
        fastpath_answers([Question(antenna) for sample in samples for antenna in sample.perturbed_antennas], zeta)
    )
    shifts = []
    for sample, truth in zip(samples, truths, strict=True):
        moved = [next(answers) for _ in sample.perturbed_antennas]
        steps = [complex(y) - complex(truth) if isinstance(y, Truth) else complex(math.inf, math.inf) for y in moved]
        shifts.append((_CURVATURE * sum(abs(x.real) for x in steps), _CURVATURE * sum(abs(x.imag) for x in steps)))
    return shifts
