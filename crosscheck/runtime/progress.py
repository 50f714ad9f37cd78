"""A line of progress on standard error, on a terminal only."""

import sys
import time


class Progress:
    """Counts finished pieces of work. As a context manager, it wipes its line at the end."""

    def __init__(self, label: str, total: int, done: int = 0) -> None:
        self.label, self.total, self.done = label, total, done
        self._start = time.monotonic()
        self._visible = sys.stderr.isatty()

    def __enter__(self) -> "Progress":
        self.advance(0)
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def advance(self, count: int = 1) -> None:
        self.done += count
        self._write(f"{self.label}: {self.done}/{self.total}, {time.monotonic() - self._start:.0f} s")

    def clear(self) -> None:
        """Wipe the line, so that something else can be printed."""
        self._write("")

    def _write(self, text: str) -> None:
        if self._visible:
            print(f"\r\x1b[K{text}", end="", file=sys.stderr, flush=True)
