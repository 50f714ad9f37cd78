"""The true admittance of each antenna, with a bound on its error.

A `Question` is an antenna in wavelengths and the method to solve it by. Its `Truth` comes from the fast path, or from
the reference package where that is too coarse. `judging` asks for the antennas of the rows. `diagnosis` and `notes`
also ask for altered ones, which `resized` and `other_end` make.
"""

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
#: A margin on the change in Y that a small change of size makes, since the two are not quite in proportion.
_CURVATURE = 1.05


class Question(NamedTuple):
    """A problem whose true admittance is wanted."""

    #: In wavelengths.
    antenna: Antenna
    #: "exact", or "report" for the approximation of the 1968 report's eq. [35].
    method: Method = "exact"

    @classmethod
    def of(cls, sample: Sample) -> "Question":
        """The problem that a row claims to have solved. The method "tem" is the exact solution on a frill."""
        question = cls(sample.model, "report" if sample.method == "report" else "exact")
        return question.on_frill() if sample.method == "tem" else question

    def on_frill(self) -> "Question":
        """The problem with the TEM field alone in the cable's aperture, solved exactly. Other feeds are unchanged."""
        feed = self.antenna.feed
        return Question(replace(self.antenna, feed=Frill(feed.ratio))) if isinstance(feed, Coax) else self


class Truth(NamedTuple):
    """A true admittance, and the most that each of its parts can be wrong by."""

    #: G and B in siemens, with B > 0 capacitive.
    values: tuple[Fraction, Fraction]
    #: Bounds on the errors of G and of B, in siemens.
    errors: tuple[float, float]
    #: The package that computed it.
    source: Literal["fastpath", "reference"]
    #: Whether it was taken from a sweep by `swept_truth`, rather than solved on its own.
    interpolated: bool = False

    @classmethod
    def to_digits(cls, conductance: Any, susceptance: Any, digits: int) -> "Truth":
        """From the reference package's G and B in siemens, each right to one unit in the last of `digits` digits."""
        g, b = exact("conductance", conductance), exact("susceptance", susceptance)
        return cls((g, b), (abs(g) * 10.0 ** (1 - digits), abs(b) * 10.0 ** (1 - digits)), "reference")

    @classmethod
    def of(cls, y: Admittance, interpolated: bool = False) -> "Truth":
        """From either package's result. Only that of the reference package states its `digits`."""
        if y.digits is not None:
            return cls.to_digits(y.conductance, y.susceptance, y.digits)
        values = Fraction(y.conductance), Fraction(y.susceptance)
        return cls(values, (y.conductance_error, y.error), "fastpath", interpolated)

    def __complex__(self) -> complex:
        return complex(float(self.values[0]), float(self.values[1]))

    def agrees_with(self, other: "Truth") -> bool:
        """Whether the two agree, in G and in B, to within the sum of their errors."""
        return all(abs(self.values[n] - other.values[n]) <= self.errors[n] + other.errors[n] for n in (0, 1))


#: A true value, or the packages' refusal to give one.
Answer: TypeAlias = Truth | InputError | AccuracyError


def _answers(antennas: Sequence[Antenna], solver: Solver) -> list[Answer]:
    return [Truth.of(y) if isinstance(y, Admittance) else y for y in solver.answers(antennas)]


def fastpath_answers(questions: Sequence[Question], zeta: Fraction, stand_in: int | None = None) -> list[Answer]:
    """The fast path's answer to each question, in their order. A refusal is returned in its place, and not raised.

    `zeta` is the impedance of free space in ohms. With `stand_in`, the reference package answers to that many digits
    whatever the fast path cannot confirm. A question that is repeated is solved once.
    """
    if not questions:
        return []
    index: dict[Question, int] = {}
    places = [index.setdefault(question, len(index)) for question in questions]
    distinct = list(index)
    answers: dict[int, Answer] = {}
    # Antennas on one cable share work within a batch, and sorting by radius brings them together.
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
    """The reference package's answer to each question, in their order. A refusal is returned in its place.

    Args:
        questions: The problems. One that is repeated is solved once.
        zeta: The impedance of free space, in ohms.
        digits: How many significant digits of G and of B to confirm.
        workers: How many processes share the questions; None leaves that to `run_jobs`.
    """
    distinct = list(dict.fromkeys(questions))
    answers = {}
    with Progress(f"reference, {digits} digits", len(distinct)) as progress:
        jobs = [partial(_answers, [antenna], Solver(zeta, method, digits)) for antenna, method in distinct]
        for index, (truth,) in run_jobs(jobs, workers):
            answers[distinct[index]] = truth
            progress.advance()
    return [answers[question] for question in questions]


def resized(
    antenna: Antenna, radius: Fraction | int = 1, ratio: Fraction | int = 1, length: Fraction | int = 1
) -> Antenna | None:
    """The antenna with its radius, its b/a and its length multiplied by these factors; None if that is out of range.

    A gap has no b/a, and is left as it is.
    """
    try:
        feed = antenna.feed
        if not isinstance(feed, Gap):
            feed = replace(feed, ratio=feed.ratio * ratio)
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
    """For each sample, how far the rounding of its printed inputs may have moved its true G and B, in siemens.

    Each of its `perturbed_antennas` is solved, and the sizes of the changes from its entry in `truths` are added up.
    The result is infinite if one of those antennas is refused. `zeta` is the impedance of free space in ohms.
    """
    answers = iter(
        fastpath_answers([Question(antenna) for sample in samples for antenna in sample.perturbed_antennas], zeta)
    )
    shifts = []
    for sample, truth in zip(samples, truths, strict=True):
        moved = [next(answers) for _ in sample.perturbed_antennas]
        steps = [complex(y) - complex(truth) if isinstance(y, Truth) else complex(math.inf, math.inf) for y in moved]
        shifts.append((_CURVATURE * sum(abs(x.real) for x in steps), _CURVATURE * sum(abs(x.imag) for x in steps)))
    return shifts
