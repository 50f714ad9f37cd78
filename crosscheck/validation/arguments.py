"""The arguments of the public functions: their types, and the checks on them."""

import os
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypedDict

from reference.problem import Antenna, End, InputError, Load, Metres, Number, choice, exact, shown, within
from reference.problem.antennas import antenna_argument
from reference.problem.exact import flag
from reference.problem.feeds import Reading
from reference.problem.lines import parse_line
from reference.problem.units import parse_size

from ..description.properties import FLAGS, OFFERED, parsed
from ..description.ranges import RangeArgument
from ..description.writing import fields
from ..readers.options import ReadingOptions, parse_band
from ..readers.tables.sheet import ROW_METHODS
from ..runtime.output import require_writable
from .live.cases import Cases
from .reports import Report
from .rows import MeshSize
from .tolerances import Tolerance
from .trends import FEWEST_RUNS

MOST_MESHES = 100
#: The reference's 60 digits leave room to judge this finely.
_FINEST = Fraction("1e-55")
_MESHES = Fraction("1e-30"), 10**30
_ANTENNA = (*(entry.name for entry in OFFERED), "free_space_impedance")
#: Of a size of `antenna` that has no finite decimal: far more than the reference can judge.
_SIZE_DIGITS = 130


RowMethod: TypeAlias = Literal["exact", "report", "tem"]
#: The path of what --json printed, that document, or the report itself.
EarlierRun: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | Report


class AntennaOptions(TypedDict, total=False):
    """The command's options for an antenna. A size is text with a unit, or a number of wavelengths.

    A type checker needs them spelt out. A test holds them to `description.properties`.
    """

    radius: Number | None
    diameter: Number | None
    length: Number | None
    end: End | None
    dipole: bool | None
    frequency: Number | None
    ratio: Number | None
    outer_radius: Number | None
    outer_diameter: Number | None
    cable_impedance: Number | None
    permittivity: Number | None
    frill: bool | None
    gap: Number | None
    gap_position: Number | None
    reading: Reading | None
    open_gap: bool | None
    loads: str | Sequence[str | Load] | None
    conductivity: Number | None
    wire_impedance: str | tuple[Number, Number] | None
    free_space_impedance: Number | None


class SolverOptions(TypedDict, total=False):
    """The keywords of `validate_solver`."""

    cases: Cases | None
    columns: str | None
    rtol: Number
    atol: Number
    tolerance: Number | None
    s11_tolerance: Number | None
    reference_impedance: Number | Literal["cable"] | None
    timeout: Number
    delta_gap: bool
    mesh_sizes: Iterable[Number] | None
    free_space_impedance: Number
    workers: int
    stages: str | Iterable[str] | None
    method: RowMethod | None
    at_least: Number | None
    order: Number | None
    baseline: EarlierRun | None
    junit: str | os.PathLike[str] | None


def tolerance_of(rtol: Number, atol: Number, whole: Number | None, s11: Number | None) -> Tolerance:
    return Tolerance(
        float(within("rtol", rtol, _FINEST, 1)),
        float(within("atol", atol, 0, 1, "siemens")),
        None if whole is None else float(within("tolerance", _share("tolerance", whole), _FINEST, 1)),
        None if s11 is None else float(within("s11_tolerance", s11, _FINEST, 1)),
    )


def _share(name: str, value: Number) -> Number:
    """A report gives errors in per cent, so a tolerance may be in per cent too."""
    return exact(name, value.strip()[:-1]) / 100 if isinstance(value, str) and value.strip().endswith("%") else value


def reference_of(value: Number | None) -> Fraction | Literal["cable"] | None:
    return None if value is None else parse_line("--reference-impedance", value)


def columns_of(value: str | None) -> str | None:
    if value is not None and not isinstance(value, str):
        raise InputError(f"columns = {shown(value)} is not text, as its option would take it")
    return value


def method_of(value: str | None) -> str | None:
    return None if value is None else choice("method", value, ROW_METHODS)


def junit_path(value: object, inputs: Iterable[object]) -> Path | None:
    """The argument `junit`, refused before any work if it cannot be written, or would replace one of the `inputs`."""
    if value is None:
        return None
    if not isinstance(value, str | os.PathLike) or not os.fspath(value) or "\0" in os.fsdecode(value):
        raise InputError(f"junit = {shown(value)} is not the name of a file")
    path = Path(os.fsdecode(value))
    require_writable(path)
    for other in inputs:
        if isinstance(other, str | os.PathLike) and os.path.isfile(other) and path.exists() and path.samefile(other):
            raise InputError(f"junit = {shown(str(path))} would overwrite a file that this validation reads")
    return path


def _properties(antenna: Antenna | None, keywords: Mapping[str, Any]) -> dict[str, Any]:
    """What is said of the antenna, less what says nothing: a flag that is off, and no loads."""
    for name in keywords.keys() - _ANTENNA:
        raise InputError(f"{name} is not an argument; those of the antenna are {', '.join(_ANTENNA)}")
    given = {}
    for name, value in keywords.items():
        if value is None:
            continue
        if name in FLAGS or not (isinstance(value, str) or name == "free_space_impedance"):
            value = parsed(name, value, name)
        if value is not False and (name != "loads" or value):
            given[name] = value
    if antenna is None:
        return given
    for name in given.keys() - {"frequency", "free_space_impedance"}:
        raise InputError(f"antenna and {name} each describe the antenna: give only one of them")
    described = fields(antenna_argument(antenna), _SIZE_DIGITS)
    if "frequency_hz" in described:
        raise InputError("antenna has a Circuit or a Metal, which follows the file's frequency: give its sizes units")
    return described | given


def reading_options(
    antenna: Antenna | None,
    keywords: Mapping[str, Any],
    delta_gap: bool,
    columns: str | None,
    band: RangeArgument | None,
    plane: Number | None,
    reference: Number | None,
    method: str | None = None,
) -> ReadingOptions:
    """The arguments of `validate_file` that the readers need, checked."""
    return ReadingOptions(
        _properties(antenna, keywords),
        flag("delta_gap", delta_gap),
        columns_of(columns),
        reference_of(reference),
        None if band is None else parse_band(band),
        None if plane is None else parse_size("--reference-plane", plane),
        method_of(method),
    )


def _listed(sizes: Iterable[Number]) -> list[Number]:
    if isinstance(sizes, str) or not isinstance(sizes, Iterable):
        raise InputError(f"mesh_sizes = {shown(sizes)} is not a list of numbers")
    return list(islice(sizes, MOST_MESHES + 1))


def mesh_numbers(sizes: Iterable[Number], fewest: int = FEWEST_RUNS) -> list[Fraction]:
    """The argument `mesh_sizes`, checked: different positive numbers."""
    numbers = [within("mesh_sizes", size, *_MESHES) for size in _listed(sizes)]
    if not fewest <= len(set(numbers)) == len(numbers) <= MOST_MESHES:
        raise InputError(f"mesh_sizes = {shown(sizes)} must be {fewest} to {MOST_MESHES} different sizes")
    return numbers


def meshes_of(sizes: Iterable[Number]) -> list[MeshSize]:
    """The same for files, where they may all have a unit of length. The cell of a single run is worth knowing too."""
    listed = _listed(sizes)
    if not any(isinstance(size, Metres) or (isinstance(size, str) and size.strip()[-1:].isalpha()) for size in listed):
        return [MeshSize(float(size), False) for size in mesh_numbers(listed)]
    lengths = [parse_size("mesh_sizes", size, "positive") for size in listed]
    if not all(isinstance(length, Metres) for length in lengths):
        raise InputError(f"mesh_sizes = {shown(listed)}: give every size a unit, or none")
    return [MeshSize(float(size), True) for size in mesh_numbers(map(Fraction, lengths), 1)]
