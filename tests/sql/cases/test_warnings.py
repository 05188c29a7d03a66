"""Cases that are read as the contract says, but likely not as their author meant."""

import pytest

POPULATION = "year,age,population\n" + "".join(
    f"{year},{age},100\n" for year in (2019, 2020, 2021) for age in range(0, 40, 5)
)
STATUSES = '[cases]\nstatuses = ["confirmed"]'
BORN = "event_date,birth_date,age\n2020-06-01,{}"


def aged(*ages):
    return "year,age,count\n" + "".join(f"2020,{age},3\n" for age in ages)


@pytest.mark.parametrize(
    ("config", "doubtful", "sound", "said"),
    [
        (
            STATUSES,
            "year,status\n2020,Confirmed case",
            "year,status\n2020,unconfirmed",
            "'Confirmed case' are not",
        ),
        ("", BORN.format("1900-01-01,"), BORN.format("1920-01-01,"), "gives an age over 115"),
        ("", BORN.format("1990-01-01,25"), BORN.format("1990-01-01,31"), "from the stated age: 1"),
        ("", aged(0, 10, 20, 30), aged(0, 10, 20, 31), "lower bounds"),
        ("", aged(0, 5, 10, 15), aged(0, *range(15, 40, 5)), "lower bounds"),
        ("", "year\n2019" + "\n2021" * 50, "year\n2019\n2021", "No cases in 2020"),
    ],
    ids=["status", "stand-in birth", "two ages", "wide bounds", "top-coded", "empty year"],
)
def test_only_the_doubtful_is_warned_of(project, config, doubtful, sound, said):
    assert said in project.write(config, population=POPULATION, cases=doubtful).run("crude_rates").warnings
    assert said not in project.write(config, cases=sound).run("crude_rates").warnings


def test_the_year_9999_is_an_end_that_has_not_come(project):
    cases = "event_date,end_date\n2020-01-01,9999-12-31\n2020-01-01,31/12/9999\n2020-01-01,2020-02-01"
    project.write(population=POPULATION, cases=cases).run("staging.cases")
    assert project.rows("select count(*), count(end_date) from staging.cases") == [(3, 1)]
