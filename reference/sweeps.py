"""The admittance of one antenna over many lengths, or many frequencies."""

from collections.abc import Iterable
from itertools import islice

from .antenna import Feed
from .monopole import solve
from .precision import digits_asked
from .problem import (
    FREE_SPACE_IMPEDANCE,
    Admittance,
    Geometry,
    InputError,
    Number,
    choice,
    shown,
    wave_impedance,
)
from .problem.arguments import scaled
from .problem.geometry import METHODS

#: About half a day of work at 30 digits.
_MOST_POINTS = 10_000


def _points(name: str, values: Iterable[Number]) -> list[Number]:
    try:
        points = [] if isinstance(values, str | bytes) else list(islice(values, _MOST_POINTS + 1))
    except TypeError:
        points = []
    if not 0 < len(points) <= _MOST_POINTS:
        raise InputError(f"{name} = {shown(values)} is not a sequence of 1 to {_MOST_POINTS} numbers")
    return points


def length_sweep(
    radius: Number,
    ratio: Number,
    lengths: Iterable[Number],
    *,
    permittivity: Number = 1,
    end: str = "tube",
    method: str = "exact",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> list[Admittance]:
    """`admittance` at each of `lengths`, with the work on the feed shared between them."""
    geometries = [Geometry.of(radius, ratio, h, permittivity, end) for h in _points("lengths", lengths)]
    settings = choice("method", method, METHODS), wave_impedance(free_space_impedance), digits_asked(digits)
    feed = Feed(geometries[0])
    return [solve(feed, geometry.length, *settings) for geometry in geometries]


def frequency_sweep(
    radius: Number,
    ratio: Number,
    length: Number,
    factors: Iterable[Number],
    *,
    permittivity: Number = 1,
    end: str = "tube",
    method: str = "exact",
    free_space_impedance: Number = FREE_SPACE_IMPEDANCE,
    digits: int = 30,
) -> list[Admittance]:
    """`admittance` at each of `factors` times the frequency at which `radius` and `length` are given."""
    base = Geometry.of(radius, ratio, length, permittivity, end)
    geometries = [scaled(base, factor) for factor in _points("factors", factors)]
    settings = choice("method", method, METHODS), wave_impedance(free_space_impedance), digits_asked(digits)
    return [solve(Feed(geometry), geometry.length, *settings) for geometry in geometries]
