"""Configs as users write them for publishers' files, on invented figures in each layout."""

import gzip

import pytest
import xlsxwriter

PEOPLE = "select year, sex, age_group, population from denominators where population is not null order by all"
WONDER = r"""
[sources.cases]
path = "wonder.txt"
columns = { age_group = "Ten-Year Age Groups", sex = "Gender", count = "Deaths" }

[sources.population]
path = "wonder.txt"
columns = { age_group = "Ten-Year Age Groups", sex = "Gender" }

[rates]
by = ["sex"]
standards = ["us2000"]
round_specific_rates = 1
"""
CENSUS = r"""
[sources.population]
path = "sc-est2024-agesex-civ.csv"
columns = { area = "NAME" }
where = "SUMLEV = '040'"
values = { sex = { "0" = "Total", "1" = "Male", "2" = "Female" }, age = { "999" = "Total" } }
unpivot = { into = "year", pattern = 'POPEST(\d{4})_CIV' }
"""
ONS = r"""
[[sources.population]]
path = "ukmidyearestimates.xls"
sheet = "MYE2 - Females"
columns = { area = "Name" }
constants = { year = 2019, sex = "Female" }
where = "Geography1 = 'Council Area'"
unpivot = { into = "age", pattern = '^(\d+\+?)$' }

[[sources.population]]
path = "ukmidyearestimates.xls"
sheet = "MYE2 - Males"
columns = { area = "Name" }
constants = { year = 2019, sex = "Male" }
where = "Geography1 = 'Council Area'"
unpivot = { into = "age", pattern = '^(\d+\+?)$' }
"""
EUROSTAT = r"""
[sources.population]
path = "estat_demo_pjan.tsv.gz"
columns = { area = "geo" }
where = "geo in ('AT', 'BE')"
unpivot = { into = "date", pattern = '^(202\d)$' }
"""
HMD = r"""
[sources.population]
path = "Exposures_1x1.txt"
unpivot = { into = "sex", pattern = '^(Female|Male|Total)$' }

[sources.reference_rates]
path = "Mx_1x1.txt"
unpivot = { into = "sex", pattern = '^(Female|Male)$' }
"""


@pytest.mark.slow
def test_wonder(project):
    lines = [
        '"Notes"|"Year"|"Gender"|"Ten-Year Age Groups"|Deaths|Population|Crude Rate',
        '|"2020 "|"Female"|"< 1 year"|12|1000|Unreliable',
        '|"2020 "|"Female"|"1+ years"|30|9000|333.3',
        '|"2020 "|"Female"|"Not Stated"|10|Not Applicable|Not Applicable',
        '"Total"|"2020 "|"Female"||52|10000|520.0',
        '|"2020 "|"Male"|"< 1 year"|Suppressed|1000|Suppressed',
        '|"2020 "|"Male"|"1+ years"|40|9000|444.4',
        '"---"',
        '"Show Suppressed: True"',
        "Caveats:",
    ]
    project.write(WONDER).file("wonder.txt", "\r\n".join(lines).replace("|", "\t").encode())
    rates = project.run("crude_rates").rows("select sex, cases, rate from crude_rates order by 1")
    assert rates == [("All", None, None), ("Female", 52, 520), ("Male", None, None)]
    assert not project.warning("totals-differ")


def test_census(project):
    rows = "010,Nation,1,0,9,9\n040,A,0,0,1,5\n040,A,1,0,1,2\n040,A,2,0,1,3\n040,A,2,999,1,3"
    project.file("sc-est2024-agesex-civ.csv", "SUMLEV,NAME,SEX,AGE,ESTBASE2020_CIV,POPEST2020_CIV\n" + rows)
    project.write(CENSUS).run("denominators")
    assert project.rows(PEOPLE) == [(2020, "Female", "0+", 3), (2020, "Male", "0+", 2)]


@pytest.mark.slow
def test_ons(project):
    with xlsxwriter.Workbook(project.folder / "ukmidyearestimates.xls") as book:
        for name, babies in (("Females", 4), ("Males", 5)):
            sheet = book.add_worksheet(f"MYE2 - {name}")
            sheet.write("A1", "Contents")
            sheet.write_row("A5", ["Code", "Name", "Geography1", "All ages", 0, "1+"])
            sheet.write_row("A6", ["S9", "NATION", "Country", 99, 9, 90])
            sheet.write_row("A7", ["S1", "Glen", "Council Area", babies + 70, babies, 70])
            sheet.write("A9", "1. These figures are invented.")
    project.write(ONS).run("denominators")
    assert [row[1:] for row in project.rows(PEOPLE)] == [
        ("Female", "0", 4), ("Female", "1+", 70), ("Male", "0", 5), ("Male", "1+", 70),
    ]  # fmt: skip


@pytest.mark.slow
def test_eurostat(project):
    lines = [
        "freq,unit,age,sex,geo\\TIME_PERIOD|2019 |2020 |2021 ",
        "A,NR,TOTAL,F,AT|: |110 |134 p",
        "A,NR,UNK,F,AT|: |0 |0 ",
        "A,NR,Y_LT1,F,AT|: |10 b|14 p",
        "A,NR,Y_LT1,F,EU27_2020|: |999 |999 ",
        "A,NR,Y_OPEN,F,AT|: |100 |120 ep",
    ]
    project.file("estat_demo_pjan.tsv.gz", gzip.compress("\n".join(lines).replace("|", "\t").encode()))
    project.write(EUROSTAT).run("denominators")
    assert project.rows(PEOPLE)[:2] == [(2020, "Female", "0", 12), (2020, "Female", "1+", 110)]
    assert not project.warning("totals-differ")


@pytest.mark.slow
def test_hmd(project):
    top = "Erewhon, Invented (period 1x1), \tLast modified: 01 Jan 2020\n\n  Year   Age   Female   Male   Total\n"
    project.file(
        "Exposures_1x1.txt", top + "  2020   0   10.25   11.50   21.76\n  2020   1+   90.00   80.00   170.00"
    )
    project.file(
        "Mx_1x1.txt", top + "  2020   0   0.004000   0.005000   0.0045\n  2020   1+   0.010000   .   0.01"
    )
    project.write(HMD).run("denominators", "staging.reference_rates")
    assert [row[3] for row in project.rows(PEOPLE)] == [10.25, 90, 11.5, 80]
    assert project.value("select min(rate) from staging.reference_rates") == 0.004
    assert not project.warning("totals-differ")
