"""An assessment as JUnit XML, which CI services can show.

It is made from the assessment's JSON, so one that was pickled can give it too. This module decides what the tests are,
and `runtime.junit` writes the XML.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from ...runtime.junit import JunitTest, as_junit
from ..baselines import errors_of
from ..tolerances import PASS, SKIPPED, UNDECIDED


def _case(source: str, case: Mapping[str, Any], name: str, causes: str) -> JunitTest:
    """The test for one of the JSON's cases. Its group is its stage if it has just one, or else the `source`.

    The text `causes` is attached to it if it fails.
    """
    stages = dict.fromkeys(value["stage"] for value in case.get("values", ()))
    group = next(iter(stages)) if len(stages) == 1 else source
    if not case["counted"]:
        return JunitTest(group, name, "skipped", "a finer mesh of its series carries the verdict")
    if case["verdict"] == SKIPPED:
        return JunitTest(group, name, "skipped", case["fault"] or "")
    errors = [
        f"error of {what} {x['error']:.2e}" + (f" at {x['where']}" if x.get("where") else "")
        for what, x in errors_of(case).items()
        if x["verdict"]
    ]
    message = "; ".join(filter(None, (case["fault"], *errors)))
    if case["verdict"] == PASS:
        return JunitTest(group, name, "passed", message)
    return JunitTest(group, name, "failure", f"{case['verdict']}: {message}", causes)


def _entries(document: Mapping[str, Any]) -> Iterator[JunitTest]:
    """A test for each case, each gate and each caution, in that order."""
    source = document["source"]
    causes = "\n".join(f"Likely cause: {cause['message']}" for cause in document["causes"])
    for number, case in enumerate(document["cases"], 1):
        name = ", ".join(filter(None, (case["place"], case["name"]))) or f"case {number}"
        yield _case(source, case, name, causes)
    for gate in document.get("gates", ()):
        yield JunitTest("gates", gate["name"], "passed" if gate["verdict"] == PASS else "failure", gate["message"])
    for caution in document.get("cautions", ()):
        yield JunitTest("cautions", "caution", "skipped", caution)


def junit_of(document: Mapping[str, Any]) -> str:
    """The XML for the JSON of an assessment, with a test for each case and each gate.

    An undecided case is a failure, as it is in the exit status. If the run did not pass though no test fails, a failing
    test "verdict" is added. Each caution is a skipped test, which a CI service shows without failing the run.
    """
    entries = list(_entries(document))
    if not document["passed"] and all(entry.outcome != "failure" for entry in entries):
        reason = "nothing was judged" if document["verdict"] == UNDECIDED else "a series is heading for a wrong value"
        entries.append(JunitTest(document["source"], "verdict", "failure", reason))
    keys = ("version", "verdict", "first_wrong_stage")
    return as_junit(document["source"], entries, {key: document[key] for key in keys if document.get(key)})
