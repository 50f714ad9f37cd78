"""Real ground that was taken as an image is named if the solver's miss is the one that the image would make."""

from dataclasses import replace

import pytest

from crosscheck.readers.samples import Results, Segments
from crosscheck.validation.diagnosis import ground
from crosscheck.validation.truth import Question, Truth
from reference.problem import Dipole, Gap, Ground

FREE = Dipole(0.001, 0.1, Gap(0.01))
#: Its index of refraction is 2 - j, and Fresnel's coefficient is (1 - j) / (3 - j).
OVER_SOIL, FRESNEL = replace(FREE, surroundings=Ground(0.052, permittivity=3, loss=4)), 0.4 - 0.2j
SEGMENTS = {"segments": Segments(5, 5, 5, True)}
SOLVERS = {"any": {}, "GN 0": SEGMENTS | {"reflecting_ground": True}, "GN 2": SEGMENTS, "MININEC": SEGMENTS}
REFLECTION = "Reflection coefficients in place of Sommerfeld's integrals, which fail near the ground"
GREEN = "Look at how the ground enters the Green's function."
PERFECT = "Perfect ground in place of real ground: the impedance is that over a perfect conductor"


def impedance(weight):
    """A made-up Z, with the image's part multiplied by `weight`."""
    return 70 + 40j + weight * (-50 + 10j)


@pytest.fixture(autouse=True)
def solved_as_made_up(monkeypatch):
    truths = {}
    for weight, antenna in enumerate((FREE, replace(FREE, surroundings=Ground(0.052)))):
        y = 1 / impedance(weight)
        truths[Question(antenna)] = Truth((y.real, y.imag), (0, 0), "fastpath")
    monkeypatch.setattr(ground, "fastpath_answers", lambda questions, zeta: [truths[x] for x in questions])


@pytest.fixture
def missing(rows):
    """Makes rows whose Z is off by `misses`, where the image would be off by `predicted`."""

    def missing(weight, predicted, *misses, solver="any", **fields):
        true = (1 + predicted) / impedance(weight)
        fields = {"antenna": OVER_SOIL, "tolerance": 0.001, **SOLVERS[solver], **fields}
        return rows([true / (1 + miss) for miss in misses], [true] * len(misses), **fields)

    return missing


def cause(cases, solver="any"):
    return ground.ground_approximation(Results("run", f"{solver} output", []), cases)


@pytest.mark.parametrize(
    ("solver", "weight", "matching", "other"),
    [
        ("any", FRESNEL, (0.081, 0.1), (0.079, 0.1)),
        ("any", 1, (0.0277, 0.029), (0.0274, 0.029)),
        ("any", 1, (0.026, 0.031), (0.025, 0.029)),
        ("GN 0", FRESNEL, (0.06, -0.17), (0.06, -0.19)),
        ("GN 0", FRESNEL, (0.052, -0.1), (0.048, -0.1)),
        ("GN 0", FRESNEL, (0.1, -0.052), (0.1, -0.048)),
        ("GN 0", FRESNEL, (0.0105, 0.02), (0.0095, 0.012)),
        ("GN 0", FRESNEL, (0.009, 0.011), (0.02, 0.041)),
        ("MININEC", 1, (0.02, 0.039), (0.06, -0.17)),
    ],
)
def test_how_closely_the_miss_must_match(missing, solver, weight, matching, other):
    found = cause(missing(weight, *matching, solver=solver), solver)
    assert found.figures == pytest.approx({"error_of_model": matching[0], "error": abs(matching[1])})
    assert found.words.startswith(PERFECT if weight == 1 else REFLECTION)
    assert cause(missing(weight, *other, solver=solver), solver) is None


@pytest.mark.parametrize(("solver", "weight"), [("GN 2", 1), ("GN 2", FRESNEL), ("MININEC", FRESNEL)])
def test_a_wire_code_is_not_blamed_for_a_model_that_it_does_not_use(missing, solver, weight):
    assert cause(missing(weight, 0.002, 0.002, solver=solver), solver) is None


@pytest.mark.parametrize(
    ("solver", "misses", "advice"),
    [
        ("any", [0.23], GREEN),
        ("any", [0.23, -0.7, 0.19], f"It shows in 2 of the 3 failing rows that were tried. {GREEN}"),
        ("GN 0", [0.23, -0.7], "It shows in 1 of the 2 failing rows that were tried. Use GN 2 in place of GN 0."),
    ],
)
def test_the_worst_row_that_matches_is_described(missing, solver, misses, advice):
    words = f"{REFLECTION}. At line 1, Z is 23% off, and such an image would make about 20%. {advice}"
    assert cause(missing(FRESNEL, 0.2, *misses, solver=solver))[:2] == ("ground_approximation", words)


@pytest.mark.parametrize(("weight", "words"), [(1, PERFECT), (29 / 31, REFLECTION)])
def test_over_a_good_ground_both_models_match_and_the_nearer_is_named(missing, weight, words):
    sea = replace(FREE, surroundings=Ground(0.052, permittivity=900))
    assert cause(missing(weight, 0.9, 0.9, antenna=sea)).words.startswith(words)


def test_most_rows_must_match_and_only_failures_over_real_ground_count(missing, rows):
    (row,) = missing(1, 0.2, 0.2)
    assert cause([row, *missing(1, 0.2, -0.7)]) is None
    assert cause([replace(row, coarse=True), *rows([0j], [0.01j], antenna=OVER_SOIL)]) is None
    for fields in ({"tolerance": 0.5}, {"widthless": True}, {"antenna": replace(FREE, surroundings=Ground(0.052))}):
        assert cause(missing(1, 0.2, 0.2, **fields)) is None


@pytest.mark.parametrize(("of_mesh", "error"), [(0.09, pytest.approx(0.1)), (0.11, None)])
def test_the_error_that_the_mesh_makes_in_free_space_is_taken_out_unless_it_is_most(missing, rows, of_mesh, error):
    free = rows([1 / (impedance(0) + of_mesh * impedance(1) / 1.1)], [1 / impedance(0)], antenna=FREE)
    found = cause(missing(1, 0.1, 0.1 + of_mesh) + free)
    assert (found and found.figures["error"]) == error
