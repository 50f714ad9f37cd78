"""The numerical tools under the fast path's solver.

A public call enters through `settings`, which fixes the handling of floating-point errors, and `arrays`, which turns
its arguments into rows. The solver takes its quadrature rules from `contour` (in the complex plane), `panels` (on the
real axis) and `endpoints` (for singular ends). It evaluates its integrands with `bessel` and `cauchy`, and solves its
systems with `linear`. Every rule is sized from one number E, to err by about exp(-E), and `accuracy` accepts a result
when two values of E agree. `interpolation` then fills in a sweep between such results.
"""
