"""Time and memory of `read_cases` on a file of 100 MB, and on one a tenth as large.

Each read runs in a new process, and is set against `pandas.read_csv` on the same file.
"""

import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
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


def measure(path: Path) -> tuple[float, float, float]:
    memory, start = peak_megabytes(), time.process_time()
    cases = read_cases(path, region="Place 7", progress=False)
    seconds, memory = time.process_time() - start, peak_megabytes() - memory
    assert len(cases) == len(DAYS)
    start = time.process_time()
    pd.read_csv(path)
    return seconds, memory, seconds / (time.process_time() - start)


def main() -> None:
    print("| Layout | File (MB) | CPU (s) | Added memory (MB) | Time over `read_csv` |")
    print("| :-- | --: | --: | --: | --: |")
    with TemporaryDirectory() as folder:
        path = Path(folder, "cases.csv")
        for layout, write in {"long": write_long, "wide": write_wide}.items():
            for megabytes in (10, 100):
                write(path, megabytes * 1e6)
                with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                    seconds, memory, ratio = pool.submit(measure, path).result()
                print(f"| {layout} | {megabytes} | {seconds:.2f} | {memory:.0f} | {ratio:.1f}× |")


if __name__ == "__main__":
    main()
