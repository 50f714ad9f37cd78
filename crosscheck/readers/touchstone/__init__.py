"""Reads Touchstone one-ports, and scikit-rf Networks.

`syntax` scans a file's lines into a `Network`, whose numbers are still text. `comments` finds what its comments say of
the antenna. `one_port` settles the reference impedance, and makes a sample of each row. `networks` writes a scikit-rf
Network as the same `Network`, so that it takes the same path.
"""
