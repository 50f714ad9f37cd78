"""On a gap, the power that goes in is radiated, or lost in the loads and the wire.

The loss is found from the currents, and never from `.efficiency`, which it then confirms. All powers here are doubled,
so that for one volt they are conductances.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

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
LOSSY = (
    LOSSY_STUB,
    LOADED,
    Dipole("0.001", "0.5", Gap("0.02", reading="centre"), loads=[Load((0, 90), "0.02", "0.02")]),
    Dipole("1e-5", "0.48", Gap("0.01"), wire_impedance=Metal("1e8", conductivity="5.8e7")),
    Monopole("0.02", "0.7", Gap("0.01", "0.2"), end="rod", loads=[Load(_TRAP, "0.02", "0.5")]),
    Monopole("0.5", "1.3", Gap("0.1", "0.4", reading="centre"), loads=[Load((10, 5), "0.3", "1.1")]),
    Dipole("0.05", "1.4", Gap("0.1", "-0.3"), wire_impedance=(10_000, 10_000)),
    Monopole("0.001", "3.3", Gap("0.02"), wire_impedance=(3, 400)),
    Monopole("0.001", "3.3", Gap("0.02"), wire_impedance=(400, 0)),
)
LOSSLESS = Dipole("0.02", "0.62", Gap("0.04", "0.115", open=True), end="rod")


def _ohms(load: Load) -> Any:
    """R - iX."""
    return wide.mpc(widened(load.ohms.resistance), -widened(load.ohms.reactance))


def misses(package: Package, antenna: Antenna) -> tuple[float, float]:
    """That of the balance, over abs(Y), and that of the efficiency.

    A band takes its voltage times its mean current, whichever current it reads. No load may lie in an open gap, where
    it also carries the displacement current between the faces.
    """
    bands, resistance = bands_of(antenna), wire_ohms(antenna).real
    centred = isinstance(antenna.feed, Gap) and antenna.feed.reading == "centre"
    current = Current(package, antenna, () if resistance else bands[not centred :])
    solution = package.solve(antenna)
    y, radiated = number(solution.admittance), 2 * number(solution.radiated_power)
    lost = resistance * current.integral(lambda sample: abs(sample.current) ** 2)
    for load in antenna.loads:
        mean = current.mean(load.band)
        lost += (_ohms(load) * (current.at[load.position] if centred else mean) * wide.conj(mean)).real
    supplied = (current.mean(bands[0]) if centred else y).real
    return relative(radiated + lost, supplied, abs(y)), relative(solution.efficiency, radiated / (radiated + lost))


def balance(package: Package, antennas: Sequence[Antenna]) -> list[Check]:
    found, limit = [misses(package, antenna) for antenna in antennas], package.tolerance
    where = f"worst of {len(found)}" if len(found) > 1 else str(antennas[0])
    return [
        at_most(f"power in = radiated + lost by the currents, {package}", max(x for x, _ in found), limit, where),
        at_most(f"... which confirms the efficiency, {package}", max(x for _, x in found), limit, where),
    ]


def one_load(package: Package, antenna: Antenna) -> list[Check]:
    """A quicker route to the current I in one load Z, for the mean reading on a perfect conductor.

    With Y1 and Y2 the admittances of the two bands on the bare wire, Y = Y1 - Z (1 + Z Y2) I^2.
    """
    (load,), solution = antenna.loads, package.solve(antenna)
    y, z, radiated = number(solution.admittance), _ohms(load), 2 * number(solution.radiated_power)
    first, second = (
        package.admittance(replace(antenna, feed=feed, loads=()))
        for feed in (antenna.feed, Gap(load.width, load.position))
    )
    total, limit = radiated + z.real * abs((first - y) / (z * (1 + z * second))), package.tolerance
    detail = "with the load's current from the admittances of the bare wire"
    return [
        at_most(f"power in = radiated + lost in a load, {package}", relative(total, y.real), limit, detail),
        at_most(f"... and the efficiency, {package}", relative(solution.efficiency, radiated / total), limit),
    ]


def no_loss(package: Package, antenna: Antenna) -> list[Check]:
    solution = package.solve(antenna)
    miss = relative(2 * number(solution.radiated_power), solution.admittance.conductance)
    return [at_most(f"power in = radiated, {package}", miss, package.tolerance, str(antenna))]


def jobs(full: bool) -> list[Job]:
    """The reference's currents take a minute an antenna at 30 digits, and are left to the full run."""
    found: list[Job] = [partial(balance, FAST, LOSSY), partial(one_load, Package(30), LOADED)]
    found.append(partial(no_loss, Package(30), LOSSLESS if full else replace(LOSSLESS, end="tube", feed=Gap("0.04"))))
    return found + [partial(balance, Package(30), [antenna]) for antenna in (LOSSY_STUB, LOADED) if full]
