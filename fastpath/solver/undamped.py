"""P + shift in more digits than a double has, beside a surface wave that is hardly damped.

Such a wave crosses the longest wire, and turns through millions of radians on the way. `surface_wave` corrects its
wavenumber with one Newton step on this value. The arithmetic is that of `decimal`, which is the same on every machine.
A complex number is a pair: its real and its imaginary part.
"""

from decimal import Context, Decimal, localcontext
from fractions import Fraction
from typing import TypeAlias

from reference.problem import PI, Impedance

Pair: TypeAlias = tuple[Decimal, Decimal]

#: On the thickest wire with the largest reactance, abs(kappa a) is under 6. These suffice for that.
_DIGITS = 36
_TERMS = 30
_EULER = Decimal("0.577215664901532860606512090082402431")


def _decimal(x: Fraction) -> Decimal:
    return Decimal(x.numerator) / x.denominator


def _times(p: Pair, q: Pair) -> Pair:
    return p[0] * q[0] - p[1] * q[1], p[0] * q[1] + p[1] * q[0]


def _logarithm(q: Pair) -> Pair:
    """ln q, for q within a quarter of a radian of the positive real axis."""
    tangent = q[1] / q[0]
    angle = sum(((-1) ** n * tangent ** (2 * n + 1) / (2 * n + 1) for n in range(_TERMS)), Decimal(0))
    return (q[0] ** 2 + q[1] ** 2).ln() / 2, angle


def _bessel_product(q: Pair) -> Pair:
    """I0(z) K0(z) from their power series, where q = z^2 / 4."""
    log_real, log_imag = _logarithm(q)
    weight = -log_real / 2 - _EULER, -log_imag / 2  # K0 has each term of I0, times this.
    term = i0 = Decimal(1), Decimal(0)
    k0 = weight
    for n in range(1, _TERMS):
        term = _times(term, (q[0] / n**2, q[1] / n**2))
        weight = weight[0] + Decimal(1) / n, weight[1]
        weighted = _times(term, weight)
        i0 = i0[0] + term[0], i0[1] + term[1]
        k0 = k0[0] + weighted[0], k0[1] + weighted[1]
    return _times(i0, k0)


def remainder(offset: complex, radius: Fraction, impedance: Impedance, zeta: Fraction) -> complex:
    """kappa^2 I0(kappa a) K0(kappa a) + shift at mu = 1 + `offset`, where kappa is nearly real.

    `radius` is in wavelengths, the wire's `impedance` in ohms per wavelength, and `zeta` in ohms.
    """
    with localcontext(Context(prec=_DIGITS)):
        real, imag = Decimal(offset.real), Decimal(offset.imag)
        kappa_squared = _times((real, imag), (real + 2, imag))
        scale = _decimal(PI * radius) ** 2
        p = _times(kappa_squared, _bessel_product((kappa_squared[0] * scale, kappa_squared[1] * scale)))
        return complex(p[0] - _decimal(impedance.reactance / zeta), p[1] - _decimal(impedance.resistance / zeta))
