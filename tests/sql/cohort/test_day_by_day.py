"""The split, the risk sets and the person-level views against a count made one day at a time."""

import datetime
import random
from collections import Counter

import cohort_twin as twin
import pytest
from cohort_twin import Study
from support import first_quick

START, END = datetime.date(1999, 3, 1), datetime.date(2001, 1, 1)
CENTURIES = [1900, 1900, 2000, 2020, 2100]
STUDIES = {
    "washout-window": Study(included=False, washout=30, start=START, end=END),
    "included-lag-window": Study(included=True, lag=30, start=START, end=END),
    "excluded": Study(included=False),
    "included-washout": Study(included=True, lag=365, washout=365),
    "no-washout": Study(included=False, washout=0),
    "first-ever": Study(included=False, washout="forever"),
}


def check(project, study, seed):
    draw = random.Random(seed)
    people = [twin.random_person(draw, f"p{i}", [2000] if study.start else CENTURIES) for i in range(120)]
    project.write(study.config(), **twin.files(people, study))
    project.run("person_time", "survival", "intermediate.person_outcomes")

    cells = project.rows(
        "select outcome, site, smoking, age_from, period_from, since_entry_from, since_dose_from, events, "
        "person_years * 365.25 from person_time"
    )
    events, days = twin.person_time(people, study)
    assert {row[:7]: row[7] for row in cells if row[7]} == events
    assert {row[:7]: row[8] for row in cells if row[8]} == pytest.approx(days, abs=1e-8)

    for outcome in study.outcomes:
        histories = list(twin.first_events(people, study, outcome))
        assert dict(
            project.rows(
                "select site, cast(sum(time_at_risk) as integer) from intermediate.person_outcomes "
                f"where outcome = '{outcome}' group by site"
            )
        ) == {site: sum(len(times) for s, times, _ in histories if s == site) for site in "xy"}
        curve = project.rows(
            f"select time, events, at_risk from survival where outcome = '{outcome}' and site = 'All'"
        )
        first = Counter(event for *_, event in histories if event is not None)
        assert {time: n for time, n, _ in curve if n} == first
        # A row of no length adds its person to the risk set at that instant, which a count of days cannot see.
        instants = {(entry - min(p.rows)[0]).days for p in people for entry, *_ in p.rows}
        compared = [(time, at_risk) for time, _, at_risk in curve if time not in instants]
        assert len(compared) > 10
        assert compared == [(time, sum(time in times for _, times, _ in histories)) for time, _ in compared]


@pytest.mark.parametrize("name", first_quick(STUDIES))
def test_the_models_agree_with_a_day_by_day_count(project, name):
    check(project, STUDIES[name], seed=name)
