"""Running a live implementation of the 1968 report on the cases of its stages.

`run_stages` sends each distinct call to the solver once, checks the shape of each reply, and makes a `Claim` of every
number that a case asks for. It returns `Results` as a file's reader does, so both are judged in the same way.
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from reference.problem import FREE_SPACE_IMPEDANCE, InputError

from ...quantities.entries import Result
from ...quantities.stages import STAGES, StageCall
from ...readers.claims import Claim
from ...readers.samples import Reading, Results, Sample, claim_of, usual_digits
from ...runtime.digits import count_of
from ..live.runs import reading_of
from ..live.solvers import StageRequest, UserSolver
from .cases import StageCase

#: A call's numbers by `Element.place`, with None for those that the solver left out; or else its reply as it came.
_Answer = list[tuple[Reading, Reading] | None] | Mapping[str, Any]


def _request(call: StageCall, zeta: Fraction) -> StageRequest:
    """The call as the solver is sent it, in doubles. `zeta` is offered only if it matters and is not the usual one."""

    def sent(value: object) -> object:
        return float(value) if isinstance(value, Fraction) else value

    keywords = {name: sent(value) for name, value in call.keywords}
    offered = {"method": keywords.pop("method", "exact")} if call.stage == "admittance" else {}
    if STAGES[call.stage].in_ohms and zeta != FREE_SPACE_IMPEDANCE:
        offered["free_space_impedance"] = float(zeta)
    return StageRequest(call.stage, list(map(sent, call.arguments)), keywords, offered)


def _serving_calls(calls: Sequence[StageCall]) -> dict[StageCall, StageCall]:
    """For each call, the one that is really made: itself, but that one call gives all the roots of one ratio."""
    most_roots: dict[object, Any] = {}
    for call in calls:
        if call.stage == "modal_roots":
            ratio, count = call.arguments
            most_roots[ratio] = max(most_roots.get(ratio, 0), count)
    serving = {}
    for call in calls:
        if call.stage == "modal_roots":
            ratio, _ = call.arguments
            serving[call] = call._replace(arguments=(ratio, most_roots[ratio]))
        else:
            serving[call] = call
    return serving


def _layouts(call: StageCall) -> tuple[dict[int, int], str]:
    """The shapes that a reply to this call may have, and the same in words for a message.

    Each count of numbers that is allowed maps to the `Element.place` of the first of them. That is 1 if `collocation`
    gives f without Y, and otherwise 0.
    """
    last: Any = call.arguments[-1]  # The count of roots, steps or pieces, for a stage that has one.
    if call.stage == "modal_roots":
        return {last: 0}, count_of(last, "root")
    if call.stage == "collocation_matrix":
        return {(last + 1) ** 2: 0}, f"{last + 1} rows of {last + 1}"
    if call.stage == "collocation":
        return {1: 0, last + 1: 1, last + 2: 0}, f"Y, or f at {last + 1} points, or both"
    if call.stage == "piecewise_linear":
        return {1: 0, last: 0, last + 1: 0}, f"Y, or the current at {last + 1} nodes"
    return {1: 0}, "one complex number"


def _answer(call: StageCall, reply: Mapping[str, Any]) -> _Answer:
    """The numbers of a reply by their places; or a mapping that says why there are none."""
    if "numbers" not in reply:
        return reply
    numbers = reply["numbers"]
    layouts, wanted = _layouts(call)
    if len(numbers) not in layouts:
        return {"fault": f"it gave {count_of(len(numbers), 'number')}, and not {wanted}"}
    try:
        pairs = [(reading_of("a real part", x), reading_of("an imaginary part", y)) for x, y in numbers]
    except InputError as error:
        return {"fault": str(error)}
    left_out = [None] * layouts[len(numbers)]
    return [*left_out, *pairs]


def _claim(result: Result, answer: _Answer, usual: int) -> tuple[Claim, bool]:
    """The solver's claim for one result, and whether that result is something that the solver does not have at all.

    `usual` is how many digits the solver gives most of its numbers.
    """
    stage = result.call.stage
    place = result.needs[0].place
    if not isinstance(answer, list):
        reason = answer.get("fault") or answer.get("skipped") or answer["absent"]
        return Claim(result, fault=reason, skipped="fault" not in answer), "absent" in answer
    pair = answer[place] if place < len(answer) else None
    if pair is None:
        if not place:
            lacking = "Y"
        elif stage == "collocation":
            lacking = "f at the steps"
        else:
            lacking = "the current above the base"
        return Claim(result, fault=f"{stage} does not return {lacking}", skipped=True), True
    return claim_of(result, *pair, usual), False


def _sample(case: StageCase, claims: Sequence[Claim]) -> Sample:
    """The row of results for a case. It is skipped if all its claims are, or if it has none."""
    row = case.row._replace(claims=tuple(claims))
    if "function" in row.cells:  # The row's own text then names its stage.
        title = ""
    elif len(claims) == 1:
        title = f"{claims[0].result.call.stage}, "
    else:
        title = f"{row.quantity}, "
    name = case.name or f"{title}{row}"
    skipped = all(claim.skipped for claim in claims)
    faults = dict.fromkeys(claim.fault for claim in claims if claim.fault and claim.skipped == skipped)
    return Sample(case.place, name, None, fault=case.reason or " and ".join(faults), skipped=skipped, of_report=row)


def _only(cases: Sequence[StageCase], stages: Sequence[str] | None) -> list[StageCase]:
    """The cases, cut down to what they ask of these stages; all of them if `stages` is None.

    A case that cannot be judged belongs to no stage, and stays.
    """
    if stages is None:
        return list(cases)
    cut = [case._replace(asks=tuple(x for x in case.asks if x.call.stage in stages)) for case in cases]
    for stage in stages:
        if not any(result.call.stage == stage for case in cut for result in case.asks):
            raise InputError(f"stages names {stage}, and the cases have none of that stage")
    return [case for case in cut if case.asks or case.reason]


def _stage_of_function(solver: UserSolver, cases: Sequence[StageCase]) -> str:
    """The stage that a lone function is tried as: that of its own name, or else the only one that the cases have."""
    asked = list(dict.fromkeys(result.call.stage for case in cases for result in case.asks))
    own = solver.name.rpartition(":")[2]
    if own in asked or len(asked) == 1:
        return own if own in asked else asked[0]
    raise InputError(
        f"solver {solver.name} is one function, and the cases have the stages {', '.join(asked)}: give its module "
        "with no :function, or name its stage with --stages"
    )


def run_stages(
    solver: UserSolver, cases: Sequence[StageCase], stages: Sequence[str] | None, zeta: Fraction, graded: bool
) -> Results:
    """The solver's answers to the cases, with notes on the stages that it lacks.

    Args:
        solver: A module, a program, or one function.
        cases: What to ask.
        stages: The stages that it must have, and that are tried; None for all that it has.
        zeta: The impedance of free space, in ohms.
        graded: Whether the cases are ours. Those that ask for what the solver does not have are then left out.

    Raises:
        InputError: The solver cannot be loaded, lacks one of `stages`, or can be tried on none of the cases; or the
            cases have nothing of one of `stages`; or it is one function, and its stage is not clear.
    """
    cases = _only(cases, stages)
    if solver.kind == "Python function" and any(case.asks for case in cases):
        cases = _only(cases, [_stage_of_function(solver, cases)])
    serving = _serving_calls([result.call for case in cases for result in case.asks])
    calls = sorted(dict.fromkeys(serving.values()), key=lambda call: list(STAGES).index(call.stage))
    replies = solver.ask_stages([_request(call, zeta) for call in calls])
    lacking = list(dict.fromkeys(call.stage for call, x in zip(calls, replies, strict=True) if "no_function" in x))
    if lacking and (stages or set(lacking) == {call.stage for call in calls}):
        raise InputError(
            f"solver {solver.name} has no function {' or '.join(lacking)}; a function that solves a whole antenna is "
            f"given as {solver.name}:FUNCTION"
        )
    answers = {call: _answer(call, reply) for call, reply in zip(calls, replies, strict=True)}
    pairs = [pair for answer in answers.values() if isinstance(answer, list) for pair in answer if pair]
    usual = usual_digits([part for pair in pairs for part in pair])
    samples = []
    untried: dict[str, None] = {}  # The reasons, as a set that keeps its order.
    for case in cases:
        claims = [_claim(result, answers[serving[result.call]], usual) for result in case.asks]
        if graded and claims and all(absent for _, absent in claims):
            untried |= {claim.fault: None for claim, _ in claims if claim.result.call.stage not in lacking}
        else:
            samples.append(_sample(case, [claim for claim, _ in claims]))
    if not samples:
        raise InputError(f"solver {solver.name} can be tried on none of the cases: {'; '.join(untried)}")
    notes = [f"Stages that it does not have: {', '.join(lacking)}."] if lacking else []
    if untried:
        notes.append(f"Not tried: {'; '.join(untried)}.")
    order = {stage: place for place, stage in enumerate(STAGES)}
    if graded:
        samples.sort(key=lambda x: order[x.of_report.claims[0].result.call.stage] if x.of_report else 0)
    return Results(solver.name, solver.kind, samples, notes, zeta)
