"""What a report says besides G and B. The terminal, the JSON and the page show each of these without knowing it."""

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
    """A short paragraph of a report."""

    #: What programs know it by, such as "equivalent_width".
    name: str
    #: What stands before it, such as "Hint".
    title: str
    message: str
    #: Its numbers, for the JSON.
    figures: Mapping[str, Any] = field(default_factory=dict)
    pictures: Sequence[Picture] = ()
