"""Going out, masking or staying home, by income: the game of Bhattacharya, Chakraborty and Yu."""

from epiecon.cutoffs.game import CutoffEquilibrium, CutoffGame
from epiecon.cutoffs.incomes import lognormal_income, uniform_income

__all__ = ["CutoffEquilibrium", "CutoffGame", "lognormal_income", "uniform_income"]
