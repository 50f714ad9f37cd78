"""An antenna in metres is the same antenna in wavelengths, converted here by hand at a wavelength of 2 m."""

import math
import pickle
import re
from fractions import Fraction
from functools import partial

import mpmath
import numpy as np
import pytest
import skrf

import fastpath
import reference
from fastpath import Circuit, Coax, Dipole, Gap, InputError, Load, Metal, Monopole, metres

HERTZ = 149_896_229
DIPOLE = Dipole("2mm", "1m", Gap("2cm"))
IN_WAVELENGTHS = Dipole(0.001, 0.5, Gap(0.01))
PAIRS = {
    "dipole": (DIPOLE, IN_WAVELENGTHS),
    "rod on a cable": (
        Monopole("1in", "0.5 metres", Coax(2, 2.1), end="rod"),
        Monopole(0.0127, 0.25, Coax(2, 2.1), end="rod"),
    ),
    "infinite": (Monopole(metres(0.02), math.inf, Coax(2)), Monopole(0.01, math.inf, Coax(2))),
    "loaded brass": (
        Dipole(
            "2mm",
            "1.2m",
            Gap("2cm", "-10cm"),
            loads=[Load(Circuit(inductance="50nH", capacitance="3pF"), "1cm", "0.3m"), Load(("1kohm", 5), "1cm", 0)],
            wire_impedance=Metal(conductivity="brass"),
        ),
        Dipole(
            0.001,
            0.6,
            Gap(0.01, -0.05),
            loads=[Load(Circuit(HERTZ, inductance=5e-8, capacitance=3e-12), 0.005, 0.15), Load((1000, 5), 0.005, 0)],
            wire_impedance=Metal(HERTZ, conductivity=1.5e7),
        ),
    ),
    "ohms per metre": (
        Monopole("2mm", "0.5m", Gap("2cm"), wire_impedance=(10, 3)),
        Monopole(0.001, 0.25, Gap(0.01), wire_impedance=(20, 6)),
    ),
}
mp = mpmath.MPContext()
mp.dps = 60


@pytest.mark.parametrize("name", PAIRS)
def test_it_is_the_antenna_in_wavelengths_with_the_engineers_signs(name):
    metric, bare = PAIRS[name]
    solution, other = fastpath.solve(metric, frequency=HERTZ), fastpath.solve(bare)
    assert solution.antenna is metric and solution.admittance == other.admittance
    assert solution.impedance == pytest.approx(1 / complex(other.admittance.conductance, other.admittance.susceptance))
    assert solution.current("20cm") == other.current(0.1).conjugate()
    assert fastpath.solve(metric, frequency=HERTZ, convention="physics").current(metres(0.2)) == other.current(0.1)
    if bare.arm:
        assert (solution.far_field(60), solution.gain(60)) == (other.far_field(60).conjugate(), other.gain(60))
    assert eval(repr(metric), vars(fastpath) | {"inf": math.inf}) == metric != bare


def test_a_copper_dipole_for_the_two_metre_band_has_72_ohms():
    """nec2c gives 71.97 - j0.86 ohms on 99 segments."""
    dipole = Dipole(radius="1mm", length="0.987m", feed=Gap("10mm"), wire_impedance=Metal(conductivity="copper"))
    assert fastpath.solve(dipole, frequency="145MHz").impedance == pytest.approx(71.97 - 0.86j, abs=0.2)


def test_the_frequency_of_a_part_does_not_count_in_metres():
    def whip(*hertz):
        load = Load(Circuit(*hertz, inductance=1e-7), "1cm", "0.3m")
        return Monopole("2mm", "1m", Gap("2cm"), loads=[load], wire_impedance=Metal(*hertz, conductivity=1e6))

    assert whip("1MHz") == whip()


@pytest.mark.parametrize("solve", [fastpath.solve, partial(reference.solve, digits=12)], ids=["fastpath", "reference"])
def test_s11_and_the_vswr_are_those_of_the_textbook(solve):
    solution = solve(DIPOLE, frequency=HERTZ)
    z = complex(solution.impedance)
    assert z.imag > 0  # A dipole of half a wavelength is inductive.
    for given, ohms in ((None, 50), (75, 75), ("0.3kohm", 300)):
        s11 = (z - ohms) / (z + ohms)
        assert complex(solution.s11(given)) == pytest.approx(s11, rel=1e-10)
        assert float(solution.vswr(given)) == pytest.approx((1 + abs(s11)) / (1 - abs(s11)), rel=1e-10)
    in_physics = solve(IN_WAVELENGTHS, convention="physics")
    assert complex(in_physics.impedance) == pytest.approx(z.conjugate(), rel=1e-10)
    assert complex(in_physics.s11()) == pytest.approx(complex(solution.s11()).conjugate(), rel=1e-10)


def test_a_cable_is_its_own_line():
    solution = fastpath.solve(PAIRS["rod on a cable"][0], frequency=HERTZ)
    assert solution.s11() == pytest.approx(solution.s11(376.730313412 * math.log(2) / math.tau / 2.1**0.5), rel=1e-12)


def test_a_short_antenna_keeps_the_digits_of_its_vswr():
    """abs(S11) is 1 in doubles."""
    solution = fastpath.solve(Dipole("1mm", "10cm", Gap("1cm")), frequency="1MHz")
    z = solution.impedance
    assert solution.vswr() == pytest.approx((abs(z) ** 2 + 50**2) / (50 * z.real), rel=1e-9)


def test_in_wavelengths_a_sign_must_be_named():
    solution = fastpath.solve(IN_WAVELENGTHS)
    for ask in (lambda: solution.impedance, solution.s11):
        with pytest.raises(InputError, match='convention="engineering"'):
            ask()
    assert solution.vswr() == fastpath.solve(DIPOLE, frequency=HERTZ).vswr()


@pytest.mark.slow
def test_the_reference_keeps_every_digit_of_a_size_and_of_a_conjugate():
    slow = partial(reference.solve, digits=30)
    solution, bare = slow(DIPOLE, frequency=HERTZ), slow(IN_WAVELENGTHS)
    assert abs(mp.mpc(solution.current("0.2m")) - mp.conj(mp.mpc(bare.current(0.1)))) < 1e-33
    assert len(str(solution.current("0.2m").real)) > 30
    longer = slow(DIPOLE.with_length("1.000000000000000000000001m"), frequency=HERTZ)
    near = fastpath.sweep(DIPOLE, lengths=["0.999999m", "1.000001m"], frequency=HERTZ).impedance("engineering")
    slope = (mp.mpc(longer.impedance) - mp.mpc(solution.impedance)) * 10**24
    assert complex(slope) == pytest.approx((near[1] - near[0]) / 2e-6, rel=1e-4)


@pytest.mark.parametrize("name", ["loaded brass", "ohms per metre", "rod on a cable"])
def test_a_long_sweep_over_frequencies_is_each_point_solved(name):
    metric, hertz = PAIRS[name][0], np.linspace(1.3e8, 1.6e8, 300)
    found = fastpath.sweep(metric, frequencies=hertz).impedance("engineering")
    for row in (0, 77, 299):
        assert found[row] == pytest.approx(fastpath.solve(metric, frequency=hertz[row]).impedance, rel=1e-9)


def test_a_sweep_takes_frequencies_and_lengths_as_people_have_them():
    expected = fastpath.solve(IN_WAVELENGTHS).admittance.conductance
    sweeps = [
        fastpath.sweep(DIPOLE, frequencies=[1.4e8, "149.896229MHz"]),
        fastpath.sweep(DIPOLE, frequencies=skrf.Frequency.from_f([140, 149.896229], unit="MHz")),
        fastpath.sweep(DIPOLE, lengths=metres(np.array([0.9, 1.0])), frequency=HERTZ),
    ]
    assert [y.conductance[1] for y in sweeps] == pytest.approx([expected] * 3, rel=1e-11)
    for keywords in ({"frequencies": [HERTZ]}, {"lengths": ["100cm"], "frequency": HERTZ}):
        assert float(reference.sweep(DIPOLE, **keywords, digits=8)[0].conductance) == pytest.approx(expected, rel=1e-8)


def test_metres_takes_a_programs_numbers():
    assert metres(np.float32(0.1)) == metres("10cm") == metres(np.array(0.1)) != Fraction(1, 10)
    assert metres([[0, 1], [2, 3]]).shape == (2, 2) and f"{metres(0.25):.1f} {metres(0.25)}" == "0.2 0.25 m"
    solution = fastpath.solve(DIPOLE, frequency=HERTZ)
    currents = solution.current(metres(np.linspace(-0.5, 0.5, 5)))
    assert currents[[0, -1]].tolist() == [0, 0] == [solution.current(DIPOLE.arm)] * 2
    assert currents[2] == pytest.approx(solution.current(0), rel=1e-11)


@pytest.mark.parametrize(
    "size", [math.nan, None, "1 parsec", [], [[1], [1, 2]], range(10**12), np.broadcast_to(1.0, 10**12)]
)
def test_metres_refuses_what_is_no_size(size):
    with pytest.raises(InputError, match="size"):
        metres(size)


@pytest.mark.parametrize("package", [reference, fastpath])
@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda p: Dipole("1mm", 0.987, Gap("1cm")), r'length = 0.987 has no unit.* write "0.987m" or metres\(0.987\)'),
        (lambda p: Dipole(0.001, "1m", Gap(0.01)), "radius = 0.001 has no unit"),
        (lambda p: Dipole("1mm", "1m", Gap(0.01)), "the gap's width = 0.01 has no unit"),
        (lambda p: Gap("1cm", 0.1), "the gap's position = 0.1 has no unit"),
        (lambda p: Dipole("1mm", "1m", Gap("1cm"), loads=[Load((1, 0), 0.01, 0.1)]), "the load's width = 0.01"),
        (lambda p: Dipole("-1mm", "1m", Gap("1cm")), "radius = '-1mm' is not above 0"),
        (lambda p: Dipole("1mm", "1m", Gap("1cm", "0.6m")), "runs off the wire: .* 0.595 to 0.605 m"),
        (lambda p: Dipole(0.001, 0.5, Gap(0.01), wire_impedance=Metal(conductivity=1e7)), "a Metal needs a frequency"),
        (lambda p: Load(Circuit(inductance="1nH"), 0.01, 0.1), "a Circuit needs a frequency"),
        (lambda p: Circuit(inductance="1pF"), "inductance = '1pF' has the unit"),
        (lambda p: DIPOLE.scaled(2), "scaled is for an antenna in wavelengths"),
        (lambda p: p.solve(DIPOLE), "needs a frequency"),
        (lambda p: p.solve(DIPOLE, frequency="1kHz"), "in wavelengths at 1 kHz, radius|at 1 kHz, length"),
        (lambda p: p.solve(IN_WAVELENGTHS, frequency="145MHz"), 'give each size a unit, as in "0.001m"'),
        (lambda p: p.solve(DIPOLE, frequency=HERTZ).current(0.2), 'z = 0.2 has no unit.* write "0.2m"'),
        (lambda p: p.solve(DIPOLE, frequency=HERTZ).current("0.6m"), "z = 0.6 is outside .* -0.5 to 0.5 m"),
        (lambda p: p.solve(IN_WAVELENGTHS).current("0.2m"), "z = 0.2 m has one"),
        (lambda p: p.solve(DIPOLE, frequency=HERTZ).s11("cable"), "has no cable"),
        (lambda p: p.sweep(DIPOLE, factors=[1]), "give frequencies"),
        (lambda p: p.sweep(DIPOLE, lengths=[0.5], frequency=HERTZ), "lengths = 0.5 has no unit"),
        (lambda p: p.sweep(DIPOLE, lengths=["1m"]), "needs a frequency"),
        (lambda p: p.sweep(IN_WAVELENGTHS, frequencies=[HERTZ]), "frequencies needs an antenna in metres"),
        (lambda p: p.admittance(DIPOLE), r"call solve\(antenna, frequency=...\).admittance"),
        (lambda p: p.directivity(IN_WAVELENGTHS, 90), r"call solve\(antenna\).directivity\(angle\)"),
        (lambda p: p.frequency_sweep(DIPOLE, [HERTZ]), r"call sweep\(antenna, frequencies=...\)"),
        (lambda p: p.admittance("1mm", 2, "1m"), "this function takes wavelengths"),
        (lambda p: p.tem_admittance(metres(0.01), 2), "this function takes wavelengths"),
        (lambda p: p.length_sweep(0.01, 2, [metres(1)]), "lengths = 1 m has one"),
        (lambda p: p.ring_kernel(metres(0.01), 0.1), "radius = 0.01 m is in metres"),
    ],
)
def test_the_two_units_are_never_mixed_and_a_refusal_says_what_to_write(package, call, message):
    with pytest.raises(InputError, match=message):
        call(package)


@pytest.mark.parametrize("solve", [fastpath.solve, partial(reference.solve, digits=5)], ids=["fastpath", "reference"])
def test_a_solution_prints_its_antenna_and_its_impedance_and_pickles(solve):
    solution = pickle.loads(pickle.dumps(solve(DIPOLE, frequency="149.896229MHz", convention="physics")))
    z = fastpath.solve(IN_WAVELENGTHS).admittance.impedance("engineering")
    for text in (repr(solution), solution._repr_html_()):
        assert "a = 2 mm, length = 1 m at 149.896229 MHz" in text and f"Z = {z.real:.3f} - i{z.imag:.3f} ohm" in text
    assert f"0.5 wavelengths; gap of 0.01 in the middle, mean current: Z = {z.real:.3f} + j" in str(
        solve(IN_WAVELENGTHS)
    )


def test_a_tiny_resistance_is_printed_beside_a_huge_reactance():
    short = Dipole("0.1mm", "5cm", Gap("1mm"))
    z = fastpath.solve(short, frequency="2MHz").impedance
    for solution in (fastpath.solve(short, frequency="2MHz"), reference.solve(short, frequency="2MHz", digits=5)):
        r, x = re.search(r"Z = (\S+) - j(\S+) ohm", repr(solution)).groups()
        assert (float(r), -float(x)) == pytest.approx((z.real, z.imag), rel=1e-4)
