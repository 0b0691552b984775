"""The SIR-macro model of Eichenbaum, Rebelo and Trabandt."""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

if TYPE_CHECKING:
    from epiecon.macro.economy import MacroSIR
    from epiecon.macro.outcome import MacroOutcome

__all__ = ["MacroOutcome", "MacroSIR"]

__getattr__, __dir__ = lazy_names(__name__)
