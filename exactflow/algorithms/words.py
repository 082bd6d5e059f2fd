"""A network's numbers as 64-bit words: exactly where they provably fit, and rounded otherwise.

Why the simplex kernel cannot overflow on them, with n nodes and m arcs:

Costs are at most C = 2**59 / (n + 1) in size, and an artificial arc costs M <= n(C + 1) + 1. A potential is the
root's, at most 2**61, plus one tree path, at most M + nC < 2**61. A reduced cost adds a cost to one potential and
takes off another, so every partial sum is below 2**63.

Supplies add up to at most 2**61 in size, and so do the finite capacities. The flow on a tree arc is a sum of
supplies and of capacities of arcs at their upper bound, each counted at most twice, so it is below 2**63.
"""

from array import array
from itertools import chain
from math import lcm
from typing import NamedTuple

from gmpy2 import mpq

from exactflow import kernels
from exactflow.fields.arithmetic import RATIONALS, Column, Number, approximate, magnitude
from exactflow.fields.conversion import as_words
from exactflow.model.network import Network

AMOUNT_TOTAL = 2**61
ORDINARY_RANGE = 20  # A capacity this many bits above the supplies and the least capacity probably means "no limit".


class Costs(NamedTuple):
    values: "array[int]"  # each within 1 of cost * scale
    scale: Number
    exact: bool
    penalty: int  # more than any path costs


class Amounts(NamedTuple):
    supply: "array[int]"
    capacity: "array[int]"  # -1 for no limit
    scale: Number
    exact: bool


def cost_limit(network: Network) -> int:
    return 2**59 // (network.node_count + 1)


def largest(words: "array[int]") -> int:
    least, greatest = kernels.graph.extremes(words)
    return max(-least, greatest)


def small_denominator(*columns: Column) -> int | None:
    """The common denominator of rational columns, given up as soon as it outgrows a word."""
    lists = [column for column in columns if not isinstance(column, array)]
    types = set(map(type, chain(*lists)))
    if not types <= RATIONALS:
        return None
    common = 1
    for x in chain(*lists) if types - {int} else ():
        if common % x.denominator and (common := lcm(common, int(x.denominator))) >= 2**63:
            return None
    return common


def scaled_words(column: Column, scale: int) -> "array[int] | None":
    """The column times a multiple of its denominators, or None if that does not fit words."""
    if scale == 1 and isinstance(column, array):
        return column
    return (as_words(column) if scale == 1 else None) or as_words([int(x * scale) for x in column])


def costs_as_words(network: Network) -> Costs:
    limit, scale = cost_limit(network), small_denominator(network.cost)
    words = scaled_words(network.cost, scale) if scale else None
    exact = words is not None and largest(words) <= limit
    if words is None or not exact:
        shift = limit.bit_length() - 1 - max(map(magnitude, filter(None, network.cost)), default=0)
        words, scale = array("q", [approximate(c, shift) for c in network.cost]), mpq(2) ** shift
    return Costs(words, scale, exact, network.node_count * (largest(words) + 1) + 1)


def magnified(reduced_costs: Column, worst: Number, limit: int) -> "array[int]":
    """Reduced costs scaled so that the worst violation nearly fills a word. Those far above it are cut off."""
    shift = limit.bit_length() - 9 - magnitude(worst)
    return array("q", [min(approximate(r, shift), limit) for r in reduced_costs])


def amounts_as_words(network: Network) -> Amounts:
    supply, upper = network.supply, network.upper
    limit = AMOUNT_TOTAL // (network.arc_count + 1)  # for one capacity
    unlimited = [] if isinstance(upper, array) else [arc for arc, u in enumerate(upper) if u is None]
    finite = [0 if u is None else u for u in upper] if unlimited else upper
    scale = small_denominator(supply, finite)
    words = scaled_words(supply, scale) if scale else None
    if scale and words is not None and sum(map(abs, words)) <= AMOUNT_TOTAL:
        capacity = scaled_words(finite, scale)
        exact = capacity is not None and largest(capacity) <= limit
        if capacity is None or not exact:
            capacity = array("q", [int(min(u * scale, limit)) for u in finite])
    else:
        scale, words, capacity = _rounded_amounts(supply, finite, limit)
        exact = False
    for arc in unlimited:
        capacity[arc] = -1
    return Amounts(words, capacity, scale, exact)


def _rounded_amounts(supply: Column, capacity: Column, limit: int) -> tuple[Number, "array[int]", "array[int]"]:
    """Scale by a power of two that suits the supplies and the ordinary capacities, and cut off the other ones."""
    sizes = list(map(magnitude, filter(None, capacity)))
    supply_bits = [magnitude(b) + len(supply).bit_length() for b in supply if b]
    reference = max([min(sizes), *supply_bits] if sizes else supply_bits, default=0)
    top = max([reference, *(size for size in sizes if size <= reference + ORDINARY_RANGE)])
    shift = limit.bit_length() - 3 - top
    words = array("q", [approximate(b, shift) if b else 0 for b in supply])
    words[words.index(max(words))] -= sum(words)  # Rounding must not unbalance the network.
    return mpq(2) ** shift, words, array("q", [min(max(approximate(u, shift), 0), limit) for u in capacity])
