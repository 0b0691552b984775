"""An equilibrium of the SIR-macro model, as shares and as weekly paths."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from epiecon.inputs import read_days
from epiecon.macro import weeks
from epiecon.macro.equilibrium import Solved
from epiecon.results import Columns, PathResult

TYPES = ("susceptible", "infected", "recovered")


@dataclass(frozen=True, kw_only=True, eq=False)
class MacroOutcome(PathResult):
    """An epidemic and its recession. Sizes are shares of the population in week 0.

    Prevalence is highest, at `peak_prevalence`, in week `peak_week`, which starts on day
    `peak_time`. In the end the share `final_size` has been infected, and the share `deaths` has
    died. At its lowest, total consumption is the share `deepest_recession` below its usual level.
    `welfare` is the mean lifetime utility in week 0, and `welfare_loss` what the epidemic and the
    tax take from it, which is in weeks of usual consumption.

    The path has a row for each week until the epidemic is over, or else for each of the `times`,
    which are days and show their week's state. Beside the shares, `tax` and `incidence` (per week,
    or per day with `times`), it has total `consumption` and `hours`, and each type's, such as
    `hours_susceptible`, as shares of their usual levels. `premium` is what a susceptible person
    would lose by being infected that week, in weeks of consumption.
    """

    economy: Any
    peak_prevalence: float
    peak_week: int
    peak_time: float
    final_size: float
    deaths: float
    deepest_recession: float
    welfare: float
    welfare_loss: float
    rounds: int
    _columns: Columns = field(repr=False)

    @classmethod
    def of(cls, economy: Any, solved: Solved) -> "MacroOutcome":
        """Sum up what the solver found."""
        columns = _columns(solved)
        peak = int(columns["infected"].argmax())
        return cls(
            economy=economy,
            peak_prevalence=float(columns["infected"][peak]),
            peak_week=peak,
            peak_time=7.0 * peak,
            final_size=float(economy.initial + columns["incidence"].sum()),
            deaths=float(columns["dead"][-1]),
            deepest_recession=float(1 - columns["consumption"].min()),
            welfare=economy.life + solved.welfare,
            welfare_loss=-solved.welfare,
            rounds=solved.rounds,
            _columns=columns,
        )

    def to_arrays(self, times: Any = None) -> Columns:
        if times is None:
            return {name: column.copy() for name, column in self._columns.items()}
        days = read_days(times)
        # After the last week nothing changes.
        rows = np.minimum(days // 7, self._columns["week"][-1]).astype(int)
        shown = {name: column[rows] for name, column in self._columns.items()}
        return {"day": days} | shown | {"week": days // 7, "incidence": shown["incidence"] / 7}


def _columns(solved: Solved) -> Columns:
    path = solved.path
    shares = path[:, weeks.SHARES]
    dying = shares[:, 1] * path[:, weeks.DYING]
    columns: dict[str, Any] = {
        "week": np.arange(len(path)),
        **dict(zip(TYPES, shares.T, strict=True)),
    }
    columns |= {"dead": dying.cumsum() - dying, "incidence": shares[:, 0] * path[:, weeks.RISK]}
    choices = {"consumption": path[:, weeks.SPENDING], "hours": path[:, weeks.HOURS]}
    columns |= {name: (shares * each).sum(axis=1) for name, each in choices.items()}
    columns |= {"tax": solved.taxes, "premium": solved.premiums}
    for name, each in choices.items():
        columns |= {f"{name}_{who}": own for who, own in zip(TYPES, each.T, strict=True)}
    return columns
