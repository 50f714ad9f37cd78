"""A remark in the assessment, such as a hint or the equivalent width of a source, with any plots that go with it.

`diagnosis` and `fields` make findings. The terminal, the JSON and the page show every finding in the same way, so a
kind of finding needs no code of its own in `display`.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Picture(NamedTuple):
    """A plot for the page. `draw` is called only for a page, inside `plots.style.styled()`."""

    title: str
    draw: Callable[[], "Figure"]


@dataclass(frozen=True)
class Finding:
    """A short paragraph of the assessment, which has no part in the verdict."""

    #: What programs know it by, such as "equivalent_width".
    name: str
    #: The heading before the message, such as "Hint".
    title: str
    message: str
    #: Its numbers, for the JSON.
    figures: Mapping[str, Any] = field(default_factory=dict)
    pictures: Sequence[Picture] = ()


def short_percent(error: float) -> str:
    """A relative error to two digits, as a percentage unless it is tiny or rounds up to 100%."""
    if 1e-4 <= error < 0.995:
        return f"{100 * error:.2g}%"
    if error < 1:
        return f"{error:.1e}"
    return f"{100 * error:.0f}%"
