"""The field beside an antenna, and the charge on it, as a layer above `solver`.

The solver knows S(lam), the spectrum of E_z along the cylinder r = a. It is a sum of terms, each of which comes from
one height: a tip, or a band. A Bessel function of kappa r carries each term out to a point, or in to one inside the
cylinder. A cable's aperture, or a frill, adds a field of its own.

    troughs     The contours in lam.
    nodes       The nodes of one integral, and the Bessel functions that carry its waves across the radius.
    wall        The tips' and the bands' terms.
    aperture    The field of a cable's aperture, or of a frill, on the infinite cylinder.
    field       Solves the antenna finely enough for the point, and adds those parts.

Only the waves that run up are written out. Those that run down are the same for the antenna turned upside down. In the
symbols of `solver`, with C the real axis passing above -1 and below 1, and b(lam) the spectrum of the bands' voltages,

    S = 2 exp(-i lam h) P+(-lam) X_top(-lam) + 2 exp(i lam h) P+(lam) X_bottom(lam) - b(lam)
    E_z = (1 / (2 pi)) Int_C S exp(i lam z) K0(kappa r) / K0a dlam

For zeta H_phi, i K1(kappa r) / kappa takes the place of K0(kappa r), and E_r has lam times that. Inside a tube, I0 and
-I1 take the places of K0 and K1. A wire's impedance multiplies S by (P - shift) / P. Above a rod's end face there is
only the top tip's term, and its mirror image in the face.
"""
