"""Writing certificates, as a stream."""

import json
from collections.abc import Iterator
from typing import Any

from exactflow.fields.arithmetic import Number
from exactflow.fields.columns import nonzero
from exactflow.formats.json_writer import joined, names, number, problem_object
from exactflow.model.bipartite import MatrixProblem
from exactflow.model.graphs import GraphProblem, TerminalProblem
from exactflow.model.problem import Problem
from exactflow.model.proof import Proof

FORMAT, VERSION = "exactflow-certificate", 1


def certificate_text(problem: Problem, proof: Proof, objective: Number | None) -> Iterator[str]:
    yield f'{{"format": "{FORMAT}", "version": {VERSION},\n"problem": '
    yield from problem_object(problem)
    yield f',\n"claim": {{"status": "{proof.status}"'
    if proof.status == "optimal":
        yield f', "objective": {number(objective)}'
        if problem.kind == "min-cost-max-flow":
            yield f', "value": {number(problem._shipped(proof.flow))}'
    yield '},\n"proof": {'
    if isinstance(problem, MatrixProblem):
        yield from _matrix_proof(problem, proof)
    elif isinstance(problem, GraphProblem):
        yield from _graph_proof(problem, proof)
    yield "}}\n"


def _graph_proof(problem: GraphProblem, proof: Proof) -> Iterator[str]:
    name = names(problem.nodes)
    if proof.status != "infeasible":
        yield from joined('"flow": [', map(number, proof.flow), "],\n ")
    if proof.status == "unbounded":
        yield f'"cycle": {json.dumps(list(proof.cycle))}'
        return
    known: Any = range(len(name))
    if isinstance(problem, TerminalProblem):  # Its JSON form has no place for a node without arcs.
        known = {problem._source, problem._sink, *problem._network.tail, *problem._network.head}
    priced = proof.status == "optimal" and problem.kind != "max-flow"
    if proof.cut or not priced:
        yield from joined('"cut": [', (name[v] for v in proof.cut if v in known), "]" + ",\n " * priced)
    if priced:
        potentials = (f"{name[v]}: {number(p)}" for v, p in enumerate(proof.potentials) if v in known)
        yield from joined('"potentials": {', potentials, "}")


def _matrix_proof(problem: MatrixProblem, proof: Proof) -> Iterator[str]:
    if proof.status == "infeasible":
        yield f'"cut": {json.dumps(dict(zip(("rows", "columns"), problem._sides(proof.cut))))}'
        return
    used = sorted((problem._cell(arc), arc) for arc in nonzero(proof.flow))
    yield from joined('"flow": [', (f"[{i}, {j}, {number(proof.flow[arc])}]" for (i, j), arc in used), "],\n ")
    rows, columns = problem._duals(proof.potentials)
    yield from joined('"potentials": {"rows": [', map(number, rows), "], ")
    yield from joined('"columns": [', map(number, columns), "]}")
