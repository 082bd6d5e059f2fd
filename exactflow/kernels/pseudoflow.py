"""Maximum flow on machine words, by the highest-label pseudoflow algorithm.

Source: Hochbaum (2008), in the variant of Chandran and Hochbaum (2009).

The arcs at the source and the sink start full, so the other nodes have excesses and deficits. Those nodes form a
forest in which only roots are out of balance. A root with excess hangs its tree on a lower node and pushes its excess
to the new root; an edge that cannot take it all is cut, and leaves a new root with the rest.

Invariant: along an edge with room the label falls by at most 1, and a node with a deficit has label 0. Labels do not
fall from a root towards its leaves. So above a label that no node has, no excess can reach a deficit.

Bound: O(nm) mergers of O(n) steps. The capacities must add up to less than 2**62, which bounds every excess and room.
"""

from array import array
from typing import Any, TypeAlias

Words: TypeAlias = Any  # an array("q")
Indices: TypeAlias = Any  # an array("i")


class Forest:
    """A pseudoflow and its trees, on edges as `graph.lay_out` gives them."""

    def __init__(self, first: Indices, target: Indices, mate: Indices, place: Indices) -> None:
        self.size = size = len(first) - 2
        self.first, self.target, self.mate, self.place = first, target, mate, place
        self.room = array("q", [0]) * len(target)
        self.excess = array("q", [0]) * size
        self.label = array("i", [size + 1]) * size  # the source and the sink keep this one
        self.count = array("i", [0]) * (size + 1)  # the nodes with each label
        self.current = array("i", [0]) * size  # the first edge that may lead to a lower node
        self.up = array("i", [-1]) * size  # the edge to the parent
        self.child = array("i", [-1]) * size  # the first one
        self.after = array("i", [-1]) * size  # the next sibling; for a root with excess, the next in its queue
        self.before = array("i", [-1]) * size
        self.unseen = array("i", [-1]) * size  # the next child to search
        self.front = array("i", [-1]) * (size + 1)  # of the queue of roots with excess, by label
        self.back = array("i", [-1]) * (size + 1)
        self.highest = 0
        self.mergers = 0


def start(forest: Forest, tail: Indices, head: Indices, capacity: Words, source: int, sink: int) -> None:
    """Fill the arcs out of the source and into the sink. A node with excess gets the label 1, and others 0."""
    mate, room = forest.mate, forest.room
    for arc in range(len(capacity)):
        edge = forest.place[arc]
        if edge >= 0 and (tail[arc] == source or head[arc] == sink):
            room[mate[edge]] = capacity[arc]
            forest.excess[tail[arc]] -= capacity[arc]
            forest.excess[head[arc]] += capacity[arc]
        elif edge >= 0:
            room[edge] = capacity[arc]
    for v in range(forest.size):
        forest.current[v] = forest.first[v]
        if v != source and v != sink:
            forest.label[v] = forest.excess[v] > 0
            forest.count[forest.label[v]] += 1
            if forest.excess[v] > 0:
                enqueue(forest, v)


def enqueue(forest: Forest, root: int) -> None:
    level = forest.label[root]
    if forest.front[level] < 0:
        forest.front[level] = root
    else:
        forest.after[forest.back[level]] = root
    forest.back[level], forest.after[root] = root, -1
    forest.highest = max(forest.highest, level)


def attach(forest: Forest, v: int, edge: int) -> None:
    parent = forest.target[edge]
    sibling = forest.child[parent]
    forest.up[v], forest.after[v], forest.before[v], forest.child[parent] = edge, sibling, -1, v
    if sibling >= 0:
        forest.before[sibling] = v


def detach(forest: Forest, v: int) -> None:
    following, previous = forest.after[v], forest.before[v]
    if following >= 0:
        forest.before[following] = previous
    if previous >= 0:
        forest.after[previous] = following
    else:
        forest.child[forest.target[forest.up[v]]] = following
    forest.up[v] = -1


def run(forest: Forest, steps: int) -> bool:
    """Process the highest roots until no excess can reach a deficit (True), or `steps` of them are done."""
    while forest.highest >= 0:
        level = forest.highest
        root = forest.front[level]
        if root < 0:
            forest.highest -= 1
            continue
        if steps == 0:
            return False
        steps -= 1
        forest.front[level] = forest.after[root]
        if level > 0 and forest.count[level - 1] == 0:
            retire(forest, root)
        else:
            search(forest, root)
    return True


def retire(forest: Forest, root: int) -> None:
    """Give the label n to a whole tree that lies above a gap."""
    v = root
    forest.unseen[v] = forest.child[v]
    while True:
        w = forest.unseen[v]
        if w >= 0:
            forest.unseen[v], forest.unseen[w], v = forest.after[w], forest.child[w], w
            continue
        forest.count[forest.label[v]] -= 1
        forest.label[v] = forest.size
        if v == root:
            return
        v = forest.target[forest.up[v]]


def search(forest: Forest, root: int) -> None:
    """Look for a merger edge among the nodes of the root's label, raising those below which there is none."""
    level, v = forest.label[root], root
    forest.unseen[v] = forest.child[v]
    while True:
        for edge in range(forest.current[v], forest.first[v + 1]):
            if forest.label[forest.target[edge]] == level - 1 and forest.room[edge] > 0:
                forest.current[v] = edge
                merge(forest, v, edge)
                push(forest, root)
                return
        forest.current[v] = forest.first[v + 1]
        w = forest.unseen[v]
        while w >= 0 and forest.label[w] != level:
            w = forest.after[w]
        if w >= 0:
            forest.unseen[v], forest.unseen[w], v = forest.after[w], forest.child[w], w
            continue
        forest.count[level] -= 1
        forest.count[level + 1] += 1
        forest.label[v], forest.current[v] = level + 1, forest.first[v]
        if v == root:
            enqueue(forest, root)
            return
        v = forest.target[forest.up[v]]


def merge(forest: Forest, v: int, edge: int) -> None:
    """Make v the root of its tree, and hang it by the edge."""
    forest.mergers += 1
    while forest.up[v] >= 0:
        old = forest.up[v]
        detach(forest, v)
        attach(forest, v, edge)
        v, edge = forest.target[old], forest.mate[old]
    attach(forest, v, edge)


def push(forest: Forest, v: int) -> None:
    """Send the excess of the old root up to the new one, cutting each edge that holds some of it back."""
    amount, forest.excess[v] = forest.excess[v], 0
    while amount > 0 and forest.up[v] >= 0:
        edge = forest.up[v]
        if forest.room[edge] < amount:
            forest.excess[v], amount = amount - forest.room[edge], forest.room[edge]
            detach(forest, v)
            enqueue(forest, v)
        forest.room[edge] -= amount
        forest.room[forest.mate[edge]] += amount
        v = forest.target[edge]
    forest.excess[v] += amount
    if 0 < forest.excess[v] <= amount:
        enqueue(forest, v)


def send_back(forest: Forest, edge: int, most: int) -> None:
    """Push along an edge as much as it has room for, up to `most`."""
    amount = max(min(most, forest.room[edge]), 0)
    forest.room[edge] -= amount
    forest.room[forest.mate[edge]] += amount
    forest.excess[forest.target[forest.mate[edge]]] -= amount
    forest.excess[forest.target[edge]] += amount


def recover_flow(forest: Forest, tail: Indices, head: Indices, source: int, sink: int) -> None:
    """Make a flow of the pseudoflow. A deficit goes back on the node's own sink arcs, and excess the way it came."""
    inward = array("b", [0]) * len(forest.target)  # the edges against arcs, whose room is a flow
    for arc in range(len(tail)):
        if forest.place[arc] >= 0 and tail[arc] != sink:
            edge = forest.mate[forest.place[arc]]
            inward[edge] = 1
            if tail[arc] == source and head[arc] != sink:
                send_back(forest, edge, forest.excess[head[arc]])
            elif head[arc] == sink and tail[arc] != source:
                send_back(forest, edge, -forest.excess[tail[arc]])
    order = array("i", [0]) * forest.size
    for position in range(upstream_first(forest, inward, order, source, sink) - 1, -1, -1):
        v = order[position]
        for edge in range(forest.first[v], forest.first[v + 1]):
            if forest.excess[v] <= 0:
                break
            if inward[edge]:
                send_back(forest, edge, forest.excess[v])


def upstream_first(forest: Forest, inward: Any, order: Indices, source: int, sink: int) -> int:
    """List the nodes that feed an excess, each after those that feed it, and cancel the cycles that are in the way."""
    state, path, current = array("b", [0]) * forest.size, forest.unseen, forest.current  # 1 on the path, 2 listed
    for v in range(forest.size):
        current[v] = forest.first[v]
    state[source] = state[sink] = 2
    count = 0
    for root in range(forest.size):
        depth = -1
        if forest.excess[root] > 0 and state[root] == 0:
            depth, path[0], state[root] = 0, root, 1
        while depth >= 0:
            v = path[depth]
            edge = current[v]
            if edge == forest.first[v + 1]:
                state[v], order[count] = 2, v
                count, depth = count + 1, depth - 1
            elif not inward[edge] or forest.room[edge] == 0 or state[forest.target[edge]] == 2:
                current[v] += 1
            elif state[forest.target[edge]] == 0:
                depth += 1
                path[depth], state[forest.target[edge]] = forest.target[edge], 1
            else:
                top, amount = depth, forest.room[edge]
                while path[top] != forest.target[edge]:
                    top -= 1
                    amount = min(amount, forest.room[current[path[top]]])
                for position in range(top, depth + 1):
                    send_back(forest, current[path[position]], amount)
                while forest.room[current[path[top]]] > 0:
                    top += 1
                for position in range(top + 1, depth + 1):
                    state[path[position]] = 0
                depth = top
    return count


def source_side(forest: Forest, source: int) -> list[int]:
    """The nodes to which more flow could be sent from the source, in order."""
    seen, queue = array("b", [0]) * forest.size, forest.unseen
    seen[source], queue[0] = 1, source
    done, count = 0, 1
    while done < count:
        for edge in range(forest.first[queue[done]], forest.first[queue[done] + 1]):
            if not seen[forest.target[edge]] and forest.room[edge] > 0:
                seen[forest.target[edge]], queue[count] = 1, forest.target[edge]
                count += 1
        done += 1
    side = []
    for v in range(forest.size):
        if seen[v]:
            side.append(v)
    return side


def arc_flows(forest: Forest, capacity: Words) -> Words:
    flows = array("q", [0]) * len(capacity)
    flow = flows
    for arc in range(len(capacity)):
        if forest.place[arc] >= 0:
            flow[arc] = capacity[arc] - forest.room[forest.place[arc]]
    return flows
