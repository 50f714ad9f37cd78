"""Arb's enclosures hold the reference's 30 digits, their bounds are true, and a fault turns them red."""

from fractions import Fraction
from functools import partial
from itertools import product

import pytest

pytest.importorskip("flint")

from flint import acb, arb, ctx

import reference.report.moments
import reference.solver.cable
import reference.solver.modes
from crosscheck.checks import arb_enclosures
from crosscheck.runtime.wide import wide
from crosscheck.tables.report_cases import TABLE_I
from crosscheck.witnesses import balls, enclosures
from reference import AccuracyError, InputError
from reference.problem import Geometry

pytestmark = pytest.mark.slow

NARROW = arb_enclosures.NARROW
#: For each kind of check: a quick job, and the function of the reference that it answers for.
SUBJECTS = {
    "roots": (partial(arb_enclosures.roots, "2", 3), reference.solver.modes, "root"),
    "Y_TEM_inf": (partial(arb_enclosures.tem, Geometry.of(*TABLE_I)), reference.solver.cable, "infinite_tem"),
    "moment": (partial(arb_enclosures.beta, "exterior", arb_enclosures.WIDE), reference.report.moments, "on_contour"),
}


def verdicts(job):
    return {check.verdict for check in job()}


def as_ball(z):
    with balls.precision(400):
        return acb(str(z.real), str(z.imag))


@pytest.mark.parametrize(
    "job", arb_enclosures.jobs(False), ids=lambda job: f"{job.func.__name__}-{str(job.args[0])[:12]}"
)
def test_the_references_30_digits_are_right(job):
    assert verdicts(job) == {"pass"}


@pytest.mark.parametrize("feed", [("1e-8", "10000"), ("0.05", "1.000000001"), ("2", "1.175")])
def test_so_they_are_in_the_corners(feed):
    assert verdicts(partial(arb_enclosures.tem, Geometry.of(*feed))) == {"pass"}


@pytest.mark.parametrize(("moment", "region"), [(arb_enclosures.mu, "exterior"), (arb_enclosures.beta, "coax")])
def test_the_other_two_moments(monkeypatch, moment, region):
    monkeypatch.setattr(arb_enclosures, "ENCLOSED_DIGITS", 13)
    assert moment(region, arb_enclosures.WIDE)[0].measured < 1e-11


@pytest.mark.parametrize("factor", ["-1", "1.000000001", "1.00000000000000000000000000001"])
@pytest.mark.parametrize("subject", SUBJECTS)
def test_a_fault_in_the_reference_turns_it_red(monkeypatch, subject, factor):
    job, owner, name = SUBJECTS[subject]
    original = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *arguments: original(*arguments) * reference.solver.modes.mp.mpf(factor))
    assert verdicts(job) == {"FAIL"}


def test_a_skipped_root_turns_it_red(monkeypatch):
    original = reference.solver.modes.root
    monkeypatch.setattr(reference.solver.modes, "root", lambda gap, n: original(gap, n + (n > 2)))
    assert verdicts(SUBJECTS["roots"][0]) == {"FAIL"}


def test_an_enclosure_too_wide_to_decide_does_not_pass(monkeypatch):
    monkeypatch.setattr(arb_enclosures, "ENCLOSED_DIGITS", 25)
    assert verdicts(SUBJECTS["roots"][0]) == {"FAIL"}
    assert enclosures.greatest_error(wide.one, arb("nan")) == float("inf")


def test_a_root_is_proved_only_by_a_change_of_sign_in_its_own_place():
    two = Fraction(2)  # The first roots are 3.1230 and 6.2734.
    assert enclosures.prove_root(two, 2, arb("6.27"), arb("6.28"), 10).contains(arb("6.2734"))
    with pytest.raises(AccuracyError, match="change sign"):
        enclosures.prove_root(two, 2, arb("6.26"), arb("6.27"), 10)
    with pytest.raises(AccuracyError, match="is not root 1"):
        enclosures.prove_root(two, 1, arb("6.27"), arb("6.28"), 10)


@pytest.mark.parametrize(("kind", "order"), list(product("IK", (0, 1))))
def test_a_wide_ball_holds_the_bessel_function_of_its_corners(kind, order):
    function, sign = {"I": (wide.besseli, -1), "K": (wide.besselk, 1)}[kind]
    for size, angle, share in product((0.01, 1, 12), (0, -0.8, -1.57, -2), (0.001, 0.3)):
        middle = wide.mpc(complex(size * wide.expj(angle)))
        half = float(share * size)
        enclosure = balls.scaled_bessel(
            kind, order, acb(arb(float(middle.real), half), arb(float(middle.imag), half)), 60
        )
        assert enclosure.is_finite()
        for corner in (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j):
            z = middle + half * corner
            assert enclosure.contains(as_ball(wide.exp(sign * z) * function(order, z)))


@pytest.mark.parametrize("z", [acb(-1, arb(0.1, 0.2)), acb(arb(0.1, 0.2)), acb(-1), acb("nan")], ids=str)
def test_a_ball_on_the_cut_of_k_gives_nothing_finite(z):
    assert not balls.scaled_bessel("K", 0, z, 60).is_finite()


def test_the_contour_passes_below_the_branch_point():
    """The integral of exp(-kappa) / kappa is K0(-i) below it, and the conjugate above."""
    with balls.precision(100):
        found = enclosures.half_contour(lambda kappa: (-kappa).exp() / kappa, arb(1), arb(100), 12)
        assert found.contains(as_ball(wide.besselk(0, -1j)))
        assert found.rad() < 1e-10


def test_the_tail_is_counted():
    """At this tolerance the path ends at 8. A spectrum that vanishes up to there may still reach its bound beyond."""
    found = enclosures.half_contour(lambda _: acb(0), arb(1), arb(1), 4)
    assert found.real.contains(enclosures.tail_bound(arb(8), arb(1)).mid())


@pytest.mark.parametrize(("name", "region"), list(product(("beta", "mu"), ("exterior", "coax"))))
@pytest.mark.parametrize("radii", [("0.1", "0.2", "0.125", "0.15"), ("0.001", "2", "0.001001", "1.9")])
def test_the_bound_on_a_moments_tail_is_above_its_integrand(monkeypatch, name, region, radii):
    def compare(spectrum, decay, size, _):
        for kappa in (arb(3) ** n / 10 for n in range(10)):
            assert abs(spectrum(acb(kappa))) < size / (kappa**2 * (kappa * decay).expm1())
        compared.append(decay)
        return acb(0)

    compared = []
    monkeypatch.setattr(enclosures, "half_contour", compare)
    A, B, p, q = map(Fraction, radii)
    enclosures.moment(name, region, A, B, *((p, q) if name == "beta" else (q, p)), 15)
    assert compared


def test_the_tail_bound_is_above_its_integral():
    def integrand(lam):
        kappa = wide.sqrt(lam**2 - 1)
        return 1 / (kappa**2 * wide.expm1(kappa / 8))

    for start in (2, 16, 256):
        integral = float(wide.quad(integrand, [start, 2 * start, 8 * start, 4096], maxdegree=3))
        assert integral < enclosures.tail_bound(arb(start), arb(1) / 8) < 100 * integral


def test_a_moment_on_the_diagonal_is_refused():
    A, B, p, _ = NARROW
    with pytest.raises(InputError, match="XL < XK"):
        enclosures.moment("beta", "coax", A, B, p, p, 10)


def test_the_callers_precision_neither_matters_nor_changes(monkeypatch):
    monkeypatch.setattr(ctx, "prec", 17)
    assert verdicts(SUBJECTS["roots"][0]) == verdicts(SUBJECTS["Y_TEM_inf"][0]) == {"pass"}
    with pytest.raises(ZeroDivisionError), balls.precision(200):
        raise ZeroDivisionError
    assert ctx.prec == 17
