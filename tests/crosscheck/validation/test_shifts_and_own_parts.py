"""Figures that have no part in the verdict: the shifts of resonances, and the surroundings' own part of Z."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from made_rows import WIRE, case, truth

from crosscheck.readers.samples import Sample, Segments
from crosscheck.validation import resonance_shifts
from crosscheck.validation.comparisons import Case
from crosscheck.validation.own_parts import own_part_findings, own_parts
from crosscheck.validation.resonance_shifts import find_resonances
from crosscheck.validation.tolerances import Tolerance
from reference import InputError
from reference.problem import FREE_SPACE_IMPEDANCE as ZETA
from reference.problem import Ground, Twin


@pytest.fixture
def solver(monkeypatch):
    """Stands in for the fast path, with `solver.law` as the true Y of a length. Without a law it refuses."""

    def solver(questions, _):
        solver.lengths.append(float(questions[0].antenna.length))
        return [truth(solver.law(solver.lengths[-1])) if solver.law else InputError("refused")]

    solver.law, solver.lengths = None, []
    monkeypatch.setattr(resonance_shifts, "fastpath_answers", solver)
    return solver


def circuit(centre):
    """A resistance and a reactance that is linear in the length, so that three rows give Y exactly."""
    return lambda x: 1 / (70 + 900j * (x - centre))


def through(*zeros):
    """A B that starts positive, and changes its sign at each of these lengths."""
    return lambda x: 1 + 1e-3j * np.prod([zero - x for zero in zeros])


def sweep(lengths, yours, true, **fields):
    return [case(yours(x), true(x), antenna=WIRE.with_length(x), **fields) for x in lengths]


@pytest.mark.parametrize("lengths", [(0.4, 0.46, 0.5, 0.57, 0.6), (0.4, 0.5, 0.6), (0.45, 0.5, 0.55, 0.6)])
def test_a_circuit_s_resonance_is_placed_exactly(solver, lengths):
    rows = sweep(lengths, circuit(0.517), circuit(0.47))
    (found,) = find_resonances(rows, ZETA)
    assert found[:6] == pytest.approx((True, False, 0.47, 0.1, 0.517, 0))
    assert found.case == [row for row, x in zip(rows, lengths, strict=True) if x < 0.47][-1]
    assert bool(solver.lengths) == (len(lengths) == 3)  # Three rows alone cannot show that they are enough.


@pytest.mark.parametrize(("hertz", "unit"), [(True, 6e8), (False, 1)])
@pytest.mark.parametrize("shift", [0.02, 0.2])
def test_the_true_antenna_is_solved_between_rows_that_are_far_apart(solver, hertz, unit, shift):
    """B is 30 (0.47 ** 4 - x ** 4) of G, and the solver adds a constant to it."""
    solver.law = lambda x: 1 + 30j * (0.47**4 - x**4)
    extra = 30j * 0.47**4 * ((1 + shift) ** 4 - 1)
    rows = [
        case(solver.law(x) + extra, solver.law(x), antenna=WIRE.scaled(2 * x), hertz=hertz * Fraction(6e8 * x))
        for x in (0.3, 0.4, 0.5, 0.6, 0.7)
    ]
    (found,) = find_resonances(rows, ZETA)
    assert found[:5] == pytest.approx((True, hertz, 0.47 * unit, shift, 0.47 * (1 + shift) * unit), rel=2e-5)
    assert found.true == pytest.approx(0.47 * unit, rel=1e-6) and found.uncertainty < 1e-6


def fitted_zero(xs, law):
    """Where B is 0 for the Y = (a x + b) / (c x + 1) through three rows, by linear algebra and a quadratic."""
    a, b, c = np.linalg.solve([[x, 1, -x * law(x)] for x in xs], [law(x) for x in xs])
    roots = np.roots(np.polymul([a, b], np.conj([c, 1])).imag)
    return min(roots.real, key=lambda x: abs(x - 0.47))


@pytest.mark.parametrize(
    ("lengths", "thirds"),
    [
        ((0.3, 0.35, 0.4, 0.5, 0.6, 0.7), (0.35, 0.6)),
        ((0.4, 0.5, 0.6, 0.7, 0.8), (0.6, 0.7)),
        ((0.2, 0.3, 0.35, 0.4, 0.5), (0.35, 0.3)),
    ],
)
@pytest.mark.parametrize("solved_off", [None, 1.0011])
def test_rows_that_cannot_be_solved_between_give_two_estimates(solver, lengths, thirds, solved_off):
    def law(x):
        return 1 + 30j * (0.47**4 - x**4)

    solver.law = solved_off and (lambda x: solved_off * law(x))
    (found,) = find_resonances(sweep(lengths, circuit(0.45), law), ZETA)
    first, second = (fitted_zero((0.4, 0.5, third), law) for third in thirds)
    shifts = 0.45 / first - 1, 0.45 / second - 1
    assert found[2:6] == pytest.approx(((first + second) / 2, np.mean(shifts), 0.45, np.ptp(shifts)))


@pytest.mark.parametrize(
    ("true", "yours", "expected"),
    [
        ([1.03], [1.33], [(True, 1.03, 1.33)]),
        ([1.03], [1.36], [(True, 1.03, None), (True, None, 1.36)]),
        ([1.03], [0.68], [(True, 1.03, None), (True, None, 0.68)]),
        ([1.03], [0.83, 1.02, 1.13], [(True, 1.03, 1.13), (True, None, 0.83), (False, None, 1.02)]),
        ([1.03, 1.23, 1.43], [1.27], [(True, 1.03, None), (False, 1.23, None), (True, 1.43, 1.27)]),
        ([1.03, 1.23, 1.43], [1.18], [(True, 1.03, 1.18), (False, 1.23, None), (True, 1.43, None)]),
        ([1.03, 1.23, 1.43], [0.78], [(True, 1.03, None), (False, 1.23, None), (True, 1.43, None), (True, None, 0.78)]),
        ([1.03, 1.23, 1.43], [1.67], [(True, 1.03, None), (False, 1.23, None), (True, 1.43, None), (True, None, 1.67)]),
    ],
)
def test_a_resonance_is_paired_with_the_nearest_of_its_kind_within_reach(solver, true, yours, expected):
    found = find_resonances(sweep([n / 20 for n in range(13, 35)], through(*yours), through(*true)), ZETA)
    assert [(x.series, x.true, x.yours) for x in found] == [pytest.approx(x, abs=0.01) for x in expected]
    assert all((x.shift, x.uncertainty) == (None, 0) for x in found if None in (x.true, x.yours))


@pytest.mark.parametrize(
    ("first", "second", "count"),
    [
        ((0.4, 0.5, 0.6), (0.41, 0.51, 0.61), 2),
        ((0.4, 0.5, 0.6), (0.41, 0.51), 2),
        ((0.4, 0.5), (0.41, 0.51), 1),
        ((0.5, 0.55, 0.6), (0.3, 0.4, 0.45), 1),
        ((0.4,), (0.5,), 0),
    ],
)
def test_files_are_sweeps_of_their_own_only_if_they_overlap(solver, first, second, count):
    law = circuit(0.47)
    rows = sweep(first, law, law, file="a") + sweep(second, law, law, file="b")
    rows += [*sweep([0.7], law, law, widthless=True), Case.of(Sample("", "", WIRE, fault="NaN"))]
    found = find_resonances(rows, ZETA)
    assert [x.true for x in found] == pytest.approx([0.47] * count, abs=0.01)


def test_no_more_than_twelve_resonances_are_solved_for(solver):
    law = circuit(0.47)
    find_resonances([row for n in range(15) for row in sweep((0.4, 0.5, 0.6), law, law, mesh=n)], ZETA)
    assert len(solver.lengths) == 12


FREE = 72 + 30j


def impedance(yours, true, surroundings=None, share=0, antenna=WIRE, **fields):
    """A row that is given in ohms. Its Y may be off by this share of the true one."""
    wire, slack = replace(antenna, surroundings=surroundings), (share / abs(true), 0)
    return case(1 / yours, 1 / true, Tolerance(whole=0.5), antenna=wire, slack=slack, **fields)


def test_the_own_part_is_what_the_surroundings_add_to_z():
    alone = impedance(FREE + 2, FREE, share=0.001, place="line 2")
    over = [
        impedance(FREE + 2 + part, FREE + 12 - 5j, Ground(1), place=f"line {n}") for n, part in enumerate((12, 9 - 1j))
    ]
    finer = impedance(FREE + 2 + 12 + 0.5j, FREE + 12 - 5j, Ground(1), share=0.01, place="vague")
    beside = impedance(FREE + 2 + 0.5j, FREE + 0.4j, Twin(1), place="line 7")
    ground, twin = own_part_findings([replace(over[0], coarse=True), finer, over[1], alone, beside])
    doubt = abs(FREE + 2) ** 2 * 0.001 / 78  # A change dY moves Z by Z squared dY, and abs(FREE) is 78.
    assert (ground.name, ground.title, twin.name) == ("ground_part", "The ground's own part", "twin_part")
    assert ground.message == (
        "Z less Z in free space is 9-j1 ohms, for a true 12-j5: an error of 38%, give or take 0.63% (line 1). "
        "That is the worst of 3 runs; --json lists them all. It has no part in the verdict."
    )
    assert twin.message.endswith("+j0.4: an error of 25%, give or take 20% (line 7). It has no part in the verdict.")
    *_, run = ground.figures["runs"]
    assert (run["case"], run["free_space_case"]) == ("line 1", "line 2")
    assert run["value"] + run["true"] == pytest.approx([9, -1, 12, -5])
    for figures in (run, ground.figures):
        assert (figures["error"], figures["uncertainty"]) == pytest.approx((5 / 13, doubt / 13), rel=0.002)


def test_the_doubt_of_the_own_part_is_the_most_that_both_impedances_can_move():
    (part,) = own_parts([impedance(40, 30, share=0.15), impedance(100, 200, Ground(1), share=0.2)])
    assert (part.slack, part.miss_alone) == pytest.approx((1 / 0.02 - 40 + 1 / 0.004 - 200, 10))


REDUCED, LONGER = Segments(9, 9, 9, True), WIRE.with_length("0.50001")


@pytest.mark.parametrize(
    ("fields", "partners", "chosen"),
    [
        ({"file": "b"}, [{"file": "a"}, {"file": "b", "yours": FREE + 1}], 1),
        ({"file": "c"}, [{"file": "a"}, {"file": "b"}], 0),
        ({"file": "c"}, [{"file": "a"}, {"file": "b", "yours": FREE + 1}], None),
        ({"mesh": 1}, [{"mesh": 1.001}, {"mesh": 1.0001}, {"yours": FREE + 1}], 1),
        ({}, [{"antenna": LONGER}], None),
        ({"segments": REDUCED}, [{"segments": REDUCED, "antenna": LONGER}], 0),
        ({"segments": REDUCED}, [{"segments": REDUCED._replace(reduced_kernel=False)}], None),
        ({}, [{"widthless": True}], None),
        ({"yours": 300, "true": 300}, [{"share": 0.49}], 0),
        ({"yours": 300, "true": 300}, [{"share": 0.51}], None),
        ({"yours": 900, "true": 900}, [{"share": 0.3, "yours": 2 * FREE}], None),
        ({}, [{"share": 0.2}], None),
    ],
)
def test_a_row_needs_one_partner_in_free_space_and_a_part_that_its_digits_show(fields, partners, chosen):
    alone = [impedance(**{"yours": FREE, "true": FREE} | x) for x in partners]
    row = impedance(**{"yours": FREE + 13, "true": FREE + 13, "surroundings": Ground(1)} | fields)
    found = own_parts([*alone, row, Case.of(Sample.skip("", "odd"))])
    assert [x.alone for x in found] == ([] if chosen is None else [alone[chosen]])
