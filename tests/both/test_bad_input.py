"""Every public function of both packages refuses bad input, by name, and before it computes anything."""

import inspect
import math
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import product

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fastpath
import reference
from reference.problem import PI, Geometry, exact

GOOD = {
    "antenna": reference.Dipole(0.001, 0.5, reference.Gap(0.02)),
    "radius": 0.0159,
    "ratio": 2,
    "length": 0.25,
    "height": 0.1,
    "position": 0.5,
    "angle": 45,
    "mode": 1,
    "count": 3,
    "distance": 0.1,
    "cut": 100,
    "steps": 2,
    "pieces": 2,
    "lengths": [0.25],
    "factors": [1],
    "region": "coax",
    "A": 0.1,
    "B": 0.2,
    "R": 0.15,
    "R1": 0.12,
    "R2": 0.15,
    "XL": 0.15,
    "XK": 0.15,
}
BAD = [
    *(math.nan, -math.inf, math.inf, -1, "1e999999999", "1e-999999999", "9" * 10**6, 10**5000, 1e300),
    *(Decimal("1e999999999"), Decimal("sNaN"), mpmath.mpf("1e999999999"), mpmath.nan, Fraction(1, 10**5000)),
    *(None, True, 1j, b"1", "", "two", "1_0", object(), {}, [], np.array([]), [[1], [1, 2]], [1, math.nan]),
    *(range(10**12), np.broadcast_to(1.0, 10**12), np.array([True]), np.array([1j])),
]


def functions(package):
    return [
        pytest.param(f, id=f"{package.__name__}.{name}")
        for name in package.__all__
        if inspect.isfunction(f := getattr(package, name)) and name != "metres"
    ]


def bad_calls(function):
    parameters = inspect.signature(function).parameters
    good = {name: GOOD[name] for name, p in parameters.items() if p.default is p.empty}
    if "lengths" in parameters and "factors" in parameters:
        yield from (("lengths", partial(function, **good, lengths=value)) for value in BAD if value is not math.inf)
        good["factors"] = GOOD["factors"]
        metric = reference.Dipole("1mm", "1m", reference.Gap("1cm"))
        wrong = (value for value in BAD if value is not None)
        yield from (("frequencies", partial(function, metric, frequencies=value)) for value in wrong)
        parameters = {name: p for name, p in parameters.items() if name not in ("lengths", "frequencies")}
    for name, value in product(parameters, BAD):
        harmless = value is None and name in ("frequency", "convention")
        if not harmless and not (value is math.inf and name in ("length", "lengths")):
            yield name, partial(function, **{**good, name: value})


@pytest.mark.parametrize("function", functions(reference) + functions(fastpath))
def test_each_argument_is_refused_by_name(function):
    for name, call in bad_calls(function):
        with pytest.raises(reference.InputError) as caught:
            call()
        assert name.removesuffix("s") in str(caught.value)
        assert len(str(caught.value)) < 400


def test_the_packages_mirror_each_other():
    assert fastpath.__all__ == reference.__all__
    for name in fastpath.__all__:
        if inspect.isfunction(getattr(fastpath, name)) and name != "metres":
            fast, slow = (dict(inspect.signature(getattr(p, name)).parameters) for p in (fastpath, reference))
            assert slow.pop("digits").default == 30
            fast.pop("workers", None)  # Only the fast path takes arrays.
            assert [(p.name, p.kind, p.default) for p in fast.values()] == [
                (p.name, p.kind, p.default) for p in slow.values()
            ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((2.5, 1.01), r"radius = 2.5 .* 1e-8 to 2 wavelengths"),
        ((0.1, 1), r"ratio = 1 .* 1.000000001 to 10000"),
        ((0.1, 3, math.inf, 4), r"permittivity = 4 .* 0.4 wavelengths, above the limit of 0.35"),
        ((0.1, 3, 0.019), r"length = 0.019 is below the limit \(b - a\)/10 = 0.02"),
        ((1, 1.001, 0.009), r"length = 0.009 is below the limit radius/100 = 0.01"),
        ((0.1, 2, 1, 1, "cone"), r"end = 'cone' is not one of 'tube', 'rod'"),
    ],
)
def test_a_message_has_the_argument_its_value_and_the_limit(arguments, message):
    with pytest.raises(ValueError, match=message):
        Geometry.of(*arguments)


def test_the_limits_themselves_are_inside():
    assert Geometry.of(0.1, 4.5, 0.035).gap == Fraction("0.35")
    assert Geometry.of(1e-8, 1.000000001, 1e-4, 100).ratio - 1 == Fraction(1, 10**9)


@given(
    st.one_of(st.text(), st.floats(), st.decimals(), st.from_regex(r"[-+]?\d*\.?\d*([eE][-+]?\d+)?", fullmatch=True))
)
def test_anything_is_read_exactly_or_refused(value):
    try:
        number = exact("x", value)
    except reference.InputError as error:
        assert str(error).startswith("x = ")
    else:
        assert number == Fraction(str(value))


def test_pi():
    with mpmath.workdps(160):
        assert abs(mpmath.mpf(PI.numerator) / PI.denominator - mpmath.pi) < mpmath.mpf("1e-150")
