"""The working precision, and the policy that no digit is returned before a second rule has confirmed it.

Every public function hands its computation to `confirmed`, as a function of E. That runs it with finer rules and more
bits until two runs agree. The rest of the module converts exact arguments to numbers of the working precision, and
results to ordinary mpmath numbers.
"""

import math
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import lru_cache
from typing import Any, ParamSpec, TypeVar

import mpmath

from ..problem import AccuracyError, Number, whole
from ..problem.geometry import DIGITS
from ..problem.printing import showing
from .arithmetic import Complex, Real, mp

Arguments = ParamSpec("Arguments")
Rule = TypeVar("Rule")
#: For a function that returns a `Real` when it is given one.
RealOrComplex = TypeVar("RealOrComplex", Real, Complex)

#: One thread at a time uses `mp`. Under the GIL that costs no throughput.
_LOCK = threading.RLock()

#: Bits beyond the rule's own accuracy, for ordinary rounding and for phases of up to 1e5 radians.
_SPARE_BITS = 32
#: The first rule aims this far below the digits asked, as a natural logarithm.
_MARGIN = 4.0
#: Each later rule aims at least this much further, so that its error is some 30 times smaller.
_REFINEMENT = 3.5
#: The most rules that `confirmed` tries.
_ATTEMPTS = 7

# All contexts share one cache of constants, which is not safe to enlarge while another thread reads it.
with mp.workprec(4000):
    _ = +mp.pi, +mp.euler, +mp.ln2


@contextmanager
def working(bits: int) -> Iterator[None]:
    """Hold `mp` at a precision of `bits`. Other threads that call this wait until the block ends."""
    with _LOCK, mp.workprec(bits):
        yield


@lru_cache(maxsize=48)
def _cached_rule(make: Callable[..., Any], _: int, *arguments: Any, **options: Any) -> Any:
    """The cache behind `remembered_rule`. The second argument is the precision, which serves only as a key."""
    return make(*arguments, **options)


def remembered_rule(make: Callable[Arguments, Rule]) -> Callable[Arguments, Rule]:
    """Decorate a function that makes a quadrature rule, so that its last few rules are kept, each for its precision."""
    return lambda *arguments, **options: _cached_rule(make, mp.prec, *arguments, **options)


def real(x: Fraction | int) -> Real:
    """An exact number, rounded to the working precision without passing through a double."""
    return mp.mpf(x.numerator) / x.denominator


def radians(wavelengths: Fraction) -> Real:
    """A length in wavelengths, times k = 2 pi, at the working precision."""
    return 2 * mp.pi * real(wavelengths)


def export(x: RealOrComplex) -> RealOrComplex:
    """`x` as a number of mpmath's global context, fit to hand to a caller, with every bit kept."""
    return mpmath.mp.make_mpc(x._mpc_) if hasattr(x, "_mpc_") else mpmath.mp.make_mpf(x._mpf_)


def log_inverse(x: Fraction) -> float:
    """ln(1/x) for a positive x of any size, or 0 above 1.

    It is what a cancellation from 1 down to x costs, in the unit of the `guard` and `loss` of `confirmed`.
    """
    return max(0.0, math.log(x.denominator) - math.log(x.numerator))


def digits_asked(digits: Number) -> int:
    """The argument `digits` as an int. It raises an InputError unless that is a whole number from 5 to 60."""
    return whole("digits", digits, *DIGITS)


def confirmed(
    compute: Callable[[float], Sequence[RealOrComplex]],
    digits: int,
    what: str,
    *,
    guard: float = 0.0,
    loss: float = 0.0,
    scale: Callable[[Complex], Real] = abs,
) -> tuple[list[RealOrComplex], Real]:
    """Run `compute` with finer and finer rules, until two in a row agree to `digits`.

    E and the working precision rise together. `guard` and `loss` only save failed attempts: they let the first two
    rules be fine enough.

    Args:
        compute: Takes E, and returns its values from rules that aim at an error of exp(-E).
        digits: The significant digits to confirm. Each value must agree to a quarter of 10^-digits of its scale.
        what: The quantity's name, for the error message.
        guard: The cancellation expected in the arithmetic, as a natural logarithm. It adds bits.
        loss: The cancellation expected among the rule's own errors, as a natural logarithm. It adds to E.
        scale: Gives the size from which the digits of a value count.

    Returns:
        The values from the finer rule, as ordinary mpmath numbers that print `digits`, and the largest difference
            between the two rules.

    Raises:
        AccuracyError: No two rules agreed before the attempts ran out, or before E grew too large.
    """
    E = digits * math.log(10) + _MARGIN + math.ceil(loss)
    highest = 3 * E + 100
    coarse: Sequence[Complex] = ()
    coarse_E = miss = 0.0
    for _ in range(_ATTEMPTS):
        with working(math.ceil((E + guard) / math.log(2)) + _SPARE_BITS):
            fine = compute(E)
            needed = 0.0
            if coarse:
                changes = [abs(x - y) for x, y in zip(fine, coarse, strict=True)]
                allowed = [scale(x) / (4 * 10**digits) for x in fine]
                if all(change <= limit for change, limit in zip(changes, allowed, strict=True)):
                    return [showing(x, digits) for x in fine], export(max(changes))
                # The worst change over its limit, as a logarithm. The coarse rule's E fell short by that much.
                miss = float(max(mp.log(c / a) if a else E for c, a in zip(changes, allowed, strict=True) if c))
                needed = coarse_E + miss + 1
        if not needed < highest:
            break
        coarse, coarse_E = fine, E
        E = max(E + _REFINEMENT, needed)
    agreed = digits - math.ceil(miss / math.log(10))
    raise AccuracyError(f"{what}: two rules agree to {agreed} digits only, and {digits} were asked for")
