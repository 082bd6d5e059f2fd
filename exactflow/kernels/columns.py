"""Passes over columns of machine words, which would cost a Python object for each entry anywhere else."""

from array import array
from typing import Any, TypeAlias

Words: TypeAlias = Any  # an array("q")
Indices: TypeAlias = Any  # an array("i")


def narrow(words: Words) -> Indices:
    """Node indices as 32-bit integers."""
    result = array("i", [0]) * len(words)
    view = result
    for k in range(len(words)):
        view[k] = words[k]
    return result


def shifted(words: Words, amount: int) -> Words:
    """Add an amount to every entry, in place."""
    view = words
    for k in range(len(view)):
        view[k] += amount
    return words


def clipped(capacity: Words, limit: int) -> Words:
    """A copy of the capacities in which those above the limit, and the negative ones that mean none, are the limit."""
    result = array("q", [0]) * len(capacity)
    view = result
    for k in range(len(capacity)):
        view[k] = capacity[k] if 0 <= capacity[k] < limit else limit
    return result


def extremes(words: Words) -> tuple[int, int]:
    """The least and the greatest entry, or 0 and 0 if there is none."""
    least = greatest = words[0] if len(words) else 0
    for k in range(len(words)):
        least = min(least, words[k])
        greatest = max(greatest, words[k])
    return least, greatest


def positions_of(words: Words, value: int, equal: bool) -> list[int]:
    """Where the entries equal a value, or where they do not."""
    found = []
    for k in range(len(words)):
        if (words[k] == value) == equal:
            found.append(k)
    return found


def rounded(doubles: Any, scale: float) -> Words:
    """Each double times a power of two, to the nearest integer. The results must be below 2**51 in size."""
    result = array("q", [0]) * len(doubles)
    view = result
    for k in range(len(doubles)):
        x = doubles[k] * scale
        view[k] = int(x + 0.5 if x >= 0 else x - 0.5)
    return result


def interleave(column: Any, mixed: Any, stride: int, back: bool) -> None:
    """Copy every `stride`-th entry from the first, then from the second, and so on, into `mixed`; or copy back.

    This transposes a table, in strips that stay in the cache.
    """
    size = len(column)
    rows, extra = size // stride, size % stride
    for strip in range(0, stride, 32):
        for row in range(rows + 1):
            for start in range(strip, min(strip + 32, stride if row < rows else extra)):
                place = start * rows + min(start, extra) + row
                if back:
                    column[row * stride + start] = mixed[place]
                else:
                    mixed[place] = column[row * stride + start]
