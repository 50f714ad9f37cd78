"""One look for every picture, and saving them.

Draw and save inside `with styled():`, or under `@styled()`. Saved files carry no date, so the same picture gives the
same bytes.
"""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from ..runtime.output import write_whole
from . import picture_format

#: Okabe and Ito's colours, which stay distinct for colour-blind readers.
COLOURS = "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9"
BLUE, RED, GREEN = COLOURS[:3]
GREY = "#555555"
#: matplotlib's keywords for the line that marks a tolerance.
LIMIT: dict[str, Any] = {"linestyle": "--", "linewidth": 1}

#: For each format, the metadata to drop so that the same picture gives the same bytes.
_METADATA: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
_STYLE: dict[str, Any] = {
    "axes.grid": True,
    "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": "medium",
    "figure.titlesize": "large",
    "grid.color": "#e4e4e4",
    "legend.edgecolor": "none",
    "legend.framealpha": 0.85,
    "lines.linewidth": 1.6,
    "savefig.dpi": 120,
    "svg.hashsalt": "monopole",
}


@contextmanager
def styled() -> Iterator[None]:
    """The project's style, whatever the user's matplotlibrc says. The user's own is back afterwards."""
    with matplotlib.style.context(_STYLE, after_reset=True):
        yield


def new_figure(width: float = 8, height: float = 4.5) -> Figure:
    """An empty figure of this many inches, which lays itself out."""
    return Figure((width, height), layout="constrained")


@styled()
def rendered(figure: Figure, kind: str = "png") -> bytes:
    """The figure as the bytes of a png, svg or pdf file."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, metadata=_METADATA[kind])
    return buffer.getvalue()


def save(figure: Figure, path: Path) -> None:
    """Write the figure, whole or not at all, in the format that the file's name asks for."""
    write_whole(path, rendered(figure, picture_format(path)))
