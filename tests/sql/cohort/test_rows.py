"""What becomes of each row of the cohort, the exposures and the events."""

import pytest

from midyear import ConfigError, DataError

DAYS = "round(sum(person_years) * 365.25, 6)"
DATED = "person_id,birth_date,entry_date,exit_date,outcome\n1,1950-01-01,2020-01-01,2021-01-01,1"
TIMED = "time,outcome\n1,1"


def test_bad_rows_are_rejected_with_their_cause(project):
    project.write(
        "max_rejected = 1",
        cohort="""
        person_id,birth_date,entry_date,exit_date,outcome,count,time
        good,1950-01-01,2020-01-01,2020-01-11,1,1,09:30
        backwards,1950-01-01,2020-01-01,2019-12-31,1,1,
        unborn,2020-01-02,2020-01-01,2021-01-01,1,1,
        two,1950-01-01,2020-01-01,2020-02-01,0,1,
        two,1951-01-01,2020-03-01,2020-04-01,0,1,
        open,1950-01-01,2020-01-01,,0,1,
        many,1950-01-01,2020-01-01,2021-01-01,0,5,
        ,1950-01-01,2020-01-01,2020-01-03,1,5,
        ,1950-01-01,2020-01-01,2020-01-03,1,0,
        filled,,2020-01-01,2020-01-02,0,1,
        filled,1950-01-01,2020-02-01,2020-02-02,0,1,
        """,
    ).run("person_time")
    assert project.rows("select line, column_name from meta.rejects order by line") == [
        (3, "exit_date"),
        (4, "birth_date"),
        (5, "birth_date"),
        (6, "birth_date"),
        (7, "exit_date"),
        (8, "count"),
    ]
    assert project.result.attrition["cohort"] == {"read": 11, "used": 4, "rejected": 6, "count of zero": 1}
    assert project.rows(f"select age_group, sum(events), {DAYS} from person_time group by 1") == [
        ("70-74", 6, 22)
    ]
    assert "1950" not in project.warnings


@pytest.mark.slow
def test_the_window_ends_open_follow_up_and_early_time_is_reported(project):
    project.write(
        "max_rejected = 1\n[cohort]\nstart = 2019-01-01\nend = 2020-01-11\nperiod_breaks = [2020]",
        cohort="""
        entry_date,exit_date,outcome
        2018-01-01,,alive
        2020-01-01,2020-01-12,died
        2019-12-01,2019-12-02,died
        2018-01-01,2019-01-01,died
        2020-01-12,2020-02-01,died
        2020-01-01,,died
        """,
    ).run("person_time")
    assert project.rows(f"select period, sum(events), {DAYS} from person_time group by 1") == [
        ("2020+", 0, 20)
    ]
    assert "period_breaks is left out: 1.002 person-years" in project.warning("time-before-breaks")
    assert project.rows("from meta.cohort_left_out") == [("died", "period_breaks", 1, 366 / 365.25)]
    assert project.result.attrition["cohort"] == {
        "read": 6,
        "used": 3,
        "rejected": 1,
        "before the study window": 1,
        "after the study window": 1,
    }


@pytest.mark.slow
def test_exposures_hold_until_replaced_and_contradictions_are_rejected(project):
    project.write(
        'max_rejected = 1\n[cohort]\nby = ["smoking", "job"]',
        cohort="person_id,entry_date,exit_date,outcome\n1,2021-01-01,2021-01-16,1",
        exposures="""
        person_id,date,smoking,job
        1,2021-01-02,yes,miner
        1,2021-01-02,YES,
        1,2021-01-04,,clerk
        1,2021-01-08,n/a,
        1,2021-01-09,yes,
        1,2021-01-09,no,
        1,2021-01-10,All,
        1,2021-01-16,no,cook
        2,2021-01-01,no,cook
        """,
    ).run("person_time")
    assert project.rows(
        f"select smoking, job, sum(events), {DAYS} from person_time group by 1, 2 order by 4"
    ) == [
        ("Unknown", "Unknown", 0, 1),
        ("yes", "miner", 0, 2),
        ("yes", "clerk", 0, 4),
        ("Unknown", "clerk", 1, 8),
    ]
    assert project.result.attrition["exposures"] == {
        "read": 9,
        "used": 5,
        "rejected": 3,
        "person not in the cohort": 1,
    }
    assert ": 1" in project.warning("people-not-in-cohort")


def test_each_outcome_has_its_own_washout_and_every_event_a_fate(project):
    project.write(
        '[cohort]\nwashout_days = 10\noutcomes = { fall = ["F1", "F2"], fit = ["G"], death = ["died"] }',
        cohort="person_id,entry_date,exit_date,outcome\n1,2021-01-01,2021-04-11,died",
        events="""
        person_id,event_date,outcome
        1,2020-12-27,F1
        1,2021-02-01,f2
        1,2021-02-01,F2
        1,2021-02-11,F1
        1,2021-02-05,G
        1,2021-03-01,cough
        9,2021-03-01,G
        """,
    ).run("person_time")
    assert project.rows(f"select outcome, sum(events), {DAYS} from person_time group by 1 order by 1") == [
        ("death", 1, 100),
        ("fall", 1, 100 - 5 - 20),
        ("fit", 1, 100 - 10),
    ]
    assert project.result.attrition["events"] == {
        "read": 7,
        "used": 2,
        "outside follow-up": 1,
        "same event as another row": 1,
        "during washout": 1,
        "not an outcome": 1,
        "person not in the cohort": 1,
    }


def test_by_default_each_value_is_an_outcome_unless_it_plainly_is_censoring(project):
    project.write(
        "[cohort]\ncompeting = [9]\nper = 1",
        cohort="time,outcome\n1,Stroke\n1,stroke\n1,Stroke\n0,O'Neil's\n1,Lost\n1,0\n1,\n1,9",
    ).run("cohort_rates")
    assert project.rows("select outcome, scale, events, person_years from cohort_rates") == [
        ("O'Neil's", "All", 1, 7),
        ("Stroke", "All", 3, 7),
    ]
    # Garwood's limits for a count of 3, as tabulated.
    assert project.rows("select rate, ci_lower, ci_upper from cohort_rates where outcome = 'Stroke'") == [
        pytest.approx([count / 7 for count in (3, 0.6187, 8.7673)], rel=1e-4)
    ]
    assert not project.warning("censoring-values")
    assert ": 1" in project.warning("events-without-time")


@pytest.mark.slow
@pytest.mark.parametrize(
    "cohort", [TIMED.replace(",1", ",0"), "entry_date,exit_date\n2020-01-01,2020-01-01", "time"]
)
def test_a_cohort_without_events_or_time_or_people_still_builds(project, cohort):
    project.write(cohort=cohort).run("cohort_rates", "cohort_risks")
    assert project.value("select count(*) from cohort_rates where events > 0") == 0


@pytest.mark.parametrize(
    ("config", "sources", "words"),
    [
        ('by = ["job"]', {"cohort": DATED}, "needs a column job in the cohort or in the exposures"),
        ('by = ["age"]', {"cohort": DATED}, "'age' already has a meaning"),
        ('by = ["bmi"]\nsummarise = ["bmi"]', {"cohort": DATED}, "already has a meaning in cohort.by"),
        ('scales.age = { origin = "birth_date", breaks = [0] }', {"cohort": DATED}, "'age' is taken"),
        ('scales.s = { origin = "hired", breaks = [0] }', {"cohort": DATED}, "needs a column hired"),
        ("age_breaks = [0, 50]", {"cohort": TIMED}, "needs a cohort with entry_date and exit_date"),
        ("washout_days = 30", {"cohort": DATED}, "needs the events source"),
        ('washout_days = "always"', {"cohort": DATED}, 'or "forever"'),
        ("start = 2000", {"cohort": DATED}, "must be a date"),
        ("start = 2001-01-01\nend = 2000-01-01", {"cohort": DATED}, "end is before start"),
        ('reference = { job = "a" }', {"cohort": DATED}, "'job' is not a `by` column"),
        ("", {"events": "person_id,event_date\n1,2020-01-01"}, "needs a cohort"),
    ],
)
def test_a_setting_that_cannot_be_honoured_is_refused(project, config, sources, words):
    with pytest.raises(ConfigError, match=words):
        project.write(f"[cohort]\n{config}", **sources).run("person_time")


def test_dated_and_undated_files_cannot_be_mixed(project):
    project.write().file("cohort/a.csv", DATED).file("cohort/b.csv", TIMED)
    with pytest.raises(DataError, match="b.csv has only `time`"):
        project.run("person_time")


def test_values_that_hardly_name_an_event_are_warned_of(project):
    project.write(cohort="time,outcome\n1,death\n2,NA\n3,#DIV/0!\n4,Lost to follow-up").run("person_time")
    warned = [warning.split("'")[1] for warning in project.warning("doubtful-outcome").splitlines()]
    assert sorted(warned) == ["#DIV/0!", "Lost to follow-up", "NA"]


@pytest.mark.slow
def test_the_leukaemia_all_is_a_level_and_not_the_total(project):
    project.write('[cohort]\nby = ["group"]', cohort="time,outcome,group\n1,1,ALL\n2,1,AML").run(
        "cohort_rates"
    )
    assert dict(project.rows('select "group", person_years from cohort_rates')) == {
        "ALL": 1,
        "AML": 2,
        "All": 3,
    }


@pytest.mark.slow
@pytest.mark.parametrize(("reference", "dose"), [("0.0", "1.0"), ("0", "0.5")])
def test_codes_with_a_decimal_point_match_the_config(project, reference, dose):
    project.write(
        f'[cohort]\nby = ["dose"]\noutcomes = {{ death = ["1.0"] }}\nreference = {{ dose = {reference} }}',
        cohort=f"time,outcome,dose\n4,1.0,0.0\n1,1.0,{dose}\n1,0.0,{dose}",
    ).run("associations")
    assert project.value("select estimate from associations where measure = 'rate_ratio'") == pytest.approx(2)
