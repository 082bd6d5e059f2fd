"""Hochbaum's pseudoflow algorithm: hang a strong branch under a weak one, and push all its excess towards the root.

Source: Hochbaum (2008), as Algorithm 2 of Illés and Molnár-Szipai. The printed loop stops one arc early; here what
arrives is added to the excess of the weak root. The start, the lowest-label rule and the test for the end are those
of `normalized_tree`, and lower bounds are met first, by a run of the same algorithm.

Invariant: the tree is normalized after each merger. An edge splits only if its room is strictly less than the amount,
so that each new branch is strong; splitting on equality can cycle.

Bound: at most 2nm mergers in a run, and O(n^2 m) operations, over any ordered field. `normalized_tree` has the proof.
"""

from exactflow.algorithms.maxflow.normalized_tree import NormalizedTree, ship_by_mergers
from exactflow.algorithms.maxflow.shipping import maximum_flow
from exactflow.algorithms.residual import Residual
from exactflow.algorithms.run import Run
from exactflow.fields.arithmetic import Number
from exactflow.model.network import Network
from exactflow.model.proof import Proof


def solve(network: Network, source: int, sink: int, run: Run) -> Proof:
    for counter in ("mergers", "splits", "cancellations"):
        run.count(counter, 0)
    return maximum_flow(network, source, sink, run, ship)


def ship(residual: Residual, excess: list[Number], run: Run) -> None:
    ship_by_mergers(residual, excess, run, merge)


def merge(state: NormalizedTree, edge: int, run: Run) -> None:
    tail, head = state.residual.target[edge ^ 1], state.residual.target[edge]
    root = state.stem(tail)[-1]
    state.tree.exchange(edge, state.spoke[root])
    run.count("mergers")
    if run.tracing:
        run.report("mergers", entering=(tail, head), amount=state.excess[root])
    strong_roots = renormalize(state, root, run)
    for node in strong_roots:
        state.mark(node, strong=True)
    if state.stem(tail)[-1] not in strong_roots:
        state.mark(tail, strong=False)


def renormalize(state: NormalizedTree, start: int, run: Run) -> list[int]:
    """Push a former root's excess up its new branch. Returns the nodes on the way that are now strong roots."""
    residual, excess, up = state.residual, state.excess, state.tree.up
    amount, excess[start] = excess[start], 0
    *stem, root = state.stem(start)
    strong_roots = []
    for node in stem:
        edge = up[node]
        room = residual.room[edge]
        if room is not None and room < amount:
            split(state, node, amount - room, run)
            strong_roots.append(node)
            amount = room
            if not amount:
                return strong_roots
        residual.push(edge, amount)
    excess[root] = excess[root] + amount
    return [*strong_roots, root] if excess[root] > 0 else strong_roots


def split(state: NormalizedTree, node: int, stranded: Number, run: Run) -> None:
    """Make a node the root of a new branch, with the excess that the edge to its parent cannot take."""
    parent = state.tree.parent[node]
    state.tree.exchange(state.spoke[node], state.tree.up[node])
    state.excess[node] = stranded
    run.count("splits")
    if run.tracing:
        run.report("splits", leaving=(node, parent), amount=stranded)
