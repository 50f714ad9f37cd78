"""`monopole read`: show how `validate` understands a file, and solve nothing.

It takes the options of `validate`, so that a user can change one word of a command line to see what was read from each
file and what was left out.
"""

import argparse
import json

from ..description.properties import option
from ..runtime.terminal import show
from .antenna_options import given_options
from .validate import FILES, FOR_THE_VERDICT, add_options

EXAMPLES = {
    "what a wire code's output holds": "monopole read dipole.out",
    "a table with no header": 'monopole read run.txt --columns "f (MHz),R,X" --radius 1mm --length 70mm --gap 2mm',
    "the same account, for a program": "monopole read run.csv --json",
}


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the files, and the options of `validate` less those of a live solver."""
    parser.add_argument("files", nargs="+", metavar="FILE", help=FILES)
    add_options(parser, live=False)
    parser.epilog = "The options are those of validate. Those for the verdict, and for its files, are ignored."


def run(args: argparse.Namespace) -> int:
    """Read the files and print the account of each. Returns the exit status, 0."""
    from ..validation.arguments import reading_options, tolerance_of
    from ..validation.display.understanding import as_document, blocks
    from ..validation.reading import read_runs
    from ..validation.tolerances import RTOL

    options = reading_options(
        None,
        given_options(args),
        args.delta_gap,
        args.columns,
        args.band,
        args.reference_plane,
        args.reference_impedance,
        args.method,
    )
    tolerance = tolerance_of(args.rtol or RTOL, args.atol or 0, args.tolerance, args.s11_tolerance)
    mesh_sizes = None if args.mesh_sizes is None else args.mesh_sizes.split(",")
    files = read_runs(args.files, options, tolerance, mesh_sizes).each
    ignored = [option(name) for name in FOR_THE_VERDICT if vars(args)[name] is not None]
    if args.json:
        print(json.dumps(as_document(files, ignored), indent=2, allow_nan=False))
    else:
        show(*blocks(files, ignored))
    return 0
