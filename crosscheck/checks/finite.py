"""Checks of the laws that a finite monopole on a cable must obey, whatever the method of solution.

It radiates all the power that it takes, and the current on a tube vanishes as a square root at the rim. As the monopole
grows long, Y circles in on Y_a_inf. As the aperture of a thin tube narrows, eq. [35] becomes exact.
"""

import math
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import pairwise

import numpy as np

import fastpath
import reference
from reference.models import Models
from reference.problem import FREE_SPACE_IMPEDANCE, Coax, End, Monopole
from reference.problem.antennas import frill_fed
from reference.problem.exact import shown
from reference.problem.geometry import ENDS

from ..runtime.wide import number, relative, wide
from ..tables.report_cases import TABLE_I, TABLE_II
from .verdict import Check, Job, at_least, at_most

#: The monopoles whose power is balanced. None is so short that the fast path takes G from the far field, which would
#: make the check circular.
_RADIATORS = (
    *(Monopole(radius, "0.25", Coax(ratio)) for radius, ratio in TABLE_II),
    Monopole("0.001", "0.625", Coax("3.35", "2.1")),
    Monopole("0.0001", "1000.1", Coax("2.3")),
    Monopole("0.5", 2, Coax("1.3", "2.1")),
    Monopole(2, "30.2", Coax("1.1")),
)


def _power_in_reference(antenna: Monopole, digits: int) -> list[Check]:
    """Check that the power in the far field is G/2, as it must be for one volt."""
    solution = reference.solve(antenna, digits=digits)
    g = antenna.geometry
    name = f"far-field power = G/2, reference, {g.end} {shown(g.radius)}, {shown(g.ratio)}, {shown(g.length)}"
    return [
        at_most(name, relative(2 * number(solution.radiated_power), solution.admittance.conductance), 10.0**-digits)
    ]


def _power_in_fastpath(end: End) -> list[Check]:
    """Check that the power in the far field is G/2, on all of `_RADIATORS` with this `end`."""
    solutions = [fastpath.solve(replace(antenna, end=end)) for antenna in _RADIATORS]
    worst = max(relative(2 * s.radiated_power, s.admittance.conductance, abs(number(s.admittance))) for s in solutions)
    detail = f"worst of {len(solutions)}, over abs(Y)"
    return [at_most(f"far-field power = G/2, fast path, {end}", worst, 1e-12, detail)]


def _rim() -> list[Check]:
    """Check the exponent 1/2 with which the current vanishes, from two heights just below a tube's rim."""
    antenna = frill_fed(*TABLE_I, "0.25", "tube")
    heights = [antenna.finite_arm() - Fraction(1, 10**k) for k in (15, 16)]
    outer, inner = map(number, Models(FREE_SPACE_IMPEDANCE)(antenna).confirmed_currents(heights, 12))
    exponent = wide.log10(abs(outer / inner))
    detail = f"exponent {wide.nstr(exponent, 12)}, at 1e-15 wavelengths from the tip"
    return [at_most("the current vanishes as a square root at the rim", abs(exponent - 0.5), 1e-10, detail)]


def _long(end: End) -> list[Check]:
    """Check that Y tends to Y_a_inf as the monopole grows, from 10 to 1e4 wavelengths.

    The echo from the tip fades only as 1/ln(h)^2, but it circles Y_a_inf once every half wavelength. So the mean of Y
    over half a wavelength is far nearer the limit than any one value.
    """
    limit = fastpath.admittance(*TABLE_I).to_complex("physics")
    swings, centres = [], []
    for start in (10, 100, 1000, 9999):
        y = fastpath.admittance(*TABLE_I, [start + Fraction(k, 48) for k in range(24)], end=end).to_complex("physics")
        swings.append(np.abs(y / limit - 1).max())
        centres.append(abs(y.mean() / limit - 1))
    return [
        at_most(
            f"Y closes in on Y_a_inf, {end}",
            max(longer / shorter for shorter, longer in pairwise(swings)),
            0.9,
            f"the swing's factor for each decade of length; it is {swings[-1]:.3f} at 1e4 wavelengths",
        ),
        at_most(f"Y circles Y_a_inf, {end}", centres[-1], 1e-6, "mean over half a wavelength, at 1e4 wavelengths"),
    ]


def _narrowing_aperture() -> list[Check]:
    """Check that the error of eq. [35] on a thin tube vanishes as (b - a)^2."""
    widths = [Fraction(1, 10**k) for k in (2, 3, 6)]  # (b - a)/a.
    report, exact = (
        fastpath.admittance(TABLE_I.radius, [1 + w for w in widths], "0.25", method=method).to_complex("physics")
        for method in ("report", "exact")
    )
    errors = np.abs(report / exact - 1)
    return [
        at_most("[35] tends to the exact Y as the gap closes, on a thin tube", errors[2], 1e-12, "at (b - a)/a = 1e-6"),
        at_least("... at second order", math.log10(errors[0] / errors[1]), 1.9, "between 1e-2 and 1e-3"),
    ]


def jobs(full: bool) -> list[Job]:
    """With `full`, `reference` balances the power of five monopoles in place of one, and always at 30 digits."""
    of_table_i, beyond_table_ii = _RADIATORS[4], _RADIATORS[-4:]
    cases = (of_table_i, *beyond_table_ii) if full else (of_table_i,)
    return [
        *(
            partial(_power_in_reference, replace(case, end=end), 30 if full or end == "tube" else 20)
            for case in cases
            for end in ENDS
        ),
        *(partial(_power_in_fastpath, end) for end in ENDS),
        _rim,
        *(partial(_long, end) for end in ENDS),
        _narrowing_aperture,
    ]
