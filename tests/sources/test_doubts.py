"""Ordinary exports whose meaning is easy to miss."""

import pytest
from support import command

COHORT = "person_id,entry_date,exit_date,outcome\n100000,2000-01-01,2010-01-01,1\n2,2000-01-01,2000-01-01,0"
DOSE = '[cohort]\nby = ["dose"]'


@pytest.mark.parametrize(
    ("config", "sources", "code", "said"),
    [
        (
            DOSE,
            {"exposures": "person_id,date,stop_date,dose\n100000,2001-01-01,2002-01-01,1"},
            "missing-column",
            "'stop_date' is not",
        ),
        (DOSE, {"exposures": "person_id,date,dose\n100000,2001-01-01,NA"}, "na-label", "dose 'NA' is kept"),
        (
            "",
            {"events": "person_id,event_date,count\n100000,2001-01-01,3"},
            "missing-column",
            "Each row is one event",
        ),
        ("", {"cohort": "entry_date,exit_date\n14610,18262"}, "day-numbers", "which end in 1949"),
    ],
)
def test_what_is_not_read_as_meant_is_warned_of(landing, config, sources, code, said):
    assert said in landing.write(config, **{"cohort": COHORT, **sources}).land().warning(code)


@pytest.mark.slow
def test_numbers_as_r_and_pandas_write_them(project):
    exposures = "person_id,date,dose\n1e+05,2000-01-01,1.0\n1e+05,2002-01-01,0.5\n100000,2004-01-01,1"
    project.write(DOSE, cohort=COHORT, exposures=exposures).run("person_time")
    assert project.rows("select distinct dose from person_time order by 1") == [("0.5",), ("1",)]
    assert project.warnings == ""


@pytest.mark.parametrize(
    ("sexes", "matched"),
    [("FMLE|MLE|BTSX", True), ("2: Females|1: Males|3: Persons", True), ("N|Y|Total", False)],
)
@pytest.mark.slow
def test_sexes_as_statistical_offices_spell_them(project, sexes, matched):
    rows = "".join(f"2020,{sex},{n}\n" for sex, n in zip(sexes.split("|"), (10, 20, 30), strict=True))
    project.write(population=f"year,sex,population\n{rows}", cases="year,sex\n2020,F").run("crude_rates")
    assert project.value("select person_years from crude_rates where sex = 'Female'") == (
        10 if matched else None
    )
    assert ("a sex that the population lacks" in project.warnings) != matched


@pytest.mark.slow
def test_a_standard_takes_the_options_of_a_source(project):
    project.write(
        '[rates]\nstandards = ["own.csv"]\nper = 100\n[sources.standards]\ncolumns = { population = "Weight" }',
        own="Age group,Weight\n0-64,0.8\n65+,0.2",
        population="year,age,population\n2020,0,100\n2020,65,10",
        cases="year,age\n2020,30\n2020,70",
    )
    assert project.run("adjusted_rates").value("select rate from adjusted_rates") == pytest.approx(0.8 + 2)


@pytest.mark.parametrize(("last", "exposed"), [("Both sexes,3,20", 20), ("Both,3,20", 20), ("Both,3,15", 35)])
@pytest.mark.slow
def test_a_summary_stratum_is_not_a_stratum(project, last, exposed):
    header = "study,design,stratum,exposed_cases,exposed_total,unexposed_cases,unexposed_total"
    rows = f"s,cohort,F,1,10,1,20\ns,cohort,M,2,10,1,20\ns,cohort,{last},2,40"
    project.write(two_by_two=f"{header}\n{rows}").run("associations")
    assert project.rows("select distinct exposed_total from associations") == [(exposed,)]


@pytest.mark.slow
def test_init_takes_bare_years_as_years_and_hmd_rates_as_rates(project):
    project.file("cases.csv", "year,age\n2020,50")
    project.file("population 17100005.csv", "REF_DATE,Age group,VALUE\n2020,0+,100\n2021,0+,300")
    project.file("Mx_1x1.txt", "Year  Age  Female  Male  Total\n2020  0  0.01  0.02  0.015")
    assert command("init", project.folder).returncode == 0
    project.run("crude_rates", "staging.reference_rates")
    assert project.value("select person_years from crude_rates") == 100
    assert project.rows("select rate from staging.reference_rates order by 1") == [(0.01,), (0.02,)]
