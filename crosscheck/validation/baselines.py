"""A run against an earlier one, both as their JSON: which cases have got worse, or are no longer judged."""

import json
import math
import os
from collections import defaultdict, deque
from collections.abc import Hashable, Iterator, Mapping
from typing import Any, NamedTuple

from reference.problem import InputError, shown

from ..description.writing import FIELDS
from ..readers import read_text

#: An error may grow by this factor.
_GROWTH = 2
#: Below this an error is the rounding of doubles, and differs between machines; unless the tolerance is near it too.
_ROUNDING = 1e-13
#: What says which problem a case is. Its place and its name may change, and so may its mesh.
_IDENTITY = (*FIELDS, "method", "frequency")
_PARTS = ("conductance", "susceptance")


class Baseline(NamedTuple):
    """The cases that an earlier run judged."""

    name: str
    cases: list[Mapping[str, Any]]


def errors_of(case: Mapping[str, Any]) -> dict[str, Mapping[str, Any]]:
    """By what it is of, each entry of a case that has an `error`, with its `uncertainty` and its `verdict`."""
    entries = {key: value for key, value in case.items() if isinstance(value, Mapping) and "error" in value}
    entries |= {f"{value['stage']} {value['name']}": value for value in case.get("values", ())}
    return {key: entry for key, entry in entries.items() if entry["error"] is not None}


def _plain(value: Any) -> Hashable:
    """A number counts to 12 digits, however it is written."""
    try:
        return f"{float(value):.12g}"
    except (TypeError, ValueError):
        return str(value)


def _identity(case: Mapping[str, Any]) -> Hashable:
    described = {key: case.get(key) for key in _IDENTITY}
    if case["radius"] is None and "inputs" in case:  # It has no antenna, whose own keys would say it all.
        described |= {"quantity": case["quantity"], **case["inputs"]}
    kinds = sorted(key for key in errors_of(case) if key in ("current", "pattern")) if not case["conductance"] else []
    return *((key, _plain(value)) for key, value in described.items() if value), *kinds


def _judged(document: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    return [case for case in document["cases"] if case["counted"] and errors_of(case)]


def baseline_of(given: Any) -> Baseline:
    """The argument `baseline`: the path of an earlier --json, that document itself, or an earlier report."""
    name = "the baseline"
    if isinstance(given, str | os.PathLike):
        text = read_text(given)
        name = text.name
        try:
            given = json.loads(text.content)
        except (ValueError, RecursionError) as error:
            raise text.error(f"a baseline is what --json prints, and this is not JSON: {error}") from None
    elif hasattr(given, "to_dict"):
        given = given.to_dict()
    try:
        cases = _judged(given)
        for case in cases:
            _identity(case)
            _bounds(errors_of(case))
    except (KeyError, TypeError, AttributeError, ValueError):
        what = name if name != "the baseline" else f"baseline = {shown(given)}"
        raise InputError(f"{what} is not the JSON of a validation, as `monopole validate --json` prints it") from None
    if not cases:
        raise InputError(f"{name} judged no case, so nothing can be held to it")
    return Baseline(name, cases)


def _bounds(errors: Mapping[str, Mapping[str, Any]]) -> tuple[float, float]:
    """The least and the most that the worst of these errors can be."""
    pairs = [
        (float(x["error"]), math.inf if x["uncertainty"] is None else float(x["uncertainty"])) for x in errors.values()
    ]
    return max(error - doubt for error, doubt in pairs), max(error + doubt for error, doubt in pairs)


def _worsening(old: Mapping[str, Any], new: Mapping[str, Any], least: float) -> Iterator[str]:
    """In each quantity that either run judged. G and B count as one, by the worse: either may be right by luck."""
    before, now = errors_of(old), errors_of(new)
    groups = defaultdict(list)
    for key, entry in before.items():
        if entry["verdict"] or now.get(key, {}).get("verdict"):
            groups["G or B" if key in _PARTS else key].append(key)
    for what, keys in groups.items():
        if not all(key in now for key in keys):
            yield f"its {what} is no longer judged"
            continue
        was, is_now = ({key: errors[key] for key in keys} for errors in (before, now))
        if _bounds(is_now)[0] > max(_GROWTH * _bounds(was)[1], least):
            errors = (max(entry["error"] for entry in entries.values()) for entries in (was, is_now))
            yield "the error of its {} went from {:.2g} to {:.2g}".format(what, *errors)


def regressions(baseline: Baseline, document: Mapping[str, Any], tolerance: float) -> list[str]:
    """For each case of the baseline that has got worse in the run `document`: its label, and how."""
    current: dict[Hashable, deque[Mapping[str, Any]]] = defaultdict(deque)
    for case in _judged(document):
        current[_identity(case)].append(case)
    found = []
    for old in baseline.cases:
        same = current[_identity(old)]
        faults = list(_worsening(old, same.popleft(), min(_ROUNDING, tolerance / 100))) if same else None
        if faults != []:
            label = ", ".join(filter(None, (str(old.get("place") or ""), str(old.get("name") or ""))))
            found.append(f"{label}: {' and '.join(faults or ['it is no longer judged'])}")
    return found
