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

The symbols are those of `solver`. Besides, eps is the ground's complex permittivity, H the height of the dipole's
middle, and d the distance to a twin or to a horizontal dipole's image. Outside the wire,

    E_z = (1/pi) Int_C kappa^2 Phi(lam) K0(kappa r) exp(i lam z) dlam,

where C is the real axis, passing above -1 and below 1. Below the lower tip C closes on the cut. With Fresnel's
coefficient R, the ground returns to a vertical dipole

    E_z = -i Int_1^(i inf) kappa^2 Phi(-lam) R(lam) exp(2 i lam H) I0(kappa r) exp(i lam z) dlam.

A parallel wire returns a field whose mean around this one is the first integral with q(lam) I0(kappa r) in place of
kappa^2 K0(kappa r). For a twin that has the same current, q = kappa^2 K0(kappa d). Over real ground,

    q = -kappa^2 K0(kappa d) - 2 Int_0^inf exp(-u d) (1 / (u + v) - lam^2 / (eps u + v)) dy,

with u^2 = y^2 + kappa^2 and v^2 = u^2 + 1 - eps. Perfect ground leaves the first term alone.
"""
