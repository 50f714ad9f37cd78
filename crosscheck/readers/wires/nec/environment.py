"""The ground of a NEC run: the lines under ANTENNA ENVIRONMENT, with the GN and GD cards.

The lines say what NEC has solved, whatever the GE card says, and the GN card has more digits. `job` passes both to an
`Environment`, and asks for its `earth` at each solution.
"""

import re

from reference.problem import FREE_SPACE_IMPEDANCE, PI, InputError
from reference.problem.units import SPEED_OF_LIGHT

from ..model import Wave
from ..printout import NUMBER, Rounded, result, starts_with_number
from ..surroundings import Earth, Soil
from .cards import Card, Echo

_NAME = re.compile(r"FREE SPACE$|PERFECT GROUND$|FINITE GROUND\W*(?:SOMMERFELD|REFLECTION)")
_CONSTANT = re.compile(r"(RELATIVE|CONDUCTIVITY|COMPLEX)[A-Z .]*[=:](.*)")
#: NEC's loss is this many ohms, times the conductivity and its own wavelength.
_OHMS = 59.96
#: Versions of NEC may differ in that number by this share.
_OHMS_DOUBT = 2e-4


class Environment:
    """What the output has said so far of the space around the wire."""

    def __init__(self) -> None:
        #: Whether any line has stood under the latest heading.
        self.stated = False
        #: The words that name the ground, and whether a screen of radial wires lies on it.
        self._name = ""
        self._radials = False
        #: The numbers on each line of constants, by its first word.
        self._constants: dict[str, list[Rounded]] = {}
        #: The permittivity and the conductivity on the latest GN card.
        self._card: Soil | None = None
        self._second_medium = False

    def begin(self) -> None:
        """Forget the lines under the previous heading."""
        self.stated = self._radials = False
        self._name = ""
        self._constants = {}

    def read_card(self, echo: Echo) -> None:
        """Take a GN or a GD card. Either may give a second medium, and GN gives radials in its place."""
        card = Card.of(echo)
        if echo.name == "GN":
            self._card = Soil(card.rounded(0), card.rounded(1))
            self._second_medium = not card.integers[1] and bool(card.numbers[2].value)
        else:
            self._second_medium = bool(card.numbers[0].value)

    def read(self, line: str) -> bool:
        """Take a line under the heading, and say whether it is understood."""
        self.stated = True
        name, constant = _NAME.match(line), _CONSTANT.match(line)
        if name and not self._name:
            self._name = name[0]
        elif constant and self._name.startswith("FINITE") and constant[1] not in self._constants:
            self._constants[constant[1]] = [result(word) for word in NUMBER.findall(constant[2])]
        elif line.startswith("RADIAL WIRE"):
            self._radials = True
        else:
            return self._radials and not self._name and (line.endswith("WIRES") or not starts_with_number(line))
        return True

    def earth(self, wave: Wave) -> Earth | None:
        """The ground at this frequency; None in free space. Raises `InputError` if it has no true value."""
        if self._radials:
            raise InputError("the ground has a screen of radial wires, and only uniform ground is solved")
        if not self._name:
            raise InputError("the antenna's environment is not one that is known here")
        if self._name == "FREE SPACE":
            return None
        soil = None if self._name == "PERFECT GROUND" else self._soil(wave)
        return Earth(soil, self._name.endswith("REFLECTION"), self._second_medium)

    def _soil(self, wave: Wave) -> Soil:
        """The constants of the card, or else the printed ones, whichever give the complex permittivity that is printed.

        The conductivity is the one that gives NEC's loss with the true constants of nature: 5e-5 more than NEC's.
        """
        if [len(self._constants.get(key, ())) for key in ("RELATIVE", "CONDUCTIVITY", "COMPLEX")] != [1, 1, 2]:
            raise InputError("the constants of the real ground are cut short or damaged")
        real, imaginary = self._constants["COMPLEX"]
        per_conductivity = _OHMS * float(wave.metres)
        card = self._card
        if card and card.conductivity.value < 0:
            # It is minus the loss. NEC turns it into a conductivity at the first frequency, and keeps that.
            loss, slack = card.conductivity
            card = self._card = card._replace(conductivity=Rounded(-loss / per_conductivity, slack / per_conductivity))
        printed = Soil(*self._constants["RELATIVE"], *self._constants["CONDUCTIVITY"])
        for permittivity, (conductivity, slack) in filter(None, (card, printed)):
            loss = conductivity * per_conductivity
            unexplained = max(abs(loss + imaginary.value) - imaginary.slack, 0)
            if real.agrees_with(permittivity) and unexplained <= _OHMS_DOUBT * loss + slack * per_conductivity:
                ours = per_conductivity * float(2 * PI * wave.hertz / (FREE_SPACE_IMPEDANCE * SPEED_OF_LIGHT))
                slack += unexplained / per_conductivity + conductivity * wave.rounding
                return Soil(permittivity, Rounded(conductivity * ours, slack))
        raise InputError("the ground's permittivity and conductivity disagree with its complex dielectric constant")
