"""Derive the influenza, SARS and measles files from two Debian (bookworm) R packages.

python data/derive_outbreaks.py [--debs FOLDER]
"""

import tarfile
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import rdata
from debs import checked_debs

HERE = Path(__file__).parent
LIBRARY = "./usr/lib/R/site-library"
PACKAGES = {
    "r-cran-epiestim=2.2-4+dfsg-1": (
        "4d9c5821d4efb0c0327ca1510dac412f3ab503c1a24a37ac38e58adf741e5c70"
    ),
    "r-cran-surveillance=1.20.3-1": (
        "a8c2260f22dab80a8a6a6ad212bed8166c555dbbab49eb719a674649667f5f18"
    ),
}


def read(archive: tarfile.TarFile, path: str) -> Any:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Missing constructor")  # R classes stay plain objects
        return rdata.read_rda(archive.extractfile(f"{LIBRARY}/{path}"))[Path(path).stem]


def derive(epiestim: tarfile.TarFile, surveillance: tarfile.TarFile) -> None:
    counts = {
        "influenza-1918": read(epiestim, "EpiEstim/data/Flu1918.rda")["incidence"],
        "sars-2003": read(epiestim, "EpiEstim/data/SARS2003.rda")["incidence"],
        "h1n1-2009": read(epiestim, "EpiEstim/data/Flu2009.rda")["incidence"]["I"],
    }
    rows = [(name, day, int(cases)) for name in counts for day, cases in enumerate(counts[name], 1)]
    outbreaks = pd.DataFrame(rows, columns=["outbreak", "day", "cases"])
    outbreaks.to_csv(HERE / "outbreaks.csv", index=False, lineterminator="\n")

    observed = read(surveillance, "surveillance/data/fluBYBW.RData").observed
    weeks = np.arange(len(observed))
    index = pd.MultiIndex.from_arrays([2001 + weeks // 52, 1 + weeks % 52], names=["year", "week"])
    districts = pd.DataFrame(observed.values.astype(int), index, observed.coords["dim_1"].values)
    districts.sort_index(axis=1).to_csv(HERE / "influenza_districts.csv", lineterminator="\n")
    derive_measles(surveillance)


def derive_measles(surveillance: tarfile.TarFile) -> None:
    measles = read(surveillance, "surveillance/data/measlesDE.RData")
    states = measles.observed.coords["dim_1"].values
    # The survey has the states in the same order, under German names, and then three totals.
    survey = read(surveillance, "surveillance/data/MMRcoverageDE.RData").iloc[: len(states)]
    columns = {
        "population_share": np.asarray(measles.populationFrac)[0].round(6),
        "cases": measles.observed.values.sum(axis=0).astype(int),
        "with_record": survey["withVaccDocument"].to_numpy(float).round(4),
        "first_dose": survey["MMR1"].to_numpy(float).round(4),
        "second_dose": survey["MMR2"].to_numpy(float).round(4),
    }
    table = pd.DataFrame(columns, pd.Index(states, name="state"))
    table.to_csv(HERE / "measles_states.csv", lineterminator="\n")


if __name__ == "__main__":
    derive(*checked_debs(PACKAGES))
