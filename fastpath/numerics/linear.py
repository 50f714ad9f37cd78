"""Dense linear systems, without the checks that would take longer than a small one does."""

from scipy.linalg.lapack import zgesv

from reference.problem import AccuracyError

from .arrays import Array


def solve(matrix: Array, right: Array) -> Array:
    """matrix^-1 right. It may overwrite `matrix`."""
    _, _, solution, info = zgesv(matrix, right, overwrite_a=True)
    if info:
        raise AccuracyError(f"a linear system is singular in double precision (LAPACK says {info}); use the reference")
    return solution
