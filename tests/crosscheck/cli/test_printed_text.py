"""What the commands print for people: headings, units, and the layout of their tables."""

import json
import sys
from decimal import Decimal
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from crosscheck import checks, load_table, table_names
from crosscheck.analysis.reactance_zeros import ReactanceZero
from crosscheck.checks.verdict import at_most, known, skipped
from crosscheck.cli import main

DIPOLE = "--dipole --radius 0.001 --length 0.5 --gap 0.02"
METRIC = "--dipole --radius 1mm --length 0.5m --gap 2cm --frequency 300MHz"


@pytest.fixture
def printed(capsys):
    def run(line, status=0):
        assert main(line.split()) == status
        return capsys.readouterr().out

    return run


def test_the_text_of_an_admittance_is_its_document_in_millisiemens_and_per_cent(printed):
    line = f"admittance {DIPOLE} --load R=20 --twin 0.5"
    document = json.loads(printed(f"{line} --json"))
    figures = {row[:22].strip(): row[22:].split() for row in printed(line).splitlines()}
    for label, key, unit, factor in [
        ("conductance G", "conductance", "mS", 1000),
        ("efficiency", "efficiency", "%", 100),
        ("mutual G21", "mutual_conductance", "mS", 1000),
        ("mutual B21", "mutual_susceptance", "mS", 1000),
        ("mutual X21", "mutual_reactance", "ohm", 1),
    ]:
        assert (Decimal(figures[label][0]), figures[label][1]) == (factor * Decimal(document[key]), unit)


@pytest.mark.parametrize(
    ("options", "antenna", "method"),
    [
        ("--ratio 2", "b/a = 2, air", "exact"),
        ("--ratio 2 --method report", "b/a = 2, air", "the report's approximation [35]"),
        ("--delta-gap", "source of no width", "exact"),
        ("--delta-gap --wire-impedance 9", "wire of 9 + j0 ohm per wavelength; source of no width", "exact"),
        ("--delta-gap --gap-position 0.1", "source of no width at 0.1", "exact"),
    ],
)
def test_the_heading_gives_the_antenna_and_how_it_was_solved(printed, options, antenna, method):
    text = " ".join(printed(f"admittance --radius 0.01 --length 0.25 {options} --free-space-impedance 120pi").split())
    assert text.startswith(f"open tube, a = 0.01, h = 0.25 wavelengths; {antenna} {method}; ")
    assert "; free space 120pi ohm " in text


@pytest.mark.parametrize(("digits", "warned"), [(6, False), (7, True)])
def test_a_limit_with_fewer_digits_than_were_asked_for_is_warned_of(monkeypatch, capsys, digits, warned):
    monkeypatch.setattr("crosscheck.cli.admittance.limiting_conductance", lambda *_: "1.23456e-02")
    assert main(f"admittance --radius 0.01 --length 0.25 --delta-gap --digits {digits} --json".split()) == 0
    out, err = capsys.readouterr()
    assert ("gives only 6 digits of this limit" in err) == warned and json.loads(out)["radius"] == "0.01"


@pytest.mark.parametrize(
    ("line", "units"),
    [
        (f"current {DIPOLE} --z 0.1 --charge", "omega times the charge, in amperes per wavelength"),
        (f"current {METRIC} --z 0.1m --charge", "coulombs per metre"),
        (f"field {DIPOLE} --z 0 --r 1", "volts and amperes per wavelength"),
        (f"field {METRIC} --z 0 --r 1m", "volts and amperes per metre"),
        (f"pattern {DIPOLE} --angle 60", "r E_theta in volts"),
        (f"pattern {DIPOLE} --above-ground 1 --horizontal --angle 60 --azimuth 9", "r E_theta and r E_phi in volts"),
    ],
)
def test_a_curve_names_its_units(printed, line, units):
    assert f"\n# convention: exp(+j w t); {units}, for a peak of one volt at the feed\n" in printed(line)


@pytest.fixture
def resonances(printed, monkeypatch):
    """The lines under the heading, where the search finds a series resonance and this parallel one."""

    def run(options, series, parallel, ohms="900"):
        found = [
            ReactanceZero(Decimal(series), Decimal("72.5"), "series"),
            ReactanceZero(Decimal(parallel), Decimal(ohms), "parallel"),
        ]
        monkeypatch.setattr("crosscheck.cli.resonances.zeros_in", lambda *_: found)
        heading, rest = printed(f"resonances --dipole {options}").split("\n\n", 1)
        assert heading.startswith("dipole, open tube, a = ")
        return [" ".join(line.split()) for line in rest.splitlines()]

    return run


def test_resonances_are_in_the_unit_of_their_range(resonances):
    found = resonances("--radius 1mm --gap 1cm --length 1m --frequency 100:300MHz", "1.435e8", "2.715e8")
    assert found == ["kind frequency (MHz) R (ohm)", "series 143.5 72.5", "parallel 271.5 900"]


def test_resonances_leave_their_table_when_a_row_would_fill_78_columns(resonances):
    options, place = "--radius 0.001 --gap 0.01 --length 0.4:1", "0." + "9" * 32  # With "parallel" and spaces, 46.
    assert resonances(options, "0.47", place, "8" * 31)[-1] == f"parallel {place} {'8' * 31}"
    assert resonances(options, "0.47", place, "8" * 32) == [
        *("series", "length 0.47 wavelengths", "R 72.5 ohm", ""),
        *("parallel", f"length {place} wavelengths", f"R {'8' * 32} ohm"),
    ]


@pytest.fixture
def four_checks(monkeypatch):
    """Two families of two jobs each, which finish in reverse order and take 7 seconds."""
    found = at_most("a", 0.5, 1), known("b", 3, 2, "misprint", size=3), at_most("c", 5, 4, "far"), skipped("d", "why")
    monkeypatch.setattr(checks, "jobs_of", lambda *_: [list, list])
    monkeypatch.setattr(checks, "run", lambda *_: [(n, [found[n]]) for n in (3, 2, 1, 0)])
    monkeypatch.setattr("crosscheck.cli.check.time", SimpleNamespace(monotonic=iter([100, 107]).__next__))
    first, second = list(checks.FAMILIES)[:2]
    return f"check --only {second} --only {first}", first, second


def test_checks_are_printed_in_order_under_one_heading_for_each_family(printed, four_checks):
    line, *families = four_checks
    first, second = (f"== {name}: {checks.FAMILIES[name].summary}" for name in families)
    text = " ".join(printed(line, status=1).split())
    assert text.startswith(
        f"verdict measured limit check {first} pass 5.00e-01 1.00e+00 a known 3.00e+00 2.00e+00 b: misprint "
        f"{second} FAIL 5.00e+00 4.00e+00 c: far skipped - - d: why known: "
    )
    assert text.endswith(" 1 check passed, 1 failed, 1 skipped; 1 known discrepancy in the report; 7 s")


def test_junit_has_the_figures_of_each_check(printed, four_checks, tmp_path):
    printed(f"{four_checks[0]} --junit {tmp_path / 'a.xml'}", status=1)
    assert [
        (x.tag, x.get("message", x.text)) for x in ElementTree.parse(tmp_path / "a.xml").findall(".//testcase/*")
    ] == [
        ("system-out", "5.00e-01, limit 1.00e+00"),
        ("system-out", "a known discrepancy; 3.00e+00, limit 2.00e+00; misprint"),
        ("failure", "5.00e+00, limit 4.00e+00; far"),
        ("skipped", "why"),
    ]


def test_a_terminal_gets_the_list_of_tables_wrapped_under_headings(printed, monkeypatch):
    name = table_names()[0]
    monkeypatch.setattr("crosscheck.cli.table.table_names", lambda: [name])
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("TERM", "dumb")
    table = load_table(name)
    assert printed("table --list").split() == f"name rows holds {name} {len(table)} {table.description}".split()
