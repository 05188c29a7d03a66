"""Cases that are read as the contract says, but likely not as their author meant."""

import pytest

pytestmark = pytest.mark.slow

POPULATION = "year,age,population\n" + "".join(
    f"{year},{age},100\n" for year in (2019, 2020, 2021) for age in range(0, 40, 5)
)
STATUSES = '[cases]\nstatuses = ["confirmed"]'
BORN = "event_date,birth_date,age\n2020-06-01,{}"


def aged(*ages):
    return "year,age,count\n" + "".join(f"2020,{age},3\n" for age in ages)


@pytest.mark.parametrize(
    ("config", "doubtful", "sound", "code"),
    [
        (
            STATUSES,
            "year,status\n2020,Confirmed case",
            "year,status\n2020,unconfirmed",
            "status-not-counted",
        ),
        ("", BORN.format("1900-01-01,"), BORN.format("1920-01-01,"), "stand-in-birth-date"),
        ("", BORN.format("1990-01-01,25"), BORN.format("1990-01-01,31"), "ages-disagree"),
        ("", aged(0, 10, 20, 30), aged(0, 10, 20, 31), "ages-are-bounds"),
        ("", aged(0, 5, 10, 15), aged(0, *range(15, 40, 5)), "ages-are-bounds"),
        ("", "year\n2019" + "\n2021" * 50, "year\n2019\n2021", "absent-cases"),
    ],
    ids=["status", "stand-in birth", "two ages", "wide bounds", "top-coded", "empty year"],
)
def test_only_the_doubtful_is_warned_of(project, config, doubtful, sound, code):
    assert project.write(config, population=POPULATION, cases=doubtful).run("crude_rates").warning(code)
    assert not project.write(config, cases=sound).run("crude_rates").warning(code)


def test_the_year_9999_is_an_end_that_has_not_come(project):
    cases = "event_date,end_date\n2020-01-01,9999-12-31\n2020-01-01,31/12/9999\n2020-01-01,2020-02-01"
    project.write(population=POPULATION, cases=cases).run("staging.cases")
    assert project.rows("select count(*), count(end_date) from staging.cases") == [(3, 1)]
