"""Which series leads an outbreak. The counts are steady, so EARS alerts at two more than usual."""

import datetime
from itertools import product

import pytest

MONDAY = datetime.date(2024, 1, 1)
COUNTIES = {"a": "East", "b": "East", "c": "East", "d": "West", "e": "West"}
LAST_WEEK = 16


def among(only, counties, cases):
    return lambda code, county, sex: cases * (code == only and county in counties)


# Each story has the extra cases by weeks before the last, and the series that should lead.
STORIES = {
    "one stratum": ({0: lambda code, county, sex: 9 * (code + county + sex == "XaF")}, ["OnlyX East a"]),
    "one county": ({0: among("Y", "a", 9)}, ["Both East a"]),
    "two counties": (
        {0: lambda code, county, sex: {"Xa": 9, "Xd": 20}.get(code + county, 0)},
        ["OnlyX West d", "OnlyX East a"],
    ),
    "one district": ({0: among("X", "abc", 9)}, ["OnlyX East"]),
    "everywhere": ({0: among("Y", "abcde", 9)}, ["Both"]),
    "thinly spread": ({0: lambda code, county, sex: 1 * (code + sex == "YM")}, ["Both"]),
    "two causes": (
        {0: lambda code, county, sex: 30 if code == "Y" else 5 * (county == "e")},
        ["Both", "OnlyX West e"],
    ),
    "stays for four weeks": ({3: among("Y", "a", 9)}, ["Both East a"]),
    "and no longer": ({4: among("Y", "a", 9)}, []),
    "a county two weeks after all": (
        {2: among("Y", "abcde", 9), 0: among("Y", "e", 5)},
        ["Both", "Both West e"],
    ),
    "a county one week after all": ({1: among("Y", "abcde", 9), 0: among("Y", "e", 5)}, ["Both"]),
    "a large one after a slight one": (
        {1: among("Y", "abcde", 2), 0: among("Y", "e", 50)},
        ["Both West e", "Both"],
    ),
    "a slight one after a large one": ({1: among("Y", "a", 50), 0: among("Y", "abcde", 2)}, ["Both"]),
    "another cause later": ({2: among("X", "a", 20), 0: among("Y", "a", 9)}, ["OnlyX East a", "Both East a"]),
}


@pytest.fixture(scope="module")
def stories(shared_project):
    """One run, in which each story has two codes and two conditions of its own."""
    config, cases = (
        '[rates]\nby = [["district", "county"], "sex"]\n[conditions]\n',
        ["event_date,condition,county,sex,count"],
    )
    for n, (name, (extras, _)) in enumerate(STORIES.items(), start=10):
        config += (
            f'"{name}: Both" = {{ codes = ["X{n}", "Y{n}"] }}\n"{name}: OnlyX" = {{ codes = ["X{n}"] }}\n'
        )
        for back, code, county, sex in product(range(LAST_WEEK + 1), "XY", COUNTIES, "FM"):
            extra = extras[back](code, county, sex) if back in extras else 0
            cases.append(
                f"{MONDAY + datetime.timedelta(7 * (LAST_WEEK - back))},{code}{n},{county},{sex},{10 + extra}"
            )
    people = [f"2024,{COUNTIES[county]},{county},{sex},9000" for county, sex in product(COUNTIES, "FM")]
    project = shared_project().write(
        config, cases="\n".join(cases), population="\n".join(["year,district,county,sex,population", *people])
    )
    return project.run(
        "meta.outbreaks", "weekly_counts", as_of=MONDAY + datetime.timedelta(7 * LAST_WEEK + 6)
    )


@pytest.mark.parametrize("name", STORIES)
def test_an_outbreak_is_one_entry_at_its_own_level(stories, name):
    own, expected = f"starts_with(condition::varchar, '{name}: ')", STORIES[name][1]
    found = stories.rows(
        f"select condition, district, county, sex from meta.outbreaks where {own} and is_lead order by outbreak_number"
    )
    leads = [" ".join(label for label in row if label != "All") for row in found]
    assert leads == [f"{name}: {lead}" for lead in expected]
    alerts = stories.value(f"select count(*) from weekly_counts where {own} and alert")
    assert alerts and stories.value(f"select count(*) from meta.outbreaks where {own}") == (
        alerts if expected else 0
    )
    not_led_once = (
        f"select 1 from meta.outbreaks where {own} group by outbreak_number having count_if(is_lead) <> 1"
    )
    assert stories.rows(not_led_once) == []


@pytest.mark.slow
def test_a_week_that_its_nowcast_puts_over_the_threshold_is_likely(project):
    """Half of each week is reported in it, and half in the next. The last has only its usual whole count so far."""
    days = [MONDAY + datetime.timedelta(7 * week) for week in range(41)]
    rows = [f"{day},{day + datetime.timedelta(delay)},100" for day in days[:-1] for delay in (6, 13)]
    project.write(
        cases="\n".join(
            ["event_date,report_date,count", *rows, f"{days[-1]},{days[-1] + datetime.timedelta(6)},200"]
        ),
        population="year,population\n2024,900000",
    ).run("meta.outbreaks", as_of=days[-1] + datetime.timedelta(6))
    assert project.rows("select week_start, is_alert, is_lead from meta.outbreaks") == [
        (days[-1], False, True)
    ]
