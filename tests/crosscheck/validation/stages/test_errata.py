"""Each mistake is made inside the manual's implementation, and must be found there: its stage, and its cause."""

import math
import runpy

import numpy as np
import pytest
from report_mistakes import EXAMPLE, MISTAKES, planted

import fastpath
from crosscheck import validate_file, validate_solver
from crosscheck.validation.stages import mistakes

#: By mistake: the first wrong stage, and each cause, with an erratum given by its equation.
FOUND = {
    "4": ("collocation", ["4"]),
    "11": ("kernel", ["11"]),
    "12": ("edge_term", ["12"]),
    "25": ("mu", ["25"]),
    "27": ("beta", ["27"]),
    "27 from 2": ("beta", ["27"]),
    "28": ("mu", ["28"]),
    "29": ("modal_roots", ["29"]),
    "30 derivative": ("beta", ["30"]),
    "30 tail": ("beta", ["30"]),
    "31": ("mu", ["31"]),
    "33": ("tem_admittance", ["33"]),
    "34": ("tem_admittance", ["34"]),
    "A-7": ("modal_current", ["A-7"]),
    "B-1": ("beta_tail", ["B-1"]),
    "B-2 factor": ("beta", ["B-2", "B-3"]),
    "B-2 lambda": ("beta_tail", ["B-2", "B-3"]),
    "B-2 halves": ("beta_tail", ["B-2", "B-3"]),
    "B-4 factors": ("tem_tail", ["B-4"]),
    "B-4 sign": ("tem_tail", ["B-4"]),
    "B-4 asinh": ("tem_tail", ["B-4"]),
    "no tail": ("beta", ["truncation"]),
    "no C3": ("tem_admittance", ["truncation"]),
    "no series tail": ("beta", ["truncation"]),
    "ray cut short": ("kernel", ["truncation"]),
    "factor": ("kernel", ["factor"]),
    "convention": ("kernel", ["time_convention"]),
    "120 pi": ("collocation", ["free_space_impedance"]),
}


def causes(document):
    return [x["figures"]["equation"] if x["name"] == "erratum" else x["name"] for x in document["causes"]]


def judged(path, **options):
    return validate_solver(path, **{"cases": "easy", **options}).to_dict()


def test_every_mistake_and_every_equation_is_tried():
    assert FOUND.keys() == MISTAKES.keys()
    assert {x.equation for x in mistakes.MISTAKES if x.equation} <= {x for _, found in FOUND.values() for x in found}


@pytest.mark.slow
def test_the_example_passes_wherever_it_answers():
    document = validate_solver(EXAMPLE).to_dict()
    assert (document["verdict"], document["first_wrong_stage"], document["causes"]) == ("pass", None, [])
    assert len(document["stages"]) == 14 and min(stage["digits"] for stage in document["stages"]) >= 7


@pytest.mark.parametrize("name", [pytest.param(x, marks=[pytest.mark.slow] * (x != "12")) for x in FOUND])
def test_a_mistake_is_found_at_its_stage_and_named(tmp_path, name):
    document = judged(planted(tmp_path, name))
    assert (document["first_wrong_stage"], causes(document)) == FOUND[name]
    assert all(cause["remainder"] < 1e-3 for cause in document["causes"])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("names", "found"),
    [
        (("4", "12", "33", "A-7"), {"4", "12", "33", "A-7"}),
        (("29", "30 derivative", "31"), {"29", "30", "31"}),
        (("120 pi", "33"), {"free_space_impedance", "33"}),
        (("convention", "12"), {"time_convention", "12"}),
    ],
)
def test_mistakes_that_are_made_together_are_all_named(tmp_path, names, found):
    assert set(causes(judged(planted(tmp_path, *names)))) == found


@pytest.mark.parametrize(
    ("name", "stage", "figure", "value"),
    [("28", "mu", "lambda_2", 1e-5), ("ray cut short", "kernel", "cut", 150), ("factor", "kernel", "imaginary", 4)],
)
@pytest.mark.slow
def test_the_programmers_own_number_is_fitted(tmp_path, name, stage, figure, value):
    (cause,) = judged(planted(tmp_path, name), stages=stage)["causes"]
    assert cause["figures"][figure] == pytest.approx(value, rel=1e-3)


def test_an_erratum_is_found_in_an_admittance_alone(tmp_path):
    """As a solver of antennas gives it: G + jB, and here in 6 steps."""
    mine = runpy.run_path(str(planted(tmp_path, "4")))
    ys = {ratio: mine["collocation"](0.0159, ratio, 6) for ratio in (1.33, 2)}
    rows = "".join(f"0.0159,{ratio},{y.real!r},{-y.imag!r}\n" for ratio, y in ys.items())
    (tmp_path / "y.csv").write_text(f"radius,ratio,G,B\n{rows}")
    assert causes(validate_file(tmp_path / "y.csv", tolerance=0.01).to_dict()) == ["4"]


def by_35(radius, ratio, length=math.inf):
    return fastpath.admittance(radius, ratio, length, method="report")


def test_the_approximation_passes_under_its_method_alone():
    assert validate_solver(by_35, stages="admittance", cases="easy", method="report").counts["pass"] == 12
    assert causes(judged(by_35, stages="admittance")) == ["equation_35"]


@pytest.mark.slow
def test_steps_that_have_not_converged_are_counted():
    (cause,) = judged(lambda a, ratio: fastpath.collocation(a, ratio, 12).admittance, stages="admittance")["causes"]
    assert (cause["name"], cause["figures"]["steps"]) == ("few_steps", 12)


def test_a_wrong_sign_of_an_imaginary_value_is_no_time_convention():
    def kernel(region, *radii):
        return fastpath.kernel(region, *radii) * (-1 if region == "coax" else 1)

    (cause,) = judged(kernel, stages="kernel")["causes"]
    assert (cause["name"], cause["figures"]["real"]) == ("factor", -1)


@pytest.mark.slow
@pytest.mark.parametrize("size", [3e-6, 1e-3, 0.3])
def test_noise_gets_no_cause(size):
    generator = np.random.default_rng(1)
    for stage in ("modal_roots", "beta", "mu", "tem_tail", "modal_current"):

        def noisy(*arguments, stage=stage):
            value = getattr(fastpath, stage)(*arguments)
            return value * (1 + size * (generator.normal(size=(*np.shape(value), 2)) @ [1, 1j]))

        document = judged(noisy, stages=stage)
        assert (document["verdict"], document["causes"]) == ("fail", []), stage
