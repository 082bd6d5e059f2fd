"""Handing a problem and a proof to the verifier in memory, with irrational numbers in the verifier's own form."""

from array import array

from exactflow import verifier
from exactflow.fields.algebraic import Algebraic
from exactflow.fields.arithmetic import Column, Number
from exactflow.fields.columns import Doubles
from exactflow.fields.surds import Surd
from exactflow.model.problem import Problem
from exactflow.model.proof import Proof


def check_proof(problem: Problem, proof: Proof, objective: Number | None) -> None:
    """Raise `verifier.Invalid` unless the verifier accepts the proof. Only coefficients cross over, no arithmetic."""
    statement, field = problem._statement(), problem._domain.field
    claim = verifier.Proof(proof.status, objective, proof.flow, proof.potentials, proof.cut, proof.cycle)
    if problem.kind == "min-cost-max-flow" and proof.status == "optimal":
        claim = claim._replace(value=problem._shipped(proof.flow))
    if isinstance(cost := statement.arcs.cost, Doubles) and not problem._domain.irrational:
        statement = statement._replace(arcs=statement.arcs._replace(cost=verifier.Doubles(cost.values, cost.decimal)))
    if problem._domain.irrational:
        alpha = None if field is None else verifier.Alpha(list(field.polynomial), *field.interval)

        def convert(x: Number) -> Number:
            if type(x) is tuple:
                return tuple(map(convert, x))
            if isinstance(x, Algebraic) and x.field is field:
                return verifier.Real(dict(enumerate(x.vector)), alpha)
            return verifier.Real(x.terms, None) if isinstance(x, Surd) and field is None else x

        def column(values: Column) -> Column:
            return values if isinstance(values, array) else [x if type(x) is int else convert(x) for x in values]

        arcs = verifier.Arcs(*statement.arcs[:2], *map(column, statement.arcs[2:]))
        statement = statement._replace(arcs=arcs, supply=column(statement.supply))
        claim = claim._replace(
            objective=convert(objective),
            value=convert(claim.value),
            flow=column(claim.flow),
            potentials=column(claim.potentials),
        )
    verifier.check(statement, claim)
