"""The resume file: every finished row, on disk at once. Format version 1.

After the first line, each line is a CRC-32 and a JSON pair: everything that decides a row, and its cells. So a
line is right for whichever request wants that row, and one that is torn or damaged costs only itself.
"""

import json
import os
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from reference.problem import InputError

from .files import VERSION, require_version

_TITLE = b"# monopole-admittance resume file, format_version: "
_FIRST_LINE = b"%b%d\n" % (_TITLE, VERSION)


class ResumeFile:
    """`finished` maps a row's key to its cells."""

    def __init__(self, path: Path, file: BinaryIO) -> None:
        self.path, self._file = path, file
        self.finished: dict[tuple[str, ...], list[str]] = {}
        file.seek(0)
        line = file.readline(2 * len(_FIRST_LINE))
        if _FIRST_LINE.startswith(line) and line != _FIRST_LINE:  # New, or torn in its first line.
            self._append(_FIRST_LINE[len(line) :])
            return
        if not line.startswith(_TITLE):
            raise InputError(f"{path} is in the way: it is not a resume file; move it, or choose another --output")
        require_version(line[len(_TITLE) :].strip().decode(errors="replace"), str(path))
        for line in file:
            checksum, _, record = line.rstrip().partition(b" ")
            if checksum == b"%08x" % zlib.crc32(record):
                with suppress(ValueError, TypeError):
                    key, cells = json.loads(record)
                    self.finished[tuple(key)] = list(map(str, cells))
        if not line.endswith(b"\n"):
            self._append(b"\n")

    def add(self, key: tuple[str, ...], cells: list[str]) -> None:
        record = json.dumps([key, cells]).encode()
        self._append(b"%08x %b\n" % (zlib.crc32(record), record))
        self.finished[key] = cells

    def _append(self, data: bytes) -> None:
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


@contextmanager
def resume_file(output: Path) -> Iterator[ResumeFile]:
    """The resume file of the table `output`, locked against other runs. It is not left behind empty."""
    output = output.resolve() if output.is_symlink() else output
    path = output.with_name(f"{output.name}.resume")
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is in the way: it is not a file; move it, or choose another --output")
    with path.open("a+b") as file:
        if not _locked(file, path):
            raise InputError(f"another run is making {output}: wait for it to end, or choose another --output")
        resume = ResumeFile(path, file)
        try:
            yield resume
        except BaseException:
            if path.exists() and path.stat().st_size == len(_FIRST_LINE):
                resume.remove()
            raise
