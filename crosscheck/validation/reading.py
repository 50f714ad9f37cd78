"""Reads the user's files into rows, as far as that is possible without solving anything.

The formats are parsed by `crosscheck.readers`. This module then applies the options that hold for every format, and
joins the files. `monopole read` stops here, and `monopole validate` goes on to judge the rows.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from reference.problem import InputError, Number

from ..readers import MOST_ROWS, Text, read_text
from ..readers.formats import read_files
from ..readers.options import ReadingOptions
from ..readers.samples import Results
from ..readers.touchstone.networks import ScikitNetwork, is_network
from .arguments import meshes_of
from .rows import joined_files, require_rows, selected_rows
from .tolerances import Tolerance
from .widthless import without_gaps

MOST_FILES = 1000
_GAP_HOLDS = "--gap is used, and not --delta-gap, so the complex value is judged. To judge G alone, leave out --gap."


class Runs(NamedTuple):
    """The rows of some files, both apart and together."""

    #: The results of each file.
    each: list[Results]
    #: All of them as one, each on its mesh.
    joined: Results


def _opened(path: Any) -> Text | ScikitNetwork:
    return path if is_network(path) else read_text(path)


def _with_delta_gap(results: Results, options: ReadingOptions, tolerance: Tolerance) -> Results:
    """The results with --delta-gap applied, if it was given.

    It overrules a gap that the file states. It overrules the option --gap only where `rtol` gives the verdict.
    """
    if not options.delta_gap:
        return results
    if "gap" in options.antenna and not tolerance.by_parts:
        return replace(results, notes=[*results.notes, _GAP_HOLDS])
    return without_gaps(results)


def read_runs(
    paths: Sequence[Any], options: ReadingOptions, tolerance: Tolerance, mesh_sizes: Iterable[Number] | None
) -> Runs:
    """The rows of these files, as they will be judged.

    Args:
        paths: Names of files, or scikit-rf Networks.
        options: What the user says about the files.
        tolerance: The user's tolerances, which decide whether --delta-gap overrules --gap.
        mesh_sizes: The argument of that name, not yet checked: a size for each file, or None.

    Raises:
        InputError: A file is unusable, the files do not go together, or every row is skipped.
    """
    if not 0 < len(paths) <= MOST_FILES:
        raise InputError(f"{len(paths)} paths were given, outside the limits of 1 and {MOST_FILES}")
    meshes = None if mesh_sizes is None else meshes_of(mesh_sizes)
    files: list[Results] = []
    for found in read_files(map(_opened, paths), options):
        files.append(_with_delta_gap(selected_rows(found, options), options, tolerance))
        if sum(len(file.samples) for file in files) > MOST_ROWS:
            raise InputError(f"the files hold more than the limit of {MOST_ROWS} rows")
    results = joined_files(files, meshes)
    require_rows(results.source, results.samples)
    return Runs(files, results)
