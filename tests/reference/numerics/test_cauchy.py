"""The Cauchy matrix in limbs, against plain sums of mpc."""

import random

import pytest

from reference.numerics import limbs
from reference.numerics.cauchy import Cauchy
from reference.numerics.linear import refine, resolvent
from reference.numerics.precision import mp, working


def scattered(rng, count, decades):
    return [mp.mpf(10) ** rng.uniform(-decades, decades) * mp.expj(rng.uniform(-3, 3)) for _ in range(count)]


@pytest.mark.parametrize(("bits", "decades"), [(60, 1), (151, 40), (700, 10)])
def test_both_products_keep_the_precision(monkeypatch, bits, decades):
    monkeypatch.setattr(limbs, "_MOST_TERMS", 7)
    rng = random.Random(bits)
    with working(bits):
        y = scattered(rng, 12, decades)
        # A real node, a zero, and sums that cancel on either side of what the limbs can hold.
        x = [*scattered(rng, 6, decades), mp.mpf(3), mp.zero, *(-y[k] * (1 + mp.ldexp(1, -5 * k)) for k in range(1, 9))]
        matrix, u, v = Cauchy(x, y), scattered(rng, len(x), 3), scattered(rng, len(y), 3)
        least = min(map(abs, y))
        for found, rows, columns, vector in ((matrix(v), x, y, v), (matrix.transposed(u), y, x, u)):
            largest = max(abs(w) / mp.sqrt(max(abs(q), least)) for w, q in zip(vector, columns, strict=True))
            for value, p in zip(found, rows, strict=True):
                with working(2 * bits):
                    terms = [w / (p + q) for w, q in zip(vector, columns, strict=True)]
                    scale = mp.fsum(terms, absolute=True) + largest / mp.sqrt(max(abs(p), least))
                    assert abs(value - mp.fsum(terms)) < mp.ldexp(scale, 3 - bits)


def test_a_right_side_of_zero_is_solved():
    with working(100):
        assert refine(lambda x: [v / 2 for v in x], resolvent([[0.5]]), [mp.zero], 50) == [0]
