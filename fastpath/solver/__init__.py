"""The solver in doubles: the admittance, current and far field of one antenna.

The antenna is treated as an infinite cylinder, on which any source drives a current that is known as an integral. The
tips then send that current back as an echo. No mesh is involved, so the cost hardly grows with the length.

          z
          ^        X, the field beyond the tip
      h --|-- .-----.  ........................  3. The tip reflects the wave (tip, factor, interior).
          |   |     |   ^   |
          |   |     |   |   | echo
          |   |=====|   |   v  ................  4. A load is a band with a voltage of its own (bands, gap).
          |   |     |   |
          |   |     |   | J  ..................  2. The source drives a wave along the wall (wire, surface_wave).
          |   |     |
      0 --+-. |     | .------ ground  .........  1. The source is a field across the aperture a < r < b (annulus,
            | |     | |                             modes, aperture, cable), or over a band of the wall (bands, gap).
            | |<-2a>| |
            |<---2b-->|  cable                   5. The same spectra give the far field (pattern, aperture_pattern),
                                                    and its integral is the radiated power (power).

The ground is replaced by an image, so a monopole is half of a dipole. The echo also changes the field in the aperture,
so steps 1 and 3 are solved together. Start reading at `model.Model`, which is what the rest of the package calls; it
has a subclass for each feed, in `cable` and `gap`.

Units. The time factor is exp(-i w t), so Y = G - iB. A size that is a `Fraction` counts wavelengths. A size that is a
`float` has been multiplied by k = 2 pi, and so is in radians. Admittances and currents are in units of 1/zeta.

Symbols. These mean the same in every module of the solver.

    a, b, h     The cylinder's radius, the cable's outer radius, and the length of one arm.
    L           ln(b/a).
    zeta        The impedance of free space, in ohms.
    lam, mu     Wavenumbers along z, in units of k: the variables of the spectral integrals.
    kappa       The radial decay rate, sqrt(lam^2 - 1), with the cut from +1 running up and that from -1 down.
    I0a, K0b    The modified Bessel functions I0(kappa a), K0(kappa b), and so on.
    tau, D      K0b / K0a, and I0b K0a - K0b I0a.
    xi_n        The radial wavenumber of the cable's TM mode n. gamma_n^2 = xi_n^2 - 1, and mode 0 is the TEM wave.
    theta_n     H0(xi_n a) / H0(xi_n b), where H0 is the Hankel function of the first kind.
    eta_n       The normalisation of mode n.
    c_n         The amplitude of mode n in the aperture, with c_0 = 1.
    M           The matrix that couples those modes through the space above the ground.
    T_n         The spectrum of the current that mode n drives on the infinite cylinder.
    P           kappa^2 I0a K0a. A wire's impedance adds a constant to it, called `shift`.
    P+          The Wiener-Hopf factor of P that is regular in the upper half-plane: P = P+(lam) P+(-lam).
    w           The spectrum of the current that a unit field along the wall drives: 1/P on a tube, and
                a K1a / (kappa K0a) on a rod. As an attribute, `Annulus.w` is instead the aperture's width, b - a.
    J, X        The spectra of the current that arrives at a tip, and of the field E_z beyond the tip.
    Phi         The far field, as a function of lam = cos(theta), where theta is the angle from the axis.
    E           How fine a rule is. Every quadrature, truncation and iteration is sized to err by about exp(-E).
    G, V        The two contours of integration (numerics.contour). G runs below the real axis, for even integrands.
                V wraps the upper cut, for integrands that hold exp(i mu z). Beside Y or B, G is the conductance.

The equations are those of the twin package, and its docstring in reference/solver/__init__.py gives them. The two share
no numerical code, so that their agreement means something. Where that package adds digits to outlast a cancellation,
this one must rearrange the formula, and so it has three more modules:

    means           Averages a wave over a narrow band without cancellation.
    counterweight   Handles a band so near a tip that the echo cancels nearly all of its wave.
    wire_loss       Integrates the heat in a resistive wire, where the power delivered is a tiny difference.

Every result is computed for two values of E, and returned only if they agree (numerics.accuracy).
"""
