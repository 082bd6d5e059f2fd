"""Both premultiplier algorithms: their invariants at each step, their bounds, and the inputs that the text fails on."""

import random
from collections import Counter
from fractions import Fraction
from itertools import pairwise

import pytest

import exactflow as xf
from exactflow.algorithms.mincost import premultiplier, scaling_premultiplier
from exactflow.algorithms.run import Run
from exactflow.model.network import Network

BOTH = ["premultiplier", "scaling-premultiplier"]


def network_of(supply, arcs):
    return Network(supply, *map(list, zip(*arcs)))


def random_network(seed):
    """With loops, parallel arcs, zero and infinite capacities, and many ties. Most are feasible."""
    rng = random.Random(seed)
    supply, arcs = [0] * rng.randint(2, 9), []
    dearest, widest = rng.choice([0, 1, 9, 10**9]), rng.choice([1, 1, 6])
    for _ in range(rng.randint(3, 24)):
        tail, head = rng.randrange(len(supply)), rng.randrange(len(supply))
        flow, upper = sorted(rng.randint(0, widest) for _ in range(2))
        arcs.append((tail, head, rng.randint(-dearest // 2, dearest), 0, None if rng.random() < 0.15 else upper))
        supply[tail] += flow
        supply[head] -= flow
    if seed % 5 == 0:
        supply.reverse()
    return network_of(supply, arcs)


def assignment(side, cost, upper):
    arcs = [(i, side + j, cost(i, j), 0, upper) for i in range(side) for j in range(side)]
    return network_of([1] * side + [-1] * side, arcs)


NETWORKS = {f"random {seed}": random_network(seed) for seed in range(60)} | {
    "free assignment": assignment(6, lambda i, j: 0, 1),
    "tied assignment": assignment(6, lambda i, j: (i + j) % 2, None),
    "product assignment": assignment(6, lambda i, j: i * j, 1),
    "no supply": network_of([0] * 6, [(i, j, -1, 0, None) for i in range(6) for j in range(i)]),
}
every_network = pytest.mark.parametrize("network", NETWORKS.values(), ids=NETWORKS)


def watch(monkeypatch, module, name, before=lambda *_: None, after=lambda *_: None):
    step = getattr(module, name)

    def watched(*arguments):
        before(*arguments)
        result = step(*arguments)
        if result is None:
            after(*arguments)
        return result

    monkeypatch.setattr(module, name, watched)


def edges_towards_root(state):
    tree = state.tree
    stem = tree.ancestors(state.root)
    return [tree.up[v] ^ (v in stem) for v in range(len(tree.up)) if v != tree.root]


def counted_edges(state):
    return [e for e in range(len(state.residual.target)) if state.tree.basic[e >> 1] or state.residual.is_open(e)]


def lg(x):
    return (x - 1).bit_length()


@pytest.mark.parametrize("module", [premultiplier, scaling_premultiplier])
@every_network
def test_each_step_keeps_premultipliers_on_a_new_strongly_feasible_tree(monkeypatch, module, network):
    bases = set()

    def invariant(state, *_):
        assert all(state.reduced_cost(edge) <= 0 for edge in edges_towards_root(state))
        assert state.tree.root == network.node_count
        assert all(state.residual.is_open(edge) for edge in state.tree.up[:-1])
        assert not any(state.residual.network.excess(state.residual.flow()))

    def negative_cycle_of_a_new_basis(state, entering, _):
        assert not state.tree.basic[entering >> 1]
        assert sum(state.residual.cost[edge] for edge in state.tree.cycle(entering)) < 0
        basis = (*state.tree.basic, *state.residual.flow())
        assert basis not in bases
        bases.add(basis)

    def positive_step(state, eligible, step, _):
        assert step > 0

    watch(monkeypatch, module, "simplex_pivot", negative_cycle_of_a_new_basis, invariant)
    watch(monkeypatch, module, "modify_premultipliers", positive_step, invariant)
    invariant(premultiplier.PricedTree(network))
    run = Run()
    proof = module.solve(network, run)
    assert proof.status != "optimal" or len(bases) == run.counters["pivots"]


@every_network
def test_each_modification_makes_more_nodes_eligible(network):
    events = []
    premultiplier.solve(network, Run(listener=lambda counter, _, details: events.append(details.get("eligible"))))
    assert all(size <= network.node_count for size in events if size)
    assert all(first < second for first, second in pairwise(events) if first and second)


@every_network
def test_invariants_of_a_phase(monkeypatch, network):
    n, start = network.node_count + 1, {}

    def begin(state, phase, _):
        start.update(phase=phase, potential=list(state.potential))
        assert min(map(state.reduced_cost, counted_edges(state))) == -4 * phase.quarter

    def fall(state, node):
        return start["potential"][node] - state.potential[node]

    def is_admissible(state, edge):
        quarter = start["phase"].quarter
        awake = fall(state, state.residual.target[edge ^ 1]) % quarter == 0
        return awake and state.residual.is_open(edge) and state.reduced_cost(edge) < -quarter

    def enters_admissibly(state, entering, _):
        assert is_admissible(state, entering)

    def current_arcs_missed_nothing(state, phase, eligible, *_):
        assert not any(is_admissible(state, edge) for node in eligible for edge in state.residual.out[node])

    def invariant(state, *_):
        unmoved, epsilon = start["phase"].unmoved, 4 * start["phase"].quarter
        assert not unmoved or unmoved == {node for node in range(n) if fall(state, node) == 0}
        assert all(0 <= 2 * fall(state, node) <= 3 * (n - 1) * epsilon for node in range(n))
        for edge in counted_edges(state):
            assert state.reduced_cost(edge) * (1 if state.residual.target[edge ^ 1] in unmoved else 2) >= -epsilon

    watch(monkeypatch, scaling_premultiplier, "improve_approximation", begin)
    watch(monkeypatch, scaling_premultiplier, "simplex_pivot", enters_admissibly, invariant)
    watch(monkeypatch, scaling_premultiplier, "modify_epsilon_premultipliers", current_arcs_missed_nothing, invariant)
    scaling_premultiplier.solve(network, Run())


@every_network
def test_bounds_of_scaling(monkeypatch, network):
    n, m = network.node_count + 1, network.arc_count + network.node_count
    epsilons, entries, modifications = [], [], Counter()

    def listen(counter, _, details):
        if counter == "phases":
            epsilons.append(details["epsilon"])
            entries.append(Counter())
        modifications[len(epsilons)] += counter == "modifications"

    watch(monkeypatch, scaling_premultiplier, "simplex_pivot", lambda _, edge, run: entries[-1].update([edge >> 1]))
    scaling_premultiplier.solve(network, Run(listener=listen))
    assert all(count <= 6 * n for phase in entries for count in phase.values())  # hence at most 6nm pivots
    assert all(count <= 6 * n * m + 6 * n * n + n for count in modifications.values())
    assert all(2 * later <= earlier for earlier, later in pairwise(epsilons))
    assert all(earlier or later for earlier, later in pairwise(entries))
    assert len(epsilons) <= (m - n + 2) * (5 + 2 * lg(n))
    assert not epsilons or len(epsilons) <= int(n * epsilons[0]).bit_length() + 1


def test_phases_do_not_grow_with_the_costs():
    def phases(base):
        run = Run()
        scaling_premultiplier.solve(assignment(4, lambda i, j: base ** (i * j), None), run)
        return run.counters["phases"]

    assert 1 < phases(2**400) == phases(2**40)


@pytest.mark.parametrize("method", BOTH)
@pytest.mark.parametrize(
    ("supply", "arcs", "status", "objective"),
    [
        pytest.param([1, -1], [(0, 1, 0)], "optimal", 0, id="all costs are 0, and a node starts on a multiple"),
        pytest.param([1, -1], [(0, 1, 1), (0, 1, 0)], "optimal", 0, id="epsilon is positive with no negative cost"),
        pytest.param([2, -2], [(0, 1, 1, 1, 3)], "optimal", 2, id="a lower bound"),
        pytest.param([0, -1], [(0, 1, 1)], "infeasible", None, id="unbalanced"),
        pytest.param([0, 0], [(0, 1, -1), (1, 0, 0)], "unbounded", None, id="a negative cycle"),
        pytest.param([1, 0, -1], [(0, 1, -1), (1, 0, 0)], "infeasible", None, id="a negative cycle but no flow"),
        pytest.param([0], [(0, 0, -1, 0, 0), (0, 0, -2, 0, 3)], "optimal", -6, id="a loop enters and leaves"),
        pytest.param([1, -1], [(0, 1, "1/3"), (0, 1, "sqrt(2)")], "optimal", Fraction(1, 3), id="no floor"),
    ],
)
def test_small_cases(method, supply, arcs, status, objective):
    problem = xf.MinCostFlow(dict(enumerate(supply)), [xf.Arc(*arc) for arc in arcs])
    solution = xf.solve(problem, method, meter=True)
    assert (solution.status, solution.objective) == (status, objective)
