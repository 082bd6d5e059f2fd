"""The parser for number text. Users' text never reaches `eval` or `sympify`.

sum     = [sign] product {sign product}
product = power {"*" [sign] power | "/" power}
power   = atom ["^" [sign] power]
atom    = decimal | "(" sum ")"
"""

import re

from gmpy2 import mpq, mpz

from exactflow import limits
from exactflow.errors import InputError, quote
from exactflow.fields.arithmetic import Number, divide, simplest

_DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_PLAIN = re.compile(rf"([+-]?)({_DECIMAL})(?:/([0-9]+))?")
_TOKEN = re.compile(rf"{_DECIMAL}|[A-Za-z]+|\*\*|[^ ]", re.DOTALL)


def parse_plain(text: str) -> Number | None:
    """The value of a signed decimal or a fraction p/q, or None for any other text."""
    match = _PLAIN.fullmatch(text)
    if match is None:
        return None
    sign, numerator, denominator = match.groups()
    value = _decimal(numerator)
    if denominator:
        value = _quotient(value, _decimal(denominator))
    return -value if sign == "-" else value


def parse_number(text: str) -> Number:
    """The exact value of an expression. The `InputError` for bad text gives the cause, not the text."""
    value = parse_plain(text)
    return simplest(Parser(text).whole()) if value is None else value


def _decimal(text: str) -> Number:
    if len(text) < 19 and text.isdigit():
        return int(text)
    mantissa, _, exponent = text.lower().partition("e")
    whole, _, fraction = mantissa.partition(".")
    if len(whole) + len(fraction) > limits.DIGITS:
        raise InputError(f"it is past the limit of {limits.DIGITS:,} digits")
    shift = _within_exponent_limit(mpz(exponent.lstrip("+") or "0", 10)) - len(fraction)
    return simplest(mpz(whole + fraction, 10) * mpq(10) ** shift)


def _within_exponent_limit(exponent: Number) -> int:
    if abs(exponent) > limits.EXPONENT:
        raise InputError(f"its exponent is past the limit of {limits.EXPONENT:,}")
    return int(exponent)


def _quotient(a: Number, b: Number) -> Number:
    if not b:
        raise InputError("it divides by zero")
    return simplest(divide(a, b))


def _within_digit_limit(bits: int) -> None:
    if bits * 3 > limits.DIGITS * 10:
        raise InputError(f"its value is past the limit of {limits.DIGITS:,} digits")


def _bits(x: Number) -> int:
    return int(max(x.numerator.bit_length(), x.denominator.bit_length()))


class Parser:
    """Recursive descent over the grammar above."""

    def __init__(self, text: str) -> None:
        self.tokens = [*_TOKEN.findall(text), ""][::-1]

    def whole(self) -> Number:
        value = self.sum(0)
        self.expect("")
        return value

    def take(self, *wanted: str) -> str | None:
        return self.tokens.pop() if self.tokens[-1] in wanted else None

    def expect(self, wanted: str) -> None:
        if self.take(wanted) is None:
            raise self.unexpected()

    def unexpected(self) -> InputError:
        token = self.tokens[-1]
        if token == ",":
            return InputError("it has a comma; write decimals with a point and no thousands separators")
        return InputError(f"{quote(token)} is unexpected in a number" if token else "the number is incomplete")

    def sum(self, depth: int) -> Number:
        value = self.sign() * self.product(depth)
        while self.tokens[-1] in ("+", "-"):
            value += self.sign() * self.product(depth)
            _within_digit_limit(_bits(value))
        return value

    def sign(self) -> int:
        return -1 if self.take("+", "-") == "-" else 1

    def product(self, depth: int) -> Number:
        value = self.power(depth)
        while operator := self.take("*", "/"):
            value = value * self.sign() * self.power(depth) if operator == "*" else _quotient(value, self.power(depth))
            _within_digit_limit(_bits(value))
        return value

    def power(self, depth: int) -> Number:
        if depth > limits.NESTING:
            raise InputError(f"it is nested past the limit of {limits.NESTING} levels")
        base = self.atom(depth)
        if not self.take("^", "**"):
            return base
        exponent = simplest(self.sign() * self.power(depth + 1))
        if type(exponent) is not int:
            raise InputError("its exponent is not a whole number")
        count = abs(_within_exponent_limit(exponent))
        _within_digit_limit((_bits(base) - 1) * count)
        return base**count if exponent >= 0 else _quotient(1, base**count)

    def atom(self, depth: int) -> Number:
        if self.take("("):
            value = self.sum(depth + 1)
            self.expect(")")
            return value
        if not _PLAIN.fullmatch(self.tokens[-1]):
            raise self.unexpected()
        return _decimal(self.tokens.pop())
