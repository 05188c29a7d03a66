import datetime
import random
import re

import pyarrow as pa
import pytest
from scipy import stats

from midyear.core import repeated_keys
from midyear.engines.distributions import evaluate
from midyear.engines.duckdb.engine import DuckEngine
from midyear.readers import open_table
from midyear.settings.engine import EngineSection
from midyear.settings.sources import SourceEntry

POPULATION = "year,population\n2021,1000"


@pytest.fixture
def engine(tmp_path):
    started = DuckEngine(tmp_path, EngineSection())
    yield started
    started.close()


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("gamma_quantile(0.3, 4)", stats.gamma.ppf(0.3, 4)),
        ("gamma_cdf(2, 4)", stats.gamma.cdf(2, 4)),
        ("gamma_tail(2, 4)", stats.gamma.sf(2, 4)),
        ("beta_quantile(0.3, 2, 5)", stats.beta.ppf(0.3, 2, 5)),
        ("beta_cdf(0.3, 2, 5)", stats.beta.cdf(0.3, 2, 5)),
        ("f_quantile(0.3, 2, 5)", stats.f.ppf(0.3, 2, 5)),
        ("f_cdf(3, 2, 5)", stats.f.cdf(3, 2, 5)),
        ("t_quantile(0.3, 5)", stats.t.ppf(0.3, 5)),
        ("t_cdf(1, 5)", stats.t.cdf(1, 5)),
        ("normal_quantile(0.3)", stats.norm.ppf(0.3)),
        ("normal_cdf(1)", stats.norm.cdf(1)),
    ],
)
def test_the_distribution_functions_take_their_arguments_as_documented(engine, sql, expected):
    assert engine.fetch(f"select {sql}") == [(pytest.approx(expected),)]


def test_null_and_infinity_come_out_as_null_from_any_slice():
    given = pa.chunked_array([pa.array([9.0, 9.0, 9.0, None, 0.5, 1.0]).slice(3), pa.array([0.5])])
    assert evaluate("normal_quantile", given).to_pylist() == [None, 0, None, 0]


@pytest.mark.parametrize("at_once", [7, 1000])
def test_repeats_are_found_in_whichever_share_they_fall(engine, monkeypatch, at_once):
    monkeypatch.setattr(repeated_keys, "HASHES_AT_ONCE", at_once)
    engine.create("raw.ids", "select id from range(50) as ids(id) union all values (null), (null)")
    assert not repeated_keys.may_repeat(engine, "raw.ids", "id", "id is not null")
    for repeated in range(10):
        engine.create(f"raw.more_{repeated}", f"from raw.ids union all select {repeated}")
        repeated_keys.create_repeated(engine, f"raw.found_{repeated}", f"raw.more_{repeated}", "id")
        assert engine.fetch(f"from raw.found_{repeated}") == [(repeated,)]


def test_dates_that_the_scan_parses_mix_with_those_that_it_leaves(project):
    days = [
        "2021-03-04",
        "2021/03/05",
        "2021-03-06T23:00:00-05:00",
        "25/03/2021",
        "2021-02-30",
        "0021-03-04",
        "",
    ]
    project.write(
        "max_rejected = 1",
        population=POPULATION,
        cases="n,event_date\n" + "\n".join(f"1,{day}" for day in days),
    ).run("staging.cases")
    assert project.rows("select event_date from staging.cases order by line") == [
        (datetime.date(2021, 3, day),) for day in (4, 5, 6, 25)
    ]
    assert project.rows("select line, value from meta.rejects") == [
        (6, "2021-02-30"),
        (7, "0021-03-04"),
        (8, ""),
    ]


@pytest.mark.parametrize("odd", ["", "9999-12-31", "2021-02-30", "2021-03-4x", "2021-03-04x", "epoch     "])
@pytest.mark.slow
def test_one_odd_cell_among_iso_dates_is_rejected_as_written(project, odd):
    cases = f"n,event_date\n1,2021-03-04\n2,{odd}\n3,2021-12-31"
    project.write("max_rejected = 1", population=POPULATION, cases=cases).run("staging.cases")
    assert project.rows("select line, day(event_date) from staging.cases order by line") == [(2, 4), (4, 31)]
    assert project.rows("select line, value from meta.rejects") == [(3, odd)]


@pytest.mark.slow
def test_the_scan_never_makes_a_date_of_damaged_text(engine, tmp_path, monkeypatch):
    draw, path, shaped = random.Random(3), tmp_path / "cases.csv", 0
    for _ in range(150):
        letters = list("2021-11-12")
        for place in draw.sample(range(10), draw.choice([1, 2])):
            letters[place] = draw.choice("0129-- x:T")
        cell = "".join(letters)
        path.write_text(f"n,day\n1,{cell}\n")
        text = open_table(path, path.name, SourceEntry(), lambda header: header in ("n", "day"), tmp_path)
        shaped += bool(re.fullmatch(r"....-..-.\d", cell))
        monkeypatch.setattr("midyear.core.text_table.LEAST_BYTES_IN_BLOCKS", draw.choice([0, 100]))
        engine.scan("raw.file", [text], [1], [1])
        [(day, rest)] = engine.fetch("select day1, rest1 from raw.file")
        engine.drop("raw.file")
        assert (day is None) != (rest is None)
        assert day is None or [day.year, day.month, day.day] == [int(part) for part in cell.split("-")]
    assert shaped > 30


def test_threads_that_share_a_distribution_function_keep_its_order(engine):
    found = engine.fetch(
        "select gamma_quantile(0.3, shape) from range(1, 5001) as shapes(shape) order by shape"
    )
    assert [value for (value,) in found] == pytest.approx(stats.gamma.ppf(0.3, range(1, 5001)))


@pytest.mark.parametrize(
    ("option", "day"),
    [
        ('date_format = "%Y/%d/%m"', datetime.date(2021, 4, 3)),
        ('values = { event_date = { "2021/03/04" = "2021-12-25" } }', datetime.date(2021, 12, 25)),
        ("where = \"event_date = '2021/03/04'\"", datetime.date(2021, 3, 4)),
    ],
)
@pytest.mark.slow
def test_options_see_a_date_as_it_is_spelt(project, option, day):
    project.write(f"[sources.cases]\n{option}", population=POPULATION, cases="n,event_date\n1,2021/03/04")
    assert project.run("staging.cases").value("select event_date from staging.cases") == day


def test_a_timestamp_that_is_also_the_identifier_keeps_its_time(project):
    project.write(
        '[sources.cases]\ncolumns = { case_id = "seen", event_date = "seen" }',
        population=POPULATION,
        cases="n,seen\n1,2021-03-04 10:00:00\n2,2021-03-04 11:00:00",
    )
    assert project.run("staging.cases").rows(
        "select case_id, day(event_date) from staging.cases order by 1"
    ) == [
        ("2021-03-04 10:00:00", 4),
        ("2021-03-04 11:00:00", 4),
    ]
