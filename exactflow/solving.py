"""The method table, and the path from a problem to a verified solution."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any

from exactflow import kernels, verifier
from exactflow.algorithms.reduction import solve_network
from exactflow.algorithms.residual import reachable
from exactflow.algorithms.run import Progress, Run
from exactflow.errors import InputError, InternalError, quote, suggest
from exactflow.model.graphs import MaxFlow
from exactflow.model.problem import Problem, require_problem
from exactflow.model.proof import Proof
from exactflow.model.verifying import check_proof
from exactflow.solution import Solution

ALL_KINDS = ("min-cost-flow", "max-flow", "transportation", "assignment")
ANY_FIELD = "any ordered field"


@dataclass(frozen=True)
class Method:
    """A row of the method table. `function` is "module:name" under `algorithms`, imported on first use."""

    name: str
    function: str
    paper: str
    bound: str
    kinds: tuple[str, ...] = ALL_KINDS
    fields: str = ANY_FIELD

    def load(self) -> Callable[..., Proof]:
        module, _, name = self.function.partition(":")
        function: Callable[..., Proof] = getattr(import_module(f"exactflow.algorithms.{module}"), name or "solve")
        return function


METHODS = {
    method.name: method
    for method in (
        Method("auto", "mincost.auto", "network simplex on machine words, finished exactly", "finite"),
        Method("network-simplex", "mincost.network_simplex", "Dantzig (1951), Cunningham (1976)", "finite"),
    )
}


def find_method(name: str, kind: str | None = None) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(f"the method {quote(name)} is unknown; {suggest(name, METHODS)}")
    if kind is not None and kind not in METHODS[name].kinds:
        raise InputError(f"the method {name!r} takes {' and '.join(METHODS[name].kinds)}, not {kind}; use 'auto'")
    return METHODS[name]


def solve(problem: Problem, method: str = "auto", *, progress: Progress | None = None) -> Solution:
    """Solve a problem exactly, and return the result only once the verifier has accepted its proof.

    Infeasible and unbounded are results like optimal, each with its proof. `progress` is called often with the
    method's counters so far.

    >>> import exactflow as xf
    >>> xf.solve(xf.MinCostFlow({"a": 3, "b": -3}, [xf.Arc("a", "b", cost="0.1")])).objective
    Fraction(3, 10)
    """
    chosen, run = find_method(method, require_problem(problem).kind), Run(progress)
    proof = _prove(problem, chosen, run)
    stats: dict[str, Any] = {"method": chosen.name, "kernel": "compiled" if kernels.COMPILED else "python"}
    return certify(problem, proof, stats | run.counters)


def _prove(problem: Problem, method: Method, run: Run) -> Proof:
    network, lift = problem._reduce()
    proof = lift(solve_network(network, method.load(), run))
    if isinstance(problem, MaxFlow) and proof.status == "optimal":  # Give the minimum cut nearest the source.
        proof = replace(proof, cut=reachable(problem._network, proof.flow, [problem._source]))
    return proof


def certify(problem: Problem, proof: Proof, stats: dict[str, Any]) -> Solution:
    """The only way to make a Solution: through the verifier."""
    objective = problem._objective(proof.flow) if proof.status == "optimal" else None
    try:
        check_proof(problem, proof, objective)
    except verifier.Invalid as cause:
        raise InternalError(f"the verifier rejected the result of {stats['method']!r}: {cause}") from None
    return Solution(problem, proof, objective, stats)
