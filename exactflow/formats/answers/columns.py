"""The columns and rows of a linear program, as arcs and nodes.

Column xK is the K-th arc and row nV is the node with id V, as in an exported LP file. A column may also be named
by its ends, as in flow[a,b]. Other names are taken in order.
"""

import re
from collections.abc import Sequence
from itertools import chain

from exactflow.errors import InputError
from exactflow.fields.arithmetic import RATIONALS, Number
from exactflow.formats.answers.laying import Laid, lay_named
from exactflow.formats.answers.target import Target, foreign, look_up
from exactflow.formats.lp import PLACEHOLDER, row_factor
from exactflow.wording import quote

Rows = list[tuple[int, int]]  # each row's node, and the factor by which an LP export multiplies that row

_ENDS = re.compile(r"\w+[\[(]([^,]+),([^,]+)[\])]")


def flow_of_columns(target: Target, names: list[str], texts: list[str], *, sparse: bool = False) -> Laid:
    """The flow in named columns. Only a sparse listing may leave columns out."""
    count = target.network.arc_count
    if names == [PLACEHOLDER] and not count:
        return Laid([], [])
    values = target.printed(texts, lambda k: f"the value of column {quote(names[k])}")
    if names and all(map(_ENDS.fullmatch, names)):
        if not sparse and len(names) < len(set(zip(target.network.tail, target.network.head))):
            target.check_count(len(names), "columns")
        tails, heads = zip(*(match.groups() for match in map(_ENDS.fullmatch, names) if match))
        return lay_named(target, tails, heads, values, [*target.namings(), (target.by_id(1),) * 2])
    if not sparse:
        target.check_count(len(names), "columns")
        if names == [f"x{k}" for k in range(1, count + 1)]:
            return Laid(values, [])
    matches = [re.fullmatch(r"([xCc])([0-9]{1,18})", name) for name in names]
    if not all(matches):
        if sparse and len(names) != count:
            raise InputError(f"the column {quote(names[matches.index(None)])} names no arc; use x1 to x{count}")
        return Laid(values, [])
    from_zero = "x0" in names or "C0" in names or "c0" in names or sparse
    flow: list[Number] = [0] * count
    seen = set()
    for match, value in zip(filter(None, matches), values):
        arc = int(match[2]) - (0 if from_zero and (match[1] != "x" or not sparse) else 1)
        if not 0 <= arc < count:
            raise foreign(f"the problem's {count:,} arcs have no column {quote(match[0])}")
        if arc in seen:
            raise InputError(f"the column {quote(match[0])} occurs twice")
        seen.add(arc)
        flow[arc] = value
    return Laid(flow, [])


def exported_row_count(target: Target) -> int:
    """An LP export has a row for each node, and then one for each bound that has no finite decimal."""
    bounds = (x for x in chain(target.network.lower, target.network.upper) if type(x) is not int and x is not None)
    return target.network.node_count + sum(_factor(x) != 1 for x in bounds)


def _factor(value: Number) -> int:
    return row_factor(value) if type(value) in RATIONALS else 1


def nodes_of_rows(target: Target, count: int, names: Sequence[str] = ()) -> Rows:
    """Rows without names are taken to be those of an LP export, if they are as many.

    Another model may have no row for the source, the sink or a node without arcs.
    """
    network = target.network
    if not network.node_count and count == 1:  # An export has one blank row then.
        return []
    if not names and count == exported_row_count(target):
        return [(node, _factor(supply)) for node, supply in enumerate(network.supply)]
    while names and re.fullmatch("(?:lo|up)[0-9]+", names[count - 1]) and count > 1:
        count -= 1
    names, joined = names[:count], {*network.tail, *network.head}
    needed = {node for node in range(network.node_count) if node in joined or network.supply[node]}
    if len(needed - {*target.terminals}) - 1 <= count <= network.node_count:  # One row is always redundant.
        if names and all(re.fullmatch("n[0-9]+", name) for name in names):
            nodes = look_up(target.by_id(0 if "n0" in names else 1), [name[1:] for name in names])
            return [(node, _factor(network.supply[node])) for node in nodes]
        for kept in (range(network.node_count), needed):
            for left_out in ((), target.terminals):
                nodes = [node for node in target.in_id_order if node in kept and node not in left_out]
                if len(nodes) == count:
                    return [(node, 1) for node in nodes]
        if names:
            return []
    raise foreign(f"the answer has {count:,} rows and the problem has {network.node_count:,} nodes")


def potentials_of_rows(target: Target, rows: Rows, texts: list[str]) -> list[Number] | None:
    """Row duals by node, or None if the rows' nodes are unknown. A node without a row gets 0."""
    printed = target.printed(texts, lambda k: f"the dual of row {k + 1}")
    dual = {node: factor * value for (node, factor), value in zip(rows, printed)}
    return [dual.get(node, 0) for node in range(target.network.node_count)] if dual else None
