import math
import pickle
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from mpmath import iv

import exactflow as xf
from exactflow import verifier
from tests.strategies import number

iv.prec = 1000
P, Q = 2**89 - 1, 2**107 - 1  # primes that no trial division finds
coefficients = st.fractions(-9, 9, max_denominator=6)


def combinations(basis):
    """Pairs of an exact number and an interval round it, worked out independently."""
    terms = st.lists(st.tuples(coefficients, st.sampled_from(basis)), max_size=3)
    return terms.map(
        lambda terms: (
            sum((c * x for c, (x, _) in terms), Fraction(0)),
            sum((iv.mpf(c.numerator) / c.denominator * box for c, (_, box) in terms), iv.mpf(0)),
        )
    )


def roots(*radicands):
    return [(xf.sqrt(r), iv.sqrt(r)) for r in radicands]


CUBE = number("2^(1/3)"), iv.exp(iv.log(2) / 3)
FIELDS = {
    "square roots": combinations(roots(1, 2, 3, 6, 8, 35)),
    "hidden squares": combinations(roots(1, Q, P * P * Q, 3 * P * Q, 3 * P**3 * Q, P)),
    "cosines": combinations([(number(sympy.cos(k * sympy.pi / 7)), iv.cos(k * iv.pi / 7)) for k in range(4)]),
    "mixed fields": combinations([*roots(1, 2), CUBE, (number("4^(1/3)"), CUBE[1] ** 2)]),
}


@pytest.mark.parametrize("field", FIELDS)
@given(data=st.data())
def test_field_and_order_axioms(field, data):
    (x, _), (y, _), (z, _) = (data.draw(FIELDS[field]) for _ in range(3))
    assert (x + y) + z == x + (y + z)
    assert (x * y) * z == x * (z * y)
    assert x * (y + z) == x * y + x * z
    assert hash((x + y) - y) == hash(x)
    assert isinstance(x - x, Fraction) and x + -x == 0
    assert not y or x / y * y == x
    assert [x < y, x == y, x > y].count(True) == 1
    assert (x < y) == (x + z < y + z) == (not x >= y)
    assert (x * y > 0) == (x > 0 < y or x < 0 > y)


@pytest.mark.parametrize("field", FIELDS)
@given(data=st.data())
def test_results_lie_in_their_intervals(field, data):
    (x, x_box), (y, y_box) = data.draw(FIELDS[field]), data.draw(FIELDS[field])
    results = [(x + y, x_box + y_box), (x - y, x_box - y_box), (x * y, x_box * y_box), (x**3, x_box**3)]
    for value, box in results + ([(x / y, x_box / y_box)] if y else []):
        assert math.floor(value * 2**300) + iv.mpf([-1, 2]) in box * 2**300 + iv.mpf([-3, 3])
        assert (value == 0) == (0 in box)
        assert value == 0 or (value > 0) == (box > 0)
        assert float(value) == pytest.approx(float(box.mid), rel=1e-15, abs=1e-200)


@given(FIELDS["square roots"] | FIELDS["hidden squares"])
def test_text_round_trips_and_the_verifier_finds_the_same_sign(pair):
    x, _ = pair
    assert number(str(x)) == x
    theirs = verifier.Reader().number(str(x))
    assert (theirs < 0, theirs == 0, theirs > 0) == (x < 0, x == 0, x > 0)


def pell(digits):
    """Two successive pairs with p*p - 2*q*q = 1 or -1."""
    p, q = 1, 1
    while p < 10**digits:
        p, q = p + 2 * q, p + q
    return (p, q), (p + 2 * q, p + q)


@pytest.mark.parametrize("root", ["sqrt(2)", "(2^(1/4))^2"])
@pytest.mark.parametrize("digits", [9, 60, 1000])
def test_pell_pairs_decide_the_best_route(digits, root):
    for p, q in pell(digits):
        assert (p - q * number(root) > 0) == (p * p > 2 * q * q)
        solution = xf.solve(xf.MinCostFlow({0: 1, 1: -1}, [xf.Arc(0, 1, p), xf.Arc(0, 1, q * number(root))]))
        assert solution.flow == ([0, 1] if p * p > 2 * q * q else [1, 0])
        assert xf.verify(solution.certificate).objective == solution.objective


def test_exact_ties_are_ties():
    assert xf.sqrt(2) + xf.sqrt(8) == xf.sqrt(18)
    assert xf.sqrt(P * P * Q) == P * xf.sqrt(Q)
    assert len({xf.sqrt(P * P * Q), P * xf.sqrt(Q)}) == 1
    assert xf.sqrt(P * P * Q) * xf.sqrt(Q) == P * Q
    assert number("sqrt(5 + 2*sqrt(6))") == xf.sqrt(2) + xf.sqrt(3)
    assert number("(7 + 5*sqrt(2))^(1/3)") == 1 + xf.sqrt(2)
    loop = [xf.Arc(0, 1, "sqrt(2) + sqrt(8)"), xf.Arc(1, 0, "-sqrt(18)")]
    assert xf.solve(xf.MinCostFlow({}, loop)).objective == 0


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("sqrt(18) - 5*sqrt(3/8) + 0.5", "1/2 + 3*sqrt(2) - 5/4*sqrt(6)"),
        ("-1/(1 + sqrt(2))", "1 - sqrt(2)"),
        ("sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)"),
        ("sqrt(2 * 1000003^2 * 1000033)", "1000003*sqrt(2000066)"),
        ("8^(-2/3)", "1/4"),
        ("1 - 2^(2/3)/3", "1 - 1/3*alpha^2"),
        ("sqrt(2 + sqrt(2))", "alpha"),
        (sympy.GoldenRatio, "1/2 + 1/2*sqrt(5)"),
        (sympy.Float(0.1), "1/10"),
    ],
    ids=str,
)
def test_canonical_text(value, text):
    assert str(number(value)) == text


X = sympy.Symbol("x")


@pytest.mark.parametrize(
    "value",
    [
        sympy.cbrt(2),
        sympy.sqrt(2 + sympy.sqrt(2)) - sympy.sqrt(3) / 7,
        sympy.CRootOf(X**5 - X - 1, 0),
        sympy.CRootOf(X**3 - 3 * X + 1, 1),
        sympy.cos(3 * sympy.pi / 7),
        sympy.sin(sympy.pi / 7) * sympy.tan(sympy.pi / 7),
        sympy.TribonacciConstant,
        sympy.AlgebraicNumber(sympy.sqrt(2), [3, 1]),
        1 / (sympy.sqrt(2) + sympy.cbrt(3)),
    ],
    ids=str,
)
def test_sympy_values_there_and_back(value):
    x = number(value)
    assert abs(sympy.sympify(x).evalf(50) - value.evalf(50)) < 1e-40
    assert number(sympy.sympify(x)) == x == pickle.loads(pickle.dumps(x))


@pytest.mark.parametrize(
    "generator", [sympy.sqrt(11), -sympy.sqrt(13), sympy.cbrt(5), sympy.sqrt(2) - sympy.sqrt(7)], ids=str
)
def test_elements_of_sympy_fields_keep_their_root(generator):
    field = sympy.QQ.algebraic_field(generator)
    assert number(field.from_sympy(generator) + field.one) == number(generator) + 1


def test_an_element_of_two_possible_fields_is_refused():
    fields = [sympy.QQ.algebraic_field(sign * sympy.sqrt(17)) for sign in (1, -1)]
    with pytest.raises(xf.InputError, match="to_sympy"):
        number(fields[0].from_sympy(sympy.sqrt(17)))


SIX_ROOTS = " + ".join(f"sqrt({p})" for p in (2, 3, 5, 7, 11, 13))
MANY_ROOTS = " + ".join(f"sqrt({p})" for p in sympy.primerange(100))


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (sympy.pi, "transcendental"),
        (sympy.cos(1), "transcendental"),
        (sympy.log(2) + 1, "transcendental"),
        (2 ** sympy.sqrt(2), "transcendental"),
        (sympy.EulerGamma, "not known to be algebraic"),
        (sympy.I, "complex"),
        (sympy.cbrt(-8), "complex"),
        (sympy.CRootOf(X**3 - 2, 1), "complex"),
        (X, "not a number"),
        (sympy.nan, "not a number"),
        (sympy.cos(sympy.pi / 1009), "limit"),
        ("pi", "transcendental"),
        ("sqrt(-2)", "complex"),
        ("2^sqrt(2)", "irrational"),
        ("alpha", "field"),
        ("2sqrt(2)", "operator"),
        ("2^(1/1000)", "limit"),
        ("2^(1/31) + 3^(1/31)", "limit"),
        ("2^(1/7) + 3^(1/7)", "degree 49"),
        (f"sqrt({SIX_ROOTS})", "limit"),
        (f"1/({MANY_ROOTS})", "limit"),
        (f"({MANY_ROOTS})^99", "limit"),
    ],
    ids=lambda value: str(value)[:25],
)
def test_refusals_name_the_value(value, cause):
    with pytest.raises(xf.InputError, match=f"supply of node 0 is .*{cause}") as refusal:
        number(value)
    assert str(value)[:20] in str(refusal.value)


def test_the_field_is_found_from_all_the_data(tmp_path):
    semitones = [xf.Arc(0, 1, f"2^({k}/12)", upper="sqrt(2)/4") for k in range(1, 12)]
    problem = xf.MinCostFlow({0: "3^(1/2)", 1: -xf.sqrt(3)}, semitones)
    solution = xf.solve(problem)
    assert float(solution.objective) == pytest.approx(
        sum(2 ** (k / 12) for k in range(1, 5)) * 2**0.5 / 4 + 2 ** (5 / 12) * (3**0.5 - 2**0.5)
    )
    xf.write(problem, tmp_path / "p.json")
    assert xf.solve(xf.read(tmp_path / "p.json")).certificate.to_json() == solution.certificate.to_json()
    with pytest.raises(xf.InputError, match=r"arc 1 .* is '3\^\(1/7\)': with the other numbers"):
        xf.MinCostFlow({}, [xf.Arc(0, 1, "2^(1/7)"), xf.Arc(0, 1, "3^(1/7)")])


def test_hundreds_of_radicands_need_no_large_field():
    points = [(k * k % 101, k**3 % 97) for k in range(60)]
    solution = xf.solve(xf.Transportation.euclidean(points[:30], points[30:]))
    assert len(set(solution.problem.cost.values())) > 500
    moved = sum(x * math.dist(points[i], points[30 + j]) for (i, j), x in solution.flow.items())
    assert float(solution.objective) == pytest.approx(moved)
    assert xf.verify(solution.certificate, solution.problem)


def test_euclidean_weights_and_bad_points():
    assert xf.solve(xf.Transportation.euclidean([(0, 0)], [(1, 1), ("0.3", 0.4)])).objective == xf.sqrt(2) / 2 + 0.25
    assert xf.solve(xf.Transportation.euclidean([0, 1], [5], [1, 2], [3])).objective == 13
    for points, cause in (
        ([(0, 0, 0)], "same number"),
        ([(xf.sqrt(2), 0)], "rational"),
        ([(0, "x")], r"points_b\[0\]"),
    ):
        with pytest.raises(xf.InputError, match=cause):
            xf.Transportation.euclidean([(0, 0)], points)


def test_python_number_protocols():
    x = xf.sqrt(2)
    assert (int(-x), math.ceil(x), round(x), round(x, 2), f"{x:.3f}") == (-1, 2, 1, Fraction(141, 100), "1.414")
    assert -xf.inf < x < xf.inf and x != "sqrt(2)" and x != math.sqrt(2)
    assert x**-2 == xf.sqrt(4) / 4 == Fraction(1, 2)
    with pytest.raises(ZeroDivisionError):
        x / 0
