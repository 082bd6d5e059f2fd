"""What the rest of the package may assume of a number.

A `Number` is an element of an ordered field: an `int`, a gmpy2 `mpq`, or any object with `+ - * /` and comparisons
that mixes with those two. An infinite bound is `None`, never a number.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from gmpy2 import mpq, mpz

Number: TypeAlias = Any
Bound: TypeAlias = Number | None
Column: TypeAlias = Sequence[Number]  # a list, or an array("q") when every entry is a machine word

RATIONALS = frozenset({int, mpz, mpq, Fraction})


def divide(a: Number, b: Number) -> Number:
    """Exact division. Use it in place of `/`, which makes a float of two integers."""
    if type(a) is int and type(b) is int:
        whole, rest = divmod(a, b)
        return mpq(a, b) if rest else whole
    return a / b


def simplest(x: Number) -> Number:
    """The same value as an `int` if it is whole, as an `mpq` if it is rational."""
    if type(x) is int or type(x) not in RATIONALS:
        return x
    return int(x.numerator) if x.denominator == 1 else mpq(x)


def public(x: Number) -> Number:
    """The form in which users get a number: `int` or `Fraction` if it is rational."""
    if type(x) is int or type(x) not in RATIONALS:
        return x
    return int(x.numerator) if x.denominator == 1 else Fraction(int(x.numerator), int(x.denominator))


def approximate(x: Number, shift: int) -> int:
    """An integer that differs from x * 2**shift by less than 1."""
    if type(x) not in RATIONALS:
        return int(x.approximate(shift))
    if shift >= 0:
        return int((x.numerator << shift) // x.denominator)
    return int(x.numerator // (x.denominator << -shift))


def magnitude(x: Number) -> int:
    """For x other than 0, a number of bits b with 2**(b - 3) < |x| < 2**b."""
    if type(x) in RATIONALS:
        return int(x.numerator.bit_length() - x.denominator.bit_length() + 1)
    shift = 64
    while abs(scaled := approximate(x, shift)) < 8:
        shift *= 2
    return scaled.bit_length() - shift
