"""Reads the output of NEC-2 (nec2c, nec2++, 4nec2), NEC-4 and NEC-5.

`output` goes through the lines, and starts a `job` at each structure. The job hands the tables of wires and segments to
`structure`, the echoed cards to `cards`, the ground to `environment`, an incident wave to `plane_waves`, and the tables
of each solution to `solution`. It compares what was printed with what the cards asked for (`requests`), and yields the
runs that `wires.runs` makes samples of.
"""

from .output import is_nec, read_nec

__all__ = ["is_nec", "read_nec"]
