"""Arrays and lists of codes, however they arrive."""

import json

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from postgres import MISSING, running

CONDITIONS = '[conditions]\nBreast = { codes = ["C50"] }\nHeart = { codes = ["I21"] }\n'
SPLIT = '[sources.cases]\ncode_separator = ","\n'
LISTS = [["C50", "I21"], ["I21", None, "C50.9"], ["C50"], [None], [], None]
SAVED = 'year,condition\n2020,"{C50,I21}"\n2020,"{I21,NULL,C50.9}"\n2020,{C50}\n2020,{NULL}\n2020,{}\n2020,'


def counts(project, config, **options):
    project.write(config, population="year,population\n2020,1000").run("crude_rates", **options)
    return dict(project.rows("select condition, cases from crude_rates"))


def save(project, kind, lists):
    rows = pa.table({"year": [2020] * len(lists), "condition": lists})
    if kind == "parquet":
        pq.write_table(rows, project.folder / "cases.parquet")
    elif kind == "json":
        project.file("cases.json", json.dumps(rows.to_pylist()))
    else:
        with duckdb.connect(project.folder / "cases.duckdb") as db:
            db.from_arrow(rows).create("cases")


@pytest.mark.parametrize("kind", ["parquet", "json", "duckdb"])
def test_each_code_of_a_list_counts(project, kind):
    save(project, kind, LISTS)
    assert counts(project, CONDITIONS + SPLIT) == {"Breast": 3, "Heart": 2}


def test_an_array_that_postgres_saved_as_csv(project):
    assert counts(project.file("cases.csv", SAVED), CONDITIONS + SPLIT) == {"Breast": 3, "Heart": 2}


@pytest.mark.parametrize("kind", ["csv", "parquet"])
def test_a_list_that_is_not_split_counts_under_its_first_code_with_a_warning(project, kind):
    project.file("cases.csv", SAVED) if kind == "csv" else save(project, kind, LISTS)
    assert counts(project, CONDITIONS) == {"Breast": 2, "Heart": 1}
    assert project.warning("several-codes")


NAMES = [["Flu, avian", "Crohn's"], ['Type "B"', None, "Flu, avian"], ["Nullipara", "Crohn's"]]
NAMED = {"Flu, avian": 2, "Crohn's": 2, 'Type "B"': 1, "Nullipara": 1}


@pytest.mark.parametrize("kind", ["parquet", "json", "duckdb"])
def test_an_item_may_hold_commas_and_quotes(project, kind):
    save(project, kind, NAMES)
    assert counts(project, SPLIT) == NAMED


@pytest.mark.parametrize(
    ("cell", "separator"),
    [
        ("{A,B}", ","),
        ("{A,NULL,B}", ","),
        ("{{A,B},{NULL,A}}", ","),
        ("[0:1]={A,B}", ","),
        ("['A', None, 'B']", ","),
        ("['A' 'B']", " "),
        ("[[A], [B]]", ","),
        ("{A|B}", "|"),
    ],
)
def test_the_ways_to_write_an_array(project, cell, separator):
    project.file("cases.csv", f'year,condition\n2020,"{cell}"')
    assert counts(project, f'sources.cases.code_separator = "{separator}"') == {"A": 1, "B": 1}


@pytest.mark.slow
@pytest.mark.skipif(bool(MISSING), reason=str(MISSING))
def test_arrays_of_text_and_of_a_domain_from_postgres(project):
    with running() as server:
        server.sql("create domain word as text; create table t (names text[])")
        server.cursor().executemany("insert into t values (%s)", [[names] for names in NAMES])
        database = f'database = "postgresql://owner@127.0.0.1:{server.port}/postgres"'
        for kind in ("text[]", "word[]", "text"):
            query = f'query = "select 2020 as year, names::{kind} as condition from t"'
            assert counts(project, f"{SPLIT}{database}\n{query}") == NAMED
