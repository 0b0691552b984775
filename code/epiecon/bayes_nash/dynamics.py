"""An epidemic in which the Bayes–Nash game is played every day."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.integrate import odeint

from epiecon.bayes_nash import types
from epiecon.bayes_nash.game import BayesNashGame
from epiecon.bayes_nash.solver import Array, solve_filters
from epiecon.errors import ConvergenceError, ParameterError, check_choice, check_range


@dataclass(frozen=True, kw_only=True)
class MultitypeSIR:
    """S_i' = −h_i S_i and I_i' = h_i S_i − r I_i, in shares of each type i and in days.

    The infection rate is h_i = e_i β f_i (s f_i I_i + (1 − s) Σ_j weight_j f_j I_j), where s is
    `sorting`, e_i is the type's `exposure` (1 if left out), and the filters f are each day's
    equilibrium. `loss_scale(day)` multiplies the losses, by one number or one for each type.
    `belief` is as in `BehavioralSIR`, which this model equals when there is one type. `names`
    label the types in results.

    >>> path = MultitypeSIR(losses=[3e3, 3e5], names=["young", "old"]).path([2000])
    >>> (1 - path.susceptible).round(2).to_dict("records")
    [{'young': 0.56, 'old': 0.42}]
    """

    beta: float = 0.3
    gamma: float = 0.125
    recovery: float = 1 / 7
    losses: Any = BayesNashGame.losses
    weights: Any = None
    sorting: float = 0
    exposure: Any = None
    loss_scale: Callable[[float], ArrayLike] | None = None
    belief: str = "one"
    names: Sequence[str] | None = None

    def __post_init__(self) -> None:
        if types.is_distribution(self.losses):
            raise ParameterError("losses must be a list here, such as a distribution's quantiles")
        game = self.game
        object.__setattr__(self, "losses", game.losses)
        object.__setattr__(self, "weights", game.weights)
        count = len(self.losses)
        check_range("recovery", self.recovery, at_least=0)
        check_choice("belief", self.belief, ["one", "exact"])
        if self.exposure is not None:
            object.__setattr__(self, "exposure", types.numbers("exposure", self.exposure, count))
        if not (self.loss_scale is None or callable(self.loss_scale)):
            raise ParameterError("loss_scale must be a function of the day")
        if self.names is not None:
            object.__setattr__(self, "names", tuple(self.names))
            if not len(self.names) == len(set(self.names)) == count:
                raise ParameterError(f"names must give each of the {count} types its own name")

    @property
    def game(self) -> BayesNashGame:
        """The one-day game among these types, at equal exposure and unscaled losses."""
        return BayesNashGame(
            beta=self.beta,
            gamma=self.gamma,
            losses=self.losses,
            weights=self.weights,
            sorting=self.sorting,
        )

    def path(self, times: ArrayLike, initial: float | Sequence[float] = 1e-6) -> "MultitypePath":
        """Follow the epidemic from a contagious share `initial`: one number, or one per type."""
        days = np.atleast_1d(np.asarray(times, dtype=float))
        if not (days.size and np.isfinite(days).all() and (np.diff(days, prepend=0) >= 0).all()):
            raise ParameterError("times must be finite days, at least 0 and in rising order")
        count = len(self.losses)
        seeds = types.numbers("initial", initial if np.ndim(initial) else [initial] * count, count)
        for seed in seeds:
            check_range("initial", seed, above=0, below=1)
        weights = np.array(types.shares(self.weights, count))
        passing = self.beta * np.array(self.exposure or [1.0] * count)

        def play(logs: Array, day: float) -> tuple[Array, ...]:
            susceptible, infected = np.exp(np.clip(logs, -700, 0)).reshape(2, count)
            losses = self._losses_on(day)
            q = susceptible / (susceptible + infected) if self.belief == "exact" else 1
            own, mixing = self.sorting * infected, (1 - self.sorting) * weights * infected
            filters = solve_filters(self.gamma * passing * q * losses, own, mixing, 0, self.gamma)
            rates = passing * filters * (own * filters + mixing @ filters)
            return susceptible, infected, filters, rates, losses

        # In logs, a prevalence of one in a billion is as accurate as one of a half.
        def growth(logs: Array, day: float) -> Array:
            susceptible, infected, _, rates, _ = play(logs, day)
            return np.concatenate([-rates, rates * susceptible / infected - self.recovery])

        start = np.concatenate([np.log1p(-np.array(seeds)), np.log(seeds)])
        # A step of at most a day cannot jump over a brief change in the losses.
        longest = 0.0 if self.loss_scale is None else 1.0
        # The first infections are tiny changes in log S, which therefore needs a finer tolerance.
        finest = np.repeat([1e-14, 1e-9], count)
        options = {"rtol": 1e-9, "atol": finest, "mxstep": 10**6, "hmax": longest}
        logs, report = odeint(growth, start, np.append(0, days), full_output=True, **options)
        if days[-1] > 0 and report["message"] != "Integration successful.":
            raise ConvergenceError(f"the multi-type path failed: {report['message']}")
        index = pd.Index(days, name="day")
        columns = pd.Index(self.names or range(count), name="type")
        states = np.array([play(row, day) for row, day in zip(logs[1:], days, strict=True)])
        susceptible, infected, filters, rates, losses = (
            pd.DataFrame(states[:, k], index, columns) for k in range(states.shape[1])
        )
        return MultitypePath(
            susceptible=susceptible,
            infected=infected,
            filters=filters,
            infection_rates=rates,
            losses=losses,
            weights=pd.Series(weights, columns),
        )

    def _losses_on(self, day: float) -> Array:
        if self.loss_scale is None:
            return np.array(self.losses)
        scale = np.asarray(self.loss_scale(day), dtype=float)
        if (
            scale.shape not in {(), (len(self.losses),)}
            or not 0 <= scale.min() <= scale.max() < np.inf
        ):
            raise ParameterError(
                "loss_scale must give one finite number, at least 0, or one for each type; "
                f"on day {day:g} it gave {scale}"
            )
        return scale * self.losses


@dataclass(frozen=True, kw_only=True, eq=False)
class MultitypePath:
    """Tables with a row for each day and a column for each type, in shares of that type."""

    susceptible: pd.DataFrame
    infected: pd.DataFrame
    filters: pd.DataFrame
    infection_rates: pd.DataFrame
    losses: pd.DataFrame
    weights: pd.Series

    @property
    def incidence(self) -> pd.DataFrame:
        """New infections a day, per member of the type."""
        return self.infection_rates * self.susceptible

    def to_frame(self) -> pd.DataFrame:
        """Give the whole population's path, in the columns of `BehavioralSIR.path`."""
        susceptible, infected = self.susceptible @ self.weights, self.infected @ self.weights
        columns = {
            "susceptible": susceptible,
            "infected": infected,
            "recovered": 1 - susceptible - infected,
            "incidence": self.incidence @ self.weights,
        }
        return pd.DataFrame(columns)
