"""A flow as paths and cycles."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from exactflow.fields.arithmetic import Number
from exactflow.model.network import Network
from exactflow.model.proof import Step


class Piece(NamedTuple):
    nodes: list[int]  # a cycle ends where it starts
    steps: list[Step]
    amount: Number


def decompose(network: Network, flow: Mapping[int, Number]) -> Iterator[Piece]:
    """Split amounts on arcs, of either sign, into paths from net senders to net receivers, and cycles.

    Each piece empties an arc or balances a node, so there are at most n + m.
    """
    left = {arc: abs(amount) for arc, amount in flow.items() if amount}
    leaving: dict[int, list[tuple[Step, int]]] = defaultdict(list)
    sends: dict[int, Number] = defaultdict(int)
    for arc in reversed(left):
        way = 1 if flow[arc] > 0 else -1
        start, end = (network.tail[arc], network.head[arc])[::way]
        leaving[start].append(((arc, way), end))
        sends[start] += left[arc]
        sends[end] -= left[arc]

    def onward(node: int) -> tuple[Step, int] | None:
        while leaving[node] and not left[leaving[node][-1][0][0]]:
            leaving[node].pop()
        return leaving[node][-1] if leaving[node] else None

    def walk(start: int) -> Piece:
        """Follow the flow until a receiver takes it, or a node repeats."""
        nodes, steps, place = [start], list[Step](), {start: 0}
        while sends[nodes[-1]] >= 0 and (following := onward(nodes[-1])):
            steps.append(following[0])
            nodes.append(following[1])
            if (first := place.setdefault(nodes[-1], len(steps))) < len(steps):
                return Piece(nodes[first:], steps[first:], min(left[arc] for arc, _ in steps[first:]))
        return Piece(nodes, steps, min(sends[start], -sends[nodes[-1]], *(left[arc] for arc, _ in steps)))

    for senders_only in (True, False):
        for start in sorted(leaving):
            while (sends[start] > 0 or not senders_only) and onward(start):
                piece = walk(start)
                for arc, _ in piece.steps:
                    left[arc] -= piece.amount
                sends[piece.nodes[0]] -= piece.amount
                sends[piece.nodes[-1]] += piece.amount
                yield piece
