"""What each release table shows, and the side doors that it keeps shut."""

import pytest
from harness import run_model
from scipy.stats import chi2
from support import Project

CASES = """
    year,condition,area,age,count
    2020,Common,A,20,203
    2020,Common,A,70,100
    2020,Common,A,,4
    2020,Common,B,20,52
    2020,Common,B,70,400
    2020,Common,B,,30
    2020,Rare,A,70,6
    2020,Ageless,A,20,3
    2020,Ageless,A,,40
    2020,Ageless,B,20,5
    2020,Ageless,B,,50
"""
POPULATION = "year,area,age,population\n" + "\n".join(f"2020,{a},{age},7000" for a in "AB" for age in (0, 65))
CONFIG = "[sources.cases]\nvalues.condition.Rare = 'Rare'\n[rates]\nage_breaks = [0, 65]\n[release]\n"


def build(folder, release=""):
    project = Project(folder).write(CONFIG + release, cases=CASES, population=POPULATION)
    return project.file("sql/my_counts.sql", "select area, cases from crude_rates").run()


@pytest.fixture(scope="module")
def suppressed(tmp_path_factory):
    return build(tmp_path_factory.mktemp("suppressed"))


def test_a_small_count_loses_its_measures_and_a_zero_stays(suppressed):
    assert suppressed.rows(
        "select area, cases, rate, ci_upper is null, suppression, reliable from release.crude_rates "
        "where condition = 'Rare' order by area"
    ) == [
        ("A", None, None, True, "primary", False),
        ("All", None, None, True, "primary", False),
        ("B", 0, 0, False, None, False),
    ]


def test_measures_are_rounded(suppressed):
    assert suppressed.rows(
        "select cases, rate, reliable from release.crude_rates where condition = 'Common' and area = 'A'"
    ) == [(307, 2192.9, True)]  # 307 / 14,000


def test_expected_counts_do_not_give_a_hidden_reference(suppressed):
    assert suppressed.rows(
        "select distinct expected, ci_upper from release.smr where condition = 'Rare'"
    ) == [(None, None)]
    assert suppressed.value("select count(difference) from release.rate_ratios where condition = 'Rare'") == 0


def test_notes_do_not_give_the_share_of_unknown_ages(suppressed):
    for table in ("adjusted_rates", "rate_ratios"):
        shares = f"select count(*) from %s.{table} where contains(note, '%%')"
        assert suppressed.value(shares % "main") > 0
        assert suppressed.value(shares % "release") == 0


def test_an_adjusted_rate_needs_enough_cases_of_known_age(suppressed):
    assert suppressed.rows(
        "select cases, rate, se from release.adjusted_rates where condition = 'Ageless' and area = 'All'"
    ) == [(98, None, None)]


def test_a_projects_own_model_is_not_released(suppressed):
    assert suppressed.rows("select schema_name from duckdb_tables() where table_name = 'my_counts'") == [
        ("main",)
    ]


@pytest.mark.slow
def test_rounding_derives_rates_from_the_rounded_counts(tmp_path):
    rounded = build(tmp_path, 'method = "round"')
    where = "where condition = 'Common' and area = 'A'"
    assert rounded.rows(f"select cases, rate, ci_lower from release.crude_rates {where}") == [
        (305, 2178.6, round(chi2.ppf(0.025, 2 * 305) / 2 / 0.14, 1))
    ]
    assert rounded.rows(f"select cases from release.specific_rates {where} order by age_from") == [
        (205,),
        (100,),
        (None,),
    ]
    # The reference's 789 cases are its own expected count.
    assert rounded.rows(
        "select observed, expected from release.smr where condition = 'Common' and area = 'All'"
    ) == [(790, 790)]


def by_sex(project, counts, release=""):
    return project.write(
        f'[rates]\nby = ["sex"]\nage_breaks = [0, 65]\npooled_years = [2]\n[release]\n{release}',
        cases="event_date,sex,age,count\n"
        + "\n".join(f"{year}-05-15,{row}" for year in (2019, 2020, 2021) for row in counts),
        population="year,sex,age,population\n"
        + "\n".join(f"{y},{sex},{age},7000" for y in (2019, 2020, 2021) for sex in "FM" for age in (0, 65)),
    ).run()


@pytest.mark.slow
def test_with_no_small_count_nothing_is_hidden(project):
    by_sex(project, ["F,20,10", "F,70,31", "M,20,12", "M,70,50"])
    summary = dict(
        project.rows('select table_name, share_hidden from release.suppression_summary where "rows" > 0')
    )
    assert {"crude_rates", "trends", "weekly_counts", "occurrence"} <= set(summary)
    assert set(summary.values()) == {0}
    counts = "select year, years_pooled, sex, age_group, cases from %s.specific_rates order by all"
    assert project.rows(counts % "release") == project.rows(counts % "main")


@pytest.mark.parametrize(("protect", "female"), [("true", None), ("false", 43)])
@pytest.mark.slow
def test_a_small_unknown_count_costs_another_only_if_protected(project, protect, female):
    by_sex(project, ["F,20,3", "F,70,40", "M,20,12", "M,70,50", ",70,2"], f"protect_unknown = {protect}")
    assert project.rows(
        "select sex, cases from release.crude_rates where year = 2020 and years_pooled = 1 order by sex"
    ) == [("All", 107), ("Female", female), ("Male", 62), ("Unknown", None)]
    # The three young women are protected either way: the total or the older women go with them.
    young, old = project.rows(
        "select cases from release.specific_rates "
        "where sex = 'Female' and year = 2020 and years_pooled = 1 and age_from >= 0 order by age_from"
    )
    assert young == (None,)
    assert None in (female, *old)


def test_the_demo_keeps_its_large_totals(suppressed_demo):
    assert suppressed_demo.rows("""
        select distinct released.cases = exact.cases from crude_rates as exact
        join release.crude_rates as released using (condition, year, years_pooled, district, county, sex)
        where district = 'All' and sex = 'All' and exact.cases >= 100""") == [(True,)]


def test_survival_steps_hold_no_small_count():
    intervals = """
        outcome,time_from,time_to,at_risk,events,censored
        x,0,1,100,12,0
        x,1,2,88,4,0
        x,2,3,84,7,0
        x,3,4,77,15,20
        x,4,5,42,3,0"""
    steps = run_model("intermediate.survival_steps", {"intermediate.survival_intervals": intervals})
    assert sorted(steps) == [("x", 0, 1, 100, 12, 0), ("x", 1, 3, 88, 11, 0), ("x", 3, 5, 77, 18, 20)]


def test_the_demo_keeps_every_column_and_prints_no_small_count(suppressed_demo):
    columns = "select table_name, column_name from duckdb_columns() where schema_name = '%s' and not internal"
    released = suppressed_demo.rows(columns % "release")
    assert set(suppressed_demo.rows(columns % "main")) <= set(released)
    counts = {"cases", "observed", "events", "numerator", "at_risk", "censored", "withdrawn", "n", "lost"}
    for table, column in released:
        if column in counts:
            assert not suppressed_demo.rows(
                f"from release.{table} where {column} > 0 and {column} < 10 limit 1"
            ), table


def test_the_demo_shows_no_total_or_threshold_over_a_hidden_count(suppressed_demo):
    group = "condition, district, county, sex"
    assert not suppressed_demo.rows(f"""
        from release.trends join release.crude_rates as years using ({group})
        where coalesce(trends.cases, p_value) is not null and years.suppression is not null and years_pooled = 1
            and year between year_from and year_to""")
    assert not suppressed_demo.rows(f"""
        from release.weekly_counts as weeks join release.weekly_counts as earlier using ({group})
        where weeks.threshold is not null and earlier.suppression is not null
            and weeks.week_start - earlier.week_start between 21 and 63""")


def test_pooled_counts_of_occurrence_are_sums_as_the_release_assumes(demo):
    group = "condition, district, county, sex, measure"
    assert not demo.rows(f"""
        select {group} from occurrence as pooled join occurrence as years using ({group})
        where pooled.years_pooled = 3 and years.years_pooled = 1 and pooled.year - years.year between 0 and 2
        group by {group}, pooled.year, pooled.numerator
        having pooled.numerator <> sum(years.numerator)""")


@pytest.mark.slow
def test_the_longest_follow_up_is_not_released(project):
    project.write(
        '[cohort]\ntime_unit = "days"', cohort="time,outcome,count\n100,death,40\n200,,30\n1022,,1"
    ).run()
    assert (
        project.rows("""
        select max(time) from release.survival union all select max(time_to) from release.life_table
        union all select max(time_to) from release.cohort_risks
    """)
        == [(1100,)] * 3
    )


@pytest.mark.slow
def test_a_hidden_count_of_unknown_age_leaves_the_adjusted_rate_reliable(project):
    cases = "year,age,count\n2020,20,300\n2020,70,400\n2020,,Suppressed"
    project.write(cases=cases, population=POPULATION).run()
    assert project.rows("select cases, reliable from release.adjusted_rates") == [(None, True)]


@pytest.mark.parametrize(("unknown", "is_shown"), [(0, True), (1, False)])
@pytest.mark.slow
def test_an_adjusted_rate_sets_no_limit_on_the_unknown_ages(project, unknown, is_shown):
    # Were it shown beside 11 cases, 10 would be of known age, and so the hidden unknown count would be 1.
    project.write(cases=f"year,age,count\n2020,20,10\n2020,,{unknown}", population=POPULATION).run()
    assert project.rows("select rate is not null from release.adjusted_rates") == [(is_shown,)]


@pytest.mark.slow
def test_small_deaths_cost_no_total_of_cases(project):
    years = range(2016, 2022)
    project.write(
        "[rates]\npooled_years = [3]",
        cases="event_date,death_date,count\n"
        + "".join(f"{y}-03-01,,{y - 1990}\n{y}-03-01,{y}-04-01,2\n" for y in years),
        population="year,population\n" + "".join(f"{year},9000\n" for year in years),
    ).run()
    assert project.rows("select cases from release.crude_rates") == project.rows(
        "select cases from crude_rates"
    )


def test_the_demo_shows_most_of_its_large_counts(suppressed_demo):
    keys = "condition, year, years_pooled, district, county, sex"
    shown = suppressed_demo.value(f"""
        select avg((released is not null)::int) from (
            select exact.cases, r.cases as released from crude_rates as exact
            join release.crude_rates as r using ({keys})
            union all
            select exact.cases, r.cases from specific_rates as exact
            join release.specific_rates as r using ({keys}, age_group)
        ) where cases >= 10""")
    assert shown > 0.7
