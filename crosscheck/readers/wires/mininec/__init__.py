"""Reads the output of MININEC 3 and of pymininec.

`listing` goes through the lines. It hands the wires, the pulses and the loads to `pulses`, each solution's currents and
patterns to `solution`, and its near fields to `near_fields`. It yields the runs that `wires.runs` makes samples
of.
"""

from .listing import is_mininec, read_mininec

__all__ = ["is_mininec", "read_mininec"]
