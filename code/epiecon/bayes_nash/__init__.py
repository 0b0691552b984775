"""The vigilance game among people with unequal losses (Javadi et al.), and its epidemic."""

from epiecon.bayes_nash.dynamics import MultitypePath, MultitypeSIR
from epiecon.bayes_nash.game import BayesNashEquilibrium, BayesNashGame

__all__ = ["BayesNashEquilibrium", "BayesNashGame", "MultitypePath", "MultitypeSIR"]
