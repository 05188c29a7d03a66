"""Corrections, restated counts and repeats come out on Spark as they do on DuckDB."""

import pytest
from support import Project

pytestmark = pytest.mark.spark

COUNTS = """event_date,report_date,count
    2021-01-04,2021-01-11,60
    2021-01-04,2021-01-18,58
    2021-01-11,2021-01-18,{}
    2021-01-11,2999-01-01,5"""
PEOPLE = "person_id,event_date,condition\np,2021-01-04,C34\np,2021-01-04,C34"
TWINS = '[conditions]\nA = { codes = ["C34"] }\nB = { codes = ["C34"] }\n[measures]\ndeaths = ["B"]'


@pytest.mark.parametrize(
    ("config", "files"),
    [
        ('[cases]\ncounts = "net"', {"a": COUNTS.format(-70)}),
        ('[cases]\ncounts = "restated"', {"a": COUNTS.format(7)}),
        (TWINS, {"tumours": PEOPLE, "deaths": PEOPLE.replace("p,", "q,")}),
    ],
    ids=["net", "restated", "repeats"],
)
def test_both_engines_agree(spark, tmp_path, config, files):
    outcomes = []
    for name, options in [("duckdb", {}), ("spark", {"spark": spark})]:
        project = Project(tmp_path / name)
        project.write(f"max_rejected = 1\n{config}", population="year,population\n2021,9000")
        for file, content in files.items():
            project.file(f"cases/{file}.csv", content)
        project.run("crude_rates", "facts.week_counts", **options)
        outcomes.append((project.rows("select cases, note from crude_rates order by all"), project.warnings))
    assert outcomes[0] == outcomes[1]
