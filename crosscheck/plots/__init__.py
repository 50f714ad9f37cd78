"""Pictures. None needs a display, and only `interface` makes a figure with pyplot."""

from pathlib import Path

from reference.problem import choice

from ..runtime.output import require_writable

FORMATS = ("png", "svg", "pdf")


def picture_format(path: Path) -> str:
    """The format that a file's name asks for. Call it before the work, to refuse a bad path early."""
    require_writable(path)
    return choice(f"the ending of {path}", path.suffix.lower(), [f".{name}" for name in FORMATS])[1:]
