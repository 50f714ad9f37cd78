"""The cases of the survey: random ones, every corner, and the places where something cancels."""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import ROUND_DOWN, ROUND_UP, Context, Decimal
from itertools import product
from typing import Any

from scipy import optimize, special

import fastpath
from reference.problem import Geometry, InputError

Span = tuple[float, float]
#: Radius, b/a - 1, length and permittivity.
EVERYDAY: tuple[Span, ...] = (1e-5, 0.2), (0.01, 99), (0.05, 100), (1, 10)
SUPPORTED: tuple[Span, ...] = (1e-8, 2), (1e-9, 9999), (1e-4, 1e4), (1, 100)
_THICK: tuple[Span, ...] = (0.2, 2), (1e-4, 2), (0.002, 1e4), (1, 10)
_SHORT: tuple[Span, ...] = (1e-8, 0.01), (1e-9, 9999), (1e-4, 0.03), (1, 100)


@dataclass(frozen=True)
class Case:
    """One call of a mirrored function."""

    region: str
    function: str
    arguments: tuple[Any, ...]
    options: dict[str, Any] = field(default_factory=dict)
    everyday: bool = False


def _text(x: float, rounding: str = ROUND_DOWN, digits: int = 6) -> str:
    return str(Context(digits, rounding).create_decimal(repr(x)))


def _admittance(region: str, radius: str, gap: str, length: str, permittivity: str, end: str) -> Case:
    ratio = str(1 + Decimal(gap))
    everyday = Geometry.of(radius, ratio, length, permittivity, end).everyday
    return Case(region, "admittance", (radius, ratio, length), {"permittivity": permittivity, "end": end}, everyday)


def _random(rng: random.Random, region: str, spans: tuple[Span, ...], infinite: float = 0.0) -> Case:
    """Log-uniform over the spans, with air in half of the cables."""
    while True:
        radius, gap, length, eps = (_text(low * (high / low) ** rng.random()) for low, high in spans)
        length, eps = "inf" if rng.random() < infinite else length, rng.choice(("1", eps))
        try:
            return _admittance(region, radius, gap, length, eps, rng.choice(("tube", "rod")))
        except InputError:
            continue


def _corners(region: str, spans: tuple[Span, ...]) -> Iterator[Case]:
    """Each end of each span, pulled in to where the limits on the gap and the length cross it."""
    radii, gaps, lengths, permittivities = spans
    for eps, wide in product(permittivities, (False, True)):
        widest = 0.35 / math.sqrt(eps)
        bend = [float(_text(widest / gaps[1]))] if wide else []  # Where the two limits on b/a meet.
        for radius in (*radii, *bend):
            gap = _text(min(gaps[1], widest / radius) if wide else gaps[0])
            shortest = _text(max(lengths[0], radius * float(gap) / 10, radius / 100) * (1 + 1e-15), ROUND_UP)
            yield _admittance(region, repr(radius), gap, "inf", str(eps), "tube")
            for length, end in product((shortest, repr(lengths[1])), ("tube", "rod")):
                yield _admittance(region, repr(radius), gap, length, str(eps), end)


def _resonances(rng: random.Random) -> Iterator[Case]:
    """ka beside each zero of J0; at the lengths where the mode inside the tube rings; a rod on the zero."""
    region = "interior resonance"
    for j in special.jn_zeros(0, 4).tolist():
        for distance in (1e-2, 1e-4, 1.01e-6, -1.01e-6, -1e-4, -1e-2):
            length = _text(10 ** rng.uniform(-1.4, 4))
            yield _admittance(region, repr((j + distance) / math.tau), "0.1", length, "1", "tube")
        for distance in (1e-2, 1.01e-6):
            ringing = _text(0.25 / math.sqrt(1 - (j / (j + distance)) ** 2))
            yield _admittance(region, repr((j + distance) / math.tau), "0.05", ringing, "1", "tube")
        yield _admittance(region, repr(j / math.tau), "0.1", _text(10 ** rng.uniform(-1, 2)), "2.1", "rod")


def _zeros_of_b(rng: random.Random, count: int) -> Iterator[Case]:
    """Lengths at which B vanishes to ten digits: resonances and antiresonances."""
    while count:
        case = _random(rng, "zeros of B", ((1e-8, 0.02), (0.01, 99), (1, 1), (1, 10)))

        def susceptance(length: float, case: Case = case) -> float:
            return float(fastpath.admittance(case.arguments[0], case.arguments[1], length, **case.options).susceptance)

        low, high = rng.choice(((0.15, 0.28), (0.27, 0.5), (0.6, 0.76), (0.77, 1.0), (10.27, 10.5)))
        if susceptance(low) * susceptance(high) < 0:
            root = optimize.brentq(susceptance, low, high, xtol=1e-14)
            radius, ratio, _ = case.arguments
            yield _admittance(case.region, radius, str(Decimal(ratio) - 1), _text(root, digits=11), **case.options)
            count -= 1


def _approximations(rng: random.Random, count: int) -> Iterator[Case]:
    for i in range(count):
        case = _random(rng, "Y_TEM and [35]", (EVERYDAY, SUPPORTED, _SHORT)[i % 3], infinite=0.1)
        if i % 2:
            yield replace(case, options={**case.options, "method": "report"})
        else:
            everyday = Geometry.of(*case.arguments).everyday
            yield replace(case, function="tem_admittance", options={"end": case.options["end"]}, everyday=everyday)


def _fields(rng: random.Random, count: int) -> Iterator[Case]:
    for i in range(count):
        base = _random(rng, "fields and currents", (EVERYDAY, SUPPORTED, _THICK, _SHORT)[i // 6 % 4])
        radius, ratio, length = base.arguments
        share = rng.choice((rng.random(), 10 ** rng.uniform(-8, 0), 1 - 10 ** rng.uniform(-8, 0)))
        height, angle = _text(float(length) * share, digits=12), _text(90 * share, digits=12)
        filled, end = ({key: base.options[key]} for key in ("permittivity", "end"))
        function, arguments, options = (
            ("gap_potential", (radius, ratio, _text(share, digits=12)), filled),
            ("current", (*base.arguments, height), end),
            ("modal_current", (radius, ratio, rng.choice((1, 2, 3, 400)), height), {}),
            ("far_field", (*base.arguments, angle), base.options),
            ("directivity", (*base.arguments, angle), base.options),
            ("radiated_power", base.arguments, base.options),
        )[i % 6]
        yield replace(base, function=function, arguments=arguments, options=options)


def cases(seed: int) -> list[Case]:
    rng = random.Random(seed)
    return [
        *(_random(rng, "everyday", EVERYDAY, infinite=0.2) for _ in range(70)),
        *_corners("everyday corners", EVERYDAY),
        *(_random(rng, "whole range", SUPPORTED, infinite=0.2) for _ in range(70)),
        *_corners("corners", SUPPORTED),
        *(_random(rng, "thick", _THICK) for _ in range(24)),
        *(_random(rng, "short", _SHORT) for _ in range(16)),
        *_resonances(rng),
        *_zeros_of_b(rng, 16),
        *_approximations(rng, 24),
        *_fields(rng, 48),
    ]
