"""S11 from zero frequency to the top of a pulse's band, as two rational functions that share no sample.

The variable is x = omega tau, in which the pulse's spectrum is exp(-x^2 / 2). Below the supported range nothing can
be solved. A finite antenna's S11 is analytic there, and S11(-x) is the conjugate of S11(x), so the fit bridges that
stretch from both sides. An infinite antenna's S11 is smooth in ln(x), and is extrapolated in that.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from reference.problem import AccuracyError, InputError

from .fourier import Panels, panels_of
from .rational import Complexes, Reals, rational_fit

#: Above this x lies 5.7e-10 of the pulse.
TOP = 6.2
#: The most that the two spectra may differ by, as the area of the difference: a bound at every time.
AGREEMENT = 1e-9
#: The terms of each panel, and the panels to start from, under each of the two rules.
_RULES = (16, 4), (13, 5)
#: What the samples are good to, nearly always.
_ROUNDING = 2e-13
#: Samples to start a stretch with, to add in each round, and at which it is halved instead.
_FIRST, _FRESH, _MOST = 16, 4, 120
#: A sample that is refused, within 1e-6 of a resonant ka, is moved by this share.
_ASIDE = 2e-6
#: The stretch that starts at zero is sampled up to this many times the lowest supported frequency, at the least.
_REACH = {True: 8.0, False: 1e4}


class Spectra(NamedTuple):
    """The spectrum of the reflected pulse on one stretch, under each of two rules."""

    first: Panels
    second: Panels


@dataclass
class Reflector:
    """What the fit needs to know of an antenna."""

    #: S11 at the feed.
    solve: Callable[[float], complex]
    #: The S11 that is wanted, from x and that at the feed.
    seen: Callable[[Reals, Complexes], Complexes]
    #: The supported range.
    lowest: float
    highest: float
    finite: bool
    known: dict[float, complex] = field(default_factory=dict)

    def sample(self, x: float) -> float:
        """Solve at `x`, or beside it if the inside of a tube or of an open gap resonates there. Return where."""
        if x not in self.known:
            try:
                self.known[x] = self.solve(x)
            except InputError:
                x *= 1 - _ASIDE
                self.known[x] = self.solve(x)
        return x

    def spectrum(self, x: Reals, low: float) -> Callable[[Reals], Complexes]:
        """From the samples at `x` alone, for a stretch that starts at `low`."""
        y = np.array([self.known[point] for point in x])
        if not low and self.finite:
            x, y = np.r_[-x, x], np.r_[y.conj(), y]
        variable = np.log if not low and not self.finite else np.asarray
        fit = rational_fit(variable(x), y, _ROUNDING)
        return lambda at: self.seen(at, fit(variable(at))) * np.exp(-at * at / 2) * math.sqrt(2 / math.pi)


def _first_samples(reflector: Reflector, low: float, high: float) -> Reals:
    if not low:
        top = min(max(high, _REACH[reflector.finite] * reflector.lowest), reflector.highest)
        if not reflector.finite:
            return np.geomspace(reflector.lowest, top, _FIRST)
        low, high = reflector.lowest, top
    return low + (high - low) * np.sin(np.linspace(0, math.pi / 2, _FIRST)) ** 2


def _fresh_samples(x: Reals, nodes: Reals, areas: Reals) -> list[float]:
    """A point in each of the spaces between the samples `x` where the two spectra differ most."""
    spaces = np.searchsorted(x, nodes)
    fresh, widest = [], iter(np.argsort(-np.diff(x) / np.sqrt(x[1:] * x[:-1])))
    for space in np.argsort(-np.bincount(spaces, areas, len(x) + 1))[:_FRESH]:
        if 0 < space < len(x) and (inside := spaces == space).any():
            margin = (x[space] - x[space - 1]) / 10
            centre = np.average(nodes[inside], weights=areas[inside] + 1e-300)
            fresh.append(float(np.clip(centre, x[space - 1] + margin, x[space] - margin)))
        else:  # Nothing can be solved there, so the fit as a whole must improve.
            fresh.append(math.sqrt(x[(other := next(widest))] * x[other + 1]))
    return fresh


def _stretch(reflector: Reflector, low: float, high: float, allowed: float) -> Iterator[Spectra]:
    x = _first_samples(reflector, low, high)
    if earlier := [point for point in reflector.known if x[0] < point < x[-1]]:
        x = np.union1d(earlier, x[[0, -1]] if len(earlier) >= _FIRST else x)
    for _ in range(_MOST):
        x = np.unique([reflector.sample(point) for point in x.tolist()])
        one, other = (reflector.spectrum(x[start::2], low) for start in (0, 1))
        panels = [panels_of(fit, low, high, *rule) for fit, rule in zip((one, other), _RULES, strict=True)]
        # Each rule's nodes crowd around the sharp resonances of its own fit.
        nodes, weights = map(np.concatenate, zip(*(each.rule() for each in panels), strict=True))
        areas = abs(one(nodes) - other(nodes)) * weights / 2
        if areas.sum() <= allowed:
            yield Spectra(*panels)
            return
        if len(x) >= _MOST:
            break
        x = np.union1d(x, _fresh_samples(x, nodes, areas))
    middle = float(np.median(x))
    if not low and not (2 * reflector.lowest < middle < high):
        raise AccuracyError(
            "too much of the pulse lies below the supported range, where S11 could not be continued to 1e-8; "
            "a shorter pulse has less there"
        )
    if allowed < 1e-6 * AGREEMENT:
        raise AccuracyError("two fits of S11 do not agree well enough to give the pulse to 1e-8")
    yield from _stretch(reflector, low, middle, allowed / 2)
    yield from _stretch(reflector, middle, high, allowed / 2)


def spectra(reflector: Reflector, wavelengths: float) -> tuple[int, Iterator[Spectra]]:
    """About how many stretches the band has, and each in turn. `wavelengths` is the antenna's size at its top."""
    edges = np.linspace(0, TOP, math.ceil(wavelengths / 2) + 1)
    if not reflector.finite:
        edges = np.r_[0, edges[1] / 100, edges[1:]]
    edges = np.r_[0, edges[1:-1][edges[1:-1] > 2 * reflector.lowest], TOP]
    count = len(edges) - 1
    stretches = (_stretch(reflector, edges[n], edges[n + 1], AGREEMENT / count) for n in range(count))
    return count, (found for stretch in stretches for found in stretch)
