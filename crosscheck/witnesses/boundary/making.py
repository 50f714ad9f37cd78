"""The rows and the heading of the boundary elements' table, for the command that writes it.

The method has no error estimate of its own. So each antenna is solved on two discretisations that differ in every
respect, and its row keeps the digits on which they agree.
"""

import math
import platform
from collections.abc import Iterator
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
from .models import admittances
from .panels import Discretisation
from .table import IMPEDANCE, described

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


def _parts(y: acb, digits: int) -> dict[str, str]:
    """G and B in siemens, as text of so many `digits`, from `y`, which is G - iB in units of 1/zeta."""
    with precision(8 * digits):
        y = y / arb(IMPEDANCE)
        parts = {"conductance": y.real, "susceptance": -y.imag}
        return {name: rounded(part.mid().str(digits, radius=False), digits) for name, part in parts.items()}


def confirmed(coarse: dict[str, str], fine: dict[str, str]) -> dict[str, Any]:
    """The finer G and B, rounded to the digits at which the coarser is within half a unit, and that count."""
    digits = min(
        right_digits(Fraction(fine[name]), abs(Fraction(fine[name]) - Fraction(coarse[name]))) for name in fine
    )
    return {**{name: rounded(part, digits) for name, part in fine.items()}, "digits": digits}


def solved(name: str, antenna: Monopole | Dipole, digits: int) -> Iterator[dict[str, Any]]:
    """Solve an antenna, aiming at `digits`, and yield its rows: one for a cable, or one for each reading of a gap."""
    coarse_grid, fine_grid = discretisations(digits)
    on_coarse, on_fine = admittances(antenna, coarse_grid), admittances(antenna, fine_grid)
    for read in on_coarse:  # The antenna, with each reading of its gap.
        coarse, fine = (_parts(result[read], fine_grid.digits + _RECORDED) for result in (on_coarse, on_fine))
        title = f"{name}, {read.feed.reading} reading" if isinstance(read.feed, Gap) else name
        yield {"name": title, **described(read), **confirmed(coarse, fine), "coarse": coarse, "fine": fine}


def heading(digits: int) -> dict[str, Any]:
    """The fields that come before the table's rows: its generator, versions, units and discretisations."""
    coarse, fine = ({key: str(value) for key, value in asdict(grid).items()} for grid in discretisations(digits))
    libraries = {"python-flint": flint, "numpy": numpy, "scipy": scipy}
    return {
        "generator": f"python -m {__package__} --digits {digits} --output FILE",
        "versions": {"python": platform.python_version(), **{n: module.__version__ for n, module in libraries.items()}},
        "units": "wavelengths, ohms and siemens; a positive susceptance is capacitive",
        "free_space_impedance": IMPEDANCE,
        "discretisations": {"coarse": coarse, "fine": fine},
    }
