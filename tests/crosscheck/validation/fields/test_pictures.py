"""The pictures of currents, patterns and near fields show the solver's values, the true ones, and the planted error."""

import numpy as np
import pytest

import fastpath
from crosscheck import validate_file
from crosscheck.plots.style import styled
from crosscheck.validation.display.charts import pictures
from reference import Dipole, Gap, Twin

ANTENNA = {"dipole": True, "radius": 0.001, "length": 0.5, "gap": 0.02}
SOLUTION = fastpath.solve(Dipole(0.001, 0.5, Gap(0.02)), convention="engineering")
#: The second of four values is 5% too large.
PLANTED = np.array([1, 1.05, 1, 1])


@pytest.fixture
def panels(tmp_path):
    def panels(columns, **more):
        rows = (",".join(f"{x:.9e}" for x in row) for row in zip(*np.broadcast_arrays(*columns.values()), strict=True))
        (tmp_path / "run.csv").write_text("\n".join([",".join(columns), *rows]))
        report = validate_file(tmp_path / "run.csv", **ANTENNA, **more, tolerance=0.01)
        with styled():
            figures = [picture.draw() for picture in pictures(report)]
        left, right, *_ = next(figure.axes for figure in figures if "error (%" in figure.axes[-1].get_ylabel())
        assert left.get_legend() is not None
        return left, right

    return panels


def lines(axes):
    return {line.get_label(): line.get_xydata().T for line in axes.lines}


def test_a_current_in_milliamperes_and_the_engineers_sign(panels):
    z = np.array([-0.2, 0.05, 0.1, 0.15])
    true = SOLUTION.current(z)
    yours = true * PLANTED
    left, right = panels({"z": z, "re I (A)": yours.real, "im I (A)": yours.imag})
    for name, part in (("real", np.real), ("imaginary", np.imag)):
        assert lines(left)[f"yours, {name}"] == pytest.approx(np.array([z, 1000 * part(yours)]))
        along, drawn = lines(left)[f"true, {name}"]
        assert (along[0], along[-1]) == pytest.approx((-0.25, 0.25), rel=0.01)
        assert drawn == pytest.approx(1000 * part(SOLUTION.current(along)), abs=1e-6)
    peak = abs(SOLUTION.current(np.linspace(0, 0.25, 200))).max()
    assert right.lines[0].get_ydata() == pytest.approx(100 * abs(yours - true) / peak, rel=0.01, abs=1e-6)
    assert (left.get_ylabel(), right.get_xlabel()) == ("current (mA, for 1 V)", "z (wavelengths)")
    assert (right.get_ylabel(), right.get_ylim()[0]) == ("error (% of the peak)", 0)


def test_a_gain_in_decibels_with_its_cross_polar_part(panels):
    theta = np.array([20.0, 90, 120, 150])
    yours = 10 * np.log10(SOLUTION.gain(theta) * PLANTED**2)
    peak = 10 * np.log10(SOLUTION.gain(90))
    left, right = panels({"theta (deg)": theta, "gain_theta (dBi)": yours, "gain_phi (dBi)": peak - 20})
    assert lines(left)["yours"] == pytest.approx(np.array([theta, yours]))
    assert lines(left)["yours, cross-polar"][1] == pytest.approx([peak - 20] * 4)
    angles, drawn = lines(left)["true"]
    floor = SOLUTION.gain(90) / 1e4
    assert drawn == pytest.approx(10 * np.log10(np.maximum(SOLUTION.gain(angles), floor)), abs=0.01)
    cross, own = (line.get_ydata() for line in right.lines)
    assert cross == pytest.approx([10] * 4, rel=1e-3) and own == pytest.approx([0, 5, 0, 0], abs=0.01)
    assert (left.get_ylabel(), left.get_xlabel()) == ("gain (dBi)", "degrees from the axis")


def test_a_pattern_is_drawn_at_the_azimuth_of_its_worst_error(panels):
    """That is the weak side, behind the reflector."""
    theta, phi = np.array([60.0, 90, 60, 90]), np.array([0, 0, 180, 180])
    gain = fastpath.solve(Dipole(0.001, 0.5, Gap(0.02), surroundings=Twin(0.15))).gain(theta, phi) * PLANTED**4
    left, _ = panels({"theta (deg)": theta, "phi (deg)": phi, "gain (dBi)": 10 * np.log10(gain)}, twin=0.15)
    assert lines(left)["yours"][1] == pytest.approx(10 * np.log10(gain[:2]))
    assert left.get_xlabel().endswith("at azimuth 0")


@pytest.mark.parametrize(
    ("r", "z", "label"),
    [
        ([0.1] * 4, [0, 0.1, 0.2, 0.3], "z"),
        ([0.1, 0.2, 0.3, 0.4], [0.1] * 4, "r"),
        ([0.1, 0.1, 0.2, 0.2], [0, 0.1] * 2, "z"),
    ],
    ids=["along", "across", "an area"],
)
def test_a_near_field_on_a_line_or_as_a_map(panels, r, z, label):
    true = SOLUTION.field(r, z).h_phi
    yours = true * PLANTED
    left, right = panels({"r": r, "z": z, "re Hphi": yours.real, "im Hphi": yours.imag})
    places = z if label == "z" else r
    assert lines(left)["true"] == pytest.approx(np.array([places, abs(true)]))
    assert lines(left)["yours"] == pytest.approx(np.array([places, abs(yours)]))
    assert (left.get_xlabel(), left.get_yscale()) == (f"{label} (wavelengths)", "log")
    if right.collections:
        (dots,) = right.collections
        assert (*dots.get_offsets()[-1], dots.get_array()[-1]) == pytest.approx((r[1], z[1], 5), abs=1e-4)
    else:
        (drawn,) = lines(right).values()
        assert drawn == pytest.approx(np.array([places, [0, 5, 0, 0]]), abs=1e-4)
    assert bool(right.collections) == (len(set(r)) == 2)
