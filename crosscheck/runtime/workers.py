"""Independent jobs, run on every core.

A job is a callable with no arguments that can be pickled. `run_jobs` and `run_grouped` hand such jobs to worker
processes and yield the results as they finish; with one worker or one job, they run them in this process. Sweeps,
tables and checks use them, chiefly because `reference` takes seconds for each value.
"""

import os
import signal
import sys
import threading
import traceback
from collections import defaultdict, deque
from collections.abc import Callable, Generator, Hashable, Iterator, Sequence
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from threadpoolctl import threadpool_limits

T = TypeVar("T")
#: The largest number of processes that a user may ask for.
MOST_WORKERS = 1024
#: The number of SIGKILL, with which a system that is out of memory ends a process.
_KILL = 9


def core_count() -> int:
    """The cores that this process may use, within a container's quota."""
    import joblib

    return joblib.cpu_count()


class Backlog:
    """The indices of the jobs that have not started. It is true while any are left.

    `groups` has a key for each job. Jobs with the same key share cached work, so a worker stays with its group.
    """

    def __init__(self, groups: Sequence[Hashable]) -> None:
        self._groups = groups
        self._waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for index, group in enumerate(groups):
            self._waiting[group].append(index)
        self._untouched = deque(self._waiting)

    def __bool__(self) -> bool:
        return bool(self._waiting)

    def take(self, after: int | None = None) -> int:
        """Remove and return the index of the next job for a worker that last did job `after`, or None if it is fresh.

        The job is from the same group if that has any left; otherwise from a group that nobody has started; and
        otherwise from the group with the most jobs left.
        """
        if after is not None and self._groups[after] in self._waiting:
            group = self._groups[after]
        elif self._untouched:
            group = self._untouched.popleft()
        else:
            group = max(self._waiting, key=lambda other: len(self._waiting[other]))
        index = self._waiting[group].popleft()
        if not self._waiting[group]:
            del self._waiting[group]
        return index


def run_job(job: Callable[[], T]) -> T:
    """Call `job` in this process, with BLAS limited to one thread."""
    with threadpool_limits(1):  # The matrices are small: more BLAS threads only slow them.
        return job()


def _serve(pipe: Connection, lifeline: Connection) -> None:
    """The main loop of a worker: receive a job, and send back (result, None) or (None, exception).

    The worker leaves Ctrl-C to its parent, and does not outlive it: the `lifeline` closes when the parent ends.
    """

    def follow_parent() -> None:
        wait([lifeline])
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()
    with suppress(EOFError, ConnectionError):
        while True:
            job = pipe.recv()
            try:
                pipe.send((run_job(job), None))
            except Exception as error:
                error.add_note(f"In a worker process:\n{traceback.format_exc()}")
                pipe.send((None, error))


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Hold back Ctrl-C from a process that is started in this block, which could not yet ignore it by itself."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # Were Python to start this helper inside the block, it would lift the hold.
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


class _Worker:
    """A process with a pipe of its own, so that its death shows as the end of that pipe and blocks nothing."""

    def __init__(self) -> None:
        # joblib's processes neither fork this one, nor run the caller's script again as Python's own would.
        from joblib.externals.loky.backend import get_context

        context = get_context("loky")
        self.pipe, theirs = context.Pipe()
        lifeline, self._lifeline = context.Pipe(duplex=False)
        self._process = context.Process(target=_serve, args=(theirs, lifeline))
        with _interrupts_held():
            self._process.start()
        theirs.close()
        lifeline.close()

    def begin(self, job: Callable[[], Any]) -> None:
        """Send the process a job, without waiting for it to be done."""
        with suppress(ConnectionError):  # `result` will say what became of the process.
            self.pipe.send(job)

    def result(self) -> Any:
        """Wait for the job's result. Raises the job's own exception, or ChildProcessError if the process died."""
        try:
            value, error = self.pipe.recv()
        except (EOFError, OSError):
            self._process.join(5)
            status = self._process.exitcode or 0
            cause = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
            advice = "; if the machine ran out of memory, try fewer --workers" if status == -_KILL else ""
            raise ChildProcessError(f"a worker process {cause}{advice}") from None
        if error is not None:
            raise error
        return value

    def stop(self) -> None:
        """End the process, even in the middle of a job."""
        self._lifeline.close()
        self._process.terminate()
        self._process.join()
        self.pipe.close()


def run_grouped(
    jobs: Sequence[Callable[[], T]], groups: Sequence[Hashable], workers: int | None = None
) -> Generator[tuple[int, T], None, None]:
    """Like `run_jobs`, but jobs that share cached work stay on one process for as long as no other is idle.

    `groups` has a key for each job, which is the same for jobs that share work.
    """
    backlog = Backlog(groups)
    count = min(workers or core_count(), len(jobs))
    if count <= 1:
        index = None
        while backlog:
            index = backlog.take(index)
            yield index, run_job(jobs[index])
        return
    pool: list[_Worker] = []
    # By its pipe: each worker that has a job, and the index of that job.
    busy: dict[Any, tuple[_Worker, int]] = {}

    def assign(worker: _Worker, after: int | None) -> None:
        if backlog:
            index = backlog.take(after)
            busy[worker.pipe] = worker, index
            worker.begin(jobs[index])

    try:
        for _ in range(count):
            pool.append(_Worker())
            assign(pool[-1], None)
        while busy:
            for pipe in wait(list(busy)):
                worker, index = busy.pop(pipe)
                result = worker.result()
                assign(worker, index)
                yield index, result
    finally:
        for worker in pool:
            worker.stop()


def run_jobs(jobs: Sequence[Callable[[], T]], workers: int | None = None) -> Generator[tuple[int, T], None, None]:
    """Yield each job's index and result, as it finishes. Jobs start in order, and must pickle.

    `workers` is the most processes to use; None for one a core. A job's exception is raised here, and a worker that
    dies raises `ChildProcessError`.
    """
    return run_grouped(jobs, range(len(jobs)), workers)
