"""Claims: what a paper or the book asserts, and the check that the build runs on it."""

from epiecon.proofs.claims import Claim, Formula, Status, claim, misprint, unavailable
from epiecon.proofs.printer import latex
from epiecon.proofs.steps import (
    Step,
    differs,
    equal,
    holds,
    negative,
    nonnegative,
    numerically,
    positive,
)

__all__ = [
    "Claim",
    "Formula",
    "Status",
    "Step",
    "claim",
    "differs",
    "equal",
    "holds",
    "latex",
    "misprint",
    "negative",
    "nonnegative",
    "numerically",
    "positive",
    "unavailable",
]
