"""Rows that are judged against a true value of the test's own choosing, so that nothing has to be solved."""

from fractions import Fraction

from crosscheck.readers.samples import Reading, Results, Sample
from crosscheck.validation.judging import Rules, judged
from crosscheck.validation.outcome import Outcome
from crosscheck.validation.tolerances import Tolerance
from crosscheck.validation.truth import Question, Truth
from reference import Dipole, Gap

WIRE = Dipole("0.001", "0.5", Gap("0.02"))
#: In siemens. Its modulus is 0.013.
TRUE = 0.012 - 0.005j
#: The bounds on the errors of a true G and B that are as good as exact.
SURE = 1e-30, 1e-30


def sample(y, slack=(0, 0), antenna=WIRE, place="line 2", name="", **fields):
    parts = Reading(Fraction(y.real), slack[0], 12), Reading(Fraction(y.imag), slack[1], 12)
    return Sample(place, name, antenna, parts, **fields)


def truth(y, errors=SURE, source="fastpath", **fields):
    return Truth((Fraction(y.real), Fraction(y.imag)), errors, source, **fields)


def results(*samples, **fields):
    return Results("run", "table", list(samples), **fields)


def case(y, true=TRUE, tolerance=None, errors=SURE, **fields):
    """The judged row of a solver that gives `y`. A true value that is in doubt is the reference's, and so is final."""
    row = sample(y, **fields)
    known = {Question.of(row): truth(true, errors, "fastpath" if errors == SURE else "reference")}
    return judged(results(row), Rules(tolerance or Tolerance(), known=known))[0]


def outcome(cases, tolerance=None, series=(), **fields):
    found = results(*(x.sample for x in cases))
    return Outcome(found, tolerance or Tolerance(), cases, series, [], [], [], [], **fields)
