"""The resume file, which lets an interrupted `monopole table` go on from where it stopped. Format version 2.

`making` adds each row to it as the row finishes, and the row is on disk at once.

The first line is `# monopole-admittance resume file, format_version: 2`. Each later one is a CRC-32 in eight
hexadecimal digits, a space, and the JSON that it covers, all strings:

    [[quantity, digits, free_space_impedance, inputs...], [results...], release, mpmath]

That is everything that decides a row, its cells, and the versions that computed it. So a line is right for whichever
request wants that row, and one that is torn or damaged costs only itself. The lines of version 1 lack the versions.
They count as release 0.1.0's, and may stand among the others.
"""

import json
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, NamedTuple

from reference.problem import InputError

from ..runtime.output import writing
from .files import require_version

VERSION = 2
_TITLE = b"# monopole-admittance resume file, format_version: "
_FIRST_LINE = b"%b%d\n" % (_TITLE, VERSION)


class Computed(NamedTuple):
    """The cells of a row's results, and the versions of this package and of mpmath that gave them."""

    cells: list[str]
    #: Only release 0.1.0 wrote rows without these.
    release: str = "0.1.0"
    mpmath: str = "unknown"


class ResumeFile:
    """An open resume file. Opening it reads the rows that it has, and ends a line that a crash left unfinished.

    Raises `InputError` if the file at `path` is not a resume file, or is of a later format version.
    """

    def __init__(self, path: Path, file: BinaryIO) -> None:
        self.path = path
        self._file = file
        #: The rows that the file holds, by their keys.
        self.finished: dict[tuple[str, ...], Computed] = {}
        self._outdated = False
        file.seek(0)
        line = file.readline(2 * len(_FIRST_LINE))
        if _FIRST_LINE.startswith(line) and line != _FIRST_LINE:  # New, or torn in its first line.
            self._append(_FIRST_LINE[len(line) :])
            return
        if not line.startswith(_TITLE):
            raise InputError(f"{path} is in the way: it is not a resume file; move it, or choose another --output")
        version = line[len(_TITLE) :].strip().decode(errors="replace")
        require_version(version, str(path), VERSION)
        self._outdated = version != str(VERSION)
        for line in file:
            checksum, _, record = line.rstrip().partition(b" ")
            if checksum == b"%08x" % zlib.crc32(record):
                with suppress(ValueError, TypeError):
                    key, cells, *versions = json.loads(record)
                    self.finished[tuple(key)] = Computed(list(map(str, cells)), *map(str, versions))
        if not line.endswith(b"\n"):
            self._append(b"\n")

    def add(self, key: tuple[str, ...], row: Computed) -> None:
        """Record a finished row under its `TableRequest.key`. It is on disk when this returns."""
        if self._outdated:  # Raise the version in the first line. One byte changes, so no crash can spoil the file.
            with self.path.open("r+b") as file:
                file.seek(len(_TITLE))
                file.write(b"%d" % VERSION)
            self._outdated = False
        record = json.dumps([key, *row]).encode()
        self._append(b"%08x %b\n" % (zlib.crc32(record), record))
        self.finished[key] = row

    def _append(self, data: bytes) -> None:
        """Write to the end of the file, and wait until the data is on disk."""
        self._file.write(data)
        self._file.flush()
        os.fsync(self._file.fileno())

    def remove(self) -> None:
        """Delete the file: while it is still locked, where the system allows that."""
        if sys.platform == "win32":
            self._file.close()
        self.path.unlink(missing_ok=True)


def _locked(file: BinaryIO, path: Path) -> bool:
    """Whether this process alone now has the file. The system lifts the lock when the process ends."""
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(0)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return os.path.samestat(os.fstat(file.fileno()), path.stat())  # Another run may just have deleted it.
    except (BlockingIOError, PermissionError, FileNotFoundError):
        return False
    except OSError:  # Some clusters' file systems have no locks. Two runs there only repeat each other's work.
        return True


def _path_beside(output: Path) -> Path:
    output = output.resolve() if output.is_symlink() else output
    return output.with_name(f"{output.name}.resume")


def has_room(output: Path) -> bool:
    """Whether the table `output` can have a resume file. It cannot in a folder that is read-only."""
    path = _path_beside(output)
    return os.access(path.parent, os.W_OK)


@contextmanager
def resume_file(output: Path) -> Iterator[ResumeFile]:
    """Open the resume file of the table `output`, which is `output` with ".resume" added, and lock it.

    If the block raises before any row is recorded, the empty file is deleted. Raises `InputError` if another run has
    the lock, or something else is at that path.
    """
    path = _path_beside(output)
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is in the way: it is not a file; move it, or choose another --output")
    with writing(path), path.open("a+b") as file:
        if not _locked(file, path):
            raise InputError(f"another run is making {output}: wait for it to end, or choose another --output")
        resume = ResumeFile(path, file)
        try:
            yield resume
        except BaseException:
            if path.exists() and path.stat().st_size == len(_FIRST_LINE):
                resume.remove()
            raise
