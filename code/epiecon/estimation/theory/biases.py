"""What else moves the slope, and what the age panel measures (Chapter 19)."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import sympy as sp

import epiecon as ee
from epiecon.estimation.theory import slopes
from epiecon.estimation.theory.slopes import b, g, m, t
from epiecon.proofs import (
    Coefficient,
    Covariance,
    Elasticity,
    Equals,
    Erratum,
    Factors,
    If,
    InWords,
    Is,
    Let,
    Mean,
    Say,
    Setting,
    Slope,
    Solver,
    Status,
    Tends,
    Terms,
    Theorem,
    lemmas,
    theorem,
)
from epiecon.vigilance.theory.primitives import I, S, beta, phi

mu, kappa, h, xi, sigma_z, sigma_e, sigma_u = sp.symbols(
    "mu kappa h xi sigma_z sigma_e sigma_u", positive=True
)
psi, lam, drift, corr = sp.symbols("psi lambda d chi", real=True)
n = sp.Symbol("n", integer=True, nonnegative=True)

# Any variables with these second moments are mixtures of three uncorrelated draws of variance one.
_draws = sp.symbols("draw_1:4", real=True)
z = sigma_z * _draws[0]
u = sigma_u * (corr * _draws[0] + sp.sqrt(1 - corr**2) * _draws[1])
e = sigma_e * _draws[2]


def covariance(first: Any, second: Any) -> Any:
    """The covariance of two linear combinations of `z`, `u` and `e`."""
    return sp.expand(sum(sp.diff(first, draw) * sp.diff(second, draw) for draw in _draws))


# The same three, with any distribution.
_z, _u, _e = _random = sp.symbols("z u e", real=True)
_y, _x = sp.symbols("y x", real=True)
_ols = sp.Symbol(r"\hat{\varphi}", real=True)
_attenuated = Factors(Terms(phi, corr * sigma_u / sigma_z), sigma_z**2 / (sigma_z**2 + sigma_e**2))


def _cov(first: Any, second: Any) -> Any:
    return Covariance(first, second, *_random)


def _sample(at: Any) -> Any:
    """Give z, u and e in a sample of four that has exactly their second moments."""
    draws = np.array([[1, 1, -1, -1], [1, -1, 1, -1], [1, -1, -1, 1]])
    return np.array([[at[x.diff(draw)] for draw in _draws] for x in (z, u, e)]) @ draws


def _sample_slope(at: Any) -> float:
    from epiecon.estimation.core.slope import least_squares

    true, omitted, error = _sample(at)
    return float(least_squares(true + error, at[b] + at[phi] * true + omitted, np.ones(4)).value)


ERRORS = Setting(
    title="A regression with an omitted cause and an error of measurement",
    domain=[
        sp.Eq(_cov(_z, _z), sigma_z**2),
        sp.Eq(_cov(_e, _e), sigma_e**2),
        sp.Eq(_cov(_z, _u), corr * sigma_z * sigma_u),
    ],
    definitions={_ols: Coefficient(_y, _x, sp.Tuple(_x), *_random)},
    names={_ols: "the slope of $y$ on $x$ in a large sample"},
    order=[phi, corr, sigma_u, sigma_z, sigma_e, _z, _u, _e],
    solver=Solver(
        ranges={b: (-1, 1), phi: (0.5, 1), corr: (-1, 1)}
        | dict.fromkeys([sigma_z, sigma_u, sigma_e], (0.1, 3)),
        measures={
            _ols: _sample_slope,
            _cov(_e, _z): lambda at: np.cov(_sample(at))[2, 0],
            _cov(_e, _u): lambda at: np.cov(_sample(at))[2, 1],
        },
    ),
)


@theorem(
    id="identifying-bias",
    source="This book, the two biases of the incidence regression",
    chapter=19,
    title="Confounding and attenuation",
    setting=ERRORS,
    given=[
        Let(_y, Terms(b, phi * _z, _u)),
        Let(_x, _z + _e),
        *(Equals(_cov(_e, other), 0) for other in (_z, _u)),
    ],
    says=[Say("then {}", Is(_ols, _attenuated, name="slope", display=True))],
    note=r"Here $y$ is log cases, $z$ is true log prevalence, and $e$ is an error of measurement. "
    r"Each $\sigma$ is a standard deviation, and $\chi$ is the correlation of $z$ with the omitted "
    "cause $u$.",
)
def BIAS() -> Iterator[Any]:
    yield lemmas.least_squares(_y, {_x: _attenuated}, *_random)


poisson_chance = sp.exp(-mu) * mu**n / sp.factorial(n)
_kept = sp.Symbol(r"\bar{n}", real=True)
_response = Elasticity(_kept, mu)


def _mean_without_zeros(at: Any) -> float:
    from scipy.stats import poisson

    counts = np.arange(1, 100)
    return float(np.average(counts, weights=poisson.pmf(counts, at[mu])))


ZEROS = Theorem(
    id="identifying-zeros",
    source="This book, the cost of dropping zeros",
    chapter=19,
    title="A count without its zeros",
    setting=Setting(
        title="A Poisson count without its zeros",
        definitions={
            _kept: sp.Sum(n * poisson_chance, (n, 1, sp.oo)) / (1 - poisson_chance.subs(n, 0))
        },
        names={
            _kept: "its mean on the days with a case",
            n: "a Poisson count",
            _response: "this elasticity",
        },
        solver=Solver(ranges={mu: (0.05, 8)}, measures={_kept: _mean_without_zeros}),
    ),
    says=[
        Say(
            "for a Poisson count with mean {}, {}",
            mu,
            InWords(_response, "==", 1 - mu / (sp.exp(mu) - 1), name="response"),
        ),
        [InWords(_response < 1), Tends(_response, 0, mu, 0)],
    ],
)

SHORT_WINDOWS = Theorem(
    id="identifying-short-windows",
    source="This book, the first days of a series",
    chapter=19,
    title="A window that has not filled",
    setting=slopes.CURVE,
    says=[
        If(
            [Let(m, t), slopes.EXPONENTIAL],
            [Is(slopes.slope, 1 - sp.exp(-g * t), name="slope"), InWords(slopes.slope < 1)],
        )
    ],
    note="Here $n$ is new cases, and the window of $m$ days reaches back to the first record.",
)

# The gamma density of susceptibility ξ, with mean 1 and variance κ.
susceptibility = (
    xi ** (1 / kappa - 1) * sp.exp(-xi / kappa) / sp.gamma(1 / kappa) / kappa ** (1 / kappa)
)
_incidence = sp.Symbol(r"-\dot{S}", real=True)


def _over_types(y: Any) -> Any:
    return sp.Integral(y * susceptibility, (xi, 0, sp.oo))


def _escaped(at: Any) -> float:
    from scipy.integrate import quad
    from scipy.stats import gamma

    shape, hazard = 1 / at[kappa], at[h]
    return quad(lambda x: hazard * np.exp(-hazard * x) * gamma.cdf(x * shape, shape), 0, np.inf)[0]


def _simulated_incidence(at: Any) -> float:
    """Give the simulator's first day, in a town so large that chance does not count."""
    town = ee.World(beta=0.01, initial=1e15 * (1 - at[S]), inequality=at[kappa], days=10, window=1)
    before, today = town.simulate(1, seed=0)[0].iloc[:2]
    return at[beta * I] * today / (town.beta * before)


SUSCEPTIBILITY = Theorem(
    id="identifying-susceptibility",
    source="Engle et al., abstract and footnote 22, bending from unequal agents",
    chapter=19,
    title="Unequal susceptibility",
    setting=Setting(
        title="An epidemic among people of unequal susceptibility",
        definitions={S: _over_types(sp.exp(-xi * h)), _incidence: -beta * I * Slope(S, h)},
        names={
            _incidence: "incidence",
            xi: "gamma-distributed susceptibility",
            _over_types(xi): "mean susceptibility",
            _over_types((xi - 1) ** 2): "its variance",
            beta: "the passing rate under no vigilance",
        },
        order=[beta, I, S, kappa],
        solver=Solver(
            ranges={beta: (0.1, 1), I: (1e-4, 0.1), kappa: (0.2, 4), h: (0.05, 1)},
            measures={S: _escaped, _incidence: _simulated_incidence},
        ),
    ),
    says=[
        Say(
            "with gamma-distributed susceptibility of variance {}, and no vigilance, {}",
            kappa,
            InWords(_incidence, "==", beta * I * S ** (1 + kappa)),
        )
    ],
    also=[
        [InWords(_over_types(xi), "==", 1), InWords(_over_types((xi - 1) ** 2), "==", kappa)],
        Equals(-Slope(S, h), S ** (1 + kappa), name="exposed"),
    ],
    note=r"Here $h$ is the hazard so far, which grows by $\beta I$ a day. The curve bends sooner "
    "than in SIR, but only as $S$ falls. The paper makes the remark in general, and this example "
    "is the book's.",
)

# An age group's log cases, log fatality and noise, net of age and week effects.
y_before, risk, shock = sp.symbols(r"y_{t-1} \tilde{\ell}_t epsilon_t", real=True)
_y_now, _risk_before, _noise, _noise_before = sp.symbols(
    r"y_t \tilde{\ell}_{t-1} u_t u_{t-1}", real=True
)
_lag, _fatality = sp.symbols(r"\hat{\varphi} \hat{\psi}", real=True)
_weekly = (risk, _noise_before, shock)
_regressors = sp.Tuple(y_before, risk)
_persists = Let(_noise, Terms(lam * _noise_before, shock))
_trends = Let(_risk_before, risk - drift)
_fresh = [Covariance(shock, x, *_weekly) for x in (_noise_before, risk)]

# Within one week, groups differ in log fatality and noise, and share log prevalence z.
_ell = sp.Symbol("ell", real=True)
_raw = b + phi * _z + psi * _ell + _u


def _age_fit(at: Any) -> Any:
    """Fit a panel whose noise starts large and is barely shocked, so that a few weeks suffice."""
    import pandas as pd

    dice, weeks = np.random.default_rng(0), np.arange(12)[:, None]
    noise = dice.normal(size=4) * at[lam] ** weeks + dice.normal(0, 1e-7, (12, 4))
    log_fatality = -3 + at[drift] * np.arange(4) * weeks
    log_cases = 8 + at[phi] * np.sin(weeks) + at[psi] * log_fatality + noise
    return ee.fit_age_panel(*(pd.DataFrame(np.exp(x)) for x in (log_cases, log_fatality)))


AGES = Setting(
    title="The age panel under random mixing",
    domain=[
        Covariance(risk, _noise_before, *_weekly) ** 2
        < Covariance(risk, risk, *_weekly) * Covariance(_noise_before, _noise_before, *_weekly)
    ],
    definitions={
        _y_now: psi * risk + _noise,
        y_before: psi * _risk_before + _noise_before,
        _lag: Coefficient(_y_now, y_before, _regressors, *_weekly),
        _fatality: Coefficient(_y_now, risk, _regressors, *_weekly),
    },
    names={
        _lag: "the coefficient on the own lag",
        _fatality: "that on log fatality",
        _y_now: "the outcome in a long panel under random mixing",
        _raw - Mean(_raw, _ell, _u): "a group's log count net of the week's mean",
    },
    order=[psi, lam, risk, drift, _ell, _u],
    solver=Solver(
        ranges={lam: (0.2, 0.9), psi: (-0.5, -0.05), drift: (-0.05, -0.01), phi: (0.5, 1)},
        measures={
            _lag: lambda at: _age_fit(at).phi,
            _fatality: lambda at: _age_fit(at).psi,
            **dict.fromkeys(_fresh, lambda _: 0),  # Its shocks are drawn independently.
        },
    ),
)


@theorem(
    id="identifying-own-lag",
    source="Javadi et al., the interpretation of Table 1",
    chapter=19,
    title="The own lag measures persistence",
    setting=AGES,
    given=[_trends, _persists, *(Equals(each, 0) for each in _fresh)],
    says=[
        Say(
            "then in a long panel under random mixing, {}, and {}",
            InWords(_lag, "==", lam, name="lag"),
            InWords(_fatality, "==", psi * (1 - lam), name="fatality"),
        )
    ],
    also=[
        InWords(
            _raw - Mean(_raw, _ell, _u),
            "==",
            Terms(psi * (_ell - Mean(_ell, _ell, _u)), _u, -Mean(_u, _ell, _u)),
        )
    ],
    erratum=Erratum(
        Status.DIFFERS,
        "“It is reasonable to proxy the prevalence by the percent infected last week”, in a panel "
        "with age and week effects. Table 1 calls the coefficient on a group's own lag the "
        r"“incidence-prevalence elasticity $\varphi$”.",
        reason="Under random mixing all groups face one prevalence, which the week effects absorb. "
        "The form of the noise is our assumption. If people mostly meet their own age, the own lag "
        "does carry information about prevalence.",
        reading=If([_trends, _persists], InWords(_lag, "==", phi), word="with"),
        at={
            phi: sp.Rational(4, 5),
            lam: sp.S.Half,
            psi: sp.Rational(-1, 9),
            drift: sp.Rational(-1, 50),
        },
        by_solver=True,
        matters=True,
    ),
    note=r"Here $\tilde\ell_t$ is log fatality and $u_t$ is noise, both net of age and week "
    "effects. Neither is a linear function of the other, and depletion is alike across groups.",
)
def OWN_LAG() -> Iterator[Any]:
    yield lemmas.least_squares(_y_now, {y_before: lam, risk: psi * (1 - lam)}, *_weekly)
