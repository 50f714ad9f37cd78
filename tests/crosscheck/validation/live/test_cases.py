"""The antennas that the argument `cases` stands for."""

from fractions import Fraction

import pytest
from made_rows import WIRE

import fastpath
from crosscheck import load_table
from crosscheck.description.thin_gap import STAND_IN_RATIO
from crosscheck.validation.live import cases
from crosscheck.validation.live.cases import benchmark_truths, live_cases, open_cases
from crosscheck.validation.truth import Question
from reference import Coax, Dipole, Frill, InputError, Monopole
from reference.problem import FREE_SPACE_IMPEDANCE as ZETA

CABLE, STUB = Monopole("0.01", "0.25", Coax(3)), Monopole("0.05", "0.1", Coax(3), end="rod")
SIZES = {"radius": 0.01, "length": 0.25, "ratio": 3}
THIN = Monopole("0.01", "0.25", Coax(STAND_IN_RATIO))


def listed(given, delta_gap=False, **options):
    return live_cases(open_cases(given), ZETA, delta_gap, **options)


def test_each_case_has_a_name_and_a_method_and_is_run_once():
    row = SIZES | {"permittivity": 1, "end": "tube", "conductance": 7, "name": "mine", "method": "report"}
    assert listed([" stub", CABLE, "stub", SIZES, row], method="report") == [
        ("", "stub", STUB, "report"),
        ("", "case 2", CABLE, "report"),
        ("", "case 4", CABLE, "report"),
        ("", "mine", CABLE, "report"),
    ]
    assert listed(CABLE) == listed(SIZES) == [("", "case 1", CABLE, "exact")]


def test_a_word_stands_for_a_grade_or_a_shipped_table():
    table = load_table("wire-benchmarks")
    assert [x.name for x in listed("wire-hard")] == [row["name"] for row in table if row["grade"] == "hard"]
    assert [x.name for x in listed(None)] == list(load_table("benchmarks").column("name"))
    first = Monopole("0.00926", "inf", Coax("1.71"))
    assert listed("table-ii")[0] == ("row 1", "", first, "exact")
    assert listed(next(iter(load_table("table-ii"))))[0].antenna == first
    assert listed(next(iter(table)))[0].antenna == WIRE


@pytest.mark.parametrize(
    ("given", "antenna"),
    [
        (CABLE, THIN),
        ({"radius": 0.01, "length": 0.25}, THIN),
        ({"radius": 0.01, "length": 0.5, "dipole": True}, Dipole("0.01", "0.5", Frill(STAND_IN_RATIO))),
        ({"radius": 0.001, "length": 0.5, "dipole": True, "gap": 0.02}, WIRE),
    ],
)
def test_a_source_of_no_width_needs_no_cable_and_keeps_a_gap(given, antenna):
    assert [x.antenna for x in listed(given, delta_gap=True)] == [antenna]


@pytest.mark.parametrize(("cells", "methods"), [(("TEM", ""), ["tem", "exact"]), (("tem", "FDTD"), ["exact"] * 2)])
def test_a_file_s_column_of_methods_is_used_if_it_is_ours(tmp_path, cells, methods):
    (tmp_path / "cases.csv").write_text("radius,ratio,method\n" + "".join(f"0.01,3,{cell}\n" for cell in cells))
    assert [(x.place, x.method) for x in listed(tmp_path / "cases.csv")] == [
        ("line 2", methods[0]),
        ("line 3", "exact"),
    ]


def test_a_file_comes_before_any_word_but_those_of_the_first_table(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("stub", "wire-easy"):
        (tmp_path / name).write_text("radius,ratio,length\n0.01,3,0.25\n")
    (tmp_path / "half-wave-dipole").mkdir()
    assert [[x.antenna for x in listed(name)] for name in ("stub", "wire-easy", "half-wave-dipole")] == [
        [STUB],
        [CABLE],
        [WIRE],
    ]


@pytest.mark.parametrize(
    ("given", "options", "message"),
    [
        ("stub,stab", {}, "^cases = 'stab' is not a file, or one of benchmarks, "),
        ("table-i", {}, "^cases = 'table-i' is a table of gap_voltage, and does not go with antennas"),
        (3, {}, "^cases = 3 names no case"),
        (["stub", 3], {}, r"^cases\[1\] = 3 is not a name"),
        ([CABLE, CABLE, Monopole("1mm", "1m", Coax(3))], {}, r"^cases\[2\] is in metres"),
        (
            {"radius": 0.01},
            {},
            r"^cases\[0\]: .* it needs radius, and ratio or gap, and may have length, permittivity,",
        ),
        ({"ratio": 3}, {}, "it needs radius"),
        (SIZES | {"lenght": 1}, {}, "it needs radius"),
        (SIZES | {"method": "tem"}, {"method": "report"}, "^cases, case 1: its method is tem, and --method is report"),
        (WIRE, {"method": "tem"}, "^cases, case 1: method = 'tem' needs a cable"),
        ("stub", {"columns": "radius"}, "^columns names those of a table"),
    ],
)
def test_unusable_cases_are_named(given, options, message):
    with pytest.raises(InputError, match=message):
        listed(given, **options)


def test_the_cases_are_limited_however_they_are_given(monkeypatch):
    monkeypatch.setattr(cases, "MOST_ROWS", 3)
    assert len(listed([CABLE] * 3)) == len(listed("stub,thick,hair")) == 3
    for given in ([CABLE] * 4, "stub,thick,hair,long", "easy,stub"):
        with pytest.raises(InputError, match="more than the limit of 3 items"):
            listed(given)


def test_the_shipped_true_values_serve_only_for_their_own_digits_and_free_space():
    y = fastpath.solve(STUB).admittance.to_complex("engineering")
    assert complex(benchmark_truths(ZETA, 30)[Question(STUB)]) == pytest.approx(y, rel=1e-10)
    assert benchmark_truths(ZETA, 31) == benchmark_truths(Fraction(377), 16) == {}
