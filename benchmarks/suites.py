"""The measurements, in groups that can be run one at a time."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import exactflow as xf
from benchmarks import generators, peers
from benchmarks.timing import Prepare, alone, compare, duration

COMMAND = str(Path(sys.executable).with_name("exactflow"))
EXAMPLE = Path(__file__).parent.parent / "certificates" / "depots.min"


def solving(problem: xf.Problem, method: str = "auto") -> Prepare:
    return lambda: lambda: xf.solve(problem, method).objective


def integers() -> None:
    for work, instance, target in (
        *((f"sparse, 2^{k} nodes", generators.sparse(2**k), 1.0) for k in (14, 15, 16)),
        *((f"128 × 128 grid, seed {seed}", generators.grid(128, seed), 1.0) for seed in (1, 2)),
        ("dense transport, 500 × 500", generators.transport(500), None),
    ):
        compare(work, solving(instance.problem()), "LEMON NetworkSimplex", partial(peers.lemon, instance), target)


def fractions() -> None:
    instance = generators.with_fraction_costs(generators.sparse(4096))
    work, ours = "4,096 nodes, costs p/q", solving(instance.problem())
    with tempfile.TemporaryDirectory() as folder:
        compare(work, ours, "QSopt_ex", partial(peers.qsopt_ex, instance, Path(folder)), 0.1)
    compare(work, ours, "NetworkX with `Fraction`", partial(peers.networkx, instance), 0.01)


def fresh(build: Callable[[], xf.Problem]) -> Prepare:
    """A new problem for every run, since irrational numbers remember their approximations."""
    return lambda: solving(build())()


def irrationals() -> None:
    import numpy as np
    import ot

    plain = generators.sparse(4096)
    for work, change, target in (
        ("4,096 nodes, costs a + b√2", lambda instance: instance, 25),
        ("the same, supplies and capacities too", generators.with_irrational_amounts, 50),
    ):
        ours = fresh(lambda change=change: change(generators.with_irrational_costs(plain)).problem())
        compare(work, ours, "exactflow on integers", solving(plain.problem()), target, agree=None)
    a, b = np.random.default_rng(1).integers(0, 100, (2, 200, 2))
    weights, distances = np.full(200, 1 / 200), ot.dist(a.astype(float), b.astype(float), "euclidean")
    ours, theirs = (
        fresh(lambda: xf.Transportation.euclidean(a, b)),
        lambda: partial(ot.emd2, weights, weights, distances),
    )
    compare("Euclidean, 200 × 200 points", ours, "POT `emd2`, inexact", theirs, 100, lambda x, y: abs(x - y) < 1e-9)


def named() -> None:
    network, dense = generators.sparse(256), generators.transport(100)
    for work, problem, method, instance in (
        ("`orlin`, 256 nodes", network.problem(), "orlin", network),
        ("`stp`, 100 × 100", dense.transportation(), "stp", dense),
    ):
        theirs = partial(peers.networkx, instance, "capacity_scaling")
        compare(work, solving(problem, method), "NetworkX `capacity_scaling`", theirs, 3)
    alone("`tardos`, 50 nodes, 300 arcs", solving(generators.sparse(50, arcs_per_node=6).problem(), "tardos"))
    for method in ("premultiplier", "scaling-premultiplier", "dual-simplex", "scaling-dual-simplex", "min-mean-cycle"):
        alone(f"`{method}`, 100 nodes, 600 arcs", solving(generators.sparse(100, arcs_per_node=6).problem(), method))
    problem = generators.sparse(500).max_flow()
    for method in ("mbu", "pseudoflow-simplex"):
        alone(f"`{method}`, 500 nodes, 4,000 arcs", solving(problem, method))
    theirs = partial(peers.networkx_max_flow, problem)
    compare("`pseudoflow`, the same", solving(problem, "pseudoflow"), "NetworkX `maximum_flow`", theirs, 1)


def networkx() -> None:
    instance = generators.sparse(4096)
    ours, theirs = (partial(peers.networkx_min_cost_flow, instance, name) for name in ("exactflow", "networkx"))
    compare("NetworkX backend, 4,096 nodes, 32,768 arcs", ours, "NetworkX `min_cost_flow`", theirs, 0.1)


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


def memory() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "million.min")
        script = f"from benchmarks.generators import *; xf.write(sparse(125_000).problem(), {path!r})"
        subprocess.run([sys.executable, "-c", script], check=True)
        # A child's peak starts at its parent's size, so a small process in between does the measuring.
        measure = "import os, sys; print(os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)[2].ru_maxrss)"
        started = time.perf_counter()
        output = process(sys.executable, "-c", measure, COMMAND, "solve", path, "-o", f"{path}.json")()().stdout
        seconds, megabytes = time.perf_counter() - started, int(output.split()[-1]) / 1000
        if b"saved:" not in output:
            raise SystemExit("no certificate was saved")
    verdict = f"1,000 MB, {'met' if megabytes < 1000 else '**missed**'}"
    print(f"| 10^6 arcs, file to saved certificate | {duration(seconds)}, {megabytes:.0f} MB | | | | {verdict} |")


SUITES: dict[str, Callable[[], None]] = {
    suite.__name__: suite for suite in (integers, fractions, irrationals, named, networkx, start_up, auditing, memory)
}
