"""Live solvers on dipoles and gaps, and the calls that a solver of cables has always had."""

import json
import math
import os
import sys

import pytest

import fastpath
from crosscheck import load_table, validate_solver
from crosscheck.validation.live.cases import live_cases
from reference import Dipole, Frill, Gap, Load, Monopole
from reference.problem import FREE_SPACE_IMPEDANCE, Ground, InputError, Twin

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="a closure needs fork")
OFFSET = Dipole(0.005, 0.62, Gap(0.03, 0.115))


def wire(radius, length, end, dipole, gap, gap_position, reading, open_gap, loads, wire_impedance):
    feed = Gap(gap, gap_position, reading=reading, open=open_gap)
    loads = [Load((r, x), width, position) for r, x, width, position in loads]
    kind = Dipole if dipole else Monopole
    return fastpath.solve(kind(radius, length, feed, end=end, loads=loads, wire_impedance=wire_impedance)).admittance


def outcomes(report):
    return [case["fault"] or case["verdict"] for case in report.to_dict()["cases"]]


def test_the_keywords_say_all_of_each_benchmark():
    names = "half-wave-centre,gap-monopole,open-gap,coil-loaded,copper-dipole,touching-bands,frill-dipole,stub"
    found = outcomes(validate_solver(wire, cases=names, tolerance=1e-9))
    assert found[:6] == ["pass"] * 6
    assert found[6] == "the function has no argument frill" and "no argument ratio; --cases wire" in found[7]


@pytest.mark.slow
def test_all_the_wire_benchmarks():
    assert validate_solver(wire, cases="wire-benchmarks", tolerance=1e-9).to_dict()["counts"]["pass"] == 23


def test_a_function_is_not_given_cases_that_it_cannot_describe():
    def plain(radius, length, gap, dipole):
        return fastpath.solve((Dipole if dipole else Monopole)(radius, length, Gap(gap))).admittance

    cases = ["half-wave-dipole", "gap-monopole", "half-wave-centre", "half-wave-rod", "coil-loaded", OFFSET]
    lacks = [f"the function has no argument {name}" for name in ("reading", "end", "loads", "gap_position")]
    assert outcomes(validate_solver(plain, cases=cases)) == ["pass", "pass", *lacks]
    assert outcomes(validate_solver(fastpath.admittance, cases=[OFFSET, "stub"])) == [
        "the function has no argument gap",
        "pass",
    ]


def test_a_function_of_both_feeds_has_none_for_the_other():
    def both(radius, length, ratio, gap, dipole=False):
        return (
            fastpath.solve(Dipole(radius, length, Gap(gap)))
            if ratio is None
            else fastpath.admittance(radius, ratio, length)
        )

    assert outcomes(validate_solver(both, cases="half-wave-dipole,quarter-wave-tube")) == ["pass", "pass"]


def test_cases_may_be_values_dicts_and_rows_of_the_table():
    loaded = {"radius": 0.001, "length": 0.5, "dipole": True, "gap": 0.02, "loads": [(50, -20, 0.01, 0.1)]}
    cases = [OFFSET, loaded, list(load_table("wire-benchmarks"))[5], {"radius": 0.01, "ratio": 2, "frill": True}]
    assert [task.antenna for task in live_cases(cases, FREE_SPACE_IMPEDANCE, False)] == [
        OFFSET,
        Dipole(0.001, 0.5, Gap(0.02), loads=[Load((50, -20), 0.01, 0.1)]),
        Dipole(0.005, 0.5, Frill(2.3)),
        Monopole(0.01, "inf", Frill(2)),
    ]


@pytest.mark.parametrize(
    "more", [{"ratio": 2}, {"permittivity": 2}, {"dipole": "maybe"}, {"loads": [50]}, {"loads": 3}, {"gapp": 1}]
)
def test_a_dict_that_contradicts_itself_is_refused(more):
    with pytest.raises(InputError, match=rf"cases\[0\]: .*{next(iter(more))}"):
        validate_solver(pytest.fail, cases={"radius": 0.001, "length": 0.5, "gap": 0.02, **more})


def test_a_program_is_told_of_a_gap_by_name():
    echo = [sys.executable, "-S", "-c", "print('skip', input())"]
    loaded = Dipole(0.001, 0.5, Gap(0.02), loads=[Load((50, -2), 0.01, z) for z in (0.1, 0.2)], wire_impedance=(3, 4))
    assert outcomes(validate_solver(echo, cases=[loaded, "frill-dipole", "rod-on-ptfe"])) == [
        "radius=0.001 length=0.5 end=tube dipole=1 gap=0.02 gap_position=0.0 reading=mean open_gap=0 "
        "loads=50.0,-2.0,0.01,0.1;50.0,-2.0,0.01,0.2 wire_impedance=3.0,4.0",
        "radius=0.005 length=0.5 end=tube dipole=1 frill=1 ratio=2.3",
        "0.005 3.35 0.24 2.1 rod",
    ]


@pytest.mark.slow
def test_by_default_a_solver_gets_the_calls_of_the_first_table_alone():
    def echo(**keywords):
        raise NotImplementedError(json.dumps(keywords))

    names = "radius", "ratio", "length", "permittivity"
    rows = [{name: float(row[name]) for name in names} | {"end": row["end"]} for row in load_table("benchmarks")]
    assert outcomes(validate_solver(echo)) == [json.dumps(row) for row in rows]


def test_with_delta_gap_g_alone_is_judged_under_either_tolerance():
    def wrong_b(radius, length, gap, dipole):
        y = fastpath.solve(Dipole(radius, length, Gap(gap))).admittance
        return y.conductance, 2 * y.susceptance

    options = {"cases": "half-wave-dipole", "delta_gap": True}
    assert validate_solver(wrong_b, **options, rtol=0.005).passed
    assert validate_solver(wrong_b, **options, tolerance=0.005).passed
    assert not validate_solver(wrong_b, cases="half-wave-dipole", tolerance=0.005).passed


def test_a_table_of_cases_may_have_its_columns_named(tmp_path):
    (tmp_path / "cases.csv").write_text("0.0159,2")
    assert validate_solver(fastpath.admittance, cases=tmp_path / "cases.csv", columns="radius,ratio").passed
    with pytest.raises(InputError, match="columns"):
        validate_solver(pytest.fail, columns="radius,ratio")


@pytest.mark.slow
def test_quadratic_finite_elements_converge_at_order_four_and_elsewhere_without_the_dielectric():
    pytest.importorskip("ngsolve")

    def series(name, sizes, filled):
        def solver(radius, ratio, length, permittivity, end, mesh_size):
            from crosscheck.witnesses import fem

            halvings = round(-math.log2(mesh_size))
            return fem.admittance(radius, ratio, length, permittivity if filled else 1, end, order=2, halvings=halvings)

        return validate_solver(solver, cases=name, mesh_sizes=sizes, tolerance=1e-4).to_dict()["series"][0][
            "admittance"
        ]

    right = series("rod-on-ptfe", [1, 0.5, 0.25, 0.125], filled=True)
    assert (right["verdict"], right["order"]) == ("converges", pytest.approx(4, abs=0.2))
    assert series("infinite-on-ptfe", [1, 0.5, 0.25], filled=False)["verdict"] == "converges elsewhere"


def test_a_function_is_judged_only_on_the_surroundings_that_it_is_told_of():
    def upright(radius, length, gap, dipole, above_ground, ground_permittivity, ground_loss):
        ground = above_ground and Ground(above_ground, permittivity=ground_permittivity, loss=ground_loss)
        return fastpath.solve(Dipole(radius, length, Gap(gap), surroundings=ground))

    soil = Ground(0.4, permittivity=13, conductivity=0.005, frequency="14MHz")
    cases = [Dipole(0.001, 0.5, Gap(0.02), surroundings=x) for x in (None, soil, Ground(0.4, "horizontal"), Twin(1))]
    lacks = [f"the function has no argument {name}" for name in ("horizontal", "twin", "above_ground")]
    assert outcomes(validate_solver(upright, cases=cases, tolerance=1e-9)) == ["pass", "pass", *lacks[:2]]
    assert outcomes(validate_solver(wire, cases=cases[1:2])) == lacks[2:]
