"""Gather every claim and labeled equation, and check them."""

from collections.abc import Iterable, Iterator
from importlib import import_module
from typing import Any

from epiecon._paths import PACKAGE
from epiecon.proofs.claims import Claim, Finding, Verdict
from epiecon.proofs.theorems import Equation, Theorem

Entry = tuple[Claim, Verdict]


def _items(model: str, mentioning: str = "") -> Iterator[Any]:
    """Go through the names in each model's `theory.py` or `theory/` folder."""
    files = [*PACKAGE.glob(f"{model}/theory.py"), *PACKAGE.glob(f"{model}/theory/*.py")]
    for file in sorted(files):
        if mentioning in file.read_text(encoding="utf-8"):
            name = ".".join(file.relative_to(PACKAGE.parent).with_suffix("").parts)
            yield from vars(import_module(name.removesuffix(".__init__"))).values()


def find(name: str, kind: Any) -> Any:
    """Give the theorem or equation with this id, importing only the modules that mention it."""
    for item in _items("*", mentioning=f'"{name}"'):
        if isinstance(item, kind) and item.id == name:
            return item
    raise LookupError(f"no model's theory has a {kind.__name__} with that id")


def _found(kind: Any, model: str) -> list[Any]:
    found: dict[str, Any] = {}
    for item in _items(model):
        if isinstance(item, kind) and found.setdefault(item.id, item) is not item:
            raise ValueError(f"two claims have the id {item.id!r}")
    return list(found.values())


def all_claims(model: str = "*") -> list[Claim]:
    """List the claims in chapter order."""
    claims = _found(Claim, model)
    if typed := [claim.id for claim in claims if not isinstance(claim, Theorem | Finding)]:
        raise TypeError(f"{typed[0]} must be a Theorem or a Finding, as CONTRIBUTING.md explains")
    return sorted(claims, key=lambda claim: claim.chapter)


def all_equations(model: str = "*") -> list[Equation]:
    return _found(Equation, model)


def checked(claims: Iterable[Any]) -> list[Entry]:
    """Run every check, and raise if any fails."""
    entries = [(claim, claim.verify()) for claim in claims]
    failures = [f"{c.id}: {verdict.problem}" for c, verdict in entries if verdict.passed is False]
    if failures:
        raise AssertionError("\n".join(["The ledger does not check out.", *failures]))
    return entries
