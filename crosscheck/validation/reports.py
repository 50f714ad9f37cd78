"""`Report`, the assessment that `validate_file` and `validate_solver` return, and how it is pickled.

It is an `Outcome` with the methods that users call, each of which hands over to `display`. A pickle holds their
finished output and none of our objects, so that those are free to change from release to release.
"""

from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from ..runtime.terminal import as_text, visible
from .outcome import Outcome
from .tolerances import Verdict


class Report(Outcome):
    """The assessment of a solver, as `validate_file`, `validate_solver` and `assert_solver` return it.

    It is true only if the solver passed, so `assert report` is a test. `str(report)` is the text that `monopole
    validate` prints, and a notebook shows it as a page with plots.

    Its public interface is `passed`, `verdict`, `str(report)`, `to_dict()`, `to_html()` and `to_junit()`. A pickle
    holds just what those give, as plain data, so it opens in any later release. Making one draws the plots.
    """

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<Report on {visible(self._source)}: {self.verdict}>"

    @property
    def _source(self) -> str:
        return self.results.source

    def __str__(self) -> str:
        from .display.terminal import blocks

        return as_text(*blocks(self))

    def to_html(self) -> str:
        """The page that `monopole validate --html` writes: self-contained HTML, with plots."""
        from .display.page import as_html

        return as_html(self)

    def _repr_html_(self) -> str:
        """What a notebook shows."""
        from .display.page import as_fragment

        return as_fragment(self.to_html())

    def to_dict(self) -> dict[str, Any]:
        """The document that `monopole validate --json` prints, with every case, its errors and its verdict."""
        from .display.document import as_document

        return as_document(self)

    def to_junit(self) -> str:
        """The JUnit XML that `monopole validate --junit` writes, with a test for each case and each demand."""
        from .display.junit import junit_of

        return junit_of(self.to_dict())

    def __reduce__(self) -> tuple[Any, ...]:
        return stored_report, ({"document": self.to_dict(), "text": str(self), "page": self.to_html()},)


class _StoredReport(Report):
    """An assessment that has come out of a pickle. It has the public interface, and none of an `Outcome`'s fields."""

    _stored: Mapping[str, Any]

    def __init__(self, stored: Mapping[str, Any]) -> None:
        object.__setattr__(self, "_stored", stored)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Report) and self.to_dict() == other.to_dict()

    @property
    def verdict(self) -> Verdict:
        return self._stored["document"]["verdict"]

    @property
    def _source(self) -> str:
        return self._stored["document"]["source"]

    def __str__(self) -> str:
        return self._stored["text"]

    def to_html(self) -> str:
        return self._stored["page"]

    def to_dict(self) -> dict[str, Any]:
        return deepcopy(self._stored["document"])


def stored_report(stored: Mapping[str, Any]) -> Report:
    """Rebuild an assessment from what its pickle holds: its JSON "document", its "text" and its "page"."""
    return _StoredReport(stored)


stored_report.__module__ = "crosscheck.validation"  # Pickles name it there, wherever this file may move.
