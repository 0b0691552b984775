"""The parameters, and the slides' tables beside ours, formatted for the page."""

import numpy as np
import pandas as pd

from epiecon.explore import table
from epiecon.explore.tables import Table
from epiecon.young_old.economy import YoungOldEconomy
from epiecon.young_old.published import PRINTED
from epiecon.young_old.replication import compare

_PARAMETERS = {
    "old_share": ("$N_o$", "The old's share of the population"),
    "infectiousness": (r"$\Pi_0$", "Infectiousness of Covid"),
    "cold_risk": (r"$\Pi_c$", "Risk of a cold"),
    "mild_recovery": ("$r_I$", "Recovery from a mild case"),
    "severe_recovery": ("$r_H$", "Recovery from a severe case"),
    "fatality": (r"$\delta$", "Death, failing that"),
    "hospital_contact": ("$a_H$", "A patient's contact"),
    "outing_weight": (r"$\omega_g$", "Taste for outings"),
    "home_weight": (r"$\omega_h$", "Taste for leisure at home"),
    "spending_weight": (r"$\theta$", "Weight of spending in outings"),
    "complementarity": (r"$\eta$", "Need for both time and money"),
    "life_flow": ("$b$", "Value of a week alive"),
    "altruism": (r"$\lambda$", "Altruism"),
    "telework_productivity": (r"$\tau_0$", "Pay for the first telework"),
    "telework_decay": (r"$\tau_1$", "Fall in that pay"),
    "pension": ("", "Pension"),
    "discount": ("", "Discount factor, before survival"),
}


def parameters(economy: YoungOldEconomy) -> Table:
    """List the main parameters. Two values are for the young and the old."""
    rows = [
        (
            meaning,
            symbol,
            f"`{name}`",
            ", ".join(f"{x:.5g}" for x in np.ravel(getattr(economy, name))),
        )
        for name, (symbol, meaning) in _PARAMETERS.items()
    ]
    return table(pd.DataFrame(rows, columns=["Parameter", "Symbol", "In Python", "Value"]))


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
    frame.index = frame.index.str.replace("Peak week", "Week of most patients")
    frame.index = frame.index.str.replace("GDP at peak", "GDP in the riskiest week")
    header, _, *body = table(frame.rename_axis("Row")).markdown.splitlines()
    return Table("\n".join([header, "| :-- |" + " --: |" * frame.shape[1], *body]))
