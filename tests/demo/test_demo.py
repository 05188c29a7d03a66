import csv
from collections import Counter

import numpy as np

from midyear.demo import region
from midyear.settings import load_settings

LATEST = "condition = 'All deaths' and year = 2024 and years_pooled = 3 and sex = 'All'"


def test_the_crude_ranking_of_counties_differs_from_the_adjusted_one(demo):
    def ranking(table):
        return demo.rows(
            f"select county from {table} where {LATEST} and county <> 'All' and rate > 0 order by rate"
        )

    assert len(ranking("crude_rates")) == 12
    # The retirement coast has the most deaths, and the fewest once its ages are allowed for.
    assert ranking("crude_rates")[-1] == ("Gullhaven",)
    assert ("Gullhaven",) in ranking("adjusted_rates")[:3]


def test_the_limits_cover_the_generators_true_rates(demo):
    causes = [cause for cause in region.parameters("causes") if cause["code"].startswith(("I21", "I25"))]
    expected = {}
    for stratum in region.strata():
        cases = region.population(stratum) * sum(region.true_rate(cause, stratum) for cause in causes)
        expected[stratum[:3]] = expected.get(stratum[:3], 0) + cases
    rows = demo.rows(
        "select year, county, sex, ci_lower * person_years / 1e5, ci_upper * person_years / 1e5 from crude_rates "
        "where condition like 'Ischaemic%' and years_pooled = 1 and county <> 'All' and sex <> 'All' "
        "and rate >= 0 and year < 2025"
    )
    covered = [lower <= expected[year, county, sex] <= upper for year, county, sex, lower, upper in rows]
    assert len(covered) == 240 and sum(covered) / 240 > 0.92


def test_the_turn_and_the_inequality_are_the_generators(demo):
    everyone = "district = 'All' and sex = 'All'"
    [cause] = [cause for cause in region.parameters("causes") if cause["code"] == "A04.5"]
    segments = demo.rows(
        "select year_to, ci_lower, ci_upper from joinpoint "
        f"where condition = 'Campylobacteriosis' and {everyone} order by 1"
    )
    assert [year for year, *_ in segments] == [2020, 2024]
    for (_, lower, upper), change in zip(segments, ("annual_change", "change_after_2020"), strict=True):
        assert lower < 100 * float(cause[change]) < upper
    # A county's true rates of lung cancer are the region's times its risk to the power 1.5, at every age.
    ranked = load_settings(demo.folder).measures.inequality["county"]
    people = np.array([float(region.counties()[county]["population"]) for county in ranked])
    ratios = [float(region.counties()[county]["risk"]) ** 1.5 for county in ranked]
    slope, start = np.polyfit((people.cumsum() - people / 2) / people.sum(), ratios, 1, w=np.sqrt(people))
    covered = f"select avg(({1 + slope / start} between rii_lower and rii_upper)::int) from inequality"
    assert (
        demo.value(f"{covered} where condition = 'Lung cancer deaths' and years_pooled = 1 and {everyone}")
        >= 0.8
    )


def test_every_row_is_accounted_for(demo):
    """Against the files' own lines, and the rows that the warehouse holds."""
    attrition = demo.result.attrition
    attrition = {source.removeprefix("cases (").removesuffix(")"): rows for source, rows in attrition.items()}
    assert attrition.keys() == {path.stem for path in demo.folder.glob("*.csv")}
    tables = {name: f"staging.cases where dataset = '{name}'" for name in ("deaths", "notifications")}
    tables["screening"] = "(select distinct study from screening)"
    for source, reasons in attrition.items():
        lines = len((demo.folder / f"{source}.csv").read_text().splitlines()) - 1
        assert (
            reasons["read"] == lines == sum(rows for reason, rows in reasons.items() if reason != "read")
        ), source
        held = tables.get(source, f"staging.{source}")
        assert reasons["used"] == demo.value(f"select count(*) from {held}"), source
    with (demo.folder / "notifications.csv").open() as file:
        reports = Counter(row["case_id"] for row in csv.DictReader(file))
    assert attrition["notifications"]["superseded by a later report"] == reports.total() - len(reports) > 0
    assert demo.value("select count(*) from meta.rejects where source = 'cases'") == 4


def test_every_table_and_column_is_described(demo):
    ours = "database_name = 'warehouse' and coalesce(comment, '') = ''"
    assert demo.rows(f"select schema_name, table_name from duckdb_tables() where {ours}") == []
    assert demo.rows(f"select schema_name, table_name, column_name from duckdb_columns() where {ours}") == []


def test_the_file_has_the_storage_format_of_duckdb_1(demo):
    header = demo.result.warehouse.read_bytes()[8:20]
    assert header[:4] == b"DUCK" and int.from_bytes(header[4:], "little") == 64  # 1.1 reads only version 64
