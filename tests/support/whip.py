"""One antenna's impedance, to be written into files in every way. The readers never judge it, so any would do."""

import cmath
import math
from fractions import Fraction

import pytest

from crosscheck.readers.formats import read_results
from crosscheck.readers.options import ReadingOptions
from crosscheck.readers.text import decode
from reference.problem import Coax, Monopole

GHZ = ("2.2", "2.4", "2.6")
OHMS = (31.15823857 - 12.72130135j, 41.90807958 + 12.36290327j, 56.44901883 + 36.99734509j)
ROD = {"radius": "0.64mm", "ratio": "3.3", "length": "30mm", "permittivity": "2.1", "end": "rod"}
#: Of that cable.
CABLE_OHMS = 376.730313412 * math.log(3.3) / math.tau / math.sqrt(2.1)


def wavelengths(mm, ghz):
    return Fraction(str(mm)) * Fraction(ghz) * 10**6 / 299_792_458


def rod(ghz, mm=30):
    return Monopole(wavelengths("0.64", ghz), wavelengths(mm, ghz), Coax("3.3", "2.1"), end="rod")


def without(*quantities):
    return {quantity: text for quantity, text in ROD.items() if quantity not in quantities}


def values(ghz, z, line=50):
    """What a row of a file may be made of, by the names that `rows` takes."""
    found = {"f": ghz, "mhz": Fraction(ghz) * 1000, "hz": Fraction(ghz) * 10**9}
    for name, x in (("z", z), ("y", 1 / z), ("ms", 1000 / z), ("s", (z - line) / (z + line))):
        parts = {"": x, "re": x.real, "im": x.imag, "mag": abs(x), "db": 20 * math.log10(abs(x))}
        parts |= {"loss": -parts["db"], "rad": cmath.phase(x), "deg": math.degrees(cmath.phase(x))}
        found |= {name + part: value for part, value in parts.items()}
    return found


def rows(template, line=50, joint="\n"):
    """A line for each frequency, from a template such as "{f},{zre},{zim}"."""
    return joint.join(template.format(**values(ghz, z, line)) for ghz, z in zip(GHZ, OHMS, strict=True))


def read(content, given=ROD, name="file", **options):
    data = content.encode() if isinstance(content, str) else content
    return read_results(decode(name, data), ReadingOptions(given, **options))


def assert_whip(results, antenna=rod):
    """The samples are those three, with the antenna that each frequency makes."""
    assert [sample.antenna for sample in results.samples] == [antenna(ghz) for ghz in GHZ]
    impedances = [1 / complex(*(part.value for part in sample.parts)) for sample in results.samples]
    assert impedances == pytest.approx(OHMS, rel=1e-11)


def notes(results):
    return " ".join(results.notes)
