"""The model of an antenna that is fed at a gap, with its loads and its wire's impedance.

The gap and the loads are bands of the wall, and form a small network. `Bands` gives the admittances between them,
`Network` finds the voltages that the loads leave on them, and `GapModel` confirms the current at the feed under
successive rules. It also accounts for the power, for a tiny G and for the efficiency.

Admittances and currents are in units of 1/zeta, and impedances in units of zeta, in the convention exp(-i w t).
"""

from collections.abc import Callable, Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property

import numpy as np
from scipy import special

from reference.problem import AccuracyError, Antenna, Band, Gap
from reference.problem.ports import Ports

from ..numerics.accuracy import ANYWHERE, confirmed
from ..numerics.arrays import Array
from ..numerics.linear import solve
from .bands import Bands, DrivenBands
from .counterweight import Counterweight
from .incident import LitWire
from .model import CONDUCTANCE, SHARED_ROUNDING, TERM_ROUNDING, Estimate, Fields, Model
from .power import conductance, mutual_conductances
from .tip import Face, Tip
from .wire import Wire
from .wire_loss import along_wire

#: Rounding is seldom above this share of what is allowed for it.
_LIKELY_ROUNDING = 0.1
#: The rule along the wire for its loss takes this share of E, since G and the efficiency need fewer digits than Y.
_LOSS_EXPONENT = 0.7


class Network:
    """The voltages that the loads leave on the bands, when one volt is applied at the feed.

    A band's voltage is what is applied to it, less its impedance times the current that it reads.

    Args:
        matrix: The currents per volt, with a row for each of `Ports.probes` and a column for each band, feed first.
        impedances: The impedance in series with each band.
    """

    def __init__(self, matrix: Array, impedances: Array) -> None:
        identity = np.eye(len(impedances))
        scale = 1 / (1 + np.abs(impedances))[:, None]
        inverse = solve(scale * (identity + impedances[:, None] * matrix), identity * scale)
        #: The voltage across each band.
        self.volts = inverse[:, 0]
        #: The current that the feed reads, which is the antenna's admittance.
        self.feed_current = complex((matrix @ self.volts)[0])
        # A change in the matrix changes that current by `weights` @ change @ `volts`.
        self._weights = np.abs(identity - (matrix @ inverse) * impedances)[0]
        self._matrix, self._impedances, self._inverse = matrix, impedances, inverse

    def current_at(self, band: int) -> complex:
        """The current that a band other than the feed reads. In a large load the matrix's terms would cancel."""
        terms, impedance = self._matrix[band] * self.volts, self._impedances[band]
        return complex(-self.volts[band] / impedance if abs(impedance * self._matrix[band, band]) > 1 else terms.sum())

    def received(self, currents: Array) -> Array:
        """The voltage across each band with no source, where a wave alone would make the probes read `currents`."""
        return -self._inverse @ (self._impedances * currents)

    def sensitivity(self, sizes: Array) -> float:
        """How far the feed's current moves when each column of the matrix is wrong by its entry in `sizes`."""
        return float(self._weights.sum() * (sizes @ np.abs(self.volts)))

    def heat(self) -> float:
        """Twice the power that the loads lose: each one's R times the square of the current that it reads."""
        total = self._impedances[0].real * abs(self.feed_current) ** 2
        for z, volts in zip(self._impedances[1:], self.volts[1:], strict=True):
            if z.real:  # The current is V/Z. The matrix gives it too, but in a large load its terms cancel.
                total += z.real * abs(volts / z) ** 2
        return float(total)


class SolvedNetwork:
    """The tip, the bands and their network, solved under one quadrature rule."""

    def __init__(self, model: "GapModel", E: float, face: Face) -> None:
        ports = model.ports
        nearest = min([ports.clearance, *(counterweight.nearest(E) for counterweight in model.counterweights.values())])
        self.tip = Tip(model.wire, model.arm, nearest, E, face)
        self.bands = Bands(self.tip, ports.bands, model.antenna.grounded, model.counterweights)
        self.matrix, sizes = self.admittances(ports.probes)
        self.matrix[0, 0] += model.opening
        self.network = Network(self.matrix, model.impedances)
        #: The size of the terms that make up the feed's current, as the loads magnify them.
        self.terms = self.network.sensitivity(sizes.max(axis=0))

    def admittances(self, probes: Sequence[Band]) -> tuple[Array, Array]:
        """The mean currents per volt, with a row for each probe and a column for each band, and their terms' sizes."""
        incident, reflected = self.bands.incident(probes), self.bands.reflected(probes)
        return incident + reflected, np.abs(incident) + np.abs(reflected)

    def driven(self, volts: Array) -> Fields:
        """The fields when the bands have these voltages."""
        return DrivenBands(self.bands, volts)

    def struck(self, wave: LitWire) -> list[LitWire]:
        """A wave's own fields, with those of all that the surroundings then send back; in free space, nothing."""
        return [wave]


class GapModel(Model):
    """An antenna in wavelengths on `gap`, its feed. `zeta` is the impedance of free space, in ohms."""

    def __init__(self, antenna: Antenna, gap: Gap, zeta: Fraction) -> None:
        super().__init__(antenna)
        self.arm = antenna.finite_arm()
        self.wire = Wire(antenna, zeta)
        self.ports = Ports.of(antenna, gap)
        self.impedances = np.array([complex(r / zeta, -x / zeta) for r, x in self.ports.impedances])
        #: Only a feed near a tip leaves the fields so weak that the cancellation there matters.
        self.counterweights: dict[Band, Counterweight] = {}
        if Counterweight.of(self.ports.bands[0], self.arm, self.wire.a):
            for band in (*self.ports.bands, *self.ports.probes):
                counterweight = Counterweight.of(band, self.arm, self.wire.a)
                if counterweight:
                    self.counterweights[band] = counterweight
        #: The admittance of the radial line between the faces of an open gap.
        self.opening = 0j
        if gap.open:
            a, j0 = self.wire.a, self.wire.interior.j0()
            self.opening = -1j * a * float(special.j1(a)) / (float(gap.width) * j0)
        if antenna.loads or antenna.wire_impedance or gap.open:
            self.last_resort = ANYWHERE  # Their resonances can be as sharp as the user likes.
        self._rules: dict[tuple[float, Face], SolvedNetwork] = {}

    def rule(self, E: float, probe: Fraction | None = None) -> SolvedNetwork:
        """The solution under the rule E, which is found only once. `probe` is as in `Model.fields`."""
        key = E, Face.of(self.wire, self.ports.clearance, probe, E)
        if key not in self._rules:
            self._rules[key] = self.solved(*key)
        return self._rules[key]

    def solved(self, E: float, face: Face) -> SolvedNetwork:
        """A fresh solution under the rule E, with the modes above a rod's end summed as `face` says."""
        return SolvedNetwork(self, E, face)

    def without_counterweights(self) -> "GapModel":
        """The same model with each band's plain wave, for the quantities that do not know a counterweight's."""
        if not self.counterweights:
            return self
        plain = copy(self)
        plain.counterweights, plain._rules = {}, {}
        return plain

    def fields(self, E: float, probe: Fraction | None = None) -> Fields:
        """The fields at the voltages that the loads leave on the bands."""
        if self.antenna.loads:
            self.estimate()  # It refuses a resonance that magnifies rounding too much.
        rule = self.rule(E, probe)
        return rule.driven(rule.network.volts)

    def landmarks(self) -> list[Fraction]:
        """The middle of each band."""
        return [band.middle for band in self.ports.bands]

    def estimate(self) -> Estimate:
        """The confirmed admittance. It also raises an AccuracyError if the loads magnify rounding too much."""
        return self._confirmed_estimate

    @cached_property
    def _confirmed_estimate(self) -> Estimate:
        """What `estimate` returns. A G too small to trust is found again from the power that is radiated and lost."""
        rules: list[SolvedNetwork] = []

        def current(E: float) -> complex:
            rules.append(self.rule(E))
            return rules[-1].network.feed_current

        y, change = confirmed(current, self.tolerance, "admittance", last_resort=self.last_resort)
        terms = rules[-1].terms
        coarse = rules[-2].network.feed_current
        rounding = TERM_ROUNDING * terms
        error = change + rounding + SHARED_ROUNDING * self.tolerance * abs(y)
        likely_rounding = _LIKELY_ROUNDING * rounding
        if self.antenna.loads and likely_rounding > ANYWHERE * abs(y):
            raise AccuracyError(
                f"admittance: the loads resonate so sharply that rounding may reach {likely_rounding / abs(y):.0e}, "
                f"above the fast path's {ANYWHERE:.0e}; use the reference"
            )
        # An open gap's own susceptance, however large, has no part in the error of G.
        g_error = abs(y.real - coarse.real) + rounding + SHARED_ROUNDING * self.tolerance * min(abs(y), terms)
        if g_error < 0.1 * CONDUCTANCE * abs(y.real):
            return Estimate(y.real, -y.imag, error, g_error)
        g, change = self.confirmed_conductance(self._conductance, "conductance")
        return Estimate(g, -y.imag, error, min(error, change + SHARED_ROUNDING * CONDUCTANCE * abs(g)))

    def confirmed_conductance(self, compute: Callable[[float], float], what: str) -> tuple[float, float]:
        """`confirmed`, for a value that may come from `real_parts`."""
        value, change = confirmed(compute, CONDUCTANCE, what)
        return float(value), change

    def _conductance(self, E: float) -> float:
        """A tiny G, with the real part of the matrix taken from what is radiated and lost, where nothing cancels."""
        real = self.real_parts(self.ports.probes, E)
        return Network(real + 1j * self.rule(E).matrix.imag, self.impedances).feed_current.real

    def real_parts(self, probes: Sequence[Band], E: float) -> Array:
        """The real part of `SolvedNetwork.admittances`, from the power that is radiated and that heats the wire."""
        count = len(self.ports.bands)
        sources = list(dict.fromkeys((*self.ports.bands, *probes)))
        bands = Bands(self.rule(E).tip, sources, self.antenna.grounded, self.counterweights)
        alone = [DrivenBands(bands, volts) for volts in np.eye(len(sources))]
        rows = [sources.index(probe) for probe in probes]
        patterns = [one.pattern() for one in alone]
        real = mutual_conductances([patterns[i] for i in rows], patterns[:count], E)
        if self.wire.resistance:
            heights, weight = self._along_wire(sources, E)
            currents = bands.incident([Band(z, z) for z in heights]).T + [one.echo.along(heights) for one in alone]
            real += self.wire.resistance * ((currents[rows] * weight) @ currents[:count].conj().T).real
        return real

    def _along_wire(self, bands: Sequence[Band], E: float) -> tuple[list[Fraction], Array]:
        """Heights and weights for the wire's loss, graded towards its ends and the edges of `bands`."""
        foot = Fraction(0) if self.antenna.grounded else -self.arm
        edges = sorted({foot, self.arm, *(z for band in bands for z in band)})
        return along_wire(self.wire, edges, _LOSS_EXPONENT * E)

    @property
    def lossless(self) -> bool:
        """Whether neither the loads nor the wire have resistance."""
        return self.ports.lossless and not self.wire.resistance

    def input_conductance(self) -> float | None:
        """Twice the input power for one volt; None if all of it is radiated."""
        if self.lossless:
            return None
        if self.ports.centred:
            return self.confirmed_conductance(self._delivered_and_lost, "efficiency")[0]
        # With the mean reading, the delivered and lost powers add up to G/2.
        return self._confirmed_estimate.conductance

    def _delivered_and_lost(self, E: float) -> float:
        """Twice the input power: what the bands deliver to the wire, and what heats the loads.

        Each band delivers its voltage against its mean current.
        """
        rule = self.rule(E)
        volts = rule.network.volts
        heat = rule.network.heat()
        matrix, sizes = rule.admittances(self.ports.bands)
        # The matrix of mean currents is symmetric, so its imaginary part carries no power.
        total = heat + float(np.vdot(volts, matrix.real @ volts).real)
        terms = np.abs(volts) @ sizes @ np.abs(volts)
        if (TERM_ROUNDING + SHARED_ROUNDING * self.tolerance) * terms < 0.1 * CONDUCTANCE * total:
            return total
        return heat + self.spent_by_wire(E)

    def spent_by_wire(self, E: float) -> float:
        """Twice a tiny delivered power, as what is radiated plus what heats the wire, so that nothing cancels."""
        fields = self.fields(E)
        total = conductance(fields.pattern(), E)
        if self.wire.resistance:
            heights, weight = self._along_wire(self.ports.bands, E)
            currents = fields.incident(heights) + fields.echo.along(heights)
            total += self.wire.resistance * float(weight @ np.abs(currents) ** 2)
        return total
