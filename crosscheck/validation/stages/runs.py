"""A live implementation of the report, asked each of its stages' cases."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from reference.problem import FREE_SPACE_IMPEDANCE, InputError

from ...quantities.entries import Result
from ...quantities.stages import STAGES, StageCall
from ...readers.claims import Claim
from ...readers.samples import Reading, Results, Sample, claim_of, usual_digits
from ..live.runs import reading_of
from ..live.solvers import StageRequest, UserSolver
from .cases import StageCase

#: A call's numbers by `Element.place`, with None for those that the solver left out; or else its reply as it came.
_Answer = list[tuple[Reading, Reading] | None] | Mapping[str, Any]


def _request(call: StageCall, zeta: Fraction) -> StageRequest:
    def sent(value: object) -> object:
        return float(value) if isinstance(value, Fraction) else value

    keywords = {name: sent(value) for name, value in call.keywords}
    offered = {"method": keywords.pop("method", "exact")} if call.stage == "admittance" else {}
    if STAGES[call.stage].in_ohms and zeta != FREE_SPACE_IMPEDANCE:
        offered["free_space_impedance"] = float(zeta)
    return StageRequest(call.stage, list(map(sent, call.arguments)), keywords, offered)


def _merged(calls: Sequence[StageCall]) -> dict[StageCall, StageCall]:
    """The call that serves each. The roots of one ratio all come from the call for the most of them."""
    most: dict[object, Any] = {}
    for call in calls:
        if call.stage == "modal_roots":
            ratio, count = call.arguments
            most[ratio] = max(most.get(ratio, 0), count)
    return {
        call: call._replace(arguments=(call.arguments[0], most[call.arguments[0]]))
        if call.stage == "modal_roots"
        else call
        for call in calls
    }


def _layouts(call: StageCall) -> tuple[dict[int, int], str]:
    """Each count of numbers that the call may return, with the place of the first; and the same in words."""
    last: Any = call.arguments[-1]
    if call.stage == "modal_roots":
        return {last: 0}, f"{last} roots"
    if call.stage == "collocation_matrix":
        return {(last + 1) ** 2: 0}, f"{last + 1} rows of {last + 1}"
    if call.stage == "collocation":
        return {1: 0, last + 1: 1, last + 2: 0}, f"Y, or f at {last + 1} points, or both"
    if call.stage == "piecewise_linear":
        return {1: 0, last: 0, last + 1: 0}, f"Y, or the current at {last + 1} nodes"
    return {1: 0}, "one complex number"


def _answer(call: StageCall, reply: Mapping[str, Any]) -> _Answer:
    if "numbers" not in reply:
        return reply
    numbers, (layouts, wanted) = reply["numbers"], _layouts(call)
    if len(numbers) not in layouts:
        return {"fault": f"it gave {len(numbers)} number{'' if len(numbers) == 1 else 's'}, and not {wanted}"}
    try:
        pairs = [(reading_of("a real part", x), reading_of("an imaginary part", y)) for x, y in numbers]
    except InputError as error:
        return {"fault": str(error)}
    return [*[None] * layouts[len(numbers)], *pairs]


def _claim(result: Result, answer: _Answer, usual: int) -> tuple[Claim, bool]:
    """The claim, and whether it asks for something that the solver does not have at all."""
    stage, place = result.call.stage, result.needs[0].place
    if not isinstance(answer, list):
        reason = answer.get("fault") or answer.get("skipped") or answer["absent"]
        return Claim(result, fault=reason, skipped="fault" not in answer), "absent" in answer
    pair = answer[place] if place < len(answer) else None
    if pair is None:
        lacking = "Y" if not place else "f at the steps" if stage == "collocation" else "the current above the base"
        return Claim(result, fault=f"{stage} does not return {lacking}", skipped=True), True
    return claim_of(result, *pair, usual), False


def _sample(case: StageCase, claims: Sequence[Claim]) -> Sample:
    row = case.row._replace(claims=tuple(claims))
    title = "" if "function" in row.cells else f"{claims[0].result.call.stage if len(claims) == 1 else row.quantity}, "
    name = case.name or f"{title}{row}"
    skipped = all(claim.skipped for claim in claims)
    faults = dict.fromkeys(claim.fault for claim in claims if claim.fault and claim.skipped == skipped)
    return Sample(case.place, name, None, fault=case.reason or " and ".join(faults), skipped=skipped, of_report=row)


def _only(cases: Sequence[StageCase], stages: Sequence[str] | None) -> list[StageCase]:
    """The cases of these stages. One that cannot be judged belongs to none, and stays."""
    if stages is None:
        return list(cases)
    cut = [case._replace(asks=tuple(x for x in case.asks if x.call.stage in stages)) for case in cases]
    for stage in stages:
        if not any(result.call.stage == stage for case in cut for result in case.asks):
            raise InputError(f"stages names {stage}, and the cases have none of that stage")
    return [case for case in cut if case.asks or case.reason]


def _stage_of_function(solver: UserSolver, cases: Sequence[StageCase]) -> str:
    """One function can be only one stage."""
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
    """The solver's answers.

    Args:
        solver: A module, a program, or one function.
        cases: What to ask.
        stages: The stages that it must have, and that are tried; None for all that it has.
        zeta: The impedance of free space, in ohms.
        graded: Whether the cases are ours. Those that ask for what the solver does not have are then no cases at all.
    """
    cases = _only(cases, stages)
    if solver.kind == "Python function" and any(case.asks for case in cases):
        cases = _only(cases, [_stage_of_function(solver, cases)])
    serving = _merged([result.call for case in cases for result in case.asks])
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
    untried: dict[str, None] = {}
    for case in cases:
        claims = [_claim(result, answers[serving[result.call]], usual) for result in case.asks]
        if graded and claims and all(absent for _, absent in claims):
            untried |= {claim.fault: None for claim, _ in claims if claim.result.call.stage not in lacking}
        else:
            samples.append(_sample(case, [claim for claim, _ in claims]))
    if not samples:
        raise InputError(f"solver {solver.name} can be tried on none of the cases: {'; '.join(untried)}")
    notes = [f"Stages that it does not have: {', '.join(lacking)}."] if lacking else []
    notes += [f"Not tried: {'; '.join(untried)}."] if untried else []
    order = {stage: place for place, stage in enumerate(STAGES)}
    if graded:
        samples.sort(key=lambda x: order[x.of_report.claims[0].result.call.stage] if x.of_report else 0)
    return Results(solver.name, solver.kind, samples, notes, zeta)
