"""Every argument and every quantity of the reference is held to the last digits asked for.

An argument is moved by far less than a double can hold, and the result must follow at the slope that the fast path
measures. A quantity must meet an identity that joins it to others, which are computed by other routes.
"""

import inspect
from fractions import Fraction as F

import pytest

import fastpath
import reference
from crosscheck.runtime.wide import number, relative, wide
from reference import Circuit, Coax, Dipole, Frill, Gap, Ground, Load, Metal, Monopole, Twin
from reference.models import Models

pytestmark = pytest.mark.slow
ZETA = reference.FREE_SPACE_IMPEDANCE


def real(x):
    return wide.mpf(x.numerator) / x.denominator


def assert_follows(compute, values, digits):
    """`compute(package, options, **values)` gives a list of results. All the arguments move at once."""
    values, unit, step = {name: F(x) for name, x in values.items()}, F(1, 10 ** (digits - 5)), F(1, 10**4)

    def results(package, moves, **options):
        found = compute(package, options, **{name: x * (1 + moves.get(name, 0)) for name, x in values.items()})
        return wide.matrix([number(value) for value in found])

    base = results(reference, {}, digits=digits)
    slopes = {}
    for name in values:
        change = (results(fastpath, {name: step}) - results(fastpath, {name: -step})) / real(2 * step)
        if any(change):  # The tails of the moments do not depend on B.
            slopes[name] = [x / y for x, y in zip(change, base, strict=True)]
    # The weights give each argument a like part in the change, and are such that no two parts cancel.
    weights = {name: F(1 + n / 7) / F(float(max(map(abs, slope)))) for n, (name, slope) in enumerate(slopes.items())}
    moved = results(reference, {name: weight * unit for name, weight in weights.items()}, digits=digits)
    for row, (after, before) in enumerate(zip(moved, base, strict=True)):
        expected = sum(real(weights[name]) * slope[row] for name, slope in slopes.items())
        assert abs((after / before - 1) / real(unit) - expected) < 2e-3, row


def quantities(package, options, antenna, zeta, z, angle):
    s = package.solve(antenna, free_space_impedance=zeta, **options)
    return s.admittance, s.current(z), s.far_field(angle), s.directivity(angle), s.gain(angle), s.radiated_power


def on_a_cable(package, options, a, h, ratio, eps, **probes):
    return quantities(package, options, Monopole(a, h, Coax(ratio, eps)), **probes)


def loaded(package, options, a, length, d, at, width, position, R, X, wire_R, wire_X, **probes):
    loads = [Load((R, X), width, position)]
    antenna = Dipole(a, length, Gap(d, at, reading="centre"), loads=loads, wire_impedance=(wire_R, wire_X))
    return quantities(package, options, antenna, **probes)


def swept(package, options, hertz, R, L, C, metal_hertz, sigma, factor, zeta):
    circuit = Circuit(hertz, resistance=R, inductance=L, capacitance=C)
    metal = Metal(metal_hertz, conductivity=sigma)
    antenna = Monopole("0.01", "0.3", Gap("0.1"), loads=[Load(circuit, "0.1", "0.05")], wire_impedance=metal)
    y = package.sweep(antenna, factors=[factor], free_space_impedance=zeta, **options)
    return y if package is reference else [y.to_complex("physics")[0]]


def open_rod(package, options, a, d, length):
    y = package.sweep(Dipole(a, 1, Gap(d, open=True), end="rod"), lengths=[length], **options)
    return y if package is reference else [y.to_complex("physics")[0]]


def upright(package, options, height, eps, loss, z, angle):
    s = package.solve(
        Dipole("0.01", "0.3", Gap("0.1"), surroundings=Ground(height, permittivity=eps, loss=loss)), **options
    )
    return s.admittance, s.received_current(z, angle), s.gain(angle)


def lying(package, options, height, eps, sigma, hertz, zeta, angle, azimuth):
    ground = Ground(height, "horizontal", permittivity=eps, conductivity=sigma, frequency=hertz)
    s = package.solve(Dipole("0.01", "0.3", Gap("0.1"), surroundings=ground), free_space_impedance=zeta, **options)
    return s.admittance, s.far_field(angle, azimuth, "phi"), s.gain(angle, azimuth)


def paired(package, options, spacing, R, X, angle, azimuth):
    s = package.solve(Dipole("0.01", "0.3", Gap("0.1"), surroundings=Twin(spacing, (R, X))), **options)
    return s.admittance, s.mutual_admittance, s.directivity(angle, azimuth)


def near(package, options, a, r, z):
    return package.solve(Dipole(a, "0.3", Gap("0.1")), **options).field(r, z)


DIRECTION = {"angle": "40.1", "azimuth": "20.3"}
PROBES = {"zeta": "377.1", "z": "0.07", "angle": "40.1"}
BANDS = {"a": "0.03", "length": "0.7", "d": "0.09", "at": "0.11", "width": "0.07", "position": "-0.13"}
CIRCUIT = {
    "hertz": "300000000.1",
    "R": "30.1",
    "L": "1e-7",
    "C": "2e-12",
    "metal_hertz": "200000000.1",
    "sigma": "99.9",
}


@pytest.mark.parametrize(
    ("compute", "values", "digits"),
    [
        (on_a_cable, {"a": "0.05", "h": "0.3", "ratio": "2.3", "eps": "2.1", **PROBES}, 30),
        (loaded, {**BANDS, "R": "50.1", "X": "70.1", "wire_R": "90.1", "wire_X": "80.1", **PROBES}, 30),
        (swept, {**CIRCUIT, "factor": "1.1", "zeta": "377.1"}, 60),
        (open_rod, {"a": "0.07", "d": "0.09", "length": "0.7"}, 30),
        (upright, {"height": "0.4", "eps": "5.1", "loss": "2.1", "z": "0.03", "angle": "40.1"}, 23),
        (lying, {"height": "0.4", "eps": "5.1", "sigma": "0.01", "hertz": "1e8", "zeta": "377.1", **DIRECTION}, 23),
        (paired, {"spacing": "0.6", "R": "30.1", "X": "70.1", **DIRECTION}, 23),
        (near, {"a": "0.03", "r": "0.11", "z": "0.21"}, 24),
    ],
    ids=["cable", "loads and wire", "circuit and metal", "open rod", "vertical", "horizontal", "twin", "near field"],
)
def test_a_solution_follows_every_argument(compute, values, digits):
    assert_follows(compute, values, digits)


SIZES = {"radius": "0.05", "ratio": "2.3", "length": "0.3", "height": "0.07", "position": "0.3", "angle": "40.1"}
SIZES |= {"distance": "0.07", "permittivity": "2.1", "free_space_impedance": "377.1", "cut": "9.1"}
SIZES |= {"A": "0.3", "B": "0.7", "R": "0.4", "R1": "0.4", "R2": "0.6", "XL": "0.4", "XK": "0.6"}
WHOLE = {"region": "coax", "mode": 1, "count": 1, "steps": 2, "pieces": 2}
FUNCTIONS = [
    name
    for name in reference.__all__
    if inspect.isfunction(getattr(reference, name)) and name not in ("solve", "metres") and "sweep" not in name
]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_follows_every_argument(name):
    parameters = inspect.signature(getattr(reference, name)).parameters
    sizes = SIZES | ({"XL": "0.6", "XK": "0.4"} if name.startswith("mu") else {})

    def compute(package, options, **values):
        value = getattr(package, name)(**values, **{key: x for key, x in WHOLE.items() if key in parameters}, **options)
        if name == "collocation_matrix":
            return [element for row in value for element in row]
        return value if name == "modal_roots" else [getattr(value, "admittance", value)]

    assert_follows(compute, {key: x for key, x in sizes.items() if key in parameters}, 23)


def test_the_far_field_of_a_loaded_gap_to_sixty_digits():
    """A load on the feed's band is in series, takes R abs(Y)^2, and leaves the rest to the integral of the pattern."""
    antenna, z = Dipole("0.03", "0.4", Gap("0.1")), wide.mpc("30.1", "-70.1")
    bare = reference.solve(antenna, digits=60)
    s = reference.solve(Dipole("0.03", "0.4", Gap("0.1"), loads=[Load(("30.1", "70.1"), "0.1", 0)]), digits=60)
    y, power = number(s.admittance), number(s.radiated_power)
    assert relative(1 / y, 1 / number(bare.admittance) + z) < 1e-59
    assert relative(2 * power, y.real - z.real * abs(y) ** 2) < 1e-59
    assert relative(s.efficiency, 2 * power / y.real) < 1e-59
    # abs(F)^2 is a cosine series in the angle, so its values at equal steps give its integral against the sine.
    count, total = 26, 0
    for k in range(count):
        angle, theta = F(90 * (2 * k + 1), 2 * count), wide.pi * (2 * k + 1) / (4 * count)
        weight = (1 - 2 * wide.fsum(wide.cos(2 * j * theta) / (4 * j * j - 1) for j in range(1, count + 1))) / count
        total += 2 * weight * abs(number(s.far_field(angle))) ** 2
    assert relative(wide.pi * total / real(ZETA), power) < 1e-58
    directivity = 2 * wide.pi * abs(number(s.far_field(angle))) ** 2 / (real(ZETA) * power)
    assert relative(s.directivity(angle), directivity) < 1e-59
    assert relative(s.gain(angle), directivity * 2 * power / y.real) < 1e-59


@pytest.mark.parametrize("feed", [Frill("2.3"), Gap("0.1", reading="centre")], ids=["frill", "gap"])
def test_the_current_at_the_feed_is_the_admittance_to_sixty_digits(feed):
    s = reference.solve(Dipole("0.05", "0.6", feed), digits=60)
    assert relative(s.current(0), s.admittance) < 1e-59


def test_a_cable_radiates_what_it_takes_to_sixty_digits():
    s = reference.solve(Monopole("0.05", "0.3", Coax("2.3", "2.1")), digits=60)
    assert relative(2 * number(s.radiated_power), s.admittance.conductance) < 1e-59


def test_a_rod_radiates_what_it_takes_to_forty_digits():
    s = reference.solve(Dipole("0.1", "0.6", Gap("0.1", "0.05"), end="rod"), digits=40)
    assert relative(2 * number(s.radiated_power), s.admittance.conductance) < 1e-39


def test_a_reactive_wire_radiates_what_it_takes():
    s = reference.solve(Monopole("0.02", "0.3", Gap("0.1"), wire_impedance=(0, "900.1")))
    assert relative(2 * number(s.radiated_power), s.admittance.conductance) < 1e-29


def test_an_open_gap_adds_its_radial_line():
    cut, whole = (
        reference.solve(Monopole("0.1", "0.3", Gap("0.1", open=x), end="rod")).admittance for x in (True, False)
    )
    a = d = wide.pi / 5
    line = -2j * wide.pi * a * wide.besselj(1, a) / (real(ZETA) * d * wide.besselj(0, a))
    assert relative(number(cut) - number(whole), line) < 1e-29


def test_a_metal_is_the_impedance_of_a_round_wire():
    """In SI units, at a wavelength of one metre."""
    a, sigma = wide.mpf("0.02"), 50
    q = wide.sqrt(-2j * wide.pi * real(ZETA) * sigma)
    z = q * wide.besseli(0, q * a) / (2 * wide.pi * a * sigma * wide.besseli(1, q * a))
    wires = Metal(299_792_458, conductivity=sigma), (z.real, -z.imag)
    metal, pair = (reference.solve(Monopole("0.02", "0.3", Gap("0.1"), wire_impedance=w)).admittance for w in wires)
    assert relative(metal, pair) < 1e-30


def test_the_echo_cancels_the_true_current_at_a_tubes_rim():
    antenna = Monopole("0.05", "0.1", Coax("2.3", "2.1"))
    (rest,) = Models(ZETA)(antenna).confirmed_currents([antenna.arm - F(1, 10**54)], 27, floor=0.01)
    assert abs(number(rest)) < 1e-28


def test_the_current_on_a_rods_rim_is_the_limit_along_its_wall():
    s = reference.solve(Dipole("0.1", "0.6", Gap("0.1"), end="rod"), digits=21)
    assert relative(s.current("0.3"), s.current(F("0.3") - F(1, 10**32))) < 1e-20


def test_the_fast_paths_far_field_is_of_one_piece():
    """Directivity, gain and power come from one pattern, and the tests above hold the reference's."""
    antenna = Dipole("0.03", "0.7", Gap("0.09", "0.11"), loads=[Load((50, 70), "0.07", "-0.13")])
    fast, true = (quantities(p, o, antenna, ZETA, "0.2", 130) for p, o in ((fastpath, {}), (reference, {"digits": 15})))
    assert max(map(relative, fast, true)) < 1e-12
    assert relative(fastpath.solve(antenna).efficiency, number(true[4]) / number(true[3])) < 1e-12
