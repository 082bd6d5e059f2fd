"""`exactflow draw`."""

import re
from typing import Any

import click

from exactflow import verifier
from exactflow.analysis.bottleneck import find_shortfall
from exactflow.cli.common import reading_options, refuse_overwriting
from exactflow.cli.progress import ProgressLine
from exactflow.errors import InputError
from exactflow.fields.arithmetic import Number
from exactflow.formats.dot import draw, picture_suffix
from exactflow.formats.files import display_name, naming, printable, read_bytes, unpack
from exactflow.formats.json_reader import load_json, number_reader
from exactflow.formats.problems import parse_problem
from exactflow.model.bipartite import MatrixProblem
from exactflow.model.graphs import GraphProblem
from exactflow.model.nodes import name_of
from exactflow.model.problem import Problem
from exactflow.model.proof import Proof
from exactflow.solving import solve


@click.command("draw")
@click.argument("file", metavar="FILE")
@click.option("-o", "--output", required=True, metavar="OUT", help="The picture: .svg, .png or .dot.")
@reading_options
def command(file: str, output: str, **reading: Any) -> int:
    """Draw a network with its flow, and its cut, bottleneck or cycle.

    FILE is a problem, which is solved, or a certificate, which is verified. Of a large network only the part that
    matters is shown. .svg and .png need the Graphviz program. As OUT, - prints Graphviz source.
    """
    picture_suffix(output)
    refuse_overwriting(output, [file, reading["nodes"]])
    data = read_bytes(file)
    try:
        with ProgressLine(f"drawing {display_name(file)}") as line:
            problem = parse_problem(data, file, **reading)
            if (document := _certificate(data)) is None:
                solution = solve(problem, progress=line.update)
                proof, objective = solution._proof, solution._objective
            else:
                with naming(file):
                    if reading["slack"] or reading["normalize"] or reading["floats"] != "decimal":
                        raise InputError("a certificate fixes its problem; drop --slack, --normalize and --floats")
                proof, objective = _proved(problem, document, verifier.check_certificate(data)[1])
            draw(problem, proof, objective, output, find_shortfall(problem) if proof.status == "infeasible" else None)
    except verifier.Invalid as cause:
        click.echo(f"{display_name(file)}: INVALID: {printable(str(cause))}; nothing was written", err=True)
        return 1
    return 0


def _certificate(data: bytes) -> dict[str, Any] | None:
    text = unpack(data)
    document = load_json(text) if re.match(rb"\s*{", text) and b'"format"' in text else {}
    return document if document.get("format") == "exactflow-certificate" else None


def _proved(problem: Problem, document: dict[str, Any], checked: verifier.Proof) -> tuple[Proof, Number | None]:
    """What a picture shows of a verified certificate, in the package's numbers and its order of nodes and arcs."""
    stated, claim, reader = document["proof"], document["claim"], number_reader(document["problem"])
    flow, cut = stated.get("flow", []), []
    if isinstance(problem, MatrixProblem):
        amounts = {(int(row), int(column)): amount for row, column, amount in flow}
        flow = [amounts.get(problem._cell(arc), 0) for arc in range(len(checked.flow))]
    elif isinstance(problem, GraphProblem):
        side = set(map(str, stated.get("cut", [])))
        cut = [v for v, node in enumerate(problem.nodes) if name_of(node) in side]
    flow = reader.column(flow, lambda arc: f"the flow on arc {arc}")
    objective = reader.number(claim["objective"], "the objective") if "objective" in claim else None
    return Proof(claim["status"], flow, cut=cut, cycle=[(arc, way) for arc, way in checked.cycle]), objective
