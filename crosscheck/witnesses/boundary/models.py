"""Each antenna as regions and their borders, and its admittance from the field that `regions.solve` finds on them.

A monopole has the open air, the cable and, if it is a tube, the air inside. A dipole has no cable, and the electric
field is given on its gap. Lengths are in wavelengths. The time factor is exp(-i w t), so Y = G - iB.
"""

from dataclasses import replace
from fractions import Fraction
from typing import Literal, NamedTuple

from flint import acb, acb_mat, arb, ctx

from reference.problem import Coax, Dipole, Gap, InputError, Monopole
from reference.problem.feeds import Reading

from ..balls import ball, precision
from .arrays import Array, array, entries
from .layers import stretch
from .panels import Discretisation, ExactPoint, Mesher, Panel
from .port import Port
from .regions import Border, Region, Unknown, solve
from .rules import chebyshev, coefficients, gauss

_ZERO = Fraction(0)
#: At the tip, the field is a series in the square root of the distance for a tube, and in its cube root for a rod.
_TIP_POWER = {"tube": 2, "rod": 3}
#: The equations are formed and solved to this many digits more than the panels aim at.
_GUARD = 2


class _Cylinder(NamedTuple):
    """The antenna's borders in the air around it, and in the air within it, of which a rod has none."""

    outside: list[Border]
    inside: list[Border]

    def regions(self, grounded: bool) -> list[Region]:
        """The air outside and any air inside, over a ground plane at z = 0 if `grounded`."""
        return [Region(borders, grounded=grounded) for borders in self if borders]


def _metal(panels: list[Panel], outward: Literal[1, -1]) -> list[Border]:
    """Borders on a perfect conductor, where the field is unknown and the flux is zero."""
    return [Border(outward, Unknown(panel)) for panel in panels]


def _opening(panels: list[Panel], outward: Literal[1, -1]) -> tuple[list[Border], list[Border]]:
    """The borders of the two regions that an opening joins, which share its unknowns. `outward` is the first's."""
    first = [Border(outward, Unknown(panel), Unknown(panel)) for panel in panels]
    return first, [replace(border, outward=-1 if outward == 1 else 1) for border in first]


def _cylinder(mesher: Mesher, wall: list[Panel], tips: list[ExactPoint], end: str) -> _Cylinder:
    """The borders of the antenna's `wall` and of its ends at `tips`. A rod's ends are metal, and a tube's are open."""
    outside, inside = _metal(wall, -1), _metal(wall, 1) if end == "tube" else []
    for tip in tips:
        face = mesher.side(ExactPoint(_ZERO, tip.z), tip)
        outward: Literal[1, -1] = -1 if tip.z > 0 else 1
        outer, inner = _opening(face, outward) if end == "tube" else (_metal(face, outward), [])
        outside, inside = outside + outer, inside + inner
    return _Cylinder(outside, inside)


def _cable_fed(antenna: Monopole, cable: Coax, grid: Discretisation) -> acb:
    """G - iB of a monopole on a cable, in units of 1/zeta."""
    a, b = antenna.radius, antenna.radius * cable.ratio
    foot = ExactPoint(a, _ZERO)
    lip = ExactPoint(b, _ZERO)  # Where the cable's outer conductor meets the ground plane.
    tip = ExactPoint(a, antenna.finite_arm())
    # The ends of the port, down in the cable.
    inner, outer = (ExactPoint(r, (a - b) * grid.depth) for r in (a, b))
    corners = {lip: grid.power, tip: _TIP_POWER[antenna.end]}
    above = Mesher(corners, [ExactPoint(a, -tip.z), ExactPoint(-a, tip.z)], grid)
    # The TEM field has a pole at r = 0.
    below = Mesher(corners, [ExactPoint(_ZERO, _ZERO), ExactPoint(_ZERO, inner.z)], grid)

    cylinder = _cylinder(above, above.side(foot, tip), [tip], antenna.end)
    under, over = _opening(below.side(foot, lip), 1)
    cylinder.outside.extend(over)
    port = Port(below.side(inner, outer)[0], cable.permittivity, grid.digits + _GUARD)
    walls = _metal(below.side(inner, foot), -1) + _metal(below.side(outer, lip), 1)
    line = Region([*under, *walls, port.border], cable.permittivity)
    return port.admittance(solve([*cylinder.regions(grounded=True), line], grid.digits + _GUARD))


def _driven(border: Border, width: Fraction) -> Border:
    """The border with one volt across a gap of this `width`: E_z = -1/width, which makes the flux i k/width."""
    panel = border.field.panel
    flux = stretch(panel, gauss(panel.size, ctx.prec).nodes) * acb(0, 2 * arb.pi() / ball(width))
    return replace(border, impressed=acb_mat([[q] for q in flux]))


def _integral(panel: Panel, values: Array) -> acb:
    """The integral along a panel of the polynomial that has these `values` at its nodes."""
    t, weights = gauss(panel.size, ctx.prec)
    return (values * weights * stretch(panel, t)).sum()


def _value(panel: Panel, values: Array, z: Fraction) -> acb:
    """The polynomial that has these `values` at the nodes of an upright panel with no grading, at the height `z`."""
    t = array([ball((z - panel.start.z) / panel.span)])
    return (entries(chebyshev(t, panel.size) * coefficients(panel.size, ctx.prec)) * values).sum()


def _gap_fed(antenna: Dipole, gap: Gap, grid: Discretisation) -> dict[Reading, acb]:
    """G - iB of a dipole on a gap, in units of 1/zeta, for each reading of the gap's current.

    A centred gap needs only the upper half of the dipole, on a ground plane.
    """
    a, h = antenna.radius, antenna.finite_arm()
    middle = gap.position or _ZERO
    heights = (-h, middle - gap.width / 2, middle + gap.width / 2, h)
    bottom, low, high, top = (ExactPoint(a, z) for z in heights)
    corners = dict.fromkeys((low, high), grid.power) | dict.fromkeys((bottom, top), _TIP_POWER[antenna.end])
    mesher = Mesher(corners, [ExactPoint(-a, z) for z in heights], grid)

    band = mesher.side(low if middle else ExactPoint(a, _ZERO), high)
    wall = band + mesher.side(high, top) + (mesher.side(bottom, low) if middle else [])
    cylinder = _cylinder(mesher, wall, [top, bottom] if middle else [top], antenna.end)
    for face in cylinder:
        face[: len(band)] = [_driven(border, gap.width) for border in face[: len(band)]]
    solution = solve(cylinder.regions(grounded=not middle), grid.digits + _GUARD)

    # On each panel of the gap, the current is 2 pi a times the rise of H from the inner face to the outer.
    currents = [
        sum(solution[face[i].field] * -face[i].outward for face in cylinder if face) * (2 * arb.pi() * ball(a))
        for i in range(len(band))
    ]
    return {
        "mean": sum(map(_integral, band, currents)) / ball(sum((abs(panel.span) for panel in band), _ZERO)),
        "centre": _value(band[-1], currents[-1], middle),
    }


def admittances(antenna: Monopole | Dipole, grid: Discretisation) -> dict[Monopole | Dipole, acb]:
    """G - iB in units of 1/zeta, by antenna: for `antenna`, and on a gap for the same with the other reading too.

    The balls' radii say nothing of the error: compare two discretisations. The sizes should be of one order, and a
    small part of a wavelength. Anything but a bare, finite monopole on a cable or dipole on a gap is an `InputError`.
    """
    feed = antenna.feed
    if not antenna.loads and antenna.wire_impedance is None and antenna.arm is not None:
        with precision(4 * grid.digits + 48):
            if isinstance(antenna, Monopole) and isinstance(feed, Coax):
                return {antenna: _cable_fed(antenna, feed, grid)}
            if isinstance(antenna, Dipole) and isinstance(feed, Gap) and not feed.open:
                readings = _gap_fed(antenna, feed, grid)
                return {replace(antenna, feed=replace(feed, reading=name)): y for name, y in readings.items()}
    raise InputError("the boundary elements model only a bare, finite monopole on a cable or dipole on a closed gap")
