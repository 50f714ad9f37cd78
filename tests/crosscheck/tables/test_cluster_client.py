"""What is asked of Dask, and what is made of its failures. A stand-in takes its place, so nothing is connected to."""

import logging
import sys
from concurrent.futures import CancelledError, Future
from contextlib import AbstractContextManager, nullcontext
from types import SimpleNamespace

import pytest

from crosscheck.tables import cluster
from crosscheck.tables.cluster import require_scheduler, run_on_cluster
from reference import InputError

ADDRESS = "tcp://127.0.0.1:8786"


class KilledWorker(Exception):
    pass


@pytest.fixture
def dask(monkeypatch):
    """It has as many workers as each of `counts` in turn, and then the last. It runs a job as soon as it is given."""
    dask = SimpleNamespace(__version__="7.1", theirs="7.1", counts=[2], submitted=[], KilledWorker=KilledWorker)

    class Client(AbstractContextManager):
        def __init__(self, address, timeout, set_as_default):
            assert (address, set_as_default) == (ADDRESS, False)

        def __exit__(self, *_):
            pass

        def nthreads(self):
            return range(dask.counts.pop(0) if dask.counts[1:] else dask.counts[0])

        def submit(self, function, *arguments, pure):
            assert not pure and logging.getLogger("distributed.client").disabled
            dask.submitted.append(Future())
            dask.submitted[-1].set_result(function(*arguments))
            return dask.submitted[-1]

    async def versions():
        return {"packages": {"distributed": dask.theirs}}

    dask.Client, dask.get_worker = Client, None
    dask.rpc = lambda address, timeout: nullcontext(SimpleNamespace(versions=versions))
    monkeypatch.setitem(sys.modules, "distributed", dask)
    monkeypatch.setitem(sys.modules, "distributed.versions", SimpleNamespace(VersionMismatchWarning=UserWarning))
    monkeypatch.setattr(cluster, "_POLL_INTERVAL", 0)
    monkeypatch.setattr(cluster, "run_job", lambda job: job())
    return dask


def test_each_worker_has_one_job_at_a_time_and_stays_with_its_group(dask, capsys):
    dask.counts = [0, 0, 2]
    found = [(*done, len(dask.submitted)) for done in run_on_cluster([x.upper for x in "vwxyz"], "aabbc", ADDRESS)]
    assert found == [(0, "V", 2), (2, "X", 3), (1, "W", 4), (3, "Y", 5), (4, "Z", 5)]
    assert capsys.readouterr().err == "monopole table: the cluster has no workers; waiting for one\n"
    assert not logging.getLogger("distributed.client").disabled


def test_with_no_jobs_the_scheduler_is_not_needed(dask):
    del dask.rpc
    assert list(run_on_cluster([], [], ADDRESS)) == []


@pytest.mark.parametrize(
    ("theirs", "error", "kind", "message"),
    [
        ("7.1", InputError("a bad row"), InputError, "^a bad row$"),
        ("7.1", KilledWorker(), ChildProcessError, "^one row's worker died again and again; it may need more memory$"),
        ("7.1", CancelledError(), ConnectionError, f"^the Dask scheduler at {ADDRESS} was lost$"),
        ("7.1", KeyError(3), ChildProcessError, "could not run a row; .* installed. KeyError: 3$"),
        ("6.9", KeyError(3), ConnectionError, "has Dask 6.9, and this machine has 7.1, and the run failed"),
    ],
)
def test_a_failure_is_put_down_to_its_likely_cause(dask, capsys, theirs, error, kind, message):
    def job():
        raise error

    dask.theirs = theirs
    with pytest.raises(kind, match=message):
        list(run_on_cluster([job], "a", ADDRESS))
    assert ("warning: the scheduler" in capsys.readouterr().err) == (theirs != "7.1")


def test_a_port_is_from_1_to_65535():
    for address in ("localhost:1", "tls://[::1]:65535"):
        require_scheduler(address)
    for address in ("localhost:0", "localhost:65536", "localhost"):
        with pytest.raises(InputError, match=f"^--scheduler = '{address}' is not an address of the form"):
            require_scheduler(address)
