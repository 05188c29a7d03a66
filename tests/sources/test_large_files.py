"""A large CSV file is parsed by Arrow, and its labels become keys. Here every file counts as large."""

import csv
import datetime
import io
import random

import pytest
from support import Project

from midyear.core import text_table
from midyear.engines.duckdb import parsing
from midyear.engines.duckdb.engine import DuckEngine
from midyear.readers import clean

CONFIG = 'max_rejected = 1\n[rates]\nby = ["area", "sex"]\n'
POPULATION = "year,area,sex,population\n" + "".join(
    f"2021,{area},{sex},1000\n" for area in ("North", "Åland", '"St, Mary\'s"') for sex in "FM"
)
AREAS = {"North": "North", " north": "North", "Åland": "Åland", "St, Mary's": "St, Mary's", "": "Unknown"}
SEXES = {"F": "Female", "m": "Male", "": "Unknown"}
AGES = {"7": 7, "070": 70, "": None} | {f"{age} years": age for age in range(20, 40)}
RECORDS = "select line, case_id, event_date, area, sex, age from staging.cases order by record"


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(text_table, "LEAST_BYTES_IN_BLOCKS", 0)
    monkeypatch.setattr(clean, "BLOCK", 100)
    monkeypatch.setattr(parsing, "BATCH", 200)


def cases(first_line=2):
    """A file's bytes, and the records that it holds."""
    draw, text, records = random.Random(1), io.StringIO(), []
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["case_id", "remark", "event_date", "area", "sex", "age"])
    for n in range(200):
        area, sex, age = (draw.choice(list(labels)) for labels in (AREAS, SEXES, AGES))
        day, name = datetime.date(2021, 1, 1) + datetime.timedelta(n), f"\ufeff{n}" if n % 2 else f'a"{n}'
        writer.writerow([name, "x,y", day, area, sex, age])
        records.append((first_line + n, name, day, AREAS[area], SEXES[sex], AGES[age]))
    return text.getvalue().encode(), records


def kind_of(project, column):
    return project.value(f"select distinct typeof({column}) from landed.cases")


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("title", "gap", "footer"),
    [("", "", "\n" * 300), ("Notified cases\n\n", "", "\nSource: a register.\n"), ("", "\n", "")],
)
@pytest.mark.slow
def test_every_record_keeps_its_cells_and_its_line(project, title, gap, footer, ending):
    content, records = cases(2 + (title + gap).count("\n"))
    content = title + content.decode().replace("\n", "\n" + gap, 1) + footer
    content = content.replace("\n", ending).encode()
    project.write(CONFIG, population=POPULATION, cases=content).run("staging.cases")
    assert project.rows(RECORDS) == records
    assert kind_of(project, "area").startswith("ENUM")
    assert project.engine.columns("landed.cases")["area"] == "varchar"
    found = project.rows("select distinct area from staging.cases order by area")
    assert found == [("North",), ("St, Mary's",), ("Unknown",), ("Åland",)]


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_line_breaks_in_cells_cut_no_record(project, ending):
    content, records = cases()
    content = content.replace(b'"x,y"', b'"x\n\n""y"').replace(b", north,", b',"north\n",')
    lines = [number for number, line in enumerate(content.split(b"\n"), 1) if line.endswith(b',"x')]
    project.write(CONFIG, population=POPULATION, cases=content.replace(b"\n", ending.encode()))
    assert project.run("staging.cases").rows(RECORDS) == [
        (n, *r[1:]) for n, r in zip(lines, records, strict=True)
    ]
    assert kind_of(project, "area").startswith("ENUM")


def test_faults_in_the_last_block_are_rejected_as_written(project):
    content, records = cases()
    content += b"x,,2021-02-30,North,F,7\ny,,2021-03-01,South,F,7\nz,,2021-03-01,North,F,old"
    project.write(CONFIG, population=POPULATION, cases=content).run("staging.cases")
    assert project.rows(RECORDS) == records
    found = project.rows("select line, column_name, value from meta.rejects order by line")
    assert found == [(202, "event_date", "2021-02-30"), (203, "area", "South"), (204, "age", "old")]


def test_a_column_with_too_many_labels_stays_text(project, monkeypatch):
    monkeypatch.setattr(parsing, "MOST_KEYS", 4)
    content, records = cases()
    project.write(CONFIG, population=POPULATION, cases=content).run("staging.cases")
    assert project.rows(RECORDS) == records
    assert kind_of(project, "area") == "VARCHAR" and kind_of(project, "sex").startswith("ENUM")


def test_an_engine_that_keeps_text_lands_no_enum(project, monkeypatch):
    monkeypatch.setattr(DuckEngine, "keeps_text", True)
    project.write(CONFIG, population=POPULATION, cases=cases()[0]).run("staging.cases")
    assert project.value("select min(area[:2]) from staging.cases") == "No"


def test_where_sees_the_cells_as_text(project):
    content, records = cases()
    config = CONFIG + "[sources.cases]\nwhere = \"sex = '' and area[:2] = 'No'\""
    project.write(config, population=POPULATION, cases=content).run("staging.cases")
    rows = list(csv.DictReader(io.StringIO(content.decode())))
    kept = [r for r, row in zip(records, rows, strict=True) if (row["sex"], row["area"]) == ("", "North")]
    assert kept and project.rows(RECORDS) == kept


def test_entries_with_labels_of_their_own_add_up(project):
    config = CONFIG + '[[sources.cases]]\npath = "a.csv"\n[[sources.cases]]\npath = "b.csv"'
    header = "year,area,sex\n"
    project.write(
        config, population=POPULATION, a=header + "2021,Åland,M\n2021,North,F", b=header + "2021,North,F"
    )
    found = project.run("staging.cases").rows(
        "select area, sex, count(*) from staging.cases group by all order by 1"
    )
    assert found == [("North", "Female", 2), ("Åland", "Male", 1)]


@pytest.mark.slow
def test_the_warehouse_has_the_usual_types(tmp_path):
    content, records = cases()
    project = (
        Project(tmp_path).write(CONFIG, population=POPULATION, cases=content).run("crude_rates", threads=2)
    )
    assert project.rows(RECORDS) == records
    stored = project.rows("select distinct typeof(sex), typeof(age) from staging.cases")
    assert stored == [("ENUM('Female', 'Male', 'Unknown')", "INTEGER")]
    assert project.rows("select distinct typeof(condition), typeof(area) from crude_rates") == [
        ("VARCHAR",) * 2
    ]
