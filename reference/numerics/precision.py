"""The working precision, and the rule that no digit is returned before a second rule has confirmed it."""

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
#: The first rule aims this far below the digits asked, as a natural logarithm, ...
_MARGIN = 4.0
#: ... and each later rule at least this much further, so that its error is some 30 times smaller.
_REFINEMENT = 3.5
_ATTEMPTS = 7

# All contexts share one cache of constants, which is not safe to enlarge while another thread reads it.
with mp.workprec(4000):
    _ = +mp.pi, +mp.euler, +mp.ln2


@contextmanager
def working(bits: int) -> Iterator[None]:
    """Hold `mp` at this precision."""
    with _LOCK, mp.workprec(bits):
        yield


@lru_cache(maxsize=48)
def _laid(make: Callable[..., Any], _: int, *arguments: Any, **options: Any) -> Any:
    return make(*arguments, **options)


def remembered_rule(make: Callable[Arguments, Rule]) -> Callable[Arguments, Rule]:
    """Keep the last few quadrature rules that `make` has laid, each for its own precision."""
    return lambda *arguments, **options: _laid(make, mp.prec, *arguments, **options)


def real(x: Fraction | int) -> Real:
    return mp.mpf(x.numerator) / x.denominator


def radians(wavelengths: Fraction) -> Real:
    """A length times k."""
    return 2 * mp.pi * real(wavelengths)


def export(x: RealOrComplex) -> RealOrComplex:
    """`x` as an ordinary mpmath number, with every bit kept."""
    return mpmath.mp.make_mpc(x._mpc_) if hasattr(x, "_mpc_") else mpmath.mp.make_mpf(x._mpf_)


def log_inverse(x: Fraction) -> float:
    """ln(1/x) for a positive x of any size, or 0 above 1: what a cancellation down to x costs."""
    return max(0.0, math.log(x.denominator) - math.log(x.numerator))


def digits_asked(digits: Number) -> int:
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
    """The values `compute(E)` from the finer of two rules that agree, and the largest difference between them.

    A rule aims at an error of exp(-E). Each value must agree to `digits` of its own `scale`, and E and the
    precision rise until it does. `guard` is the cancellation expected in the arithmetic, and `loss` that
    among the rule's own errors, as natural logarithms; they only save failed attempts.
    """
    E = digits * math.log(10) + _MARGIN + math.ceil(loss)
    highest = 3 * E + 100
    coarse: Sequence[Complex] = ()
    coarse_E = miss = 0.0
    for _ in range(_ATTEMPTS):
        with working(math.ceil((E + guard) / math.log(2)) + _SPARE_BITS):
            fine, needed = compute(E), 0.0
            if coarse:
                changes = [abs(x - y) for x, y in zip(fine, coarse, strict=True)]
                allowed = [scale(x) / (4 * 10**digits) for x in fine]
                if all(change <= limit for change, limit in zip(changes, allowed, strict=True)):
                    return [showing(x, digits) for x in fine], export(max(changes))
                miss = float(max(mp.log(c / a) if a else E for c, a in zip(changes, allowed, strict=True) if c))
                needed = coarse_E + miss + 1
        if not needed < highest:
            break
        coarse, coarse_E, E = fine, E, max(E + _REFINEMENT, needed)
    raise AccuracyError(
        f"{what}: two rules agree to {digits - miss / math.log(10):.0f} digits only, and {digits} were asked for"
    )
