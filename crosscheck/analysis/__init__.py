"""What is asked of one antenna: values, sweeps, resonances and pulses, each with only the digits that are right."""
