"""Turning trends, maps, life expectancy and inequality in the report."""

import json
import re

import pytest
from report_support import blocks, content_of, figure, findings, pdf_text, written

from midyear import ConfigError
from midyear.outputs.maps import Outline
from midyear.outputs.report.canvas import HALF, draw
from midyear.outputs.report.content import Table
from midyear.outputs.report.map_chart import AreaMap
from midyear.outputs.report.number import Number

MAP = '[report]\nmaps.area = { path = "map.json", property = "name" }'


def test_the_demos_findings(demo_report, snapshot):
    snapshot("demo", demo_report)


def test_the_demos_turn_is_drawn_but_not_in_an_earlier_year(demo, demo_report):
    report = demo_report
    assert [year for year, _ in figure(report, "Campylobacteriosis", "by year").chart.fit] == [
        2015,
        2020,
        2024,
    ]
    earlier = content_of(demo, 2022)
    assert not figure(earlier, "Campylobacteriosis", "by year").chart.fit
    assert not [text for text in findings(earlier, "Campylobacteriosis") if "trend" in text]


def test_life_expectancy_and_inequality_are_the_released_figures(demo, demo_report):
    report, now = demo_report, "year = 2024 and years_pooled = 1 and district = 'All' and sex = 'All'"
    years = demo.value(f"select life_expectancy from release.life_expectancy where {now} and age_from = 0")
    assert float(re.search(r"was (\S+) years", findings(report, "Life expectancy")[0])[1]) == years
    lost = demo.value(f"select years_lost from release.years_lost where {now} and condition = 'All deaths'")
    assert blocks(report, "Life expectancy", Table)[-1].rows[0][2].value == lost
    ratio = demo.value(f"select rii from release.inequality where {now} and condition = 'All deaths'")
    assert float(re.search(r"(\S+) times as high", findings(report, "Inequality")[0])[1]) == ratio


def test_short_sections_share_a_page(demo, tmp_path):
    [births] = [
        page for page in pdf_text(written(demo, tmp_path, "pdf")).split("\f") if "Births per 1,000" in page
    ]
    assert len([line for line in births.splitlines() if line.strip()]) > 25


def mapped(project, names, config=""):
    square = [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]
    features = [
        {
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [[[x + i, y] for x, y in square]]},
        }
        for i, name in enumerate(names)
    ]
    counts = {"Ash": 300, "Birch": 100, "Cedar": 3, "Dale": 14, "01001": 200, "Fir": 50}
    return project.file("map.json", json.dumps({"features": features})).write(
        config + MAP,
        cases="year,area,count\n" + "\n".join(f"2020,{area},{n}" for area, n in counts.items()),
        population="year,area,population\n" + "\n".join(f"2020,{area},100000" for area in counts),
    )


@pytest.mark.slow
def test_a_map_hatches_hidden_areas_and_the_run_names_those_without_a_shape(project, tmp_path):
    mapped(project, ["ASH", "Birch", "Cedar", "Dale", 1001]).run(report=True)
    assert project.warning("areas-unmapped").endswith("has no shape whose name is 'Fir'.")
    page = project.result.report.read_text(encoding="utf-8")
    assert "Map of the crude rate by area" in page and "<pattern" in page and ">Hidden<" in page
    assert "Map of the crude rate by area" in pdf_text(written(project, tmp_path, "pdf"))


@pytest.mark.slow
def test_a_broken_map_stops_the_run_with_its_cause(project):
    with pytest.raises(ConfigError, match="report.maps.area: 'map.json' is not GeoJSON"):
        mapped(project, ["Ash"]).file("map.json", "{").run()


@pytest.mark.parametrize(
    ("values", "is_ratio", "expected"),
    [
        (
            [0.5, 0.95, 1.25, None],
            True,
            {"Under 0.80": "a", "0.95 to under 1.05": "b", "1.25 and over": "c", "No value": "d"},
        ),
        ([0, 0, 0, 7.5], False, {"Under 7.5": "abc", "7.5 and over": "d"}),
        ([4, 4], False, {"4.0": "ab"}),
    ],
)
def test_each_area_is_in_the_class_that_the_key_gives(values, is_ratio, expected):
    numbers = dict(zip("abcd", map(Number, values), strict=False))
    chart = AreaMap(
        dict.fromkeys(numbers, Outline([[[[0, 9, 9, 0], [0, 0, 9, 0]]]], [5, 2])), numbers, is_ratio
    )
    assert {label: "".join(areas) for label, (_, areas) in chart.fills().items() if areas} == expected
    assert all(label in draw(chart, HALF, "map") for label in expected)


@pytest.mark.slow
def test_a_projects_own_table_with_a_later_name_is_not_read_as_ours(project):
    model = "-- release: without_counts()\n-- labels: said\n-- report: table\nselect 'my own words' as said"
    for name in ("joinpoint", "life_expectancy", "smoothed_smr", "cumulative_risk", "years_lost"):
        project.file(f"sql/{name}.sql", model)
    page = mapped(project, ["Ash", "Birch"]).run(report=True).result.report.read_text(encoding="utf-8")
    assert page.count("my own words") == 5


@pytest.mark.slow
def test_a_gradient_too_steep_for_a_ratio_is_still_told(project, snapshot):
    project.write(
        '[rates]\nby = ["fifth"]\n[measures]\ninequality.fifth = [1, 2, 3]',
        cases="year,fifth,age_group,count\n2020,1,0,20\n2020,2,0,40\n2020,3,0,620",
        population="year,fifth,age_group,population\n" + "\n".join(f"2020,{n},0,100000" for n in (1, 2, 3)),
    ).run()
    report = content_of(project)
    assert " 900.0 " in findings(report, "Inequality")[0]
    snapshot("steep_gradient", report)
