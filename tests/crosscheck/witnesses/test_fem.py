"""The finite-element model agrees with both packages, converges as theory says, and knows what it cannot mesh."""

import math
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from spoiling import spoil

pytest.importorskip("ngsolve")

import crosscheck
import fastpath
import fastpath.solver.cable
import fastpath.solver.tip
import fastpath.solver.wire
import reference.solver.cable
from crosscheck.checks import finite_elements, meshed_fields, meshed_surroundings
from crosscheck.witnesses import coupling, fem, maxwell, mesh, parallel
from reference import AccuracyError, InputError
from reference.problem import Coax, Dipole, Frill, Gap, Ground, Metal, Monopole, NearField, Twin

pytestmark = pytest.mark.slow

INFINITE, ROD_ON_PTFE = (
    finite_elements.SUBJECTS["the infinite monopole on PTFE"],
    finite_elements.SUBJECTS["a rod on PTFE"],
)


def error(antenna, **options):
    return abs(fem.solve(antenna, **options).admittance / fastpath.solve(antenna).admittance.to_complex("physics") - 1)


def verdicts(subject):
    return [check.verdict for check in finite_elements.compare("test", subject)]


@pytest.mark.parametrize("name", finite_elements.SUBJECTS)
def test_it_agrees_with_both_packages(name):
    assert set(verdicts(finite_elements.SUBJECTS[name])) == {"pass"}


@pytest.mark.parametrize(
    "name", [name for name, x in finite_elements.MORE_SUBJECTS.items() if x.order == finite_elements.ORDER]
)
def test_the_default_mesh_serves_in_the_corners(name):
    assert error(finite_elements.MORE_SUBJECTS[name].antenna) < 1e-7


def test_the_function_of_sizes_is_in_the_engineering_convention():
    truth = fastpath.admittance("0.005", "3.3", "0.24", permittivity="2.1", end="rod").to_complex("engineering")
    assert fem.admittance("0.005", "3.3", "0.24", "2.1", "rod") == pytest.approx(truth, rel=1e-8)


@pytest.mark.parametrize(
    ("name", "owner", "function", "expected"),
    [
        ("a lossy monopole on a gap", fastpath.solver.wire, "shift_of", ["FAIL", "FAIL"]),
        ("a rod", fastpath.solver.tip.Echo, "on_rim", ["pass", "FAIL"]),
    ],
)
def test_a_wrong_wire_or_current_turns_it_red(monkeypatch, name, owner, function, expected):
    original = getattr(owner, function)
    monkeypatch.setattr(owner, function, lambda *arguments: original(*arguments) * (1 + 2e-8))
    monkeypatch.setattr(finite_elements, "_PACKAGES", [finite_elements.FAST])
    assert verdicts(finite_elements.SUBJECTS[name]) == expected


@pytest.mark.parametrize("factor", [-1, 1 + 1e-9])
@pytest.mark.parametrize(
    "feed", [reference.solver.cable.CoaxModel, fastpath.solver.cable.CoaxModel], ids=["reference", "fastpath"]
)
def test_a_fault_in_either_package_turns_it_red(monkeypatch, feed, factor):
    original = feed.admittance
    monkeypatch.setattr(feed, "admittance", lambda *arguments: original(*arguments) * factor)
    assert verdicts(INFINITE) == ["FAIL"]


def test_a_mistake_that_both_packages_share_turns_it_red(monkeypatch):
    for models in (reference.models, fastpath.models):
        monkeypatch.setattr(models, "CoaxModel", models.ApproximateModel)
    assert verdicts(ROD_ON_PTFE) == ["FAIL"]


@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [(mesh, "CLEARANCE", 0.6), (mesh, "ABSORBER", 6), (mesh, "PORT_DECAY", 20), (maxwell, "STRETCH", 1 + 1j)],
    ids=["clearance", "absorber", "port", "stretch"],
)
def test_the_artificial_boundaries_do_not_show(monkeypatch, owner, name, value):
    monkeypatch.setattr(owner, name, value)
    assert error(ROD_ON_PTFE.antenna) < 1e-8


@pytest.mark.parametrize(("length", "exponent"), [(0.25, 1), (math.inf, 4 / 3)])
def test_with_few_rings_the_sharpest_edge_sets_the_order(length, exponent):
    """The error goes as the edge's cell to twice the field's exponent: 1/2 at a rim, 2/3 at a right angle."""
    coarse, fine = (error(Monopole(0.0159, length, Coax(2)), order=8, rings=rings) for rings in (3, 4))
    assert math.log(fine / coarse, mesh.RING) == pytest.approx(exponent, abs=0.05)


@pytest.mark.parametrize(("end", "wall"), [("tube", "sheet"), ("rod", "face")])
def test_the_cells_fill_the_space_and_meet_edge_to_edge(end, wall):
    a, b, h = 0.125, 0.25, 0.5
    grid = mesh.build(Monopole(a, h, Coax(b / a), end=end), [Fraction(1, 3)], 5, 10_000)
    sides = [side for cell in grid.cells for side in pairwise((*cell.corners, cell.corners[0]))]
    right, top = (max(p[i] for p, _ in sides) for i in (0, 1))
    area = sum(p[0] * q[1] - q[0] * p[1] for p, q in sides) / 2
    assert area == pytest.approx(right * top - (b - a) * grid.port - (end == "rod") * a * h)
    free = [side for side, count in Counter(map(frozenset, sides)).items() if count == 1]
    assert sum(math.dist(*side) for side in free) == pytest.approx(2 * (right + top - grid.port))
    assert sum(p.z - q.z for (p, q), name in grid.boundaries().items() if name == wall and q.z >= 0) == pytest.approx(h)


@pytest.mark.parametrize(
    ("antenna", "options", "message"),
    [
        ((0.001, 2, 10_000), {}, "limit of .* cells"),
        ((0.001, 2, 0.25), {"order": 14, "halvings": 5}, "limit of .* cells"),
        ((1e-8, "1.000000001"), {}, "cannot mesh a feature below"),
        ((0.05, "1.000000001", 0.25), {}, "cannot mesh a feature below"),
        ((math.nan, 2), {}, "radius"),
        ((0.01, 2, -1), {}, "length"),
        ((0.01, 2, 1, 1, "cone"), {}, "end"),
        *(
            ((0.01, 2), {name: bad}, name)
            for name in ("order", "rings", "halvings")
            for bad in (-1, 1.5, "1e999999999")
        ),
    ],
)
def test_what_it_cannot_mesh_is_refused_before_any_solving(monkeypatch, antenna, options, message):
    monkeypatch.delattr(fem, "Maxwell")
    with pytest.raises(InputError, match=message):
        fem.admittance(*antenna, **options)


@pytest.mark.parametrize(
    ("antenna", "heights", "message"),
    [
        (Dipole(0.01, 0.5, Frill(2)), [], "a cable or a gap"),
        (Dipole(0.01, 0.5, Gap(0.02), wire_impedance=Metal(1e9, conductivity=1e7)), [], "only as"),
        (Dipole(0.01, 0.5, Gap(0.02)), [0.3], "height"),
        (Dipole(0.01, 0.5, Gap(0.02)), ["0.0100000000001"], "cannot mesh a feature"),
    ],
)
def test_so_is_what_it_does_not_model(antenna, heights, message):
    with pytest.raises(InputError, match=message):
        fem.solve(antenna, heights)


def test_the_thinnest_wire_is_right_or_refused():
    """Whether iterative refinement converges here hangs on the last bit of the factorisation."""
    with suppress(AccuracyError):
        assert error(Monopole(1e-8, 0.25, Coax(2))) < 1e-7


def test_a_solution_that_does_not_settle_is_not_returned(monkeypatch):
    monkeypatch.setattr(maxwell, "_SETTLED", 1e-30)
    with pytest.raises(AccuracyError, match="rounding"):
        fem.solve(INFINITE.antenna, order=3)


def test_the_validator_passes_it_live_and_fails_what_it_cannot_mesh():
    assert crosscheck.validate_solver(fem.admittance, cases=["rod-on-ptfe", "overmoded-tube"]).passed
    report = crosscheck.validate_solver(fem.admittance, cases=["infinite", "longest"])
    assert not report.passed
    assert "more than its limit" in str(report)


def scaled(factor):
    return lambda value: value * factor


def one_part_scaled(part):
    return lambda field: field._replace(**{part: getattr(field, part) * (1 + 1e-5)})


def admittance_scaled(admittance):
    return admittance.to_complex("physics") * (1 + 1e-9)


#: For a subject, each quantity to spoil, how, and which of its checks must then fail.
SPOILS = {
    "a lossy tube, a radius above dry ground": [
        ("admittance", admittance_scaled, 0),
        ("current", scaled(1 + 2e-9), 1),
        ("received_current", scaled(1 + 1e-9), 2),
    ],
    "a horizontal dipole over dry ground": [("admittance", admittance_scaled, 0), ("current", scaled(1 + 2e-9), 1)],
    "a terminated twin": [("mutual_admittance", admittance_scaled, 2), ("mutual_impedance", scaled(1 + 1e-9), 2)],
    "a rod on PTFE": [
        *(("field", one_part_scaled(part), 0) for part in NearField._fields),
        ("charge", scaled(1 + 1e-6), 1),
    ],
}


@pytest.mark.parametrize("name", SPOILS)
def test_surroundings_and_fields_agree_until_a_package_is_spoiled(monkeypatch, name):
    checks = meshed_fields if name in meshed_fields.SUBJECTS else meshed_surroundings
    solve, kept = fem.solve, []

    def solve_once(*arguments, **options):
        if not kept:
            kept.append(solve(*arguments, **options))
        return kept[0]

    def failures():
        return [n for n, check in enumerate(checks.compare(name, checks.SUBJECTS[name])) if check.verdict != "pass"]

    monkeypatch.setattr(fem, "solve", solve_once)
    assert failures() == []
    for module in (finite_elements, meshed_fields):
        monkeypatch.setattr(module, "_PACKAGES", [finite_elements.FAST])
    for quantity, change, line in SPOILS[name]:
        with monkeypatch.context() as patch:
            spoil(patch, fastpath.Solution, quantity, change)
            assert failures() == [line], quantity


def test_a_wrong_charge_from_the_reference_turns_it_red(monkeypatch):
    subject = meshed_fields.ProbedAntenna(INFINITE.antenna, {}, ("0.1",))
    assert meshed_fields.compare("test", subject)[0].verdict == "pass"
    spoil(monkeypatch, reference.Solution, "charge", scaled(1 + 1e-6))
    assert meshed_fields.compare("test", subject)[0].verdict == "FAIL"


def test_sommerfelds_integrals_give_the_image_in_a_near_conductor():
    offsets = np.linspace(0, 2, 9)
    image = -coupling.through_air(0.01, 0.2, offsets)
    assert coupling.by_ground(0.01, 0.1, 1e26j, offsets) == pytest.approx(image, abs=1e-11 * abs(image[0]))


def test_a_coupling_that_does_not_settle_is_not_returned(monkeypatch):
    monkeypatch.setattr(parallel, "_MOST_STEPS", 1)
    with pytest.raises(AccuracyError, match="does not settle"):
        fem.solve(Dipole(0.01, 0.5, Gap(0.04), surroundings=Twin(0.2)), order=2, rings=2)


@pytest.mark.parametrize(
    ("antenna", "options", "message"),
    [
        (Dipole(0.01, 0.5, Gap(0.04)), {"points": [(0, 0.3)]}, "on the axis"),
        (Dipole(0.01, 0.5, Gap(0.04)), {"points": [(0.1, 0.3)], "halvings": 1}, "halvings"),
        (Dipole(0.01, 0.5, Gap(0.04)), {"charges": [0.25]}, "rim of a tip"),
        (Dipole(0.01, 0.5, Gap(0.04), end="rod"), {"points": [(0.005, 0.1)]}, "inside the metal"),
        (Dipole(0.01, 0.5, Gap(0.04), surroundings=Ground(1)), {"points": [(0.1, 0.3)]}, "surroundings"),
        (Dipole(0.01, 0.5, Gap(0.04), surroundings=Ground(1)), {"angles": [91]}, "angle"),
        (Dipole(0.01, 0.5, Gap(0.04), surroundings=Ground(900)), {}, "limit of .* cells"),
        (Dipole(0.01, 0.5, Gap(0.04), surroundings=Twin(1)), {"angles": [30]}, "twin"),
        (Monopole(0.01, 0.25, Coax(2)), {"angles": [30]}, "needs a gap"),
    ],
)
def test_a_field_or_a_wave_that_it_cannot_give_is_refused(antenna, options, message):
    with pytest.raises(InputError, match=message):
        fem.solve(antenna, **options)
