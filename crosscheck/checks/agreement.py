"""The two packages agree on the converged quantities. The report's own forms are compared in `routes`."""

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

#: Enough to judge 1e-12.
_JUDGING_DIGITS = 14
_HEIGHT = Fraction(3, 5)

#: Each is at a limit of the supported range.
CORNERS = (
    Geometry.of(2, "1.175", "0.035"),  # Thickest, widest gap, shortest.
    Geometry.of("1e-8", "1.000000001", 10_000),  # Thinnest, thinnest gap, longest.
    Geometry.of("0.3827401", "1.2", "3.3", "2.1"),  # Beside the tube's lowest interior resonance.
    Geometry.of("3.5e-6", 10_000, "0.004", 100),  # Widest ratio, densest filling.
    Geometry.of(2, "1.000000001", "9999.3", 10),  # Interior modes, over 1e5 radians.
    Geometry.of("1e-8", 2, "1e-4"),  # G is 5e-12 of B.
)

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
    """A function of the report's monopole, as either package has it."""

    def __call__(self, package: Any, g: Geometry, /, **digits: int) -> Any: ...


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
    "Y of the tube": lambda p, g, **digits: p.admittance(**_filled(g), **digits),
    "Y of the rod": lambda p, g, **digits: p.admittance(**_filled(g), end="rod", **digits),
    "Y by [35]": lambda p, g, **digits: p.admittance(g.radius, g.ratio, g.length, method="report", **digits),
    "Y_TEM": lambda p, g, **digits: p.tem_admittance(g.radius, g.ratio, g.length, **digits),
    "I_t(z)": lambda p, g, **digits: p.current(g.radius, g.ratio, g.length, _HEIGHT * g.finite_length(), **digits),
    "far field": lambda p, g, **digits: p.far_field(**_filled(g), angle=70, **digits),
    "directivity": lambda p, g, **digits: p.directivity(**_filled(g), angle=70, end="rod", **digits),
    "radiated power": lambda p, g, **digits: p.radiated_power(**_filled(g), **digits),
}


def _filled(g: Geometry) -> dict[str, Fraction]:
    return {"radius": g.radius, "ratio": g.ratio, "length": g.finite_length(), "permittivity": g.permittivity}


def over_estimate(value: Admittance, truth: Any) -> float:
    """The true error of Y, or of G, over that which `value` owns to."""
    miss = number(value) - number(truth)
    return float(max(abs(miss) / value.error, abs(miss.real) / value.conductance_error))


def compare(label: str, where: str, geometries: Sequence[Geometry], digits: int) -> list[Check]:
    """One of the functions that take the report's monopole by its sizes."""
    call, differences, shares = (INFINITE | FINITE)[label], [], []
    for geometry in geometries:
        value, truth = (call(package.module, geometry, **package.options) for package in (FAST, Package(digits)))
        differences += list(map(relative, value, truth)) if isinstance(value, list) else [relative(value, truth)]
        shares += [over_estimate(value, truth)] if isinstance(value, Admittance) else []
    detail = f"worst relative difference in {len(geometries)}, against {digits} digits"
    checks = [at_most(f"{label}, {where}", max(differences), max(map(tolerance_for, geometries)), detail)]
    if shares:
        checks.append(at_most(f"{label}, {where}, error estimate", max(shares), 1, "true error over .error, at worst"))
    return checks


def solutions(name: str, antenna: Antenna, digits: int) -> list[Check]:
    """Every quantity of a `Solution`; on a dipole, on both sides of its middle."""
    fast, slow = Answers(FAST, antenna), Answers(Package(digits), antenna)
    shares = [_HEIGHT] if antenna.grounded else [_HEIGHT, Fraction(1, 4)]
    questions = [SolutionQuestion(quantity, share) for quantity in OF_SOLUTION for share in shares]
    worst, what = max((relative(fast(q), slow(q), fast.scale(q.quantity)), q.quantity.value) for q in questions)
    value, truth = (
        fast(SolutionQuestion(SolutionQuantity.ADMITTANCE)),
        slow(SolutionQuestion(SolutionQuantity.ADMITTANCE)),
    )
    share = max(over_estimate(value, truth), relative(value.conductance, truth.conductance) / CONDUCTANCE)
    detail = f"worst relative difference, in the {what}, against {digits} digits"
    return [
        at_most(f"every quantity of {name}", worst, tolerance_for(antenna), detail),
        at_most("... and its error estimates", share, 1, "true error over that stated or promised, at worst"),
    ]


def jobs(full: bool) -> list[Job]:
    """In full, everything on every geometry. Otherwise the costlier functions take turns on them."""
    table = [Geometry.of(*case, "0.25") for case in TABLE_II]
    found: list[Job] = []
    for turn, label in enumerate(INFINITE | FINITE):
        digits = 30 if full or label in ("Y_a_inf", "Y_TEM_inf") else _JUDGING_DIGITS
        rows = table if full or label in INFINITE else [table[turn % len(table)]]
        corners = CORNERS if full else [CORNERS[(turn + 3 * k) % len(CORNERS)] for k in range(1 + (turn < 7))]
        found.append(partial(compare, label, "Table II", rows, digits))
        found.append(partial(compare, label, "hard corners", corners, 30 if full else _JUDGING_DIGITS - 2))
    for name, antenna in (ANTENNAS | MORE_ANTENNAS if full else ANTENNAS).items():
        found.append(partial(solutions, name, antenna, 30 if full else _JUDGING_DIGITS - 2 * (not antenna.everyday)))
    return found
