"""Restating what the verifier has read in the compact columns that `solve` hands it, which take its fast paths."""

from array import array
from fractions import Fraction

from exactflow import verifier


def words(column):
    fits = all(type(x) is int and -(2**63) <= x < 2**63 for x in column)
    return array("q", column) if fits else column


def doubles(column):
    """The same numbers as `Doubles`, if each is a double or each is the shortest decimal of one."""
    if all(isinstance(x, int | Fraction) and abs(x) < 2**1023 for x in column):
        for decimal in (True, False):
            if all(Fraction(repr(float(x)) if decimal else float(x)) == x for x in column):
                return verifier.Doubles(array("d", map(float, column)), decimal)
    return None


def packings(problem, proof):
    """The problem and the proof in words wherever they fit, and then with the costs as doubles if they can be."""
    arcs = verifier.Arcs(*map(words, problem.arcs))
    problem = problem._replace(arcs=arcs, supply=words(problem.supply))
    proof = proof._replace(flow=words(proof.flow), potentials=words(proof.potentials))
    yield "words", problem, proof
    if cost := doubles(arcs.cost):
        yield "doubles", problem._replace(arcs=arcs._replace(cost=cost)), proof


def read(data):
    """A certificate's problem and proof, unchecked."""
    top, reader = verifier.load(data), verifier.Reader()
    problem = verifier.read_json(top["problem"], reader)
    return problem, verifier.read_proof(top["claim"], top["proof"], problem, reader)


def refusal(problem, proof):
    try:
        verifier.check(problem, proof)
    except verifier.Invalid as cause:
        return str(cause)
    return None
