"""Where the word simplex starts: an earlier run's tree, a proposed flow, or shortest paths."""

from exactflow import kernels
from exactflow.algorithms.basis import Basis, Simplex, specialised
from exactflow.algorithms.mincost.scaling_proposal import Proposal, pays, propose
from exactflow.algorithms.run import Run, SavedBasis
from exactflow.algorithms.words import Amounts, Costs
from exactflow.model.network import Network

simplex, trees = kernels.simplex, kernels.trees

QUICK = 8  # Where scaling pays, a warm simplex gets one pivot for this many nodes before scaling takes over.


def first_basis(basis: Basis, costs: Costs, amounts: Amounts, run: Run, proposal: Proposal | None) -> Simplex:
    network, earlier = basis.network, run.basis
    scales = pays(network) and not run.tracing
    if proposal is None and earlier is not None and fits(earlier, network):
        run.count("warm starts")
        words = planted(basis, costs, amounts, run, earlier)
        if not scales or words.optimise(network.node_count // QUICK):
            return words
        basis.reset()
    if proposal is None and scales:
        proposal = propose(network, costs, amounts, run)
    return planted(basis, costs, amounts, run, proposal)


def planted(basis: Basis, costs: Costs, amounts: Amounts, run: Run, start: SavedBasis | Proposal | None) -> Simplex:
    tree, cost, capacity = basis.tree, basis.interleaved(costs.values), basis.interleaved(amounts.capacity)
    arcs = tree.tail, tree.head, cost, capacity
    if isinstance(start, SavedBasis):
        tree.parent, tree.link = start.parent[:], start.link[:]
        simplex.adopt(tree, capacity, start.turned)
    elif isinstance(start, Proposal):
        flow = basis.interleaved(start.flow)
        trees.cancel_free_cycles(tree.root, *arcs, flow)
        trees.hang_on_flow(*arcs, flow, start.price, start.unit, tree.parent, tree.link)
        simplex.adopt(tree, capacity, trees.full_arcs(capacity, flow))
    else:
        trees.hang_on_shortest_paths(*arcs, amounts.supply, tree.parent, tree.link)
        simplex.thread(tree)
    specialised(simplex.orient, cost)(tree, cost)
    words = Simplex(basis, cost, costs.penalty, run)
    words.set_flows(amounts.supply, capacity)
    return words


def fits(earlier: SavedBasis, network: Network) -> bool:
    """Whether the tree was for the same nodes and arcs. The kernel trusts it from here on."""
    return len(earlier.parent) == network.node_count + 1 and (earlier.tail, earlier.head) == (
        network.tail,
        network.head,
    )
