"""Judged rows whose values and true values a test chooses, so that nothing need be solved."""

from fractions import Fraction

import pytest

from crosscheck.readers.samples import Reading, Results, Sample
from crosscheck.validation.comparisons import Case, Comparison, Deviation
from crosscheck.validation.diagnosis.evidence import Evidence
from crosscheck.validation.judging import whole_measures
from crosscheck.validation.tolerances import Tolerance
from crosscheck.validation.truth import Truth
from reference.problem import Coax, Monopole


def _case(row, value, true, antenna=None, slack=0, tolerance=0.01, **fields):
    antenna = antenna or Monopole(Fraction(row, 1000), Fraction(row, 10), Coax(2))
    readings = tuple(Reading(Fraction(x), slack, 9) for x in (value.real, value.imag))
    sample = Sample(f"line {row}", "", antenna, readings if isinstance(value, complex) else readings[:1], **fields)
    truth, allowed = Truth((Fraction(true.real), Fraction(true.imag)), (0, 0), "fastpath"), Tolerance(whole=tolerance)
    pairs = zip(sample.parts[: 1 if sample.widthless else 2], truth.values, strict=False)
    parts = tuple(Comparison.of(reading, x, 0, 0, allowed, abs(true)) for reading, x in pairs)
    deviation = Deviation.of(parts, 50)
    return Case.of(sample, truth, parts, whole_measures(deviation, len(parts), allowed), deviation)


@pytest.fixture
def rows():
    """Makes cases. A real value is G alone. A keyword is a field of the samples, or a list with one for each.

    By default, row n is a tube 1 mm in radius and 0.1 m high, on a cable with b/a = 2, at a wavelength of 1/n metres.
    """

    def rows(values, true=None, **fields):
        return [
            _case(n + 1, *pair, **{name: x[n] if isinstance(x, list) else x for name, x in fields.items()})
            for n, pair in enumerate(zip(values, values if true is None else true, strict=True))
        ]

    return rows


@pytest.fixture
def evidence(rows):
    """Makes the evidence of such rows."""
    return lambda *values, **fields: Evidence(rows(*values, **fields), Results("run", "table", []))
