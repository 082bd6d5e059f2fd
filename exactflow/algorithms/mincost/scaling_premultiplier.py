"""The scaling premultiplier algorithm: a strongly polynomial primal network simplex method.

Source: Orlin (1997), as in Bor (2016), section 3.1. The start, the pivot and the signs are those of `premultiplier`.

Invariant: that of `premultiplier`. Also, no edge has a reduced cost below -epsilon, and none below -epsilon/2 if its
tail has moved in this phase (Lemma 3.1.6).

Bound: O(m log n) phases of at most 6nm pivots, over any ordered field; n and m count the anchor and its arcs.
With current arcs a phase takes O(n^2 m) operations.

Departures from the printed text, besides those of `premultiplier`:

- The set of unmoved nodes only shrinks. As printed it is formed anew at each step, but the bound on how far a
  potential moves (Lemma 3.1.9) needs a node that has not moved at all.
- A node wakes each time it has moved by epsilon/4 since the phase began, not at the multiples of epsilon/4. The proofs
  need only that spacing, and a field has no floor. The step to the next waking is never 0, as the printed one can be.
- Epsilon comes from the negative reduced costs, not from the arcs of negative cost, and is set before the first phase.
- Both edges of a tree arc count towards epsilon, even one without room, as they would in the perturbed problem.
  Lemma 3.1.8 needs that, and it makes the final reduced costs 0 on the tree.
- Current arcs are reset at the start of each phase too.
"""

from exactflow.algorithms.mincost.premultiplier import PricedTree, modify_premultipliers, simplex_pivot
from exactflow.algorithms.run import Run
from exactflow.fields.arithmetic import Number, divide, simplest
from exactflow.model.network import Network
from exactflow.model.proof import Proof


class Phase:
    """What the nodes remember during one scaling phase."""

    def __init__(self, state: PricedTree, epsilon: Number) -> None:
        self.quarter = simplest(divide(epsilon, 4))
        self.unmoved = set(range(len(state.potential)))
        self.alarm = [potential - self.quarter for potential in state.potential]  # where each node next wakes
        # The position of each node's current arc. It is past the end of the list while the node sleeps.
        self.current = [0] * len(state.potential)


def solve(network: Network, run: Run) -> Proof:
    for counter in ("phases", "pivots", "modifications"):
        run.count(counter, 0)
    state = PricedTree(network)
    while epsilon := largest_violation(state):
        run.count("phases")
        if run.tracing:
            run.report("phases", epsilon=epsilon)
        if unbounded := improve_approximation(state, Phase(state, epsilon), run):
            return unbounded
    return state.verdict()


def largest_violation(state: PricedTree) -> Number:
    """The least epsilon for which the potentials are epsilon-premultipliers."""
    residual, basic = state.residual, state.tree.basic
    edges = (edge for edge in range(len(residual.target)) if basic[edge >> 1] or residual.is_open(edge))
    return -min([0, *map(state.reduced_cost, edges)])


def improve_approximation(state: PricedTree, phase: Phase, run: Run) -> Proof | None:
    """Halve epsilon at least (Corollary 3.1.7). If a pivot finds a cycle that nothing blocks, give the verdict."""
    while phase.unmoved:
        eligible: list[int] = []
        slacks: list[Number] = []
        for node in state.eligible_nodes(slacks):
            if (entering := admissible_edge(state, phase, node)) is not None:
                if unbounded := simplex_pivot(state, entering, run):
                    return unbounded
                break
            eligible.append(node)
        else:
            modify_epsilon_premultipliers(state, phase, eligible, slacks, run)
    return None


def admissible_edge(state: PricedTree, phase: Phase, node: int) -> int | None:
    """Advance an eligible node's current arc to an open edge of reduced cost below -epsilon/4.

    An edge passed over stays useless until the node moves: its head can only fall, and if a pivot opens it or takes
    it out of the tree, its reduced cost is then at least 0.
    """
    edges = state.residual.out[node]
    for position in range(phase.current[node], len(edges)):
        if state.residual.is_open(edges[position]) and state.reduced_cost(edges[position]) < -phase.quarter:
            phase.current[node] = position
            return edges[position]
    phase.current[node] = len(edges)
    return None


def modify_epsilon_premultipliers(
    state: PricedTree, phase: Phase, eligible: list[int], slacks: list[Number], run: Run
) -> None:
    """Lower the eligible nodes until one of them wakes or another becomes eligible, unless that ends the phase."""
    phase.unmoved.difference_update(eligible)
    if not phase.unmoved:
        return
    potential, alarm = state.potential, phase.alarm
    step = min(slacks + [potential[node] - alarm[node] for node in eligible])
    modify_premultipliers(state, eligible, step, run)
    for node in eligible:
        if potential[node] == alarm[node]:
            alarm[node], phase.current[node] = alarm[node] - phase.quarter, 0
