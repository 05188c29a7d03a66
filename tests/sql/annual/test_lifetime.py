import math
from itertools import pairwise

import pytest
from given_facts import run_on_strata
from pytest import approx
from scipy.optimize import approx_fprime

AGES = [0, 1, *range(5, 90, 5)]
TOTAL = '[measures]\ntotal_deaths = "All cases"\n'


def write(project, deaths, people=None, config="", ages=AGES, **more):
    """`deaths` and `people` give each area's figures where they differ from 1 and 2,000 a band."""

    def table(column, figures, usual):
        rows = {(area, age): usual for area in deaths for age in ages}
        rows |= {(area, age): n for area, own in figures.items() for age, n in own.items()}
        return f"year,area,age,{column}\n" + "\n".join(f"2020,{a},{age},{n}" for (a, age), n in rows.items())

    return project.write(
        config, cases=table("count", deaths, 1), population=table("population", people or {}, 2000), **more
    )


def on_strata(project, table, deaths, people=None, config=TOTAL, ages=AGES, **options):
    """The same figures as `write` takes, given as facts."""
    rows = [
        (area, age, count, None if age is None else (people or {}).get(area, {}).get(age, 2000))
        for area, own in deaths.items()
        for age, count in (dict.fromkeys(ages, 1) | own).items()
    ]
    return run_on_strata(project, "area", rows, table, config=f'{config}\n[rates]\nby = ["area"]', **options)


def test_with_deaths_only_in_the_open_band_everyone_lives_to_it(project):
    on_strata(project, "life_expectancy", {"a": dict.fromkeys(AGES, 0) | {85: 400}})
    margin = 1.959964 * 5 / math.sqrt(400)
    assert project.rows(
        "select life_expectancy, ci_lower, ci_upper, note from life_expectancy "
        "where area = 'a' and age_from in (0, 85) order by age_from"
    ) == [(approx(e), approx(e - margin), approx(e + margin), None) for e in (90, 5)]


def test_the_limits_at_birth_agree_with_a_numeric_delta_method(project):
    """Each chance of dying is binomial, and the open band's deaths are Poisson."""
    deaths = {age: 3 + age * age // 40 for age in AGES}
    bands = [(end - age, 0.5 if age else 0.1, deaths[age] / 2000) for age, end in pairwise(AGES)]
    terms = [width * rate / (1 + width * (1 - lived) * rate) for width, lived, rate in bands] + [
        deaths[85] / 2000
    ]

    def at_birth(terms):
        ahead = 1 / terms[-1]
        for (width, lived, _), dying in reversed(list(zip(bands, terms, strict=False))):
            ahead = dying * lived * width + (1 - dying) * (width + ahead)
        return ahead

    variances = [q * q * (1 - q * (age < 85)) / deaths[age] for age, q in zip(AGES, terms, strict=True)]
    margin = 1.959964 * math.sqrt(approx_fprime(terms, at_birth) ** 2 @ variances)
    on_strata(project, "life_expectancy", {"a": deaths})
    assert project.rows(
        "select life_expectancy, ci_upper - life_expectancy from life_expectancy where area = 'a' and age_from = 0"
    ) == [approx((at_birth(terms), margin), rel=1e-5)]


def test_a_table_that_starts_at_65_is_the_end_of_the_whole_one(project):
    at_65 = "select life_expectancy, ci_upper from life_expectancy where area = 'a' and age_from = 65"
    deaths = {"a": {65: 90, 70: 60, 85: 300}}
    [whole] = on_strata(project, "life_expectancy", deaths).rows(at_65)
    write(project, deaths, config=TOTAL + "[rates]\nage_breaks = [65, 70, 75, 80, 85]").run("life_expectancy")
    assert project.rows(at_65) == [approx(whole)]


def test_life_expectancy_is_null_where_the_data_cannot_bear_it(project):
    cases = {
        "empty_band": ({85: 300, 5: 0}, {5: 0}),
        "unknown_band_deaths": ({85: 300, 5: None}, {}),
        "few_person_years": ({85: 50}, dict.fromkeys(AGES, 263)),
        "more_deaths_than_people": ({85: 2001}, {}),
        "no_oldest_deaths": ({85: 0}, {}),
        "interval_too_wide": ({85: 2}, {}),
        "many_unknown_death_ages": ({85: 300, None: 20}, {}),
    }
    deaths, people = ({f"a{i}": case[side] for i, case in enumerate(cases.values())} for side in (0, 1))
    on_strata(project, "life_expectancy", deaths, people)
    found = project.noted(
        "select life_expectancy, ci_lower, ci_upper, note from life_expectancy "
        "where age_from = 0 and area <> 'All' order by area"
    )
    for why, (*figures, note) in zip(cases, found, strict=True):
        assert figures == [None] * 3 and why in note


@pytest.mark.parametrize(
    ("breaks", "has_figure", "note"),
    [
        ([0, 5, 15, 25, 35, 45, 55, 65, 75, 85], True, "no_infant_band"),
        (AGES[:-2], True, "early_open_band"),
        ([0, 1, 15, *AGES[5:]], False, "bands_too_wide"),
        ([0], False, "bands_too_wide"),
    ],
)
def test_coarse_bands_are_noted_or_refused(project, breaks, has_figure, note):
    on_strata(project, "life_expectancy", {"a": {breaks[-1]: 300}}, ages=breaks)
    [(figure, said)] = project.noted(
        "select life_expectancy, note from life_expectancy where age_from = 0 and area = 'a'"
    )
    assert (figure is not None) == has_figure and note in said


def test_a_band_too_wide_for_its_death_rate_has_no_figure(project):
    on_strata(project, "life_expectancy", {"a": {80: 900, 85: 300}})
    found = project.noted(
        "select life_expectancy, note from life_expectancy where area = 'a' order by age_from"
    )
    assert found[-2:] == [(None, {"died_out"})] * 2 and "dies_out" in found[0][1]


def test_years_lost_keep_their_own_bands_where_the_standard_is_coarser(project):
    none = dict.fromkeys(AGES, 0)
    write(
        project,
        {"a": none | {0: 2, 20: 3, 60: 10, 65: 99}},
        config='[rates]\nstandards = ["standard.csv"]\ninterval = "normal"\n'
        + TOTAL
        + "years_lost_before = 65",
        standard="age_group,population\n0-24,30\n25-64,50\n65+,20",
    ).run("years_lost")
    young, old = 3 / 8 / 12_000 * 1e5, 5 / 8 / 16_000 * 1e5
    rate = young * (2 * 64.5 + 3 * 42.5) + old * 10 * 2.5
    se = math.sqrt(young**2 * (2 * 64.5**2 + 3 * 42.5**2) + old**2 * 10 * 2.5**2)
    assert project.rows(
        "select deaths, years_lost, crude_rate, rate, ci_upper, note from years_lost where area = 'a'"
    ) == [(15, 281.5, approx(281.5 / 28_000 * 1e5), approx(rate), approx(rate + 1.959964 * se), None)]


@pytest.mark.parametrize(
    ("before", "counted", "why"), [(72, False, "no_band_ends_at_limit"), (70, True, "limit_cuts_standard")]
)
def test_a_limit_inside_a_band_gives_no_rate(project, before, counted, why):
    config = f"{TOTAL}years_lost_before = {before}"
    on_strata(project, "years_lost", {"a": {}}, config=config, standard={0: 80, 65: 20})
    [(years, rate, note)] = project.noted("select years_lost, rate, note from years_lost where area = 'a'")
    assert (years is not None, rate) == (counted, None) and why in note


@pytest.mark.slow
def test_years_lost_weight_the_sexes_equally_and_pool_years(project):
    strata = [(year, sex, age) for year in (2019, 2020) for sex in "FM" for age in (0, 75)]
    project.write(
        f"[rates]\npooled_years = [2]\nadjust_for_sex = true\n{TOTAL}",
        cases="year,sex,age,count\n2019,F,30,4\n2020,F,30,6\n2020,M,30,30",
        population="year,sex,age,population\n"
        + "\n".join(f"{y},{s},{a},{1000 if s == 'F' else 9000}" for y, s, a in strata),
    ).run("years_lost")
    assert project.rows("select years_lost, rate from years_lost where years_pooled = 2 and sex = 'All'") == [
        (40 * 37.5, approx(37.5 * (10 / 2000 + 30 / 18000) / 2 * 1e5))
    ]


def test_cumulative_risk_adds_each_year_of_age_or_says_why_not(project):
    deaths = {"a": {0: 20, 75: 500}, "b": dict.fromkeys(AGES, 0), "c": {5: 0}, "d": {None: 5}}
    on_strata(project, "cumulative_risk", deaths, {"c": {5: 0}}, config="")
    a, b, c, d = project.noted(
        "select risk, ci_lower, ci_upper, note from cumulative_risk where area <> 'All' order by area"
    )
    rate, se = (20 + 74) / 2000, math.sqrt(20 + 16 + 14 * 25) / 2000
    assert a == (*(approx(1 - math.exp(-rate - z * se)) for z in (0, -1.959964, 1.959964)), set())
    assert b == (0, 0, None, {"no_case_no_limit"})
    assert c == (None, None, None, {"empty_band"})
    assert d[0] == approx(1 - math.exp(-75 / 2000)) and "unknown_ages" in d[3]


@pytest.mark.slow
@pytest.mark.parametrize(
    "config", ["[rates]\nage_breaks = [0, 40, 70, 80]", "[conditions]\nAdults = { ages = [15, 120] }"]
)
def test_cumulative_risk_needs_every_age_to_74(project, config):
    write(project, {"a": {}}, config=config).run("cumulative_risk")
    assert project.noted("select distinct risk, note from cumulative_risk") == [(None, {"bands_miss_74"})]
