"""What all problem kinds share."""

from abc import ABC, abstractmethod
from copy import copy
from typing import ClassVar, Self

from exactflow import verifier
from exactflow.errors import InputError, quote
from exactflow.fields.arithmetic import Bound, Column, Number
from exactflow.fields.conversion import Domain
from exactflow.model.network import Lift, Network
from exactflow.model.proof import Proof


class Problem(ABC):
    """A checked, unchanging flow problem. Members with a leading underscore are for the package alone."""

    kind: ClassVar[str]
    _domain = Domain()
    _network: Network  # the problem's own nodes and arcs, as the user stated them

    @abstractmethod
    def _reduce(self) -> tuple[Network, Lift]:
        """The minimum-cost flow problem that solves this one, and the way back."""

    @abstractmethod
    def _statement(self) -> verifier.Problem:
        """The problem's data as plain sequences for the verifier, with no reduction applied."""

    def _extend(self, proof: Proof) -> tuple[Network, Proof]:
        """The reduced network, and an optimal proof carried over to it: the way opposite to the lift."""
        return self._reduce()[0], proof

    def _supply_ranges(self) -> dict[int, tuple[Bound, Bound]]:
        """The nodes whose net outflow is not fixed at their supply, with its least and greatest value."""
        return {}

    def _with(self, network: Network) -> Self:
        """The same problem with other numbers, from the same field, on the same nodes and arcs."""
        changed = copy(self)
        vars(changed).pop("arcs", None)  # cached
        changed._network = network
        return changed

    def _objective(self, flow: Column) -> Number:
        return self._network.cost_of(flow)

    def _arcs_for_verifier(self) -> verifier.Arcs:
        network = self._network
        return verifier.Arcs(network.tail, network.head, network.lower, network.upper, network.cost)

    def __eq__(self, other: object) -> bool:
        """Problems are equal when they state the same data under the same node names."""
        if not isinstance(other, Problem):
            return NotImplemented
        return verifier.difference(self._statement(), other._statement()) is None

    def __hash__(self) -> int:
        return hash((self.kind, self._network.arc_count))


def require_problem(value: object) -> Problem:
    if not isinstance(value, Problem):
        raise InputError(
            f"expected a problem such as MinCostFlow, not {quote(value)}; to open a file use exactflow.read"
        )
    return value
