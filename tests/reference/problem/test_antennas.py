"""The antenna values: exact, comparable, and refused at once and by name when their parts do not fit."""

import math
import pickle
from dataclasses import FrozenInstanceError, replace
from fractions import Fraction

import pytest

import reference
from reference import Circuit, Coax, Dipole, Frill, Gap, InputError, Load, Metal, Monopole

GAP = Gap(0.02)
TRAP = Circuit(3e8, resistance=1e4, inductance=1e-7, capacitance=2e-12, parallel=True)
COPPER = Metal(3e8, conductivity=5.8e7)
VALUES = [
    Monopole(0.0159, "inf", Coax(2, 2.1), end="rod"),
    Dipole(Fraction(1, 300), "0.500000000000000000001", Frill(3)),
    Dipole(0.001, 0.9, Gap(0.02, -0.1, reading="centre"), loads=[Load(TRAP, 0.01, 0.2)], wire_impedance=COPPER),
    Monopole(
        0.01, 0.3, Gap(0.02, open=True), end="rod", loads=[Load((50, -20.5), 0.02, 0.01), Load((0, 1), 0.02, 0.03)]
    ),
]


@pytest.mark.parametrize("antenna", VALUES)
def test_a_value_survives_its_text_a_pickle_and_a_copy(antenna):
    names = {**vars(reference), "Fraction": Fraction, "inf": math.inf}
    copies = eval(repr(antenna), names), pickle.loads(pickle.dumps(antenna)), replace(antenna), antenna.scaled(1)
    assert set(copies) == {antenna}
    with pytest.raises(FrozenInstanceError):
        antenna.radius = 1


def test_a_float_is_the_decimal_that_it_prints_as_and_a_dipole_is_no_monopole():
    assert Dipole(0.001, 0.5, GAP) == Dipole("1e-3", Fraction(1, 2), Gap("0.02")) != Monopole(0.001, 0.5, GAP)
    assert Dipole(0.001, 0.5, GAP, wire_impedance=(0, 0)).wire_impedance is None


def many(count):
    return [Load((1, 0), 0.01, Fraction(3 + n, 100)) for n in range(count)]


REFUSED = {
    "load 1, at 0.005 to 0.025 .* overlaps the gap": lambda: Dipole(0.001, 0.5, GAP, loads=[Load((1, 0), 0.02, 0.015)]),
    "load 2, .* overlaps load 1": lambda: Dipole(0.001, 1, GAP, loads=[Load((1, 0), d, 0.2) for d in (0.02, 0.01)]),
    "the gap runs off the wire": lambda: Dipole(0.001, 0.5, Gap(0.02, -0.245)),
    "load 1 runs off the wire": lambda: Monopole(0.001, 0.5, Gap(0.02, 0.2), loads=[Load((1, 0), 0.02, 0.009)]),
    "the gap is too near a tip": lambda: Dipole(0.001, 0.5, Gap(0.02, "-0.2380001")),
    "the gap has width = .* radius/1e6": lambda: Dipole(1, 5, Gap(9.9e-7)),
    "the gap's width = 1.1 is outside": lambda: Gap(1.1),
    "the load's width = 0 is outside": lambda: Load((1, 0), 0, 0),
    "the R of the load's impedance = -1": lambda: Load((-1, 0), 0.01, 0),
    "impedance = .* is not a pair": lambda: Load(50 + 2j, 0.01, 0),
    "reading = 'center' is not one of": lambda: Gap(0.01, reading="center"),
    "open = 'no' is not True or False": lambda: Gap(0.01, open="no"),
    "loads need a gap as the feed, not a cable": lambda: Monopole(0.001, 0.25, Coax(2), loads=many(1)),
    "wire_impedance needs a gap as the feed, not a frill": lambda: Dipole(0.001, 1, Frill(2), wire_impedance=(1, 1)),
    "wire_impedance needs end = 'tube'": lambda: Dipole(0.001, 1, GAP, end="rod", wire_impedance=(1, 1)),
    "radius = 0.051 is above the limit for a wire_impedance": lambda: Dipole(0.051, 1, GAP, wire_impedance=(1, 1)),
    "the X of wire_impedance = -1": lambda: Dipole(0.001, 1, GAP, wire_impedance=(1, -1)),
    "conductivity = 10 S/m gives": lambda: Dipole(0.001, 1, GAP, wire_impedance=Metal(3e8, conductivity=10)),
    "an open gap needs end = 'rod'": lambda: Dipole(0.001, 1, Gap(0.01, open=True)),
    "feed is a Coax, which needs a ground plane": lambda: Dipole(0.001, 1, Coax(2)),
    "feed = 0.02 is not a Coax": lambda: Dipole(0.001, 1, 0.02),
    "length = inf is not supported on a gap": lambda: Monopole(0.001, math.inf, GAP),
    "length = 0.00019 is outside .* 0.0002 to 20000": lambda: Dipole(1e-6, 1.9e-4, Gap(1e-6)),
    "loads has more than the limit of 15": lambda: Monopole(0.001, 1, GAP, loads=many(16)),
    "loads = .* is not a sequence of Load": lambda: Monopole(0.001, 1, GAP, loads=many(1)[0]),
    "a circuit needs": lambda: Circuit(1e6),
    "capacitance = 0 is outside": lambda: Circuit(1e6, capacitance=0),
    "at factors = 60, the gap's width": lambda: Dipole(0.001, 1, GAP).scaled(60),
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_does_not_fit_is_refused_by_name(message):
    with pytest.raises(InputError, match=message):
        REFUSED[message]()


def test_the_limits_themselves_are_inside():
    assert len(Monopole(0.001, 1, GAP, loads=[*many(14), Load((1, 0), 0.02, 0.01)]).loads) == 15
    assert Dipole(1, 0.02, Gap(1e-6)).arm == Fraction(1, 100)
    assert Dipole(0.05, 0.5, Gap(0.02, -0.238), wire_impedance=(1e4, 1e4)).feed.band(False).low == Fraction("-0.248")


@pytest.mark.parametrize("parallel", [False, True])
def test_a_circuit_follows_the_frequency(parallel):
    circuit = Circuit(1e8, resistance=30, inductance=2e-7, capacitance=5e-12, parallel=parallel)
    (load,) = Dipole(0.001, 0.5, GAP, loads=[Load(circuit, 0.02, 0.1)]).scaled(3).loads
    omega = math.tau * 3e8
    parts = 30, 1j * omega * 2e-7, 1 / (1j * omega * 5e-12)
    assert complex(*load.ohms) == pytest.approx(1 / sum(1 / z for z in parts) if parallel else sum(parts), rel=1e-14)
    assert (load.width, load.position) == (Fraction("0.06"), Fraction("0.3"))


def test_a_pair_keeps_its_ohms_and_a_wire_its_ohms_per_metre():
    antenna = Dipole(0.001, 0.5, GAP, loads=[Load((5, 7), 0.02, 0.1)], wire_impedance=(30, 60)).scaled(3)
    assert (antenna.loads[0].impedance, antenna.wire_impedance) == ((5, 7), (10, 20))
