"""The public functions' types refuse nonsense and accept what works; their docstrings name every argument."""

import inspect
import re
from pathlib import Path

import pytest

import crosscheck
import fastpath
import reference

PROGRAM = """
from decimal import Decimal
from fractions import Fraction
import numpy as np
import crosscheck, fastpath, reference
from fastpath import Dipole, Gap, Load

fastpath.admittance(np.ones(3), [[2], ["3"]], (0.25, Fraction(1, 2)), end=["tube", "rod"])
reference.admittance("0.0159", Decimal(2), np.float32(0.25), end="rod", digits=20)
fastpath.solve(Dipole(0.001, 0.5, Gap(0.02), loads=[Load((1, "2"), 0.02, 0.1)])).current([0, 0.1])
crosscheck.validate_file("results.csv", tolerance=0.02)
metric = Dipole("1mm", fastpath.metres(1), Gap("1cm"), wire_impedance=fastpath.Metal(conductivity="copper"))
fastpath.solve(metric, frequency="145MHz").current(fastpath.metres(np.zeros(3)))
crosscheck.resonances(metric, frequency=("100MHz", 2e8))
crosscheck.pulse(metric, gaussian="1ns", times=np.zeros(3))
fastpath.solve(metric, frequency=1e8, convention="enginering")  # refused
crosscheck.plot(metric, "smyth")  # refused
fastpath.admittance(None, 2)  # refused
fastpath.admittance(0.01, {})  # refused
fastpath.admittance(0.01, 2, end="rood")  # refused
reference.admittance([0.01], 2)  # refused
reference.kernel("inside", 0.1, 0.2, 0.12, 0.15)  # refused
fastpath.solve(Gap(0.02))  # refused
fastpath.solve(Dipole(0.001, 0.5, 0.02))  # refused
fastpath.admittance(0.01, 2).impedance("physic")  # refused
Gap(0.02, reading="center")  # refused
crosscheck.valdate_file(3)  # refused
crosscheck.validate_file(3)  # refused
"""


#: Inside `reference`, a double or a complex number must not pass for a real one of many digits.
ARITHMETIC = """
from reference.numerics.arithmetic import Real, mp
from reference.numerics.bessel import polar

x: Real = 2 * mp.sqrt(mp.pi) + abs(1j * mp.one)
polar(x / 3)
polar(0.1)  # refused
polar(float(x))  # refused
polar(1j * x)  # refused
mp.exp(1j * x) > 0  # refused
x.sqaure()  # refused
"""


@pytest.mark.slow
def test_mypy_refuses_just_the_wrong_calls(monkeypatch):
    from mypy import api

    monkeypatch.chdir(Path(__file__).parents[1])
    program = PROGRAM + ARITHMETIC
    output, *_ = api.run(["--config-file=", "--ignore-missing-imports", "--follow-imports=silent", "-c", program])
    refused = {number for number, line in enumerate(program.splitlines(), 1) if line.endswith("# refused")}
    assert set(map(int, re.findall(r"<string>:(\d+): error", output))) == refused, output


@pytest.mark.parametrize("package", [reference, fastpath, crosscheck])
def test_each_public_function_documents_its_arguments_and_exceptions(package):
    for name in package.__all__:
        function = getattr(package, name)
        if inspect.isfunction(function) and (arguments := inspect.signature(function).parameters):
            text = function.__doc__
            if shared := re.search(r"those\s+of\s+`(\w+)`", text):
                text += getattr(package, shared[1]).__doc__
            assert [word for word in (*arguments, "InputError") if not re.search(rf"\b{word}\b", text)] == [], name
