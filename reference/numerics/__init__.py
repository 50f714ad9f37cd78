"""The numerical tools of the reference package. They know nothing of antennas; `solver` and `report` build on them.

`arithmetic` defines the numbers. `precision` sets how many bits they have, and runs each computation with finer and
finer rules until two agree. A rule is a set of quadrature nodes and weights, sized from one number E to err by about
exp(-E). `contour` lays rules in the complex plane; `gauss`, `panels` and `endpoints` lay them on the real axis.

The integrands come from `bessel`. The linear systems that result are solved by `linear`, with matrices from `cauchy`,
which does its arithmetic in `limbs`. `fixed` does that of long vectors in integers. `recent` keeps results that are
costly to make again.
"""
