"""The symbols and assumptions from which Chapters 12 to 14 start."""

from typing import Any

import sympy as sp

S, I, D, a, beta, r, rho, dt = sp.symbols("S I D a beta r rho h", positive=True)
lam = sp.Symbol("lambda", nonnegative=True)
u_D = sp.Symbol("u_D", negative=True)
delta = sp.Function("delta")(I)

dS = -beta * a * S * I
dI = beta * a * S * I - r * I
dD = r * delta * I

# The living enjoy ρ ln(activity) a day, and only the susceptible hold back. A flow of ρ u_D
# forever is worth u_D.
flow_utility = rho * (S * sp.log(a) + D * u_D)

W = sp.Function("W")(S, I, D)
V = sp.Function("V")(S, I)
U_S, U_I = sp.Function("U^S")(S, I), sp.Function("U^I")(S, I)
V_S, V_I = sp.symbols("V_S V_I", real=True)


def along_path(expression: Any) -> Any:
    """Differentiate a function of the state with respect to time, when activity is a."""
    return sum(sp.diff(expression, x) * dx for x, dx in ((S, dS), (I, dI), (D, dD)))


def a_moment_later(value: Any) -> Any:
    """Give a value after a short time h, to first order."""
    return value + dt * along_path(value)


def short(expression: Any) -> Any:
    """Write V(S, I) as V, and its slopes as V_S and V_I. Likewise W, U^S and U^I."""
    functions = (W, V, U_S, U_I)
    slopes = {f.diff(x): sp.Symbol(f"{f.name}_{x}", real=True) for f in functions for x in f.args}
    return expression.subs(slopes).subs({f: sp.Symbol(f.name, real=True) for f in functions})
