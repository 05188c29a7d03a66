"""`init` alone on each publisher's layout."""

import tomllib
from pathlib import Path

import pytest
import xlsxwriter
from support import command

from midyear.sources.init.recipes import recipes

LAYOUTS = tomllib.loads(Path(__file__).with_name("layouts.toml").read_text(encoding="utf-8"))
SAVINGS = {
    "as issued": lambda text: text.encode(),
    "again on Windows": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
}
QUICK = (next(iter(LAYOUTS)), 0, "as issued")


def write(project, files, save):
    for name, content in files.items():
        if isinstance(content, str):
            project.file(name, save(content.replace("|", "\t")))
            continue
        with xlsxwriter.Workbook(project.folder / name, {"strings_to_numbers": True}) as book:
            for title, text in content.items():
                sheet = book.add_worksheet(title)
                for row, line in enumerate(text.splitlines()):
                    sheet.write_row(row, 0, line.split("|"))


def people(project):
    columns = {name for name, *_ in project.rows("describe denominators")}
    area = "area" if "area" in columns else "''"
    return project.rows(
        f"select year, {area}, sex, age_group, sum(population) from denominators group by all order by all"
    )


def test_every_recipe_has_a_layout_here():
    assert LAYOUTS.keys() == recipes().keys()


@pytest.mark.parametrize(
    ("recipe", "number", "saving"),
    [
        pytest.param(name, i, saving, marks=() if (name, i, saving) == QUICK else pytest.mark.slow)
        for name in LAYOUTS
        for i in range(len(LAYOUTS[name]))
        for saving in SAVINGS
    ],
)
def test_a_publishers_file_is_read_with_nothing_to_settle(project, recipe, number, saving):
    layout = LAYOUTS[recipe][number]
    write(project, layout["files"], SAVINGS[saving])
    said = command("init", project.folder).stdout
    assert recipes()[recipe]["title"] in said
    assert "TO SETTLE" not in said
    project.run("denominators", *(["staging.cases"] if "cases" in layout else []))
    if "cases" in layout:
        cases = project.rows(
            'select condition, year, sum("count") from staging.cases group by all order by all'
        )
        assert cases == list(map(tuple, layout["cases"]))
    if "people" in layout:
        assert people(project) == list(map(tuple, layout["people"]))


@pytest.mark.parametrize(
    ("name", "text", "question"),
    [
        ("demo_r_d2jan.tsv", "unit,geo\\time|2020\nNR,AT11|7\nNR,AT111|4", "several levels of NUTS"),
        ("demo_pjan.tsv", "unit,geo\\time|2020\nTHS,AT|7", "not plain numbers"),
        ("counties.csv", "SUMLEV,STNAME,CTYNAME,YEAR,TOT_MALE,TOT_FEMALE\n50,A,B,2,3,4", "YEAR is a code"),
    ],
)
@pytest.mark.slow
def test_a_recipe_asks_what_its_file_does_not_settle(project, name, text, question):
    write(project, {name: text}, str.encode)
    command("init", project.folder)
    assert question in command("run", project.folder).stderr


@pytest.mark.slow
def test_a_confidential_figure_of_eurostats_is_masked(project):
    rows = "unit,sex,geo,TIME_PERIOD,OBS_VALUE,CONF_STATUS\nNR,F,PT,2020,,C\nNR,M,PT,2020,8,"
    people = "year,area,sex,population\n2020,PT,F,100\n2020,PT,M,100"
    write(project, {"demo_magec.csv": rows, "population.csv": people}, str.encode)
    command("init", project.folder)
    found = project.run("crude_rates").rows(
        "select sex::text, cases from crude_rates where area = 'PT' order by 1"
    )
    assert found == [("All", None), ("Female", None), ("Male", 8)]
