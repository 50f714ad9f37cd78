"""The numbers that `reference` computes with: mpmath's, in a context of the package's own.

The caller's `mpmath.mp` is neither read nor changed. `precision` sets the working precision of this context.

mpmath has no type annotations, so arithmetic.pyi declares the three names below for type checkers. There, neither a
Python float nor a `Complex` is a `Real`. So mypy refuses a double where many digits are needed.
"""

import mpmath

mp = mpmath.MPContext()
Real = mp.mpf
Complex = mp.mpc
