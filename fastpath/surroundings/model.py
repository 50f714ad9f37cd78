"""The model of a dipole on a gap with its surroundings: the network of `solver.gap`, with the returned waves added.

One volt across a band sends out waves, and those that return drive a current through every band. That adds to the
matrix of admittances, and the loads then act as they do in free space. A twin doubles the network, with the fed
dipole's bands first.

Admittances and currents are in units of 1/zeta, in the convention exp(-i w t).
"""

from collections.abc import Callable, Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property

import numpy as np

from reference.problem import AccuracyError, Antenna, Band, Gap, Ground, Twin
from reference.problem.surroundings import parallel_distance

from ..numerics.accuracy import ANYWHERE, EXPONENTS, confirmed
from ..numerics.arrays import Array
from ..solver.bands import Bands, DrivenBands
from ..solver.far_field import FarField
from ..solver.gap import GapModel, Network, SolvedNetwork
from ..solver.incident import LitWire, Superposed
from ..solver.model import CONDUCTANCE, SHARED_ROUNDING, Estimate, Fields
from ..solver.tip import STEEP_FINENESS, Face
from .ground import HalfSpace
from .parallel import ParallelWire
from .patterns import HorizontalFarField, TwinFarField, VerticalFarField
from .vertical import GroundBelow

#: The most rounding in what the returned waves add to an admittance, as a share of its modulus.
_ECHO_ROUNDING = 1e-11
#: The share of a tiny conductance that this rounding may be.
_STEADY = 0.5 * SHARED_ROUNDING * CONDUCTANCE


def _for_both_wires(blocks: Sequence[Array]) -> Array:
    """The network's matrix, from the fed wire's rows: a block for its own bands, and one for a twin's if it has one."""
    return blocks[0] if len(blocks) == 1 else np.block([[blocks[0], blocks[1]], [blocks[1], blocks[0]]])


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

    def with_sources(self, sources: Sequence[Band]) -> "SurroundedNetwork":
        """The same wire and surroundings with other bands, for `driven` alone."""
        other = copy(self)
        other.bands = Bands(self.tip, sources, False, self._model.counterweights)
        del other._per_volt
        return other

    def _returned(self, sources: Sequence[Fields]) -> list[tuple[Array, Array]]:
        """The amplitudes that return for each of `sources`, laid out as by `ParallelWire.returned`."""
        directions = self._beside.waves.directions
        patterns = [source.pattern() for source in sources]
        upward = downward = np.array([pattern.upper.from_tip(directions) for pattern in patterns]).T
        if any(pattern.lower is not pattern.upper for pattern in patterns):
            downward = np.array([pattern.lower.from_tip(directions) for pattern in patterns]).T
        return self._beside.returned(upward, downward)

    @cached_property
    def _per_volt(self) -> list[tuple[Array, Array]]:
        """The amplitudes that return for one volt across each band."""
        return self._returned([DrivenBands(self.bands, volts) for volts in np.eye(len(self.bands.sources))])

    def _lit(self, volts: Array) -> LitWire:
        """The fed wire under the waves that return when the network's bands have these voltages."""
        pairs = list(zip(self._per_volt, volts.reshape(len(self._per_volt), -1), strict=True))
        up = down = np.sum([rising @ part for (rising, _), part in pairs], axis=0)
        if any(falling is not rising for (rising, falling), _ in pairs):
            down = np.sum([falling @ part for (_, falling), part in pairs], axis=0)
        return LitWire(self._beside.waves, up, down)

    def added(self, probes: Sequence[Band]) -> Array:
        """What the returned waves add to `admittances`."""
        wires = len(self._per_volt)
        columns = [self._lit(volts).read_by(probes) for volts in np.eye(wires * len(self.bands.sources))]
        return _for_both_wires(np.split(np.array(columns).T, wires, axis=1))

    def admittances(self, probes: Sequence[Band]) -> tuple[Array, Array]:
        """The mean currents per volt, and their terms' sizes. A twin's probes and bands follow the fed wire's."""
        alone, sizes = super().admittances(probes)
        added, each_wire = self.added(probes), np.eye(len(self._per_volt))
        # A strong echo comes from a resonance, which magnifies rounding as much again.
        magnified = np.abs(added) * (1 + np.abs(added).max() / sizes.max())
        return np.kron(each_wire, alone) + added, np.kron(each_wire, sizes) + magnified

    def driven(self, volts: Array) -> Superposed:
        """The fields of the fed wire when the network's bands have these voltages."""
        return Superposed(DrivenBands(self.bands, volts[: len(self.bands.sources)]), [self._lit(volts)])

    def struck(self, wave: LitWire) -> list[LitWire]:
        """A wave's own fields on a vertical dipole, and those of all that the ground then sends back."""
        ((up, down),) = self._returned([wave])
        return [wave, LitWire(self._beside.waves, up[:, 0], down[:, 0])]


class SurroundedModel(GapModel):
    """A dipole in wavelengths on `gap`, its feed, with a ground or a twin. `zeta` is in ohms."""

    def __init__(self, antenna: Antenna, gap: Gap, zeta: Fraction) -> None:
        super().__init__(antenna, gap, zeta)
        beside = antenna.surroundings
        self.ground = HalfSpace(beside, zeta) if isinstance(beside, Ground) else None
        #: To the twin, or to a horizontal dipole's image, in wavelengths. It is None for a vertical dipole.
        self.distance = parallel_distance(beside)
        if isinstance(beside, Twin):
            self._unterminated = np.tile(self.impedances, 2)
            self.impedances = self._unterminated.copy()
            resistance, reactance = beside.termination
            self.impedances[len(self.ports.bands)] += complex(resistance / zeta, -reactance / zeta)
            if resistance or reactance:
                self.last_resort = ANYWHERE

    def solved(self, E: float, face: Face) -> SurroundedNetwork:
        """A fresh solution under the rule E. A rod's modes are summed finely enough for the ground's waves."""
        return SurroundedNetwork(self, E, face._replace(fineness=STEEP_FINENESS))

    def _surrounded(self, E: float) -> SurroundedNetwork:
        rule = self.rule(E)
        assert isinstance(rule, SurroundedNetwork)
        return rule

    def far_field(self, E: float) -> FarField:
        """The far field of the dipole together with its image or its twin, under the rule E."""
        if self.antenna.loads:
            self.estimate()  # It refuses a resonance that magnifies rounding too much.
        return self._far_field_of(self.rule(E), self.rule(E).network.volts)

    def _far_field_of(self, rule: SolvedNetwork, volts: Array) -> FarField:
        pattern = rule.driven(volts).pattern()
        if self.ground:
            return (HorizontalFarField if self.distance else VerticalFarField)(pattern, self.ground)
        assert self.distance
        return TwinFarField(pattern, rule.driven(np.roll(volts, len(volts) // 2)).pattern(), self.distance)

    @property
    def _absorbs(self) -> bool:
        """Whether the ground or the wire takes power."""
        return bool(self.wire.resistance) or (self.ground is not None and not self.ground.perfect)

    @property
    def lossless(self) -> bool:
        """Whether nothing has resistance, and the ground takes no power."""
        return super().lossless and not self._absorbs and not self.impedances.real.any()

    def real_parts(self, probes: Sequence[Band], E: float) -> Array:
        """The real part of the network's admittances: that of free space, where nothing cancels, plus what returns.

        What returns to a short dipole from close by is nearly all imaginary, and its rounding may swamp the sum. The
        far field then gives the real part, unless the ground or the wire absorbs power.
        """
        added = self._surrounded(E).added(probes)
        alone = super().real_parts(probes, E)
        real = np.kron(np.eye(len(added) // len(alone)), alone) + added.real
        allowed = _STEADY * np.sqrt(np.abs(np.outer(real.diagonal(), real.diagonal())))
        if self._absorbs or (_ECHO_ROUNDING * np.abs(added) <= allowed).all():
            return real
        return self._radiated_parts(probes, E)

    def confirmed_conductance(self, compute: Callable[[float], float], what: str) -> tuple[float, float]:
        """Two rules may agree by chance. So where the echo's rounding could matter, all the finer ones must agree."""
        value, change = super().confirmed_conductance(compute, what)
        rule, allowed = self._surrounded(EXPONENTS[1]), _STEADY * abs(value)
        rounding = _ECHO_ROUNDING * rule.network.sensitivity(np.abs(rule.added(self.ports.probes)).max(axis=0))
        if self._absorbs and rounding > allowed and np.ptp([compute(E) for E in EXPONENTS[1:]]) > allowed:
            raise AccuracyError(f"{what}: it is lost in the rounding of so near an echo; use the reference")
        return value, change

    def _radiated_parts(self, probes: Sequence[Band], E: float) -> Array:
        """`real_parts` from the far field. Two bands radiate more in phase than opposed, by four times their part."""
        sources = list(dict.fromkeys((*self.ports.bands, *probes)))
        rule = self._surrounded(E).with_sources(sources)
        wires = 1 if self.ground else 2
        units = np.eye(wires * len(sources)).reshape(wires, len(sources), -1)

        def part(one: Array, other: Array) -> float:
            in_phase, opposed = (self._far_field_of(rule, one + sign * other).conductance(E) for sign in (1, -1))
            return (in_phase - opposed) / 4

        rows = [units[0, sources.index(probe)] for probe in probes]
        count = len(self.ports.bands)
        return _for_both_wires(
            [np.array([[part(row, unit) for unit in wire[:count]] for row in rows]) for wire in units]
        )

    def spent_by_wire(self, E: float) -> float:
        """Twice a tiny power that the bands deliver, from `real_parts`."""
        volts = self.rule(E).network.volts
        return float(np.vdot(volts, self.real_parts(self.ports.bands, E) @ volts).real)

    def _shorted(self, E: float) -> tuple[complex, complex]:
        """Y11 and Y21 of the dipole and its twin, with the twin's termination taken away."""
        matrix = self.rule(E).matrix
        network = Network(matrix, self._unterminated)
        return network.feed_current, network.current_at(len(self.ports.bands))

    def mutual_admittance(self) -> Estimate:
        """Y21, confirmed relative to its own size."""
        y, change = confirmed(lambda E: self._shorted(E)[1], self.tolerance, "mutual_admittance", last_resort=ANYWHERE)
        error = change + SHARED_ROUNDING * self.tolerance * abs(y)
        return Estimate(y.real, -y.imag, error, error)

    def mutual_impedance(self) -> complex:
        """Z21 in units of zeta, confirmed relative to its own size."""

        def inverted(E: float) -> complex:
            own, mutual = self._shorted(E)
            return -mutual / ((own - mutual) * (own + mutual))

        return complex(confirmed(inverted, self.tolerance, "mutual_impedance", last_resort=ANYWHERE)[0])
