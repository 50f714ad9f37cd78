"""A finite-element model of the real structure, cable included. It takes only the antenna's sizes from this project.

`solve` has `mesh` fill the space with cells and `maxwell` solve for the field, and turns that into the admittance and
the current. `checks.finite_elements` compares both packages with it, and `admittance` offers it to users.

A dipole is meshed from tip to tip, with no use of its symmetry. The model refuses, with an `InputError`, a frill, a
`Metal`, more than `MOST_UNKNOWNS` (some 130 wavelengths at the default order), and a feature below 3.5e-9 wavelengths.
With a radius and a feed's width both near 1e-8 wavelengths, rounding may keep it from settling, which is an
`AccuracyError`. On a cable, the reflection leaves G about 1e-18 S of rounding, without warning: fewer than six digits
below 1e-12 S.

On a cable, a TEM wave enters far enough down for the higher modes to have died, and its reflection, moved up to the
ground, gives Y. A gap, a load and a wire's impedance set E_z on the wall, and the air in an open gap is meshed. A
monopole's tube is closed below by the ground. The rings of cells at an edge shrink fourfold, and the perfectly matched
layer turns r and z by 60 degrees into the complex plane. The check families `equation` and `gaps` stand in for it on
a frill and a `Metal`.
"""

import cmath
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from reference.problem import (
    FREE_SPACE_IMPEDANCE,
    Antenna,
    Band,
    Coax,
    Frill,
    Gap,
    Impedance,
    InputError,
    Metal,
    Number,
    choice,
    whole,
)
from reference.problem.antennas import coax_fed
from reference.problem.arguments import height_on
from reference.problem.geometry import ENDS

from . import mesh
from .maxwell import K, Maxwell

#: A model of this size takes about ten seconds and 1 GB.
MOST_UNKNOWNS = 400_000
#: The upper limits of the arguments `order` and `rings`.
MOST_ORDER = 14
MOST_RINGS = 30

_ZETA = float(FREE_SPACE_IMPEDANCE)


class Meshed(NamedTuple):
    """The model's results for one volt at the feed, in the convention exp(-i w t)."""

    #: G - iB, in siemens.
    admittance: complex
    #: In amperes, at each of the heights asked for.
    currents: list[complex]


def _normalised(impedance: Impedance) -> complex:
    """(R - iX)/zeta, which is how `Maxwell` takes an impedance."""
    return complex(impedance.resistance, -impedance.reactance) / _ZETA


def _on_cable(antenna: Antenna, cable: Coax, model: Maxwell, port: float, heights: Sequence[Fraction]) -> Meshed:
    """Solve an antenna on a cable, whose port is at the height `port`, in wavelengths and below the ground.

    The reflection at the port, moved up to the ground plane, gives the admittance and the voltage there.
    """
    index = math.sqrt(cable.permittivity)
    field = model.fed_from_port()
    arriving = cmath.exp(-1j * K * index * port)
    leaving = (model.at_port(field) - 1) / arriving
    volts = _ZETA * math.log1p(cable.ratio - 1) / index * (arriving - leaving)
    hollow = antenna.end == "tube" and antenna.arm is not None
    currents = [model.current(field, float(z), hollow) / volts for z in heights]
    return Meshed(math.tau * (arriving + leaving) / volts, currents)


def _on_gap(antenna: Antenna, gap: Gap, model: Maxwell, heights: Sequence[Fraction]) -> Meshed:
    """Solve an antenna on a gap, as a network whose ports are the gap and the loads.

    Each load is a further source, whose voltage is -Z times the current that it reads.
    """
    bands = [gap.band(antenna.grounded), *(load.band for load in antenna.loads)]
    hollow = antenna.end == "tube"
    fields = [model.fed_on(band) for band in bands]

    def read(band: Band) -> list[complex]:
        """The current that `band` reads with each band fed in turn: its row of mutual admittances, times zeta."""
        if gap.reading == "mean":
            return [model.mean_current(field, band) for field in fields]
        both_sides = hollow or (gap.open and band == bands[0])
        return [model.current(field, float(band.middle), both_sides) for field in fields]

    mutual = np.array([read(band) for band in bands])
    unit = np.eye(len(bands))
    impedances = np.array([0, *(_normalised(load.ohms) for load in antenna.loads)])
    volts = np.linalg.solve(unit + impedances[:, None] * mutual, unit[0]) / _ZETA
    currents = [complex(volts @ [model.current(field, float(z), hollow) for field in fields]) for z in heights]
    return Meshed(complex(mutual[0] @ volts), currents)


def solve(
    antenna: Antenna, heights: Sequence[Number] = (), *, order: int = 7, rings: int = 14, halvings: int = 0
) -> Meshed:
    """The admittance of an antenna on a cable or a gap, and its current as `Solution.current` defines it.

    Args:
        antenna: With its sizes in wavelengths.
        heights: Where the current is wanted, in wavelengths.
        order: The degree of the elements; 1 to 14.
        rings: The layers of shrinking cells around each edge; 0 to 30.
        halvings: How often every cell is then halved, both ways; 0 to 5.

    Raises:
        InputError: An argument is out of range, the antenna has a frill or a `Metal`, or it is too large or too fine to
            mesh.
        AccuracyError: Rounding keeps the solution from settling.
    """
    feed, wire = antenna.feed, antenna.wire_impedance
    if isinstance(feed, Frill) or isinstance(wire, Metal):
        raise InputError("the finite-element model takes a cable or a gap, and a wire_impedance only as (R, X)")
    order = whole("order", order, 1, MOST_ORDER)
    rings = whole("rings", rings, 0, MOST_RINGS)
    halvings = whole("halvings", halvings, 0, 5)
    points = [height_on(antenna, z) for z in heights]
    centres = []
    if isinstance(feed, Gap) and feed.reading == "centre":
        centres = [feed.band(antenna.grounded).middle, *(load.position for load in antenna.loads)]
    unknowns_per_cell = (order * 2**halvings) ** 2
    grid = mesh.build(antenna, points + centres, rings, MOST_UNKNOWNS // unknowns_per_cell)
    if isinstance(feed, Coax):
        return _on_cable(antenna, feed, Maxwell(grid, order, halvings, eps=float(feed.permittivity)), grid.port, points)
    return _on_gap(antenna, feed, Maxwell(grid, order, halvings, wire=_normalised(wire) if wire else 0), points)


def admittance(
    radius: Number,
    ratio: Number,
    length: Number = math.inf,
    permittivity: Number = 1,
    end: str = "tube",
    *,
    order: int = 7,
    rings: int = 14,
    halvings: int = 0,
) -> complex:
    """Compute the admittance of a monopole on a coaxial cable by finite elements, at the plane of the ground.

    It shares no numerics with `reference` or `fastpath`, and needs the extra `fem`. The result comes with no error
    estimate: raise `order` and `rings` to see how far it has converged.

    Args:
        radius: The radius a of the monopole and of the cable's inner conductor, in wavelengths.
        ratio: The cable's outer radius over its inner one, b/a.
        length: The height h above the ground, in wavelengths. The default is an infinite monopole.
        permittivity: The relative permittivity of the cable's filling.
        end: `"tube"` for a hollow monopole with an open top, or `"rod"` for a solid one.
        order: The polynomial degree of the elements, from 1 to 14.
        rings: The number of layers of shrinking cells around each edge, from 0 to 30.
        halvings: How many times every cell is then halved in both directions, from 0 to 5.

    Returns:
        G + jB in siemens, in the engineering convention, where B > 0 is capacitive.

    Raises:
        InputError: An argument is out of range, or the antenna is too large or too fine to mesh.
        AccuracyError: Rounding keeps the solution from settling.
    """
    antenna = coax_fed(radius, ratio, length, permittivity, choice("end", end, ENDS))
    return solve(antenna, order=order, rings=rings, halvings=halvings).admittance.conjugate()
