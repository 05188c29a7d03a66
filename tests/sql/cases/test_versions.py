"""Rows that correct, restate or repeat others, and rows dated after today."""

import datetime
import random
from collections import Counter

import pytest
from support import first_quick

from midyear import ConfigError, DataError

TODAY = datetime.date.today()
MONDAY = datetime.date(2021, 1, 4)
POPULATION = "year,area,population\n" + "".join(
    f"{year},{area},900000\n" for year in (2020, 2021, 2022) for area in ("Oak", "Elm")
)
LENIENT = "max_rejected = 1\n"
NET, RESTATED = '[cases]\ncounts = "net"\n', '[cases]\ncounts = "restated"\n'
TOTAL = "select sum(cases) from crude_rates"


def run(project, cases, config="", select=("crude_rates",), **options):
    return project.write(config, population=POPULATION, cases=cases).run(*select, **options)


def after(days, start=TODAY):
    return start + datetime.timedelta(days)


def counts(project):
    return [count for (count,) in project.rows('select "count" from staging.cases order by record')]


def attrition(project):
    return {reason: rows for reason, rows in project.result.attrition["cases"].items() if reason != "read"}


def rejects(project):
    return project.rows("select line, column_name from meta.rejects order by line")


@pytest.mark.parametrize("as_of", first_quick([None, "2021-06-01", after(9000)]))
def test_a_mistyped_correction_is_rejected_and_does_not_win(project, as_of):
    cases = f"""case_id,event_date,report_date,status
        a,2021-01-01,2021-01-02,yes
        a,2021-01-01,{after(5000)},no
        b,2021-01-01,2021-01-02,yes
        b,{after(5000)},2021-01-03,yes
        c,{after(5000)},,yes"""
    run(project, cases, LENIENT + '[cases]\nstatuses = ["yes"]\n[rates]\nyears = [2021, 2021]', as_of=as_of)
    assert rejects(project) == [(3, "report_date"), (5, "event_date"), (6, "event_date")]
    assert project.value(TOTAL) == 2


@pytest.mark.parametrize(
    ("cases", "is_fault"),
    first_quick(
        [
            (f"event_date,report_date\n2021-01-01,2021-01-01\n2021-01-01,{after(1)}", False),
            (f"event_date,report_date\n2021-01-01,2021-01-01\n2021-01-01,{after(3)}", True),
            (f"event_date\n2021-01-01\n{after(3)}", True),
            (f"event_date,count\n2021-01-01,1\n{after(6)},9", False),  # a week, dated by its end
            (f"event_date,count\n2021-01-01,1\n{after(90)},0", False),
            (f"event_date,count\n2021-01-01,1\n{after(90)},9", True),
            (f"year\n2021\n{TODAY.year + 2}", True),
            ("event_date\n2021-01-01\n2022-01-01", False),
        ]
    ),
)
def test_only_dates_after_today_count_towards_max_rejected(project, cases, is_fault):
    if is_fault:
        with pytest.raises(DataError, match="after today"):
            run(project, cases, as_of="2021-12-31")
    else:
        run(project, cases, as_of="2021-12-31")
        assert attrition(project) == {"used": 1, "reported after the as-of date": 1}


def days_of(*values):
    return "event_date,count\n" + "".join(f"{after(i, MONDAY)},{n}\n" for i, n in enumerate(values))


def test_a_negative_count_weighs_its_size(project):
    with pytest.raises(DataError, match=r'(?s)hold 500 of 2,500 cases.*counts = "net"'):
        run(project, days_of(*[10] * 200, -500))
    assert run(project, days_of(*[10] * 200, -3)).value(TOTAL) == 2000


def test_a_correction_cancels_the_latest_cases_before_it(project):
    run(project, days_of(9, 5, 2, -4, 6), NET, ["crude_rates", "weekly_counts"])
    assert counts(project) == [9, 3, 0, 6]
    assert attrition(project) == {"used": 4, "correction taken off earlier counts": 1}
    assert not project.warning("corrections-moved")


@pytest.mark.slow
def test_a_correction_that_reaches_other_weeks_is_noted(project):
    run(project, days_of(*[10] * 14, -80, 4), NET, ["crude_rates", "weekly_counts"], as_of="2021-01-24")
    assert project.rows("select cases from weekly_counts order by week_start") == [(60,), (0,), (4,)]
    assert project.value(TOTAL) == 64
    assert project.warning("corrections-moved")


@pytest.mark.slow
def test_what_a_correction_cannot_cancel_is_rejected(project):
    cases = """event_date,area,count
        2020-12-30,Oak,50
        2021-01-01,Elm,50
        2021-01-01,Oak,3
        2021-01-02,Oak,-10
        2021-01-03,Oak,8"""
    run(project, cases, LENIENT + NET)
    assert counts(project) == [50, 50, 0, 8]
    assert rejects(project) == [(5, "count")]
    assert "hold 7 of" in project.warning("rejected-rows")


@pytest.mark.slow
@pytest.mark.parametrize("values", [(0.1, 0.2, -0.3, 1.5), (2, -0.5), ("Suppressed", 4, -1)])
def test_netting_fractions_and_masked_counts(project, values):
    run(project, days_of(*values), NET)
    assert project.value(TOTAL) == (None if "Suppressed" in values else 1.5)


@pytest.mark.slow
@pytest.mark.parametrize("method", ["suppress", "perturb"])
def test_netting_agrees_with_a_stack_of_cases_through_a_whole_run(project, method):
    draw, lines, stacks = random.Random(1), [], {}
    for day in (after(n, MONDAY) for n in range(0, 700, 3)):
        for area, age in [("Oak", 30), ("Oak", 70), ("Elm", 30), ("Elm", 70)]:
            count, stack = draw.randint(-9, 10), stacks.setdefault((day.year, area, age), [])
            lines.append(f"{day},{area},{age},{count}\n")
            stack[:] = stack[:count] if count < 0 else [*stack, *[(day, area, age)] * count]
    draw.shuffle(lines)
    config = f'{LENIENT}{NET}[release]\nmethod = "{method}"'
    run(project, "event_date,area,age,count\n" + "".join(lines), config, (), as_of="2022-12-31")
    found = project.rows('select event_date, area, age, "count" from staging.cases where "count" <> 0')
    assert {row[:3]: row[3] for row in found} == Counter(case for stack in stacks.values() for case in stack)
    for table in ("crude_rates", "weekly_counts", "release.crude_rates", "release.weekly_counts"):
        assert project.value(f"select min(cases) from {table}") >= 0


def releases(*values, weeks=12):
    return "event_date,report_date,count\n" + "".join(
        f"{after(7 * week, MONDAY)},{after(7 * (week + delay + 1), MONDAY)},{n + week % 3 if n else 0}\n"
        for week in range(weeks)
        for delay, n in enumerate(values)
    )


def of_a_year(reported_in, *values):
    rows = (f"2021,{reported_in}-{month:02}-01,{n}\n" for month, n in enumerate(values, 1))
    return "year,report_date,count\n" + "".join(rows)


@pytest.mark.parametrize(
    ("cases", "is_restated"),
    first_quick(
        [
            (releases(60, 90, 100, 100), True),
            (releases(60, 30, 10, 1), False),
            (releases(100, 98, 97), True),
            (releases(3, 3), True),
            (releases(10, 60, 0), False),
            (releases(10, 60, 20), False),
            (releases(30, 70, weeks=2), False),
            ("year,report_date,count\n2021,2022-02-01,100\n2021,2022-08-01,104", True),
            ("year,report_date,count\n2021,2022-02-01,100\n2021,2022-08-01,4", False),
            (of_a_year(2022, 60, 90, *[100] * 9), True),
            (of_a_year(2021, *(2**n for n in range(11))), False),  # an epidemic, month by month
        ]
    ),
    ids=lambda value: "" if isinstance(value, str) else None,
)
def test_restated_counts_are_told_from_late_cases(project, cases, is_restated):
    assert bool(run(project, cases).warning("overlapping-counts")) == is_restated
    assert bool(project.value("select count(*) from crude_rates where note like '%added up%'")) == is_restated


@pytest.mark.slow
@pytest.mark.parametrize(("values", "messages"), [((60, 90, 100), 1), ((60, 30, 10), 0)])
def test_a_file_for_each_release(project, values, messages):
    header, *lines = releases(*values).splitlines()
    for day in {line.split(",")[1] for line in lines}:
        project.file(f"cases/{day}.csv", "\n".join([header, *(n for n in lines if f",{day}," in n)]))
    project.write(population=POPULATION).run("crude_rates")
    assert project.result.warning_codes.count("overlapping-counts") == messages


def test_the_latest_version_stands_and_each_case_keeps_its_first_report(project):
    run(project, releases(60, 95, 90, weeks=1), RESTATED)
    assert counts(project) == [60, 30, 0]
    assert not project.warning("overlapping-counts")
    assert run(project, releases(60, 95, 90, weeks=1), RESTATED, as_of="2021-01-20").value(TOTAL) == 95


@pytest.mark.slow
@pytest.mark.parametrize(
    ("files", "total"),
    [
        (["year,month,count\n2021,1,9\n2021,2,4", "year,month,count\n2021,2,7\n2021,3,1"], 17),
        (["year,count\n2021,<5", "year,count\n2021,8"], 8),
        (["year,count\n2021,8", "year,count\n2021,<5"], None),
        (["year,count\n2021,8", "year,count\n2021,0"], 0),
        (["year,report_date,count\n2021,2022-03-01 17:00,8\n2021,2022-03-01 09:00,6"], 8),
        ([f"year,status,count\n2021,probable,{a}\n2021,confirmed,{b}" for a, b in [(5, 1), (2, 6)]], 8),
    ],
)
def test_versions_in_other_shapes(project, files, total):
    for number, content in enumerate(files):
        project.file(f"cases/{number}.csv", content)
    assert project.write(RESTATED, population=POPULATION).run("crude_rates").value(TOTAL) == total
    assert not project.warning("overlapping-counts")


@pytest.mark.slow
def test_restated_counts_give_the_nowcast_of_their_differences(project):
    found = []
    for values, config in [((60, 30, 10), ""), ((60, 90, 100), RESTATED)]:
        rows = [
            f"{after(7 * week, MONDAY)},{after(7 * (week + delay) + 6, MONDAY)},{n}\n"
            for week in range(40)
            for delay, n in enumerate(values)
        ]
        run(
            project, "event_date,report_date,count\n" + "".join(rows), config, ["nowcast"], as_of="2021-10-10"
        )
        found.append(project.rows("select reported, round(nowcast) from nowcast order by week_start")[-2:])
    assert found == [[(90, 100), (60, 100)]] * 2


@pytest.mark.slow
def test_each_dataset_has_its_own_kind_of_counts(project):
    config = LENIENT + '[datasets.a]\ncounts = "net"\n'
    for name in "ab":
        project.file(f"{name}.csv", days_of(9, -4))
        config += f'[[sources.cases]]\npath = "{name}.csv"\ndataset = "{name}"\n'
    project.write(config, population=POPULATION).run()
    assert project.rows("select cases from crude_rates order by condition") == [(5,), (9,)]


@pytest.mark.slow
def test_versions_in_no_known_order_are_still_flagged(project):
    cases = "year,edition,count\n2020,2,9\n2020,1,8\n2021,2,7\n2021,1,6"
    assert run(project, cases, RESTATED).warning("overlapping-counts")
    with pytest.raises(ConfigError, match=r"cases\.counts"):
        run(project, "year\n2021", NET)
    project.file("list.csv", "year\n2021")
    with pytest.raises(ConfigError, match=r"list\.csv has no count"):
        run(project, cases, RESTATED + '[sources.cases]\npath = "[cl]*.csv"')


PEOPLE = "person_id,event_date,condition\np,2021-01-01,C34.1\nq,2021-01-01,C34.1\n"
LUNG = '[conditions]\nLung = { codes = ["C34"] }\n'


@pytest.mark.parametrize(
    ("cases", "config", "is_repeated"),
    first_quick(
        [
            (PEOPLE + "p,2021-01-01,C34.1", "", True),
            (PEOPLE + "p,2021-01-01,C34.9", LUNG, True),
            (PEOPLE + "p,2021-01-01,C50", "", False),
            (PEOPLE + "p,2021-06-01,C34.1", "", False),
            (PEOPLE + ",2021-01-01,C34.1\n,2021-01-01,C34.1", "", False),
            (PEOPLE + "p,2021-01-01,C34.1", "[cases]\nepisode_days = 0", False),
            ("case_id,person_id,event_date\n1,p,2021-01-01\n2,p,2021-01-01", "", False),
        ]
    ),
)
def test_one_person_on_several_rows_of_a_day(project, cases, config, is_repeated):
    assert bool(run(project, cases, config).warning("overlapping-extracts")) == is_repeated


@pytest.mark.slow
def test_a_list_pasted_twice_gives_one_warning(project):
    run(project, "person_id,event_date\n" + 2 * "".join(f"p{n},{after(n, MONDAY)}\n" for n in range(20)))
    assert project.result.warning_codes.count("overlapping-extracts") == 1


TWINS = LUNG + 'Fatal = { codes = ["C33-C34"] }\n[measures]\n'
APART = ('dataset = "new"', 'dataset = "dead"')


@pytest.mark.parametrize(
    ("names", "options", "second", "config", "is_mixed"),
    first_quick(
        [
            (("a", "b"), ("", ""), "2021-05-01,C34.9", TWINS + 'deaths = ["Fatal"]', True),
            (("a", "b"), ("", ""), "2021-05-01,C34.9", TWINS + 'deaths = ["Fatal", "Lung"]', False),
            (("a", "b"), ("", ""), "2021-05-01,C33", TWINS + 'deaths = ["Fatal"]', False),
            (("tumours", "deaths"), ("", ""), "2021-05-01,C34.9", TWINS + 'deaths = ["Fatal"]', True),
            (("tumours", "deaths"), ("", ""), "2021-05-01,C34.9", LUNG, True),
            (("tumours", "deaths"), APART, "2021-05-01,C34.9", LUNG, False),
            (("tumours", "deaths"), ("", 'repeated = "sum"'), "2021-05-01,C34.9", LUNG, False),
            (("tumours", "deaths"), ("", ""), "2021-05-01,I21", "", False),
            (("cases", "deaths"), ("", ""), "2020-05-01,C34.9", LUNG, False),
            (("deaths", "late_deaths"), ("", ""), "2021-05-01,C34.9", LUNG, False),
        ]
    ),
)
def test_deaths_beside_other_events(project, names, options, second, config, is_mixed):
    for name, option, row in zip(names, options, ["2021-01-01,C34.1", second], strict=True):
        project.file(f"{name}.csv", f"event_date,condition\n{row}")
        config += f'\n[[sources.cases]]\npath = "{name}.csv"\n{option}'
    project.write(config, population=POPULATION).run("crude_rates")
    assert project.result.warning_codes.count("overlapping-extracts") == is_mixed


@pytest.mark.slow
def test_cases_and_deaths_in_two_columns_of_one_table(project):
    project.file("table.csv", "year,cases,deaths\n2021,30,20")
    entry = '[[sources.cases]]\npath = "table.csv"\ncolumns = {{ count = "{}" }}\n'.format
    project.write(entry("cases") + entry("deaths"), population=POPULATION).run("crude_rates")
    assert "`dataset`" in project.warning("overlapping-extracts")
