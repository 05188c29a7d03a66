import csv

import pytest

from midyear import ConfigError, DataError
from midyear.runs.status import read_status

POPULATION = "year,population\n2020,1000"
CASES = """
    case_id,person_id,event_date,birth_date,age
    SECRET1,SECRET2,2020-03-01,1951-07-19,
    SECRET3,SECRET4,2020-03-02,,=SECRET5
    SECRET6,SECRET7,2020-03-03,2020-11-24,
"""


def listed(project):
    with open(read_status(project.folder / "output", 1)["rejects_file"], encoding="utf-8-sig") as file:
        return [(row["file"], row["line"], row["column_name"], row["value"]) for row in csv.DictReader(file)]


@pytest.mark.slow
def test_a_failed_run_lists_its_rejects_as_text_until_one_publishes(project):
    with pytest.raises(DataError, match="listed in .*rejects.csv"):
        project.write(population=POPULATION, cases=CASES).run("staging.cases")
    assert listed(project) == [
        ("cases.csv", "3", "age", "'=SECRET5"),
        ("cases.csv", "4", "birth_date", "2020-11-24"),
    ]
    (project.folder / "output/rejects.csv").unlink()
    project.file("sql/broken.sql", "select nothing from crude_rates")
    with pytest.raises(ConfigError):
        project.write("max_rejected = 1").run("broken")
    assert len(listed(project)) == 2
    project.run("staging.cases")
    assert not (project.folder / "output/rejects.csv").exists()
    assert project.value("select value from meta.rejects where line = 3") == "=SECRET5"


@pytest.mark.slow
def test_without_keep_records_no_record_reaches_the_output(project):
    project.file("sql/line_list.sql", "select case_id from staging.cases")
    with pytest.raises(DataError):
        project.write("keep_records = false", population=POPULATION, cases=CASES).run("staging.cases")
    assert listed(project) == [("cases.csv", "3", "age", ""), ("cases.csv", "4", "birth_date", "")]
    project.write("keep_records = false\nmax_rejected = 1").run()
    assert project.rows("select line, value from meta.rejects") == [(3, None), (4, None)]
    assert "line_list reads person-level rows" in project.warnings
    tables = [name if "." in name else f"main.{name}" for name in project.result.tables]
    texts = [str(project.rows(f"select columns(*)::varchar from {table}")) for table in tables]
    texts += [path.read_bytes().decode("latin-1") for path in (project.folder / "output").iterdir()]
    assert not [text for text in texts if "SECRET" in text or "1951-07-19" in text or "2020-11-24" in text]
