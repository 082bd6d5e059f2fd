"""Polynomials as lists of coefficients, lowest degree first."""

from collections.abc import Sequence
from typing import Any

from gmpy2 import lcm, mpq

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


def cleared(f: Polynomial) -> tuple[list[Number], Number]:
    """A rational polynomial times the common denominator of its coefficients, and that denominator."""
    common = lcm(*(c.denominator for c in f))
    return [c.numerator * (common // c.denominator) for c in f], common


def product_modulo(f: Polynomial, g: Polynomial, modulus: Polynomial) -> list[Number]:
    """f * g modulo a monic rational polynomial. It works in integers, since each step on fractions costs a gcd."""
    (f, below_f), (g, below_g), ((*lower, leading), _) = map(cleared, (f, g, modulus))
    rest, below = multiply(f, g), below_f * below_g
    while len(rest) > len(lower):
        if top := rest.pop():
            if leading != 1:
                rest, below = [c * leading for c in rest], below * leading
            for k, c in enumerate(lower, len(rest) - len(lower)):
                rest[k] -= top * c
    return [mpq(c, below) for c in rest]


def inverse(f: Polynomial, modulus: Polynomial) -> list[Number]:
    """1/f modulo an irreducible polynomial, by Euclid's algorithm. Each row (r, s) keeps r = s * f."""
    r: list[Number] = list(f)
    s: list[Number] = [1]
    last_r: list[Number] = list(modulus)
    last_s: list[Number] = []
    while True:
        while not r[-1]:
            r.pop()
        scale = 1 / mpq(r[-1])
        r, s = [c * scale for c in r], [c * scale for c in s]
        if len(r) == 1:
            return s
        last_s += [0] * (len(last_r) - len(r) + len(s) - len(last_s))
        while (shift := len(last_r) - len(r)) >= 0:
            top = last_r[-1]
            for row, last_row in ((r, last_r), (s, last_s)):
                for k, c in enumerate(row, shift):
                    last_row[k] -= top * c
            last_r.pop()
        r, s, last_r, last_s = last_r, last_s, r, s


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
