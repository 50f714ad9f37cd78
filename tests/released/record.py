"""Record what a release promises, by running it.

    git worktree add ../release 0c9b52f
    python tests/released/record.py ../release

writes the folder of that release beside this file; it needs nec2c. A file there, once committed, is never edited, and
this script only adds those that are missing. The tests put the same questions to the code of today, with the functions
below.
"""

import argparse
import contextlib
import dataclasses
import hashlib
import inspect
import io
import json
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from fractions import Fraction
from functools import partial
from importlib import import_module
from pathlib import Path
from unittest import mock

PACKAGES = ("reference", "fastpath", "crosscheck")
#: A report names its public members in its docstring; the others are internal.
REPORT = ("passed", "verdict", "to_dict", "to_html", "__bool__")

INPUTS = {
    "list.csv": "name,radius,ratio,length,end\nwhip,0.05,2,0.25,rod\nfeed,0.05,2,inf,tube\n",
    "frill.csv": "radius,ratio,length,end,G (mS),B (mS)\n0.0159,2,0.25,tube,16.86110,-5.154596\n"
    "0.007022,3,0.5,tube,1.969972,3.081372\n0.05,1.2,0.625,tube,14.04929,23.68252\n",
    "meshes.csv": "radius,ratio,length,mesh_size,G (mS),B (mS)\n0.0159,2,0.25,0.4,17.01244,-5.605166\n"
    "0.0159,2,0.25,0.2,16.89244,-5.485166\n0.0159,2,0.25,0.1,16.86244,-5.455166\n",
    "bare.csv": "G (mS),B (mS)\n21.95122158,-6.48481249\n",
    "few.csv": "radius,ratio,length,G (mS),B (mS)\n0.0159,2,0.25,17,-5.4\n",
    "faults.csv": "name,radius,ratio,length,method,G (mS),B (mS)\nsign,0.0159,2,0.25,exact,16.85244,5.445166\n"
    "nan,0.0159,2,0.3,exact,nan,nan\nshort,0.0159,2,inf,tem,7.4,5.1\n",
    "stalled.csv": "radius,ratio,length,mesh_size,G (mS),B (mS)\n0.0159,2,0.25,0.4,18.01244,-5.605166\n"
    "0.0159,2,0.25,0.2,17.89244,-5.485166\n0.0159,2,0.25,0.1,17.86244,-5.455166\n",
    "wire.nec": "CE\nGW 1 11 0 0 -0.25 0 0 0.25 0.001\nGE 0\nEX 0 1 6 0 1 0\nFR 0 1 0 0 299.8 0\n"
    "RP 0 7 1 1000 0 0 30 0\nEN\n",
    "mine.py": "def solve(radius, ratio, length, permittivity, end):\n    return 0.0168524437, -0.0054451665\n",
}
_ROD = "--diameter 1.28mm --cable-impedance 50 --permittivity 2.1 --end rod --length 30mm"
_GRID = "table --radius 0.05 --ratio 2 --length 0.2:0.7:6 --method tem --digits 5 --workers 1"
#: Each prints JSON or CSV, or writes the file that is its last word.
RUNS = (
    f"admittance {_ROD} --frequency 2.4GHz --json",
    "admittance --radius 0.0159 --ratio 2 --digits 6 --method report --free-space-impedance 120pi --json",
    "admittance --radius 3 --ratio 2",
    "sweep --radius 0.0159 --ratio 2 --length 0.2:0.3:2",
    "sweep --radius 0.0159 --ratio 2 --length 0.2:0.3:2 --json",
    "sweep --radius 1mm --outer-radius 2mm --length 20mm:30mm:2 --frequency 2GHz --format csv",
    f"sweep {_ROD} --frequency 1GHz:3GHz:2",
    f"sweep {_ROD} --frequency 1GHz:3GHz:2:log --json",
    f"sweep {_ROD} --frequency 1GHz:3GHz:2 --reference-impedance 75 --output out.s1p",
    "table --list --json",
    "table --export table-ii --json",
    "table --radius 0.05 --ratio 2 --method tem --digits 5 --workers 1",
    "check --only thin_gap --workers 1 --json",
    "validate frill.csv --rtol 1e-4 --workers 1 --json",
    "validate frill.csv --rtol 0.1 --workers 1 --csv out.csv",
    "validate frill.csv --rtol 0.1 --delta-gap --workers 1 --json",
    "validate meshes.csv --rtol 0.01 --atol 1e-6 --workers 1 --json",
    f"validate bare.csv {_ROD} --frequency 2.4GHz --workers 1 --json",
    "validate --solver mine.py:solve --cases quarter-wave-tube --timeout 100 --workers 1 --json",
    "validate missing.csv",
)
_WHIP = "--radius 2mm --length 1m --gap 2cm --load R=3,L=1uH,at=0.5m --conductivity 5.8e7"
_DIPOLE = "--dipole --radius 1mm --length 150mm --gap 5mm"
#: The same, for what came with release 0.2.0.
RUNS_FROM_0_2 = (
    f"admittance {_WHIP} --frequency 50MHz --json",
    "admittance --dipole --radius 0.001 --length 0.5 --gap 0.02 --gap-position 0.1 --reading centre --digits 8 --json",
    "admittance --dipole --radius 0.01 --length 0.5 --gap 0.02 --open-gap --end rod --reference-impedance 75 --json",
    "admittance --dipole --radius 0.01 --length 0.5 --frill --ratio 2.3 --json",
    f"sweep {_DIPOLE} --wire-impedance 200,100 --frequency 0.8GHz:1.2GHz:3",
    f"sweep {_DIPOLE} --load R=100,X=50,parallel --frequency 0.8GHz:1.2GHz:3 --json",
    f"sweep {_WHIP} --frequency 40MHz:60MHz:3 --output out.s1p",
    "sweep --dipole --radius 1mm --length 140mm:160mm:3 --gap 5mm --wire-impedance 200,100 --frequency 1GHz",
    "resonances --dipole --radius 0.001 --gap 0.01 --length 0.4:1 --json",
    f"resonances {_DIPOLE} --wire-impedance 200,100 --frequency 0.8GHz:1.2GHz --json",
    f"pulse {_DIPOLE} --gaussian 0.3ns --time 0ns:1ns:3 --reference-impedance 75 --reference-plane 1cm --json",
    f"pulse {_ROD} --gaussian 100ps --time 0ps:200ps:3",
    f"table {_DIPOLE} --load R=5,L=2nH,at=30mm --frequency 0.9GHz:1GHz:2 --digits 5 --workers 1",
    f"validate bare.csv {_DIPOLE} --frequency 1GHz --tolerance 0.02 --s11-tolerance 0.01 --workers 1 --json",
    f"validate bare.csv {_DIPOLE} --frequency 1GHz --tolerance 0.02 --workers 1 --csv out.csv",
    f"validate bare.csv {_ROD} --frequency 2.4GHz --reference-plane 4mm --band 1GHz:3GHz --workers 1 --json",
)
#: The requests of the stored tables, and that of the stored resume file.
TABLES = {
    "list.csv": "table list.csv --digits 8 --workers 1",
    "list.json": "table list.csv --digits 8 --workers 1 --free-space-impedance 120pi",
    "grid.csv": _GRID,
}
TABLES_FROM_0_2 = {"whip.csv": f"table {_WHIP} --frequency 50MHz --digits 8 --workers 1"}
#: The package, the function and the arguments behind each pickle.
PICKLES = {
    "admittance-reference": ("reference", "admittance", ("0.0159", 2), {"digits": 30}),
    "admittance-fastpath": ("fastpath", "admittance", (0.0159, 2, 0.25), {}),
    "admittances-fastpath": ("fastpath", "admittance", (0.0159, 2, [0.25, 0.5]), {}),
    "collocation-reference": ("reference", "collocation", ("0.0159", 2, 2), {"digits": 20}),
    "collocation-fastpath": ("fastpath", "collocation", (0.0159, 2, 2), {}),
    "piecewise-reference": ("reference", "piecewise_linear", ("0.0159", 2, "0.25", 2), {"digits": 20}),
    "piecewise-fastpath": ("fastpath", "piecewise_linear", (0.0159, 2, 0.25, 2), {}),
    "table": ("crosscheck", "load_table", ("table-ii",), {}),
}


def antennas():
    """One of each part, in the words of release 0.2.0."""
    p = import_module("fastpath")
    trap = p.Load(p.Circuit(300e6, resistance=2000, inductance=5e-8, capacitance=3e-12, parallel=True), 0.01, 0.1)
    loads, copper = [trap, p.Load((50, -20), 0.01, -0.1)], p.Metal(300e6, conductivity=5.8e7)
    return [
        p.Dipole(0.001, 0.5, p.Gap(0.02, 0.05, reading="centre"), loads=loads, wire_impedance=copper),
        p.Monopole(0.001, 0.25, p.Gap(0.02), wire_impedance=(20, 5)),
        p.Monopole(0.0159, "inf", p.Coax(2, 2.1), end="rod"),
        p.Dipole(0.01, 0.5, p.Frill(2.3)),
    ]


def solved(solution):
    return plain([solution.admittance.to_complex("physics"), solution.current(0.1), solution.far_field(60)])


def _reports(version):
    """Every kind of report that the release could make."""
    crosscheck = import_module("crosscheck")
    validate = crosscheck.validate_file
    subprocess.run(["nec2c", "-i", "wire.nec", "-o", "wire.out"], check=True)
    run(f"sweep {_ROD} --frequency 1GHz:3GHz:5 --output rod.s1p".split())
    rod = {"diameter": "1.28mm", "length": "31mm", "cable_impedance": 50, "permittivity": 2.1, "end": "rod"}
    reports = {
        "passed": validate("frill.csv", rtol=0.1),
        "cause": validate("frill.csv", rtol=1e-4),
        "faults": validate("faults.csv", rtol=1e-4),
        "undecided": validate("few.csv"),
        "series": validate("meshes.csv", rtol=0.01, atol=1e-6),
        "stalled": validate("stalled.csv", rtol=0.01),
        "delta-gap": validate("frill.csv", rtol=0.1, delta_gap=True),
        "touchstone": validate("rod.s1p", **rod),
        "nec": validate("wire.out", rtol=0.05),
        "live": crosscheck.validate_solver("mine.py:solve", cases=["quarter-wave-tube"], timeout=100),
    }
    if version != "0.1.0":
        reports["fields"] = validate("wire.out", tolerance=0.05)
        wire = "--dipole --radius 1mm --length 150mm --gap 5mm --load R=100"
        Path("pulse.csv").write_text(run(f"pulse {wire} --gaussian 0.3ns --time -2ns:10ns:121".split())[1])
        sizes = {"radius": "1mm", "length": "150mm", "gap": "5mm", "dipole": True, "loads": "R=100"}
        reports["in-time"] = validate("pulse.csv", **sizes, tolerance=0.02, band="0.9GHz:1GHz")
    return reports


def signature(function):
    """Each parameter's name, kind and default."""
    return [
        [p.name, p.kind.name, None if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(function).parameters.values()
    ]


def described(thing):
    if not callable(thing):
        return {"value": repr(thing)}
    if not inspect.isclass(thing):
        return {"signature": signature(thing)}
    if issubclass(thing, Exception):
        return {"bases": [base.__name__ for base in thing.__mro__[1:]]}
    return {"signature": signature(thing), "members": members(thing)}


def members(instance_or_class, names=None):
    """The public members, each with its signature if it is a method."""
    kind = instance_or_class if inspect.isclass(instance_or_class) else type(instance_or_class)
    if names is None:
        names = [name for name in dir(kind) if name[0] != "_" or name in ("__iter__", "__len__")]
        names += [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    found = {name: getattr(kind, name, None) for name in sorted(names)}
    return {name: signature(member) if inspect.isfunction(member) else None for name, member in found.items()}


def names():
    found = {
        f"{package}.{name}": described(getattr(import_module(package), name))
        for package in PACKAGES
        for name in import_module(package).__all__
    }
    return found | {"crosscheck.tables.Table": described(import_module("crosscheck.tables").Table)}


def run(words):
    """The exit status and the standard output of the command."""
    with contextlib.redirect_stdout(io.StringIO()) as printed, contextlib.redirect_stderr(io.StringIO()):
        try:
            status = import_module("crosscheck.cli").main(words)
        except SystemExit as stop:
            status = stop.code
    return status, printed.getvalue()


def options(command):
    """What each option of a command takes: nothing, one of some words, or any value."""
    parsers = []

    def instead_of_help(_, parser, *rest):
        parsers.append(parser)
        sys.exit(0)

    with mock.patch.object(argparse._HelpAction, "__call__", instead_of_help):
        if command == "survey":
            with mock.patch.object(sys, "argv", ["survey", "--help"]), contextlib.suppress(SystemExit):
                import_module("crosscheck.survey.__main__").main()
        else:
            run([*command.split(), "--help"])
    return {
        option: "nothing" if action.nargs == 0 else list(action.choices or []) or "a value"
        for action in parsers[0]._actions
        for option in action.option_strings or ["POSITIONAL"]
    }


def outcome(line):
    """The exit status and the output of one of `RUNS`, in a folder that holds `INPUTS`."""
    words = line.split()
    status, text = run(words)
    if words[-1].startswith("out."):
        text = Path(words[-1]).read_text(encoding="utf-8")
    return {"status": status, "output": json.loads(text) if "--json" in words else text.splitlines()}


def write_inputs():
    for name, text in INPUTS.items():
        Path(name).write_text(text)


def plain(value):
    """A result as JSON, with every bit of every number."""
    if dataclasses.is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, _ = value._mpf_
        return str((-1) ** sign * int(mantissa) * Fraction(2) ** int(exponent))
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, complex) or hasattr(value, "_mpc_"):
        return [plain(value.real), plain(value.imag)]
    if isinstance(value, list | tuple):
        return list(map(plain, value))
    return str(value) if isinstance(value, Fraction) else value


def shipped(name):
    """A shipped table, with a short digest in place of each row."""
    table = import_module("crosscheck").load_table(name)
    digests = [hashlib.sha256(json.dumps(row).encode()).hexdigest()[:10] for row in table]
    return {"quantity": table.quantity, "columns": list(table.columns), "rows": " ".join(digests)}


def _store_interrupted_run(folder):
    """The resume file of a real run that was killed."""
    command = [sys.executable, "-c", "import crosscheck.cli as c; c.main()", *_GRID.split(), "--output", "cut.csv"]
    resume = Path("cut.csv.resume")
    with subprocess.Popen(command) as process:
        while process.poll() is None and not (resume.exists() and resume.read_bytes().count(b"\n") > 4):
            time.sleep(0.001)
        process.kill()
    (folder / "grid.csv.resume").write_bytes(resume.read_bytes())


def _record(folder, version):
    crosscheck, later = import_module("crosscheck"), version != "0.1.0"
    runs, tables = (RUNS + RUNS_FROM_0_2, TABLES | TABLES_FROM_0_2) if later else (RUNS, TABLES)
    folder.mkdir()
    write_inputs()
    results = {
        name: getattr(import_module(package), function)(*arguments, **keywords)
        for name, (package, function, arguments, keywords) in PICKLES.items()
    }
    for name, result in results.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(result, protocol=4))
    reports = _reports(version)
    (folder / "reports.pickle").write_bytes(pickle.dumps(reports, protocol=4))
    for name, line in tables.items():
        run([*line.split(), "--output", str(folder / name)])
    _store_interrupted_run(folder)
    documents = {
        "names": names(),
        "others": {
            "fem": signature(import_module("crosscheck.witnesses.fem").admittance),
            "report": members(crosscheck.validate_file("frill.csv"), REPORT),
        },
        "options": {command: options(command) for command in ("", *import_module("crosscheck.cli").COMMANDS, "survey")},
        "runs": {line: outcome(line) for line in runs},
        "shipped": {name: shipped(name) for name in crosscheck.table_names()},
        "stored": {name: plain(crosscheck.load_table(folder / name)) for name in tables},
        "pickled": {name: plain(result) for name, result in results.items()},
        "reports": {name: report.to_dict() for name, report in reports.items()},
    }
    if later:
        packages = import_module("fastpath").solve, partial(import_module("reference").solve, digits=8)
        solutions = [solve(antennas()[0]) for solve in packages]
        (folder / "solutions.pickle").write_bytes(pickle.dumps((antennas(), solutions), protocol=4))
        documents["solutions"] = dict(zip(("fastpath", "reference"), map(solved, solutions), strict=True))
    for name, document in documents.items():
        lines = ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
        (folder / f"{name}.json").write_text(f"{{\n{lines}\n}}\n")


def main(checkout):
    project = tomllib.loads((checkout / "pyproject.toml").read_text())["project"]
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        sys.dont_write_bytecode = True
        sys.path[:0] = [str(checkout), scratch]
        os.environ |= {"PYTHONPATH": os.pathsep.join(sys.path[:2]), "PYTHONDONTWRITEBYTECODE": "1"}
        version = project.get("version") or import_module("reference").__version__
        # The checkout need not be installed, but it reads its version as an installed package does.
        (info := Path(f"monopole_admittance-{version}.dist-info")).mkdir()
        (info / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {project['name']}\nVersion: {version}\n")
        for package in PACKAGES:
            assert Path(import_module(package).__file__).is_relative_to(checkout), f"another {package} was imported"
        (folder := HERE / version).mkdir(exist_ok=True)
        _record(Path(scratch, "made"), version)
        for made in Path(scratch, "made").iterdir():
            if not (folder / made.name).exists():
                shutil.copy(made, folder)


HERE = Path(__file__).resolve().parent

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("checkout", type=Path, help="a checkout of the release")
    main(parser.parse_args().checkout.resolve())
