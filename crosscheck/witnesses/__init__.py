"""Independent solutions, which use nothing of `reference` or `fastpath` but the statement of the problem.

The two packages use the same method, so they could agree and both be wrong. `crosscheck.checks` therefore compares them
with these three as well. See docs/reference/method.md.

- `enclosures` proves intervals around the modal roots, Y_TEM_inf and the moments, in the ball arithmetic of `balls`. It
  needs the extra `arb`.
- `fem` solves the whole antenna by finite elements: `mesh` makes the cells, and `maxwell` solves the equations on them.
  `ports`, `plane_wave`, `parallel` and `coupling` add loads, reception and a parallel wire. It needs the extra `fem`.
- `boundary` solves a few antennas by boundary elements, to over thirty digits, and ships the values.
"""
