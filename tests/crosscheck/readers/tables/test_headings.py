"""A heading is a quantity, a part and a unit. One that says anything more is not understood."""

import pytest

from crosscheck.readers.tables.headings import ColumnQuantity, Vocabulary
from crosscheck.readers.tables.vocabulary import ADMITTANCES

MEANINGS = {
    ("frequency", "ghz"): "f (GHz); Freq [GHz]; Frequency / GHz; freq_GHz; Freq(GHz); fGHz; f in GHz; GHz; FREQ, GHZ",
    ("frequency", "mhz"): "mhz; FreqMHz; frequency.MHz",
    (
        "impedance.real",
        "",
    ): "R; zreal; Re(Z); ReZ11; real(Zin); Z1,1 [Re]; re(Z(1,1)) []; z_re 11; R_in; Rin; Zr",
    ("impedance.real", "\u03c9"): "real(emw.Zport_1) (\u2126); Resistance R (\u03a9); Re (\u03a9)",
    ("impedance.imaginary", "ohm"): "X/ohm; Z1,1 [Imaginary / Ohm]; im(Zt(Pin_T1,Pin_T1)) [ohm]; Input reactance (Ohm)",
    ("impedance.magnitude", ""): "|Z|; mag(ActiveZ(1:1)); abs(comp1.emw.Zport_1); abs(Z); zmag; Zmod; Z1,1 [Magnitude]",
    ("impedance", "ohm"): "Z (ohm); Input impedance [Ohm]; Zin_ohm; rect(Zt(T1,T1)) [ohm]",
    ("admittance.real", "ms"): "G (mS); re(Y(1,1)) [mS]; Conductance in mS",
    ("admittance.imaginary", "s"): "B [S]; Im(Y) (S); susceptance_S",
    ("reflection", ""): "S11; s 11; emw.S11 (1); \u0393; Reflection coefficient; S(1,1); rect(S(1,1)) []",
    ("reflection.real", ""): "S11 Real; Re(S); re:Trc1_S11; S11(REAL); S1,1 (20) [Real Part]; Re{S[1][1]}",
    ("reflection.magnitude", ""): "|S11|; magS11; S11 Mag(lin); mag(S(1:1,1:1)) []; S1(1),1(1)/abs,linear",
    ("reflection.db", ""): "dB(S(1,1)) []; |S[1][1]| (dB); S11 Log Mag(dB); S1,1/abs,dB; emw.S11dB (dB); dB20(St(1,1))",
    ("vswr", ""): "VSWR; SWR; VSWR(1) []; VSWR1; VSWRt(T1,T1) []; Input VSWR; vswr_port1; Standing wave ratio",
    ("reflection.loss", ""): "Return loss (dB); RL_dB",
    ("reflection.phase", "degrees"): "ang_deg(S(1,1)) [deg]; arg(S[1][1]) (deg.); s_deg 11; \u2220S11 (\u00b0)",
    ("reflection.phase", "radians"): "arg(emw.S11) (rad); cang_rad(S(1,1)) [rad]",
    ("reference_impedance.real", ""): "Ref.Imp. [Re]; re(Zo(1)) []",
    ("radius", "mm"): "a (mm); r (mm); R [mm]; wire_radius_mm; Radius a, mm; radiusMM; inner radius / mm",
    ("radius", "in"): "r (in); radius_in",
    ("outer_radius", "mm"): "b (mm); outer radius [mm]",
    ("length", "lambda"): "h/lambda; L over lambda; h/lambda (-)",
    ("length", "metres"): "Height (metres)",
    ("ratio", ""): "b/a; ratio (b/a); B / A",
    ("conductivity", "sm"): "conductivity (S/m)",
    ("gap_position", "mm"): "gap_position_mm; Feed position (mm)",
}


@pytest.mark.parametrize(("key", "unit"), MEANINGS)
def test_headings_as_programs_and_people_write_them(key, unit):
    for heading in MEANINGS[key, unit].split("; "):
        meaning = ADMITTANCES.meaning(heading)
        assert meaning and (meaning.key, meaning.unit, meaning.strange) == (key, unit, False), heading


@pytest.mark.parametrize(
    "heading",
    [
        "S21",
        "dB(S(2,1))",
        "|S[2][1]| (dB)",
        "Z(2,2)",
        "-Im(Z)",
        "1/Z",
        "|S11|^2",
        "Z/Z0",
        "X/50",
        "2h/lambda",
        "h/a",
        "conj(Z)",
        "dB10(S11)",
        "R2",
        "VSWR(2)",
        "SWR(75)",
        "VSWR (dB)",
        "res",
        "time (s)",
        "gain (dB)",
        "ground_radius",
        "half length (mm)",
        "dipole_length",
        "cable length",
        "normalized Z",
        "re(Z) phase",
        "G_error",
        "Z''",
        "G (dBi)",
        "x (mm)",
        "length (furlong)",
    ],
)
def test_any_further_word_or_sign_leaves_it_unknown(heading):
    meaning = ADMITTANCES.meaning(heading)
    assert meaning is None or meaning.strange


def test_a_vocabulary_of_other_quantities():
    words = Vocabulary(
        ColumnQuantity("time", ("t",), {"s": 1}), ColumnQuantity("current", ("i",), {"a": 1}, phasor=True)
    )
    assert [words.meaning(heading).key for heading in ("t/s", "Re(I) [A]", "|I|")] == [
        "time",
        "current.real",
        "current.magnitude",
    ]
