"""What a solver is asked for each case, and what is made of its replies. The solver here only hands back a script."""

import math
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest

from crosscheck import load_table
from crosscheck.readers import text
from crosscheck.validation.stages import cases as stage_module
from crosscheck.validation.stages.cases import graded_values, is_graded, report_cases, stage_cases, stage_names
from crosscheck.validation.stages.runs import run_stages
from reference import FREE_SPACE_IMPEDANCE, Coax, Frill, Gap, InputError, Monopole

ZETA = FREE_SPACE_IMPEDANCE


def listed(*lines):
    return report_cases(text.decode("cases.csv", "\n".join(lines).encode()), None)


def of_table(name, *rows):
    table = load_table(name)
    return report_cases(replace(table, rows=[table.rows[n] for n in rows]), None)


def antennas(*antennas, method=None):
    return stage_cases(list(antennas), ZETA, None, method)


def numbers(*values):
    return {"numbers": [[{"text": str(value)}, {"text": "0"}] for value in values]}


def run(cases, stages=None, graded=False, zeta=ZETA, name="mine", kind="Python module", **replies):
    """The results, and the requests that were sent. A stage with no reply here is one that the solver lacks."""
    sent = []

    def ask_stages(requests):
        sent.extend(requests)
        return [replies.get(x.stage, {"no_function": True, "absent": f"no {x.stage}"}) for x in requests]

    return run_stages(SimpleNamespace(name=name, kind=kind, ask_stages=ask_stages), cases, stages, zeta, graded), sent


def outcomes(results):
    """For each row, its one number; or else whether it is skipped, and why it has none."""
    return [(x.skipped, x.fault) if x.fault else x.of_report.claims[0].number for x in results.samples]


ROOTS = listed("ratio,mode", "2.5,3", "2.5,1", "4,1")
RING = listed("radius,distance,name", "0.02,0.3,my ring")
VOLTAGES = listed("radius,ratio,steps,twelfths", "0.02,3,2,3", "0.02,3,2,12")
STEPS = of_table("graded-collocation", 0)
NODES = listed("radius,ratio,length,pieces", "0.02,3,0.25,3")
MATRIX = listed("radius,ratio,steps,row,column", "0.02,3,2,3,2")
CORRECTION = of_table("table-ii", 4)
SWAPPED = listed("function,region,ka,kb,kr1,kr2", "beta,coax,0.1,0.2,0.15,0.12")


def test_each_call_is_sent_once_in_doubles_and_in_the_reports_order():
    rod = antennas(Monopole(0.02, 0.25, Coax(3, 2.1), end="rod"), method="report")
    _, sent = run(rod + RING + ROOTS + VOLTAGES, zeta=Fraction(300), ring_kernel=numbers(7))
    assert sent == [
        ("modal_roots", [2.5, 3], {}, {}),
        ("modal_roots", [4, 1], {}, {}),
        ("collocation", [0.02, 3, 2], {}, {"free_space_impedance": 300}),
        ("ring_kernel", [0.02, 0.3], {}, {}),
        (
            "admittance",
            [0.02, 3, 0.25],
            {"permittivity": 2.1, "end": "rod"},
            {"method": "report", "free_space_impedance": 300},
        ),
    ]
    assert [x.offered for x in run(CORRECTION, admittance=numbers(7))[1]] == [{}, {"method": "exact"}]


NO_F, NO_Y = ((True, f"collocation does not return {what}") for what in ("f at the steps", "Y"))
NO_CURRENT = True, "piecewise_linear does not return the current above the base"


@pytest.mark.parametrize(
    ("cases", "reply", "found"),
    [
        (ROOTS, numbers(5, 6, 7), [7, 5, (False, "it gave 3 numbers, and not 1 root")]),
        (MATRIX, numbers(*range(11, 20)), [18]),
        (MATRIX, numbers(5), [(False, "it gave 1 number, and not 3 rows of 3")]),
        (VOLTAGES, numbers(4, 5, 6, 7), [5, 7]),
        (VOLTAGES, numbers(5, 6, 7), [5, 7]),
        (VOLTAGES, numbers(4), [NO_F] * 2),
        (VOLTAGES[:1], numbers(4, 5), [(False, "it gave 2 numbers, and not Y, or f at 3 points, or both")]),
        (STEPS, numbers(4), [4]),
        (STEPS, numbers(*range(7)), [NO_Y]),
        (NODES, numbers(5, 6, 7, 0), [5, 6, 7]),
        (NODES, numbers(5, 6, 7), [5, 6, 7]),
        (NODES, numbers(5), [5, NO_CURRENT, NO_CURRENT]),
        (NODES[:1], numbers(5, 6), [(False, "it gave 2 numbers, and not Y, or the current at 4 nodes")]),
        (RING, numbers("nan"), [(False, "a real part is 'nan'")]),
        (RING, {"skipped": "too near"}, [(True, "too near")]),
    ],
)
def test_a_reply_may_have_any_shape_that_the_manual_allows(cases, reply, found):
    assert outcomes(run(cases, **{cases[0].asks[0].call.stage: reply})[0]) == found


def test_a_round_number_has_the_digits_of_the_solvers_others():
    results, _ = run(ROOTS[:2], modal_roots=numbers("0.5", "6.12345", "7.12345"))
    assert [x.of_report.claims[0].digits for x in results.samples] == [6, 6]


@pytest.mark.parametrize(
    ("apparent", "tem", "skipped", "fault"),
    [
        (numbers(7), {"skipped": "later"}, False, ""),
        ({"fault": "it broke"}, {"skipped": "later"}, False, "it broke"),
        ({"skipped": "never"}, {"skipped": "later"}, True, "never and later"),
    ],
)
def test_a_row_is_skipped_only_if_all_its_numbers_are(apparent, tem, skipped, fault):
    (row,) = run(CORRECTION, admittance=apparent, tem_admittance=tem)[0].samples
    assert (row.name, row.skipped, row.fault) == ("feed_correction, radius = 0.0159, ratio = 2", skipped, fault)


def test_a_row_with_no_name_is_called_by_its_stage_and_one_out_of_range_stays():
    results, _ = run(
        RING + ROOTS[:1] + SWAPPED + STEPS,
        ["modal_roots", "ring_kernel"],
        ring_kernel=numbers(7),
        modal_roots=numbers(5, 6, 7),
    )
    assert [(x.place, x.name, x.skipped) for x in results.samples] == [
        ("line 2", "my ring", False),
        ("line 2", "modal_roots, ratio = 2.5, mode = 3", False),
        ("line 2", "beta, coax, ka = 0.1, kb = 0.2, kr1 = 0.15, kr2 = 0.12", True),
    ]
    assert results.notes == []


def test_graded_cases_that_a_solver_does_not_have_are_left_out_with_a_note():
    cases = CORRECTION + NODES + RING + ROOTS + VOLTAGES
    replies = {"piecewise_linear": numbers(5), "ring_kernel": numbers(6), "admittance": numbers(7)}
    results, _ = run(cases, graded=True, collocation={"absent": "it takes no steps"}, **replies)
    assert outcomes(results) == [6, 5, 7]
    assert results.notes == [
        "Stages that it does not have: modal_roots, tem_admittance.",
        f"Not tried: {NO_CURRENT[1]}; it takes no steps.",
    ]


@pytest.mark.parametrize(("name", "cases"), [("mine:ring_kernel", ROOTS + RING), ("mine:other", RING)])
def test_a_lone_function_is_the_stage_of_its_name_or_the_only_one(name, cases):
    results, sent = run(cases + SWAPPED, name=name, kind="Python function", ring_kernel=numbers(7))
    assert ([x.stage for x in sent], len(results.samples)) == (["ring_kernel"], 2)


def test_stages_are_named_in_a_text_or_a_list():
    assert stage_names("beta, mu") == stage_names(("beta", "mu")) == ["beta", "mu"]
    assert stage_names("beta,all") is stage_names(None) is None
    for stages, message in (([], "names no stage"), (3, "names no stage"), ([3], "stages = 3 is not one of")):
        with pytest.raises(InputError, match=message):
            stage_names(stages)


def test_a_case_is_judged_on_the_doubles_that_the_solver_is_sent():
    fine, merged = listed(
        "function,region,ka,kb,kr1,kr2",
        "kernel,coax,0.1,0.2,0.12,0.15000000000000000001",
        "kernel,coax,0.1,0.2,0.15,0.15000000000000000001",
    )
    assert fine.asks[0].call.arguments == ("coax", *map(Fraction, ("0.1", "0.2", "0.12", "0.15")))
    assert (merged.asks, merged.reason[:35]) == ((), "R1 = 0.15 and R2 = 0.15 must differ")


def test_a_derived_result_is_asked_for_as_its_numbers_and_a_tail_in_no_form():
    (voltage,) = listed("radius,ratio,steps,twelfths", "0.02,3,inf,9")
    (tail,) = listed("function,ka,kb,cut,form", "tem_tail,0.1,0.2,30,asymptotic")
    assert [[(x.name, x.call.stage) for x in case.asks] for case in (voltage, *CORRECTION, ROOTS[0])] == [
        [("value", "gap_potential"), ("admittance", "admittance")],
        [("admittance", "admittance"), ("tem_admittance", "tem_admittance")],
        [("root", "modal_roots")],
    ]
    assert (tail.row.cells, tail.asks[0].call.keywords) == (
        {"function": "tem_tail", "ka": "0.1", "kb": "0.2", "cut": "30"},
        (),
    )


def test_an_antenna_is_a_case_of_the_stage_that_has_its_admittance():
    frill, rod, gap = antennas(
        Monopole(0.02, math.inf, Frill(3)), Monopole(0.02, 0.25, Coax(3), end="rod"), Monopole(0.02, 0.25, Gap(0.02))
    )
    assert frill.row.cells == {"radius": "0.02", "ratio": "3", "length": "inf", "method": "tem"}
    assert rod.row.cells == {"radius": "0.02", "ratio": "3", "length": "0.25", "end": "rod"}
    assert (gap.asks, gap.reason) == ((), "the report's stages have only monopoles on a cable or a frill")


def test_cases_may_be_grades_or_the_names_of_tables_of_the_report():
    assert [is_graded(x) for x in (None, "easy, hard,moderate,cruel", ["cruel"], "easy,stub", [], ["easy", 3])] == [
        True
    ] * 3 + [False] * 3
    assert len(report_cases("table-i, table-ii", None)) == 14 + 9
    assert len(report_cases(["table-ii", "benchmarks"], None)) == 9 + 24
    assert [report_cases(x, None) for x in ("benchmarks", "table-ii,stub", None)] == [None] * 3
    assert listed("radius,ratio,length", "0.02,3,0.25") is None
    with pytest.raises(InputError, match="columns names those of a file, and cases is not one"):
        report_cases("table-ii", "radius,ratio")
    with pytest.raises(InputError, match="columns"):
        stage_cases("easy", ZETA, "radius,ratio", None)


def test_a_file_is_refused_if_it_stands_for_too_many_cases(monkeypatch):
    monkeypatch.setattr(text, "MOST_ROWS", 8)
    with pytest.raises(InputError, match="more than the limit of 8 rows"):
        listed("radius,ratio,length,pieces", "0.02,3,0.25,4", "0.02,3,0.25,5")


@pytest.fixture
def two_tables(monkeypatch):
    monkeypatch.setattr(stage_module, "_GRADED", ["graded-ring-kernel", "graded-admittance"])


@pytest.mark.parametrize("method", [None, "report"])
def test_a_finite_monopole_is_graded_by_one_method_and_the_infinite_one_always(two_tables, method):
    cases = stage_cases("hard", ZETA, None, method)
    assert {case.row.grade for case in cases} == {"hard"}
    assert [(x.row.cells.get("length"), x.row.cells.get("method")) for x in cases[:8]] == [
        *[(None, None)] * 4,
        *[("inf", "tem"), ("inf", None), ("0.05", "tem"), ("0.05", method)],
    ]
    with pytest.raises(InputError, match="Y_TEM is the stage tem_admittance"):
        stage_cases("hard", ZETA, None, "tem")


def test_the_shipped_values_serve_up_to_their_digits_and_for_their_impedance(two_tables):
    known = graded_values(ZETA, 30)
    ring = stage_cases(None, ZETA, None, None)[0].asks[0].needs[0]
    row = load_table("graded-ring-kernel").rows[0]
    true = complex(float(row["real"]), float(row["imaginary"]))
    assert (complex(known[ring].number), known[ring].error) == pytest.approx((true, abs(true) * 1e-29), abs=0, rel=1e-9)
    assert {x.call.stage for x in known} == {"ring_kernel", "tem_admittance", "admittance"}
    assert {x.call.stage for x in graded_values(Fraction(300), 30)} == {"ring_kernel"}
    assert graded_values(ZETA, 31) == {}
