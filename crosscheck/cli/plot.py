"""`monopole plot`: the 1968 report's figures, or pictures of the user's own antenna.

This module checks the options and the paths, and saves the files; the package `plots` draws. matplotlib is slow to
load, so it is imported only once the antenna's options have passed.
"""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from reference.problem import InputError

from ..description.properties import option
from ..plots import FORMATS, picture_format
from ..plots.subject import FIELD_PICTURES, PORT_PICTURES, subject_of
from ..runtime.progress import Progress
from ..runtime.terminal import visible
from ..runtime.workers import run_job
from .antenna_options import Once, add_antenna_options, antenna_of, frequency_of, given_options
from .range_options import RANGE_HELP, antenna_over_range, ranged_variables
from .solver_options import add_line_option, add_method_option, solver_from, warn_of_te11

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: By the name of a picture, the function that draws it.
Drawings: TypeAlias = dict[str, Callable[[], "Figure"]]

EXAMPLES = {
    "G and B, the current and the pattern of a dipole": (
        "monopole plot antenna --dipole --radius 0.5mm --length 15cm --gap 2mm --frequency 1GHz -o dipole.png"
    ),
    "The Smith chart of a dipole": (
        "monopole plot smith --dipole --radius 1mm --length 0.987m --gap 10mm --frequency 100:200MHz"
    ),
    "One of the report's figures": "monopole plot figure4",
}
#: The pictures of the 1968 report, which take no antenna.
_FIXED = (*(f"figure{n}" for n in range(3, 9)), "potential", "thin-gap", "error-of-35")
#: The pictures of the antenna that the options describe.
_OWN = ("antenna", *PORT_PICTURES, *FIELD_PICTURES)
_PICTURES = """pictures of the antenna that the options describe:
  impedance           R and X
  admittance          G and B
  s11, vswr, smith    the reflection in decibels, the VSWR, the Smith chart
  current             the current along it
  pattern             the directivity, or the gain if it is lossy
  field               a map of the electric and the magnetic field around it
  antenna             the admittance, the current and the pattern together

pictures of the 1968 report:
  figure3 to figure5  its admittance by eq. [35], against length
  figure6 to figure8  its modal currents, eq. [A-7]
  potential           f(r) across the gap, and its behaviour at the edge
  thin-gap            the approach to ln(4/pi), eq. [36]
  error-of-35         a map of the error of eq. [35]
  report              all nine, into a folder
"""


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the name of the picture, --output, and the options of a user's own antenna."""
    parser.epilog = f"{_PICTURES}\nPictures of the feed are around the one frequency, or over a range. {RANGE_HELP}"
    parser.add_argument("picture", choices=(*_OWN, *_FIXED, "report"), metavar="PICTURE", help="one of those below")
    parser.add_argument(
        "--output", action=Once, metavar="PATH", help="a .png, .svg or .pdf file, or a folder (default: PICTURE.png)"
    )
    add_antenna_options(parser)
    add_method_option(parser)
    add_line_option(parser)


def _refuse(options: list[str], picture: str, reason: str) -> None:
    """Raise InputError for the first of these options, if there are any, which do not apply to the picture."""
    if options:
        raise InputError(f"{options[0]} does not apply to the picture {picture}, {reason}")


def _fixed_drawings(args: argparse.Namespace) -> Drawings:
    """A function to draw each of `_FIXED`. Any option of an antenna is refused."""
    names = (*given_options(args), "method", "reference_impedance")
    given = [option(name) for name in names if vars(args)[name] is not None]
    _refuse(given, args.picture, f"which is fixed; for your own, draw {', '.join(_OWN)}")
    from ..plots import aperture, error_map, report  # matplotlib waits until the input has been checked.

    return {
        **{f"figure{n}": partial(report.admittance_figure, n) for n in (3, 4, 5)},
        **{f"figure{n}": partial(report.current_figure, n) for n in (6, 7, 8)},
        "potential": aperture.potential_figure,
        "thin-gap": aperture.thin_gap_figure,
        "error-of-35": error_map.error_figure,
    }


def _own_drawing(args: argparse.Namespace) -> Drawings:
    """The function that draws the one picture of the user's antenna, whose options are checked here."""
    name = args.picture
    if name not in ("s11", "vswr", "smith") and args.reference_impedance is not None:
        _refuse(["--reference-impedance"], name, "which has no line")
    if ranged_variables(args):
        antenna = antenna_over_range(args, RANGE_HELP)
    else:
        antenna = antenna_of(args)
        frequency_of(args, antenna)  # Refuses an antenna in metres that has no frequency.
    solver = solver_from(args, antenna)
    subject = subject_of(name, antenna, args.frequency, args.length, args.reference_impedance, solver, option)
    highest = subject.span.hertz(subject.span.range.stop) if subject.span else subject.hertz
    warn_of_te11(args, subject.in_wavelengths, highest)
    from ..plots.antenna import antenna_figure

    return {name: partial(antenna_figure, name, subject)}


def _paths(output: str | None, names: tuple[str, ...]) -> list[Path]:
    """The file for each picture: `output` itself, or NAME.png in the folder `output`, which is made if need be."""
    path = Path(output or ".")
    if not path.is_dir() and len(names) == 1 and not (output or "").endswith("/"):
        return [path]
    if not path.is_dir() and (path.exists() or path.suffix.lower()[1:] in FORMATS):
        raise InputError(f"--output {path} names a file, and this needs a folder")
    if not path.parent.is_dir():
        raise InputError(f"cannot make the folder {path}: there is no folder {path.parent}")
    path.mkdir(exist_ok=True)
    return [path / f"{name}.png" for name in names]


def run(args: argparse.Namespace) -> int:
    """Draw and save each picture, and print its path. Returns the exit status, 0."""
    drawings = _own_drawing(args) if args.picture in _OWN else _fixed_drawings(args)
    names = _FIXED if args.picture == "report" else (args.picture,)
    paths = _paths(args.output, names)
    for path in paths:
        picture_format(path)
    from ..plots.style import save

    for name, path in zip(names, paths, strict=True):
        with Progress(f"drawing {name}"):
            save(run_job(drawings[name]), path)
        print(visible(path), flush=True)
    return 0
