"""What a header says under `report:`, on release tables written by hand. The report's year is 2021."""

import textwrap
from contextlib import closing

import pytest
from harness import empty_engine

from midyear.core.table import Table as Model
from midyear.models import catalogue, header
from midyear.outputs.report.content import Report, Section, Table
from midyear.outputs.report.layout import lay_out
from midyear.outputs.report.released import Released
from midyear.outputs.report.sections.context import Context
from midyear.outputs.report.sections.declared import topic_tables, with_declared
from midyear.settings import Settings

STAYS = """
    -- title: Stays
    -- grain: condition, year, ward
    -- counts: stays
    -- estimates: share (low, high) as proportion
    -- release: without_counts()
    -- report: {}"""
STAY_ROWS = """
    from (values
        ('Flu', 2020, 'All', 30, 0.3, 0.2, 0.4, null, null),
        ('Flu', 2021, 'All', 50, 0.5, 0.412, 0.6, null, 'a new ward opened'),
        ('Flu', 2021, 'East', null, null, null, null, 'primary', null),
        ('Flu', 2022, 'All', 70, 0.7, 0.6, 0.8, null, null),
        ('Mumps', 2021, 'All', 20, 0.2, 0.1, 0.3, null, null)
    ) as given (condition, year, ward, stays, share, low, high, suppression, note)"""
COSTS = (
    """
    -- grain: condition, year, ward
    -- estimates: cost, refund
    -- release: without_counts()
    -- report:
    --   unit: Pounds
    --   columns: cost as Cost, £; refund""",
    """from (values ('Mumps', 2021, 'All', 12, null), ('Gout', 2021, 'All', 99, null))
    as given (condition, year, ward, cost, refund)""",
)


def stays(place, *lines):
    return STAYS.format("\n    --   ".join([place, *lines])), STAY_ROWS


@pytest.fixture
def context():
    """Makes a report's context from tables, each given as its header and a SELECT of its released rows."""

    def make(**tables):
        db.execute("create schema if not exists release; create schema if not exists meta")
        db.execute("create table meta.settings as select '{}' as json")
        entries = []
        for name, (text, rows) in tables.items():
            said = header.read_header(textwrap.dedent(text), name)
            grain, declared = header.names_in(said, "grain"), header.declaration(said)
            model = Model(name=f"main.{name}", grain=grain, declared=declared, file=f"sql/{name}.sql")
            entries.append(catalogue.entry(model))
            db.execute(f"create table release.{name} as {rows}")
        return Context(Released(db, lambda _: entries), 2021, Settings().report, {})

    with closing(empty_engine()) as db:
        yield make


def sections_of(context, *given):
    with_declared(context, sections := list(given), {})
    return sections


def printed(*tables):
    """Each table's title, headings and rows, as the page has them."""
    view = lay_out(Report("", "", 2021, "", "", [], "95%", [Section("", "", tables)]), lambda *_: None)
    return [
        [
            table["title"],
            " | ".join(column["heading"] for column in table["columns"]),
            *(
                " | ".join(f"{c['text']} {c.get('interval', '')}".strip() for c in row)
                for row in table["rows"]
            ),
        ]
        for table in view["sections"][0]["blocks"]
    ]


def test_with_no_more_said_a_table_has_every_column_and_every_row_of_the_year(context):
    [section] = sections_of(context(stays=stays("table")))
    assert (section.title, section.blocks[0].note) == ("Stays", "Notes on some rows: a new ward opened.")
    assert printed(*section.blocks) == [
        [
            "Stays, 2021",
            "Condition | Ward | Stays | Share",
            "Flu | All | 50 | 0.500 0.412–0.600",
            "Flu | East | * | *",
            "Mumps | All | 20 | 0.200 0.100–0.300",
        ]
    ]


def test_a_column_that_is_not_printed_is_held_at_its_total_and_a_scale_reaches_the_limits(context):
    lines = (
        "caption: In hospital",
        "rows: condition as Illness",
        "columns: share * 100 as Admitted, %;",
        "  stays",
    )
    [section] = sections_of(context(stays=stays("table", *lines)))
    assert printed(*section.blocks) == [
        [
            "In hospital, 2021",
            "Illness | Admitted, % | Stays",
            "Flu | 50.0 41.2–60.0 | 50",
            "Mumps | 20.0 10.0–30.0 | 20",
        ]
    ]


def test_a_table_for_each_condition_by_year_ends_at_the_reports_year(context):
    made = context(stays=stays("table for each condition", "rows: year", "columns: stays"))
    [table] = topic_tables(made, "condition", "Flu")
    assert printed(table) == [["Stays", "Year | Stays", "2020 | 30", "2021 | 50"]]
    assert table.scope == {"Condition": "Flu"}
    assert sections_of(made) == [*topic_tables(made, "condition", "Gout")] == []


def test_a_table_beside_it_adds_the_columns_that_have_a_value_to_the_rows_that_match(context):
    main = stays("table", "rows: condition", "columns: stays", "beside: costs, absent")
    [section] = sections_of(context(stays=main, costs=COSTS))
    assert printed(*section.blocks) == [
        ["Stays, 2021", "Condition | Stays | Cost, £", "Flu | 50 | –", "Mumps | 20 | 12"]
    ]


def test_measures_are_listed_in_the_headers_order_each_with_its_own_scale(context):
    model = """
        -- grain: study, measure
        -- estimates: estimate (low, high)
        -- release: without_counts()
        -- report: table for each study
        --   section: Trials
        --   columns: risk * 100 as Risk, %; odds; hidden"""
    rows = """from (values
        ('A', 'odds', 0.25, 0.1, 0.5, null), ('A', 'risk', 0.2, 0.1, 0.3, null), ('A', 'other', 1, 1, 1, null),
        ('A', 'hidden', null, null, null, 'primary'), ('B', 'risk', null, null, null, 'primary')
    ) as given (study, measure, estimate, low, high, suppression)"""
    [section] = sections_of(context(trials=(model, rows)))
    table, paragraph = section.blocks
    assert printed(table) == [
        ["A", "Measure | Estimate", "Risk, % | 20.0 10.0–30.0", "Odds | 0.250 0.100–0.500"]
    ]
    assert (section.title, table.sheet) == ("Trials", "Trials") and "B are hidden" in paragraph.text


def test_a_table_can_join_a_section_that_the_report_has(context):
    made = context(stays=stays("table", "section: Inequality"))
    [section] = sections_of(made, Section("Inequality", "", []))
    assert [type(block) for block in section.blocks] == [Table]


def test_rows_that_their_labels_do_not_tell_apart_are_all_printed(context):
    model = "-- labels: ward\n-- estimates: beds\n-- release: without_counts()\n-- report: table"
    [section] = sections_of(context(beds=(model, "select 'East' as ward, unnest([4, 4, 9]) as beds")))
    assert printed(*section.blocks) == [["Beds", "Ward | Beds", "East | 4", "East | 4", "East | 9"]]


def test_a_long_table_is_printed_in_part_with_its_totals_first(context):
    model = "-- grain: ward\n-- estimates: beds\n-- release: without_counts()\n-- report: table"
    rows = "select if(n = 70, 'All', n::varchar) as ward, n as beds from range(1, 71) as wards (n)"
    [table] = sections_of(context(beds=(model, rows)))[0].blocks
    assert (len(table.rows), len(table.excerpt.rows), table.excerpt.rows[0][0]) == (70, 60, "All")


@pytest.mark.parametrize(
    ("lines", "named"),
    [
        (["tabel"], "takes only 'table'"),
        (["table for each wrd"], "'wrd', which the header does not declare. Did you mean 'ward'?"),
        (["table", "rows: wards"], "'wards'"),
        (["table", "columns: stays, share"], "'stays, share'"),
        (["table", "colums: stays"], "'colums:' is no key of a header. Did you mean 'columns'?"),
    ],
)
def test_a_slip_in_the_layout_is_named(lines, named):
    sql = textwrap.dedent(stays(*lines)[0])
    [slip] = header.misspelt_keys(sql, header.read_header(sql, "stays"))
    assert named in slip


def test_an_indented_comment_after_report_stays_a_comment():
    said = header.read_header("-- report: table\n--   For the board.\n-- unit: beds", "mine")
    assert (said["report"], said["description"]) == ("table", "For the board. unit: beds")
