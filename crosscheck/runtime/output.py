"""Writing the commands' files safely.

A command calls `require_writable` before its work and `write_whole` after it, so that a bad path is refused early and a
crash never leaves half a file. Pipes, devices and names such as /dev/stdout cannot be replaced, and are appended to.
`as_text` and `without_mark` keep a spreadsheet from running a user's text in a CSV file as a formula, and
`without_controls` keeps a terminal from obeying it.
"""

import errno
import os
import re
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from reference.problem import InputError

#: The folders whose entries are a process's open files. /dev/stdout is a link into one of them.
_DESCRIPTORS = re.compile(r"(?:/dev|/proc/(?P<process>[0-9]+)(?:/task/[0-9]+)?)/fd/(?P<number>[0-9]{1,9})")
#: As many links in a row as Linux follows.
_MOST_LINKS = 40
#: The errors of a folder that is read-only or another's, and of a file that is mounted by itself, as in a container.
_CANNOT_REPLACE = (errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY)
#: The characters that a terminal obeys, that end a line, or that turn the direction of the text.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


class _Descriptor(NamedTuple):
    """A file descriptor that a path such as /dev/fd/3 names."""

    number: int
    #: Whether it belongs to this process.
    ours: bool


def _descriptor(path: Path) -> _Descriptor | None:
    """The file descriptor that `path` names, or None for an ordinary path.

    Links are followed one at a time, since resolving the whole path would give the file behind a redirection.
    """
    for _ in range(_MOST_LINKS):
        path = Path(os.path.realpath(path.parent), path.name)
        match = _DESCRIPTORS.fullmatch(str(path))
        if match:
            return _Descriptor(int(match["number"]), match["process"] in (None, str(os.getpid())))
        if not path.is_symlink():
            return None
        path = path.parent / path.readlink()
    raise InputError(f"cannot write {path}: its links run in a circle")


def is_stream(path: Path) -> bool:
    """Whether `path` is written to and never replaced: a pipe, a device, or an open file such as /dev/stdout."""
    return _descriptor(path) is not None or (path.exists() and not path.is_file())


def _open_for_writing(number: int) -> bool:
    import fcntl  # Windows lacks it, and has no paths that lead here.

    try:
        return fcntl.fcntl(number, fcntl.F_GETFL) & os.O_ACCMODE != os.O_RDONLY
    except OSError:
        return False


def require_writable(path: Path) -> None:
    """Raise InputError for a path that the result could not be written to. Call it before any work is done."""
    descriptor = _descriptor(path)
    if descriptor and descriptor.ours:
        if not _open_for_writing(descriptor.number):
            raise InputError(f"cannot write {path}: it is not open for writing")
        return
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    folder = path.resolve().parent if path.is_symlink() else path.parent
    if not path.exists() and not folder.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {folder}")
    if not os.access(path if path.exists() else folder, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Within this block, an error of the system that names no file, as that of a full disk, names `path`."""
    try:
        yield
    except OSError as error:
        if error.errno and not error.filename:
            error.filename = str(path)
        raise


def _write_to_stream(path: Path, data: bytes) -> None:
    """Append `data` to a pipe, a device or an open file, after whatever has been printed so far.

    A descriptor of this process is duplicated. Opened again by name, it would lose its position and the shell's `>>`.
    """
    for printed in filter(None, (sys.stdout, sys.stderr)):
        printed.flush()
    descriptor = _descriptor(path)
    with open(os.dup(descriptor.number), "wb") if descriptor and descriptor.ours else path.open("ab") as stream:
        stream.write(data)


def _replace(path: Path, data: bytes) -> None:
    """Write a draft beside the file, and then put it in the file's place."""
    draft = path.with_name(f".{path.name[:100]}.{secrets.token_hex(4)}.tmp")
    file = draft.open("xb")
    try:
        with file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_whole(path: Path, content: str | bytes) -> None:
    """Replace the file in one step, so that a crash leaves either the old file or the new one.

    Text is written as UTF-8. If the path `is_stream`, the content is appended to it instead. A file that may be written
    but not replaced is written in place.
    """
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    with writing(path):
        if is_stream(path):
            _write_to_stream(path, data)
            return
        try:
            _replace(path.resolve(), data)
        except OSError as error:
            if error.errno not in _CANNOT_REPLACE:
                raise
            path.write_bytes(data)


def without_controls(cell: str) -> str:
    r"""A user's text for a CSV cell, with each control character written as its escape.

    >>> print(without_controls("a\x1b[2J\tb"))
    a\x1b[2J\tb
    """
    return _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), cell)


def is_formula(cell: str) -> bool:
    """Whether a spreadsheet would run this cell of a CSV."""
    return cell.lstrip().startswith(("=", "+", "-", "@")) or cell.startswith(("\t", "\r"))


def as_text(cell: str) -> str:
    """A user's text for a CSV cell, marked with an apostrophe so that a spreadsheet does not run it as a formula.

    Text that only looks marked is marked too, so that `without_mark` gives every text back.
    """
    return f"'{cell}" if is_formula(cell.lstrip("'")) else cell


def without_mark(cell: str) -> str:
    """The text that `as_text` was given.

    >>> [without_mark(as_text(name)) for name in ("-10%", "'-10%", "'tis")]
    ['-10%', "'-10%", "'tis"]
    """
    return cell.removeprefix("'") if is_formula(cell.lstrip("'")) else cell
