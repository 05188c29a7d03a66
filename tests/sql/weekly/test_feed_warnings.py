import datetime

import pytest

POPULATION = "year,population\n2020,1000\n2021,1000"


def days(first, last, step=1):
    first, last = map(datetime.date.fromisoformat, (first, last))
    return [str(first + datetime.timedelta(n)) for n in range(0, (last - first).days + 1, step)]


def run(project, dates, as_of, config=""):
    project.write(config, population=POPULATION, cases="\n".join(["event_date", *dates]))
    silences = ["meta.silences"] * ("covers" not in config)
    return project.run("meta.freshness", "meta.years", *silences, as_of=as_of)


SUMMERS = [day for year in (2019, 2020, 2021) for day in days(f"{year}-06-01", f"{year}-09-01")]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("dates", "as_of", "config", "expected"),
    [
        (
            days("2020-03-02", "2021-06-28", 7),
            "2023-01-01",
            "",
            ["start on 2020-03-02", "stop on 2021-06-28"],
        ),
        (days("2020-01-01", "2021-01-03"), "2023-01-01", "", ["stop on 2021-01-03"]),
        (days("2020-01-05", "2020-06-30"), "2020-07-10", "", []),
        (days("2020-03-01", "2020-06-30"), "2023-01-01", "[cases]\ncovers = [2020-03-01, 2020-06-30]", []),
        (days("2020-03-01", "2021-10-01", 40), "2023-01-01", "", []),
        (SUMMERS, "2023-01-01", "", []),
    ],
    ids=["both ends", "just into a year", "running year", "covers set", "rare", "seasonal"],
)
def test_reports_that_start_or_stop_mid_year(project, dates, as_of, config, expected):
    found = run(project, dates, as_of, config).warning("part-of-year").splitlines()
    assert [line.removeprefix("The cases ").partition(",")[0] for line in found] == expected


@pytest.mark.slow
@pytest.mark.parametrize(
    ("as_of", "config", "warned"),
    [
        ("2020-06-15", "", False),
        ("2020-06-16", "", True),
        ("2020-06-16", "[cases]\ncovers = [2020-01-01, 2020-06-01]", False),
        ("2023-01-01", "", False),
        ("2023-01-01", "[nightly]\nstale_after_days = 400", True),
    ],
)
def test_a_feed_that_has_gone_quiet(project, as_of, config, warned):
    found = run(project, ["2020-06-01", "2024-01-01"], as_of, config).warning("stale-reports")
    assert ("2020-06-01" in found) == warned


def test_counts_for_a_whole_year_cannot_be_cut_at_the_as_of_date(project):
    project.write(population=POPULATION, cases="year,count\n2020,5\n2021,6")
    assert "2021" in project.run("meta.freshness", "meta.years", as_of="2021-03-01").warning("undated-cases")
    assert not project.run("meta.freshness", "meta.years", as_of="2021-12-31").warning("undated-cases")
