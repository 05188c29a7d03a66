"""What the report says, on counts whose story is known."""

import re

import pytest
from report_support import altered, blocks, content_of, figure, findings, outline
from support import Project

from midyear.outputs.report.content import Facts, Paragraph

YEARS = range(2019, 2024)
AREAS = ("East", "North", "West")
CELLS = [(y, a, s, g) for y in YEARS for a in AREAS for s in ("Female", "Male") for g in ("0-49", "50+")]
CONFIG = """
[cases]
statuses = ["confirmed"]
covers = [2019-01-01, 2023-03-31]
[rates]
confidence = 0.9
interval = "tiwari"
standards = ["segi1960", "us2000"]
[release]
threshold = 5
"""


def count(condition, year, area, sex):
    if condition == "Clear":  # rising by a fifth a year, doubled in males, and by 1 : 2 : 3 across the areas
        return round(100 * 1.2 ** (year - 2019)) * (1 + (sex == "Male")) * (1 + AREAS.index(area))
    return 20 + (year % 2) + (area == "West") + (sex == "Male")


@pytest.fixture(scope="module")
def region(tmp_path_factory):
    cases = [
        f"{c},{y},{a},{s},{g},{count(c, y, a, s)},confirmed"
        for c in ("Clear", "Level")
        for y, a, s, g in CELLS
    ]
    people = [f"{y},{a},{s},{g},50000" for y, a, s, g in CELLS if y < 2022]
    return (
        Project(tmp_path_factory.mktemp("region"))
        .write(
            CONFIG,
            cases="\n".join(["condition,year,area,sex,age_group,count,status", *cases]),
            population="\n".join(["year,area,sex,age_group,population", *people]),
        )
        .run()
    )


@pytest.fixture(scope="module")
def report(region):
    return content_of(region)


def test_only_the_differences_that_the_intervals_support_are_called_real(report, snapshot):
    snapshot("clear_and_level", report)


def test_the_findings_have_the_counts_and_rates(report):
    level, sexes, *_ = (re.findall(r"\d[\d,.]*\d", text) for text in findings(report, "Clear"))
    # 173 × (1 + 2) × (1 + 2 + 3) in each of two bands, among 600,000 people.
    assert level[:3] == ["6,228", "2022", "1,038.0"]
    assert sexes == ["1,384.0", "692.0"]


def test_the_latest_complete_year_is_the_default_and_a_part_year_is_provisional(region, report, snapshot):
    assert (report.year, report.provisional) == (2022, "")
    running = content_of(region, 2023)
    assert figure(running, "Clear", "by year").chart.partial == [2023]
    snapshot("part_year", running)


def test_an_earlier_year_tells_nothing_of_later_ones(region):
    report = content_of(region, 2020)
    assert list(figure(report, "Clear", "by year").chart.ticks) == [2019, 2020]
    assert "2022" not in outline(report)


def test_a_warehouse_whose_catalogue_has_no_layouts_gives_the_same_report(region, report, tmp_path):
    older = altered(region, tmp_path / "copy", {}, "update meta.catalogue set report = null")
    assert content_of(older).sections == report.sections


def test_methods_describe_the_run_even_after_the_config_is_edited(region, tmp_path):
    edited = altered(region, tmp_path / "copy", {})
    edited.file("midyear.toml", 'title = "Edited"\n[rates]\nper = 1000\ninterval = "dobson"')
    report = content_of(edited)
    methods = dict(entry for facts in blocks(report, "Methods", Facts) for entry in facts.entries)
    assert report.title == "Edited"
    assert "Segi 1960" in methods["Adjusted rates"] and "Tiwari" in methods["Adjusted rates"]
    assert "per 100,000" in methods["Crude rates"] and "90%" in methods["Crude rates"]
    assert "confirmed" in methods["What is counted"] and "from 1 to 4" in methods["Confidentiality"]
    assert region.value("select config_hash from meta.runs") in methods["Settings"]


def test_carried_populations_are_owned_up_to(report):
    [paragraph] = blocks(report, "Data quality", Paragraph)
    assert "populations for 2022 were carried" in paragraph.text
