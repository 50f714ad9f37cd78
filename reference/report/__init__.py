"""The 1968 report's own formulas and discretisations, for anyone who programs its route.

The exact solver does not use them. docs/reference/report.md lists the equations, and the corrections made to them.

For the infinite tube, `radial` holds the waves across the aperture, and `moments` integrates their products into the
kernels and their moments. The report's computing forms of the same moments are in `splits` (the half space), `residues`
(the cable) and `tails` (Appendix B). `collocation` solves the integral equation with step functions.

For the finite tube, `ring` holds the kernel and the feed function of eq. [32]. `primitive` integrates that kernel
twice, and `piecewise_linear` solves the equation with it.

`approximation` is eq. [35], which joins the infinite tube's result to the finite tube's. It takes both from `solver`.
"""
