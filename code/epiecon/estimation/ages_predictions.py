"""The Bayes–Nash model's predictions about φ and ψ, as Wald tests."""

import math
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import stats

from epiecon.results import Result

# Each prediction says that constant + slopes · (φ, ψ) is positive.
INEQUALITIES = {
    "own loss": ("ψ < 0", 0, (0, -1)),
    "prevalence": ("φ < 1", 1, (-1, 0)),
    "matching": ("−ψ < 1 − φ", 1, (-1, 1)),
    "substitutes": ("1 − φ < −2ψ", -1, (1, -2)),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Elasticities(Result):
    """Estimates of the prevalence and loss elasticities, whose covariance is taken as known.

    - `phi`: the elasticity of cases in prevalence. It has no unit.
    - `psi`: the elasticity of a group's cases in its own loss. It has no unit.
    - `covariance`: the covariance matrix of `phi` and `psi`, in that order.

    >>> exact = Elasticities(phi=0.8, psi=-1 / 9, covariance=np.eye(2) / 100)
    >>> round(float(exact.tests().loc["restriction", "p_value"]), 6)
    1.0
    """

    phi: float
    psi: float
    covariance: np.ndarray = field(repr=False)

    @property
    def phi_stderr(self) -> float:
        """The square root of the variance of `phi` in `covariance`."""
        return error_of((1, 0), self.covariance)

    @property
    def psi_stderr(self) -> float:
        """The same for `psi`."""
        return error_of((0, 1), self.covariance)

    @property
    def phi_interval(self) -> tuple[float, float]:
        """The 95% interval for `phi`."""
        margin = float(self._margins()[0])
        return self.phi - margin, self.phi + margin

    @property
    def psi_interval(self) -> tuple[float, float]:
        """The 95% interval for `psi`."""
        margin = float(self._margins()[1])
        return self.psi - margin, self.psi + margin

    def to_frame(self) -> pd.DataFrame:
        """Give both estimates and their standard errors."""
        columns = {"estimate": [self.phi, self.psi], "stderr": [self.phi_stderr, self.psi_stderr]}
        return pd.DataFrame(columns, index=["phi", "psi"])

    def tests(self) -> pd.DataFrame:
        """Test each prediction, with the normal approximation.

        An inequality's `margin` is positive if the estimates obey it, and a small p-value rejects
        its opposite, so supporting the model. The restriction's margin is φ(1 − ψ) − (1 + ψ), and
        a small p-value rejects the model.
        """
        return self._tests(self.covariance, math.inf)

    def _margins(self) -> np.ndarray:
        return stats.norm.ppf(0.975) * np.array([self.phi_stderr, self.psi_stderr])

    def _tests(self, covariance: np.ndarray, degrees: float) -> pd.DataFrame:
        rows = {}
        for name, (says, constant, slopes) in INEQUALITIES.items():
            margin = constant + np.dot(slopes, (self.phi, self.psi))
            error = error_of(slopes, covariance)
            rows[name] = (says, margin, error, stats.t.sf(margin / error, degrees))
        margin = self.phi * (1 - self.psi) - (1 + self.psi)
        error = error_of((1 - self.psi, -1 - self.phi), covariance)
        p_value = 2 * stats.t.sf(abs(margin) / error, degrees)
        rows["restriction"] = ("φ = (1+ψ)/(1−ψ)", margin, error, p_value)
        return pd.DataFrame.from_dict(
            rows, orient="index", columns=["prediction", "margin", "stderr", "p_value"]
        )


def error_of(slopes: tuple[float, float], covariance: np.ndarray) -> float:
    """Give the standard error of a combination of φ and ψ."""
    # A perfect fit leaves a variance that rounds to zero or just below.
    return math.sqrt(max(np.array(slopes) @ covariance @ slopes, np.finfo(float).tiny))
