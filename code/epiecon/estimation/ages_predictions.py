"""The Bayes–Nash model's predictions about φ and ψ, as Wald tests."""

import math
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy.stats import norm

# Each prediction says that constant + slopes · (φ, ψ) is positive.
INEQUALITIES = {
    "own loss": ("ψ < 0", 0, (0, -1)),
    "prevalence": ("φ < 1", 1, (-1, 0)),
    "matching": ("−ψ < 1 − φ", 1, (-1, 1)),
    "substitutes": ("1 − φ < −2ψ", -1, (1, -2)),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Elasticities:
    """Estimates of the prevalence and loss elasticities, and their covariance in that order.

    >>> exact = Elasticities(phi=0.8, psi=-1 / 9, covariance=np.eye(2) / 100)
    >>> round(float(exact.tests().loc["restriction", "p_value"]), 6)
    1.0
    """

    phi: float
    psi: float
    covariance: np.ndarray = field(repr=False)

    @property
    def phi_stderr(self) -> float:
        return self._stderr((1, 0))

    @property
    def psi_stderr(self) -> float:
        return self._stderr((0, 1))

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
        rows = {}
        for name, (says, constant, slopes) in INEQUALITIES.items():
            margin, stderr = constant + np.dot(slopes, (self.phi, self.psi)), self._stderr(slopes)
            rows[name] = (says, margin, stderr, norm.sf(margin / stderr))
        margin = self.phi * (1 - self.psi) - (1 + self.psi)
        stderr = self._stderr((1 - self.psi, -1 - self.phi))
        rows["restriction"] = ("φ = (1+ψ)/(1−ψ)", margin, stderr, 2 * norm.sf(abs(margin) / stderr))
        return pd.DataFrame.from_dict(
            rows, orient="index", columns=["prediction", "margin", "stderr", "p_value"]
        )

    def _stderr(self, slopes: tuple[float, float]) -> float:
        # A perfect fit leaves a variance that rounds to zero or just below.
        return math.sqrt(max(np.array(slopes) @ self.covariance @ slopes, np.finfo(float).tiny))
