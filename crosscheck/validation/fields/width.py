"""The width of gap at which the susceptance of a source of no width would be right."""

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

#: In wavelengths. No wire code has segments as long.
_WIDEST = Fraction(1, 4)
#: B need not fall steadily as the gap widens, so the narrowest root is bracketed by so many widths.
_TRIES = 14


def _room(antenna: Antenna, place: Fraction) -> Fraction:
    """The widest gap at this height that keeps clear of the tips, the ground and the loads."""
    reach = (antenna.finite_arm() - abs(place)) * Fraction(4, 5)
    for load in antenna.loads:
        reach = min(reach, max(load.band.low - place, place - load.band.high))
    if antenna.grounded and not place:
        return min(reach, _WIDEST)
    return min(2 * (min(reach, place) if antenna.grounded else reach), _WIDEST)


def equivalent_width(antenna: Antenna, susceptance: float, zeta: Fraction) -> float | None:
    """In wavelengths: the narrowest gap, read at its centre, on which the antenna has this B in siemens.

    The gap stands where the antenna's own vanishing feed does. None if there is no such gap.
    """
    band = antenna.feed.band(antenna.grounded) if isinstance(antenna.feed, Gap) else Band(Fraction(0), Fraction(0))
    place = band.middle if band.low else band.low
    narrowest, widest = 2 * max(WIDTH[0], antenna.radius / 10**6), _room(antenna, place) * Fraction(999, 1000)
    if widest <= 2 * narrowest:
        return None

    @cache
    def excess(logarithm: float) -> float:
        gap = Gap(math.exp(logarithm), place or None, reading="centre")
        return Solver(zeta, stand_in=None).admittance(replace(antenna, feed=gap)).susceptance - susceptance

    low, high = math.log(narrowest), math.log(widest)
    # Closer together among the wide gaps, where B bends.
    widths = high - (high - low) * np.linspace(1, 0, _TRIES) ** 2
    try:
        for one, other in pairwise(widths.tolist()):
            if excess(one) * excess(other) <= 0:
                return math.exp(brentq(excess, one, other, xtol=1e-4))
    except (AccuracyError, InputError):
        return None
    return None
