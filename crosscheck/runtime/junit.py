"""JUnit XML, the format of test results that most CI services read.

The option --junit of `monopole check` and `monopole validate` writes it, with a test for each check or case.
"""

from collections import Counter
from collections.abc import Iterable
from typing import Literal, NamedTuple
from xml.etree import ElementTree

from .terminal import visible


class JunitTest(NamedTuple):
    """One check or case, as a CI service will list it."""

    #: What a CI service groups it under.
    group: str
    name: str
    outcome: Literal["passed", "failure", "skipped"]
    message: str = ""
    #: More than the message, for one who opens the failure.
    details: str = ""


def as_junit(suite: str, entries: Iterable[JunitTest], properties: dict[str, str]) -> str:
    """The text of an XML file that holds one suite of tests.

    Control characters in users' text are written as escapes, since XML cannot hold them.

    Args:
        suite: The name of the suite.
        entries: Its tests. A name that is repeated within a group gets a number, as in "name (2)".
        properties: Facts about the whole run, such as the version.
    """
    tests = list(entries)
    counts = {
        "tests": str(len(tests)),
        "failures": str(sum(test.outcome == "failure" for test in tests)),
        "errors": "0",
        "skipped": str(sum(test.outcome == "skipped" for test in tests)),
    }
    root = ElementTree.Element("testsuites", counts)
    element = ElementTree.SubElement(root, "testsuite", {"name": visible(suite), **counts})
    listed = ElementTree.SubElement(element, "properties")
    for name, value in properties.items():
        ElementTree.SubElement(listed, "property", name=name, value=visible(value))
    seen: Counter[tuple[str, str]] = Counter()
    for test in tests:
        seen[test.group, test.name] += 1  # A CI service shows only one of the tests that share a name.
        count = seen[test.group, test.name]
        name = test.name if count == 1 else f"{test.name} ({count})"
        case = ElementTree.SubElement(element, "testcase", classname=visible(test.group), name=visible(name))
        if test.outcome != "passed":
            outcome = ElementTree.SubElement(case, test.outcome, message=visible(test.message))
            outcome.text = visible(test.details, lines=True)
        elif test.message:
            ElementTree.SubElement(case, "system-out").text = visible(test.message)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, encoding="unicode")}\n'
