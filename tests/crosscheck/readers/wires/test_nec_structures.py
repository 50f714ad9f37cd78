"""NEC's table of wires and its table of segments: which of them is believed, and to how many digits."""

import math
from fractions import Fraction

import pytest

from crosscheck.readers.wires.nec import structure as structure_module
from crosscheck.readers.wires.nec.structure import Structure
from reference.problem import InputError

MOVED = "THE STRUCTURE HAS BEEN MOVED, MOVE DATA CARD IS:"
NO_SEGMENTS = "the wires were moved, scaled or tapered, and no table of segments shows how"


def wire(top, bottom=0, radius=0.01234, count=5, x=0, digits=5, tag=3):
    """The row of an upright wire."""
    ends = " ".join(f"{value:.{digits}f}" for value in (x, 0, bottom, x, 0, top))
    return f"1 {ends} {radius:.5f} {count} 1 {count} {tag}"


def segments(top, bottom=0, count=5, x=0, radius=0.0123, first=1, tag=3):
    """The rows of the segments of an upright wire, both of whose ends are free."""
    step, numbers = (top - bottom) / count, [0, *range(first, first + count), 0]
    return [
        f"{first + n} {x:.4f} 0.0000 {bottom + (n + 0.5) * step:.4f} {step:.4f} 90.0000 0.0000 {radius:.4f} "
        f"{numbers[n]} {numbers[n + 1]} {numbers[n + 2]} {tag}"
        for n in range(count)
    ]


def segment_slack(length):
    """That of the centre, and half of those of the length and of the arc that the angle sweeps."""
    return 5e-5 + (5e-5 + length * math.radians(5e-5)) / 2


def structure(wires, rows=()):
    found = Structure()
    assert all(map(found.read_wire, wires)) and all(map(found.read_segment, rows))
    return found


def sizes(wires, rows=()):
    """The length and the slack of the conductor, and its radius with its own."""
    (conductor,) = structure(wires, rows).shape.conductors
    return conductor.length, conductor.slack, *conductor.radius


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["GW 1 5 0.0E+00 0.0E+00 1.00000E-01 0.0E+00 0.0E+00 5.100E+00 1.0E-02"], (5, 5e-4, 0.01, 5e-4)),
        (["GW 1 5 0.00 0.00 0.00 0.00 0.00 5.000E+00 1.0E-02"], (5, 5e-3, 0.01, 5e-4)),
        # A change of unit is exact, however it is printed.
        ([wire(5000, radius=20), "STRUCTURE SCALED BY FACTOR: 0.001"], (5, 5e-9, 0.02, 5e-9)),
        # This factor is known to a part in 4000, and the next to one in 120.
        ([wire(250, radius=2), "GS 0 0 2.000E-02"], (5, 1e-7 + 5 / 4000, 0.04, 1e-7 + 0.04 / 4000)),
        ([wire(1e4, radius=200), "SCALED BY FACTOR 0.00060"], (6, 3e-9 + 6 / 120, 0.12, 3e-9 + 0.12 / 120)),
        ([wire(5e-3, radius=2e-4), *["GS 0 0 1.0"] * 4, "GS 0 0 1000.0"], (5, 5e-3, 0.2, 5e-3)),
    ],
)
def test_the_table_of_wires_gives_the_sizes_and_their_rounding(lines, expected):
    assert sizes(lines) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("lines", "slack", "radius"),
    [
        ([wire(5)], 5e-6, 0.01234),
        # The centres may differ by twice the 0.005 mm and the 0.075 mm of the two tables.
        ([wire(5, x=0.00016)], 5e-6, 0.01234),
        ([wire(5, x=0.00017)], segment_slack(1), 0.01234),
        ([wire(5, digits=3)], segment_slack(1), 0.01234),
        ([wire(2, count=2), wire(8, 5, count=3)], segment_slack(1), 0.01234),
        ([wire(2, count=2)], segment_slack(1), 0.01234),
        ([wire(10, radius=0.02468)], segment_slack(1), 0.0123),
        ([wire(2, count=2), wire(8, 5, count=3, radius=0.01231)], segment_slack(1), 0.0123),
    ],
)
def test_the_wires_are_believed_where_the_segments_agree_with_them(lines, slack, radius):
    assert sizes(lines, segments(5))[:3] == pytest.approx((5, slack, radius))


@pytest.mark.parametrize(
    ("first", "factor", "radius"),
    [
        (wire(5_000_020, radius=12340), "0.00000", (0.01234, 5e-12)),  # Micrometres.
        # The factor is known to four times the relative roundings of the two tables' lengths.
        (wire(250_000, radius=617), "0.00002", (0.01234, 1e-10 + 0.01234 * 4 * segment_slack(1) / 5)),
        (
            wire(20, radius=0.0493, digits=2),
            "0.3",
            (0.012325, 1.25e-6 + 0.012325 * 4 * (segment_slack(1) / 5 + 0.005 / 20)),
        ),
        # These wires do not show the factor, so the segments stand alone.
        (wire(5e6, radius=12340, count=6), "0.00000", (0.0123, 5e-5)),
        (wire(0, radius=12340), "0.00000", (0.0123, 5e-5)),
        ("GW 1 5 0E0 0E0 0E0 0E0 0E0 5.E+06 12340.0", "0.00000", (0.0123, 5e-5)),
    ],
)
def test_a_scale_factor_with_too_few_digits_is_measured_from_the_segments(first, factor, radius):
    found = sizes([first, f"STRUCTURE SCALED BY FACTOR: {factor}"], segments(5))
    assert (found[0], *found[2:]) == pytest.approx((5, *radius), rel=1e-5, abs=0)


@pytest.mark.parametrize(("angles", "sense"), [("67.3801 53.1301", 1), ("-67.3801 -126.8699", -1)])
def test_a_segment_points_along_its_elevation_and_azimuth(angles, sense):
    shape = structure([], [f"1 2.500 4.0000 9.0000 13.0000 {angles} 0.0100 0 1 0 7"]).shape  # Along (3, 4, 12).
    (conductor,) = shape.conductors
    assert conductor.foot + conductor.top == pytest.approx((1, 2, 3, 4, 6, 15), abs=1e-4)
    assert conductor.slack == pytest.approx(segment_slack(13) + 5e-4 - 5e-5)
    assert shape.segments == [(conductor, (0, 1), sense, 7)]


def test_segments_keep_their_order_their_wire_and_the_tag_of_their_own_table():
    rows = [*segments(4, count=2, tag=8), *segments(4, count=2, x=3, first=3, tag=9)]
    shape = structure([wire(4, count=2), wire(4, count=2, x=3)], rows).shape
    half = Fraction(1, 2)
    assert [(segment.conductor.foot[0], *segment[1:]) for segment in shape.segments] == [
        (x, band, 1, tag) for x, tag in [(0, 8), (3, 9)] for band in [(0, half), (half, 1)]
    ]


def total(count, cell):
    return f"TOTAL SEGMENTS USED: {count} SEGMENTS IN A SYMMETRIC CELL: {cell}"


def test_a_symmetric_cell_is_less_than_the_whole():
    assert [structure(lines).symmetric_cell for lines in ([], [total(6, 6)], [total(6, 3)])] == [0, 0, 3]
    assert structure([wire(5), total(5, 5)]).shape and structure([wire(2, count=2), total(5, 5)], segments(5)).shape


@pytest.mark.parametrize(
    ("wires", "rows", "reasons"),
    [
        ([wire(1e4), "SCALED BY FACTOR 0.00040"], [], [NO_SEGMENTS]),
        ([wire(5), "2 ***** 0.00000"], [], [NO_SEGMENTS]),
        ([wire(5), MOVED], [*segments(5)[:4], "5 ***** 0.0000"], [NO_SEGMENTS]),
        ([wire(5), total(5, 5)], segments(5)[:4], ["the table of segments is cut short or damaged"]),
        (
            [wire(5)],
            [row.replace(" 3 4 3", " 3 0 3") for row in segments(5)],
            ["there is more than one conductor: the wires are not joined"],
        ),
        ([wire(5)], [*segments(5)[:4], segments(5, radius=0.02)[4]], ["the wires differ in radius"]),
        (
            [wire(5), "GH 1", "GH 2", "GA 3", "CW 4", "GF 5"],
            [],
            ["the wire is a helix", "the wire is an arc", "the wire is a catenary"],
        ),
    ],
)
def test_a_geometry_with_no_true_value_gives_its_reasons(wires, rows, reasons):
    found = structure(wires, rows)
    assert (found.shape, found.obstacles) == (None, reasons)


def test_lines_that_are_not_understood_say_so():
    found, nine = Structure(), "0 0 0.0 0.0 0.0 1.0 0.0 0.0 0.0"
    lines = [nine, MOVED, nine, nine, MOVED, "0 0 1.0", "GROUND PLANE SPECIFIED.", "X ***", "7 WIRES"]
    assert [found.read_wire(line) for line in lines] == [False, True, True, False, True, False, True, False, False]
    assert not any(map(found.read_segment, ["X ***", "7 WIRES", "1 2 3.0 4 5 6 7 8 9 10 11 12"]))


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([wire(5, count=0)], "a wire has '0' segments, outside the limits of 1 and 10000"),
        ([wire(5, count=2.5)], "a wire has '2.5' segments"),
        ([wire(5, count=10_000), wire(5, count=10_001)], "a wire has '10001' segments"),
        (["GS 0 0 1.0"] * 6, "the structure is scaled more than the limit of 5 times"),
        (["GS 0 0 -2.0"], "the scale factor is printed as -2.0, outside the limits of 0 and 1e10"),
        (["GS 0 0 1.0E10"], "the scale factor is printed as 1.0E10"),
    ],
)
def test_a_geometry_beyond_the_limits_is_refused(lines, message):
    with pytest.raises(InputError, match=f"^{message}"):
        structure(lines)


def test_neither_table_may_have_more_rows_than_the_limit(monkeypatch):
    monkeypatch.setattr(structure_module, "MOST_SEGMENTS", 5)
    structure([wire(5)] * 5, segments(5))
    for tables in ([wire(5)] * 6, []), ([], segments(6, count=6)):
        with pytest.raises(InputError, match=r"^more than the limit of 5 segments$"):
            structure(*tables)
