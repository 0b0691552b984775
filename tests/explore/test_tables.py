import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from epiecon.errors import ParameterError
from epiecon.explore import table


def test_a_mapping_gives_the_table_of_its_frame():
    columns = {"Day": np.arange(2), "Share": np.array([0.25, -0.5]), "Who": ("a|b", "c")}
    assert table(columns, ".0%").markdown == table(pd.DataFrame(columns), ".0%").markdown
    assert "| 1 | −50% | c |" in table(columns, ".0%").markdown


def test_an_index_that_names_its_rows_is_the_first_column():
    frame = pd.DataFrame({"Share": [0.25]}, index=pd.Index(["Young"], name="Age"))
    assert table(frame, ".0%").markdown.splitlines()[::2] == ["| Age | Share |", "| Young | 25% |"]


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"a": [1], "b": [1, 2]}, "one length"),
        ({}, "one length"),
        ({"a": 1.5}, "list of values"),
        ({"a": "text"}, "list of values"),
        ({"a": [np.nan]}, "NaN"),
    ],
)
def test_bad_columns_are_refused(columns, cause):
    with pytest.raises(ParameterError, match=cause):
        table(columns)


def test_a_mapping_needs_no_pandas():
    code = (
        "import sys, runpy; sys.modules['pandas'] = None;"
        f"print(runpy.run_path({table.__code__.co_filename!r})['table']({{'a': [1]}}))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "| 1 |" in done.stdout, done.stderr
