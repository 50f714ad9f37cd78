"""The kinds of golden table, and how `reference` computes one row of each.

`QUANTITIES` has three kinds of admittance table, those of `solution_values`, and one kind for each of the 1968 report's
quantities in `crosscheck.quantities`. `compute_row` is what a worker runs: it turns a row's inputs into its correctly
rounded results. The fast path has no part in it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from itertools import islice

import reference
from reference.models import Models
from reference.problem import AccuracyError, Frill, Method, exact, wave_impedance
from reference.problem.geometry import DIGITS

from ..analysis.cells import from_reference
from ..quantities import truth
from ..quantities.entries import IN_SIEMENS, REPORT_QUANTITIES, SIEMENS, ReportQuantity, Result
from .antenna_rows import ANTENNA_COLUMNS, CABLE_COLUMNS, SURROUNDINGS_COLUMNS, problem_of
from .rounding import Estimate, correctly_rounded
from .solution_values import SOLUTION_KINDS, SolutionKind
from .table import Row

#: In Table II, up to five digits cancel between the two conductances.
_USUAL_CANCELLATION = 4
#: A result that cancels is pursued to this many digits, which the arithmetic of `runtime.wide` still holds.
_MOST_WORKING_DIGITS = 95


@dataclass(frozen=True)
class TableKind:
    """The columns of one kind of table, and the function that computes a row."""

    #: The header's description, in a table that a user asks for. A shipped table has its own.
    description: str
    #: The names of the columns of inputs, and then of those of results.
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    #: Units and signs, in words, for the header.
    conventions: str
    #: Gives the unrounded outputs of a row, from the impedance of free space in ohms and the digits to confirm.
    compute: Callable[[Row, Fraction, int], list[Estimate]]
    #: Rows that agree in these inputs share work.
    shared: tuple[str, ...]


@lru_cache(maxsize=3)
def _models(zeta: Fraction, method: Method, _on_frill: bool) -> Models:
    """The solver, cached so that rows that follow each other on one cable, or on one frill, share the work on it.

    `_on_frill` is only a key of the cache, which keeps a cable's rows and a frill's from displacing each other's work.
    """
    return Models(zeta, method)


def _admittance(row: Row, zeta: Fraction, digits: int) -> list[Estimate]:
    """G and B in siemens of the antenna that the row states."""
    antenna, method = problem_of(row)
    y = _models(zeta, method, isinstance(antenna.feed, Frill))(antenna).estimate(digits)
    return [Estimate((exact("value", part),), exact("error", y.error)) for part in (y.conductance, y.susceptance)]


def _estimates(result: Result, zeta: Fraction, digits: int) -> list[Estimate]:
    """One result of a row, ready to round. G and B each have their own digits; other complex parts share theirs."""
    number, error = result.value(partial(truth.true_value, zeta=zeta, digits=digits), zeta)
    real, imaginary = exact("value", number.real), exact("value", number.imag)
    if result.name in IN_SIEMENS:
        return [Estimate((real,), Fraction(error)), Estimate((-imaginary,), Fraction(error))]
    return [Estimate((real,) if result.name == "root" else (real, imaginary), Fraction(error))]


def _missing_digits(estimate: Estimate, digits: int) -> int:
    """How many more digits the calculation needs for the estimate to have `digits` of its own; 0 if it has them."""
    size = max(map(abs, estimate.parts))
    if estimate.error * 10**digits <= 2 * size:
        return 0
    if estimate.error >= size:
        return digits + 10
    return math.ceil(digits + math.log10(estimate.error / size))


def _of_report(quantity: ReportQuantity, row: Row, zeta: Fraction, digits: int) -> list[Estimate]:
    """The results of a row of one of the 1968 report's quantities.

    The correction to a thin feed's G may be 1e-30 of G itself, so the digits rise until every result has its own.
    """
    results = quantity.results(row)
    working = digits + (_USUAL_CANCELLATION if "correction" in quantity.gives else 0)
    while working <= _MOST_WORKING_DIGITS:
        estimates = [estimate for result in results for estimate in _estimates(result, zeta, working)]
        missing = max(_missing_digits(estimate, digits) for estimate in estimates)
        if not missing:
            return estimates
        working += missing
    raise AccuracyError(f"its results cancel so far that {digits} digits would need over {_MOST_WORKING_DIGITS}")


def _of_solution(quantity: SolutionKind, row: Row, zeta: Fraction, digits: int) -> list[Estimate]:
    """The results of a row that are read off a `Solution`, in the engineering convention.

    Beside an edge H is far below E, and has fewer digits of its own. So the digits rise until every group has them.
    """
    antenna = problem_of(row).antenna
    working = digits
    while working <= DIGITS[1]:
        solution = reference.solve(antenna, convention="engineering", free_space_impedance=zeta, digits=working)
        values = map(from_reference, quantity.values(solution, row))
        estimates = []
        for group in quantity.groups:
            found = list(islice(values, len(group)))
            parts = tuple(exact("value", part) for x in found for part in (x.value.real, x.value.imag))
            estimates.append(Estimate(parts, max(exact("error", x.error) for x in found)))
        shortfall = max(_missing_digits(estimate, digits) for estimate in estimates)
        if not shortfall:
            return estimates
        working += shortfall
    raise AccuracyError(f"one of its results is so small that {digits} digits would need over {DIGITS[1]}")


_WIRE_CONVENTIONS = (
    f"{SIEMENS}; a dipole's length is from tip to tip; loads in ohms, henries and farads; conductivity in S/m; "
    "wire_impedance in ohms per wavelength"
)
#: The quantities whose rows `problem_of` reads.
ADMITTANCES = {
    "admittance": TableKind(
        "The admittance of a coax-fed monopole",
        CABLE_COLUMNS,
        ("conductance", "susceptance"),
        SIEMENS,
        _admittance,
        shared=("radius", "ratio", "permittivity", "end"),
    ),
    "antenna_admittance": TableKind(
        "The admittance of a wire antenna",
        ANTENNA_COLUMNS,
        ("conductance", "susceptance"),
        _WIRE_CONVENTIONS,
        _admittance,
        shared=("radius", "ratio", "permittivity", "end", "frill"),
    ),
    "surroundings_admittance": TableKind(
        "The admittance of a wire antenna, over ground or beside a twin",
        SURROUNDINGS_COLUMNS,
        ("conductance", "susceptance"),
        f"{_WIRE_CONVENTIONS}; above_ground is the height of the middle; the ground's complex permittivity is "
        "ground_permittivity - j ground_loss; twin is from axis to axis; twin_termination in ohms; a horizontal dipole "
        "and a twin have a current that is uniform around the wire",
        _admittance,
        shared=("radius", "ratio", "permittivity", "end", "frill"),
    ),
}
#: Every kind of table, by the name that its header gives as its `quantity`.
QUANTITIES = ADMITTANCES | {
    name: TableKind(
        entry.description, entry.inputs, entry.outputs, entry.conventions, partial(_of_report, entry), entry.shared
    )
    for name, entry in REPORT_QUANTITIES.items()
}
QUANTITIES |= {
    name: TableKind(
        entry.description, entry.inputs, entry.outputs, entry.conventions, partial(_of_solution, entry), entry.inputs
    )
    for name, entry in SOLUTION_KINDS.items()
}


def compute_row(quantity: str, row: Row, free_space_impedance: str, digits: int) -> list[str]:
    """The cells of a row's outputs, correctly rounded.

    Args:
        quantity: A key of `QUANTITIES`.
        row: The cells of the row's inputs.
        free_space_impedance: In ohms, or "120pi".
        digits: The significant digits of each result.

    Raises:
        AccuracyError: `reference` cannot confirm a result to those digits.
    """
    zeta = wave_impedance(free_space_impedance)
    return correctly_rounded(lambda more: QUANTITIES[quantity].compute(row, zeta, more), digits)


def forget() -> None:
    """Drop the work that rows have shared, so that the next is computed from nothing."""
    _models.cache_clear()
    truth.forget()
