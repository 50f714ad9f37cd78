"""The antennas that the argument `cases` stands for."""

from fractions import Fraction

import pytest
from made_rows import WIRE

import fastpath
from crosscheck.validation.live import cases
from crosscheck.validation.live.cases import benchmark_truths, live_cases, open_cases
from crosscheck.validation.truth import Question
from reference import Coax, InputError, Monopole
from reference.problem import FREE_SPACE_IMPEDANCE as ZETA

CABLE, STUB = Monopole("0.01", "0.25", Coax(3)), Monopole("0.05", "0.1", Coax(3), end="rod")
SIZES = {"radius": 0.01, "length": 0.25, "ratio": 3}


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
