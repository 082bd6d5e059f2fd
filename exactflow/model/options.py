"""Ways to read the same data as another problem: floats, normalised masses, and slack."""

from dataclasses import replace

from exactflow.errors import InputError
from exactflow.fields.arithmetic import Bound, Number, divide, simplest
from exactflow.fields.conversion import Floats, NumberReader
from exactflow.fields.irrational import Irrational
from exactflow.fields.printing import terminating_decimal
from exactflow.model.network import total
from exactflow.model.problem import Problem


def adjusted(problem: Problem, *, slack: bool = False, normalize: bool = False, floats: Floats = "decimal") -> Problem:
    """The problem under these options. The first two are part of its statement, and so of its certificate."""
    if floats != "decimal":
        problem = _as_floats(problem, NumberReader(floats))
    if (slack or normalize) and (problem.kind not in ("min-cost-flow", "transportation") or problem._ranges):
        option = "slack" if slack else "normalize"
        raise InputError(f"{option} needs a min-cost-flow or transportation problem whose supplies are not ranges")
    if normalize and problem._stated_supply is None:
        supply = problem._network.supply
        problem = problem._with(replace(problem._network, supply=_normalized(list(supply))))
        problem._stated_supply = supply
    if slack:
        problem = problem._with(problem._network)
        problem._slack = True
    return problem


def _normalized(supply: list[Number]) -> list[Number]:
    totals = [simplest(total([sign * b for b in supply if sign * b > 0])) for sign in (1, -1)]
    if not all(totals) or any(isinstance(x, Irrational) for x in totals):
        raise InputError("to normalize, the supplies and the demands must each add up to a positive rational")
    return [simplest(divide(b, totals[b < 0])) for b in supply]


def _as_floats(problem: Problem, reader: NumberReader) -> Problem:
    """Take every decimal that is not whole as the double nearest to it."""

    def convert(x: Bound) -> Bound:
        if x is None or type(x) is int or (text := terminating_decimal(x)) is None:
            return x
        return reader.number(float(text), f"the float nearest {text[:40]}")

    if problem._stated_supply is not None:
        raise InputError("this problem is already normalized, so its floats cannot be read another way")
    network = problem._network
    supply, cost, lower, upper = (
        list(map(convert, c)) for c in (network.supply, network.cost, network.lower, network.upper)
    )
    changed = problem._with(replace(network, supply=supply, cost=cost, lower=lower, upper=upper))
    changed._ranges = {v: (convert(low), convert(high)) for v, (low, high) in problem._ranges.items()}
    for low, high in (*zip(lower, upper), *changed._ranges.values()):
        if low is not None and high is not None and low > high:
            raise InputError("read as floats, a lower bound rises above its upper bound")
    return changed
