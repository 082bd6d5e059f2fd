"""What the two stages of the labelled monotonic build-up simplex share: the basis, the labels and the pivot.

A basic solution need not be feasible. An arc that is beyond a bound shows as an edge with negative room.
"""

from collections.abc import Container
from dataclasses import replace

from exactflow.algorithms.run import Run
from exactflow.algorithms.spanning_tree import SpanningTree, Spoke, first_basis
from exactflow.fields.arithmetic import Number
from exactflow.model.network import Network


def starting_tree(network: Network, source: int, sink: int) -> SpanningTree:
    """A basis with no flow on the network's arcs, rooted at the source, from which the sink hangs by the return arc.

    The return arc is arc m. It has no bounds, so it never leaves. The other tree arcs are spokes with both bounds 0,
    which carry the supplies for now and never come back once they leave.
    """
    back = network.arc_count
    closed = replace(network.with_arcs([sink], [source], [0]), lower=[*network.lower, None])
    flow = [*[0] * back, network.supply[sink]]
    tree = first_basis(closed, [Spoke(True, excess, upper=0) for excess in closed.excess(flow)], flow)
    tree.exchange(2 * back, tree.up[sink])
    tree.reroot(source)
    return tree


def least_label_link(
    tree: SpanningTree, origin: int, region: Container[int], far: Container[int], backward: bool = False
) -> int | None:
    """The open non-tree edge into `far` whose other end, in the rest of `region`, has the least label.

    A label is the length of a shortest pseudo-augmenting path from `origin` within `region`: one that takes tree arcs
    either way, and other arcs where they have room. `backward` turns the paths and the edge round.
    """
    residual, basic = tree.residual, tree.basic
    queue, seen = [origin], {origin}
    for node in queue:
        near = node not in far
        for outward in residual.out[node]:
            other, edge = residual.target[outward], outward ^ backward
            if near and other in far and not basic[edge >> 1] and residual.is_open(edge):
                return edge
            if other not in seen and other in region and (basic[edge >> 1] or residual.is_open(edge)):
                seen.add(other)
                queue.append(other)
    return None


def pivot(tree: SpanningTree, entering: int, leaving: int, amount: Number, run: Run) -> None:
    """Send `amount` along `entering` and round its cycle, and swap the edges. If they are one, it changes bound."""
    residual = tree.residual
    if amount:
        for edge in tree.cycle(entering):
            residual.push(edge, amount)
    if entering != leaving:
        tree.exchange(entering, leaving)
    run.count("pivots")
    if run.tracing:
        new, old = ((residual.target[edge | 1], residual.target[edge & ~1]) for edge in (entering, leaving))
        run.report("pivots", entering=new, leaving=old, amount=amount)
