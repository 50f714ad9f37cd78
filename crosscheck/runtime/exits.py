"""How a command ends: its exit status, and the one line that says why.

Every command runs its work through `run_command`. So a status means the same in all of them, and `FAILED` always means
that a result was judged, and never that the machine got in the way.
"""

import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from .streams import guarded_streams
from .terminal import tell

#: A check or a validation failed, or a value could not be confirmed.
FAILED = 1
#: The work could not be done: the input is unusable, or there was no memory, no room on the disk or no connection.
UNUSABLE = 2
#: A fault of our own. The number is EX_SOFTWARE of sysexits.h.
INTERNAL_ERROR = 70
#: After Ctrl-C and after a closed pipe: 128 plus the number of SIGINT or SIGPIPE, as in a shell.
INTERRUPTED = 130
PIPE_CLOSED = 141
#: Bytes that are held during the work. If it uses up all other memory, they leave enough to say so.
_RESERVE = 2**22


@contextmanager
def _tidy_termination() -> Iterator[None]:
    """Let SIGTERM and SIGHUP unwind the stack, so that a solver under test is stopped and no draft is left behind.

    A signal that is ignored, as SIGHUP is under nohup, stays ignored. Ctrl-C always ends in KeyboardInterrupt, although
    a library that it interrupts while loading may raise something else in its place.
    """
    numbers = [signal.SIGINT, signal.SIGTERM, *([signal.SIGHUP] if sys.platform != "win32" else [])]
    if threading.current_thread() is not threading.main_thread():
        numbers = []
    handlers = {number: signal.getsignal(number) for number in numbers}
    previous = {number: handler for number, handler in handlers.items() if handler != signal.SIG_IGN}
    interrupted = False

    def unwind(number: int, _: object) -> None:
        nonlocal interrupted
        if number == signal.SIGINT:
            interrupted = True
            raise KeyboardInterrupt
        for other in previous:  # A closing terminal sends two, and the second must not cut the tidying short.
            signal.signal(other, signal.SIG_IGN)
        sys.exit(128 + number)

    for number in previous:
        signal.signal(number, unwind)
    try:
        yield
    except Exception as error:
        if interrupted:
            raise KeyboardInterrupt from error
        raise
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler or signal.SIG_DFL)


def _explained(error: BaseException) -> tuple[int, str]:
    """The exit status and the message for whatever ended a command."""
    if isinstance(error, KeyboardInterrupt):
        return INTERRUPTED, "interrupted"
    if isinstance(error, MemoryError):
        return UNUSABLE, "out of memory"
    if isinstance(error, ImportError):  # This is also how a lack of memory shows, while a library is being loaded.
        cause = str(error.__cause__ or error).strip().rpartition("\n")[2]
        return UNUSABLE, f"a library could not be loaded: {cause}"
    if isinstance(error, OSError):
        return UNUSABLE, f"{error.filename}: {error.strerror}" if error.filename else str(error)
    from reference.problem import AccuracyError, InputError

    if isinstance(error, InputError | AccuracyError):
        return FAILED if isinstance(error, AccuracyError) else UNUSABLE, str(error)
    traceback.print_exception(error)
    return INTERNAL_ERROR, "this is a fault of the program; please report it, with the lines above"


def run_command(name: str, work: Callable[[], int]) -> int:
    """Do a command's `work`, and return its exit status. If it is cut short, say why, after the command's `name`.

    SystemExit passes through, as argparse raises it after --help.
    """
    with guarded_streams():
        try:
            with _tidy_termination():
                reserve = bytes(_RESERVE)
                try:
                    return work()
                finally:
                    del reserve
                    sys.stdout.flush()
        except BrokenPipeError:
            return PIPE_CLOSED
        except (Exception, KeyboardInterrupt) as error:
            traceback.clear_frames(error.__traceback__)  # It frees the memory that the work held.
            status, message = _explained(error)
            tell(f"{name}: {message}")
            return status
