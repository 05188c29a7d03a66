import datetime

import farrington_twin as twin
import numpy as np
import pytest
from farrington_twin import WEEK
from report_support import content_of, figure, findings
from support import Project, command, first_quick

from midyear import ConfigError

MONDAY = datetime.date(2015, 1, 5)
T = np.arange(275)
SEASON = np.exp(0.8 * np.sin(2 * np.pi * T / 52.18))


def write(project, series, config="", alerts="farrington", first=MONDAY, column="area"):
    """`series` has each area's weekly counts, with None for a masked one."""
    rows = [
        f"{first + WEEK * week + datetime.timedelta(3)},{area},{'Suppressed' if count is None else count}"
        for area, counts in series.items()
        for week, count in enumerate(counts)
        if count != 0
    ]
    areas = series if column == "area" else ["a"]
    return project.write(
        f'nightly.alerts = "{alerts}"\n{config}',
        cases="\n".join([f"event_date,{column},count", *rows]),
        population="\n".join(["year,area,population", *(f"2017,{area},1000000" for area in areas)]),
    )


def end_of(week, first=MONDAY):
    return str(first + WEEK * week + datetime.timedelta(6))


def judged(project, area, columns="method", table="weekly_counts", column="area"):
    read = project.noted if columns.endswith("note") else project.rows
    rows = read(f"select {columns} from {table} where {column} = '{area}' order by week_start")
    return [row if len(row) > 1 else row[0] for row in rows]


def dated(counts, first=MONDAY):
    return {first + WEEK * week: count for week, count in enumerate(counts) if count is not None}


def clumped(seed, mean, dispersion=3):
    return np.random.default_rng(seed).negative_binomial(mean / (dispersion - 1), 1 / dispersion).tolist()


@pytest.mark.parametrize(
    ("weeks", "first"), first_quick([("iso", MONDAY), ("mmwr", datetime.date(2011, 1, 2))])
)
def test_it_agrees_with_a_general_glm_across_a_leap_day_and_week_53(project, weeks, first):
    series = {
        "outbreaks": clumped(1, 30 * SEASON + 150 * np.isin(T, (60, 61, 165, 250))),
        "rare": clumped(2, 0.8 * SEASON, 1.5),
        "soaring": clumped(3, 5 * np.exp(0.025 * T)),  # its trend passes the largest count, and is dropped
        "masked": [None if week % 30 == 7 else n for week, n in enumerate(clumped(4, 20 * SEASON))],
        "fractional": [n / 4 for n in clumped(5, 50 * SEASON)],
    }
    write(project, series, f'cases.weeks = "{weeks}"\nnightly.alert_weeks = 60', first=first)
    project.run("weekly_counts", as_of=end_of(274, first))
    for area, counts in series.items():
        rows = judged(project, area, "expected, threshold, alert, method")
        assert [row[3] for row in rows] == ["ears"] * 215 + ["farrington"] * 60
        for week in (*range(215, 275, 7), 268, 269, 270):
            mean, dispersion = twin.fitted(dated(counts, first), first + WEEK * week)
            limit = twin.limit(0.99, mean, dispersion)
            assert rows[week][:2] == (pytest.approx(mean, rel=1e-6), limit), (area, week)
    assert judged(project, "outbreaks", "alert")[250]
    assert judged(project, "rare", "expected")[100] == pytest.approx(np.mean(series["rare"][91:98]))
    assert "baseline_skips_weeks" in judged(project, "masked", "note")[-1]


@pytest.mark.slow
def test_the_third_reference_week_through_a_cycle_of_leap_years(project):
    project.write('nightly.alerts = "farrington"', cases="event_date\n2016-01-01\n2020-12-31")
    project.file("population.csv", "year,population\n2010,9").run("intermediate.farrington_calendar")
    for start, third in project.rows(
        "select week_start, third_year_back from intermediate.farrington_calendar"
    ):
        assert [(start - twin.reference(start, years)) // WEEK for years in (1, 2, 3, 4)] == [
            52,
            104,
            third,
            209,
        ]


@pytest.mark.slow
def test_pooling_sets_two_weeks_against_their_limit(project):
    counts = [*clumped(6, np.full(212, 20)), 20, 39, 38, 20, 90, 22, None, 30]
    write(project, {"a": counts}, alerts="farrington-pooled").run("weekly_counts", as_of=end_of(219))
    rows = judged(project, "a", "threshold, alert, method")
    for week in range(212, 219):
        mean, dispersion = twin.fitted(dated(counts), MONDAY + WEEK * week)
        both, own = twin.limit(0.99, 2 * mean, dispersion), twin.limit(0.9, mean, dispersion)
        assert rows[week][::2] == (max(both - counts[week - 1], own), "farrington-pooled")
    assert twin.limit(0.99, mean, dispersion) > 38  # so week 214 would not alert alone
    assert [row[1] for row in rows[212:]] == [False, False, True, False, True, False, None, False]
    assert rows[219][2] == "farrington"


@pytest.mark.slow
def test_an_alert_needs_five_cases_in_four_weeks_and_an_empty_baseline_has_a_threshold_of_zero(project):
    series = {
        "busy": [20] * 220,
        "four": [0] * 215 + [9, 1, 0, 0, 3],
        "five": [0] * 216 + [2, 0, 0, 3],
        "open": [0] * 216 + [None, 0, 0, 3],
        "settled": [0] * 216 + [None, 0, 2, 3],
    }
    write(project, series, 'warnings.accept = ["absent-cases"]').run("weekly_counts", as_of=end_of(219))
    latest = {
        area: judged(project, area, "expected, threshold, alert, note")[-1] for area in list(series)[1:]
    }
    assert latest == {
        "four": (0, 0, False, {"few_for_alert"}),
        "five": (0, 0, True, set()),
        "open": (0, 0, None, {"alert_left_open"}),
        "settled": (0, 0, True, set()),
    }


@pytest.mark.slow
def test_zeros_before_reporting_began_are_no_history(project):
    late = [0] * 40 + [30] * 235
    series = {
        "old": [100] * 275,
        "late": late,
        "strays": [1 if week in (3, 20) else n for week, n in enumerate(late)],
        "slight": [0] * 150 + [1] * 125,  # too few to change the total
        "rare": [int(week % 45 == 44) for week in T],
        "outbreak": [0] * 100 + [12] * 10 + [0] * 165,
        "masked": [None if 100 <= week < 114 else 15 for week in T],
    }
    write(project, series, "nightly.alert_weeks = 100")
    project.run("weekly_counts", as_of=end_of(274))
    by_ears = {area: judged(project, area).count("ears") for area in series}
    assert by_ears == dict.fromkeys(series, 212) | {"late": 252, "strays": 252, "slight": 275, "masked": 275}
    assert judged(project, "late", "expected, alert")[252:] == [(pytest.approx(30), False)] * 23
    assert "short_history" in judged(project, "late", "note")[251]
    del series["masked"]
    write(project, series).run("weekly_counts", as_of=end_of(274))
    assert judged(project, "All") == judged(project, "late")


@pytest.mark.slow
def test_part_weeks_and_outages_stay_out_of_the_baseline(project):
    counts = [15] + [50] * 99 + [0] * 6 + [50] * 124 + [0] * 45
    write(
        project,
        {"a": counts},
        "nightly.alert_weeks = 100\ncases.covers = [2015-01-08, 2020-12-31]\nrates.years = [2015, 2020]",
    )
    rows = judged(
        project.run("weekly_counts", as_of="2020-04-08"), "a", "method, expected, threshold, alert, note"
    )
    # Until the feed's last 7 silent weeks and the outage's 6 fill the 13 that a baseline may lack.
    assert [row[:4] for row in rows[212:264]] == [
        ("farrington", pytest.approx(50), twin.limit(0.99, 50, 1), False)
    ] * 52
    assert {row[0] for row in rows[264:]} == {"ears"}
    assert "partial_week" in rows[-1][4]


@pytest.mark.slow
def test_neither_the_row_limit_nor_a_later_as_of_date_changes_a_fit(project):
    series = {"a": clumped(7, 30 * SEASON), "b": clumped(8, 3 * SEASON)}
    columns = "week_start, expected, threshold, alert, method"
    full = judged(write(project, series).run("weekly_counts", as_of=end_of(274)), "a", columns)
    write(project, series, "nightly.max_weekly_rows = 1").run("weekly_counts", as_of=end_of(260))
    assert judged(project, "a", columns) == [
        (row[0], pytest.approx(row[1]), *row[2:]) for row in full[248:261]
    ]


@pytest.mark.slow
def test_a_short_project_keeps_ears(project):
    write(project, {"a": [5] * 20}).run("weekly_counts", as_of=end_of(19))
    assert judged(project, "a", "expected, method, note")[-1] == (
        5,
        "ears",
        {"short_history"},
    )


@pytest.mark.parametrize("setting", ['alerts = "cusum"', "alert_alpha = 0.99", "alert_weeks = 0"])
def test_bad_settings_are_named(project, setting):
    with pytest.raises(ConfigError, match=setting.split()[0]):
        project.write(f"[nightly]\n{setting}").run("weekly_counts")


@pytest.mark.slow
def test_an_outbreak_reaches_the_summary_the_status_and_the_report(tmp_path):
    project = write(Project(tmp_path), {"a": [20] * 259 + [60]}, "cases.covers = [2015-01-01, 2019-12-31]")
    line = (
        "Alert: All cases, area a: 60 cases in week 52 of 2019 (from 2019-12-23), "
        f"over the threshold of {twin.limit(0.99, 20, 1):.1f} (20.0 expected for the season)"
    )
    report = content_of(project.run(as_of="2020-01-01"), 2019)
    assert line in command("status", tmp_path).stdout.splitlines()
    assert "Week 52 had 60 cases, against 20.0 expected" in " ".join(findings(report, "All cases"))
    assert "from week 5, what is usual for the season" in figure(report, "All cases", "by week").note
    assert "judged by Farrington flexible" in project.value(
        "select method from meta.catalogue where table_name = 'weekly_counts'"
    )


@pytest.mark.slow
def test_init_chooses_farrington_where_cases_have_dates(tmp_path):
    for column, value in (("event_date", "2020-03-04"), ("year", "2020")):
        project = Project(tmp_path / column).file("cases.csv", f"{column},count\n{value},3")
        command("init", project.file("population.csv", "year,population\n2020,100").folder)
        assert ('alerts = "farrington"' in (project.folder / "midyear.toml").read_text()) == (
            column != "year"
        )


@pytest.mark.slow
@pytest.mark.parametrize("alerts", ["farrington", "farrington-pooled"])
def test_a_reader_cannot_tell_two_sets_of_hidden_weeks_apart(tmp_path, alerts):
    """The two agree in every printed count, so any other difference, in any week's fit, would tell which is true."""

    def planted(counts, weeks):
        return [weeks.get(week, count) for week, count in enumerate(counts)]

    stored, released = [], []
    for one, other in ((1, 2), (2, 1)):
        series = {
            "early": planted(clumped(9, 60 * SEASON), {20: one, 30: other}),
            "recent": planted([9] * 275, {240: one, 241: 28, 250: other}),
            "sparse": planted([0] * 275, {240: one, 241: 3, 250: other}),
            "late": planted([0] * 31 + [40] * 244, {29: one - 1, 30: other}),
        }
        config = "release.threshold = 3\nnightly.alert_weeks = 99"
        project = write(Project(tmp_path / str(one)), series, config, alerts, column="condition")
        project.run(as_of=end_of(274))
        columns = "expected, threshold, alert, method"
        stored.append({name: judged(project, name, columns, column="condition") for name in series})
        # As exported, where a hidden row gives no reason.
        exported = "* exclude (suppression) replace (if(suppression is null, note, '') as note)"
        released.append(project.rows(f"select {exported} from release.weekly_counts"))
    assert all(stored[0][name] != stored[1][name] for name in series)
    assert released[0] == released[1]

    def shown(name):
        rows = judged(project, name, "expected, threshold", "release.weekly_counts", "condition")
        for row, exact in zip(rows, stored[1][name], strict=True):
            assert row in ((None, None), pytest.approx(exact[:2], abs=0.05))
        return [week for week in range(212, 275) if rows[week][1] is not None]

    assert shown("early") == list(range(30 + 213, 275))
    unsafe = (240, 250, 241, 251) if alerts == "farrington-pooled" else (240, 250)
    assert shown("recent") == [week for week in range(212, 240 + 27) if week not in unsafe]
