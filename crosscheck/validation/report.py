"""What `validate_file` and `validate_solver` return."""

from typing import Any

from .outcome import Outcome


class Report(Outcome):
    """The result of a validation. It is true only if the solver passed.

    `passed`, `verdict`, `str(report)`, `to_dict()` and `to_html()` are its public interface.
    """

    @classmethod
    def of(cls, outcome: Outcome) -> "Report":
        return cls(**vars(outcome))

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<Report on {self.results.source}: {self.verdict}>"

    def __str__(self) -> str:
        from .display.terminal import as_text

        return as_text(self)

    def to_html(self) -> str:
        """One self-contained page, with plots."""
        from .display.page import as_html

        return as_html(self)

    def to_dict(self) -> dict[str, Any]:
        """What `monopole validate --json` prints."""
        from .display.document import as_document

        return as_document(self)
