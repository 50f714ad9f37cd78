"""Which digits are written of currents, patterns and fields, from solutions that are made up."""

import math
from decimal import Decimal
from fractions import Fraction as F
from types import SimpleNamespace

import numpy as np
import pytest

from crosscheck.analysis.cells import ValueWithError, from_reference, phasor_cells
from crosscheck.analysis.curves import charge_rows, current_rows, received_rows
from crosscheck.analysis.delta_gap import limiting_conductance
from crosscheck.analysis.mutual import mutual_fields
from crosscheck.analysis.near_fields import field_rows
from crosscheck.analysis.patterns import pattern_rows
from crosscheck.analysis.values import Solver
from crosscheck.runtime.wide import wide
from reference import Admittance, Coax, Dipole, Gap, Ground, Load, Monopole
from reference.problem.printing import showing

DIPOLE = Dipole(0.001, 0.8, Gap(0.01))
#: The fast path is right to 1e-10 of the largest value. That is nine decimals up to a largest of 5, then eight.
LARGEST = [(4.9, 9), (5.1, 8)]


def giving(digits=None, **solution):
    """A solver that has this solution for every antenna: the reference's with `digits`, or else the fast path's."""

    class Given(Solver):
        def at_places(self, antenna, places, fast, slow):
            return (slow if digits else fast)(SimpleNamespace(antenna=antenna, **solution), places)

    return Given(F(400), digits=digits)


def confirmed(value):
    return showing(wide.mpc(value), 6)


def decimals(text):
    return -Decimal(text).as_tuple().exponent


@pytest.mark.parametrize(
    ("error", "cells"),
    [
        (3.5e-4, ["-3.000e+00", "-4.000e+00", "5.000e+00", "-1.2687e+02"]),  # 3.5e-4 in 5 is 0.004 degrees.
        (4.5e-4, ["-3.000e+00", "-4.000e+00", "5.000e+00", "-1.269e+02"]),
        (2.4, ["0e+01", "0e+01", "0e+01", "-1e+02"]),
        (2.5, ["0e+01", "0e+01", "0e+01", None]),
    ],
)
def test_a_phasor_is_written_for_engineers_and_has_a_phase_if_it_is_clear_of_zero(error, cells):
    names = "i_real", "i_imaginary", "i_magnitude", "i_phase_deg"
    assert phasor_cells("i", ValueWithError(-3 + 4j, error)) == dict(zip(names, cells, strict=True))


@pytest.mark.parametrize(("value", "error"), [(-300 + 4j, 0.49e-3), (0.04 - 3j, 0.49e-5), (0, 0)])
def test_the_digits_of_the_reference_count_from_the_larger_part(value, error):
    assert from_reference(confirmed(value)) == (value, pytest.approx(error), 6)


@pytest.mark.parametrize(("largest", "places"), LARGEST)
@pytest.mark.parametrize(
    ("antenna", "port"),
    [
        (Dipole(0.001, 0.8, Gap(0.01, 0.1)), "0.1"),
        (Dipole(0.001, 0.8, Gap(0.01), loads=[Load((5, 0), 0.01, 0.1)]), "0.1"),
        (Monopole(0.001, 0.4, Coax(2)), "0"),
        (DIPOLE, "0.35"),
    ],
)
def test_the_error_of_a_current_follows_the_largest_even_at_an_unlisted_port(antenna, port, largest, places):
    peaks = {F(port): -largest, F("0.4"): 0}
    solver = giving(current=lambda heights: np.array([peaks.get(z, 1 + 1j) for z in heights], complex))
    inside, _, tip = current_rows(antenna, solver, [F("0.3"), F("0.35"), F("0.4")])
    assert (inside["current_real"], tip["current_real"]) == (f"1.{'0' * places}e+00", "0")


@pytest.mark.parametrize(
    ("antenna", "angle", "peak", "places"),
    [
        (DIPOLE, 85, ("-0.2", 85), 7),
        (DIPOLE, 85, ("0.2", 85), 7),
        (DIPOLE, 85, ("0", 80), 9),
        (Monopole(0.001, 0.4, Gap(0.01)), 85, ("0", 85), 7),
        (Dipole(0.001, 0.8, Gap(0.01), surroundings=Ground(1)), 81, ("0", 80), 7),
        (Dipole(0.001, 0.8, Gap(0.01), surroundings=Ground(1)), 79, ("0", 80), 9),
    ],
)
def test_a_received_current_is_scaled_by_the_wavelength_and_errs_by_its_peaks(antenna, angle, peak, places):
    solver = giving(received_current=np.vectorize(lambda z, at: 100j if (z, at) == (F(peak[0]), peak[1]) else 1 + 0j))
    (row,) = received_rows(antenna, solver, [F("0.3")], F(angle), F(3))
    assert row["current_real"] == f"3.{'0' * places}e+00"


@pytest.mark.parametrize(("in_metres", "charge"), [(False, 3), (True, 1.592651e-9)])
def test_a_charge_in_coulombs_per_metre_is_divided_by_2_pi_c(in_metres, charge):
    (row,) = charge_rows(DIPOLE, giving(6, charge=lambda _: confirmed(3)), [F("0.3")], in_metres)
    assert float(row["charge_real"]) == pytest.approx(charge, rel=1e-4, abs=0)


@pytest.mark.parametrize(("largest", "places"), LARGEST)
@pytest.mark.parametrize("part", range(3))
def test_the_digits_of_a_near_field_count_from_the_largest_of_e_and_zeta_h(part, largest, places):
    """A wavelength is 100 units of length, which adds two decimals. Dividing by 400 ohms adds two or three more."""
    field = np.array([[1, 0], [1, 0], [1 / 400, 0]], complex)
    field[part, 0] *= -largest
    near, deep = field_rows(DIPOLE, giving(field=lambda *_: field), [(1, 1), (0, 0)], F(100))
    assert [decimals(near[f"{name}_real"]) for name in ("e_r", "e_z", "h_phi")] == [places + 2, places + 2, 13]
    assert float(near["e_z_real"]) == pytest.approx(field[1, 0].real / 100) and decimals(deep["e_r_real"]) > 190


@pytest.mark.parametrize(
    ("field", "cells"),
    [((0, 7, 0), ["0e-04", "7.00000e+00", "0e-06"]), ((7, 0, -0.5), ["7.00000e+00", "0e-02", "-5.00000e-01"])],
)
def test_a_part_that_the_reference_gives_as_zero_is_only_bounded(field, cells):
    (row,) = field_rows(DIPOLE, giving(6, field=lambda *_: map(confirmed, field)), [(1, 1)], F(1))
    assert [row[f"{name}_real"] for name in ("e_r", "e_z", "h_phi")] == cells


def radiating(antenna, theta, phi=0, **more):
    """The row of one direction, for a power of 9 pi/400 watts: a field of 3 volts has a directivity of 2."""
    parts = {"theta": np.array([theta], complex), "phi": np.array([phi], complex)}
    solution = {"efficiency": 1, "radiated_power": 9 * math.pi / 400, "far_field": lambda _, __, part: parts[part]}
    return pattern_rows(antenna, giving(**solution | more), [(F(90), F(0))])[0]


@pytest.mark.parametrize(("volts", "places"), [(0.3, 10), (2.1, 9), (2.2, 8), (5.8, 8), (6.2, 7)])
def test_a_directivity_errs_by_its_field_and_by_the_mean_field(volts, places):
    """With s = volts/3, the error is 4e-10 (s + s^2) max(1, s): 5e-10 at 2.17 volts, and 5e-9 at 6.1."""
    row = radiating(DIPOLE, -1j * volts)
    assert row["directivity"] == f"{2 * volts**2 / 9:.{places + math.floor(math.log10(2 * volts**2 / 9))}e}"
    assert float(row["gain_dbi"]) == pytest.approx(10 * math.log10(2 * volts**2 / 9), abs=1e-6)
    assert decimals(row["far_field_imaginary"]) == (9 if volts < 5 else 8) and "far_field_phi_real" not in row


def test_a_horizontal_dipole_has_two_components_and_both_errors():
    antenna = Dipole(0.001, 0.8, Gap(0.01), surroundings=Ground(1, "horizontal"))
    row = radiating(antenna, 1.2, 1.6j)  # Two volts in all, with sqrt 2 times the error.
    assert (row["directivity"], row["far_field_phi_imaginary"]) == ("8.8888889e-01", "-1.600000000e+00")
    assert decimals(radiating(antenna, 0, 1.5)["directivity"]) == 9


@pytest.mark.parametrize(
    ("volts", "directivity", "null"), [(0, "0", True), (1e-9, "0e-18", True), (2e-9, "0e-17", False)]
)
def test_a_null_within_the_error_has_no_gain(volts, directivity, null):
    row = radiating(DIPOLE, volts)
    assert (row["directivity"], row["gain_dbi"] == "-inf") == (directivity, null)


@pytest.mark.parametrize(
    ("reading", "ground", "g_error", "amperes", "places"),
    [
        ("mean", None, 2.2e-8, 1, 5),
        ("mean", None, 2.4e-8, 1, 4),
        ("centre", Ground(1), 0, 1e-9, 5),
        ("centre", None, 0, 1.4, 6),
        ("centre", None, 0, 1.52, 5),
        ("centre", None, 0, 1e3, 5),
    ],
)
def test_the_gain_of_a_lossy_antenna_errs_by_its_input_power(reading, ground, g_error, amperes, places):
    """An error of 1.15e-n in the power is 5e-n dB. At the centre it is 1e-10 I (1 + 150 I)/0.283 W, or 1e-6 at most."""
    antenna = Dipole(0.001, 0.8, Gap(0.01, reading=reading), loads=[Load((30, 40), 0.01, 0.1)], surroundings=ground)
    y = Admittance(0.02, 0, 0, g_error)
    row = radiating(
        antenna, 6, efficiency=0.25, admittance=y, current=lambda z: [amperes * (1j if x > 0.05 else 0.1) for x in z]
    )
    assert row["gain_dbi"] == f"{10 * math.log10(2):.{places}e}"


@pytest.mark.parametrize(
    ("digits", "z", "texts"),
    [
        (None, 9 + 12j, ["3.00000000000000e-03", "-4.00e-03", "9.00000000e+00", "-1.200000000e+01"]),
        (6, confirmed(9 + 12j), ["3.00000e-03", "-4.00e-03", "9.0000e+00", "-1.20000e+01"]),
    ],
)
def test_the_coupling_to_a_twin_is_written_for_engineers(digits, z, texts):
    solver = giving(digits, mutual_admittance=Admittance(0.003, -0.004, 2e-6, 1e-30, digits), mutual_impedance=z)
    assert list(mutual_fields(DIPOLE, solver).values()) == texts


@pytest.mark.parametrize(
    ("wider", "text"), [(0.0123449, "1.2345e-02"), (0.0123452, "1.235e-02"), (0.012345, "1.2345e-02")]
)
def test_a_source_of_no_width_errs_by_the_difference_of_two_feeds_and_by_their_errors(wider, text):
    found = [Admittance(0.01234501, 1, 1, 2e-7), Admittance(wider, 1, 1, 1.5e-7)]
    assert limiting_conductance(DIPOLE, DIPOLE, SimpleNamespace(admittances=lambda _: found, digits=None)) == text
