"""Dinic's bounds, which make the methods that call it strongly polynomial."""

import random
from itertools import pairwise

import pytest

import exactflow as xf
from exactflow.algorithms.maxflow import dinic
from exactflow.algorithms.residual import Residual
from exactflow.algorithms.run import Run
from exactflow.model.network import Network


def random_network(seed, unit):
    rng = random.Random(seed)
    nodes = rng.randint(4, 14)
    tail, head = ([rng.randrange(nodes) for _ in range(4 * nodes)] for _ in range(2))
    upper = [rng.randint(0, 3) + rng.randint(0, 3) * unit for _ in tail]
    return Network([30, 5, *[0] * (nodes - 4), -5, -30], tail, head, [0] * len(tail), [0] * len(tail), upper)


def distances(residual, sources):
    arrival = residual.search(sources)
    far = residual.network.node_count
    return [len(residual.path_to(node, arrival)) if node in arrival else far for node in range(far)]


@pytest.mark.parametrize("unit", [1, xf.sqrt(2)], ids=str)
def test_distances_rise_and_phases_are_few(monkeypatch, unit):
    levels, history, most = dinic.levels, [], 0

    def watched(residual, out, sources, sinks):
        distance = distances(residual, sources)
        history.append((distance, min((distance[sink] for sink in sinks), default=len(distance))))
        return levels(residual, out, sources, sinks)

    monkeypatch.setattr(dinic, "levels", watched)
    for seed in range(60):
        network, run = random_network(seed, unit), Run()
        history.clear()
        dinic.ship(Residual(network), list(network.supply), run)
        phases = run.counters.get("phases", 0)
        assert len(history) - 1 == phases < network.node_count
        assert run.counters.get("augmentations", 0) <= phases * (network.arc_count + network.node_count)
        for (before, nearest_before), (after, nearest_after) in pairwise(history):
            assert all(old <= new for old, new in zip(before, after))
            assert nearest_before < nearest_after
        most = max(most, phases)
    assert most >= 4


def test_paths_of_every_length_attain_the_phase_bound():
    arcs = [xf.Arc(node, node + 1, upper=10) for node in range(8)] + [xf.Arc(node, "t", upper=1) for node in range(9)]
    assert xf.solve(xf.MaxFlow(0, "t", arcs), "dinic").stats["phases"] == 9
