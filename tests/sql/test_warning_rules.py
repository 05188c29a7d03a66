"""The rules of the audits that only warn, on given tables, each side of their thresholds.

The tests beside each subject take the same audits from files to warnings.
"""

import datetime
import re
from pathlib import Path

import pytest

import midyear
from midyear.core.columns import cols
from midyear.core.resources import shipped
from midyear.models.files import built_in_files
from midyear.runs.plan import make_graph
from midyear.settings import Settings
from midyear.settings.project import SOURCE_NAMES
from midyear.sources.project import Project

_ = None
STATED = ["intermediate.stated_weeks"]


@pytest.fixture
def audit(project):
    """`columns` of an audit's rows, on the `tables` given. `case_columns` are those that the cases' files have."""

    def rows(name, tables, columns, case_columns=(), first=(), **names):
        opened = Project(project.folder, Settings(), datetime.date(2024, 1, 1), {}, frozenset(SOURCE_NAMES))
        graph = make_graph(opened, "duckdb")
        graph.renderer.names.update(
            names, given=lambda source, name: source == "cases" and name in case_columns
        )
        [file] = [file for file in built_in_files() if file.name in (name, f"audit.{name}")]
        sql = graph.renderer.render(file)
        tables = tables | {step: f"from ({graph.renderer.render(graph.files[step])}\n)" for step in first}
        return project.run_on(tables).rows(f"select distinct {columns} from ({sql}) order by all")

    return rows


def yearly_series(condition="null", **places):
    """Each place's cases from 2018 on, among 1,000 people a year. None is no row, and `all` the total."""
    values = ", ".join(
        f"('{'area' * (place != 'all')}', '{place * (place != 'all')}', {year}, {count or 0}, {count == 0})"
        for place, counts in places.items()
        for year, count in enumerate(counts, 2018)
    )
    return {
        "intermediate.yearly_series": f"""
            select *, {condition}::varchar as condition, 1e3 as person_years, 1e3 as whole_years, 1e0 as share_covered
            from (values {values}) as given(by_column, label, year, cases, has_zero_rows)"""
    }


@pytest.mark.parametrize(
    ("series", "years"),
    [
        (yearly_series(all=(15, _, 40)), [2019]),
        (yearly_series(all=(14, _, 40)), []),
        (yearly_series(all=(60, 0, 60)), []),
        (yearly_series(all=(200, 5, 200)), [2019]),
        (yearly_series(all=(200, 7, 200)), []),
        (yearly_series("'Flu'", all=(20, _, 40)), [2019]),
        (yearly_series("'Flu'", all=(19, _, 40)), []),
        (yearly_series("'Flu'", all=(_, _, 90, 90)), []),
        (yearly_series("'Flu'", all=(90, _, 90, _)), []),
        (yearly_series(Oak=(16, 16), Elm=(_, _)), [2018, 2019]),
        (yearly_series(Oak=(14, 14), Elm=(_, _)), []),
        (yearly_series(Oak=(50, 50, 50), Elm=(16, 16, _)), [2020]),
        (yearly_series(Oak=(50, 50, 25), Elm=(16, 16, _)), []),
    ],
    ids=[
        *("feed", "small feed", "stated zero", "strays", "more than strays", "condition", "rare condition"),
        *("new disease", "comes and goes", "place never", "rare everywhere", "place", "all fall together"),
    ],
)
def test_absent_cases(audit, series, years):
    assert audit("cases_are_present", series, "year", ["count"]) == [(year,) for year in years]


@pytest.mark.parametrize(
    ("before", "after", "is_warned"),
    [(1000, 1260, True), (1260, 1000, True), (1000, 1240, False), (500, 990, False)],
)
def test_a_population_that_jumps(audit, before, after, is_warned):
    series = f"""
        select null as condition, '' as by_column, '' as label, 1 as share_covered, *
        from (values (2019, {before}), (2020, {after})) as given(year, whole_years)"""
    found = audit("population_is_steady", {"intermediate.yearly_series": series}, "year")
    assert found == [(2019,), (2020,)] * is_warned


@pytest.mark.parametrize(
    ("age", "cases", "is_warned"), [(90, 39, True), (90, 38, False), (96, 39, False), (99, 39, True)]
)
def test_a_pile_on_one_age(audit, age, cases, is_warned):
    """Above 9 cases, a pile is 3 x 9 + 3 x sqrt(9) + 3 = 39. Only 99 is suspect in the open band."""
    tables = {
        "intermediate.stated_ages": f"age,cases\n{age - 2},9\n{age - 1},4\n{age},{cases}",
        "intermediate.age_cuts": "cut_age\n0\n95",
    }
    assert audit("ages_are_not_top_coded", tables, "code", ["age"]) == [("top-coded-age",)] * is_warned


@pytest.mark.parametrize(
    ("counts", "is_warned"),
    [
        ([3, 9, 14, 22, 23, 30], True),
        ([3, 9, 14, 22, 23], False),
        ([3, 9, 14, 22, 23, 30, 29], False),
        ([1, 2, 4, 8, 16, 32], False),
        ([50, 56, 61, 69, 70, 77], False),
    ],
    ids=["five rises", "four", "a fall", "steepening", "not doubling"],
)
def test_running_totals(audit, counts, is_warned):
    reports = f"""
        select 'Flu' as condition, 2020 as year, 'a.csv' as file, 'F' as sex, 0 as age, 5 as age_to,
            '' as unread_groups, '' as unread_period, null as set_aside, null as case_id, null::date as report_date,
            unnest({counts}) as count, date '2020-01-01' + 7 * unnest(range({len(counts)}))::integer as event_date"""
    found = audit("counts_are_not_cumulative", {"intermediate.cases_validated": reports}, "code", ["count"])
    assert found == [("running-totals",)] * is_warned


@pytest.mark.parametrize(("alike", "is_warned"), [(7, True), (6, False)])
def test_two_lists_that_mostly_agree(audit, alike, is_warned):
    """Both have a case on each of ten days, and its age is the same on the first and last few."""
    reports = f"""
        select 'Flu' as condition, 2020 as year, date '2020-03-01' + line::integer as event_date, 'F' as sex,
            case when line between 1 and {10 - alike} then table_key else 0 end as age,
            null as age_to, null as birth_date, null as person_id, table_key, table_key as table_name, line
        from range(10) as lines(line), range(2) as tables(table_key)"""
    tables = {"intermediate.tabled_cases": reports}
    found = audit(
        "intermediate.copied_extracts", tables, "year", ["event_date", "age"], case_tables=["a", "b"]
    )
    assert found == [(2020,)] * is_warned


@pytest.mark.parametrize(("days_apart", "is_warned"), [(22, True), (21, False)])
def test_daily_reports_that_stop_and_resume(audit, days_apart, is_warned):
    tables = {
        "intermediate.report_days": f"""
            select 2020 as year, date '2020-01-01' + day::integer as event_date, 0 as undated_cases
            from range(100) as days(day) where day <= 30 or day >= 30 + {days_apart}""",
        "facts.periods": "year,first_covered,last_covered,last_day\n2020,2020-01-01,2020-12-31,2020-12-31",
    }
    assert audit("reports_have_no_gap", tables, "code") == [("absent-days",)] * is_warned


def two_places(silent_weeks, cases):
    """Elm has so many cases a week for two years, and Oak ten times that. Elm falls silent in the second."""
    return {
        "facts.week_counts": f"""
            select 'Flu' as condition, area, date '2019-01-07' + 7 * week::integer as week_start,
                year(week_start) as year, {cases} * if(area = 'Oak', 10, 1) as cases
            from (values ('Oak'), ('Elm')) as places(area), range(104) as weeks(week)
            where area = 'Oak' or week not between 61 and 60 + {silent_weeks}""",
        "intermediate.weeks": "select distinct week_start, week(week_start) as week from facts.week_counts",
    }


@pytest.mark.parametrize(
    ("weeks", "cases", "is_warned"),
    [(8, 5, True), (6, 5, True), (5, 5, False), (16, 2, True), (14, 2, False)],
)
def test_a_place_that_falls_silent(audit, weeks, cases, is_warned):
    """It should have had 30 cases."""
    found = audit("weeks_are_present", two_places(weeks, cases), "label, year", first=STATED, by=cols("area"))
    assert found == [("Elm", 2020)] * is_warned


def test_a_week_with_both_a_case_and_a_gap_counts_once(audit):
    """As when only one of Elm's hospitals has the gap."""
    tables = two_places(8, 5)
    tables["intermediate.gap_weeks"] = "select *, true as is_silent from facts.week_counts where area = 'Elm'"
    found = audit("weeks_are_present", tables, "label, year", first=STATED, by=cols("area"), has_gaps=True)
    assert found == [("Elm", 2020)]


@pytest.mark.parametrize(("cases", "years"), [(61, [(2018,)]), (60, [])])
def test_a_condition_that_trebles_as_the_codes_change(audit, cases, years):
    tables = yearly_series("'Stroke'", all=(20, cases))
    tables["intermediate.code_counts"] = "year,cases,is_last_year\n2018,51,true\n2018,49,false"
    assert audit("coding_is_steady", tables, "year", code_ranges=["I64"]) == years


@pytest.mark.parametrize(
    ("unrelated", "reports", "is_warned"), [(3, 12, True), (3, 13, False), (2, 2, False)]
)
def test_corrections_that_look_like_other_people(audit, unrelated, reports, is_warned):
    superseded = f"""
        select range < {unrelated} as looks_unrelated, false as lost_for_want_of_a_date from range({reports})"""
    found = audit("corrections_are_sound", {"intermediate.superseded_reports": superseded}, "code")
    assert found == [("unrelated-corrections",)] * is_warned


@pytest.mark.parametrize(("file", "is_warned"), [("registry", True), ("cases.csv", False)])
def test_corrections_of_one_day_from_a_source_in_no_order(audit, file, is_warned):
    superseded = (
        f"file,winner,in_latest_report,looks_unrelated,lost_for_want_of_a_date\n{file},1,true,false,false"
    )
    tables = {"intermediate.superseded_reports": superseded}
    found = audit("corrections_are_sound", tables, "code", unordered_files=["registry"])
    assert found == [("unordered-corrections",)] * is_warned


def test_every_threshold_is_explained_and_read():
    templates = [path.read_text(encoding="utf-8") for path in shipped("sql").rglob("*.sql")]
    python = [path.read_text(encoding="utf-8") for path in Path(midyear.__file__).parent.rglob("*.py")]
    for block in (shipped("sql") / "thresholds.toml").read_text(encoding="utf-8").split("\n\n[")[1:]:
        section, *lines = block.splitlines()
        readers = "".join(text for text in templates if f"thresholds.{section[:-1]}" in text)
        for line in lines:
            name = line.split()[0]
            is_read = re.search(rf"\.{name}\b", readers) or any(
                f'["{section[:-1]}"]' in text and f'["{name}"]' in text for text in python
            )
            assert "  # " in line and is_read, line
