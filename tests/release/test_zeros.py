"""Which zeros are hidden, and what that frees."""

import pytest

pytestmark = pytest.mark.slow  # whole runs


def by_area(project, counts):
    project.write(
        population="year,area,population\n" + "".join(f"2020,A{n:02},9000\n" for n in range(len(counts))),
        cases="year,area,count\n" + "".join(f"2020,A{n:02},{count}\n" for n, count in enumerate(counts)),
    ).run()
    return [cases for (cases,) in project.rows("select cases from release.crude_rates order by area")]


@pytest.mark.parametrize(
    ("counts", "printed"),
    [
        ((0, 22, 400), [0, 22, 400, 422]),
        ((0, 3, 4, 400), [0, None, None, 400, 407]),  # they cover one another
        ((0, 1, 22, 400), [None, None, 22, 400, 423]),  # the zero covers the 1
        ((1, 1, 22, 400), [None, None, None, 400, 424]),  # with no zero to be mistaken for, both would be 1
        ((9, 9, 22, 400), [None, None, 22, 400, 440]),  # they could be 8 and 10
        ((0, *[1] * 12), [None] * 13 + [12]),
        ((1,) * 12, [None] * 13),
    ],
)
def test_among_areas(project, counts, printed):
    assert by_area(project, counts) == printed


def test_among_ages_but_not_in_a_band_that_never_has_a_case(project):
    counts = {"A": (0, 0, 1, 24), "B": (0, 0, 30, 50), "C": (0, 20, 30, 50), "D": (0, 0, 0, 0)}
    ages = (0, 20, 40, 60)
    project.write(
        cases="year,area,age,count\n"
        + "".join(
            f"2020,{area},{age},{n}\n"
            for area, row in counts.items()
            for age, n in zip(ages, row, strict=True)
        ),
        population="year,area,age,population\n"
        + "".join(f"2020,{a},{age},7000\n" for a in counts for age in ages),
    ).run()
    assert project.rows("""
        select area, age_from from specific_rates as exact
        join release.specific_rates as released using (area, age_from)
        where exact.cases = 0 and released.cases is null""") == [("A", 20)]


def test_among_the_weeks_of_a_year_that_has_a_small_one(project):
    project.write(
        cases="event_date,count\n2019-01-07,20\n2019-06-03,30\n2020-06-01,1\n2020-06-08,40",
        population="year,population\n2019,9000\n2020,9000",
    ).run()
    assert project.rows(
        "select week_year, bool_and(cases is not null), sum(cases) from release.weekly_counts group by 1 order by 1"
    ) == [(2019, True, 50), (2020, False, 40)]
    assert project.value("select count(cases) from release.weekly_counts where week_year = 2020") == 1
