"""The vigilance game on one day, among people who cannot see each other's losses."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from epiecon.bayes_nash import types
from epiecon.bayes_nash.quadrature import tail_integral
from epiecon.bayes_nash.solver import Array, solve_filters
from epiecon.distributions import Distribution, is_distribution, read_distribution
from epiecon.errors import OWN_MODEL, ParameterError, check_not_overridden, check_range
from epiecon.results import Result
from epiecon.vigilance.elasticity import phi_of, takes_phi_or_gamma

if TYPE_CHECKING:
    import pandas as pd

PERCENTILES = (np.arange(100) + 0.5) / 100


@takes_phi_or_gamma
@dataclass(frozen=True, kw_only=True)
class BayesNashGame:
    """A person with loss ℓ picks vigilance v to minimize v + β f(v) m q I ℓ.

    The filter is f(v) = (1 + v)^(−γ), and m is the mean filter of the people she meets. `losses`
    lists the types, whose shares are `weights` (equal if left out), or is a continuous SciPy
    distribution. The share `sorting` of meetings are with one's own type, and the rest are random.
    There is always exactly one equilibrium. `phi` may be given in place of `gamma`. Labeled
    `losses` and `weights`, such as two pandas Series, are matched by their labels.

    >>> game = BayesNashGame(losses=[2900, 37100, 296400], weights=[0.5, 0.35, 0.15])
    >>> game.equilibrium(prevalence=0.005).filters.round(4)
    array([1.    , 0.8173, 0.6488])
    """

    beta: float = 0.3
    gamma: float = 0.125
    losses: Any = (2_900, 37_100, 296_400)
    weights: Any = None
    sorting: float = 0

    def __post_init__(self) -> None:
        check_range("beta", self.beta, at_least=0)
        check_range("gamma", self.gamma, at_least=0)
        check_range("sorting", self.sorting, at_least=0, at_most=1)
        check_not_overridden(self, BayesNashGame, ["phi", "psi", "best_reply"], OWN_MODEL)
        if self._distribution:
            if self.weights is not None:
                raise ParameterError("weights go with a list of losses, not with a distribution")
            return
        labels = types.shared_labels(self.losses)
        object.__setattr__(self, "losses", types.numbers("losses", self.losses))
        if self.weights is not None:
            weights = types.shares(self.weights, len(self.losses), labels)
            object.__setattr__(self, "weights", weights)

    @cached_property
    def _distribution(self) -> Distribution | None:
        return read_distribution("losses", self.losses) if is_distribution(self.losses) else None

    @property
    def phi(self) -> float:
        """The elasticity of incidence in prevalence when all take care, 1/(2γ + 1)."""
        return phi_of(self.gamma)

    @property
    def psi(self) -> float:
        """The elasticity of incidence in one's own loss under random mixing, −γ/(1 + γ)."""
        return -self.gamma / (1 + self.gamma)

    def best_reply(
        self, loss: ArrayLike, mean_filter: float, prevalence: float, q: float = 1
    ) -> Array:
        """Give the best filter for each `loss`, when random strangers' filters average as given."""
        check_range("mean_filter", mean_filter, at_least=0, at_most=1)
        losses = np.array(types.numbers("loss", np.ravel(loss).tolist()))
        stakes = self._stakes_per_loss(prevalence, q) * losses
        return self._replies(stakes, mean_filter).reshape(np.shape(loss))

    def equilibrium(self, prevalence: float, q: float = 1) -> "BayesNashEquilibrium":
        """Solve the game, whoever takes care. `q` is the belief that one is still susceptible."""
        per_loss = self._stakes_per_loss(prevalence, q)
        losses, weights = self._listed()
        if self._distribution:
            mean = self._continuous_mean(self._distribution, per_loss)
            filters = self._replies(per_loss * losses, mean)
        else:
            own, mixing = np.full(len(losses), float(self.sorting)), (1 - self.sorting) * weights
            filters = solve_filters(per_loss * losses, own, mixing, 0, self.gamma)
            mean = min(float(weights @ filters), 1.0)
        cutoff = self._cutoff(per_loss, mean)
        met = self.sorting * filters + (1 - self.sorting) * mean
        careless = (
            self._distribution.cdf(cutoff)
            if self._distribution
            else weights[losses <= cutoff].sum()
        )
        return BayesNashEquilibrium(
            losses=losses,
            weights=weights,
            filters=filters,
            vigilance=np.maximum(per_loss * losses * met, 1) ** (1 / (1 + self.gamma)) - 1,
            infection_rates=self.beta * prevalence * filters * met,
            mean_filter=mean,
            cutoff=cutoff,
            careless_share=float(careless),
        )

    def closed_form(self, prevalence: float, q: float = 1) -> Array:
        """Give the filters C^(−γ/(2γ+1)) ℓ^ψ of Javadi et al.'s Theorem 1, even if above one.

        They are the equilibrium exactly when none exceeds one.
        """
        per_loss = self._stakes_per_loss(prevalence, q)
        losses, weights = self._listed()
        if self.sorting or per_loss * losses.min() == 0:
            raise ParameterError(
                "the closed form needs sorting = 0, and beta, gamma, prevalence, q and losses "
                "all above 0"
            )
        if self._distribution:
            moment = tail_integral(self._distribution, lambda loss: loss**self.psi, 0)
        else:
            moment = float(weights @ losses**self.psi)
        return (per_loss * moment) ** (-self.gamma * self.phi) * losses**self.psi

    def _stakes_per_loss(self, prevalence: float, q: float) -> float:
        check_range("prevalence", prevalence, at_least=0, at_most=1)
        check_range("q", q, at_least=0, at_most=1)
        return self.gamma * self.beta * q * prevalence

    def _listed(self) -> tuple[Array, Array]:
        if self._distribution:
            equal = np.full(len(PERCENTILES), 1 / len(PERCENTILES))
            return self._distribution.ppf(PERCENTILES), equal
        return np.array(self.losses), np.array(types.shares(self.weights, len(self.losses)))

    def _replies(self, stakes: Array, mean: float) -> Array:
        own, nobody = np.full(len(stakes), float(self.sorting)), np.zeros(len(stakes))
        return solve_filters(stakes, own, nobody, (1 - self.sorting) * mean, self.gamma)

    def _cutoff(self, per_loss: float, mean: float) -> float:
        reciprocal = per_loss * (self.sorting + (1 - self.sorting) * mean)
        return 1 / reciprocal if reciprocal > 0 else math.inf

    def _continuous_mean(self, losses: Distribution, per_loss: float) -> float:
        from scipy.optimize import brentq

        def reply(mean: float) -> float:
            # Splitting at the cutoff keeps the filter's kink out of the quadrature.
            cutoff = self._cutoff(per_loss, mean)
            careful = tail_integral(losses, lambda x: self._replies(per_loss * x, mean), cutoff)
            return min(float(losses.cdf(cutoff) + careful), 1.0)

        # Replies fall as the mean rises, so the fixed point lies between reply(1) and 1.
        least = reply(1) / 2
        return reply(brentq(lambda mean: reply(mean) - mean, least, 1, xtol=1e-12 * least))


@dataclass(frozen=True, kw_only=True, eq=False)
class BayesNashEquilibrium(Result):
    """Each type's choice. For a distribution, the types shown are its 100 mid-percentiles.

    `filters` are the shares of risk that get through, and `vigilance` is in the unit of `losses`.
    `infection_rates` are daily chances for a susceptible person. People with a loss up to
    `cutoff` take no care, and they are the `careless_share` of the population.
    """

    losses: Array = field(repr=False)
    weights: Array = field(repr=False)
    filters: Array
    vigilance: Array = field(repr=False)
    infection_rates: Array = field(repr=False)
    mean_filter: float
    cutoff: float
    careless_share: float

    def to_frame(self) -> "pd.DataFrame":
        """Give a row for each type."""
        import pandas as pd

        columns = {
            "loss": self.losses,
            "weight": self.weights,
            "vigilance": self.vigilance,
            "filter": self.filters,
            "infection_rate": self.infection_rates,
        }
        return pd.DataFrame(columns)
