"""Gauss-Legendre rules on panels of the real axis, which aim at an error of exp(-E).

They serve the 1968 report's computing forms, whose integrals run along the real axis, and the integral of the wire's
loss. No panel is so wide that a singularity lies inside its Bernstein ellipse of parameter e.
"""

import math
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from .arrays import Array

#: Nodes and weights.
Rule: TypeAlias = tuple[Array, Array]

#: An integrand is dropped once exp(-kappa distance) is this far below the rule's error, as a natural logarithm.
DEAD = 10
#: The width in ln x of a panel whose integrand is analytic for Re x > 0.
_WIDE = 2.4
#: The width in ln x of the panel that ends at sqrt(1/2), next to the singularity at 1.
_NARROW = 0.65

#: The nodes and weights of the Gauss-Legendre rule on -1 to 1, for a count of nodes.
gauss = lru_cache(np.polynomial.legendre.leggauss)


def panels(edges: Any, E: float) -> Rule:
    """A Gauss rule on each interval between successive `edges`, with about E/2 nodes in each."""
    t, weight = gauss(math.ceil(E / 2) + 2)
    low, half = np.asarray(edges)[:-1, None], np.diff(edges)[:, None] / 2
    return (low + half * (1 + t)).ravel(), (half * weight).ravel()


def joined(*rules: Rule) -> Rule:
    """One rule for the sum of the integrals that `rules` cover."""
    return np.concatenate([x for x, _ in rules]), np.concatenate([weight for _, weight in rules])


def _logarithmic(origin: float, edges: Array, E: float) -> Rule:
    """A rule in x whose panels have these `edges` in ln(x / origin)."""
    v, weight = panels(edges, E)
    x = origin * np.exp(v)
    return x, x * weight


def log_panels(low: float, high: float, E: float) -> Rule:
    """A rule from `low` to `high`, both positive, on panels of equal width in ln x."""
    span = math.log(high / low)
    return _logarithmic(low, np.linspace(0, span, int(abs(span) / _WIDE) + 2), E)


def widening_log_panels(low: float, high: float, E: float) -> Rule:
    """A rule from `low` to `high`, on panels that widen in ln x towards `low`.

    It suits an integrand that tends to a function of ln x, divided by x.
    """
    span = math.log(high / low)
    depths = _NARROW / 2 * (3.0 ** np.arange(math.log(1 + 2 * span / _NARROW, 3)) - 1)
    return _logarithmic(high, -np.append(depths, span)[::-1], E)


def half_line(cut: float, apart: float, finest: float, E: float) -> Rule:
    """A rule from `cut` to infinity, for an integrand that falls as exp(-x apart) / x^2.

    If `apart` is 0, the integrand must be a power series in 1/x but for terms in exp(-x finest). Once those have died,
    the rest is integrated in 1/x.
    """
    first = min(cut, 1 / apart) if apart else cut
    length = (E + DEAD) / apart if apart else 2 * cut + (E + DEAD) / finest
    y, weight = joined(panels([0, first], E), log_panels(first, length, E))
    if apart:
        return cut + y, weight
    t, in_t = panels([0, 1 / (cut + length)], E)
    return joined((cut + y, weight), (1 / t, in_t / t**2))
