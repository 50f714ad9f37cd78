"""No global setting changes a result, and a number is the same in every container."""

import decimal
import inspect
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from scipy import special

import fastpath
import reference
from fastpath import Dipole, Gap, Load, Metal
from fastpath.numerics.linear import solve
from fastpath.solver import interior

ARGUMENTS = {
    "size": 0.1,
    "radius": 0.5,
    "ratio": [1.0000000012345],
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
    "region": "coax",
    "A": 0.1,
    "B": 0.2,
    "R": 0.15,
    "R1": 0.12,
    "R2": 0.15,
    "XL": 0.15,
    "XK": 0.15,
}


def everything():
    interior._precise_zero.cache_clear()
    found = []
    for name in fastpath.__all__:
        if inspect.isfunction(function := getattr(fastpath, name)) and "sweep" not in name and name != "solve":
            needed = [key for key, p in inspect.signature(function).parameters.items() if p.default is p.empty]
            value = function(**{key: ARGUMENTS[key] for key in needed})
            value = getattr(value, "admittance", value)
            found.append(np.ravel(getattr(value, "susceptance", value)).tolist())
    copper = Metal(np.float32(3e8), conductivity=5.8e7)
    antenna = Dipole(
        np.float64(0.0010000000012345), 30, Gap(0.02), loads=[Load((5, 9), 0.02, 1)], wire_impedance=copper
    )
    s, swept = fastpath.solve(antenna), fastpath.sweep(antenna, factors=np.linspace(1, 1.001, 80))
    found += [s.admittance, s.current(3), s.far_field(1e-55), s.gain(1e-55), s.efficiency, swept.conductance.tolist()]
    found += [reference.tem_admittance(0.5, 1.1, 0.25, digits=5), repr(antenna)]
    with pytest.raises(fastpath.InputError) as caught:
        Dipole(0.003, 0.5, Gap(Fraction(1, 3), 0.2))
    return [*found, str(caught.value)]


def test_no_global_setting_changes_a_result(monkeypatch):
    expected = everything()
    monkeypatch.setattr(decimal.DefaultContext, "rounding", decimal.ROUND_UP)
    monkeypatch.setattr(decimal.DefaultContext, "Emax", 3)
    for signal in decimal.Inexact, decimal.Rounded, decimal.FloatOperation:
        monkeypatch.setitem(decimal.DefaultContext.traps, signal, True)
    strict = decimal.localcontext(decimal.Context(prec=2))
    with np.printoptions(legacy="1.13"), np.errstate(all="raise"), special.errstate(all="raise"), strict:
        with mpmath.workdps(3):
            found = everything()
        assert np.geterr()["under"] == special.geterr()["underflow"] == "raise"
    assert found == expected


class Frame:
    """What matters of a pandas DataFrame: columns with types of their own, and no `dtype`."""

    def __init__(self, **columns):
        self.columns = columns

    def items(self):
        return self.columns.items()

    def __array__(self, dtype=None, copy=None):
        return np.column_stack(list(self.columns.values())).astype(dtype or float)


def test_a_float32_is_its_own_decimal_in_every_container():
    single = np.array([0.0159, 0.05], np.float32)
    expected = fastpath.admittance([0.0159, 0.05], 2).conductance.tolist()
    assert fastpath.admittance(single, 2).conductance.tolist() == expected
    assert fastpath.admittance([single], 2).conductance.tolist() == [expected]
    frame = Frame(single=single, double=np.array([0.0159, 0.05]))
    assert fastpath.admittance(frame, 2).conductance.T.tolist() == [expected, expected]


def test_the_numbers_of_gmpy2():
    gmpy2 = pytest.importorskip("gmpy2")
    assert Gap(gmpy2.mpq(1, 50), gmpy2.mpfr(0)) == Gap(0.02, gmpy2.mpz(0)) == Gap(0.02, 0)
    for text in "inf", "nan":
        with pytest.raises(fastpath.InputError, match="not finite"):
            Gap(gmpy2.mpfr(text))


def test_a_singular_system_is_not_solved():
    with pytest.raises(fastpath.AccuracyError, match="singular"):
        solve(np.ones((2, 2), complex), np.ones(2, complex))


@pytest.mark.slow
def test_workers_change_no_bit():
    radii = np.tile(np.linspace(0.01, 0.02, 210), 2)
    one, two = (fastpath.admittance(radii, 2, workers=count) for count in (1, 2))
    assert one.susceptance.tolist() == two.susceptance.tolist()
