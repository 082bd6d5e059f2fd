"""Passes over whole networks: searches, and the handling of columns of machine words."""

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


def extremes(words: Words) -> tuple[int, int]:
    """The least and the greatest entry, or 0 and 0 if there is none."""
    least = greatest = words[0] if len(words) else 0
    for k in range(len(words)):
        least = min(least, words[k])
        greatest = max(greatest, words[k])
    return least, greatest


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


def hang_on_shortest_paths(
    tail: Indices, head: Indices, cost: Words, capacity: Words, supply: Words, parent: Indices, link: Indices
) -> None:
    """A first tree for the simplex: each node that only passes flow on points along its cheapest path to a demand.

    Dijkstra's algorithm runs on the reversed arcs. Any tree would be valid, so negative costs simply count as 0.
    """
    node_count = len(supply)
    first = array("i", [-1]) * node_count
    following = array("i", [-1]) * len(tail)
    for arc in range(len(tail)):
        if capacity[arc] != 0:
            following[arc], first[head[arc]] = first[head[arc]], arc
    distance = array("q", [0]) * node_count
    heap = array("i", [0]) * node_count
    place = array("i", [-1]) * node_count  # in the heap; -1 until the node is first seen
    count = 0
    for v in range(node_count):
        if supply[v] < 0:
            heap[count], place[v] = v, count
            count += 1
    while count:
        v = heap[0]
        count -= 1
        sift_down(heap, place, distance, heap[count], count)
        arc = first[v]
        while arc >= 0:
            w = tail[arc]
            through = distance[v] + max(cost[arc], 0)
            if place[w] < 0 or through < distance[w]:
                if place[w] < 0:
                    place[w] = count
                    count += 1
                if supply[w] == 0:
                    parent[w], link[w] = v, arc
                distance[w] = through
                sift_up(heap, place, distance, w)
            arc = following[arc]


def sift_up(heap: Indices, place: Indices, key: Words, v: int) -> None:
    k = place[v]
    while k > 0 and key[heap[(k - 1) >> 1]] > key[v]:
        heap[k] = heap[(k - 1) >> 1]
        place[heap[k]] = k
        k = (k - 1) >> 1
    heap[k], place[v] = v, k


def sift_down(heap: Indices, place: Indices, key: Words, v: int, count: int) -> None:
    k = 0
    while 2 * k + 1 < count:
        child = 2 * k + 1
        if child + 1 < count and key[heap[child + 1]] < key[heap[child]]:
            child += 1
        if key[heap[child]] >= key[v]:
            break
        heap[k] = heap[child]
        place[heap[k]] = k
        k = child
    heap[k], place[v] = v, k
