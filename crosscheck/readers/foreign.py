"""Recognises text formats of other programs that are not read here, to tell the user which export to give instead.

`formats` calls `refuse_foreign` before it tries a file as a table, and `hint_for` if that attempt fails.
"""

import re
from typing import NamedTuple

from .text import MOST_BYTES, Text

_TOUCHSTONE = "export the S-parameters as a Touchstone file (.s1p)"
_PATTERN = "export the pattern as a table of theta and gain"


class Foreign(NamedTuple):
    """A format that is not read: how to recognise it, and what to give in its place."""

    #: The words that follow "this is" in a message.
    what: str
    advice: str
    #: A regular expression for one of its lines, from the first character that is not blank.
    line: str = ""
    #: How the names of such files end, where no line tells.
    suffixes: tuple[str, ...] = ()
    #: The line is looked for within so many characters of the file's start.
    head: int = 20_000

    def is_format_of(self, text: Text) -> bool:
        """Whether the file has this format's `line`, or, for a format with no such line, one of its `suffixes`."""
        if self.line:
            return bool(re.search(rf"\n[ \t]*+{self.line}", f"\n{text.content[: self.head]}"))
        return text.name.lower().endswith(self.suffixes)


#: These are never tables of results, and their numbers must not be taken for one.
_NO_TABLES = (
    Foreign("a NEC input deck", "run it, and give the output file", r"G[WHA][ ,\t]+[0-9].*\n(?:.*\n){0,200}?GE\b"),
    Foreign(
        "the output of FEKO",
        _TOUCHSTONE,
        r"(?:DATA OF THE (?:VOLTAGE|CURRENT) SOURCE|EXCITATION BY VOLTAGE SOURCE)",
        head=MOST_BYTES,  # It lists the whole model first.
    ),
    Foreign("a near field from FEKO", _TOUCHSTONE, r"##File Type: *(?i:(?:electric|magnetic) near field)"),
    Foreign(
        "an MMANA model",
        "run it, and give a table of the frequency, R and X",
        r"\*\*\* *Wires *\*\*\*[ \t]*\n[ \t]*[0-9]",
    ),
    Foreign("a CITIfile", _TOUCHSTONE, r"CITIFILE A\.[0-9]"),
    Foreign("a project of HFSS (Ansys Electronics Desktop)", _TOUCHSTONE, r"\$begin 'AnsoftProject'"),
    Foreign("a far-field source from CST", _PATTERN, r"// CST Farfield Source File"),
)
#: These may hold a table that can be read, so they are named only when that has failed.
_PERHAPS_TABLES = (
    Foreign("a far field from FEKO", _PATTERN, r"##File Type: *(?i:far field)"),
    Foreign("an export from FEKO", f"give a table of z and I, or {_TOUCHSTONE}", r"##File Type:"),
    Foreign(
        "a listing from EZNEC",
        "give the output file of its NEC engine, or a table of the frequency, R and X",
        r'"?EZNEC\b.{0,20} ver\. *[0-9]',
    ),
    Foreign("a file of WIPL-D", _TOUCHSTONE, suffixes=(".ad1", ".ra1", ".iwp")),
)


def refuse_foreign(text: Text) -> None:
    """Raise `InputError` for a file of another program that holds no table of results."""
    for known in _NO_TABLES:
        if known.is_format_of(text):
            raise text.error(f"this is {known.what}; {known.advice}")


def hint_for(text: Text) -> str:
    """A sentence to follow the refusal of a table, if the file's program is known; else nothing."""
    for known in _PERHAPS_TABLES:
        if known.is_format_of(text):
            return f"This looks like {known.what}. If it cannot be read as it is, {known.advice}"
    return ""
