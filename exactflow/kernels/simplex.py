"""The primal network simplex method, on machine words or on the numbers of any ordered field.

Source: Cunningham (1976) for strongly feasible trees; the tree is threaded in preorder.

`Numbers` is an array("q") or a list of exact numbers; Cython compiles each function once for either. With words,
the caller must first rule out overflow by the bounds in `algorithms/words.py`.

Every lower bound is 0, and a negative capacity means no upper bound. An arc outside the tree is stored pointing the
way in which its flow can change: at its upper bound it is turned round and its cost negated. So it may enter
exactly when cost + potential[tail] - potential[head] < 0, and tree arcs, where that is 0, need no mark.

Along the arc above node v, rise[v] more can be sent up and fall[v] more down; a negative value means no limit.
The root is an extra node. Its children hang by artificial arcs, which are not stored and never re-enter.

Invariant: the flow is within its bounds, and every node can send more to the root along the tree.
That excludes cycling.
"""

from array import array
from math import isqrt
from typing import Any, TypeAlias

Numbers: TypeAlias = Any
Indices: TypeAlias = Any

OPTIMAL, UNBOUNDED, PAUSED = 0, 1, 2
SHORTLIST = 32  # candidates kept from one pivot to the next


def indices(count: int, value: int = 0) -> Indices:
    return array("i", [value]) * count


class Tree:
    """A basis: the arcs as they now point, and a spanning tree of them. It holds no costs or flows."""

    def __init__(self, node_count: int, tail: Indices, head: Indices) -> None:
        self.root = node_count
        self.arc_count = len(tail)
        self.tail = tail
        self.head = head
        self.turned = array("b", [0]) * len(tail)
        self.parent = indices(node_count + 1, node_count)
        self.link = indices(node_count + 1, -1)  # the arc to the parent, or -1 for an artificial one
        self.upward = array("b", [1]) * (node_count + 1)  # whether that arc points to the parent
        self.after = indices(node_count + 1)  # the next node in preorder
        self.before = indices(node_count + 1)
        self.size = indices(node_count + 1)  # of the subtree
        self.last = indices(node_count + 1)  # the subtree's last node in preorder
        self.cycle = indices(node_count + 1)  # the nodes below the apex: the tail's side first, the head's from the end
        self.block = 10 + isqrt(len(tail)) // 4  # the fewest arcs priced for one pivot
        self.cursor = 0
        self.candidates = indices(SHORTLIST + 1)
        self.candidate_count = 0
        self.entering = -1
        self.leaving = -1
        self.pivots = 0
        self.effort = 0  # 32 times the work of a recent pivot
        self.work = 0  # arcs priced and nodes visited


def thread(tree: Tree) -> None:
    """Derive the preorder and the subtrees from `parent` alone."""
    root = tree.root
    child = indices(root + 1, -1)
    sibling = indices(root + 1, -1)
    for v in range(root):
        sibling[v] = child[tree.parent[v]]
        child[tree.parent[v]] = v
    v = previous = root
    tree.size[root] = 1
    while v != root or child[root] >= 0:
        w = child[v]
        if w >= 0:
            child[v] = sibling[w]
            join(tree, previous, w)
            tree.size[w] = 1
            v = previous = w
        else:
            tree.last[v] = previous
            tree.size[tree.parent[v]] += tree.size[v]
            v = tree.parent[v]
    tree.last[root] = previous
    join(tree, previous, root)


def join(tree: Tree, first: int, second: int) -> None:
    tree.after[first] = second
    tree.before[second] = first


def orient(tree: Tree, cost: Numbers) -> None:
    """Negate the costs of the arcs that are turned."""
    for arc in range(tree.arc_count):
        if tree.turned[arc]:
            cost[arc] = -cost[arc]


def adopt(tree: Tree, capacity: Numbers, full: Any) -> None:
    """Complete a tree of which only `parent` and `link` are set, with the arcs flagged `full` at their upper bound."""
    for arc in range(tree.arc_count):
        if full[arc] and capacity[arc] >= 0:
            tree.tail[arc], tree.head[arc], tree.turned[arc] = tree.head[arc], tree.tail[arc], 1
    for v in range(tree.root):
        tree.upward[v] = tree.link[v] < 0 or tree.tail[tree.link[v]] == v
    thread(tree)


def turn(tree: Tree, cost: Numbers, arc: int) -> None:
    tree.tail[arc], tree.head[arc] = tree.head[arc], tree.tail[arc]
    tree.turned[arc] = 1 - tree.turned[arc]
    cost[arc] = -cost[arc]


def set_potentials(tree: Tree, cost: Numbers, potential: Numbers, penalty: Any) -> None:
    """Make the reduced cost of every tree arc 0, where an artificial arc costs `penalty`."""
    potential[tree.root] = 0
    v = tree.after[tree.root]
    while v != tree.root:
        step = cost[tree.link[v]] if tree.link[v] >= 0 else penalty
        above = potential[tree.parent[v]]
        potential[v] = above - step if tree.upward[v] else above + step
        v = tree.after[v]


def set_flows(
    tree: Tree, cost: Numbers, capacity: Numbers, supply: Numbers, rise: Numbers, fall: Numbers, strongly: bool
) -> int:
    """Compute the basic flow, using up `supply`, and return the number of repairs.

    A tree arc that would break a bound (or, if `strongly`, block the way to the root) is left at that bound, and
    its subtree hangs from the root instead. An artificial arc that points the wrong way is turned round.
    """
    for arc in range(tree.arc_count):
        if tree.turned[arc]:
            supply[tree.head[arc]] = supply[tree.head[arc]] - capacity[arc]
            supply[tree.tail[arc]] = supply[tree.tail[arc]] + capacity[arc]
    repairs = 0
    v = tree.before[tree.root]
    while v != tree.root:
        arc = tree.link[v]
        surplus = supply[v]
        if arc >= 0:
            amount = surplus if tree.upward[v] else -surplus
            room = capacity[arc]
            empty = amount < 0 or (strongly and not tree.upward[v] and amount == 0)
            full = room >= 0 and (amount > room or (strongly and tree.upward[v] and amount == room))
            passed = surplus
            if full:
                passed = room if tree.upward[v] else -room
                turn(tree, cost, arc)
            elif empty:
                passed = 0
            supply[tree.parent[v]] = supply[tree.parent[v]] + passed
            if full or empty:
                surplus = surplus - passed
                tree.parent[v] = tree.root
                tree.link[v] = -1
                repairs += 1
            else:
                hang(tree, rise, fall, v, amount, room)
        if tree.link[v] < 0:
            if (strongly or surplus != 0) and tree.upward[v] != (surplus >= 0):
                tree.upward[v] = 1 - tree.upward[v]
                repairs += 1
            rise[v] = -1 if tree.upward[v] else -surplus
            fall[v] = surplus if tree.upward[v] else -1
        v = tree.before[v]
    if repairs:
        thread(tree)
    return repairs


def hang(tree: Tree, rise: Numbers, fall: Numbers, v: int, flow: Any, capacity: Any) -> None:
    """Record the flow on the arc above v."""
    room = capacity - flow if capacity >= 0 else capacity
    rise[v] = room if tree.upward[v] else flow
    fall[v] = flow if tree.upward[v] else room


def run(
    tree: Tree,
    cost: Numbers,
    capacity: Numbers,
    rise: Numbers,
    fall: Numbers,
    potential: Numbers,
    gains: Numbers,
    work: int,
    pivots: int,
    drift: int,
) -> int:
    """Pivot until the basis is optimal, or an arc meets no bound, or `work` or `pivots` more have been spent.

    `gains` is scratch space, as long as `tree.candidates`. The root's potential stays within `drift` of 0.
    """
    work += tree.work
    pivots += tree.pivots
    while tree.work < work and tree.pivots < pivots:
        tree.entering = choose_entering(tree, cost, potential, gains)
        if tree.entering < 0:
            return OPTIMAL
        before = tree.work
        if not pivot(tree, cost, capacity, rise, fall, potential, drift):
            return UNBOUNDED
        tree.effort += tree.work - before - (tree.effort >> 5)
        tree.pivots += 1
    return PAUSED


def choose_entering(tree: Tree, cost: Numbers, potential: Numbers, gains: Numbers) -> int:
    """The best of a shortlist kept from earlier pivots and of the next block of arcs, or -1 if no arc may enter."""
    tail, head = tree.tail, tree.head
    room = len(tree.candidates) - 1
    kept = 0
    for position in range(1, tree.candidate_count):
        arc = tree.candidates[position]
        reduced = cost[arc] + potential[tail[arc]] - potential[head[arc]]
        if reduced < 0:
            kept = shortlist(tree, gains, kept, arc, reduced)
    block = tree.block + (tree.effort >> 5)  # The dearer pivots are, the longer it pays to search for a good one.
    unseen = tree.arc_count
    while unseen > 0:
        start = tree.cursor
        stop = min(start + block, tree.arc_count)
        bar = gains[room - 1] if kept == room else 0
        for arc in range(start, stop):
            reduced = cost[arc] + potential[tail[arc]] - potential[head[arc]]
            if reduced < bar:
                kept = min(shortlist(tree, gains, kept, arc, reduced), room)
                if kept == room:
                    bar = gains[room - 1]
        tree.cursor = stop if stop < tree.arc_count else 0
        tree.work += stop - start
        unseen -= stop - start
        if kept:
            break
    tree.candidate_count = kept
    best: int = tree.candidates[0] if kept else -1
    return best


def shortlist(tree: Tree, gains: Numbers, kept: int, arc: int, reduced: Any) -> int:
    """Insert an arc among the `kept` candidates, which are in order of reduced cost."""
    position = kept
    while position > 0 and reduced < gains[position - 1]:
        gains[position] = gains[position - 1]
        tree.candidates[position] = tree.candidates[position - 1]
        position -= 1
    gains[position] = reduced
    tree.candidates[position] = arc
    return kept + 1


def pivot(
    tree: Tree, cost: Numbers, capacity: Numbers, rise: Numbers, fall: Numbers, potential: Numbers, drift: int
) -> bool:
    """Push flow round the cycle of the entering arc and exchange arcs. False if nothing limits the push.

    The cycle runs from the apex down to the arc's tail, along the arc, and up from its head. Its last blocking
    arc leaves, which keeps the tree strongly feasible.
    """
    arc = tree.entering
    tail, head = tree.tail[arc], tree.head[arc]
    down_room = up_room = capacity[arc]  # the least room on either side, or negative while nothing blocks
    down_block = up_block = -1
    u, v, low, high = tail, head, 0, tree.root + 1
    while u != v:
        if tree.size[u] < tree.size[v]:
            room = fall[u]
            if room >= 0 and (down_room < 0 or room < down_room):
                down_room, down_block = room, u
            tree.cycle[low], u = u, tree.parent[u]
            low += 1
        else:
            room = rise[v]
            if room >= 0 and (up_room < 0 or room <= up_room):
                up_room, up_block = room, v
            high -= 1
            tree.cycle[high], v = v, tree.parent[v]
    tree.work += 4 * (low + tree.root + 1 - high)
    on_head_side = up_block >= 0 and (down_room < 0 or up_room <= down_room)
    amount = up_room if on_head_side else down_room
    top = up_block if on_head_side else down_block
    if amount < 0:
        return False
    if amount > 0:
        push(tree, fall, rise, 0, low, amount)
        push(tree, rise, fall, high, tree.root + 1, amount)
    if top < 0:
        tree.leaving = arc
        turn(tree, cost, arc)
        return True

    tree.leaving = tree.link[top]
    if tree.leaving >= 0 and tree.upward[top] == on_head_side:
        turn(tree, cost, tree.leaving)
    reduced = cost[arc] + potential[tail] - potential[head]
    inner, outer = (head, tail) if on_head_side else (tail, head)
    reverse_stem(tree, rise, fall, inner, top)
    tree.link[inner] = arc
    tree.upward[inner] = not on_head_side
    hang(tree, rise, fall, inner, amount, capacity[arc])
    moved = tree.size[top]
    if on_head_side:
        resize(tree, high, tree.root + 1, 0, low, moved)
    else:
        resize(tree, 0, low, high, tree.root + 1, moved)
    rehang(tree, inner, outer, top, moved)
    shift_potentials(tree, potential, inner, reduced if on_head_side else -reduced, drift)
    return True


def push(tree: Tree, along: Numbers, against: Numbers, start: int, stop: int, amount: Any) -> None:
    """Send an amount along one side of the cycle."""
    for position in range(start, stop):
        v = tree.cycle[position]
        if along[v] >= 0:
            along[v] = along[v] - amount
        if against[v] >= 0:
            against[v] = against[v] + amount


def reverse_stem(tree: Tree, rise: Numbers, fall: Numbers, inner: int, top: int) -> None:
    """The path from `inner` up to `top` is about to turn over, so each of its arcs passes to its other end."""
    link, upward, up, down = tree.link[inner], tree.upward[inner], rise[inner], fall[inner]
    v = inner
    while v != top:
        v = tree.parent[v]
        link, tree.link[v] = tree.link[v], link
        upward, tree.upward[v] = tree.upward[v], 1 - upward
        up, down, rise[v], fall[v] = rise[v], fall[v], down, up


def resize(tree: Tree, start: int, stop: int, other_start: int, other_stop: int, moved: int) -> None:
    """A subtree of `moved` nodes passes from one side of the cycle to the other. The stem is left to `rehang`."""
    for position in range(start, stop):
        if tree.size[tree.cycle[position]] > moved:
            tree.size[tree.cycle[position]] -= moved
    for position in range(other_start, other_stop):
        tree.size[tree.cycle[position]] += moved


def rehang(tree: Tree, inner: int, outer: int, top: int, moved: int) -> None:
    """Cut off the subtree of `top`, root it at `inner`, and make it the first child of `outer`."""
    gap, end = tree.before[top], tree.last[top]
    replace_last(tree, tree.parent[top], end, gap)
    follower = tree.after[end]

    # New preorder: the subtree of `inner`, then for each node up the stem what is left of its own subtree.
    v, new_parent, lost = inner, outer, 0
    end = old_last = tree.last[inner]
    old_before, old_after = tree.before[inner], tree.after[end]
    while True:
        old_parent = tree.parent[v]
        tree.parent[v] = new_parent
        lost, tree.size[v] = tree.size[v], moved - lost
        if v == top:
            break
        new_parent, v = v, old_parent
        next_before = tree.before[v]
        join(tree, end, v)
        end = old_before
        if tree.last[v] != old_last:
            old_last = tree.last[v]
            join(tree, end, old_after)
            end, old_after = old_last, tree.after[old_last]
        old_before = next_before
    v = top
    while v != outer:
        tree.last[v] = end
        v = tree.parent[v]

    join(tree, gap, follower)
    join(tree, end, tree.after[outer])
    join(tree, outer, inner)
    replace_last(tree, outer, outer, end)


def replace_last(tree: Tree, v: int, old: int, new: int) -> None:
    """Every subtree from v upwards that ended at `old` now ends at `new`."""
    while tree.last[v] == old:
        tree.last[v] = new
        if v == tree.root:
            break
        v = tree.parent[v]


def shift_potentials(tree: Tree, potential: Numbers, top: int, amount: Any, drift: int) -> None:
    """Raise the subtree of `top` against the rest, by moving whichever part is smaller."""
    after, before = tree.after, tree.before
    count, u, v = tree.size[top], top, tree.last[top]
    if drift and 2 * count > tree.root and abs(potential[tree.root] - amount) <= drift:
        count, u, v, amount = tree.root + 1 - count, after[v], before[u], -amount
    tree.work += count
    for _ in range(count >> 1):  # From both ends at once, since each step waits on a memory load.
        potential[u] = potential[u] + amount
        potential[v] = potential[v] + amount
        u, v = after[u], before[v]
    if count & 1:
        potential[u] = potential[u] + amount


def arc_flows(tree: Tree, capacity: Numbers, rise: Numbers, fall: Numbers, carried: Numbers) -> None:
    """Fill `carried`, which starts at 0, with each arc's flow in its original direction."""
    for v in range(tree.root):
        if tree.link[v] >= 0:
            carried[tree.link[v]] = fall[v] if tree.upward[v] else rise[v]
    for arc in range(tree.arc_count):
        if tree.turned[arc]:
            carried[arc] = capacity[arc] - carried[arc]


def uses_artificial_arcs(tree: Tree, rise: Numbers, fall: Numbers) -> bool:
    v = tree.after[tree.root]
    while v != tree.root and (fall[v] if tree.upward[v] else rise[v]) == 0:
        v = tree.after[tree.last[v]]
    return bool(v != tree.root)


def doubtful_arcs(tree: Tree, cost: Numbers, potential: Numbers, margin: int) -> list[int]:
    """The arcs whose reduced cost is below `margin`."""
    found = []
    for arc in range(tree.arc_count):
        if cost[arc] + potential[tree.tail[arc]] - potential[tree.head[arc]] < margin:
            found.append(arc)
    return found
