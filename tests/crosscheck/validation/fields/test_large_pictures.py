"""The pictures of a pattern on its own scale, and of more points than can be drawn."""

import numpy as np
import pytest

from crosscheck.plots.style import styled
from crosscheck.readers.fields import Curve, Spot
from crosscheck.validation.fields.pictures import curve_figure, points_figure
from crosscheck.validation.fields.points import Compared
from reference.problem import FREE_SPACE_IMPEDANCE as ZETA
from reference.problem import Dipole, Gap


def test_a_shape_is_drawn_on_its_own_scale_and_thinned():
    angles = np.linspace(0, 90, 401)
    truth = 10 * np.sin(np.radians(angles))
    spots, cross = (tuple(map(Spot, angles, values, 0 * angles)) for values in (truth + 0.3, 0 * truth + 0.01))
    with styled():
        left, right = curve_figure(Curve("shape", spots, cross=cross), truth, Dipole(1e-5, 1e-3, Gap(1e-4)), ZETA).axes
    true, yours, across = (line.get_xydata().T for line in left.lines)
    assert (true[1].min(), true[1].max(), *set(across[1].round(3))) == pytest.approx((-20, 20, -20), abs=1e-3)
    assert yours == pytest.approx(np.array([angles, 20 * np.log10(truth + 0.3)])[:, ::2])
    assert [line.get_ydata() for line in right.lines] == [pytest.approx([x] * 201, rel=1e-4) for x in (0.1, 3)]


@pytest.mark.parametrize(("lines", "heights", "drawn"), [(3, 134, 134), (3, 133, 399), (1, 401, 201)])
def test_a_large_grid_has_its_sizes_drawn_on_the_line_through_the_worst_point(lines, heights, drawn):
    r, z = (x.ravel() for x in np.meshgrid(np.arange(1.0, lines + 1), np.arange(heights)))
    truth = np.c_[3 * r, 4 * r]
    with styled():
        left, right, *_ = points_figure("charge", Compared(r, z, 0 * truth, truth, 0 * r + 7, True)).axes
    true, yours = (line.get_ydata() for line in left.lines)
    assert (len(true), true[-1], yours) == (drawn, 5 * lines, pytest.approx([0.07] * drawn))
    assert (right.get_xlabel()[0], right.get_ylabel()) == (
        ("r", "z (wavelengths)") if lines > 1 else ("z", "error (%)")
    )
