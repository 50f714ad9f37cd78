"""The finite-element model agrees with both packages, converges as theory says, and knows what it cannot mesh."""

import math
from collections import Counter
from contextlib import suppress
from itertools import pairwise

import pytest

pytest.importorskip("ngsolve")

import crosscheck
import fastpath
import fastpath.solver.cable
import reference.solver.cable
from crosscheck.checks import witnesses
from crosscheck.witnesses import fem, mesh
from reference import AccuracyError, InputError
from reference.problem import Geometry

pytestmark = pytest.mark.slow

INFINITE, ROD_ON_PTFE = witnesses.ANTENNAS["the infinite monopole on PTFE"], witnesses.ANTENNAS["a rod on PTFE"]


def error(antenna, **options):
    *sizes, permittivity, end = antenna
    truth = fastpath.admittance(*sizes, permittivity=permittivity, end=end).to_complex("engineering")
    return abs(fem.admittance(*antenna, **options) / truth - 1)


@pytest.mark.parametrize("name", witnesses.ANTENNAS)
def test_it_agrees_with_both_packages(name):
    (check,) = witnesses.meshed(name, witnesses.ANTENNAS[name])
    assert check.verdict == "pass"


@pytest.mark.parametrize("name", witnesses.MORE_ANTENNAS)
def test_the_default_mesh_serves_in_the_corners(name):
    assert error(witnesses.MORE_ANTENNAS[name]) < 1e-7


@pytest.mark.parametrize("factor", [-1, 1 + 1e-9])
@pytest.mark.parametrize(
    "feed", [reference.solver.cable.CoaxModel, fastpath.solver.cable.CoaxModel], ids=["reference", "fastpath"]
)
def test_a_fault_in_either_package_turns_it_red(monkeypatch, feed, factor):
    original = feed.admittance
    monkeypatch.setattr(feed, "admittance", lambda *arguments: original(*arguments) * factor)
    assert witnesses.meshed("spoiled", INFINITE)[0].verdict == "FAIL"


def test_a_mistake_that_both_packages_share_turns_it_red(monkeypatch):
    for models in (reference.models, fastpath.models):
        monkeypatch.setattr(models, "CoaxModel", models.ApproximateModel)
    assert witnesses.meshed("eq. [35]", ROD_ON_PTFE)[0].verdict == "FAIL"


@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [(mesh, "CLEARANCE", 0.6), (mesh, "ABSORBER", 6), (mesh, "PORT_DECAY", 20), (fem, "STRETCH", 1 + 1j)],
    ids=["clearance", "absorber", "port", "stretch"],
)
def test_the_artificial_boundaries_do_not_show(monkeypatch, owner, name, value):
    monkeypatch.setattr(owner, name, value)
    assert error(ROD_ON_PTFE) < 1e-8


@pytest.mark.parametrize(("length", "exponent"), [(0.25, 1), (math.inf, 4 / 3)])
def test_with_few_rings_the_sharpest_edge_sets_the_order(length, exponent):
    """The error goes as the edge's cell to twice the field's exponent: 1/2 at a rim, 2/3 at a right angle."""
    coarse, fine = (error((0.0159, 2, length, 1, "tube"), order=8, rings=rings) for rings in (3, 4))
    assert math.log(fine / coarse, mesh.RING) == pytest.approx(exponent, abs=0.05)


@pytest.mark.parametrize(("end", "faces"), [("tube", 2), ("rod", 1)])
def test_the_cells_fill_the_space_and_meet_edge_to_edge(end, faces):
    a, b, h = 0.125, 0.25, 0.5
    grid = mesh.build(Geometry.of(a, b / a, h, 1, end), 5, 10_000)
    sides = [side for cell in grid.cells for side in pairwise((*cell, cell[0]))]
    right, top = (max(p[i] for p, _ in sides) for i in (0, 1))
    area = sum(p[0] * q[1] - q[0] * p[1] for p, q in sides) / 2
    assert area == pytest.approx(right * top - (b - a) * grid.port - (end == "rod") * a * h)
    free = [side for side, count in Counter(map(frozenset, sides)).items() if count == 1]
    outline = 2 * (right + top - grid.port) + 2 * h * (faces - 1)
    assert sum(math.dist(p[:2], q[:2]) for p, q in free) == pytest.approx(outline)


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
    monkeypatch.delattr(fem, "_reflection")
    with pytest.raises(InputError, match=message):
        fem.admittance(*antenna, **options)


def test_the_thinnest_wire_is_right_or_refused():
    """Whether iterative refinement converges here hangs on the last bit of the factorisation."""
    with suppress(AccuracyError):
        assert error((1e-8, 2, 0.25, 1, "tube")) < 1e-7


def test_a_solution_that_does_not_settle_is_not_returned(monkeypatch):
    monkeypatch.setattr(fem, "_SETTLED", 1e-30)
    with pytest.raises(AccuracyError, match="rounding"):
        fem.admittance(*INFINITE, order=3)


def test_the_validator_passes_it_live_and_fails_what_it_cannot_mesh():
    assert crosscheck.validate_solver(fem.admittance, cases=["rod-on-ptfe", "overmoded-tube"]).passed
    report = crosscheck.validate_solver(fem.admittance, cases=["infinite", "longest"])
    assert not report.passed
    assert "more than its limit" in str(report)
