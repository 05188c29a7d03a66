"""follow_up(): cases worked by hand, and everyone's pieces against person_time."""

import datetime
import json
import random
from collections import Counter
from contextlib import closing

import cohort_twin as twin
import pytest
from harness import InMemory
from support import Project, command

import midyear
from midyear.runs.plan import make_graph

START, END = datetime.date(1999, 3, 1), datetime.date(2001, 1, 1)
DATED = "person_id,birth_date,entry_date,exit_date,outcome"
PIECES = "first_day::varchar, last_day::varchar, days, events"


@pytest.fixture
def built(tmp_path):
    """Builds person_time and the function in memory, and gives the way to query them."""
    with closing(InMemory(tmp_path)) as project:

        def build(config, *, engine="duckdb", **sources):
            project.write(config, **sources).run("person_time", "meta.cohort_outcomes", *kept(config))
            project.engine.execute(make_graph(project.opened, engine).functions()["functions.follow_up"])
            return project.engine.fetch

        def kept(config):
            graph = {"washout_days": "staging.washout_events", "start =": "staging.cohort_outside_study"}
            tables = [table for key, table in graph.items() if key in config and f"{key} = 0" not in config]
            return tables + ["staging.events"] * (tmp_path / "events.csv").exists()

        yield build


def assert_adds_up(fetch, *labels):
    cell = ", ".join(["outcome", "age_from", "age_group", "period_from", "period", *labels])
    people = "select distinct person_id as id, if(person_id is null, record, null) as n from staging.cohort"
    pieces = fetch(
        f"select {cell}, events, person_years from ({people}) as t, follow_up(t.id, record := t.n)"
    )
    events, years = Counter(), Counter()
    for *key, event, time in pieces:
        events[tuple(key)] += event
        years[tuple(key)] += time
    cells = fetch(f"select {cell}, events, person_years from person_time")
    assert +events == {row[:-2]: row[-2] for row in cells if row[-2]} != {}
    assert +years == pytest.approx({row[:-2]: row[-1] for row in cells if row[-1]}, abs=1e-10)


@pytest.mark.slow
@pytest.mark.parametrize(
    "study",
    [
        twin.Study(included=False),
        twin.Study(included=True, lag=30, washout=30, start=START, end=END),
        twin.Study(included=False, washout=365, start=START, end=END),
        twin.Study(included=False, washout=0),
        twin.Study(included=True, washout="forever"),
    ],
    ids=["exits", "included-window", "excluded-window", "no-washout", "first-ever"],
)
def test_everyones_pieces_add_up_to_person_time(built, study):
    check_study(built, study, seed=repr(study))


def check_study(built, study, seed):
    draw = random.Random(seed)
    people = [twin.random_person(draw, f"p{i}", [2000] if study.start else [1900, 2000]) for i in range(80)]
    files, config = twin.files(people, study), study.config()
    if study.washout:  # outcomes that overlap, and that both files report
        header, *rows = files["events"].splitlines()
        files["events"] = "\n".join([f"{header},outcome", *(f"{row},{draw.choice('aAbcz')}" for row in rows)])
        config += "\nperiod_breaks = [1900, 1999, 2001]"
    scales = [f"{name}, {name}_from" for name in twin.BREAKS]
    assert_adds_up(built(config, **files), "site", "smoking", *scales)


@pytest.mark.slow
def test_durations_and_counts_add_up_too(built):
    draw = random.Random(0)
    rows = [
        f"{draw.choice([f'{draw.randrange(20)},1', f',{draw.randrange(9)}'])},{draw.choice([0, 1.2, 6, 7.5, 30])},"
        f"{draw.choice(['0', 'Died', 'died', 'relapse'])},{draw.choice('FM')},{draw.choice('xy')}"
        for _ in range(80)
    ]
    fetch = built(
        """[cohort]
        by = ["sex", "opens"]
        time_unit = "months"
        scales.piece = { origin = "entry_date", breaks = [0, 0.1, 0.5] }""",
        cohort="\n".join(["person_id,count,time,outcome,sex,opens", *rows]),
    )
    assert_adds_up(fetch, "sex", "opens", "piece", "piece_from")
    assert fetch("select distinct first_day, last_day, days from follow_up(3)") == [(None, None, None)]


def test_a_leap_day_birthday_a_gap_and_a_break_within_a_day(built):
    fetch = built(
        """[cohort]
        end = 2010-03-01
        start = 2008-01-01
        age_breaks = [0, 61, 62]
        scales.hired = { origin = "entry_date", breaks = [0, 2] }
        scales.life = { origin = "birth_date", breaks = [0] }
        scales.gone = { origin = "exit_date", breaks = [0] }""",
        cohort=f"""{DATED}
        7,1948-02-29,2007-06-01,2007-07-01,0
        7,,2009-02-01,2009-07-01,0
        7,,2010-02-01,2010-03-01,1
        8,,2009-12-01,,""",
    )
    # The row before the study gives the birth date and the first entry. Two years from it are 730.5 days.
    assert fetch(f"select age_from, hired, {PIECES} from follow_up(7)") == [
        (0, "0-<2", "2009-02-01", "2009-02-28", 28, 0),
        (61, "0-<2", "2009-03-01", "2009-05-31", 91.5, 0),
        (61, "2+", "2009-05-31", "2009-06-30", 30.5, 0),
        (61, "2+", "2010-02-01", "2010-02-28", 28, 1),  # a death on a birthday is one of the age before
    ]
    assert fetch(f"select age_group, {PIECES} from follow_up(8.0)") == [
        ("Unknown", "2009-12-01", "2009-12-31", 31, 0),
        ("Unknown", "2010-01-01", "2010-02-28", 59, 0),
    ]
    assert_adds_up(fetch, "hired", "life", "gone")


@pytest.mark.slow
def test_events_that_do_not_count_still_start_a_washout(built):
    fetch = built(
        'cohort = { by = ["dust"], exit_day = "included", washout_days = 30, lag_days = 10 }',
        cohort="person_id,entry_date,exit_date\nA,2021-01-01,2021-06-30",
        events="person_id,event_date\nA,2020-12-11\nA,2021-03-01\nA,2021-03-31",
        exposures="person_id,date,dust\nA,2021-05-01,high\nA,2021-05-10,high\nA,2021-06-10,unknown",
    )
    assert fetch(f"select dust, {PIECES} from follow_up('A')") == [
        ("Unknown", "2021-01-11", "2021-03-01", 50, 1),
        ("Unknown", "2021-05-01", "2021-05-10", 10, 0),
        ("high", "2021-05-11", "2021-06-19", 40, 0),
        ("Unknown", "2021-06-20", "2021-06-30", 11, 0),
    ]


@pytest.mark.parametrize(
    ("config", "engine", "column", "message"),
    [
        ("", "duckdb", "person_id", "No cohort row in use"),
        ("", "duckdb", "name", "has no person_id"),
        ("keep_records = false", "duckdb", "person_id", "keep_records is false"),
        ("", "spark", "person_id", "stay on Spark"),
    ],
)
def test_a_refusal_says_why_and_names_no_one(built, config, engine, column, message):
    fetch = built(config, engine=engine, cohort=f"{column},entry_date,exit_date\n1,2020-01-01,2020-02-01")
    for used in ("* from {}", "count(*) from {}", "sum(days) from {} where events > 0 and outcome = 'event'"):
        with pytest.raises(Exception, match=message) as refusal:
            fetch(f"select {used.format('follow_up(90210)')}")
        assert "90210" not in str(refusal.value)


@pytest.mark.slow
def test_the_shell_and_python_ask_the_same(tmp_path):
    Project(tmp_path).write(cohort=f"{DATED}\n7,1950-01-01,2020-03-01,2020-03-01,1").run()
    [row] = json.loads(command("rates", "--follow-up", "7", "--project", tmp_path, "--format", "json").stdout)
    assert (row["age_group"], row["last_day"], row["days"], row["events"]) == ("70-74", "2020-03-01", 0, 1)
    assert midyear.follow_up(tmp_path, 7)[["age_from", "events"]].to_numpy().tolist() == [[70, 1]]
    with pytest.raises(midyear.ConfigError, match="^No cohort row in use has that person_id[^9]*$"):
        midyear.follow_up(tmp_path, "9")
    with pytest.raises(midyear.ConfigError, match="has no smr_worksheet"):
        midyear.smr_worksheet(tmp_path, "Flu", years=2020)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "Name a condition"),
        (["Flu", "--follow-up", "7", "--years", "2020"], "--follow-up takes no condition or --years"),
        (["Flu", "--smr-worksheet", "--ages", "65+"], "--smr-worksheet takes no --ages"),
    ],
)
def test_options_that_do_not_go_together_are_refused(options, message):
    refused = command("rates", *options)
    assert (refused.returncode, message in refused.stderr) == (2, True)
