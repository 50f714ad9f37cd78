"""An antenna in time: the wave that it reflects."""
