"""The boundary elements' parts against mpmath, and a cheap run of their command against the shipped table."""

import json
from fractions import Fraction

import mpmath
import pytest

pytest.importorskip("flint")

from flint import arb

from crosscheck.runtime.wide import relative, wide
from crosscheck.witnesses.balls import precision
from crosscheck.witnesses.boundary import __main__ as command
from crosscheck.witnesses.boundary import making, models, port, rules, table
from crosscheck.witnesses.boundary.arrays import array
from crosscheck.witnesses.boundary.distant import distant_integrals, well_apart
from crosscheck.witnesses.boundary.kernel import Ring
from crosscheck.witnesses.boundary.layers import Layers
from crosscheck.witnesses.boundary.panels import ExactPoint, Panel
from reference import Coax, Dipole, Frill, Gap, Ground, InputError, Load, Metal, Monopole, Twin

SHIPPED = table.rows()


def as_mp(x):
    return wide.mpf(x.mid().str(60, radius=False))


def panel(start, end, power):
    """Its ends are (r, z), in hundredths of a wavelength."""
    return Panel(*(ExactPoint(Fraction(r, 100), Fraction(z, 100)) for r, z in (start, end)), power, size=6)


@pytest.mark.parametrize("radial", [False, True])
@pytest.mark.parametrize("sizes", [("0.04", "0.09", "0.11"), ("0.04", "0.0401", "0.0002"), ("0.001", "0.04", "-0.01")])
def test_the_kernel_is_its_integral_around_the_ring(sizes, radial):
    with precision(192):
        r, ring, z = map(arb, sizes)
        squared = array([(ring - r) ** 2 + z * z])
        ours = Ring(2 * arb.pi(), 0.2, 40).layers(r, array([ring]), squared, ring - r if radial else z, radial)

    mp = mpmath.MPContext()
    mp.dps = 40
    r, ring, z = map(mp.mpf, sizes)

    def integrand(phi, double):
        R = mp.sqrt(r * r + ring * ring - 2 * r * ring * mp.cos(phi) + z * z)
        G = mp.cos(phi) * mp.expjpi(2 * R) / (2 * mp.pi * R)
        slope = (2j * mp.pi - 1 / R) * (ring - r * mp.cos(phi) if radial else z) / R
        return G * (slope + radial / ring) if double else G

    for double, (re, im) in enumerate(ours):
        true = mp.quad(lambda phi, double=double: integrand(phi, double), [0, 0.01, 0.1, 1, mp.pi])
        assert relative(wide.mpc(as_mp(re[0]), as_mp(im[0])), true) < 1e-35


def test_the_logarithmic_rule_gives_a_dilogarithm():
    t, weights = rules.logarithmic(20, 192)
    with precision(192):
        total = sum(w * x.log() / (x - 3) for x, w in zip(t, weights, strict=True))
    assert all(w > 0 for w in weights)
    assert relative(as_mp(total), wide.polylog(2, wide.mpf(1) / 3)) < 1e-40


@pytest.mark.parametrize("n", [1, 2, 16])
def test_the_cable_has_no_axial_field_on_its_walls(n):
    with precision(192):
        xi = as_mp(port.cutoff(n, arb("0.04"), arb("0.092")))
    inner, outer = xi * wide.mpf("0.04"), xi * wide.mpf("0.092")
    assert abs(wide.j0(inner) * wide.bessely(0, outer) - wide.j0(outer) * wide.bessely(0, inner)) < 1e-50
    assert abs((outer - inner) / wide.pi - n) < 0.1


def test_only_digits_that_both_parts_share_are_kept():
    fine = {"conductance": "1.23456789e-04", "susceptance": "-9.87654321e-03"}
    coarse = {"conductance": "1.23456788e-04", "susceptance": "-9.87654921e-03"}  # 0.6 of a unit in the sixth digit.
    assert making.confirmed(coarse, fine) == {"conductance": "1.2346e-04", "susceptance": "-9.8765e-03", "digits": 5}


@pytest.mark.parametrize(
    "target",
    [panel((1, 25), (1, 35), 1), panel((1, -20), (1, -14), 3), panel((0, 30), (1, 30), 2)],
    ids=["above", "graded, below", "across"],
)
def test_distant_panels_have_the_integrals_of_the_full_quadrature(target):
    source = panel((1, 0), (1, 10), 4)
    assert well_apart(target, source) and not well_apart(panel((1, 10), (1, 20), 1), source)
    with precision(144):
        ring = Ring(2 * arb.pi(), 0.5, 22)
        for quick, full in zip(
            distant_integrals(target, source, ring, 22), Layers(source, ring, 22).at(target), strict=True
        ):
            largest = max(abs(complex(x)) for x in full.entries())
            assert max(abs(complex(x)) for x in (quick - full).entries()) < 1e-20 * largest


def test_the_shipped_table_names_the_command_and_its_discretisations():
    shipped, now = json.loads(table.SHIPPED.read_text(encoding="utf-8")), making.heading()
    assert all(shipped[key] == now[key] for key in now.keys() - {"versions"})
    for row in shipped["rows"]:
        planned = table.ANTENNAS[row["name"].partition(", ")[0]]
        assert row["discretisations"] == making.settings(planned.digits)


def values_of(row):
    """Each number of a row, and its digits."""
    yield from ((part, row.digits) for part in (row.conductance, row.susceptance))
    yield from ((part, at.digits) for at in row.currents for part in (at.real, at.imaginary))


@pytest.mark.slow
@pytest.mark.parametrize("name", table.ANTENNAS)
def test_the_command_reproduces_the_leading_digits_of_every_row(tmp_path, monkeypatch, name):
    monkeypatch.setattr(command, "ANTENNAS", {name: table.ANTENNAS[name]})
    assert command.main(["--digits", "6", "--output", str(tmp_path / "values.json")]) == 0
    of_antenna = [row for row in SHIPPED if row.name.partition(", ")[0] == name]
    for row, shipped in zip(table.rows(tmp_path / "values.json"), of_antenna, strict=True):
        assert [at.z for at in row.currents] == [at.z for at in shipped.currents]
        assert (row.name, row.antenna) == (shipped.name, shipped.antenna)
        for (ours, digits), (true, _) in zip(values_of(row), values_of(shipped), strict=True):
            assert digits >= (2 if "145 MHz" in row.name else 3)  # At its resonance, B is small.
            assert abs(Fraction(ours) - Fraction(true)) <= Fraction(10) ** (int(ours.split("e")[1]) + 1 - digits)


@pytest.mark.slow
def test_the_half_wave_dipole_is_made_again_to_twenty_digits():
    [row] = (row for row in SHIPPED if row.name == "a half-wave dipole, mean reading")
    y = models.solution_of(row.antenna, making.discretisations(20)[0]).admittances[row.antenna]
    true = wide.mpc(row.conductance, -wide.mpf(row.susceptance)) * wide.mpf(table.IMPEDANCE)
    assert relative(wide.mpc(as_mp(y.real), as_mp(y.imag)), true) < 1e-20


@pytest.mark.parametrize(
    "antenna",
    [
        Monopole(0.04, "inf", Coax(2)),
        Monopole(0.04, 0.1, Frill(2)),
        Monopole(0.04, 0.1, Gap(0.02)),
        Dipole(0.04, 0.2, Gap(0.02, open=True), end="rod"),
        Dipole(0.04, 0.2, Gap(0.02), loads=[Load((50, 0), 0.02, 0.05)]),
        Dipole(0.04, 0.2, Gap(0.02), wire_impedance=Metal(1e8, conductivity="copper")),
        Dipole(0.04, 0.2, Gap(0.02), surroundings=Ground(0.3, permittivity=5)),
        Dipole(0.001, 0.2, Gap(0.02), surroundings=Ground(0.3, "horizontal")),
        Dipole(0.001, 0.2, Gap(0.02), surroundings=Twin(0.3)),
    ],
)
def test_other_antennas_are_refused(antenna):
    with pytest.raises(InputError, match="model only"):
        models.solution_of(antenna, making.discretisations(4)[0])


@pytest.mark.parametrize(("digits", "folder", "cause"), [("3", ".", "--digits"), ("39", "absent", "no folder")])
def test_the_command_refuses_before_any_work(tmp_path, capsys, digits, folder, cause):
    assert command.main(["--digits", digits, "--output", str(tmp_path / folder / "values.json")]) == 2
    assert cause in capsys.readouterr().err.splitlines()[-1]
