"""The SQL against a plain-Python twin, on random projects with empty strata, empty areas and unknowns."""

import itertools
import random
from collections import Counter

import pytest
import rates_twin as twin
from given_facts import run_on_strata
from support import first_quick

BANDS = {0: "0-14", 15: "15-44", 45: "45-64", 65: "65+"}
KEYS = "condition, year, years_pooled, area, sex"
TABLES = ("crude_rates", "specific_rates", "adjusted_rates", "smr", "rate_ratios")
INTERVALS = ["fay-feuer", "tiwari", "dobson", "normal"]


def random_region(seed):
    draw = random.Random(seed)
    years = range(2010, 2010 + draw.randint(1, 4))
    areas = ["North", "South", "East"][: draw.randint(2, 3)]
    empty = draw.choice([None, areas[-1]])
    population = {
        key: 0 if key[1] == empty or draw.random() < 0.1 else draw.randint(1, 5000)
        for key in itertools.product(years, areas, ["Female", "Male"], BANDS)
    }
    cases = [
        (
            draw.choice(["Flu", "Mumps"]),
            draw.choice(years),
            draw.choice([*areas * 4, "Unknown"]),
            draw.choice([*["Female", "Male"] * 5, "Unknown"]),
            draw.choice([*list(BANDS) * 2, None]),
            draw.choice([1, 1, 2, 30]),
        )
        for _ in range(draw.choice([4, 25, 120]))
    ]
    standard = {band: draw.randint(1, 9) for band in BANDS}
    reference = draw.choice(["All", "All", "North"])
    return twin.Region(population, cases, standard, years, draw.randint(1, 3), INTERVALS[seed % 4], reference)


def config(region):
    return (
        f'[rates]\npooled_years = [{region.pooled}]\ninterval = "{region.interval}"\n'
        f'reference = {{ area = "{region.reference}" }}\n'
    )


def write(project, region, draw):
    def table(header, rows):
        return "\n".join([header, *(",".join(map(str, row)) for row in draw.sample(rows, len(rows)))])

    return project.write(
        f'{config(region)}years = [{region.years[0]}, {region.years[-1]}]\nstandards = ["standard.csv"]',
        population=table(
            "year,area,sex,age_group,population",
            [(*key[:3], BANDS[key[3]], n) for key, n in region.population.items()],
        ),
        cases=table(
            "condition,year,area,sex,age,count",
            [
                (*case[:4], "" if case[4] is None else case[4] + draw.randrange(15), case[5])
                for case in region.cases
            ],
        ),
        standard=table("age_group,population", [(BANDS[band], n) for band, n in region.standard.items()]),
    )


def on_strata(project, region):
    cases = Counter({(name, *key): 0 for name, *_ in region.cases for key in region.population})
    for *key, count in region.cases:
        cases[tuple(key)] += count
    rows = [(*key, count, region.population.get(key[1:])) for key, count in cases.items()]
    settings = f'{config(region)}by = ["area", "sex"]'
    run_on_strata(
        project, "condition,year,area,sex", rows, *TABLES, config=settings, standard=region.standard
    )


def close(values, tolerance=1e-9):
    return tuple(v if v is None else pytest.approx(v, rel=tolerance, abs=tolerance) for v in values)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_every_table_agrees_with_the_twin_from_the_files(project, seed):
    region = random_region(seed)
    assert_agrees(write(project, region, random.Random(seed)).run(*TABLES), region)


@pytest.mark.parametrize("seed", first_quick(range(4, 16), 4))
def test_every_table_agrees_with_the_twin_from_the_facts(project, seed):
    region = random_region(seed)
    on_strata(project, region)
    assert_agrees(project, region)


def assert_agrees(project, region):
    def table(name, columns):
        found = {row[:5]: row[5:] for row in project.rows(f"select {KEYS}, {columns} from {name}")}
        assert found.keys() == twin.groups(region)
        return found.items()

    for group, row in table("crude_rates", "cases, person_years, rate, ci_lower, ci_upper"):
        assert row == close(twin.crude(region, group)), group
    for group, row in table("adjusted_rates", "rate, se, ci_lower, ci_upper"):
        assert row == close(twin.adjusted(region, group)), group
    for group, row in table("smr", "observed, expected, smr, ci_lower, ci_upper"):
        observed, expected = twin.count(region, group), twin.expected(region, group)
        ratios = [n / expected if expected else None for n in (observed, *twin.garwood(observed))]
        assert row == close([observed, expected, *ratios]), group
    for group, row in table("rate_ratios", "ratio, ci_lower, ci_upper"):
        # The square root magnifies rounding where the variance cancels to zero.
        assert row == close(twin.ratio(region, group), 1e-6), group
    specific = f"select {KEYS}, age_from, cases, person_years, rate, ci_lower, ci_upper from specific_rates"
    for row in project.rows(specific):
        assert row[6:] == close(twin.crude(region, row[:5], row[5])), row[:6]
    for name, value in [("crude_rates", "rate"), ("specific_rates", "rate"), ("smr", "smr")] + [
        (name, limit) for name in ("adjusted_rates", "rate_ratios") for limit in ("ci_lower", "ci_upper")
    ]:
        assert project.value(f"select count(*) from {name} where {value} is null and note is null") == 0


@pytest.mark.slow
def test_the_order_of_the_rows_changes_nothing(project):
    region = random_region(6)
    results = []
    for shuffle in (1, 2):
        write(project, region, random.Random(shuffle))
        tables = ("denominators", *TABLES)
        project.run(*tables)
        results.append([project.rows(f"from {table}") for table in tables])
    assert all(results[0]) and results[0] == results[1]
