"""What the comments of a Touchstone file say: the antenna, the method, and whether the data were measured.

The format has no place for an antenna, so `one_port` lets comments such as "! radius: 0.64mm" fill in what the options
leave out. Comments are free text, so one that is not understood is passed over, and never refuses a file.
"""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from reference.problem import InputError, Metres, shown

from ...description.properties import BY_NAME, CABLE, GAP, PARTS, PROPERTIES, SIZES, SURROUNDING_NAMES, parsed
from ..ports import wave_definition_in
from ..tables.grid import Field, Origin, quoted_headings

#: A comment such as "radius: 0.64mm" or "radius = 0.64mm".
_SETTING = re.compile(r"(\w{1,20}) ?[:=] ?(\S.{0,5000})")
#: How `monopole sweep` names the admittance that it wrote.
_METHOD = re.compile(r"solver: .{0,60}; method (exact|report|tem)")
#: How `monopole sweep` of release 0.1.0 states its antenna.
_SWEPT = re.compile(
    r"antenna: (?P<kind>[a-z ]{1,20}), a = (?P<radius>[0-9.]+ m)(?:, h = (?P<length>[0-9.]+ m))?; "
    r"b/a = (?:(?P<ratio>[0-9.]+)|1 \+ [0-9.e-]+), (?:air|permittivity (?P<permittivity>[0-9.]+))"
)
#: Comments that other modules act on.
_OTHER_SETTING = re.compile(r"not renormali|^free.space.impedance *[:=]|^reference_plane_\w+:", re.IGNORECASE)
#: Kinds of instrument, the makers who write no simulator, and the models of those who do.
_INSTRUMENT = re.compile(
    r"(?:network|antenna|impedance) analy[sz]er|vna(?![a-z])|\bvnwa|\bpna\b|fieldfox|rigexpert|antscope|\bsark-?1"
    r"|rohde|anritsu|copper mountain|siglent|\bzn[abdl]e?[0-9]|\bzv[abhlt][0-9]|\bms[24][0-9]{3,4}[a-z]\b"
    r"|(?:agilent|keysight|hewlett.packard|\bhp).{0,20}?(?<![0-9])(?:[enpm][589][0-9]{3}|8[57][0-9]{2})[a-e]",
    re.IGNORECASE,
)
#: A simulator's file may mention the instrument that it is to be compared with.
_SIMULATOR = re.compile(
    r"simulat|monopole-admittance|\b(?:hfss|ansys|cst|feko|comsol|empro|momentum|ads|awr|sonnet|openems|xfdtd|wipl)\b",
    re.IGNORECASE,
)
#: The parts of each kind of feed.
_CABLE, _GAP = ({entry.part or entry.name for entry in PROPERTIES if entry.group == group} for group in (CABLE, GAP))


def _is_usable(quantity: str, text: str) -> bool:
    """Whether a comment's `text` is a value of this property of the antenna that holds at every frequency."""
    with suppress(InputError):
        value = parsed(quantity, text)
        if quantity in ("ratio", "permittivity"):
            return bool(value >= 1)
        if quantity in SURROUNDING_NAMES:  # A height with no unit is refused later, and not taken for free space.
            return True
        if quantity in SIZES:  # The file has frequencies, so a size needs its unit.
            return value in (0, math.inf) or isinstance(value, Metres)
        return quantity not in ("ka", "kh", "frequency")
    return False


def _of_first_release(comments: list[str], found: dict[str, str]) -> dict[str, str]:
    """The properties in the comment by which release 0.1.0 states its antenna; empty for any other file.

    `found` is what the other comments give. That release prints b/a to six digits, and the cable's impedance to twelve.
    So b/a is kept only if it gives that impedance, which shows that it is exact.
    """
    swept = next(filter(None, map(_SWEPT.fullmatch, comments)), None)
    if not swept or not comments[0].startswith("written by: monopole-admittance") or "radius" in found:
        return {}
    stated = {key: text for key, text in swept.groupdict().items() if text and key in BY_NAME}
    stated = {key: text for key, text in stated.items() if _is_usable(key, text)}
    with suppress(KeyError, ValueError, ZeroDivisionError):
        # The cable's impedance is zeta ln(b/a) / (2 pi sqrt(permittivity)), so this is zeta ln(b/a).
        ohms = float(found["cable_impedance"]) * math.tau * math.sqrt(float(stated.get("permittivity", 1)))
        zeta = 120 * math.pi if "free_space_impedance: 120pi" in comments else 376.730313412
        if not math.isclose(ohms / math.log(float(stated["ratio"])), zeta, rel_tol=1e-10):
            del stated["ratio"]
    return stated | {"end": "rod" if swept["kind"] == "solid rod" else "tube"}


def antenna_in(comments: list[str], given: Mapping[str, Any], delta_gap: bool) -> tuple[dict[str, str], list[str]]:
    """What comments such as "radius: 0.64mm" add to the options. Where both give a part, the options hold.

    Args:
        comments: Those before the data, without their "!".
        given: The antenna's options, by the name of the property.
        delta_gap: Whether --delta-gap was given, so that comments on a cable are not taken.

    Returns:
        The properties that are taken from the comments, as the text of options; and notes on that for the user.
    """
    pairs = (match.groups() for match in map(_SETTING.fullmatch, comments) if match)
    usable = [(key.lower(), text) for key, text in pairs if key.lower() in BY_NAME and _is_usable(key.lower(), text)]
    found = dict(usable)
    found |= _of_first_release(comments, found)
    settled = {part for part, ways in PARTS.items() if any(way in given for way in ways)}
    # Options that choose one kind of feed rule out the comments on the other kind.
    has_gap, has_cable = "gap" in settled or delta_gap, "ratio" in settled
    if has_gap:
        settled |= _CABLE
    if has_cable:
        settled |= _GAP
    taken = {}
    for part, ways in PARTS.items():
        if part in settled:
            continue
        way = next((way for way in ways if way in found), None)
        if way:
            taken[way] = found[way]
    notes = [f"Taken from the comments: {', '.join(taken)}."] if taken else []
    differing = (key for key, text in usable if key in taken and parsed(key, text) != parsed(key, taken[key]))
    for key in dict.fromkeys(differing):
        notes.append(f"The comments differ on the {key}, and the last is used: {shown(taken[key])}.")
    unused = [key for key in found if key not in taken and key != "cable_impedance"]
    overruled = [key for key in unused if key not in given or parsed(key, given[key]) != parsed(key, found[key])]
    if overruled:
        notes.append(
            f"The options are used, and not the comments {quoted_headings([f'{k}: {found[k]}' for k in overruled])}."
        )
    return taken, notes


def is_setting(comment: str, taken: Mapping[str, str]) -> bool:
    """Whether a comment says something that is acted on. `taken` is what `antenna_in` took."""
    setting = _SETTING.fullmatch(comment)
    if setting and taken.get(setting[1].lower()) == setting[2]:
        return True
    if _SWEPT.fullmatch(comment):
        return bool(taken)
    return bool(_METHOD.fullmatch(comment) or _OTHER_SETTING.search(comment) or wave_definition_in([comment]))


def names_an_instrument(comments: list[str]) -> bool:
    """Whether the comments name an instrument and no simulator, which is taken to mean that the data were measured."""
    heading = "\n".join(comment[:200] for comment in comments)
    return bool(_INSTRUMENT.search(heading)) and not _SIMULATOR.search(heading)


def method_in(comments: list[str]) -> list[Field]:
    """The method that `monopole sweep` names, as a list of one setting for a `Grid`; empty if no comment names one."""
    named = next(filter(None, map(_METHOD.fullmatch, comments)), None)
    return [Field("method", [named[1]], Origin.COMMENT)] if named else []
