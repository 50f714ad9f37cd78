"""Running a table's rows on a Dask cluster, for `monopole table --scheduler`.

`run_on_cluster` takes the place of the local workers in `making`. Workers may join, die and restart during a run, and
need no shared files. Dask is an optional extra, so it is imported only when a job is run.
"""

import asyncio
import logging
import queue
import re
import warnings
from collections.abc import Callable, Generator, Hashable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any, TypeVar

from reference.problem import InputError, __version__, shown

from ..runtime.terminal import tell
from ..runtime.workers import Backlog, run_job

T = TypeVar("T")

#: Seconds to wait for the scheduler's answer.
CONNECT_TIMEOUT = 10.0
#: Seconds between looks at which workers have come and gone.
_POLL_INTERVAL = 1.0
_ADDRESS = re.compile(r"(?:(?:tcp|tls)://)?(?:[A-Za-z0-9_.-]{1,253}|\[[0-9A-Fa-f:.]{2,45}\]):([0-9]{1,5})")


def require_scheduler(address: str) -> None:
    """Raise `InputError` unless `address` is a host and a port. Given none, Dask would start a cluster of its own."""
    match = _ADDRESS.fullmatch(address)
    if not match or not 0 < int(match[1]) < 2**16:
        raise InputError(f"--scheduler = {shown(address)} is not an address of the form tcp://HOST:PORT")


def _on_worker(job: Callable[[], T], wanted: str) -> T:
    """Run the job on a worker, unless its release is not the `wanted` one and so might read the row differently."""
    from distributed import get_worker

    if __version__ != wanted:
        raise InputError(
            f"the worker at {get_worker().address} has monopole-admittance {__version__}, and needs {wanted}"
        )
    return run_job(job)


def _results(client: Any, jobs: Sequence[Callable[[], T]], backlog: Backlog) -> Generator[tuple[int, T], None, None]:
    """Submit the jobs through a Dask `client`, and yield each one's index and result as it finishes.

    As many jobs are out as there are workers, so the next of a group goes to the worker that has just come free. No job
    names a worker: Dask would keep it waiting for that address, though the worker came back on another.
    """
    version = __version__
    running: dict[Any, int] = {}
    done: queue.SimpleQueue[Any] = queue.SimpleQueue()
    last = None  # The job that has just finished, whose group the next one should continue.
    warned = False
    while backlog or running:
        workers = len(client.nthreads())
        if not workers and not warned:
            tell("monopole table: the cluster has no workers; waiting for one")
            warned = True
        while backlog and len(running) < workers:
            index = backlog.take(last)
            last = None
            future = client.submit(_on_worker, jobs[index], version, pure=False)
            running[future] = index
            future.add_done_callback(done.put)
        try:
            future = done.get(timeout=_POLL_INTERVAL)
        except queue.Empty:
            continue
        last = running.pop(future)
        yield last, future.result()


@contextmanager
def _quiet_client() -> Iterator[None]:
    """Silence the client's log, which would print a traceback for a lost scheduler that we report in one line."""
    logger = logging.getLogger("distributed.client")
    before = logger.disabled
    logger.disabled = True
    try:
        yield
    finally:
        logger.disabled = before


async def _release_at(address: str) -> str:
    """The release of Dask that the scheduler runs. It answers this even if it can take no job from ours."""
    from distributed import rpc

    async with rpc(address, timeout=CONNECT_TIMEOUT) as scheduler:
        versions = await asyncio.wait_for(scheduler.versions(), CONNECT_TIMEOUT)
    return str(versions["packages"]["distributed"])


def _connected(address: str) -> Any:
    """A Dask client of the scheduler at `address`."""
    from distributed import Client
    from distributed.versions import VersionMismatchWarning

    class TidyClient(Client):
        def start(self, **options: Any) -> None:
            try:
                super().start(**options)
            except Exception:
                self.close()  # Left to itself, it would hang as Python exits, and then print a traceback.
                raise

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", VersionMismatchWarning)  # `run_on_cluster` says in one line what matters.
        return TidyClient(address, timeout=CONNECT_TIMEOUT, set_as_default=False)


def run_on_cluster(
    jobs: Sequence[Callable[[], T]], groups: Sequence[Hashable], address: str
) -> Generator[tuple[int, T], None, None]:
    """Run jobs on a Dask cluster as `run_grouped` does locally: yield each one's index and result as it finishes.

    Args:
        jobs: Functions of no arguments, which must pickle.
        groups: The group of each job. Jobs of one group share work, and so are handed out one after another.
        address: That of the scheduler, such as tcp://127.0.0.1:8786.

    Raises:
        InputError: Dask is not installed, a worker has another release, or a job refused its row.
        ConnectionError: The scheduler cannot be reached, was lost, or has a Dask that does not work with ours.
        ChildProcessError: A job killed its worker again and again, or could not be run there.
    """
    if not jobs:
        return
    try:
        import distributed
    except ImportError:
        raise InputError('--scheduler needs the extra "dask": pip install "dask[distributed]"') from None
    try:
        theirs = asyncio.run(_release_at(address))
    except (OSError, TypeError, RuntimeError) as error:  # The last two are for TLS without its certificates.
        raise ConnectionError(f"no Dask scheduler could be reached at {address}: {error}") from None
    differing = None
    if theirs != distributed.__version__:
        differing = f"the scheduler at {address} has Dask {theirs}, and this machine has {distributed.__version__}"
        tell(f"monopole table: warning: {differing}")
    try:
        with _quiet_client(), _connected(address) as client:
            yield from _results(client, jobs, Backlog(groups))
    except (InputError, MemoryError):
        raise
    except distributed.KilledWorker:
        raise ChildProcessError("one row's worker died again and again; it may need more memory") from None
    except Exception as error:  # Dask has no one class for a message or a job that the other end cannot read.
        if differing:
            raise ConnectionError(f"{differing}, and the run failed: install the same version everywhere") from None
        if isinstance(error, CancelledError | OSError):
            raise ConnectionError(f"the Dask scheduler at {address} was lost") from None
        raise ChildProcessError(
            f"the cluster at {address} could not run a row; its scheduler and its workers all need "
            f"monopole-admittance installed. {type(error).__name__}: {error}"
        ) from None
