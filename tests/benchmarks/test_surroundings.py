"""The speed of a half-wave dipole over real ground, and of its near field."""

from functools import partial

import numpy as np
import pytest
from baselines import FREQUENCY, LENGTH, WIRE, pynec_near_fields, pynec_over_ground

import fastpath
import reference
from fastpath import Dipole, Gap, Ground

SOIL = {"permittivity": 13, "conductivity": 0.05}
#: The height of its middle, and its two ends.
PLACES = {
    "vertical": (0.35, (0, 0, 0.35 - LENGTH), (0, 0, 0.35 + LENGTH)),
    "horizontal": (0.25, (-LENGTH, 0, 0.25), (LENGTH, 0, 0.25)),
}


def solved(package, orientation=None):
    ground = orientation and Ground(PLACES[orientation][0], orientation, frequency=FREQUENCY * 1e6, **SOIL)
    return package.solve(Dipole(WIRE, 2 * LENGTH, Gap(2 * LENGTH / 81, reading="centre"), surroundings=ground))


@pytest.mark.parametrize(("orientation", "target"), [("vertical", 0.25), ("horizontal", 0.5)])
def test_fastpath_over_real_ground(compare, orientation, target):
    baseline = partial(pynec_over_ground, *PLACES[orientation][1:], *SOIL.values())
    job = lambda: solved(fastpath, orientation).admittance  # noqa: E731
    y = compare(f"fastpath, {orientation} over soil / PyNEC, GN 2", job, baseline, target, 100)
    assert y.impedance("engineering") == pytest.approx(baseline(), rel=0.03)


def test_fastpath_on_a_grid(compare):
    r, z = np.linspace(0.01, 1, 100), np.linspace(-0.5, 0.5, 100)
    job, baseline = lambda: solved(fastpath).field(r[:, None], z), partial(pynec_near_fields, r, z)
    field = compare("fastpath, E and H at 100 by 100 / PyNEC, NE and NH", job, baseline, 1, 7)
    assert np.median(abs(field.e_z)) == pytest.approx(np.median(np.abs(baseline())), rel=0.03)


@pytest.mark.parametrize(("orientation", "target"), [("vertical", 3), ("horizontal", 10)])
def test_reference_over_real_ground(compare, orientation, target):
    job, baseline = lambda: solved(reference, orientation).admittance, lambda: solved(reference).admittance
    assert compare(f"reference, {orientation} over soil / in free space", job, baseline, target, 3).digits == 30


def test_reference_at_one_point(compare):
    job, baseline = lambda: solved(reference).field(0.1, 0.1), lambda: solved(reference).admittance
    assert compare("reference, one point of the field / the admittance", job, baseline, 3, 3).e_r.digits >= 29
