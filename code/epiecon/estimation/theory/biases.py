"""What else moves the slope, and what the age panel measures (Chapter 19)."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from epiecon.estimation.experiments import DAY_ZERO, PLACEBOS, RUNS, TOWNS, age_estimates, placebo
from epiecon.estimation.panel import fit_panel
from epiecon.estimation.simulation import estimate_runs
from epiecon.estimation.theory.slopes import g, local_slope, stock, t
from epiecon.proofs import Formula, Status, Step, claim, equal, negative, numerically, positive
from epiecon.vigilance.theory.primitives import S, phi

mu, kappa, h, xi, sigma_z, sigma_e, sigma_u = sp.symbols(
    "mu kappa h xi sigma_z sigma_e sigma_u", positive=True
)
b, psi, lam, drift, corr = sp.symbols("b psi lambda d chi", real=True)
n = sp.Symbol("n", integer=True, nonnegative=True)

# Any variables with these second moments are mixtures of three uncorrelated draws of variance one.
_draws = sp.symbols("draw_1:4", real=True)
z = sigma_z * _draws[0]
u = sigma_u * (corr * _draws[0] + sp.sqrt(1 - corr**2) * _draws[1])
e = sigma_e * _draws[2]

poisson_chance = sp.exp(-mu) * mu**n / sp.factorial(n)

# The gamma density of susceptibility ξ, with mean 1 and variance κ.
susceptibility = (
    xi ** (1 / kappa - 1) * sp.exp(-xi / kappa) / sp.gamma(1 / kappa) / kappa ** (1 / kappa)
)

# An age group's log cases and log fatality, net of age and week effects; "before" is last week.
y_before, risk, shock = sp.symbols(r"y_{t-1} \tilde{\ell}_t epsilon_t", real=True)


def covariance(first: Any, second: Any) -> Any:
    """The covariance of two linear combinations of `z`, `u` and `e`."""
    return sp.expand(sum(sp.diff(first, draw) * sp.diff(second, draw) for draw in _draws))


@claim(
    id="identifying-bias",
    source="This book, the two biases of the incidence regression",
    chapter=19,
    status=Status.CONDITIONAL,
    statement=r"Let log cases be $b + \varphi z + u$, where the omitted $u$ has correlation $\chi$ "
    "with log prevalence $z$, and let $z$ be measured with an error $e$. The population slope is "
    "as follows.",
    condition="The error $e$ is uncorrelated with $z$ and $u$.",
    formulas={
        "slope": Formula(
            r"\text{slope}",
            (phi + corr * sigma_u / sigma_z) * sigma_z**2 / (sigma_z**2 + sigma_e**2),
        )
    },
)
def BIAS(slope: Any) -> Iterator[Step]:
    ratio = covariance(b + phi * z + u, z + e) / covariance(z + e, z + e)
    yield equal("covariance over variance is the stated slope", ratio, slope)


@claim(
    id="identifying-zeros",
    source="This book, the cost of dropping zeros",
    chapter=19,
    status=Status.PROVED,
    statement=r"If a count is Poisson with mean $\mu$, its mean on the days when it is positive "
    r"has an elasticity in $\mu$ that is below one, and that vanishes as $\mu \to 0$.",
    formulas={"response": Formula(r"\text{elasticity}", 1 - mu / (sp.exp(mu) - 1))},
)
def ZEROS(response: Any) -> Iterator[Step]:
    mean = sp.simplify(sp.summation(n * poisson_chance, (n, 0, sp.oo)))
    kept = mean / (1 - poisson_chance.subs(n, 0))
    yield equal("the elasticity is as stated", mu * sp.diff(kept, mu) / kept, response)
    growth = sp.Symbol("y", positive=True)
    yield negative(
        r"it is below one, writing $e^\mu = 1 + y$", response.subs(mu, sp.log(1 + growth)) - 1
    )
    yield equal("it vanishes with the mean", sp.limit(response, mu, 0), 0)


@claim(
    id="identifying-short-windows",
    source="This book, the first days of a series",
    chapter=19,
    status=Status.PROVED,
    statement="While the window reaches back past the first record, exponential growth gives a "
    "slope below one.",
    formulas={"slope": Formula(r"\text{slope on day } t", 1 - sp.exp(-g * t))},
)
def SHORT_WINDOWS(slope: Any) -> Iterator[Step]:
    new = sp.exp(g * t)
    yield equal("the slope is as stated", local_slope(new, stock(new, t)), slope)
    yield positive("it falls short of one", 1 - slope)


@claim(
    id="identifying-susceptibility",
    source="Engle et al., abstract, bending from unequal agents",
    chapter=19,
    status=Status.CONDITIONAL,
    statement=r"With unequal susceptibility and no vigilance, incidence is $\beta I$ times a power "
    "of $S$ above one. So the curve bends sooner than in SIR, but only as $S$ falls.",
    condition=r"Susceptibility is gamma-distributed with mean one and variance $\kappa$. The paper "
    "makes the remark in general; this example is the book's.",
    formulas={"exposed": Formula(r"\text{incidence} / (\beta I)", S ** (1 + kappa))},
)
def SUSCEPTIBILITY(exposed: Any) -> Iterator[Step]:
    left = escaping()
    yield equal("the density has mass one", left.subs(h, 0), 1)
    yield equal("and mean one", -sp.diff(left, h).subs(h, 0), 1)
    yield equal("and the stated variance", sp.diff(left, h, 2).subs(h, 0) - 1, kappa)
    yield equal("incidence is the stated power", -sp.diff(left, h), exposed.subs(S, left))


def escaping() -> Any:
    """The share never infected, once a person of average susceptibility has faced the hazard h."""
    return sp.simplify(sp.integrate(susceptibility * sp.exp(-xi * h), (xi, 0, sp.oo)))


@claim(
    id="identifying-own-lag",
    source="Javadi et al., the interpretation of Table 1",
    chapter=19,
    status=Status.CONDITIONAL,
    statement=r"In a long panel with age and week effects, the coefficient on a group's own lagged "
    r"cases is the persistence $\lambda$ of its noise, and that on log fatality is "
    r"$\psi(1 - \lambda)$. The prevalence elasticity does not appear.",
    condition="Mixing is random, so all groups face one prevalence; log fatality follows a linear "
    "trend in each group; the noise is AR(1); and depletion is alike across groups.",
    printed=r"The own-lag coefficient is read as the prevalence elasticity $\varphi$, and the "
    r"coefficient on log fatality as $\psi$. Under random mixing, they estimate something else.",
    argued="The fresh shock is uncorrelated with both regressors, so OLS recovers these "
    "coefficients as the number of weeks grows.",
    formulas={
        "lag": Formula(r"\text{own lag}", lam),
        "fatality": Formula(r"\text{log fatality}", psi * (1 - lam)),
    },
)
def OWN_LAG(lag: Any, fatality: Any) -> Iterator[Step]:
    groups = sp.symbols("ell_1:4 u_1:4", real=True)
    log_cases = [b + phi * sp.Symbol("z") + psi * groups[i] + groups[3 + i] for i in range(3)]
    net = log_cases[0] - sum(log_cases) / 3
    yield equal(r"week effects remove $\varphi$", sp.diff(net, phi), 0)
    noise_before = y_before - psi * (risk - drift)
    today = psi * risk + lam * noise_before + shock
    yield equal("the coefficient on the lag", sp.diff(today, y_before), lag)
    yield equal("the coefficient on log fatality", sp.diff(today, risk), fatality)


@claim(
    id="identifying-placebos",
    source="This book, placebo epidemics",
    chapter=19,
    status=Status.NUMERICAL,
    statement="In simulated epidemics with no vigilance, a lockdown, rising testing, depletion "
    "and unequal susceptibility each pull the slope below one, and make a panel of towns reject a "
    "slope of one.",
)
def PLACEBO() -> Iterator[Step]:
    for cause in PLACEBOS:
        cases, name = placebo(cause).simulate(RUNS, seed=0), cause.lower()
        below = (estimate_runs(cases).phi < 1).mean()
        yield numerically(f"with {name}, over 90% of {RUNS} slopes are below one", below > 0.9)
        panel = fit_panel(cases.iloc[:, :TOWNS], start=DAY_ZERO)
        yield numerically(f"and so is the interval from {TOWNS} towns", panel.interval[1] < 1)


@claim(
    id="identifying-age-recovery",
    source="This book, a specification that recovers both elasticities",
    chapter=19,
    status=Status.NUMERICAL,
    statement="On panels simulated from Chapter 9, a regression on true prevalence, own and mean "
    r"log fatality and age effects, with each group's $\ln S$ as an offset, recovers $\varphi$ "
    r"and $\psi$.",
)
def AGE_RECOVERY() -> Iterator[Step]:
    means = age_estimates(0.0).groupby(level=0).mean()
    good = means.loc["Common, with offset"]
    yield numerically(r"its mean $\varphi$ is within 0.02 of 0.8", abs(good["phi"] - 0.8) < 0.02)
    yield numerically(r"its mean $\psi$ is within 0.02 of $-1/9$", abs(good["psi"] + 1 / 9) < 0.02)
    yield numerically("the own lag is within 0.1 of zero", abs(means.loc["Own lag", "phi"]) < 0.1)
