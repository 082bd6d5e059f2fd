"""What more capacity would be worth."""

from itertools import compress, count
from operator import eq

from exactflow.fields.arithmetic import Number
from exactflow.model.graphs import MaxFlow
from exactflow.model.problem import Problem
from exactflow.model.proof import Proof


def shadow_prices(problem: Problem, proof: Proof) -> dict[int, Number]:
    """For each arc at its upper bound, the most that one more unit of capacity can gain under the proof's duals."""
    network, p, side = problem._network, proof.potentials, set(proof.cut)
    full = compress(count(), map(eq, proof.flow, network.upper))
    if isinstance(problem, MaxFlow):
        return {arc: int(network.tail[arc] in side and network.head[arc] not in side) for arc in full}
    return {arc: max(p[network.head[arc]] - p[network.tail[arc]] - network.cost[arc], 0) for arc in full}
