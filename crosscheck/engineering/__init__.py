"""An antenna as an engineer gives it and reads it: units, the cable, sweeps, and figures such as the VSWR."""
