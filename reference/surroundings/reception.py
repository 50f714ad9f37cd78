"""The current that a plane wave drives on an antenna with a gap, in free space or upright on or over the ground.

The wave, and its reflection in the ground, strike the wire with every band shorted. The loads then put their voltages
on the bands, as in transmission. Currents are in units of 1/zeta, for an E_theta of one volt a wavelength.
"""

from fractions import Fraction

from ..numerics.arithmetic import Complex, mp
from ..numerics.linear import combined
from ..numerics.precision import radians, real
from ..numerics.recent import Recent
from ..solver.far_field import versine
from ..solver.gap import GapModel, SolvedNetwork
from ..solver.incident import IncidentWaves, Superposed
from .model import SurroundedModel


class Receiver:
    """The antenna of `model` under plane waves. It keeps the last few solutions, so that heights share the work."""

    def __init__(self, model: GapModel) -> None:
        self._model = model
        self._ground = model.ground if isinstance(model, SurroundedModel) else None
        self._solved: Recent[Superposed] = Recent(6)

    def current(self, height: Fraction, angle: Fraction, E: float) -> Complex:
        """The current at a height in wavelengths under the rule E, for a wave from `angle` degrees off the axis."""
        cancelled = angle == 90 and self._ground and self._ground.cancels_grazing
        if angle in (0, 180) or cancelled:  # A wave along the axis has no E_z.
            return mp.mpc(0)

        def fields(probe: Fraction) -> Superposed:
            rule = self._model.rule(E, probe)
            return self._solved.get((rule, angle), lambda: self._fields(rule, angle))

        return self._model.currents_of(fields, [height])[0]

    def _fields(self, rule: SolvedNetwork, angle: Fraction) -> Superposed:
        """The fields under one `rule`, with the voltages that the loads put on the bands."""
        theta = min(angle, 180 - angle)
        x = versine(theta)
        direct = -mp.sinpi(real(theta / 180)) / (2 * mp.pi) * mp.expj((x - 1) * radians(rule.tip.length))
        mirrored = direct if self._model.antenna.grounded else mp.mpc(0)
        if self._ground:
            mirrored = direct * self._ground.reflection(1 - x)[0] * mp.expj(2 * (1 - x) * radians(self._ground.height))
        up, down = (mirrored, direct) if angle <= 90 else (direct, mirrored)
        lit = rule.struck(IncidentWaves(rule.tip, [-x]).lit([up], [down]))
        shorted = combined([part.read_by(self._model.ports.probes) for part in lit], [1] * len(lit))
        return Superposed(rule.driven(rule.network.received(shorted)), lit)
