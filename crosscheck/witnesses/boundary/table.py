"""The shipped table of the boundary elements' values: its antennas, and its rows as JSON and back.

`making` writes each antenna with `described`, and `checks.second_method` reads the values with `rows`. Unlike the rest
of the package, this module does not need Arb.
"""

import json
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from reference.problem import Coax, Dipole, Gap, Ground, Impedance, Monopole
from reference.problem.units import SPEED_OF_LIGHT

from ...runtime.digits import decimal_text

SHIPPED = Path(__file__).with_name("values.json")
#: The impedance of free space in ohms, taken as exact.
IMPEDANCE = "376.730313412"
#: A millimetre at 145 MHz, in wavelengths.
_MM = Fraction(145_000, SPEED_OF_LIGHT)


class PlannedAntenna(NamedTuple):
    """An antenna of the table, in wavelengths, and the digits at which its coarser discretisation aims."""

    antenna: Monopole | Dipole
    digits: int


#: The first four are short and thick, so that they are cheap and every edge matters. The rest are in everyday use.
ANTENNAS = {
    "a tube on an air-filled cable": PlannedAntenna(Monopole("0.04", "0.07", Coax("2.3")), 39),
    "a rod on a PTFE-filled cable": PlannedAntenna(Monopole("0.04", "0.07", Coax("2.3", "2.1"), end="rod"), 39),
    "a tube dipole on a centred gap": PlannedAntenna(Dipole("0.03", "0.17", Gap("0.05")), 39),
    "a rod dipole on an offset gap": PlannedAntenna(Dipole("0.03", "0.19", Gap("0.04", "0.015"), end="rod"), 39),
    "the 1968 report's monopole": PlannedAntenna(Monopole("0.0159", "0.25", Coax(2)), 33),
    "the 1968 report's monopole as a rod": PlannedAntenna(Monopole("0.0159", "0.25", Coax(2), end="rod"), 33),
    "a half-wave dipole": PlannedAntenna(Dipole("0.001", "0.5", Gap("0.02")), 33),
    "a dipole for 145 MHz": PlannedAntenna(Dipole(_MM, 987 * _MM, Gap(10 * _MM)), 33),
    "a full-wave dipole": PlannedAntenna(Dipole("0.001", 1, Gap("0.02")), 33),
    "a lossy dipole": PlannedAntenna(Dipole("0.001", "0.5", Gap("0.02"), wire_impedance=(300, 200)), 33),
    "a vertical dipole over perfect ground": PlannedAntenna(
        Dipole("0.001", "0.5", Gap("0.02"), surroundings=Ground("0.3")), 33
    ),
}


class ConfirmedCurrent(NamedTuple):
    """The current for one volt at the height `z`, in wavelengths, as decimal text."""

    z: Fraction
    #: In siemens, for exp(-i w t). Each part is within one unit of its last digit.
    real: str
    imaginary: str
    digits: int


class ConfirmedAdmittance(NamedTuple):
    """One row of the table: an antenna in wavelengths, and its admittance as decimal text."""

    name: str
    antenna: Monopole | Dipole
    #: G and B in siemens, with B > 0 capacitive. Each is within one unit of its last digit.
    conductance: str
    susceptance: str
    #: The significant digits of each, on all of which two discretisations agree.
    digits: int
    currents: list[ConfirmedCurrent]


def exact_text(x: Fraction | float) -> str:
    """A number as a decimal, or as a quotient if its decimal does not end."""
    text = decimal_text(Fraction(x))
    return text if Fraction(text) == x else str(Fraction(x))


def described(antenna: Monopole | Dipole) -> dict[str, Any]:
    """The JSON fields that state an antenna of `ANTENNAS`."""
    feed = antenna.feed
    cylinder = {"radius": exact_text(antenna.radius), "length": exact_text(antenna.length), "end": antenna.end}
    if isinstance(feed, Coax):
        cable = {"ratio": exact_text(feed.ratio), "permittivity": exact_text(feed.permittivity)}
        return {"monopole": cylinder, "coax": cable}
    assert isinstance(feed, Gap)
    gap = {"width": exact_text(feed.width), "position": exact_text(feed.position or 0), "reading": feed.reading}
    fields: dict[str, Any] = {"dipole": cylinder, "gap": gap}
    if isinstance(antenna.wire_impedance, Impedance):
        fields["wire_impedance"] = [exact_text(part) for part in antenna.wire_impedance]
    if isinstance(antenna.surroundings, Ground):
        fields["height_above_ground"] = exact_text(antenna.surroundings.height)
    return fields


def _antenna(row: dict[str, Any]) -> Monopole | Dipole:
    """The antenna of a row: the inverse of `described`."""
    if "coax" in row:
        return Monopole(**row["monopole"], feed=Coax(**row["coax"]))
    dipole, gap = row["dipole"], row["gap"]
    return Dipole(
        Fraction(dipole["radius"]),
        Fraction(dipole["length"]),
        Gap(Fraction(gap["width"]), Fraction(gap["position"]), reading=gap["reading"]),
        end=dipole["end"],
        wire_impedance=row.get("wire_impedance"),
        surroundings=Ground(row["height_above_ground"]) if "height_above_ground" in row else None,
    )


def rows(path: Path = SHIPPED) -> list[ConfirmedAdmittance]:
    """The rows of a table that this package's command wrote; by default, of the shipped one."""
    return [
        ConfirmedAdmittance(
            row["name"],
            _antenna(row),
            row["conductance"],
            row["susceptance"],
            row["digits"],
            [ConfirmedCurrent(Fraction(at["z"]), at["real"], at["imaginary"], at["digits"]) for at in row["currents"]],
        )
        for row in json.loads(path.read_text(encoding="utf-8"))["rows"]
    ]
