import datetime
import hashlib
import json

import pytest
from support import command

from midyear import ConfigError, DataError
from midyear.runs.changes import check_fall, compare, revisions
from midyear.runs.history import DETAILED_RUNS, PUBLISHED, History, Run
from midyear.runs.status import read_status
from midyear.settings.nightly import NightlySection

POPULATION = "year,population\n2020,1000\n2021,1000"


def deliver(project, in_2020, in_2021):
    cases = f"event_date,count\n2020-06-01,{in_2020}\n2021-06-01,{in_2021}"
    return project.write(population=POPULATION, cases=cases)


@pytest.mark.slow
def test_a_week_of_nights(project):
    deliver(project, 50, 50).run()
    deliver(project, 53, 50).run()
    with pytest.raises(DataError, match=r"fell from 103 to 58 \(43.7%\) since run 2.*--accept-fall"):
        deliver(project, 53, 5).run()
    assert project.value("select sum(cases) from crude_rates") == 103
    deliver(project, 53, 50).run(as_of="2020-12-31")  # half the cases, but no fall and no revision
    deliver(project, 53, 5).run(accept_fall=True)
    assert project.rows("select run_id, status, compared_with, fall_accepted from meta.runs") == [
        (1, "published", None, False),
        (2, "published", 1, False),
        (3, "failed", 2, False),
        (4, "published", None, False),
        (5, "published", 2, True),
    ]
    assert project.rows("from meta.revisions") == [
        (2, "All cases", 2020, 50, 53),
        (5, "All cases", 2021, 50, 5),
    ]
    assert project.rows("from meta.warehouse") == [(1, 5)]
    assert project.value("select as_of from meta.runs where run_id = 4") == datetime.date(2020, 12, 31)
    hashes = "select count(distinct config_hash), count(distinct models_hash), count(distinct inputs_hash)"
    assert project.rows(f"{hashes} from meta.runs") == [(1, 1, 3)]
    digest = hashlib.sha256((project.folder / "cases.csv").read_bytes()).hexdigest()
    assert project.value("select sha256 from meta.inputs where file = 'cases.csv'") == digest

    (project.folder / "cases.csv").unlink()
    with pytest.raises(DataError, match="fell from 58 to 0"):
        project.run()


def test_revisions_count_an_absent_total_as_zero_and_a_hidden_one_as_unknown():
    before = [["A", 2019, 4], ["A", 2020, 5], ["B", 2020, None], ["C", 2020, None], ["D", 2020, 0]]
    after = [["A", 2020, 5], ["A", 2021, 2], ["B", 2020, 12], ["C", 2020, None]]
    assert revisions(before, after) == [("A", 2019, 4, 0), ("A", 2021, 0, 2), ("B", 2020, None, 12)]


@pytest.mark.parametrize(
    ("before", "now", "files", "outcome"),
    [
        (100, 90, "new", "quiet"),
        (100, 89, "new", "stops"),
        (100, 89, "old", "warns"),
        (5, 1, "new", "quiet"),
        (5, 0, "new", "stops"),
        (0, 0, "new", "quiet"),
    ],
)
def test_which_falls_stop_a_run(before, now, files, outcome):
    baseline = Run(1, "", "", sizes={"cases": before}, hashes={"inputs": "old"})
    run = Run(2, "", "", sizes={"cases": now}, hashes={"inputs": files})
    try:
        found = "warns" if check_fall(run, baseline, NightlySection(), accept=False) else "quiet"
    except DataError:
        found = "stops"
    assert found == outcome


def test_only_a_look_into_the_past_escapes_the_guard(tmp_path):
    history = History(tmp_path)

    def night(as_of, cases):
        run = history.begin(as_of, "duckdb", [])
        run.totals, run.sizes, run.hashes = [], {"cases": cases}, {"inputs": str(run.run_id)}
        compare(run, history, NightlySection(), accept=False)
        run.status = PUBLISHED
        return run.compared_with

    assert night(datetime.date(2021, 3, 1), 100) is None
    assert night(datetime.date(2999, 1, 1), 200) == 1
    assert night(datetime.date(2021, 3, 14), 60) == 1
    with pytest.raises(DataError, match="from 200 to 150"):
        night(datetime.date.today(), 150)


def test_the_baseline_outlives_partial_runs_and_looks_into_the_past(tmp_path):
    history = History(tmp_path)
    for year in [2024, *range(1950, 1990), *[None] * DETAILED_RUNS]:
        run = history.begin(datetime.date(year or 2025, 1, 1), "duckdb", [] if year else ["smr"])
        run.status, run.totals = PUBLISHED, year and [["A", year, 1]]
    history.save()
    history = History(tmp_path)
    tonight, look_back = (Run(0, "", day, day) for day in ("2025-01-02", "1985-06-01"))
    assert history.baseline(tonight).totals == [["A", 2024, 1]]
    assert history.baseline(look_back).as_of == "1985-01-01"
    assert sum(run.totals is not None for run in history.runs) == DETAILED_RUNS


@pytest.mark.parametrize(
    ("content", "error", "says"),
    [('{"version": 2}', ConfigError, "later release"), ('{"version": 1, "ru', DataError, "damaged")],
)
def test_a_history_that_cannot_be_read_is_left_alone(small, content, error, says):
    with pytest.raises(error, match=says):
        small.file("output/history.json", content).run()
    assert (small.output / "history.json").read_text().strip() == content


def test_a_folder_that_is_no_project_gets_no_output(project):
    with pytest.raises(ConfigError, match="no midyear.toml"):
        project.run()
    assert not list(project.folder.iterdir())
    assert not read_status(project.folder / "output", 5)["ok"]


@pytest.mark.slow
def test_the_summary_and_status_list_alerts_and_status_turns_red_after_a_failure(project):
    # Week 2 is an old alert. Week 12's baseline is flat, so its threshold is 0 + 3.09 × 0.5.
    project.write(population=POPULATION, cases="event_date,count\n2020-10-05,1\n2021-01-11,9\n2021-03-22,30")
    alert = "Alert: All cases: 30 cases in week 12 of 2021 (from 2021-03-22), over the threshold of 1.5"
    for arguments in (["run", "--as-of", "2021-03-30", "--no-report"], ["status"]):
        done = command(*arguments, project.folder)
        assert done.returncode == 0
        assert [line for line in done.stdout.splitlines() if line.startswith("Alert")] == [alert]

    with pytest.raises(ConfigError):
        project.write("titel = 1").run()
    done = command("status", project.folder, "--json")
    status = json.loads(done.stdout)
    assert (done.returncode, status["ok"], status["last_run"]["exit_code"]) == (1, False, 2)
    assert "titel" in status["last_run"]["error"]
    assert (status["published"]["newest_report"], status["published"]["alert_count"]) == ("2021-03-22", 1)


@pytest.mark.slow
def test_an_as_of_date_still_to_come_is_warned_of(small):
    assert "after today" in small.run("denominators", as_of="2999-01-01").warnings
    assert "after today" not in small.run("denominators").warnings


@pytest.mark.parametrize("severity", ["warning", "error"])
@pytest.mark.slow
def test_an_audit_that_quotes_records_stays_out_of_a_history_without_them(project, severity):
    project.write("keep_records = false", population=POPULATION, cases="case_id,year\nSECRET,2020")
    project.file(
        "sql/audits/ids.sql", f"-- severity: {severity}\nselect case_id as message from staging.cases"
    )
    run = command("run", project.folder, "--no-report")
    history = (project.folder / "output/history.json").read_text()
    assert "SECRET" in run.stdout + run.stderr and "ids.sql" in history and "SECRET" not in history
