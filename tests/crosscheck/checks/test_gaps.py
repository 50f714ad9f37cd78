"""The checks on gaps, loads, wires and sweeps pass, and each turns red when its subject is spoiled."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from spoiling import SMALL, nudged, red, spoil

import fastpath.solver.bands
import fastpath.solver.gap
import fastpath.solver.surface_wave
import fastpath.solver.wire
import fastpath.sweeps
import reference
import reference.solver.gap
import reference.solver.surface_wave
from crosscheck.checks import agreement, far_field, interpolated, metal, network, power
from crosscheck.checks.packages import FAST, Package
from reference.problem import Circuit, Gap, Impedance, Load, Monopole

STUB = partial(power.balance, FAST, [power.LOSSY_STUB])
COIL = partial(power.balance, FAST, [power.LOSSY_COIL])
POSSIBLE = partial(power.possible, FAST, [power.LOSSY_COIL], power.REACTIVE)


def more_reactance(ohms):
    return Impedance(ohms.resistance, ohms.reactance * Fraction(SMALL))


def more_conductance(estimate):
    return estimate._replace(conductance=estimate.conductance * SMALL)


def more_susceptance(factor):
    return lambda estimate: estimate._replace(susceptance=estimate.susceptance * factor)


GAP_MODEL, NARROWING = fastpath.solver.gap.GapModel, partial(network.narrowing, FAST, "rod", "centre")
FAULTS = {
    "wire's loss": (STUB, fastpath.solver.wire, "shift_of", nudged, [0, 1]),
    "efficiency": (STUB, fastpath.Solution, "efficiency", nudged, [1]),
    "load's current": (partial(power.balance, FAST, power.LOSSY[1:3]), fastpath.Solution, "current", nudged, [0, 1]),
    "one load": (partial(power.one_load, FAST, power.LOADED), fastpath.Solution, "radiated_power", nudged, [0, 1]),
    "load's heat": (COIL, fastpath.solver.gap.Network, "heat", nudged, [1]),
    "load at the feed": (
        partial(power.load_at_feed, Package(12), power.LOSSY_COIL),
        reference.solver.gap.Network,
        "heat",
        nudged,
        [0],
    ),
    "efficiency below 0": (POSSIBLE, GAP_MODEL, "input_conductance", lambda taken: taken and -taken, [0]),
    "efficiency above 1": (POSSIBLE, fastpath.Solution, "efficiency", lambda share: share + 1, [0, 1]),
    "efficiency short of 1": (POSSIBLE, fastpath.Solution, "efficiency", lambda share: share / SMALL, [1]),
    "no loss": (partial(power.no_loss, FAST, power.LOSSLESS), fastpath.Solution, "radiated_power", nudged, [0]),
    "far field, gap": (
        partial(far_field.radiates, FAST, "", far_field.TUBES[:1]),
        fastpath.Solution,
        "far_field",
        nudged,
        [0],
    ),
    "far field, cable": (
        partial(far_field.radiates, FAST, "", [far_field.ON_CABLE]),
        fastpath.Solution,
        "current",
        nudged,
        [0],
    ),
    "series": (partial(network.series, FAST, *network.IN_SERIES), Circuit, "ohms", more_reactance, [0]),
    "narrow gap, G": (NARROWING, GAP_MODEL, "estimate", more_conductance, [0]),
    "narrow gap, step": (NARROWING, GAP_MODEL, "estimate", more_susceptance(SMALL), [2]),
    "narrow gap, growth": (NARROWING, GAP_MODEL, "estimate", more_susceptance(1.0001), [1, 2]),
    "metal": (
        partial(metal.impedance, FAST),
        fastpath.solver.surface_wave,
        "shift_of",
        lambda z: z * (1 + 1e-8),
        [0, 1, 2],
    ),
    "metal, reference": (
        partial(metal.impedance, Package(30)),
        reference.solver.surface_wave,
        "shift_of",
        lambda z: z + z / 10**28,
        [0],
    ),
    "copper": (partial(metal.solved, FAST), reference.problem.Metal, "siemens", lambda x: x * Fraction(SMALL), [0]),
}


@pytest.mark.parametrize(("job", "owner", "name", "change", "lines"), FAULTS.values(), ids=FAULTS)
def test_a_small_fault_turns_its_lines_red(monkeypatch, job, owner, name, change, lines):
    assert red(job) == []
    spoil(monkeypatch, owner, name, change)
    assert red(job) == lines


@pytest.mark.slow
def test_a_lossy_wire_balances_its_power_to_30_digits():
    """A plain `monopole check` has no time for this one."""
    assert red(partial(power.balance, Package(30), [power.LOSSY_STUB])) == []


def test_a_source_whose_strength_follows_its_width_is_not_reciprocal(monkeypatch):
    job, current = partial(network.reciprocity, FAST, network.TWO_PORTS[0]), fastpath.Solution.current
    assert red(job) == []
    monkeypatch.setattr(
        fastpath.Solution, "current", lambda self, z: current(self, z) * (1 + 1e-9 * float(self.antenna.feed.width))
    )
    assert red(job) == [0]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["current", "far_field", "directivity", "gain", "radiated_power", "efficiency"])
def test_the_packages_are_compared_on_every_quantity(monkeypatch, name):
    spoil(monkeypatch, fastpath.Solution, name, nudged)
    antenna = Monopole("0.05", "0.2", Gap("0.05"), loads=[Load((20, 30), "0.05", "0.025")])
    assert red(partial(agreement.solutions, "test", antenna, 13)) == [0]


@pytest.mark.slow
def test_an_understated_error_is_seen(monkeypatch):
    job = partial(agreement.solutions, "test", power.LOSSY_STUB, 14)
    assert red(job) == []
    spoil(monkeypatch, fastpath.Solution, "admittance", lambda y: replace(y, error=y.error * 1e-6))
    assert red(job) == [1]


def solve_every_point(x, sample, tolerance):
    return np.array([sample(i) for i in range(len(x))]), np.zeros(len(x))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["length sweep", "frequency sweep of a loaded copper monopole"])
def test_a_sweep_fails_if_the_interpolator_is_wrong_or_bypassed(monkeypatch, name):
    job = partial(interpolated.sweep, name)
    spoil(monkeypatch, fastpath.sweeps, "interpolate", lambda fit: (fit[0] * SMALL, fit[1]))
    assert red(job) == [0, 2, 3]
    monkeypatch.setattr(fastpath.sweeps, "interpolate", solve_every_point)
    assert red(job) == [1]


@pytest.mark.slow
def test_a_metal_that_does_not_follow_the_frequency_is_seen(monkeypatch):
    monkeypatch.setattr(reference.problem.antennas, "scaled_wire", lambda wire, _: wire)
    assert red(partial(interpolated.sweep, "frequency sweep of a loaded copper monopole")) == [0, 2]
