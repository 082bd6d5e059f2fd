"""The problems that are stated as nodes and arcs."""

from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from exactflow import kernels, verifier
from exactflow.errors import InputError
from exactflow.fields.arithmetic import Bound, Column, Number, public
from exactflow.fields.columns import all_zero, nonzero
from exactflow.fields.conversion import Domain, Floats, NumberReader, as_sequence, inf, reader_for
from exactflow.fields.printing import exact_text
from exactflow.model.network import Lift, Network
from exactflow.model.nodes import NodeIndex, index_column, name_of
from exactflow.model.problem import Problem
from exactflow.model.proof import Proof
from exactflow.model.ranges import dearer_than_any_path, own_steps
from exactflow.wording import quote


@dataclass(frozen=True, slots=True)
class Arc:
    """An arc that carries between `lower` and `upper` units from `tail` to `head`, at `cost` a unit."""

    tail: Hashable
    head: Hashable
    cost: Any = 0
    lower: Any = 0
    upper: Any = inf


class GraphProblem(Problem):
    """A problem on labelled nodes, whose arcs are known by their position."""

    _nodes: Sequence[Hashable]

    @property
    def nodes(self) -> Sequence[Hashable]:
        return self._nodes

    @cached_property
    def arcs(self) -> tuple[Arc, ...]:
        """The arcs in order, with exact numbers."""
        network, nodes = self._network, self._nodes
        return tuple(
            Arc(nodes[t], nodes[h], public(c), *_public_bounds(low, up))
            for t, h, c, low, up in zip(network.tail, network.head, network.cost, network.lower, network.upper)
        )

    def _labels(self) -> Sequence[Hashable]:
        return self._nodes

    def _side_and_label(self, node: int) -> tuple[str, Hashable]:
        return "", self._nodes[node]

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self._nodes):,} nodes, {self._network.arc_count:,} arcs>"


def _public_bounds(lower: Bound, upper: Bound) -> tuple[Number, Number]:
    return -inf if lower is None else public(lower), inf if upper is None else public(upper)


def _range_ends(reader: NumberReader, nodes: Sequence[Hashable], pairs: Mapping[int, Any]) -> list[Column]:
    """The low ends and the high ends of supply ranges."""
    places = [f"the supply of node {quote(nodes[v])}" for v in pairs]
    for place, pair in zip(places, pairs.values()):
        if len(pair) != 2:
            raise InputError(f"{place} is {quote(pair)}, not a number or a range (low, high)")
    return [
        reader.column([pair[k] for pair in pairs.values()], lambda n: f"an end of {places[n]}", (infinity,))
        for k, infinity in enumerate((-inf, inf))
    ]


def _arc_columns(arcs: Iterable[Arc], index: NodeIndex) -> tuple[Sequence[int], Sequence[int], Any, Any, Any]:
    """Tails, heads, costs, lower and upper bounds. An arc may also be a tuple in the order of `Arc`'s fields."""
    checked = []
    for position, arc in enumerate(as_sequence(arcs, "arcs")):
        if isinstance(arc, tuple | list) and 2 <= len(arc) <= 5:
            arc = Arc(*arc)
        if not isinstance(arc, Arc):
            raise InputError(f"arc {position} is {quote(arc)}, not an Arc(tail, head, cost, lower, upper)")
        checked.append(arc)
    ends = index.column(end for arc in checked for end in (arc.tail, arc.head))
    return ends[::2], ends[1::2], [a.cost for a in checked], [a.lower for a in checked], [a.upper for a in checked]


def _checked_network(
    reader: NumberReader, nodes: Sequence[Hashable], supply: Any, tail: Sequence[int], head: Sequence[int], *data: Any
) -> tuple[Network, Domain]:
    """Convert supplies and `data`, which is costs, lower and upper bounds. A column left as None takes its default."""
    if len(head) != len(tail):
        raise InputError(f"there are {len(tail)} tails but {len(head)} heads")

    def arc_name(arc: int) -> str:
        return f"arc {arc} ({quote(nodes[tail[arc]])} -> {quote(nodes[head[arc]])})"

    def column(values: Any, what: str, default: int | None, absent: tuple[float, ...]) -> Column:
        if values is None:
            return (array("q", [0]) if what == "cost" else [default]) * len(tail)
        values = as_sequence(values, f"the {what}s")
        if len(values) != len(tail):
            raise InputError(f"there are {len(tail)} arcs but {len(values)} {what}s")
        doubles = reader.doubles(values) if what == "cost" else None
        return doubles or reader.column(values, lambda arc: f"the {what} of {arc_name(arc)}", absent)

    cost, lower, upper = map(column, data, ("cost", "lower bound", "upper bound"), (0, 0, None), ((), (-inf,), (inf,)))
    lower = [0] * len(lower) if all_zero(lower) else lower  # Such a list is the quicker to recognise.
    supply = reader.column(supply, lambda node: f"the supply of node {quote(nodes[node])}")
    domain = reader.finish()
    if not (all_zero(lower) and isinstance(upper, array) and kernels.columns.extremes(upper)[0] >= 0):
        for arc, (low, high) in enumerate(zip(lower, upper)):
            if high is not None and low is not None and low > high:
                raise InputError(
                    f"{arc_name(arc)} has lower bound {exact_text(low)}, above its upper bound {exact_text(high)}"
                )
    return Network(supply, tail, head, cost, lower, upper), domain


class MinCostFlow(GraphProblem):
    """Meet every node's supply (positive) or demand (negative) at least total cost. Other nodes pass flow on.

    A supply may be a range (low, high).
    """

    kind = "min-cost-flow"

    def __init__(self, supply: Mapping[Any, Any], arcs: Iterable[Arc], *, floats: Floats = "decimal") -> None:
        if not isinstance(supply, Mapping):
            raise InputError(f"supply must map nodes to numbers, not be {quote(supply)}; for arrays use from_arrays")
        index = NodeIndex()
        index.column(supply)
        columns = _arc_columns(arcs, index)
        self._nodes = index.labels()
        reader, nodes = reader_for(floats), self._nodes
        pairs = {v: pair for v, pair in enumerate(supply.values()) if isinstance(pair, tuple | list)}
        ends = _range_ends(reader, nodes, pairs)
        supplies = [0 if v in pairs else b for v, b in enumerate(supply.values())] + [0] * (len(nodes) - len(supply))
        self._network, self._domain = _checked_network(reader, nodes, supplies, *columns)
        self._ranges = dict(zip(pairs, zip(*ends)))
        for v, (low, high) in self._ranges.items():
            if low is not None and high is not None and low > high:
                raise InputError(
                    f"the supply of node {quote(nodes[v])} is {quote(pairs[v])}: the low end is the higher"
                )

    @classmethod
    def from_arrays(
        cls,
        tails: Any,
        heads: Any,
        costs: Any,
        supplies: Any,
        lower: Any = None,
        upper: Any = None,
        *,
        floats: Floats = "decimal",
    ) -> Self:
        """A problem on nodes 0..n-1, with one supply for each. The arrays are copied."""
        supplies = as_sequence(supplies, "supplies")
        nodes = range(len(supplies))
        ends = index_column(tails, "tails", len(nodes)), index_column(heads, "heads", len(nodes))
        return cls._of(nodes, *_checked_network(NumberReader(floats), nodes, supplies, *ends, costs, lower, upper))

    @classmethod
    def _of(cls, nodes: Sequence[Hashable], network: Network, domain: Domain) -> Self:
        problem = cls.__new__(cls)
        problem._nodes, problem._network, problem._domain = nodes, network, domain
        return problem

    @property
    def supply(self) -> dict[Hashable, Number]:
        """The exact supply of every node, or its range."""
        ranges = {v: _public_bounds(*pair) for v, pair in self._ranges.items()}
        return {node: ranges.get(v) or public(b) for v, (node, b) in enumerate(zip(self._nodes, self._network.supply))}

    def _statement(self) -> verifier.Problem:
        return verifier.Problem(self.kind, self._nodes, self._arcs_for_verifier(), self._supplies(), slack=self._slack)


class TerminalProblem(GraphProblem):
    """A problem in which the net flow from a source to a sink is maximised."""

    _source: int
    _sink: int

    def __init__(self, source: Hashable, sink: Hashable, arcs: Iterable[Arc], *, floats: Floats = "decimal") -> None:
        index = NodeIndex()
        terminals = index.column([source, sink])
        columns = _arc_columns(arcs, index)
        nodes = index.labels()
        network, self._domain = _checked_network(reader_for(floats), nodes, [0] * len(nodes), *columns)
        if self.kind == "max-flow" and not all_zero(network.cost):
            arc = nonzero(network.cost)[0]
            raise InputError(f"arc {arc} has a cost, which a maximum flow does not use; give a capacity as upper=...")
        self._set(nodes, network, *terminals)

    @classmethod
    def _of(cls, nodes: Sequence[Hashable], network: Network, domain: Domain, source: int, sink: int) -> Self:
        problem = cls.__new__(cls)
        problem._domain = domain
        problem._set(nodes, network, source, sink)
        return problem

    def _set(self, nodes: Sequence[Hashable], network: Network, source: int, sink: int) -> None:
        if source == sink:
            raise InputError(f"the source and the sink are the same node, {quote(name_of(nodes[source]))}")
        self._nodes, self._network, self._source, self._sink = nodes, network, source, sink

    @property
    def source(self) -> Hashable:
        return self._nodes[self._source]

    @property
    def sink(self) -> Hashable:
        return self._nodes[self._sink]

    def _shipped(self, flow: Column) -> Number:
        return self._network.outflow(self._source, flow)

    def _reduce(self) -> tuple[Network, Lift]:
        """Add a return arc that earns more than any path costs, and its opposite, since the value may be negative."""
        network, source, sink = self._network, self._source, self._sink
        own, reward = network.arc_count, dearer_than_any_path(network) if not all_zero(network.cost) else 1

        def lift(proof: Proof) -> Proof:
            """A minimum cut follows from the flow: it is what the source can still reach."""
            potentials = () if self.kind == "max-flow" else proof.potentials
            return Proof(proof.status, proof.flow[:own], potentials, proof.cut, own_steps(proof.cycle, own))

        return network.with_arcs([sink, source], [source, sink], [-reward, reward]), lift

    def _extend(self, proof: Proof) -> tuple[Network, Proof]:
        value, side = self._shipped(proof.flow), set(proof.cut)
        potentials = proof.potentials or [-1 if v in side else 0 for v in range(len(self._nodes))]
        return self._reduce()[0], Proof("optimal", [*proof.flow, max(value, 0), max(-value, 0)], potentials)

    def _supply_ranges(self) -> dict[int, tuple[Bound, Bound]]:
        return dict.fromkeys((self._source, self._sink), (None, None))

    def _statement(self) -> verifier.Problem:
        arcs, terminals = self._arcs_for_verifier(), (self._source, self._sink)
        return verifier.Problem(self.kind, self._nodes, arcs, self._network.supply, terminals=terminals)


class MaxFlow(TerminalProblem):
    """Maximise the net flow out of `source` into `sink`. Arcs may have lower bounds, and have no cost."""

    kind = "max-flow"

    @classmethod
    def from_arrays(
        cls,
        tails: Any,
        heads: Any,
        upper: Any,
        source: int,
        sink: int,
        lower: Any = None,
        *,
        floats: Floats = "decimal",
    ) -> Self:
        """A problem on nodes 0..n-1, where n-1 is the largest id used. The arrays are copied."""
        ends = index_column(tails, "tails"), index_column(heads, "heads")
        terminals = index_column([source, sink], "(source, sink)")
        nodes = range(1 + max(max(column, default=0) for column in (*ends, terminals)))
        checked = _checked_network(NumberReader(floats), nodes, [0] * len(nodes), *ends, None, lower, upper)
        return cls._of(nodes, *checked, *terminals)

    def _objective(self, flow: Column) -> Number:
        return self._shipped(flow)


class MinCostMaxFlow(TerminalProblem):
    """The cheapest of the maximum flows from `source` to `sink`. The objective is its cost."""

    kind = "min-cost-max-flow"
