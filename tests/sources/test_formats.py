"""A value is read as its file's format defines it."""

import datetime
import zipfile

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat
import pytest
import xlsxwriter

from midyear import ConfigError, DataError

pytestmark = pytest.mark.slow

POPULATION = "year,sex,age,population\n" + "".join(f"2020,{s},{a},900\n" for s in "FM" for a in (0, 1, 65))
BORN, ILL = datetime.date(1955, 6, 7), datetime.date(2020, 3, 4)


def landed(project, columns, config="", **sources):
    project.write(config, **{"population": POPULATION, **sources}).run("staging.cases")
    return project.rows(f"select {columns} from staging.cases order by record")


@pytest.mark.parametrize(
    ("suffix", "shown_as", "per_day"),
    [
        ("dta", "%tdDD/NN/CCYY", 1),
        ("dta", "%tcDDmonCCYY_HH:MM", 86_400_000),
        ("dta", "%9.0g", 1),
        ("xpt", "WORDDATX18.", 1),
        ("xpt", "DATEAMPM22.", 86_400),
        ("xpt", "BEST12.", 1),
    ],
)
def test_stata_and_sas_count_from_1960_whatever_the_display(project, suffix, shown_as, per_day):
    days = {"born": BORN, "ill": ILL}
    frame = pd.DataFrame(
        {name: [float((day - datetime.date(1960, 1, 1)).days * per_day)] for name, day in days.items()}
    )
    write = pyreadstat.write_dta if suffix == "dta" else pyreadstat.write_xport
    write(frame, str(project.folder / f"cases.{suffix}"), variable_format=dict.fromkeys(days, shown_as))
    config = '[sources.cases]\ncolumns = { birth_date = "born", event_date = "ill" }'
    assert landed(project, "birth_date, event_date", config) == [(BORN, ILL)]


def test_a_1904_workbook_with_and_without_a_date_format(project):
    with xlsxwriter.Workbook(project.folder / "cases.xlsx", {"date_1904": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["birth_date", "event_date"])
        sheet.write_datetime("A2", BORN, book.add_format({"num_format": "dd/mm/yyyy"}))
        sheet.write_number("B2", (ILL - datetime.date(1904, 1, 1)).days)
    assert landed(project, "birth_date, event_date") == [(BORN, ILL)]


def test_merged_cells_of_an_opendocument_sheet(project):
    def cell(text, merge=""):
        return (
            f'<table:table-cell office:value-type="string" {merge}><text:p>{text}</text:p></table:table-cell>'
        )

    gap, merged = '<table:table-cell table:number-columns-repeated="2"/>', 'table:number-rows-spanned="2"'
    rows = [
        cell("year") + cell("sex"),
        cell(2020) + cell("F", merged),
        cell(2020) + "<table:covered-table-cell/>",
        cell(2020),
    ]
    body = f'<table:table-row table:number-rows-repeated="3">{gap}</table:table-row>'
    body += "".join(f"<table:table-row>{gap}{row}</table:table-row>" for row in rows)
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    with zipfile.ZipFile(project.folder / "cases.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="S">{body}'
            "</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    assert landed(project, "sex") == [("Female",), ("Female",), ("Unknown",)]


def test_partition_folders_give_columns(project):
    pq.write_to_dataset(
        pa.table({"year": [2020] * 3, "sex": ["F", "M", None], "age": [70] * 3}),
        project.folder / "cases",
        partition_cols=["year", "sex"],
    )
    assert landed(project, "year, sex") == [(2020, "Female"), (2020, "Male"), (2020, "Unknown")]


def test_a_file_delivered_on_two_days_is_still_read_once(project):
    for day in ("2020-05-01", "2020-05-02"):
        project.file(f"cases/loaded={day}/part.csv", "year,age\n2020,70")
    assert landed(project, "age") == [(70,)]


@pytest.mark.parametrize(
    ("date_format", "cell", "first_day"),
    [("%Y-%W", "2020-02", "2020-01-13"), ("%Y-%U", "2020-02", "2020-01-12"), ("%G-W%V", "2020-W02", "2020-01-06"),
     ("%Y/%V", "2020/53", "2020-12-28"), ("%Y-%W", "2020-00", "2020-01-01")],
)  # fmt: skip
def test_a_week_stands_for_its_first_day(project, date_format, cell, first_day):
    config = f'[sources.cases]\ndate_format = "{date_format}"'
    assert landed(project, "event_date::text", config, cases=f"event_date\n{cell}") == [(first_day,)]


@pytest.mark.parametrize(
    ("date_format", "cell", "said"),
    [("%d/%M/%Y", "04/03/2020", "no month"), ("%G-W%V", "2019-W53", "not a date")],
)
def test_a_format_that_cannot_give_the_day_is_refused(project, date_format, cell, said):
    with pytest.raises(DataError, match=said):
        landed(
            project, "year", f'[sources.cases]\ndate_format = "{date_format}"', cases=f"event_date\n{cell}"
        )


@pytest.mark.parametrize(
    ("cases", "config"),
    [
        ('"year" "age"\n"1" 2020 70\n"2" 2020 30', ""),
        (b'"year"\t"age"\t"note"\n"1"\t2020\t70\t\n"2"\t2020\t30\t\n', ""),
        ("year,age,note\nx,2020,70,\ny,2020,30,", "[sources.cases]\nrow_names = true"),
        ("case_id,year,age\n1,2020,70,\n2,2020,30,", ""),
        ('"chart","year","age"\n"500",2020,70,\n"501",2020,30,', ""),
    ],
    ids=["spaces", "quoted", "by the setting", "a spare separator", "the same, quoted"],
)
def test_row_names(project, cases, config):
    assert landed(project, "age", config, cases=cases) == [(70,), (30,)] and project.warnings == ""


def test_row_names_that_could_be_ages_are_refused(project):
    with pytest.raises(DataError, match="row_names = true"):
        landed(
            project, "age", "[sources.cases]\nconstants.year = 2020", cases="age,count,note\n1,70,3,\n2,30,4,"
        )


@pytest.mark.parametrize(("converted", "is_warned"), [("2020-{:02}-05", True), ("2020-05-2{}", False)])
def test_dates_that_a_spreadsheet_half_converted(project, converted, is_warned):
    days = [converted.format(day) for day in (1, 2, 3, 4)] + [f"{day}/05/2020" for day in (13, 14)]
    landed(project, "year", cases="event_date\n" + "\n".join(days))
    assert ("Rows that would move: 4" in project.warning("swapped-dates")) == is_warned


@pytest.mark.parametrize("births", [("2019", "1955"), ("2019", "1955-06-07"), ("2019-01-01", "1955-01-01")])
def test_a_stated_age_beats_a_year_of_birth(project, births):
    cases = "event_date,birth_date,age\n2020-03-04,{},0\n2020-03-04,{},64".format(*births)
    assert landed(project, "age", cases=cases) == [(0,), (64,)]


@pytest.mark.parametrize(
    ("born", "times", "people"),
    [("1850-03-04", 1, 1), ("1900-01-01", 1, 1), ("1970-01-01", 9, 9), ("1970-01-01", 2, 0)],
)
def test_a_stand_in_birth_date_in_a_cohort(project, born, times, people):
    births = [born] * times + [f"195{n}-06-07" for n in range(8)]
    cohort = "birth_date,entry_date,exit_date\n" + "".join(f"{day},2001-01-01,2002-01-01\n" for day in births)
    found = project.write(cohort=cohort).run("person_time").warning("cohort-birth-date")
    assert f"stand-in: {people}, as at cohort.csv, line 2" in found if people else not found


@pytest.mark.parametrize(
    ("population", "header", "is_warned"),
    [
        ("year,Pop ('000)\n2020,47.125", "Pop ('000)", True),
        ("Residents, in thousands\n\nyear,pop\n2020,47.5", "pop", True),
        ("year,unit,pop\n2020,THS,47.5", "pop", True),
        ("Residents in Thousand Oaks\n\nyear,pop\n2020,47", "pop", False),
        ("Deaths per 1,000 and residents\n\nyear,pop 2000\n2020,47", "pop 2000", False),
    ],
)
def test_figures_in_thousands(project, population, header, is_warned):
    config = f'[sources.population]\ncolumns.population = "{header}"\ndecimal = "."'
    landed(project, "year", config, population=population, cases="year\n2020")
    assert bool(project.warning("unscaled-figures")) == is_warned


def test_derive_can_use_the_unpivoted_cells(project):
    config = """
        [sources.population]
        unpivot = { into = "year", pattern = '(\\d{4}) thousands' }
        derive.population = "cast(population as double) * 1000"
    """
    project.write(config, population="sex;2020 thousands\nF;0.123456\nM;47.5", cases="year\n2020").run(
        "crude_rates"
    )
    assert (
        project.value("select person_years from crude_rates") == pytest.approx(47_623.456)
        and project.warnings == ""
    )
    with pytest.raises(ConfigError, match=r"derive\.population fails on population\.csv"):
        project.write(config, population="sex;2020 thousands\nF;many").run("crude_rates")


def test_multiply_scales_a_figure_after_it_is_read(project):
    population = "year;population\n2020;5.400,5"
    project.write(
        "[sources.population]\nmultiply = 1000",
        population=f"In thousands\n\n{population}",
        cases="year\n2020",
    )
    assert (
        project.run("crude_rates").value("select person_years from crude_rates") == 5_400_500
        and project.warnings == ""
    )


def test_a_header_that_names_another_unit_of_time(project):
    config = '[sources.cases]\ncolumns.age = "Age (months)"\n'
    landed(project, "age", config, cases="year,Age (months)\n2020,30")
    assert 'constants.age_unit = "months"' in project.warning("unit-of-time")
    assert (
        landed(project, "age", config + 'constants.age_unit = "months"') == [(2,)] and project.warnings == ""
    )


def test_a_merged_count_is_refused(project):
    with xlsxwriter.Workbook(project.folder / "cases.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["year", "sex", "count"])
        sheet.write_column("B2", "FM")
        sheet.merge_range("A2:A3", 2020)
        sheet.merge_range("C2:C3", 70)
    with pytest.raises(DataError, match="line 3: the figure under 'count' is merged"):
        landed(project, "year")


def test_a_stand_in_entry_date(project):
    project.write(cohort="entry_date,exit_date\n1900-01-01,2002-01-01\n2001-01-01,2002-01-01").run(
        "person_time"
    )
    assert "stand-in: 1, as at cohort.csv, line 2" in project.warning("stand-in-entry-date")
