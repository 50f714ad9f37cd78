"""The admittance by boundary elements in physical space: a second formulation, to more than thirty digits.

It uses Green's identity with the kernel exp(ikR)/R, and the cable's modes. There is no spectral integral and no
Wiener-Hopf factor in it. `table` reads its shipped values and needs no extra; the rest needs the extra `arb`.

    python -m crosscheck.witnesses.boundary --output values.json
"""
