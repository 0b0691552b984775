"""An epidemic in which the Bayes–Nash game is played every day."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from epiecon.bayes_nash import types
from epiecon.bayes_nash.game import BayesNashGame
from epiecon.bayes_nash.solver import Array, solve_filters
from epiecon.distributions import is_distribution
from epiecon.errors import (
    OWN_MODEL,
    ParameterError,
    check_choice,
    check_not_overridden,
    check_range,
)
from epiecon.inputs import by_label, read_days
from epiecon.results import Columns, Result, as_frame
from epiecon.sir.epidemic import Epidemic, check_start, run_to_end
from epiecon.sir.integrated import check_ends, reproduction_number
from epiecon.sir.lsoda import states_on
from epiecon.vigilance.elasticity import takes_phi_or_gamma

if TYPE_CHECKING:
    import pandas as pd


@takes_phi_or_gamma
@dataclass(frozen=True, kw_only=True)
class MultitypeSIR:
    """S_i' = −h_i S_i and I_i' = h_i S_i − r I_i, in shares of each type i and in days.

    The infection rate is h_i = e_i β f_i (s f_i I_i + (1 − s) Σ_j weight_j f_j I_j), where s is
    `sorting`, e_i is the type's `exposure` (1 if left out), and the filters f are each day's
    equilibrium. `loss_scale(day)` multiplies the losses, by one number or one for each type.
    `belief` is as in `BehavioralSIR`, which this model equals when there is one type. `names`
    label the types in results. Labeled values, such as pandas Series, are matched by their labels,
    and `phi` may be given in place of `gamma`.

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
        check_not_overridden(self, MultitypeSIR, ["game", "r0"], OWN_MODEL)
        if is_distribution(self.losses):
            raise ParameterError("losses must be a list here, such as a distribution's quantiles")
        if self.names is not None:
            object.__setattr__(self, "names", tuple(self.names))
        labels = self._labels
        object.__setattr__(self, "losses", types.numbers("losses", self.losses, labels=labels))
        count = len(self.losses)
        if self.weights is not None:
            object.__setattr__(self, "weights", types.shares(self.weights, count, labels))
        _ = self.game
        check_range("recovery", self.recovery, at_least=0)
        check_choice("belief", self.belief, ["one", "exact"])
        if self.exposure is not None:
            exposure = types.numbers("exposure", self.exposure, count, labels)
            object.__setattr__(self, "exposure", exposure)
        if not (self.loss_scale is None or callable(self.loss_scale)):
            raise ParameterError("loss_scale must be a function of the day")
        if self.names is not None and not len(self.names) == len(set(self.names)) == count:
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

    @property
    def r0(self) -> float:
        """The basic reproduction number: the next-generation matrix's largest eigenvalue."""
        weights, passing = self._weights, self._passing
        meetings = self.sorting * np.eye(len(weights)) + (1 - self.sorting) * weights
        fastest = np.abs(np.linalg.eigvals(passing[:, None] * meetings)).max()
        return reproduction_number(float(fastest), self.recovery)

    def simulate(self, initial: Any = 1e-6, immune: float = 0) -> Epidemic:
        """Run an epidemic until it is over, and sum it up for the whole population."""
        check_ends(self.recovery)
        return run_to_end(self, initial, immune, 40 / self.recovery)

    def path(self, times: Any, initial: Any = 1e-6, immune: float = 0) -> MultitypePath:
        """Follow each type from a contagious share `initial`: one number, or one per type."""
        import pandas as pd

        days = read_days(times)
        index = pd.Index(days, name="day")
        columns = pd.Index(self.names or self._labels or range(len(self.losses)), name="type")
        susceptible, infected, filters, rates, losses = (
            pd.DataFrame(table, index, columns) for table in self._tables(days, initial, immune)
        )
        return MultitypePath(
            susceptible=susceptible,
            infected=infected,
            filters=filters,
            infection_rates=rates,
            losses=losses,
            weights=pd.Series(self._weights, columns),
        )

    def path_arrays(self, times: Any, initial: Any = 1e-6, immune: float = 0) -> Columns:
        """Give the whole population's path as NumPy arrays, with `day` first."""
        days = read_days(times)
        susceptible, infected, _, rates, _ = self._tables(days, initial, immune)
        return _pooled(days, susceptible, infected, rates, self._weights)

    @property
    def _labels(self) -> types.Labels:
        return types.shared_labels(self.losses, self.weights, self.exposure, names=self.names)

    @property
    def _weights(self) -> Array:
        return np.array(types.shares(self.weights, len(self.losses)))

    @property
    def _passing(self) -> Array:
        return self.beta * np.array(self.exposure or [1.0] * len(self.losses))

    def _tables(self, days: Array, initial: Any, immune: float) -> Array:
        """Give S, I, the filters, the infection rates and the losses, each by day and type."""
        count, weights, passing = len(self.losses), self._weights, self._passing
        each = initial if np.iterable(initial) else [initial] * count
        seeds = np.array(types.numbers("initial", each, count, self._labels))
        for seed in seeds.tolist():
            check_start(seed, immune)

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

        start = np.concatenate([np.log1p(-seeds - immune), np.log(seeds)])
        # A step of at most a day cannot jump over a brief change in the losses.
        longest = 0.0 if self.loss_scale is None else 1.0
        # The first infections are tiny changes in log S, which therefore needs a finer tolerance.
        finest = np.repeat([1e-14, 1e-9], count)
        logs = states_on(days, growth, start, rtol=1e-9, atol=finest, hmax=longest)
        states = [play(row, day) for row, day in zip(logs, days, strict=True)]
        return np.reshape(states, (len(days), 5, count)).swapaxes(0, 1)

    def _losses_on(self, day: float) -> Array:
        if self.loss_scale is None:
            return np.array(self.losses)
        given = self.loss_scale(day)
        if hasattr(given, "keys") and (labels := self._labels):
            given = by_label("loss_scale", given, labels)
        scale = np.asarray(given, dtype=float)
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
class MultitypePath(Result):
    """Tables with a row for each day and a column for each type, in shares of that type.

    `filters` are the shares of risk that get through, `infection_rates` a susceptible person's
    daily chance of infection, `losses` that day's, and `weights` the types' shares of everyone.
    """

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
        tables = (self.susceptible, self.infected, self.infection_rates, self.weights)
        return as_frame(_pooled(self.infected.index, *(table.to_numpy() for table in tables)))


def _pooled(
    days: Any, susceptible: Array, infected: Array, rates: Array, weights: Array
) -> Columns:
    return {
        "day": days,
        "susceptible": susceptible @ weights,
        "infected": infected @ weights,
        "recovered": (1 - susceptible - infected) @ weights,
        "incidence": (rates * susceptible) @ weights,
    }
