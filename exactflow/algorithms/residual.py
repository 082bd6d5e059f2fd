"""The residual network of a flow: the directions in which each arc's flow can still change."""

from array import array
from collections.abc import Iterable, Sequence
from itertools import compress

from exactflow import kernels
from exactflow.fields.arithmetic import Column
from exactflow.model.network import Network


def kernel_indices(nodes: Sequence[int]) -> "array[int]":
    """A fresh copy of a column of nodes, in the form that kernels take."""
    narrowed: array[int] = kernels.graph.narrow(nodes) if isinstance(nodes, array) else array("i", nodes)
    return narrowed


def reachable(network: Network, flow: Column, seeds: Iterable[int]) -> list[int]:
    """The nodes to which more flow could be sent from the seeds, the seeds included."""
    tail, head = kernel_indices(network.tail), kernel_indices(network.head)
    flags = kernels.graph.residual_reach(network.node_count, tail, head, network.lower, network.upper, flow, seeds)
    return list(compress(range(network.node_count), flags))
