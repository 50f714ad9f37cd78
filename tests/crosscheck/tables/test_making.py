"""From a request to a file: which rows are computed, what is kept on the way, and what a damaged table is told."""

import errno
import gc
import hashlib
import json
import os
import zlib
from dataclasses import replace

import pytest

from crosscheck import load_table
from crosscheck.runtime.progress import Progress
from crosscheck.tables import files, making
from crosscheck.tables.making import TableRequest, make, without_collection
from crosscheck.tables.resume import Computed, has_room, resume_file
from reference import AccuracyError, InputError

posix = pytest.mark.skipif(os.name != "posix", reason="needs links and flock")


def roots(*pairs):
    rows = [{"name": f"row {n}", "ratio": ratio, "mode": mode} for n, (ratio, mode) in enumerate(pairs)]
    return TableRequest("modal_root", "Some roots", "the command", rows, "120pi", 7)


@pytest.fixture
def run(monkeypatch):
    """Runs jobs last first, and keeps their groups. A root is its ratio and mode, and mode 9 cannot be confirmed."""

    def compute_row(quantity, row, impedance, digits):
        if row["mode"] == "9":
            raise AccuracyError(f"no luck at {row['ratio']}")
        return [f"{row['ratio']}.{row['mode']}"]

    def backwards(jobs, groups):
        backwards.groups = groups
        return ((index, jobs[index]()) for index in reversed(range(len(jobs))))

    monkeypatch.setattr(making, "compute_row", compute_row)
    return backwards


def test_only_the_rows_that_the_resume_file_lacks_are_computed(run, tmp_path, monkeypatch):
    counters = []
    monkeypatch.setattr(making, "Progress", lambda *given: counters.append(Progress(*given)) or counters[-1])
    request = roots(("3", "1"), ("4", "2"), ("5", "3"), ("3", "4"), ("3", "1"))
    with resume_file(tmp_path / "t.csv") as resume:
        resume.add(request.key(request.rows[1]), Computed(["kept"]))
        resume.add(request.key(request.rows[2]), Computed(["too", "wide"]))
        table = make(request, run, resume)
        assert sorted(row.cells for row in resume.finished.values()) == [["3.1"], ["3.4"], ["5.3"], ["kept"]]
    assert table.columns == ("ratio", "mode", "root", "digits", "name")
    assert table.column("root") == ["3.1", "kept", "5.3", "3.4", "3.1"]
    assert run.groups == [("3",), ("5",), ("3",)]
    assert [(counter.done, counter.total) for counter in counters] == [(4, 4)]


def test_the_first_row_that_is_not_confirmed_is_named(run):
    with pytest.raises(AccuracyError) as caught:
        make(roots(("3", "1"), ("4", "9"), ("5", "9")), run)
    assert str(caught.value) == (
        "2 of 3 rows could not be confirmed, so no table was written; the first has ratio = 4, mode = 9: no luck at 4"
    )


def test_the_versions_of_the_rows_are_listed_in_order(run, tmp_path):
    request = roots(*[("3", mode) for mode in "12345"])
    with resume_file(tmp_path / "t.csv") as resume:
        for row, n in zip(request.rows, "31524", strict=True):
            resume.add(request.key(row), Computed(["kept"], f"0.{n}", f"1.{n}"))
        table = make(request, run, resume)
    assert table.versions == "monopole-admittance 0.1, 0.2, 0.3, 0.4, 0.5; mpmath 1.1, 1.2, 1.3, 1.4, 1.5"


def test_a_table_shows_what_it_is_and_not_its_rows(run):
    assert repr(make(roots(("3", "1")), run)) == (
        "Table(quantity='modal_root', description='Some roots', columns=('ratio', 'mode', 'root', 'digits', 'name'))"
    )


def test_the_garbage_collector_is_paused():
    with without_collection():
        assert not gc.isenabled()


def test_a_row_is_on_disk_at_once_in_the_documented_form(tmp_path, monkeypatch):
    path, synced = tmp_path / "t.csv.resume", []
    monkeypatch.setattr(os, "fsync", lambda file: synced.append(os.fstat(file).st_size))
    with resume_file(tmp_path / "t.csv") as resume:
        resume.add(("a", "7"), Computed(["1.5"], "0.7", "1.9"))
    title, record = b"# monopole-admittance resume file, format_version: 2\n", b'[["a", "7"], ["1.5"], "0.7", "1.9"]'
    assert path.read_bytes() == title + f"{zlib.crc32(record):08x} ".encode() + record + b"\n"
    assert synced == [len(title), path.stat().st_size]


def test_a_folder_is_no_resume_file_and_a_missing_one_has_no_room(tmp_path):
    assert has_room(tmp_path / "t.csv") and not has_room(tmp_path / "missing" / "t.csv")
    (tmp_path / "t.csv.resume").mkdir()
    with pytest.raises(InputError, match="is in the way: it is not a file"), resume_file(tmp_path / "t.csv"):
        pass


@posix
def test_the_resume_file_of_a_link_is_beside_its_target_and_may_be_deleted_by_hand(tmp_path):
    (tmp_path / "link.csv").symlink_to(tmp_path / "t.csv")
    with pytest.raises(ZeroDivisionError), resume_file(tmp_path / "link.csv") as resume:
        (tmp_path / "t.csv.resume").unlink()
        resume.remove()
        raise ZeroDivisionError


@posix
def test_a_file_system_with_no_locks_does_not_stop_a_run(tmp_path, monkeypatch):
    def flock(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr("fcntl.flock", flock)
    with resume_file(tmp_path / "t.csv") as resume:
        assert resume.finished == {}


def table_of(rows):
    return replace(load_table("table-ii"), columns=tuple(rows[0]), rows=tuple(rows))


def test_the_size_that_is_foreseen_is_that_of_the_longest_json_and_room_for_a_header(monkeypatch):
    inputs, longest = [{"ratio": "2.5"}] * 1000, "-1.234567e-100"
    size = len(files.to_json(table_of([inputs[0] | {"real": longest, "imaginary": longest, "digits": "60"}] * 1000)))
    monkeypatch.setattr(files, "MOST_BYTES", size + 100_000)
    files.require_readable(inputs, 7, ("real", "imaginary"))
    monkeypatch.setattr(files, "MOST_BYTES", size + 99_000)
    with pytest.raises(InputError, match=r"^these 1000 rows would take \d+ bytes as JSON, above the limit"):
        files.require_readable(inputs, 7, ("real", "imaginary"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("written", [files.to_csv, files.to_json])
def test_a_long_file_is_read_to_its_end_with_its_names_as_they_were(tmp_path, monkeypatch, written, encoding):
    table = table_of([{"root": "-1.5e-03", "name": name} for name in ("x" * 110_000, "=A1", "'=A1")])
    (tmp_path / "t").write_bytes(written(table).encode(encoding))
    monkeypatch.setattr(files, "MOST_BYTES", (tmp_path / "t").stat().st_size)
    assert load_table(tmp_path / "t") == table


def test_json_that_an_earlier_release_signed_with_one_mark_for_both_names_opens():
    table = table_of([{"name": "=A1"}, {"name": "'=A1"}])
    head = files.to_csv(table).partition("# sha256")[0]
    checksum = hashlib.sha256(f"{head}name\n'=A1\n'=A1\n".encode()).hexdigest()
    assert files.parse(json.dumps(json.loads(files.to_json(table)) | {"sha256": checksum}).encode(), "t") == table


TWO_ROWS = table_of([{"mode": "3", "root": "-1.5e-03"}, {"mode": "4", "root": "2.5e-03"}])
CSV, DOCUMENT = files.to_csv(TWO_ROWS), json.loads(files.to_json(TWO_ROWS))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (CSV.replace("4,2.5e-03\n", ""), "it has 1 row, and should have '2'"),
        (CSV.replace("4,2.5e-03", "4"), "a row does not have the table's columns"),
        (CSV.replace("4,2.5e-03", "4,2.6e-03"), "its checksum does not match"),
        (CSV.replace("# command", "# order"), "'command' is missing"),
        (json.dumps(DOCUMENT | {"versions": 3}), "its provenance is not text"),
        (json.dumps(DOCUMENT | {"rows": [TWO_ROWS.rows[0], {"mode": "4"}]}), "a row does not have the table's columns"),
    ],
    ids=range(6),
)
def test_a_damaged_table_is_told_what_is_wrong(text, cause):
    with pytest.raises(InputError) as caught:
        files.parse(text.encode(), "t")
    assert str(caught.value) == f"t was changed or cut short after it was written: {cause}"
