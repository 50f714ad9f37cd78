"""Checks that `fastpath` agrees with `reference`, and that its error estimates cover the difference.

`compare` tries the functions that take the 1968 report's monopole by its sizes, on Table II and at the corners of the
range. `solutions` tries every quantity of a `Solution`, on antennas with each kind of feed, load and wire. These are
the converged quantities; the report's own forms are compared in `computing_forms`.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any, Protocol

from fastpath.numerics.accuracy import tolerance_for
from fastpath.solver.model import CONDUCTANCE
from reference.problem import Admittance, Antenna, Coax, Dipole, Frill, Gap, Geometry, Load, Metal, Monopole

from ..runtime.wide import number, relative
from ..tables.report_cases import TABLE_II
from .packages import FAST, OF_SOLUTION, Answers, Package, SolutionQuantity, SolutionQuestion
from .verdict import Check, Job, at_most

#: The digits of `reference` that are enough to judge the fast path's 1e-12, and its 1e-10 outside the everyday range.
_JUDGING_DIGITS = 14
_COARSE_DIGITS = _JUDGING_DIGITS - 2
#: In the default run, this many functions get two of `CORNERS`, and the costlier ones after them get one.
_WITH_TWO_CORNERS = 7
#: Where currents are compared, as a share of the wire's length.
_HEIGHT = Fraction(3, 5)

#: Each is at a limit of the supported range. The arguments are a, b/a, h and the cable's permittivity.
CORNERS = (
    Geometry.of(2, "1.175", "0.035"),  # Thickest, widest aperture, shortest.
    Geometry.of("1e-8", "1.000000001", 10_000),  # Thinnest, narrowest aperture, longest.
    Geometry.of("0.3827401", "1.2", "3.3", "2.1"),  # Beside the tube's lowest interior resonance.
    Geometry.of("3.5e-6", 10_000, "0.004", 100),  # Widest ratio, densest filling.
    Geometry.of(2, "1.000000001", "9999.3", 10),  # Interior modes, over 1e5 radians.
    Geometry.of("1e-8", 2, "1e-4"),  # G is 5e-12 of B.
)

#: The antennas of `solutions`, by the name that is printed. Only the full run adds `MORE_ANTENNAS`.
ANTENNAS: dict[str, Antenna] = {
    "a tube on PTFE": Monopole("0.005", "0.24", Coax("3.3", "2.1")),
    "a dipole on a frill": Dipole("0.01", "0.5", Frill(2)),
    "a loaded copper dipole, fed off centre": Dipole(
        "0.001",
        "0.62",
        Gap("0.03", "0.115", reading="centre"),
        loads=[Load((50, 100), "0.02", "-0.1")],
        wire_impedance=Metal("3e8", conductivity="5.8e7"),
    ),
    "a centre-fed dipole with one load": Dipole("0.01", "0.5", Gap("0.02"), loads=[Load((0, 80), "0.02", "0.1")]),
    "a cut rod": Monopole("0.02", "0.3", Gap("0.02", "0.1", open=True), end="rod"),
    "the narrowest band, on a thick tube": Dipole("0.9", "1.2", Gap("9e-7")),
    "the widest band, near a tip": Monopole("0.01", "1.1", Gap(1)),
    "the slowest surface wave": Monopole("0.05", "0.3", Gap("0.02"), wire_impedance=(0, 10_000)),
}
MORE_ANTENNAS: dict[str, Antenna] = {
    "a rod on PTFE": Monopole("0.005", "0.24", Coax("3.3", "2.1"), end="rod"),
    "the shortest dipole": Dipole("1e-8", "2e-4", Gap("1e-8")),
    "the longest lossy wire": Monopole("0.001", 10_000, Gap("0.01", "0.3"), wire_impedance=("0.01", "0.01")),
    "the thickest resistive wire": Dipole("0.05", "1.3", Gap("0.1", "0.2"), wire_impedance=(10_000, 0)),
    "16 bands that touch": Monopole(
        "0.002",
        "0.4",
        Gap("0.02"),
        loads=[Load((n, 40 - 5 * n), "0.02", Fraction(2 * n + 1, 100)) for n in range(1, 16)],
    ),
}


class PackageCall(Protocol):
    """A call of one public function for the geometry `g`, in whichever `package` (the module) is passed."""

    def __call__(self, package: Any, g: Geometry, /, **digits: int) -> Any:
        """`digits` are the package's `Package.options`."""


#: The functions of the infinite monopole, and below them those of the finite one, by the label that is printed.
INFINITE: dict[str, PackageCall] = {
    "Y_a_inf": lambda p, g, **digits: p.admittance(g.radius, g.ratio, permittivity=g.permittivity, **digits),
    "Y_TEM_inf": lambda p, g, **digits: p.tem_admittance(g.radius, g.ratio, **digits),
    "modal roots": lambda p, g, **digits: list(p.modal_roots(g.ratio, 400, **digits)),
    "modal current": lambda p, g, **digits: p.modal_current(
        g.radius, g.ratio, 2, _HEIGHT * g.finite_length(), **digits
    ),
    "f(r)": lambda p, g, **digits: p.gap_potential(g.radius, g.ratio, "0.75", permittivity=g.permittivity, **digits),
}
FINITE: dict[str, PackageCall] = {
    "Y of the tube": lambda p, g, **digits: p.admittance(**_keywords_of(g), **digits),
    "Y of the rod": lambda p, g, **digits: p.admittance(**_keywords_of(g), end="rod", **digits),
    "Y by [35]": lambda p, g, **digits: p.admittance(g.radius, g.ratio, g.length, method="report", **digits),
    "Y_TEM": lambda p, g, **digits: p.tem_admittance(g.radius, g.ratio, g.length, **digits),
    "I_t(z)": lambda p, g, **digits: p.current(g.radius, g.ratio, g.length, _HEIGHT * g.finite_length(), **digits),
    "far field": lambda p, g, **digits: p.far_field(**_keywords_of(g), angle=70, **digits),
    "directivity": lambda p, g, **digits: p.directivity(**_keywords_of(g), angle=70, end="rod", **digits),
    "radiated power": lambda p, g, **digits: p.radiated_power(**_keywords_of(g), **digits),
}


def _keywords_of(g: Geometry) -> dict[str, Fraction]:
    """The sizes of a finite monopole and its cable's permittivity, as keywords of a public function."""
    return {"radius": g.radius, "ratio": g.ratio, "length": g.finite_length(), "permittivity": g.permittivity}


def error_over_estimate(value: Admittance, truth: Any) -> float:
    """The true error of an admittance over the error that it states, for Y or for G, whichever is worse.

    `truth` is an `Admittance`, or G - iB in siemens. A result above 1 means that `value` understates its error.
    """
    miss = number(value) - number(truth)
    return float(max(abs(miss) / value.error, abs(miss.real) / value.conductance_error))


def compare(label: str, where: str, geometries: Sequence[Geometry], digits: int) -> list[Check]:
    """Compare the packages on one function, named by its `label` in `INFINITE` or `FINITE`.

    `where` names the set of `geometries` in the check's line, and `digits` are asked of the reference package. If the
    function gives an admittance, a second check holds the fast path to its own error estimate.
    """
    call = (INFINITE | FINITE)[label]
    differences: list[float] = []
    shares = []
    for geometry in geometries:
        value, truth = (call(package.module, geometry, **package.options) for package in (FAST, Package(digits)))
        if isinstance(value, list):
            differences += map(relative, value, truth)
        else:
            differences.append(relative(value, truth))
        if isinstance(value, Admittance):
            shares.append(error_over_estimate(value, truth))
    detail = f"worst relative difference in {len(geometries)}, against {digits} digits"
    checks = [at_most(f"{label}, {where}", max(differences), max(map(tolerance_for, geometries)), detail)]
    if shares:
        checks.append(at_most(f"{label}, {where}, error estimate", max(shares), 1, "true error over .error, at worst"))
    return checks


def solutions(
    name: str,
    antenna: Antenna,
    digits: int,
    quantities: Sequence[SolutionQuantity] = OF_SOLUTION,
    shares: Sequence[Fraction] = (),
) -> list[Check]:
    """Compare the packages on `quantities`, at `shares` of the wire and of the angle; by default, on each arm."""
    fast, slow = Answers(FAST, antenna), Answers(Package(digits), antenna)
    shares = shares or ([_HEIGHT] if antenna.grounded else [_HEIGHT, Fraction(1, 4)])
    questions = [SolutionQuestion(quantity, share) for quantity in quantities for share in shares]
    worst, what = max((relative(fast(q), slow(q), fast.scale(q)), q.quantity.value) for q in questions)
    admittance = SolutionQuestion(SolutionQuantity.ADMITTANCE)
    value, truth = fast(admittance), slow(admittance)
    share = max(error_over_estimate(value, truth), relative(value.conductance, truth.conductance) / CONDUCTANCE)
    detail = f"worst relative difference, in the {what}, against {digits} digits"
    return [
        at_most(f"every quantity of {name}", worst, tolerance_for(antenna), detail),
        at_most("... and its error estimates", share, 1, "true error over that stated or promised, at worst"),
    ]


def jobs(full: bool) -> list[Job]:
    """With `full`, everything on every geometry at 30 digits. Otherwise the costlier functions take turns on them."""
    table = [Geometry.of(*case, "0.25") for case in TABLE_II]
    found: list[Job] = []
    for turn, label in enumerate(INFINITE | FINITE):
        digits = 30 if full or label in ("Y_a_inf", "Y_TEM_inf") else _JUDGING_DIGITS
        rows = table if full or label in INFINITE else [table[turn % len(table)]]
        corner_count = 2 if turn < _WITH_TWO_CORNERS else 1
        corners = CORNERS if full else [CORNERS[(turn + 3 * k) % len(CORNERS)] for k in range(corner_count)]
        found.append(partial(compare, label, "Table II", rows, digits))
        found.append(partial(compare, label, "hard corners", corners, 30 if full else _COARSE_DIGITS))
    for name, antenna in (ANTENNAS | MORE_ANTENNAS if full else ANTENNAS).items():
        if full:
            digits = 30
        elif antenna.everyday:
            digits = _JUDGING_DIGITS
        else:
            digits = _COARSE_DIGITS
        found.append(partial(solutions, name, antenna, digits))
    return found
