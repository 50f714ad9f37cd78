"""What nec2c 1.3 and pymininec 1.2 score. `pytest -s` on this file prints the figures that the manual gives."""

import re

import numpy as np
import pytest
from scipy.special import iv
from wire_codes import nec2c, pymininec

from crosscheck import validate_file
from fastpath import Dipole, Gap, Metal, metres, solve

#: The wavelength is 10 m, and the radius 0.001 wavelengths unless a name says otherwise.
DIPOLE, MONOPOLE = "GW 1 21 0 0 -2.5 0 0 2.5 0.01;GE 0", "GW 1 20 0 0 0 0 0 2.5 0.01;GE 1;GN 1"
CENTRE, BASE = "EX 0 1 11 0 1 0", "EX 0 1 1 0 1 0"
WIRE, MAST = "-w 20,0,0,-2.5,0,0,2.5,0.01", "-w 20,0,0,0,0,0,2.5,0.01 --medium=0,0,0 --excitation-pulse=1"
MIDDLE = "--excitation-pulse=10"
#: Wires of stainless steel, in which the skin depth is 0.078 mm.
STEEL = 1.4e6


def steel(radius):
    return (
        f"{DIPOLE.replace('0.01', radius)};LD 5 0 0 0 {STEEL};{CENTRE}",
        f"{WIRE.replace('0.01', radius)} {MIDDLE} --skin-effect-conductivity {STEEL}",
    )


#: The cards for nec2c, and the options for pymininec.
MODELS = {
    "half-wave dipole": (f"{DIPOLE};{CENTRE}", f"{WIRE} {MIDDLE}"),
    "radius 1e-5": (f"{DIPOLE.replace('0.01', '0.0001')};{CENTRE}", f"{WIRE.replace('0.01', '0.0001')} {MIDDLE}"),
    "radius 0.005": (f"{DIPOLE.replace('0.01', '0.05')};EK;{CENTRE}", f"{WIRE.replace('0.01', '0.05')} {MIDDLE}"),
    "radius 0.02": (f"{DIPOLE.replace('0.01', '0.2')};EK;{CENTRE}", f"{WIRE.replace('0.01', '0.2')} {MIDDLE}"),
    "radius 0.02, no EK": (f"{DIPOLE.replace('0.01', '0.2')};{CENTRE}", None),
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
    "steel, 13 skin depths": steel("0.001"),
    "steel, 2.6 skin depths": steel("0.0002"),
    "steel, 1.3 skin depths": steel("0.0001"),
    "steel, 0.64 skin depths": steel("0.00005"),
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
    ("nec2c", "radius 0.02"): (3.63, 3.39, 0.51, 0.0),
    ("nec2c", "radius 0.02, no EK"): (21.67, 20.25, 0.63, 0.0),
    ("nec2c", "steel, 13 skin depths"): (1.47, 1.47, 0.08, 0.18),
    ("nec2c", "steel, 2.6 skin depths"): (3.46, 3.46, 1.95, 3.93),
    ("nec2c", "steel, 1.3 skin depths"): (19.91, 19.91, 9.99, 21.13),
    ("nec2c", "steel, 0.64 skin depths"): (87.52, 87.52, 43.56, 105.94),
    ("nec2c", "EX 5 source"): (15.9, 15.93, 8.41, 0.0),
    ("pymininec", "half-wave dipole"): (9.25, 9.22, 0.22),
    ("pymininec", "radius 1e-5"): (4.04, 4.04, 0.15),
    ("pymininec", "radius 0.005"): (9.8, 9.59, 0.27),
    ("pymininec", "fed at a quarter"): (9.58, 8.0, 0.2),
    ("pymininec", "full-wave dipole"): (14.64, 5.9, 0.42),
    ("pymininec", "quarter-wave monopole"): (5.94, 5.9, 0.14),
    ("pymininec", "loaded whip"): (0.97, 2.66, 0.58),
    ("pymininec", "wire of 1e4 S/m"): (8.74, 8.69, 0.25),
    ("pymininec", "radius 0.02"): (9.82, 9.19, 0.22),
    ("pymininec", "steel, 13 skin depths"): (5.7, 5.7, 0.18),
    ("pymininec", "steel, 2.6 skin depths"): (3.55, 3.55, 0.21),
    ("pymininec", "steel, 1.3 skin depths"): (2.65, 2.65, 0.25),
    ("pymininec", "steel, 0.64 skin depths"): (2.04, 2.04, 0.31),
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


@pytest.mark.slow
def test_nec2cs_error_on_thin_steel_is_that_of_its_wire_impedance():
    """Given the textbook impedance of a round wire by an LD 2 card, it agrees with us again."""
    radius, omega = 1e-4, 2 * np.pi * 29.98e6
    gamma = np.sqrt(1j * omega * 4e-7 * np.pi * STEEL)
    per_metre = gamma * iv(0, gamma * radius) / (2 * np.pi * radius * STEEL * iv(1, gamma * radius))
    cards = steel("0.0001")[0]
    by_ohms = cards.replace(f"LD 5 0 0 0 {STEEL}", f"LD 2 0 0 0 {per_metre.real:.6g} {per_metre.imag / omega:.6g} 0")
    printed = nec2c(f"{by_ohms};FR 0 1 0 0 29.98 0;XQ")
    efficiency = float(re.search(r"EFFICIENCY *= *(\S+)", printed)[1]) / 100
    antenna = Dipole(
        metres(radius), "5m", Gap(metres(5 / 21), reading="centre"), wire_impedance=Metal(conductivity=STEEL)
    )
    assert efficiency == pytest.approx(solve(antenna, frequency="29.98MHz").efficiency, rel=2e-3)
