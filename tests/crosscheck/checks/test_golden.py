from dataclasses import replace
from decimal import Context, Decimal

import pytest

import fastpath
import reference
from crosscheck import load_table, table_names
from crosscheck.checks import golden
from crosscheck.quantities import truth
from crosscheck.tables import catalogue, quantities
from crosscheck.tables.antenna_rows import problem_of
from crosscheck.tables.benchmarks import CABLE_BENCHMARKS, GRADES, SURROUNDINGS_BENCHMARKS, WIRE_BENCHMARKS

#: For each quantity, a table that holds it and the function of the fast path that is held against it.
HELD = [
    ("benchmarks", "admittance_of"),
    ("wire-benchmarks", "admittance_of"),
    ("table-ii", "tem_admittance"),
    ("table-i", "gap_potential"),
    ("figure-8", "modal_current"),
    ("modal-roots", "modal_roots"),
    ("kernels-and-moments", "kernel"),
    ("graded-tail", "mu_tail"),
    ("graded-collocation-matrix", "collocation_matrix"),
]
FAULTS = [-1, 1 + 1e-9]


def failed(job):
    return [check.name for check in job() if check.verdict == "FAIL"]


def times(value, factor):
    if isinstance(value, reference.Admittance):
        return replace(value, susceptance=value.susceptance * factor)
    return [x * factor for x in value] if isinstance(value, list) else value * factor


def inject(monkeypatch, module, name, factor):
    right = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *args, **options: times(right(*args, **options), factor))


@pytest.fixture(autouse=True)
def _no_fault_outlives_its_test():
    yield
    quantities.forget()


@pytest.mark.parametrize("name", table_names())
def test_the_fast_path_meets_every_shipped_row(name):
    assert failed(golden.table_job(name)) == []
    assert load_table(name).command == f"monopole table --remake {name} --digits 30"


@pytest.mark.parametrize("factor", FAULTS)
@pytest.mark.parametrize(("name", "function"), HELD)
def test_a_fault_in_the_fast_path_shows(monkeypatch, name, function, factor):
    inject(monkeypatch, golden if function == "admittance_of" else fastpath, function, factor)
    assert any("fast path" in line for line in failed(golden.table_job(name)))


@pytest.mark.parametrize(
    ("name", "column"),
    [
        ("near-fields", "h_phi_real"),
        ("received-currents", "current_real"),
        ("mutual-impedances", "mutual_impedance_real"),
    ],
)
def test_a_wrong_ninth_digit_of_a_solution_shows(monkeypatch, name, column):
    table = load_table(name)
    row = table.rows[0] | {column: repr(float(table.rows[0][column]) * (1 + 1e-8))}
    monkeypatch.setattr(golden, "load_table", lambda _: replace(table, rows=(row,)))
    assert f"{name}: fast path, 1 rows" in failed(golden.table_job(name))


@pytest.mark.parametrize("factor", FAULTS)
def test_a_fault_in_the_reference_shows(monkeypatch, factor):
    job = golden.live_job("modal-roots", [15])
    assert failed(job) == []
    inject(monkeypatch, truth, "confirmed_roots", factor)
    assert failed(job) == ["modal-roots: row 16 computed again"]


def test_a_wrong_thirtieth_digit_shows(monkeypatch):
    table = load_table("modal-roots")
    table.rows[0]["root"] = f"{Context(prec=30).next_plus(Decimal(table.rows[0]['root'])):e}".replace("e+", "e+0")
    monkeypatch.setattr(golden, "load_table", lambda _: table)
    assert failed(golden.live_job("modal-roots", [0]))
    assert not failed(golden.live_job("modal-roots", [1]))


def test_a_missing_row_and_a_changed_byte_show(monkeypatch):
    parse = catalogue.files.parse
    monkeypatch.setattr(catalogue.files, "parse", lambda *args: replace(t := parse(*args), rows=t.rows[:-1]))
    assert failed(golden.table_job("table-ii")) == ["table-ii: checksum and contents"]
    monkeypatch.setattr(
        catalogue.files, "parse", lambda data, name: parse(data.replace(b"4849291e", b"4849292e"), name)
    )
    assert failed(golden.table_job("table-ii")) == ["table-ii: checksum"]


def test_the_full_run_computes_every_row_once(monkeypatch):
    asked = []
    monkeypatch.setattr(golden, "live_job", lambda name, indices: asked.extend((name, index) for index in indices))
    golden.jobs(full=True)
    assert asked == [(name, index) for name in table_names() for index in range(len(load_table(name)))]


def test_the_benchmarks_are_named_and_graded_and_their_rows_state_their_antennas():
    assert len({benchmark.name for benchmark in CABLE_BENCHMARKS + WIRE_BENCHMARKS + SURROUNDINGS_BENCHMARKS}) == 64
    for name, benchmarks in (
        ("benchmarks", CABLE_BENCHMARKS),
        ("wire-benchmarks", WIRE_BENCHMARKS),
        ("surroundings-benchmarks", SURROUNDINGS_BENCHMARKS),
    ):
        table = load_table(name)
        assert [(row["grade"], row["name"], problem_of(row).antenna, row["note"]) for row in table] == list(benchmarks)
        assert tuple(dict.fromkeys(table.column("grade"))) == GRADES


@pytest.mark.parametrize(
    ("name", "index", "column", "millisiemens"),
    [
        ("table-ii", 4, "tem_conductance", "7.3572271861036107679268659980262"),
        ("table-ii", 4, "tem_susceptance", "5.0700440126754083082066347896667"),
        ("table-ii", 4, "conductance", "7.3529827117612626794688484929057"),
        ("table-ii", 4, "susceptance", "4.7849491912002448781341898864203"),
        ("benchmarks", 0, "conductance", "16.852443717319771127570146373630"),
        ("benchmarks", 0, "susceptance", "-5.4451664954704048994623658226683"),
    ],
)
def test_shipped_digits_are_those_of_a_finer_rule(name, index, column, millisiemens):
    """The values are from `reference.tem_admittance` and `reference.admittance` at 40 digits: no second method."""
    assert Decimal(load_table(name).rows[index][column]) == Context(prec=30).scaleb(Decimal(millisiemens), -3)


@pytest.mark.slow
def test_the_default_sample_is_computed_again():
    live = golden.jobs(full=False)[len(table_names()) :]
    assert len(live) == 19
    assert [line for job in live for line in failed(job)] == []
