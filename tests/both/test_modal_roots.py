import mpmath
import numpy as np
import pytest
from expected import ROOTS
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

import fastpath
import reference


@pytest.mark.parametrize("package", [reference, fastpath])
def test_published_roots(package):
    assert [float(x) for x in package.modal_roots(2, 4)] == pytest.approx(ROOTS, rel=5e-15)


@pytest.mark.parametrize("ratio", ["1.000000001", "2", "10000"])
def test_eq_a2_changes_sign_within_the_thirtieth_digit(ratio):
    roots = reference.modal_roots(ratio, 450)
    with mpmath.workdps(60):

        def cross(x):
            y = x * mpmath.mpf(ratio)
            return mpmath.j0(x) * mpmath.bessely(0, y) - mpmath.j0(y) * mpmath.bessely(0, x)

        for n in (1, 2, 17, 400, 450):
            below, above = (cross(roots[n - 1] * (1 + sign * mpmath.mpf("1e-30"))) for sign in (-1, 1))
            assert below * (-1) ** n < 0 < above * (-1) ** n


@given(st.floats(-3, 3.99))
def test_no_root_is_skipped_or_repeated(exponent):
    """Sign changes on a fine grid count the roots. They also interlace with the zeros for a Neumann wall at b."""
    ratio = 1 + 10**exponent
    roots = fastpath.modal_roots(ratio, 400)
    x = (np.arange(8 * 400 + 2) + 0.3) * np.pi / (8 * (ratio - 1))
    cross = special.jv(0, x) * special.yv(0, ratio * x) - special.jv(0, ratio * x) * special.yv(0, x)
    changes = np.flatnonzero(np.diff(np.sign(cross)))
    assert len(changes) == 400
    assert ((x[changes] < roots) & (roots < x[changes + 1])).all()
    neumann = special.jv(0, roots) * special.yv(1, ratio * roots) - special.jv(1, ratio * roots) * special.yv(0, roots)
    assert (neumann[1:] * neumann[:-1] < 0).all()
