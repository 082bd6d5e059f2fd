"""The labelled monotonic build-up simplex. A wrong label rule still finds the maximum, so the steps are checked too."""

import random
from collections import Counter
from math import inf

import pytest

import exactflow as xf
from exactflow.algorithms.maxflow import mbu, mbu_feasibility, mbu_steps
from exactflow.algorithms.run import Run
from exactflow.model.network import Network


def problem_of(arcs, source="s", sink="t"):
    return xf.MaxFlow(source, sink, [xf.Arc(tail, head, 0, lower, upper) for tail, head, lower, upper in arcs])


def random_problem(seed, shape):
    """Bounds round a hidden circulation, so that most problems are feasible."""
    rng = random.Random(seed)
    nodes, arcs = rng.randint(4, 14), []
    for _ in range(nodes):
        walk, amount = rng.choices(range(nodes), k=rng.randint(2, 5)), rng.randint(0, 4)
        for tail, head in zip(walk, walk[1:] + walk[:1]):
            lower, upper = amount - rng.randint(0, 2), amount + rng.randint(0, 6)
            if shape == "unit":
                lower, upper = int(amount == 4 and rng.random() < 0.5), 1
            elif shape == "infinite":
                lower, upper = rng.choice([lower] * 6 + [-xf.inf]), rng.choice([upper] * 3 + [xf.inf])
            elif shape == "tight" and rng.random() < 0.1:
                lower = upper
            arcs.append((tail, head, lower, upper))
    rng.shuffle(arcs)
    return problem_of(arcs, 0, nodes - 1)


def ends(tree, edge):
    return tree.residual.target[edge ^ 1], tree.residual.target[edge]


def open_edges(tree):
    return [e for e, room in enumerate(tree.residual.room) if not tree.basic[e >> 1] and (room is None or room > 0)]


def tree_edges(tree, without=-1):
    return [e for e in range(len(tree.residual.room)) if tree.basic[e >> 1] and e >> 1 != without >> 1]


def broken(tree):
    return {edge: -room for edge, room in enumerate(tree.residual.room) if room is not None and room < 0}


def distances(origin, pairs):
    pairs, distance = list(pairs), {origin: 0}
    while layer := {w: distance[v] + 1 for v, w in pairs if v in distance and w not in distance}:
        distance |= layer
    return distance


def part(tree, node, without):
    return set(distances(node, (ends(tree, edge) for edge in tree_edges(tree, without))))


class Watch:
    """Checks every pivot against labels that it works out from their definition."""

    def __init__(self, monkeypatch):
        self.seen = Counter()
        self.drive, self.mend = mbu.drive, mbu_feasibility.mend
        monkeypatch.setattr(mbu, "drive", self.phase)
        monkeypatch.setattr(mbu, "pivot", self.pivot)
        monkeypatch.setattr(mbu_feasibility, "mend", self.feasibility_phase)
        monkeypatch.setattr(mbu_feasibility, "pivot", self.feasibility_pivot)

    def begin(self, tree, driving):
        self.driving, self.amount, self.pivots, self.entered = driving, 0, 0, {}
        self.n = len(tree.up) - 1
        self.m = len(tree.basic) - self.n - 1

    def dual_infeasible(self, tree):
        side = part(tree, tree.root, 2 * self.m)
        return {edge for edge in open_edges(tree) if [v in side for v in ends(tree, edge)] == [True, False]}

    def labels(self, tree):
        g, h = ends(tree, self.driving)
        side = part(tree, g, 2 * self.m)
        pairs = [ends(tree, edge) for edge in tree_edges(tree) + open_edges(tree)]
        to_g = distances(g, ((w, v) for v, w in pairs if v in side and w in side))
        return to_g | distances(h, ((v, w) for v, w in pairs if v not in side and w not in side))

    def phase(self, tree, driving, *rest):
        self.begin(tree, driving)
        before = self.dual_infeasible(tree)
        assert driving in before and not broken(tree)
        unlimited = self.drive(tree, driving, *rest)
        assert not broken(tree) and self.pivots <= 2 * self.n * self.m
        assert unlimited or self.dual_infeasible(tree) <= before - {driving}
        return unlimited

    def pivot(self, tree, entering, leaving, amount, run):
        assert amount >= self.amount
        self.amount, self.pivots = amount, self.pivots + 1
        if entering == self.driving:
            return mbu_steps.pivot(tree, entering, leaving, amount, run)
        before, (g, h) = self.labels(tree), ends(tree, self.driving)
        side = part(tree, ends(tree, leaving)[0], 2 * self.m)
        near = side & part(tree, g if g in side else h, leaving)
        candidates = {}
        for edge in open_edges(tree):
            outer, inner = ends(tree, edge ^ (g not in side))[::-1]
            if outer in near and inner in side - near:
                candidates[edge] = before[outer]
        assert candidates[entering ^ 1] == min(candidates.values())
        self.seen["choice in S" if g in side else "choice in Z"] += len(set(candidates.values())) > 1

        mbu_steps.pivot(tree, entering, leaving, amount, run)
        after = self.labels(tree)
        assert all(after[v] >= before[v] for v in before)
        assert all(edge ^ 1 in tree.cycle(self.driving) and by <= amount for edge, by in broken(tree).items())
        if entering >> 1 in self.entered:
            assert sum(after[v] for v in ends(tree, entering)) >= self.entered[entering >> 1] + 2
            self.seen["second entry"] += 1
        self.entered[entering >> 1] = sum(before[v] for v in ends(tree, entering))

    def feasibility_labels(self, tree):
        pairs = (ends(tree, edge) for edge in tree_edges(tree, self.driving) + open_edges(tree))
        return distances(tree.residual.target[self.driving], pairs)

    def feasibility_phase(self, tree, driving, run):
        self.begin(tree, driving)
        cut = self.mend(tree, driving, run)
        assert self.pivots <= self.n * self.m
        assert cut or driving ^ 1 not in broken(tree)
        return cut

    def feasibility_pivot(self, tree, entering, leaving, amount, run):
        before, faults = self.feasibility_labels(tree), set(broken(tree))
        inside = part(tree, tree.residual.target[self.driving], self.driving)
        label = before[ends(tree, entering)[0]]
        assert label + 1 == min(before[v] for v in before if v not in inside)
        assert label > self.entered.get(entering >> 1, -1)
        self.seen["second feasibility entry"] += entering >> 1 in self.entered
        self.entered[entering >> 1], self.pivots = label, self.pivots + 1

        mbu_steps.pivot(tree, entering, leaving, amount, run)
        assert set(broken(tree)) <= faults
        if leaving != self.driving:
            assert all(now >= before.get(v, inf) for v, now in self.feasibility_labels(tree).items())


def test_labels_and_build_up_at_every_pivot(monkeypatch):
    watch = Watch(monkeypatch)
    for shape in ("finite", "unit", "infinite", "tight"):
        for seed in range(60):
            problem = random_problem(seed, shape)
            solution, expected = xf.solve(problem, "mbu"), xf.solve(problem, "dinic")
            assert (solution.status, solution.objective) == (expected.status, expected.objective)
            watch.seen[solution.status] += 1
    wanted = ("choice in S", "choice in Z", "optimal", "infeasible", "unbounded")
    assert all(watch.seen[event] for event in wanted), watch.seen


@pytest.mark.parametrize(
    ("seed", "shape", "event"),
    [
        (1178, "infinite", "second entry"),
        (3416, "finite", "second entry"),
        (2050, "finite", "second feasibility entry"),
        (3468, "tight", "second feasibility entry"),
    ],
)
def test_labels_rise_before_an_arc_enters_again(seed, shape, event, monkeypatch):
    """Few networks make an arc enter twice in one phase; these do."""
    watch = Watch(monkeypatch)
    xf.solve(random_problem(seed, shape), "mbu")
    assert watch.seen[event]


@pytest.mark.parametrize("lower", [0, 1])
def test_a_complete_matching_does_not_cycle(lower, monkeypatch):
    Watch(monkeypatch)
    arcs = [(row, -column, 0, 1) for row in range(1, 8) for column in range(1, 8)]
    arcs += [arc for v in range(1, 8) for arc in (("s", v, lower, 1), (-v, "t", 0, 1))]
    assert xf.solve(problem_of(arcs), "mbu").objective == 7


@pytest.mark.parametrize(
    ("arcs", "value"),
    [
        pytest.param([("s", "t", 0, 3)], 3, id="own bottleneck"),
        pytest.param([("t", "s", -3, 2)], 3, id="own bottleneck, backwards"),
        pytest.param([("s", "a", 0, 0), ("s", "a", 0, 0), ("a", "t", 0, 1)], 0, id="fixed parallel arcs"),
        pytest.param([("t", "s", 1, 2)], -1, id="negative maximum"),
        pytest.param([("s", "s", 1, 2), ("a", "b", 1, 2), ("b", "a", 2, 3)], 0, id="loop and island"),
    ],
)
def test_cases_that_the_paper_leaves_out(arcs, value):
    assert xf.solve(problem_of(arcs), "mbu").objective == value


@pytest.mark.parametrize(
    ("upper", "flows", "path"),
    [([1, 3, 2], [[1, -1, 0], [1, 1, 2]], None), ([1, None, None], [[1, -1, 0]], [2, 4])],
    ids=["finite", "unbounded"],
)
def test_the_entering_arc_leaves_its_bounds_until_the_phase_ends(upper, flows, path):
    tree = mbu_steps.starting_tree(Network([0] * 3, [0, 0, 1], [1, 1, 2], [0] * 3, [0] * 3, upper), 0, 2)
    tree.exchange(0, tree.up[1])
    steps = []

    def listen(counter, number, details):
        if counter == "pivots":
            steps.append(tree.residual.flow()[:3])

    assert mbu.maximise(tree, 2, Run(listener=listen)) == path
    assert steps == flows
    assert not broken(tree)


@pytest.mark.parametrize(("outer", "value"), [(4, 9), (2, 5)])
def test_a_network_on_which_augmenting_paths_need_not_end(outer, value):
    arcs = [("b", "a", 0, 1), ("b", "c", 0, 1), ("d", "c", 0, (xf.sqrt(5) - 1) / 2)]
    arcs += [(tail, head, 0, outer) for tail, head in ("sa", "sb", "sd", "at", "ct", "dt")]
    assert xf.solve(problem_of(arcs), "mbu").objective == value
