"""What `validate_file` and `validate_solver` return."""

from typing import Any

from ..runtime.terminal import as_text, visible
from .outcome import Outcome


class Report(Outcome):
    """The result of a validation. It is true only if the solver passed.

    `passed`, `verdict`, `str(report)`, `to_dict()` and `to_html()` are its public interface.
    """

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<Report on {visible(self.results.source)}: {self.verdict}>"

    def __str__(self) -> str:
        from .display.terminal import blocks

        return as_text(*blocks(self))

    def to_html(self) -> str:
        """One self-contained page, with plots."""
        from .display.page import as_html

        return as_html(self)

    def to_dict(self) -> dict[str, Any]:
        """What `monopole validate --json` prints."""
        from .display.document import as_document

        return as_document(self)
