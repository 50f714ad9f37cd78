"""Ball arithmetic with Arb: exact conversions, and Bessel functions that stay tight over a wide ball.

A ball is a midpoint and a radius, and every operation gives a ball that is certain to hold the true result.
`enclosures` builds its proofs on these functions. The boundary elements use only the conversion and the precision.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from flint import acb, arb, ctx, fmpq

#: An `arb` or an `acb`: a set of numbers that is certain to hold the true one.
Ball: TypeAlias = Any

#: Arb's precision is one global, so one thread at a time sets it.
_LOCK = threading.RLock()
#: A ball with fewer good bits than this is a region to be bounded, not a node of a quadrature rule.
_NARROW = 40


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Set Arb's precision to `bits` for a block, and restore it afterwards. Other threads wait their turn."""
    with _LOCK:
        before = ctx.prec
        ctx.prec = bits
        try:
            yield
        finally:
            ctx.prec = before


def ball(x: Fraction) -> Ball:
    """A ball that holds the exact number `x`, as tight as the present precision allows."""
    return arb(fmpq(x.numerator, x.denominator))


def enlarged(z: Ball, radius: Ball) -> Ball:
    """A ball that holds every number within `radius` of `z`."""
    error = arb(0, radius.abs_upper())
    return z + acb(error, error)


def _precision_for(bits: int, z: Ball) -> int:
    """The precision at which a Bessel function of `z` keeps `bits`. It bears on width and cost, never on truth.

    Arb sums the asymptotic series if 2 |z| exceeds the precision, and otherwise a power series, which loses up
    to 2.9 |z| bits.
    """
    size = float(z.abs_lower())
    return bits if 2 * size > max(bits, 32) else bits + int(3 * size)


def bessel_j_y(x: Ball, bits: int) -> tuple[Ball, Ball]:
    """Balls that hold J0(x) and Y0(x), good to about `bits`."""
    with precision(_precision_for(bits, x)):
        return x.bessel_j(0), x.bessel_y(0)


def _direct(kind: Literal["I", "K"], order: int, z: Ball, bits: int) -> Ball:
    """Arb's own exp(z) K(z) or exp(-z) I(z), which is tight only if the ball `z` is narrow."""
    with precision(_precision_for(bits, z)):
        return z.bessel_k(order, scaled=True) if kind == "K" else z.bessel_i(order, scaled=True)


def scaled_bessel(kind: Literal["I", "K"], order: int, z: Ball, bits: int) -> Ball:
    """exp(z) K(z) or exp(-z) I(z), of order 0 or 1, to about `bits`. It is not finite if `z` meets the cut of K.

    Over a wide ball Arb's power series is too pessimistic to divide by. There the function is its value at the
    midpoint, give or take the change of a majorant along the real axis. Both are Laplace transforms:

        exp(-z) I_n(z) = (1/pi) Int_0^pi exp(-z (1 - cos t)) cos(n t) dt
        exp(z) K_n(z)  = Int_0^inf exp(-z t) (1 + t)^n (t (t + 2))^(-1/2) dt

    Within r of the midpoint m, the kernel changes by at most abs(exp(-m t)) (exp(r t) - 1). So the first changes by at
    most F(Re m - r) - F(Re m), where F is its own case n = 0. In the second, turn the path by -arg m, which enlarges
    the weight by at most cos(arg(m) / 2)^(-1/2). It changes by at most that factor times F(abs(m) - r) - F(abs(m)),
    where F is the function itself.
    """
    if not z.is_finite() or (z.imag.contains(0) and not z.real > 0):
        return acb("nan")
    if z.rel_accuracy_bits() >= _NARROW:
        return _direct(kind, order, z, bits)
    middle = z.mid()
    if kind == "K":
        majorant_order = order
        x = abs(middle).lower()
        factor = (middle.arg() / 2).cos().rsqrt()
    else:
        majorant_order = 0
        x = middle.real
        factor = 1
    nearest = (x - z.rad()).lower()
    if kind == "K" and not nearest > 0:
        return acb("nan")
    spread = _direct(kind, majorant_order, acb(nearest), _NARROW) - _direct(kind, majorant_order, acb(x), _NARROW)
    return enlarged(_direct(kind, order, middle, _NARROW), factor * spread)
