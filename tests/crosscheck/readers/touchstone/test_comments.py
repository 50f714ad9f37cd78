"""What a Touchstone file's comments add to its data: the antenna, the method and the port impedances."""

import math
from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
import whip

from crosscheck.readers.formats import read_files
from crosscheck.readers.options import ReadingOptions
from crosscheck.readers.ports import REFERENCE_ADVICE, UNDEFINED_WAVES
from crosscheck.readers.touchstone.comments import antenna_in
from reference.problem import InputError


@pytest.mark.parametrize(
    ("name", "usable", "unusable"),
    [
        ("permittivity", "1", "0.9"),
        ("ratio", "1.5", "0.9"),
        ("length", "inf", "0.25"),
        ("gap_position", "0", "1"),
        ("radius", "3mm", "thin"),
        ("above_ground", "0.5", "high"),
    ],
)
def test_a_comment_is_taken_only_if_its_value_holds_at_every_frequency(name, usable, unusable):
    assert antenna_in([f"{name}: {usable}"], {}, False) == ({name: usable}, [f"Taken from the comments: {name}."])
    assert antenna_in([f"{name}: {unusable}", "ka: 0.1", "frequency: 3GHz"], {}, False) == ({}, [])


@pytest.mark.parametrize(
    ("given", "delta_gap", "taken", "overruled"),
    [
        ({"radius": "0.003m"}, False, "ratio, permittivity, gap", ""),
        ({"radius": "4mm"}, False, "ratio, permittivity, gap", "'radius: 3mm'"),
        ({"gap": "5mm"}, False, "radius", "'ratio: 3', 'permittivity: 2'"),
        ({}, True, "radius, gap", "'ratio: 3', 'permittivity: 2'"),
        ({"ratio": "3"}, False, "radius, permittivity", "'gap: 5mm'"),
    ],
)
def test_options_overrule_comments_and_the_other_kind_of_feed(given, delta_gap, taken, overruled):
    comments = ["radius: 3mm", "ratio: 3", "permittivity: 2", "gap: 5mm", "cable_impedance: 46.6"]
    assert antenna_in(comments, given, delta_gap)[1] == [
        f"Taken from the comments: {taken}.",
        *[f"The options are used, and not the comments {overruled}."] * bool(overruled),
    ]


def test_comments_that_differ_are_noted():
    comments = ["length: 30mm", "radius: 1mm", "length: 35mm", "Length: 40mm", "radius: 0.001m"]
    taken, notes = antenna_in(comments, {}, False)
    assert taken == {"radius": "0.001m", "length": "40mm"}
    assert notes[1:] == ["The comments differ on the length, and the last is used: '40mm'."]


FIRST = "written by: monopole-admittance 0.1.0"
SWEPT = "antenna: solid rod, a = 0.00064 m, h = 0.03 m; b/a = 3.3, {}"


@pytest.mark.parametrize(
    ("filling", "space", "ohms", "feed"),
    [
        ("permittivity 2.1", "376.730313412", whip.CABLE_OHMS, "ratio"),
        ("permittivity 2.1", "376.730313412", whip.CABLE_OHMS * (1 + 1e-8), "cable_impedance"),
        ("air", "120pi", 60 * math.log(3.3), "ratio"),
    ],
)
def test_the_ratio_of_the_first_release_is_kept_if_it_gives_the_cable_impedance(filling, space, ohms, feed):
    comments = [FIRST, SWEPT.format(filling), f"free_space_impedance: {space}", f"cable_impedance: {ohms:.12g}"]
    taken, _ = antenna_in(comments, {}, False)
    assert taken.keys() - {"permittivity"} == {"radius", "length", "end", feed}
    assert (taken["radius"], taken["length"], taken["end"]) == ("0.00064 m", "0.03 m", "rod")
    assert antenna_in(comments[1:], {}, False)[0].keys() == {"cable_impedance"}


def test_the_comments_that_are_acted_on_are_not_left_out():
    comments = [FIRST, SWEPT.format("air"), "solver: fast path; method tem", "ratio: 3.3", "frill: no", "gap: wide"]
    results = whip.read("".join(f"! {comment}\n" for comment in comments) + "# GHz S RI R 50\n2.4 0 0\n", {})
    assert [omission.place for omission in results.account.left_out] == ["line 1", "line 6"]
    assert [(sample.name, sample.method) for sample in results.samples] == [("2.4 GHz", "tem")]


def one_port(options, *ports):
    """Three rows from line 2 on, every other line, with these port impedances after the first of them."""
    comments = [f"! Port Impedance {port}" for port in ports] + [""] * 3
    return f"# GHz RI {options}\n" + "".join(f"{ghz} 0.5 0\n{x}\n" for ghz, x in zip(whip.GHZ, comments, strict=False))


@pytest.mark.parametrize(
    ("content", "references"),
    [
        (one_port("S", "75 0"), [75] * 3),
        (one_port("S", "75 0", "75 0"), [75] * 3),
        (one_port("S", "49,125 0", "nan nan", "49.375 0"), [49.125, None, 49.375]),
        (one_port("S R 75", "75.00000001 0"), [75.00000001] * 3),
        (one_port("Z R 75", "30 0"), [75] * 3),
    ],
    ids=range(5),
)
def test_port_impedances_give_the_reference_of_each_row(content, references):
    results = whip.read(content)
    assert ([sample.reference for sample in results.samples], results.notes) == (references, [])


EITHER = "the data may be normalised to this port impedance or to {0} ohms; settle it with --reference-impedance {0},"
UNKNOWN = "the reference impedance is unknown"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (one_port("S R 75", "75 0", "75.001 0", "75 0"), f", line 5: {EITHER.format(75)}"),
        (one_port("Z", "50 0", "50 0", "30 0"), f", line 7: {EITHER.format(50)}"),
        (one_port("S", "75 0", "30 0"), ", line 3: 2 port impedances for 3 frequencies"),
        (one_port("S R"), f": {UNKNOWN}: the R of the option line has no value"),
        ("! not renormalized\n" + one_port("S"), f": {UNKNOWN}: the data are not renormalised"),
    ],
    ids=range(5),
)
def test_a_reference_in_doubt_is_refused_with_its_line_and_its_reason(content, message):
    with pytest.raises(InputError, match=f"^file{message}"):
        whip.read(content)


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (one_port("S"), "The file states no reference impedance; 50"),
        ("! not renormalized\n" + one_port("S R 75"), "A comment says that the data are not renormalised; 75"),
    ],
    ids=range(2),
)
def test_an_assumed_reference_is_noted(content, why):
    results = whip.read(content)
    assert results.notes == [f"{why} ohms is assumed. If that is wrong, give {REFERENCE_ADVICE}."]
    assert results.reference_assumed


@pytest.mark.parametrize(("port", "notes"), [("0.5 3", [UNDEFINED_WAVES]), ("0 3", [])], ids=["lossy", "reactive"])
def test_one_complex_port_that_carries_power_needs_a_definition_of_waves(port, notes):
    assert whip.read(one_port("S", "50 0", port, "50 0")).notes == notes


def test_options_that_do_not_apply_are_noted_or_refused():
    content = "[Version] 2.0\n" + one_port("Z", "30 0")
    plain = whip.read(content)
    assert (plain.notes, [omission.place for omission in plain.account.left_out]) == ([], ["line 4"])
    assert whip.read(content, reference_impedance=Fraction(75), columns="f,R,X").notes == [
        "--columns is not used: a Touchstone file's option line names its columns.",
        "--reference-impedance is not needed: Y and Z of version 2 are not normalised.",
    ]
    with pytest.raises(InputError, match="--band chooses among them"):
        whip.read(content, whip.ROD | {"frequency": "1GHz"})


def test_missing_rows_are_placed_after_the_last():
    content = "[Version] 2.0\n# GHz Z RI\n[Number of Frequencies] 3\n2.2 30 5\n2.4 40\n7\n"
    assert whip.read(content).samples[-1].place == "after line 6"


def test_a_network_has_a_reference_for_each_of_its_points():
    network = SimpleNamespace(name="", comments="", nports=1, s_def="power", f=[2.2e9, 2.4e9])
    network.s, network.z0 = np.zeros((2, 1, 1)), np.array([[75], [30]])
    (results,) = read_files([network], ReadingOptions(whip.ROD))
    assert [(sample.place, sample.reference) for sample in results.samples] == [("point 1", 75), ("point 2", 30)]
    network.f = range(100_001)
    with pytest.raises(InputError, match="the Network: more than the limit of 100000 rows"):
        next(read_files([network], ReadingOptions(whip.ROD)))
