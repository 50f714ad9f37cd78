"""The graded cases of every stage of the report, from the geometries of its Table II out to the corners of the range.

They are the rows of the shipped tables `graded-...`, and what another implementation is tried on.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import product
from typing import NamedTuple, TypeAlias

from reference.problem import PI
from reference.problem.radii import REGIONS

from ..runtime.digits import plain
from .report_cases import TABLE_I, TABLE_II

#: The inputs of a row, in the order of its quantity's.
Inputs: TypeAlias = tuple[str | int | Fraction, ...]


class Feed(NamedTuple):
    """One geometry, as decimals that a double carries whole."""

    grade: str
    #: a and h in wavelengths, and b/a.
    radius: str
    ratio: str
    length: str
    #: Nearly k a, for the stages that take their radii in radians.
    ka: str

    def radii(self, *quarters: int) -> list[Fraction]:
        """A and B, and then the radii at so many quarters of the gap."""
        A = Fraction(self.ka)
        return [A + A * (Fraction(self.ratio) - 1) * count / 4 for count in (0, 4, *quarters)]

    @property
    def gap(self) -> Fraction:
        """b - a, in wavelengths."""
        return Fraction(self.radius) * (Fraction(self.ratio) - 1)


FEEDS = (
    Feed("easy", *TABLE_II[0], "0.25", "0.05818"),
    Feed("easy", *TABLE_I, "0.25", "0.0999"),
    Feed("easy", *TABLE_II[8], "0.75", "0.3142"),
    Feed("moderate", "0.001", "10", "0.5", "0.006283"),
    Feed("moderate", "0.1", "1.05", "1.3", "0.6283"),
    Feed("hard", "0.00001", "100", "0.05", "0.00006283"),
    Feed("hard", "0.5", "1.001", "0.75", "3.142"),
    Feed("cruel", "0.00000001", "10000", "0.25", "0.00000006284"),
    Feed("cruel", "2", "1.175", "1", "12.56"),
    Feed("cruel", "0.05", "1.000000001", "0.25", "0.3142"),
)
#: The rest of Table II, for the stages that have one value for a feed.
_OTHER_FEEDS = [feed for feed in TABLE_II if feed not in [known[1:3] for known in FEEDS]]
#: With these digits, k times a size gives that size back to far more than a table's 30.
_RADIAN_DIGITS = 40


def _with_table_ii(feed: Feed) -> list[tuple[str, str]]:
    return [(feed.radius, feed.ratio), *(_OTHER_FEEDS if feed == FEEDS[0] else [])]


def _roots(feed: Feed) -> Iterator[Inputs]:
    """The report sums 400 modes."""
    for _, ratio in _with_table_ii(feed):
        yield from product([ratio], (1, 2, 3, 10, 400))


def _integrals(feed: Feed) -> Iterator[Inputs]:
    """Each moment apart, and with XL = XK, where its integral converges slowest."""
    quarters = {
        "kernel": [(1, 2), (3, 1)],
        "edge_term": [(1, 4), (4, 4)],
        "beta": [(1, 2), (3, 3)],
        "mu": [(3, 2), (1, 1)],
    }
    for function, pairs in quarters.items():
        for region, pair in product(REGIONS, pairs):
            yield function, region, *feed.radii(*pair)


def _tails(feed: Feed) -> Iterator[Inputs]:
    """The tails start at 25/A, where Appendix B's two terms hold. The terms in R+ show only right beside the wire."""
    A, B, middle = feed.radii(2)
    cut, step = Fraction(plain(25 / A, 2)), min((B - A) / 4, A / 40)
    inner, outer = A + step, A + 2 * step
    for function, pair in (("beta_tail", (inner, outer)), ("mu_tail", (outer, inner))):
        yield function, A, B, *pair, cut, "exact"
        yield function, A, B, middle, middle, cut, "exact"
    yield "tem_tail", A, B, A, B, cut, "exact"
    yield "tem_tail", A, B, A, B, cut / 5, "exact"


def _matrix(feed: Feed) -> Iterator[Inputs]:
    """Three steps have every case of eq. [22]."""
    yield from product([feed.radius], [feed.ratio], [3], range(1, 5), range(1, 5))


def _collocation(feed: Feed) -> Iterator[Inputs]:
    yield from ((*sizes, 6) for sizes in _with_table_ii(feed))


def _gap_voltage(feed: Feed) -> Iterator[Inputs]:
    yield from product([feed.radius], [feed.ratio], [6], (1, 3, 5, 7, 9, 11, 12))


def _gap_potential(feed: Feed) -> Iterator[Inputs]:
    yield from product([feed.radius], [feed.ratio], ("0.25", "0.9"))


def _ring_kernel(feed: Feed) -> Iterator[Inputs]:
    near = Fraction(feed.radius) / (10**6 if feed.grade == "cruel" else 2)
    yield from product([feed.radius], (near, 2 * Fraction(feed.length)))


def _feed_function(feed: Feed) -> Iterator[Inputs]:
    yield from product([feed.radius], [feed.ratio], (0, feed.length))


def _piecewise_linear(feed: Feed) -> Iterator[Inputs]:
    yield from product([feed.radius], [feed.ratio], [feed.length], [8], (0, 4, 7))


def _modal_current(feed: Feed) -> Iterator[Inputs]:
    """Within a few widths of the gap, where a higher mode still shows."""
    radius = Fraction(feed.radius)
    inwards = 1 + Fraction(1 if radius < 1 else -1, 10 ** (_RADIAN_DIGITS - 1))  # Rounding must not leave the range.
    for mode, height in ((1, feed.gap), (2, feed.gap / 4), (3, 2 * feed.gap)):
        yield 2 * PI * radius * inwards, feed.ratio, mode, 2 * PI * height


def _admittance(feed: Feed) -> Iterator[Inputs]:
    for sizes, method in product(_with_table_ii(feed), ("tem", "exact")):
        yield *sizes, "inf", 1, "tube", method
    for method in ("tem", "exact", "report"):
        yield feed.radius, feed.ratio, feed.length, 1, "tube", method


#: By quantity: its rows for one feed.
ROWS_OF: dict[str, Callable[[Feed], Iterator[Inputs]]] = {
    "modal_root": _roots,
    "integral": _integrals,
    "tail": _tails,
    "collocation_matrix": _matrix,
    "collocation": _collocation,
    "gap_voltage": _gap_voltage,
    "gap_potential": _gap_potential,
    "ring_kernel": _ring_kernel,
    "feed_function": _feed_function,
    "piecewise_linear": _piecewise_linear,
    "modal_current": _modal_current,
    "admittance": _admittance,
}


def table_name(quantity: str) -> str:
    """That of the shipped table which holds a quantity's graded cases."""
    return "graded-" + quantity.replace("_", "-")


def graded_rows(quantity: str) -> Iterator[tuple[str, ...]]:
    """The inputs of each row, and then its grade. A row that two feeds share has the easier grade."""
    grades: dict[tuple[str, ...], str] = {}
    for feed in FEEDS:
        for inputs in ROWS_OF[quantity](feed):
            cells = tuple(plain(x, _RADIAN_DIGITS) if isinstance(x, Fraction) else str(x) for x in inputs)
            grades.setdefault(cells, feed.grade)
    return ((*cells, grade) for cells, grade in grades.items())
