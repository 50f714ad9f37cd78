"""S11 from zero frequency to the top of a pulse's band, as two rational functions that share no sample.

`reflection` calls `spectra`, which cuts the band into stretches and adds samples to each until its two fits agree. The
variable is x = omega tau, in which the pulse's spectrum is exp(-x^2 / 2).

Below the supported range nothing can be solved. A finite antenna's S11 is analytic there, and S11(-x) is the conjugate
of S11(x), so the fit bridges that stretch from both sides. An infinite antenna's S11 is smooth in ln(x), and is
extrapolated in that.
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
#: The arguments of `panels_of` under each of the two rules: the terms of each panel, and the panels to start from.
_RULES = {"order": 16, "count": 4}, {"order": 13, "count": 5}
#: The error of a sample of S11, nearly always. The fits aim no closer.
_SAMPLE_ERROR = 2e-13
#: The samples that a stretch starts with.
_FIRST_SAMPLES = 16
#: The samples that are added each time that its two fits disagree.
_SAMPLES_PER_ROUND = 4
#: A stretch that has this many samples is halved instead.
_MOST_SAMPLES = 120
#: A sample that is refused, within 1e-6 of a resonant ka, is moved by this share.
_RESONANCE_SHIFT = 2e-6
#: The stretch that starts at zero is sampled up to this many times the lowest supported frequency, at the least.
_FINITE_REACH = 8.0
#: The same for an infinite antenna, whose fit is in ln(x).
_INFINITE_REACH = 1e4


class Spectra(NamedTuple):
    """The spectrum of the reflected pulse on one stretch, under each of two rules."""

    first: Panels
    second: Panels


@dataclass
class Reflector:
    """What the fit needs to know of an antenna."""

    #: Gives S11 at the feed, for exp(+j w t), at one x.
    solve: Callable[[float], complex]
    #: Gives S11 at the reference plane, from x and S11 at the feed.
    seen: Callable[[Reals, Complexes], Complexes]
    #: The supported range of x.
    lowest: float
    highest: float
    #: Whether the antenna's length is finite.
    finite: bool
    #: S11 at the feed, at each x that has been solved.
    known: dict[float, complex] = field(default_factory=dict)

    def sample(self, x: float) -> float:
        """Solve at `x`, or beside it if the inside of a tube or of an open gap resonates there. Return where."""
        if x not in self.known:
            try:
                self.known[x] = self.solve(x)
            except InputError:
                x *= 1 - _RESONANCE_SHIFT
                self.known[x] = self.solve(x)
        return x

    def spectrum(self, x: Reals, low: float) -> Callable[[Reals], Complexes]:
        """The spectrum of the reflected pulse as a function of x, from a fit to the samples at `x` alone.

        `low` is where the stretch starts; the one that starts at 0 is continued below the supported range. The spectrum
        is scaled so that the real part of its transform over x > 0 is the wave.
        """
        y = np.array([self.known[point] for point in x])
        if not low and self.finite:
            x, y = np.r_[-x, x], np.r_[y.conj(), y]
        variable = np.log if not low and not self.finite else np.asarray
        fit = rational_fit(variable(x), y, _SAMPLE_ERROR)
        return lambda at: self.seen(at, fit(variable(at))) * np.exp(-at * at / 2) * math.sqrt(2 / math.pi)


def _first_samples(reflector: Reflector, low: float, high: float) -> Reals:
    """The x at which a stretch is sampled first: crowded at its ends, or for a fit in ln(x) evenly spaced in that."""
    if not low:
        reach = _FINITE_REACH if reflector.finite else _INFINITE_REACH
        top = min(max(high, reach * reflector.lowest), reflector.highest)
        if not reflector.finite:
            return np.geomspace(reflector.lowest, top, _FIRST_SAMPLES)
        low, high = reflector.lowest, top
    return low + (high - low) * np.sin(np.linspace(0, math.pi / 2, _FIRST_SAMPLES)) ** 2


def _fresh_samples(x: Reals, nodes: Reals, areas: Reals) -> list[float]:
    """Where to sample next: a point in each of the spaces between the samples `x` where the two spectra differ most.

    `areas` has the area of their difference that belongs to each of `nodes`.
    """
    spaces = np.searchsorted(x, nodes)  # Space i lies between x[i - 1] and x[i].
    widest = iter(np.argsort(-np.diff(x) / np.sqrt(x[1:] * x[:-1])))
    fresh = []
    for space in np.argsort(-np.bincount(spaces, areas, len(x) + 1))[:_SAMPLES_PER_ROUND]:
        inside = spaces == space
        if 0 < space < len(x) and inside.any():
            margin = (x[space] - x[space - 1]) / 10
            centre = np.average(nodes[inside], weights=areas[inside] + 1e-300)
            fresh.append(float(np.clip(centre, x[space - 1] + margin, x[space] - margin)))
        else:  # Nothing can be solved there, so the fit as a whole must improve.
            other = next(widest)
            fresh.append(math.sqrt(x[other] * x[other + 1]))
    return fresh


def _fit_stretch(reflector: Reflector, low: float, high: float, allowed: float) -> Iterator[Spectra]:
    """The two spectra from x = `low` to `high`, with a difference whose area is at most `allowed`.

    Alternate samples go to the two fits. If more samples do not bring them together, the stretch is split, and the
    spectra of each piece are yielded in turn.
    """
    x = _first_samples(reflector, low, high)
    earlier = [point for point in reflector.known if x[0] < point < x[-1]]
    if earlier:
        x = np.union1d(earlier, x[[0, -1]] if len(earlier) >= _FIRST_SAMPLES else x)
    for _ in range(_MOST_SAMPLES):
        x = np.unique([reflector.sample(point) for point in x.tolist()])
        one, other = (reflector.spectrum(x[start::2], low) for start in (0, 1))
        panels = [panels_of(fit, low, high, **rule) for fit, rule in zip((one, other), _RULES, strict=True)]
        # Each rule's nodes crowd around the sharp resonances of its own fit.
        nodes, weights = map(np.concatenate, zip(*(each.rule() for each in panels), strict=True))
        areas = abs(one(nodes) - other(nodes)) * weights / 2
        if areas.sum() <= allowed:
            yield Spectra(*panels)
            return
        if len(x) >= _MOST_SAMPLES:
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
    yield from _fit_stretch(reflector, low, middle, allowed / 2)
    yield from _fit_stretch(reflector, middle, high, allowed / 2)


def spectra(reflector: Reflector, wavelengths: float) -> tuple[int, Iterator[Spectra]]:
    """The spectrum of the reflected pulse from x = 0 to `TOP`, a stretch at a time.

    Args:
        reflector: The antenna.
        wavelengths: Its size in wavelengths at x = `TOP`. There is a stretch for about every two.

    Returns:
        The number of stretches that are planned, and an iterator that computes them. It yields more than that if some
            have to be split, and raises AccuracyError if the two fits cannot be made to agree.
    """
    edges = np.linspace(0, TOP, math.ceil(wavelengths / 2) + 1)
    if not reflector.finite:
        edges = np.r_[0, edges[1] / 100, edges[1:]]
    edges = np.r_[0, edges[1:-1][edges[1:-1] > 2 * reflector.lowest], TOP]
    count = len(edges) - 1
    stretches = (_fit_stretch(reflector, edges[n], edges[n + 1], AGREEMENT / count) for n in range(count))
    return count, (found for stretch in stretches for found in stretch)
