"""The report's numbers are the warehouse's, and come from its release tables alone."""

import re
import shutil

import duckdb
from report_support import Page, content_of, figure, pdf_text, sheets, written
from support import Project

TOTALS = "district = 'All' and years_pooled = 1 and year <= 2024"


def numbers(cells):
    return [float(n.replace(",", "")) for cell in cells for n in re.findall(r"\d[\d,]*\.?\d*", cell)]


def test_the_page_gives_every_year_and_sex_as_the_release_has_it(demo, demo_page):
    tables = Page(demo_page).tables
    released = demo.rows(
        f"""select condition, year, sex, crude.cases, person_years, crude.rate, crude.ci_lower, crude.ci_upper,
            adjusted.rate, adjusted.ci_lower, adjusted.ci_upper
        from release.crude_rates as crude
        join release.adjusted_rates as adjusted using (condition, year, years_pooled, district, county, sex)
        where {TOTALS} and condition in ('All deaths', 'Pertussis') and sex <> 'Unknown'"""
    )
    compared = 0
    for condition, year, sex, cases, person_years, *rates in released:
        rows = tables[condition, "Age-adjusted rate by year, 2015–2024"]
        [row] = [row[2:] for row in rows if row[:2] == [str(year), sex.replace("All", "All people")]]
        if row[0] != "*":
            assert numbers(row[:2]) == [cases, round(person_years)]
            assert numbers(row[2:]) == [rate for rate in rates if rate is not None]
            compared += 1
    assert compared >= 40


def test_the_workbook_has_the_released_numbers_as_number_cells(demo, tmp_path):
    book = sheets(written(demo, tmp_path, "xlsx"))
    assert next(iter(book)) == "Notes"
    assert "Counts may not add up" in book["By county"][1][0]
    assert "zeros too" in dict(book["Notes"])["Confidentiality"]
    assert {row[0] for row in book["Notes"]} >= set(book) - {"Notes"}
    released = {
        tuple(row[:3]): ["" if value is None else value for value in row[3:]]
        for row in demo.rows(
            """select condition, if(years_pooled = 1, '2024', '2022–2024'), county, cases, rate, adjusted.ci_lower,
                adjusted.ci_upper, smr
            from release.adjusted_rates as adjusted
            join release.smr using (condition, year, years_pooled, district, county, sex)
            where year = 2024 and sex = 'All' and county <> 'All'"""
        )
    }
    header, *rows = book["By county"][3:]
    wanted = [
        "Number",
        "Adjusted rate",
        "Adjusted rate, lower 95% limit",
        "Adjusted rate, upper 95% limit",
        "Ratio",
    ]
    found = {tuple(row[:3]): [row[header.index(name)] for name in wanted] for row in rows if row[2] != "All"}
    assert len(found) >= 60
    assert found == {key: released[key] for key in found}
    hidden = [row for row in rows if "" in (row[header.index(name)] for name in wanted[:2])]
    assert hidden and all(row[header.index("Remarks")].startswith("Hidden") for row in hidden)


def test_the_pdf_has_the_numbers_and_contents_that_point_to_its_pages(demo, tmp_path):
    pages = pdf_text(written(demo, tmp_path, "pdf")).split("\f")
    for condition, cases, rate in demo.rows(
        f"select condition, cases, rate from release.adjusted_rates "
        f"where {TOTALS} and year = 2024 and sex = 'All' and rate > 0"
    ):
        number = int(re.search(rf"\d +{condition} \.\D+(\d+)\n", pages[1])[1])
        page = pages[number - 1]
        assert page.split()[-1] == str(number)
        assert condition in page and f"about {cases:,} " in page
        assert numbers(re.search(r"adjusted rate of (\S+) per", page).groups()) == [rate]
        assert "Counts may not add up" in page


def test_the_charts_hold_the_released_numbers(demo, demo_report):
    trend = figure(demo_report, "Pertussis", "by year").chart
    assert [(n.value, n.lower, n.upper) for n in trend.series["Male"]] == demo.rows(
        f"select rate, ci_lower, ci_upper from release.adjusted_rates "
        f"where {TOTALS} and condition = 'Pertussis' and sex = 'Male' order by year"
    )
    funnel = figure(demo_report, "All deaths", "Funnel")
    assert {(label, expected, smr.value) for label, expected, smr in funnel.chart.points} == set(
        demo.rows(
            f"""select county, expected, smr from release.smr where condition = 'All deaths' and year = 2024
            and years_pooled = {3 if "2022" in funnel.title else 1}
            and sex = 'All' and county <> 'All' and smr is not null"""
        )
    )


def test_nothing_changes_when_all_but_the_release_and_the_run_is_dropped(demo, demo_report, tmp_path):
    stripped = Project(tmp_path)
    shutil.copy(demo.folder / "midyear.toml", tmp_path)
    stripped.result = type(demo.result)(shutil.copy(demo.result.warehouse, tmp_path / "copy.duckdb"), [])
    with duckdb.connect(stripped.result.warehouse) as db:
        others = db.execute(
            """select schema_name, table_name from duckdb_tables() where schema_name <> 'release'
            and not (schema_name = 'meta'
                and table_name in ('settings', 'dimensions', 'years', 'runs', 'warnings', 'catalogue'))
            and not (schema_name = 'facts' and table_name in ('conditions', 'periods'))  -- which count no one"""
        ).fetchall()
        assert {("main", "crude_rates"), ("staging", "cases"), ("meta", "rejects")} <= set(others)
        for schema, table in others:
            db.execute(f'drop table {schema}."{table}"')
        db.execute("alter table meta.warnings drop column message")
    assert content_of(stripped) == demo_report


def test_no_small_count_is_printed(demo_report):
    counts = [
        cell.value
        for table in demo_report.tables()
        for row in table.rows
        for column, cell in zip(table.columns, row, strict=True)
        if column.heading in ("Number", "Events", "At risk", "Before", "Now")
    ]
    assert len(counts) > 500 and None in counts
    assert [count for count in counts if count and count < 10] == []


def test_every_chart_has_a_text_alternative_and_no_id_repeats(demo_page):
    tags = Page(demo_page).tags
    alternatives = [attributes["aria-label"] for _, attributes in tags if attributes.get("role") == "img"]
    assert len(alternatives) > 30 and all(len(text) > 40 for text in alternatives)
    ids = [attributes["id"] for _, attributes in tags if "id" in attributes]
    assert len(ids) == len(set(ids))
