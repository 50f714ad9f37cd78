"""What a table can hold: the columns of each quantity, and how the reference computes one row."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

import reference
from reference.models import Models
from reference.potential import gap_potentials
from reference.problem import Admittance, Coax, Frill, Geometry, Method, Monopole, exact, wave_impedance

from ..runtime.wide import number, wide
from .antenna_rows import ANTENNA_COLUMNS, CABLE_COLUMNS, Problem, problem_of
from .figures import wavelengths
from .rounding import Estimate, correctly_rounded
from .table import Row

#: The positions of Table I strictly inside the gap, in twelfths of it: the midpoints of six steps.
TWELFTHS = (1, 3, 5, 7, 9, 11)


@dataclass(frozen=True)
class Quantity:
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]
    conventions: str
    #: The outputs of a row, given the free-space impedance and the digits to confirm.
    compute: Callable[[Row, Fraction, int], list[Estimate]]
    #: Rows that agree in these inputs share work.
    shared: tuple[str, ...]


def _estimate(value: Any, digits: int, real: bool = False) -> Estimate:
    """A value that the reference confirmed to `digits` of its modulus."""
    parts = tuple(exact("value", part) for part in ([value] if real else [value.real, value.imag]))
    return Estimate(parts, max(map(abs, parts)) / 10**digits)


def _g_and_b(y: Admittance) -> list[Estimate]:
    return [Estimate((exact("value", part),), exact("error", y.error)) for part in (y.conductance, y.susceptance)]


@lru_cache(maxsize=3)
def _models(zeta: Fraction, method: Method, _on_frill: bool) -> Models:
    """Rows that follow each other on one cable, or on one frill, share the work on it."""
    return Models(zeta, method)


def _solved(problem: Problem, zeta: Fraction, digits: int) -> list[Estimate]:
    antenna, method = problem
    return _g_and_b(_models(zeta, method, isinstance(antenna.feed, Frill))(antenna).estimate(digits))


def _admittance(row: Row, zeta: Fraction, digits: int) -> list[Estimate]:
    return _solved(problem_of(row), zeta, digits)


def _feed_correction(row: Row, zeta: Fraction, digits: int) -> list[Estimate]:
    antennas = (Monopole(row["radius"], "inf", feed(row["ratio"])) for feed in (Coax, Frill))
    # In Table II, up to five digits cancel between the two conductances.
    apparent, tem = (_solved(Problem(antenna), zeta, digits + 4) for antenna in antennas)
    change = [Estimate((y.parts[0] - t.parts[0],), y.error + t.error) for y, t in zip(apparent, tem, strict=True)]
    return apparent + tem + change


def edge_voltage(y: Admittance, ratio: str, zeta: Fraction) -> Any:
    """f(b) for an incident current of 1 A, from Y_a_inf by eq. [4]."""
    return 2 / (number(y) + 2 * wide.pi * zeta.denominator / (zeta.numerator * wide.log(wide.mpf(ratio))))


@lru_cache(maxsize=3)
def _voltages(radius: str, ratio: str, steps: str, zeta: Fraction, digits: int) -> list[Any]:
    """f at each of `TWELFTHS`, and then at b."""
    if steps != "inf":
        solution = reference.collocation(radius, ratio, int(steps), free_space_impedance=zeta, digits=digits)
        return list(solution.potential)
    edge = edge_voltage(reference.admittance(radius, ratio, free_space_impedance=zeta, digits=digits), ratio, zeta)
    shape = gap_potentials(Geometry.of(radius, ratio), [Fraction(n, 12) for n in TWELFTHS], digits)
    return [edge * number(value) for value in (*shape, 1)]


def _gap_voltage(row: Row, zeta: Fraction, digits: int) -> list[Estimate]:
    voltages = _voltages(row["radius"], row["ratio"], row["steps"], zeta, digits)
    return [_estimate(voltages[int(row["twelfths"]) // 2], digits)]


def _modal_current(row: Row, _: Fraction, digits: int) -> list[Estimate]:
    radius, height = wavelengths(row["ka"]), wavelengths(row["kz"])
    return [_estimate(reference.modal_current(radius, row["ratio"], row["mode"], height, digits=digits), digits)]


@lru_cache(maxsize=3)
def _roots(ratio: str, count: int, digits: int) -> list[Any]:
    return reference.modal_roots(ratio, count, digits=digits)


def _modal_root(row: Row, _: Fraction, digits: int) -> list[Estimate]:
    mode = int(row["mode"])
    # Roots come from the first one on: counts that double keep the cost of a whole list linear.
    return [_estimate(_roots(row["ratio"], 1 << (mode - 1).bit_length(), digits)[mode - 1], digits, real=True)]


def integral_arguments(row: Row) -> list[str]:
    """The arguments of the row's function, in either package."""
    radii = ["kr1"] if row["function"] == "edge_term" else ["kr1", "kr2"]
    return [row[name] for name in ("region", "ka", "kb", *radii)]


def _integral(row: Row, _: Fraction, digits: int) -> list[Estimate]:
    functions: dict[str, Callable[..., Any]] = {
        "kernel": reference.kernel,
        "edge_term": reference.edge_term,
        "beta": reference.beta,
        "mu": reference.mu,
    }
    return [_estimate(functions[row["function"]](*integral_arguments(row), digits=digits), digits)]


_SIEMENS = "lengths in wavelengths; conductance and susceptance in siemens; susceptance > 0 is capacitive"
_COMPLEX = ("real", "imaginary")

QUANTITIES = {
    "admittance": Quantity(
        CABLE_COLUMNS,
        ("conductance", "susceptance"),
        _SIEMENS,
        _admittance,
        shared=("radius", "ratio", "permittivity", "end"),
    ),
    "antenna_admittance": Quantity(
        ANTENNA_COLUMNS,
        ("conductance", "susceptance"),
        f"{_SIEMENS}; a dipole's length is from tip to tip; loads in ohms, henries and farads; conductivity in S/m; "
        "wire_impedance in ohms per wavelength",
        _admittance,
        shared=("radius", "ratio", "permittivity", "end", "frill"),
    ),
    "feed_correction": Quantity(
        ("radius", "ratio"),
        tuple(f"{kind}{part}" for kind in ("", "tem_", "correction_") for part in ("conductance", "susceptance")),
        _SIEMENS,
        _feed_correction,
        shared=("radius", "ratio"),
    ),
    "gap_voltage": Quantity(
        ("radius", "ratio", "steps", "twelfths"),
        _COMPLEX,
        "radius in wavelengths; (r - a)/(b - a) = twelfths/12; volts for an incident 1 A; time factor exp(-i w t)",
        _gap_voltage,
        shared=("radius", "ratio", "steps"),
    ),
    "modal_current": Quantity(
        ("ka", "ratio", "mode", "kz"),
        _COMPLEX,
        "ka and kz in radians; k I_tn(z)/I_on is a pure number; time factor exp(-i w t)",
        _modal_current,
        shared=("ka", "ratio", "mode"),
    ),
    "modal_root": Quantity(("ratio", "mode"), ("root",), "root is k_n a with n = mode", _modal_root, shared=("ratio",)),
    "integral": Quantity(
        ("function", "region", "ka", "kb", "kr1", "kr2"),
        _COMPLEX,
        "radii in radians; edge_term is M(kr1) and has kr2 = kb; time factor exp(-i w t)",
        _integral,
        shared=("ka", "kb", "kr1", "kr2"),
    ),
}

#: The quantities whose rows `problem_of` reads, with the description of a user's table of each.
ADMITTANCES = {
    "admittance": "The admittance of a coax-fed monopole",
    "antenna_admittance": "The admittance of a wire antenna",
}


def compute_row(quantity: str, row: Row, free_space_impedance: str, digits: int) -> list[str]:
    """The cells of the row's outputs, correctly rounded."""
    zeta = wave_impedance(free_space_impedance)
    return correctly_rounded(lambda more: QUANTITIES[quantity].compute(row, zeta, more), digits)


def forget() -> None:
    """Drop the work that rows have shared, so that the next is computed from nothing."""
    for shared in (_models, _voltages, _roots):
        shared.cache_clear()
