"""Checks that the values of `reference` lie within 30 digits of the enclosures that Arb proves.

The enclosures come from `witnesses.enclosures`, and cover the modal roots, Y_TEM_inf and the moments beta and mu. That
module needs the extra `arb`, so it is imported late, and without the extra these checks are skipped.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, Literal, NamedTuple

import reference
from reference.problem import Geometry
from reference.problem.exact import shown
from reference.problem.radii import REGIONS, Region

from ..tables.report_cases import TABLE_I, TABLE_II
from .verdict import Check, Job, at_most, lacking

#: Half a unit in the 30th digit, whatever the first digit is.
THIRTY_DIGITS = 5e-31
#: The enclosures aim at more than 30 digits, so that what is measured is the error of `reference` and not their width.
ENCLOSED_DIGITS = 34
_BOUND = "rigorous bound on the reference's relative error"


class Moment(NamedTuple):
    """Where a moment is taken: the cable's two radii and two between them, all times k."""

    A: Fraction
    B: Fraction
    smaller: Fraction
    larger: Fraction


WIDE = Moment(*map(Fraction, ("0.1", "0.472", "0.15", "0.4")))
NARROW = Moment(*map(Fraction, ("0.1", "0.2", "0.125", "0.15")))
THICK = Moment(*map(Fraction, ("1", "3", "1.25", "2.5")))


def roots(ratio: str, count: int) -> list[Check]:
    """Check the first `count` roots of eq. [A-2] for b/a = `ratio`. Arb proves each root's number too."""
    from ..witnesses import enclosures

    worst = max(
        enclosures.greatest_error(value, enclosures.modal_root(Fraction(ratio), n, ENCLOSED_DIGITS))
        for n, value in zip(range(1, count + 1), reference.modal_roots(ratio, count), strict=True)
    )
    return [at_most(f"Arb, roots 1 to {count} of [A-2], none skipped, b/a = {ratio}", worst, THIRTY_DIGITS, _BOUND)]


def tem(feed: Geometry) -> list[Check]:
    """Check G and B of Y_TEM_inf, eq. [33], each against its own size."""
    from ..witnesses import enclosures

    y = reference.tem_admittance(feed.radius, feed.ratio)
    g, b = enclosures.tem_admittance(feed.radius, feed.ratio, ENCLOSED_DIGITS)
    worst = max(enclosures.greatest_error(y.conductance, g), enclosures.greatest_error(y.susceptance, b))
    name = f"Arb, G and B of Y_TEM_inf, a = {shown(feed.radius)}, b/a = {shown(feed.ratio)}"
    return [at_most(name, worst, THIRTY_DIGITS, _BOUND)]


def _moment(name: Literal["beta", "mu"], function: Callable[..., Any], region: Region, *radii: Fraction) -> list[Check]:
    """Check the reference package's `function` at `radii`, which are A, B, X_L and X_K."""
    from ..witnesses import enclosures

    A, B, XL, XK = radii
    enclosure = enclosures.moment(name, region, A, B, XL, XK, ENCLOSED_DIGITS)
    error = enclosures.greatest_error(function(region, *radii), enclosure)
    return [at_most(f"Arb, {name}({region}, {', '.join(map(shown, radii))})", error, THIRTY_DIGITS, _BOUND)]


def beta(region: Region, radii: Moment) -> list[Check]:
    """Check the moment beta of eqs. [18] and [19], with X_L the smaller radius and X_K the larger."""
    return _moment("beta", reference.beta, region, *radii)


def mu(region: Region, radii: Moment) -> list[Check]:
    """Check the moment mu of eqs. [20] and [21], with X_L the larger radius and X_K the smaller."""
    return _moment("mu", reference.mu, region, radii.A, radii.B, radii.larger, radii.smaller)


def jobs(full: bool) -> list[Job]:
    """A sample of each quantity; with `full`, more roots, feeds at the limits of the range, and every moment."""
    try:
        from ..witnesses import enclosures  # noqa: F401
    except ImportError as error:
        return [partial(lacking, "Arb's enclosures", "arb", str(error))]
    if not full:
        found: list[Job] = [partial(roots, "2", 400), partial(roots, "1.000000001", 40), partial(roots, "10000", 40)]
        return [
            *found,
            partial(tem, Geometry.of(*TABLE_I)),
            partial(beta, "exterior", NARROW),
            partial(mu, "coax", WIDE),
        ]
    feeds = [*(Geometry.of(*row) for row in TABLE_II), Geometry.of("1e-8", 10_000)]
    feeds += [Geometry.of("0.05", "1.000000001"), Geometry.of(1, "1.2")]
    return [
        *(partial(roots, ratio, 1000) for ratio in ("1.000000001", "1.01", "2", "100", "10000")),
        *(partial(tem, feed) for feed in feeds),
        *(partial(moment, region, x) for x in (WIDE, NARROW, THICK) for region in REGIONS for moment in (beta, mu)),
    ]
