"""The option --baseline: which cases of an earlier run have got worse, or are no longer judged.

Both runs are taken as the documents that --json prints, so a "case" here is an entry of a document's "cases". Cases are
matched by their problem and not by their position, so rows may move or be added. `gates` turns the result into a
verdict.
"""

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
#: The keys that say which problem a case is. Its place and its name may change, and so may its mesh.
_IDENTITY = (*FIELDS, "method", "frequency")
_PARTS = ("conductance", "susceptance")
#: What a row with no admittance may hold.
_KINDS = ("current", "received_current", "charge", "pattern", "electric_field", "magnetic_field")


class Baseline(NamedTuple):
    """The cases that an earlier run judged."""

    #: For messages: the name of its file, or "the baseline".
    name: str
    cases: list[Mapping[str, Any]]


def errors_of(case: Mapping[str, Any]) -> dict[str, Mapping[str, Any]]:
    """The entries of a case's JSON that have an `error`, each of which has an `uncertainty` and a `verdict` too.

    They are keyed by their quantity, as in "conductance" or "s11". A stage's value is keyed by its stage and its name.
    """
    entries = {key: value for key, value in case.items() if isinstance(value, Mapping) and "error" in value}
    entries |= {f"{value['stage']} {value['name']}": value for value in case.get("values", ())}
    return {key: entry for key, entry in entries.items() if entry["error"] is not None}


def _comparable(value: Any) -> Hashable:
    """A value as text for matching. A number counts to 12 digits, however it is written."""
    try:
        return f"{float(value):.12g}"
    except (TypeError, ValueError):
        return str(value)


def _identity(case: Mapping[str, Any]) -> Hashable:
    """A key that is the same for the same problem in both runs."""
    described = {key: case.get(key) for key in _IDENTITY}
    if case["radius"] is None and "inputs" in case:  # It has no antenna, whose own keys would say it all.
        described |= {"quantity": case["quantity"], **case["inputs"]}
    # One antenna may have a row for its current, and another for its pattern.
    kinds = sorted(key for key in errors_of(case) if key in _KINDS) if not case["conductance"] else []
    return *((key, _comparable(value)) for key, value in described.items() if value), *kinds


def _judged(document: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    """The document's cases that count towards its verdict and have an error."""
    return [case for case in document["cases"] if case["counted"] and errors_of(case)]


def baseline_of(given: Any) -> Baseline:
    """The argument `baseline`, read: the path of an earlier --json, that document itself, or an earlier `Report`.

    Raises:
        InputError: It is none of these, or that run judged no case.
    """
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
        for case in cases:  # A malformed case is to fail here, and not after the run.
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
    """A phrase for each quantity of one case that has got worse, among those that either run judged.

    An error is worse if it has surely grown by more than `_GROWTH` times, and is above `least`. G and B count as one
    quantity, by the worse of the two, since either may be right by luck.
    """
    before, now = errors_of(old), errors_of(new)
    groups = defaultdict(list)
    for key, entry in before.items():
        if entry["verdict"] or now.get(key, {}).get("verdict"):
            groups["G or B" if key in _PARTS else key].append(key)
    for what, keys in groups.items():
        if not all(key in now for key in keys):
            yield f"its {what} is no longer judged"
            continue
        old_entries = {key: before[key] for key in keys}
        new_entries = {key: now[key] for key in keys}
        least_now, _ = _bounds(new_entries)
        _, most_before = _bounds(old_entries)
        if least_now > max(_GROWTH * most_before, least):
            old_error = max(entry["error"] for entry in old_entries.values())
            new_error = max(entry["error"] for entry in new_entries.values())
            yield f"the error of its {what} went from {old_error:.2g} to {new_error:.2g}"


def regressions(baseline: Baseline, document: Mapping[str, Any], tolerance: float) -> list[str]:
    """A line for each case of the baseline that has got worse in the run `document`: its label, and how.

    `tolerance` is that run's finest. Cases of the same problem are paired in their order.
    """
    current: dict[Hashable, deque[Mapping[str, Any]]] = defaultdict(deque)
    for case in _judged(document):
        current[_identity(case)].append(case)
    found = []
    for old in baseline.cases:
        same = current[_identity(old)]
        if same:
            faults = list(_worsening(old, same.popleft(), min(_ROUNDING, tolerance / 100)))
        else:
            faults = ["it is no longer judged"]
        if faults:
            label = ", ".join(filter(None, (str(old.get("place") or ""), str(old.get("name") or ""))))
            found.append(f"{label}: {' and '.join(faults)}")
    return found
