"""What Javadi et al. (2023) print, and the standard errors that their p-values imply."""

import numpy as np
import pandas as pd
from scipy.stats import norm

from epiecon.errors import check_choice
from epiecon.estimation.ages_predictions import INEQUALITIES, Elasticities

# Sections 4.1 and 4.2, and footnote 13. Rates are in percent.
TOTALS = pd.DataFrame(
    {
        "deaths": [146, 1_210, 7_390],
        "positive_tests": [50_161, 32_613, 24_931],
        "cfr": [0.29, 3.71, 29.64],
        "footnote_cfr": [0.33, 4.12, 45.67],
        "ifr": [0.060, 0.867, 10.402],
    },
    index=pd.Index(["20-49", "50-69", "70+"], name="age"),
)

# Table 1. The last three columns are one-sided p-values.
TABLE_1 = pd.DataFrame(
    [[-0.123, 0.846, 111, 0.081, 0.310, 0.254], [-0.110, 0.837, 96, 0.148, 0.210, 0.357]],
    index=pd.Index(["All weeks", "Without the first six"], name="sample"),
    columns=["psi", "phi", "nobs", "own loss", "matching", "substitutes"],
)


def published(sample: str = "All weeks") -> Elasticities:
    """Rebuild a column of Table 1, taking its p-values to be those of normal Wald tests.

    Each p-value gives the variance of one combination of φ and ψ, and three give their covariance.

    >>> round(published().psi_stderr, 3)
    0.088
    """
    check_choice("sample", sample, TABLE_1.index)
    row = TABLE_1.loc[sample]
    terms, variances = [], []
    for name in ("own loss", "matching", "substitutes"):
        _, constant, (on_phi, on_psi) = INEQUALITIES[name]
        margin = constant + on_phi * row["phi"] + on_psi * row["psi"]
        terms.append([on_phi**2, 2 * on_phi * on_psi, on_psi**2])
        variances.append((margin / norm.isf(row[name])) ** 2)
    of_phi, shared, of_psi = np.linalg.solve(terms, variances)
    covariance = np.array([[of_phi, shared], [shared, of_psi]])
    return Elasticities(phi=float(row["phi"]), psi=float(row["psi"]), covariance=covariance)
