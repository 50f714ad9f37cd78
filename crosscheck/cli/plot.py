"""`monopole plot`: the report's figures, or the user's own antenna."""

import argparse
import textwrap
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from reference.problem import InputError

from ..plots import FORMATS, picture_format
from ..runtime.workers import run_job
from .geometry_options import Once, add_geometry_options, antenna_from, given_options
from .range_options import HOW, ranged, sweep_from
from .solver_options import add_method_option, method_from, warn_of_te11


def _draw(module: str, function: str, *arguments: Any) -> Any:
    """A figure of `crosscheck.plots`. Its modules load matplotlib, so they wait until the input has been checked."""
    return getattr(import_module(f"crosscheck.plots.{module}"), function)(*arguments)


_FIXED: dict[str, Callable[[], Any]] = {
    **{f"figure{n}": partial(_draw, "report", "admittance_figure", n) for n in (3, 4, 5)},
    **{f"figure{n}": partial(_draw, "report", "current_figure", n) for n in (6, 7, 8)},
    "potential": partial(_draw, "gap", "potential_figure"),
    "thin-gap": partial(_draw, "gap", "thin_gap_figure"),
    "error-of-35": partial(_draw, "error_map", "error_figure"),
}
_OWN = ("antenna", "admittance", "current", "pattern")
_PICTURES = """pictures:
  figure3 to figure5  the report's admittance by eq. [35], against length
  figure6 to figure8  the report's modal currents, eq. [A-7]
  potential           f(r) across the gap, and its behaviour at the edge
  thin-gap            the approach to ln(4/pi), eq. [36]
  error-of-35         a map of the error of eq. [35]
  report              all of the above, into a folder

pictures of the antenna that the options describe:
  admittance          G and B, around its frequency or over a range
  current             the current for TEM excitation
  pattern             the directivity
  antenna             those three together
"""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.epilog = f"{_PICTURES}\nA range is for `admittance`.\n{textwrap.fill(HOW, 78)}"
    parser.add_argument("picture", choices=(*_FIXED, "report", *_OWN), metavar="PICTURE", help="one of those below")
    parser.add_argument(
        "--output", action=Once, metavar="PATH", help="a .png, .svg or .pdf file, or a folder (default: PICTURE.png)"
    )
    add_geometry_options(parser)
    add_method_option(parser)


def _refuse(options: list[str], picture: str, reason: str) -> None:
    if options:
        raise InputError(f"{options[0]} does not apply to the picture {picture}, {reason}")


def _pictures(args: argparse.Namespace) -> dict[str, Callable[[], Any]]:
    """What draws each picture that was asked for, by its name."""
    name, method = args.picture, method_from(args)
    chosen = [] if args.method is None else ["--method"]
    if name not in _OWN:
        _refuse([*given_options(args), *chosen], name, f"which is fixed; for your own, draw {', '.join(_OWN)}")
        return _FIXED if name == "report" else {name: _FIXED[name]}
    if name == "admittance" and ranged(args):
        sweep = sweep_from(args)
        warn_of_te11(args, sweep.geometry(sweep.stop), sweep.highest_frequency)
        return {name: partial(_draw, "antenna", "sweep_figure", sweep, method)}
    _refuse([f"a range of --{variable}" for variable in ranged(args)], name, "which shows one antenna")
    antenna = antenna_from(args)
    geometry = antenna.geometry()
    if name == "pattern" and geometry.length is None:
        raise InputError("the picture pattern needs a finite --length")
    if name in ("current", "pattern"):
        _refuse(chosen, name, "since eq. [35] gives only an admittance")
        draw = partial(_draw, "antenna", f"{name}_figure", antenna)
    else:
        draw = partial(_draw, "antenna", "overview_figure" if name == "antenna" else "band_figure", antenna, method)
    warn_of_te11(args, geometry, antenna.frequency)
    return {name: draw}


def _paths(output: str | None, names: list[str]) -> list[Path]:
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
    pictures = _pictures(args)
    paths = _paths(args.output, list(pictures))
    for path in paths:
        picture_format(path)
    from ..plots.style import save

    for draw, path in zip(pictures.values(), paths, strict=True):
        save(run_job(draw), path)
        print(path, flush=True)
    return 0
