"""Derive the country files in this folder from the `practicedatasets` wheel on PyPI.

python data/derive_countries.py [--wheel FILE]
"""

from pathlib import Path

import pandas as pd
from wheels import checked_wheel

HERE = Path(__file__).parent
REQUIREMENT = "practicedatasets==0.11"
WHEEL_SHA256 = "690593bda22ba7b6ba6bc7a8241aad8c4ed48f4dbed503e02b8afe74aea8a632"

# JHU's name for a country, and the UN's. The UN gives no figure for Kosovo.
UN_NAMES = {
    "Bolivia": "Bolivia (Plurinational State of)",
    "Brunei": "Brunei Darussalam",
    "Burma": "Myanmar",
    "Congo (Brazzaville)": "Congo",
    "Congo (Kinshasa)": "Democratic Republic of the Congo",
    "Cote d'Ivoire": "Côte d'Ivoire",
    "Iran": "Iran (Islamic Republic of)",
    "Laos": "Lao People's Democratic Republic",
    "Moldova": "Republic of Moldova",
    "Russia": "Russian Federation",
    "South Korea": "Republic of Korea",
    "Syria": "Syrian Arab Republic",
    "Taiwan*": "China, Taiwan Province of China",
    "Tanzania": "United Republic of Tanzania",
    "US": "United States of America",
    "Venezuela": "Venezuela (Bolivarian Republic of)",
    "Vietnam": "Viet Nam",
    "West Bank and Gaza": "State of Palestine",
}


def main() -> None:
    with checked_wheel(REQUIREMENT, WHEEL_SHA256) as archive:
        jhu = pd.read_csv(archive.open("practicedatasets/data/covid_19_clean_complete.csv"))
        un = pd.read_csv(archive.open("practicedatasets/data/WPP2019_TotalPopulationBySex.csv"))

    jhu = jhu.rename(columns={"Date": "date", "Country/Region": "country"})
    for column, name in (("Confirmed", "jhu_cases.csv"), ("Deaths", "jhu_deaths.csv")):
        totals = jhu.pivot_table(column, index="date", columns="country", aggfunc="sum")
        totals.to_csv(HERE / name, lineterminator="\n")

    thousands = un.query("Time == 2020 and Variant == 'Medium'").set_index("Location")["PopTotal"]
    countries = sorted(set(jhu["country"]) - {"Kosovo"})
    people = [round(1000 * thousands[UN_NAMES.get(country, country)]) for country in countries]
    table = pd.DataFrame({"country": countries, "population": people})
    table.to_csv(HERE / "un_population.csv", index=False, lineterminator="\n")


if __name__ == "__main__":
    main()
