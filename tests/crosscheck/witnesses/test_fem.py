"""The finite-element model agrees with both packages, converges as theory says, and knows what it cannot mesh."""

import math
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

import pytest

pytest.importorskip("ngsolve")

import crosscheck
import fastpath
import fastpath.solver.cable
import fastpath.solver.tip
import fastpath.solver.wire
import reference.solver.cable
from crosscheck.checks import finite_elements
from crosscheck.witnesses import fem, maxwell, mesh
from reference import AccuracyError, InputError
from reference.problem import Coax, Dipole, Frill, Gap, Metal, Monopole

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
