"""The model of an antenna on a gap, with its loads: a small network of bands.

The gap and each load are ports. `bands` gives the admittances between them, and `Network` solves for the voltage across
each when one volt drives the feed. The admittance, the current and the far field follow from those voltages.
Admittances are in units of 1/zeta and impedances in units of zeta, in the convention exp(-i w t).
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.bessel import scaled
from ..numerics.linear import Vector, times
from ..numerics.precision import log_inverse, radians, real
from ..numerics.recent import Recent
from ..problem import Antenna, Band, Gap, Impedance
from ..problem.ports import Ports
from .bands import Bands
from .incident import LitWire
from .model import Fields, Model, smallness
from .tip import Face, Tip
from .wire import Wire


class Network:
    """The voltages across the bands, when a source of one volt drives the first.

    Band i has V_i + Z_i I_i = 1 for the feed, and 0 for the others, where I = `matrix` V.

    Args:
        matrix: The admittances, with a row for each of `Ports.probes` and a column for each band.
        impedances: The load on each band, R - iX. The first is in series with the source, and may be 0.
    """

    def __init__(self, matrix: list[list[Complex]], impedances: Vector) -> None:
        # Each equation is scaled, so that a huge load does not dwarf the others.
        scales = [1 / (1 + abs(z)) for z in impedances]
        system = [
            [scale * (int(i == j) + z * y) for j, y in enumerate(matrix[i])]
            for i, (scale, z) in enumerate(zip(scales, impedances, strict=True))
        ]
        self._system, self._scales = mp.matrix(system), scales
        self.volts = list(mp.lu_solve(self._system, [scales[0]] + [0] * (len(scales) - 1)))
        #: The current that the feed reads, which is the antenna's admittance.
        self.feed_current = mp.fdot(matrix[0], self.volts)
        self._impedances = impedances

    def received(self, currents: Vector) -> list[Complex]:
        """The voltage across each band with no source, where a wave alone would make the probes read `currents`."""
        return list(mp.lu_solve(self._system, [-v for v in times(self._scales, times(self._impedances, currents))]))

    def heat(self) -> Real:
        """Twice the power that the loads lose: each one's R times the square of the current that it reads."""
        total = self._impedances[0].real * abs(self.feed_current) ** 2
        for z, volts in zip(self._impedances[1:], self.volts[1:], strict=True):
            if z.real:  # The current is V/Z. The matrix gives it too, but in a large load its terms cancel.
                total += z.real * abs(volts / z) ** 2
        return total


class SolvedNetwork:
    """An antenna on a gap, solved under one rule: its `network` of voltages, and the `fields` that they drive."""

    def __init__(self, model: "GapModel", E: float, face: Face) -> None:
        ports = model.ports
        self.tip = Tip(model.wire, model.arm, ports.clearance, E, face)
        self.bands = Bands(self.tip, ports.bands, model.antenna.grounded)
        self.matrix = self.admittances(ports.probes)
        self.matrix[0][0] += model.opening()
        self.network = Network(self.matrix, model.in_units_of_zeta(model.impedances))

    def admittances(self, probes: Sequence[Band]) -> list[list[Complex]]:
        """The mean currents per volt, with a row for each probe and a column for each band."""
        return [self.bands.admittances(probe) for probe in probes]

    def driven(self, volts: Vector) -> Fields:
        """The fields when the bands have these voltages."""
        return self.bands.driven(volts)

    def struck(self, wave: LitWire) -> list[LitWire]:
        """A wave's own fields, with those of all that the surroundings then send back; in free space, nothing."""
        return [wave]

    @cached_property
    def fields(self) -> Fields:
        """The fields at the voltages that the loads leave on the bands."""
        return self.driven(self.network.volts)

    @cached_property
    def delivered(self) -> Real:
        """Twice the power that the bands give the wire: each one's voltage against its mean current."""
        volts = self.network.volts
        means = [mp.fdot(row, volts) for row in self.admittances(self.bands.sources)]
        return mp.fdot(means, volts, conjugate=True).real


class GapModel(Model):
    """The model of a finite monopole or dipole on a `Gap`. It alone may have loads, and a wire with an impedance."""

    def __init__(self, antenna: Antenna, gap: Gap, zeta: Fraction) -> None:
        #: h, in wavelengths.
        self.arm = antenna.finite_arm()
        self.wire = Wire(antenna, zeta)
        self.ports = Ports.of(antenna, gap)
        #: The load on each band of the network, in ohms.
        self.impedances = self.ports.impedances
        # The mean of a wave over a narrow band is a second difference.
        guard = 2 * log_inverse(6 * min(band.width for band in self.ports.bands)) + self.wire.interior.guard
        # A tip's echo cancels most of the wave from a feed beside it.
        feed = self.ports.bands[0]
        to_tip = self.arm - max(feed.low, -feed.high, Fraction(0))
        loss = 2 * (smallness(self.arm, antenna.radius) + smallness(to_tip, antenna.radius))
        super().__init__(antenna, zeta, guard, loss)
        self._gap = gap
        self._rules: Recent[SolvedNetwork] = Recent(6)

    def in_units_of_zeta(self, impedances: Sequence[Impedance]) -> list[Complex]:
        """Pairs (R, X) in ohms as R - iX in units of zeta, at the working precision."""
        return [mp.mpc(real(r / self.zeta), real(-x / self.zeta)) for r, x in impedances]

    def opening(self) -> Complex:
        """The admittance of the radial line between the faces of an open gap, or 0 if the gap is not open."""
        if not self._gap.open:
            return mp.zero
        z = mp.mpc(0, -self.wire.a)
        return 2 * mp.pi * self.wire.a * scaled(1, z)[0] / (radians(self._gap.width) * scaled(0, z)[0])

    def rule(self, E: float, probe: Fraction | None = None) -> SolvedNetwork:
        """The solution under the rule E, kept for reuse. `probe` is that of `Model.fields`."""
        return self.solved(E, Face.of(self.wire, self.ports.clearance, probe, E))

    def solved(self, E: float, face: Face) -> SolvedNetwork:
        """The solution under the rule E, with the modes above a rod's end summed as `face` says. It is kept."""
        return self._rules.get((E, face), lambda: self._solve(E, face))

    def _solve(self, E: float, face: Face) -> SolvedNetwork:
        return SolvedNetwork(self, E, face)

    def admittance(self, E: float) -> Complex:
        """The current that the gap reads for one volt, in units of 1/zeta."""
        return self.rule(E).network.feed_current

    def fields(self, E: float, probe: Fraction | None = None) -> Fields:
        """The fields of the gap and the loads together. See `Model.fields`."""
        return self.rule(E, probe).fields

    @property
    def lossless(self) -> bool:
        """Whether neither the loads nor the wire have any resistance. A `Metal` always has some."""
        wire = self.antenna.wire_impedance
        return self.ports.lossless and (wire is None or (isinstance(wire, Impedance) and not wire.resistance))

    def input_conductance(self, E: float) -> Real:
        """Twice the power that goes in: what the bands give the wire, plus what the loads turn into heat."""
        rule = self.rule(E)
        if self.ports.centred:
            return rule.delivered + rule.network.heat()
        return rule.network.feed_current.real  # With the mean reading, that sum is G.
