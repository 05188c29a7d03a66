"""A project's own model opts in to the release and the report through its header."""

import pytest
from report_support import blocks, content_of
from support import Project

from midyear import ConfigError
from midyear.outputs.report.content import Facts, Table

SOURCES = {
    "cases": "year,area,age,count,status\n2020,A,30,4,x\n2020,B,30,20,x\n2020,B,30,30,y\n"
    "2020,C,30,80,x\n2020,C,30,45,y",
    "population": "year,area,population\n2020,A,1000\n2020,B,2000\n2020,C,5000",
}
COUNTED = """
    -- title: Cases again
    -- method: Cases per head.
    -- source: Our own handbook.
    -- grain: condition, year, area
    -- counts: people
    -- denominators: person_years
    -- estimates: share (low, high) as proportion
    -- release: count_with_measures(limits='exact')
    -- report: table
    select condition, year, area, cases as people, person_years, rate / 1e5 as share, ci_lower / 1e5 as low,
        ci_upper / 1e5 as high, cases as undeclared
    from crude_rates"""
MODELS = {
    "again": COUNTED,
    "by_status": """
        -- grain: status
        -- counts: n
        -- records: no
        -- release: count_with_measures()
        select coalesce(status, 'All') as status, sum("count") as n
        from staging.cases where area = 'A' or status = 'y' group by rollup (status)""",
    "doubled": """
        -- grain: condition, year, area
        -- estimates: twice as rate
        -- release: shown_only_if('crude_rates')
        select condition, year, area, 2 * rate as twice from crude_rates union all select 'Other', 2020, 'A', 7""",
    "targets": "-- estimates: target\n-- release: without_counts()\nselect 12.345::double as target",
    "from_release": "-- estimates: shown\n-- release: without_counts()\n"
    "select sum(cases) as shown from release.crude_rates where area <> 'All'",
    "slip": "-- relase: without_counts()\n-- report: table\nselect 1 as one",
    "private": "-- release: every spring\nselect 1 as one",
}


def with_models(project, config="", **models):
    project.write(config, **SOURCES)
    for name, sql in models.items():
        project.file(f"sql/{name}.sql", sql)
    return project


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    return with_models(Project(tmp_path_factory.mktemp("own")), **MODELS).run()


@pytest.mark.slow
def test_a_count_that_repeats_a_hidden_one_is_hidden_with_it(released):
    expected = [("A", None, "primary"), ("All", 179, None), ("B", None, "complementary"), ("C", 125, None)]
    assert released.rows("select area, cases, suppression from release.crude_rates order by area") == expected
    assert released.rows("select area, people, suppression from release.again order by area") == expected
    assert released.rows("select person_years, share from release.again where area in ('B', 'C')") == [
        (2000, None),
        (5000, 0.025),
    ]


@pytest.mark.slow
def test_a_total_row_is_a_sum_to_protect(released):
    assert released.rows("select status, n from release.by_status order by status") == [
        ("All", 79),
        ("x", None),
        ("y", None),
    ]


@pytest.mark.parametrize("label", ["'Total'", "null"])
@pytest.mark.slow
def test_a_total_is_known_by_its_size_and_not_its_label(project, label):
    with_models(project, mine=MODELS["by_status"].replace("'All'", label)).run("release.mine")
    assert project.rows("select n from release.mine order by n") == [(79,), (None,), (None,)]


@pytest.mark.slow
def test_a_row_follows_the_rows_that_it_rests_on_and_is_hidden_without_any(released):
    shown = released.rows(
        "select condition, area, twice from release.doubled where suppression is null order by area"
    )
    assert shown == [("All cases", "All", 4475), ("All cases", "C", 5000)]
    assert released.value("select count(*) from release.doubled") == 5


@pytest.mark.slow
def test_only_what_is_declared_is_released(released):
    assert released.rows("from release.targets") == [(12.3, None, True)]
    assert "undeclared" not in [row[0] for row in released.rows("describe release.again")]
    assert "leaves out undeclared" in released.warning("column-not-released")
    assert "release.private" not in released.result.tables
    assert "sql/private.sql is not released" in released.warning("model-not-released")


@pytest.mark.slow
def test_a_model_can_read_the_release(released):
    assert released.value("select shown from release.from_release") == 125


@pytest.mark.slow
def test_the_report_prints_the_table_and_its_method(released):
    report = content_of(released)
    [table] = blocks(report, "Cases again", Table)
    assert [column.heading for column in table.columns] == [
        "Condition",
        "Area",
        "People",
        "Person years",
        "Share",
    ]
    assert {row[1]: (row[2].value, row[4].hidden) for row in table.rows} == {
        "A": (None, True), "All": (179, False), "B": (None, True), "C": (125, False),
    }  # fmt: skip
    methods = dict(entry for facts in blocks(report, "Methods", Facts) for entry in facts.entries)
    assert methods["Cases again"] == "Cases per head. Source: Our own handbook."
    assert "Doubled" not in [section.title for section in report.sections]


@pytest.mark.slow
def test_a_rate_follows_its_rounded_count(project):
    with_models(project, '[release]\nmethod = "round"', again=COUNTED.replace("/ 1e5", "")).run(
        "release.again"
    )
    assert project.rows("select people, share from release.again where area = 'All'") == [
        (180, 180 / 8000 * 1e5)
    ]


@pytest.mark.slow
def test_with_rounding_any_other_estimate_is_in_steps(project):
    with_models(project, '[release]\nmethod = "round"', mine=MODELS["doubled"]).run("release.mine")
    # 4,475 from 180 printed cases has a standard error of 334, and 5,000 from 50 one of 707.
    assert project.rows("select twice from release.mine where area in ('All', 'B') order by area") == [
        (4400,),
        (5000,),
    ]


@pytest.mark.slow
def test_a_slip_in_the_header_is_pointed_out(released):
    assert "sql/slip.sql: 'relase:' is no key of a header. Did you mean 'release'?" in released.warning(
        "header-misspelt"
    )
    assert "sql/slip.sql is not released" in released.warning("model-not-released")


@pytest.mark.parametrize(
    ("sql", "message"),
    [
        ("-- grain: n\n-- release: count_with_measures()\nselect 1 as n", "needs a '-- counts:' line"),
        ("-- counts: n\n-- release: without_counts()\nselect 1 as n", "would leave the counts unprotected"),
        (
            "-- release: without_counts()\nselect * from staging.cases",
            "cannot be released: it reads person-level rows",
        ),
        (
            "-- estimates: x as fraction\n-- release: without_counts()\nselect 1 as x",
            "'as fraction' is no rounding",
        ),
        ("-- grain: x\n-- release: shown_only_if('crude')\nselect 1 as x", "unknown table, crude"),
        ("-- release: shown_always()\nselect 1 as x", "no rule 'shown_always'. Choose count_with"),
        (COUNTED.replace("counts: people", "counts: peeple"), "'peeple'.*Did you mean 'people'"),
        (COUNTED.replace("'exact'", "'exat'"), "limits='scaled', 'exact' or 'normal'"),
        (COUNTED.replace("-- counts:", "-- count:"), "needs a '-- counts:' line"),
        (
            "-- estimates: rate\n-- release: without_counts()\nselect rate from crude_rates",
            "reads crude_rates, whose",
        ),
        (MODELS["doubled"].replace("from crude_rates", "from specific_rates"), "reads specific_rates, whose"),
    ],
)
def test_a_rule_that_cannot_protect_is_refused(project, sql, message):
    with pytest.raises(ConfigError, match=f"sql/mine.sql.*{message}"):
        with_models(project, mine=sql).run("release.mine")
