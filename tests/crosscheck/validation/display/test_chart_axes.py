"""What stands along the horizontal axis of the page's plots."""

from fractions import Fraction

import numpy as np
import pytest
from matplotlib.figure import Figure
from outcomes import outcome, row

from crosscheck.validation.display.chart_axes import Axis, axis_of, drawable, error_heights, own_names, swept_axis
from reference.problem import Coax, Dipole, Frill, Gap, Monopole, Twin


@pytest.mark.parametrize(
    ("antennas", "label", "x"),
    [
        ([Dipole(0.001, x, Gap(0.02)) for x in (0.7, 0.5)], "length / wavelength", [0.7, 0.5]),
        ([Monopole(x, "inf", Coax(3)) for x in (0.01, 0.03)], "radius / wavelength", [0.01, 0.03]),
        ([Monopole(x, 0.25, Coax(3)) for x in (0.01, 0.03)], "radius / wavelength", [0.01, 0.03]),
        ([Monopole(0.01, 0.25, Frill(x)) for x in (3, 5)], "b / a", [3, 5]),
        ([Monopole(0.01, 0.25, Coax(3, x)) for x in (4, 9)], "permittivity", [4, 9]),
        ([Dipole(0.001, 0.5, Gap(x)) for x in (0.02, 0.03)], "gap / wavelength", [0.02, 0.03]),
        ([Dipole(0.001, 0.5, Gap(0.02, x)) for x in (None, -0.1)], "gap position / wavelength", [0, -0.1]),
        (
            [Dipole(0.001, 0.5, Gap(0.02), surroundings=Twin(x)) for x in (3, 5)],
            "height or spacing / wavelength",
            [3, 5],
        ),
        # These differ in no one number, so they go by their numbers in the table of cases.
        ([Monopole(0.01, 0.25, feed) for feed in (Coax(3), Frill(3))], "case", [2, 3]),
        ([Monopole(0.01, 0.25, Coax(3), end=end) for end in ("rod", "tube")], "case", [2, 3]),
        ([Dipole(0.001, x, Gap(0.02 + (x > 1) / 100)) for x in (0.5, 0.7, 3)], "case", [2, 3, 4]),
        ([Dipole(0.001, 0.5, gap) for gap in (Gap(0.02, 0.1), Gap(0.03))], "case", [2, 3]),
    ],
)
def test_the_axis_is_the_one_thing_that_varies(antennas, label, x):
    rows = [row(antenna=antenna) for antenna in antennas]
    axis = axis_of(outcome(row(), *rows), rows)
    assert (axis.label, axis.x.tolist(), axis.smooth) == (label, x, label != "case")


@pytest.mark.parametrize(
    ("hertz", "label", "x"),
    [
        ((2e9, 5e8), "frequency (GHz)", [2, 0.5]),
        ((2e9, 2e9), "length / wavelength", [2, 0.5]),
        ((2e9, 0), "length / wavelength", [2, 0.5]),
    ],
)
def test_a_sweep_is_against_its_frequencies_if_each_row_has_its_own(hertz, label, x):
    wires = [Dipole(0.002 * size, size, Gap(0.04 * size)) for size in (2, 0.5)]
    rows = [row(antenna=wire, hertz=Fraction(f) or None) for wire, f in zip(wires, hertz, strict=True)]
    for axis in (axis_of(outcome(*rows), rows), swept_axis(rows, rows[0])):
        assert (axis.label, axis.x.tolist()) == (label, x)


@pytest.mark.parametrize(
    ("x", "logarithmic"),
    [([0.001, 0.02, 0.1005], True), ([0.001, 0.021, 0.1005], False), ([1, 3, 100], False), ([0, 3, 500], False)],
)
def test_rows_that_crowd_at_the_low_end_of_two_decades_have_a_logarithmic_axis(x, logarithmic):
    axes = Figure().subplots()
    Axis("size", np.array(x)).mark(axes)
    assert (axes.get_xscale(), axes.get_xlabel()) == ("log" if logarithmic else "linear", "size")


def test_the_highest_frequency_sets_the_unit():
    rows = [row(antenna=Dipole(x / 500, x, Gap(x / 25)), hertz=Fraction(x * 1e9)) for x in (0.5, 2, 0.25)]
    assert axis_of(outcome(*rows), rows).label == "frequency (GHz)"


def test_numbered_rows_have_whole_ticks_and_need_no_label_above_another_plot():
    axes = Figure().subplots()
    Axis("case", np.array([3]), smooth=False).mark(axes, labelled=False)
    low, high = axes.get_xlim()
    assert 2 < low < 3 < high < 4 and [x for x in axes.get_xticks() if low < x < high] == [3]
    assert not axes.get_xlabel() and not axes.get_xticklabels()


@pytest.mark.parametrize(("longest", "rotation"), [(15, 0), (16, 90)])
def test_rows_go_by_what_tells_their_names_apart_upright_if_need_be(longest, rotation):
    names = ["a", "b, c", "d" * longest]
    rows = [row(name=f"wire, {name}, fine") for name in names]
    axes = Figure().subplots()
    axis_of(outcome(*rows), rows).mark(axes)
    assert [(x.get_text(), x.get_rotation()) for x in axes.get_xticklabels()] == [(name, rotation) for name in names]
    assert -1 < axes.get_xlim()[0] < 0 and 2 < axes.get_xlim()[1] < 3


def test_names_are_drawn_only_if_each_row_has_one_that_can_be():
    rows = [row(name=f"wire, {n}") for n in range(37)]
    assert [own_names(rows[:count]) for count in (1, 2, 37)] == [["wire, 0"], ["0", "1"], []]
    assert len(own_names(rows[:36])) == 36 and own_names([rows[0], rows[1], rows[1]]) == []
    assert own_names([rows[0], row(name="wire")]) == []
    assert [drawable(x) for x in ("$5\x1b", "a\N{CJK UNIFIED IDEOGRAPH-5929}")] == [r"\$5\x1b", ""]


def test_no_error_is_too_small_or_too_large_for_a_logarithmic_axis():
    zero, small, large, infinite = error_heights([0, 1e-60, 1e20, np.inf])
    assert 0 < zero < small == 1e-60 and 1e20 == large < infinite < np.inf
