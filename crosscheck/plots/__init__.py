"""Pictures. None needs a display, and only `interface` makes a figure with pyplot.

For a user's own antenna, `subject` checks the arguments; then `port` draws what the feed sees, `fields` the current,
`pattern` the far field, and `near_field` a map. `interface` puts one of those on the caller's axes, and `antenna` makes
whole figures of them for `monopole plot`. The fixed pictures of the 1968 report are in `report`, `aperture` and
`error_map`. `style` and `charts` hold what the pictures share, with those of the validation too.
"""

from pathlib import Path

from reference.problem import choice

from ..runtime.output import require_writable

FORMATS = ("png", "svg", "pdf")


def picture_format(path: Path) -> str:
    """The one of `FORMATS` that a file's name asks for.

    Call it before the work: it raises InputError for any other ending, and for a path that cannot be written.
    """
    require_writable(path)
    ending = choice(f"the ending of {path}", path.suffix.lower(), [f".{name}" for name in FORMATS])
    return ending.removeprefix(".")
