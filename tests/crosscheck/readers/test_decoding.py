"""A file's bytes become text in any encoding, or are refused by name."""

import pytest

from crosscheck.readers.text import Text, decode, read_text
from reference.problem import InputError

TABLE = "f,R (\u03a9),\u4e00\n" + "2.2,31.5,-12.75\n" * 3


def refusal(function, *arguments):
    with pytest.raises(InputError) as raised:
        function(*arguments)
    return str(raised.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode_is_read_with_or_without_a_mark(encoding):
    assert decode("a", TABLE.encode(encoding)) == Text("a", TABLE)


def test_other_bytes_are_windows_1252():
    assert decode("a", b"3 \xb5S\r\n") == Text("a", "3 \u00b5S\n", legacy=True)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"\x1f\x8b\x08", "a: this is compressed with gzip, not text; unpack it"),
        (b"\x003,4,5,6\n", "a, line 1: a null byte, so this is not a text file"),
        (b"\n3,4\n5,\x006\n7\n", "a, line 3: a null byte, so this is not a text file"),
        (b"3\x00\x0045\x00", "a, line 1: a null byte, so this is not a text file"),
    ],
)
def test_what_is_no_text(data, message):
    assert refusal(decode, "a", data) == message


def test_a_file_may_have_two_million_lines_and_a_hundred_thousand_rows():
    data = b"3" + b"\n" * 2_000_000
    text = decode("a", data)
    text.limit_rows(100_000)
    assert refusal(text.limit_rows, 100_001) == "a: more than the limit of 100000 rows; split the file"
    assert refusal(decode, "a", data + b"\n") == "a: more than the limit of 2000000 lines"


@pytest.mark.parametrize(("size", "words"), [(50_000_000, "a PDF document"), (50_000_001, "the limit of 50 MB")])
def test_a_file_of_more_than_50_mb_is_refused_and_not_cut(size, words, tmp_path):
    with open(tmp_path / "a", "wb") as file:
        file.write(b"%PDF-")
        file.truncate(size)
    assert words in refusal(read_text, tmp_path / "a")


def test_what_is_no_file(tmp_path):
    assert refusal(read_text, None) == "path = None is not the name of a file"
    assert refusal(read_text, tmp_path / "a") == f"cannot read {tmp_path / 'a'}: No such file or directory"
