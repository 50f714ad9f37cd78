"""The waves that a wire's impedance binds to it: the zeros of P + shift, where P = kappa^2 I0(kappa a) K0(kappa a).

With z = kappa a they solve z^2 I0(z) K0(z) = -shift a^2. One zero is the surface wave. On a thick, resistive wire the
lowest modes of the inside leave the imaginary axis and join it.

`wire.Wire` finds the zeros roughly, once, and `SurfaceWaves` refines them at each working precision. Each is a pole of
w beside V, so `wire.Wall` makes it a further node, and `factor` divides it out.
"""

from fractions import Fraction

from ..numerics.arithmetic import Complex, mp
from ..numerics.bessel import scaled
from ..numerics.precision import radians, real, working
from ..problem import AccuracyError, Impedance, Metal
from .modes import newton

#: Below this abs(shift) a^2 the surface wave is the only zero that any rule can feel.
_ALONE = 0.08
#: Above it, Newton's method also starts from each of these z. A test counts the zeros by their winding number.
_STARTS = [complex(0.35, 1 + 0.75 * n) for n in range(15)]


def shift_of(impedance: Impedance | Metal, radius: Fraction, zeta: Fraction) -> Complex:
    """The constant -2 pi i Z'/zeta that a wire's impedance Z' per radian adds to P.

    An `Impedance` is in ohms per wavelength. A `Metal` gives that of a solid round wire of this `radius`, in
    wavelengths, with its skin effect. `zeta` is in ohms.
    """
    if isinstance(impedance, Impedance):
        return -mp.mpc(real(impedance.reactance / zeta), real(impedance.resistance / zeta))
    a = radians(radius)
    sigma = real(impedance.siemens * zeta) / (2 * mp.pi)
    z = a * mp.sqrt(-1j * sigma)
    return -1j * z * scaled(0, z)[0] / (scaled(1, z)[0] * a * a * sigma)


def _product(z: Complex) -> tuple[Complex, Complex]:
    """I0(z) K0(z), and the derivative of z^2 I0 K0 with respect to z^2."""
    (i0, k0), (i1, k1) = scaled(0, z), scaled(1, z)
    return i0 * k0, i0 * k0 + z / 2 * (i1 * k0 - i0 * k1)


def _newton_step(z: Complex, target: Complex) -> Complex:
    """Newton's correction to ln z, for z^2 I0 K0 = `target`. In logarithms the equation is nearly linear."""
    value, slope = _product(z)
    return mp.log(z * z * value / target) * value / (2 * slope)


def _zero_from(z: Complex, target: Complex) -> Complex | None:
    """The zero that damped Newton steps reach from `z`. None if they leave the region of search, or do not settle."""
    for _ in range(40):
        step = _newton_step(z, target)
        z *= mp.exp(-step / max(mp.one, 3 * abs(step)))
        if abs(mp.arg(z) - 0.7) > 1.3 or abs(z) > 30:
            break
        if abs(step) < 1e-8:
            return z
    return None


def rough_zeros(impedance: Impedance | Metal, radius: Fraction, zeta: Fraction) -> list[Complex]:
    """The zeros z = kappa a of P + shift, to some 15 digits. The arguments are as in `shift_of`.

    It finds every one with Re z > 0 that is not within a few degrees of the imaginary axis. It raises an AccuracyError
    if the surface wave should be the only zero, and is not found.
    """
    with working(60):
        target = -shift_of(impedance, radius, zeta) * radians(radius) ** 2
        starts = [mp.sqrt(target / (mp.log1p(1 / abs(target)) / 2 + 0.2))]
        if abs(target) > _ALONE:
            starts += [2 * target + 0.1, *map(mp.mpc, _STARTS)]
        zeros: list[Complex] = []
        for start in starts:
            z = _zero_from(start, target)
            if z is not None and all(abs(z / other - 1) > 1e-6 for other in zeros):
                zeros.append(z)
        if abs(target) <= _ALONE and not zeros:
            raise AccuracyError("the wire's surface wave was not found")
        return [z for z in zeros if z.real > 0]


class SurfaceWaves:
    """The zeros of P + shift that lie to the right of the cut, refined to the working precision.

    `radius` is in wavelengths, `shift` is from `shift_of`, and `rough` is from `rough_zeros`.
    """

    def __init__(self, radius: Fraction, shift: Complex, rough: list[Complex]) -> None:
        a = radians(radius)
        #: mu - 1 at each zero. It is held so because a weakly bound wave has mu very near 1.
        self.offset: list[Complex] = []
        #: The residue of 1/(P + shift) at each.
        self.residue: list[Complex] = []
        for start in rough:
            z = newton(lambda z: z * _newton_step(z, -shift * a * a), start)
            mu = mp.sqrt(1 + (z / a) ** 2)
            offset = (z / a) ** 2 / (1 + mu)
            if offset.real > 0:
                self.offset.append(offset)
                self.residue.append(1 / (2 * mu * _product(z)[1]))
