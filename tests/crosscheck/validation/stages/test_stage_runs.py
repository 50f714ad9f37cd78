"""Modules and programs that are tried by stages, and solvers of antennas that are given a row's method."""

import math
import os
import sys
import time
from pathlib import Path
from types import ModuleType

import mpmath
import pytest

import fastpath
import reference
from crosscheck import load_table, validate_file, validate_solver
from crosscheck.cli import main
from crosscheck.quantities.stages import STAGES
from reference import InputError


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def module(**functions):
    found = ModuleType("mine")
    vars(found).update(functions)
    return found


def stages(report):
    return {stage["name"]: stage["verdict"] for stage in report.to_dict()["stages"]}


@pytest.mark.slow
def test_the_fast_path_passes_every_stage_against_the_references_values():
    document = validate_solver("fastpath", rtol=1e-10).to_dict()
    assert [(x["name"], x["verdict"]) for x in document["stages"]] == [(name, "pass") for name in STAGES]
    assert {case["truth"] for case in document["cases"]} == {"reference"} and document["counts"]["skipped"] == 0


@pytest.mark.parametrize("stage", [pytest.param(x, marks=[pytest.mark.slow] * (x != "kernel")) for x in STAGES])
def test_every_stage_can_fail(stage):
    def spoilt(radius_or_first, *rest):
        value = getattr(fastpath, stage)(radius_or_first, *rest)
        value = getattr(value, "admittance", value)
        return (value.to_complex("physics") if hasattr(value, "conductance") else value) * (1 + 3e-6j)

    report = validate_solver(module(**{stage: spoilt}), cases="moderate", stages=[stage])
    assert (report.to_dict()["first_wrong_stage"], report.counts["pass"]) == (stage, 0)


def test_many_digits_are_kept():
    def ring_kernel(radius, distance):
        return reference.ring_kernel(radius, distance, digits=26)

    assert validate_solver(ring_kernel, stages="all", cases="easy", rtol=1e-25).passed
    assert not validate_solver(fastpath.ring_kernel, stages="ring_kernel", cases="easy", rtol=1e-25).passed


def test_a_stage_that_only_fails_in_a_corner_does_not_hide_a_wrong_equation():
    def modal_roots(ratio, count):
        return fastpath.modal_roots(ratio, count) * (1 + 1e-3 * (ratio > 1000))

    report = validate_solver(module(modal_roots=modal_roots, modal_current=lambda *x: 2 * fastpath.modal_current(*x)))
    assert stages(report) == {"modal_roots": "fail", "modal_current": "fail"}
    assert report.to_dict()["first_wrong_stage"] == "modal_current" and report.to_dict()["stages"][1]["follows"] == []
    assert "Also wrong: modal_roots, from the cruel cases on" in str(report)


def test_a_crash_a_hang_and_a_wrong_shape_each_fail_their_own_case():
    def ring_kernel(radius, distance):
        if distance > 1:
            os._exit(3)
        if distance == 0.025:
            time.sleep(60)
        if radius == 0.00926 and distance < 0.1:
            raise NotImplementedError("too near")
        value = fastpath.ring_kernel(radius, distance)
        return [value.real, value.imag] if radius == 0.00926 else value

    cases = validate_solver(module(ring_kernel=ring_kernel), cases="easy", timeout=2).to_dict()["cases"]
    assert [(case["verdict"], case["fault"]) for case in cases] == [
        ("skipped", "too near"),
        ("fail", "it gave 2 numbers, and not one complex number"),
        ("pass", None),
        ("pass", None),
        ("fail", "no answer within the time limit of 2 s"),
        ("fail", "it ended with status 3"),
    ]


@pytest.mark.parametrize(
    ("returned", "count"),
    [
        (lambda x: x.admittance.to_complex("physics"), 9),
        (lambda x: x.potential.tolist(), 21),
        (lambda x: (x.admittance, x.potential), 30),
        (lambda x: mpmath.matrix([x.admittance.to_complex("physics"), *x.potential]), 30),
    ],
)
def test_collocation_may_return_y_or_f_or_both(returned, count):
    report = validate_solver(module(collocation=lambda *sizes: returned(fastpath.collocation(*sizes))), cases="easy")
    assert (report.passed, len(report.cases)) == (True, count)


@pytest.mark.parametrize(
    ("function", "count"),
    [
        (lambda a, ratio: fastpath.tem_admittance(a, ratio), 9),
        (lambda a, ratio, h: fastpath.tem_admittance(a, ratio, h), 12),
        (lambda a, ratio, steps=6, length=None: fastpath.tem_admittance(a, ratio, length or math.inf), 12),
    ],
)
def test_a_length_is_given_to_a_function_that_has_one(function, count):
    report = validate_solver(module(tem_admittance=function), cases="easy")
    assert (report.passed, len(report.cases)) == (True, count)


def test_a_borrowed_beta_and_a_constant_mu_are_no_stages():
    Path("mine.py").write_text("from scipy.special import beta\nfrom fastpath import ring_kernel\nmu = 1.26e-6\n")
    assert stages(validate_solver("mine", cases="easy")) == {"ring_kernel": "pass"}


LOOP = """
import math, sys
for line in {lines}:
    stage, ratio, count, *_ = line.split()
    {chatter}
    if stage != "modal_roots":
        print("skip")
    else:
        print(*(f"{{p * math.pi / (float(ratio) - 1)!r}} 0" for p in range(1, int(count) + 1)))
open("runs", "a").write("x")
"""


@pytest.mark.parametrize(
    ("lines", "chatter", "runs"),
    [("sys.stdin", "pass", 2), ("[input()]", "pass", 7), ("sys.stdin", "print(1.5, 2.5)", 7)],
    ids=["every line", "one line", "other output"],
)
def test_a_program_is_run_once_if_it_can_be_and_else_for_each_case(lines, chatter, runs):
    Path("roots.py").write_text(LOOP.format(lines=lines, chatter=chatter))
    report = validate_solver([sys.executable, "-S", "roots.py"], stages="modal_roots,ring_kernel", cases="moderate")
    assert stages(report) == {"modal_roots": "fail", "ring_kernel": "skipped"}
    assert report.to_dict()["causes"][0]["figures"]["equation"] == "29" and len(Path("runs").read_text()) == runs


@pytest.mark.parametrize(
    ("solver", "options", "message"),
    [
        ("math", {}, "has no function modal_roots or kernel"),
        ("no_such_module", {}, "cannot be loaded"),
        (module(beta=fastpath.beta), {"stages": "beta,mu"}, "has no function mu"),
        (fastpath, {"stages": "betta"}, "stages = 'betta' is not one of"),
        (fastpath, {"stages": "beta", "cases": "figure-6"}, "the cases have none of that stage"),
        (fastpath, {"cases": "wire-easy"}, "only monopoles on a cable or a frill"),
        (fastpath, {"mesh_sizes": [1, 2, 4]}, "does not go with stages"),
        (lambda *_: 0, {"cases": "kernels-and-moments"}, "is one function"),
        (lambda **_: 0, {"cases": "figure-3", "method": "tem"}, "its method is report"),
    ],
)
def test_what_cannot_be_tried_is_refused(solver, options, message):
    with pytest.raises(InputError, match=message):
        validate_solver(solver, **options)


def test_a_case_that_cannot_be_judged_is_named():
    Path("cases.csv").write_text("function,ka,kb,kr1,kr2\nbeta,0.1,0.2,0.12,0.15\nbeta,0.1,0.2,0.15,0.12\n")
    report = validate_solver(fastpath.beta, cases="cases.csv")
    assert (report.counts["pass"], report.counts["skipped"]) == (2, 2) and "line 3" in str(report)
    assert "XL = 0.15 is above the limit XK = 0.12" in report.to_dict()["cases"][-1]["fault"]


def by_35(radius, ratio, length):
    return fastpath.admittance(radius, ratio, length, method="report")


def by_tem(radius, ratio, length):
    return fastpath.tem_admittance(radius, ratio, length)


def exact(radius, ratio, length):
    return fastpath.admittance(radius, ratio, length)


@pytest.mark.parametrize(("method", "solver"), [("report", by_35), ("tem", by_tem)])
def test_a_rows_method_is_what_the_solver_is_held_to(method, solver):
    assert main(f"table --radius 0.05 --ratio 2 --length 0.1 --method {method} --digits 5 -o a.csv".split()) == 0
    for cases in ("a.csv", load_table("a.csv")):
        assert validate_solver(solver, cases=cases).passed and not validate_solver(exact, cases=cases).passed
    assert validate_solver(solver, cases="classic-half-wave", method=method).passed
    y = solver(0.05, 2, 0.1)
    Path("b.csv").write_text(f"radius,ratio,length,G,B\n0.05,2,0.1,{y.conductance!r},{y.susceptance!r}\n")
    assert validate_file("b.csv", method=method).passed and not validate_file("b.csv").passed


def test_a_function_that_names_method_is_told_it():
    assert validate_solver(fastpath.admittance, cases=load_table("figure-3").rows[:2]).passed


@pytest.mark.slow
def test_shipped_tables_are_cases():
    assert validate_solver(by_35, cases="figure-3").counts["pass"] == 60
    assert validate_solver(exact, cases="table-ii").counts["pass"] == 9
    assert validate_solver(by_tem, cases="table-ii", method="tem").counts["pass"] == 9
    assert stages(validate_solver(fastpath, cases="table-ii")) == {"tem_admittance": "pass", "admittance": "pass"}
    assert validate_solver(lambda *sizes: fastpath.modal_roots(*sizes), cases="modal-roots").counts["pass"] == 592
