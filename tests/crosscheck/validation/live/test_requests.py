"""What a live solver is asked, and what is made of its replies. Its process is replaced by a call in this one."""

import json
import os
import sys
from contextlib import suppress
from fractions import Fraction
from types import SimpleNamespace

import pytest

from crosscheck.validation.live import host, solvers
from crosscheck.validation.live.cases import LiveCase
from crosscheck.validation.live.runs import reading_of, run_live
from crosscheck.validation.live.solvers import StageRequest, UserSolver
from reference import Coax, InputError, Monopole
from reference.problem import FREE_SPACE_IMPEDANCE as ZETA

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
