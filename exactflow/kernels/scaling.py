"""One phase of cost scaling on machine words: from any flow and prices to a feasible, epsilon-optimal pair.

Source: Goldberg and Tarjan (1990), with the global price update of Goldberg (1997). Flow moves along short paths, as
in the partial augment-relabel variant of Goldberg (2008).

Invariant: no edge with room has a reduced cost below -epsilon, where epsilon = 2**bits. Prices only fall.

No word overflows if capacities and supplies add up to less than 2**62, and n times a cost is at most 2**59: a phase
gives up before a price passes `floor`, which is at least -2**61, and no single step is longer than 2**61.
"""

from array import array
from typing import Any, TypeAlias

Words: TypeAlias = Any  # an array("q")
Indices: TypeAlias = Any  # an array("i")

DONE, PAUSED, STUCK = 0, 1, 2


class Phase:
    """The state of a phase, on edges as `graph.lay_out` gives them. `excess` and `price` are changed in place."""

    def __init__(
        self,
        first: Indices,
        target: Indices,
        mate: Indices,
        place: Indices,
        excess: Words,
        price: Words,
        bits: int,
        floor: int,
    ) -> None:
        self.size = size = len(price)
        self.first, self.target, self.mate, self.place = first, target, mate, place
        self.excess, self.price, self.bits, self.floor = excess, price, bits, floor
        self.room = array("q", [0]) * len(target)
        self.span = array("q", [0]) * len(target)  # its room and that of its opposite together
        self.cost = array("q", [0]) * len(target)
        self.current = array("i", [0]) * size  # the first edge that may be admissible
        self.queue = array("i", [0]) * (size + 1)  # a ring of the nodes with excess
        self.queued = array("b", [0]) * size
        self.front = self.back = 0
        self.path = array("i", [0]) * 4  # the edges along which one push goes
        self.rank = array("i", [0]) * size
        self.bucket = array("i", [-1]) * (size + 1)
        self.after = array("i", [0]) * size
        self.before = array("i", [0]) * size


def near_arcs(
    tail: Indices, head: Indices, cost: Words, capacity: Words, flow: Words, price: Words, unit: int, window: int
) -> Any:
    """A flag for each arc: false if it is at a bound, and its reduced cost holds it there by more than `window`."""
    flags = array("b", [0]) * len(tail)
    near = flags
    for arc in range(len(tail)):
        reduced = cost[arc] * unit + price[tail[arc]] - price[head[arc]]
        near[arc] = (flow[arc] > 0 and reduced >= -window) | (flow[arc] < capacity[arc] and reduced <= window)
    return flags


def saturate(phase: Phase, tail: Indices, head: Indices, cost: Words, capacity: Words, flow: Words, unit: int) -> None:
    """Load the arcs, each at the bound to which its reduced cost draws it. A cost counts `unit` times."""
    for arc in range(len(tail)):
        edge = phase.place[arc]
        if edge >= 0:
            reduced = cost[arc] * unit + phase.price[tail[arc]] - phase.price[head[arc]]
            amount = capacity[arc] if reduced < 0 else 0 if reduced > 0 else flow[arc]
            phase.excess[tail[arc]] -= amount - flow[arc]
            phase.excess[head[arc]] += amount - flow[arc]
            phase.room[edge], phase.room[phase.mate[edge]] = capacity[arc] - amount, amount
            phase.span[edge] = phase.span[phase.mate[edge]] = capacity[arc]
            phase.cost[edge], phase.cost[phase.mate[edge]] = cost[arc] * unit, -cost[arc] * unit
    for v in range(phase.size):
        if phase.excess[v] > 0:
            enqueue(phase, v)


def unload(phase: Phase, capacity: Words, flow: Words) -> int:
    """Write the phase's flow back to the arcs, and return the number that it changed."""
    changed = 0
    for arc in range(len(flow)):
        if phase.place[arc] >= 0:
            amount = capacity[arc] - phase.room[phase.place[arc]]
            changed += amount != flow[arc]
            flow[arc] = amount
    return changed


def enqueue(phase: Phase, v: int) -> None:
    phase.queue[phase.back], phase.queued[v] = v, 1
    phase.back = phase.back + 1 if phase.back < phase.size else 0


def update_prices(phase: Phase) -> bool:
    """Lower each price by epsilon times the node's distance from a deficit, by Dial's buckets. False at the floor."""
    first, target, span, room, cost, price = phase.first, phase.target, phase.span, phase.room, phase.cost, phase.price
    rank, size, waiting = phase.rank, phase.size, 0
    for v in range(size):
        rank[v], phase.bucket[v], phase.current[v] = size, -1, first[v]
        waiting += phase.excess[v] > 0
    for v in range(size):
        if phase.excess[v] < 0:
            move(phase, v, 0)
    level = 0
    while waiting and level < size:
        v = phase.bucket[level]
        if v < 0:
            level += 1
            continue
        phase.bucket[level] = phase.after[v]
        waiting -= phase.excess[v] > 0
        for edge in range(first[v], first[v + 1]):
            w = target[edge]
            if room[edge] < span[edge] and rank[w] > level:
                through = level + max(1 + ((price[w] - price[v] - cost[edge]) >> phase.bits), 0)
                if through < rank[w]:
                    move(phase, w, through)
    lowest = 0
    for v in range(size):
        steps = min(rank[v], level)
        price[v] -= steps << phase.bits
        lowest = min(lowest, price[v])
    return bool(lowest >= phase.floor)


def move(phase: Phase, v: int, rank: int) -> None:
    """Put a node in a lower bucket."""
    if phase.rank[v] < phase.size:
        if phase.bucket[phase.rank[v]] == v:
            phase.bucket[phase.rank[v]] = phase.after[v]
        else:
            phase.after[phase.before[v]] = phase.after[v]
            if phase.after[v] >= 0:
                phase.before[phase.after[v]] = phase.before[v]
    phase.after[v] = phase.bucket[rank]
    if phase.after[v] >= 0:
        phase.before[phase.after[v]] = v
    phase.rank[v], phase.bucket[rank] = rank, v


def discharge(phase: Phase, work: int) -> int:
    """Move excess until none is left, or `work` is spent, or a price shows that some excess cannot leave."""
    first, target, mate, room, cost, price = phase.first, phase.target, phase.mate, phase.room, phase.cost, phase.price
    current, excess, path = phase.current, phase.excess, phase.path
    epsilon = 1
    epsilon <<= phase.bits
    while phase.front != phase.back:
        start = phase.queue[phase.front]
        if excess[start] <= 0:
            phase.queued[start] = 0
            phase.front = phase.front + 1 if phase.front < phase.size else 0
            continue
        if work <= 0:
            return PAUSED
        tip, length = start, 0
        while length < 4 and excess[tip] >= 0:
            edge, stop, own, best = current[tip], first[tip + 1], price[tip], 2 * phase.floor
            while edge < stop:
                if room[edge] > 0:
                    offer = price[target[edge]] - cost[edge]
                    if offer > own:
                        break
                    best = max(best, offer)
                edge += 1
            if edge < stop:
                current[tip], path[length], tip = edge, edge, target[edge]
                length += 1
                continue
            for edge in range(first[tip], current[tip]):
                if room[edge] > 0:
                    best = max(best, price[target[edge]] - cost[edge])
            before = tip
            if length:  # Retreat. The edge that led here must only cease to be admissible.
                length -= 1
                before = target[path[length - 1]] if length else start
                best = max(best, price[before] + cost[path[length]])
            if best < phase.floor:
                return STUCK
            price[tip], current[tip], tip = best - epsilon, first[tip], before
            work -= 4
        tip = start
        work -= 1
        for step in range(length):
            edge = path[step]
            amount, w = min(excess[tip], room[edge]), target[edge]
            room[edge] -= amount
            room[mate[edge]] += amount
            excess[tip] -= amount
            excess[w] += amount
            if excess[tip] > 0 and not phase.queued[tip]:
                enqueue(phase, tip)
            tip = w
        if excess[tip] > 0 and not phase.queued[tip]:
            enqueue(phase, tip)
    return DONE
