"""Going out, masking or staying home, by income: the game of Bhattacharya, Chakraborty and Yu."""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

if TYPE_CHECKING:
    from epiecon.cutoffs.game import CutoffEquilibrium, CutoffGame
    from epiecon.cutoffs.incomes import lognormal_income, uniform_income

__all__ = ["CutoffEquilibrium", "CutoffGame", "lognormal_income", "uniform_income"]

__getattr__, __dir__ = lazy_names(__name__)
