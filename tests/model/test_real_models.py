"""Ranges, slack, normalised masses, floats and the cheapest maximum flow, each against the slow reference."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactflow as xf
from tests import reference
from tests.strategies import NUMBERS, PROBLEMS, ranged_flows

numbers = st.sampled_from(["small", "degenerate", "fractions", "quadratic"]).map(NUMBERS.get)


def certified(problem, method="auto"):
    solution = xf.solve(problem, method)
    verdict = xf.verify(solution.certificate, problem)
    assert (verdict.reason, verdict.status, verdict.objective) == (None, solution.status, solution.objective)
    assert solution.explain().startswith(solution.status)
    return solution


@pytest.mark.parametrize("method", ["auto", "orlin"])
@given(problem=numbers.flatmap(ranged_flows) | numbers.flatmap(PROBLEMS["min-cost-max-flow"]))
def test_ranges_and_cheapest_maximum_flows(problem, method):
    solution = certified(problem, method)
    assert (solution.status, solution.objective) == reference.solve(problem)
    assert xf.audit(problem, solution).verdict == "exact"


@given(numbers.flatmap(PROBLEMS["min-cost-flow"]) | numbers.flatmap(PROBLEMS["transportation"]))
def test_slack_ships_the_most_and_then_pays_the_least(problem):
    solution = certified(problem.with_slack())
    assert (solution.status, solution.value, solution.objective) == reference.solve_with_slack(problem)
    assert "differ in slack" in xf.verify(solution.certificate, problem).reason


def test_normalized_masses_are_certified_as_stated():
    solution = certified(xf.Transportation([1, 2], [5, 5], [[1, 2], [4, 1]]).normalized())
    assert solution.objective == Fraction(1, 3) + Fraction(4, 6) + Fraction(1, 2)
    stated = solution.certificate.to_dict()["problem"]
    assert (stated["supply"], stated["demand"], stated["normalize"]) == (["1", "2"], ["5", "5"], True)


@pytest.mark.parametrize(
    ("supply", "flag"),
    [([5, 5], "--slack"), ([0, "1/2"], "--slack"), (["0.3333333333", "0.6666666666"], "--normalize")],
)
def test_an_imbalance_names_the_flag_that_fits(supply, flag):
    assert flag in xf.solve(xf.Transportation(supply, [1], [[1], [2]])).explain()


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: xf.MinCostFlow({"a": (2, 1)}, []), "the low end is the higher"),
        (lambda: xf.MinCostFlow({"a": (1, 2, 3)}, []), "not a number or a range"),
        (lambda: xf.MinCostFlow({"a": (0, 1)}, []).with_slack(), "not ranges"),
        (lambda: xf.Assignment([[1]]).normalized(), "min-cost-flow or transportation"),
        (lambda: xf.MinCostFlow({"a": 1}, []).normalized(), "positive rational"),
    ],
)
def test_options_that_make_no_sense_are_refused(build, message):
    with pytest.raises(xf.InputError, match=message):
        build()


@pytest.mark.parametrize(("floats", "cost"), [("binary", Fraction(1 / 3)), ("fraction", Fraction(1, 3))])
def test_decimals_in_a_file_can_stand_for_floats(tmp_path, floats, cost):
    path = tmp_path / "third.min"
    path.write_text(f"p min 2 1\nn 1 1\nn 2 -1\na 1 2 0 1 {1 / 3}\n")
    solution = xf.solve(xf.read(path, floats=floats))
    assert solution.objective == cost
    assert "the package read" in xf.verify(solution.certificate, path, floats=floats).note
    assert not xf.verify(solution.certificate, path)
