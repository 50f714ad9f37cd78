"""The shipped table of the boundary elements' values: its antennas, and its rows as JSON and back.

`making` writes each antenna with `described`, and `checks.second_method` reads the values with `rows`. Unlike the rest
of the package, this module does not need Arb.
"""

import json
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from reference.problem import Coax, Dipole, Gap, Monopole

SHIPPED = Path(__file__).with_name("values.json")
#: The impedance of free space in ohms, taken as exact.
IMPEDANCE = "376.730313412"

#: Short and thick, so that they are cheap and every edge matters. No size is a binary fraction.
ANTENNAS: dict[str, Monopole | Dipole] = {
    "a tube on an air-filled cable": Monopole("0.04", "0.07", Coax("2.3")),
    "a rod on a PTFE-filled cable": Monopole("0.04", "0.07", Coax("2.3", "2.1"), end="rod"),
    "a tube dipole on a centred gap": Dipole("0.03", "0.17", Gap("0.05")),
    "a rod dipole on an offset gap": Dipole("0.03", "0.19", Gap("0.04", "0.015"), end="rod"),
}


class ConfirmedAdmittance(NamedTuple):
    """One row of the table: an antenna in wavelengths, and its admittance as decimal text."""

    name: str
    antenna: Monopole | Dipole
    #: G and B in siemens, with B > 0 capacitive. Each is within one unit of its last digit.
    conductance: str
    susceptance: str
    #: The significant digits of each, on all of which two discretisations agree.
    digits: int


def _decimal(x: Fraction | float) -> str:
    numerator, denominator = x.as_integer_ratio()
    return str(Decimal(numerator) / denominator)


def described(antenna: Monopole | Dipole) -> dict[str, Any]:
    """The JSON fields that state an antenna on a cable or a gap, with its sizes in wavelengths."""
    feed = antenna.feed
    cylinder = {"radius": _decimal(antenna.radius), "length": _decimal(antenna.length), "end": antenna.end}
    if isinstance(feed, Gap):
        gap = {"width": _decimal(feed.width), "position": _decimal(feed.position or 0), "reading": feed.reading}
        return {"dipole": cylinder, "gap": gap}
    assert isinstance(feed, Coax)
    return {"monopole": cylinder, "coax": {"ratio": _decimal(feed.ratio), "permittivity": _decimal(feed.permittivity)}}


def _antenna(row: dict[str, Any]) -> Monopole | Dipole:
    """The antenna of a row: the inverse of `described`."""
    if "gap" in row:
        return Dipole(**row["dipole"], feed=Gap(**row["gap"]))
    return Monopole(**row["monopole"], feed=Coax(**row["coax"]))


def rows(path: Path = SHIPPED) -> list[ConfirmedAdmittance]:
    """The rows of a table that this package's command wrote; by default, of the shipped one."""
    return [
        ConfirmedAdmittance(row["name"], _antenna(row), row["conductance"], row["susceptance"], row["digits"])
        for row in json.loads(path.read_text(encoding="utf-8"))["rows"]
    ]
