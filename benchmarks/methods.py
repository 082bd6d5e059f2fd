"""Every method at three sizes, with the fitted growth of its time beside its bound."""

from functools import partial

import numpy as np

import exactflow as xf
from benchmarks import generators
from benchmarks.timing import duration, once
from exactflow.algorithms.table import MAX_FLOW, METHODS, Method

SIZES = (25, 50, 100)
HEADER = (
    f"| Method | {' | '.join(f'n = {n}' for n in SIZES)} | Exponent | Bound | Counters at n = {SIZES[-1]} |\n"
    + "|---" * (len(SIZES) + 4)
    + "|"
)


def problem_for(method: Method, nodes: int) -> xf.Problem:
    if method.kinds[0] == "transportation":
        return generators.transport(nodes // 2).transportation()
    instance = generators.sparse(nodes, arcs_per_node=6)
    return instance.max_flow() if method.kinds == MAX_FLOW else instance.problem()


def table() -> None:
    print(HEADER)
    for name, method in METHODS.items():
        method.load()
        times = []
        for nodes in SIZES:
            call = partial(xf.solve, problem_for(method, nodes), name)
            seconds, solution = once(lambda call=call: call)
            times.append(
                min(seconds, *(once(lambda call=call: call)[0] for _ in range(2))) if seconds < 0.5 else seconds
            )
        exponent = np.polyfit(np.log(SIZES), np.log(times), 1)[0]
        stats = {} if solution is None else solution.stats
        counters = ", ".join(f"{key} {count:,}" for key, count in stats.items() if isinstance(count, int))
        cells = [f"`{name}`", *map(duration, times), f"{exponent:.1f}", method.bound, counters]
        print(f"| {' | '.join(cells)} |", flush=True)
