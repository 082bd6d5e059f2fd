"""Problem files: recognised by content when read, and by extension when written."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from exactflow.errors import InputError
from exactflow.formats.dimacs_reader import read_dimacs
from exactflow.formats.dimacs_writer import dimacs_text
from exactflow.formats.files import Path, naming, read_bytes, suffix_of, unpack, write_text
from exactflow.formats.json_reader import read_json
from exactflow.formats.json_writer import problem_text
from exactflow.formats.lp import lp_text
from exactflow.model.problem import Problem, require_problem

WRITERS: dict[str, Callable[[Problem], Iterator[str]]] = {
    ".json": problem_text,
    **{f".{kind}": partial(dimacs_text, kind) for kind in ("min", "max", "asn")},
    ".lp": lp_text,
}


def read(path: Path, *, maximize: bool = False) -> Problem:
    """Read a DIMACS or JSON problem, plain or gzipped, or the problem inside a certificate. "-" is standard input.

    A DIMACS assignment file does not state its sense: it is minimised unless `maximize` is set.
    """
    return parse_problem(read_bytes(path), path, maximize)


def parse_problem(data: bytes, path: Path, maximize: bool = False) -> Problem:
    with naming(path):
        data = unpack(data)
        if not data or data.isspace():
            raise InputError("the file is empty")
        is_json = re.match(rb"\s*[{[]", data)
        problem = read_json(data) if is_json else read_dimacs(data, maximize)
        if maximize and not getattr(problem, "maximize", False):
            remedy = 'set "maximize": true in the file' if problem.kind == "assignment" else f"this is {problem.kind}"
            raise InputError(f'the option to maximize is for DIMACS "p asn" files; {remedy}')
        return problem


def write(problem: Problem, path: Path) -> None:
    """Write a problem in the format of the name's extension, or refuse if that format cannot hold it exactly."""
    require_problem(problem)
    with naming(path):
        if suffix_of(path) == ".vipr":
            raise InputError("VIPR holds a proof; save a certificate, and give that to exactflow convert")
        writer = WRITERS.get(".json" if path == "-" else suffix_of(path))
        if writer is None:
            raise InputError(f"the extension must be one of {', '.join(WRITERS)}, or .vipr for a certificate")
    write_text(path, writer(problem))
