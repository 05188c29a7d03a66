"""Years that start in another month, several datasets, and stated gaps."""

import re

import pytest
from report_support import (
    FROM_JULY,
    GAPS,
    TWO_DATASETS,
    Page,
    altered,
    blocks,
    content_of,
    figure,
    findings,
    pdf_text,
    run_registry,
    sheets,
    written,
)
from support import Project

from midyear.outputs.report.content import Facts, Table

pytestmark = pytest.mark.slow
CASES, DEATHS = "Lung (incidence)", "Lung (mortality)"


@pytest.fixture(scope="module")
def registry(tmp_path_factory):
    return run_registry(Project(tmp_path_factory.mktemp("registry")))


def methods(report):
    return dict(blocks(report, "Methods", Facts)[0].entries)


def test_a_year_from_july_is_printed_as_two_and_has_its_own_weeks(registry, tmp_path):
    project = altered(registry, tmp_path / "copy", FROM_JULY)
    report = content_of(project, 2021)
    assert report.edition == "Annual report 2021/22"
    assert figure(report, CASES, "by year").title.endswith("2017/18 to 2021/22")
    assert "2021/22 runs from 1 July 2021 to 30 June 2022" in methods(report)["Years"]
    # Both 1 July 2021 and 30 June 2022 are Thursdays, and each is in its ISO year's week 26.
    weekly = figure(report, CASES, "by week")
    assert [row[0] for row in weekly.data.rows] == [*range(26, 53), *range(1, 27)]
    assert (weekly.data.rows[0][1], weekly.data.rows[-1][1]) == ("28 June 2021", "27 June 2022")
    assert weekly.chart.axes.weeks == list(range(1, 54)) and weekly.chart.axes.ticks[28] == "1"
    assert 32 in weekly.chart.alerts and re.search(r"Alerts: weeks? .*\b5\b", weekly.alt)

    page = written(project, tmp_path, "html", 2021)
    text = Page(page).text.partition("What is counted")[0]
    undated = re.sub(r"\d+ [A-Z][a-z]+ 20\d\d|WHO 2000–2025", "", text)
    assert page.name == "report-2021.html" and re.findall(r".{0,30}\b20[12]\d\b(?!/\d\d)", undated) == []
    assert "By week, 2021-22" in sheets(written(project, tmp_path, "xlsx", 2021))


def test_the_excess_takes_the_weeks_of_a_year_from_july(registry, tmp_path):
    settings = FROM_JULY | {"measures": {"total_deaths": DEATHS}}
    excess = figure(content_of(altered(registry, tmp_path / "copy", settings), 2021), DEATHS, "Observed and")
    assert [row[0] for row in excess.data.rows] == [*range(26, 53), *range(1, 27)]


def test_each_dataset_has_its_own_years_nouns_and_methods(registry, tmp_path, snapshot):
    project = altered(registry, tmp_path / "copy", *TWO_DATASETS)
    report = content_of(project)
    assert report.year == 2020
    snapshot("two_datasets_2020", report)
    assert "MMWR" in figure(report, DEATHS, "by week").chart.axes.x_title
    assert "ISO" in figure(report, CASES, "by week").chart.axes.x_title
    assert methods(report)["The incidence data"] == (
        "Reports count whatever their status. The data cover 1 January 2017 to 31 December 2022."
    )
    assert re.search("is final.*within 30 days.*2017 to 30 June 2021", methods(report)["The mortality data"])
    assert [row[0] for row in blocks(report, "Methods", Table)[0].rows] == [CASES, DEATHS]

    snapshot("two_datasets_2021", content_of(project, 2021))
    report = content_of(project, 2022)
    snapshot("two_datasets_2022", report)
    assert [table.title for table in blocks(report, DEATHS, Table) if "2022" in table.title] == []
    [overview] = blocks(report, "Key findings", Table)
    assert [row[0] for row in overview.rows] == [CASES] and DEATHS in overview.note
    assert "do not cover 2022" in Page(written(project, tmp_path, "html", 2022)).text

    project.file("midyear.toml", f'[report.nouns]\n"{DEATHS}" = "fatalities"')
    assert " fatalities in 2020" in findings(content_of(project), DEATHS)[0]


def test_a_gap_is_said_and_is_neither_a_zero_nor_hidden(registry, tmp_path, snapshot):
    project = altered(registry, tmp_path / "copy", *GAPS)
    report = content_of(project)
    snapshot("gaps", report)
    assert "for county Cedar from 1 January 2022 to 31 December 2022" in methods(report)["Gaps in reporting"]

    page = Page(written(project, tmp_path, "html"))
    weeks = page.tables[CASES, "Cases by week, 2022"]
    assert weeks[10][2:4] == ["n/r", "n/r"] and weeks[12][2].endswith("‡")
    assert "n/r\u00a0No reports were received in all or part of this week." in page.text
    [counties] = [
        rows
        for (name, title), rows in page.tables.items()
        if name == CASES and "and rates by county" in title
    ]
    assert counties[-1][:3] == ["Cedar", "n/r", "n/r"]
    rows = sheets(written(project, tmp_path, "xlsx"))["By week, 2022"]
    week = next(row for row in rows if row[:2] == [CASES, 10])
    assert week[3] == "" and week[-1] == "No reports were received in all or part of this week."
    assert "Some places did not report" in " ".join(pdf_text(written(project, tmp_path, "pdf")).split())
