"""The fuzzer's targets, without the fuzzer: on their seeds, and on the inputs that it has found."""

from itertools import islice
from unittest.mock import patch

import pytest

import exactflow as xf
from exactflow import verifier
from exactflow.fields import algebraic
from tools.fuzz.seeds import SEEDS
from tools.fuzz.targets import TARGETS, Disagreement


@pytest.mark.parametrize("name", TARGETS)
def test_a_target_takes_its_seeds_as_far_as_the_verifier(name):
    with patch.object(verifier, "check_certificate", wraps=verifier.check_certificate) as check:
        for data in islice(SEEDS[name](), 10):
            TARGETS[name](data)
    assert check.called


def test_a_target_notices_readers_that_disagree():
    with patch.object(verifier, "difference", return_value="arc 0"), pytest.raises(Disagreement):
        TARGETS["dimacs"](b"p min 1 1\na 1 1 0 1 1\n")


def test_a_small_field_is_added_to_a_large_one_and_not_the_reverse():
    """The other way round, five ever longer fields are built before the refusal."""
    small, large = (
        xf.Assignment([[text]]).cost[0, 0]
        for text in ("sqrt(1+sqrt(2))^9", "sqrt(1+sqrt(2/(1+sqrt(sqrt(sqrt(1e-30))))))")
    )
    with patch.object(algebraic, "extend", wraps=algebraic.extend) as extend, pytest.raises(xf.InputError, match="64"):
        small + large
    assert extend.call_count <= 2


def test_a_field_of_the_highest_degree_with_long_coefficients_is_read():
    x = xf.Assignment([["sqrt(1+sqrt(9223372036854775807)) - sqrt(sqrt(1+sqrt(2)))"]]).cost[0, 0]
    assert float(x) == pytest.approx((1 + 2**31.5) ** 0.5 - (1 + 2**0.5) ** 0.25, rel=1e-14)
