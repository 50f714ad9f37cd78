"""Values that many tests expect. `make_expected.py` makes them. Lengths are in wavelengths, admittances in siemens."""

import json
from pathlib import Path

_STORED = json.loads(Path(__file__).with_name("expected.json").read_text())

#: Radius, ratio, length, end, G, B: from the finite-element model at order 11. It shares nothing with the packages.
FINITE_ELEMENTS = [tuple(row) for row in _STORED["finite_elements"]]

#: Function, length, end, G, B, at radius 0.0159 and ratio 2: from the reference at 40 digits. They show an error of a
#: rule, of rounding or of a later change, and cannot show one of the formulation. The witnesses are there for that.
MANY_DIGITS = [tuple(row) for row in _STORED["many_digits"]]
#: Likewise, the two parts of f(r)/f(b) at mid-gap.
MID_GAP = tuple(_STORED["mid_gap"])

#: Roots k_n a of [A-2] for b/a = 2. Maple computed them, for a = 1/2, for the Overture framework: see
#: cg/ad/codes/annulusEigenvaluesHeatEquationDirichlet.h in github.com/SCOREC/overture-cssi, at commit 53c8538c.
ROOTS = [x / 2 for x in (6.24606183919138, 12.5468714279844, 18.8364150845032, 25.1228463710507)]
