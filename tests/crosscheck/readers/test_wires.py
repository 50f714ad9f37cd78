"""The output of wire codes: layouts written here, and real runs of nec2c and pymininec."""

import shutil
import subprocess
import sys
from fractions import Fraction

import pytest

import fastpath
from crosscheck import validate_file
from crosscheck.readers.formats import read_results
from crosscheck.readers.options import ReadingOptions
from crosscheck.readers.text import decode
from reference.problem import Geometry, InputError

QUARTER_WAVE = Geometry.of("0.001", "1.000000001", "0.25")
WIRE = (
    "     1     .00000     .00000     .00000      .00000     .00000    2.50000     .01000      5        1     5       1"
)
JOINED = " WHERE WIRE ENDS TOUCH GROUND, CURRENT WILL BE INTERPOLATED TO IMAGE IN GROUND PLANE."
FUSED = "1.77000E-02-1.00000E-02"
ROW = f"     1     1 1.00000E+00 0.00000E+00 {FUSED} 4.28271E+01 2.41961E+01 {FUSED} 8.85000E-03"
NEC4 = f"""
   *  NUMERICAL ELECTROMAGNETICS CODE (NEC-4.2)  *
      A comment may say FINITE GROUND, or FREQUENCY= 1.0E+00 MHZ
   - - - STRUCTURE SPECIFICATION - - -
{WIRE}
{JOINED}
 ***** INPUT LINE  1  EX   0    1    1    0  1.00000E+00  0.00000E+00
   - - - - - - FREQUENCY - - - - - -
      FREQUENCY= 2.9980E+01 MHZ
      WAVELENGTH= 1.0000E+01 METERS
   - - - ANTENNA ENVIRONMENT - - -
      PERFECT GROUND
   - - - STRUCTURE IMPEDANCE LOADING - - -
      THIS STRUCTURE IS NOT LOADED
   - - - ANTENNA INPUT PARAMETERS - - -
   TAG   SEG.    VOLTAGE (VOLTS)
{ROW}
"""
CARDS = " GW 1 5 0.00000E+00 0.00000E+00 0.00000E+00 0.00000E+00 0.00000E+00 2.50000E+00 1.00000E-02\n GE 1 -1"
NEC5 = (
    NEC4.replace(WIRE, f"{CARDS}\n Number of nodes :  6\n Number of patch elements:  0")
    .replace("EX   0    1    1    0", "EX   4    1   -1    0")
    .replace("1     1 1.0", "1     1 2  1.0")
)
MININEC = """
      MINI-NUMERICAL ELECTROMAGNETICS CODE
FREQUENCY (MHZ): 29.98
    WAVE LENGTH =  10  METERS
ENVIRONMENT (+1 FOR FREE SPACE, -1 FOR GROUND PLANE): -1
 NUMBER OF MEDIA (0 FOR PERFECTLY CONDUCTING GROUND):  0
NO. OF WIRES: 1
WIRE NO. 1
 0   0   0          -1
 0   0   2.5   .01   0   2
      **** ANTENNA GEOMETRY ****
 0   0   0     .01  -1   1   1
 0   0   1.25  .01   1   0   2
NO. OF SOURCES :  1
NUMBER OF LOADS 0
PULSE  1      VOLTAGE = ( 1 , 0 J)
              IMPEDANCE = ( 40 ,-.5 J)
"""


def read(content, **given):
    return read_results(decode("file", content.encode()), ReadingOptions(given))


@pytest.mark.parametrize(
    ("content", "g"), [(NEC4, Fraction("0.0177")), (NEC5, Fraction("0.0177")), (MININEC, 40 / Fraction("1600.25"))]
)
def test_the_geometry_and_the_conductance_come_from_the_file(content, g):
    results = read(content)
    (sample,) = results.samples
    assert (sample.antenna.geometry, [part.value for part in sample.parts], results.delta_gap) == (
        QUARTER_WAVE,
        [g],
        True,
    )
    assert sample.parts[0].slack < 1e-5 * g


def test_a_dipole_stays_a_dipole():
    tilted = "     1   -1.50000     .00000   -2.00000     1.50000     .00000    2.00000     .01000   5   1   5   1"
    dipole = NEC4.replace(WIRE, tilted).replace(JOINED, "").replace("PERFECT GROUND", "FREE SPACE")
    (sample,) = read(dipole.replace("1     1 1.0", "1     3 1.0")).samples
    assert (sample.antenna.geometry, sample.parts[0].value) == (QUARTER_WAVE, Fraction("0.0177"))
    with pytest.raises(InputError, match="the feed is offset"):
        read(dipole.replace("1     1 1.0", "1     2 1.0"))


@pytest.mark.parametrize(
    ("content", "old", "new", "message"),
    [
        (NEC4, "PERFECT GROUND", "FINITE GROUND.  SOMMERFELD SOLUTION", "line 17: the model is over real ground"),
        (NEC4, "THIS STRUCTURE IS NOT LOADED", "LOCATION  RESISTANCE", "loads or lossy wire"),
        (NEC4, "1     1 1.0", "1     2 1.0", "the feed is offset"),
        (NEC4, "1     1 1.0", "1     9 1.0", "which the structure does not have"),
        (NEC4, ROW, f"{ROW}\n{ROW}", "more than one source"),
        (NEC4, ROW, ROW[:-18], "cut short"),
        (NEC4, ROW, "", "ends before the row"),
        (NEC4, WIRE, f"{WIRE}\n{WIRE}", "more than one conductor"),
        (NEC4, "     .00000    2.5", "    1.00000    2.5", "not vertical"),
        (NEC4, ".00000      .00000", ".10000      .00000", "does not stand on the ground"),
        (NEC4, ".01000", ".00000", "the radius is printed as 0"),
        (NEC4, JOINED, "", "contact with the ground"),
        (NEC4, "1  EX", "1  IS", "insulated"),
        (NEC4, "1  EX", "1  ZZ", "a ZZ card"),
        (NEC4, "STRUCTURE SPECIFICATION", "", "no structure specification"),
        (NEC4, "STRUCTURE IMPEDANCE LOADING", "OTHER", "does not state the structure impedance loading"),
        (NEC5, "1   -1    0", "1    1    0", "the feed is offset"),
        (NEC5, "1   -1    0", "1    1    2", "the feed is offset"),
        (NEC5, "elements:  0", "elements:  4", "surface patches"),
        (NEC5, " GE 1", " GM 0 1 0.0\n GE 1", "a GM card"),
        (MININEC, "GROUND):  0", "GROUND):  1", "line 17: the model is over real ground"),
        (MININEC, "LOADS 0", "LOADS 1", "the model has loads"),
        (MININEC, "SOURCES :  1", "SOURCES :  2", "more than one source"),
        (MININEC, "PULSE  1", "PULSE  2", "the feed is offset"),
        (MININEC, "WIRES: 1", "WIRES: 2", "an arc or a helix"),
        (MININEC, "-.5 J)", "-.", "cut short"),
    ],
    ids=lambda text: text[:20] if len(text) < 100 else "",
)
def test_anything_else_is_refused_with_the_reason(content, old, new, message):
    assert old in content
    with pytest.raises(InputError, match=message):
        read(content.replace(old, new))


def test_only_the_end_may_be_given():
    assert read(NEC4, end="rod").samples[0].antenna.geometry.end == "rod"
    with pytest.raises(InputError, match="--radius does not apply"):
        read(NEC4, radius="1mm")


def test_the_rounding_of_the_radius_is_allowed_for(tmp_path):
    """The radius is really 0.000014 m, and the value is right for that."""
    g = fastpath.admittance("0.0000014", "1.000000001", 0.25).conductance
    (tmp_path / "out").write_text(NEC4.replace(".01000", ".00001").replace("1.77000E-02", f"{g:.5E}"))
    assert [validate_file(tmp_path / "out", rtol=rtol).verdict for rtol in (1e-3, 0.1)] == ["undecided", "pass"]
    assert "assumed to be an open tube" in (notes := " ".join(validate_file(tmp_path / "out").notes))
    assert "susceptance has no true value" in notes


@pytest.fixture
def nec2c(tmp_path):
    if not shutil.which("nec2c"):
        pytest.skip("nec2c is not installed")

    def run(geometry, cards="GE 1;GN 1;EX 0 1 1 0 1 0", frequency="FR 0 1 0 0 29.98 0"):
        (tmp_path / "in").write_text(f"CE;{geometry};{cards};{frequency};XQ;EN;".replace(";", "\n"))
        subprocess.run(["nec2c", "-i", "in", "-o", "out"], cwd=tmp_path, check=True)
        return read((tmp_path / "out").read_text()).samples

    return run


UPRIGHT = "GW 1 10 0 0 0 0 0 2.5 0.01"


@pytest.mark.slow
@pytest.mark.parametrize(
    "model",
    [
        (UPRIGHT,),
        ("GW 1 10 0 0 0 0 0 2500 10;GS 0 0 0.001",),
        ("GW 1 10 0 0 2.5 0 0 0 0.01", "GE 1;GN 1;EX 0 1 10 0 3 4"),
        ("GW 2 5 0 0 1.25 0 0 2.5 0.01;GW 1 5 0 0 0 0 0 1.25 0.01",),
        ("GW 1 10 0 0 0 2.5 0 0 0.01;GM 0 0 0 -90 0 3 4 0 0",),
        ("GW 1 10 0 0 0 0 0 2.5 0;GC 0 0 1.02 0.01 0.01",),
        ("GW 1 21 0 -2.5 0 0 2.5 0 0.01", "GE 0;EX 0 1 11 0 1 0"),
    ],
)
def test_nec2c_runs_of_one_antenna(nec2c, model):
    (sample,) = nec2c(*model)
    assert sample.antenna.geometry.radius == QUARTER_WAVE.radius
    assert abs(sample.antenna.geometry.length * 4 - 1) <= sample.blur[1].length / sample.antenna.length - 1 < 2e-4
    assert float(sample.parts[0].value) == pytest.approx(0.01762 if sample.antenna.grounded else 0.00881, rel=0.02)


@pytest.mark.slow
def test_a_nec2c_sweep(nec2c):
    lengths = [float(sample.antenna.geometry.length) for sample in nec2c(UPRIGHT, frequency="FR 0 3 0 0 29.98 29.98")]
    assert lengths == pytest.approx([0.25, 0.5, 0.75], rel=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "message"),
    [
        ((UPRIGHT, "GE 1;GN 1;LD 5 0 0 0 5.8e7;EX 0 1 1 0 1 0"), "lossy wire"),
        ((UPRIGHT, "GE 1;GN 0 0 0 0 13 0.005;EX 0 1 1 0 1 0"), "real ground"),
        ((UPRIGHT, "GE 1;GN 1;EX 0 1 2 0 1 0"), "offset"),
        ((UPRIGHT, "GE 1;GN 1;EX 0 1 1 0 1 0;TL 1 1 1 5 50 1"), "transmission line"),
        ((UPRIGHT, "GE -1;GN 1;EX 0 1 1 0 1 0"), "contact with the ground"),
        ((UPRIGHT, "GE 1;GN 1;EX 1 1 1 0 45 0 0"), "no input impedance"),
        ((UPRIGHT + ";GM 1 1 0 0 0 1 0 0 0",), "more than one conductor"),
        ((UPRIGHT + ";GW 2 2 0 0 2.5 1 0 2.5 0.01",), "bent"),
        ((UPRIGHT + ";GW 2 2 0 0 2.6 0 0 3 0.01",), "do not join"),
        ((UPRIGHT + ";SP 0 0 3 3 3 0 0 0.01",), "patches"),
        (("GW 1 10 0 0 0 0 0 2.5 0;GC 0 0 1 0.02 0.01",), "differ in radius"),
        (("GW 1 20 0 0 -2.5 0 0 2.5 0.01", "GE 0;EX 0 1 10 0 1 0"), "offset"),
    ],
)
def test_nec2c_runs_of_something_else(nec2c, model, message):
    with pytest.raises(InputError, match=message):
        nec2c(*model)


@pytest.mark.slow
def test_pymininec_runs():
    pytest.importorskip("mininec")

    def run(options):
        command = [sys.executable, "-c", "from mininec.mininec import main; main()", "-f", "29.98", "--option", "none"]
        return read(
            subprocess.run(command + options.split(), check=True, capture_output=True, text=True).stdout
        ).samples

    upright = "-w 10,0,0,0,0,0,2.5,0.01 --medium=0,0,0 --excitation-pulse=1"
    first, second = run(f"{upright} --frequency-increment 29.98 --frequency-steps 2")
    (dipole,) = run("-w 20,0,0,-2.5,0,0,2.5,0.01 --excitation-pulse=10")
    assert (first.antenna.geometry, dipole.antenna.geometry, second.antenna.geometry.length) == (
        QUARTER_WAVE,
        QUARTER_WAVE,
        0.5,
    )
    assert 2 * float(dipole.parts[0].value) == pytest.approx(float(first.parts[0].value), rel=1e-3)
    with pytest.raises(InputError, match="lossy"):
        run(f"{upright} --skin-effect-conductivity 5.8e7")
