"""Gauss-Legendre panels along a real half-line, for the 1968 report's computing forms.

The report integrates along the real axis, where `contour` does not apply; `report.splits`, `report.tails` and
`report.residues` follow it with these rules. Each aims at an error of exp(-E), and is a list of (node, weight), so two
rules are joined by `+`. No panel is so wide that a singularity lies inside its Bernstein ellipse of parameter e.
"""

import math
from itertools import pairwise
from typing import TypeAlias

from .arithmetic import Real, mp
from .gauss import gauss

#: Nodes with their weights.
Rule: TypeAlias = list[tuple[Real, Real]]

#: An integrand is dropped once exp(-kappa distance) is this far below the rule's error, as a natural logarithm.
DEAD = 10
#: The width in ln x of a panel whose integrand is analytic for Re x > 0.
_WIDE = 2.5
#: The width in ln x of the panel that ends at sqrt(1/2), next to the singularity at 1.
_NARROW = 0.7


def panel(low: Real, high: Real, E: float) -> Rule:
    """One panel from `low` to `high`, with enough nodes to err by exp(-E)."""
    half = (high - low) / 2
    return [(low + half * (1 + t), half * weight) for t, weight in zip(*gauss(math.ceil(E / 2) + 2), strict=True)]


def _logarithmic(edges: list[Real], E: float) -> Rule:
    """A rule in x, made of panels in ln x. The `edges` of the panels are values of ln x."""
    in_log = [(mp.exp(v), weight) for low, high in pairwise(edges) for v, weight in panel(low, high, E)]
    return [(x, x * weight) for x, weight in in_log]


def log_panels(low: Real, high: Real, E: float) -> Rule:
    """A rule from `low` to `high`, both above 0, made of panels of equal width in ln x."""
    return _logarithmic(mp.linspace(mp.log(low), mp.log(high), int(abs(mp.log(high / low)) / _WIDE) + 2), E)


def widening_log_panels(low: Real, high: Real, E: float) -> Rule:
    """A rule from `low` to `high`, both above 0, whose panels in ln x triple in width towards `low`.

    It suits an integrand that tends to a function of ln x, divided by x.
    """
    edges = [mp.log(high)]
    width = mp.mpf(_NARROW)
    while edges[0] - width > mp.log(low):
        edges.insert(0, edges[0] - width)
        width = 3 * width
    return _logarithmic([mp.log(low), *edges], E)


def half_line(cut: Real, apart: Real, finest: Real, E: float) -> Rule:
    """A rule from `cut` to infinity, for an integrand that falls as exp(-x apart) / x^2.

    If `apart` is 0, the integrand must be a power series in 1/x but for terms in exp(-x finest). Otherwise `finest` is
    not used.
    """
    first = min(cut, 1 / apart) if apart else cut
    length = (E + DEAD) / apart if apart else 2 * cut + (E + DEAD) / finest
    rule = [(cut + y, weight) for y, weight in panel(mp.zero, first, E) + log_panels(first, length, E)]
    if apart:
        return rule
    # The exponential terms have died, and the power series that is left takes one panel in t = 1/x.
    return rule + [(1 / t, weight / t**2) for t, weight in panel(mp.zero, 1 / (cut + length), E)]
