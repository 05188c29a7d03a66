"""The nowcast and the excess, as released and as reported, in areas that each have one small week."""

import datetime

import pytest
from support import Project, command

pytestmark = pytest.mark.slow  # whole runs

WEEK = datetime.timedelta(7)
MONDAYS = [datetime.date(2017, 1, 2) + WEEK * week for week in range(190)]
SMALL_WEEKS = {"baseline": 30, "recent": 180, "newest": 189}
AREAS = [*SMALL_WEEKS, "a", "b", "c"]


def built(folder, config=""):
    rows = [
        f"{area},{monday},{monday + WEEK * delay},{2 if SMALL_WEEKS.get(area) == week else usual + 20 * (week > 156)}"
        for place, area in enumerate(AREAS)
        for week, monday in enumerate(MONDAYS)
        for delay in (0, 1)
        for usual in [31 + 10 * place + (week * week + delay) % 7]
    ]
    project = Project(folder).write(
        f"[measures]\nexcess_baseline = [2017, 2019]\n{config}",
        population="\n".join(["year,area,population", *(f"2018,{area},100000" for area in AREAS)]),
        cases="\n".join(["area,event_date,report_date,count", *rows]),
    )
    return project.run(as_of=MONDAYS[-1] + datetime.timedelta(6))


@pytest.fixture(scope="module")
def suppressed(tmp_path_factory):
    return built(tmp_path_factory.mktemp("suppressed"))


def areas(project, table, test):
    return {area for (area,) in project.rows(f"select area from release.{table} where {test}")}


def test_nothing_is_shown_that_rests_on_a_hidden_week(suppressed):
    def with_none_hidden(since, until="2030-01-01"):
        hidden = f"cases is null and week_start between '{since}' and '{until}'"
        found = {*AREAS, "All"} - areas(suppressed, "weekly_counts", hidden)
        assert "All" in found and len(found) < len(AREAS)
        return found

    shown = "coalesce(expected, excess, ci_lower, ci_upper) is not null"
    assert areas(suppressed, "excess", shown) == with_none_hidden(MONDAYS[0], MONDAYS[155])
    assert areas(suppressed, "yearly_excess", shown) == with_none_hidden(MONDAYS[0])
    assert areas(suppressed, "yearly_excess", "observed is not null") == with_none_hidden(MONDAYS[156])
    shown = "coalesce(nowcast, share_reported, ci_lower, ci_upper, likely_alert::int) is not null"
    assert areas(suppressed, "nowcast", shown) == with_none_hidden(MONDAYS[-26])
    for table, figures in [("nowcast", "reported, nowcast"), ("excess", "observed, excess, ci_lower")]:
        assert suppressed.rows(
            f"select distinct coalesce({figures}) from release.{table} "
            "join release.weekly_counts using (area, week_start) where cases is null"
        ) == [(None,)]


def test_the_report_gives_the_year_s_excess(suppressed):
    assert command("report", suppressed.folder, "--year", 2020).returncode == 0
    page = (suppressed.folder / "output/report-2020.html").read_text(encoding="utf-8")
    observed = suppressed.value(
        "select sum(cases) from weekly_counts where week_year = 2020 and area = 'All'"
    )
    assert f"In 34 whole weeks of 2020 there were {observed:,} cases, more than the" in page
    assert "Observed and expected cases, 2020" in page and "Excess cases by year" in page


def test_rounding_does_not_give_the_true_count_back(tmp_path):
    project = built(tmp_path, '[release]\nmethod = "round"\n[nightly]\nmax_weekly_rows = 200')
    for table, last_digit in (("excess", 0.1), ("yearly_excess", 1)):
        assert (
            project.value(f"select max(abs(expected + excess - observed)) from release.{table}")
            < 1.1 * last_digit
        )
        assert project.value(f"select max(observed % 5) from release.{table}") == 0
    assert (
        project.value("""
        select max(abs(shown.nowcast * exact.share_reported - shown.reported))
        from release.nowcast as shown join nowcast as exact using (area, week_start)""")
        < 1
    )
    # The areas keep 33 weeks, so their first of 2020 was never protected.
    assert areas(project, "excess", "week = 1 and observed is not null") == {"All"}
