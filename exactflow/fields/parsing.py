"""The parser for number text. Users' text never reaches `eval` or `sympify`.

sum     = [sign] product {sign product}
product = power {"*" [sign] power | "/" power}
power   = atom ["^" [sign] power]
atom    = decimal | "alpha" | ["sqrt" | "cbrt"] "(" sum ")"
"""

import re

from gmpy2 import mpq, mpz

from exactflow import limits
from exactflow.errors import InputError
from exactflow.fields.arithmetic import Number, simplest
from exactflow.fields.irrational import bit_size
from exactflow.fields.roots import Radicals, check_bits, checked_product
from exactflow.wording import quote

_DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_PLAIN = re.compile(rf"([+-]?)({_DECIMAL})(?:/([0-9]+))?")
_TOKEN = re.compile(rf"{_DECIMAL}|[A-Za-z]+|\*\*|[^ ]", re.DOTALL)
_ROOTS = {"sqrt": mpq(1, 2), "cbrt": mpq(1, 3)}
_HELP = {
    "": "the number is incomplete",
    ",": "it has a comma; write decimals with a point and no thousands separators",
    "alpha": 'alpha needs a "field" entry that defines it',
    "√": "write a square root as sqrt(2)",
    **dict.fromkeys(
        ("pi", "π", "e", "E", "exp", "log", "ln"), "only algebraic numbers are exact, not transcendental ones"
    ),
    **dict.fromkeys(("i", "I", "j"), "a complex number has no order"),
}


def parse_plain(text: str) -> Number | None:
    """The value of a signed decimal or a fraction p/q, or None for any other text."""
    match = _PLAIN.fullmatch(text)
    if match is None:
        return None
    sign, numerator, denominator = match.groups()
    value = _decimal(numerator)
    if denominator:
        value = Radicals().quotient(value, _decimal(denominator))
    return -value if sign == "-" else value


def parse_number(text: str, radicals: Radicals, alpha: Number | None = None) -> Number:
    """The exact value of an expression. The `InputError` for bad text gives the cause, not the text."""
    value = parse_plain(text)
    return Parser(text, radicals, alpha).whole() if value is None else value


def _decimal(text: str) -> Number:
    if len(text) < 19 and text.isdigit():
        return int(text)
    mantissa, _, exponent_text = text.lower().partition("e")
    whole, _, fraction = mantissa.partition(".")
    if len(whole) + len(fraction) > limits.DIGITS:
        raise InputError(f"it is past the limit of {limits.DIGITS:,} digits")
    exponent = mpz(exponent_text.lstrip("+") or "0", 10)
    if abs(exponent) > limits.EXPONENT:
        raise InputError(f"its exponent is past the limit of {limits.EXPONENT:,}")
    return simplest(mpz(whole + fraction, 10) * mpq(10) ** (exponent - len(fraction)))


class Parser:
    """Recursive descent over the grammar above."""

    def __init__(self, text: str, radicals: Radicals, alpha: Number | None) -> None:
        self.tokens = [*_TOKEN.findall(text), ""][::-1]
        self.radicals, self.alpha = radicals, alpha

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
        if token in _ROOTS or (token == "alpha" and self.alpha is not None):
            return InputError(f"an operator such as * is missing before {token}")
        return InputError(_HELP.get(token, f"{quote(token)} is unexpected in a number"))

    def sum(self, depth: int) -> Number:
        value = self.sign() * self.product(depth)
        while self.tokens[-1] in ("+", "-"):
            value = simplest(value + self.sign() * self.product(depth))
            check_bits(bit_size(value))
        return simplest(value)

    def sign(self) -> int:
        return -1 if self.take("+", "-") == "-" else 1

    def product(self, depth: int) -> Number:
        value = self.power(depth)
        while operator := self.take("*", "/"):
            if operator == "*":
                value = checked_product(value, self.sign() * self.power(depth))
            else:
                value = self.radicals.quotient(value, self.power(depth))
                check_bits(bit_size(value))
        return value

    def power(self, depth: int) -> Number:
        if depth > limits.NESTING:
            raise InputError(f"it is nested past the limit of {limits.NESTING} levels")
        base = self.atom(depth)
        return self.radicals.power(base, self.sign() * self.power(depth + 1)) if self.take("^", "**") else base

    def atom(self, depth: int) -> Number:
        if self.alpha is not None and self.take("alpha"):
            return self.alpha
        if opening := self.take("(", *_ROOTS):
            if opening != "(":
                self.expect("(")
            value = self.sum(depth + 1)
            self.expect(")")
            return value if opening == "(" else self.radicals.power(value, _ROOTS[opening])
        if not _PLAIN.fullmatch(self.tokens[-1]):
            raise self.unexpected()
        return _decimal(self.tokens.pop())
