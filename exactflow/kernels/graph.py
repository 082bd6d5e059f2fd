"""The residual network: who can reach whom, and its edges laid out by node for the other kernels."""

from array import array
from typing import Any, TypeAlias

Words: TypeAlias = Any  # an array("q")
Indices: TypeAlias = Any  # an array("i")


def residual_reach(node_count: int, tail: Indices, head: Indices, lower: Any, upper: Any, flow: Any, seeds: Any) -> Any:
    """A flag for each node: whether more flow could be sent to it from one of the seeds."""
    first = array("i", [-1]) * node_count
    following = array("i", [-1]) * (2 * len(tail))
    arc = 0
    for amount, low, high in zip(flow, lower, upper):
        if high is None or amount < high:
            following[2 * arc], first[tail[arc]] = first[tail[arc]], 2 * arc
        if low is None or amount > low:
            following[2 * arc + 1], first[head[arc]] = first[head[arc]], 2 * arc + 1
        arc += 1
    reached = bytearray(node_count)
    stack = list(seeds)
    while stack:
        v = stack.pop()
        step = -1 if reached[v] else first[v]
        reached[v] = 1
        while step >= 0:
            w = tail[step >> 1] if step & 1 else head[step >> 1]
            if not reached[w]:
                stack.append(w)
            step = following[step]
    return reached


def lay_out(node_count: int, tail: Indices, head: Indices, chosen: Any) -> tuple[Indices, Indices, Indices, Indices]:
    """Two opposite edges for each chosen arc, or for every arc if `chosen` is None. Self-loops get none.

    The edges out of node v are first[v] up to first[v + 1]. Returns `first`, each edge's target and its opposite
    edge, and for each arc the edge along it or -1.
    """
    firsts, places = array("i", [0]) * (node_count + 2), array("i", [-1]) * len(tail)
    first, place = firsts, places
    for arc in range(len(tail)):
        if tail[arc] != head[arc] and (chosen is None or chosen[arc]):
            place[arc] = 0
            first[tail[arc] + 2] += 1
            first[head[arc] + 2] += 1
    for v in range(node_count):
        first[v + 2] += first[v + 1]
    targets, mates = array("i", [0]) * first[node_count + 1], array("i", [0]) * first[node_count + 1]
    target, mate = targets, mates
    for arc in range(len(tail)):
        if place[arc] == 0:
            along, against = first[tail[arc] + 1], first[head[arc] + 1]
            first[tail[arc] + 1], first[head[arc] + 1] = along + 1, against + 1
            target[along], target[against] = head[arc], tail[arc]
            mate[along], mate[against], place[arc] = against, along, along
    return firsts, targets, mates, places
