"""The admittance and the current by boundary elements in physical space: a second formulation, to thirty digits.

It uses Green's identity with the kernel exp(ikR)/R, and the cable's modes. There is no spectral integral and no
Wiener-Hopf factor in it.

`models` describes an antenna as regions, whose borders `panels` cuts into straight pieces, and closes a cable with the
modes of `port`. `regions` sets up Green's identity in each and solves it. Its integrals come from `layers`, which
applies the quadrature of `rules` to the ring's field in `kernel`, on the Arb numbers of `arrays`. Between panels that
are far apart, `distant` needs fewer nodes. `making` solves each antenna twice and keeps the digits that agree, and this
command writes them out:

    python -m crosscheck.witnesses.boundary --output values.json

`table` reads the shipped values for `checks.second_method`, and needs no extra; the rest needs the extra `arb`.
"""
