"""The primal network simplex method, in exact arithmetic from its first pivot.

Source: Dantzig (1951), with the strongly feasible trees of Cunningham (1976). The steps are in `kernels/simplex.py`.

Invariant: the flow is a basic solution, and every node can send more flow to the root along the tree.

Bound: finite over any ordered field, since no basis repeats. No polynomial bound is known for this pivot rule.
"""

from exactflow.algorithms.basis import Basis, Simplex
from exactflow.algorithms.run import Run
from exactflow.fields.arithmetic import Number
from exactflow.model.network import Network
from exactflow.model.proof import Proof
from exactflow.model.ranges import dearer_than_any_path


def exact_simplex(basis: Basis, penalty: Number, run: Run) -> Simplex:
    return Simplex(basis, basis.oriented(list(basis.network.cost)), penalty, run)


def set_exact_flows(exact: Simplex, strongly: bool = True) -> int:
    network = exact.basis.network
    capacity = exact.basis.interleaved([-1 if u is None else u for u in network.upper])
    return exact.set_flows(network.supply, capacity, strongly)


def solve(network: Network, run: Run) -> Proof:
    return solve_exactly(Basis(network), run)


def solve_exactly(basis: Basis, run: Run) -> Proof:
    exact = exact_simplex(basis, dearer_than_any_path(basis.network), run)
    set_exact_flows(exact)
    return exact.solve()
