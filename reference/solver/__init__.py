"""The converged solution: the feeds, the tip, and the fields that they make together."""
