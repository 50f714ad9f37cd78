"""Properties and ranges as users give them: what they come to, and the whole message where they are refused."""

from fractions import Fraction

import pytest

from crosscheck.description.building import antenna_from
from crosscheck.description.properties import parsed
from crosscheck.description.ranges import Range, parse_range
from reference.problem import Dipole, Gap, Impedance, InputError, Load, Metal, metres
from reference.problem.units import parse_size

WIRE = "radius=0.001 length=0.5 gap=0.02 dipole=yes"


def built(text):
    return antenna_from(dict(word.split("=", 1) for word in text.split()), name=str)


def test_defaults_and_flags_that_are_off_need_no_ground_and_no_twin():
    assert built(f"{WIRE} ground_loss=0 twin_termination=0,0 frill=false open_gap=0 horizontal=no") == built(WIRE)


def test_a_load_in_wavelengths_joins_a_wire_in_metres():
    """A wavelength is 3 m."""
    wire = {"radius": metres(0.001), "length": metres(2), "gap": metres(0.02), "dipole": True}
    antenna = antenna_from(wire | {"loads": [(50, 7, 0.01, -0.2)], "frequency": Fraction(299_792_458, 3)})
    assert antenna == Dipole("1mm", "2m", Gap("2cm"), loads=[Load((50, 7), "3cm", "-0.6m")])


@pytest.mark.parametrize("parts", ["R=0,X=30", "R=30,X=0", "R=0,X=0"])
def test_no_ohms_in_parallel_are_a_short(parts):
    assert built(f"{WIRE} loads={parts},parallel").loads[0].ohms == (0, 0)


@pytest.mark.parametrize("wire", [Impedance(Fraction(3), Fraction(4)), Metal(conductivity="gold")])
def test_a_wire_that_was_read_already_is_not_read_again(wire):
    assert parsed("wire_impedance", wire) is wire


NO_KEY = "is not one of R=, X=, L=, C=, at=, width= or parallel, as in R=50,L=1.2uH,C=3pF,at=0.1m,width=5mm"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ratio=2", "the antenna's radius is missing: give radius or diameter"),
        ("ka=0 outer_radius=0.1", "ka = '0' is not above 0"),
        (f"{WIRE} kh=1", "length and kh each set the length: give only one of them"),
        (f"{WIRE} frill=yes", "gap and frill each set the feed: give only one of them"),
        ("radius=0.01 frill=yes", "the frill's size is missing: give ratio, outer_radius or outer_diameter"),
        (
            "radius=0.01 frill=yes ratio=2 permittivity=3",
            "permittivity is that of a cable's filling, and frill has no cable",
        ),
        ("radius=0.01 cable_impedance=50 permittivity=0", "permittivity = 0 is outside the supported range, 1 to 100"),
        (
            f"{WIRE} frequency=1GHz",
            "radius = '0.001' has no unit, but frequency = '1GHz' has: "
            "give every size a unit, or give them all in wavelengths and no frequency",
        ),
        (f"{WIRE} frequency=2.4", "frequency = '2.4' needs a unit: one of Hz, kHz, MHz, GHz, THz"),
        (f"{WIRE} wire_impedance=1,2,3", "wire_impedance = '1,2,3' is not R,X in ohms per wavelength"),
        (f"{WIRE} loads=R=1,Series,parallel", "loads = 'R=1,Series,parallel' is both series and parallel"),
        (f"{WIRE} loads=R=1,Q=5", f"in loads, 'Q=5' {NO_KEY}"),
        (f"{WIRE} loads=R", f"in loads, 'R' {NO_KEY}"),
        (f"{WIRE} loads=50", f"in loads, '50' {NO_KEY}"),
        (
            f"{WIRE} loads=R=1;R=1,at=0.1,width=3",
            "in load 2, the load's width = 3 is outside the supported range, 1e-8 to 1 wavelengths",
        ),
    ],
)
def test_a_refusal_names_the_columns(text, message):
    with pytest.raises(InputError) as error:
        built(text)
    assert str(error.value) == message


@pytest.mark.parametrize(("called", "name"), [(None, "--gap-position"), ("column 3", "column 3")])
def test_a_value_is_called_by_its_option_unless_it_has_another_name(called, name):
    with pytest.raises(InputError, match=f"^{name} = 'x' "):
        parsed("gap_position", "x", called)


def test_points_are_evenly_spaced_decimals_of_15_digits():
    assert Range(Fraction(1), Fraction(2), 4).points() == [
        1,
        Fraction("1.33333333333333"),
        Fraction("1.66666666666667"),
        2,
    ]


@pytest.mark.parametrize(("start", "stop"), [("0.999999999998", "1"), ("-1", "-0.999999999998")])
def test_a_step_may_be_as_fine_as_1e_12_of_the_larger_end(start, stop):
    assert parse_range("x", (start, stop, 3), parse_size).count == 3
    with pytest.raises(InputError, match="has steps below the limit, 1e-12 of the value"):
        parse_range("x", (Fraction(start) + Fraction(1, 10**20), stop, 3), parse_size)


def test_two_points_may_be_as_near_as_they_like():
    assert parse_range("x", "1:1.00000000000000000001:2", parse_size).count == 2


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("3:3:2", "does not rise"),
        ("-1:0:3:log", "cannot reach or cross 0"),
        ("1:inf", "has an end that is not finite"),
        ("inf:1", "has an end that is not finite"),
        ("1:2:100001", "outside the supported range, 2 to 100000$"),
    ],
)
def test_ranges_that_are_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        parse_range("x", given, lambda _, text: float(text) if text == "inf" else Fraction(text))
