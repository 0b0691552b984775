"""The slides' tables beside ours, formatted for the page."""

import pandas as pd

from epiecon.explore import table
from epiecon.explore.tables import Table
from epiecon.young_old.replication import PRINTED, compare


def beside_slides(*names: str) -> Table:
    """Print up to two of the slides' columns, ours and the gap. A dagger marks a disagreement."""
    columns = []
    for name in names:
        cells = {}
        for row, _, ours, difference, agrees in compare(name).itertuples():
            printed = PRINTED[name][row]
            spec = f"z.{len(printed.partition('.')[2])}f"
            cells[row] = (printed, f"{ours:{spec}}", f"{difference:{spec}}{'' if agrees else '†'}")
        columns.append(pd.DataFrame(cells, index=[name, "Ours", "Gap"]).T)
    frame = pd.concat(columns, axis=1).fillna("–").replace("^-", "−", regex=True)
    header, _, *body = table(frame.rename_axis("Row")).markdown.splitlines()
    return Table("\n".join([header, "| :-- |" + " --: |" * frame.shape[1], *body]))
