"""Files as another solver might write them, with values that a test chooses."""

import numpy as np

import fastpath
from reference import Coax, Monopole

LIGHT = 299_792_458
#: The antenna of the Meep runs, as options and in metres.
ROD = {"radius": "1mm", "ratio": 2, "length": "10mm", "end": "rod"}
ROD_METRES = Monopole("0.001", "0.01", Coax(2), end="rod")


def solved(antenna, hertz):
    """G + jB of an antenna whose sizes are in metres, solved afresh at each frequency."""
    found = (fastpath.solve(antenna.scaled(f / LIGHT)).admittance for f in np.asarray(hertz).tolist())
    return np.array([complex(y.conductance, y.susceptance) for y in found])


def write_sweep(path, hertz, y, digits=13):
    rows = (
        f"{f!r},{x.real:.{digits - 1}e},{x.imag:.{digits - 1}e}\n"
        for f, x in zip(np.asarray(hertz).tolist(), y, strict=True)
    )
    path.write_text("frequency (Hz),G,B\n" + "".join(rows))
    return path


def words(report):
    """The report's text, without its line breaks."""
    return " ".join(str(report).split())
