"""Derive the age files in this folder from the `covasim` wheel on PyPI.

python data/derive_ages.py [--wheel FILE]
"""

import ast
import re
from pathlib import Path

import pandas as pd
from wheels import checked_wheel

HERE = Path(__file__).parent
REQUIREMENT = "covasim==4.0.1"
WHEEL_SHA256 = "09b13deebf2d04bc9cd31da8995592951fb2fb894cadcc9e42c51acb05e01c3c"
PROGNOSES = {"age_cutoffs": "age", "severe_probs": "severe", "death_probs": "fatality"}


def prognoses(source: str) -> pd.DataFrame:
    """Read the table by age from the source text, without running any of it."""
    tables = [
        {word.arg: word.value for word in node.keywords}
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call) and set(PROGNOSES) <= {word.arg for word in node.keywords}
    ]
    frames = [
        pd.DataFrame({new: ast.literal_eval(table[old].args[0]) for old, new in PROGNOSES.items()})
        for table in tables
    ]
    return max(frames, key=len)


def pyramids(source: str) -> pd.DataFrame:
    """Give each place's shares by decade of age, with everyone from 80 up in the last."""
    (assignment,) = [node for node in ast.parse(source).body if isinstance(node, ast.Assign)]
    sizes = pd.DataFrame(ast.literal_eval(assignment.value))
    decades = sizes.groupby(lambda band: int(re.split(r"\D", band)[0]) // 10 * 10).sum()
    return (decades / decades.sum()).T


def main() -> None:
    with checked_wheel(REQUIREMENT, WHEEL_SHA256) as archive:
        risks = prognoses(archive.read("covasim/parameters.py").decode())
        countries = pyramids(archive.read("covasim/data/country_age_data.py").decode())
        states = pyramids(archive.read("covasim/data/state_age_data.py").decode())
    style = {"float_format": "%.5f", "lineterminator": "\n"}
    risks.to_csv(HERE / "risk_by_age.csv", index=False, **style)
    places = pd.concat([countries, states.loc[["USA-Massachusetts"]]])
    places = places.rename({"USA-Massachusetts": "Massachusetts"}).sort_index()
    places.to_csv(HERE / "age_pyramids.csv", index_label="place", **style)


if __name__ == "__main__":
    main()
