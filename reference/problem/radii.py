"""The checked arguments of the 1968 report's kernels, moments and tails: its radii A = k a, B = k b and R = k r.

A public function such as `beta` builds a `Radii` from its arguments, which raises an InputError if they are out of
range or in the wrong order. Each package's `report` modules then read from it which integrand is wanted. The radii are
in radians, and are exact, so that the difference of two close ones keeps its digits.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from .arguments import NEAREST
from .errors import InputError
from .exact import PI, Number, exact, shown, within
from .geometry import RADIUS, RATIO, WIDEST_APERTURE, Geometry

#: The half space above the ground plane, or the inside of the cable.
Region: TypeAlias = Literal["exterior", "coax"]
REGIONS: tuple[Region, ...] = ("exterior", "coax")
#: The integrals over the cable or the half space: by the contour C, or in the report's computing form.
Form: TypeAlias = Literal["contour", "report"]
FORMS: tuple[Form, ...] = ("contour", "report")
#: A tail as its defining integral, or as the report's two asymptotic terms.
TailForm: TypeAlias = Literal["exact", "asymptotic"]
TAIL_FORMS: tuple[TailForm, ...] = ("exact", "asymptotic")
#: The range of `cut`, the lower limit of a tail of Appendix B.
CUT = Fraction("1e-3"), 10**20
#: The most e-folds by which a tail's integrand may have died at the cut.
DEEPEST_CUT = 400

#: A few roundings of a float. 2 pi a at a limit of the range may be this far beyond it.
_SLACK = Fraction("1e-15")
_TAU = 2 * PI
_A_LIMITS = _TAU * RADIUS[0] * (1 - _SLACK), _TAU * RADIUS[1] * (1 + _SLACK)
_RATIO_LIMITS = RATIO[0] * (1 - _SLACK), RATIO[1] * (1 + _SLACK)
_WIDEST = _TAU * WIDEST_APERTURE


@dataclass(frozen=True)
class Radii:
    """Two radii between the walls of the aperture, A <= near <= far <= B, and which integrand is wanted of them."""

    #: "kernel", "beta" or "mu"; or "gap" for the two walls alone, as in the admittance's tail.
    kind: str
    A: Fraction
    near: Fraction
    far: Fraction
    B: Fraction

    @classmethod
    def of_kernel(cls, A: Number, B: Number, R1: Number, R2: Number) -> "Radii":
        """The radii of the kernel K(R1, R2). They may come in either order, but must differ."""
        radii = cls._of("kernel", A, B, R1=R1, R2=R2)
        if radii.near == radii.far:
            raise InputError(
                f"R1 = {shown(R1)} and R2 = {shown(R2)} must differ: the kernel is logarithmically infinite there"
            )
        return radii

    @classmethod
    def of_edge(cls, A: Number, B: Number, R: Number) -> "Radii":
        """The radii of the edge term M(R), which is minus beta(R, B)."""
        return cls._of("beta", A, B, R=R, edge=B)

    @classmethod
    def of_moment(cls, kind: str, A: Number, B: Number, XL: Number, XK: Number) -> "Radii":
        """The radii of a moment or its tail. The `kind` "beta" needs XL <= XK, and "mu" needs XL >= XK."""
        radii = cls._of(kind, A, B, XL=XL, XK=XK)
        if exact("XL", XL) != radii.XL:
            raise InputError(
                f"XL = {shown(XL)} is {'above' if kind == 'beta' else 'below'} the limit XK = {shown(XK)}: "
                f"the integral for {kind} diverges in that order"
            )
        return radii

    @classmethod
    def of_gap(cls, A: Number, B: Number) -> "Radii":
        """The two walls themselves, with near = A and far = B."""
        return cls._of("gap", A, B, inner=A, outer=B)

    @classmethod
    def _of(cls, kind: str, A: Number, B: Number, **points: Number) -> "Radii":
        """Check the walls and the two `points`, whose keywords are their names in messages, and sort the points."""
        a, b = _walls(A, B)
        near, far = sorted(_between(name, value, a, b) for name, value in points.items())
        if 0 < far - near < NEAREST * (b - a):
            pair = " and ".join(f"{name} = {shown(value)}" for name, value in points.items())
            raise InputError(f"{pair} differ by less than the limit, {shown(NEAREST)} of B - A")
        return cls(kind, a, near, far, b)

    @property
    def XL(self) -> Fraction:
        """A moment's point of matching: the farther radius for mu, and otherwise the nearer."""
        return self.far if self.kind == "mu" else self.near

    @property
    def XK(self) -> Fraction:
        """The edge of a moment's step: the nearer radius for mu, and otherwise the farther."""
        return self.near if self.kind == "mu" else self.far

    @property
    def orders(self) -> tuple[int, int]:
        """The orders of the Bessel functions of `near` and of `far`: 1 at a moment's XK, and otherwise 0."""
        return int(self.kind == "mu"), int(self.kind == "beta")

    @property
    def geometry(self) -> Geometry:
        """The infinite monopole with these walls."""
        return Geometry(self.A / _TAU, self.B / self.A, None, Fraction(1), "tube")

    @property
    def finest(self) -> Fraction:
        """The least distance, other than 0, between neighbours among the four radii."""
        return min(x for x in (self.near - self.A, self.far - self.near, self.B - self.far) if x)

    @property
    def reach(self) -> Fraction:
        """The least distance, other than 0, that spans both radii and a wall."""
        return min(x for x in (self.far - self.A, self.B - self.near) if x)

    def vanishes(self, region: str) -> bool:
        """Whether the integrand is exactly 0 in `region`, as a wave of order 0 is taken on a wall where it is 0."""
        inner, outer = self.orders
        return (self.near == self.A and not inner) or (region == "coax" and self.far == self.B and not outer)

    def cut(self, value: Number, form: str) -> Fraction:
        """The argument `cut`, where a tail of Appendix B starts, checked for these radii and this `form`."""
        cut = within("cut", value, *CUT)
        if form == "asymptotic" and cut * self.A < 1:
            raise InputError(f"cut = {shown(value)} is below the asymptotic form's limit 1/A = {shown(1 / self.A)}")
        if self.kind != "gap" and cut * (self.far - self.near) > DEEPEST_CUT:
            limit = shown(DEEPEST_CUT / (self.far - self.near))
            raise InputError(f"cut = {shown(value)} is above the limit {DEEPEST_CUT}/abs(XK - XL) = {limit}")
        return cut


def _walls(A: Number, B: Number) -> tuple[Fraction, Fraction]:
    """The arguments A and B, if they are the radii of a supported air cable."""
    a, b = exact("A", A), exact("B", B)
    if not _A_LIMITS[0] <= a <= _A_LIMITS[1]:
        limits = f"{shown(RADIUS[0])} to {shown(RADIUS[1])}"
        raise InputError(f"A = {shown(A)} is outside the supported range, 2 pi times {limits}")
    if not _RATIO_LIMITS[0] <= b / a <= _RATIO_LIMITS[1]:
        limits = f"{shown(RATIO[0])} to {shown(RATIO[1])}"
        raise InputError(f"B = {shown(B)} is outside the supported range, {limits} times A = {shown(A)}")
    if b * (1 - 2 * _SLACK) - a > _WIDEST:
        raise InputError(f"B = {shown(B)} is above the limit, A = {shown(A)} plus 2 pi times {shown(WIDEST_APERTURE)}")
    return a, b


def _between(name: str, value: Number, a: Fraction, b: Fraction) -> Fraction:
    """The radius `name`, if it lies between the walls, and is either on one or not too near to it."""
    x = exact(name, value)
    if not a <= x <= b:
        raise InputError(f"{name} = {shown(value)} is outside the supported range, A = {shown(a)} to B = {shown(b)}")
    if 0 < min(x - a, b - x) < NEAREST * (b - a):
        raise InputError(
            f"{name} = {shown(value)} is nearer to A or B than the limit, {shown(NEAREST)} of B - A; give A or B itself"
        )
    return x
