"""The output of MININEC 3 and of pymininec."""

from .listing import is_mininec, read_mininec

__all__ = ["is_mininec", "read_mininec"]
