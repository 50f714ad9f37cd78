"""The output of NEC-2 (nec2c, nec2++, 4nec2), NEC-4 and NEC-5."""

from .output import is_nec, read_nec

__all__ = ["is_nec", "read_nec"]
