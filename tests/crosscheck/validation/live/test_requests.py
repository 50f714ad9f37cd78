"""What a live solver is asked, and what is made of its replies. Its process is replaced by a call in this one."""

import json
import math
import os
import sys
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from types import ModuleType, SimpleNamespace

import pytest
from made_rows import WIRE

import fastpath
from crosscheck import assert_solver, validate_solver
from crosscheck.validation import interface
from crosscheck.validation.live import host, solvers
from crosscheck.validation.live.cases import LiveCase
from crosscheck.validation.live.runs import keywords_of, reading_of, run_live
from crosscheck.validation.live.solvers import StageRequest, UserSolver
from reference import Coax, Gap, InputError, Load, Metal, Monopole
from reference.problem import FREE_SPACE_IMPEDANCE as ZETA
from reference.problem import Ground

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a function is imported afresh")
CABLE = Monopole("0.01", "0.25", Coax(3))


@pytest.fixture(autouse=True)
def _in_this_process(monkeypatch):
    def run_forked(solver, folder, timeout):
        with suppress(SystemExit):
            host.serve(solver, str(folder / "request"), str(folder / "reply"))
        return ""

    monkeypatch.setattr(host, "os", SimpleNamespace(_exit=sys.exit, getcwd=os.getcwd))
    monkeypatch.setattr(solvers, "run_forked", run_forked)
    monkeypatch.setattr(solvers, "run_program", lambda *_: pytest.fail("no program was set up"))


@pytest.fixture
def program(monkeypatch):
    """A program that prints what `answer` makes of its input, and fails if that is None. `inputs` has every run's."""

    def program(answer):
        def run_program(command, folder, timeout):
            program.inputs.append((folder / "in").read_text())
            printed = answer(program.inputs[-1])
            (folder / "out").write_text(printed or "")
            return "it crashed" if printed is None else ""

        monkeypatch.setattr(solvers, "run_program", run_program)
        return UserSolver([sys.executable], 1)

    program.inputs = []
    return program


def run(solver, antenna=CABLE, method="exact", meshes=None, delta_gap=False, name="rod"):
    meshes = meshes and list(map(Fraction, meshes))
    return run_live(solver, [LiveCase("row 3", name, antenna, method)], meshes, ZETA, delta_gap).samples


@pytest.mark.parametrize(
    ("printed", "values", "fault"),
    [
        ("a banner\n (0.25 ; -5e-1) \n\n", [0.25, -0.5], ""),
        ("0.25", [], "it gave one number, and not G and B; if its source has no width, give --delta-gap"),
        ("0.25 inf", [], "susceptance is 'inf'"),
        ("1 2 3", [], "its last line is '1 2 3', and not G and B"),
        ("", [], "it printed nothing"),
        (None, [], "it crashed"),
        ("SKIP", [], "not implemented"),
        ("skip no rods here " + "x" * 400, [], "no rods here " + "x" * 287),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_a_program_s_last_line_is_its_answer(program, printed, values, fault):
    (row,) = run(program(lambda _: printed))
    assert ([part.value for part in row.parts], row.fault) == (values, fault)
    assert row.skipped == str(printed).lower().startswith("skip")


def test_a_program_is_run_on_each_mesh_with_its_antenna_on_one_line(program):
    solver = program(lambda _: "0.25 nan")
    rows = run(solver, meshes=["0.5", "3"]) + run(solver, meshes=["3"], name="")
    assert [(x.place, x.name, x.mesh) for x in rows] == [
        ("row 3", "rod, mesh 0.5", 0.5),
        ("row 3", "rod, mesh 3", 3),
        ("", "row 3, mesh 3", 3),
    ]
    loaded = replace(WIRE, loads=[Load((50, -2), "0.01", z) for z in ("0.1", "0.2")])
    (row,) = run(solver, loaded, meshes=["3"], delta_gap=True)
    assert (row.parts, row.widthless, row.series_key) == (((0.25, 0.005, 2),), True, loaded)
    run(solver, WIRE)
    wire = "radius=0.001 length=0.5 end=tube dipole=1 gap=0.02 gap_position=0.0 reading=mean open_gap=0 loads="
    assert program.inputs[1::2] + program.inputs[-1:] == [
        "0.01 3.0 0.25 1.0 tube 3\n",
        f"{wire}50.0,-2.0,0.01,0.1;50.0,-2.0,0.01,0.2 wire_impedance= mesh_size=3\n",
        f"{wire} wire_impedance=\n",
    ]


def told(function, *arguments, **options):
    """What a function returns, which is passed back as its reason for skipping the case."""

    def solver(*given, **keywords):
        raise NotImplementedError(json.dumps(function(*given, **keywords)))

    solver.__wrapped__ = function
    return json.loads(run(UserSolver(solver, 1), *arguments, **options)[0].fault)


def test_a_function_is_told_what_it_names():
    def wire(radius, length, dipole, gap_position=7):
        return gap_position

    def cable(radius, length, ratio, method, mesh_size=None, frill=None):
        return [method, mesh_size, frill]

    assert told(cable, meshes=["0.5"]) == ["exact", 0.5, None]
    assert told(cable, method="tem") == ["tem", None, True]
    assert told(lambda **all: list(all), delta_gap=True) == ["radius", "length", "end"]
    on_ground, raised = (replace(CABLE, feed=Gap("0.02", z)) for z in (None, "0.1"))
    assert [told(wire, x, delta_gap=True) for x in (on_ground, raised)] == [0, 0.1]
    assert told(lambda radius, length, dipole: dipole, on_ground, delta_gap=True) is False


def test_a_metal_and_a_soil_are_told_of_as_an_impedance_and_a_loss():
    """A metre is a wavelength. The skin is 3.8 microns deep, so R and X are both 1 / (2 pi a sigma depth)."""
    hertz, copper = 299_792_458, 5.8e7
    depth = 1 / math.sqrt(math.pi * hertz * 4e-7 * math.pi * copper)
    r, x = keywords_of(replace(WIRE, wire_impedance=Metal(hertz, conductivity=copper)), ZETA)["wire_impedance"]
    assert (r, x) == pytest.approx([1 / (math.tau * 0.001 * copper * depth)] * 2, rel=0.003) and r > x
    soil = Ground(1, permittivity=5, conductivity=0.01, frequency=hertz)
    loss = keywords_of(replace(WIRE, surroundings=soil), ZETA)["ground_loss"]
    assert loss == pytest.approx(0.01 / (math.tau * hertz * 8.8541878e-12))


def test_a_solver_is_judged_on_the_doubles_that_it_was_sent(program):
    (row,) = run(program(lambda _: "1 1"), replace(CABLE, length=Fraction(1, 3), feed=Gap("0.02")))
    assert row.antenna == replace(CABLE, length=1 / 3, feed=Gap("0.02"))


@pytest.mark.parametrize(("bits", "digits"), [("3", 17), ("200", 61)])
def test_an_exact_number_has_no_slack(bits, digits):
    assert reading_of("G", {"exact": "5/8", "bits": bits}) == (0.625, 0, digits)


BETA = [StageRequest("beta", [n, 0.5], {"form": "b"}, {"digits": 9}) for n in (3, 4, 5)]


def numbers(reply):
    return [[x.get("text", x.get("exact")) for x in pair] for pair in reply["numbers"]] if "numbers" in reply else reply


@pytest.mark.parametrize(
    ("stage", "printed", "expected"),
    [
        ("beta", "[(1, 2); (3, nan)]", [["1", "2"], ["3", "nan"]]),
        ("beta", "7", [["7", "0"]]),
        ("modal_roots", "1 2 3 4", [["1", "0"], ["2", "0"], ["3", "0"], ["4", "0"]]),
        ("beta", "1 2 3", {"fault": "its last line is '1 2 3', and not real and imaginary parts"}),
        ("beta", "1 i", {"fault": "its last line is '1 i', and not real and imaginary parts"}),
        ("beta", "", {"fault": "it printed nothing"}),
        ("beta", None, {"fault": "it crashed"}),
        ("beta", "skip too hard", {"skipped": "too hard"}),
    ],
)
def test_a_program_s_line_for_a_stage(program, stage, printed, expected):
    (reply,) = program(lambda _: printed).ask_stages([StageRequest(stage, [2.5, 3, 4], {}, {})])
    assert numbers(reply) == expected


def echo(text):
    return "\n\n".join(line.split()[1] for line in text.splitlines())


@pytest.mark.parametrize(
    ("answer", "lines"),
    [
        (echo, [1, 3]),
        (lambda text: text.split()[1], [1, 3, 1, 1]),
        (lambda text: echo(text)[::-1], [1, 3, 1, 1]),
        (lambda text: None if text.count("\n") > 1 else echo(text), [1, 3, 1, 1]),
    ],
    ids=["line by line", "the first line alone", "out of order", "a crash"],
)
def test_a_program_is_asked_for_all_stages_at_once_if_it_can_answer_so(program, answer, lines):
    assert list(map(numbers, program(answer).ask_stages(BETA))) == [[[n, "0"]] for n in "345"]
    assert (program.inputs[0], [text.count("\n") for text in program.inputs]) == ("beta 3 0.5 form=b\n", lines)


def test_a_program_that_fails_its_first_stage_is_asked_one_at_a_time(program):
    assert program(lambda _: None).ask_stages(BETA) == [{"fault": "it crashed"}] * 3 and len(program.inputs) == 3


@pytest.mark.parametrize("fault", ["it crashed", ""])
def test_a_stage_that_ends_its_process_loses_no_other(monkeypatch, fault):
    def run_forked(solver, folder, timeout):
        requests = json.loads((folder / "request").read_text())
        if isinstance(requests, list) and requests[0][0] == "beta":
            host.answer_stages(solver, [x for x in requests[:1] if x[1][0] != 4], folder / "reply")
            return fault if requests[0][1][0] != 5 else ""
        return fault

    monkeypatch.setattr(solvers, "run_forked", run_forked)
    solver, lost = UserSolver(lambda n, x, form: n, 1), fault or "it ended without an answer"
    assert list(map(numbers, solver.ask_stages(BETA[1:]))) == [{"fault": lost}, [["5", "0"]]]
    assert run(solver)[0].fault == lost
    with pytest.raises(InputError, match=f"^solver <lambda>: it cannot be loaded: {fault or 'it ended at once'}$"):
        solver.ask_stages([BETA[0]._replace(stage="tail")])


@pytest.mark.parametrize(
    ("solver", "name", "kind"),
    [
        (math.hypot, "hypot", "Python function"),
        (math, "math", "Python module"),
        ("my.code:Class.solve", "my.code:Class.solve", "Python function"),
        ("C:mine.py", "C:mine.py", "Python module"),
        ((sys.executable, "-V"), f"{sys.executable} -V", "program"),
    ],
)
def test_the_kinds_of_solver(solver, name, kind):
    found = UserSolver(solver, 1)
    assert (found.name, found.kind) == (name, kind)


@pytest.mark.parametrize("solver", [[], [sys.executable, 3], "two words", 3, [sys.executable, "\0"], ["./absent"]])
def test_anything_else_is_no_solver(solver):
    with pytest.raises(InputError, match=r"^solver = .* is not a function|^cannot run '[./].*no such program"):
        UserSolver(solver, 1)


def test_without_a_fork_a_function_must_be_one_that_can_be_imported(monkeypatch):
    commands = []
    monkeypatch.setattr(solvers, "sys", SimpleNamespace(**vars(sys) | {"platform": "win32"}))
    monkeypatch.setattr(solvers.multiprocessing, "get_all_start_methods", lambda: ["spawn"])
    monkeypatch.setattr(solvers, "run_program", lambda command, *_: commands.append(command[3]) or "it crashed")
    for solver in (math.hypot, math):
        run(UserSolver(solver, 1))
    assert commands == ["math:hypot", "math"]
    monkeypatch.setitem(sys.modules, "__main__", ModuleType("__main__"))
    for solver in (lambda: 1, ModuleType("math"), sys.modules["__main__"]):
        with pytest.raises(InputError, match="must be a function at the top level"):
            UserSolver(solver, 1)


@pytest.mark.parametrize(
    ("name", "reply"),
    [
        ("code/own_solver.py:Wire.solve", {"parts": [{"text": "1"}]}),
        ("code/own_solver.py:sys", {"unusable": "it cannot be loaded: TypeError: sys is not a function"}),
        ("absent.py", {"unusable": "it cannot be loaded: FileNotFoundError: there is no file absent.py"}),
    ],
)
def test_a_solver_is_loaded_by_its_name_and_sees_no_arguments(tmp_path, monkeypatch, name, reply):
    (tmp_path / "code").mkdir()
    (tmp_path / "code/own_solver.py").write_text("import sys\nclass Wire:\n    solve = lambda: str(len(sys.argv))")
    (tmp_path / "request").write_text('{"arguments": {}, "assumed": {}, "offered": {}, "of_gap": {}}')
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(sys, "argv", ["host.py", name, "request", "reply"])
    with pytest.raises(SystemExit, match="0"):
        host.main(name, "request", "reply")
    sys.modules.pop("own_solver", None)
    assert json.loads((tmp_path / "reply").read_text()) == reply


def test_a_validation_runs_its_solver_and_checks_its_demands(tmp_path):
    report = assert_solver(fastpath.admittance, cases="stub", at_least=1, junit=tmp_path / "run.xml")
    assert (report.cases[0].truth.source, (tmp_path / "run.xml").read_text()) == ("reference", report.to_junit())
    with pytest.raises(AssertionError, match=r"^the solver did not pass\n"):
        assert_solver(fastpath.admittance, cases="stub", at_least=2)
    assert validate_solver(fastpath.admittance, cases="table-ii").counts["pass"] == 9


@pytest.mark.parametrize(
    ("solver", "options", "message"),
    [
        (math, {"delta_gap": True}, "^delta_gap is for a solver of whole antennas"),
        (math.hypot, {"stages": "all", "s11_tolerance": 0.1}, "^s11_tolerance is for a solver of whole antennas"),
        (math.hypot, {"cases": "table-ii,table-i", "mesh_sizes": [1, 2, 3]}, "^mesh_sizes is for a solver of whole"),
        (lambda a: a, {"cases": "stub"}, "^solver <lambda>: it is called with the keywords radius"),
        (lambda a: a, {"cases": "stub,gap-monopole", "reference_impedance": "cable"}, "gap-monopole has none$"),
        (lambda a: a, {"cases": "stub,thick", "mesh_sizes": [1, 2, 3, 4, 5]}, "more than the limit of 9 runs$"),
        (math.hypot, {"timeout": 0}, "0.001 to 1000000 seconds$"),
        (math.hypot, {"workers": 0}, "1 to 1024$"),
    ],
)
def test_what_cannot_be_run_is_refused(monkeypatch, solver, options, message):
    monkeypatch.setattr(interface, "MOST_ROWS", 9)
    with pytest.raises(InputError, match=message):
        validate_solver(solver, **options)
