"""What keeps the built-in SQL fit for an epidemiologist to audit."""

import datetime
import re

import pytest
from support import Project

from midyear.models.files import built_in_files
from midyear.models.parsing import renamed
from midyear.runs.plan import make_graph
from midyear.settings import load_settings
from midyear.sources.project import open_project


def test_every_macro_has_a_comment():
    macros = [
        (f"{file}: {name}", comment_end)
        for file in built_in_files()
        for comment_end, name in re.findall(r"(#}\n)?{%-? macro (\w+)", file.text)
    ]
    assert macros and [place for place, comment_end in macros if not comment_end] == []


@pytest.fixture(scope="module")
def graph(tmp_path_factory):
    folder = tmp_path_factory.mktemp("readable")
    Project(folder).write(cases="year,area,age\n2020,A,5", population="year,area,age,population\n2020,A,0,9")
    return make_graph(
        open_project(folder, load_settings(folder), datetime.date(2021, 1, 1), folder), "duckdb"
    )


@pytest.mark.parametrize("table", ["crude_rates", "specific_rates", "adjusted_rates", "smr", "rate_ratios"])
def test_a_rate_table_is_at_most_three_files_from_the_facts(graph, table):
    def files_of(name):
        return set() if name.startswith("facts.") else {name}.union(*map(files_of, graph.need(name).inputs))

    assert len(files_of(table)) <= 3


def test_a_stored_function_renames_only_whole_names():
    kept = """select 'it''s facts.a', "facts.a", my_gamma(1), artefacts.a  -- facts.a isn't read\n"""
    names = {"facts.*": "facts_*", "gamma": "parts.gamma"}
    assert renamed(f"{kept}, gamma(1) from facts.a", names) == f"{kept}, parts.gamma(1) from facts_a"
