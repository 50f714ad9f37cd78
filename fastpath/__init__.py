"""The mirror of `reference` in double precision, over arrays."""
