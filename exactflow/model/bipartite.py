"""The problems that are stated as a cost matrix."""

from array import array
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import Any, Self

from exactflow import kernels, verifier
from exactflow.errors import InputError
from exactflow.fields.arithmetic import Bound, Column, Number, divide, public
from exactflow.fields.columns import negated
from exactflow.fields.conversion import Floats, NumberReader, as_sequence, inf, is_numpy, reader_for
from exactflow.fields.printing import exact_text
from exactflow.model.geometry import euclidean_distances
from exactflow.model.matrices import Cells, read_cells
from exactflow.model.network import Lift, Network
from exactflow.model.nodes import NodeIndex, check_distinct_names
from exactflow.model.problem import Problem
from exactflow.model.proof import Proof
from exactflow.model.ranges import without_node
from exactflow.wording import quote

MATRIX_KINDS = ("transportation", "assignment")
Names = Iterable[Hashable] | None


class MatrixProblem(Problem):
    """A problem whose nodes are the rows and then the columns, with an uncapacitated arc for each allowed cell."""

    _rows: Sequence[Hashable]
    _columns: Sequence[Hashable]

    def _set(self, cells: Cells, supply: Column, rows: Names, columns: Names) -> None:
        height, width = cells.shape
        self._rows, self._columns = _checked_labels(rows, height, "rows"), _checked_labels(columns, width, "columns")
        count, self._domain = len(cells.cost), cells.domain
        head = kernels.columns.shifted(array("q", cells.column), height)
        self._network = Network(supply, cells.row, head, cells.cost, [0] * count, [None] * count)

    @property
    def rows(self) -> Sequence[Hashable]:
        """The rows' names, which are their indices unless names were given."""
        return self._rows

    @property
    def columns(self) -> Sequence[Hashable]:
        """The columns' names, which are their indices unless names were given."""
        return self._columns

    @property
    def shape(self) -> tuple[int, int]:
        return len(self._rows), len(self._columns)

    @property
    def cost(self) -> dict[tuple[Hashable, Hashable], Number]:
        """The exact cost of every allowed (row, column) pair."""
        return {self._pair(arc): public(cost) for arc, cost in enumerate(self._network.cost)}

    def _labels(self) -> Sequence[Hashable]:
        return [*self._rows, *self._columns]

    def _side_and_label(self, node: int) -> tuple[str, Hashable]:
        height = len(self._rows)
        return ("row", self._rows[node]) if node < height else ("column", self._columns[node - height])

    def _cell(self, arc: int) -> tuple[int, int]:
        return self._network.tail[arc], self._network.head[arc] - len(self._rows)

    def _pair(self, arc: int) -> tuple[Hashable, Hashable]:
        row, column = self._cell(arc)
        return self._rows[row], self._columns[column]

    def _sides(self, nodes: Iterable[int]) -> tuple[list[int], list[int]]:
        """A set of nodes as its row indices and its column indices."""
        height, ordered = len(self._rows), sorted(nodes)
        return [v for v in ordered if v < height], [v - height for v in ordered if v >= height]

    def _duals(self, potentials: Column) -> tuple[list[Number], list[Number]]:
        """Node potentials as row and column values whose sum is at most the cost (at least, when maximising)."""
        height, sense = len(self._rows), -1 if self._maximize else 1
        return [-sense * p for p in potentials[:height]], [sense * p for p in potentials[height:]]

    def _statement(self) -> verifier.Problem:
        nodes, arcs, supply = self._labels(), self._arcs_for_verifier(), self._network.supply
        return verifier.Problem(
            self.kind, nodes, arcs, supply, rows=len(self._rows), maximize=self._maximize, slack=self._slack
        )

    def __repr__(self) -> str:
        height, width = self.shape
        return f"<{type(self).__name__}: {height:,} by {width:,}, {self._network.arc_count:,} allowed pairs>"


def _checked_labels(names: Names, count: int, what: str) -> Sequence[Hashable]:
    if names is None:
        return range(count)
    labels = tuple(as_sequence(names, what))
    if len(labels) != count:
        raise InputError(f"the cost matrix has {count} {what}, but {len(labels)} are named")
    if len(set(NodeIndex().column(labels))) != count:
        raise InputError(f"two {what} have the same name in {quote(labels)}")
    check_distinct_names(labels, what)
    return labels


def _amounts(values: Any, what: str, owner: str, reader: NumberReader) -> Column:
    amounts = reader.column(as_sequence(values, what), lambda k: f"the {what} of {owner} {k}")
    for position, amount in enumerate(amounts):
        if amount < 0:
            raise InputError(f"the {what} of {owner} {position} is {exact_text(amount)}: it must not be negative")
    return amounts


class Transportation(MatrixProblem):
    """Ship each row's supply to meet each column's demand at least cost. A cost of None or `inf` forbids a pair."""

    kind = "transportation"

    def __init__(
        self,
        supply: Any,
        demand: Any,
        cost: Any,
        *,
        rows: Names = None,
        columns: Names = None,
        floats: Floats = "decimal",
    ) -> None:
        reader = reader_for(floats)
        supplies, demands = _amounts(supply, "supply", "row", reader), _amounts(demand, "demand", "column", reader)
        cells = read_cells(cost, reader, (inf,), (len(supplies), len(demands)))
        self._set(cells, [*supplies, *(-amount for amount in demands)], rows, columns)

    @classmethod
    def euclidean(
        cls, points_a: Any, points_b: Any, supply: Any = None, demand: Any = None, *, floats: Floats = "decimal"
    ) -> Self:
        """Move the weights on one set of points to another, at a cost of the distance.

        The optimum is the earth mover's distance, as a sum of square roots. Coordinates are rational, in any number
        of dimensions. Weights that are left out are uniform and add up to 1.
        """
        cost, shape = euclidean_distances(points_a, points_b, NumberReader(floats))
        weights = [
            [divide(1, n) for _ in range(n)] if given is None else given for given, n in zip((supply, demand), shape)
        ]
        return cls(weights[0], weights[1], cost, floats=floats)

    @property
    def supply(self) -> list[Number]:
        return [public(amount) for amount in self._network.supply[: len(self._rows)]]

    @property
    def demand(self) -> list[Number]:
        return [public(-amount) for amount in self._network.supply[len(self._rows) :]]


class Assignment(MatrixProblem):
    """Match every row or every column, whichever are fewer, to a partner of its own, at least or greatest cost.

    A cost of None or `inf` forbids a pair. When maximising, so does `-inf`.
    """

    kind = "assignment"

    def __init__(
        self,
        cost: Any,
        maximize: bool = False,
        *,
        rows: Names = None,
        columns: Names = None,
        floats: Floats = "decimal",
    ) -> None:
        if not (isinstance(maximize, bool) or is_numpy(maximize, "bool_")):
            raise InputError(f"maximize is {quote(maximize)}, not true or false")
        forbidden = (inf, -inf) if maximize else (inf,)
        self._match(read_cells(cost, reader_for(floats), forbidden), bool(maximize), rows, columns)

    @classmethod
    def _of(cls, cells: Cells, maximize: bool, rows: Names, columns: Names) -> Self:
        problem = cls.__new__(cls)
        problem._match(cells, maximize, rows, columns)
        return problem

    def _match(self, cells: Cells, maximize: bool, rows: Names, columns: Names) -> None:
        self._maximize = maximize
        self._set(cells, [1] * cells.shape[0] + [-1] * cells.shape[1], rows, columns)

    @property
    def maximize(self) -> bool:
        return self._maximize

    def _reduce(self) -> tuple[Network, Lift]:
        """Let one spare node take, at no cost, whatever the larger side has left over."""
        network, (height, width) = self._network, self.shape
        if self._maximize:
            network = replace(network, cost=negated(network.cost))
        if height == width:
            return network, lambda proof: proof
        spare, count, larger = height + width, network.arc_count, max(height, width)
        tail, head = (range(height), [spare] * height) if height > width else ([spare] * width, range(height, spare))
        balanced = replace(network, supply=[*network.supply, width - height]).with_arcs(tail, head, [0] * larger)

        def lift(proof: Proof) -> Proof:
            if proof.status == "infeasible":
                return replace(proof, cut=without_node(proof.cut, spare))
            level = proof.potentials[spare]
            return Proof("optimal", proof.flow[:count], [p - level for p in proof.potentials[:spare]])

        return balanced, lift

    def _extend(self, proof: Proof) -> tuple[Network, Proof]:
        unmatched = self._network.excess(proof.flow)
        spare = [abs(unmatched[v]) for v in self._supply_ranges()]
        return self._reduce()[0], Proof("optimal", [*proof.flow, *spare], [*proof.potentials, 0])

    def _supply_ranges(self) -> dict[int, tuple[Bound, Bound]]:
        height, width = self.shape
        if height > width:
            return dict.fromkeys(range(height), (0, 1))
        return dict.fromkeys(range(height, height + width) if height < width else (), (-1, 0))
