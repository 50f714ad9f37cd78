"""The coaxial cable: its impedance, and the first mode that it can carry besides TEM."""

import math
from decimal import Decimal, localcontext
from fractions import Fraction
from functools import lru_cache

from reference.problem import PI, Geometry, InputError, shown
from reference.problem.exact import decimal_context
from reference.problem.geometry import RATIO

#: Digits of a ratio or an impedance that is not rational: 60 to be shown, 9 that the thinnest gap loses in
#: b/a - 1, and the rest for a susceptance near its zero.
_DIGITS = 130


def _decimal(x: Fraction) -> Decimal:
    return Decimal(x.numerator) / x.denominator


@lru_cache(maxsize=16)
def cable_impedance(ratio: Fraction, permittivity: Fraction, zeta: Fraction) -> Fraction:
    """zeta ln(b/a) / (2 pi sqrt(permittivity)), in ohms."""
    with localcontext(decimal_context(_DIGITS)):
        return Fraction(_decimal(zeta / (2 * PI)) * _decimal(ratio).ln() / _decimal(permittivity).sqrt())


def cable_ratio(name: str, impedance: Fraction, permittivity: Fraction, zeta: Fraction) -> Fraction:
    """The b/a of a cable with this impedance, which the argument `name` gave."""
    low, high = (cable_impedance(ratio, permittivity, zeta) for ratio in RATIO)
    if not low < impedance < high:
        raise InputError(
            f"{name} = {shown(impedance)} is outside the supported range, {float(low):.6g} to {float(high):.6g} "
            f"ohms at a permittivity of {shown(permittivity)}"
        )
    with localcontext(decimal_context(_DIGITS)):
        return Fraction((_decimal(2 * PI * impedance / zeta) * _decimal(permittivity).sqrt()).exp())


def te11_cutoff(geometry: Geometry) -> float:
    """The cut-off frequency of the TE11 mode, as a multiple of the frequency at which `geometry` is given.

    It is the first root of J1'(x a) Y1'(x b) = Y1'(x a) J1'(x b), which lies within 9% of 2/(a + b).
    """
    from scipy.optimize import brentq
    from scipy.special import jvp, yvp

    ratio = float(geometry.ratio)
    root = 2 / (1 + ratio)
    if ratio - 1 > 1e-4:  # Below that the cross product cancels, and the estimate is good to 1e-9.
        root = brentq(
            lambda x: jvp(1, x) * yvp(1, x * ratio) - yvp(1, x) * jvp(1, x * ratio), 0.9 * root, 1.1 * root, xtol=1e-18
        )
    return root / (math.tau * float(geometry.radius) * math.sqrt(geometry.permittivity))
