"""The equivalent width of a source of no width: that of the gap on which the solver's B would be right.

Such a source has no true B, so the B that a solver gives for it depends on the mesh. This width shows what gap the mesh
acts as. `remarks` puts it in the assessment.
"""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import pairwise

import numpy as np
from scipy.optimize import brentq

from reference.problem import AccuracyError, Antenna, Band, Gap, InputError
from reference.problem.feeds import WIDTH

from ...analysis.values import Solver

#: The widest gap that is tried, in wavelengths. No wire code has segments as long.
_WIDEST = Fraction(1, 4)
#: B need not fall steadily as the gap widens, so the narrowest root is bracketed by so many widths.
_TRIES = 14


def _room(antenna: Antenna, place: Fraction) -> Fraction:
    """In wavelengths, the widest gap at z = `place` that keeps clear of the tips, the ground and the loads."""
    reach = (antenna.finite_arm() - abs(place)) * Fraction(4, 5)
    for load in antenna.loads:
        reach = min(reach, max(load.band.low - place, place - load.band.high))
    if antenna.grounded and not place:
        return min(reach, _WIDEST)
    return min(2 * (min(reach, place) if antenna.grounded else reach), _WIDEST)


def equivalent_width(antenna: Antenna, susceptance: float, zeta: Fraction) -> float | None:
    """The width in wavelengths of the narrowest gap, read at its centre, on which the antenna has this B.

    `antenna` is finite and in wavelengths, and the gap stands where its own vanishing feed does. `susceptance` is in
    siemens, with B > 0 capacitive, and `zeta` is the impedance of free space in ohms. The result is None if no such gap
    fits on the wire, or if the fast path refuses a gap that is tried.
    """
    band = antenna.feed.band(antenna.grounded) if isinstance(antenna.feed, Gap) else Band(Fraction(0), Fraction(0))
    place = band.middle if band.low else band.low
    narrowest = 2 * max(WIDTH[0], antenna.radius / 10**6)
    widest = _room(antenna, place) * Fraction(999, 1000)
    if widest <= 2 * narrowest:
        return None

    @cache
    def excess(logarithm: float) -> float:
        """The true B less the solver's, on a gap whose width has this logarithm."""
        gap = Gap(math.exp(logarithm), place or None, reading="centre")
        return Solver(zeta, stand_in=None).admittance(replace(antenna, feed=gap)).susceptance - susceptance

    low, high = math.log(narrowest), math.log(widest)
    # The widths that are tried lie closer together among the wide gaps, where B bends.
    logarithms = high - (high - low) * np.linspace(1, 0, _TRIES) ** 2
    try:
        for one, other in pairwise(logarithms.tolist()):
            if excess(one) * excess(other) <= 0:
                return math.exp(brentq(excess, one, other, xtol=1e-4))
    except (AccuracyError, InputError):
        return None
    return None
