"""Hypothesis strategies for small problems of every kind."""

from fractions import Fraction

from hypothesis import strategies as st

import exactflow as xf


def number(value):
    """Anything that a problem accepts, as an exact number."""
    return xf.MinCostFlow({0: value}, []).supply[0]


CUBE_ROOT = number("2^(1/3)")
small = st.integers(-6, 6)
degenerate = st.integers(-1, 1)
near_word_limits = small | st.builds(
    lambda power, sign, offset: sign * 2**power + offset,
    st.sampled_from([31, 32, 53, 56, 58, 59, 60, 61, 62, 63, 64]),
    st.sampled_from([1, -1]),
    st.integers(-2, 2),
)
fractions = st.fractions(-6, 6, max_denominator=12)
# Ties that only digits far beyond a machine word can break.
hairs = st.builds(lambda a, b, k: a + Fraction(b, 7**k), st.integers(-2, 2), degenerate, st.sampled_from([30, 31, 90]))
quadratic = st.builds(lambda a, b: a + b * xf.sqrt(2), st.integers(-3, 3), st.integers(-2, 2))
surds = st.builds(
    lambda a, b, r: a + b * xf.sqrt(r), st.integers(-3, 3), st.integers(-2, 2), st.sampled_from([2, 3, 6, 8])
)
cubic = st.builds(lambda a, b, c: a + b * CUBE_ROOT + c * CUBE_ROOT**2, small, degenerate, degenerate)
NUMBERS = {
    "quadratic": quadratic,
    "surds": surds,
    "cubic": cubic,
    "small": small,
    "degenerate": degenerate,
    "words": near_word_limits,
    "fractions": fractions,
    "hairs": hairs,
}


@st.composite
def arcs_with_flow(draw, nodes, costs, amounts):
    """Arcs, and a flow within their bounds."""
    arcs, flow, node = [], [], st.integers(0, nodes - 1)
    for _ in range(draw(st.integers(0, 8))):
        shape = draw(st.sampled_from(["plain"] * 4 + ["open", "open", "range", "from", "to", "free"]))
        low, amount, high = sorted(draw(amounts) for _ in range(3))
        if shape in ("plain", "open"):
            low, amount, high = 0, amount - low, high - low
        lower, upper = (
            -xf.inf if shape in ("to", "free") else low,
            xf.inf if shape in ("open", "from", "free") else high,
        )
        arcs.append(xf.Arc(draw(node), draw(node), draw(costs), lower, upper))
        flow.append(amount)
    return arcs, flow


@st.composite
def min_cost_flows(draw, numbers):
    nodes = draw(st.integers(1, 5))
    arcs, flow = draw(arcs_with_flow(nodes, numbers, numbers))
    supply = dict.fromkeys(range(nodes), 0)
    for arc, amount in zip(arcs, flow):
        supply[arc.tail] += amount
        supply[arc.head] -= amount
    if draw(st.integers(0, 3)) == 3:  # This may make it infeasible.
        moved = draw(numbers)
        supply[0] += moved
        supply[nodes - 1] -= moved * draw(st.sampled_from([1, 1, 1, 0]))
    return xf.MinCostFlow(supply, arcs)


@st.composite
def max_flows(draw, numbers):
    nodes = draw(st.integers(2, 5))
    return xf.MaxFlow(0, nodes - 1, draw(arcs_with_flow(nodes, st.just(0), numbers))[0])


@st.composite
def matrices(draw, entries, shape=None):
    height, width = shape or (draw(st.integers(1, 4)), draw(st.integers(1, 4)))
    return [[draw(entries) for _ in range(width)] for _ in range(height)]


@st.composite
def transportations(draw, numbers):
    plan = draw(matrices(numbers.map(abs)))
    cost = draw(matrices(st.one_of(numbers, numbers, st.none()), (len(plan), len(plan[0]))))
    return xf.Transportation([sum(row) for row in plan], [sum(column) for column in zip(*plan)], cost)


def assignments(numbers):
    return st.builds(xf.Assignment, matrices(st.one_of(numbers, numbers, st.none())), st.booleans())


PROBLEMS = {
    "min-cost-flow": min_cost_flows,
    "max-flow": max_flows,
    "transportation": transportations,
    "assignment": assignments,
}


def problems(numbers=small | fractions):
    return st.one_of(*(strategy(numbers) for strategy in PROBLEMS.values()))
