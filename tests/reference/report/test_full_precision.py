"""The report's integrals, tied to each other and to their integrands in all thirty digits."""

from fractions import Fraction as F

import pytest

import reference
from crosscheck.runtime.wide import number, relative, wide

pytestmark = pytest.mark.slow
A, NEAR, FAR, B = F("1.1"), F("1.3"), F("2.1"), F("2.3")
STEP = F(1, 10**17)


def real(x):
    return wide.mpf(x.numerator) / x.denominator


def slope(function, x):
    return (number(function(x + STEP, digits=50)) - number(function(x - STEP, digits=50))) / real(2 * STEP)


@pytest.mark.parametrize("region", ["exterior", "coax"])
def test_the_moments_are_integrals_of_the_kernel(region):
    kernel = number(reference.kernel(region, A, B, NEAR, FAR))
    assert relative(slope(lambda x, **o: reference.beta(region, A, B, NEAR, x, **o), FAR), real(FAR) * kernel) < 1e-30
    assert relative(slope(lambda x, **o: reference.mu(region, A, B, FAR, x, **o), NEAR), real(NEAR) * kernel) < 1e-30
    edge = reference.edge_term(region, A, B, NEAR)
    assert relative(-number(edge), reference.beta(region, A, B, NEAR, B, form="report")) < 1e-30


def test_the_cables_moment_has_the_real_part_of_its_tem_mode():
    assert relative(reference.mu("coax", A, B, FAR, NEAR).real, wide.log(real(B / FAR), real(B / A)) / 2) < 1e-29


@pytest.mark.parametrize("name", ["beta_tail", "mu_tail", "tem_tail"])
def test_a_tail_loses_its_integrand_as_the_cut_rises(name):
    x, i, k = wide.mpf(3), wide.besseli, wide.besselk
    a, near, far, b = (x * real(r) for r in (A, NEAR, FAR, B))
    radii, integrand = {
        "beta_tail": ((NEAR, FAR), 2j / wide.pi * k(1, far) * (i(0, near) * k(0, a) - k(0, near) * i(0, a))),
        "mu_tail": ((FAR, NEAR), -2j / wide.pi * k(0, far) * (i(1, near) * k(0, a) + k(1, near) * i(0, a))),
        "tem_tail": ((), (k(0, b) - k(0, a)) / x),
    }[name]
    found = slope(lambda cut, **options: getattr(reference, name)(A, B, *radii, cut, **options), F(3))
    assert relative(-found, integrand / (wide.hypot(1, x) * k(0, a))) < 1e-30


def test_one_step_from_the_moments():
    """Eq. [16] with N = 1: matched at mid-gap and at b."""
    low = 2 * reference.problem.PI / 20
    middle, high, zeta = 3 * low / 2, 2 * low, real(reference.FREE_SPACE_IMPEDANCE)

    def moment(function, XL, XK):
        return sum(number(function(region, low, high, XL, XK, digits=33)) for region in ("exterior", "coax"))

    def row(X):
        edge = moment(reference.beta, X, high)
        return [moment(reference.mu, X, X) - moment(reference.mu, X, low) + edge - moment(reference.beta, X, X), -edge]

    f = wide.lu_solve([row(middle), row(high)], [zeta / (2 * wide.pi) * wide.log(x) for x in (1.5, 2)])
    solution = reference.collocation("0.05", 2, 1)
    assert max(map(relative, solution.potential, f)) < 1e-30
    assert relative(solution.admittance, 2 / f[1] - 2 * wide.pi / (zeta * wide.log(2))) < 1e-30
