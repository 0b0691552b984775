"""What the build finds can run without the libraries that the browser lacks."""

from epiecon.book.rehearsal import rehearse

CELLS = {
    "import numpy as np\nimport epiecon as ee": "",
    "ee.BehavioralSIR().simulate().plot();": "",
    "from epiecon.datasets import country_cases": "",
    "cases = country_cases('Norway')": "needs pandas",
    "cases.sum();": "needs pandas",
    "from scipy.optimize import brentq": "needs SciPy",
    "print('not what the book shows')": "needs the full Python",
}


def test_a_cell_is_blocked_by_what_it_uses_and_not_by_what_the_package_imports():
    records = [
        {"cell": {"id": str(k), "source": source}, "shown": True, "expected": ""}
        for k, source in enumerate(CELLS)
    ]
    assert {one["cell"]["source"]: one["cell"]["blocked"] for one in rehearse(records)} == CELLS
