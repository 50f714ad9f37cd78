"""The near field of an antenna at one point, and the charge at one height, under one rule.

The antenna is solved as finely as the point's distance from an edge needs. The field is then that of `wall`, plus on a
cable or a frill that of `aperture`. The charge is the jump of E_r across the wall.

A field is the list of E_r, E_z and zeta H_phi, per radian, for one volt and in the convention exp(-i w t). Points are
in wavelengths.
"""

import math
from fractions import Fraction
from functools import partial

from ..numerics.arithmetic import Complex, mp
from ..numerics.bessel import scaled
from ..numerics.linear import combined
from ..numerics.precision import log_inverse, radians, real
from ..numerics.recent import Recent
from ..problem import Band, Coax, Gap
from ..solver.annulus import Waves
from ..solver.aperture import Aperture, Sources, tem_source
from ..solver.cable import ApertureFields, ApertureModel
from ..solver.gap import GapModel, SolvedNetwork
from ..solver.incident import Superposed
from ..solver.model import Model
from ..solver.tip import STEEP_FINENESS, Face, Tip
from ..solver.wire import Wire
from .aperture import FINER, ApertureField
from .nodes import Nodes
from .wall import Side, WallField


def _depth(size: Fraction, across: Fraction, along: Fraction) -> int:
    """By how many e-folds a sum over modes must outrun `size`, for a point at these two distances from their edge."""
    return math.ceil(log_inverse(max(abs(across), abs(along)) / (4 * size)))


def _with_images(rule: SolvedNetwork) -> list[tuple[Band, Complex]]:
    """Each band and each image, with its voltage. A band on the ground is joined with its image, as it has no edge."""
    bands = []
    for band, volts in zip(rule.bands.sources, rule.network.volts, strict=False):  # A twin's voltages follow.
        if not rule.bands.grounded:
            bands.append((band, volts))
        elif band.low:
            bands += [(band, volts), (band.image, volts)]
        else:
            bands.append((Band(-band.high, band.high), 2 * volts))
    return bands


def _drive(fields: ApertureFields, nodes: Nodes) -> list[Complex]:
    """The sum of c_n T_n at `nodes`, for one volt."""
    waves = [Waves(fields.annulus, kappa, bessel) for kappa, bessel in zip(nodes.kappa, nodes.bessel, strict=True)]
    total = (
        Sources(fields.aperture, nodes.lam, waves).total(fields.amplitudes) if fields.aperture else tem_source(waves)
    )
    return [fields.volts[0] * value for value in total]


class NearModel:
    """The near field of the antenna of `model`. It keeps the last few solutions, so that points share the work."""

    def __init__(self, model: Model) -> None:
        self._model, self._antenna = model, model.antenna
        self._solved: Recent[ApertureFields] = Recent(4)

    def loss(self, r: Fraction, z: Fraction) -> float:
        """The `loss` of `Model.confirmed`. Beyond a tip, the sources' fields near the axis nearly cancel."""
        h = self._antenna.arm
        return log_inverse(max(r, self._antenna.radius) / (abs(z) - h)) if h and abs(z) > h else 0.0

    def field(self, r: Fraction, z: Fraction, E: float, inner_face: bool = False) -> list[Complex]:
        """The field under the rule E, at a point in the air. With `inner_face`, r = a is just inside a tube."""
        inside = r < self._antenna.radius or inner_face
        if isinstance(self._model, GapModel):
            return self._on_gap(self._model, r, z, E, inside)
        assert isinstance(self._model, ApertureModel)
        return self._on_aperture(self._model, r, z, E, inside)

    def charge(self, z: Fraction, E: float) -> tuple[Complex, Complex]:
        """omega times the charge per wavelength under the rule E, and k times the current.

        Both are in units of 1/zeta. The second only sets the scale of the first, which passes through 0.
        """
        a = self._antenna.radius
        jump = self.field(a, z, E)
        if self._antenna.end == "tube":
            jump = combined([jump, self.field(a, z, E, inner_face=True)], [1, -1])
        charge, _, current = (2 * mp.pi * radians(a) * part for part in jump)
        if isinstance(self._model, GapModel):
            fields = self._rule(self._model, a, z, E).fields
            if isinstance(fields, Superposed):  # The part of the returned waves' current that is not in the echo.
                charge -= 1j * mp.fsum(lit.slope(z) for lit in fields.lit)
                current += mp.fsum(lit.incident([z])[0] for lit in fields.lit)
        return 2 * mp.pi * charge, 2 * mp.pi * current

    def _face(self, wire: Wire, source: Fraction, r: Fraction, z: Fraction, E: float) -> Face:
        """How to sum the modes above a rod's end, for the point r, z and a source `source` wavelengths from a tip."""
        if wire.end == "tube":
            return Face()
        a, beyond = self._antenna.radius, abs(z) - self._antenna.finite_arm()
        delay = max(_depth(a, r - a, beyond), Face.of(wire, source, None, E).delay)
        return Face(delay, fineness=STEEP_FINENESS if beyond >= 0 else 1.0)

    def _rule(self, model: GapModel, r: Fraction, z: Fraction, E: float) -> SolvedNetwork:
        return model.solved(E, self._face(model.wire, model.ports.clearance, r, z, E))

    def _on_gap(self, model: GapModel, r: Fraction, z: Fraction, E: float, inside: bool) -> list[Complex]:
        """The field of an antenna on a gap."""
        rule = self._rule(model, r, z, E)
        if inside and model.wire.end == "rod" and abs(z) < model.arm:  # In an open gap, which is a radial line.
            x, rim = mp.mpc(0, -radians(r)), mp.mpc(0, -model.wire.a)
            j0, minus_i_j1 = (scaled(order, x)[0] * mp.exp(x) for order in (0, 1)) if r else (mp.one, mp.zero)
            e_z = -rule.network.volts[0] / (radians(model.ports.bands[0].width) * scaled(0, rim)[0] * mp.exp(rim))
            return [mp.mpc(0), e_z * j0, e_z * minus_i_j1]
        return WallField(Side(rule.fields.echo, _with_images(rule)), self._antenna.radius, r, z, inside)()

    def _on_aperture(self, model: ApertureModel, r: Fraction, z: Fraction, E: float, inside: bool) -> list[Complex]:
        """The field of an antenna on a cable or a frill."""
        antenna, cable, h = self._antenna, model.cable, model.arm
        feed, a = antenna.feed, antenna.radius
        assert not isinstance(feed, Gap)
        b, depth = a * feed.ratio, 0
        if isinstance(feed, Coax):
            E, depth = FINER * E, _depth(b - a, r - b, z)
        face = self._face(cable.wire, h, r, z, E) if h else Face()

        def solve() -> ApertureFields:
            aperture = None
            if isinstance(feed, Coax):
                aperture = Aperture(
                    cable.annulus, real(feed.permittivity), E, max(1, cable.modes_reaching(h, E)), depth
                )
            return ApertureFields(
                cable.annulus, aperture, Tip(cable.wire, h, h, E, face) if h else None, E, antenna.grounded
            )

        fields = self._solved.get((E, depth, face), solve)
        parts: list[list[Complex]] = [[mp.mpc(0)] * 3]
        if h:
            parts.append(WallField(Side(fields.echo, [], partial(_drive, fields)), a, r, z, inside)())
        if not inside:
            e_r, e_z, h_phi = ApertureField(fields, fields.echo if h else None, a, b, r, abs(z))()
            parts.append([-e_r if z < 0 else e_r, e_z, h_phi])  # Below a dipole's frill, E_r changes sign.
        return combined(parts, [1] * len(parts))
