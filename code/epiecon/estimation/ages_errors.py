"""The corrected errors of the panel by age, and the observations that carry it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from epiecon.errors import NotEstimableError
from epiecon.estimation.core.influence import Influence, weigh
from epiecon.estimation.core.slope import (
    BIAS_ALLOWANCE,
    Slope,
    degrees_of_freedom,
    persistence,
    widening,
)
from epiecon.estimation.regression import coefficient


@dataclass(frozen=True, eq=False)
class AgeRegression:
    """Least squares on group-weeks. The design's first two columns carry φ and ψ."""

    design: np.ndarray
    outcome: np.ndarray
    week: np.ndarray
    group: np.ndarray
    own_lag: bool

    @cached_property
    def slopes(self) -> list[Slope]:
        values = np.linalg.lstsq(self.design, self.outcome)[0]
        residuals = self.outcome - self.design @ values
        return [coefficient(self.design, one, values[one], residuals) for one in (0, 1)]

    def covariance(self, trend_errors: np.ndarray | None = None) -> tuple[np.ndarray, float]:
        """Give the covariance of φ and ψ, and its degrees of freedom.

        Weeks are left out whole, since whatever strikes one group may strike the others.
        """
        weeks = len(np.unique(self.week))
        changes = np.array([self._weekly_changes(slope, weeks) for slope in self.slopes])
        in_time = self.slopes[0].residuals[np.argsort(self.group, kind="stable")]
        runs = widening(persistence(in_time, weeks))
        covariance = runs * changes @ changes.T
        if self.own_lag:  # The age effects bias a lag's coefficient by about (1 + φ) / weeks.
            covariance[0, 0] += (BIAS_ALLOWANCE * (1 + self.slopes[0].value) / weeks) ** 2
        if trend_errors is not None:
            covariance += self._from_trends(trend_errors)
        return covariance, float(degrees_of_freedom(weeks, runs))

    def influence(self, labels: Sequence[Any]) -> Influence:
        def refit(kept: np.ndarray) -> tuple[float, float]:
            design = self.design[kept]
            if np.linalg.matrix_rank(design) < np.linalg.matrix_rank(design[:, 2:]) + 2:
                raise NotEstimableError("not estimable: the fixed effects absorb what is left")
            parts = self.outcome[kept], self.week[kept], self.group[kept]
            rest = AgeRegression(design, *parts, self.own_lag)
            return float(rest.slopes[1].value), float(np.sqrt(rest.covariance()[0][1, 1]))

        return weigh(float(self.slopes[1].value), self.slopes[1].changes, labels, refit)

    def _weekly_changes(self, slope: Slope, weeks: int) -> np.ndarray:
        leverage = np.bincount(self.week, slope.shares) + 1 / weeks
        return np.bincount(self.week, slope.scores) / np.maximum(1 - leverage, 1 / weeks)

    def _from_trends(self, errors: np.ndarray) -> np.ndarray:
        """Give the covariance that comes from tilting each fatality trend by its error."""
        psi = self.slopes[1]
        tilts = (self.group[:, None] == np.arange(len(errors))) * self.week[:, None] * errors
        pulls = np.array([one.spread / (one.spread @ one.spread) for one in self.slopes])
        moves = -psi.value * pulls @ tilts
        covariance = moves @ moves.T
        # Noise in the trends also flattens ψ, by its share of their differences.
        others = np.delete(self.design, 1, axis=1)
        noise = tilts - others @ np.linalg.lstsq(others, tilts)[0]
        covariance[1, 1] += (psi.value * (noise**2).sum() / (psi.spread @ psi.spread)) ** 2
        return covariance
