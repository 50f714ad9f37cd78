"""Checks that the power fed into a gap is all radiated, or lost in the loads and the wire.

The loss is found from the currents, and never from `.efficiency`, which it then confirms. All powers here are doubled,
so that for one volt they are conductances. What is radiated is the integral of the far field.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from reference.problem import Antenna, Circuit, Dipole, Gap, Load, Metal, Monopole

from ..runtime.wide import number, relative, wide, widened
from .along_wire import Current
from .metal import wire_ohms
from .packages import FAST, Package, bands_of
from .verdict import Check, Job, at_most

#: Short and thick, so that few currents serve.
LOSSY_STUB = Monopole("0.05", "0.1", Gap("0.05"), loads=[Load((20, 30), "0.05", "0.025")], wire_impedance=(300, 200))
LOADED = Dipole("0.01", "0.62", Gap("0.03", "0.115"), loads=[Load((50, -80), "0.04", "-0.1")])
_TRAP = Circuit("3e8", resistance=5000, inductance="1e-7", capacitance="2e-12", parallel=True)
#: A coil at the feed, read at its centre. It takes far less from the mean current than its resistance loses.
LOSSY_COIL = Monopole("0.01", "0.3", Gap("0.02", reading="centre"), loads=[Load((5, 20_000), "0.02", "0.01")])
LOSSY = (
    LOSSY_STUB,
    LOADED,
    Dipole("0.001", "0.5", Gap("0.02", reading="centre"), loads=[Load((2, 90), "0.02", "0.02")]),
    Dipole("1e-5", "0.48", Gap("0.01"), wire_impedance=Metal("1e8", conductivity="5.8e7")),
    Monopole("0.02", "0.7", Gap("0.01", "0.2"), end="rod", loads=[Load(_TRAP, "0.02", "0.5")]),
    Monopole("0.5", "1.3", Gap("0.1", "0.4", reading="centre"), loads=[Load((10, 5), "0.3", "1.1")]),
    Dipole("0.05", "1.4", Gap("0.1", "-0.3"), wire_impedance=(10_000, 10_000)),
    Monopole("0.001", "3.3", Gap("0.02"), wire_impedance=(3, 400)),
    Monopole("0.001", "3.3", Gap("0.02"), wire_impedance=(400, 0)),
    LOSSY_COIL,
    Dipole("0.005", "0.7", Gap("0.03", reading="centre"), loads=[Load(_TRAP, "0.04", "0.2")], wire_impedance=(30, 30)),
)
#: Nothing in these has resistance, though a load that reads its centre gives power to the mean current, or takes it.
REACTIVE = (
    Dipole("0.001", "0.5", Gap("0.02", reading="centre"), loads=[Load((0, 5000), "0.02", "0")]),
    Monopole("0.01", "0.4", Gap("0.02", reading="centre"), loads=[Load((0, -300), "0.04", "0.2")], end="rod"),
    Dipole("0.001", "0.5", Gap("0.02"), loads=[Load((0, 90), "0.02", "0.1")], wire_impedance=(0, 100)),
)
LOSSLESS = Dipole("0.02", "0.62", Gap("0.04", "0.115", open=True), end="rod")


class PowerMisses(NamedTuple):
    """The two relative errors that `misses` finds on one antenna."""

    #: The power delivered to the wire less that which it radiates and loses, over abs(Y).
    balance: float
    #: The relative error of the solution's efficiency.
    efficiency: float


def _ohms(load: Load) -> Any:
    """The load's impedance in ohms, as R - iX, which suits the time factor exp(-i w t)."""
    return wide.mpc(widened(load.ohms.resistance), -widened(load.ohms.reactance))


def misses(package: Package, antenna: Antenna) -> PowerMisses:
    """How far one antenna is from the balance of power, and its efficiency from that which its currents give.

    The bands deliver their voltages times their mean currents, whichever current they read, and the wire radiates
    that or loses it. A load loses R times the square of what it reads. No load may lie in an open gap, where it also
    carries the displacement current between the faces.
    """
    bands = bands_of(antenna)
    resistance = wire_ohms(antenna).real
    centred = isinstance(antenna.feed, Gap) and antenna.feed.reading == "centre"
    if resistance:
        current = Current(package, antenna)
    elif centred:  # A wire with no resistance loses nothing, so only the bands count.
        current = Current(package, antenna, bands)
    else:  # With the mean reading, the gap's own mean current is Y and needs no samples.
        current = Current(package, antenna, bands[1:])
    solution = package.solve(antenna)
    y = number(solution.admittance)
    radiated = 2 * number(solution.radiated_power)
    in_wire = resistance * current.integral(lambda sample: abs(sample.current) ** 2)
    delivered = (current.mean(bands[0]) if centred else y).real
    in_loads = 0
    for load in antenna.loads:
        mean = current.mean(load.band)
        reading = current.at[load.position] if centred else mean
        delivered -= (_ohms(load) * reading * wide.conj(mean)).real
        in_loads += _ohms(load).real * abs(reading) ** 2
    efficiency = radiated / (radiated + in_wire + in_loads)
    return PowerMisses(relative(radiated + in_wire, delivered, abs(y)), relative(solution.efficiency, efficiency))


def balance(package: Package, antennas: Sequence[Antenna]) -> list[Check]:
    """Check the worst `misses` among `antennas` against the package's tolerance."""
    found = [misses(package, antenna) for antenna in antennas]
    limit = package.tolerance
    where = f"worst of {len(found)}" if len(found) > 1 else str(antennas[0])
    return [
        at_most(f"power in = radiated + lost by the currents, {package}", max(x.balance for x in found), limit, where),
        at_most(f"... which confirms the efficiency, {package}", max(x.efficiency for x in found), limit, where),
    ]


def one_load(package: Package, antenna: Antenna) -> list[Check]:
    """Check the balance and the efficiency with one load Z, for the mean reading on a perfect conductor.

    This is quicker than `balance`, since the load's current I comes from admittances alone. With Y1 and Y2 the
    admittances of the two bands on the bare wire, Y = Y1 - Z (1 + Z Y2) I^2.
    """
    (load,) = antenna.loads
    solution = package.solve(antenna)
    y = number(solution.admittance)
    z = _ohms(load)
    radiated = 2 * number(solution.radiated_power)
    first, second = (
        package.admittance(replace(antenna, feed=feed, loads=()))
        for feed in (antenna.feed, Gap(load.width, load.position))
    )
    total = radiated + z.real * abs((first - y) / (z * (1 + z * second)))
    limit = package.tolerance
    detail = "with the load's current from the admittances of the bare wire"
    return [
        at_most(f"power in = radiated + lost in a load, {package}", relative(total, y.real), limit, detail),
        at_most(f"... and the efficiency, {package}", relative(solution.efficiency, radiated / total), limit),
    ]


def load_at_feed(package: Package, antenna: Antenna) -> list[Check]:
    """Check the efficiency with one load on the feed's own band, on a perfect conductor.

    This is quicker than `balance`: with either reading, the load's current for one volt is Y itself.
    """
    (load,) = antenna.loads
    solution = package.solve(antenna)
    radiated = 2 * number(solution.radiated_power)
    lost = _ohms(load).real * abs(number(solution.admittance)) ** 2
    miss = relative(solution.efficiency, radiated / (radiated + lost))
    return [at_most(f"efficiency with a load at the feed, {package}", miss, package.tolerance, str(antenna))]


def possible(package: Package, lossy: Sequence[Antenna], lossless: Sequence[Antenna]) -> list[Check]:
    """Check that no antenna radiates more than it takes, and that one with no resistance radiates all of it."""
    outside = sum(not 0 < package.solve(antenna).efficiency <= 1 for antenna in lossy)
    not_one = sum(package.solve(antenna).efficiency != 1 for antenna in lossless)
    return [
        at_most(f"efficiency is above 0 and at most 1, {package}", outside, 0, f"exceptions among {len(lossy)}"),
        at_most(f"... and exactly 1 without loss, {package}", not_one, 0, f"exceptions among {len(lossless)}"),
    ]


def no_loss(package: Package, antenna: Antenna) -> list[Check]:
    """Check that an antenna without loss radiates G/2 for one volt."""
    solution = package.solve(antenna)
    miss = relative(2 * number(solution.radiated_power), solution.admittance.conductance)
    return [at_most(f"power in = radiated, {package}", miss, package.tolerance, str(antenna))]


def jobs(full: bool) -> list[Job]:
    """The checks of power. `reference` takes a minute for one antenna's currents, so its `balance` needs `full`."""
    found: list[Job] = [partial(balance, FAST, LOSSY), partial(one_load, Package(30), LOADED)]
    found.append(partial(load_at_feed, Package(30), LOSSY_COIL))
    found += [partial(possible, FAST, LOSSY, REACTIVE), partial(possible, Package(10), [LOSSY_COIL], REACTIVE)]
    found.append(partial(no_loss, Package(30), LOSSLESS if full else replace(LOSSLESS, end="tube", feed=Gap("0.04"))))
    if full:
        found += [partial(balance, Package(30), [antenna]) for antenna in (LOSSY_STUB, LOADED)]
    return found
