"""A command whose disk, streams or memory fail it says so in one line, and its status is never that of a verdict."""

import ctypes
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from crosscheck.cli import main
from crosscheck.runtime.exits import run_command
from reference import AccuracyError, InputError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs the limits and the devices of Linux")
DIPOLE = "--dipole --radius 1mm --length 1m --gap 20mm"
SWEEP = f"sweep {DIPOLE} --frequency 100MHz:200MHz:100"
TABLE = "table --radius 0.05 --ratio 2 --length 0.2:0.7:8 --method tem --digits 5 --workers 2"
PULSE = f"pulse {DIPOLE} --gaussian 5ns --time -30ns:60ns:200"


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def shell(line, **options):
    """The status and the standard error of a line of bash, in which `monopole` is the command."""
    # Under `ulimit -f`, Python would leave bytecode that is cut short. Its option -B does not reach the workers.
    script = f'monopole() {{ PYTHONDONTWRITEBYTECODE=1 "$0" -m crosscheck "$@"; }}; {line}'
    done = subprocess.run(["bash", "-c", script, sys.executable], capture_output=True, text=True, **options)
    return done.returncode, done.stderr


def python(script):
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)


def raising(error):
    def work():
        raise error

    return work


@pytest.mark.parametrize(
    ("error", "status", "message"),
    [
        (AccuracyError("no two rules agree"), 1, "no two rules agree"),
        (InputError("the radius is missing"), 2, "the radius is missing"),
        (MemoryError(), 2, "out of memory"),
        (OSError(28, "No space left on device", "t.csv"), 2, "t.csv: No space left on device"),
        (ConnectionError("the scheduler was lost"), 2, "the scheduler was lost"),
        (ImportError("much advice\n\nfailed to map\n"), 2, "a library could not be loaded: failed to map"),
        (KeyboardInterrupt(), 130, "interrupted"),
    ],
)
def test_what_ends_a_command_has_a_status_and_one_line(capsys, error, status, message):
    assert run_command("monopole x", raising(error)) == status
    assert capsys.readouterr() == ("", f"monopole x: {message}\n")


def test_a_fault_of_our_own_is_not_a_failed_validation(capsys):
    assert run_command("monopole x", lambda: 1 / 0) == 70
    error = capsys.readouterr().err
    assert "ZeroDivisionError" in error and "please report it" in error


@pytest.mark.parametrize(
    ("command", "unbuffered"),
    [
        (SWEEP, "1"),
        ("table --export figure-8", "1"),
        ("table --export figure-8", ""),
        pytest.param(PULSE, "1", marks=pytest.mark.slow),
    ],
)
def test_a_full_disk_under_standard_output_is_named(command, unbuffered):
    status, error = shell(f"export PYTHONUNBUFFERED={unbuffered}; ulimit -f 4; monopole {command} > cut.csv")
    expected = f"monopole {command.split()[0]}: standard output ({Path('cut.csv').resolve()}): File too large\n"
    assert (status, error) == (2, expected)


def test_a_full_disk_under_an_output_is_named_and_the_old_file_stays():
    Path("y.s1p").write_text("old")
    assert shell(f"ulimit -f 1; monopole {SWEEP} -o y.s1p") == (2, "monopole sweep: y.s1p: File too large\n")
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"y.s1p": "old"}


@pytest.mark.slow
def test_a_table_goes_on_after_its_resume_file_has_filled_the_disk():
    status, error = shell(f"ulimit -f 1; monopole {TABLE} -o t.csv")
    assert status == 2 and error.endswith("t.csv.resume: File too large\n")
    assert main(f"{TABLE} -o t.csv".split()) == main(f"{TABLE} -o whole.csv".split()) == 0
    assert Path("t.csv").read_bytes() == Path("whole.csv").read_bytes()


@pytest.mark.parametrize("words", ["--version", "--help"])
@pytest.mark.parametrize(("redirection", "cause"), [(">&-", "it is closed"), (">/dev/full", "No space left on device")])
def test_standard_output_that_takes_nothing(words, redirection, cause):
    status, error = shell(f"monopole {words} {redirection}")
    assert (status, error.partition(": ")[2]) == (2, f"standard output: {cause}\n")


@pytest.mark.slow
@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full", "<&- >&- 2>&-"])
def test_a_good_run_needs_no_stream_but_that_of_its_result(redirection):
    assert shell(f"monopole {TABLE} -o t.csv {redirection}") == (0, "")
    assert main(f"{TABLE} -o whole.csv".split()) == 0
    assert Path("t.csv").read_bytes() == Path("whole.csv").read_bytes()


def test_a_refusal_keeps_its_status_without_standard_error():
    assert shell("monopole admittance --radius -1 2>&- >printed") == (2, "")
    assert Path("printed").read_text() == ""


def test_a_reader_that_has_left_is_no_fault():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([sys.executable, "-m", "crosscheck", "--help"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def without_roots_rights():
    """The superuser then obeys a folder's permissions: this drops CAP_DAC_OVERRIDE, by PR_CAPBSET_DROP."""
    ctypes.CDLL(None).prctl(24, 1)


@pytest.mark.slow
@pytest.mark.parametrize("command", [SWEEP, TABLE], ids=["sweep", "table"])
def test_a_writable_output_in_a_read_only_folder_is_written(command):
    Path("locked").mkdir()
    Path("locked/y.csv").write_text("old\n" * 10_000)
    Path("locked").chmod(0o555)
    if shell("true > locked/other", preexec_fn=without_roots_rights)[0] == 0:
        pytest.skip("no folder is read-only for this user")
    status, error = shell(f"monopole {command} -o locked/y.csv", preexec_fn=without_roots_rights)
    assert status == main(f"{command} -o y.csv".split()) == 0
    assert Path("locked/y.csv").read_bytes() == Path("y.csv").read_bytes()
    assert ("cannot be resumed" in error) == (command == TABLE)
    status, error = shell(f"monopole {command} -o locked/new.csv", preexec_fn=without_roots_rights)
    assert status == 2 and error.endswith("cannot write locked/new.csv: permission denied\n")


def test_a_command_that_uses_up_every_byte_can_still_say_so():
    done = python("""
import resource, sys
from crosscheck.runtime.exits import run_command
resource.setrlimit(resource.RLIMIT_AS, (2**26, 2**26))
kept = None
def work():
    global kept
    while True:
        kept = (kept, 0.0)
sys.exit(run_command("monopole x", work))
""")
    assert (done.returncode, done.stderr) == (2, "monopole x: out of memory\n")


@pytest.mark.parametrize(
    ("module", "status", "said"),
    [("argparse", -signal.SIGINT, ""), ("numpy", 130, "monopole admittance: interrupted\n")],
)
def test_ctrl_c_while_a_module_loads_gives_no_traceback(module, status, said):
    """A library that is interrupted while it loads may call that an ImportError, as NumPy does."""
    done = python(f"""
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
def interrupt(event, arguments):
    if event == "import" and arguments[0] == "{module}":
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise ImportError("it is not installed properly") from None
sys.addaudithook(interrupt)
sys.argv[1:] = "admittance --radius 0.01 --ratio 2".split()
from crosscheck.__main__ import start
sys.exit(start())
""")
    assert (done.returncode, done.stderr) == (status, said)


@pytest.mark.parametrize(
    ("name", "handler", "status"), [("SIGHUP", "SIG_DFL", 129), ("SIGTERM", "SIG_DFL", 143), ("SIGHUP", "SIG_IGN", 0)]
)
def test_a_signal_unwinds_unless_it_was_ignored(name, handler, status):
    script = f"""
import signal, sys
from crosscheck.cli import admittance, main
signal.signal({getattr(signal, name):d}, signal.{handler})
def run(_):
    try:
        signal.raise_signal(signal.{name})
    finally:
        signal.raise_signal(signal.{name})
        print("tidied")
    return 0
admittance.run = run
sys.exit(main(["admittance"]))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (status, "tidied\n")
