"""Reads the output of wire codes, NEC and MININEC, which states both the antenna and the results.

1. `nec` and `mininec` each go through their program's lines. They read numbers with `printout`, and enter each line in
   the file's account with `sections`.
2. `conductor` checks that the wires make one straight conductor, `surroundings` that the ground or a second wire is one
   that we solve, and `loading` sorts the loads into the wire's own impedance and a few lumped ones.
3. `model` adds the source, and gives the antenna in wavelengths whose true values are wanted.
4. `runs` makes a sample of each solution, and `same_antenna` tells which of those are meshes of one antenna.
   `reception` and `near_fields` bring a plane wave and the points of a field into the wire's own coordinates.

A place on the wire is a "share": a fraction of the conductor's length, from 0 at its foot to 1 at its top. An
"obstacle" is a reason, in words, that a run has no true value here, such as a bend. Such a run is skipped.
"""
