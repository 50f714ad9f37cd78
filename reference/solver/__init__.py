"""The solver in many digits: the admittance, current and far field of one antenna.

The antenna is treated as an infinite cylinder, on which any source drives a current that is known as an integral. The
tips then send that current back as an echo. No mesh is involved, so the cost hardly grows with the length.

          z
          ^        X, the field beyond the tip
      h --|-- .-----.  ........................  3. The tip reflects the wave (tip, factor, interior).
          |   |     |   ^   |
          |   |     |   |   | echo
          |   |=====|   |   v  ................  4. A load is a band with a voltage of its own (bands, coupling, gap).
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
`Real` has been multiplied by k = 2 pi, and so is in radians. Admittances and currents are in units of 1/zeta.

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

Equations. On a cable whose filling has the permittivity eps, the magnetic field is matched across the aperture:

    eta_n^2 = (2/b) theta_n^2 / (theta_n^2 - 1), for n >= 1;   eta_0^2 = 1 / (b L);   theta_0 = 1;   gamma_0^2 = -1
    M_nm = eta_n eta_m (2/pi) Int_G b kappa^2 tau D / ((gamma_n^2 + lam^2) (gamma_m^2 + lam^2)) dlam
    (1/gamma_n + eps / sqrt(xi_n^2 - eps)) c_n = (M c)_n, for n >= 1
    Y = (2 pi / (zeta L)) (1 + i (M c)_0)

At a tip, X = R[J] solves a Wiener-Hopf equation. The parity p is 1 for a current that is even in z, and else -1:

    X(lam) = -(1 / (2 pi i)) Int_V (exp(i mu h) P+ J - g P+^2 X) / (mu + lam) dmu
    g = p exp(2 i mu h) w, plus a I1a / (kappa I0a) for a rod's end face
    I(z) = (1 / (2 pi)) Int_V J exp(i mu z) dmu - (1/pi) Int_V exp(i mu h) w P+ X cos(mu z) dmu, for p = 1

The echo turns the cable's M into M - B. A frill has T_0 alone.

    T_n = sqrt(b) eta_n (1/theta_n - tau) / (gamma_n^2 + mu^2);   J = -4 pi i Sum c_n T_n / (zeta sqrt(L))
    B_nm = -(2/pi) Int_V exp(i mu h) P+ T_n R[T_m] dmu

A volt across a slit at z' has J = -2 pi i w exp(-i mu z') / zeta, which is averaged over a band in closed form. An open
gap of width d adds -2 pi i a J1(a) / (zeta d J0(a)) to Y. A wire's impedance Z' per radian has
shift = -2 pi i Z'/zeta.

Every result is computed for two values of E, at two precisions, and returned only if they agree (numerics.precision).
"""
