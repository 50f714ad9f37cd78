"""The field beside an antenna, and the charge on it, as a layer above `solver`.

The solver knows the spectrum of E_z along the cylinder r = a. It is a sum of terms, each of which comes from one
height: a tip, or a band. A Bessel function of kappa r carries each term out to a point, or in to one inside the
cylinder. A cable's aperture, or a frill, adds a field of its own.

    points      The points of a call, held by their distinct r and z, so that a grid shares its work.
    troughs     The contours in lam, and the sum of a spectrum's waves at many points.
    nodes       The nodes of one integral, and the Bessel functions that carry its waves across the radius.
    wall        The tips' and the bands' terms, and the choice of a route for each point.
    aperture    The field of a cable's aperture, or of a frill, on the infinite cylinder.
    field       Solves the antenna finely enough for the points, adds those parts, and confirms the sum.

Only the waves that run up are written out. Those that run down are the same for the antenna turned upside down.
The symbols are those of `solver`, and reference/near/__init__.py gives the equations.
"""
