"""Writing JSON problems, piece by piece, so that a large one is never held as text."""

import json
from collections.abc import Hashable, Iterable, Iterator
from itertools import islice

from exactflow import limits
from exactflow.errors import InputError
from exactflow.fields.arithmetic import Number
from exactflow.fields.printing import exact_text
from exactflow.model.bipartite import Assignment, MatrixProblem
from exactflow.model.graphs import GraphProblem, TerminalProblem
from exactflow.model.nodes import name_of
from exactflow.model.problem import Problem


def number(x: Number) -> str:
    text = exact_text(x)
    if len(text) > limits.DIGITS and max(map(len, text.replace("/", " ").split())) > limits.DIGITS:
        raise InputError(f"a number to be written is past the limit of {limits.DIGITS:,} digits")
    return f'"{text}"'


def names(labels: Iterable[Hashable]) -> list[str]:
    return [json.dumps(name_of(label)) for label in labels]


def joined(opening: str, entries: Iterable[str], closing: str, one_a_line: bool = False) -> Iterator[str]:
    """A JSON list or object from the text of its entries."""
    separator, lead = (",\n  ", "\n  ") if one_a_line else (", ", "")
    entries = iter(entries)
    yield opening
    while batch := list(islice(entries, 4096)):
        yield lead + separator.join(batch)
        lead = separator
    yield closing


def problem_text(problem: Problem) -> Iterator[str]:
    yield from problem_object(problem)
    yield "\n"


def problem_object(problem: Problem) -> Iterator[str]:
    yield f'{{"kind": "{problem.kind}"'
    yield ', "slack": true' * problem._slack + ', "normalize": true' * (problem._stated_supply is not None)
    _, field, hints = problem._domain
    if field is not None:
        yield from joined(',\n "field": {"polynomial": [', map(number, field.polynomial), "], ")
        yield from joined('"interval": [', map(number, field.interval), "]}")
    if hints:
        yield from joined(',\n "hints": [', map(number, hints), "]")
    if isinstance(problem, MatrixProblem):
        yield from _matrix_members(problem)
    elif isinstance(problem, GraphProblem):
        yield from _graph_members(problem)
    yield "}"


def _supply(b: Number) -> str:
    if type(b) is not tuple:
        return number(b)
    low, high = (f'"{infinity}"' if end is None else number(end) for end, infinity in zip(b, ("-inf", "inf")))
    return f"[{low}, {high}]"


def _graph_members(problem: GraphProblem) -> Iterator[str]:
    network, name = problem._network, names(problem.nodes)
    if isinstance(problem, TerminalProblem):
        yield f', "source": {name[problem._source]}, "sink": {name[problem._sink]}'
    else:
        yield from joined(
            ',\n "supply": {',
            (f"{v}: {_supply(b)}" for v, b in zip(name, problem._stated_supply or problem._supplies())),
            "}",
        )

    def arc(tail: int, head: int, lower: Number, upper: Number, cost: Number) -> str:
        text = f'{{"tail": {name[tail]}, "head": {name[head]}'
        if lower != 0:
            text += ', "lower": ' + ('"-inf"' if lower is None else number(lower))
        if upper is not None:
            text += f', "upper": {number(upper)}'
        return f'{text}, "cost": {number(cost)}}}' if cost else text + "}"

    arcs = map(arc, network.tail, network.head, network.lower, network.upper, network.cost)
    yield from joined(',\n "arcs": [', arcs, "]", one_a_line=True)


def _matrix_members(problem: MatrixProblem) -> Iterator[str]:
    network, (height, width) = problem._network, problem.shape
    for side, labels in (("rows", problem.rows), ("columns", problem.columns)):
        if not isinstance(labels, range):
            yield from joined(f',\n "{side}": [', names(labels), "]")
    if isinstance(problem, Assignment):
        yield f', "maximize": {json.dumps(problem.maximize)}'
    else:
        supply = problem._stated_supply or network.supply
        yield from joined(',\n "supply": [', map(number, supply[:height]), "]")
        yield from joined(',\n "demand": [', (number(-b) for b in supply[height:]), "]")
    cells = ((*problem._cell(arc), number(cost)) for arc, cost in enumerate(network.cost))
    if height and height * width <= max(400, 4 * network.arc_count):
        matrix = [["null"] * width for _ in range(height)]
        for row, column, cost in cells:
            matrix[row][column] = cost
        yield from joined(',\n "cost": [', (f"[{', '.join(row)}]" for row in matrix), "]", one_a_line=True)
    else:
        opening = f',\n "cost": {{"shape": [{height}, {width}], "entries": ['
        yield from joined(opening, (f"[{row}, {column}, {cost}]" for row, column, cost in cells), "]}", one_a_line=True)
