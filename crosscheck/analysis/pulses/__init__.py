"""An antenna in time: the wave that it reflects when a pulse comes down its line.

`interface` checks the arguments of `crosscheck.pulse`, and makes the `Excitation` of `waves`. `reflection` turns that
into a `Pulse`: it has `spectrum` fit S11 over the pulse's band with the functions of `rational`, and `fourier`
transform the fits to time. `response` is a rougher route, by FFT, for an incident wave of any shape that another solver
recorded.
"""
