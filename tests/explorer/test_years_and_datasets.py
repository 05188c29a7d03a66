"""Years that start in another month, several datasets, and stated gaps."""

import pytest
from report_support import FROM_JULY, GAPS, TWO_DATASETS, altered, run_registry
from support import Project, command

CASES, DEATHS = "Lung (incidence)", "Lung (mortality)"


@pytest.fixture(scope="module")
def registry(tmp_path_factory):
    return run_registry(Project(tmp_path_factory.mktemp("registry")))


def explored(registry, tmp_path, *changes):
    project = altered(registry, tmp_path / "copy", *changes)
    assert command("explore", project.folder).returncode == 0
    return project.folder / "output/explorer.html"


def test_a_year_from_july_is_printed_as_two_and_has_its_own_weeks(registry, visit, tmp_path):
    page = explored(registry, tmp_path, FROM_JULY)
    reader = visit(page)
    assert reader.texts("[name='by.year'] option")[:2] == ["2017/18", "2018/19"]
    assert reader.table()[0][0] == "2017/18" and reader.csv()[0]["year"] == "2017"
    assert reader.choose("by.years_pooled", "3 years").table()[0][0] == "2017/18 to 2019/20"
    reader = visit(page, measure="trends.apc", view="table")
    assert "2017/18" in reader.text("#result") and "2022/23" in reader.text("#result")
    reader = visit(page, view="weeks", by_year=2021)
    weeks = [row[0] for row in reader.table()]
    assert reader.text("#title").endswith("2021/22")
    assert (len(weeks), weeks[0], weeks[-1]) == (53, "2021-06-28", "2022-06-27")


def test_each_dataset_has_its_own_years_and_nouns(registry, visit, tmp_path):
    reader = visit(explored(registry, tmp_path, *TWO_DATASETS), topic=f"condition:{DEATHS}")
    assert reader.table()[-1][0] == "2021 (part)" and "2020" in reader.text("#headlines")
    assert "Deaths" in reader.texts("thead th") and "Limited to males" in reader.text("#subtitle")
    reader.choose("topic", CASES)
    assert [row[0] for row in reader.table()[-2:]] == ["2021", "2022"] and "Cases" in reader.texts("thead th")


def test_a_gap_is_said_and_is_neither_a_zero_nor_hidden(registry, visit, tmp_path):
    page = explored(registry, tmp_path, *GAPS)
    reader = visit(page, view="weeks")
    assert reader.table()[9][1].startswith("n/r")
    assert "No reports were received in all or part of this week" in reader.text("#notes")
    assert "Some places did not report" in reader.text("#notes") and "idden" not in reader.text("#notes")
    reader = visit(page, measure="crude_rates.cases", by_county="Cedar")
    assert reader.table()[-1][1].startswith("n/r") and "in this period" in reader.text("#notes")
