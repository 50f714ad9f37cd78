"""Reads records in time, as an FDTD code writes them: the two waves on a line, or a port's voltage and current.

`traces` finds the signals in one table or two, and puts each on equal steps of time. `growth` tells whether the run was
unstable. `spectra` chooses the frequencies and transforms the signals, with estimates of the errors. `admittances`
drives those steps, and divides current by voltage to give a sample at each frequency.
"""
