"""The current that a plane wave drives on an antenna with a gap, in free space or upright on or over the ground.

The wave, and its reflection in the ground, strike the wire with every band shorted. The loads then put their voltages
on the bands, as in transmission. Currents are in units of 1/zeta, for an E_theta of one volt a wavelength.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

import numpy as np
from numpy.polynomial import chebyshev
from scipy import special

from ..numerics.accuracy import EXPONENTS, confirmed
from ..numerics.arrays import Array
from ..solver.gap import GapModel
from ..solver.incident import IncidentWaves, LitWire, Superposed
from ..solver.pattern import SMALL, SMALL_TERMS
from ..solver.tip import Tip
from ..solver.wire import wave
from .model import SurroundedModel

#: Beyond this many degrees from the zenith, a wave grazes the ground.
GRAZING = Fraction(80)


def _plane_waves(tip: Tip, x: float, up: complex, down: complex) -> LitWire:
    """The wire under the waves E_z = up exp(i lam z) + down exp(-i lam z) on its axis, where lam = 1 - x.

    On a small antenna the current is a small difference of the waves from its tips. The two waves are then
    interpolated, as in `Pattern`, from some at imaginary lam, where nothing cancels.
    """
    size = max(math.tau * float(tip.length), tip.wire.a)
    offset: Array = np.array([-x])
    # Each wave's share of the even part of the two, and of the odd part.
    even: Array = np.ones(1)
    odd: Array = np.ones(1)
    if size < SMALL:
        t = chebyshev.chebpts1(SMALL_TERMS)
        lam = 2j / size * np.sqrt((1 + t) / 2)
        wanted = chebyshev.chebvander(-2 * ((1 - x) * size / 2) ** 2 - 1, SMALL_TERMS - 1)[0]
        even = np.linalg.solve(chebyshev.chebvander(t, SMALL_TERMS - 1).T, wanted)
        offset, odd = lam - 1, even * (1 - x) / lam
    even, odd, at_tips = even * (up + down) / 2, odd * (up - down) / 2, wave(offset, -tip.length)
    return LitWire(IncidentWaves(tip, offset), (even + odd) * at_tips, (even - odd) * at_tips)


def _currents(model: GapModel, heights: Sequence[Fraction], angle: Fraction, E: float) -> Array:
    """The current at each height under the rule E, for a wave that arrives from `angle` degrees off the axis."""
    degrees = float(min(angle, 180 - angle))
    x = min(1.0, 2 * float(special.sindg(degrees / 2)) ** 2)  # 1 - abs(cos(angle))
    direct = complex(-special.sindg(degrees) / math.tau)
    mirrored = direct if model.antenna.grounded else 0j
    if isinstance(model, SurroundedModel) and model.ground:
        reflection, _ = model.ground.reflection(special.cosdg([degrees]))
        mirrored = direct * (reflection * wave(np.array([-x]), 2 * model.ground.height))[0]
    up, down = (mirrored, direct) if angle <= 90 else (direct, mirrored)

    def fields(probe: Fraction) -> Superposed:
        rule = model.rule(E, probe)
        lit = rule.struck(_plane_waves(rule.tip, x, up, down))
        shorted = np.sum([part.read_by(model.ports.probes) for part in lit], axis=0)
        return Superposed(rule.driven(rule.network.received(shorted)), lit)

    return model.currents_of(fields, heights)


def confirmed_reception(model: GapModel, heights: Sequence[Fraction], angle: Fraction) -> Array:
    """The confirmed current at each height in wavelengths, for a wave that arrives from `angle` degrees off the axis.

    The error is held relative to the largest of these currents, and of those at the bands and halfway along the arms.
    Real ground cancels a wave that grazes it, and there the currents under a wave from 80 degrees count too.
    """
    cancelled = angle == 90 and isinstance(model, SurroundedModel) and model.ground and model.ground.cancels_grazing
    if angle in (0, 180) or cancelled:  # A wave along the axis has no E_z.
        return np.zeros(len(heights), complex)
    if model.antenna.loads:
        model.estimate()  # It refuses a resonance that magnifies rounding too much.
    landmarks = [*model.landmarks(), model.arm / 2, Fraction(0) if model.antenna.grounded else -model.arm / 2]
    scale = 0.0
    if model.antenna.surroundings and angle > GRAZING:
        scale = float(np.abs(_currents(model, landmarks, GRAZING, EXPONENTS[0])).max())
    compute = partial(_currents, model, [*landmarks, *heights], angle)
    values, _ = confirmed(compute, model.tolerance, "received_current", scale, model.last_resort)
    return values[len(landmarks) :]
