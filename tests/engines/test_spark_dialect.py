"""Queries whose plain translation would fail on Spark, or give another answer. DuckDB is the reference."""

from contextlib import closing

import pytest
from both_engines import first_difference

from midyear.core.engine import EngineError
from midyear.core.names import literal
from midyear.engines.distributions import FUNCTIONS
from midyear.engines.duckdb.engine import DuckEngine
from midyear.engines.spark.engine import SparkEngine
from midyear.settings.engine import EngineSection

pytestmark = pytest.mark.spark

SAMPLE = r"""
select id, g, n, cast(x as double) as x, t, cast(d as date) as d, cast(e as date) as e
from (values
    (1, 'a', 7, 2.5e0, 'a1b22', '2020-02-29', '2021-01-03'),
    (2, 'a', -7, 1.005e0, ' x\y ', '1582-10-10', '1600-03-01'),
    (3, 'b', 0, -3.5e0, 'Straße İΣ', '2024-12-30', '2024-01-31'),
    (4, 'b', null, null, null, null, null),
    (5, null, 2, 12345678.25e0, '2.5', '0001-01-01', '1899-12-31'),
    (6, 'b', 3, 0.000015e0, '2020', '1999-12-31', '2000-01-01')
) as given(id, g, n, x, t, d, e)
"""
AWKWARD_TEXT = ["${env:HOME}", r"a\tb\\", "it's", '"q" `b`', "{x} :p ?", "one\ntwo", "/* -- ;", "😀\u00a0"]
EXPRESSIONS = {
    "division": "n / 2, 1.0 / 3, n / 3.0, n // 2, x // 2, n % 3, x / n, 0 / n, 1 / nullif(n, 0), n * 0.1",
    "casts": """cast(x as integer), cast(n * 0.5 as bigint), try_cast(t as integer), try_cast(t as double),
        try_cast(t as date), cast(x as decimal(12, 2)), cast(n > 0 as integer), cast(x + 1 as bigint),
        cast('0x' || substr(md5(cast(id as varchar)), 1, 8) as bigint)""",
    "numbers as text": """cast(x as varchar), cast(n * 1e20 as varchar), cast(x / 1e120 as varchar), '' || x * 10,
        cast(floor(x) as varchar), cast(n / 1 as varchar), cast(x / 0 as varchar), cast(n * 1.50 as varchar)""",
    "rounding": "round(x), round(x, 2), round(x, -1), round(n * 0.25, 1), floor(x * 1e30), ceil(x), floor(n / 2)",
    "logarithms": "ln(n), log(n), log2(n), sqrt(n), power(n, 2), exp(n), isfinite(x / n), sign(x)",
    "nulls": "concat(t, n, d), concat_ws('-', t, n), t || n, greatest(n, 1), least(x, n), n is distinct from 2",
    "text": r"""trim(t), trim(chr(160) || t), ltrim(t, 'a '), upper(t), lower(t), strlen(t), length(t),
        left(t, -1), right(t, 2), substr(t, 2, 2), t like '%\y%', t not like 'a_b%', t ilike 'A%',
        split_part(t, 'b', 2), contains(t, '1'), t < 'a'""",
    "patterns": r"""regexp_matches(t, '\d\d$'), regexp_matches(t, 'A', 'i'), regexp_full_match(t, '\d|\d+'),
        regexp_matches(t || chr(10), '2$'), regexp_matches(t, '^[[:alpha:][]'), t similar to 'a.*', t ~ '1',
        regexp_replace(t, '\d', '$'), regexp_replace(t, '([a-z])(\d)', '\21\0'), regexp_extract(t, '\d+'),
        regexp_replace(t, '(\d)', '<\1>', 'g'), regexp_extract(t, '(b)(2)', 2)""",
    "dates": """e - d, e + n, e - cast(n as integer), (e - d) / 365.25, (e + 1) - (d + 2), d + interval 1 month,
        cast(e + n * interval 1 day as date), year(d), isodow(d), dayofweek(d), week(d), isoyear(e),
        dayofyear(e), last_day(d), make_date(year(e), 2, 28), cast(d as varchar), date_trunc('week', e),
        strftime(e, '%Y-%m-%d'), extract(month from e), date_part('year', e)""",
    "date_diff": ", ".join(
        f"date_diff('{unit}', d, e)" for unit in ("day", "week", "month", "quarter", "year")
    ),
    "lists": "len(generate_series(1, n)), len(range(0, n, 2))",
    "precedence": "(n > 0) = id in (1, 2), id between 1 and 2 = (n > 0), t || n + 1, -n * 2 // 3",
    "aliases": "n + 1 as m, m * 2 as twice, id + 1 as n, n as not_the_alias",
    "windows": """row_number() over (order by n, id), row_number() over (order by n desc, id), lag(n) over w,
        sum(n) over (w rows between 1 preceding and current row), count(distinct g) over (),
        count(*) filter (where n > 0) over w, last_value(n ignore nulls) over w""",
    "text from users": literal(AWKWARD_TEXT),
    "distributions": ", ".join(
        f"{name}({', '.join(['1 / id', 'n', '4'][: len(arguments)])})"
        for name, (_, arguments) in FUNCTIONS.items()
    ),
}
QUERIES = {
    **{
        name: f"select {columns} from sample window w as (partition by g order by id) order by sample.id"
        for name, columns in EXPRESSIONS.items()
    },
    "aggregates": """select g, sum(n), sum(n > 0), avg(n * 0.1), count(), median(n), quantile_cont(x, 0.25),
        quantile_disc(n, 0.5), arg_max(n, -id % 4), string_agg(t, ',' order by id desc), stddev_samp(x),
        count(*) filter (where n > 0), bool_and(n > 0) from sample group by all order by g""",
    "totals": "select g, n, grouping(g, n), count(*) from sample group by cube (g, n) order by all",
    "totals of no rows": """select coalesce(g, 'All') as g, grouping(g), count(g), sum(n)
        from sample where id < 0 group by rollup (g), rollup (t)""",
    "alias in where": "select n * 2 as twice from sample where twice > 0 order by twice",
    "qualify": """select * exclude (t) replace (n + 1 as n) from sample
        qualify row_number() over (partition by g order by id desc) = 1 and x is not null order by id limit 2""",
    "distinct on": "select distinct on (g) g, id from sample order by g, id desc",
    "series": """select s.id, i.i, other.t from sample as s
        cross join lateral unnest(generate_series(1, s.n)) as i(i)
        left join sample as other on other.id = i.i order by 1, 2""",
    "series as a table": "select i * 2 from generate_series(3, 1, -1) as s(i), range(2) order by 1",
    "using": """select * from (select id, n from sample where id < 4) as a
        full join (select id, t from sample where id > 2) as b using (id) order by id""",
    "a step named like its input": "with sample as (select id + 1 as id from sample) select max(id) from sample",
    "a union of types": "select n from sample union all select x from sample union all select null order by 1",
}


@pytest.fixture(scope="module")
def engines(spark, tmp_path_factory):
    scratch, settings = tmp_path_factory.mktemp("scratch"), EngineSection()
    with (
        closing(DuckEngine(scratch, settings)) as duck,
        closing(SparkEngine(spark, scratch, settings)) as ours,
    ):
        for engine in (duck, ours):
            engine.create("main.sample", SAMPLE)
        yield duck, ours


@pytest.mark.parametrize("name", QUERIES)
def test_both_engines_give_the_same_rows(engines, name):
    expected, found = (engine.fetch(QUERIES[name]) for engine in engines)
    assert expected
    assert first_difference(expected, found) is None


def test_a_function_that_spark_lacks_is_named(engines):
    with pytest.raises(EngineError, match="(?i)cannot run on Spark.*entropy") as caught:
        engines[1].fetch("select entropy(n) from sample")
    assert caught.value.in_sql


def test_a_failed_cast_does_not_quote_the_cell(engines):
    with pytest.raises(EngineError, match="cannot be converted") as caught:
        engines[1].fetch("select cast(t as date) from sample where id = 1")
    assert "a1b22" not in str(caught.value)
