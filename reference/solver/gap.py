"""An antenna on a gap, with its loads: a small network of bands. Admittances are in units of 1/zeta."""

from fractions import Fraction
from functools import cached_property

from ..numerics.arithmetic import Complex, Real, mp
from ..numerics.bessel import scaled
from ..numerics.linear import Vector
from ..numerics.precision import log_inverse, radians, real
from ..numerics.recent import Recent
from ..problem import Antenna, Gap, Impedance
from ..problem.ports import Ports
from .bands import Bands, DrivenBands
from .model import Model, smallness
from .tip import Face, Tip
from .wire import Wire


class Network:
    """The voltages that the loads leave on the bands. `matrix` has a row for each of `Ports.probes`."""

    def __init__(self, matrix: list[list[Complex]], impedances: Vector) -> None:
        scales = [1 / (1 + abs(z)) for z in impedances]
        system = [
            [scale * ((i == j) + z * y) for j, y in enumerate(matrix[i])]
            for i, (scale, z) in enumerate(zip(scales, impedances, strict=True))
        ]
        self.volts = list(mp.lu_solve(mp.matrix(system), [scales[0]] + [0] * (len(scales) - 1)))
        self.feed_current = mp.fdot(matrix[0], self.volts)
        self._impedances = impedances

    def heat(self) -> Real:
        """Twice the power that the loads lose: each one's R times the square of the current that it reads."""
        total = self._impedances[0].real * abs(self.feed_current) ** 2
        for z, volts in zip(self._impedances[1:], self.volts[1:], strict=True):
            if z.real:  # The current is V/Z. The matrix gives it too, but in a large load its terms cancel.
                total += z.real * abs(volts / z) ** 2
        return total


class _Rule:
    """The network under one rule."""

    def __init__(self, model: "GapModel", E: float, face: Face) -> None:
        ports = model.ports
        bands = Bands(Tip(model.wire, model.arm, ports.clearance, E, face), ports.bands, model.antenna.grounded)
        matrix = [bands.admittances(probe) for probe in ports.probes]
        matrix[0][0] += model.opening()
        self.network = Network(
            matrix, [mp.mpc(real(r / model.zeta), real(-x / model.zeta)) for r, x in ports.impedances]
        )
        self.fields = bands.driven(self.network.volts)

    @cached_property
    def delivered(self) -> Real:
        """Twice the power that the bands give the wire: each one's voltage against its mean current."""
        bands, volts = self.fields.bands, self.network.volts
        means = [mp.fdot(bands.admittances(band), volts) for band in bands.sources]
        return mp.fdot(means, volts, conjugate=True).real


class GapModel(Model):
    def __init__(self, antenna: Antenna, gap: Gap, zeta: Fraction) -> None:
        self.arm, self.wire, self.ports = antenna.finite_arm(), Wire(antenna, zeta), Ports.of(antenna, gap)
        # The mean of a wave over a narrow band is a second difference.
        guard = 2 * log_inverse(6 * min(band.width for band in self.ports.bands)) + self.wire.interior.guard
        # A tip's echo cancels most of the wave from a feed beside it.
        feed = self.ports.bands[0]
        to_tip = self.arm - max(feed.low, -feed.high, Fraction(0))
        super().__init__(
            antenna, zeta, guard, 2 * (smallness(self.arm, antenna.radius) + smallness(to_tip, antenna.radius))
        )
        self._gap = gap
        self._rules: Recent[_Rule] = Recent(6)

    def opening(self) -> Complex:
        """The admittance of the radial line between the faces of an open gap."""
        if not self._gap.open:
            return mp.zero
        z = mp.mpc(0, -self.wire.a)
        return 2 * mp.pi * self.wire.a * scaled(1, z)[0] / (radians(self._gap.width) * scaled(0, z)[0])

    def _rule(self, E: float, probe: Fraction | None = None) -> _Rule:
        key = E, Face.of(self.wire, self.ports.clearance, probe, E)
        return self._rules.get(key, lambda: _Rule(self, *key))

    def admittance(self, E: float) -> Complex:
        return self._rule(E).network.feed_current

    def fields(self, E: float, probe: Fraction | None = None) -> DrivenBands:
        return self._rule(E, probe).fields

    @property
    def lossless(self) -> bool:
        wire = self.antenna.wire_impedance
        return self.ports.lossless and (wire is None or (isinstance(wire, Impedance) and not wire.resistance))

    def input_conductance(self, E: float) -> Real:
        rule = self._rule(E)
        if self.ports.centred:
            return rule.delivered + rule.network.heat()
        return rule.network.feed_current.real  # With the mean reading, that sum is G.
