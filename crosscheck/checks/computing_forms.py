"""Checks of the 1968 report's computing forms, which reach the same quantities by another route than ours.

The report rewrites its contour integrals as real integrals and sums, with asymptotic tails, and solves for f(r) by
collocation with steps. Here each form, corrected for misprints, is compared with the contour integral, and the
collocation is extrapolated to the converged admittance. The two packages must also agree on all of these functions.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

import fastpath
import reference
from fastpath.numerics.accuracy import tolerance_for
from reference.problem import PI, Geometry
from reference.problem.exact import shown
from reference.problem.radii import REGIONS, TAIL_FORMS, Region

from ..runtime.wide import number, relative, wide
from ..tables.report_cases import TABLE_I, TABLE_II
from .arb_enclosures import Moment
from .verdict import Check, Job, at_most

#: At the corners of the supported range.
CORNERS = (
    Geometry.of(2, "1.175"),
    Geometry.of("1e-8", "1.000000001"),
    Geometry.of("3.5e-5", 10_000),
    Geometry.of(2, "1.000000001"),
    Geometry.of("1e-8", 10_000),
)
#: The digits of `reference` that are enough to judge the fast path's 1e-12.
_JUDGING_DIGITS = 13
#: Two values that are each right to the digits asked differ by at most this many units of the last.
_TWO_VALUES = 2

#: The numbers of steps N from which the collocation is extrapolated.
_STEPS = (16, 24, 32, 48, 64, 96, 128, 192)
#: The powers of 1/N in its error: whole ones, and 4/3 plus whole ones or 4/3 again.
_POWERS = (4 / 3, 2, 7 / 3, 8 / 3, 3, 10 / 3, 11 / 3)


def _radii(case: Geometry) -> Moment:
    """The cable's radii times k, and two points a quarter and a half of the way across its aperture."""
    A = 2 * round(PI, 30) * case.radius
    width = A * (case.ratio - 1)
    return Moment(A, A + width, A + width / 4, A + width / 2)


def _forms(package: Any, case: Geometry, diagonal: bool, **options: int) -> dict[str, float]:
    """By the name of each computing form, its relative difference from the contour integral.

    `package` is the module, and `options` its keywords. With `diagonal`, the moments are taken at X_L = X_K.
    """
    A, B, near, far = _radii(case)
    if diagonal:
        far = near
    where = ", XL = XK" if diagonal else ""
    found, differences = {}, {}
    for region, equations in zip(REGIONS, ((27, 28), (30, 31)), strict=True):
        moments = {
            "beta": partial(package.beta, region, A, B, near, far, **options),
            "mu": partial(package.mu, region, A, B, far, near, **options),
        }
        on_contour = {name: number(moment()) for name, moment in moments.items()}
        for (name, moment), equation in zip(moments.items(), equations, strict=True):
            label = f"{name}, {region}{where}: eq. [{equation}] against the contour"
            found[label] = relative(moment(form="report"), on_contour[name])
        differences[f"mu - beta = 1/2 where XL = XK, {region}"] = relative(on_contour["mu"] - on_contour["beta"], 0.5)
    if diagonal:
        return found | differences
    split, whole = (
        f(case.radius, case.ratio, **options) for f in (package.split_tem_admittance, package.tem_admittance)
    )
    return found | {"Y_TEM_inf: eq. [34] against eq. [33]": relative(split, whole)}


def _label(case: Geometry) -> str:
    return f"a/lambda = {shown(case.radius)}, b/a = {shown(case.ratio)}"


def forms_in_reference(case: Geometry, diagonal: bool, digits: int) -> list[Check]:
    """Check each computing form in `reference` at `digits`. With `diagonal`, the moments have X_L = X_K."""
    detail = f"relative difference at {digits} digits, {_label(case)}"
    found = _forms(reference, case, diagonal, digits=digits)
    return [at_most(f"{name}, reference", x, _TWO_VALUES / 10**digits, detail) for name, x in found.items()]


def forms_in_fastpath(cases: Sequence[Geometry]) -> list[Check]:
    """Check each computing form in the fast path. Even the corners are held to the everyday 1e-12."""
    rows = [_forms(fastpath, case, False) | _forms(fastpath, case, True) for case in cases]
    detail = f"worst relative difference in {len(cases)} geometries"
    return [at_most(f"{name}, fast path", max(row[name] for row in rows), 1e-12, detail) for name in rows[0]]


def _tail_error(tail: Callable[..., Any], size: int, near: Fraction, far: Fraction) -> float:
    """The relative error of an asymptotic tail at lambda_3 A = `size`. The radii are in units of A."""
    A = Fraction(1, 10)
    if tail is reference.tem_tail:  # Its Bessel part, which the term in asinh would hide.
        arguments: tuple[Fraction, ...] = (A, A * far)
        offset = wide.asinh(wide.one / (10 * size))
    else:
        arguments = (A, 2 * A, *sorted((A * near, A * far), reverse=tail is reference.mu_tail))
        offset = 0
    asymptotic, true = tail(*arguments, size / A, form="asymptotic"), tail(*arguments, size / A)
    return relative(number(asymptotic) + offset, number(true) + offset)


def appendix_b() -> list[Check]:
    """Check Appendix B's asymptotic tails against quadrature.

    Two terms leave an error of the order of lambda_3^-2. One wrong coefficient would leave lambda_3^-1.
    """
    checks = []
    tails: dict[str, Callable[..., Any]] = {
        "C1 of [B-2]": reference.beta_tail,
        "C2 of [B-3]": reference.mu_tail,
        "C3 of [B-4]": reference.tem_tail,
    }
    for label, tail in tails.items():
        # For C1 and C2 the wave reflected from A is lost in the direct one. It counts next to the wall, below.
        near, far = map(Fraction, ("1", "1.04") if tail is reference.tem_tail else ("1.5", "1.7"))
        errors = [_tail_error(tail, size, near, far) for size in (200, 800)]
        order = math.log(errors[0] / errors[1], 4) if all(errors) else math.inf
        detail = f"distance from 2; the error is {errors[0]:.1e} at lambda_3 A = 200 and {errors[1]:.1e} at 800"
        checks.append(at_most(f"{label} against quadrature, order of its error", abs(order - 2), 0.1, detail))
        size = 10**7
        error = _tail_error(tail, size, 1 + Fraction(1, size), 1 + Fraction(2, size))
        detail = "relative error next to the wall, at lambda_3 A = 1e7"
        checks.append(at_most(f"{label} against quadrature, far out", error, 1 / size**2, detail))
    return checks


def convergence(cases: Sequence[Geometry]) -> list[Check]:
    """Check that the collocation of eq. [16] converges at order 4/3 in its steps, and extrapolates to Y_a_inf."""
    orders, errors = [], []
    powers = np.array([[(_STEPS[0] / n) ** power for power in (0, *_POWERS)] for n in _STEPS])
    for case in cases:
        y = {n: fastpath.collocation(case.radius, case.ratio, n).admittance.to_complex("physics") for n in _STEPS}
        orders.append(math.log2(abs(y[96] - y[48]) / abs(y[192] - y[96])))
        errors.append(
            relative(np.linalg.solve(powers, list(y.values()))[0], fastpath.admittance(case.radius, case.ratio))
        )
    spread = f"worst distance from 4/3; {min(orders):.4f} to {max(orders):.4f} from N = 48, 96 and 192"
    worst = f"worst relative difference in {len(cases)} geometries, from N = {_STEPS[0]} to {_STEPS[-1]}"
    return [
        # The next power, N^-2, still adds 0.012 to the order at these N.
        at_most("the collocation converges at order 4/3", np.abs(np.array(orders) - 4 / 3).max(), 0.02, spread),
        # The extrapolation magnifies the rounding of its terms a thousand times.
        at_most("the collocation extrapolates to Y_a_inf", max(errors), 2e-11, worst),
    ]


def _values(
    package: Any, case: Geometry, regions: Sequence[Region], steps: int, **options: int
) -> Iterator[tuple[str, Any]]:
    """The name and a value of each function of the 1968 report's method that both packages have, in a fixed order."""
    A, B, near, far = _radii(case)
    for region in regions:
        yield "kernel", package.kernel(region, A, B, near, far, **options)
        yield "edge_term", package.edge_term(region, A, B, near, **options)
        yield "beta", package.beta(region, A, B, near, far, **options)
        yield "mu", package.mu(region, A, B, far, near, **options)
    cut = 20 / A
    close = min(far, near + 1 / cut)
    for form in TAIL_FORMS:
        yield "beta_tail", package.beta_tail(A, B, near, close, cut, form=form, **options)
        yield "mu_tail", package.mu_tail(A, B, close, near, cut, form=form, **options)
        yield "tem_tail", package.tem_tail(A, B, cut, form=form, **options)
    yield "split_tem_admittance", package.split_tem_admittance(case.radius, case.ratio, **options)
    stepped = package.collocation(case.radius, case.ratio, steps, **options)
    yield from (("collocation", value) for value in (stepped.admittance, *stepped.potential))


def agreement(case: Geometry, regions: Sequence[Region], steps: int, digits: int) -> list[Check]:
    """Compare the packages on the kernels, moments and tails, eq. [34], and the collocation with `steps` steps."""
    fast, slow = _values(fastpath, case, regions, steps), _values(reference, case, regions, steps, digits=digits)
    found = [(relative(value, truth), name) for (name, value), (_, truth) in zip(fast, slow, strict=True)]
    worst, name = max(found)
    detail = f"worst relative difference of {len(found)} values, in {name}, against {digits} digits"
    limit = tolerance_for(case)
    return [at_most(f"the packages agree on kernels, moments, tails and steps, {_label(case)}", worst, limit, detail)]


def jobs(full: bool) -> list[Job]:
    """With `full`, everything on every geometry at 30 digits. Otherwise the regions take turns in `agreement`."""
    table = [Geometry.of(*row) for row in TABLE_II]
    cases = (*table, *CORNERS)
    found: list[Job] = [
        partial(forms_in_reference, case, diagonal, 30)
        for case in (cases if full else [Geometry.of(*TABLE_I)])
        for diagonal in (False, True)
    ]
    found += [partial(forms_in_fastpath, cases), appendix_b, partial(convergence, table)]
    for turn, case in enumerate(cases):
        if full:
            found.append(partial(agreement, case, REGIONS, steps=6, digits=30))
        else:
            found.append(partial(agreement, case, [REGIONS[turn % 2]], steps=2, digits=_JUDGING_DIGITS))
    return found
