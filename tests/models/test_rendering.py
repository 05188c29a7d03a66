"""Rendered SQL is fit to read, and means what the templates say."""

import datetime
import itertools
import re

import pytest
from support import READER, command

from midyear.core.table import Model
from midyear.models.templates import without_idle_tests
from midyear.runs.plan import make_graph, make_plan
from midyear.settings import load_settings
from midyear.sources.project import open_project

IDLE = r"\b(and true|true and|or false|false or|where true|when (true|false))\b"
PLAINEST = {
    "cases": "year,count\n2020,30",
    "population": "year,population\n2020,1000",
    "cohort": "time,outcome\n1,1",
}


@pytest.mark.parametrize("shape", ["demo", "plainest"])
def test_no_query_has_an_idle_test(request, project, tmp_path, shape):
    folder = request.getfixturevalue("demo").folder if shape == "demo" else project.write(**PLAINEST).folder
    opened = open_project(folder, load_settings(folder), datetime.date.today(), tmp_path)
    models = [table for table in make_plan(opened, make_graph(opened, "duckdb")) if isinstance(table, Model)]
    code = {model.name: " ".join(re.sub(r"'[^']*'|--.*", "", model.sql).split()) for model in models}
    assert (
        len(code) > 100
        and {name: found[0] for name, sql in code.items() if (found := re.search(IDLE, sql))} == {}
    )


def test_dropping_idle_tests_never_changes_an_answer():
    terms = [
        "a",
        "not b",
        "true",
        "false",
        "not false",
        "not true",
        "a = true",
        "b is false",
        "true = b",
        "(true and a)",
    ]
    joined = [
        f"{x} {p} {y} {q} {z}"
        for x, y, z in itertools.product(terms, repeat=3)
        for p in ("and", "or")
        for q in ("and", "or")
    ]
    values = "(values (true), (false), (null))"
    for tests in (joined[start : start + 500] for start in range(0, len(joined), 500)):
        sql = f"select {', '.join(tests)} from {values} as x(a), {values} as y(b) order by a, b"
        assert len(without_idle_tests(sql)) < len(sql)
        assert READER.execute(without_idle_tests(sql)).fetchall() == READER.execute(sql).fetchall()


def test_labels_and_comments_are_left_alone():
    sql = """select 'it''s x and true)' as "y or false)" -- z and true,\nfrom t"""
    assert without_idle_tests(sql) == sql


def test_compile_shows_any_query_formatted_and_it_gives_the_published_rows(demo):
    listed = {line.split()[0] for line in command("compile", demo.folder).stdout.splitlines()}
    assert {
        "audit.totals_add_up",
        "cells.crude_rates",
        "sums.survival",
        "release.smr",
        "meta.attrition",
    } <= listed
    assert "crude_rates" in command("compile", demo.folder, "audit.totals_add_up").stdout
    assert command("compile", demo.folder, "audit.absent").returncode == 2
    sql = command("compile", demo.folder, "release.denominators").stdout
    assert max(map(len, sql.splitlines())) <= 120
    assert demo.rows(f"from (\n{sql}\n) order by all") == demo.rows("from release.denominators order by all")
