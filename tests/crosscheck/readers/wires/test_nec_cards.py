"""What NEC's cards mean: their sources, loads and ground, and the frequencies, directions and rows they ask for."""

import math
from fractions import Fraction

import pytest

from crosscheck.readers.wires.loading import Conductivity, Fixed, Rlc
from crosscheck.readers.wires.model import Wave
from crosscheck.readers.wires.nec.cards import Card, Cards, Echo
from crosscheck.readers.wires.nec.environment import Environment
from crosscheck.readers.wires.nec.plane_waves import incidence, receiving_row
from crosscheck.readers.wires.nec.requests import Sweep, directions
from crosscheck.readers.wires.nec.structure import Structure
from crosscheck.readers.wires.printout import Rounded
from reference.problem import InputError


def echo(text, version=2):
    return Echo.of(f"DATA CARD NO: 1 {text}" if version == 2 else f"***** INPUT LINE 1 {text}")


def card(text):
    return Card.of(echo(text))


def job(deck, version=2):
    """The cards, and a structure of two segments with tag 3 below three with tag 7."""
    cards, structure = Cards(), Structure()
    for line in "GW 3 2 0.0 0.0 0.0 0.0 0.0 4.0 0.01", "GW 7 3 0.0 0.0 4.0 0.0 0.0 10.0 0.01":
        structure.read_wire(line)
    structure.uses_nodes = version == 5
    for text in filter(None, deck.split(";")):
        cards.read(echo(text, version))
    return cards, structure


def test_a_card_needs_four_integers_and_its_zeros_are_exact():
    assert [card("FR 0 1 0 0 2.50E+01 0.00E+00").rounded(n) for n in (0, 1, 5)] == [(25, 0.05), (0, 0), (0, 0)]
    with pytest.raises(InputError, match=r"^the FR card is damaged$"):
        card("FR 0 1 0 2.50E+01")


@pytest.mark.parametrize(
    ("shown", "index", "expected"),
    [
        ((0.4846, 5e-5), 0, (0.48456, 5e-6 + 3 * 5e-7)),
        ((0.484561, 5e-7), 0, (0.484561, 5e-7)),
        ((7, 5e-5), 1, (7.00004, 5e-6)),
        ((0.4848, 5e-5), 0, None),
        ((math.inf, 0), 0, None),
    ],
)
def test_a_stepped_value_has_the_digits_of_the_card_or_of_the_table(shown, index, expected):
    found = card("NE 0 4 1 1 1.23456 7.00004 0 -2.50000E-01").step_at(Rounded(*shown), index)
    assert found == (expected and pytest.approx(expected))


SECOND = ["an incident field is a second source"]


@pytest.mark.parametrize(
    ("deck", "version", "obstacles"),
    [
        *((f"EX {kind};PT -1;EX 0", version, SECOND) for kind in (1, 2, 3) for version in (4, 5)),
        ("EX 0;EX 0;EX 4", 4, SECOND),
        ("EX 0;EX 4", 5, []),
        ("EX 0 1;EX 5 1", 4, []),
        ("EX 1;EX 0", 2, []),
        ("EX 1;XQ;EX 0", 4, []),
        ("EX 1", 4, []),
        ("UM 0 0 0 0 1.0 0.0", 4, []),
        ("UM 0 0 0 0 1.0 1.0", 4, ["the antenna is not in free space (a UM card)"]),
    ],
)
def test_cards_that_leave_a_run_with_no_true_value(deck, version, obstacles):
    cards, structure = job(deck, version)
    assert cards.obstacles(structure, networked=False) == obstacles


@pytest.mark.parametrize(
    ("deck", "what"), [("", "a network (an NT or TL card)"), ("TL 3 1 7 1", "a transmission line (a TL card)")]
)
def test_a_network_that_the_run_lists_is_named_once(deck, what):
    cards, structure = job(deck)
    assert cards.obstacles(structure, networked=True) == [f"the model has {what}"]


@pytest.mark.parametrize(
    ("deck", "rows"),
    [("PT -2 7 1 2", 5), ("PT -1", 0), ("PT 0 7", 3), ("PT 2 7 2 3", 2), ("PT 3 7", 0), ("PT 0 7 -1 3", 0)],
)
def test_the_rows_of_currents_that_are_due(deck, rows):
    cards, structure = job(deck)
    assert cards.rows_due("PT", structure.shape.segments) == rows


def loading(deck, rows, version=2):
    cards, structure = job(deck, version)
    return cards.loading(rows, structure, structure.shape, structure.shape.conductors[0])


@pytest.mark.parametrize(
    ("text", "version", "row", "element"),
    [
        ("LD 0 7 2 0 30 0 1E-21", 2, "3.0000E+01", Rlc(30, 0, Fraction("1e-21"), False, False)),
        ("LD 1 7 2 0 30", 2, "3.0000E+01", Rlc(30, 0, 0, True, False)),
        ("LD 2 0 4 4 30", 5, "3.0000E+01", Rlc(30, 0, 0, False, True)),
        ("LD 4 7 2 2 30.0029 -40 9", 2, "3.0000E+01 -4.0000E+01", Fixed(30.0029 - 40j)),
        ("LD 5 7 2 2 0.5", 4, "5.0000E-01", Conductivity(Fraction("0.5"))),
        ("LD 5 7 2 2 0.5 200", 2, "5.0000E-01", Conductivity(Fraction("0.5"))),
    ],
)
def test_a_load_is_read_from_the_card_that_its_row_shows(text, version, row, element):
    found = loading(f"LD 4 3 1 1 99;{text};LD -1", [row], version)
    assert list(found.elements.values()) == [[], [], [], [element], []]


def test_loads_have_the_rounding_of_their_coarsest_value():
    assert loading("LD 4 7 2 2 30.000 -4.0", ["3.0E+01 -4.0E+00"]).rounding == pytest.approx(0.05 / 4)
    assert loading(";".join(["LD 0 7 2 2"] * 200), ["SERIES"] * 200).rounding == 0


@pytest.mark.parametrize(
    ("deck", "rows", "reason"),
    [
        ("LD 4 7 2 2 30.0031", ["3.0000E+01"], "their table does not match the LD cards"),
        ("LD 4 7 2 2 30 -40", ["3.0000E+01"], "their table does not match the LD cards"),
        ("LD 4 7 2 2 30;LD 4 7 1 1 40", ["3.0000E+01"] * 2, "their table does not match the LD cards"),
        ("LD 4 7 4 4 30", ["3.0000E+01"], "an LD card names segments that the structure does not have"),
        ("LD 5 0 0 0 0", ["WIRE"], "the wire's conductivity is not above 0"),
        ("", ["SERIES"] * 201, "the model has more than the limit of 200 LD cards"),
    ],
)
def test_loads_that_cannot_be_read_are_refused(deck, rows, reason):
    with pytest.raises(InputError, match=reason):
        loading(deck, rows)


@pytest.mark.parametrize(
    ("text", "heading", "expected"),
    [
        ("FR 0 4 0 0 10.00012 2.00000", 16, (16.00012, 4 * 5e-6)),
        # The relative roundings are 5e-7 and, three times, 2.5e-6.
        ("FR 1 4 0 0 10.00001 2.00000", 80.0004, (80.00008, 80 * 8e-6)),
        ("FR 0 4 0 0 10.0 2.0", 16.0003, (16, 0.0003 + 0.0005)),
        ("FR 1 4 0 0 10.0 1E99", 80, (80, 0.0005)),
    ],
)
def test_the_fourth_frequency_of_a_sweep_has_the_rounding_of_three_steps_or_of_its_heading(text, heading, expected):
    sweep = Sweep(card(text))
    *_, fourth = (sweep.reach(Rounded(heading, 0.0005)) for _ in range(4))
    assert fourth == pytest.approx(expected, rel=1e-4) and fourth.value == pytest.approx(expected[0], rel=1e-12)


@pytest.mark.parametrize(
    ("count", "reached", "absent"), [(0, [], [10]), (3, [10, 16], [13]), (4, [13], [10, 16, 19]), (2, [10, 99], [])]
)
def test_the_frequencies_that_a_sweep_lacks(count, reached, absent):
    sweep = Sweep(card(f"FR 0 {count} 0 0 10.000 3.000"))
    for megahertz in reached:
        sweep.reach(Rounded(megahertz, 0.0005))
    assert sweep.unreached() == absent


@pytest.mark.parametrize(
    ("text", "version", "in_free_space", "over_ground"),
    [
        ("XQ 1", 2, 91, 91),
        ("XQ 2", 2, 91, 91),
        ("XQ 3", 2, 182, 182),
        ("XQ 3", 4, 0, 0),
        ("RP 0 5 3 1002 0 0 10", 2, 0, 0),
        ("RP 0 5 3 1000 30 0 30", 2, 15, 9),
        ("RP 0 5 3 1000 120 0 30", 2, 15, 0),
        ("RP 0 5 3 1000 90", 2, 15, 15),
        ("RP 0 5 3 1000 -91", 2, 15, 0),
    ],
)
def test_the_directions_that_a_card_asks_for(text, version, in_free_space, over_ground):
    assert [directions(echo(text, version), ground) for ground in (False, True)] == [in_free_space, over_ground]


def test_a_plane_wave_must_be_linear_and_have_a_card_but_its_current_may_be_no_number():
    angle = Rounded(30, 0.005)
    for given, reason in (card("EX 3 1 1 0 30 30"), "elliptically polarised"), (None, "does not match an EX card"):
        with pytest.raises(InputError, match=reason):
            incidence(given, angle, angle)
    direction, segment, amperes = receiving_row("30.00 30.00 NAN 0.00 4")
    assert (direction, segment, math.isnan(amperes.value)) == ((angle, angle), "4", True)


def earth(deck, conductivity="5.000E-03", loss="2.9980"):
    """The ground at a wavelength of 10 m, to a part in a million. NEC's loss is then 599.6 times the conductivity."""
    environment = Environment()
    for text in filter(None, deck.split(";")):
        environment.read_card(echo(text))
    lines = "FINITE GROUND. SOMMERFELD", "RELATIVE CONST.= 13.123", f"CONDUCTIVITY= {conductivity}"
    assert all(map(environment.read, [*lines, f"COMPLEX CONSTANT= 1.3123E+01-{loss}E+00"]))
    return environment.earth(Wave(Fraction(29_980_000), Fraction(10), 1e-6))


@pytest.mark.parametrize(
    ("deck", "loss", "permittivity", "conductivity", "slack"),
    [
        ("GN 2 0 0 0 13.1234 5.00040E-03", "2.9982", (13.1234, 5e-5), 0.0050004, 5e-9),
        ("GN 2 0 0 0 13.1234 -2.99800", "2.9980", (13.1234, 5e-5), 0.005, 5e-6 / 599.6),
        ("GN 2 0 0 0 80.0000 5.00040E-03", "2.9980", (13.123, 5e-4), 0.005, 5e-7),
        # The loss is 0.00085 beyond its own rounding. That of the conductivity allows 0.0003, and NEC's version 0.0006.
        ("", "2.9989", (13.123, 5e-4), 0.005, 5e-7 + 0.00085 / 599.6),
    ],
)
def test_the_ground_has_the_digits_of_its_card_if_that_agrees(deck, loss, permittivity, conductivity, slack):
    soil, _, second_medium = earth(deck, loss=loss)
    assert (soil.permittivity, second_medium) == (pytest.approx(permittivity), False)
    assert soil.conductivity.value == pytest.approx(conductivity * 1.00005, rel=1e-6)
    assert soil.conductivity.slack == pytest.approx(slack + conductivity * 1e-6)


def test_a_loss_that_the_constants_do_not_give_is_refused():
    with pytest.raises(InputError, match="disagree with its complex dielectric constant"):
        earth("", loss="2.9990")


@pytest.mark.parametrize(
    ("deck", "second"), [("GN 2 0 0 0 13 5 4", True), ("GN 2 8 0 0 13 5 4", False), ("GD 0 0 0 0 4 0", True)]
)
def test_a_second_medium_has_a_permittivity(deck, second):
    assert earth(deck).second_medium == second


@pytest.mark.parametrize(
    ("lines", "understood"),
    [
        (["A VACUUM", "PERFECT GROUND", "FREE SPACE", "CONDUCTIVITY= 5"], [False, True, False, False]),
        (["FINITE GROUND. SOMMERFELD", "CONDUCTIVITY= 5", "CONDUCTIVITY= 7"], [True, True, False]),
        (["RADIAL WIRE GROUND SCREEN", "8 WIRES", "WIRE LENGTH= 5", "1.5 2.5"], [True, True, True, False]),
    ],
)
def test_each_line_of_the_environment_is_taken_once(lines, understood):
    assert list(map(Environment().read, lines)) == understood
