import datetime
import math
import random
from collections import Counter

import numpy as np
import pytest
from scipy import optimize, stats
from support import first_quick

from midyear import ConfigError

DAY = datetime.timedelta(1)
MONDAY = datetime.date(2020, 9, 7)  # the series cross week 53
POPULATION = "year,population\n2020,100000"
FROM_SEPTEMBER = f"cases.covers = [{MONDAY}, 2030-01-01]"
LONGEST, DELAY_WEEKS, PAST_WEEKS = 3, 8, 9
SETTINGS = (
    f"[nightly.nowcast]\nmax_delay_weeks = {LONGEST}\ndelay_weeks = {DELAY_WEEKS}\npast_weeks = {PAST_WEEKS}"
)


def day(number):
    return MONDAY + DAY * number


def csv(header, rows):
    return "\n".join([header, *(",".join("" if cell is None else str(cell) for cell in row) for row in rows)])


def steady(weeks=30, counts=(20, 15, 5)):
    """Each Monday's cases arrive that day and on the next two Mondays: half, seven eighths, then all."""
    return [
        (day(7 * w), day(7 * (w + d)), n) for w in range(weeks) for d, n in enumerate(counts) if w + d < weeks
    ]


def nowcasts(project, rows, config="", as_of=MONDAY + 29 * 7 * DAY, columns="nowcast, note"):
    project.write(config, population=POPULATION, cases=csv("event_date,report_date,count", rows))
    read = project.noted if columns.endswith("note") else project.rows
    project.run("nowcast", as_of=as_of)
    return read(f"select {columns} from nowcast order by week_start desc")


def side_by_side(project, feeds):
    """Each feed is a condition of one run."""
    rows = [(name, *row) for name, feed in feeds.items() for row in feed]
    project.write(population=POPULATION, cases=csv("condition,event_date,report_date,count", rows))
    return project.run("nowcast", as_of=day(203))


def refused(why):
    return frozenset({"no_nowcast", why})


def twin(cases, today, first_weekday):
    """The recipe cell by cell: each open week's reported count, share, nowcast and limits."""
    offset = (today.weekday() - first_weekday) % 7
    cells = Counter()
    for event, report, count in cases:
        start = event - DAY * ((event.weekday() - first_weekday) % 7)
        if report <= today:
            cells[(today - start).days // 7, math.ceil(((report - start).days - offset) / 7)] += count

    def fill(back, age):
        shares = [1.0] * (LONGEST + 1)
        for d in range(LONGEST, 0, -1):
            weeks = range(back + d, back + DELAY_WEEKS)
            before = sum(cells[w, j] for w in weeks for j in range(d))
            shares[d - 1] = shares[d] / (1 + sum(cells[w, d] for w in weeks) / max(1, before))
        row = [cells[back + age, d] for d in range(age + 1)]
        for d in range(age + 1, LONGEST + 1):
            row.append((shares[d] - shares[d - 1]) * (sum(row) + 1 - shares[d - 1]) / shares[d - 1])
        return shares[age], row

    for age in range(LONGEST):
        since = {m: range(age + 1, min(LONGEST, age + m) + 1) for m in range(1, PAST_WEEKS + 1)}
        means = np.array([sum(fill(m, age)[1][d] for d in ds) for m, ds in since.items()])
        arrived = [sum(cells[m + age, d] for d in ds) for m, ds in since.items()]
        size = optimize.minimize_scalar(
            lambda k, mu, y: -stats.nbinom.logpmf(y, k, k / (k + mu)).sum(),
            bounds=(0.1, 1000),
            args=(means, arrived),
        ).x
        share, row = fill(0, age)
        known, to_come = sum(row[: age + 1]), sum(row[age + 1 :])
        yield (
            known,
            share,
            known + to_come,
            *(known + stats.nbinom.ppf([0.025, 0.975], size, size / (size + to_come))),
        )


@pytest.mark.parametrize(
    ("weeks", "first_weekday", "today"), first_quick([("iso", 0, day(156)), ("mmwr", 6, day(159))])
)
def test_midweek_nowcasts_agree_with_the_recipe_in_python(project, weeks, first_weekday, today):
    draw = random.Random(3)
    cases = {
        area: [
            (day(n), day(n + int(draw.expovariate(1 / delay))), draw.choice([1, 2, 9]))
            for n in range(170)
            for _ in range(12)
        ]
        for area, delay in [("a", 4), ("b", 7)]
    }
    project.write(
        f'[cases]\nweeks = "{weeks}"\n{SETTINGS}',
        population="year,area,population\n2020,a,100000\n2020,b,100000",
        cases=csv("area,event_date,report_date,count", [(a, *case) for a in cases for case in cases[a]]),
    ).run("nowcast", as_of=today)
    for area, own in {**cases, "All": cases["a"] + cases["b"]}.items():
        found = project.rows(
            "select reported, share_reported, nowcast, ci_lower, ci_upper from nowcast "
            f"where area = '{area}' order by week_start desc"
        )
        assert np.array(found) == pytest.approx(np.array([*twin(own, today, first_weekday)]))
    assert "late_cases" in project.codes("select min(note) from nowcast where area = 'b'")


@pytest.mark.slow
def test_a_stopped_feed_is_nowcast_as_of_its_newest_report(project):
    live = nowcasts(project, steady(), columns="week_start, share_reported, nowcast")
    assert [row[:2] for row in live] == [(day(203), pytest.approx(0.5)), (day(196), pytest.approx(0.875))]
    assert [row[2] for row in live] == pytest.approx([40, 40], abs=1)
    stopped = nowcasts(project, steady(), FROM_SEPTEMBER, as_of=day(300))
    assert set(stopped[:-2]) == {(None, refused("no_report_since"))}
    assert stopped[-2:] == [(row[2], {"as_of_newest_report"}) for row in live]
    assert project.rows("select distinct right(note, 10) from nowcast") == [(str(day(203)),)]


@pytest.mark.slow
def test_covers_that_ends_early_leaves_a_part_week_and_an_open_one(project):
    rows = steady(counts=(20, 10, 5, 5))
    [part, whole] = nowcasts(project, rows, f"[cases]\ncovers = [{MONDAY}, {day(198)}]")
    assert part == (None, refused("partial_week"))
    assert whole == (pytest.approx(40, abs=0.2), set())
    ended = nowcasts(project, rows, f"[cases]\ncovers = [{MONDAY}, {day(139)}]")
    assert ended == [(None, refused("week_closed"))]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "why"),
    [
        ([(event, day(203), n) for event, _, n in steady()], "few_report_weeks"),  # one bulk load
        (steady()[-9:], "few_report_weeks"),
        ([(event, None, n) for event, _, n in steady()], "undated_recent_reports"),
    ],
)
def test_feeds_that_cannot_bear_a_nowcast_say_why(project, rows, why):
    found = nowcasts(project, rows, columns="coalesce(nowcast, ci_lower, ci_upper), note")
    assert {value for value, _ in found} == {None} and why in found[0][1]


@pytest.mark.slow
def test_series_that_cannot_bear_a_nowcast_say_why(project):
    feeds = {
        "small": (steady(counts=(3, 2, 1)), "few_weekly_cases"),
        "masked": ([*steady(), (day(70), day(77), "Suppressed")], "masked_recent_weeks"),
        "undated": (
            [(event, report if n > 5 else None, n) for event, report, n in steady()],
            "undated_recent_reports",
        ),
        "early": (
            [*steady(), *((day(7 * w), day(7 * w - 30), 9) for w in range(5, 29))],
            "undated_recent_reports",
        ),
    }
    side_by_side(project, {name: rows for name, (rows, _) in feeds.items()})
    for name, (_, why) in feeds.items():
        found = project.noted(
            "select coalesce(nowcast, ci_lower, ci_upper), note from nowcast "
            f"where condition = '{name}' order by week_start desc"
        )
        assert {value for value, _ in found} == {None} and why in found[0][1], name


@pytest.mark.slow
def test_the_weeks_before_a_bulk_load_teach_no_delays(project):
    loaded = [(event, max(report, day(7 * 14)), n) for event, report, n in steady()]
    assert nowcasts(project, loaded, columns="round(share_reported, 9)") == [(0.5,), (0.875,)]


@pytest.mark.slow
def test_a_silent_area_and_a_week_that_has_hardly_begun(project):
    rows = [("a", *row) for row in steady(counts=(2, 30, 8))]
    rows += [("b", *row) for row in steady() if row[1] < day(203)]
    people = "year,area,population\n2020,a,100000\n2020,b,100000"
    project.write(FROM_SEPTEMBER, population=people, cases=csv("area,event_date,report_date,count", rows))
    found = project.run("nowcast", as_of=day(209)).noted("select note from nowcast where area <> 'All'")
    silent = (refused("no_recent_report"),)
    assert found == [(set(),), (refused("little_reported"),), silent, silent]


@pytest.mark.slow
def test_fractions_a_few_undated_cases_and_a_short_history(project):
    rows = [*steady(8, (20.5, 15.375, 5.125)), (day(49), None, 1.5)]
    [(value, upper, note), _] = nowcasts(project, rows, as_of=day(55), columns="nowcast, ci_upper, note")
    assert value == pytest.approx(41 + 1.5, abs=0.5) and upper is None
    assert {"few_past_nowcasts", "undated_not_nowcast"} <= note


@pytest.mark.slow
def test_a_likely_alert_is_one_that_is_not_yet_raised(project):
    """Every week ends with 40, so the threshold is 41.5, and the newest week is half reported."""
    side_by_side(project, {f"has {n}": [*steady()[:-1], (day(203), day(203), n)] for n in (20, 38, 60)})
    found = project.rows(f"select condition, likely_alert from nowcast where week_start = '{day(203)}'")
    assert found == [("has 20", False), ("has 38", True), ("has 60", False)]


def first_counted(project, config, header, rows):
    """The delay of each case, whose event is in week 2. The newest report is on a Monday."""
    cases = [(*row[:-1], day(14), row[-1] and day(7 * row[-1])) for row in rows]
    feed = [("x", *rows[0][1:-1], day(0), day(0)), ("y", *rows[0][1:-1], day(70), day(70))]
    project.write(config, population=POPULATION, cases=csv(f"{header},event_date,report_date", feed + cases))
    return project.run("intermediate.delay_counts", as_of=day(70)).rows(
        "select condition, delay_weeks, cases from intermediate.delay_counts where weeks_ago = 8 order by all"
    )


@pytest.mark.slow
def test_a_case_is_dated_by_its_first_version_that_counted(project):
    config = '[cases]\nstatuses = ["yes"]\n[conditions]\nA = { codes = ["A"] }\nAny = { codes = ["A", "B"] }'
    versions = {
        "corrected": [("A", "yes", 2), ("A", "yes", 9)],
        "confirmed": [("A", "no", 2), ("A", "yes", 3), ("A", "yes", 9)],
        "recoded": [("B", "yes", 4), ("A", "yes", 5)],
        "undone that day": [("B", "yes", 2), ("B", "no", 2), ("B", "yes", 6)],
        "withdrawn": [("A", "yes", 2), ("A", "no", 3)],
        "undated": [("B", "yes", None), ("B", "yes", 7)],
    }
    rows = [(case, *version) for case in versions for version in versions[case]]
    delays = {"A": [0, 1, 3], "Any": [0, 1, 2, 4, None]}
    expected = [(condition, delay, 1) for condition in delays for delay in delays[condition]]
    assert first_counted(project, config, "case_id,condition,status", rows) == expected


@pytest.mark.slow
def test_each_code_of_a_case_has_its_own_first_date(project):
    rows = [(1, "A", 3), (1, "B", 3), (1, "A", 6), (1, "B", 6), (1, "C", 6)]
    found = first_counted(project, "[cases]\nrow_per_code = true", "case_id,condition", rows)
    assert found == [("A", 1, 1), ("B", 1, 1), ("C", 4, 1)]


@pytest.mark.slow
def test_a_count_that_a_correction_raised_has_no_one_date(project):
    assert first_counted(project, "", "case_id,count", [(1, 5, 2), (1, 8, 3)]) == [("All cases", None, 8)]


@pytest.mark.slow
def test_an_episode_is_dated_by_its_first_report_to_arrive(project):
    rows = [(0, "p", day(0), day(0)), (1, "q", day(14), day(49)), (2, "q", day(16), day(21))]
    rows += [(2, "q", day(16), day(56)), (3, "q", day(63), day(70))]
    cases = csv("case_id,person_id,event_date,report_date", rows)
    project.write("[cases]\nepisode_days = 10", population=POPULATION, cases=cases)
    project.run("intermediate.delay_counts", as_of=day(70))
    found = project.rows("select weeks_ago, delay_weeks, cases from intermediate.delay_counts order by 1")
    assert found == [(1, 1, 1), (8, 1, 1), (10, 0, 1)]


def test_the_longest_delay_must_fit_in_the_weeks_that_show_it(project):
    with pytest.raises(ConfigError, match=r"delay_weeks \(26\) must be more than max_delay_weeks"):
        nowcasts(project, steady(), "[nightly]\nnowcast = { max_delay_weeks = 30 }")
