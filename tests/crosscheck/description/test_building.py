from fractions import Fraction

import pytest

from crosscheck.description.building import antenna_at_its_frequency, antenna_from
from crosscheck.description.properties import parsed
from crosscheck.description.writing import fields
from reference.problem import (
    PI,
    Circuit,
    Coax,
    Dipole,
    Frill,
    Gap,
    Ground,
    InputError,
    Load,
    Metal,
    Monopole,
    Twin,
    metres,
)
from reference.problem.wavelengths import in_wavelengths
from reference.problem.words import described

#: A wavelength is 2 m.
HERTZ = Fraction(299_792_458, 2)
WIRE = f"radius=2mm length=1m frequency={HERTZ}Hz"
PAIR = f"{WIRE} dipole=true gap=2cm"
TRAP = Circuit(HERTZ, resistance=2000, inductance="1.2e-6", capacitance="3e-12", parallel=True)
ANTENNAS = {
    f"{WIRE} outer_diameter=1.2cm permittivity=2 end=rod": Monopole(0.001, 0.5, Coax(3, 2), end="rod"),
    "diameter=0.002 ratio=2 frill=yes dipole=TRUE": Dipole(0.001, "inf", Frill(2)),
    f"{WIRE} dipole=1 gap=2cm gap_position=-10cm reading=center open_gap=true end=rod": (
        Dipole(0.001, 0.5, Gap(0.01, -0.05, reading="centre", open=True), end="rod")
    ),
    f"{WIRE} gap=2cm dipole=no conductivity=58MS/m loads=r=2kohm,L=1.2µH,C=3pF,parallel,at=0.5m,width=4mm;X=-30": (
        Monopole(
            0.001,
            0.5,
            Gap(0.01),
            loads=[Load(TRAP, 0.002, 0.25), Load((0, -30), 0.01, 0.005)],
            wire_impedance=Metal(HERTZ, conductivity=5.8e7),
        )
    ),
    f"{WIRE} gap=2cm gap_position=0 dipole=true wire_impedance=20,5 loads=R=100,X=50,parallel": (
        Dipole(0.001, 0.5, Gap(0.01, 0), loads=[Load((20, 40), 0.01, 0)], wire_impedance=(20, 5))
    ),
    f"{WIRE} gap=2cm wire_impedance=20ohm/m,5ohm/m": Monopole(0.001, 0.5, Gap(0.01), wire_impedance=(40, 10)),
    f"{WIRE} gap=2cm conductivity=Aluminum": (
        Monopole(0.001, 0.5, Gap(0.01), wire_impedance=Metal(HERTZ, conductivity=3.82e7))
    ),
    f"{PAIR} twin=1m twin_termination=1kohm,-5 ground_loss=0": Dipole(
        0.001, 0.5, Gap(0.01), surroundings=Twin(0.5, (1000, -5))
    ),
    f"{PAIR} above_ground=1m ground_permittivity=13 ground_loss=2 horizontal=no": (
        Dipole(0.001, 0.5, Gap(0.01), surroundings=Ground(0.5, permittivity=13, loss=2))
    ),
    f"{PAIR} above_ground=1m horizontal=yes ground_permittivity=4 ground_conductivity=0.005": Dipole(
        0.001,
        0.5,
        Gap(0.01),
        surroundings=Ground(0.5, "horizontal", permittivity=4, conductivity=0.005, frequency=HERTZ),
    ),
}


def given(text):
    return dict(word.split("=", 1) for word in text.split())


def built(text):
    return antenna_at_its_frequency(given(text))


@pytest.mark.parametrize(("text", "antenna"), ANTENNAS.items())
def test_text_gives_the_antenna_and_its_fields_give_it_back(text, antenna):
    assert built(text) == antenna
    cells = fields(antenna)
    hertz = cells.pop("frequency_hz", None)
    values = {name: parsed(name, cell) for name, cell in cells.items()}
    assert antenna_from(values | {"frequency": hertz and Fraction(hertz)}) == antenna
    as_given = antenna_from(given(text))
    assert in_wavelengths(antenna_from(fields(as_given)), HERTZ) == antenna


def test_values_may_mix_metres_and_wavelengths():
    sizes = {"ka": PI / 500, "kh": PI / 2, "outer_radius": metres(0.006), "dipole": True, "frill": True}
    assert antenna_at_its_frequency(sizes | {"frequency": HERTZ}) == Dipole(0.001, 0.5, Frill(3))
    with pytest.raises(InputError, match="--outer-radius has a unit, which needs a frequency"):
        antenna_from(sizes)


def test_words():
    assert described([*ANTENNAS.values()][3], HERTZ, metric=True) == (
        "open tube, a = 2 mm, h = 1 m at 149.896229 MHz; gap of 20 mm on the ground, mean current; "
        "load of 2000 ohm and 1.2 uH and 3 pF in parallel at 500 mm, 4 mm wide; "
        "load of 0 - j30 ohm at 10 mm, 20 mm wide; wire of 5.8e+07 S/m"
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"{WIRE} ratio=2 loads=R=50", "--load needs --gap as the feed, not a cable"),
        (f"{WIRE} ratio=2 frill=true conductivity=1e7", "--conductivity needs --gap as the feed, not a frill"),
        (f"{WIRE} ratio=2 dipole=true", "a dipole has no cable"),
        (f"{WIRE} ratio=2 gap=1cm", "--gap and --ratio each set the feed"),
        (f"{WIRE} frill=true", "the frill's size is missing"),
        (f"{WIRE} gap=1cm permittivity=2", "--permittivity"),
        (f"{WIRE} gap=1cm open_gap=true", "--open-gap needs --end rod"),
        (f"{WIRE} gap=1cm conductivity=1e7 end=rod", "--conductivity needs --end tube"),
        (f"{WIRE} gap=1cm conductivity=1e7 wire_impedance=1,1", "only one"),
        (f"{WIRE} gap=1cm conductivity=58mS/m", "has the unit"),
        (f"{WIRE} gap=1cm wire_impedance=1,-1", "the X of --wire-impedance"),
        (f"{WIRE} gap=0.01", "--gap = '0.01' has no unit"),
        (f"{WIRE} gap=1cm dipole=maybe", "--dipole = 'maybe'"),
        (f"{WIRE} gap=1cm gap_position=2m", "the gap runs off the wire"),
        (f"{WIRE} gap=1cm loads=R=1,at=12mm", "load 1, at .* overlaps the gap"),
        (f"{WIRE} gap=1cm loads=R=1;R=1,at=0.9945m", "load 2 is too near a tip"),
        (f"{WIRE} gap=1cm loads=R=1,at=0.5m,width=1e-5mm", "in load 1, the load's width"),
        (f"{WIRE} gap=1cm loads=R=1,at=0.3", "--load = .* a size with no unit"),
        (f"{WIRE} gap=1cm loads=R=-1", "R = '-1' is below 0"),
        (f"{WIRE} gap=1cm loads=R=5mohm", "has the unit 'mohm'"),
        (f"{WIRE} gap=1cm loads=L=1MH", "has the unit 'MH'"),
        (f"{WIRE} gap=1cm loads=L=1pF", "has the unit 'pF'"),
        (f"{WIRE} gap=1cm loads=L=1,2uH", "decimal mark"),
        (f"{WIRE} gap=1cm loads=C=0", "open circuit"),
        (f"{WIRE} gap=1cm loads=R=1,R=2", "R is given twice"),
        (f"{WIRE} gap=1cm loads=X=1,L=2nH", "X does not go with L or C"),
        (f"{WIRE} gap=1cm loads=at=1cm", "none of R, X, L and C"),
        (f"{WIRE} gap=1cm loads=50", "'50' is not one of R="),
        (f"{WIRE} gap=1cm conductivity=steel", "'steel' is not a number of S/m, or one of silver, copper"),
        (f"{WIRE} gap=1cm wire_impedance=1ohm/m,2", "the X of --wire-impedance = '2' needs a unit"),
        ("radius=0.001 length=1 gap=0.01 wire_impedance=1ohm/m", "ohm/m needs sizes with units"),
        (f"{WIRE} gap=1cm above_ground=1m", "--above-ground needs --dipole"),
        (f"{WIRE} dipole=true frill=true ratio=2 twin=1m", "--twin needs --gap as the feed, not a frill"),
        (f"{PAIR} horizontal=true", "--horizontal needs --above-ground"),
        (f"{PAIR} twin=1m ground_permittivity=4", "--ground-permittivity needs --above-ground"),
        (f"{PAIR} twin_termination=50", "--twin-termination needs --twin"),
        (f"{PAIR} twin=1m above_ground=1m", "--above-ground and --twin each set the surroundings"),
        (f"{PAIR} twin=1m end=rod", "--twin needs --end tube"),
        (f"{PAIR} twin=1m twin_termination=-1,0", "the R of --twin-termination"),
        (f"{PAIR} above_ground=1", "--above-ground = '1' has no unit"),
        (f"{PAIR} above_ground=1m ground_loss=1", "--ground-loss needs --ground-permittivity"),
        (f"{PAIR} above_ground=1m ground_loss=1 ground_conductivity=1", "each set the ground's loss"),
        (
            "radius=0.001 length=1 gap=0.01 dipole=1 above_ground=1 ground_permittivity=4 ground_conductivity=1",
            "--ground-conductivity needs a frequency",
        ),
        ("radius=0.001 gap=0.01", "--gap needs a finite --length"),
        ("radius=0.001 length=1 gap=0.01 loads=L=1nH", "L and C need a frequency"),
        ("radius=0.001 length=1 gap=0.01 conductivity=1e7", "a conductivity needs a frequency"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        built(text)
