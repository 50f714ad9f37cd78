import json
import math
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crosscheck import load_table
from crosscheck.tables import files
from reference import InputError

#: Written by the first release. Never write these again: every later release must open them as they are.
FROZEN = Path(__file__).with_name("format_version_1")
CSV, JSON = ((FROZEN / name).read_bytes() for name in ("table.csv", "table.json"))


@pytest.mark.parametrize("name", ["table.csv", "table.json"])
def test_version_1_opens(name):
    table = load_table(FROZEN / name)
    assert (table.quantity, table.free_space_impedance, len(table)) == ("admittance", "376.730313412", 2)
    assert table.column("conductance") == ["1.6352131e-02", "1.2147040e-02"]
    assert table.column("name") == ["für, eins", "b"]


def test_either_kind_converts_to_the_others_bytes():
    assert files.to_json(files.parse(CSV, "t")).encode() == JSON
    assert files.to_csv(files.parse(JSON, "t")).encode() == CSV


@pytest.mark.parametrize(
    "saved",
    [
        CSV.replace(b"\n", b"\r\n"),
        CSV.decode().encode("utf-8-sig"),
        CSV.decode().encode("utf-16"),
        CSV + b"\n\n",
        CSV.rstrip(),
        json.dumps(json.loads(JSON), sort_keys=True, ensure_ascii=False).encode(),
    ],
)
def test_harmless_changes_keep_the_checksum(saved):
    assert files.parse(saved, "t") == files.parse(CSV, "t")


@pytest.mark.parametrize("data", [CSV, JSON], ids=["csv", "json"])
@pytest.mark.parametrize(
    ("old", "new"), [(b"6352131", b"6352132"), (b"376.73", b"376.99"), (b"-5.475", b"5.475"), (b"sha256", b"sha")]
)
def test_a_changed_table_is_refused(data, old, new):
    with pytest.raises(InputError, match="t was changed"):
        files.parse(data.replace(old, new), "t")


@pytest.mark.parametrize("data", [CSV, JSON], ids=["csv", "json"])
def test_a_table_cut_anywhere_is_refused(data):
    for size in range(len(data) - 1):
        with pytest.raises(InputError):
            files.parse(data[:size], "t")


@pytest.mark.parametrize(
    "data",
    [
        b"# format: monopole-admittance table\n# format_version: 2\nanything\n1,2\n",
        b'{"format": "monopole-admittance table", "format_version": 2}',
    ],
)
def test_a_later_version_is_refused_as_such(data):
    with pytest.raises(InputError, match=r"format version '?2'?, and this release reads version 1"):
        files.parse(data, "t")


@given(st.sampled_from([CSV, JSON]), st.integers(0, len(JSON)), st.integers(0, 9), st.binary(max_size=9))
def test_damage_is_refused_or_changes_nothing(data, start, size, noise):
    try:
        table = files.parse(data[:start] + noise + data[start + size :], "t")
    except InputError:
        return
    assert table == files.parse(CSV, "t")


@pytest.mark.parametrize("key", list(json.loads(JSON)))
@pytest.mark.parametrize("value", [None, 1e300, [], [[]], {"a": 1}, "\ud800"])
def test_json_of_the_wrong_shape_is_refused(key, value):
    with pytest.raises(InputError):
        files.parse(json.dumps({**json.loads(JSON), key: value}).encode(), "t")


@pytest.mark.parametrize("name", [None, math.nan, -1, 0, [], b"benchmarks", "", ".", "a\0b", "x" * 300, "table-3"])
def test_what_is_no_table_is_refused_with_the_names(name):
    with pytest.raises(InputError, match="shipped tables, benchmarks"):
        load_table(name)


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(files.MOST_BYTES + 1)
    with pytest.raises(InputError, match="above the limit"):
        load_table(tmp_path / "huge.csv")


def test_an_unknown_column_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match="'G' is not one of 'radius'"):
        load_table(FROZEN / "table.csv").column("G")
