"""An entry of `accept` that matched in the second release still matches: the codes stay, and so do their words.

accepted_warnings/ holds what that release (commit c685f4b) said of the projects below, and its list of codes.
Never edit either to pass. A message may gain words at its end, but none inside it.
"""

import datetime
import json
import tomllib
from pathlib import Path

import pytest

from midyear.core.warning import warning_kinds

RELEASED = Path(__file__).with_name("accepted_warnings")
AS_OF = "2023-06-01"
YEARS = range(2018, 2023)
AREAS = ("Oak", "Elm", "Yew")


def csv(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows)])


def days(first, count):
    return [datetime.date.fromisoformat(first) + datetime.timedelta(n) for n in range(count)]


def line_list(march_days):
    return csv("event_date,age", [(f"2020-03-{day:02}", 7 * day % 80) for day in march_days])


def cohort(birth_years):
    return csv(
        "birth_date,entry_date,exit_date", [(f"{y}-05-06,2001-01-01,2002-01-01",) for y in birth_years]
    )


PEOPLE = {"population.csv": csv("year,population", [(year, 90000) for year in YEARS])}
BY_AREA = {"population.csv": csv("year,area,population", [(y, a, 50000) for y in YEARS for a in AREAS])}
BY_AGE = {"population.csv": csv("year,age,population", [(2020, age, 9000) for age in range(0, 100, 5)])}
SPRING_IN_OAK = "area = 'Oak' and month(cast(event_date as date)) < 7"
RATES = ["crude_rates"]
FEED = ["crude_rates", "meta.freshness", "meta.silences"]

# name: (the tables to build or none for a full run, midyear.toml, the files)
PROJECTS = {
    "tables that overlap": (RATES, "", BY_AREA | {
        "cases/1.csv": "year,area,count\n2019,Oak,9\n2020,Oak,9\n2020,Elm,8",
        "cases/2.csv": "year,area,count\n2019,Oak,8\n2021,Oak,9\n2021,Elm,8\n2021,Oak,3\n2021,Elm,4",
        "cases/3.csv": "year,age,count\n2020,30,5\n2020,70,12",
    }),
    "extracts that overlap": (FEED, "", PEOPLE | {
        "cases/1.csv": line_list(range(1, 20)),
        "cases/2.csv": line_list(range(15, 30)),
    }),
    "a list pasted twice": (FEED, "", PEOPLE | {"cases.csv": line_list([*range(1, 30)] * 2)}),
    "cohorts that overlap": (["person_time"], "", {
        "cohort/a.csv": cohort(range(1950, 1956)),
        "cohort/b.csv": cohort(range(1953, 1958)),
    }),
    "a cohort pasted twice": (["person_time"], "", {"cohort.csv": cohort([*range(1950, 1970)] * 2)}),
    "a doubtful cohort": (["person_time"], "", {
        "cohort.csv": """
            person_id,birth_date,entry_date,exit_date,outcome
            1,1880-01-01,2001-01-01,2002-01-01,Lost to follow-up
            2,1890-03-03,1900-01-01,1960-01-01,Death
            3,1950-03-03,2001-01-01,2001-01-01,Death
            4,1950-03-04,2001-01-01,2030-01-01,Alive
            5,1950-03-05,2001-01-01,2002-01-01,Stroke
            5,1950-03-05,2002-01-01,2003-01-01,Stroke
        """,
        "events.csv": "person_id,event_date,outcome\n9,2001-05-05,Stroke",
    }),
    "running totals": (RATES, '[sources.cases]\ncolumns = { count = "Cumulative cases" }', PEOPLE | {
        "cases.csv": csv(
            "event_date,Cumulative cases", [(f"2020-{month:02}-15", 10 * month) for month in range(1, 8)]
        ),
    }),
    "codes beside their parts": (
        RATES,
        '[conditions]\nInfarct = { codes = ["I21"] }\nHeart = { codes = ["Heart", "Attack", "Angina"] }',
        PEOPLE | {"cases.csv": """
            year,condition,count
            2020,I21,12
            2020,I21.0,5
            2020,I21.9,7
            2020,Heart,50
            2020,Attack,30
            2020,Angina,20
        """},
    ),
    "a country among its regions": (RATES, "", {
        "population.csv": "year,area,population\n2020,Erewhon,90123\n2020,Oak,41100\n2020,Elm,32020\n2020,Yew,17003",
        "cases.csv": "year,region,count\n2020,Erewhon,75\n2020,Oak,41\n2020,Elm,34",
    }),
    "a label that says total": (RATES, "", {
        "population.csv": "year,area,population\n2020,Vale total,5000\n2020,Oak,4100\n2020,Elm,3200",
        "cases.csv": "year,area\n2020,Oak\n2020,Total",
    }),
    "several levels in one column": (RATES, "", {
        "population.csv": csv("year,area,population", [
            (2020, *place)
            for n in range(1, 5)
            for place in [(f"Region {n}", 3579 * n + 24), (f"East {n}", 1234 * n + 11), (f"West {n}", 2345 * n + 13)]
        ]),
        "cases.csv": "year\n2020",
    }),
    "a closing sum": (RATES, "", PEOPLE | {
        "cases.csv": "condition,year,count\nFlu,2020,41\nMumps,2020,34\nMeasles,2020,27\n,2020,102",
    }),
    "totals that differ": (RATES, "", BY_AREA | {
        "cases.csv": "year,area,count\n2020,Oak,9\n2020,Elm,8\n2020,Total,20\n2021,Total,5",
    }),
    "columns under one label": (
        RATES,
        "[sources.cases]\nunpivot = { into = 'year', pattern = '^([0-9]{4})' }",
        BY_AREA | {"cases.csv": "area,2020 draft,2020 final\nOak,9,10\nElm,8,8"},
    ),
    "a filter that keeps nothing": (RATES, "[sources.cases]\nwhere = \"kind = 'c'\"", PEOPLE | {
        "cases.csv": "year,kind\n2020,a\n2020,b",
    }),
    "a filter on one side": (RATES, f'[sources.cases]\nwhere = "{SPRING_IN_OAK}"', BY_AREA | {
        "cases.csv": csv("event_date,area", [(f"2020-{m:02}-05", a) for m in (2, 4, 9) for a in AREAS]),
    }),
    "a file delivered again": (RATES, "", PEOPLE | {
        "cases/1.csv": "case_id,year,age\n1,2020,30",
        "cases/2.csv": "case_id,year,age\n1,2020,31",
        "cases/3.csv": "case_id,year,age\n1,2020,30",
    }),
    "identifiers that start again": (RATES, "", PEOPLE | {
        f"cases/{year}.csv": csv("case_id,year", [(n, year) for n in range(5)]) for year in (2020, 2021)
    }),
    "doubtful corrections": (RATES, '[cases]\nstatuses = ["confirmed"]', PEOPLE | {
        "cases.csv": """
            case_id,event_date,report_date,condition,status
            1,2020-01-05,2020-01-09,Flu,confirmed
            1,2020-01-05,2020-01-09,Mumps,confirmed
            2,2020-02-05,2020-02-09,Flu,confirmed
            2,2020-02-05,,Flu,discarded
            3,2020-03-05,2020-03-09,Flu,Confirmed case
        """,
    }),
    "one identifier for many people": (RATES, "[cases]\nepisode_days = 30", PEOPLE | {
        "cases.csv": csv("person_id,event_date,sex", [(7, f"2020-03-0{n}", "FM"[n % 2]) for n in range(1, 7)]),
    }),
    "absent cases": (RATES, "", BY_AREA | {
        "cases.csv": csv("year,area,count", [
            (year, area, 1 if year == 2019 else 60 + year % 3)
            for year in YEARS for area in AREAS if (year, area) != (2021, "Elm")
        ]),
    }),
    "a month without reports": (FEED, "", PEOPLE | {
        "cases.csv": csv("event_date", [(day,) for day in days("2022-01-01", 450) if day.month != 5]),
    }),
    "a month without a count": (RATES, "", PEOPLE | {
        "cases.csv": csv("event_date,count", [(f"2020-{m:02}-01", 40) for m in range(1, 13) if m != 6]),
    }),
    "a place that falls silent": (["weekly_counts"], "", BY_AREA | {
        "cases.csv": csv("event_date,area", [
            (day, area) for day in days("2019-01-01", 731) for area in AREAS if area != "Elm" or str(day) < "2020-07"
        ]),
    }),
    "a change of coding": (RATES, '[conditions]\nStroke = { codes = ["431", "I60-I69"] }', PEOPLE | {
        "cases.csv": "year,condition,count\n2018,431,9\n2018,436,80\n2019,I61,10\n2019,I64,75",
    }),
    "codes that do not fit": (
        RATES,
        '[conditions]\nOpioids = { codes = ["T40.0-T40.4"] }\nMetabolic = { codes = ["E70-E90"] }\n'
        'Rare = { codes = ["A00"] }',
        PEOPLE | {"cases.csv": "year,condition\n2019,E880.9\n2019,162.9\n2019,11.9\n2020,T40\n2020,T40.1"},
    ),
    "a population that jumps": (RATES, "", {
        "population.csv": "year,area,population\n2019,Oak,50000\n2019,Elm,50000\n2020,Oak,50000\n2020,Elm,15",
        "cases.csv": "year,area,count\n2019,Oak,20\n2019,Elm,20\n2020,Oak,9999\n2020,Elm,20",
    }),
    "a population with holes": (RATES, "", {
        "population.csv": "year,area,sex,population\n2020,Oak,F,2000\n2020,Oak,M,2000\n2020,Elm,F,2000",
        "cases.csv": "year,area,sex,count\n2020,Oak,F,9\n2020,Elm,M,8\n2020,Unknown,F,30\n2021,Oak,F,9",
    }),
    "places that are redrawn": (RATES, "", {
        "population.csv": "year,area,population\n2020,Oak,100\n2020,Elm,200\n2020,Fir,50\n2021,Yew,310\n2021,Fir,50",
        "cases.csv": "year\n2020\n2021 (partial)",
    }),
    "years merged": (RATES, '[sources.cases]\nvalues.year = { 2018 = "2019" }', PEOPLE | {
        "cases.csv": "year,count\n2018,9\n2019,9",
    }),
    "cases piled on one age": (RATES, "", BY_AGE | {
        "cases.csv": csv("year,age,count", [
            (2020, age, count) for age, count in {97: 8, 98: 8, 99: 60, 120: 1, "": 20}.items()
        ]),
    }),
    "ages that are bounds": (RATES, "", BY_AGE | {
        "cases.csv": csv("year,age,count", [(2020, age, 3) for age in (0, 10, 20, 30)]),
    }),
    "doubtful dates of birth": (RATES, "", BY_AGE | {
        "cases.csv": "event_date,birth_date,age\n2020-06-01,1900-01-01,\n2020-06-01,1990-01-01,25",
    }),
    "doubtful cells": (RATES, "max_rejected = 0.5", PEOPLE | {
        "cases/1.csv": 'case_id,year,condition\n007,2020,"I21, I50"\n8,2020,I21\n9,never,I21',
        "cases/2.csv": "case_id,year,condition\n7,2020,I21",
    }),
    "doubtful units": (
        RATES,
        '[sources.cases]\ncolumns = { count = "Rate per 100,000", age = "Age (months)" }\n'
        '[sources.population]\ncolumns = { population = "People (thousands)" }',
        {
            "population.csv": "year,age,People (thousands)\n2020,0,900\n2020,40,900\n2021,0,NA",
            "cases.csv": 'year,Age (months),"Rate per 100,000"\n2020,31,2.5\n2020,52,3.25',
        },
    ),
    "people that the population lacks": (RATES, "[rates]\nage_breaks = [15, 60]", {
        "population.csv": csv("year,sex,age,population", [(2020, "F", age, 900) for age in (0, 15, 30, 60)]),
        "cases.csv": "year,sex,age,count\n2020,F,31,5\n2020,M,31,5\n2020,F,3,2",
    }),
    "doubtful definitions": (
        RATES,
        '[conditions]\nAny = {}\nCervix = { codes = ["C53"], sex = "F", ages = [15, 120] }\n'
        'Stroke = { codes_by_year = { 2020 = ["I64"] } }',
        {
            "population.csv": csv("year,sex,age,population", [(2020, s, a, 900) for s in "FM" for a in (0, 15)]),
            "cases.csv": "year,condition,age\n2019,C53,30\n2020,C53,\n2020,I64,70",
        },
    ),
    "an export without its zeros": (RATES, '[sources.population]\npath = "cases.csv"', {
        "cases.csv": 'year,age_group,count,population\n2020,15-64,30,900\n2020,65+,40,300\n"---"\n'
        '"Show Zero Values: False"\n"Show Suppressed: False"',
    }),
    "a doubtful reference": (
        ["smr"],
        '[rates]\nreference = "reference_rates"',
        BY_AGE | {
            "cases.csv": "year,condition,age\n2020,Flu,70\n2020,Mumps,70",
            "reference_rates.csv": "condition,year,age_group,rate\nFlu,2010,40-49,20\nFlu,2010,65+,30",
        },
    ),
    "a year that is still running": (FEED, "", PEOPLE | {"cases.csv": "year,count\n2022,5\n2023,6"}),
    "a fall that the config explains": ([], "[rates]\nyears = [2020, 2020]", PEOPLE | {
        "cases.csv": "year,count\n2019,900\n2020,100",
    }),
    "a fall that is accepted": ([], "", PEOPLE | {"cases.csv": "year,count\n2020,100"}),
}  # fmt: skip
# These were run the night before, with no config and these cases.
LAST_NIGHT = dict.fromkeys(
    ["a fall that the config explains", "a fall that is accepted"], "year,count\n2019,900\n2020,100"
)


def run(project, name, accept):
    tables, config, files = PROJECTS[name]
    if name in LAST_NIGHT:
        project.write(population=PEOPLE["population.csv"], cases=LAST_NIGHT[name]).run(*tables, as_of=AS_OF)
    for path, content in files.items():
        project.file(path, content)
    project.write(f"{config}\n[warnings]\naccept = {json.dumps(accept)}")
    return project.run(*tables, as_of=AS_OF, accept_fall=name == "a fall that is accepted")


def test_every_released_code_is_still_known():
    assert set((RELEASED / "codes.txt").read_text().split()) <= set(warning_kinds())


@pytest.mark.slow
@pytest.mark.parametrize("name", PROJECTS)
def test_each_released_message_is_still_accepted_by_its_words(project, name):
    entries = tomllib.loads((RELEASED / "messages.toml").read_text(encoding="utf-8"))[name]
    accepted = run(project, name, entries).rows(
        "select concat(code, ': ', message) from meta.warnings where accepted"
    )
    unmatched = [entry for entry in entries if not any(said.startswith(entry) for (said,) in accepted)]
    assert entries and unmatched == []
