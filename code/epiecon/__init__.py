"""Models of how people's choices bend an epidemic.

Each name loads its model on first use, so that `import epiecon` is quick.
"""

from typing import TYPE_CHECKING

from epiecon._lazy import lazy_names

if TYPE_CHECKING:
    from epiecon.bayes_nash import BayesNashEquilibrium, BayesNashGame, MultitypePath, MultitypeSIR
    from epiecon.compartments import CompartmentRun, Compartments, SteadyState
    from epiecon.cutoffs import CutoffEquilibrium, CutoffGame, lognormal_income, uniform_income
    from epiecon.datasets import country_cases, population
    from epiecon.distancing import DistancingModel, Grid, GridFreeRun, Run, Solution
    from epiecon.endemic import EndemicRun, EndemicSIR, EndemicState
    from epiecon.errors import (
        ConvergenceError,
        DataError,
        DataWarning,
        NotEstimableError,
        ParameterError,
    )
    from epiecon.estimation import (
        AgeFit,
        BreakFit,
        CountsFit,
        Elasticities,
        Estimates,
        FatalityTrends,
        IncidenceFit,
        Influence,
        PanelFit,
        PathFit,
        World,
        estimate_runs,
        fatality_trends,
        fit_age_panel,
        fit_ages,
        fit_break,
        fit_counts,
        fit_incidence,
        fit_panel,
        fit_path,
    )
    from epiecon.estimation.upload import UploadForm
    from epiecon.explore import (
        Axis,
        Band,
        Bars,
        Choice,
        Explorable,
        HeatMap,
        Label,
        Line,
        Panel,
        Points,
        Regions,
        Rule,
        Segments,
        Slider,
        Span,
        Toggle,
        View,
        chart,
        equation,
        steps,
        table,
    )
    from epiecon.explore.explorable import explorable
    from epiecon.explore.quick import plot
    from epiecon.macro import MacroOutcome, MacroSIR
    from epiecon.reading import AgeReading, Reading, Report, read_ages, read_cases
    from epiecon.sir import SIR, Epidemic
    from epiecon.sir.growth import Forecast
    from epiecon.synthesis.comparison import CommonDisease
    from epiecon.synthesis.contest import Contest, forecast_contest
    from epiecon.synthesis.course import Course
    from epiecon.vaccination import VaccinationGame, VaccinationOutcome
    from epiecon.vigilance import BehavioralSIR, VigilanceGame
    from epiecon.vigilance.early import BreakoutFit
    from epiecon.vigilance.scenarios import Lockdown, Scenario, Seasons, Vaccination, Variant
    from epiecon.vigilance.staged import StagedSIR
    from epiecon.vigilance.stochastic import Outbreaks, simulate_outbreaks
    from epiecon.young_old import (
        IdlePolicyWarning,
        YoungOldEconomy,
        YoungOldOutcome,
        YoungOldPolicy,
    )

__version__ = "0.1.0"

__all__ = [
    "SIR",
    "AgeFit",
    "AgeReading",
    "Axis",
    "Band",
    "Bars",
    "BayesNashEquilibrium",
    "BayesNashGame",
    "BehavioralSIR",
    "BreakFit",
    "BreakoutFit",
    "Choice",
    "CommonDisease",
    "CompartmentRun",
    "Compartments",
    "Contest",
    "ConvergenceError",
    "CountsFit",
    "Course",
    "CutoffEquilibrium",
    "CutoffGame",
    "DataError",
    "DataWarning",
    "DistancingModel",
    "Elasticities",
    "EndemicRun",
    "EndemicSIR",
    "EndemicState",
    "Epidemic",
    "Estimates",
    "Explorable",
    "FatalityTrends",
    "Forecast",
    "Grid",
    "GridFreeRun",
    "HeatMap",
    "IdlePolicyWarning",
    "IncidenceFit",
    "Influence",
    "Label",
    "Line",
    "Lockdown",
    "MacroOutcome",
    "MacroSIR",
    "MultitypePath",
    "MultitypeSIR",
    "NotEstimableError",
    "Outbreaks",
    "Panel",
    "PanelFit",
    "ParameterError",
    "PathFit",
    "Points",
    "Reading",
    "Regions",
    "Report",
    "Rule",
    "Run",
    "Scenario",
    "Seasons",
    "Segments",
    "Slider",
    "Solution",
    "Span",
    "StagedSIR",
    "SteadyState",
    "Toggle",
    "UploadForm",
    "Vaccination",
    "VaccinationGame",
    "VaccinationOutcome",
    "Variant",
    "View",
    "VigilanceGame",
    "World",
    "YoungOldEconomy",
    "YoungOldOutcome",
    "YoungOldPolicy",
    "chart",
    "country_cases",
    "equation",
    "estimate_runs",
    "explorable",
    "fatality_trends",
    "fit_age_panel",
    "fit_ages",
    "fit_break",
    "fit_counts",
    "fit_incidence",
    "fit_panel",
    "fit_path",
    "forecast_contest",
    "lognormal_income",
    "plot",
    "population",
    "read_ages",
    "read_cases",
    "simulate_outbreaks",
    "steps",
    "table",
    "uniform_income",
]

__getattr__, __dir__ = lazy_names(__name__)
