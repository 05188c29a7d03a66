"""Survival curves, life tables, risks and the person-level views."""

import math

import pytest

# Days since first entry: 0–2 a; 0–4; 0–4 a; 0–3 and 6–9 a; 0–7 b; 3–8 a, entering late; 0–10.
CONFIG = '[cohort]\ntime_unit = "days"\nstart = 2021-01-01\noutcomes = { a = ["a"] }\ncompeting = ["b"]\n'
COHORT = """
    person_id,entry_date,exit_date,outcome
    1,2021-01-01,2021-01-03,a
    2,2021-01-01,2021-01-02,
    2,2021-01-02,2021-01-05,
    3,2021-01-01,2021-01-05,a
    4,2021-01-01,2021-01-04,
    4,2021-01-07,2021-01-10,a
    5,2021-01-01,2021-01-08,b
    6,2020-12-29,2021-01-06,a
    7,2021-01-01,2021-01-11,
"""


def test_gaps_late_entry_and_competing_events_agree_with_r(project):
    project.write(CONFIG + "life_table_breaks = [0, 4, 8, 12, 16]", cohort=COHORT).run(
        "survival", "life_table"
    )
    # R's survival 3.5.3: survfit(Surv(from, to, status), conf.type = "log-log"), and pstate for the last column.
    survfit = [
        (2, 6, 1, 0, 0.833333333, 0.273122850, 0.974712427, 0.166666667, 0.166666667),
        (3, 5, 0, 1, 0.833333333, 0.273122850, 0.974712427, 0.166666667, 0.166666667),
        (4, 5, 1, 1, 0.666666667, 0.194616637, 0.904434164, 0.366666667, 0.333333333),
        (7, 4, 0, 1, 0.666666667, 0.194616637, 0.904434164, 0.366666667, 0.333333333),
        (8, 3, 1, 0, 0.444444444, 0.066186753, 0.784908367, 0.7, 0.5),
        (9, 2, 1, 0, 0.222222222, 0.009569137, 0.614720523, 1.2, 0.666666667),
        (10, 1, 0, 1, 0.222222222, 0.009569137, 0.614720523, 1.2, 0.666666667),
    ]
    assert project.rows(
        "select time, at_risk, events, censored, survival, ci_lower, ci_upper, cumulative_hazard, "
        "cumulative_incidence from survival"
    ) == [pytest.approx(row) for row in survfit]
    assert project.rows("select at_risk, entered, events, withdrawn, risk, survival from life_table") == [
        pytest.approx((6, 1, 2, 1, 2 / 6, 4 / 6)),
        pytest.approx((3, 1, 1, 1, 1 / 3, 4 / 9)),
        pytest.approx((2, 0, 1, 1, 1 / 1.5, 4 / 27)),
        (0, 0, 0, 0, None, None),
    ]


def test_a_span_that_starts_later_is_for_those_still_at_risk(project):
    project.write(CONFIG + "life_table_breaks = [4, 9]\nper = 1", cohort=COHORT).run("cohort_risks")
    assert project.rows(
        "select distinct people, events, lost, round(person_years * 365.25, 9) from cohort_risks"
    ) == [(4, 2, 1, 15)]
    assert dict(project.rows("select measure, estimate from cohort_risks")) == pytest.approx(
        {
            "risk_ignoring_losses": 2 / 4,
            "risk_excluding_losses": 2 / 3,
            "risk_actuarial": 2 / 3,
            "risk_kaplan_meier": 1 - 2 / 3 * 1 / 2,
            "risk_aalen_johansen": 3 / 4 * 1 / 3 + 1 / 2 * 1 / 2,
            "risk_from_rate": 1 - math.exp(-2 / 15 * 5),
            "odds": 1,
            "logit": 0,
            "rate": 2 / 15 * 365.25,
            "rate_average_population": 2 / (2.5 * 5) * 365.25,
            "mean_follow_up": 15 / 4,
        }
    )


@pytest.mark.slow
def test_survival_reaches_zero_and_an_event_at_time_zero_counts(project):
    project.write(
        '[cohort]\nby = ["arm"]',
        cohort="arm,time,outcome,count\nevery,0,1,1\nevery,1,1,2\nevery,2.5,1,1\nnone,0.5,0,3",
    ).run("cohort_risks")
    assert project.rows(
        "select time, at_risk, survival, ci_lower is null from survival where arm = 'every'"
    ) == [
        pytest.approx((0, 4, 0.75, False)),
        pytest.approx((1, 3, 0.25, False)),
        (2.5, 1, 0, True),
    ]
    assert project.rows("select time_to, at_risk, events, survival from life_table where arm = 'every'") == [
        pytest.approx((1, 4, 3, 0.25)),
        pytest.approx((2, 1, 0, 0.25)),
        (2.5, 1, 1, 0),
    ]
    assert project.rows(
        "select arm, measure from cohort_risks where estimate is null and note is not null"
    ) == [
        ("every", "logit"),
        ("every", "odds"),
        ("none", "logit"),
        ("none", "risk_excluding_losses"),
    ]


@pytest.mark.slow
def test_a_counted_row_gives_what_that_many_people_would(project):
    rows = ["1952-02-29,1999-06-01,2004-03-01,1", "1960-08-15,2000-02-10,2001-09-01,0"]
    header, found = "birth_date,entry_date,exit_date,outcome", []
    for cohort in (
        [header, *rows[:1] * 3, *rows[1:] * 2],
        [f"{header},count", f"{rows[0]},3", f"{rows[1]},2"],
    ):
        project.write(cohort="\n".join(cohort)).run("person_time", "survival")
        found.append([project.rows(f"from {table}") for table in ("person_time", "survival")])
    assert found[0] == found[1]
    assert project.value("select sum(events) from person_time") == 3


@pytest.mark.slow
def test_a_person_has_the_covariates_of_their_first_row(project):
    project.write(
        '[cohort]\nby = ["birth_year", "group"]\nsummarise = ["age"]\ntime_unit = "days"',
        cohort="""
        person_id,birth_year,group,age,entry_date,exit_date
        1,1950,later,71,2021-02-01,2021-02-11
        1,1950,first,,2021-01-01,2021-01-06
        1,1950,later,72,2021-02-05,2021-02-21
        2,1960,first,61,2021-01-01,2021-01-03
        """,
    ).run("intermediate.cohort_people", "person_time")
    assert project.rows(
        'select "group", age, follow_up_time from intermediate.cohort_people order by age'
    ) == [
        ("first", 61, 2),
        ("first", 71, 25),
    ]
    assert project.rows('select birth_year, "group", round(person_years * 365.25) from person_time') == [
        ("1950", "first", 5),
        ("1950", "later", 20),
        ("1960", "first", 2),
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("config", "anniversaries"),
    [
        (
            "life_table_breaks = [0, 1]",
            {"2021-01-01": "2022-01-01", "2020-01-01": "2021-01-01", "2020-02-29": "2021-02-28"},
        ),
        ("", {"2020-01-01": "2021-01-01"}),
        ('time_unit = "months"\nlife_table_breaks = [0, 1]', {"2021-02-01": "2021-03-01"}),
    ],
)
def test_follow_up_to_an_anniversary_completes_the_interval(project, config, anniversaries):
    cohort = "arm,entry_date,exit_date,outcome,count\n" + "".join(
        f"from {entry},{entry},{anniversary},0,90\nfrom {entry},{entry},{entry},dead,10\n"
        for entry, anniversary in anniversaries.items()
    )
    project.write(f'[cohort]\nby = ["arm"]\n{config}', cohort=cohort).run("life_table", "cohort_risks")
    arms = len(anniversaries) + 1  # and their total
    assert project.rows("select risk, withdrawn from life_table") == [(0.1, 0)] * arms
    assert (
        project.rows("select estimate from cohort_risks where measure = 'risk_excluding_losses'")
        == [(0.1,)] * arms
    )


@pytest.mark.slow
def test_only_the_anniversary_itself_moves_to_the_break(project):
    """In a leap year 365 days fall short of it, and those who leave on it are not at risk in the next year."""
    exits = [("2020-12-31", 0, 7), ("2021-01-01", 0, 50), ("2021-06-01", "dead", 5), ("2022-06-01", 0, 15)]
    cohort = "entry_date,exit_date,outcome,count\n" + "".join(
        f"2020-01-01,{d},{o},{n}\n" for d, o, n in exits
    )
    project.write("[cohort]\nlife_table_breaks = [0, 1, 2]", cohort=cohort).run("life_table")
    assert project.rows("select at_risk, withdrawn, risk from life_table") == [(77, 7, 0), (20, 0, 0.25)]


@pytest.mark.slow
def test_a_status_on_every_row_and_a_level_of_na_are_warned_of(project):
    cohort = "person_id,entry_date,exit_date,outcome,arm\n1,2020-01-01,2021-01-01,{}\n1,2021-01-01,2022-01-01,dead,a"
    project.write('[cohort]\nby = ["arm"]', cohort=cohort.format("dead,NA")).run("person_time")
    assert "'dead' on more than one cohort row: 1" in project.warning("repeated-outcome")
    assert "arm 'NA'" in project.warning("na-label")
    assert (
        project.write('[cohort]\nby = ["arm"]', cohort=cohort.format(",a")).run("person_time").warnings == ""
    )
