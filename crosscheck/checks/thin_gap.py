"""Checks of eq. [36]: as the aperture narrows, (Y_a_inf - Y_TEM_inf) zeta / (4 i k a) tends to ln(4/pi).

With d = (b - a)/a the remainder is d^2 (alpha ln d + beta) + O(d^3), so three values of d give the limit. `reference`
is also precise enough to confirm that form of the remainder.
"""

from fractions import Fraction
from functools import partial
from typing import Any

import fastpath
import reference
from reference import FREE_SPACE_IMPEDANCE

from ..runtime.wide import number, relative, wide, widened
from .verdict import Check, Job, at_most

_LIMIT = wide.log(4 / wide.pi)
#: The difference is up to 1e3 times smaller than either admittance.
_DIGITS = 24


def _correction(package: Any, radius: str, width: str, **options: int) -> Any:
    """The left side of eq. [36], for a `radius` in wavelengths and an aperture of `width` = (b - a)/a."""
    ratio = 1 + Fraction(width)
    difference = number(package.admittance(radius, ratio, **options))
    difference -= number(package.tem_admittance(radius, ratio, **options))
    zeta = widened(FREE_SPACE_IMPEDANCE)
    return difference * zeta / (8j * wide.pi * wide.mpf(radius))


def _extrapolate(widths: tuple[str, ...], values: list[Any]) -> Any:
    """The limit at d = 0 of limit + d^2 (alpha ln d + beta), from its `values` at three `widths` d."""
    model = wide.matrix([[1, d**2 * wide.log(d), d**2] for d in map(wide.mpf, widths)])
    return wide.lu_solve(model, wide.matrix(values))[0]


def _in_reference(radius: str) -> list[Check]:
    """Check the limit to 1e-20, and that the remainder over d^2 is linear in ln d."""
    widths = ("1e-7", "1e-8", "1e-9")
    values = [_correction(reference, radius, width, digits=_DIGITS) for width in widths]
    wider, middle, thinner = ((v - _LIMIT) / wide.mpf(d) ** 2 for v, d in zip(values, widths, strict=True))
    order = 2 + float(wide.log10(abs(middle / thinner)))
    return [
        at_most(f"ln(4/pi), reference, a/lambda = {radius}", relative(_extrapolate(widths, values), _LIMIT), 1e-20),
        at_most(
            f"remainder goes as d^2 ln d, a/lambda = {radius}",
            relative(thinner, 2 * middle - wider),
            1e-4,
            f"misfit of remainder/d^2 to a line in ln d; local order {order:.3f}",
        ),
    ]


def _in_fastpath(radius: str) -> list[Check]:
    """Check the limit to 1e-8, from wider apertures, at which doubles still resolve the difference."""
    widths = ("4e-5", "2e-5", "1e-5")
    limit = _extrapolate(widths, [_correction(fastpath, radius, width) for width in widths])
    return [at_most(f"ln(4/pi), fast path, a/lambda = {radius}", relative(limit, _LIMIT), 1e-8)]


def jobs(full: bool) -> list[Job]:
    """Five radii on the fast path. `reference` takes the middle three, or all five with `full`."""
    radii = ("0.001", "0.0159", "0.05", "0.2", "2")
    return [
        *(partial(_in_reference, radius) for radius in (radii if full else radii[1:4])),
        *(partial(_in_fastpath, radius) for radius in radii),
    ]
