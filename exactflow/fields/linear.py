"""Exact linear systems."""

from collections.abc import Sequence

from gmpy2 import mpq

from exactflow.fields.arithmetic import Number


def solve_linear(matrix: Sequence[Sequence[Number]], sides: Sequence[Number]) -> list[Number]:
    """Solve a regular square system by Gaussian elimination. The matrix is rational; the sides may be any numbers."""
    rows, sides = [list(map(mpq, row)) for row in matrix], list(sides)
    size = len(rows)
    for k in range(size):
        pivot = next(i for i in range(k, size) if rows[i][k])
        rows[k], rows[pivot], sides[k], sides[pivot] = rows[pivot], rows[k], sides[pivot], sides[k]
        used = [j for j in range(k + 1, size) if rows[k][j]]
        for i in range(k + 1, size):
            if rows[i][k]:
                factor = rows[i][k] / rows[k][k]
                for j in used:
                    rows[i][j] -= factor * rows[k][j]
                sides[i] = sides[i] - sides[k] * factor
    for k in reversed(range(size)):
        known = sum(sides[j] * rows[k][j] for j in range(k + 1, size) if rows[k][j])
        sides[k] = (sides[k] - known) / rows[k][k]
    return sides
