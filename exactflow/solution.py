"""What the user gets back: solutions, certificates and verdicts on certificates."""

import json
from collections.abc import Hashable, Mapping
from functools import cached_property
from itertools import compress, count
from types import MappingProxyType
from typing import Any

from exactflow.analysis.explanation import explain
from exactflow.fields.arithmetic import Number, public
from exactflow.fields.printing import readable
from exactflow.formats.certificate import certificate_text
from exactflow.formats.files import Path, write_text
from exactflow.model.bipartite import Assignment, MatrixProblem
from exactflow.model.graphs import GraphProblem
from exactflow.model.problem import Problem
from exactflow.model.proof import Proof, Status, Step


class Certificate:
    """A problem, a claim about it and the proof, in a form that `verifier.py` checks by itself."""

    def __init__(self, problem: Problem, proof: Proof, objective: Number | None) -> None:
        self._parts = problem, proof, objective

    def save(self, path: Path) -> None:
        """Write the certificate as JSON, gzipped if the name ends in .gz. An earlier file is replaced whole or kept."""
        write_text(path, certificate_text(*self._parts))

    def to_json(self) -> str:
        return "".join(certificate_text(*self._parts))

    def to_dict(self) -> dict[str, Any]:
        return dict(json.loads(self.to_json()))

    def __repr__(self) -> str:
        problem, proof, _ = self._parts
        return f"<Certificate: {problem.kind}, {proof.status}>"


class Solution:
    """A verified result. An attribute that does not apply to its status or problem kind is None."""

    def __init__(self, problem: Problem, proof: Proof, objective: Number | None, stats: dict[str, Any]) -> None:
        self._problem, self._proof, self._objective, self._stats = problem, proof, objective, stats

    @property
    def problem(self) -> Problem:
        return self._problem

    @property
    def status(self) -> Status:
        return self._proof.status

    @property
    def stats(self) -> Mapping[str, Any]:
        """`method`, `kernel`, and the method's own counters."""
        return MappingProxyType(self._stats)

    @property
    def certificate(self) -> Certificate:
        return Certificate(self._problem, self._proof, self._objective)

    @cached_property
    def objective(self) -> Number | None:
        return public(self._objective)

    @cached_property
    def flow(self) -> Any:
        """A list by arc position; for the matrix kinds, a dict from (row, column) to each non-zero amount.

        When the problem is unbounded, this is a feasible flow.
        """
        problem, flow = self._problem, self._proof.flow
        if self.status == "infeasible":
            return None
        if isinstance(problem, MatrixProblem):
            return {problem._pair(arc): public(flow[arc]) for arc in compress(count(), flow)}
        return list(map(public, flow))

    @cached_property
    def pairs(self) -> list[tuple[Hashable, Hashable]] | None:
        """The matched (row, column) pairs of an assignment, in row order."""
        problem = self._problem
        if not isinstance(problem, Assignment) or self.status != "optimal":
            return None
        return [problem._pair(arc) for arc in sorted(compress(count(), self._proof.flow), key=problem._cell)]

    @cached_property
    def potentials(self) -> Any:
        """A dict by node, under which an arc's reduced cost is cost + potential(tail) - potential(head).

        For the matrix kinds, {"rows": [...], "columns": [...]} with row + column <= cost (>= when maximising).
        """
        problem, potentials = self._problem, self._proof.potentials
        if self.status != "optimal" or problem.kind == "max-flow":
            return None
        if isinstance(problem, MatrixProblem):
            return {side: list(map(public, v)) for side, v in zip(("rows", "columns"), problem._duals(potentials))}
        assert isinstance(problem, GraphProblem)
        return dict(zip(problem.nodes, map(public, potentials)))

    @cached_property
    def cut(self) -> Any:
        """The set of nodes on the source's side of a minimum cut, or the set that proves infeasibility.

        For the matrix kinds, {"rows": [...], "columns": [...]}.
        """
        problem, cut = self._problem, self._proof.cut
        if not cut:
            return None
        if isinstance(problem, MatrixProblem):
            rows, columns = problem._sides(cut)
            return {"rows": [problem.rows[i] for i in rows], "columns": [problem.columns[j] for j in columns]}
        assert isinstance(problem, GraphProblem)
        return {problem.nodes[v] for v in cut}

    @property
    def cycle(self) -> list[Step] | None:
        """The (arc position, 1 or -1) steps of the endless improving cycle, or path for a maximum flow."""
        return list(self._proof.cycle) or None

    def explain(self) -> str:
        """What was found and why it is true, in a few lines."""
        return explain(self._problem, self._proof, self._objective)

    def __repr__(self) -> str:
        objective = f", objective {readable(self._objective, 80)}" if self.status == "optimal" else ""
        return f"<Solution: {self._problem.kind}, {self.status}{objective}>"
