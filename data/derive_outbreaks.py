"""Derive the influenza and SARS files in this folder from two Debian (bookworm) R packages.

python data/derive_outbreaks.py [--debs FOLDER]
"""

import argparse
import hashlib
import io
import subprocess
import sys
import tarfile
import tempfile
import warnings
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import rdata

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


def unpack(folder: Path, package: str) -> tarfile.TarFile:
    name = package.partition("=")[0]
    for deb in folder.glob(f"{name}_*.deb"):
        if hashlib.sha256(deb.read_bytes()).hexdigest() == PACKAGES[package]:
            tar = subprocess.check_output(["dpkg-deb", "--fsys-tarfile", deb])
            return tarfile.open(fileobj=io.BytesIO(tar))
    sys.exit(f"{folder} has no .deb with the SHA-256 of {package}")


def read(archive: tarfile.TarFile, path: str) -> Any:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Missing constructor")  # R classes stay plain objects
        return rdata.read_rda(archive.extractfile(f"{LIBRARY}/{path}"))[Path(path).stem]


def derive(folder: Path) -> None:
    epiestim, surveillance = (unpack(folder, package) for package in PACKAGES)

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


def main() -> None:
    parser = argparse.ArgumentParser(description="Derive the influenza and SARS files.")
    parser.add_argument("--debs", type=Path, help="a folder with both; else apt-get downloads them")
    debs = parser.parse_args().debs
    with tempfile.TemporaryDirectory() as folder:
        if debs is None:
            subprocess.run(["apt-get", "download", *PACKAGES], cwd=folder, check=True)
        derive(debs or Path(folder))


if __name__ == "__main__":
    main()
