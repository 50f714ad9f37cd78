"""Standard output and standard error, made safe for a command to write to.

Whatever is printed on standard output arrives whole, or raises an OSError that says where it was going. Python's own
stream does not promise that: when it is unbuffered, it drops what a full disk has refused. A fault of standard error is
ignored, since a message that cannot be shown is no reason to lose a result.
"""

import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO


def _output_name() -> str:
    """What a message calls standard output. Some systems tell which file it has been redirected to."""
    path = os.path.realpath("/dev/stdout")
    return f"standard output ({path})" if os.path.isfile(path) else "standard output"


class _Outlet(io.RawIOBase):
    """The raw file under a standard stream, which is None if that is closed. After one fault it discards all data."""

    def __init__(self, file: Any, number: int) -> None:
        self._file, self._number = file, number
        self._failed = False

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._number

    def isatty(self) -> bool:
        return self._file is not None and self._file.isatty()

    def write(self, data: Any) -> int:
        if self._failed:
            return len(data)
        try:
            if self._file is None:
                raise OSError(errno.EBADF, "it is closed")
            written = self._file.write(data)
            if written is None:
                raise OSError(errno.EAGAIN, "it is full, and is set not to wait")
        except OSError as error:
            self._failed = True
            if self._number == 1:
                error.filename = _output_name()
                raise
            return len(data)
        return written


def _occupy(number: int) -> None:
    """If this descriptor is closed, open it on nothing. The next file to be opened would otherwise take its number."""
    try:
        os.fstat(number)
    except OSError:
        nothing = os.open(os.devnull, os.O_RDONLY if number < 2 else os.O_WRONLY)
        if nothing != number:
            os.dup2(nothing, number)
            os.close(nothing)
        os.set_inheritable(number, True)


def _guarded(stream: Any, original: Any, number: int) -> TextIO:
    """What to print to in place of `stream`. One that a caller has put in place of the `original` is left as it is."""
    if stream is not original:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
        return stream
    if stream is None:
        return io.TextIOWrapper(io.BufferedWriter(_Outlet(None, number)), "utf-8", "backslashreplace")
    stream.flush()
    return io.TextIOWrapper(
        io.BufferedWriter(_Outlet(getattr(stream.buffer, "raw", stream.buffer), number)),
        stream.encoding,
        "backslashreplace",  # Users' labels are shown on a terminal of any encoding.
        line_buffering=stream.line_buffering or stream.write_through,
    )


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Guard standard output and standard error for a block. Flush standard output within it, to learn of a fault."""
    for number in range(3):
        _occupy(number)
    out, err = _guarded(sys.stdout, sys.__stdout__, 1), _guarded(sys.stderr, sys.__stderr__, 2)
    try:
        with redirect_stdout(out), redirect_stderr(err):
            yield
    finally:
        for stream in (out, err):
            with suppress(OSError):
                stream.flush()
