"""Integers under a square root, simplified without being factored.

A reduced radicand below CERTAIN is square-free. A larger one may hide the square of a large prime. That does no
harm: two roots are rational multiples of each other exactly when the product of their radicands is a square.
"""

from functools import cache, lru_cache
from math import gcd, isqrt

from gmpy2 import is_prime, is_square, legendre, mpz, primorial

CERTAIN = 2**60
_TEST_PRIMES = [p for p in range(3, 200) if is_prime(p)]


@cache
def _primes_up_to(bits: int) -> int:
    return mpz(primorial(2**bits))  # type: ignore[no-any-return]


@lru_cache(maxsize=2**16)
def reduced(n: int) -> tuple[int, int]:
    """Integers (outside, radicand) with sqrt(n) = outside * sqrt(radicand), for n >= 1."""
    outside, radicand, rest = 1, 1, mpz(n)
    for bits in (10, 16, 20):
        dividing, odd = gcd(rest, _primes_up_to(bits) % rest), True  # the primes of which one more power divides n
        while dividing > 1:
            rest //= dividing
            again = gcd(dividing, rest % dividing)
            if odd:
                radicand *= dividing // again
            else:
                outside *= dividing
            dividing, odd = again, not odd
        # With no prime up to B, a number below B**3 is a square or square-free.
        if rest < 8**bits or (bits == 16 and rest >= CERTAIN):
            break
    return (outside * isqrt(rest), radicand) if is_square(rest) else (outside, radicand * int(rest))


def product(r: int, s: int) -> tuple[int, int]:
    """`reduced(r * s)` for two reduced radicands."""
    common = gcd(r, s)
    radicand = (r // common) * (s // common)
    if r < CERTAIN and s < CERTAIN:
        return common, radicand
    outside, radicand = reduced(radicand)
    return common * outside, radicand


@lru_cache(maxsize=2**16)
def fingerprint(radicand: int) -> bytes:
    """The same for two reduced radicands whose product is a square, and rarely for others."""
    return bytes(legendre(radicand % p, p) + 1 for p in _TEST_PRIMES)


@lru_cache(maxsize=2**16)
def scaled_root(radicand: int, bits: int) -> int:
    """The floor of sqrt(radicand) * 2**bits."""
    return isqrt(radicand << 2 * bits)
