"""The report's computing forms against the contour integrals, and the two packages on all of them."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

import numpy as np

import fastpath
import reference
from fastpath.numerics.accuracy import tolerance_for
from reference.problem import PI, Geometry
from reference.problem.radii import REGIONS, TAIL_FORMS

from ..runtime.wide import number, relative, wide
from ..tables.report_cases import TABLE_I, TABLE_II
from .verdict import Check, Job, at_most

Case = tuple[str, str]

#: (a/lambda, b/a) at the corners of the supported range.
CORNERS = (("2", "1.175"), ("1e-8", "1.000000001"), ("3.5e-5", "10000"), ("2", "1.000000001"), ("1e-8", "10000"))
#: The equation of each computing form.
_FORMS = {("beta", "exterior"): 27, ("mu", "exterior"): 28, ("beta", "coax"): 30, ("mu", "coax"): 31}
#: Enough to judge 1e-12.
_JUDGING_DIGITS = 13
#: Two values that are each right to the digits asked differ by at most this many units of the last.
_TWO_VALUES = 2

#: The steps of the collocation, and the powers of 1/N in its error: whole ones, and 4/3 plus whole ones or 4/3 again.
_STEPS = (16, 24, 32, 48, 64, 96, 128, 192)
_POWERS = (4 / 3, 2, 7 / 3, 8 / 3, 3, 10 / 3, 11 / 3)


def _radii(case: Case) -> tuple[Fraction, Fraction, Fraction, Fraction]:
    """A, B, and two radii between them."""
    A = 2 * round(PI, 30) * Fraction(case[0])
    gap = A * (Fraction(case[1]) - 1)
    return A, A + gap, A + gap / 4, A + gap / 2


def _ordered(name: str, near: Fraction, far: Fraction) -> tuple[Fraction, Fraction]:
    return (far, near) if name.startswith("mu") else (near, far)


def _forms(package: Any, case: Case, diagonal: bool, **options: int) -> dict[str, float]:
    """The relative difference between the two routes, for each computing form."""
    A, B, near, far = _radii(case)
    found, on_contour = {}, {}
    for (name, region), equation in _FORMS.items():
        moment = partial(getattr(package, name), region, A, B, *_ordered(name, near, near if diagonal else far))
        on_contour[name, region] = value = number(moment(**options))
        label = f"{name}, {region}{', XL = XK' * diagonal}: eq. [{equation}] against the contour"
        found[label] = relative(moment(form="report", **options), value)
    if diagonal:
        for region in REGIONS:
            difference = on_contour["mu", region] - on_contour["beta", region]
            found[f"mu - beta = 1/2 where XL = XK, {region}"] = relative(difference, 0.5)
    else:
        values = package.split_tem_admittance(*case, **options), package.tem_admittance(*case, **options)
        found["Y_TEM_inf: eq. [34] against eq. [33]"] = relative(*values)
    return found


def _label(case: Case) -> str:
    return f"a/lambda = {case[0]}, b/a = {case[1]}"


def forms_in_reference(case: Case, diagonal: bool, digits: int) -> list[Check]:
    detail = f"relative difference at {digits} digits, {_label(case)}"
    found = _forms(reference, case, diagonal, digits=digits)
    return [at_most(f"{name}, reference", x, _TWO_VALUES / 10**digits, detail) for name, x in found.items()]


def forms_in_fastpath(cases: Sequence[Case]) -> list[Check]:
    """The corners too are held to the everyday 1e-12."""
    rows = [_forms(fastpath, case, False) | _forms(fastpath, case, True) for case in cases]
    detail = f"worst relative difference in {len(cases)} geometries"
    return [at_most(f"{name}, fast path", max(row[name] for row in rows), 1e-12, detail) for name in rows[0]]


def _tail_error(name: str, size: int, near: Fraction, far: Fraction) -> float:
    """The relative error of an asymptotic tail at lambda_3 A = `size`. The radii are in units of A."""
    A = Fraction(1, 10)
    if name == "tem_tail":  # Its Bessel part, which the term in asinh would hide.
        arguments: tuple[Fraction, ...] = (A, A * far)
        offset = wide.asinh(wide.one / (10 * size))
    else:
        arguments, offset = (A, 2 * A, *_ordered(name, A * near, A * far)), 0
    tail = partial(getattr(reference, name), *arguments, size / A)
    return relative(number(tail(form="asymptotic")) + offset, number(tail()) + offset)


def appendix_b() -> list[Check]:
    """Two terms leave an error of the order of lambda_3^-2. One wrong coefficient would leave lambda_3^-1."""
    checks = []
    for name, label in (("beta_tail", "C1 of [B-2]"), ("mu_tail", "C2 of [B-3]"), ("tem_tail", "C3 of [B-4]")):
        # For C1 and C2 the wave reflected from A is lost in the direct one. It counts next to the wall, below.
        near, far = Fraction(1 if name == "tem_tail" else "1.5"), Fraction("1.04" if name == "tem_tail" else "1.7")
        errors = [_tail_error(name, size, near, far) for size in (200, 800)]
        order = math.log(errors[0] / errors[1], 4) if all(errors) else math.inf
        detail = f"distance from 2; the error is {errors[0]:.1e} at lambda_3 A = 200 and {errors[1]:.1e} at 800"
        checks.append(at_most(f"{label} against quadrature, order of its error", abs(order - 2), 0.1, detail))
        size = 10**7
        error = _tail_error(name, size, 1 + Fraction(1, size), 1 + Fraction(2, size))
        detail = "relative error next to the wall, at lambda_3 A = 1e7"
        checks.append(at_most(f"{label} against quadrature, far out", error, 1 / size**2, detail))
    return checks


def convergence(cases: Sequence[Case]) -> list[Check]:
    orders, errors = [], []
    powers = np.array([[(_STEPS[0] / n) ** power for power in (0, *_POWERS)] for n in _STEPS])
    for case in cases:
        y = {n: fastpath.collocation(*case, n).admittance.to_complex("physics") for n in _STEPS}
        orders.append(math.log2(abs(y[96] - y[48]) / abs(y[192] - y[96])))
        errors.append(relative(np.linalg.solve(powers, list(y.values()))[0], fastpath.admittance(*case)))
    spread = f"worst distance from 4/3; {min(orders):.4f} to {max(orders):.4f} from N = 48, 96 and 192"
    worst = f"worst relative difference in {len(cases)} geometries, from N = {_STEPS[0]} to {_STEPS[-1]}"
    return [
        # The next power, N^-2, still adds 0.012 to the order at these N.
        at_most("the collocation converges at order 4/3", np.abs(np.array(orders) - 4 / 3).max(), 0.02, spread),
        # The extrapolation magnifies the rounding of its terms a thousand times.
        at_most("the collocation extrapolates to Y_a_inf", max(errors), 2e-11, worst),
    ]


def _calls(case: Case, regions: Sequence[str]) -> Iterator[tuple[str, tuple[Any, ...], dict[str, str]]]:
    """Each mirrored function, with its arguments and options."""
    A, B, near, far = _radii(case)
    for region in regions:
        yield "kernel", (region, A, B, near, far), {}
        yield "edge_term", (region, A, B, near), {}
        yield "beta", (region, A, B, near, far), {}
        yield "mu", (region, A, B, far, near), {}
    cut = 20 / A
    close = min(far, near + 1 / cut)
    for name, form in product(("beta_tail", "mu_tail", "tem_tail"), TAIL_FORMS):
        yield name, (A, B, *(() if name == "tem_tail" else _ordered(name, near, close)), cut), {"form": form}
    yield "split_tem_admittance", case, {}


def agreement(case: Case, regions: Sequence[str], steps: int, digits: int) -> list[Check]:
    found = []
    for name, arguments, options in _calls(case, regions):
        truth = getattr(reference, name)(*arguments, **options, digits=digits)
        found.append((relative(getattr(fastpath, name)(*arguments, **options), truth), name))
    fast, slow = fastpath.collocation(*case, steps), reference.collocation(*case, steps, digits=digits)
    pairs = (fast.admittance, slow.admittance), *zip(fast.potential, slow.potential, strict=True)
    found += [(relative(*pair), "collocation") for pair in pairs]
    worst, name = max(found)
    detail = f"worst relative difference of {len(found)} values, in {name}, against {digits} digits"
    limit = tolerance_for(Geometry.of(*case))
    return [at_most(f"the packages agree on kernels, moments, tails and steps, {_label(case)}", worst, limit, detail)]


def jobs(full: bool) -> list[Job]:
    """In full, everything on every geometry at 30 digits. Otherwise the regions take turns in `agreement`."""
    cases = (*TABLE_II, *CORNERS)
    found: list[Job] = [
        partial(forms_in_reference, case, diagonal, 30)
        for case in (cases if full else [TABLE_I])
        for diagonal in (False, True)
    ]
    found += [partial(forms_in_fastpath, cases), appendix_b, partial(convergence, TABLE_II)]
    for turn, case in enumerate(cases):
        scope = (REGIONS, 6, 30) if full else ([REGIONS[turn % 2]], 2, _JUDGING_DIGITS)
        found.append(partial(agreement, case, *scope))
    return found
