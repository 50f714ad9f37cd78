"""A release is a promise: things may be added, but none may go or change. `record.py` made each one's folder."""

import csv
import json
import pickle
import re
import runpy
import shutil
import subprocess
import sys
from fractions import Fraction
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import crosscheck
import fastpath

HERE = Path(__file__).parent
VERSIONS = ("0.1.0", "0.2.0")
record = SimpleNamespace(**runpy.run_path(str(HERE / "record.py")))
#: Prose, estimates of error, and what follows from either. They keep their key and their type, but not their value.
FREE = {"convention", "description", "versions", "written_by", "sha256", "notes", "detail", "message"}
FREE |= {"error", "rms_error", "uncertainty", "remainder", "measured", "limit", "limit_error"}


def recorded(version, name):
    return json.loads((HERE / version / f"{name}.json").read_text())


def each(name, slow=lambda key: False):
    """Run a test on every entry of one record, for every release."""
    cases = [
        pytest.param(version, key, old, id=f"{version}-{key}", marks=[pytest.mark.slow] if slow(key) else [])
        for version in VERSIONS
        for key, old in recorded(version, name).items()
    ]
    return pytest.mark.parametrize(("version", "name", "old"), cases)


releases = pytest.mark.parametrize("version", VERSIONS)


@pytest.fixture(autouse=True)
def _among_the_inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    record.write_inputs()


def broken_calls(old, new):
    """The parameters through which a call that fitted the old signature would now fail, or mean something else."""
    by_name = {name: (kind, default) for name, kind, default in new}
    broken = []
    for place, (name, kind, default) in enumerate(old):
        if kind.startswith("VAR_"):
            # Keywords that were gathered may since have been spelled out: the runs below pass them.
            kept = kind == "VAR_KEYWORD" or new[place][1] == kind
        elif name not in by_name or default not in (None, by_name[name][1]):
            kept = False
        elif kind == "KEYWORD_ONLY":
            kept = by_name[name][0] in (kind, "POSITIONAL_OR_KEYWORD")
        else:
            kept = [parameter[:2] for parameter in new[place : place + 1]] == [[name, kind]]
        broken += [] if kept else [name]
    known = {name for name, *_ in old}
    return broken + [name for name, kind, default in new if name not in known and not default and kind[:4] != "VAR_"]


def broken_members(old, new):
    return [name for name in old if name not in new or broken_calls(old[name] or [], new[name] or [])]


def same_cell(old, new):
    try:
        return float(new) == pytest.approx(float(old), rel=1e-7, abs=0)
    except (TypeError, ValueError):
        pass
    if isinstance(old, str) and "at=" in old:  # The parts of loads, which hold numbers.
        parts = [re.split("([,;=])", text) for text in (old, new)]
        return len(parts[0]) == len(parts[1]) and all(x == y or same_cell(x, y) for x, y in zip(*parts, strict=True))
    return old == new


def changes(old, new, path=()):
    """Where a JSON document has lost or changed something. A null may have been filled, and a list extended."""
    if old is None:
        return []
    if type(old) is not type(new):
        return [(path, old, new)]
    if isinstance(old, dict):
        lost = [((*path, key), "is missing") for key in old if key not in new]
        return lost + [change for key in old if key in new for change in changes(old[key], new[key], (*path, key))]
    if FREE.intersection(path) or path == ("checks", "name"):
        return []
    if isinstance(old, list):
        if old and isinstance(old[0], dict) and path[-1] in ("tables", "causes", "checks"):  # In any order.
            return [(path, item) for item in old if all(changes(item, other, path) for other in new)]
        return changes(dict(enumerate(old)), dict(enumerate(new)), path)
    return [] if same_cell(old, new) else [(path, old, new)]


def as_document(lines):
    """CSV or Touchstone as a document. New columns may follow the old ones."""
    if any(line.startswith("!") for line in lines):
        return {"lines": [line.split() for line in lines if not line.startswith("!")]}
    keys = dict.fromkeys(line.partition(":")[0] for line in lines if line.startswith("#"))
    rows = list(csv.DictReader(line for line in lines if not line.startswith("#")))
    filled = [{key: cell or None for key, cell in row.items() if not key.endswith("_error")} for row in rows]
    return {"comments": keys, "columns": list(rows[0]) if rows else [], "rows": filled}


@each("names")
def test_an_exported_name_is_as_it_was(version, name, old):
    module, _, attribute = name.rpartition(".")
    assert attribute in import_module(module).__all__
    new = record.described(getattr(import_module(module), attribute))
    assert old.keys() == new.keys()
    assert old.get("value") == new.get("value") or attribute == "__version__"
    assert set(old.get("bases", [])) <= set(new.get("bases", []))
    assert broken_calls(old.get("signature", []), new.get("signature", [])) == []
    assert broken_members(old.get("members", {}), new.get("members", {})) == []


@pytest.mark.slow
@releases
def test_the_finite_element_witness_takes_its_arguments(version):
    pytest.importorskip("ngsolve")
    new = record.signature(import_module("crosscheck.witnesses.fem").admittance)
    assert broken_calls(recorded(version, "others")["fem"], new) == []


@releases
def test_a_report_has_its_members_and_the_functions_their_keywords(version):
    sizes = {"diameter": "1.28mm", "length": "30mm", "frequency": "2.4GHz"}
    report = crosscheck.validate_file("bare.csv", **sizes, cable_impedance=50, permittivity=2.1, end="rod")
    members = recorded(version, "others")["report"]
    assert all(hasattr(report, name) for name in members)
    assert broken_members(members, record.members(report, members)) == []
    assert (report.passed, report.verdict, bool(report)) == (True, "pass", True)
    printed = next(run for line, run in recorded(version, "runs").items() if line.startswith("validate bare.csv"))
    assert changes(printed["output"], json.loads(json.dumps(report.to_dict()))) == []
    with pytest.raises(AssertionError, match="did not pass"):
        crosscheck.assert_solver("mine.py:solve", cases=["quarter-wave-tube"], rtol=1e-12, atol=0, timeout=100)


@each("options")
def test_a_command_has_its_options(version, name, old):
    new = record.options(name)
    assert old.keys() - new.keys() == set()
    for option, takes in old.items():
        assert (takes == "nothing") == (new[option] == "nothing"), option
        if isinstance(takes, list) and name == "survey":  # It is a module to run, and no subcommand.
            assert set(takes) <= set(new[option])
        elif isinstance(takes, list):
            offered = new[option] if isinstance(new[option], list) else record.run([*name.split(), "--help"])[1]
            for word in takes:
                assert word in offered or word.replace("_", "-") in offered
                assert record.run([*name.split(), *[option] * (option[0] == "-"), word, "--help"])[0] == 0


@each("runs", slow=lambda line: line.startswith("check"))
def test_a_command_gives_its_status_keys_columns_and_values(version, name, old):
    new = record.outcome(name)
    assert new["status"] == old["status"]
    documents = [run["output"] if "--json" in name else as_document(run["output"]) for run in (old, new)]
    assert changes(*documents) == []


@each("shipped")
def test_a_shipped_table_keeps_its_rows(version, name, old):
    new = record.shipped(name)
    assert name in crosscheck.table_names()
    assert (new["quantity"], new["columns"]) == (old["quantity"], old["columns"])
    assert new["rows"].startswith(old["rows"])


@each("stored")
def test_a_stored_table_opens_whole_and_is_written_as_it_was(version, name, old):
    stored = HERE / version / name
    assert old.items() <= record.plain(crosscheck.load_table(stored)).items()
    assert record.run(["table", "--export", str(stored), "--output", f"again-{name}"])[0] == 0
    assert Path(f"again-{name}").read_bytes() == stored.read_bytes()


@releases
def test_a_stored_table_is_validated(version):
    assert crosscheck.validate_file(HERE / version / "list.csv", HERE / version / "grid.csv", rtol=1e-3).passed
    assert crosscheck.validate_file(HERE / version / "list.json").passed


@releases
def test_a_killed_run_resumes(version, capsys):
    kept = Path(shutil.copy(HERE / version / "grid.csv.resume", ".")).read_text().count("\n") - 1
    assert import_module("crosscheck.cli").main([*record.TABLES["grid.csv"].split(), "--output", "grid.csv"]) == 0
    assert f"{kept} of 6 rows are already in" in capsys.readouterr().err
    assert list(crosscheck.load_table("grid.csv")) == recorded(version, "stored")["grid.csv"]["rows"]
    assert re.match(f"monopole-admittance {version}[,;] ", crosscheck.load_table("grid.csv").versions)
    assert not Path("grid.csv.resume").exists()


class Unpickler(pickle.Unpickler):
    """NumPy 1.26.0 does not know the name that NumPy 2 gives its own core."""

    def find_class(self, module, name):
        return super().find_class(module.replace("numpy._core", "numpy.core") if np.__version__ < "2" else module, name)


def unpickled(version, name):
    with (HERE / version / f"{name}.pickle").open("rb") as file:
        return Unpickler(file).load()


@each("pickled")
def test_a_pickle_opens_with_every_bit_and_still_works(version, name, old):
    result = unpickled(version, name)
    kinds = {"collocation": fastpath.Collocation, "piecewise": fastpath.PiecewiseCurrent}
    kinds["table"] = import_module("crosscheck.tables").Table
    assert type(result) is kinds.get(name.partition("-")[0], fastpath.Admittance)
    assert old.items() <= record.plain(result).items()
    assert record.plain(pickle.loads(pickle.dumps(result))) == record.plain(result)
    assert type(result).__name__ in repr(result)
    if name == "table":
        assert result.column("radius")[4] == "0.0159"
    else:
        y = getattr(result, "admittance", result)
        assert np.all(abs(y.to_complex("physics") * y.impedance("physics") - 1) < 1e-14)


def test_pickled_antennas_and_solutions_open_and_answer_as_they_did():
    antennas, solutions = unpickled("0.2.0", "solutions")
    assert antennas == record.antennas()
    for solution, old in zip(solutions, recorded("0.2.0", "solutions").values(), strict=True):
        assert solution.antenna == antennas[0]
        now, then = (
            [[float(Fraction(x)) for x in pair] for pair in values] for values in (record.solved(solution), old)
        )
        assert np.allclose(now, then, rtol=1e-8, atol=0)


@each("reports")
def test_a_pickled_report_opens_with_its_verdict_and_its_document(version, name, old):
    report = unpickled(version, "reports")[name]
    assert isinstance(report, import_module("crosscheck.validation").Report)
    assert (report.verdict, report.passed, bool(report)) == (old["verdict"], old["passed"], old["passed"])
    assert json.loads(json.dumps(report.to_dict())) == old
    assert old["verdict"].upper() in str(report) and old["source"] in repr(report)


@pytest.mark.slow
@releases
def test_a_pickled_report_draws_its_page_and_is_pickled_again(version):
    for report in unpickled(version, "reports").values():
        again = pickle.loads(pickle.dumps(report))
        assert (again.to_dict(), str(again), again.verdict) == (report.to_dict(), str(report), report.verdict)
        assert report.verdict.upper() in again.to_html() and "<img" in again.to_html()


@releases
def test_a_pickled_report_opens_before_anything_is_imported(version):
    script = "import pickle, sys; print(pickle.load(open(sys.argv[1], 'rb'))['stalled'].verdict)"
    run = subprocess.run([sys.executable, "-c", script, HERE / version / "reports.pickle"], capture_output=True)
    assert run.stdout.strip() == b"fail" or (np.__version__ < "2" and b"numpy._core" in run.stderr), run.stderr


A, B = ["a", "POSITIONAL_OR_KEYWORD", None], ["b", "POSITIONAL_OR_KEYWORD", "1"]


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        ([A, B, ["c", "KEYWORD_ONLY", "0"]], []),
        ([A, B, ["c", "KEYWORD_ONLY", None]], ["c"]),
        ([A], ["b"]),
        ([B, A], ["a", "b"]),
        ([A, ["b", "KEYWORD_ONLY", "1"]], ["b"]),
        ([A, [*B[:2], "2"]], ["b"]),
        ([A, [*B[:2], None]], ["b"]),
    ],
)
def test_only_an_optional_parameter_may_be_added(new, broken):
    assert broken_calls([A, B], new) == broken


def test_only_a_key_or_a_last_column_may_be_added():
    old = {"rows": [{"g": "1.5", "b": None, "error": 1.0}]}
    assert not changes(old, {"rows": [{"g": "1.50", "b": "2", "error": 2.0, "new": 1}]})
    for change in ({"g": "1.6"}, {"g": 1.5}, {"g": None}, {"error": "1.0"}):
        assert changes(old, {"rows": [old["rows"][0] | change]})
    assert changes(old, {"rows": [{"g": "1.5", "error": 1.0}]})
    assert changes(old, {"rows": []})
    assert [same_cell("R=1,at=0.3", text) for text in ("R=1,at=0.30", "R=1,at=0.4", "X=1,at=0.3")] == [1, 0, 0]
    assert not changes(as_document(["a,b", "1,2"]), as_document(["a,b,c", "1,2,3"]))
    assert changes(as_document(["a,b", "1,2"]), as_document(["a,c,b", "1,3,2"]))
