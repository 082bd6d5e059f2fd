"""`exactflow solve`."""

import json
import os
import sys
from functools import partial
from typing import Any

import click

from exactflow import kernels
from exactflow.algorithms.table import find_method
from exactflow.analysis.explanation import counted
from exactflow.cli.common import json_option, reading_options, refuse_overwriting, report_failure
from exactflow.cli.progress import ProgressLine
from exactflow.errors import ExactflowError, InputError
from exactflow.faces import Face, optimal_face
from exactflow.fields.printing import exact_text, rounded_decimal
from exactflow.formats.files import display_name, naming
from exactflow.formats.problems import read
from exactflow.model.bipartite import Assignment, MatrixProblem
from exactflow.model.nodes import name_of
from exactflow.model.problem import Problem
from exactflow.solution import Solution
from exactflow.solving import solve


@click.command("solve")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@click.option("-o", "--output", metavar="CERT", help="Save the certificate here. For several files, name a folder.")
@click.option("--flows", metavar="OUT", help="Save the optimal flow as a table: .csv, .tsv or .xlsx.")
@click.option("--method", default="auto", metavar="NAME", help="The algorithm; see 'exactflow methods'.")
@click.option("--face", is_flag=True, help="Also say which arcs are the same in every optimum, and show a second one.")
@click.option("--meter", is_flag=True, help="Count field operations, and the bits of the longest number.")
@click.option("--trace", is_flag=True, help="Print each phase, pivot, augmentation and contraction.")
@reading_options
@json_option
def command(
    files: tuple[str, ...],
    output: str | None,
    flows: str | None,
    method: str,
    face: bool,
    meter: bool,
    trace: bool,
    as_json: bool,
    **reading: Any,
) -> int:
    """Solve problems exactly, verify each result, and say why it is true.

    FILE is a table (CSV, TSV or xlsx), DIMACS or JSON, plain or gzipped; - is standard input.
    """
    find_method(method)
    if not kernels.COMPILED and not kernels.PURE_REQUESTED:
        click.echo(
            "warning: the kernels are not compiled, so large problems are slow; reinstall with a C compiler", err=True
        )
    if flows is not None:
        check_flows_path(flows, files, reading["nodes"], output)
    targets, piped = certificate_paths(files, output), "-" in (output, flows)
    for target in targets:
        refuse_overwriting(target, [reading["nodes"]])
    worst, show = 0, partial(click.echo, err=as_json or piped)
    for path, target in zip(files, targets):
        try:
            with ProgressLine(f"reading {display_name(path)}", wanted=not trace) as line:
                problem = read(path, **reading)
                line.stage = f"solving {display_name(path)}"
                with naming(path):
                    solution = solve(problem, method, meter=meter, trace=show if trace else None, progress=line.update)
                optima = optimal_face(solution) if face and solution.status == "optimal" else None
                if target is not None:
                    line.stage = f"saving {display_name(target)}"
                    solution.certificate.save(target)
            saved = flows if flows is not None and save_flows(solution, flows) else None
        except ExactflowError as error:
            worst = max(worst, report_failure(error))
            if as_json and len(files) > 1:
                click.echo(json.dumps({"file": path, "status": "error", "objective": None, "error": str(error)}))
        else:
            text = (
                json.dumps(summary(path, solution, optima, target) | ({} if flows is None else {"flows": saved}))
                if as_json
                else report(path, solution, optima, [target, saved])
            )
            click.echo(text, file=sys.stderr if piped else None)
    return worst


def check_flows_path(flows: str, files: tuple[str, ...], nodes: str | None, output: str | None) -> None:
    from exactflow.formats.tables.writing import table_suffix

    if len(files) > 1:
        raise InputError("--flows holds the flow of one problem; give one FILE")
    refuse_overwriting(flows, [*files, nodes])
    if output is not None and os.path.realpath(output) == os.path.realpath(flows):
        raise InputError(f"-o and --flows both name {display_name(flows)}; choose two names")
    table_suffix(flows)


def save_flows(solution: Solution, path: str) -> bool:
    """Write the optimal flow, or say that there is none."""
    from exactflow.formats.tables.writing import write_flows

    if solution.status == "optimal":
        write_flows(solution.problem, solution._proof.flow, path)
        return True
    kept = "was left as it was" if os.path.isfile(path) else "was not written"
    click.echo(f"note: an {solution.status} problem has no optimal flow, so {display_name(path)} {kept}", err=True)
    return False


def certificate_paths(files: tuple[str, ...], output: str | None) -> list[str | None]:
    if output is None:
        return [None] * len(files)
    if len(files) == 1 and not os.path.isdir(output) and not output.endswith(os.sep):
        refuse_overwriting(output, files)
        return [output]
    if output == "-" or output.lower().endswith(".json") or os.path.isfile(output):
        raise InputError(
            f"with several files, -o must name a folder for their certificates, not {display_name(output)}"
        )
    targets = [os.path.join(output, f"{'stdin' if f == '-' else os.path.basename(f)}.cert.json") for f in files]
    if len(set(targets)) < len(targets):
        raise InputError("two files have the same name, so their certificates would overwrite each other")
    for target in targets:
        refuse_overwriting(target, files)
    os.makedirs(output, exist_ok=True)
    return list(targets)


def describe(problem: Problem) -> str:
    network = problem._network
    if not isinstance(problem, MatrixProblem):
        return f"{problem.kind}, {counted(network.node_count, 'node')}, {counted(network.arc_count, 'arc')}"
    sense = (", maximising" if problem.maximize else ", minimising") if isinstance(problem, Assignment) else ""
    rows, columns = problem.shape
    return f"{problem.kind}, {counted(rows, 'row')}, {counted(columns, 'column')}{sense}"


def report(path: str, solution: Solution, face: Face | None, saved: list[str | None]) -> str:
    stats = dict(solution.stats)
    how = [f"method {stats.pop('method')}", f"{stats.pop('kernel')} kernel", *(f"{k} {v:,}" for k, v in stats.items())]
    lines = [f"{display_name(path)}: {describe(solution.problem)}", solution.explain()]
    if face is not None:
        lines.append(face.explain())
    lines.append(f"verified: the certificate is valid ({', '.join(how)})")
    lines += [f"saved: {display_name(name)}" for name in saved if name is not None and name != "-"]
    return "\n".join(lines)


def summary(path: str, solution: Solution, face: Face | None, target: str | None) -> dict[str, Any]:
    optimal, field = solution.status == "optimal", solution.problem._domain.field
    return {
        "status": solution.status,
        "objective": exact_text(solution._objective) if optimal else None,
        "decimal": rounded_decimal(solution._objective) if optimal else None,
        "field": None
        if field is None
        else {part: list(map(exact_text, getattr(field, part))) for part in ("polynomial", "interval")},
        "file": path,
        "kind": solution.problem.kind,
        "explanation": solution.explain(),
        "certificate": target,
        "stats": dict(solution.stats),
    } | ({} if face is None else {"face": face_summary(face)})


def face_summary(face: Face) -> dict[str, Any]:
    """`bounds` is in arc order; for a matrix it lists [row, column, lower, upper]."""
    if isinstance(face.bounds, dict):
        bounds = [[*map(name_of, cell), *map(exact_text, pair)] for cell, pair in face.bounds.items()]
    else:
        bounds = [list(map(exact_text, pair)) for pair in face.bounds]
    other = None if face.other is None else face.other.certificate.to_dict()["proof"]["flow"]
    return {"unique": face.unique, "bounds": bounds, "other": other}
