"""Corrections, withdrawals, statuses, episodes, --as-of and covers."""

import datetime
import random
from collections import Counter

import pytest
from support import first_quick

POPULATION = "year,population\n2020,1000\n2021,1000"
DAY = datetime.timedelta(1)


def attrition(project):
    return dict(project.rows("select reason, rows from meta.attrition where source = 'cases'"))


def test_the_latest_report_wins_then_the_later_file_then_the_later_line(project):
    header = "case_id,report_date,event_date\n"
    project.write(population=POPULATION)
    project.file("cases/1.csv", header + "a,2021-03-09,2021-01-01\nb,2021-03-01,2021-01-02\n,,2021-01-03")
    project.file(
        "cases/2.csv",
        header
        + "a,2021-03-08,2021-01-04\n b ,2021-03-01,2021-01-05\nc,,2021-01-06\nc,,2021-01-07\n,,2021-01-08",
    )
    days = project.run("staging.cases").rows("select day(event_date) from staging.cases order by 1")
    assert days == [(1,), (3,), (5,), (7,), (8,)]
    assert attrition(project) == {"read": 8, "used": 5, "superseded by a later report": 3}


def test_any_kind_of_space_around_a_case_id_is_padding(project):
    ids = ["é1", "é1\u00a0", "\u00a0é1", "é1 ", "é 1"]
    project.write(population=POPULATION, cases="case_id,year\n" + "\n".join(f"{i},2021" for i in ids))
    assert project.run("staging.cases").rows("select case_id from staging.cases order by line") == [
        ("é1",),
        ("é 1",),
    ]


@pytest.mark.slow
def test_an_undated_correction_loses_to_a_dated_report_with_a_warning(project):
    cases = """
        case_id,report_date,event_date
        a,2021-03-09,2021-01-01
        a,,2021-01-02
        b,,2021-01-03
        b,2021-03-09,2021-01-04
    """
    project.write(population=POPULATION, cases=cases).run("staging.cases")
    assert project.rows("select day(event_date) from staging.cases order by 1") == [(1,), (4,)]
    assert ": 1." in project.warning("undated-corrections")


@pytest.mark.slow
@pytest.mark.parametrize("withdrawal", ["a,,,Discarded,,", "a,2021-02-01,,Discarded,,"])
def test_a_withdrawal_needs_only_its_case_id(project, withdrawal):
    header = "case_id,report_date,event_date,status,age,sex\n"
    project.write('[cases]\nstatuses = ["Confirmed"]', population=POPULATION)
    project.file("cases/1.csv", header + "a,,2021-01-01,confirmed,5,F\nb,,2021-01-01, CONFIRMED ,5,F")
    project.file("cases/2.csv", header + withdrawal).run("staging.cases")
    assert project.rows("select case_id from staging.cases") == [("b",)]
    assert attrition(project) == {
        "read": 3,
        "used": 1,
        "superseded by a later report": 1,
        "status not counted": 1,
    }


@pytest.mark.slow
def test_a_file_delivered_again_neither_adds_nor_undoes_a_correction(project):
    first = "case_id,event_date\na,2020-12-30\n,2020-05-05"
    project.write(population=POPULATION).file("cases/1.csv", first).file("cases/3.csv", first)
    project.file("cases/2.csv", "case_id,event_date\na,2021-01-02").run("crude_rates")
    assert project.rows("select year, cases from crude_rates") == [(2020, 1), (2021, 1)]
    assert attrition(project)["same file delivered twice"] == 2


def test_each_report_extends_an_episode_even_from_before_the_period(project):
    cases = """
        person_id,condition,event_date
        p,A,2020-12-25
        p,A,2021-01-04
        p,A,2021-01-14
        p,A,2021-01-25
        p,B,2021-01-25
        q,A,2021-01-25
        ,A,2021-01-25
        ,A,2021-01-25
    """
    project.write(
        "[cases]\nepisode_days = 10\n[rates]\nyears = [2021, 2021]", population=POPULATION, cases=cases
    )
    assert project.run("staging.cases").rows("select line from staging.cases order by 1") == [
        (line,) for line in range(5, 10)
    ]
    assert attrition(project)["same episode as an earlier report"] == 2


@pytest.mark.slow
def test_a_report_can_repeat_a_broad_condition_and_be_new_for_a_narrow_one(project):
    project.write(
        '[cases]\nepisode_days = 30\n[conditions]\nAny = { codes = ["A00-A09"] }\nCholera = { codes = ["A00"] }',
        population=POPULATION,
        cases="person_id,condition,event_date\np,A04,2021-01-01\np,A00,2021-01-05\np,A00,2021-01-06",
    ).run("crude_rates", "weekly_counts")
    for table in ("crude_rates", "weekly_counts"):
        found = project.rows(f"select condition, sum(cases) from {table} group by 1 order by 1")
        assert found == [("Any", 1), ("Cholera", 1)]
    assert attrition(project) == {"read": 3, "used": 2, "same episode as an earlier report": 1}


@pytest.mark.slow
def test_covers_and_as_of_cut_cases_and_person_time_alike(project):
    cases = "event_date\n2020-11-30\n2020-12-01\n2021-01-10\n2021-01-11\n2021-03-14\n2021-03-15"
    project.write("[cases]\ncovers = [2020-12-01, 2021-03-14]", population=POPULATION, cases=cases)

    def rates():
        found = project.noted("select cases, person_years, note from crude_rates")
        return [(*row, "partial_year" in note) for *row, note in found]

    december = (1, pytest.approx(1000 * 31 / 366), True)
    project.run("crude_rates")
    assert rates() == [december, (3, pytest.approx(200), True)]
    assert (
        attrition(project)["before the period reported"]
        == attrition(project)["after the period reported"]
        == 1
    )
    project.run("crude_rates", as_of="2021-01-10")
    assert rates() == [december, (1, pytest.approx(1000 * 10 / 365), True)]
    assert attrition(project)["reported after the as-of date"] == 3


@pytest.mark.parametrize("as_of", first_quick([datetime.date(2021, 2, 1), datetime.date(2021, 12, 31)]))
def test_random_drops_agree_with_a_replay_in_python(project, as_of):
    draw = random.Random(11)
    project.write('[cases]\nstatuses = ["yes"]\nepisode_days = 14', population=POPULATION)
    reports = []
    for drop in range(4):
        lines = ["case_id,person_id,condition,status,event_date,report_date"]
        for _ in range(150):
            event = datetime.date(2020, 10, 1) + DAY * draw.randrange(200)
            status = draw.choice(["yes", "yes", "no"])
            reported = event + DAY * draw.randrange(30)
            reports.append(
                (draw.randrange(300), draw.randrange(15), draw.choice("AB"), status, event, reported)
            )
            lines.append(",".join(map(str, reports[-1])))
        project.file(f"cases/{drop}.csv", "\n".join(lines))

    known = [report for report in reports if report[5] <= as_of]
    latest = {report[0]: report for report in sorted(known, key=lambda report: report[5])}.values()
    counted = [report for report in latest if report[3] == "yes"]
    last_seen, cases = {}, Counter()
    for _, person, condition, _, event, _ in sorted(counted, key=lambda report: report[4]):
        if (event - last_seen.get((person, condition), datetime.date.min)).days > 14:
            cases[condition, event.year] += 1
        last_seen[person, condition] = event

    found = project.run("crude_rates", as_of=as_of).rows("select condition, year, cases from crude_rates")
    assert {(condition, year): count for condition, year, count in found} == cases
    assert Counter(attrition(project)) == Counter(
        {
            "read": 600,
            "reported after the as-of date": 600 - len(known),
            "superseded by a later report": len(known) - len(latest),
            "status not counted": len(latest) - len(counted),
            "same episode as an earlier report": len(counted) - cases.total(),
            "used": cases.total(),
        }
    )


@pytest.mark.slow
def test_a_withdrawal_stands_whatever_its_other_cells_hold(project):
    project.write(
        '[cases]\nstatuses = ["confirmed"]',
        population=POPULATION,
        cases="case_id,status,event_date,count\na,confirmed,2021-01-01,1\nb,confirmed,2021-01-01,1\na,discarded,never,",
    )
    assert project.run("staging.cases").rows("select case_id from staging.cases") == [("b",)]


@pytest.mark.slow
def test_joining_episodes_leaves_no_result_table_person_level(project):
    project.write(
        "keep_records = false\n[cases]\nepisode_days = 30\n[conditions]\nAny = { codes = ['*'] }",
        population=POPULATION,
        cases="case_id,person_id,event_date,end_date\n1,p,2021-01-01,2021-01-05\n2,p,2021-01-20,2021-01-25",
    ).run()
    assert not project.warning("model-withheld")
    assert project.rows("select cases from crude_rates") == [(1,)]


@pytest.mark.slow
def test_a_row_whose_cells_have_shifted_withdraws_nothing(project):
    project.write(
        'max_rejected = 1\n[cases]\nstatuses = ["confirmed"]',
        population=POPULATION,
        cases="case_id,year,address,status\n1,2020,here,confirmed\n1,2020,1 High St, Ash,confirmed",
    ).run("staging.cases")
    assert attrition(project) == {"read": 2, "used": 1, "rejected": 1}
