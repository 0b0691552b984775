"""Derive `us_economy.csv` from the copy of FRED in Debian's (bookworm) gretl-data.

python data/derive_economy.py [--debs FOLDER]
"""

import tarfile
from pathlib import Path

import numpy as np
import pandas as pd
from debs import checked_debs

PACKAGES = {
    "gretl-data=2022c-1": "7790d2f1341c6d75643a31103169b228ae6a2f75aa413db6c7ff0de97dc91a66"
}
SERIES = {
    "pcec96": "consumption",
    "pcesc96": "services",
    "pcedgc96": "durables",
    "dspic96": "income",
    "awhi": "hours",
}


def read(archive: tarfile.TarFile, ending: str) -> bytes:
    file = archive.extractfile(f"./usr/share/gretl/db/fedstl.{ending}")
    assert file is not None
    return file.read()


def derive(archive: tarfile.TarFile) -> None:
    # After a comment, the index has two lines for each series. Their values lie end to end.
    _, *lines = read(archive, "idx").decode().splitlines()
    values, start, found = np.frombuffer(read(archive, "bin"), "<f4"), 0, {}
    for title, dates in zip(lines[::2], lines[1::2], strict=True):
        (name, *_), (_, first, *_, count) = title.split(), dates.split()
        if name in SERIES:
            months = pd.period_range(first.replace(".", "-"), periods=int(count), freq="M")
            found[SERIES[name]] = pd.Series(values[start : start + int(count)], months)
        start += int(count)
    table = pd.DataFrame(found)[list(SERIES.values())].loc["2019-01":"2021-12"]
    table.rename_axis("month").to_csv(
        Path(__file__).with_name("us_economy.csv"), float_format="%.1f", lineterminator="\n"
    )


if __name__ == "__main__":
    derive(*checked_debs(PACKAGES))
