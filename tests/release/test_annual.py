"""The release of joinpoints, the measures over ages, inequality and smoothed SMRs."""

from itertools import product

import numpy as np
import pytest
from reader import Cell, check
from support import Project

from midyear.core.notes import note_codes

pytestmark = pytest.mark.slow  # whole runs

AGES = [0, *range(5, 90, 5)]
KEYS = "condition, year, years_pooled, district, county, sex"


@pytest.mark.parametrize(("seed", "typical"), [(1, 2), (2, 9)])
def test_early_deaths_give_no_age_band_away(project, seed, typical):
    strata = list(product("abc", ("Female", "Male"), (0, 40, 75, 85)))
    area, sex, age = map(np.array, zip(*strata, strict=True))
    counts = np.random.default_rng(seed).poisson(typical * np.tile([0.5, 3, 2, 0.7], 6))
    project.write(
        '[measures]\ndeaths = ["All cases"]',
        cases="year,area,sex,age,count\n"
        + "\n".join(f"2020,{a},{s},{x},{n}" for (a, s, x), n in zip(strata, counts, strict=True)),
        population="year,area,sex,age,population\n"
        + "\n".join(f"2020,{a},{s},{x},9000" for a, s, x in strata),
    ).run()
    cells = [
        Cell(
            ((area == a) | (a == "All")) & ((sex == s) | (s == "All")) & (age >= first) & (age <= last),
            shown,
            table,
        )
        for table, a, s, first, last, shown in project.rows("""
            select 'ages', area, sex, age_from, age_from, cases from release.specific_rates
            union all select 'crude', area, sex, 0, 99, cases from release.crude_rates
            union all select 'early', area, sex, 0, 74, deaths from release.years_lost""")
    ]
    check(cells, counts)
    assert any(cell.shown for cell in cells if cell.table == "early")


@pytest.mark.parametrize(
    ("table", "count", "estimate"),
    [("years_lost", "deaths", "years_lost"), ("smoothed_smr", "observed", "smr")],
)
def test_an_estimate_is_hidden_with_its_count(suppressed_demo, table, count, estimate):
    assert suppressed_demo.rows(f"""
        select bool_or(exact.{count} between 1 and 9), count(shown.{estimate}) > 0
        from {table} as exact join release.{table} as shown using ({KEYS})
        group by shown.{count} is null order by shown.{count} is null""") == [(False, True), (True, False)]


def test_smoothed_ratios_have_the_released_counts_of_their_smr(demo):
    columns = f"{KEYS}, observed, expected"
    assert (
        demo.rows(f"select {columns} from release.smoothed_smr except select {columns} from release.smr")
        == []
    )


def test_an_index_needs_every_ranked_count(suppressed_demo):
    found = suppressed_demo.rows("""
        select count(rates.cases) = 12, any_value(sii) is not null
        from release.inequality as indices
        join release.adjusted_rates as rates using (condition, year, years_pooled, sex)
        where indices.district = 'All' and rates.county not in ('All', 'Unknown') and condition like '%deaths'
        group by condition, year, years_pooled, sex""")
    assert set(found) == {(True, True), (False, False)}


def test_a_series_with_a_hidden_year_is_one_hidden_row(project):
    shape = np.array([10, 20, 40, 80, 160, 80, 40, 20, 10])
    rows = (
        f"{name},{2010 + y},0+,{n}"
        for name, ns in (("shown", shape), ("small", shape - 1))
        for y, n in enumerate(ns)
    )
    project.write(
        cases="condition,year,age_group,count\n" + "\n".join(rows),
        population="year,age_group,population\n" + "\n".join(f"{2010 + y},0+,9000" for y in range(9)),
    ).run()
    assert project.value("select min(joinpoints) from joinpoint") == 1
    assert project.rows(
        "select condition, joinpoints, year_from, year_to, apc, rate_to from release.joinpoint"
    ) == [
        ("shown", 1, 2010, 2014, 100, 1777.8),
        ("shown", 1, 2014, 2018, -50, 111.1),
        ("small", None, 2010, 2018, None, None),
    ]


def released_with(folder, young):
    """A few hidden young deaths, beside old ones that are all shown."""
    deaths = dict.fromkeys(AGES, 0) | young | {age: age * age // 40 for age in AGES[8:]}
    project = Project(folder).write(
        '[measures]\ntotal_deaths = "All cases"',
        cases="year,age,count\n" + "\n".join(f"2020,{age},{n}" for age, n in deaths.items()),
        population="year,age,population\n" + "\n".join(f"2020,{age},3000" for age in AGES),
    )
    return project.run()


def test_sums_over_hidden_ages_do_not_tell_one_spread_of_deaths_from_another(tmp_path):
    first, second = (released_with(tmp_path / str(n), {10: 3, 20: 4, 30: n, 35: 3 - n}) for n in (1, 2))
    for table in ("life_expectancy", "years_lost"):
        assert first.rows(f"from {table}") != second.rows(f"from {table}")
    for table in ("life_expectancy", "years_lost", "cumulative_risk"):
        assert first.rows(f"from release.{table}") == second.rows(f"from release.{table}")
    shown = first.rows("""
        select age_from, shown.life_expectancy - exact.life_expectancy, shown.ci_lower - exact.ci_lower, shown.note
        from release.life_expectancy as shown join life_expectancy as exact using (age_from)
        where suppression is null order by 1""")
    assert [age for age, *_ in shown] == [0, *AGES[8:]]
    assert note_codes(shown[0][3]) >= {"in_steps"} and abs(shown[0][1]) < 0.25 and abs(shown[0][2]) < 0.5
    assert all(abs(gap) <= 0.05 and note is None for _, gap, _, note in shown[1:])


def smoothed_with(folder, counts):
    project = Project(folder).write(
        '[rates]\nreference = "reference_rates"',
        cases="year,area,age_group,count\n" + "\n".join(f"2020,a{i:02},0,{n}" for i, n in enumerate(counts)),
        population="year,area,age_group,population\n"
        + "\n".join(f"2020,a{i:02},0,{9000 + 90 * i}" for i in range(len(counts))),
        reference_rates="age_group,rate\n0,0.002",
    )
    return project.run()


def test_the_other_areas_smoothed_ratios_do_not_tell_how_hidden_cases_are_spread(tmp_path):
    shown = [12, 15, 18, 20, 22, 25, 27, 30, 34, 41]
    first, second = (smoothed_with(tmp_path / str(n), [n, 9 - n, *shown]) for n in (3, 4))
    others = "select smr, ci_lower, ci_upper from {}smoothed_smr where area > 'a01'"
    assert first.rows(others.format("")) != second.rows(others.format(""))
    assert first.rows("from release.smoothed_smr") == second.rows("from release.smoothed_smr")
    exact, shown = (np.array(first.rows(others.format(schema))) for schema in ("", "release."))
    errors = (exact[:, 2:] - exact[:, 1:2]) / (2 * 1.96)
    assert (abs(shown - exact) <= errors * [0.5, 1, 1]).all()
    few = smoothed_with(tmp_path / "few", [2, 2, 2, *[0] * 9])
    assert few.rows("select count(smr), count(observed) > 0 from release.smoothed_smr") == [(0, True)]


def test_life_expectancy_does_not_tell_which_hidden_open_bands_have_a_death(project):
    strata = list(product(range(14), AGES))
    project.write(
        '[measures]\ntotal_deaths = "All cases"',
        cases="year,area,age,count\n"
        + "\n".join(f"2020,a{a},{age},{int(a < 11) if age == 85 else 20}" for a, age in strata),
        population="year,area,age,population\n"
        + "\n".join(f"2020,a{a},{age},{5 if age == 85 else 900}" for a, age in strata),
    ).run()
    count = "select count(life_expectancy) from {}life_expectancy where age_from = 0 and area <> 'All'"
    assert (project.value(count.format("")), project.value(count.format("release."))) == (11, 0)


def test_rounded_years_lost_do_not_give_back_the_true_deaths(project):
    project.write(
        '[measures]\ntotal_deaths = "All cases"\n[release]\nmethod = "round"',
        cases="year,age,count\n2020,0,2\n2020,50,1180\n2020,75,500",
        population="year,age,population\n2020,0,9000\n2020,50,9000\n2020,75,9000",
    ).run()
    assert project.rows("select deaths, years_lost % 100 from release.years_lost") == [(1180, 0)]


def test_life_expectancy_does_not_fix_a_hidden_count_of_unknown_age(project):
    """A figure means that at most 5% of the 39 deaths are of unknown age, which is just one."""
    project.write(
        '[measures]\ntotal_deaths = "All cases"',
        cases="year,age,count\n2020,,1\n2020,70,3\n2020,85,35",
        population="year,age,population\n" + "\n".join(f"2020,{age},300" for age in AGES),
    ).run()
    count = "select count(life_expectancy) from {}life_expectancy"
    assert (project.value(count.format("")), project.value(count.format("release."))) == (len(AGES), 0)
