import pickle
from fractions import Fraction

import numpy as np
import pytest

import exactflow as xf


def test_min_cost_flow_results_use_the_users_labels():
    arcs = [xf.Arc("plant", (1, 2), cost="0.1", upper="5/2"), xf.Arc("plant", (1, 2), cost=2)]
    solution = xf.solve(xf.MinCostFlow({"plant": 4, (1, 2): -4}, arcs))
    assert solution.flow == [Fraction(5, 2), Fraction(3, 2)]
    assert solution.objective == Fraction(13, 4)
    assert solution.potentials[1, 2] - solution.potentials["plant"] == 2
    assert solution.cut is solution.cycle is solution.pairs is None
    assert pickle.loads(pickle.dumps(solution)).certificate.to_json() == solution.certificate.to_json()


def test_max_flow_gives_the_cut_nearest_the_source():
    solution = xf.solve(
        xf.MaxFlow("s", "t", [xf.Arc("s", "a", upper=5), xf.Arc("a", "b", upper=2), ("b", "t", 0, 0, 2)])
    )
    assert (solution.objective, solution.cut) == (2, {"s", "a"})


def test_matrix_results():
    plan = xf.solve(xf.Transportation(["1/2", "1/2"], ["1/3", "2/3"], [[1, 2], [3, 1]], rows=["x", "y"]))
    assert plan.flow == {("x", 0): Fraction(1, 3), ("x", 1): Fraction(1, 6), ("y", 1): Fraction(1, 2)}
    assert plan.potentials["rows"][0] + plan.potentials["columns"][1] == 2
    assert xf.solve(xf.Assignment([[1, 9], [8, -xf.inf], [7, xf.inf]], maximize=True)).pairs == [(0, 1), (1, 0)]
    stuck = xf.solve(xf.Assignment([[1, None, None], [2, None, None]]))
    assert stuck.cut == {"rows": [0, 1], "columns": [0]}
    assert "2 rows can be matched only with 1 column" in stuck.explain()


def test_sparse_matrices_keep_stored_zeros_and_forbid_the_rest():
    sparse = pytest.importorskip("scipy.sparse")
    expected = xf.Assignment([[0, None], [4, 0.5]])
    assert xf.Assignment(sparse.coo_array(([0, 4, 0.5], ([0, 1, 1], [0, 0, 1]))).tocsr()) == expected
    assert xf.Assignment({(0, 0): 0, (1, 0): 4, (1, 1): "1/2"}) == expected
    assert xf.Assignment({"shape": [2, 2], "entries": [[1, 1, "0.5"], [0, 0, 0], [1, 0, 4]]}) == expected
    assert xf.Assignment(np.array([[0, np.inf], [4, 0.5]])) == expected
    assert xf.Assignment(np.ma.masked_array([[0, 1], [4, 0.5]], [[0, 1], [0, 0]])) == expected


@pytest.mark.parametrize("dtype", ["int8", "uint64", ">i4", "float16", "float32", "float64", "object"])
def test_arrays_of_any_type_and_stride_are_copied(dtype):
    table = np.array([[0, 1, 3, 2], [0, 1, 5, 9]], dtype=dtype)
    problem = xf.MinCostFlow.from_arrays(table[:, 0], table[:, 1], table[:, 2], [4, -4], upper=table[:, 3])
    table[:] = 0
    assert xf.solve(problem).objective == 16


def test_mixed_lists_lose_no_digits():
    problem = xf.MinCostFlow.from_arrays([0, 0], [1, 1], [2**53 + 1, 0.5], [2**63, -(2**63)], upper=[None, 1])
    assert xf.solve(problem).objective == (2**63 - 1) * (2**53 + 1) + Fraction(1, 2)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: xf.MinCostFlow({}, [xf.Arc("a", "b", 0, 3, "5/2")]), "lower bound 3, above its upper bound 5/2"),
        (lambda: xf.MinCostFlow({}, [xf.Arc("a", "b", lower=xf.inf)]), "lower bound of arc 0"),
        (lambda: xf.MinCostFlow({"a": float("nan")}, []), "supply of node 'a'"),
        (lambda: xf.MinCostFlow({1: 1, "1": -1}, []), "same name"),
        (lambda: xf.MinCostFlow({}, [xf.Arc([], "b")]), "not hashable"),
        (lambda: xf.MinCostFlow({}, ["ab"]), "not an Arc"),
        (lambda: xf.MinCostFlow([1, -1], []), "from_arrays"),
        (lambda: xf.MinCostFlow.from_arrays([0], [2], [1], [0, 0]), r"heads\[0\] is 2"),
        (lambda: xf.MinCostFlow.from_arrays([-1], [1], [1], [0, 0]), r"tails\[0\] is -1"),
        (lambda: xf.MinCostFlow.from_arrays([0], [1], [1, 2], [0, 0]), "1 arcs but 2 costs"),
        (lambda: xf.MinCostFlow.from_arrays(np.zeros((1, 1)), [1], [1], [0, 0]), "one dimension"),
        (lambda: xf.MaxFlow("s", "s", []), "same node"),
        (lambda: xf.MaxFlow("s", "t", [xf.Arc("s", "t", 5)]), "upper="),
        (lambda: xf.Transportation([-1], [-1], [[1]]), "must not be negative"),
        (lambda: xf.Transportation([1], [1], [[1, 2]]), "1 by 2"),
        (lambda: xf.Assignment([[1, 2], [3]]), "row 1"),
        (lambda: xf.Assignment([[-xf.inf]]), "row 0, column 0"),
        (lambda: xf.Assignment({"shape": [1, 1], "entries": [[0, 0, 1], [0, 0, 2]]}), "twice"),
        (lambda: xf.Assignment({"shape": [10**12, 1], "entries": []}), "limit"),
        (lambda: xf.solve("file.min"), "exactflow.read"),
        (lambda: xf.solve(xf.Assignment([]), "autto"), "did you mean 'auto'"),
    ],
)
def test_bad_problems_are_refused_with_the_place_and_cause(build, message):
    with pytest.raises(xf.InputError, match=message):
        build()
