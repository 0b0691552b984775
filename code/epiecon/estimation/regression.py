"""The two ways of fitting a log-linear mean, shared by every incidence regression."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
from statsmodels.genmod.families import Poisson
from statsmodels.genmod.generalized_linear_model import GLM
from statsmodels.regression.linear_model import OLS
from statsmodels.tools.sm_exceptions import PerfectSeparationWarning

from epiecon.errors import ConvergenceError

MAX_ITERATIONS = 100
NEWEY_WEST_LAGS = {1: 7, 7: 2}  # by the days between counts


def newey_west(step: int) -> dict[str, Any]:
    """Give statsmodels' options for errors that allow for serial correlation."""
    return {"cov_type": "HAC", "cov_kwds": {"maxlags": NEWEY_WEST_LAGS[step]}}


def regress(rows: pd.DataFrame, regressors: np.ndarray, method: str, **errors: Any) -> Any:
    """Fit new = susceptible × exp(regressors · coefficients); give statsmodels' result."""
    new, offset = rows["new"].to_numpy(), np.log(rows["susceptible"].to_numpy())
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
