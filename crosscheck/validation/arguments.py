"""The arguments of the public functions: their types, and the checks on them.

Each function here turns what a user gave into the value that the rest of the package works with, or raises InputError
with the argument's name. `interface` calls them before any work is done, and `monopole read` shares some of them.
"""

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

from ..description.properties import FLAGS, OPTION_PROPERTIES, parsed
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
#: The finest tolerance. The reference package's 60 digits leave room to judge this finely.
_FINEST = Fraction("1e-55")
#: The limits on the size of a mesh, in whatever unit it has.
_SMALLEST_MESH = Fraction("1e-30")
_LARGEST_MESH = 10**30
#: The keywords of `validate_file` that describe the antenna.
_ANTENNA_KEYWORDS = (*(entry.name for entry in OPTION_PROPERTIES), "free_space_impedance")
#: The digits that are kept of a size of `antenna` that has no finite decimal: far more than can be judged.
_SIZE_DIGITS = 130


#: Which admittance a row claims to be: the exact one, the 1968 report's eq. [35], or that under TEM excitation.
RowMethod: TypeAlias = Literal["exact", "report", "tem"]
#: The path of what --json printed, that document, or the assessment itself.
EarlierRun: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | Report


class AntennaOptions(TypedDict, total=False):
    """The keywords of `validate_file` that describe the antenna, which are the command's options.

    A size is text with a unit, or a number of wavelengths. The keywords are spelt out here for type checkers, and a
    test keeps them in step with `description.properties`.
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
    above_ground: Number | None
    horizontal: bool | None
    ground_permittivity: Number | None
    ground_loss: Number | None
    ground_conductivity: Number | None
    twin: Number | None
    twin_termination: str | tuple[Number, Number] | None
    free_space_impedance: Number | None


class SolverOptions(TypedDict, total=False):
    """The keywords of `validate_solver`, so that a type checker can check those that `assert_solver` passes on."""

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
    """The four tolerances, checked. `atol` is in siemens, and `whole` and `s11` are `tolerance` and `s11_tolerance`."""
    return Tolerance(
        float(within("rtol", rtol, _FINEST, 1)),
        float(within("atol", atol, 0, 1, "siemens")),
        None if whole is None else float(within("tolerance", _share("tolerance", whole), _FINEST, 1)),
        None if s11 is None else float(within("s11_tolerance", s11, _FINEST, 1)),
    )


def _share(name: str, value: Number) -> Number:
    """A value such as "2%" as a share of 1, since the assessment gives errors in per cent. Any other is unchanged."""
    if isinstance(value, str) and value.strip().endswith("%"):
        return exact(name, value.strip()[:-1]) / 100
    return value


def reference_impedance_of(value: Number | None) -> Fraction | Literal["cable"] | None:
    """The argument `reference_impedance`, checked: ohms, "cable", or None if it was not given."""
    return None if value is None else parse_line("--reference-impedance", value)


def columns_of(value: str | None) -> str | None:
    """The argument `columns`, checked only to be text or None. The reader of tables parses it."""
    if value is not None and not isinstance(value, str):
        raise InputError(f"columns = {shown(value)} is not text, as its option would take it")
    return value


def method_of(value: str | None) -> str | None:
    """The argument `method`, checked: a `RowMethod`, or None if it was not given."""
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
    """The antenna's properties by name, from the argument `antenna` or from the keywords.

    What says nothing is left out: None, a flag that is off, and an empty list of loads.
    """
    for name in keywords.keys() - _ANTENNA_KEYWORDS:
        raise InputError(f"{name} is not an argument; those of the antenna are {', '.join(_ANTENNA_KEYWORDS)}")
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
        part = "a ground's conductivity" if getattr(antenna.surroundings, "frequency", None) else "a Circuit or a Metal"
        raise InputError(f"antenna has {part}, which follows the file's frequency: give its sizes units")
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
    """The arguments of `validate_file` that the readers need, checked.

    `keywords` is its `geometry`, `plane` its `reference_plane` and `reference` its `reference_impedance`. The others
    have the same names there, and its docstring gives the units.
    """
    return ReadingOptions(
        _properties(antenna, keywords),
        flag("delta_gap", delta_gap),
        columns_of(columns),
        reference_impedance_of(reference),
        None if band is None else parse_band(band),
        None if plane is None else parse_size("--reference-plane", plane),
        method_of(method),
    )


def _listed(sizes: Iterable[Number]) -> list[Number]:
    """The sizes as a list. It stops one beyond the limit, so that an endless iterator is refused too."""
    if isinstance(sizes, str) or not isinstance(sizes, Iterable):
        raise InputError(f"mesh_sizes = {shown(sizes)} is not a list of numbers")
    return list(islice(sizes, MOST_MESHES + 1))


def mesh_numbers(sizes: Iterable[Number], fewest: int = FEWEST_RUNS) -> list[Fraction]:
    """The argument `mesh_sizes` as bare numbers, checked: at least `fewest` of them, all positive and all different."""
    numbers = [within("mesh_sizes", size, _SMALLEST_MESH, _LARGEST_MESH) for size in _listed(sizes)]
    if not fewest <= len(set(numbers)) == len(numbers) <= MOST_MESHES:
        raise InputError(f"mesh_sizes = {shown(sizes)} must be {fewest} to {MOST_MESHES} different sizes")
    return numbers


def _has_unit(size: Number) -> bool:
    return isinstance(size, Metres) or (isinstance(size, str) and size.strip()[-1:].isalpha())


def meshes_of(sizes: Iterable[Number]) -> list[MeshSize]:
    """The argument `mesh_sizes` of `validate_file`, checked: all bare numbers, or all lengths such as "0.5mm".

    Bare numbers must be enough for a series. One length is enough, since the cell of a single run helps to find causes.
    """
    listed = _listed(sizes)
    if not any(map(_has_unit, listed)):
        return [MeshSize(float(size), physical=False) for size in mesh_numbers(listed)]
    lengths = [parse_size("mesh_sizes", size, "positive") for size in listed]
    if not all(isinstance(length, Metres) for length in lengths):
        raise InputError(f"mesh_sizes = {shown(listed)}: give every size a unit, or none")
    return [MeshSize(float(size), physical=True) for size in mesh_numbers(map(Fraction, lengths), fewest=1)]
