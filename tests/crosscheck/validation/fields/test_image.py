"""Under `rtol`, programs get a wire code's plain dipole as its image monopole, as release 0.1.0 gave it."""

import pytest
from wire_codes import nec2c

import fastpath
from crosscheck import validate_file


@pytest.mark.parametrize("source", ["EX 0 1 13 0 1 0", "EX 5 1 13 0 1 0"])
def test_rtol_lists_the_image_and_a_tolerance_the_dipole(tmp_path, source):
    segments = 25 if source.startswith("EX 0") else 24
    path = tmp_path / "dipole.out"
    path.write_text(nec2c(f"GW 1 {segments} 0 0 -25 0 0 25 0.1;GE 0;{source};FR 0 1 0 0 2.998 0;XQ"))
    image, own = (validate_file(path, **options).to_dict()["cases"][0] for options in ({}, {"tolerance": 0.02}))
    assert (image["length"], image["dipole"], own["length"], own["dipole"]) == ("0.25", False, "0.5", True)
    g, true = (float(image["conductance"][key]) for key in ("value", "true"))
    assert g == pytest.approx(2 * float(own["conductance"]["value"]), rel=1e-4)
    assert true == pytest.approx(fastpath.admittance(0.001, "1.000000001", 0.25).conductance, rel=1e-8)
    assert [validate_file(path, atol=share * abs(g - true)).passed for share in (0.7, 1.3)] == [False, True]
