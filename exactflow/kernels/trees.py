"""First trees for the simplex, from nothing or from a flow that another kernel proposes.

Any tree is valid, since the simplex repairs it. A good one only saves pivots. A negative capacity means no limit.
"""

from array import array
from typing import Any, TypeAlias

Words: TypeAlias = Any  # an array("q")
Indices: TypeAlias = Any  # an array("i")


def cancel_free_cycles(
    node_count: int, tail: Indices, head: Indices, cost: Words, capacity: Words, flow: Words
) -> None:
    """Push flow round cycles of arcs that are strictly between their bounds, until those arcs form a forest."""
    parent, link = array("i", [-1]) * node_count, array("i", [-1]) * node_count
    first, following = array("i", [-1]) * node_count, array("i", [-1]) * (2 * len(tail))
    list_free_arcs(tail, head, capacity, flow, first, following)
    queue, seen, in_forest = array("i", [0]) * node_count, array("b", [0]) * node_count, array("b", [0]) * len(tail)
    for root in range(node_count):
        done, count = 0, 1 - seen[root]
        queue[0], seen[root] = root, 1
        while done < count:
            v = queue[done]
            done += 1
            step = first[v]
            while step >= 0:
                w = tail[step >> 1] if step & 1 else head[step >> 1]
                if not seen[w]:
                    seen[w], in_forest[step >> 1], parent[w], link[w], queue[count] = 1, 1, v, step >> 1, w
                    count += 1
                step = following[step]
    for arc in range(len(tail)):
        if flow[arc] > 0 and flow[arc] != capacity[arc] and not in_forest[arc]:
            make_root(parent, link, tail[arc])
            cancel_cycle(tail, head, cost, capacity, flow, parent, link, arc)


def list_free_arcs(
    tail: Indices, head: Indices, capacity: Words, flow: Words, first: Indices, following: Indices
) -> None:
    """Link the steps out of each node: 2a runs along arc a, and 2a + 1 against it."""
    for arc in range(len(tail)):
        if flow[arc] > 0 and flow[arc] != capacity[arc]:
            following[2 * arc], first[tail[arc]] = first[tail[arc]], 2 * arc
            following[2 * arc + 1], first[head[arc]] = first[head[arc]], 2 * arc + 1


def full_arcs(capacity: Words, flow: Words) -> Any:
    flags = array("b", [0]) * len(flow)
    full = flags
    for arc in range(len(flow)):
        full[arc] = flow[arc] > 0 and flow[arc] == capacity[arc]
    return flags


def make_root(parent: Indices, link: Indices, v: int) -> None:
    below = arc = -1
    while v >= 0:
        above, upper = parent[v], link[v]
        parent[v], link[v] = below, arc
        below, arc, v = v, upper, above


def cancel_cycle(
    tail: Indices, head: Indices, cost: Words, capacity: Words, flow: Words, parent: Indices, link: Indices, arc: int
) -> None:
    """The arc's tail is a root, so the cycle is the way up from its head. The arc that blocks leaves the forest."""
    root = tail[arc]
    parent[root], link[root] = head[arc], arc
    price, ahead, behind, ahead_block, behind_block, v = 0, -1, -1, -1, -1, root
    while True:
        step = link[v]
        room = capacity[step] - flow[step] if capacity[step] >= 0 else -1
        forth, back = (room, flow[step]) if tail[step] == v else (flow[step], room)
        price += cost[step] if tail[step] == v else -cost[step]
        if forth >= 0 and (ahead < 0 or forth < ahead):
            ahead, ahead_block = forth, v
        if back >= 0 and (behind < 0 or back < behind):
            behind, behind_block = back, v
        v = parent[v]
        if v == root:
            break
    amount, block = (ahead, ahead_block) if price < 0 and ahead >= 0 else (-behind, behind_block)
    while amount:
        flow[link[v]] += amount if tail[link[v]] == v else -amount
        v = parent[v]
        if v == root:
            break
    parent[block] = link[block] = -1


def hang_on_shortest_paths(
    tail: Indices, head: Indices, cost: Words, capacity: Words, supply: Words, parent: Indices, link: Indices
) -> None:
    """Each node that only passes flow on points along its cheapest path to a demand.

    Dijkstra's algorithm runs on the reversed arcs, with negative costs counted as 0.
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


def hang_on_flow(
    tail: Indices,
    head: Indices,
    cost: Words,
    capacity: Words,
    flow: Words,
    price: Words,
    unit: int,
    parent: Indices,
    link: Indices,
) -> None:
    """The forest of free arcs, joined by shortest residual paths. For an optimal flow and prices it is optimal.

    Dijkstra's algorithm runs backwards from every node at once, on reduced costs, in which a cost counts `unit`
    times. A node that it reaches brings its whole free tree.
    """
    node_count = len(price)
    first, free = array("i", [-1]) * node_count, array("i", [-1]) * node_count
    following = array("i", [-1]) * (2 * len(tail))
    list_free_arcs(tail, head, capacity, flow, free, following)
    for arc in range(len(tail)):
        if flow[arc] == 0 and capacity[arc] != 0:
            following[2 * arc], first[head[arc]] = first[head[arc]], 2 * arc
        elif flow[arc] > 0 and flow[arc] == capacity[arc]:
            following[2 * arc + 1], first[tail[arc]] = first[tail[arc]], 2 * arc + 1
    distance, hung = array("q", [0]) * node_count, array("b", [0]) * node_count
    heap, place, stack = array("i", [0]) * node_count, array("i", [0]) * node_count, array("i", [0]) * node_count
    for v in range(node_count):
        distance[v], place[v] = price[v], v
        sift_up(heap, place, distance, v)
    for count in range(node_count - 1, -1, -1):
        stack[0] = heap[0]
        sift_down(heap, place, distance, heap[count], count)
        depth, level = 1 - hung[stack[0]], distance[stack[0]]
        hung[stack[0]] = 1
        while depth:
            depth -= 1
            v = stack[depth]
            step = free[v]
            while step >= 0:
                w = tail[step >> 1] if step & 1 else head[step >> 1]
                if not hung[w]:
                    hung[w], parent[w], link[w], stack[depth] = 1, v, step >> 1, w
                    depth += 1
                step = following[step]
            step = first[v]
            while step >= 0:
                arc = step >> 1
                w = head[arc] if step & 1 else tail[arc]
                if not hung[w]:
                    own = -cost[arc] if step & 1 else cost[arc]
                    through = level + max(own * unit + price[w] - price[v], 0)
                    if through < distance[w]:
                        distance[w], parent[w], link[w] = through, v, arc
                        sift_up(heap, place, distance, w)
                step = following[step]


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
