"""Against a real Dask cluster, on the loopback interface only."""

import os
import signal
import socket
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import pytest

from crosscheck.cli import main
from crosscheck.tables import cluster
from reference import __version__

REQUEST = ["table", "--radius", "0.05", "--ratio", "2,3", "--length", "0.2:0.7:6", "--method", "tem", "--digits", "5"]


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def closed_port():
    """An address that is ours, and where nothing listens."""
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        yield f"tcp://127.0.0.1:{ours.getsockname()[1]}"


def local_cluster(workers, processes=True):
    return pytest.importorskip("distributed").LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=processes,
        protocol="tcp",
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_local_bytes():
    assert main([*REQUEST, "--workers", "1", "--output", "local.csv"]) == 0
    resume = Path("t.csv.resume")
    with local_cluster(2) as dask, ThreadPoolExecutor() as threads:
        victim = next(iter(dask.workers.values()))
        run = threads.submit(main, [*REQUEST, "--scheduler", dask.scheduler_address, "--output", "t.csv"])
        while not resume.exists() or resume.read_bytes().count(b"\n") < 3:
            assert not run.done()
            time.sleep(0.002)
        address = victim.worker_address
        os.kill(victim.pid, signal.SIGKILL)
        assert run.result(timeout=300) == 0
        assert address not in dask.scheduler.workers
    assert Path("t.csv").read_bytes() == Path("local.csv").read_bytes()


@pytest.mark.slow
def test_a_run_goes_on_when_its_only_worker_comes_back_on_another_port(tmp_path):
    once = f"import os\nif not os.path.exists(p := {str(tmp_path / 'died')!r}): os.mkdir(p); os.kill(os.getpid(), 9)"
    jobs, found = [int, partial(exec, once, {}), float], {}
    with local_cluster(1) as dask:
        first = dask.workers[0].worker_address
        results = cluster.run_on_cluster(jobs, "aaa", dask.scheduler_address)
        (run := threading.Thread(target=found.update, args=(results,), daemon=True)).start()
        run.join(90)
        assert found == {0: 0, 1: None, 2: 0.0}
        assert first not in dask.scheduler.workers


@pytest.mark.slow
def test_a_cluster_with_no_worker_is_waited_for(capsys):
    with local_cluster(0, processes=False) as dask, ThreadPoolExecutor() as threads:
        run = threads.submit(list, cluster.run_on_cluster([partial(pow, 3, 2)], "a", dask.scheduler_address))
        while "waiting for one" not in capsys.readouterr().err:
            assert not run.done()
            time.sleep(0.01)
        dask.scale(1)
        assert run.result(timeout=60) == [(0, 9)]


@pytest.mark.slow
def test_a_job_that_cannot_run_and_a_lost_scheduler_are_named():
    with local_cluster(1, processes=False) as dask:
        with pytest.raises(ChildProcessError, match=r"need monopole-admittance installed\. ModuleNotFoundError"):
            list(cluster.run_on_cluster([partial(__import__, "not_installed")], "a", dask.scheduler_address))
        results = cluster.run_on_cluster([int, int], "aa", dask.scheduler_address)
        assert next(results) == (0, 0)
    with pytest.raises(ConnectionError, match="was lost"):
        next(results)


@pytest.mark.slow
def test_a_worker_of_another_release_is_refused(monkeypatch):
    with local_cluster(1, processes=False) as dask:
        results = cluster.run_on_cluster([int, int], "aa", dask.scheduler_address)
        next(results)
        monkeypatch.setattr(cluster, "__version__", "0.0")
        with pytest.raises(ValueError, match=f"has monopole-admittance 0.0, and needs {__version__}"):
            next(results)


@pytest.mark.slow
def test_a_scheduler_with_another_dask_is_used_if_it_works_and_blamed_if_not(monkeypatch, capsys):
    with local_cluster(1, processes=False) as dask:
        address, ours = dask.scheduler_address, sys.modules["distributed"].__version__
        assert list(cluster.run_on_cluster([int], "a", address)) == [(0, 0)]
        assert "Dask" not in capsys.readouterr().err
        monkeypatch.setitem(dask.scheduler.handlers, "versions", lambda: {"packages": {"distributed": "2001.2.3"}})
        versions = f"has Dask 2001.2.3, and this machine has {ours}"
        assert list(cluster.run_on_cluster([int], "a", address)) == [(0, 0)]
        assert versions in capsys.readouterr().err
        # A scheduler that is too old cannot read the greeting of a new client.
        monkeypatch.setitem(dask.scheduler.handlers, "register-client", lambda comm, **_: comm.abort())
        with pytest.raises(ConnectionError, match=f"{versions}, and the run failed: install the same version"):
            list(cluster.run_on_cluster([int], "a", address))


@pytest.mark.slow
def test_an_unreachable_scheduler_is_named(closed_port, monkeypatch, capsys):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_TIMEOUT", 0.3)
    assert main([*REQUEST, "--scheduler", closed_port, "--output", "t.csv"]) == 2
    assert f"no Dask scheduler could be reached at {closed_port}" in capsys.readouterr().err
    assert os.listdir() == []


def test_without_dask_the_extra_is_named(closed_port, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert main([*REQUEST, "--scheduler", closed_port]) == 2
    assert 'needs the extra "dask"' in capsys.readouterr().err


def test_workers_and_scheduler_exclude_each_other(closed_port, capsys):
    assert main([*REQUEST, "--scheduler", closed_port, "--workers", "2"]) == 2
    assert "--workers cannot be combined with --scheduler" in capsys.readouterr().err
