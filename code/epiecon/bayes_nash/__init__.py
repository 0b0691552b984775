"""The vigilance game among people with unequal losses (Javadi et al.), and its epidemic."""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

if TYPE_CHECKING:
    from epiecon.bayes_nash.dynamics import MultitypePath, MultitypeSIR
    from epiecon.bayes_nash.game import BayesNashEquilibrium, BayesNashGame

__all__ = ["BayesNashEquilibrium", "BayesNashGame", "MultitypePath", "MultitypeSIR"]

__getattr__, __dir__ = lazy_names(__name__)
