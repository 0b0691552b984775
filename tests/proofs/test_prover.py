import random

import pytest
import sympy as sp

from epiecon.proofs.prover import Refuted, Sign, decide, establish, holds, is_possible, search
from epiecon.proofs.prover.forks import Fork, forked
from epiecon.proofs.prover.points import points_for, value_at
from epiecon.proofs.prover.slopes import without_slopes

a, b, x, phi, g = sp.symbols("a b x varphi gamma", positive=True)
v = sp.Symbol("v", nonnegative=True)
y, z = sp.symbols("y z", real=True)


def sign(relation):
    if isinstance(relation, Sign):
        return relation
    if isinstance(relation, sp.Eq):
        return Sign(relation.lhs - relation.rhs, "==")
    return Sign(relation.gts - relation.lts, ">" + "=" * ("=" in relation.rel_op))


def proves(goal, *facts):
    return holds(sign(goal), map(sign, facts))


def larger(*parts):
    return forked(sp.Max, [sp.sympify(part) for part in parts])


TRUE = [
    (x**2 > x, x > 1),
    (1 - phi + phi * a > 0, phi < 1),
    (x**phi < x, x > 1, phi < 1),
    (x**phi > 1, x > 1),
    (sp.log(a * b) + 1 / phi > 0, a * b > 1),
    (1 - (1 - phi) * sp.log(x) > 0, phi < 1, sp.log(x) < 1 / (1 - phi)),
    (a * (1 / x) ** (1 - phi) > b, x < (a / b) ** (1 / (1 - phi)), phi < 1),
    (a - (a - 1) * sp.exp(-v) >= 1, a > 1),
    (y < z, y < a, a <= z),
    (y <= sp.sqrt(2 * a), y**2 / 2 <= a, y >= 0),
    (1 / b - y <= sp.sqrt(2 * a / b), b * (1 / b - y) ** 2 / 2 <= a),
    (Sign((x - 1) * sp.log(x), ">="),),
    (Sign(y, ">"), Sign(y * sp.exp(-a * y) - b, "==")),
    (Sign(sp.sqrt(y**2 + a) - y, ">"), y > 0),
    (Sign((x ** (1 / (2 * g + 1))) ** (-2 * g) - x ** (1 / (2 * g + 1)) / x, "=="),),
    (Sign(sp.exp(sp.log(a / b) * phi) - a**phi / b**phi, "=="),),
    (Sign(larger(0, x**phi - 1) + 1 - larger(1, x) ** phi, "=="),),
    (Sign(larger(0, y).diff(y), ">="),),
    (Sign(larger(0, y).diff(y), ">"), y > 0),
    (Sign(1 / (a - b), "real"), a > b),
    (y > 5, x > 2, x < 1),
]
FALSE = [
    (x**2 > x,),
    (x**2 > x, x >= 1),
    (x**phi < x, x > 1),
    (Sign(v, ">"),),
    (Sign(sp.sqrt(v), ">"),),
    (Sign((y - 1) ** 2, ">"),),
    (Sign(sp.sqrt(y**2) - y, "=="),),
    (Sign((a**2 - b**2) / (a - b) - a - b, "=="),),
    (Sign(sp.log(y**2) - 2 * sp.log(y), "=="),),
    (Sign(larger(0, y).diff(y), ">"), y >= 0),
    (Sign(Fork(y, 1, 0), ">"), y >= 0),
    (y >= 0, Sign(v * y, ">=")),
    (Sign(y, "=="), Sign(y * z, "==")),
    (x < 10**9,),
    (y >= sp.sqrt(a), y**2 >= a),
    (Sign((x - 1) ** 2 - sp.Rational(1, 10**12), ">"),),
]


@pytest.mark.parametrize("case", TRUE, ids=str)
def test_it_proves_what_holds_on_the_whole_domain(case):
    assert proves(*case)


@pytest.mark.parametrize("case", FALSE, ids=str)
def test_it_does_not_prove_what_fails_anywhere(case):
    assert not proves(*case)


def test_a_false_statement_comes_with_a_point():
    with pytest.raises(Refuted, match=r"false at x = 0\.\d"):
        establish(sign(x**2 > x), [])


def test_floats_and_complex_symbols_cannot_pass_for_proof():
    with pytest.raises(TypeError, match="exact"):
        proves(0.5 * x < x**2)
    with pytest.raises(TypeError, match="declare w real"):
        proves(Sign(sp.Symbol("w") ** 2, ">="))


def test_it_sees_when_hypotheses_cannot_be_met():
    assert is_possible([sign(x > 100), sign(x + a < 101)])
    assert not is_possible([Sign(x - 118, "=="), sign(x + a <= 1)])


def random_expression(dice, depth):
    if not depth:
        return dice.choice([a, b, x, v, y, sp.S.One, sp.S(2)])
    first, second = (random_expression(dice, dice.randrange(depth)) for _ in range(2))
    base = dice.choice([a, x, a / b, 1 + v])
    forms = [first + second, first - second, first * second, first / base, sp.exp(-v) * first]
    return dice.choice([*forms, base ** dice.choice([y, b, b - 1]) - first, sp.log(base) * first])


def test_the_algebra_alone_proves_nothing_false():
    """Sampling normally stops a false goal early, so here the search meets them unwarned."""
    dice, proved, false = random.Random(0), 0, 0
    for _ in range(100):
        facts = tuple(
            Sign(random_expression(dice, 1) - random_expression(dice, 0), dice.choice([">", ">="]))
            for _ in range(2)
        )
        goal = facts[0].expr * random_expression(dice, 0) + random_expression(dice, 2)
        points = points_for(decide._abstract_all(facts), goal.free_symbols)
        values = [value for point in points if (value := value_at(goal, point)) is not None]
        found = search.search(Sign(goal, ">="), facts, search.FEW_NODES)
        is_false = min(values, default=0) < 0
        assert not (found and is_false), (goal, facts)
        proved, false = proved + found, false + is_false
    assert proved > 15 and false > 15


def test_substituting_for_slopes_proves_only_what_follows():
    V = sp.Function("V")(a, b)
    V_a, V_b = V.diff(a), V.diff(b)

    def follows(zero, *equations):
        facts = [Sign(each, "==") for each in equations]
        return holds(*without_slopes(Sign(zero, "=="), facts, []))

    assert follows(V_b - V / (a + b), a * V_a + b * V_b - V, V_a - V_b)
    assert not follows(V_b - V / a, a * V_a + b * V_b - V, V_a - V_b)
    # Both of these would divide by what may be zero.
    assert not follows(V_a, y * V_a)
    assert not follows(V_a / V_b - 1, V_a - V_b)
