"""Checks an exactflow certificate. One file, standard library only, and no code shared with the solvers.

    python -I -S verifier.py CERT... [--problem FILE [--maximize] [--slack] [--normalize]]

Every problem is restated as a circulation: minimise c.x subject to l <= x <= u, with inflow = outflow at each node.
A ground node gets an arc to every other node, whose bounds are what that node may supply. Three facts do the rest.

Optimal. For any potentials p let r = c + p(tail) - p(head). The p terms cancel at each node, so c.y = r.y for every
circulation y. If x is feasible, at l wherever r > 0 and at u wherever r < 0, then r.y >= r.x term by term.

Infeasible. A circulation carries as much out of a node set as into it. So there is none if the lower bounds one way
across the set's boundary add up to more than the upper bounds the other way.

Unbounded. Any amount may be added to a feasible x along a closed walk on which no bound is in the way. If the walk's
cost is negative, the objective has no limit.

Exit status: 0 valid, 1 invalid, 2 a file or argument cannot be used, 3 internal error.
"""

from __future__ import annotations

import gzip
import io
import json
import re
import sys
import zlib
from array import array
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import reduce, total_ordering
from itertools import count, filterfalse, pairwise, product
from math import gcd, isqrt
from operator import neg
from typing import Any, NamedTuple

MAX_DIGITS, MAX_EXPONENT, MAX_NESTING, MAX_NODES, MAX_UNPACKED = 1_000_000, 100_000, 100, 50_000_000, 2**29
MAX_DEGREE, MAX_FIELD_DIGITS, MAX_PRODUCTS = 32, 100_000, 2**17
MATRIX_KINDS = ("transportation", "assignment")
KEYS = {"min-cost-flow": ("kind arcs", "supply slack normalize"), "max-flow": ("kind source sink arcs", ""),
        "min-cost-max-flow": ("kind source sink arcs", ""), "assignment": ("kind cost", "maximize rows columns"),
        "transportation": ("kind supply demand cost", "rows columns slack normalize")}
Number = Any  # exact, never a float; an infinite bound is None


class Invalid(Exception):
    """The certificate does not prove its claim."""


class Unusable(Exception):
    """A file cannot be opened, or the problem file cannot be read."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Invalid(reason)


class Arcs(NamedTuple):
    tail: Sequence[int]
    head: Sequence[int]
    lower: Sequence[Number]
    upper: Sequence[Number]
    cost: Sequence[Number]


class Problem(NamedTuple):
    """In the matrix kinds the first `rows` nodes are rows, the rest are columns, and each allowed cell is an arc."""

    kind: str
    nodes: Sequence[object]  # their names
    arcs: Arcs
    supply: Sequence[Number]  # each a number, or a range (least, most)
    terminals: Sequence[int] = ()  # source and sink
    rows: int = 0
    maximize: bool = False
    slack: bool = False  # ship as much as possible, up to each supply and demand, and then at least cost


class Proof(NamedTuple):
    status: str
    objective: Number = None
    flow: Sequence[Number] = ()
    potentials: Sequence[Number] = ()
    cut: Sequence[int] = ()
    cycle: Sequence[Sequence[int]] = ()
    value: Number = None  # of a min-cost max flow


# ---- The checks ----


def check(problem: Problem, proof: Proof) -> None:
    """Raise Invalid unless the proof establishes its status, and its objective if that status is optimal."""
    n, flow, cut = len(problem.nodes), proof.flow, set(proof.cut)
    require(len(set(problem.terminals)) == len(problem.terminals), "the source and the sink are the same node")
    require(not cut or 0 <= min(cut) <= max(cut) < n, "the cut has a node that does not exist")
    require(len(cut) == len(proof.cut), "the cut repeats a node")
    if problem.kind == "min-cost-max-flow" and proof.status == "optimal":  # It is largest, and cheapest at that value.
        free = problem.arcs._replace(cost=[0] * len(problem.arcs.cost))
        check(problem._replace(kind="max-flow", arcs=free), proof._replace(objective=proof.value))
        supply = [proof.value * ((v == problem.terminals[0]) - (v == problem.terminals[1])) for v in range(n)]
        return check(problem._replace(kind="min-cost-flow", terminals=(), supply=supply), proof)
    arcs, supplies = restate(problem)
    if proof.status == "infeasible":
        return check_cut(arcs, supplies, cut)
    require(len(flow) == len(arcs.tail), f"the flow has {len(flow)} entries for {len(arcs.tail)} arcs")
    sent: list[Number] = [0] * n
    if proof.status == "unbounded":
        check_flow(problem, supplies, flow, range(len(flow)), sent)
        return check_walk(problem, supplies, proof.cycle)
    require(proof.status == "optimal", "unknown status")
    potentials = proof.potentials
    if problem.kind == "max-flow":  # The cut stands for potentials of -1 on the source's side and 0 on the sink's.
        require([v in cut for v in problem.terminals] == [True, False], "the cut must hold the source and not the sink")
        potentials = [-1 if v in cut else 0 for v in range(n)]
    require(len(potentials) == n, "each node must have one potential")
    busy = odd_arcs(arcs)
    plain = not busy and problem.kind not in MATRIX_KINDS and integers(potentials) and integers(flow)
    paid = sweep(arcs, flow, potentials, sent) if plain and integers(arcs.cost) else None
    if paid is None:  # This slower way takes any numbers, and names the arc that fails.
        busy, sent = sorted({*busy, *busy_arcs(arcs, flow, potentials, problem.rows)}), [0] * n
    ranged = check_flow(problem, supplies, flow, busy, sent)
    check_slackness(arcs, flow, potentials, busy, lambda k: arc_name(problem, k))
    check_slackness(supplies, sent, [*potentials, 0], ranged, lambda v: f"the supply of {node_name(problem, v)}")
    paid = total(problem.arcs.cost[k] * flow[k] for k in busy if flow[k]) if paid is None else paid
    value = sent[problem.terminals[0]] if problem.kind == "max-flow" else paid
    if value != proof.objective:
        raise Invalid(f"the objective is claimed to be {show(proof.objective)}, but the flow gives {show(value)}")


def restate(problem: Problem) -> tuple[Arcs, Arcs]:
    """The circulation to minimise: the problem's own arcs, and the arc from the ground to each node."""
    n, arcs, rows = len(problem.nodes), problem.arcs, problem.rows
    least, most, cost = list(problem.supply), list(problem.supply), [0] * n
    for v in [] if is_words(problem.supply) else [v for v, b in enumerate(least) if type(b) is tuple]:
        least[v], most[v] = least[v]
    if problem.slack:  # Suppliers earn more than any path costs, so no saving is worth shipping less.
        reward = 1 + n * max([0, *arcs.cost, *(-1 * c for c in arcs.cost)])
        least, most, cost = [min(b, 0) for b in least], [max(b, 0) for b in most], [-1 * reward * (b > 0) for b in most]
    if problem.terminals:  # Source and sink may supply anything, and the source earns 1 a unit.
        source, sink = problem.terminals
        least[source] = most[source] = least[sink] = most[sink] = None
        cost[source] = -1
    if problem.kind == "assignment" and rows > n - rows:  # On the larger side, a node may stay unmatched.
        least[:rows] = [0] * rows
    if problem.kind == "assignment" and rows < n - rows:
        most[rows:] = [0] * (n - rows)
    if problem.maximize and isinstance(arcs.cost, Doubles):
        arcs = arcs._replace(cost=Doubles(array("d", map(neg, arcs.cost.values)), arcs.cost.decimal))
    elif problem.maximize:
        arcs = arcs._replace(cost=[-1 * c for c in arcs.cost])
    return arcs, Arcs([n] * n, range(n), least, most, cost)


def odd_arcs(arcs: Arcs) -> list[int]:
    """All arcs but those with l = 0 <= u. A word is not negative if its top byte is below 128, like an ASCII code."""
    high, top = arcs.upper, 7 * (sys.byteorder == "little")
    ordinary = high.tobytes()[top::8].isascii() if is_words(high) else high.count(None) == len(high)  # type: ignore[attr-defined]
    if ordinary and arcs.lower.count(0) == len(high):
        return []
    return [k for k, low, high in zip(count(), arcs.lower, high) if low != 0 or (high is not None and high < 0)]


def busy_arcs(arcs: Arcs, flow: Sequence[Number], p: Sequence[Number], rows: int) -> list[int]:
    """Leave out arcs with x = 0 and r >= 0. Unless odd, they meet every condition and add nothing to any sum.

    Exact potentials can be very long, so r is bounded from below through enclosures of its three terms. For costs
    held as doubles, the enclosure of p is wider by e(p) = |p| / 2**48 + 2**-1000 on either side. Suppose that r < 0.
    Rounding is monotonic, so the cost's double c is at most p(head) - p(tail) rounded, which adds less than a
    sixteenth of e(head) + e(tail). Then c + at_tail is below the double before at_head, and cannot round up to it.
    """
    cost, at_tail, at_head, width = arcs.cost, p, p, len(p) - rows
    whole = integers(p)
    if isinstance(cost, Doubles) and all(not isinstance(x, Real) and abs(x) < 2**1000 for x in p):
        cost, near = cost.values, [int(x.numerator) / int(x.denominator) for x in p]
        at_tail, at_head = ([x + side * (abs(x) / 2**48 + 2**-1000) for x in near] for side in (-1, 1))
    elif not (whole & integers(cost)):
        ends = list(map(enclose, p))
        cost, at_tail, at_head = [enclose(c)[0] for c in cost], [low for low, _ in ends], [high for _, high in ends]
    spans = [slice(i * width, (i + 1) * width) for i in range(rows if len(cost) == rows * width else 0)]
    heads = array("q", range(rows, len(p)) if spans else ())
    if spans and all((arcs.tail[s], arcs.head[s]) == (array("q", [i]) * width, heads) for i, s in enumerate(spans)):
        across = at_head[rows:]  # The arcs are a full matrix, row by row.
        return [k for s, u in zip(spans, at_tail)
                for k, c, x, v in zip(count(s.start), cost[s], flow[s], across) if x or not c + u >= v]
    return [k for k, t, h, c, x in zip(count(), arcs.tail, arcs.head, cost, flow)
            if x or not c + at_tail[t] >= at_head[h]]


def sweep(arcs: Arcs, flow: Sequence[int], p: Sequence[int], sent: list[int]) -> int | None:
    """Every condition on integer arcs, none of them odd, in one pass that adds up `sent`. The cost, if all hold."""
    paid = 0
    for t, h, c, x, high in zip(arcs.tail, arcs.head, arcs.cost, flow, arcs.upper):
        if x:
            if x < 0 or (high is not None and x > high):
                return None
            if c or p[t] != p[h]:
                r, paid = c + p[t] - p[h], paid + c * x
                if r > 0 or (r < 0 and x != high):
                    return None
            sent[t] += x
            sent[h] -= x
        elif c + p[t] < p[h] and high != 0:
            return None
    return paid


def check_flow(problem: Problem, supplies: Arcs, flow: Any, busy: Sequence[int], sent: list[Number]) -> list[int]:
    """Check the bounds and every balance. `sent` becomes each node's net outflow, the flow on its arc from the ground.

    Returns the nodes whose supply is not fixed.
    """
    if not integers(flow) and problem.kind == "assignment":
        require(all(flow[k] in (0, 1) for k in busy), "an assignment must use each pair whole or not at all")
    check_bounds(problem.arcs, flow, busy, lambda k: f"{arc_name(problem, k)} carries")
    for k in busy:
        sent[problem.arcs.tail[k]] += flow[k]
        sent[problem.arcs.head[k]] -= flow[k]
    ranged = [v for v, x, low, high in zip(count(), sent, supplies.lower, supplies.upper) if not x == low == high]
    check_bounds(supplies, sent, ranged, lambda v: f"{node_name(problem, v)} is out of balance: it sends")
    return ranged


def check_bounds(arcs: Arcs, flow: Sequence[Number], which: Iterable[int], subject: Callable[[int], str]) -> None:
    for k in which:
        x, low, high = flow[k], arcs.lower[k], arcs.upper[k]
        if low is not None and x < low:
            raise Invalid(f"{subject(k)} {show(x)}, below its lower bound {show(low)}")
        if high is not None and x > high:
            raise Invalid(f"{subject(k)} {show(x)}, above its upper bound {show(high)}")


def check_slackness(arcs: Arcs, x: Any, p: Any, which: Iterable[int], name: Callable[[int], str]) -> None:
    """An infinite bound is None, which no flow equals. An arc with l = u cannot fail, and need not be given."""
    for k in which:
        r = arcs.cost[k] + p[arcs.tail[k]] - p[arcs.head[k]]
        if x[k] != arcs.lower[k] and r > 0:
            raise Invalid(f"{name(k)} has a positive reduced cost but is not at its lower bound")
        if x[k] != arcs.upper[k] and r < 0:
            raise Invalid(f"{name(k)} has a negative reduced cost but is not at its upper bound")


def check_cut(arcs: Arcs, supplies: Arcs, cut: set[int]) -> None:
    """The set, with the ground or without it, must force more flow one way than can come back."""
    for inside in (cut, cut | {len(supplies.tail)}):
        leaving, entering = [], []
        for part in (arcs, supplies):
            for t, h, low, high in zip(part.tail, part.head, part.lower, part.upper):
                if t in inside and h not in inside:
                    leaving.append((low, high))
                elif h in inside and t not in inside:
                    entering.append((low, high))
        for forth, back in ((entering, leaving), (leaving, entering)):
            must, can = [low for low, _ in forth], [high for _, high in back]
            if all(bound is not None for bound in must + can) and total(must) > total(can):
                return
    raise Invalid("the cut is not violated: its supply can leave it and its demand can enter it")


def check_walk(problem: Problem, supplies: Arcs, steps: Sequence[Sequence[int]]) -> None:
    """A path is closed through the ground. From source to sink, it raises the flow's value whatever it costs."""
    arcs, starts, ends = problem.arcs, [], []
    require(steps, "the cycle is empty")
    for k, way in steps:
        require(0 <= k < len(arcs.tail) and way in (1, -1), "a step of the cycle must be [arc position, 1 or -1]")
        require((arcs.upper if way == 1 else arcs.lower)[k] is None, f"a finite bound stops the cycle on arc {k}")
        starts.append(arcs.tail[k] if way == 1 else arcs.head[k])
        ends.append(arcs.head[k] if way == 1 else arcs.tail[k])
    require(starts[1:] == ends[:-1], "the cycle has a gap")
    if problem.kind == "max-flow" or (problem.terminals and starts[0] != ends[-1]):
        return require([starts[0], ends[-1]] == list(problem.terminals), "the path does not lead from source to sink")
    unlimited = supplies.upper[starts[0]] is None and supplies.lower[ends[-1]] is None
    require(starts[0] == ends[-1] or unlimited, "the cycle is not closed")
    require(total(way * arcs.cost[k] for k, way in steps) < 0, "the cycle's cost is not negative")


def difference(a: Problem, b: Problem) -> str | None:
    """The first thing in which two problems differ, if any. Nodes are matched by name."""

    def parts(p: Problem) -> Iterable[tuple[str, object]]:
        yield from {"kind": p.kind, "sense": p.maximize, "slack": p.slack}.items()
        yield "rows or columns", (matrix := p.kind in MATRIX_KINDS) and (p.rows, len(p.nodes))
        names = list(map(str, p.nodes))
        arcs = zip([names[v] for v in p.arcs.tail], [names[v] for v in p.arcs.head], *p.arcs[2:])
        if matrix:
            yield from {"rows or columns": names, "supplies": list(p.supply)}.items()
            yield "costs", {arc[:2]: arc[4] for arc in arcs}
        else:
            ranges = (b if type(b) is tuple else (b, b) for b in p.supply)
            yield "terminals", [names[v] for v in p.terminals]
            yield "supplies", {name: ends for name, ends in zip(names, ranges) if ends != (0, 0)}
            yield "number of arcs", len(p.arcs.tail)
            yield from ((f"arc {k}", arc) for k, arc in enumerate(arcs))

    return next((what for (what, ours), (_, theirs) in zip(parts(a), parts(b)) if ours != theirs), None)


def node_name(problem: Problem, v: int) -> str:
    what = "node" if problem.kind not in MATRIX_KINDS else "row" if v < problem.rows else "column"
    return f"{what} {str(problem.nodes[v])!r}"


def arc_name(problem: Problem, k: int) -> str:
    return f"arc {k} ({node_name(problem, problem.arcs.tail[k])} -> {node_name(problem, problem.arcs.head[k])})"


# ---- Numbers ----


class Doubles(Sequence[Number]):
    """Numbers held as the doubles nearest to them: each is its double's exact value, or its shortest decimal."""

    def __init__(self, values: array[float], decimal: bool) -> None:
        self.values, self.decimal = values, decimal

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, k: Any) -> Number:
        return Fraction(repr(self.values[k]) if self.decimal else self.values[k])


def is_words(column: Sequence[Number]) -> bool:
    return isinstance(column, array) and column.typecode == "q"


def integers(column: Sequence[Number]) -> bool:
    """Whether all entries are integers. An inexact entry is refused."""
    if isinstance(column, Doubles):
        return False
    types = {int} if is_words(column) else set(map(type, column))
    require(all(kind is Real or hasattr(kind, "denominator") for kind in types), "a number is not exact")
    return types <= {int}


def enclose(x: Number, bits: int = 96) -> tuple[int, int]:
    """Integers between which x * 2**bits lies. With an alpha, `bits` must be 96."""
    low = high = 0
    for k, c in x.terms.items() if isinstance(x, Real) else ():
        below, above = x.alpha.powers[k] if x.alpha else (root := isqrt(k << 2 * bits), root + 1)
        low += c.numerator * (below if c > 0 else above) // c.denominator
        high += c.numerator * (above if c > 0 else below) // c.denominator + 1
    return (low, high) if isinstance(x, Real) else (low := (x.numerator << bits) // x.denominator, low + 1)


class Alpha:
    """The one root of f between low and high. Polynomials list rationals from degree 0 up; f may be reducible."""

    def __init__(self, f: list[Number], low: Number, high: Number) -> None:
        require(2 <= len(f) <= MAX_DEGREE + 1 and f[-1] != 0, f"the degree must be from 1 to the limit of {MAX_DEGREE}")
        bits = (len(f) - 1) * max(map(size, [*f, low, high]))
        require(bits * 3 <= MAX_FIELD_DIGITS * 10, f"the field is past the limit of {MAX_FIELD_DIGITS} digits x degree")
        self.f, self.low, self.high = f, low, high
        require(low < high and value_at(f, low) * value_at(f, high) < 0, "the polynomial must change sign once")
        require(self.sum_of_signs([1]) == 1, "the interval holds more than one root")
        for _ in range(200):
            middle = (low + high) * Fraction(1, 2)
            low, high = (middle, high) if value_at(f, middle) * value_at(f, low) > 0 else (low, middle)
        ends = [[low**k, high**k, *[0] * (k > 0 and low < 0 < high)] for k in range(len(f))]
        self.powers = [(enclose(min(values))[0], enclose(max(values))[1]) for values in ends]

    def sum_of_signs(self, g: list[Number]) -> int:
        """The sum of the signs of g over the distinct roots of f in the interval, by the Sturm-Tarski theorem."""
        slope = Real({k - 1: k * c for k, c in enumerate(self.f)}, self)
        chain = [self.f, (slope * Real(dict(enumerate(g)), self)).dense()]
        while chain[-1]:
            rest = remainder(chain[-2], chain[-1])
            chain.append([-c / abs(rest[-1]) for c in rest])
        signs = [[v > 0 for p in chain if (v := value_at(p, end))] for end in (self.low, self.high)]
        at_low, at_high = (sum(a != b for a, b in pairwise(row)) for row in signs)
        return at_low - at_high


def value_at(f: list[Number], x: Number) -> Number:
    return reduce(lambda value, c: value * x + c, reversed(f), 0)


def remainder(f: list[Number], g: list[Number]) -> list[Number]:
    f = [c * Fraction(1) for c in f]
    while f and (len(f) >= len(g) or f[-1] == 0):
        if factor := f.pop() / g[-1]:
            f[len(f) + 1 - len(g) :] = [a - factor * b for a, b in zip(f[len(f) + 1 - len(g) :], g)]
    return f


@total_ordering
class Real:
    """The sum of c * sqrt(k) over its terms {k: c} or, given an alpha, of c * alpha**k. Its form is not unique."""

    def __init__(self, terms: dict[int, Number], alpha: Alpha | None) -> None:
        self.terms, self.alpha = {k: c for k, c in terms.items() if c}, alpha

    def dense(self) -> list[Number]:
        return [self.terms.get(k, 0) for k in range(max(self.terms, default=-1) + 1)]

    def terms_of(self, x: Number) -> Iterable[tuple[int, Number]]:
        return x.terms.items() if isinstance(x, Real) else [(0 if self.alpha else 1, x)]

    def __add__(self, other: Number, sign: int = 1) -> Real:
        return Real(self.terms | {k: self.terms.get(k, 0) + sign * c for k, c in self.terms_of(other)}, self.alpha)

    def __mul__(self, other: Number) -> Real:
        terms: dict[int, Number] = {}
        for (j, a), (k, b) in product(self.terms.items(), self.terms_of(other)):
            key, factor = (j + k, 1) if self.alpha else (j * k // gcd(j, k) ** 2, gcd(j, k))
            terms[key] = terms.get(key, 0) + a * b * factor
        x = Real(terms, self.alpha)
        return Real(dict(enumerate(remainder(x.dense(), self.alpha.f))), self.alpha) if self.alpha else x

    def sign(self) -> int:
        x, bits, (low, high) = self, 96, enclose(self)
        if low <= 0 <= high and self.alpha:
            return self.alpha.sum_of_signs(self.dense()) if self.terms else 0
        if low <= 0 <= high:  # Once no two radicands have a square product, the roots are independent (Besicovitch).
            x = Real({}, None)
            for k, c in self.terms.items():
                j = next((j for j in x.terms if isqrt(j * k) ** 2 == j * k), k)
                x += Real({j: c * Fraction(isqrt(j * k), j)}, None)
        while x.terms and low <= 0 <= high:
            low, high = enclose(x, bits := 2 * bits)
        return (low > 0) - (high < 0)

    def __lt__(self, other: Number) -> bool:
        return (self - other if other else self).sign() < 0

    def __eq__(self, other: Number) -> bool:
        return other is not None and not self - other

    def __bool__(self) -> bool:
        return self.sign() != 0

    def __sub__(self, other: Number) -> Real:
        return self.__add__(other, -1)

    def __rsub__(self, other: Number) -> Real:
        return self * -1 + other  # type: ignore[no-any-return]

    __radd__, __rmul__ = __add__, __mul__


def total(values: Iterable[Number], guard: Callable[[Number], Number] = lambda x: x) -> Number:
    """A sum taken in groups, which keeps the denominators short for longer."""
    terms = list(values)
    while len(terms) > 8:
        terms = [guard(sum(terms[k : k + 8])) for k in range(0, len(terms), 8)]
    return guard(sum(terms))


def show(x: Number) -> str:
    if isinstance(x, Real):
        terms = (show(c) + (f"*alpha^{k}" if x.alpha else f"*sqrt({show(k)})") for k, c in sorted(x.terms.items()))
        return re.sub(r"\*alpha\^0|\*sqrt\(1\)|\^1\b", "", " + ".join(terms) or "0").replace("+ -", "- ")
    if size(x) > 200_000:
        return f"a number of {size(x)} bits"
    return f"{Decimal(int(x.numerator))}/{Decimal(int(x.denominator))}".removesuffix("/1")


def size(x: Number) -> int:
    if isinstance(x, Real):
        return max(map(size, [0, *x.terms, *x.terms.values()]))
    return int(max(x.numerator.bit_length(), x.denominator.bit_length()))


def limited(x: Number) -> Number:
    """x, if it is within the limit on digits, and as a plain rational if it is written as one."""
    require(size(x) * 3 <= MAX_DIGITS * 10, f"it is past the limit of {MAX_DIGITS} digits")
    return sum(x.terms.values()) if isinstance(x, Real) and x.terms.keys() <= {0 if x.alpha else 1} else x


def times(x: Number, y: Number) -> Number:
    pairs = len(getattr(x, "terms", "1")) * len(getattr(y, "terms", "1"))
    small = pairs <= MAX_PRODUCTS and isqrt(pairs) * (size(x) + size(y) - 2) <= MAX_DIGITS * 4
    require(small, f"it is past the limit of {MAX_DIGITS} digits, or of {MAX_PRODUCTS} terms in a product")
    return limited(x * y)


def raised(x: Number, n: int) -> Number:
    return times(times(half := raised(x, n // 2), half), x if n % 2 else 1) if n else 1


def natural(digits: str) -> int:
    """Python's int() refuses long text, so read it in halves."""
    half = len(digits) // 2
    return int(digits) if half < 300 else natural(digits[:-half]) * 10**half + natural(digits[-half:])


DECIMAL = re.compile(r"(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?)0*([0-9]+))?")
TOKEN = re.compile(rf"{DECIMAL.pattern}|[A-Za-z]+|\*\*|[^ ]", re.DOTALL)
INFINITY = re.compile(r"([+-]?)(inf|infinity|∞)")
PLAIN = re.compile(r"[+-]?[0-9.]+(e[+-]?[0-9]+)?(/[0-9]+)?")  # DIMACS has no expressions.


class Reader:
    """Reads number text. Only a problem file (`loose`) may pad it with spaces, or give a node's name as an integer."""

    def __init__(self, loose: bool = False) -> None:
        self.loose, self.hints = loose, list[Number]()
        self.alpha: Alpha | None = None
        self.has_field = False  # A problem file with no field of its own must not take its alpha from a certificate.
        self.known: dict[str, Number] = {}
        self.tokens: list[str] = []

    def number(self, value: object, *infinities: str) -> Number:
        """The exact value, or None for an infinity whose sign is among those allowed."""
        if not isinstance(value, str):
            raise Invalid(f"expected a number, not {value!r:.60}")
        if value in self.known:
            return self.known[value]
        if len(value) < 19 and value.isascii() and value.removeprefix("-").removesuffix(".0").isdigit():
            return self.known.setdefault(value, int(value.removesuffix(".0")))
        text = value.strip() if self.loose else str(value)
        if text not in self.known:
            if infinity := INFINITY.fullmatch(text.lower()):
                return require((infinity[1] or "+") in infinities, f"{text!r} is not allowed here")
            self.tokens = ["", *reversed([token[0] for token in TOKEN.finditer(text)])]
            try:
                require(text == text.strip(), "it has stray spaces")
                x = self.sum(0)
                require(self.tokens == [""], f"{self.tokens[-1]!r:.20} is unexpected")
            except Invalid as cause:
                raise Invalid(f"{text!r:.60} is not a valid number: {cause}") from None
            self.known[text] = int(x) if isinstance(x, Fraction) and x.denominator == 1 else x
        return self.known[text]

    def take(self, *wanted: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in wanted else ""

    def sign(self) -> int:
        return -1 if self.take("+", "-") == "-" else 1

    def sum(self, depth: int) -> Number:
        terms = [self.sign() * self.product(depth)]
        while self.tokens[-1] in ("+", "-"):
            terms.append(self.sign() * self.product(depth))
        return total(terms, limited)

    def product(self, depth: int) -> Number:
        x = self.power(depth)
        while operator := self.take("*", "/"):
            x = times(x, self.sign() * self.power(depth) if operator == "*" else self.inverse(self.power(depth)))
        return x

    def power(self, depth: int) -> Number:
        require(depth <= MAX_NESTING, f"it is nested past the limit of {MAX_NESTING} levels")
        x = self.atom(depth)
        if not self.take("^", "**"):
            return x
        exponent = self.sign() * self.power(depth + 1)
        require(not isinstance(exponent, Real), "its exponent is irrational")
        top, bottom = abs(exponent.numerator), exponent.denominator
        require(max(top, bottom) <= MAX_EXPONENT, f"its exponent is past the limit of {MAX_EXPONENT}")
        x = raised(self.root(x, bottom), top)
        return x if exponent >= 0 else self.inverse(x)

    def atom(self, depth: int) -> Number:
        if self.has_field and self.take("alpha"):
            return Real({1: 1}, self.alpha)
        if opening := self.take("(", "sqrt", "cbrt"):
            require(opening == "(" or self.take("("), f"{opening} needs parentheses")
            x = self.sum(depth + 1)
            require(self.take(")"), "a parenthesis is not closed")
            return self.root(x, {"(": 1, "sqrt": 2, "cbrt": 3}[opening])
        if not (match := DECIMAL.fullmatch(self.tokens[-1])):
            raise Invalid(f"{self.tokens[-1]!r:.20} is unexpected")
        self.tokens.pop()
        whole, fraction, sign, exponent = match.groups("")
        require(len(whole + fraction) <= MAX_DIGITS, f"it is past the limit of {MAX_DIGITS} digits")
        require(int(exponent[:9] or 0) <= MAX_EXPONENT, f"its exponent is past the limit of {MAX_EXPONENT}")
        shift = int(sign + (exponent or "0")) - len(fraction)
        return natural(whole + fraction) * (Fraction(10) ** shift if shift else 1)

    def inverse(self, x: Number) -> Number:
        require(x != 0, "it divides by zero")
        if not isinstance(x, Real):
            return Fraction(1) / x
        if not x.alpha and len(x.terms) == 1:
            return Real({k: Fraction(1, k) / c for k, c in x.terms.items()}, None)
        return self.hint(lambda y: times(x, y) == 1)

    def root(self, x: Number, index: int) -> Number:
        require(index == 1 or x >= 0, "it takes a root of a negative number")
        if index == 2 and not self.alpha and not isinstance(x, Real):
            return limited(Real({x.numerator * x.denominator: Fraction(1, x.denominator)}, None)) if x else 0
        return x if index == 1 else self.hint(lambda y: y >= 0 and raised(y, index) == x)

    def hint(self, fits: Callable[[Number], bool]) -> Number:
        """Other roots and inverses are hard to find but easy to check, so the problem lists them."""
        found = next(filter(fits, self.hints), None)
        require(found is not None, "no hint gives its root or inverse")
        return found


# ---- Files ----


class Bare(str):
    """The text of a JSON number."""

    __repr__ = str.__str__


def load(data: bytes) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(found := dict(pairs)) == len(pairs), "a JSON object has a duplicate key")
        return found

    def refuse(word: str) -> None:
        raise Invalid(f"{word} is not a JSON number")

    try:
        text = data.decode()  # Given bytes, json would let surrogates through.
        return json.loads(text, object_pairs_hook=unique, parse_int=Bare, parse_float=Bare, parse_constant=refuse)
    except RecursionError:
        raise Invalid("the JSON is past the limit on nesting") from None
    except ValueError as cause:
        raise Invalid(f"this is not JSON: {cause}") from None


def record(value: Any, what: str, required: str, optional: str = "") -> Any:
    """A JSON object with all the required keys, and no others but the optional ones."""
    require(isinstance(value, dict), f"{what} must be an object")
    for key in required.split() - value.keys():
        raise Invalid(f"{what} lacks {key!r}")
    for key in value.keys() - f"{required} {optional}".split():
        raise Invalid(f"{what} has the unknown key {key!r:.60}")
    return value


def items(value: Any, what: str, length: int | None = None) -> Any:
    if not isinstance(value, list) or length not in (None, len(value)):
        raise Invalid(f"{what} must be a list" + f" of {length} entries" * (length is not None))
    return value


def index(value: Any, stop: int, start: int = 0) -> int:
    if not (isinstance(value, Bare) and re.fullmatch("-?[0-9]{1,18}", value) and start <= int(value) < stop):
        raise Invalid(f"{value!r:.60} is not an integer from {start} to {stop - 1}")
    return int(value)


def declared(value: Any, beside: int = 0) -> int:
    require((nodes := index(value, 10**18)) + beside <= MAX_NODES, f"it is past the limit of {MAX_NODES} nodes")
    return nodes


def columns(arcs: Sequence[Sequence[Any]]) -> Arcs:
    for k, (_, _, low, high, _) in enumerate(arcs):
        if low is not None and high is not None and low > high:
            raise Invalid(f"arc {k} has a lower bound above its upper bound")
    return Arcs(*([arc[part] for arc in arcs] for part in range(5)))


def read_name(value: Any, read: Reader) -> str:
    integer = read.loose and isinstance(value, Bare) and re.fullmatch("-?[0-9]+", value)
    if type(value) is not str and not integer:
        raise Invalid(f"a node's name must be a string, not {value!r:.60}")
    return "0" if integer and value == "-0" else str(value)


def read_supply(value: Any, read: Reader) -> Number:
    if not isinstance(value, list):
        return read.number(value)
    low, high = read.number(items(value, "a range", 2)[0], "-"), read.number(value[1], "+")
    require(low is None or high is None or low <= high, "a supply range is empty")
    return low, high


def adjust(problem: Problem, read: Reader, slack: Any, normalize: Any) -> Problem:
    """With `normalize`, the supplies are scaled to add up to 1, and the demands too."""
    supply, takes = problem.supply, "slack" in KEYS[problem.kind][1] and tuple not in map(type, problem.supply)
    require({type(slack), type(normalize)} == {bool} and (takes or not (slack or normalize)), "bad slack or normalize")
    if normalize:
        scales = [read.inverse(limited(total(sign * b for b in supply if sign * b > 0))) for sign in (1, -1)]
        supply = [b * scales[b < 0] for b in supply]
    return problem._replace(supply=supply, slack=slack or problem.slack)


def read_graph(data: Any, read: Reader) -> Problem:
    nodes: dict[str, int] = {}
    priced, ended = data["kind"] != "max-flow", "source" in data

    def node(name: Any) -> int:
        return nodes.setdefault(name if type(name) is str else read_name(name, read), len(nodes))

    require(isinstance(data.get("supply", {}), dict), "the supply must be an object")
    supply = {node(name): read_supply(amount, read) for name, amount in data.get("supply", {}).items()}
    terminals, arcs = (node(data["source"]), node(data["sink"])) if ended else (), []
    require(not ended or len(nodes) == 2, "the source and the sink are the same node")
    forms = set[tuple[str, ...]]()  # the lists of keys that have passed
    for arc in items(data["arcs"], "the arcs"):
        if type(arc) is not dict or tuple(arc) not in forms:
            forms.add(tuple(record(arc, "an arc", "tail head", "lower upper cost" if priced else "lower upper")))
        low = read.number(arc["lower"], "-") if "lower" in arc else 0
        high = read.number(arc["upper"], "+") if "upper" in arc else None
        arcs.append((node(arc["tail"]), node(arc["head"]), low, high, read.number(arc.get("cost", "0"))))
    return Problem(data["kind"], list(nodes), columns(arcs), [supply.get(v, 0) for v in nodes.values()], terminals)


def read_matrix(data: Any, read: Reader) -> Problem:
    assignment = data["kind"] == "assignment"
    matrix, maximize = data["cost"], data.get("maximize", False)
    require(isinstance(maximize, bool), "maximize must be true or false")
    if isinstance(matrix, dict):
        shape = items(record(matrix, "a sparse cost", "shape entries")["shape"], "the shape", 2)
        width = declared(shape[1], height := declared(shape[0]))
        entries = [items(entry, "a cost entry", 3) for entry in items(matrix["entries"], "the entries")]
        cells = {(index(i, height), index(j, width)): cost for i, j, cost in entries}
        require(len(cells) == len(entries), "a cost is given twice")
    else:
        height = len(items(matrix, "the cost"))
        width = len(items(matrix[0] if matrix else data.get("demand", []), "a cost row"))
        cells = {(i, j): c for i, row in enumerate(matrix) for j, c in enumerate(items(row, "a cost row", width))}
    names, supply = list[object](), list[Number]()
    for side, amounts, length, sign in (("rows", "supply", height, 1), ("columns", "demand", width, -1)):
        given = [read_name(n, read) for n in items(data[side], side, length)] if side in data else range(length)
        values = [] if assignment else [read.number(x) for x in items(data[amounts], amounts, length)]
        require(side not in data or len(set(given)) == length, f"two {side} have the same name")
        require(all(x >= 0 for x in values), f"a {amounts} is negative")
        names += given
        supply += [sign] * length if assignment else [sign * x for x in values]
    costs = ((cell, None if c is None else read.number(c, "+", "-" * maximize)) for cell, c in cells.items())
    arcs = [(i, height + j, 0, None, cost) for (i, j), cost in costs if cost is not None]
    return Problem(data["kind"], names, columns(arcs), supply, rows=height, maximize=maximize)


def read_json(data: Any, read: Reader) -> Problem:
    kind = data.get("kind") if isinstance(data, dict) else None
    require(kind in list(KEYS), f"the problem's kind {kind!r:.60} is unknown")
    record(data, "the problem", KEYS[str(kind)][0], KEYS[str(kind)][1] + " field hints")
    if "field" in data:
        record(data["field"], "the field", "polynomial interval")
        f = list(map(Reader(read.loose).number, items(data["field"]["polynomial"], "the polynomial")))
        ends = list(map(Reader(read.loose).number, items(data["field"]["interval"], "the interval", 2)))
        require(not any(isinstance(c, Real) for c in f + ends), "the field must be given by rationals")
        alpha = Alpha(f, *ends)
        if read.loose and read.alpha:  # A problem file's alpha must be the certificate's.
            x = Real({1: 1}, read.alpha)
            require(value_at(f, x) == 0 and alpha.low < x < alpha.high, "its alpha is not the certificate's")
        require(read.alpha or not read.loose, "it has an alpha, and the certificate has none")
        read.alpha, read.has_field = read.alpha or alpha, True
    read.hints += map(read.number, items(data.get("hints", []), "the hints"))
    problem = (read_matrix if kind in MATRIX_KINDS else read_graph)(data, read)
    return adjust(problem, read, data.get("slack", False), data.get("normalize", False))


def read_dimacs(data: bytes, read: Reader, maximize: bool) -> Problem:
    def number(field: str) -> Number:
        require(PLAIN.fullmatch(field), f"{field!r:.60} is not a decimal or a fraction")
        return read.number(field)

    lines: dict[str, list[list[str]]] = {"p": [], "n": [], "a": []}
    for line in re.sub(rb"(?<!\S)(c|#|%|//)[^\r\n]*", b"", data.lower()).splitlines():
        if fields := [(Bare if field.isdigit() else str)(field, "latin-1") for field in line.split()]:
            require(fields[0] in lines, "a line starts with none of c, p, n and a")
            lines[fields[0]].append(fields[1:])
            require(lines["p"], "the p line must come first")
    kind, node_count, arc_count = items(items(lines["p"], "the list of p lines", 1)[0], "the p line", 3)
    require(kind in ("min", "max", "asn"), f"the problem type {kind!r:.20} is unknown")
    n, marks = declared(node_count), dict[int, Any]()
    for fields in lines["n"]:
        node, *rest = items(fields, "an n line", 1 if kind == "asn" else 2)
        mark = number(rest[0]) if kind == "min" else rest
        require(marks.setdefault(index(node, n + 1), mark) == mark, f"the n lines of node {node} conflict")
    arcs = [items(fields, "an a line", 5 if kind == "min" else 3) for fields in lines["a"]]
    arcs = [[index(arc[0], n + 1), index(arc[1], n + 1), *map(number, arc[2:])] for arc in arcs]
    require(len(arcs) == index(arc_count, 10**18), "the number of arcs differs from the p line")
    used = {*marks, *(v for arc in arcs for v in arc[:2])}
    require(not {0, n} <= used, f"the node ids 0 and {n} are both used")
    ids, first = sorted(used), 0 if 0 in used else 1  # In a network, a node that no line names does not matter.
    if kind == "asn":
        ids = [*sorted(marks), *filterfalse(marks.__contains__, range(first, first + n))]
    place = {v: k for k, v in enumerate(ids) if v in used}
    if kind == "asn":
        cells: dict[tuple[int, int], Number] = {}
        for t, h, cost in arcs:  # Of parallel arcs only the best can matter.
            require(t in marks and h not in marks, f"the arc {t} -> {h} does not lead from one side to the other")
            cells[t, h] = (max if maximize else min)(cost, cells.get((t, h), cost))
        arcs = [[place[t], place[h], 0, None, cost] for (t, h), cost in cells.items()]
        supply = [1] * len(marks) + [-1] * (n - len(marks))
        return Problem("assignment", ids, columns(arcs), supply, (), len(marks), maximize)
    arcs = arcs if kind == "min" else [[t, h, 0, high, 0] for t, h, high in arcs]
    table = columns([(place[t], place[h], low, None if high < 0 else high, c) for t, h, low, high, c in arcs])
    if kind == "min":
        return Problem("min-cost-flow", ids, table, [marks.get(v, 0) for v in ids])
    require(sorted(marks.values()) == [["s"], ["t"]], "there must be one source and one sink")
    return Problem("max-flow", ids, table, [0] * len(ids), [place[v] for v in sorted(marks, key=marks.__getitem__)])


def read_proof(claim: Any, proof: Any, problem: Problem, read: Reader) -> Proof:
    status = record(claim, "the claim", "status", "objective value")["status"]
    require(status in ("optimal", "infeasible", "unbounded"), f"the status {status!r:.60} is unknown")
    dual = {"max-flow": "cut", "min-cost-max-flow": "cut potentials"}.get(problem.kind, "potentials")
    record(claim, "the claim", "status objective" + " value" * (" " in dual) if status == "optimal" else "status")
    record(proof, "the proof", {"optimal": f"flow {dual}", "infeasible": "cut", "unbounded": "flow cycle"}[status])
    height, width, arcs = problem.rows, len(problem.nodes) - problem.rows, problem.arcs

    def number(value: Any) -> Number:
        if isinstance(value, Bare) and not value.lstrip("-").isdigit():
            raise Invalid(f"the number {value:.60} needs quotes")
        return read.number(value)

    flow, cut = items(proof.get("flow", []), "the flow"), list[int]()
    potentials: list[Number] = []
    if problem.kind in MATRIX_KINDS:
        triples = [items(entry, "a flow entry", 3) for entry in flow]
        amounts = {(index(i, height), height + index(j, width)): number(x) for i, j, x in triples}
        require(len(amounts) == len(triples), "the flow repeats a pair")
        flow = [amounts.pop(cell, 0) for cell in zip(arcs.tail, arcs.head)]
        require(not amounts, "the flow uses a forbidden pair")
        sides = record(proof.get("cut", proof.get(dual)), "the cut or the potentials", "rows columns")
        sense = -1 if problem.maximize else 1  # These signs turn "row + column <= cost" into "r >= 0".
        for side, start, length, sign in (("rows", 0, height, -sense), ("columns", height, width, sense)):
            if "cut" in proof:
                cut += [start + index(v, length) for v in items(sides[side], side)]
            else:
                potentials += [sign * number(x) for x in items(sides[side], f"the potentials of the {side}", length)]
    else:
        flow, place = list(map(number, flow)), {name: v for v, name in enumerate(problem.nodes)}
        cut = [place.get(read_name(name, read), -1) for name in items(proof.get("cut", []), "the cut")]
        if "potentials" in proof:
            given = proof["potentials"]
            require(isinstance(given, dict) and given.keys() == place.keys(), "each node must have one potential")
            potentials = [number(given[name]) for name in problem.nodes]
    steps = [items(step, "a step of the cycle", 2) for step in items(proof.get("cycle", []), "the cycle")]
    cycle = [(index(k, len(arcs.tail)), index(way, 2, -1)) for k, way in steps]
    objective, value = (number(claim[key]) if key in claim else None for key in ("objective", "value"))
    return Proof(status, objective, flow, potentials, cut, cycle, value)


def unpack(data: bytes) -> bytes:
    """A file's text as UTF-8, whether or not it was gzipped or saved as UTF-16."""
    try:
        if data.startswith(b"\x1f\x8b"):
            file = gzip.GzipFile(fileobj=io.BytesIO(data))  # Seeking measures it without keeping it.
            require(file.seek(MAX_UNPACKED + 1) <= MAX_UNPACKED, f"it unpacks past the limit of {MAX_UNPACKED} bytes")
            file.rewind()
            data = file.read()
        encoding = json.detect_encoding(data)
        return data.removeprefix(b"\xef\xbb\xbf") if encoding.startswith("utf-8") else data.decode(encoding).encode()
    except (OSError, EOFError, zlib.error, UnicodeError) as cause:
        raise Invalid(f"the file is damaged: {cause}") from None


def read_problem(data: bytes, maximize: bool = False, beside: Reader | None = None, **options: bool) -> Problem:
    """The problem in a JSON, DIMACS or certificate file. "p asn" does not state its sense, so `maximize` does."""
    try:
        data, read = unpack(data), Reader(loose=True)
        read.alpha, read.hints = (beside.alpha, beside.hints) if beside else (None, [])
        top = load(data) if data.lstrip().startswith(b"{") else None
        if top and top.get("format") == "exactflow-certificate":
            top = top.get("problem") or {}
        problem = read_dimacs(data, read, maximize) if top is None else read_json(top, read)
        require(problem.maximize or not maximize, 'the option to maximize is for DIMACS "p asn" files')
        return adjust(problem, read, options.get("slack", False), options.get("normalize", False))
    except Invalid as cause:
        raise Unusable(f"the problem file cannot be read: {cause}") from None


def check_certificate(data: bytes, problem_file: bytes | None = None, **options: bool) -> tuple[Problem, Proof]:
    """Check the contents of a certificate file, and that it is about the problem file if one is given."""
    top = record(load(unpack(data)), "the certificate", "format version problem claim proof")
    require(top["format"] == "exactflow-certificate", "this is not an exactflow certificate")
    require(isinstance(top["version"], Bare) and top["version"] == "1", f"version {top['version']!r:.20} is unknown")
    read = Reader()
    problem = read_json(top["problem"], read)
    if problem_file is not None:
        differs = difference(problem, read_problem(problem_file, beside=read, **options))
        require(differs is None, f"the certificate is for another problem: they differ in {differs}")
    proof = read_proof(top["claim"], top["proof"], problem, read)
    check(problem, proof)
    return problem, proof


def main(arguments: Sequence[str]) -> int:
    from argparse import ArgumentParser
    from pathlib import Path

    parser = ArgumentParser(add_help=False)  # Only a proof may exit with 0, so there is no --help.
    parser.add_argument("certificates", nargs="+", metavar="CERT")
    parser.add_argument("--problem", metavar="FILE")
    for flag in (flags := ("maximize", "slack", "normalize")):
        parser.add_argument(f"--{flag}", action="store_true")
    options, worst = parser.parse_args(arguments), 0
    if options.problem is None and any(getattr(options, flag) for flag in flags):
        parser.error("--maximize, --slack and --normalize say how to read the file given as --problem")
    for path in options.certificates:
        try:
            problem_file = None if options.problem is None else Path(options.problem).read_bytes()
            data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
            problem, proof = check_certificate(data, problem_file, **{flag: getattr(options, flag) for flag in flags})
            objective = f", objective {show(proof.objective)}" if proof.status == "optimal" else ""
            status, message = 0, f"valid: {problem.kind}, {proof.status}{objective}"
        except Invalid as cause:
            status, message = 1, f"INVALID: {cause}"
        except (OSError, Unusable) as cause:
            status, message = 2, f"error: {cause}"
        except MemoryError:
            status, message = 2, "error: there is not enough memory to check it"
        except Exception as cause:
            status, message = 3, f"internal error: {cause!r}"
        print(ascii(path)[1:-1], message.encode("ascii", "backslashreplace").decode(), sep=": ")
        worst = max(worst, status)
    return worst


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
