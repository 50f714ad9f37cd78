"""`solve`, `Solution` and `sweep`. Their values meet outside witnesses in the checks; these are their contracts."""

import math
import pickle
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from scipy import special

import fastpath
import reference
from crosscheck.runtime.wide import relative
from fastpath import Circuit, Coax, Dipole, Frill, Gap, InputError, Load, Metal, Monopole
from fastpath.solver import gap, tip

SOLVERS = pytest.mark.parametrize(
    "solve",
    [fastpath.solve, pytest.param(partial(reference.solve, digits=6), marks=pytest.mark.slow)],
    ids=["fast", "reference"],
)
NARROW = Fraction(1, 10**8), Fraction(1, 10**7)
OFFSET = Dipole(0.005, 0.62, Gap(0.03, 0.115), loads=[Load((40, 90), 0.02, -0.1)])


@SOLVERS
def test_a_dipole_is_its_monopole_and_the_image(solve):
    for one, two in ((Frill(3), Frill(3)), (Gap(0.01), Gap(0.02))):
        monopole, dipole = solve(Monopole(0.01, 0.3, one)), solve(Dipole(0.01, 0.6, two))
        assert relative(2 * dipole.admittance.susceptance, monopole.admittance.susceptance) < 1e-6
        assert relative(2 * dipole.current(-0.1), monopole.current(0.1)) < 1e-6
        assert relative(2 * dipole.far_field(130), monopole.far_field(50)) < 1e-6
        assert relative(2 * dipole.gain(130), monopole.directivity(50)) < 1e-6
        assert dipole.efficiency == 1
        assert dipole.current(-0.3) == dipole.far_field(180) == dipole.directivity(0) == 0


@SOLVERS
def test_an_antenna_upside_down_has_the_same_fields_upside_down(solve):
    up, down = solve(OFFSET), solve(Dipole(0.005, 0.62, Gap(0.03, -0.115), loads=[Load((40, 90), 0.02, 0.1)]))
    assert relative(up.current(0.2), down.current(-0.2)) < 1e-6 < relative(up.current(0.2), up.current(-0.2))
    assert relative(up.far_field(40), down.far_field(140)) < 1e-6 < relative(up.far_field(40), up.far_field(140))
    assert relative(up.gain(40), up.directivity(40) * up.efficiency) < 1e-6 < 1 - up.efficiency


@SOLVERS
def test_what_has_no_value_is_refused_by_name(solve):
    infinite, finite = solve(Monopole(0.01, "inf", Coax(2))), solve(Monopole(0.01, 0.25, Gap(0.01)))
    for message, call in [
        ("length = inf", lambda: infinite.far_field(0)),
        ("length = inf", lambda: infinite.efficiency),
        ("length = inf", lambda: infinite.radiated_power),
        ("angle = 91 .* 0 to 90", lambda: finite.gain(91)),
        ("z = -0.1 .* 0 to 0.25", lambda: finite.current(-0.1)),
        ("z = 0.32 .* -0.31 to 0.31", lambda: solve(OFFSET).current(0.32)),
        (
            "open gap resonates",
            lambda: solve(Dipole(special.jn_zeros(0, 1)[0] / math.tau, 1, Gap(0.1, open=True), end="rod")),
        ),
    ]:
        with pytest.raises(InputError, match=message):
            call()


@SOLVERS
def test_a_solution_can_be_pickled(solve):
    solution = solve(OFFSET, free_space_impedance="120pi")
    y = solution.admittance
    assert pickle.loads(pickle.dumps(solution)).admittance == y


def test_the_current_on_a_cable_is_not_that_of_a_frill():
    """At the base it differs from Y by the higher modes' current, which a closing gap removes."""
    for ratio, least, most in ((3, 1e-2, 1), (1.001, 0, 1e-4)):
        true = fastpath.solve(Monopole(0.05, 0.25, Coax(ratio))).current(0.1)
        assert least < relative(true, fastpath.current(0.05, ratio, 0.25, 0.1)) < most


@pytest.mark.parametrize(
    "antenna", [Monopole(0.05, 0.1, Coax(3, 2.1), end="rod"), Dipole(0.3, 1, Gap(0.1, 0.2), end="rod")]
)
def test_the_rim_from_the_end_face_is_the_limit_along_the_wall(antenna):
    sides = np.array([1] if antenna.grounded else [1, -1])
    rim, near = (fastpath.solve(antenna).current(sides * (antenna.arm - d)) for d in (0, Fraction(1, 10**21)))
    np.testing.assert_allclose(near, rim, rtol=1e-11)


def test_the_quantities_share_one_solve(monkeypatch):
    tips, make = [], tip.Tip
    monkeypatch.setattr(gap, "Tip", lambda *arguments: tips.append(1) or make(*arguments))
    solution = fastpath.solve(OFFSET)
    assert solution.gain([[30, 60]]).shape == solution.current([[0, 0.3]]).shape == (1, 2)
    assert isinstance(solution.far_field(60), complex)
    assert solution.admittance.error < 1e-12 * solution.admittance.conductance
    assert len(tips) == 2


CORNERS = {
    "a centred feed with a load off the centre": Dipole(0.001, 0.9, Gap(0.02), loads=[Load((50, 0), 0.02, -0.24)]),
    "a slow surface wave": Monopole(0.05, 0.0256, Gap(0.00104, 0.001732), wire_impedance=(43.4, 1e4)),
    "an undamped surface wave on a long wire": Monopole(0.01, 3000.3, Gap(0.01), wire_impedance=(0, 3000)),
    "a feed beside a thin tip": Dipole(1e-7, 0.6, Gap(1e-6, "-0.2999994", reading="centre"), end="rod"),
    "a short, lossy whip": Monopole(1e-6, 2e-4, Gap(1e-5, reading="centre"), wire_impedance=(1e-4, 1)),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CORNERS)
def test_a_corner_keeps_its_digits(name):
    antenna = CORNERS[name]
    fast, true = fastpath.solve(antenna), reference.solve(antenna, digits=12)
    y, size = fast.admittance, abs(fast.admittance.to_complex("physics"))
    assert relative(y, true.admittance) < min(1e-10, y.error / size)
    assert abs(y.conductance - true.admittance.conductance) < y.conductance_error < 1e-6 * y.conductance
    assert relative(fast.far_field(89), true.far_field(89), math.sqrt(120 * fast.radiated_power)) < 1e-10


@pytest.mark.parametrize("end", ["tube", "rod"])
def test_the_narrowest_gap_at_the_thinnest_tip_keeps_its_digits(end):
    """Echo and wave cancel to eight digits there. The pattern's shape is that of any feed beside the tip."""
    near, wider = (fastpath.solve(Monopole(1e-8, 3.3, Gap(d, Fraction("3.3") - d), end=end)) for d in NARROW)
    assert near.admittance.error < 1e-10 * near.admittance.susceptance
    np.testing.assert_allclose(near.directivity([30, 60]), wider.directivity([30, 60]), rtol=1e-4)


def test_a_resonance_too_sharp_for_doubles_is_refused():
    whip = Monopole(1e-6, 1e-3, Gap(1e-5))
    coil = Load((0, -fastpath.solve(whip).admittance.impedance("engineering").imag), 1e-5, 5e-6)
    solution = fastpath.solve(Monopole(1e-6, 1e-3, Gap(1e-5), loads=[coil]))
    for call in (lambda: solution.admittance, lambda: solution.current(0), lambda: solution.far_field(90)):
        with pytest.raises(fastpath.AccuracyError, match="use the reference"):
            call()


def whip(megahertz):
    """A metre of copper wire with a coil, built afresh for each frequency."""
    hertz = Fraction(megahertz) * 10**6
    per_metre = hertz / 299_792_458
    coil = Load(Circuit(hertz, resistance=2, inductance="1e-6"), per_metre / 50, per_metre / 2)
    copper = Metal(hertz, conductivity=58 * 10**6)
    return Monopole(per_metre / 1000, per_metre, Gap(per_metre / 50), loads=[coil], wire_impedance=copper)


def test_a_sweep_follows_the_frequency_and_is_interpolated(monkeypatch):
    solves, estimate = [], gap.GapModel.estimate
    with monkeypatch.context() as patch:
        patch.setattr(gap.GapModel, "estimate", lambda model: solves.append(1) or estimate(model))
        swept = fastpath.sweep(whip(30), factors=[Fraction(500 + n, 500) for n in range(1001)])
    assert len(solves) < 80
    for n in (7, 333, 871):
        y = fastpath.solve(whip(Fraction(30 * (500 + n), 500))).admittance.to_complex("physics")
        assert abs(swept.to_complex("physics")[n] - y) < swept.error[n] < 1e-10 * abs(y)
    (true,) = reference.sweep(whip(30), factors=[3], digits=6)
    assert relative(true.susceptance, swept.susceptance[-1]) < 1e-6


@pytest.mark.parametrize("package", [fastpath, reference])
def test_a_sweep_that_leaves_the_range_is_refused_before_any_work(package, monkeypatch):
    monkeypatch.setattr(package.sweeps.Models, "__call__", None)
    with pytest.raises(InputError, match="the gap runs off the wire"):
        package.sweep(OFFSET, lengths=[1, 0.25, 2])
    with pytest.raises(InputError, match="either factors or lengths"):
        package.sweep(OFFSET)
