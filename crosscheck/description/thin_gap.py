"""A stand-in for a source of no width (a delta gap): a feed so narrow that its G is the same.

Only G has a limit; B grows without bound as the feed narrows. The option --delta-gap uses this, both to compute that G
and to judge a solver whose source has no width.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from reference.problem import InputError
from reference.problem.geometry import RATIO

from .properties import CABLE, PARTS, PROPERTIES, parsed

#: The b/a of a cable or a frill that stands in. G approaches its limit as the square of the aperture's width.
STAND_IN_RATIO = RATIO[0]
#: The width in wavelengths of a `Gap` that stands in where a cable or a frill cannot. Every radius allows it.
THIN_BAND = Fraction("2e-6")
#: The properties of such a feed, which say nothing of the source that it stands for.
STAND_IN_NAMES = ("ratio", "permittivity", "frill", "gap", "reading")


def with_thin_gap(values: Mapping[str, Any], widened: int = 1) -> dict[str, Any]:
    """The properties of the same wire, with a very narrow feed in place of its source of no width.

    The feed is a cable on a monopole and a frill on a dipole. It is a `Gap` if the source is away from the base or the
    middle, or if the wire has an impedance or surroundings, since only a `Gap` allows those.

    Args:
        values: The antenna's properties by name, as `antenna_from` takes them.
        widened: How many times wider than the narrowest the feed is to be.

    Raises:
        InputError: The antenna has loads or a terminated twin, or its `gap_position` is unusable.
    """
    if values.get("loads"):
        raise InputError("a load needs --gap WIDTH: its effect depends on B, which a source of no width does not have")
    if any(parsed("twin_termination", values.get("twin_termination") or 0)):
        raise InputError("--twin-termination needs --gap WIDTH: its effect depends on the width of the twin's gap")
    of_cable = [entry.name for entry in PROPERTIES if entry.group == CABLE]
    wire = {name: value for name, value in values.items() if name not in of_cable}
    if not parsed("gap_position", wire.get("gap_position") or 0):
        wire.pop("gap_position", None)
    if any(wire.get(name) for name in ("gap_position", *PARTS["wire"], "above_ground", "twin")):
        return wire | {"gap": widened * THIN_BAND}
    frill = bool(wire.get("dipole"))
    return wire | {"ratio": 1 + widened * (STAND_IN_RATIO - 1), "frill": frill, "reading": None}
