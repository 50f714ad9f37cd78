"""The true value of any number that a stage of the 1968 report returns, with an estimate of its error.

`true_value` calls the stage's function in `reference` or in `fastpath`, as the caller chooses; neither falls back on
the other. The golden tables are made from these values, and the validator judges a user's stages by them. The last few
answers are cached, since one call may give many numbers, such as a whole matrix.
"""

from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import reference
from reference.admittances import admittance_of
from reference.problem import Admittance, Coax, Frill, Monopole
from reference.problem.geometry import MOST_MODES
from reference.solver.modes import confirmed_roots

from ..runtime.wide import number, wide, widened
from .stages import STAGES, Element, StageCall


class TrueValue(NamedTuple):
    """A number with an estimate from above of its error, both in the units of its stage."""

    #: A complex `wide` number, in the convention exp(-i w t).
    number: Any
    #: Absolute, not relative.
    error: float


def _flattened(stage: str, answer: Any) -> list[Any]:
    """The numbers that either package's function returned, as a list in the order of `Element.place`."""
    if stage == "collocation":
        return [answer.admittance, *answer.potential]
    if stage == "piecewise_linear":
        return list(answer.current)
    if stage == "collocation_matrix":
        return [entry for row in answer for entry in row]
    return list(answer) if stage == "modal_roots" else [answer]


def _keywords(call: StageCall, zeta: Fraction) -> dict[str, Any]:
    """The call's keywords, with the impedance of free space if the stage takes it."""
    return dict(call.keywords) | ({"free_space_impedance": zeta} if STAGES[call.stage].in_ohms else {})


def _by_reference(call: StageCall, zeta: Fraction, digits: int) -> list[TrueValue]:
    """Every number of a call, from `reference`. Only an admittance states its error; others have that of `digits`."""
    if call.stage in ("admittance", "tem_admittance"):  # Their difference needs more than the public limit of digits.
        shape = call.geometry()
        method = dict(call.keywords).get("method")
        feed = Coax(shape.ratio, shape.permittivity) if call.stage == "admittance" else Frill(shape.ratio)
        antenna = Monopole(shape.radius, shape.length or "inf", feed, end=shape.end)
        answer = admittance_of(antenna, zeta, digits, "report" if method == "report" else "exact")
    else:
        answer = getattr(reference, call.stage)(*call.arguments, **_keywords(call, zeta), digits=digits)
    return [
        TrueValue(number(x), float(x.error if isinstance(x, Admittance) else abs(number(x)) / 10**digits))
        for x in _flattened(call.stage, answer)
    ]


def _fast_scales(call: StageCall, sizes: list[float]) -> list[float]:
    """What the fast path's accuracy is relative to, for each of the moduli `sizes` that a call returned."""
    arguments: tuple[Any, ...] = call.arguments
    if call.stage == "collocation_matrix":
        # The last column, M, has a scale of its own, and the columns of the steps share another.
        width = arguments[2] + 1  # N + 1.
        edge = max(sizes[width - 1 :: width])
        steps = max(size for place, size in enumerate(sizes) if (place + 1) % width)
        return [steps if (place + 1) % width else edge for place in range(len(sizes))]
    if call.stage in ("collocation", "piecewise_linear"):
        return [max(sizes)] * len(sizes)
    least = 0.0
    if call.stage == "gap_potential":
        least = 1.0
    elif call.stage == "ring_kernel":  # About the mean of 1/R, since K_a has zeros.
        least = 3 / float(sum(arguments))
    elif call.stage == "tem_tail" and call.keywords:  # The asymptotic form passes through 0.
        cut = arguments[2]
        inverse = 1 / widened(cut)
        least = float(inverse - wide.asinh(inverse))
    return [max(size, least) for size in sizes]


def fast_tolerance(call: StageCall) -> float:
    """The relative accuracy that the fast path promises for this call."""
    from fastpath.numerics.accuracy import EVERYDAY, tolerance_for

    if call.stage in ("modal_roots", "ring_kernel", "feed_function"):
        return EVERYDAY
    return tolerance_for(call.geometry())


def _by_fastpath(call: StageCall, zeta: Fraction) -> list[TrueValue]:
    """Every number of a call, from `fastpath`. Only an admittance states its error; others have the promised one."""
    import fastpath  # Late, because SciPy takes longer to load than a refusal may.

    answer = getattr(fastpath, call.stage)(*call.arguments, **_keywords(call, zeta))
    found = _flattened(call.stage, answer)
    tolerance = fast_tolerance(call)
    scales = _fast_scales(call, [float(abs(number(x))) for x in found])
    rounding = float(answer.admittance.error) if call.stage == "piecewise_linear" else 0.0
    return [
        TrueValue(number(x), float(x.error) if isinstance(x, Admittance) else max(tolerance * scale, rounding))
        for x, scale in zip(found, scales, strict=True)
    ]


@lru_cache(maxsize=16)
def _answer(call: StageCall, zeta: Fraction, digits: int | None) -> list[TrueValue]:
    return _by_fastpath(call, zeta) if digits is None else _by_reference(call, zeta, digits)


def true_value(element: Element, zeta: Fraction, digits: int | None = None) -> TrueValue:
    """One number of a stage's answer, with its error. Elements of one call share its work if asked for in turn.

    Args:
        element: The call, and the place of the number in its answer.
        zeta: The impedance of free space, in ohms.
        digits: The digits to ask of `reference`, or None for the fast path.

    Raises:
        InputError: The call is out of range.
        AccuracyError: The package cannot confirm the value.
    """
    call, place = element
    if call.stage == "modal_roots":
        ratio: Any = call.arguments[0]
        if digits is not None:
            root = number(confirmed_roots(ratio, [place + 1], digits)[0])
            return TrueValue(root, float(abs(root) / 10**digits))
        # The fast path gives all the roots up to a count. Counts that double keep the cost of a long list linear.
        call = call._replace(arguments=(ratio, min(1 << place.bit_length(), MOST_MODES)))
    return _answer(call, zeta, digits)[place]


def forget() -> None:
    """Drop the answers that are kept, so that the next is computed from nothing."""
    _answer.cache_clear()
