"""A dipole over ground or beside a twin, and an antenna under a plane wave, as a layer above `solver`.

The wire sends out the waves of its far field Phi(lam), with lam continued to complex values. Its surroundings return
each of them with a known factor, and `solver.incident` gives the wire's response to what returns. So the amplitudes of
the returned waves obey one linear system, and the solver itself stays that of free space.

    ground      How a half-space reflects a plane wave.
    vertical    The waves that the ground returns to a vertical dipole.
    parallel    Those that a twin returns, or the ground below a horizontal dipole.
    model       The network of the gap and the loads, with the returned waves' currents added to its matrix.
    patterns    The far field of the dipole together with its image or its twin, and the power in it.
    reception   The current under a plane wave.

The symbols are those of `solver`, and reference/surroundings/__init__.py gives the equations.
"""
