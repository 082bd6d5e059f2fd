"""The shortcuts for columns of words, dense matrices and doubles decide exactly as the definitions do."""

import math
from array import array
from fractions import Fraction
from itertools import product

import pytest

from exactflow import verifier
from exactflow.verifier import Arcs
from tests.verifier import columns
from tests.verifier.false_claims import FALSE_CLAIMS
from tests.verifier.forging import HONEST, encoded

BOUNDS = [0, 1, -1, 128, 255, -256, 2**55, -(2**56), 2**63 - 1, -(2**63)]


@pytest.mark.parametrize("base", HONEST)
def test_honest_proof_is_accepted_in_compact_columns(base):
    for _, *packed in columns.packings(*columns.read(encoded(base))):
        assert columns.refusal(*packed) is None


@pytest.mark.parametrize("forgery", FALSE_CLAIMS, ids=lambda forgery: forgery.name)
def test_false_proof_is_refused_in_compact_columns(forgery):
    try:
        stated = columns.read(forgery.data)
    except verifier.Invalid as cause:  # before any column is made
        assert forgery.reason in str(cause)
        return
    for _, *packed in columns.packings(*stated):
        assert forgery.reason in columns.refusal(*packed)


@pytest.mark.parametrize("pack", [list, columns.words])
@pytest.mark.parametrize("usual", [None, 5])
def test_every_odd_arc_is_found(pack, usual):
    for k, low, high in product(range(3), [0, 1, -1, None], [*BOUNDS, None, Fraction(-1, 2)]):
        lower, upper = [0] * 3, [usual] * 3
        lower[k], upper[k] = low, high
        ordinary = low == 0 and (high is None or high >= 0)
        assert verifier.odd_arcs(Arcs([0] * 3, [1] * 3, pack(lower), pack(upper), [0] * 3)) == [k] * (not ordinary)


@pytest.mark.parametrize("low", [1, -1, None])
def test_arcs_are_odd_also_when_all_are_alike(low):
    assert verifier.odd_arcs(Arcs([0] * 2, [1] * 2, [low] * 2, [None] * 2, [0] * 2)) == [0, 1]


def test_sweep_holds_each_arc_to_its_bounds_and_its_reduced_cost():
    for c, x, high, p in product(range(-2, 3), range(-1, 4), [0, 1, 2, None], product(range(-1, 2), repeat=2)):
        r, sent = c + p[0] - p[1], [0, 0, 0, 0]
        sound = x >= 0 and (high is None or x <= high) and (r <= 0 or x == 0) and (r >= 0 or x == high)
        arcs = Arcs([2, 0, 2], [3, 1, 3], [0] * 3, [9, high, 9], [3, c, 3])
        assert verifier.sweep(arcs, [1, x, 1], [*p, 0, 3], sent) == (6 + c * x if sound else None)
        assert not sound or sent == [x, -x, 2, -2]


def matrix_arcs(cells, rows, cost):
    tail, head = array("q", [i for i, _ in cells]), array("q", [rows + j for _, j in cells])
    return Arcs(tail, head, [0] * len(cells), [None] * len(cells), cost)


FULL = list(product(range(2), range(3)))
LAYOUTS = {
    "row by row": FULL,
    "column by column": sorted(FULL, key=lambda cell: cell[::-1]),
    "rows exchanged": FULL[3:] + FULL[:3],
    "columns exchanged in one row": FULL[:3] + FULL[:2:-1],
    "a cell short": FULL[:-1],
    "a cell twice": [*FULL, FULL[0]],
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("pack", [list, columns.words, columns.doubles])
@pytest.mark.parametrize("unit", [1, Fraction(1, 4)])
def test_only_arcs_without_flow_or_gain_are_set_aside(layout, pack, unit):
    cells, p = LAYOUTS[layout], [unit * x for x in (-30, 700, 10, -2000, 50)]
    for k, (x, r) in product(range(len(cells)), [(0, -unit), (1, unit), (-1, unit), (0, unit)]):
        cost = [p[2 + j] - p[i] + (r if at == k else unit) for at, (i, j) in enumerate(cells)]
        flow = [x * (at == k) for at in range(len(cells))]
        assert verifier.busy_arcs(matrix_arcs(cells, 2, pack(cost)), flow, p, 2) == [k] * (x != 0 or r < 0)


@pytest.mark.parametrize("rows", [0, 1], ids=["listed", "dense"])
@pytest.mark.parametrize("decimal", [False, True])
def test_rounding_never_hides_a_negative_reduced_cost(rows, decimal):
    sizes = [0.0, 5e-324, 2e-308, 2.0**-1000, 0.1, 0.3, 1.0, 2.0**53, 1e22, 1e300, 1.7e308]
    for c, tail in product(
        [*sizes, *(-x for x in sizes)], [0, Fraction(1, 3), Fraction(-1, 10), 2**53 + 1, -(10**40), 2**1024]
    ):
        cost = verifier.Doubles(array("d", [c]), decimal)
        assert cost[0] == (Fraction(repr(c)) if decimal else c)
        p = [tail, tail + cost[0] + Fraction(1, 2**1200)]
        assert verifier.busy_arcs(matrix_arcs([(0, 0)], 1, cost), [0], p, rows) == [0]


@pytest.mark.parametrize("rows", [0, 1], ids=["listed", "dense"])
@pytest.mark.parametrize("pack", [list, columns.doubles])
@pytest.mark.parametrize("base", ["two spellings", "alpha"])
def test_enclosures_never_hide_a_negative_reduced_cost(rows, pack, base):
    root, hair = columns.read(encoded(base))[1].objective, Fraction(1, 2**200)
    values = [0, 3, -3, Fraction(1, 2), Fraction(-1, 3), root, root * -7]
    for c, tail in product(values[:4] if pack is columns.doubles else values, values):
        arcs = matrix_arcs([(0, 0)], 1, pack([c]))
        assert verifier.busy_arcs(arcs, [0], [tail, tail + c + hair], rows) == [0]
        assert verifier.busy_arcs(arcs, [0], [tail, tail + c - Fraction(1, 1000)], rows) == []
    arcs = matrix_arcs([(0, 0)], 1, [root])  # Rationals and irrationals must be enclosed on one scale.
    assert [verifier.busy_arcs(arcs, [0], [0, head], rows) for head in (1, 3)] == [[], [0]]
    assert verifier.busy_arcs(matrix_arcs([(0, 0)], 1, pack([1])), [0], [0, root], rows) == [0]


@pytest.mark.parametrize("part", ["cost", "flow", "potentials"])
@pytest.mark.parametrize("inexact", [[0.0, 1.0], array("d", [0, 1]), [math.nan, 1]], ids=repr)
@pytest.mark.parametrize("base", ["min", "raised"])
def test_floats_are_refused_on_every_path(base, part, inexact):
    problem, proof = columns.read(encoded(base))
    if part == "cost":
        problem = problem._replace(arcs=problem.arcs._replace(cost=inexact))
    else:
        proof = proof._replace(**{part: inexact})
    assert columns.refusal(problem, proof) == "a number is not exact"


def test_doubles_keep_their_meaning_when_negated_for_a_maximum():
    problem, proof = columns.read(encoded("wide, most"))
    for decimal, right, wrong in ((True, Fraction("0.1"), Fraction(0.1)), (False, Fraction(0.1), Fraction("0.1"))):
        stated = problem._replace(arcs=problem.arcs._replace(cost=verifier.Doubles(array("d", [0.1, 0]), decimal)))
        assert columns.refusal(stated, proof._replace(objective=right, potentials=[right, 0, 0])) is None
        assert columns.refusal(stated, proof._replace(objective=wrong, potentials=[wrong, 0, 0]))
