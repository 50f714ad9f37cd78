"""Touchstone one-ports, versions 1 and 2.

scikit-rf turns the data into complex numbers. It is handed a checked copy, as text and never as a path, since it
would try to unpickle a file. The copy is always labelled S, and the normalisation is undone here: some of its
versions scale version 1 Y data the wrong way.
"""

import io
import math
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from reference.problem import InputError, shown

from ...engineering.units import HERTZ, Size, frequency_text
from ..antennas import QUANTITIES, assembled, missing, option, sources
from ..numerals import Printed, decimal_marks, printed, restore_zeros
from ..samples import Reading, Results, Sample, grain, impedance_of_space, slacks
from ..text import MOST_ROWS, Text

_HERTZ = {unit.lower(): factor for unit, factor in HERTZ.items()}
_OPTIONS = {"unit": tuple(_HERTZ), "parameter": tuple("syzgh"), "format": ("ri", "ma", "db")}
_OPTION_LINE = r"#(?:[ \t]*+(?:[kmg]?hz|[syzgh]|ri|ma|db|r[ \t]++[0-9.,e+-]++)(?!\w))++[ \t]*+(?:!.*)?"
_PORT_IMPEDANCE = re.compile(r"\s*port impedance\s*(\S+)\s+(\S+)\s*", re.IGNORECASE)
_DEFINITION = re.compile(r"\b(power|pseudo|travell?ing)(?: waves?)? definition", re.IGNORECASE)
_HARMLESS = ("matrix format", "network data", "two-port data order")
#: What the trip through doubles adds to the rounding of the file.
_DOUBLE = 4 * sys.float_info.epsilon


@dataclass
class _File:
    version: int = 1
    options: dict[str, str] = field(default_factory=dict)
    reference: Fraction | None = None
    promised: Fraction | None = None
    comments: list[str] = field(default_factory=list)
    #: Each number of the data, and each port impedance in a comment, with its line.
    words: list[tuple[int, str]] = field(default_factory=list)
    ports: list[tuple[int, str, str]] = field(default_factory=list)


def is_touchstone(text: Text) -> bool:
    if re.search(r"\.(?:[syz][0-9]+p|ts)$", text.name, re.IGNORECASE):
        return True
    start = rf"(?:\s*+!.*+)*+\s*+(?:\[version\]|{_OPTION_LINE}\n(?:\s*+!.*+)*+\s*+[0-9.+\[])"
    return bool(re.match(start, text.content, re.IGNORECASE))


def _positive(name: str, word: str) -> Fraction:
    if (value := printed(name, word, "," if "," in word else ".").value) <= 0:
        raise InputError(f"{name} = {shown(word)} is not above 0")
    return value


def _option_line(file: _File, line: str) -> None:
    words = iter(line[1:].lower().split())
    found: dict[str, str] = {}
    for word in words:
        kind = "r" if word == "r" else next((kind for kind, known in _OPTIONS.items() if word in known), None)
        if kind is None or kind in found:
            raise InputError(f"{shown(word)} has no place in an option line, which looks like '# GHz S RI R 50'")
        found[kind] = next(words, "") if kind == "r" else word
    if file.options and file.options != {**file.options, **found}:
        raise InputError("a second option line contradicts the first")
    file.options = file.options or {"unit": "ghz", "parameter": "s", "format": "ma"} | found
    if file.options["parameter"] in "gh":
        raise InputError(f"{file.options['parameter'].upper()} parameters belong to a two-port")
    if "r" in found and file.reference is None:
        file.reference = _positive("the reference resistance", found["r"])


def _keyword(file: _File, name: str, value: str) -> None:
    if name == "version":
        if value not in ("1.0", "1.1", "2.0", "2.1"):
            raise InputError(f"version {shown(value)} is not 1.0, 1.1, 2.0 or 2.1")
        file.version = int(value[0])
    elif file.version == 1:
        raise InputError(f"the keyword {shown(name)} needs [Version] 2.0 before it")
    elif name == "number of ports":
        if value != "1":
            raise InputError(f"this network has {shown(value)} ports, and a monopole has one")
    elif name == "number of frequencies":
        file.promised = _positive("the number of frequencies", value)
    elif name == "reference":
        file.reference = _positive("the reference resistance", value)
    elif name not in _HARMLESS:
        raise InputError(f"the keyword {shown(name)} has no place in a one-port")


def _scan(text: Text) -> _File:
    file, waiting, informal = _File(), "", False
    for number, whole in enumerate(text.lines, 1):
        line, _, comment = whole.partition("!")
        if port := _PORT_IMPEDANCE.fullmatch(comment[:200]):
            file.ports.append((number, port[1], port[2]))
        elif comment and not file.words:
            file.comments.append(comment.strip())
        if not (line := line.strip()):
            continue
        try:
            if line[0] == "[":
                name, _, value = (part.strip() for part in line[1:].lower().partition("]"))
                if name == "end":
                    break
                if name in ("begin information", "end information") or informal:
                    informal = name != "end information"
                elif waiting or (name == "reference" and not value):
                    if waiting:
                        raise InputError("[Reference] has no value")
                    waiting = name
                else:
                    _keyword(file, name, value)
            elif informal:
                continue
            elif waiting:
                _keyword(file, waiting, line)
                waiting = ""
            elif line[0] == "#":
                _option_line(file, line)
            elif not file.options:
                raise InputError("there is no option line, such as '# GHz S RI R 50', before this line")
            elif len(words := line.split(None, 9)) > 3 or (len(words) < 3 and file.version == 1):
                raise InputError(f"a one-port has 3 numbers on a line, and this is {shown(line)}")
            else:
                file.words += [(number, word) for word in words]
        except InputError as error:
            raise text.error(error, number) from None
        if len(file.words) > 3 * MOST_ROWS:
            text.limit_rows(MOST_ROWS + 1)
    count, extra = divmod(len(file.words), 3)
    if not count or extra:
        raise text.error("the data are missing or cut short", file.words[-1][0] if file.words else None)
    if file.promised not in (None, count):
        raise text.error(f"[Number of Frequencies] is {shown(file.promised)}, but there are {count}")
    if len(file.ports) not in (0, count):
        raise text.error(f"{len(file.ports)} port impedances for {count} frequencies", file.ports[0][0])
    return file


def _numbers(text: Text, words: list[tuple[int, str]]) -> list[Printed]:
    marks = "".join(sorted(decimal_marks(w for _, w in words))) if any("," in w for _, w in words) else "."
    numbers = []
    for line, word in words:
        try:
            numbers.append(printed("a value", word, marks))
        except InputError as error:
            raise text.error(error, line) from None
    return numbers


def _complex(form: str, first: list[Printed], second: list[Printed]) -> Any:
    from skrf.io.touchstone import Touchstone

    rows = (
        f"{n} {float(x.value)!r} {float(y.value)!r}\n" for n, (x, y) in enumerate(zip(first, second, strict=True), 1)
    )
    copy = io.StringIO(f"# Hz S {form} R 50\n{''.join(rows)}")
    copy.name = "copy.s1p"
    return Touchstone(copy).get_sparameter_arrays()[1][:, 0, 0].tolist()


def _steps(form: str, z: complex, first: Printed, second: Printed) -> tuple[complex, complex]:
    """How far the rounding of each printed number may have moved z."""
    if form == "ri":
        return first.slack + _DOUBLE * abs(z.real), 1j * (second.slack + _DOUBLE * abs(z.imag))
    turn = math.radians(min(second.slack + _DOUBLE * abs(second.value), 180))
    radial = first.slack if form == "ma" else abs(z) * math.expm1(min(first.slack, 100) * math.log(10) / 20)
    direction = z / abs(z) if z else complex(math.cos(math.radians(second.value)), math.sin(math.radians(second.value)))
    return direction * (radial + abs(z) * (turn * turn / 2 + _DOUBLE)), 1j * direction * (abs(z) + radial) * turn


def _references(text: Text, file: _File) -> list[complex]:
    """The reference impedance at each frequency. HFSS keeps it in comments."""
    count, stated = len(file.words) // 3, complex(file.reference or 50)
    if not file.ports or (file.options["parameter"] != "s" and (file.reference or file.version == 2)):
        return [stated] * count
    numbers = _numbers(text, [(line, word) for line, *words in file.ports for word in words])
    ports = [complex(x.value, y.value) for x, y in zip(numbers[::2], numbers[1::2], strict=True)]
    natural = any("not renormali" in comment.lower() for comment in file.comments)
    for (line, *_), port in zip(file.ports, ports, strict=True):
        if port.real <= 0:
            raise text.error("the port impedance has no positive real part, so the port carries no power", line)
        if port != stated and (file.options["parameter"] != "s" or (file.reference and not natural)):
            raise text.error(
                f"the data may be normalised to this port impedance or to {stated.real:g} ohms; remove the wrong one",
                line,
            )
    return ports


def _admittance(
    file: _File, z: complex, steps: tuple[complex, complex], z0: complex, waves: str
) -> tuple[Reading, ...]:
    """G and B from one datum, through Y = (az + b)/(cz + d). `waves` is the definition of S, if it is known."""
    unit = z0 if file.version == 1 else 1
    a, b, c, d = {
        "s": (-1, 1, z0, z0.conjugate() if waves == "power" else z0),
        "y": (1, 0, 0, unit),
        "z": (0, 1, unit, 0),
    }[file.options["parameter"]]
    if abs(below := c * z + d) < 1e-100:
        return ()
    y = (a * z + b) / below
    moved = slacks((a * d - b * c) / below / below, steps, abs(below / c) if c else math.inf)
    extra = _DOUBLE * abs(y)
    if z0.imag and not waves:
        extra += abs(y) * abs(2 * z0.imag / other) if (other := z0 * z + z0.conjugate()) else math.inf
    return Reading.derived(y.real, moved[0] + extra), Reading.derived(y.imag, moved[1] + extra)


def read_touchstone(text: Text, given: Mapping[str, str], delta_gap: bool) -> Results:
    if (ports := re.search(r"\.[syz]([0-9]+)p$", text.name, re.IGNORECASE)) and ports[1] != "1":
        raise text.error(f"this network has {ports[1]} ports, and a monopole has one")
    file = _scan(text)
    numbers, lines, form = _numbers(text, file.words), [line for line, _ in file.words[::3]], file.options["format"]
    references = _references(text, file)
    zeta = impedance_of_space(text, file.comments, given.get("free_space_impedance"))
    _, fixed = sources({"frequency": "frequencies"}, given, delta_gap)
    if part := missing(list(fixed)):
        raise text.error(f"a Touchstone file has no geometry: give {option(part)}, and the rest of it, as options")
    for quantity in QUANTITIES:
        if isinstance(size := fixed.get(quantity), Size) and not size.physical:
            raise text.error(f"{option(quantity)} needs a unit, such as mm, because the file has frequencies")
    first, second = restore_zeros(numbers[1::3]), restore_zeros(numbers[2::3])
    hertz, geometries = [f.value * _HERTZ[file.options["unit"]] for f in numbers[::3]], []
    for line, frequency, size in zip(lines, hertz, first, strict=True):
        try:
            if form == "db" and abs(size.value) > 2000:
                raise InputError(f"{shown(size.value)} dB is beyond the limit of 2000")
            geometries.append(assembled(fixed | {"frequency": frequency}, zeta))
        except InputError as error:
            raise text.error(error, line) from None
    waves = next((found[1].lower() for comment in file.comments if (found := _DEFINITION.search(comment))), "")
    samples = []
    for row, z in enumerate(_complex(form, first, second)):
        parts = _admittance(file, z, _steps(form, z, first[row], second[row]), references[row], waves)
        samples.append(
            Sample(
                f"line {lines[row]}",
                frequency_text(hertz[row]),
                geometries[row],
                parts[: 1 if delta_gap else 2],
                fault="" if parts else "the data are those of a short circuit",
                hertz=hertz[row],
                grain=grain([numbers[3 * row]]),
            )
        )
    notes = [] if "length" in given else ["No length is given, so the monopole is taken to be infinite."]
    if any(z0.imag for z0 in references) and not waves:
        notes.append("The port impedance is complex and the waves are not defined; both definitions are allowed for.")
    kind = f"Touchstone {file.version} ({file.options['parameter'].upper()}, {form.upper()})"
    return Results(text.name, kind, samples, notes, zeta, delta_gap, "end" not in given)
