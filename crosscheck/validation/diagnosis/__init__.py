"""The diagnosis of a failed validation: which known mistake would give the solver's admittances.

A cause is a mistake that, once it is undone, brings a solver's values close to the true ones. A mistake's "figures" are
the numbers that are fitted for it, such as the ohms of a stray resistor. `outcome` calls `causes.likely_causes`, and
then `hints.hints`. The data flows through the modules in this order:

    symptoms.py        causes that a run shows by itself, with no fit. If there is one, no other is looked for.
    ground.py          the same for an image in place of real ground, which is set beside the solver's miss
    evidence.py        the rows that causes are tried on, as arrays, and the measure of the error that is left in them
    mistakes.py        the base class of a mistake in the values. The next four modules list those mistakes:
    slips.py           signs and forms of numbers, which have no figure to fit
    factors.py         a constant factor, and the factors that have a name of their own
    port.py            a delay, a reference plane, and an impedance in series or in shunt
    lossy_air.py       a loss in the space around the antenna
    other_antennas.py  antennas that the solver may have solved in place of the stated one
    sizes.py           the effective size that a mesh gives a wire
    explanations.py    an antenna and some mistakes together, with their figures fitted to the rows
    choice.py          the rule that scores explanations and chooses among them
    causes.py          the best explanation, put into words as the causes of an assessment
    hints.py           where to look when there is no cause

Mistakes in the stages of the 1968 report are diagnosed in `validation.stages` instead.
"""
