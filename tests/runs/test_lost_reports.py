"""Tonight's reports, held against last night's."""

import datetime
import json
import sqlite3
from contextlib import closing

import pytest

from midyear import DataError

pytestmark = pytest.mark.slow
HEADER = "case_id,event_date,report_date,condition,area,status"
STATUSES = '[cases]\nstatuses = ["confirmed"]\n'
AREAS = ("Oak", "Elm", "Yew")
POPULATION = "year,area,population\n" + "".join(f"{y},{a},9000\n" for y in (2021, 2022, 2023) for a in AREAS)
FIRST, LAST_NIGHT = datetime.date(2021, 1, 1), 1090  # 27 December 2023
NOTED = "from crude_rates where note like '%are gone%'"


def day(number):
    return FIRST + datetime.timedelta(number)


def case(number, on=None, reported=None, condition=None, status="confirmed"):
    """Case n falls on day n. Yew has every 20th, and every 25th is of mumps."""
    on, area = number if on is None else on, "Yew" if number % 20 == 7 else AREAS[number % 2]
    condition = condition or ("Mumps" if number % 25 == 3 else "Flu")
    return number, day(on), day(reported or on), condition, area, status


def up_to(night):
    return [case(number) for number in range(night + 1)]


def withdrawals(count, night=LAST_NIGHT):
    return [case(40 * number + 10, reported=night, status="discarded") for number in range(count)]


def night(project, later, config="", accept_fall=False, **files):
    """Run with only these files, and give the messages of the two guards."""
    for path in project.folder.glob("cases/*"):
        path.unlink()
    for name, rows in files.items():
        project.file(f"cases/{name}.csv", "\n".join([HEADER, *(",".join(map(str, row)) for row in rows)]))
    project.write(config + "\n" + STATUSES, population=POPULATION)
    result = project.run(as_of=day(LAST_NIGHT + later), accept_fall=accept_fall).result
    said = zip(result.warning_codes, result.warnings, strict=True)
    return {code: message for code, message in said if code == "reports-gone" or "fall" in code}


def test_innocent_nights_are_quiet(project):
    rows, gone = up_to(LAST_NIGHT), withdrawals(20, LAST_NIGHT + 1)
    assert not night(project, 0, a=rows[:600], b=rows[600:], copy=rows[600:])
    assert not night(project, 1, renamed=rows[:600], b=rows[600:], c=gone)
    assert not night(project, 2, x=rows[:100], y=rows[100:] + gone)  # regrouped
    rows = [row for row in rows if row[0] not in range(300, 700, 50)]  # eight old cases leave
    assert not night(project, 3, extract=rows + gone)
    rows = [case(row[0], row[0] - 3, LAST_NIGHT + 4) if row[0] % 30 == 29 else row for row in rows]
    assert not night(project, 4, next_extract=rows + gone)  # 36 dates are corrected
    assert not night(project, -200, next_extract=rows[:800])  # a look into the past
    assert not night(project, 5, "[sources.cases]\nwhere = \"area <> 'Yew'\"", next_extract=rows + gone)


def test_a_rolling_extract_is_quiet_until_it_drops_more_than_it_gains(project):
    assert not night(project, -30, a=up_to(LAST_NIGHT - 30)[340:])
    assert not night(project, -10, a=up_to(LAST_NIGHT - 10)[360:])  # 2021 falls from 25 cases to 5
    assert "reports-gone" in night(project, -9, a=up_to(LAST_NIGHT - 9)[400:])


def test_a_lost_tail_stops_every_run_until_it_is_accepted(project):
    night(project, 0, a=up_to(LAST_NIGHT))
    for later in (1, 2):
        with pytest.raises(DataError, match="a.csv.*from 2023-12-27 to 2023-12-16.*--accept-fall"):
            night(project, later, a=up_to(LAST_NIGHT - 11))
    assert project.value("select count(*) from staging.cases") == 1091
    assert set(night(project, 3, accept_fall=True, a=up_to(LAST_NIGHT - 11))) == {"fall-accepted"}
    assert not night(project, 4, a=up_to(LAST_NIGHT - 11))
    assert set(night(project, 5, a=up_to(LAST_NIGHT - 13))) == {"reports-gone"}  # too few to stop for


@pytest.mark.parametrize(("count", "left"), [(25, 0), (2, 0), (25, 15)])
def test_lost_withdrawals_are_missed_until_they_return_though_more_rows_arrive(project, count, left):
    rows, new = up_to(LAST_NIGHT), [case(5000 + n, LAST_NIGHT + 1) for n in range(30)]
    night(project, 0, a=rows, b=withdrawals(count))
    rest = {"b": withdrawals(left)} if left else {}
    for later, config in [(1, ""), (2, 'title = "Another"')]:
        [message] = night(project, later, config, a=rows, c=new, **rest).values()
        assert "run 1" in message and "b.csv" in message and "a.csv" not in message
        assert project.value(f"select count(*) {NOTED}")
    assert not night(project, 3, a=rows, b=withdrawals(count), c=new)
    assert not project.value(f"select count(*) {NOTED}")


@pytest.mark.parametrize(
    ("label", "noted"),
    [
        ("Yew", {(c, a) for c in ("Flu", "Mumps") for a in ("Yew", "All")}),
        ("Mumps", {("Mumps", a) for a in (*AREAS, "All")}),
    ],
)
def test_a_fall_in_one_place_or_condition_is_noted_on_its_rows_alone(project, label, noted):
    night(project, 0, a=up_to(LAST_NIGHT))
    rows = [row for row in up_to(LAST_NIGHT + 1) if not (label in row and 800 < row[0] < 1000)]
    [message] = night(project, 1, a=rows).values()
    assert f"{label} in 2023" in message
    found = project.rows(f"select year, condition, area {NOTED}")
    assert set(found) == {(2023, *key) for key in noted}


@pytest.mark.parametrize("lost", [range(1070, 1080), range(100, 1000, 30)], ids=["recent", "old"])
def test_rows_that_leave_a_growing_extract_are_missed(project, lost):
    night(project, 0, a=up_to(LAST_NIGHT))
    new = [case(5000 + n, LAST_NIGHT + 1) for n in range(40)]
    assert "reports-gone" in night(project, 1, a=[r for r in up_to(LAST_NIGHT) if r[0] not in lost] + new)


def test_an_outbreak_that_vanishes_behind_new_rows_of_another_disease(project):
    """The ten lost cases are under a tenth of that year's mumps, and the latest days lose no rows."""
    rows = up_to(LAST_NIGHT) + [case(4000 + n, 800 + n, condition="Mumps") for n in range(200)]
    outbreak, flu = (
        [case(5000 + n, LAST_NIGHT - 2, condition=c) for n in range(10)] for c in ("Mumps", "Flu")
    )
    night(project, 0, a=rows + outbreak)
    assert "Mumps since" in night(project, 1, a=rows + flu)["reports-gone"]
    assert project.rows(f"select distinct condition, year {NOTED}") == [("Mumps", 2023)]


def test_a_large_fall_names_the_file(project):
    rows = up_to(LAST_NIGHT)
    night(project, 0, a=rows[:400], b=rows[400:700], c=rows[700:])
    with pytest.raises(DataError, match=r"(?s)max_fall.*cases/b\.csv"):
        night(project, 1, a=rows[:400], c=rows[700:])
    assert set(night(project, 1, accept_fall=True, a=rows[:400], c=rows[700:])) == {"fall-accepted"}


def test_without_records_the_history_names_no_rare_condition(project):
    def run(later, rare):
        others = [case(5000 + n, 1000, condition="Jane Roe") for n in range(rare)]
        return night(
            project, later, "keep_records = false\nrelease.threshold = 10", a=up_to(LAST_NIGHT) + others
        )

    assert not run(0, 9)
    assert "reports-gone" in run(1, 2)
    assert project.rows(f"select distinct condition {NOTED}") == [("Jane Roe",)]
    history = (project.folder / "output/history.json").read_text()
    assert "Roe" not in history
    assert ["feeds" in run["details"] for run in json.loads(history)["runs"]] == [False, True]
    assert not run(2, 12)


def test_a_table_of_counts_in_a_database_is_held_apart_from_another_dataset(project):
    def run(yew):
        with closing(sqlite3.connect(project.folder / "deaths.db")) as db, db:
            db.executescript("drop table if exists counts; create table counts (year, area, count)")
            db.executemany("insert into counts values (2022, ?, ?)", zip(AREAS, (500, 500, yew), strict=True))
        return project.run(as_of="2023-06-01")

    config = """
        [[sources.cases]]
        dataset = "deaths"
        path = "deaths.db"
        table = "counts"
        [[sources.cases]]
        dataset = "births"
        path = "other.csv"
    """
    project.write(config, population=POPULATION, other="year,area,count\n2022,Yew,7")
    run(60)
    assert "deaths.db [counts]" in run(20).warning("reports-gone")
    noted = project.rows(f"select condition, area {NOTED} order by area")
    assert noted == [("All cases (deaths)", "All"), ("All cases (deaths)", "Yew")]


def test_a_table_of_counts_that_loses_its_last_year_is_flagged_and_a_new_year_is_not(project):
    def run(last_year, as_of):
        rows = "".join(f"{year},Oak,{100 + year % 7}\n" for year in range(2004, last_year + 1))
        project.write(population=POPULATION, cases=f"year,area,count\n{rows}")
        return "reports-gone" in project.run(as_of=as_of).result.warning_codes

    assert not run(2022, "2023-12-31")
    assert not run(2023, "2024-01-01")
    assert run(2022, "2024-01-02")
