"""The graded cases of every stage of the 1968 report, from the feeds of its Table II out to the corners of the range.

They are the rows of the shipped tables `graded-...`, on which the validator tries another program of the report.
`FEEDS` lists the geometries with their grades, and `ROWS_OF` has a function for each quantity that gives its rows for
one of them.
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
    """One graded geometry, as decimals short enough to pass through a double unchanged."""

    grade: str
    #: a, in wavelengths.
    radius: str
    #: b/a.
    ratio: str
    #: h, in wavelengths.
    length: str
    #: Nearly k a, for the stages that take their radii in radians.
    ka: str

    def radii(self, *quarters: int) -> list[Fraction]:
        """A = ka and B = kb, and then the radius, times k, at each of so many `quarters` of the way from A to B."""
        A = Fraction(self.ka)
        return [A + A * (Fraction(self.ratio) - 1) * count / 4 for count in (0, 4, *quarters)]

    @property
    def aperture(self) -> Fraction:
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
_OTHER_FEEDS = [feed for feed in TABLE_II if feed not in [(known.radius, known.ratio) for known in FEEDS]]
#: With these digits, k times a size gives that size back to far more than a table's 30.
_RADIAN_DIGITS = 40


def _with_table_ii(feed: Feed) -> list[tuple[str, str]]:
    """a and b/a of this feed. The first feed brings the rest of Table II along, at its own grade."""
    return [(feed.radius, feed.ratio), *(_OTHER_FEEDS if feed == FEEDS[0] else [])]


def _roots(feed: Feed) -> Iterator[Inputs]:
    """The first roots, and the 400th, which is the last that the report sums."""
    for _, ratio in _with_table_ii(feed):
        yield from product([ratio], (1, 2, 3, 10, 400))


def _integrals(feed: Feed) -> Iterator[Inputs]:
    """K, M, and each moment both with its radii apart and with XL = XK, where its integral converges slowest."""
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
    cut = Fraction(plain(25 / A, 2))
    step = min((B - A) / 4, A / 40)
    inner, outer = A + step, A + 2 * step
    for function, pair in (("beta_tail", (inner, outer)), ("mu_tail", (outer, inner))):
        yield function, A, B, *pair, cut, "exact"
        yield function, A, B, middle, middle, cut, "exact"
    yield "tem_tail", A, B, A, B, cut, "exact"
    yield "tem_tail", A, B, A, B, cut / 5, "exact"


def _matrix(feed: Feed) -> Iterator[Inputs]:
    """Every entry of the matrix for three steps, which are enough to have every case of eq. [22]."""
    yield from product([feed.radius], [feed.ratio], [3], range(1, 5), range(1, 5))


def _collocation(feed: Feed) -> Iterator[Inputs]:
    """Y_a_inf by the report's own six steps."""
    yield from ((*sizes, 6) for sizes in _with_table_ii(feed))


def _gap_voltage(feed: Feed) -> Iterator[Inputs]:
    """f(r) by six steps, at the positions of Table I, in twelfths."""
    yield from product([feed.radius], [feed.ratio], [6], (1, 3, 5, 7, 9, 11, 12))


def _gap_potential(feed: Feed) -> Iterator[Inputs]:
    yield from product([feed.radius], [feed.ratio], ("0.25", "0.9"))


def _ring_kernel(feed: Feed) -> Iterator[Inputs]:
    """K_a close to the ring, where it is nearly singular, and at twice the length."""
    near = Fraction(feed.radius) / (10**6 if feed.grade == "cruel" else 2)
    yield from product([feed.radius], (near, 2 * Fraction(feed.length)))


def _feed_function(feed: Feed) -> Iterator[Inputs]:
    yield from product([feed.radius], [feed.ratio], (0, feed.length))


def _piecewise_linear(feed: Feed) -> Iterator[Inputs]:
    """The current with eight pieces: at the base, in the middle, and at the last node below the rim."""
    yield from product([feed.radius], [feed.ratio], [feed.length], [8], (0, 4, 7))


def _modal_current(feed: Feed) -> Iterator[Inputs]:
    """Three modes, each within a few widths of the aperture from the feed, where a higher mode still shows."""
    radius = Fraction(feed.radius)
    inwards = 1 + Fraction(1 if radius < 1 else -1, 10 ** (_RADIAN_DIGITS - 1))  # Rounding must not leave the range.
    for mode, height in ((1, feed.aperture), (2, feed.aperture / 4), (3, 2 * feed.aperture)):
        yield 2 * PI * radius * inwards, feed.ratio, mode, 2 * PI * height


def _admittance(feed: Feed) -> Iterator[Inputs]:
    """The infinite monopole by two methods, and the finite tube by all three."""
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
    """The name of the shipped table that holds a quantity's graded cases, such as "graded-modal-root"."""
    return "graded-" + quantity.replace("_", "-")


def graded_rows(quantity: str) -> Iterator[tuple[str, ...]]:
    """The cells of each row of a quantity: its inputs, and then its grade. A repeated row has the easier grade."""
    grades: dict[tuple[str, ...], str] = {}
    for feed in FEEDS:
        for inputs in ROWS_OF[quantity](feed):
            cells = tuple(plain(x, _RADIAN_DIGITS) if isinstance(x, Fraction) else str(x) for x in inputs)
            grades.setdefault(cells, feed.grade)
    return ((*cells, grade) for cells, grade in grades.items())
