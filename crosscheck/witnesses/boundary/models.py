"""Each antenna as regions and their borders, and its admittance and current from the field that `regions.solve` finds.

A monopole has the open air, the cable and, if it is a tube, the air inside. A dipole has no cable, and the electric
field is given on its gap. Lengths are in wavelengths. The time factor is exp(-i w t), so Y = G - iB. Admittances and
currents are in units of 1/zeta.
"""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Literal, NamedTuple

from flint import acb, acb_mat, arb, ctx

from reference.problem import Coax, Dipole, Gap, Ground, Impedance, InputError, Monopole
from reference.problem.feeds import READINGS

from ..balls import ball, precision
from .arrays import Array, array, entries
from .layers import stretch
from .panels import Discretisation, ExactPoint, Mesher, Panel
from .port import Port
from .regions import Border, Region, Unknown, solve
from .rules import gauss, interpolation
from .table import IMPEDANCE

_ZERO = Fraction(0)
#: At the tip of a perfect conductor, the field is a series in the square root of the distance for a tube, and in its
#: cube root for a rod.
_TIP_POWER = {"tube": 2, "rod": 3}
#: The equations are formed and solved to this many digits more than the panels aim at.
_GUARD = 2


class BoundarySolution(NamedTuple):
    """What one discretisation gives for one volt. The balls' radii say nothing of the error."""

    #: G - iB, by antenna: for the one that was solved, and on a gap for the same with the other reading too.
    admittances: dict[Monopole | Dipole, acb]
    #: The current at each height that was asked for.
    currents: list[acb]


class _Cylinder(NamedTuple):
    """The antenna's borders in the air around it, and in the air within it, of which a rod has none.

    Each list starts with the wall's panels, in the same order.
    """

    outside: list[Border]
    inside: list[Border]

    def regions(self, grounded: bool) -> list[Region]:
        """The air outside and any air inside, over a ground plane at z = 0 if `grounded`."""
        return [Region(borders, grounded=grounded) for borders in self if borders]

    def currents(self, solution: dict[Unknown, Array], wall: list[Panel]) -> dict[Panel, Array]:
        """The current at the nodes of each panel of the `wall`: 2 pi a times the rise of H through it."""
        girth = 2 * arb.pi() * ball(wall[0].start.r)
        return {
            panel: sum(solution[face[i].field] * -face[i].outward for face in self if face) * girth
            for i, panel in enumerate(wall)
        }


def _metal(panels: list[Panel], outward: Literal[1, -1]) -> list[Border]:
    """Borders on a perfect conductor, where the field is unknown and the flux is zero."""
    return [Border(outward, Unknown(panel)) for panel in panels]


def _opening(panels: list[Panel], outward: Literal[1, -1]) -> tuple[list[Border], list[Border]]:
    """The borders of the two regions that an opening joins, which share its unknowns. `outward` is the first's."""
    first = [Border(outward, Unknown(panel), ((Unknown(panel), 1),)) for panel in panels]
    return first, [replace(border, outward=-1 if outward == 1 else 1) for border in first]


def _cylinder(mesher: Mesher, wall: list[Panel], tips: list[ExactPoint], end: str) -> _Cylinder:
    """The borders of the antenna's `wall`, and of its ends at `tips`, of which the top comes first.

    A rod's ends are metal, and a tube's are open.
    """
    outside, inside = _metal(wall, -1), _metal(wall, 1) if end == "tube" else []
    for tip in tips:
        face = mesher.side(ExactPoint(_ZERO, tip.z), tip)
        outward: Literal[1, -1] = -1 if tip == tips[0] else 1
        outer, inner = _opening(face, outward) if end == "tube" else (_metal(face, outward), [])
        outside, inside = outside + outer, inside + inner
    return _Cylinder(outside, inside)


def _integral(panel: Panel, values: Array) -> acb:
    """The integral along a panel of the polynomial that has these `values` at its nodes."""
    t, weights = gauss(panel.size, ctx.prec)
    return (values * weights * stretch(panel, t)).sum()


def _current_at(currents: dict[Panel, Array], z: Fraction) -> acb:
    """The current at the height `z`, from its values at the nodes of the wall's panels."""
    shares = {panel: (z - panel.start.z) / panel.span for panel in currents}
    panel = next(panel for panel, share in shares.items() if 0 <= share <= 1)
    t = ball(shares[panel]).root(panel.power) if shares[panel] else arb(0)
    return (entries(interpolation(panel.size, array([t]))) * currents[panel]).sum()


def _cable_fed(antenna: Monopole, cable: Coax, grid: Discretisation, heights: Sequence[Fraction]) -> BoundarySolution:
    """Solve a monopole on a cable."""
    a, b = antenna.radius, antenna.radius * cable.ratio
    foot = ExactPoint(a, _ZERO)
    lip = ExactPoint(b, _ZERO)  # Where the cable's outer conductor meets the ground plane.
    tip = ExactPoint(a, antenna.finite_arm())
    # The ends of the port, down in the cable.
    inner, outer = (ExactPoint(r, (a - b) * grid.depth) for r in (a, b))
    corners = {lip: grid.power, tip: _TIP_POWER[antenna.end]}
    # The TEM field has a pole at r = 0.
    above = Mesher(corners, [ExactPoint(a, -tip.z), ExactPoint(-a, tip.z), ExactPoint(_ZERO, _ZERO)], grid)
    below = Mesher(corners, [ExactPoint(_ZERO, _ZERO), ExactPoint(_ZERO, inner.z)], grid)

    wall = above.side(foot, tip)
    cylinder = _cylinder(above, wall, [tip], antenna.end)
    under, over = _opening(below.side(foot, lip), 1)
    cylinder.outside.extend(over)
    port = Port(below.whole_side(inner, outer), cable.permittivity, grid.digits + _GUARD)
    walls = _metal(below.side(inner, foot), -1) + _metal(below.side(outer, lip), 1)
    line = Region([*under, *walls, port.border], cable.permittivity)
    solution = solve([*cylinder.regions(grounded=True), line], grid.digits + _GUARD)

    current, voltage = port.current_and_voltage(solution)
    currents = cylinder.currents(solution, wall)
    return BoundarySolution({antenna: current / voltage}, [_current_at(currents, z) / voltage for z in heights])


def _flux(panel: Panel, field: acb) -> Array:
    """q at the nodes of a panel of the wall, where E_z has the uniform value `field`. The flux is -i k E_z."""
    return stretch(panel, gauss(panel.size, ctx.prec).nodes) * (field * acb(0, -2 * arb.pi()))


def _driven(border: Border, width: Fraction) -> Border:
    """The border with one volt across a gap of this `width`, which is E_z = -1/width."""
    return replace(border, impressed=acb_mat([[q] for q in _flux(border.field.panel, acb(-1 / ball(width)))]))


def _with_impedance(outer: Border, inner: Border, impedance: Impedance) -> tuple[Border, Border]:
    """The two faces of a panel of a tube, on both of which E_z is the wire's `impedance` times its current."""
    panel, zeta = outer.field.panel, Fraction(IMPEDANCE)
    per_length = acb(ball(impedance.resistance / zeta), -ball(impedance.reactance / zeta))
    response = acb_mat(panel.size, panel.size)
    for node, q in enumerate(_flux(panel, per_length * 2 * arb.pi() * ball(panel.start.r))):
        response[node, node] = q
    flux = (outer.field, response), (inner.field, -response)
    return replace(outer, flux=flux), replace(inner, flux=flux)


def _gap_fed(antenna: Dipole, gap: Gap, grid: Discretisation, heights: Sequence[Fraction]) -> BoundarySolution:
    """Solve a dipole on a gap. In free space, a centred gap needs only the upper half, on a ground plane."""
    a, h, impedance = antenna.radius, antenna.finite_arm(), antenna.wire_impedance
    level = antenna.surroundings.height if isinstance(antenna.surroundings, Ground) else _ZERO
    middle = level + (gap.position or _ZERO)
    halved = not middle
    edges = (level - h, middle - gap.width / 2, middle + gap.width / 2, level + h)
    bottom, low, high, top = (ExactPoint(a, z) for z in edges)
    # A wire's impedance adds logarithms to the field at the tip.
    tip_power = grid.power if impedance else _TIP_POWER[antenna.end]
    corners = dict.fromkeys((low, high), grid.power) | dict.fromkeys((bottom, top), tip_power)
    images = [ExactPoint(-a, z) for z in edges] + ([ExactPoint(a, -bottom.z)] if level else [])
    mesher = Mesher(corners, images, grid)

    band = mesher.side(ExactPoint(a, _ZERO) if halved else low, high)
    wall = band + mesher.side(high, top) + ([] if halved else mesher.side(bottom, low))
    cylinder = outside, inside = _cylinder(mesher, wall, [top] if halved else [top, bottom], antenna.end)
    for face in cylinder:
        face[: len(band)] = [_driven(border, gap.width) for border in face[: len(band)]]
    if isinstance(impedance, Impedance):
        for i in range(len(wall)):
            outside[i], inside[i] = _with_impedance(outside[i], inside[i], impedance)
    solution = solve(cylinder.regions(grounded=halved or bool(level)), grid.digits + _GUARD)

    currents = cylinder.currents(solution, wall)
    meshed_width = sum((abs(panel.span) for panel in band), _ZERO)
    readings = {
        "mean": sum(_integral(panel, currents[panel]) for panel in band) / ball(meshed_width),
        "centre": _current_at(currents, middle),
    }
    return BoundarySolution(
        {replace(antenna, feed=replace(gap, reading=reading)): readings[reading] for reading in READINGS},
        [_current_at(currents, abs(z) if halved else level + z) for z in heights],
    )


def _is_modelled(dipole: Dipole, gap: Gap) -> bool:
    """Whether `_gap_fed` has all that this dipole needs."""
    around = dipole.surroundings
    over_metal = isinstance(around, Ground) and around.orientation == "vertical" and around.permittivity is None
    return (around is None or over_metal) and isinstance(dipole.wire_impedance, Impedance | None) and not gap.open


def solution_of(antenna: Monopole | Dipole, grid: Discretisation, heights: Sequence[Fraction] = ()) -> BoundarySolution:
    """Solve an antenna, whose sizes are in wavelengths, on one discretisation. To know the error, compare two.

    The antenna should be no more than a wavelength or two long. One that has no model here is an `InputError`.
    """
    feed = antenna.feed
    if not antenna.loads and antenna.arm is not None:
        with precision(4 * grid.digits + 48):
            if isinstance(antenna, Monopole) and isinstance(feed, Coax):
                return _cable_fed(antenna, feed, grid, heights)
            if isinstance(antenna, Dipole) and isinstance(feed, Gap) and _is_modelled(antenna, feed):
                return _gap_fed(antenna, feed, grid, heights)
    raise InputError(
        "the boundary elements model only a finite monopole on a cable, or a dipole on a closed gap that is alone or "
        "upright over perfect ground; there may be no loads, and a wire's impedance must be given as (R, X)"
    )
