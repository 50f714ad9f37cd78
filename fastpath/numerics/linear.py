"""The solution of the solver's dense complex systems, straight from LAPACK.

The systems are small, so the checks in NumPy's and SciPy's own routines would take longer than solving them does.
"""

from scipy.linalg.lapack import zgesv

from reference.problem import AccuracyError

from .arrays import Array


def solve(matrix: Array, right: Array) -> Array:
    """x with `matrix @ x = right`. It may overwrite `matrix`, and raises an AccuracyError if that is singular."""
    _, _, solution, info = zgesv(matrix, right, overwrite_a=True)
    if info:
        raise AccuracyError(f"a linear system is singular in double precision (LAPACK says {info}); use the reference")
    return solution
