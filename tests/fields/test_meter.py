import json
import math

import pytest

import exactflow as xf
from exactflow.fields.meter import Meter, unwrap
from tests.cli.running import run
from tests.corpus import ROOT


def test_the_meter_counts_operations_and_keeps_division_exact():
    meter = Meter()
    x = meter.wrap(2**70)
    assert unwrap((x * x - 1) / 2) * 2 == 2**140 - 1
    assert x > 3
    assert (meter.operations, meter.max_bits) == (4, 141)


@pytest.mark.parametrize("escape", [float, int, math.floor, hash, lambda x: x // 2, lambda x: x % 2, lambda x: x * 0.5])
def test_a_method_that_leaves_the_arithmetic_model_fails(escape):
    with pytest.raises(TypeError):
        escape(Meter().wrap(7))


def test_metered_results_are_plain_numbers():
    solution = xf.solve(xf.MinCostFlow({0: 3, 1: -3}, [xf.Arc(0, 1, xf.sqrt(2))]), meter=True)
    assert (solution.flow, solution.objective) == ([3], xf.sqrt(18))
    assert solution.stats["operations"] > 0 < solution.stats["max_bits"]


def test_measure_shows_flat_and_rising_lines(tmp_path):
    result = run("measure", "--family", "figure-4", "--method", "orlin,rhs-scaling", "--digits", "10,40", "--json")
    flat, still_flat, low, high = (reading["operations"] for reading in json.loads(result.out))
    assert flat == still_flat
    assert high > 3 * low


@pytest.mark.parametrize("example", ["depots.min", "pipes.max", "crews.asn", "euclid.json"])
def test_measure_magnifies_a_file_and_plots(tmp_path, example):
    pytest.importorskip("matplotlib")
    result = run("measure", ROOT / "certificates" / example, "--digits", "2,9", "-o", tmp_path / "plot.svg")
    assert (result.status, result.err) == (0, "")
    assert "rhs-scaling" in result.out and "rhs-scaling" in (tmp_path / "plot.svg").read_text()


@pytest.mark.parametrize("arguments", ["--digits 0", "--method dinic", "-o plot.txt", "x.min --family random"])
def test_measure_refuses_bad_arguments(arguments):
    assert run("measure", *arguments.split()).status == 2
