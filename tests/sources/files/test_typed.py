import zipfile
from datetime import date, datetime
from decimal import Decimal

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pyreadstat
import pytest
import xlsxwriter

from midyear import ConfigError, DataError
from midyear.readers import limits


def workbook(path, **sheets):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for cell, row in rows.items():
                sheet.write_row(cell, row)


def test_a_sheet_reads_as_it_shows(read, tmp_path):
    cells = {
        "B2": ["Cases"],
        "B4": ["event_date", "age", "area"],
        "B5": [date(2021, 4, 3), 0, "01"],
        "B7": [datetime(2021, 4, 3, 9, 30), 0.1 + 0.2, 7.0],
        "B9": ["Source: invented"],
    }
    workbook(tmp_path / "c.xlsx", Notes={"A1": ["About"]}, Data=cells)
    table, rows = read(None, "c.xlsx")
    assert rows == [(5, "2021-04-03", "0", "01"), (7, "2021-04-03 09:30:00", "0.3", "7")]
    assert table.notes == ("Cases", "Source: invented")


def test_sheets_that_both_fit_need_the_setting(read, tmp_path):
    workbook(tmp_path / "c.xlsx", **{s: {"A1": ["year", "sex"], "A2": [2020, s]} for s in ("Men", "Women")})
    with pytest.raises(ConfigError, match="`sheet`"):
        read(None, "c.xlsx")
    with pytest.raises(ConfigError, match="Did you mean 'Women'"):
        read(None, "c.xlsx", sheet="Woman")
    assert read(None, "c.xlsx", sheet="women")[1] == [(2, "2020", "Women")]


def test_a_merged_cell_serves_each_of_its_rows(read, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "c.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "area")
        sheet.write_column("B1", ["year", 2020, 2021, 2022])
        sheet.merge_range("A2:A3", "Bern")
    assert [row[1] for row in read(None, "c.xlsx")[1]] == ["Bern", "Bern", ""]


def test_a_workbook_that_unpacks_too_large_is_refused(read, tmp_path, monkeypatch):
    workbook(tmp_path / "c.xlsx", Data={"A1": ["year"]})
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 1000)
    with pytest.raises(DataError, match="limit"):
        read(None, "c.xlsx")


@pytest.mark.slow
def test_a_stray_cell_in_the_far_corner_is_refused(read, tmp_path):
    workbook(tmp_path / "c.xlsx", Data={"A1": ["year"], "XFD1048576": ["x"]})
    with pytest.raises(DataError, match="limit"):
        read(None, "c.xlsx")


def test_opendocument(read, tmp_path):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    cells = ('"string"><text:p>age</text:p>', '"float" office:value="0"><text:p>0</text:p>')
    rows = "".join(
        f"<table:table-row><table:table-cell office:value-type={cell}</table:table-cell></table:table-row>"
        for cell in cells
    )
    with zipfile.ZipFile(tmp_path / "c.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="a">'
            f"{rows}</table:table></office:spreadsheet></office:body></office:document-content>",
        )
    assert read(None, "c.ods")[1] == [(2, "0")]


FRAME = pd.DataFrame({"onset": [date(2021, 4, 3), None], "area": [7.0, None], "sex": [1, 2]})


@pytest.mark.parametrize("suffix", ["dta", "sav"])
def test_stata_and_spss_give_their_value_labels(read, tmp_path, suffix):
    write = getattr(pyreadstat, f"write_{suffix}")
    write(FRAME, str(tmp_path / f"c.{suffix}"), variable_value_labels={"sex": {1: "Male", 2: "Female"}})
    assert read(None, f"c.{suffix}")[1] == [(1, "2021-04-03", "7", "Male"), (2, "", "", "Female")]


def test_sas_transport(read, tmp_path):
    pyreadstat.write_xport(FRAME, str(tmp_path / "c.xpt"))
    assert read(None, "c.xpt")[1] == [(1, "2021-04-03", "7", "1"), (2, "", "", "2")]


def test_parquet(read, tmp_path):
    late = pd.to_datetime(["2021-12-31 23:30", None]).tz_localize("America/Toronto")
    FRAME.assign(seen=late, rate=[1.234, 2.5]).to_parquet(tmp_path / "c.parquet")
    first, second = read(None, "c.parquet")[1]
    assert first[:4] == (1, "2021-04-03", "7", "1")
    assert first[4].startswith("2021-12-31")
    assert second == (2, "", "", "2", "", "2.5")


def test_odd_parquet_columns_are_text_too(read, tmp_path):
    columns = {
        "age": [7.0],
        "key": pa.array([b"\xff" * 16], pa.binary(16)),
        "codes": [["C34", "I21"]],
        "home": [{"town": "Bern"}],
        "id": pa.array([Decimal(10**20 + 1)], pa.decimal128(21)),
    }
    pq.write_table(pa.table(columns), tmp_path / "cases.parquet")
    assert read(None, "cases.parquet")[1] == [
        (1, "7", "ff" * 16, "[C34, I21]", "{'town': 'Bern'}", str(10**20 + 1))
    ]
