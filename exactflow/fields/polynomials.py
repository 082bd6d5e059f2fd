"""Polynomials as lists of coefficients, lowest degree first."""

from collections.abc import Sequence
from typing import Any

from gmpy2 import mpq

from exactflow.fields.arithmetic import Number

Polynomial = Sequence[Number]


def evaluate(f: Polynomial, x: Number) -> Number:
    value: Number = mpq(0)
    for c in reversed(f):
        value = x * value + c
    return value


def multiply(f: Polynomial, g: Polynomial) -> list[Number]:
    product: list[Number] = [0] * (len(f) + len(g) - 1)
    for i, a in enumerate(f):
        if a:
            for j, b in enumerate(g, i):
                product[j] += a * b
    return product


def remainder(f: Polynomial, modulus: Polynomial) -> list[Number]:
    """f modulo a monic polynomial of degree d, as exactly d coefficients."""
    degree = len(modulus) - 1
    rest = [*f, *[0] * (degree - len(f))]
    while len(rest) > degree:
        if top := rest.pop():
            for k, c in enumerate(modulus[:degree], len(rest) - degree):
                rest[k] -= top * c
    return rest


def power_sums(f: Polynomial, count: int) -> list[Number]:
    """For k < count, the sum of the k-th powers of the roots of a monic f, by Newton's identities."""
    degree = len(f) - 1
    sums: list[Number] = [degree]
    for k in range(1, count):
        earlier = sum(f[degree - i] * sums[k - i] for i in range(1, min(k, degree + 1)) if f[degree - i])
        sums.append(-earlier - (k * f[degree - k] if k <= degree else 0))
    return sums


def from_power_sums(sums: Sequence[Number]) -> list[Number]:
    """The monic rational polynomial of degree len(sums) - 1 whose roots have these power sums."""
    leading = [mpq(1)]
    for k in range(1, len(sums)):
        leading.append(-sum(leading[k - i] * sums[i] for i in range(1, k + 1)) / k)
    return leading[::-1]


def to_sympy(f: Polynomial) -> Any:
    from sympy import Poly, Rational, Symbol

    return Poly([Rational(int(c.numerator), int(c.denominator)) for c in reversed(f)], Symbol("x"), domain="QQ")


def from_sympy(poly: Any) -> tuple[Number, ...]:
    """The monic multiple of a SymPy polynomial over the rationals."""
    return tuple(mpq(int(c.p), int(c.q)) for c in reversed(poly.to_field().monic().all_coeffs()))
