"""Each publisher's layout, with made-up places and numbers."""

import pandas as pd
import pytest

from epiecon import DataError, country_cases, read_cases
from epiecon._paths import DATA

JHU = b"""Province/State,Country/Region,Lat,Long,3/11/20,3/12/20,3/13/20,3/14/20
,Avalon,51.0,9.0,1,3,8,7
North,"Borea, South",-35.4,149.0,0,1,2,4
South,"Borea, South",-33.8,151.2,2,2,5,9
"""
JHU_US = b"""UID,iso2,FIPS,Admin2,Province_State,Country_Region,Lat,Long_,Combined_Key,\
3/11/20,3/12/20,3/13/20
1,US,1.0,Essex,York,US,41.2,-73.3,"Essex, York, US",1,2,4
2,US,2.0,York,York,US,41.8,-72.7,"York, York, US",10,20,40
3,US,3.0,Essex,Kent,US,41.8,-72.7,"Essex, Kent, US",0,5,6
4,US,4.0,York,Kent,US,41.8,-72.7,"York, Kent, US",0,0,1
"""
ECDC = """\ufeffdateRep,day,month,year,cases,deaths,countriesAndTerritories,geoId,popData2019
14/03/2020,14,3,2020,2,0,New_Avalon,NA,5000
13/03/2020,13,3,2020,9,1,New_Avalon,NA,5000
11/03/2020,11,3,2020,4,0,New_Avalon,NA,5000
14/03/2020,14,3,2020,70,0,Borea,BO,9000
""".encode()
OWID = b"""iso_code,location,date,total_cases,new_cases,new_deaths,new_cases_per_million,tests_units
AVA,Avalon,2020-03-01,1,1,0,0.184,
AVA,Avalon,2020-03-02,6,5,0,0.922,people tested
BOR,Borea,2020-03-01,2,2,0,0.2,
BOR,Borea,2020-03-02,5,3,1,0.3,
OWID_WRL,World,2020-03-01,4,4,0,0.2,
OWID_WRL,World,2020-03-02,13,9,1,0.3,
"""
RKI = b"""FID,Bundesland,Landkreis,Altersgruppe,AnzahlFall,AnzahlTodesfall,Meldedatum,Datenstand,\
NeuerFall,Refdatum
1,Nord,LK Au,A15-A34,2,0,2020/03/24 00:00:00,"11.05.2020, 00:00 Uhr",0,2020/03/20 00:00:00
2,Nord,LK Au,A15-A34,2,0,2020/03/24 00:00:00,"11.05.2020, 00:00 Uhr",0,2020/03/21 00:00:00
3,Nord,LK Au,A80+,1,1,2020/03/21 00:00:00,"11.05.2020, 00:00 Uhr",1,2020/03/20 00:00:00
4,Nord,LK Au,A80+,-1,0,2020/03/21 00:00:00,"11.05.2020, 00:00 Uhr",-1,2020/03/20 00:00:00
5,Nord,SK Berg,A80+,7,0,2020/03/22 00:00:00,"11.05.2020, 00:00 Uhr",0,2020/03/22 00:00:00
"""
ITALY = b"""data,stato,totale_positivi,variazione_totale_positivi,nuovi_positivi,totale_casi,note
2020-02-24T18:00:00,ITA,20,0,21,21,
2020-02-25T18:00:00,ITA,28,8,9,30,"una nota,
su due righe"
2020-02-26T17:00:00,ITA,35,7,12,42,
"""
FLUVIEW = b""""*A note, with a comma, stands above the header."
REGION TYPE,REGION,YEAR,WEEK,TOTAL SPECIMENS,PERCENT POSITIVE,A (2009 H1N1),B
HHS Regions,Region 1,2008,52,400,4.25,3,2
HHS Regions,Region 10,2008,52,300,1.5,30,2
HHS Regions,Region 1,2008,53,410,4.5,9,1
HHS Regions,Region 1,2009,1,420,4.75,4,0
"""


@pytest.mark.parametrize(
    ("file", "options", "first", "expected"),
    [
        (JHU, {"region": "avalon"}, "2020-03-11", [1, 2, 5, -1]),
        (JHU, {"region": "Borea, South"}, "2020-03-11", [2, 1, 4, 6]),
        (JHU, {"region": "North"}, "2020-03-11", [0, 1, 1, 2]),
        (JHU, {"region": "all"}, "2020-03-11", [3, 3, 9, 5]),
        (JHU_US, {"region": "York"}, "2020-03-11", [11, 11, 22]),
        (JHU_US, {"region": "Essex, Kent, US"}, "2020-03-11", [0, 5, 1]),
        (JHU_US, {"region": "Essex", "where": {"Province_State": "Kent"}}, "2020-03-11", [0, 5, 1]),
        (JHU_US, {"where": {"Province_State": "Kent"}}, "2020-03-11", [0, 5, 2]),
        (ECDC, {"region": "New Avalon", "missing": "zero"}, "2020-03-11", [4, 0, 9, 2]),
        (OWID, {"region": "Avalon"}, "2020-03-01", [1, 5]),
        (OWID, {"region": "AVA", "count_column": "total_cases"}, "2020-03-01", [1, 5]),
        (OWID, {"region": "all"}, "2020-03-01", [4, 9]),
        (RKI, {"region": "LK Au"}, "2020-03-21", [1, 0, 0, 4]),
        (RKI, {"region": "Nord"}, "2020-03-21", [1, 7, 0, 4]),
        (RKI, {"region": "Nord", "date_column": "refdatum"}, "2020-03-20", [3, 2, 7]),
        (ITALY, {}, "2020-02-24", [21, 9, 12]),
        (ITALY, {"count_column": "totale_casi"}, "2020-02-24", [21, 9, 12]),
    ],
    ids=lambda value: "file" if isinstance(value, bytes) else None,
)
def test_daily_layouts(file, options, first, expected):
    cases = read_cases(file, **options)
    assert cases.tolist() == expected
    assert list(cases.index) == list(pd.date_range(first, periods=len(expected)))


def test_fluview_has_mmwr_weeks():
    cases = read_cases(FLUVIEW, region="Region 1", count_column="A (2009 H1N1)")
    assert cases.tolist() == [3, 9, 4]
    assert list(cases.index) == list(pd.date_range("2008-12-27", periods=3, freq="W-SAT"))


@pytest.mark.parametrize(
    ("file", "options", "message"),
    [
        (JHU, {}, "--region with one of 'Avalon', 'Borea, South'"),
        (JHU, {"region": "Avalom"}, "Did you mean 'Avalon'"),
        (JHU, {"region": "Avalon", "count_column": "Lat"}, "a column for each date"),
        (JHU_US, {"region": "Essex"}, "each of 'Kent', 'York'.*--where"),
        (OWID, {}, "3 regions in 'location'"),
        (OWID, {"region": "Borea", "count_column": "new_case"}, "Did you mean 'new_cases'"),
        (FLUVIEW, {"region": "Region 1"}, r"--count-column.*'A \(2009 H1N1\)'"),
    ],
    ids=lambda value: "file" if isinstance(value, bytes) else None,
)
def test_doubt_names_the_choices(file, options, message):
    with pytest.raises(DataError, match=message):
        read_cases(file, **options)


def test_active_cases_draw_a_warning():
    with pytest.warns(UserWarning, match="stock"):
        read_cases(ITALY, count_column="totale_positivi", cumulative=False)


def test_a_column_to_each_region():
    cases = read_cases(DATA / "jhu_cases.csv", region="norway")
    assert cases.to_dict() == country_cases("Norway").to_dict()
    with pytest.raises(DataError, match="Did you mean 'Norway'"):
        read_cases(DATA / "jhu_cases.csv", region="Norwey")
