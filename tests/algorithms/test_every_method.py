"""The common suite: every method in the table, on every kind that it takes. `solve` verifies each result."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactflow as xf
from exactflow.solving import METHODS
from tests import corpus, reference
from tests.strategies import NUMBERS, PROBLEMS

PAIRS = [(name, kind) for name, method in METHODS.items() for kind in method.kinds]


def is_small(row):
    return row["status"] != "refused" and int(row.get("arcs", 0)) <= 700


@pytest.mark.parametrize("row", corpus.rows("cases", "dialects", "instances", where=is_small))
def test_corpus(row):
    problem = xf.read(row["path"])
    for method in (name for name, kind in PAIRS if kind == problem.kind):
        solution = xf.solve(problem, method)
        assert solution.status == row["status"], method
        assert solution.objective == (Fraction(row["objective"]) if row["objective"] else None), method


@pytest.mark.parametrize("numbers", NUMBERS)
@pytest.mark.parametrize("kind", PROBLEMS)
@given(data=st.data())
def test_agrees_with_the_reference(kind, numbers, data):
    problem = data.draw(PROBLEMS[kind](NUMBERS[numbers]))
    expected = reference.solve(problem)
    for method in (name for name, taken in PAIRS if taken == kind):
        solution = xf.solve(problem, method)
        assert (solution.status, solution.objective) == expected, method
        assert xf.verify(solution.certificate, problem), method
        assert solution.explain().startswith(solution.status)


@pytest.mark.parametrize(
    ("problem", "status", "objective"),
    [
        (xf.MinCostFlow({}, []), "optimal", 0),
        (xf.MinCostFlow({"a": 0}, []), "optimal", 0),
        (xf.MinCostFlow({"a": 1, "b": -1}, []), "infeasible", None),
        (xf.MinCostFlow({}, [xf.Arc("a", "a", -1)]), "unbounded", None),
        (xf.MinCostFlow({}, [xf.Arc("a", "a", 1, -xf.inf, 0)]), "unbounded", None),
        (xf.MaxFlow("s", "t", []), "optimal", 0),
        (xf.MaxFlow("s", "t", [xf.Arc("t", "s", lower=1, upper=2)]), "optimal", -1),
        (xf.MaxFlow("s", "t", [xf.Arc("t", "s", lower=-xf.inf, upper=2)]), "unbounded", None),
        (xf.MaxFlow("s", "t", [xf.Arc("s", "a", upper=1), xf.Arc("a", "t", lower=2)]), "infeasible", None),
        (xf.MaxFlow.from_arrays([0], [5], [3], 0, 5), "optimal", 3),
        (xf.Transportation([], [], []), "optimal", 0),
        (xf.Transportation([], [0, 0], []), "optimal", 0),
        (xf.Transportation([1], [2], [[1]]), "infeasible", None),
        (xf.Assignment([]), "optimal", 0),
        (xf.Assignment([[], []]), "optimal", 0),
        (xf.Assignment([[None, None]]), "infeasible", None),
        (xf.Assignment([[None], [None]]), "infeasible", None),
    ],
    ids=repr,
)
def test_empty_and_odd_networks(problem, status, objective):
    for method in (name for name, kind in PAIRS if kind == problem.kind):
        solution = xf.solve(problem, method)
        assert (solution.status, solution.objective) == (status, objective), method
        assert xf.verify(solution.certificate, problem), method
