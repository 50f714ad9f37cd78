"""With --digits, no input and no output of any command passes through a double.

The numbers in braces are moved in their 25th digit. Every long number that is printed must then move at the slope
that the same command gives with few digits, and with a far larger step.
"""

import csv
import json
import re
from decimal import Context, Decimal
from fractions import Fraction
from pathlib import Path

import pytest

from crosscheck.cli import COMMANDS, main, parser_of
from crosscheck.tables.quantities import QUANTITIES

TINY, STEP = Fraction(1, 10**24), Fraction(1, 10**5)
#: A number with so many digits shows a move of `TINY` to this share.
LONG, TOLERANCE = 28, Fraction(2, 1000)

CABLE = "--radius {0.05} --ratio {2.3} --length {0.3}"
DIPOLE = "--dipole --radius {0.03} --length {0.4} --gap {0.1}"
METRES = "--dipole --radius {30.1}mm --length {40.1}cm --gap {0.1}m"
AT_300_MHZ = f"{METRES} --frequency {{300.1}}MHz"
THIN = "--dipole --radius 0.01 --length {0.3} --gap 0.1"
ZETA = "--free-space-impedance {377.1}"
SOIL = "--ground-permittivity {5.1} --ground-conductivity {0.1}"
MOMENT = "--ka {0.3} --kb {0.7} --kr1 {0.4} --kr2 {0.6}"
#: By name: a command line, and the fewest long numbers that must move. A range has only its two ends, since the
#: points between them are rounded.
LINES = {
    "a cable by its impedance": (
        "admittance --diameter {3.1}in --cable-impedance {35.1} --permittivity {2.1} --length {1.1}ft "
        f"--frequency {{0.3}}GHz {ZETA} --reference-impedance {{75.1}} --json",
        4,
    ),
    "eq. 35": ("admittance --radius {0.02} --outer-radius {0.05} --length {0.3} --method report --json", 4),
    "a frill": ("admittance --radius {0.05} --outer-diameter {0.23} --frill --json", 4),
    "a load in series": (
        f"admittance {AT_300_MHZ} --gap-position {{6.1}}cm --conductivity {{99.9}} --json "
        "--load R={30.1},L={100.1}nH,C={4.1}pF,at={-10.1}cm,width={5.1}cm",
        4,
    ),
    "a load in parallel": (f"admittance {AT_300_MHZ} --load R={{90.1}},L={{50.1}}nH,C={{2.1}}pF,parallel --json", 4),
    "a fixed reactance": (f"admittance {DIPOLE} --load R={{30.1}},X={{70.1}} --json", 4),
    "a fixed reactance in parallel": (f"admittance {DIPOLE} --load R={{90.1}},X={{70.1}},parallel --json", 4),
    "a twin": (f"admittance {THIN} --twin {{0.6}} --twin-termination {{30.1}},{{70.1}} --json", 8),
    "a sweep of frequency": (
        f"sweep {METRES} --frequency {{280.1}}:{{320.1}}MHz:2 --wire-impedance {{90.1}}ohm/m,{{80.1}}ohm/m",
        8,
    ),
    "a sweep down the cable": (
        "sweep --radius {50.1}mm --ratio {2.3} --permittivity {2.1} --frequency {280.1}:{320.1}MHz:2 "
        "--reference-plane {70.1}mm --reference-impedance {50.1} --format touchstone",
        4,
    ),
    "a sweep of length": ("sweep --dipole --radius {0.03} --gap {0.1} --length {0.4}:{0.6}:2 --json", 8),
    "the current": (f"current {AT_300_MHZ} --z {{7.1}}:{{15.1}}cm:2", 4),
    "the charge": (f"current {AT_300_MHZ} --z {{12.1}}cm --charge {ZETA}", 2),
    "reception": (f"current {AT_300_MHZ} --z {{12.1}}cm --plane-wave {{40.1}}", 2),
    "a pattern over ground": (
        "pattern --dipole --radius 1cm --length 30cm --gap 10cm --frequency {300.1}MHz --above-ground {0.4}m "
        f"--horizontal {SOIL} --angle {{40.1}} --azimuth {{20.3}}",
        4,
    ),
    "the near field": (f"field {AT_300_MHZ} --r {{11.1}}cm --z {{27.1}}cm", 4),
    "a resonant length": ("resonances --dipole --radius {0.02} --gap {0.1} --length 0.4:0.5 --json", 2),
    "a resonant frequency": (f"resonances {METRES} --frequency 300:380MHz --json", 2),
    "admittance": (f"table {CABLE} --permittivity {{2.1}} {ZETA}", 2),
    "antenna_admittance": (f"table {AT_300_MHZ} --load R={{90.1}},L={{50.1}}nH,parallel --conductivity {{99.9}}", 2),
    "surroundings_admittance": (
        f"table {THIN} --above-ground {{0.2}} --ground-permittivity {{5.1}} --ground-loss {{2.1}}",
        2,
    ),
    "a list of antennas": ("table list.csv radius(mm),ratio,frequency(MHz) {50.1},{2.3},{300.1}", 2),
    "a list of the report's inputs": ("table list.csv ratio,mode {2.3},1", 1),
    "modal_root": ("table --quantity modal_root --ratio {2.3} --mode 2", 1),
    "integral": (f"table --quantity integral --function beta --region coax {MOMENT}", 2),
    "tail": (f"table --quantity tail --function beta_tail {MOMENT} --cut {{9.1}}", 1),
    "collocation_matrix": ("table --quantity collocation_matrix --radius {0.05} --ratio {2.3} --steps 1 --row 1", 2),
    "collocation": ("table --quantity collocation --radius {0.05} --ratio {2.3} --steps 1", 2),
    "gap_voltage": ("table --quantity gap_voltage --radius {0.05} --ratio {2.3} --steps inf --twelfths {5.1}", 2),
    "gap_potential": ("table --quantity gap_potential --radius {0.05} --ratio {2.3} --position {0.3}", 2),
    "ring_kernel": ("table --quantity ring_kernel --radius {0.05} --distance {0.07}", 2),
    "feed_function": ("table --quantity feed_function --radius {0.05} --ratio {2.3} --height {0.07}", 2),
    "piecewise_linear": (f"table --quantity piecewise_linear {CABLE} --pieces 2", 4),
    "feed_correction": ("table --quantity feed_correction --radius {0.05} --ratio {2.3}", 6),
    "modal_current": ("table --quantity modal_current --ka {0.3} --ratio {2.3} --mode 1 --kz {0.4}", 2),
}
#: These quantities are only in shipped tables, whose inputs are fixed. The commands above compute them too.
SHIPPED_ONLY = {"near_field", "received_current", "mutual_impedance"}


def cells(text):
    """Every cell of a command's JSON, CSV or Touchstone, by its place."""

    def leaves(value, place):
        if not isinstance(value, dict | list):
            return {place: str(value)}
        items = value.items() if isinstance(value, dict) else enumerate(value)
        return {key: leaf for name, item in items for key, leaf in leaves(item, (*place, name)).items()}

    if text.startswith("{"):
        return leaves(json.loads(text, parse_float=str), ())
    lines = [line for line in text.splitlines() if not line.startswith(("#", "!"))]
    return leaves(list(csv.DictReader(lines)) if "," in lines[0] else [line.split() for line in lines], ())


def is_long(cell):
    return bool(re.fullmatch(r"-?[0-9.]+(e[-+]?[0-9]+)?", cell)) and len(Decimal(cell).as_tuple().digits) >= LONG


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(line, move, digits):
        """The cells that are printed when the numbers in braces are raised by `move`, each by its own multiple."""
        places = iter(range(99))

        def moved(match):
            x = Fraction(match[1]) * (1 + move * (1 + Fraction(next(places), 7)))
            return str(Context(prec=40).divide(x.numerator, x.denominator))

        words = re.sub(r"\{(.*?)\}", moved, line).split()
        if "list.csv" in words:
            Path("list.csv").write_text("\n".join(words[2:]))
            words = words[:2]
        words += ["--digits", str(digits)] + ["--workers", "1"] * (words[0] in ("sweep", "table"))
        assert main(words) == 0
        return cells(capsys.readouterr().out)

    return run


def test_every_command_and_quantity_with_digits_is_here():
    commands = {name for name in COMMANDS if "--digits" in parser_of(name).format_help()}
    assert commands == {line.split()[0] for line, _ in LINES.values()}
    assert QUANTITIES.keys() - LINES.keys() == SHIPPED_ONLY


@pytest.mark.slow
@pytest.mark.parametrize(("line", "fewest"), LINES.values(), ids=LINES)
def test_the_output_follows_the_25th_digit_of_the_input(run, line, fewest):
    below, above = run(line, -STEP, 10), run(line, STEP, 10)
    before, after = run(line, 0, 30), run(line, TINY, 30)
    followed = 0
    for place in filter(lambda place: is_long(before[place]), before):
        size = abs(Fraction(before[place]))
        slope = (Fraction(above[place]) - Fraction(below[place])) / (2 * STEP)
        moved = (Fraction(after[place]) - Fraction(before[place])) / TINY
        assert abs(moved - slope) <= TOLERANCE * size, (place, float(moved / size), float(slope / size))
        followed += abs(slope) > 10 * TOLERANCE * size
    assert followed >= fewest


@pytest.mark.slow
def test_the_g_of_a_source_with_no_width_follows_the_18th_digit(run):
    """The narrowest feed gives only 21 digits of that limit."""
    line, tiny = "admittance --dipole --radius {0.03} --length {0.4} --delta-gap --json", Fraction(1, 10**17)
    cases = (-STEP, 10), (STEP, 10), (0, 21), (tiny, 21)
    below, above, before, after = (Fraction(run(line, *case)["conductance",]) for case in cases)
    assert float((after - before) / tiny) == pytest.approx(float((above - below) / (2 * STEP)), rel=0.01)
