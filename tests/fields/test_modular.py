"""Small primes may leave a factorisation open, but never rule out one that exists."""

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

import exactflow as xf
from exactflow.fields import polynomials
from exactflow.fields.modular import is_irreducible, least_factor_degree

MONIC = st.lists(st.fractions(-9, 9, max_denominator=4).map(mpq), min_size=1, max_size=4).map(lambda f: [*f, mpq(1)])


@given(MONIC, MONIC)
def test_a_product_has_a_factor_as_small_as_either_part(f, g):
    product = polynomials.multiply(f, g)
    assert least_factor_degree([[mpq(c)] for c in product], [0, 1]) < min(len(f), len(g))
    assert not is_irreducible(product)


@pytest.mark.parametrize(("radicand", "degree"), [(2, 2), (8, 2), (3, 4)])
def test_factors_are_those_over_the_field(radicand, degree):
    """Over Q(sqrt(2)), x**4 - 2 and x**4 - 8 have factors of degree 2, and x**4 - 3 has none."""
    assert least_factor_degree([[-radicand], [0], [0], [0], [1]], [-2, 0, 1]) == degree


@pytest.mark.parametrize(
    ("number", "message"), [("2^(1/8) + 3^(1/8)", "degree 64"), ("1e100000^(1/3)", "33,333 digits for that degree")]
)
def test_a_field_past_a_limit_is_refused(number, message):
    with pytest.raises(xf.InputError, match=message):
        xf.Assignment([[number]])


@given(MONIC, MONIC, MONIC)
def test_a_product_taken_in_integers_is_the_product(f, g, modulus):
    found, expected = polynomials.product_modulo(f, g, modulus), polynomials.multiply(f, g)
    assert polynomials.remainder(found, modulus) == polynomials.remainder(expected, modulus)
    assert len(found) < len(modulus)
