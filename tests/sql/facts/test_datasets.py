"""Several datasets in one project. Each must come out as if it were alone."""

import datetime
import random

import pytest
from support import Project, command, first_quick

from midyear.errors import ConfigError, DataError

POPULATION = "year,area,sex,age_group,population\n" + "\n".join(
    f"{year},{area},{sex},{band},{people}"
    for year in range(2016, 2021)
    for area in ("North", "South")
    for sex in "FM"
    for band, people in (("0-19", 3000), ("20-39", 2000), ("40-64", 4000), ("65+", 1000))
)
ENTRIES = """
[[sources.cases]]
path = "tumours.csv"
dataset = "incidence"

[[sources.cases]]
path = "deaths.csv"
dataset = "mortality"
"""
LUNG = '[conditions]\nLung = { codes = ["C33-C34"] }\n'
YEARS = "[rates]\nyears = [2016, 2020]"
TUMOURS = """
    case_id,event_date,condition,sex,age,area
    1,2016-03-01,C34.1,F,70,North
    2,2018-03-01,C34.9,M,50,South
    3,2018-04-01,C33,M,66,South
    4,2020-04-01,C50,F,66,South
"""
DEATHS = """
    case_id,event_date,condition,sex,age,area
    2,2018-09-01,C34.9,M,50,South
    3,2019-09-01,C33,M,67,South
"""
TOTALS = "select condition, year, cases from crude_rates where area = 'All' and sex = 'All' order by all"


def two(project, config="", tumours=TUMOURS, deaths=DEATHS):
    return project.write(ENTRIES + config, population=POPULATION, tumours=tumours, deaths=deaths)


@pytest.mark.parametrize(
    "years", first_quick(["", YEARS, YEARS + "\n[datasets.mortality]\ncovers = [2018-01-01, 2019-12-31]"])
)
def test_each_has_its_own_identifiers_and_years(project, years):
    two(project, LUNG + years).run("crude_rates")
    incidence = [(2016, 1), (2017, 0), (2018, 2)]
    assert project.rows(TOTALS) == [("Lung (incidence)", *row) for row in incidence] + [
        ("Lung (mortality)", 2018, 1),
        ("Lung (mortality)", 2019, 1),
    ]
    assert project.result.attrition["cases (incidence)"] == {"read": 4, "used": 3, "meets no condition": 1}
    assert project.result.attrition["cases (mortality)"] == {"read": 2, "used": 2}


@pytest.mark.slow
def test_conditions_that_the_cases_name_are_told_apart_and_the_unnamed_dataset_keeps_its_names(project):
    config = ENTRIES.replace('dataset = "incidence"', "")
    project.write(config, population=POPULATION, tumours=TUMOURS, deaths=DEATHS).run("crude_rates")
    found = project.rows(
        "select distinct condition::varchar from crude_rates where condition like 'C33%' order by 1"
    )
    assert found == [("C33",), ("C33 (mortality)",)]


@pytest.mark.slow
def test_a_dataset_without_a_by_column_has_only_its_total(project):
    deaths = "year,condition,sex,age,count\n2018,C34,F,70,40"
    two(project, LUNG + '[rates]\nby = ["area"]', deaths=deaths).run("crude_rates", "smr")
    rates = "select area, cases, rate from crude_rates where condition = 'Lung (mortality)' order by area"
    assert project.rows(rates) == [("All", 40, 100.0), ("Unknown", 40, None)]
    assert (
        project.value(
            "select count(*) from crude_rates where condition = 'Lung (incidence)' and area = 'North'"
        )
        == 3
    )
    assert "mortality: The cases have no area column" in project.warning("missing-column")


@pytest.mark.slow
def test_a_warning_notes_only_its_own_datasets_rows(project):
    deaths = "year,condition,sex,age,area,count\n2018,C34,F,70,North,5000"
    two(project, deaths=deaths).run("crude_rates")
    assert project.warning("impossible-rate").startswith("In the dataset mortality: ")
    assert project.rows("select distinct condition from crude_rates where note is not null") == [
        ("C34 (mortality)",)
    ]


@pytest.mark.slow
def test_a_baseline_for_one_dataset_does_not_stop_the_others(project):
    def weekly(first, weeks):
        days = (datetime.date(*first) + datetime.timedelta(weeks=n) for n in range(weeks))
        return "event_date,count\n" + "\n".join(f"{day},20" for day in days)

    config = '[[sources.cases]]\npath = "yearly.csv"\n[measures]\nexcess_baseline = [2016, 2018]'
    two(project, config, tumours=weekly((2018, 1, 1), 105), deaths=weekly((2016, 1, 4), 209))
    project.file("yearly.csv", "year,count\n2018,40").run("yearly_excess")
    assert project.noted(
        "select condition, round(excess, 6), note from yearly_excess where year = 2019 order by 1"
    ) == [
        ("All cases (incidence)", None, {"no_excess", "thin_excess_baseline"}),
        ("All cases (mortality)", 0, set()),
    ]


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ("[datasets.mortalty]\ndeaths = true", "datasets.mortalty: no entry .* Did you mean 'mortality'"),
        (
            '[conditions]\nLung = { dataset = "incidense" }',
            "conditions.Lung.dataset: .* Did you mean 'incidence'",
        ),
        ('[conditions]\nLung = { dataset = "incidence" }', "none is in the dataset 'mortality'"),
        (LUNG + '"Lung (mortality)" = { dataset = "mortality" }', "two would be called"),
        (
            '[cases]\nstatuses = ["confirmed"]',
            "In the dataset incidence: .* needs cases with a column status",
        ),
        ('[sources.population]\ndataset = "incidence"', "only the cases are divided"),
    ],
)
def test_a_config_that_does_not_fit_the_datasets_is_refused(project, config, message):
    with pytest.raises(ConfigError, match=message):
        two(project, config).run("crude_rates")


def listed(draw, cases, first, days, delay):
    lines = ["case_id,event_date,report_date,condition,sex,age,area,status"]
    for number in range(cases):
        day = first + datetime.timedelta(draw.randrange(days))
        labels = (draw.choice(options) for options in (["C34", "C50"], "FM", "57", ["North", "South"]))
        code, sex, decade, area = labels
        status = draw.choice(["confirmed"] * 9 + ["discarded"])
        lines.append(
            f"{number},{day},{day + datetime.timedelta(draw.randrange(delay))},{code},{sex},{decade}2,{area},{status}"
        )
    return "\n".join(lines)


def nearly(row):
    return tuple(pytest.approx(cell, rel=1e-9) if isinstance(cell, float) else cell for cell in row)


@pytest.mark.slow
def test_every_table_is_what_each_dataset_gives_alone(tmp_path):
    draw = random.Random(27)
    files = {
        "incidence": (
            "tumours",
            listed(draw, 3000, datetime.date(2016, 1, 1), 1750, 20),
            'statuses = ["confirmed"]',
        ),
        "mortality": (
            "deaths",
            listed(draw, 2500, datetime.date(2017, 1, 1), 1300, 9),
            'weeks = "mmwr"\ndeaths = true',
        ),
    }
    shared = "[rates]\npooled_years = [2]\n[measures]\nexcess_baseline = [2017, 2019]\n"

    def run(*names):
        project = Project(tmp_path / "-".join(names))
        config = shared + "".join(
            f'[[sources.cases]]\npath = "{files[name][0]}.csv"\ndataset = "{name}"\n'
            f"[datasets.{name}]\n{files[name][2]}\n"
            f'[conditions."Lung {name}"]\ncodes = ["C34"]\ndataset = "{name}"\n'
            for name in names
        )
        sources = {files[name][0]: files[name][1] for name in names}
        return project.write(config, population=POPULATION, **sources).run(as_of="2020-10-01")

    both, alone = run(*files), [run(name) for name in files]
    tables = both.rows(
        "select schema_name || '.' || table_name from duckdb_columns() where column_name = 'condition' "
        "and database_name = 'warehouse' and (schema_name = 'main' or table_name = 'strata')"
    )
    assert {"main.nowcast", "main.excess", "main.years_lost", "facts.strata"} <= {name for (name,) in tables}
    for (table,) in tables:
        having = [each for each in alone if table.removeprefix("main.") in each.result.tables]
        query = f"from {table} where condition = '{{}}' order by all"
        for each in having:
            [(condition,)] = each.rows("select condition from facts.conditions")
            assert both.rows(query.format(condition)) == [
                nearly(row) for row in each.rows(query.format(condition))
            ], table
    for each in alone:
        [(condition,)] = each.rows("select condition from facts.conditions")
        for function in ("rates", "smr_worksheet"):
            asked = f"from {function}('{condition}', area := 'North')"
            assert both.rows(asked) == [nearly(row) for row in each.rows(asked)]
    assert both.rows("select dataset from meta.freshness order by 1") == [("incidence",), ("mortality",)]
    assert "mortality: the newest report is dated" in both.result.bulletin.read_text(encoding="utf-8")
    assert (
        "read_csv" in command("compile", both.folder, "landed.cases").stdout.partition("dataset mortality")[2]
    )


@pytest.mark.slow
def test_a_fall_in_one_dataset_stops_the_run_though_the_other_grows(tmp_path):
    def counts(cases):
        return f"year,condition,sex,age,area,count\n2018,C34,F,70,North,{cases}"

    project = Project(tmp_path)
    project.write(population=POPULATION, cases=counts(550)).run()
    two(project, tumours=counts(500), deaths=counts(50)).run()  # the same cases, divided anew
    with pytest.raises(DataError, match=r"The cases \(mortality\) fell from 50 to 20"):
        two(project, tumours=counts(540), deaths=counts(20)).run()
