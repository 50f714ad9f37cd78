"""The estimate of the error reaches the rounding: from the reference, through every quantity, to the last digit."""

from decimal import Context
from fractions import Fraction

import pytest

from crosscheck import load_table
from crosscheck.runtime.digits import decimal_text
from crosscheck.tables.quantities import QUANTITIES, compute_row
from reference import FREE_SPACE_IMPEDANCE

#: A shipped row of each quantity, and of each way to compute one.
ROWS = [("benchmarks", 5), ("wire-benchmarks", 0), ("table-ii", 8), ("table-i", 0), ("table-i", 9), ("figure-8", 16)]
ROWS += [("modal-roots", 0), ("kernels-and-moments", 0)]
ROWS += [(f"graded-{name}", 0) for name in ("collocation-matrix", "collocation", "gap-potential")]
ROWS += [(f"graded-{name}", 0) for name in ("tail", "ring-kernel", "feed-function", "piecewise-linear")]
ROWS += [("surroundings-benchmarks", 0), ("near-fields", 0), ("received-currents", 0), ("mutual-impedances", 0)]


def test_every_quantity_is_among_the_rows():
    assert {load_table(name).quantity for name, _ in ROWS} == QUANTITIES.keys()


@pytest.mark.parametrize(
    ("name", "index"),
    [
        pytest.param(*row, marks=[pytest.mark.slow] * row[0].startswith(("table", "surr", "near", "rece", "mutual")))
        for row in ROWS
    ],
)
def test_the_error_that_is_handed_to_the_rounding_covers_the_true_one(name, index):
    table = load_table(name)
    quantity, row = QUANTITIES[table.quantity], table.rows[index]
    estimates = quantity.compute(row, FREE_SPACE_IMPEDANCE, 5)
    found = [(part, estimate.error) for estimate in estimates for part in estimate.parts]
    for (part, error), column in zip(found, quantity.outputs, strict=True):
        assert 0 < abs(part - Fraction(row[column])) < error or part == 0 == Fraction(row[column]), column
    if table.quantity == "feed_correction":
        assert estimates[4].error >= estimates[0].error + estimates[2].error


@pytest.mark.parametrize("column", ["conductance", pytest.param("susceptance", marks=pytest.mark.slow)])
def test_a_real_row_beside_a_tie_is_rounded_to_its_own_side(column):
    """Y is in proportion to 1/zeta, which puts it 1e-9 of a unit from a tie. The first attempt cannot tell the side."""
    row = load_table("benchmarks").rows[5]
    for value, cell in (("1.2345499999999e-3", "1.2345e-03"), ("1.2345500000001e-3", "1.2346e-03")):
        zeta = FREE_SPACE_IMPEDANCE * Fraction(row[column]) / Fraction(value)
        ohms = decimal_text(Fraction(Context(prec=25).divide(zeta.numerator, zeta.denominator)))
        assert compute_row("admittance", row, ohms, 5)[column == "susceptance"] == cell
