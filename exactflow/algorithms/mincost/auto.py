"""The default method: machine words propose a basis, and exact arithmetic decides.

Data that provably fits words is solved in them outright. Other data is rounded, and the basis that is optimal for
the rounded data is evaluated exactly. Usually it is optimal as it stands. If not, the remaining violations are
magnified and given back to the word simplex, and whatever is still left is finished by exact pivots.

Bound: strongly polynomial. All those pivots share one budget, past which Orlin's algorithm starts afresh.
"""

from dataclasses import replace

from exactflow import kernels
from exactflow.algorithms.basis import Basis, BudgetSpent, Simplex
from exactflow.algorithms.mincost.network_simplex import exact_simplex, set_exact_flows, solve_exactly
from exactflow.algorithms.run import Run
from exactflow.algorithms.words import Amounts, Costs, amounts_as_words, cost_limit, costs_as_words, magnified
from exactflow.fields.arithmetic import Column, Number, divide
from exactflow.model.network import Network
from exactflow.model.proof import Proof

REFINEMENTS = 8


def pivot_budget(network: Network) -> int:
    """O((n + m) log n), with room to spare: the benchmark families need fewer than 2(n + m) pivots."""
    return 20 * (network.node_count + network.arc_count + 1) * (network.node_count + 1).bit_length()


def solve(network: Network, run: Run) -> Proof:
    basis = Basis(network, pivot_budget(network))
    try:
        # Rounding is no field operation, so under the meter every pivot is exact.
        return solve_exactly(basis, run) if run.metered else propose_and_finish(basis, run)
    except BudgetSpent:
        from exactflow.algorithms.mincost import orlin

        run.count("fallbacks")
        return orlin.solve(network, run)


def propose_and_finish(basis: Basis, run: Run) -> Proof:
    costs, amounts = costs_as_words(basis.network), amounts_as_words(basis.network)
    words = first_basis(basis, costs, amounts, run)
    if costs.exact and amounts.exact:
        proof = words.solve()
        return replace(
            proof, flow=unscaled(proof.flow, amounts.scale), potentials=unscaled(proof.potentials, costs.scale)
        )

    penalty = divide(costs.penalty, costs.scale)
    bounded = words.optimise()
    exact = exact_simplex(basis, penalty, run)
    exact.set_potentials()
    optimal = bounded and (costs.exact or prices_hold(words, exact))
    if bounded and not optimal:
        exact, optimal = refine(words, exact)
    if optimal and set_exact_flows(exact, strongly=False) == 0:
        return exact.proof()
    set_exact_flows(exact)
    return exact.solve()


def first_basis(basis: Basis, costs: Costs, amounts: Amounts, run: Run) -> Simplex:
    tree, capacity = basis.tree, basis.interleaved(amounts.capacity)
    words = Simplex(basis, basis.oriented(costs.values), costs.penalty, run)
    kernels.graph.hang_on_shortest_paths(
        tree.tail, tree.head, words.cost, capacity, amounts.supply, tree.parent, tree.link
    )
    kernels.simplex.thread(tree)
    words.set_flows(amounts.supply, capacity)
    return words


def unscaled(column: Column, scale: Number) -> Column:
    return column if scale == 1 else [divide(x, scale) if x else 0 for x in column]


def prices_hold(words: Simplex, exact: Simplex) -> bool:
    """Whether no arc has a negative exact reduced cost.

    A reduced cost is a sum of at most n costs, each rounded by less than 1. So an arc with a rounded reduced cost
    of n or more is safe, and only the others are priced exactly.
    """
    tree = words.tree
    doubtful = set(words.call(kernels.simplex.doubtful_arcs, words.cost, words.potential, tree.root)).difference(
        tree.link
    )
    return all(exact.reduced_cost(arc) >= 0 for arc in doubtful)


def refine(words: Simplex, exact: Simplex) -> tuple[Simplex, bool]:
    """Pivot in words on the magnified exact reduced costs. Returns the new exact prices, and whether they hold."""
    basis = exact.basis
    for _ in range(REFINEMENTS):
        reduced = [exact.reduced_cost(arc) for arc in range(basis.network.arc_count)]
        worst = min(reduced)
        if worst >= 0:
            return exact, True
        words.cost, words.penalty = magnified(reduced, worst, cost_limit(basis.network)), 0
        bounded = words.optimise()
        exact = exact_simplex(basis, exact.penalty, exact.run)
        exact.set_potentials()
        if not bounded:
            break
    return exact, False
