"""Records in time: the two waves on a line, or a port's voltage and current."""
