"""A line of progress on standard error, on a terminal only.

Long computations run inside `with Progress(...)`. A background thread draws the line, so that it keeps moving while the
main thread computes. In a pipe or a log, nothing is written.
"""

import os
import sys
import threading
import time
from typing import TYPE_CHECKING, Self

from .terminal import console, visible

if TYPE_CHECKING:
    import rich.progress

#: Seconds between two drawings of the line.
_REDRAW_INTERVAL = 0.12
#: Seconds before the first drawing, so that quick work shows nothing.
_FIRST_DELAY = 0.4
#: Held while a line is drawn. A fork waits for it, or the child would inherit a stream that is locked for ever.
_DRAWING = threading.Lock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_DRAWING.acquire, after_in_parent=_DRAWING.release, after_in_child=_DRAWING.release)
#: The `Progress` blocks that are under way, outermost first. Only the innermost is drawn.
_OPEN: list["Progress"] = []


class Progress:
    """Counts finished pieces of work, beside a spinner and a clock that move between them.

    Use it as a context manager: it wipes its line at the end. With no `total`, or a total of 1, it shows no count.
    """

    def __init__(self, label: str, total: int | None = None, done: int = 0) -> None:
        self.label = label
        self.total = total
        self.done = done
        self._start = time.monotonic()
        self._ended = threading.Event()
        self._paused = False
        self._ticker = threading.Thread(target=self._tick, daemon=True)
        self._line: rich.progress.Progress | None = None

    def __enter__(self) -> Self:
        if sys.stderr.isatty() and os.environ.get("TERM") != "dumb":
            with _DRAWING:
                for outer in _OPEN:
                    outer._wipe()
                _OPEN.append(self)
            self._ticker.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self in _OPEN:
            self._ended.set()
            self._ticker.join()
            self.clear()
            _OPEN.remove(self)

    def advance(self, count: int = 1) -> None:
        """Count `count` more pieces as finished, and let the line be drawn again after a `clear`."""
        self.done += count
        self._paused = False

    def clear(self) -> None:
        """Wipe the line until the next `advance`, so that something else can be printed."""
        with _DRAWING:
            self._paused = True
            self._wipe()

    def _wipe(self) -> None:
        if self._line is not None:
            self._line.stop()
            self._line = None

    def _tick(self) -> None:
        """The background thread: redraw the line at intervals until the block ends."""
        wait = _FIRST_DELAY
        while not self._ended.wait(wait):
            wait = _REDRAW_INTERVAL
            with _DRAWING:
                if not self._paused and _OPEN[-1] is self:
                    try:
                        self._draw()
                    except OSError:  # The terminal has gone.
                        self._line = None
                        return

    def _draw(self) -> None:
        from rich import progress

        seconds = time.monotonic() - self._start
        counted = self.total is not None and self.total > 1
        if self._line is None:
            self._line = progress.Progress(
                progress.SpinnerColumn("line"),
                progress.TextColumn("{task.description}", markup=False),
                *([progress.BarColumn(24), progress.MofNCompleteColumn()] if counted else []),
                progress.TextColumn("{task.fields[seconds]:.1f} s"),
                console=console(sys.stderr),
                auto_refresh=False,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
            )
            self._line.start()
            self._line.console.show_cursor()  # A process that is killed could not bring it back.
            self._line.add_task(visible(self.label), total=self.total if counted else None, seconds=seconds)
        self._line.update(self._line.task_ids[0], completed=self.done, seconds=seconds, refresh=True)
