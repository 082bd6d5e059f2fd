"""The measurements of whole commands."""

import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import exactflow as xf
from benchmarks import generators
from benchmarks.timing import Prepare, compare, duration, once, verdict

COMMAND = str(Path(sys.executable).with_name("exactflow"))
EXAMPLE = Path(__file__).parent.parent / "certificates" / "depots.min"


def process(*command: Any) -> Prepare:
    return lambda: partial(subprocess.run, command, check=True, capture_output=True)


def start_up() -> None:
    ours, theirs = process(COMMAND, "solve", EXAMPLE), process(sys.executable, "-c", "import networkx")
    compare("tiny file, whole process", ours, "`import networkx`", theirs, 2.0, agree=None)


def auditing() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path, answer = Path(folder, "problem.min"), Path(folder, "answer.sol")
        solution = xf.solve(generators.sparse(2**14).problem())
        xf.write(solution.problem, path)
        lines = (f"f {arc.tail + 1} {arc.head + 1} {x}\n" for arc, x in zip(solution.problem.arcs, solution.flow))
        answer.write_text(f"s {solution.objective}\n{''.join(lines)}")
        ours, theirs = process(COMMAND, "audit", path, answer), process(COMMAND, "solve", path)
        compare("`audit`, 131,072 arcs, whole process", ours, "`exactflow solve`", theirs, 2.0, agree=None)


def whole_process() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problem.min")
        xf.write(generators.sparse(62_500).problem(), path)
        ours, theirs = process(COMMAND, "solve", path), process("dimacs-solver", "-long", path)
        compare("500,000 arcs, whole process", ours, "LEMON `dimacs-solver`", theirs, 1.0, agree=None)


def scale() -> None:
    """Peak memory from file to saved certificate, and the time of each linear step at a tenth of the size."""
    seconds = []
    with tempfile.TemporaryDirectory() as folder:
        path, saved = Path(folder, "problem.min"), Path(folder, "saved.json")
        for nodes in (50_000, 500_000):
            xf.write(generators.sparse(nodes).problem(), path)
            solution = xf.solve(xf.read(path))
            steps = partial(xf.read, path), partial(solution.certificate.save, saved), partial(xf.verify, saved)
            seconds.append([once(lambda step=step: step, limit=600)[0] for step in steps])
        # A child's peak starts at its parent's size, so a small process in between does the measuring.
        measure = "import os, sys; print(os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)[2].ru_maxrss)"
        output = process(sys.executable, "-c", measure, COMMAND, "solve", path, "-o", saved)()().stdout
    if b"saved:" not in output:
        raise SystemExit("no certificate was saved")
    for step, small, large in zip(("reading", "saving the certificate", "verifying the saved file"), *seconds):
        print(
            f"| {step}, 4,000,000 arcs | {duration(large, 600)} | 400,000 arcs | {duration(small)} | "
            f"{large / small:.3g} | about 10 |"
        )
    per_arc = int(output.split()[-1]) * 1024 / 4_000_000
    print(f"| peak memory of `solve -o`, 4,000,000 arcs | {per_arc:.0f} bytes an arc | | | | {verdict(per_arc, 300)} |")


SUITES: dict[str, Callable[[], None]] = {suite.__name__: suite for suite in (whole_process, start_up, auditing, scale)}
