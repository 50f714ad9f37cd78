"""What nec2c 1.3 and pymininec 1.2 score. `pytest -s` on this file prints the figures that the manual gives."""

import pytest
from wire_codes import nec2c, pymininec

from crosscheck import validate_file

#: The wavelength is 10 m, and the radius 0.001 wavelengths unless a name says otherwise.
DIPOLE, MONOPOLE = "GW 1 21 0 0 -2.5 0 0 2.5 0.01;GE 0", "GW 1 20 0 0 0 0 0 2.5 0.01;GE 1;GN 1"
CENTRE, BASE = "EX 0 1 11 0 1 0", "EX 0 1 1 0 1 0"
WIRE, MAST = "-w 20,0,0,-2.5,0,0,2.5,0.01", "-w 20,0,0,0,0,0,2.5,0.01 --medium=0,0,0 --excitation-pulse=1"
MIDDLE = "--excitation-pulse=10"
#: The cards for nec2c, and the options for pymininec.
MODELS = {
    "half-wave dipole": (f"{DIPOLE};{CENTRE}", f"{WIRE} {MIDDLE}"),
    "radius 1e-5": (f"{DIPOLE.replace('0.01', '0.0001')};{CENTRE}", f"{WIRE.replace('0.01', '0.0001')} {MIDDLE}"),
    "radius 0.005": (f"{DIPOLE.replace('0.01', '0.05')};EK;{CENTRE}", f"{WIRE.replace('0.01', '0.05')} {MIDDLE}"),
    "fed at a quarter": (f"{DIPOLE};EX 0 1 6 0 1 0", f"{WIRE} --excitation-pulse=5"),
    "full-wave dipole": (
        "GW 1 41 0 0 -5 0 0 5 0.01;GE 0;EX 0 1 21 0 1 0",
        "-w 40,0,0,-5,0,0,5,0.01 --excitation-pulse=20",
    ),
    "quarter-wave monopole": (f"{MONOPOLE};{BASE}", MAST),
    "loaded whip": (
        f"{MONOPOLE.replace('2.5', '1.5')};LD 0 1 8 8 5 1.5e-6;{BASE}",
        f"{MAST.replace('2.5', '1.5')} --rlc-load 5,1.5e-6,1 --attach-load 1,8",
    ),
    "wire of 1e4 S/m": (f"{DIPOLE};LD 5 0 0 0 1e4;{CENTRE}", f"{WIRE} {MIDDLE} --skin-effect-conductivity 1e4"),
    "EX 5 source": (f"{MONOPOLE};EX 5 1 1 0 1 0", None),
}
#: In per cent: Y (G for a source of no width), the currents, the pattern and the efficiency.
SCORES = {
    ("nec2c", "half-wave dipole"): (1.25, 1.24, 0.06, 0.0),
    ("nec2c", "radius 1e-5"): (0.97, 0.97, 0.08, 0.0),
    ("nec2c", "radius 0.005"): (1.35, 1.32, 0.06, 0.0),
    ("nec2c", "fed at a quarter"): (1.23, 1.13, 0.09, 0.0),
    ("nec2c", "full-wave dipole"): (0.51, 0.6, 0.12, 0.0),
    ("nec2c", "quarter-wave monopole"): (0.13, 0.26, 0.05, 0.0),
    ("nec2c", "loaded whip"): (1.6, 1.52, 0.05, 0.01),
    ("nec2c", "wire of 1e4 S/m"): (1.24, 1.24, 0.11, 0.25),
    ("nec2c", "EX 5 source"): (15.9, 15.93, 8.41, 0.0),
    ("pymininec", "half-wave dipole"): (9.25, 9.22, 0.22),
    ("pymininec", "radius 1e-5"): (4.04, 4.04, 0.15),
    ("pymininec", "radius 0.005"): (9.8, 9.59, 0.27),
    ("pymininec", "fed at a quarter"): (9.58, 8.0, 0.2),
    ("pymininec", "full-wave dipole"): (14.64, 5.9, 0.42),
    ("pymininec", "quarter-wave monopole"): (5.94, 5.9, 0.14),
    ("pymininec", "loaded whip"): (0.97, 2.66, 0.58),
    ("pymininec", "wire of 1e4 S/m"): (8.74, 8.69, 0.25),
}


@pytest.mark.slow
@pytest.mark.parametrize(("program", "name"), SCORES)
def test_scores(program, name, tmp_path):
    cards, options = MODELS[name]
    (tmp_path / "out").write_text(
        nec2c(f"{cards};FR 0 1 0 0 29.98 0;RP 0 37 1 1000 0 0 5")
        if program == "nec2c"
        else pymininec(f"-f 29.98 {options} --theta 0,5,37 --phi 0,0,1")
    )
    report = validate_file(tmp_path / "out", tolerance=0.5).to_dict()
    found = [100 * report[key]["error"] for key in ("admittance", "current", "pattern", "efficiency") if key in report]
    print(f"\n{program:10}{name:24}", *(f"{x:6.2f}" for x in found))
    assert found == pytest.approx(SCORES[program, name], abs=0.01)
