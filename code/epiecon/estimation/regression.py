"""The fits that go beyond the core: Poisson regression, and several regressors."""

import warnings
from typing import Any

import numpy as np

from epiecon.errors import ConvergenceError
from epiecon.estimation.core.counts import Solver, ols
from epiecon.estimation.core.rows import Rows
from epiecon.estimation.core.slope import Slope, least_squares

MAX_ITERATIONS = 100


def regress(
    new: np.ndarray, susceptible: np.ndarray, regressors: np.ndarray, method: str, **errors: Any
) -> Any:
    """Fit new = susceptible × exp(regressors · coefficients); give statsmodels' result."""
    # statsmodels takes a second to import, and a single OLS fit does without it.
    from statsmodels.genmod.families import Poisson
    from statsmodels.genmod.generalized_linear_model import GLM
    from statsmodels.regression.linear_model import OLS
    from statsmodels.tools.sm_exceptions import PerfectSeparationWarning

    offset = np.log(susceptible)
    if method == "ols":
        return OLS(np.log(new) - offset, regressors).fit(**errors)
    model = GLM(new, regressors, family=Poisson(), offset=offset)
    with warnings.catch_warnings():
        # Any exact fit sets this off. True separation shows as coefficients that never settle.
        warnings.simplefilter("ignore", PerfectSeparationWarning)
        result = model.fit(maxiter=MAX_ITERATIONS, tol_criterion="params", rtol=1e-8, **errors)
    if not result.converged:
        raise ConvergenceError(
            f"the Poisson regression did not converge in {MAX_ITERATIONS} iterations"
        )
    return result


def poisson(rows: Rows) -> tuple[Slope, float]:
    """Give the slope and the intercept of Poisson regression."""
    x = np.log(rows.contagious)
    result = regress(rows.new, rows.susceptible, np.column_stack([np.ones(len(x)), x]), "poisson")
    intercept, phi = result.params
    # At its solution, it is least squares on relative errors, weighted by the fitted cases.
    return least_squares(x, phi * x + rows.new / result.mu - 1, result.mu), float(intercept)


SOLVERS: dict[str, Solver] = {"ols": ols, "poisson": poisson}


def coefficient(
    design: np.ndarray,
    column: int,
    value: float,
    residuals: np.ndarray,
    weights: np.ndarray | None = None,
) -> Slope:
    """Describe one coefficient of a regression that has been fitted, as a slope of its own."""
    weights = np.ones(len(design)) if weights is None else weights
    inverse = np.linalg.pinv((design.T * weights) @ design, hermitian=True)
    solved = design @ inverse
    return Slope(
        value=np.asarray(value),
        spread=solved[:, column] / max(inverse[column, column], 1e-300),
        weights=weights,
        residuals=residuals,
        leverage=weights * np.einsum("ij,ij->i", solved, design),
    )
