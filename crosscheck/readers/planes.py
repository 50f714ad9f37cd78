"""The reference plane of a file: how far down the line its values were taken, if not at the feed.

The user gives it as --reference-plane, and the files of `monopole sweep` and `monopole pulse` state their own. The
readers only record it. The validator moves the values to the feed.
"""

import re
from fractions import Fraction
from typing import NamedTuple

from reference.problem import InputError
from reference.problem.lines import USUAL_LINE, parse_ohms
from reference.problem.units import parse_size

from .options import ReadingOptions
from .text import Text

#: The names under which `monopole sweep` and `pulse` state a plane, with their units.
PLANE_KEYS = {"reference_plane_m": "m", "reference_plane_wavelengths": ""}
#: Those commands state it within so many characters of a file's start.
_HEAD = 20_000


class Plane(NamedTuple):
    """A reference plane that is not at the feed."""

    #: Its distance down the line from the feed: `Metres`, or else wavelengths.
    distance: Fraction
    #: The impedance in ohms of the air-filled line that feeds an antenna with no cable; None if the plane needs a
    #: cable.
    air_line: Fraction | None = None


def _stated(text: Text, key: str) -> str | None:
    """The number after `key`, in a comment or in JSON, also once a spreadsheet has saved the file."""
    head = "\n".join(page[:_HEAD] for page in (text.content, *text.sheets.values()))
    found = re.search(rf'\b{key}"?: ?"?([0-9][0-9.eE+-]*)', head)
    return found[1] if found else None


def plane_of(text: Text, options: ReadingOptions) -> Plane | None:
    """The plane of --reference-plane, or else the one that a file of ours states; None for the feed itself.

    Raises `InputError` if the file states a distance or a reference impedance that cannot be used.
    """
    distance = options.reference_plane
    air_line = None
    try:
        for key, unit in PLANE_KEYS.items():
            number = _stated(text, key)
            if number is not None:
                ohms = _stated(text, "reference_impedance")
                air_line = USUAL_LINE if ohms is None else parse_ohms("reference_impedance", ohms)
                if distance is None:
                    distance = parse_size(key, number + unit)
    except InputError as error:
        raise text.error(error) from None
    return Plane(distance, air_line) if distance else None
