"""A result and its proof in words, under the user's own names."""

from collections.abc import Sequence

from exactflow.fields.arithmetic import Number
from exactflow.fields.printing import readable
from exactflow.formats.files import printable
from exactflow.model.bipartite import Assignment, MatrixProblem
from exactflow.model.graphs import GraphProblem, MaxFlow
from exactflow.model.network import Network, total
from exactflow.model.nodes import name_of
from exactflow.model.problem import Problem
from exactflow.model.proof import Proof, Step

LISTED = 12  # names in one list
LONGEST_OBJECTIVE = 2000  # characters


def explain(problem: Problem, proof: Proof, objective: Number | None) -> str:
    if proof.status == "optimal":
        lines = _optimal(problem, proof, readable(objective, LONGEST_OBJECTIVE))
    elif proof.status == "infeasible":
        lines = _infeasible(problem, set(proof.cut))
    else:
        assert isinstance(problem, GraphProblem)
        lines = _unbounded(problem, proof)
    if problem._domain.field is not None:
        lines.append(f"Here {problem._domain.field}.")
    return "\n  ".join(lines)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def node_label(problem: Problem, node: int) -> str:
    if isinstance(problem, MatrixProblem):
        side, label = (
            ("row", problem.rows[node])
            if node < len(problem.rows)
            else ("column", problem.columns[node - len(problem.rows)])
        )
        return f"{side} {printable(name_of(label))}"
    assert isinstance(problem, GraphProblem)
    return printable(name_of(problem.nodes[node]))


def listed(problem: Problem, nodes: Sequence[int]) -> str:
    more = f" and {len(nodes) - LISTED:,} more" if len(nodes) > LISTED else ""
    return ", ".join(node_label(problem, v) for v in nodes[:LISTED]) + more


def arc_label(problem: Problem, arc: int) -> str:
    network = problem._network
    ends = f"{node_label(problem, network.tail[arc])} -> {node_label(problem, network.head[arc])}"
    return ends if isinstance(problem, MatrixProblem) else f"arc {arc} ({ends})"


def route_label(problem: Problem, steps: Sequence[Step]) -> str:
    network = problem._network
    first, way = steps[0]
    route = node_label(problem, (network.tail if way == 1 else network.head)[first])
    for arc, way in steps[:LISTED]:
        route += (
            f" -> {node_label(problem, network.head[arc])}"
            if way == 1
            else f" <- {node_label(problem, network.tail[arc])}"
        )
    more = " ..." * (len(steps) > LISTED)
    if isinstance(problem, MatrixProblem):
        return route + more
    return f"{route}{more} (arc positions {', '.join(str(arc) for arc, _ in steps[:LISTED])}{more})"


def _optimal(problem: Problem, proof: Proof, objective: str) -> list[str]:
    if isinstance(problem, MaxFlow):
        return [
            f"optimal: the maximum flow is {objective}",
            f"No flow is larger, because no more than that can leave the source's side of a cut, "
            f"{counted(len(proof.cut), 'node')}: {listed(problem, proof.cut)}.",
        ]
    used = sum(map(bool, proof.flow))
    if isinstance(problem, Assignment):
        return [
            f"optimal: the {'maximum' if problem.maximize else 'minimum'} total is {objective}",
            f"It matches {counted(used, 'pair')}; row and column prices prove that no other matching does better.",
        ]
    noun = "pair" if isinstance(problem, MatrixProblem) else "arc"
    return [
        f"optimal: the minimum cost is {objective}",
        f"A feasible flow on {used:,} of {counted(len(proof.flow), noun)} costs that; "
        "node prices prove that none costs less.",
    ]


def most_out(network: Network, inside: set[int]) -> Number:
    """The most net flow that can leave a set of nodes, or None if there is no limit."""
    terms = []
    for tail, head, lower, upper in zip(network.tail, network.head, network.lower, network.upper):
        if (tail in inside) != (head in inside):
            bound = upper if tail in inside else lower
            if bound is None:
                return None
            terms.append(bound if tail in inside else -bound)
    return total(terms)


def _infeasible(problem: Problem, cut: set[int]) -> list[str]:
    network = problem._network
    if isinstance(problem, Assignment):
        rows, columns = problem._sides(cut)
        few, many = sorted([(len(rows), "row"), (len(columns), "column")])
        return [
            f"infeasible: {counted(*many)} can be matched only with {counted(*few)}",
            f"They are {listed(problem, sorted(cut))}.",
        ]
    supplied, demanded = total([b for b in network.supply if b > 0]), total([-b for b in network.supply if b < 0])
    if supplied != demanded:
        larger = "supply exceeds demand" if supplied > demanded else "demand exceeds supply"
        return [
            f"infeasible: {larger} by {readable(abs(supplied - demanded))}",
            f"The supplies add up to {readable(supplied)} and the demands to {readable(demanded)}.",
        ]
    # The supplies balance, so a set that cannot send enough and the rest, which cannot receive enough, are one fact.
    rest = set(range(network.node_count)) - cut
    must, can = total([network.supply[v] for v in cut]), most_out(network, cut)
    if can is None or must <= can:
        cut, rest, must, can = rest, cut, -must, most_out(network, rest)
    side, verb, way, other = (
        (cut, "send", "leave", "enter") if len(cut) <= len(rest) else (rest, "receive", "enter", "leave")
    )
    these = "this node" if len(side) == 1 else f"these {len(side):,} nodes"
    if can < 0:
        fact = f"{these} must {verb} {readable(must)}, and bounds force at least {readable(-can)} to {other}"
    else:
        fact = f"{these} must {verb} {readable(must)}, and at most {readable(can)} can {way}"
    return [
        f"infeasible: {fact}",
        f"The {'node is' if len(side) == 1 else 'nodes are'} {listed(problem, sorted(side))}.",
    ]


def _unbounded(problem: GraphProblem, proof: Proof) -> list[str]:
    network, steps = problem._network, proof.cycle
    route = route_label(problem, steps)
    if isinstance(problem, MaxFlow):
        return [
            "unbounded: a feasible flow exists, and no bound limits a path from source to sink",
            f"The path is {route}.",
        ]
    gain = total([-way * network.cost[arc] for arc, way in steps])
    return [
        f"unbounded: a feasible flow exists, and each unit sent round a cycle saves {readable(gain)}",
        f"No bound limits the cycle {route}.",
    ]
