"""Random changes to a certificate, from blind ones to those that a forger would try."""

import math
import re
from contextlib import suppress
from fractions import Fraction

import exactflow as xf
from exactflow.formats.problems import parse_problem
from tests.verifier.carrying import AMOUNT, PRICE, nodes
from tests.verifier.forging import DROP, edited, places, text

STEPS = ["1", "1", "1", "2", "1/2", "1e-40", "2^64"]
FIELDS = [
    {"polynomial": f.split(), "interval": ends.split()}
    for f, ends in [
        ("-2 0 0 1", "1 2"),
        ("-3 0 0 1", "1 2"),
        ("-2 0 1", "-2 -1"),
        ("-4 0 1", "1 3"),
        ("6 -2 0 -3 1", "1 2"),
    ]
]


def read(problem):
    return parse_problem(text(problem).encode(), "the problem")


def numbers(certificate, part=""):
    return [
        (path, value)
        for path, value in places(certificate)
        if isinstance(value, str) and path.startswith(part)
        if AMOUNT.fullmatch(path) or PRICE.fullmatch(path) or path == "claim.objective"
    ]


def change_number(random, certificate, other, part=""):
    path, x = random.choice(numbers(certificate, part))
    moved = f"{x} {random.choice('+-')} {random.choice(STEPS)}"
    choices = [moved] * 5 + ["0", f"-({x})", "inf", "-inf", random.choice(numbers(certificate))[1]]
    with suppress(ValueError):
        double = math.nextafter(float(Fraction(x)), random.choice([-math.inf, math.inf]))
        choices += [repr(double), str(Fraction(double))]
    return edited(certificate, path, random.choice(choices))


def change_datum(random, certificate, other):
    return change_number(random, certificate, other, "problem")


def shift_potentials(random, certificate, other):
    step, share = random.choice([-2, -1, 1, 2]), random.choice([0.5, 1])
    for path, p in numbers(certificate, "proof.potentials"):
        if random.random() < share:
            certificate = edited(certificate, path, f"{p} + ({-step if '.rows.' in path else step})")
    return certificate


def change_list(random, certificate, other):
    path, entries = random.choice([(path, list(v)) for path, v in places(certificate) if isinstance(v, list) and v])
    entry = entries.pop(random.randrange(len(entries)))
    for _ in range(random.randrange(3)):
        entries.insert(random.randint(0, len(entries)), entry)
    return edited(certificate, path, entries)


def change_index(random, certificate, other):
    path, k = random.choice([(path, k) for path, k in places(certificate) if type(k) is int and path != "version"])
    return edited(certificate, path, random.choice([k - 1, k + 1, -k, 0]))


def change_arcs(random, certificate, other):
    """Set a part of an arc, old or new, or allow or forbid a pair."""
    problem = certificate["problem"]
    if "arcs" not in problem:
        path = random.choice(
            [path for path, _ in places(certificate) if re.fullmatch(r"problem\.cost\.\d+\.\d+", path)]
        )
        return edited(certificate, path, random.choice([None, str(random.randint(-6, 6))]))
    ends = {end: random.choice(nodes(problem)) for end in ("tail", "head")}
    if random.random() < 0.4:
        certificate = edited(certificate, "problem.arcs", [*problem["arcs"], ends | {"upper": "1"}])
        if "flow" in certificate["proof"]:
            certificate = edited(certificate, "proof.flow", [*certificate["proof"]["flow"], "0"])
        return certificate
    small = str(random.randint(-2, 2))
    part = random.choice(
        [*ends.items(), ("lower", "-inf"), ("upper", "inf"), *((key, small) for key in ("lower", "upper", "cost"))]
    )
    return edited(certificate, f"problem.arcs.{random.randrange(len(problem['arcs']))}.{part[0]}", part[1])


def change_option(random, certificate, other):
    problem = certificate["problem"]
    if "source" in problem:
        return edited(certificate, f"problem.{random.choice(['source', 'sink'])}", random.choice(nodes(problem)))
    if problem["kind"] == "min-cost-flow" and random.random() < 0.5:
        v = random.choice(nodes(problem))
        b = problem["supply"].get(v, "0")
        ends = b if isinstance(b, list) else [b, b]
        ends = [random.choice([end, f"{end} {sign} 1", f"{sign}inf"]) for end, sign in zip(ends, "-+")]
        return edited(certificate, f"problem.supply.{v}", ends)
    option = "maximize" if problem["kind"] == "assignment" else random.choice(["slack", "normalize"])
    return edited(certificate, f"problem.{option}", not problem.get(option))


def change_field(random, certificate, other):
    if "field" in certificate["problem"]:
        return edited(certificate, "problem.field", random.choice([*FIELDS, DROP]))
    root = f"sqrt({random.choice([2, 3, 4, 8])})"
    for path, x in numbers(certificate, random.choice(["", "problem", "proof"])):
        certificate = edited(certificate, path, re.sub(r"sqrt\(2\)", root, x))
    return certificate


def change_kind(random, certificate, other):
    problem = dict(certificate["problem"])
    if "arcs" in problem:
        kind, names = random.choice(["min-cost-flow", "max-flow", "min-cost-max-flow"]), nodes(problem)
        arcs = [{key: x for key, x in arc.items() if (key, kind) != ("cost", "max-flow")} for arc in problem["arcs"]]
        rest = {"source": problem.get("source", names[0]), "sink": problem.get("sink", names[-1])}
        rest = {"arcs": arcs, **({"supply": dict.fromkeys(names, "0")} if kind == "min-cost-flow" else rest)}
    elif problem["kind"] == "assignment":
        kind, cost = "transportation", problem["cost"]
        rest = {"cost": cost, "supply": ["1"] * len(cost), "demand": ["1"] * len(cost[0])}
    else:
        kind, rest = "assignment", {"cost": problem["cost"]}
    problem = {"kind": kind, **rest, **{key: problem[key] for key in problem.keys() & {"field"}}}
    return claiming(random, {**certificate, "problem": problem}, certificate["claim"]["status"])


def change_status(random, certificate, other):
    """Also to the same status, with a new cut or walk."""
    proof = {key: part for key, part in certificate["proof"].items() if key == "flow" or random.random() < 0.5}
    return claiming(random, {**certificate, "proof": proof}, random.choice(["optimal", "infeasible", "unbounded"]))


def claiming(random, certificate, status):
    """A certificate of the right shape for its kind and this status, in which what was missing is made up."""
    problem, kind = certificate["problem"], certificate["problem"]["kind"]
    if "arcs" in problem:
        names, arcs = list(dict.fromkeys(nodes(problem))), range(len(problem["arcs"]))
        cycle = [[random.choice(arcs), random.choice([1, 1, -1])] for _ in arcs[: random.randint(1, 3)]]
        made = {"flow": ["0" for _ in arcs], "potentials": dict.fromkeys(names, "0"), "cycle": cycle}
        made["cut"] = [v for v in names if random.random() < 0.5]
    else:
        sides = {"rows": len(problem["cost"]), "columns": len(problem["cost"][0])}
        made = {"flow": [], "potentials": {side: ["0"] * length for side, length in sides.items()}, "cycle": [[0, 1]]}
        made["cut"] = {side: [v for v in range(length) if random.random() < 0.5] for side, length in sides.items()}
    dual = {"max-flow": "cut", "min-cost-max-flow": "cut potentials"}.get(kind, "potentials")
    keys = {"optimal": f"flow {dual}", "infeasible": "cut", "unbounded": "flow cycle"}[status].split()
    claimed = ["objective", "value"][: len(keys) - 1] if status == "optimal" else []
    claim = {"status": status, **{key: certificate["claim"].get(key, "0") for key in claimed}}
    return {**certificate, "claim": claim, "proof": {key: certificate["proof"].get(key, made[key]) for key in keys}}


def swap_part(random, certificate, other):
    theirs = dict(places(other))
    path = random.choice(
        [path for path, _ in places(certificate) if path in theirs and path not in ("format", "version")]
    )
    return edited(certificate, path, theirs[path])


def prove_a_neighbour(random, certificate, other):
    """The claim and the proof of a problem that differs a little."""
    neighbour = random.choice([change_datum, change_datum, change_arcs, change_option])(random, certificate, other)
    with suppress(xf.InputError):
        return {**xf.solve(read(neighbour["problem"])).certificate.to_dict(), "problem": certificate["problem"]}
    return neighbour


CHANGES = [change_number, change_datum, shift_potentials, change_list, change_index, change_arcs, change_option]
CHANGES += [change_field, change_kind, change_status, swap_part, prove_a_neighbour, change_datum, change_arcs]


def altered(random, certificate, other):
    """One to three changes. One that does not fit what the certificate has become is left out."""
    for _ in range(random.choice([1, 1, 1, 2, 3])):
        with suppress(LookupError, TypeError, ValueError, AttributeError, ArithmeticError):
            certificate = random.choice(CHANGES)(random, certificate, other)
    return certificate
