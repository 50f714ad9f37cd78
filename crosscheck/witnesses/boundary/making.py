"""The rows and the heading of the boundary elements' table, for the command that writes it.

The method has no error estimate of its own. So each antenna is solved on two discretisations that differ in every
respect, and its row keeps the digits on which they agree.
"""

import math
import platform
from dataclasses import asdict
from fractions import Fraction
from typing import Any

import flint
import numpy
import scipy
from flint import acb, arb

from reference.problem import Dipole, Gap, Monopole

from ...runtime.digits import right_digits, rounded
from ..balls import precision
from .models import solution_of
from .panels import Discretisation
from .table import IMPEDANCE, described, exact_text

#: Each discretisation's own result is recorded to this many digits more than the finer one aims at.
_RECORDED = 6


def discretisations(digits: int) -> tuple[Discretisation, Discretisation]:
    """The coarser and the finer discretisation, which aim at `digits` and at three more.

    They differ in every panel's length and degree, in grading, and in the port's place.

    A corner costs about size^(-3 power), so the power grows with the digits.
    """
    power = math.ceil(digits / 3) + 1
    return (
        Discretisation(digits=digits, share=Fraction(1, 4), power=power, depth=Fraction(1)),
        Discretisation(digits=digits + 3, share=Fraction(3, 10), power=power + 1, depth=Fraction(5, 4)),
    )


def _heights(antenna: Monopole | Dipole) -> list[Fraction]:
    """Where the table gives the current: on the arm, beside a cable's aperture, and on the rim of a rod."""
    h = antenna.finite_arm()
    at_aperture = [] if isinstance(antenna.feed, Gap) else [Fraction(0), h / 50]
    return [*at_aperture, 3 * h / 5, *([h] if antenna.end == "rod" else [])]


def _parts(value: acb, names: tuple[str, str], digits: int) -> dict[str, str]:
    """The real and imaginary parts of `value`, which is in units of 1/zeta, in siemens as text of so many `digits`."""
    with precision(8 * digits):
        value = value / arb(IMPEDANCE)
        parts = zip(names, (value.real, value.imag), strict=True)
        return {name: rounded(part.mid().str(digits, radius=False), digits) for name, part in parts}


def confirmed(coarse: dict[str, str], fine: dict[str, str]) -> dict[str, Any]:
    """The finer value's parts, rounded to the digits at which the coarser is within half a unit, and that count.

    If no digit agrees, the parts are None.
    """
    digits = min(
        right_digits(Fraction(fine[name]), abs(Fraction(fine[name]) - Fraction(coarse[name]))) for name in fine
    )
    return {**{name: rounded(part, digits) if digits else None for name, part in fine.items()}, "digits": digits}


def _recorded(on_coarse: acb, on_fine: acb, names: tuple[str, str], digits: int) -> dict[str, Any]:
    """The JSON fields of one value: its confirmed digits, and then what each discretisation gave, to `digits`."""
    coarse, fine = _parts(on_coarse, names, digits), _parts(on_fine, names, digits)
    return {**confirmed(coarse, fine), "coarse": coarse, "fine": fine}


def settings(digits: int) -> dict[str, dict[str, str]]:
    """The two `discretisations`, as JSON."""
    coarse, fine = ({key: str(value) for key, value in asdict(grid).items()} for grid in discretisations(digits))
    return {"coarse": coarse, "fine": fine}


def solved(name: str, antenna: Monopole | Dipole, digits: int) -> list[dict[str, Any]]:
    """Solve an antenna, aiming at `digits`, and give its rows: one for a cable, or one for each reading of a gap.

    The current does not depend on the reading, and stands in the first row.
    """
    grids, heights = discretisations(digits), _heights(antenna)
    coarse, fine = (solution_of(antenna, grid, heights) for grid in grids)
    recorded = grids[-1].digits + _RECORDED
    currents = [
        {"z": exact_text(z), **_recorded(on_coarse, on_fine, ("real", "imaginary"), recorded)}
        for z, on_coarse, on_fine in zip(heights, coarse.currents, fine.currents, strict=True)
    ]
    rows: list[dict[str, Any]] = []
    for read in coarse.admittances:  # The antenna, with each reading of its gap.
        on_coarse, on_fine = (solution.admittances[read].conjugate(exact=True) for solution in (coarse, fine))
        rows.append(
            {
                "name": f"{name}, {read.feed.reading} reading" if isinstance(read.feed, Gap) else name,
                **described(read),
                **_recorded(on_coarse, on_fine, ("conductance", "susceptance"), recorded),
                "currents": [] if rows else currents,
                "discretisations": settings(digits),
            }
        )
    return rows


def heading() -> dict[str, Any]:
    """The fields that come before the table's rows: its generator, versions and units."""
    libraries = {"python-flint": flint, "numpy": numpy, "scipy": scipy}
    return {
        "generator": f"python -m {__package__} --output FILE",
        "versions": {"python": platform.python_version(), **{n: module.__version__ for n, module in libraries.items()}},
        "units": "wavelengths, ohms and siemens; a positive susceptance is capacitive; currents are for exp(-i w t)",
        "free_space_impedance": IMPEDANCE,
    }
