"""The model of a dipole on a gap with its surroundings: the network of `solver.gap`, with the returned waves added.

One volt across a band sends out waves, and those that return drive a current through every band. That adds to the
matrix of admittances, and the loads then act as they do in free space. A twin doubles the network, with the fed
dipole's bands first.

Admittances and currents are in units of 1/zeta, in the convention exp(-i w t).
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from ..numerics.arithmetic import Complex, mp
from ..numerics.linear import Vector
from ..numerics.precision import log_inverse
from ..problem import Antenna, Band, Gap, Ground, Impedance, Twin
from ..problem.surroundings import parallel_distance
from ..solver.far_field import FarField
from ..solver.gap import GapModel, Network, SolvedNetwork
from ..solver.incident import LitWire, Superposed
from ..solver.tip import STEEP_FINENESS, Face
from .ground import HalfSpace
from .parallel import ParallelWire
from .patterns import HorizontalFarField, TwinFarField, VerticalFarField
from .vertical import GroundBelow


class SurroundedNetwork(SolvedNetwork):
    """The tip, the bands, the returned waves and the network, solved under one quadrature rule."""

    def __init__(self, model: "SurroundedModel", E: float, face: Face) -> None:
        self._model = model
        super().__init__(model, E, face)

    @cached_property
    def _beside(self) -> GroundBelow | ParallelWire:
        model = self._model
        if model.distance:
            return ParallelWire(self.tip, model.distance, model.ground)
        assert model.ground
        return GroundBelow(self.tip, model.ground)

    @cached_property
    def _per_volt(self) -> list[LitWire]:
        """The fed wire under the waves that return, for one volt across each band of the network."""
        count = len(self.bands.sources)
        units = [[mp.mpf(int(i == j)) for j in range(count)] for i in range(count)]
        by_band = [self._beside.returned(self.bands.driven(volts).pattern()) for volts in units]
        return [lit for on_one_wire in zip(*by_band, strict=True) for lit in on_one_wire]

    def admittances(self, probes: Sequence[Band]) -> list[list[Complex]]:
        """The mean currents per volt. A twin's probes and bands follow the fed wire's."""
        count = len(self.bands.sources)
        rows = [list(row) for row in zip(*(lit.read_by(probes) for lit in self._per_volt), strict=True)]
        for row, alone in zip(rows, super().admittances(probes), strict=True):
            row[:count] = [x + y for x, y in zip(row, alone, strict=False)]
        if len(self._per_volt) > count:
            rows += [row[count:] + row[:count] for row in rows]
        return rows

    def driven(self, volts: Vector) -> Superposed:
        """The fields of the fed wire when the network's bands have these voltages."""
        return Superposed(self.bands.driven(volts[: len(self.bands.sources)]), [LitWire.total(self._per_volt, volts)])

    def struck(self, wave: LitWire) -> list[LitWire]:
        """A wave's own fields on a vertical dipole, and those of all that the ground then sends back."""
        return [wave, *self._beside.returned(wave.pattern())]


class SurroundedModel(GapModel):
    """A dipole in wavelengths on `gap`, its feed, with a ground or a twin. `zeta` is in ohms."""

    def __init__(self, antenna: Antenna, gap: Gap, zeta: Fraction) -> None:
        super().__init__(antenna, gap, zeta)
        beside = antenna.surroundings
        self.ground = HalfSpace(beside, zeta) if isinstance(beside, Ground) else None
        #: To the twin, or to a horizontal dipole's image, in wavelengths. It is None for a vertical dipole.
        self.distance = parallel_distance(beside)
        if self.distance:  # An opposite current close by cancels most of the radiation, and sharpens each resonance.
            self._loss += 2 * log_inverse(2 * self.distance)
        if isinstance(beside, Twin):
            on_gap, *others = self.ports.impedances
            terminated = Impedance(*(x + y for x, y in zip(on_gap, beside.termination, strict=True)))
            self.impedances = (*self.ports.impedances, terminated, *others)

    def _solve(self, E: float, face: Face) -> SurroundedNetwork:
        """A rod's modes are summed finely enough for the ground's waves."""
        return SurroundedNetwork(self, E, face._replace(fineness=STEEP_FINENESS))

    def far_field(self, E: float) -> FarField:
        """The far field of the dipole together with its image or its twin, under the rule E."""
        pattern = self.fields(E).pattern()
        if self.ground:
            return (HorizontalFarField if self.distance else VerticalFarField)(pattern, self.ground)
        assert self.distance
        rule, count = self.rule(E), len(self.ports.bands)
        volts = rule.network.volts
        return TwinFarField(pattern, rule.driven(volts[count:] + volts[:count]).pattern(), self.distance)

    @property
    def lossless(self) -> bool:
        """Whether nothing has resistance, and the ground takes no power."""
        absorbs = self.ground is not None and not self.ground.perfect
        return super().lossless and not absorbs and not any(z.resistance for z in self.impedances)

    def shorted(self, E: float) -> tuple[Complex, Complex]:
        """Y11 and Y21 of the dipole and its twin under the rule E, with the twin's termination taken away."""
        matrix = self.rule(E).matrix
        network = Network(matrix, self.in_units_of_zeta(2 * self.ports.impedances))
        return network.feed_current, mp.fdot(matrix[len(self.ports.bands)], network.volts)
