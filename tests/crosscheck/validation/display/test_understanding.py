"""What `monopole read` shows of a file."""

from fractions import Fraction

import pytest
from outcomes import WIRE, WIRE_WORDS, reading, sample

from crosscheck.readers.account import Account, Omission, Use
from crosscheck.readers.claims import ReportRow
from crosscheck.readers.fields import Curve, Efficiency, FieldMap, Fields
from crosscheck.readers.samples import Results
from crosscheck.runtime.terminal import as_text
from crosscheck.validation.display.understanding import as_document, blocks
from reference.problem import Coax, Dipole, Gap, Monopole

PARTS = reading("1.23456789e-2"), reading("-1.6e-2")
#: The wavelength is 1/3 m.
HERTZ = Fraction(299_792_458 * 3)


def lines(*samples, ignored=(), **more):
    return as_text(*blocks([Results("run.csv", "table", list(samples), **more)], ignored), width=200).splitlines()


def test_every_section_of_a_file():
    rows = [
        sample("line 2", fault="NaN"),
        sample("line 3", parts=PARTS),
        sample("line 4", parts=PARTS[::-1]),
        sample("line 5", antenna=None, hertz=Fraction(2e9)),
        sample("line 6", antenna=None, hertz=Fraction(8e8)),
        sample("line 7", fault="too thick", skipped=True, hertz=HERTZ),
    ]
    used = Use("the column 'G'", "conductance", "mS"), Use("lines 2 to 7", "rows")
    left_out = Omission("line 1", "a comment"), Omission("line 9", "not understood", "1 2 3", True)
    assert lines(*rows, account=Account(used, left_out), notes=["Mind."], end_assumed=True, ignored=["--a", "--b"]) == [
        "run.csv: table",
        "Antenna:",
        f"  {WIRE_WORDS} (3 rows)",
        "Assumed:",
        "  The end is an open tube. For a solid rod, give --end rod.",
        "Rows:",
        "  2 rows of G, B",
        "  2 rows of values",
        "  2 frequencies, from 800 MHz to 2 GHz",
        "  the first is line 3: G = 1.23457e-02 S, B = -1.6e-02 S",
        "Skipped:",
        "  line 7, 899.377 MHz: too thick",
        "No value, so they fail:",
        "  line 2: NaN",
        "Used:",
        "  the column 'G': conductance, in mS",
        "  lines 2 to 7: rows",
        "Left out:",
        "  line 1 (a comment)",
        "  line 9 (not understood), which may hold results: 1 2 3",
        "Notes:",
        "  Mind.",
        "",
        "Nothing was solved or judged. These options are for `monopole validate`, and were ignored: --a, --b.",
    ]


def test_an_infinite_antenna_has_no_end_to_assume():
    infinite = sample(antenna=Monopole(0.001, "inf", Coax(3)), hertz=Fraction(8e8))
    rest = ["Rows:", "  1 row of values", "  1 frequency, 800 MHz", "Left out:", "  nothing", ""]
    assert lines(infinite, end_assumed=True)[3:] == [*rest, "Nothing was solved or judged."]


@pytest.mark.parametrize(("count", "more"), [(12, []), (15, ["  and 3 more", "  3 more rows, for other reasons"])])
def test_twelve_antennas_and_twelve_reasons_are_listed(count, more):
    shown = lines(*(sample(antenna=Dipole(0.001, n, Gap(0.02)), fault="x" * n) for n in range(1, count + 1)))
    assert [sum(start in line for line in shown) for start in ("dipole", "line 2")] == [12, 12]
    assert [line for line in shown if "more" in line] == [f"{start}; --json lists them all" for start in more]


def test_the_json_says_what_each_row_holds():
    fields = Fields((Curve("current", ()),), Efficiency(0.5, 0), (FieldMap("H", ()),))
    rows = [
        sample(parts=PARTS[:1], widthless=True, fields=fields, hertz=HERTZ),
        sample(s11_magnitude=PARTS[0], hertz=HERTZ, perturbed_antennas=(WIRE,)),
        sample(antenna=None, of_report=ReportRow("mu", {})),
        sample(fields=fields, fault="NaN"),
    ]
    (file,) = as_document([Results("run.csv", "table", rows)], [])["files"]
    first, second, third, faulty = file["rows"]
    assert first == {
        "place": "line 2",
        "name": "",
        "antenna": "dipole, open tube, a = 0.333333 mm, length = 166.667 mm; a source of no width",
        "frequency": 899_377_374,
        "holds": ["G", "current", "near H", "efficiency"],
        "conductance": 0.0123456789,
        "susceptance": None,
        "skipped": False,
        "fault": None,
    }
    assert second["holds"] == ["abs(S11)"] and "a = 0.3333 mm, length = 166.7 mm; gap" in second["antenna"]
    assert (third["antenna"], third["frequency"], third["holds"]) == (None, None, ["mu"])
    assert (faulty["holds"], faulty["fault"], file["assumed"]) == ([], "NaN", [])
