"""Time and memory of `read_cases` on a file of 100 MB, and on one a tenth as large.

Each file is read in a new process, beside `pandas.read_csv`. A time is the best of three.
"""

import gc
import resource
import sys
import time
import timeit
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from epiecon.reading import read_cases

DAYS = pd.date_range("2020-03-01", periods=1000)


def write_long(path: Path, size: float) -> None:
    """Write simulated counts with a row to each place and date, as Our World in Data does."""
    random = np.random.default_rng(0)
    dates = DAYS.strftime("%Y-%m-%d")
    with path.open("w", encoding="utf-8") as file:
        file.write("location,date,new_cases," + ",".join(f"rate_{k}" for k in range(15)) + "\n")
        rates = [",".join(f"{rate:.3f}" for rate in row) for row in 999 * random.random((1000, 15))]
        place = 0
        while file.tell() < size:
            for date, count, rest in zip(dates, random.poisson(200, 1000), rates, strict=True):
                file.write(f"Place {place},{date},{count},{rest}\n")
            place += 1


def write_narrow(path: Path, size: float) -> None:
    """Write simulated totals in a few short columns, as the New York Times does."""
    random = np.random.default_rng(0)
    places = np.arange(round(size / 45 / len(DAYS)))
    rates, totals = random.uniform(1, 200, len(places)), np.zeros_like(places)
    with path.open("w", encoding="utf-8") as file:
        file.write("date,county,state,fips,total_cases,total_deaths\n")
        for date in DAYS.strftime("%Y-%m-%d"):
            totals += random.poisson(rates)
            for k, total in enumerate(totals.tolist()):
                file.write(f"{date},Place {k},State {k // 50},{10000 + k},{total},{total // 60}\n")


def write_wide(path: Path, size: float) -> None:
    """Write simulated totals with a column to each date, as Johns Hopkins does."""
    random = np.random.default_rng(0)
    with path.open("w", encoding="utf-8") as file:
        file.write("Province/State,Country/Region," + ",".join(DAYS.strftime("%m/%d/%y")) + "\n")
        place = 0
        while file.tell() < size:
            totals = ",".join(map(str, random.poisson(200, 1000).cumsum().tolist()))
            file.write(f",Place {place},{totals}\n")
            place += 1


def peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def least_seconds(task: Callable[[], object]) -> float:
    return min(timeit.repeat(task, "gc.enable()", time.process_time, 3, 1, {"gc": gc}))


def measure(path: Path) -> tuple[float, float, float]:
    read = partial(read_cases, path, region="Place 7", progress=False)
    memory = peak_megabytes()
    assert len(read()) == len(DAYS)
    memory, seconds = peak_megabytes() - memory, least_seconds(read)
    return seconds, memory, seconds / least_seconds(partial(pd.read_csv, path))


def main() -> None:
    print("| Layout | File (MB) | CPU (s) | Added memory (MB) | Time over `read_csv` |")
    print("| :-- | --: | --: | --: | --: |")
    with TemporaryDirectory() as folder:
        path = Path(folder, "cases.csv")
        layouts = {"long": write_long, "narrow": write_narrow, "wide": write_wide}
        for layout, write in layouts.items():
            for megabytes in (10, 100):
                write(path, megabytes * 1e6)
                with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                    seconds, memory, ratio = pool.submit(measure, path).result()
                print(f"| {layout} | {megabytes} | {seconds:.2f} | {memory:.0f} | {ratio:.1f}× |")


if __name__ == "__main__":
    main()
