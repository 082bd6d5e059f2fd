"""The verifier's own reading of problem files, with no help from the package: each against its meaning in JSON."""

import gzip
from unittest.mock import patch

import pytest

from exactflow import verifier
from tests.verifier.forging import HONEST, Raw, arc, assignment, encoded, max_flow, min_cost, text


def flow(*arcs, source, sink):
    return max_flow(*arcs) | {"source": source, "sink": sink}


def matching(cost, rows, columns, **options):
    return assignment(cost, rows=rows.split(), columns=columns.split(), **options)


NETWORK = min_cost({"2": "3/2", "4": -1}, arc("2", "3", lower=-1, upper="1/2", cost=7), arc("3", "4", upper=0, cost=-2))
MASSES = min_cost({"a": "1/4", "b": "1/2", "c": -2})
SHARES = min_cost({"a": "1/3", "b": "2/3", "c": -1})
ROOTS = min_cost({"a": "1", "b": "sqrt(2)", "c": "-1"}) | {"hints": ["sqrt(2) - 1"]}
PARALLEL = "p asn 4 4\nn 3\nn 1\na 1 2 5\na 1 2 9\na 1 2 7\na 3 4 1"
MEANINGS = [  # a file, the options, and the problem
    ("p min 4 2\nn 2 1.5\nn 4 -1\na 2 3 -1 1/2 7\na 3 4 0 0 -2", {}, NETWORK),
    ("c a\r\nP MIN 4 2 # b\rA 2 3 -1 .5 7 % c\n\n a 3 4 0 0 -2 // d\nn 2 15E-1 c\nn 4 -1\nn 4 -1.0", {}, NETWORK),
    ("p min 2 1\na 0 1 2 -1/2 2", {}, min_cost({}, arc("0", "1", lower=2, cost=2))),
    ("p min 1 200\n" + "a 1 1 0 1 1\n" * 200, {}, min_cost({}, *[arc("1", "1", upper=1, cost=1)] * 200)),
    (
        "p max 3 2\nn 1 t\nn 3 s\na 3 2 5\na 2 1 -1",
        {},
        flow(arc("3", "2", upper=5), arc("2", "1"), source="3", sink="1"),
    ),
    ("p max 2 0\nn 2 t\nn 1 s", {}, flow(source="1", sink="2")),
    (PARALLEL, {}, matching("5 .; . 1", "1 3", "2 4")),
    (PARALLEL, {"maximize": True}, matching("9 .; . 1", "1 3", "2 4", maximize=True)),
    ("p asn 3 1\nn 1\na 1 0 5", {}, matching("5 .", "1", "0 2")),
    ("p asn 3 1\nn 2\na 2 3 5", {}, matching(". 5", "2", "1 3")),
    (" \n" + text(MASSES), {}, MASSES),
    (text(MASSES), {"slack": True}, MASSES | {"slack": True}),
    (text(MASSES), {"normalize": True}, SHARES),
    (text(ROOTS), {"normalize": True}, min_cost({"a": "sqrt(2) - 1", "b": "2 - sqrt(2)", "c": -1})),
    (text(min_cost({}, arc(Raw("-0"), 7, cost=" 2 "))), {}, min_cost({}, arc("0", "7", cost=2))),
    (text(min_cost({}) | {"supply": {"a": ["1", "1"], "b": ["0", "0"]}}), {}, min_cost({"a": 1})),
    (text(assignment("1 -inf", maximize=True)), {}, assignment("1 .", maximize=True)),
    (encoded("min").decode(), {}, HONEST["min"]["problem"]),
]


@pytest.mark.parametrize(("file", "options", "meaning"), MEANINGS, ids=range(len(MEANINGS)))
def test_file_has_its_meaning(file, options, meaning):
    found, expected = verifier.read_problem(file.encode(), **options), verifier.read_problem(text(meaning).encode())
    assert verifier.difference(found, expected) is None


@pytest.mark.parametrize(
    ("file", "reason"),
    [
        ("p min 2 0 0", "the p line must be a list of 3"),
        ("p min 2 0\nn 1 1 1", "an n line must be a list of 2"),
        ("p asn 2 0\nn 1 1", "an n line must be a list of 1"),
        ("p min 2 0\nn 3 1", "not an integer from 0 to 2"),
        ("p min 2 1\na 3 1 0 1 1", "not an integer from 0 to 2"),
        ("p asn 3 1\nn 1\nn 2\na 1 2 1", "from one side to the other"),
        ("p asn 3 1\nn 1\na 2 3 1", "from one side to the other"),
        ('{"format": "exactflow-certificate"}', "kind None is unknown"),
    ],
)
def test_file_is_refused(file, reason):
    with pytest.raises(verifier.Unusable, match=reason):
        verifier.read_problem(file.encode())


def test_limits_on_a_file_are_where_they_are_said_to_be():
    with patch.object(verifier, "MAX_NODES", 3), patch.object(verifier, "MAX_UNPACKED", 9):
        assert verifier.read_problem(gzip.compress(b"p min 3 0")).kind == "min-cost-flow"
        for past in (b"p min 4 0", gzip.compress(b"p min 3 0\n")):
            with pytest.raises(verifier.Unusable, match="past the limit"):
                verifier.read_problem(past)
