"""A system's flows as SymPy expressions."""

import re
from collections.abc import Sequence
from typing import Any

import sympy as sp

from epiecon.compartments.flows import Rate, System
from epiecon.errors import ParameterError


def equations(system: System) -> dict[Any, Any]:
    rates = [flow.rate for flow in system.flows] + ([system.response] if system.response else [])
    # Her own symbols where she has any, since their assumptions are part of who they are.
    own = {str(one): one for rate in rates for one in getattr(rate.written, "free_symbols", ())}
    symbols = {name: sp.Symbol(name) for name in (*system.names, *system.needed)} | own

    def formula(what: str, rate: Rate) -> Any:
        if (found := _formula(rate, symbols)) is None:
            raise ParameterError(
                f"{what} cannot take symbols. Write it with SymPy's functions, such as sp.Max, "
                "sp.exp and sp.Piecewise."
            )
        return found

    response = formula("the response", system.response) if system.response else 1
    flows = [
        formula(f"the flow {flow}", flow.rate) * (response if infecting else 1)
        for flow, infecting in zip(system.flows, system.infecting, strict=True)
    ]
    changes = sp.Matrix(system.moves.astype(int)) * sp.Matrix(flows)
    return {symbols[name]: change for name, change in zip(system.names, changes, strict=True)}


def in_words(rate: Rate, compartments: Sequence[str]) -> str:
    """Write a rate on one line of plain text: parameters first, then `compartments` in order."""
    formula = _formula(rate, {name: sp.Symbol(name) for name in rate.needs})
    if formula is None:
        return f"a function of {', '.join(rate.needs)}"
    short = formula.xreplace({number: sp.Float(number, 3) for number in formula.atoms(sp.Float)})
    places = {name: place for place, name in enumerate(compartments)}
    ordered = sorted(short.free_symbols, key=lambda one: (places.get(str(one), -1), str(one)))
    # SymPy prints in the order of the alphabet, so each symbol stands in as its rank.
    ranks = {one: sp.Symbol(f"_{rank:04}") for rank, one in enumerate(ordered)}
    text = re.sub(
        r"_(\d{4})",
        lambda rank: sp.pretty(ordered[int(rank[1])], use_unicode=True),
        sp.sstr(short.xreplace(ranks), full_prec=False),
    )
    return text.replace("**", "^").replace("*", "·").replace(" - ", " − ")


def _formula(rate: Rate, symbols: dict[str, Any]) -> Any:
    """Give a rate in SymPy, or None if it is a function that takes only numbers."""
    if isinstance(rate.written, sp.Basic):
        return rate.written
    try:
        return sp.sympify(rate.function(*(symbols[name] for name in rate.needs)), strict=True)
    except (TypeError, ValueError):
        return None
