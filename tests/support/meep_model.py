"""The Meep model of docs/how-to/validate-an-fdtd-code.md, and stored runs of it.

    python tests/support/meep_model.py

runs it afresh, for about a minute and a half, and rewrites meep_runs.csv.
"""

import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import programs

GUIDE = Path(__file__).parents[2] / "docs" / "how-to" / "validate-an-fdtd-code.md"
STORED = Path(__file__).with_name("meep_runs.csv")
ROD = {"radius": "1mm", "outer_radius": "2mm", "length": "10mm", "end": "rod"}
#: Cells a millimetre, with the absorber where the guide has it and with it too near.
RUNS = [(cells, near) for near, grids in ((False, (2, 3, 4, 8)), (True, (2, 4, 8))) for cells in grids]
HERTZ = np.arange(2, 61) * 0.5e9
LIGHT, CABLE = 299792458, 376.730313412 * np.log(2) / (2 * np.pi)


def run(cells, folder, near=False):
    """The path of the record."""
    script = re.search(r'```python title="rod.py"\n(.*?)```', GUIDE.read_text(encoding="utf-8"), re.DOTALL)[1]
    if near:
        script, count = re.subn("50, 100, 50", "50, 12, 5", script)
        assert count == 1
    path = Path(folder) / f"{'near' if near else 'r'}{cells}.csv"
    command = [programs.SYSTEM_PYTHON, "-c", script, str(cells), str(path)]
    subprocess.run(command, check=True, capture_output=True, env=programs.need("meep"), timeout=1200)
    return path


def admittances(path):
    """At `HERTZ`, by a plain Fourier sum that shares nothing with the validator's."""
    picoseconds, incident, reflected = np.loadtxt(path, delimiter=",").T
    waves = np.exp(-2j * np.pi * np.outer(HERTZ, picoseconds * 1e-12))
    s11 = waves @ reflected / (waves @ incident) * np.exp(4j * np.pi * HERTZ * 0.004 / LIGHT)
    return (1 - s11) / (1 + s11) / CABLE


def stored(cells, near=False):
    """G + jB at `HERTZ`."""
    g, b = np.loadtxt(STORED, delimiter=",").reshape(len(HERTZ), -1, 2)[:, RUNS.index((cells, near))].T
    return g + 1j * b


def store(paths):
    header = (
        "Meep 1.25 on the manual's FDTD model, written by meep_model.py. A row for each of 1 to 30 GHz.\n"
        f"G and B in siemens for each run, as (cells a millimetre, absorber too near): {RUNS}"
    )
    np.savetxt(STORED, np.array([admittances(path) for path in paths]).T.copy().view(float), "%.6e", ",", header=header)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        store([run(cells, scratch, near) for cells, near in RUNS])
