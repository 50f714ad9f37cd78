import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import mpmath
import pytest

from crosscheck import load_table
from crosscheck.cli import main
from crosscheck.tables import making
from crosscheck.tables.resume import resume_file
from reference import __version__

FROZEN = Path(__file__).with_name("format_version_1")
REQUEST = ["table", "--radius", "0.01", "--ratio", "2,3,4", "--workers", "1", "--output", "t.csv"]
#: Twelve real rows of one feed.
REAL = ["table", "--radius", "0.05", "--ratio", "2", "--length", "0.2:1.3:12", "--method", "tem", "--digits", "5"]
OUTPUT, RESUME = Path("t.csv"), Path("t.csv.resume")
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals")


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def attempt(monkeypatch):
    """Runs the command on made-up values, with Ctrl-C at the row of one ratio. Gives the ratios computed."""

    def run(*options, stop=None, status=0):
        ratios = []

        def compute(_, row, impedance, digits):
            if row["ratio"] == stop:
                raise KeyboardInterrupt
            ratios.append(row["ratio"])
            return [row["ratio"], str(digits)]

        monkeypatch.setattr(making, "compute_row", compute)
        assert main([*REQUEST, *options]) == (130 if stop else status)
        return "".join(ratios)

    return run


def test_a_run_goes_on_from_wherever_its_resume_file_was_torn(attempt):
    attempt()
    whole = OUTPUT.read_bytes()
    assert attempt(stop="4") == "23"
    saved = RESUME.read_bytes()
    ends = [index for index, byte in enumerate(saved) if byte == ord("\n")]
    for size in (0, 1, ends[0], ends[0] + 1, ends[0] + 12, ends[1] - 1, ends[1], ends[2] - 1, ends[2], len(saved)):
        RESUME.write_bytes(saved[:size])
        assert attempt(stop="4") == "23"[sum(end <= size for end in ends[1:]) :]
        assert attempt() == "4"
        assert OUTPUT.read_bytes() == whole
        assert not RESUME.exists()


def test_a_damaged_row_is_computed_again(attempt):
    attempt(stop="4")
    RESUME.write_bytes(RESUME.read_bytes().replace(b'["2", "30"]', b'["7", "30"]') + b"\0\0\xff\n00000000 \n")
    assert attempt() == "24"
    assert load_table(OUTPUT).column("conductance") == ["2", "3", "4"]


@pytest.mark.parametrize("other", ["--digits 20", "--free-space-impedance 120pi", "--method report", "--end rod"])
def test_another_request_neither_uses_nor_loses_the_finished_rows(attempt, capsys, other):
    attempt(stop="4")
    assert attempt(*other.split()) == "234"
    assert "kept for 2 rows of another request" in capsys.readouterr().err
    assert attempt() == "4"


def test_a_longer_request_uses_the_finished_rows(attempt):
    attempt(stop="4")
    assert attempt("--end", "tube,rod") == "2344"


def test_an_interrupted_run_with_no_finished_row_leaves_nothing(attempt):
    attempt(stop="2")
    assert os.listdir() == []


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"My career so far\n", "not a resume file"),
        (b"# monopole-admittance resume file, format_version: 3\n", "format version '3'"),
        (b"# monopole-admittance resume file, format_version: 10\n", "format version '10'"),
    ],
)
def test_a_file_that_we_cannot_read_is_left_alone(attempt, capsys, content, message):
    RESUME.write_bytes(content)
    assert attempt(status=2) == ""
    assert message in capsys.readouterr().err
    assert RESUME.read_bytes() == content


def test_a_second_run_on_one_output_is_refused(attempt, capsys):
    with resume_file(OUTPUT):
        assert attempt(status=2) == ""
        assert RESUME.exists()
    assert "another run is making t.csv" in capsys.readouterr().err
    assert attempt() == "234"


def test_a_full_disk_spoils_neither_the_old_table_nor_the_rows(attempt, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    OUTPUT.write_text("old")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", full)
        assert attempt(status=2) == "234"
    assert OUTPUT.read_text() == "old"
    assert attempt() == ""


def test_a_resume_file_of_version_1_is_used(monkeypatch):
    shutil.copy(FROZEN / "table.csv.resume", RESUME)
    monkeypatch.delattr(making, "compute_row")
    assert main(["table", str(FROZEN / "table.csv"), "--digits", "8", "--workers", "1", "--output", "t.csv"]) == 0
    assert load_table(OUTPUT).rows == load_table(FROZEN / "table.csv").rows
    assert load_table(OUTPUT).versions == "monopole-admittance 0.1.0; mpmath unknown"


def test_a_resume_file_of_version_1_becomes_version_2_with_its_first_new_row_and_keeps_its_own(attempt):
    old = (FROZEN / "table.csv.resume").read_bytes()
    RESUME.write_bytes(old)
    attempt(stop="2")
    assert RESUME.read_bytes() == old
    attempt(stop="4")
    assert RESUME.read_bytes().startswith(old.replace(b"format_version: 1", b"format_version: 2"))
    with resume_file(OUTPUT) as resume:
        assert [row.release for row in resume.finished.values()] == ["0.1.0"] * 2 + [__version__] * 2


def test_a_table_names_the_versions_that_computed_its_rows_and_no_other(attempt, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(making, "__version__", "0.0.1")
        earlier.setattr(mpmath, "__version__", "0.9")
        attempt(stop="3")
    attempt("--end", "rod")
    assert load_table(OUTPUT).versions == f"monopole-admittance {__version__}; mpmath {mpmath.__version__}"
    assert attempt() == "34"
    assert load_table(OUTPUT).versions == f"monopole-admittance 0.0.1, {__version__}; mpmath 0.9, {mpmath.__version__}"


def finished():
    return RESUME.read_bytes().split(b"\n")[1:-1] if RESUME.exists() else []


def started(workers, rows):
    """The real command in a process group of its own, once its resume file has this many rows."""
    # A test run that was started in the background ignores SIGINT, and would pass that on.
    heed = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    command = [sys.executable, "-c", f"{heed}; import sys, crosscheck.cli as c; sys.exit(c.main())", *REAL]
    process = subprocess.Popen(
        [*command, "--workers", workers, "--output", "t.csv"], stderr=subprocess.PIPE, text=True, start_new_session=True
    )
    while len(finished()) < rows:
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.002)
    return process


@posix
@pytest.mark.slow
def test_real_kills_lose_no_row_and_spoil_no_table(capsys):
    assert main([*REAL, "--workers", "1", "--output", "whole.csv"]) == 0
    OUTPUT.write_text("old")
    kept = []
    for workers in "12":
        process = started(workers, len(kept) + 2)
        process.kill()
        # Standard error closes only when every worker has followed its parent.
        assert "Traceback" not in process.communicate(timeout=60)[1]
        assert process.returncode == -signal.SIGKILL
        assert OUTPUT.read_text() == "old"
        assert finished()[: len(kept)] == kept
        kept = finished()
    assert len(set(kept)) == len(kept) < 12
    assert main([*REAL, "--workers", "1", "--output", "t.csv"]) == 0
    assert f"{len(kept)} of 12 rows are already in" in capsys.readouterr().err
    assert OUTPUT.read_bytes() == Path("whole.csv").read_bytes()
    assert sorted(os.listdir()) == ["t.csv", "whole.csv"]


@posix
@pytest.mark.slow
def test_ctrl_c_says_what_is_kept():
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)  # As in the background, wherever this run was started.
    try:
        process = started("2", 3)
    finally:
        signal.signal(signal.SIGINT, before)
    os.killpg(process.pid, signal.SIGINT)
    error = process.communicate(timeout=60)[1]
    assert process.returncode == 130
    assert "finished rows for the next run" in error
    assert "Traceback" not in error
