"""A finite-element model of the real structure, cable included. It takes only the antenna's sizes from this project.

`solve` has `mesh` fill the space with cells and `maxwell` solve for the field, and turns that into the admittance, the
current, the near field and the charge. `ports` puts in the loads, `plane_wave` lights the antenna, and `parallel`
couples it to a twin or, if it is horizontal, to the ground. `checks.finite_elements` compares both packages with it,
and `admittance` offers it to users.

A dipole is meshed from tip to tip, with no use of its symmetry. The ground below an upright one is meshed too, with the
air between them. The model refuses, with an `InputError`, a frill, a `Metal`, more than `MOST_UNKNOWNS` (some 130
wavelengths at the default order), and a feature below 3.5e-9 wavelengths. With a radius and a feed's width both near
1e-8 wavelengths, rounding may keep it from settling, which is an `AccuracyError`. On a cable, the reflection leaves G
about 1e-18 S of rounding, without warning: fewer than six digits below 1e-12 S. Deep inside a thin tube, where the
field has died away, it likewise has about 1e-10 volts per wavelength of rounding.

On a cable, a TEM wave enters far enough down for the higher modes to have died, and its reflection, moved up to the
ground, gives Y. A gap, a load and a wire's impedance set E_z on the wall, and the air in an open gap is meshed. A
monopole's tube is closed below by the ground. The rings of cells at an edge shrink fourfold, and the perfectly matched
layer turns r and z by 60 degrees into the complex plane. The check families `equation` and `gaps` stand in for it on
a frill and a `Metal`.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from reference.problem import (
    FREE_SPACE_IMPEDANCE,
    Antenna,
    Coax,
    Frill,
    Gap,
    Ground,
    InputError,
    Metal,
    NearField,
    Number,
    Twin,
    choice,
    whole,
)
from reference.problem.antennas import coax_fed
from reference.problem.arguments import height_on, polar_angle, require_alone, require_receiver
from reference.problem.geometry import ENDS
from reference.problem.points import Outline
from reference.problem.surroundings import parallel_distance

from . import mesh
from .maxwell import K, Maxwell
from .mesh import Point
from .parallel import CoupledTube
from .plane_wave import incident
from .ports import Ports, normalised

#: A model of this size takes about ten seconds and 1 GB.
MOST_UNKNOWNS = 400_000
#: The upper limits of the arguments `order` and `rings`.
MOST_ORDER = 14
MOST_RINGS = 30

_ZETA = float(FREE_SPACE_IMPEDANCE)


class Meshed(NamedTuple):
    """The model's results in the convention exp(-i w t), for one volt at the feed unless a plane wave drives it."""

    #: G - iB, in siemens.
    admittance: complex
    #: In amperes, at each of the heights asked for.
    currents: list[complex]
    #: For each angle asked for, the currents at those heights as `Solution.received_current` defines them.
    received: list[list[complex]]
    #: At each of the points asked for, in volts and amperes per wavelength.
    fields: list[NearField]
    #: At each of the charges' heights, as `Solution.charge` defines it.
    charges: list[complex]
    #: Y21 in siemens and Z21 in ohms, with a twin, and otherwise None.
    mutual: tuple[complex, complex] | None


class _Fed(NamedTuple):
    """The field of one volt at the feed, and what `Meshed` says of the feed, with impedances in units of zeta."""

    field: Any
    admittance: complex
    mutual: tuple[complex, complex] | None = None


def _on_cable(cable: Coax, model: Maxwell, port: float) -> _Fed:
    """Feed an antenna from a cable, whose port is at the height `port`, in wavelengths and below the ground.

    The reflection at the port, moved up to the ground plane, gives the admittance and the voltage there.
    """
    index = math.sqrt(cable.permittivity)
    field = model.fed_from_port()
    arriving = cmath.exp(-1j * K * index * port)
    leaving = (model.at_port(field) - 1) / arriving
    volts = math.log1p(cable.ratio - 1) / index * (arriving - leaving)
    return _Fed(model.combined([1 / volts], [field]), math.tau * (arriving + leaving) / volts)


def _on_gap(antenna: Antenna, model: Maxwell, ports: Ports) -> _Fed:
    """Feed an antenna at its gap. A pair of twins is solved twice: fed in phase, and fed in opposition."""
    beside = antenna.surroundings
    distance = parallel_distance(beside)
    if distance is None:
        field = ports.fed()
        return _Fed(field, ports.at_gap(field))
    tube = CoupledTube(antenna, float(distance), model, ports)
    if not isinstance(beside, Twin):
        field = tube.over_ground()
        return _Fed(field, ports.at_gap(field))
    modes = [tube.fed(1), tube.fed(-1)]
    even, odd = map(ports.at_gap, modes)
    own, mutual = (even + odd) / 2, (even - odd) / 2
    termination = normalised(beside.termination)
    volts = -termination * mutual / (1 + termination * own)  # Across the twin's gap.
    field = model.combined([(1 + volts) / 2, (1 - volts) / 2], modes)
    return _Fed(field, own + volts * mutual, (mutual, (1 / even - 1 / odd) / 2))


def _places(antenna: Antenna, points: Sequence[tuple[Number, Number]], charges: Sequence[Number]) -> list[Point]:
    """The `points` of the field, and then those on the wall at the heights of `charges`, checked."""
    outline = Outline(antenna, None)
    places = []
    for r, z in points:
        require_alone(antenna)
        distance, height = outline.distance(r), outline.height(z)
        outline.require_in_air(distance, height)
        if not distance:
            raise InputError("the finite-element model gives no field on the axis, where its unknown r H_phi is 0")
        places.append(Point(float(distance), float(height)))
    for z in charges:
        height = height_on(antenna, z)
        outline.require_smooth(height)
        places.append(Point(float(antenna.radius), float(height)))
    return places


def solve(
    antenna: Antenna,
    heights: Sequence[Number] = (),
    *,
    angles: Sequence[Number] = (),
    points: Sequence[tuple[Number, Number]] = (),
    charges: Sequence[Number] = (),
    order: int = 7,
    rings: int = 14,
    halvings: int = 0,
) -> Meshed:
    """The admittance of an antenna on a cable or a gap, with any surroundings, and whatever else is asked for.

    Args:
        antenna: With its sizes in wavelengths.
        heights: Where the current is wanted, as `Solution.current` defines it, in wavelengths.
        angles: Those from which a plane wave arrives, in degrees. Its current is read at `heights`.
        points: Where the field is wanted, as pairs (r, z) in wavelengths, off the axis.
        charges: The heights at which the charge is wanted, in wavelengths.
        order: The degree of the elements; 1 to 14.
        rings: The layers of shrinking cells around each edge; 0 to 30.
        halvings: How often every cell is then halved, both ways; 0 to 5. It must be 0 for `points` or `charges`.

    Raises:
        InputError: An argument is out of range, the antenna has a frill or a `Metal`, it is too large or too fine to
            mesh, or the packages would refuse it a quantity that is asked for.
        AccuracyError: Rounding keeps the solution from settling.
    """
    feed, wire = antenna.feed, antenna.wire_impedance
    if isinstance(feed, Frill) or isinstance(wire, Metal):
        raise InputError("the finite-element model takes a cable or a gap, and a wire_impedance only as (R, X)")
    order = whole("order", order, 1, MOST_ORDER)
    rings = whole("rings", rings, 0, MOST_RINGS)
    probes = [height_on(antenna, z) for z in heights]
    places = _places(antenna, points, charges)
    halvings = whole("halvings", halvings, 0, 0 if places else 5)
    if angles:
        require_receiver(antenna)
    waves = [incident(antenna, float(polar_angle(antenna, angle))) for angle in angles]
    centres = []
    if isinstance(feed, Gap) and feed.reading == "centre":
        centres = [feed.band(antenna.grounded).middle, *(load.position for load in antenna.loads)]

    # Only an upright dipole's ground is meshed. A parallel wire is coupled to the mesh of the dipole alone.
    meshed = replace(antenna, surroundings=None) if parallel_distance(antenna.surroundings) else antenna
    grid = mesh.build(meshed, probes + centres, rings, MOST_UNKNOWNS // (order * 2**halvings) ** 2, places)
    if isinstance(feed, Coax):
        model = Maxwell(grid, order, halvings, float(feed.permittivity), points=places)
        fed, lit = _on_cable(feed, model, grid.port), []
    else:
        soil = mesh.permittivity_of(meshed.surroundings) if isinstance(meshed.surroundings, Ground) else None
        model = Maxwell(grid, order, halvings, soil or 1, normalised(wire) if wire else 0, places)
        ports = Ports(antenna, feed, model)
        fed, lit = _on_gap(antenna, model, ports), [ports.loaded(model.lit_by(wave)) for wave in waves]

    hollow = antenna.end == "tube" and antenna.arm is not None
    currents = [[model.current(field, float(z), hollow) / _ZETA for z in probes] for field in (fed.field, *lit)]
    fields = [model.field_at(fed.field, place) for place in places[: len(points)]]
    return Meshed(
        admittance=fed.admittance / _ZETA,
        currents=currents[0],
        received=currents[1:],
        fields=[NearField(e_r, e_z, h_phi / _ZETA) for e_r, e_z, h_phi in fields],
        charges=[model.charge(fed.field, place.z, hollow) / _ZETA for place in places[len(points) :]],
        mutual=(fed.mutual[0] / _ZETA, fed.mutual[1] * _ZETA) if fed.mutual else None,
    )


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
