"""The lemma about chains of infection that do not compete."""

from typing import Any

from epiecon.proofs.lemmas.registry import Lemma, Steps, Topic, meaning, throughout
from epiecon.proofs.quantities import At, Quantity, Slope
from epiecon.proofs.setting import Setting
from epiecon.proofs.statements import Equals, If, Math, Property, Smooth


class Survival(Quantity):
    """`Survival(G, p)` is the chance that one case starts a chain that never ends.

    G is the chance that none of her victims does so, if each would with chance p.
    """

    is_nonnegative = True


class Extinction(Quantity):
    """`Extinction(G, p, n)` is the chance that the chains from n cases all end."""


BRANCHING = Lemma(
    "branching",
    Topic.CHANCE,
    "Extinction of a branching process",
    r"Let cases infect others independently, and let $G(p)$ be the chance that a case starts no "
    r"lasting chain if each of her victims would with chance $p$. Let $G$ be strictly convex, with "
    r"$G(1) > 0$. If $-G'(0) \le 1$, every chain ends. Otherwise one case starts a lasting chain "
    r"with the chance $p$ that is the only positive solution of $1 - p = G(p)$, and $n$ cases all "
    r"fail with chance $(1 - p)^n$.",
    r"The chance of lasting $k$ generations starts at one, and each further generation applies "
    r"$1 - G$ to it. So it falls to the greatest solution. A convex curve meets a line at most "
    r"twice, here once at zero, and again just when it starts out steeper than the line.",
)


def only_positive_solution(survival: Any) -> Property:
    return Property("that equation has no other positive solution", (survival,))


@BRANCHING.rule
def branching(setting: Setting, survival: Any, n: Any) -> Steps:
    G, p = meaning(setting, survival, Survival).args
    premises = [
        Equals(At(G, {p: 0}), 1),
        Math(At(G, {p: 1}), ">", 0),
        throughout([p], Smooth(G), Math(Slope(Slope(G, p), p), ">", 0)),
    ]
    lasting = [
        Math(0, "<", survival, "<", 1),
        Equals(1 - survival, At(G, {p: survival})),
        only_positive_solution(survival),
        Equals(Extinction(G, p, n), (1 - survival) ** n),
    ]
    is_weak = Math(-At(Slope(G, p), {p: 0}), "<=", 1)
    return premises, [If(is_weak, Equals(Extinction(G, p, n), 1), otherwise=lasting)]
