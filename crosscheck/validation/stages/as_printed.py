"""The stages of the 1968 report with some `mistakes` made on purpose, in doubles.

`explanations` compares these values with a solver's, to find which mistakes it has made. Each value is the fast path's,
changed by what the mistake adds or leaves out. The symbols are those of docs/reference/report.md: A, B, R and X are
radii times k, and the time factor is exp(-i w t), so that Y = G - iB. A mistake is known here by its key in
`mistakes.MISTAKES`, which for an erratum is most often the number of its equation.
"""

import cmath
import math
from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import special

import fastpath
from fastpath.numerics.arrays import Array
from fastpath.numerics.contour import even_path
from fastpath.numerics.panels import half_line, log_panels, panels
from fastpath.report.radial import Product, Radial
from fastpath.solver.annulus import Annulus, Waves
from reference.problem import FREE_SPACE_IMPEDANCE, PI
from reference.problem.radii import Radii
from reference.problem.steps import sample_positions

from ...quantities.stages import Element, StageCall
from ...quantities.truth import true_value

#: The rules of quadrature aim at an error of exp(-E), which is ample for recognising a value.
_E = 23.0
#: The report's own count of modes, where a mistake does not depend on it.
_USUAL_MODES = 400
#: With so many steps, what a mistake does to [16] is within a thousandth of what it does to the limit.
_MANY_STEPS = 48
#: Stands for a value that a mistake leaves infinite or undefined.
NO_VALUE = complex(math.nan, math.nan)


@lru_cache(maxsize=4096)
def _true(element: Element, zeta: Fraction = FREE_SPACE_IMPEDANCE) -> complex:
    """The fast path's value, with no mistake. `zeta` is in ohms, and matters only to the stages that depend on it."""
    return complex(true_value(element, zeta).number)


def _brace(A: float, lambda_2: float) -> complex:
    """T of eq. [27], less its terms in lambda_2^2."""
    return cmath.log(1 - 0.5j * math.pi / (math.log(A * lambda_2 / 2) + np.euler_gamma))


def _edge_with_h0(radii: Radii) -> complex:
    """M(R) of the exterior, by eq. [12] as printed."""
    product = Product("exterior", replace(radii, kind="kernel"))
    path = even_path(_E, 4 / float(radii.reach), 1.0)
    alive = path.kappa.real * product.apart < 2 * _E
    kappa = path.kappa[alive]
    return complex(float(radii.B) / math.pi * (path.weight[alive] @ (product(kappa) / kappa)))


def _kernel_with_two_brackets(radii: Radii) -> complex:
    """The cable's K by eq. [11] as printed. The bracket grows, so this diverges unless the rest falls faster."""
    product = Product("coax", radii)
    decay = product.apart - product.near
    if decay <= 0:
        return NO_VALUE
    path = even_path(_E, _E / decay, 1.0)
    alive = path.kappa.real * decay < 2 * _E
    waves = Radial(product.annulus, path.kappa[alive])
    bracket = waves.inner(waves.ring(0, product.near), product.near)
    outer = waves.outer("coax", waves.ring(0, product.far), product.outside)
    return complex(-2 / math.pi**2 * (path.weight[alive] @ (bracket**2 * outer * np.exp(-decay * waves.kappa))))


@lru_cache(maxsize=64)
def _mode_terms(radii: Radii, kind: str, exact_roots: bool, count: int) -> Array:
    """The first `count` terms of the sum over the cable's modes: of eq. [30] for the `kind` "beta", or else of [31].

    They have the derivative of D/i, as corrected. Without `exact_roots`, they are taken at the approximate roots [29].
    """
    A, B, XL, XK = (float(x) for x in (radii.A, radii.B, radii.XL, radii.XK))
    xi = np.arange(1, count + 1) * math.pi / float(radii.B - radii.A)
    if exact_roots:
        xi = fastpath.modal_roots(radii.B / radii.A, count) / A

    def bracket(wall: float, order: int, X: float) -> Array:
        """The cross product of Bessel functions of this order at X, and of order 0 at the wall A or B."""
        return special.y0(xi * wall) * special.jv(order, xi * X) - special.j0(xi * wall) * special.yv(order, xi * X)

    shape = bracket(B, 1, XK) * bracket(A, 0, XL) if kind == "beta" else bracket(B, 0, XL) * bracket(A, 1, XK)
    slope = B * bracket(A, 1, B) - A * bracket(B, 1, A)
    return math.pi / 2 * XK * shape / (1j * np.sqrt(xi**2 - 1 + 0j) * slope)


def _tail_integral(s: int, x: float, mistakes: Collection[str]) -> float:
    """E_s(x) of eq. [B-1]: as printed ("B-1"), as the usual exponential integral ("B-1 usual"), or as corrected."""
    if "B-1" in mistakes:
        return float(special.gamma(s + 1) * special.gammaincc(s + 1, x * x) / x ** (s + 1))
    return float(special.expn(s, x) * (1 if "B-1 usual" in mistakes else x ** (1 - s)))


def _q(A: float, B: float, x: Array) -> Array:
    """Q of eq. [A-7]."""
    j, y = special.j0(A * x), special.y0(A * x)
    return (y * special.j0(B * x) - special.y0(B * x) * j) / (j**2 + y**2)


class AsPrinted:
    """An implementation of the 1968 report that makes some mistakes, and no other.

    Calling it with an `Element` gives that number; NaN where the mistakes leave it none.

    Args:
        mistakes: The keys of the mistakes to make.
        zeta: The true impedance of free space, in ohms. The mistake "120 pi" swaps it for the other usual value.
        figure: The number that one of the mistakes depends on, such as a cut or a count of modes; NaN if none does.
    """

    def __init__(self, mistakes: Collection[str], zeta: Fraction, figure: float = math.nan) -> None:
        self.mistakes, self.figure, self.zeta = mistakes, figure, zeta
        if "120 pi" in mistakes:
            self.zeta = FREE_SPACE_IMPEDANCE if zeta == 120 * PI else 120 * PI

    def __call__(self, element: Element) -> complex:
        """One number of a stage, with the mistakes made. It is the true one if none of them touches that stage."""
        call, place = element
        arguments: tuple[Any, ...] = call.arguments
        match call.stage:
            case "modal_roots" if "29" in self.mistakes:
                return complex((place + 1) * math.pi / float(arguments[0] - 1))
            case "kernel":
                return self._kernel(element)
            case "edge_term":
                return self._edge_term(element)
            case "beta" | "mu":
                return self._moment(arguments[0], Radii.of_moment(call.stage, *arguments[1:]), _true(element))
            case "beta_tail" | "mu_tail" if self.mistakes:
                return self._moment_tail(call.stage == "mu_tail", *map(float, arguments))
            case "tem_tail" if self.mistakes:
                return self._tem_tail(*arguments)
            case "collocation_matrix" if "12" in self.mistakes:
                return complex(_matrix_with_h0(*arguments).flat[place])
            case "collocation":
                return self._collocation(call, place)
            case "tem_admittance":
                return self._tem_admittance(call)
            case "modal_current" if "A-7" in self.mistakes:  # The second integral has the opposite sign.
                return 2 * _first_integral(*arguments) - _true(element)
            case "admittance":
                return self._admittance(call)
        return _true(element, self.zeta)

    def _cut(self, A: float, width: float) -> complex | None:
        """kappa = sqrt(lambda^2 - 1) at the point where a mistake cuts the integral off; None if none does.

        Such a mistake's key is "cut PATH SCALE". The path is the real axis or the ray at -45 degrees, and the cut is
        the figure divided by 1, by A, or by the aperture's `width` B - A.
        """
        for key in self.mistakes:
            if key.startswith("cut "):
                _, path, scale = key.split()
                cut = self.figure / {"fixed": 1, "A": A, "gap": width}[scale]
                return complex(cut) if path == "axis" else cmath.sqrt(-1j * cut**2 - 1)
        return None

    def _beyond_cut(self, region: str, radii: Radii) -> complex:
        """The part of a kernel or a moment that lies beyond the cut, and so is lost; 0 if there is no cut.

        The integrand is analytic, so any path from the cut to infinity will do.
        """
        product = Product(region, radii)
        start = self._cut(product.annulus.a, product.annulus.w)
        if start is None or start.real * product.apart > 2 * _E:
            return 0
        x, weight = half_line(start.real, product.apart, float(radii.finest), _E)
        kappa = x + 1j * start.imag
        terms = weight * product(kappa) / np.sqrt(1 + kappa**2)
        return complex(1j / math.pi * (-terms @ kappa if radii.kind == "kernel" else terms @ (1 / kappa)))

    def _kernel(self, element: Element) -> complex:
        """K of eq. [10] or [11]."""
        region, *sizes = element.call.arguments
        radii = Radii.of_kernel(*sizes)
        if "11" in self.mistakes and region == "coax":
            return _kernel_with_two_brackets(radii)
        return _true(element) - self._beyond_cut(str(region), radii)

    def _edge_term(self, element: Element) -> complex:
        """M of eq. [12] or [13]. It is minus beta(R, B), and so shares the mistakes of beta."""
        region, *sizes = element.call.arguments
        radii = Radii.of_edge(*sizes)
        value = _edge_with_h0(radii) if "12" in self.mistakes and region == "exterior" else _true(element)
        return -self._moment(str(region), radii, -value)

    def _moment(self, region: str, radii: Radii, true: complex) -> complex:
        """The moment beta or mu of eqs. [18] to [21], from its `true` value and what the mistakes do to it."""
        change = self._in_series(radii, true) if region == "coax" else self._on_axis(radii)
        return true + change - self._beyond_cut(region, radii)

    def _on_axis(self, radii: Radii) -> complex:
        """What the mistakes of eqs. [25] to [28] add to a moment of the exterior."""
        A = float(radii.A)
        log = math.log1p(radii.XL / radii.A - 1)  # ln(X_L/A)
        lambda_2 = self.figure
        change = 0j
        if "25" in self.mistakes:
            change -= 1
        if "27" in self.mistakes:
            change += 1j / math.pi * _brace(A, lambda_2) * (1 / log - log) if log else NO_VALUE
        if "27 from 2" in self.mistakes:
            x, weight = log_panels(lambda_2, 2, _E)
            change -= 1j / math.pi * (weight / (x * np.hypot(1, x)) @ Product("exterior", radii)(x + 0j))
        if "28" in self.mistakes:
            beside = math.log((1 + math.hypot(1, lambda_2)) / (1 + math.sqrt(1 - lambda_2**2)))
            change -= 0.5 + 1j / math.pi * (log * _brace(A, lambda_2) + beside)
        return complex(change)

    def _in_series(self, radii: Radii, true: complex) -> complex:
        """What the mistakes of eqs. [29] to [31] add to a moment of the cable, whose modes give its imaginary part."""
        change = -0.5 if "31" in self.mistakes else 0
        # With either of these, the sum stops after a fitted count of modes, and its true tail is not added.
        own_tail = {"30 tail", "no series tail"} & set(self.mistakes)
        exact_roots = not {"29", "29 in one sum"} & set(self.mistakes)
        if exact_roots and not own_tail and "30" not in self.mistakes:
            return change
        count = int(self.figure) if own_tail else _USUAL_MODES
        # Only two lengths are ever computed, so that the cache serves every count that is tried.
        computed = _USUAL_MODES if count <= _USUAL_MODES else 5000
        right = _mode_terms(radii, radii.kind, True, computed)[:count].sum()
        kind = "beta" if "29 in one sum" in self.mistakes else radii.kind
        modes = _mode_terms(radii, kind, exact_roots, computed)[:count].sum()
        tail = 0 if own_tail else 1j * true.imag - right
        if "30 tail" in self.mistakes:
            width = radii.B - radii.A
            shape = math.cos((radii.XK - radii.A) / width) * math.sin((radii.XL - radii.A) / width)
            inverse_squares = special.polygamma(1, count)  # The sum of 1/p^2 from p = count on.
            tail = 0.5j / math.pi**2 * float(width) * math.sqrt(radii.XK / radii.XL) * shape * inverse_squares
        return complex(change + (modes / 1j if "30" in self.mistakes else modes) + tail - 1j * true.imag)

    def _tail_terms(self, R: float, cut: float) -> tuple[float, float]:
        """R E_2(lambda R) and R^2 E_3(lambda R) of Appendix B, with lambda at the `cut`."""
        if not R:
            return (0, 0) if "B-1 usual" in self.mistakes else (1 / cut, 0.5 / cut**2)
        return R * _tail_integral(2, cut * R, self.mistakes), R**2 * _tail_integral(3, cut * R, self.mistakes)

    def _moment_tail(self, of_mu: bool, A: float, _: float, XL: float, XK: float, cut: float) -> complex:
        """The tail of beta by eq. [B-2], or with `of_mu` that of mu by [B-3]. The unused argument is B."""
        plus = (XL + XK - 2 * A) * (cut if "tail lambda" in self.mistakes else 1)  # R+
        minus = abs(XL - XK)  # R-
        half = 0.5 if "tail halves" in self.mistakes else 0
        sign = 1 if of_mu else -1
        image_2, image_3 = self._tail_terms(plus, cut)
        direct_2, direct_3 = self._tail_terms(minus, cut)
        total = image_2 + (3 / (8 * XK) + 1 / (4 * A) - 1 / (8 * XL) + half * plus) * image_3
        total += sign * direct_2 + (sign * half * minus - 3 / (8 * XK) - 1 / (8 * XL)) * direct_3
        return total / math.sqrt(4 * XL * XK) * (1 if "tail factor" in self.mistakes else -2j / math.pi)

    def _tem_tail(self, A: Fraction, B: Fraction, exact_cut: Fraction) -> complex:
        """The tail of the TEM admittance, by eq. [B-4]."""
        R, cut = float(B - A), float(exact_cut)
        second, third = self._tail_terms(R, cut)
        if "B-4 factors" in self.mistakes:
            second, third = second / R, third / R**2
        third *= float(1 / A - 1 / B) / (-8 if "B-4 sign" in self.mistakes else 8)
        last = 1 / cut if "B-4 asinh" in self.mistakes else math.asinh(1 / cut)
        return complex(math.sqrt(A / B) * (second + third) - last)

    def _cable(self, ratio: Any) -> float:
        """The characteristic admittance in siemens of a cable in air with this b/a."""
        return math.tau / (float(self.zeta) * math.log1p(ratio - 1))

    def _collocation(self, call: StageCall, place: int) -> complex:
        """Y by eq. [4] at `place` 0, or else f at one of the points of matching."""
        radius, ratio, steps = call.arguments
        value = _true(Element(call, place), self.zeta)
        if "12" in self.mistakes:
            logs = np.log1p(float(Fraction(ratio) - 1) * np.array(sample_positions(int(steps)), float))
            f = np.linalg.solve(_matrix_with_h0(radius, ratio, steps), float(self.zeta) / math.tau * logs)
            value = complex(f[place - 1] if place else 2 / f[-1] - self._cable(ratio))
        if "4" in self.mistakes and not place:  # The cable's admittance is added times i, and not subtracted.
            return value + (1 + 1j) * self._cable(ratio)
        return value

    def _tem_admittance(self, call: StageCall) -> complex:
        """Y_TEM in siemens. A cut and the errata of eqs. [33] and [34] touch only the infinite monopole's."""
        value = _true(Element(call), self.zeta)
        geometry = call.geometry()
        if geometry.length is not None:
            return value
        aperture = Annulus.of(geometry.radius, geometry.ratio)
        zeta = float(self.zeta)
        start = self._cut(aperture.a, aperture.w)
        if start is not None:
            x, weight = half_line(start.real, 0, aperture.w, _E)
            kappa = x + 1j * start.imag
            rest = complex(weight / (kappa * np.sqrt(1 + kappa**2)) @ Waves(aperture, kappa).drop)
            value += 4j / (zeta * aperture.L) * rest
        if "34" in self.mistakes:
            value += 3j / zeta * _brace(aperture.a, self.figure)
        return complex(value / 2j if "33" in self.mistakes else value)

    def _admittance(self, call: StageCall) -> complex:
        """The infinite monopole's Y_a_inf in siemens; or with a length, the coupled solution or eq. [35].

        Eq. [35] adds Y_a_inf less Y_TEM_inf to the finite monopole's Y_TEM, so it inherits the mistakes of both.
        """
        radius, ratio, length = call.arguments
        keywords = dict(call.keywords)
        by_35 = keywords.pop("method", None) == "report"
        if "35" in self.mistakes:  # The two were confused.
            by_35 = not by_35
        coupled = StageCall("admittance", call.arguments, tuple(keywords.items()))
        if length != math.inf and not by_35:
            return _true(Element(coupled), self.zeta)
        value = _true(Element(coupled.with_keyword("method", "report") if length != math.inf else coupled), self.zeta)
        if "permittivity" in keywords:  # The report's cable holds air.
            return value
        infinite = (radius, ratio, math.inf)
        step_count = int(self.figure) if "few steps" in self.mistakes else _MANY_STEPS
        steps = StageCall("collocation", (radius, ratio, step_count))
        if {"4", "12", "few steps"} & set(self.mistakes):
            right = StageCall("admittance", infinite) if "few steps" in self.mistakes else steps
            value += self._collocation(steps, 0) - _true(Element(right), self.zeta)
        if length != math.inf:
            tem = StageCall("tem_admittance", infinite)
            value -= self._tem_admittance(tem) - _true(Element(tem), self.zeta)
        return value


@lru_cache(maxsize=64)
def _matrix_with_h0(radius: Fraction, ratio: Fraction, steps: int) -> Array:
    """The matrix of eq. [17], with its last column by eq. [12] as printed."""
    matrix = fastpath.collocation_matrix(radius, ratio, steps)
    A = 2 * PI * radius
    for row, position in zip(matrix, sample_positions(steps), strict=True):
        sizes = A, A * ratio, A * (1 + (ratio - 1) * position)
        row[-1] += _edge_with_h0(Radii.of_edge(*sizes)) - fastpath.edge_term("exterior", *sizes)
    return matrix


def _first_integral(radius: Fraction, ratio: Fraction, mode: int, height: Fraction) -> complex:
    """The first integral of eq. [A-7], over the waves that travel. `radius` and `height` are in wavelengths.

    With lam = cos(angle), Q falls only as 1/ln^2 towards the angle 0, so the panels are graded towards it.
    """
    A, z = math.tau * float(radius), math.tau * float(height)
    decay_squared = (fastpath.modal_roots(ratio, mode)[-1] / A) ** 2 - 1
    even = np.linspace(0, math.pi / 2, 4 + int(z + A * float(ratio)))
    angle, weight = panels(np.union1d(even, np.geomspace(1e-8, even[1], 12)), _E)
    lam, xi = np.cos(angle), np.sin(angle)
    return complex(weight * xi @ (_q(A, A * float(ratio), xi) * np.exp(1j * lam * z) / (lam**2 + decay_squared)))
