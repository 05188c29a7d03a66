"""Tables whose columns run over two things at once."""

import pytest
import xlsxwriter
from support import command

from midyear import DataError

POPULATION = "year,area,sex,population\n" + "".join(
    f"{year},{area},{sex},100\n" for year in (2020, 2021) for area in "NS" for sex in "FM"
)
ROWS = "N,1,2,4,8\nS,16,32,64,128"
BY_YEAR = "[sources.cases]\nunpivot = { into = 'year', pattern = '^(\\d{4})' }"


def after_init(landing):
    landing.file("population.csv", POPULATION)
    assert command("init", landing.folder).returncode == 0
    return landing.land().rows(
        'select sum("count") from landed.cases where set_aside is null group by year, sex order by year, sex'
    )


@pytest.mark.parametrize(
    "header",
    [
        "Area,2020,,2021,\n,Female,Male,Female,Male",
        "Cases by year\n,2020,2020,2021,2021\nArea,Female,Male,Female,Male",
        "Area,F_2020,M_2020,F_2021,M_2021",
    ],
)
@pytest.mark.slow
def test_years_over_sexes(landing, header):
    assert after_init(landing.file("cases.csv", f"{header}\n{ROWS}")) == [(17,), (34,), (68,), (136,)]


def test_sexes_merged_over_years_in_a_workbook(landing):
    with xlsxwriter.Workbook(landing.folder / "cases.xlsx") as book:
        sheet = book.add_worksheet()
        for cells, text in (("A1:A2", "Area"), ("B1:C1", "Females"), ("D1:E1", "Males")):
            sheet.merge_range(cells, text)
        sheet.write_row("B2", [2020, 2021, 2020, 2021])
        sheet.write_row("A3", ["N", 1, 2, 4, 8])
    assert after_init(landing) == [(1,), (4,), (2,), (8,)]


def test_columns_that_give_one_label_are_warned_of(landing):
    landing.write(BY_YEAR, population=POPULATION, cases="area,2020 Female,2020 Total\nN,1,3")
    assert "unpivot-repeats" in landing.land().codes


def test_figures_under_no_header_are_refused(landing):
    landing.write(BY_YEAR, population=POPULATION, cases="area,2020,\n,Female,Male\nN,1,2")
    with pytest.raises(DataError, match="the column after '2020' has figures but no header"):
        landing.land()
